//! What happens to files and pipes, and on signals.

use std::os::unix::fs::{PermissionsExt, symlink};

use super::*;

#[test]
fn a_write_that_fails_midway_leaves_old_files_whole() {
    let folder = Folder::new();
    let message = folder.fail(folder.command(PROGRAM, "good.dot -o old.svg -o /dev/full"), 1);
    assert!(message.contains("cannot write /dev/full"), "{message}");

    let mut limited = folder.command("sh", "-c");
    limited.args(["trap '' XFSZ; ulimit -f 1; exec \"$0\" good.dot -o old.svg", PROGRAM]);
    assert!(folder.fail(limited, 1).contains("cannot write old.svg"));
}

#[test]
fn a_replaced_file_keeps_its_link_and_permissions() {
    let folder = Folder::new();
    let [old, link] = ["old.svg", "link.svg"].map(|name| folder.0.path().join(name));
    fs::set_permissions(&old, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("old.svg", &link).unwrap();
    folder.succeed("good.dot -o link.svg");
    assert!(link.is_symlink() && folder.read("old.svg").starts_with("<?xml"));
    assert_eq!(fs::metadata(old).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let folder = Folder::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = folder.command(PROGRAM, "good.dot").stdout(writer).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn ctrl_c_writes_the_best_drawing_so_far() {
    // In a background job Ctrl-C is ignored, and the child would inherit that. A handler is not inherited.
    ctrlc::set_handler(|| std::process::exit(130)).unwrap();
    let folder = Folder::new();
    let edges: String = (0..200).map(|index| format!("a{} -> b{};", index % 37, index * index % 41)).collect();
    folder.write("hard.dot", &format!("digraph {{ {edges} }}"));
    let arguments = "hard.dot --effort exact --time-limit 120 -o old.svg --report r.json";
    let mut child = folder.command(PROGRAM, arguments).spawn().unwrap();
    // The handler is in place once a second thread runs.
    while fs::read_dir(format!("/proc/{}/task", child.id())).unwrap().count() < 2 {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert!(child.wait().unwrap().success());
    assert!(
        folder.read("r.json").contains("\"status\": \"cancelled\"") && folder.read("old.svg").ends_with("</svg>\n")
    );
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

#[test]
fn a_limit_that_kills_the_process_leaves_old_files_whole() {
    let folder = Folder::new();
    for old in ["short".to_owned(), "long".repeat(10_000)] {
        folder.write("old.svg", &old);
        let mut limited = folder.command("sh", "-c");
        limited.args(["ulimit -c 0; ulimit -f 1; exec \"$0\" good.dot -o old.svg", PROGRAM]);
        assert!(!limited.status().unwrap().success() && folder.read("old.svg") == old);
    }
}

#[test]
fn ctrl_c_is_ignored_where_the_parent_ignores_it() {
    let folder = Folder::new();
    let edges: String = (0..200).map(|index| format!("a{} -> b{};", index % 37, index * index % 41)).collect();
    folder.write("hard.dot", &format!("digraph {{ {edges} }}"));
    let script = "trap '' INT; \"$0\" hard.dot --effort exact --time-limit 1 -o old.svg --report r.json &
        while [ \"$(ls /proc/$!/task | wc -l)\" = 1 ] && [ ! -e r.json ]; do :; done; sleep 0.1; kill -INT $!; wait";
    folder.command("sh", "-c").args([script, PROGRAM]).status().unwrap();
    assert!(folder.read("r.json").contains("\"status\": \"time-limit\""));
}
