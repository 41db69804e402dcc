//! The command as users and dot's callers run it: flags, files, messages and exit codes.

#[cfg(target_os = "linux")]
mod files;
mod images;
#[cfg(target_os = "linux")]
mod stand_in;
#[cfg(windows)]
mod windows;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

const PROGRAM: &str = env!("CARGO_BIN_EXE_mlvo-layout");

/// A working folder with a good input, a bad one, and an earlier result.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("good.dot", "digraph { rankdir=TB; node [shape=box]; a -> b; a -> c; c [shape=egg] }");
        folder.write("bad.dot", "digraph {\n\ta -- b\n}");
        folder.write("old.svg", "old");
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        text(&fs::read(self.0.path().join(name)).unwrap())
    }

    fn command(&self, program: impl AsRef<Path>, arguments: &str) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(self.0.path()).args(arguments.split(' ')).stdin(Stdio::null());
        command
    }

    fn run(&self, arguments: &str) -> Output {
        self.command(PROGRAM, arguments).output().unwrap()
    }

    /// The standard output of a run that must succeed without a word.
    fn succeed(&self, arguments: &str) -> String {
        let output = self.run(arguments);
        assert_eq!((output.status.code(), text(&output.stderr).as_str()), (Some(0), ""), "{arguments}");
        text(&output.stdout)
    }

    /// The message of a run that must fail and leave the folder as it was.
    fn fail(&self, mut command: Command, code: i32) -> String {
        let files = || fs::read_dir(self.0.path()).unwrap().count();
        let before = files();
        let output = command.output().unwrap();
        assert_eq!(
            (output.status.code(), files(), self.read("old.svg")),
            (Some(code), before, "old".into()),
            "{command:?}"
        );
        text(&output.stderr)
    }
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

#[test]
fn the_format_comes_from_the_flag_then_the_extension_then_is_svg() {
    let folder = Folder::new();
    folder.succeed("good.dot -Kdot -Tplain -oone.svg -Tcmapx -o two -o three.GV -o größe.json -o five");
    let starts = [
        ("one.svg", "graph 1 "),
        ("two", "<map id=\""),
        ("three.GV", "digraph {"),
        ("größe.json", "{"),
        ("five", "<?xml"),
    ];
    for (name, start) in starts {
        assert!(folder.read(name).starts_with(start), "{name}");
    }
    let input = fs::File::open(folder.0.path().join("good.dot")).unwrap();
    assert_eq!(text(&folder.command(PROGRAM, "-q1").stdin(input).output().unwrap().stdout), folder.read("five"));
}

#[test]
fn every_graph_of_every_input_is_written() {
    let folder = Folder::new();
    folder.write("two.dot", "graph { first } graph { second }");
    folder.succeed("-Tsvg:core -Tplain -O two.dot good.dot");
    folder.succeed("-q two.dot good.dot -o all.svg -o all.plain");
    for (name, node) in
        [("two.dot.core.svg", "first"), ("two.dot.2.plain", "second"), ("all.2.svg", "second"), ("all.3.svg", ">b<")]
    {
        assert!(folder.read(name).contains(node), "{name}");
    }
    assert_eq!(folder.read("all.plain").matches("stop\n").count(), 3);
}

#[test]
fn attribute_flags_beat_the_top_level_of_the_file_only() {
    let drawn = Folder::new().succeed("good.dot -Tdot -Grankdir=LR -Gnewrank -Nshape=circle -Ecolor=red");
    let counts =
        ["rankdir=LR", "newrank=true", "shape=circle", "shape=egg", "color=red"].map(|set| drawn.matches(set).count());
    assert_eq!(counts, [1, 1, 2, 1, 2], "{drawn}");
}

#[test]
fn a_report_has_integers_and_serves_as_previous() {
    let folder = Folder::new();
    folder.succeed("good.dot -Gmlvo_style=proper -Gmlvo_align=narrow --align wide --report r.json");
    for field in ["\"value\": 1,", "\"optimal\": true", "\"style\": \"proper\"", "\"align\": \"wide\""] {
        assert!(folder.read("r.json").contains(field), "{field}");
    }
    folder.succeed("good.dot --previous r.json --report r.json");
    folder.write("r.json", r#"{"format_version": 99, "nodes": 0}"#);
    assert!(folder.fail(folder.command(PROGRAM, "good.dot --previous r.json"), 1).contains("format_version 99"));
    assert!(
        text(&folder.run("good.dot -v").stderr).starts_with("good.dot: 3 nodes, 2 edges, non-verticality 1 (optimal)")
    );
}

#[test]
fn failures_name_their_cause_and_leave_old_files_whole() {
    let folder = Folder::new();
    for (arguments, code, cause) in [
        ("good.dot bad.dot", 1, "bad.dot:2:4: `--` in a digraph"),
        ("bad.dot", 1, "\n     a -- b\n       ^\n"),
        ("good.dot missing.dot", 2, "cannot read missing.dot"),
        ("good.dot -Tvrml", 1, "use one of: svg"),
        ("good.dot -Kneato", 1, "dot, mlvo"),
        ("good.dot --time-limit nan", 1, "0 or more"),
        ("good.dot --report nowhere/r.json", 1, "folder does not exist"),
        ("good.dot --report ./old.svg", 1, "two results"),
        ("good.dot --report good.dot", 1, "is an input"),
    ] {
        let message = folder.fail(folder.command(PROGRAM, &format!("-o old.svg {arguments}")), code);
        assert!(message.contains(cause), "{arguments}: {message}");
    }
    assert_eq!(folder.run("-O bad.dot good.dot").status.code(), Some(1));
    assert!(folder.read("good.dot.svg").ends_with("</svg>\n"));
}

#[test]
fn the_flags_of_dot_are_accepted() {
    let folder = Folder::new();
    assert_eq!(folder.succeed("good.dot -s -s72 -x -Lg -lshapes.ps -l more.ps"), folder.succeed("good.dot"));
    assert!(text(&folder.run("good.dot -v2").stderr).contains("3 nodes"));
    assert_eq!(folder.succeed("good.dot -Tcanon -Afontsize=9 -Nfontsize=7").matches("fontsize=9").count(), 3);

    folder.write("two.dot", "digraph { a -> b }");
    let inverted = folder.succeed("two.dot -y -Tdot -Tplain -Txdot");
    for part in ["bb=\"0,108,54,0\"", "pos=\"27,90\"", "node a 0.375 0.25 ", "e 27 90 27 18 "] {
        assert!(inverted.contains(part), "no {part} in {inverted}");
    }
}

#[test]
fn formats_without_positions_need_no_layout() {
    let folder = Folder::new();
    folder.write("clash.dot", "digraph { node [mlvo_level=0, mlvo_column=0]; a; b }");
    assert!(!folder.run("clash.dot").status.success());
    assert!(!folder.succeed("clash.dot -Tcanon -Tdot_json -Txdot_json").contains("pos"));
}

#[test]
fn it_describes_itself() {
    let folder = Folder::new();
    assert_eq!(folder.succeed("-V"), concat!("mlvo-layout ", env!("CARGO_PKG_VERSION"), "\n"));
    for (arguments, part) in [("-?", "--time-limit"), ("completions bash", "--time-limit"), ("man", ".TH mlvo-layout")]
    {
        assert!(folder.succeed(arguments).contains(part), "{arguments}");
    }
}

#[test]
fn an_old_file_is_written_in_place() {
    let folder = Folder::new();
    let drawing = folder.succeed("good.dot");
    fs::hard_link(folder.path("old.svg"), folder.path("twin.svg")).unwrap();
    for old in ["short".to_owned(), "long".repeat(10_000)] {
        folder.write("old.svg", &old);
        let held = fs::File::open(folder.path("old.svg")).unwrap();
        folder.succeed("good.dot -o old.svg");
        assert_eq!([std::io::read_to_string(held).unwrap(), folder.read("twin.svg")], [drawing.as_str(); 2]);
    }
    fs::hard_link(folder.path("good.dot"), folder.path("input.svg")).unwrap();
    assert!(text(&folder.run("good.dot -o input.svg").stderr).contains("is an input"));
}
