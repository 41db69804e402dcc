//! Which images the command reads, under its own name and as `dot`.

use super::*;

const ICON: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" width="200" height="100"/>"#;

/// Whether the image is embedded, and the warnings.
fn draw(folder: &Folder, mut command: Command, image: &Path) -> (bool, String) {
    folder.write("in.dot", &format!("digraph {{ a [image=\"{}\"] }}", image.display()));
    let output = command.args(["-Tsvg", "in.dot"]).output().unwrap();
    assert!(output.status.success());
    (text(&output.stdout).contains("<image "), text(&output.stderr))
}

#[test]
fn under_our_name_images_are_confined_and_a_warning_gives_the_cause() {
    let (folder, elsewhere) = (Folder::new(), Folder::new());
    let name = format!("{}.svg", "long-".repeat(20));
    elsewhere.write(&name, ICON);
    let ours = || folder.command(PROGRAM, "-Kdot");

    let (embedded, warning) = draw(&folder, ours(), &elsewhere.path(&name));
    assert!(!embedded && warning.contains(&name) && warning.contains("outside"), "{warning}");
    assert!(draw(&folder, ours(), Path::new("missing.png")).1.contains("no such file"));
    let mut allowed = ours();
    allowed.env("MLVO_IMAGE_PATH", elsewhere.0.path());
    assert_eq!(draw(&folder, allowed, &elsewhere.path(&name)), (true, String::new()));

    for text in [format!("password = 1\n{ICON}"), format!("<html>{ICON}</html>"), format!("{ICON}\npassword = 1")] {
        folder.write("notes.svg", &text);
        let (embedded, warning) = draw(&folder, ours(), Path::new("notes.svg"));
        assert!(!embedded && warning.contains("it is no PNG"), "{text}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn as_dot_images_are_read_anywhere_except_on_a_server() {
    let (folder, elsewhere) = (Folder::with_dots(), Folder::new());
    folder.write("near.svg", ICON);
    elsewhere.write("far.svg", ICON);
    let embeds = |variables: &[(&str, &Path)], image: &Path| {
        let mut command = folder.dot("ours", "-Kdot");
        command.env_remove("GV_FILE_PATH").envs(variables.iter().copied());
        let (embedded, warning) = draw(&folder, command, image);
        assert_eq!(embedded, warning.is_empty(), "{warning}");
        embedded
    };
    let (server, files) = (("SERVER_NAME", Path::new("wiki")), ("GV_FILE_PATH", elsewhere.0.path()));
    assert!(embeds(&[], &elsewhere.path("far.svg")) && !embeds(&[], &elsewhere.path("good.dot")));
    assert!(!embeds(&[server], Path::new("near.svg")) && !embeds(&[server], &elsewhere.path("far.svg")));
    assert!(embeds(&[server, files], Path::new("any/where/far.svg")));
    assert!(!embeds(&[server, files], &folder.path("near.svg")));
}

#[test]
fn an_image_keeps_its_pixels_under_a_dpi() {
    let folder = Folder::new();
    folder.write("icon.svg", ICON);
    folder.write("in.dot", "digraph { a [shape=box, label=\"\", image=\"icon.svg\"] }");
    assert!(folder.succeed("in.dot").contains("<svg width=\"160pt\""));
    let doubled = folder.succeed("in.dot -Gdpi=192");
    assert!(doubled.contains("<svg width=\"227pt\""), "{doubled}");
    // WireViz embeds images itself, and leaves alone only those whose address comes last.
    assert!(doubled.split_once("xlink:href=\"data:").unwrap().1.split_once('"').unwrap().1.starts_with("/>"));
}
