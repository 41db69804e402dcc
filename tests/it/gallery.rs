//! The files that `gallery` writes. `.ci/browser.py` tests the page in a browser.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

/// With an empty `PATH`, so that it does not matter whether dot is installed.
fn gallery(folder: &Path, inputs: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_mlvo-layout"));
    command.current_dir(folder).env("PATH", "").arg("gallery").args(inputs).args(["-o", "out"]).output().unwrap()
}

#[test]
fn a_bad_file_is_named_and_does_not_stop_the_rest() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("bad.dot"), "digraph { a -> }").unwrap();
    fs::write(folder.path().join("k[2].dot"), "digraph { {a b} -> {c d} }").unwrap();
    assert_eq!(gallery(folder.path(), &["bad.dot", "k[2].dot", "k[2].dot"]).status.code(), Some(1));

    let markdown = fs::read_to_string(folder.path().join("out/README.md")).unwrap();
    assert!(markdown.contains("Left out: bad.dot"));
    // Two edges of this graph must slant by a column each, and cross.
    let row = format!("| [k&#91;2&#93;](#graph-k-2) |{}\n", " 2&nbsp;/&nbsp;1&nbsp;✓ |".repeat(7));
    assert!(markdown.contains(&row), "{markdown}");
    let drawings: Vec<_> = fs::read_dir(folder.path().join("out/drawings")).unwrap().map(Result::unwrap).collect();
    assert_eq!(drawings.len(), 2 * 7);
    for drawing in drawings {
        assert!(markdown.contains(drawing.file_name().to_str().unwrap()));
        roxmltree::Document::parse(&fs::read_to_string(drawing.path()).unwrap()).unwrap();
    }
}

#[test]
fn only_an_earlier_gallery_is_replaced() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.dot"), "digraph { a -> b }").unwrap();
    assert!(gallery(folder.path(), &["a.dot"]).status.success());
    assert!(gallery(folder.path(), &["a.dot"]).status.success());
    let readme = folder.path().join("out/README.md");
    fs::write(&readme, "my notes").unwrap();
    assert!(!gallery(folder.path(), &["a.dot"]).status.success());
    assert_eq!(fs::read_to_string(&readme).unwrap(), "my notes");
}

#[test]
fn the_default_drawing_has_the_size_that_the_main_command_gives() {
    let source = r#"digraph { a -> {b c "a very wide node indeed"} }"#;
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.dot"), source).unwrap();
    assert!(gallery(folder.path(), &["a.dot"]).status.success());
    let width =
        |svg: &str| roxmltree::Document::parse(svg).unwrap().root_element().attribute("width").unwrap().to_owned();
    let shown = |name: &str| width(&fs::read_to_string(folder.path().join("out/drawings").join(name)).unwrap());
    let graph = &mlvo_layout::dot::read(source).unwrap().graphs[0];
    let svg = mlvo_layout::lay_out(graph, &Default::default()).unwrap().render(mlvo_layout::Format::Svg).unwrap();
    assert_eq!(shown("a-default.svg"), width(str::from_utf8(&svg).unwrap()));
    assert_ne!(shown("a-default.svg"), shown("a-non-proper-wide.svg"));
}

#[test]
fn the_papers_paradigms_count_crossings_in_pairs() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("k33.dot"), "digraph { {a b c} -> {x y z} }").unwrap();
    assert!(gallery(folder.path(), &["k33.dot"]).status.success());
    // Three of the nine pairs cross in the middle of the drawing.
    let markdown = fs::read_to_string(folder.path().join("out/README.md")).unwrap();
    assert!(markdown.contains(&format!("(#graph-k33) |{}", " 12&nbsp;/&nbsp;9&nbsp;✓ |".repeat(6))), "{markdown}");
}
