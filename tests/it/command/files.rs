//! What happens to files and pipes, and on signals.

use std::io::{BufRead, BufReader};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Child;

use super::*;

/// Sends a signal as soon as the process has a handler for it.
fn signal_once_handled(child: &mut Child, name: &str, number: u32) {
    let is_handled = |status: String| {
        let caught = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
        u64::from_str_radix(caught.trim(), 16).unwrap() & (1 << (number - 1)) != 0
    };
    while !is_handled(fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap()) {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    Command::new("sh").args(["-c", &format!("kill -{name} {}", child.id())]).status().unwrap();
}

/// A piece of a graph whose proof takes long.
fn hard_edges(index: usize) -> String {
    format!("a{} -> b{}; b{} -> c{};", index % 37, index.pow(3) % 41, index % 41, index * index % 43)
}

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
    let edges: String = (0..200).map(hard_edges).collect();
    folder.write("hard.dot", &format!("digraph {{ {edges} }}"));
    let arguments = "hard.dot --effort exact --time-limit 120 -o old.svg --report r.json";
    let mut child = folder.command(PROGRAM, arguments).spawn().unwrap();
    signal_once_handled(&mut child, "INT", 2);
    assert!(child.wait().unwrap().success());
    assert!(
        folder.read("r.json").contains("\"status\": \"cancelled\"") && folder.read("old.svg").ends_with("</svg>\n")
    );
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
    let edges: String = (0..200).map(hard_edges).collect();
    folder.write("hard.dot", &format!("digraph {{ {edges} }}"));
    let script = "trap '' INT; \"$0\" hard.dot --effort exact --time-limit 1 -o old.svg --report r.json &
        while [ \"$(ls /proc/$!/task | wc -l)\" -le 2 ] && [ ! -e r.json ]; do :; done; sleep 0.1; kill -INT $!; wait";
    folder.command("sh", "-c").args([script, PROGRAM]).status().unwrap();
    assert!(folder.read("r.json").contains("\"status\": \"time-limit\""));
}

#[test]
fn as_dot_passes_signals_on_and_removes_its_folder() {
    let folder = Folder::new();
    for (name, number) in [("TERM", 15), ("HUP", 1)] {
        // `env` undoes what a `nohup` around the tests would have the shell inherit.
        let mut command = folder.command(PROGRAM, "as-dot -- env --default-signal sh -c");
        command.arg("command -v dot; read -r never").stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let _open = child.stdin.take();
        let link = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let temporary = Path::new(&link).parent().unwrap();
        assert!(temporary.exists());
        signal_once_handled(&mut child, name, number);
        assert_eq!((child.wait().unwrap().code(), temporary.exists()), (Some(128 + number as i32), false));
    }
    let mut ignoring = folder.command("nohup", PROGRAM);
    assert!(ignoring.args(["as-dot", "--", "sh", "-c", "kill -HUP $$"]).output().unwrap().status.success());
}

#[test]
fn nesting_within_the_limits_fits_a_small_main_stack() {
    let folder = Folder::new();
    for source in crate::library::nesting::deepest_graphs() {
        folder.write("deep.dot", &source);
        let mut limited = folder.command("sh", "-c");
        let output = limited.args(["ulimit -s 256; exec \"$0\" deep.dot", PROGRAM]).output().unwrap();
        assert!(output.status.success() && text(&output.stdout).contains(">inmost<"), "{}", text(&output.stderr));
    }
}
