//! The command under the name `dot`, with a script in the place of Graphviz.

use std::os::unix::fs::symlink;

use super::*;

impl Folder {
    /// `ours/dot` is a link to the program, `wrapper/dot` a script that calls it, and `real/dot` one
    /// that prints its arguments and input.
    pub(super) fn with_dots() -> Self {
        let folder = Self::new();
        ["ours", "wrapper", "real"].into_iter().for_each(|name| fs::create_dir(folder.path(name)).unwrap());
        symlink(PROGRAM, folder.path("ours/dot")).unwrap();
        let scripts = [
            ("wrapper/dot", format!("exec '{PROGRAM}' \"$@\"")),
            (
                "real/dot",
                "echo \"real $*\"; while read -r line || [ -n \"$line\" ]; do echo \"$line\"; line=; done; exit 7"
                    .into(),
            ),
        ];
        for (name, script) in scripts {
            // Written by another process: a handle of ours could leak into a parallel test and keep the file busy.
            let write = "printf '#!/bin/sh\\n%s\\n' \"$1\" >\"$0\"; chmod +x \"$0\"";
            assert!(folder.command("sh", "-c").args([write, name, &script]).status().unwrap().success());
        }
        folder
    }

    pub(super) fn dot(&self, path: &str, arguments: &str) -> Command {
        let mut command = self.command(self.path("ours/dot"), arguments);
        command.env("PATH", path).env_remove("SERVER_NAME");
        command
    }
}

pub(super) fn result(command: &mut Command) -> (i32, String, String) {
    let output = command.output().unwrap();
    (output.status.code().unwrap(), text(&output.stdout), text(&output.stderr))
}

#[test]
fn it_follows_the_conventions_of_dot_only_under_that_name() {
    let folder = Folder::with_dots();
    let both = |source: &str, arguments: &str| {
        folder.write("in.dot", source);
        let arguments = format!("in.dot {arguments}");
        [result(&mut folder.dot("ours", &arguments)), result(&mut folder.command(PROGRAM, &arguments))]
    };
    let [(_, _, version), _] = both("", "-V");
    assert!(version.starts_with("dot - graphviz version 2.43.0 (") && version.contains("mlvo-layout"), "{version}");

    both("digraph { a }", "-O");
    assert!(folder.read("in.dot.dot").starts_with("digraph") && folder.read("in.dot.svg").starts_with("<?xml"));
    for blank in ["", "/* none */\n// at all"] {
        let [dot, ours] = both(blank, "-Tsvg");
        assert_eq!((dot, ours.0), ((0, String::new(), String::new()), 1));
    }
    let [dot, ours] = both("digraph {\n a -- b }", "-Tsvg");
    assert!(dot.2.starts_with("Error: in.dot: syntax error in line 2 ") && ours.2.starts_with("error: in.dot:2:"));
    let [dot, ours] = both("digraph { a [color=nope] }", "-Tsvg");
    assert!(dot.2.starts_with("Warning: ") && ours.2.starts_with("warning: "));
    let [dot, ours] =
        both("digraph { rankdir=TD; fontname=Nosuch; subgraph cluster { b } a -> b [lhead=cluster] }", "-Tsvg");
    assert_eq!((dot.2.as_str(), ours.2.lines().count(), dot.1 == ours.1), ("", 3, true));
    let [dot, ours] = both("digraph { a [color=\"0.1 0.2 0.3\"] }", "-Tplain");
    assert!(dot.1.contains(" 0.1 0.2 0.3\n") && ours.1.contains(" 0.1,0.2,0.3\n"));
    if cfg!(feature = "pdf") {
        let [dot, ours] = both("digraph { a }", "-Tpdf");
        assert!(dot.1.contains("/MediaBox [0 0 134 116]") && ours.1.contains("/MediaBox [0 0 62 44]"));
    }
}

#[test]
fn what_it_does_not_do_goes_to_the_next_graphviz() {
    let folder = Folder::with_dots();
    folder.write("fdp.dot", "graph { layout=fdp }");
    let cases = [
        "-Kneato good.dot",
        "-K sfdp -Tsvg",
        "-n2 -o x",
        "-c",
        "-Tvrml",
        "good.dot fdp.dot -O",
        "-Glayout=circo good.dot",
    ];
    for arguments in cases {
        let passed = result(&mut folder.dot("ours:wrapper:ours:nowhere:real", arguments));
        assert_eq!(passed, (7, format!("real {arguments}\n"), String::new()));
        let (code, output, message) = result(&mut folder.dot("ours:wrapper", arguments));
        assert!(code == 1 && output.is_empty() && message.contains("no other is on PATH"), "{arguments}: {message}");
    }

    let mut piped = folder.dot("ours:real", "--effort fast --format=svg -o out");
    let (_, output, message) = result(piped.stdin(fs::File::open(folder.path("fdp.dot")).unwrap()));
    assert_eq!(output, "real -T svg -o out\ngraph { layout=fdp }\n");
    assert!(message.contains("has no --effort"), "{message}");

    folder.write("ours.dot", "graph { layout=dot; layout }");
    assert!(result(&mut folder.dot("ours:real", "-Kdot -Tsvg ours.dot")).1.contains("mlvo-layout"));
    assert!(result(&mut folder.dot("ours:real", "--effort none")).2.starts_with("Error: invalid value"));
    assert!(result(&mut folder.dot("ours", "-T?")).2.starts_with("Format: \"?\" not recognized. Use one of: svg "));
}

#[test]
fn as_dot_runs_a_command_with_the_stand_in_and_ends_as_it_does() {
    let folder = Folder::with_dots();
    let run = |script: &str| {
        let mut command = folder.command(PROGRAM, "as-dot -- /bin/sh -c");
        result(command.args([script, "sh", "-q1", "-s"]).env("PATH", "real"))
    };
    let (code, output, _) = run("dot -Tsvg good.dot; \"$GRAPHVIZ_DOT\" -Kfdp \"$@\"");
    assert!(code == 7 && output.contains("mlvo-layout") && output.ends_with("real -Kfdp -q1 -s\n"), "{output}");
    let (code, link, _) = run("command -v dot");
    assert!(code == 0 && !Path::new(link.trim()).exists(), "{link}");
    assert_eq!([run("gvpr -V").0, run("gvpr N{}").0], [0, 1]);
    assert_eq!(run("kill -TERM $$").0, 143);
    assert_eq!(folder.run("as-dot -- no-such-program").status.code(), Some(127));
}

#[cfg(feature = "png")]
#[test]
fn as_dot_pictures_have_the_colours_of_x11() {
    let folder = Folder::with_dots();
    let cases = [
        ("green", [0, 255, 0], [0, 128, 0]),
        ("Grey", [192; 3], [128; 3]),
        ("maroon", [176, 48, 96], [128, 0, 0]),
        ("purple:purple", [160, 32, 240], [128, 0, 128]),
        ("/svg/green", [0, 128, 0], [0, 128, 0]),
        ("webgreen", [0, 128, 0], [0, 128, 0]),
    ];
    for (name, as_dot, as_ours) in cases {
        folder.write("in.dot", &format!("digraph {{ bgcolor=\"{name}\"; a [style=invis] }}"));
        let commands = [folder.dot("ours", "in.dot -Tpng"), folder.command(PROGRAM, "in.dot -Tpng")];
        let shown = commands.map(|mut command| {
            image::load_from_memory(&command.output().unwrap().stdout).unwrap().into_rgb8().get_pixel(9, 9).0
        });
        assert_eq!(shown, [as_dot, as_ours], "{name}");
    }
    folder.write("in.dot", "digraph { a [color=green] }");
    assert!(result(&mut folder.dot("ours", "in.dot -Tsvg")).1.contains("stroke=\"green\""));
}
