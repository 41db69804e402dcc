//! What the fuzz targets share. Each takes its input through to an SVG, and panics unless that is
//! well-formed XML or the input is refused.

use std::ffi::OsString;
use std::fs;
use std::process::ExitCode;
use std::time::Duration;

use mlvo_layout::{Effort, Format, Options, dot};

/// The readers are the subject, so the search gets little time.
const SEARCH_TIME: Duration = Duration::from_millis(10);

/// Also checks that the graph's DOT output can be read again.
pub fn draw(source: &[u8]) {
    let mut options = Options::default();
    (options.effort, options.time_limit, options.threads) = (Some(Effort::Fast), Some(SEARCH_TIME), Some(1));
    for graph in dot::read(source).map(|document| document.graphs).unwrap_or_default() {
        let Ok(layout) = mlvo_layout::lay_out(&graph, &options) else { continue };
        check_svg(&layout.render(Format::Svg).expect("SVG cannot fail"));
        dot::read(layout.render(Format::Dot).expect("DOT cannot fail")).expect("our DOT is read");
    }
}

/// Draws a node with these attributes, and edges at the ports `p` and `q`.
pub fn draw_node(attributes: &str) {
    draw(format!("digraph {{ a [{attributes}]; a:p -> b -> a:q:w }}").as_bytes());
}

/// Runs the command on a file that holds `input`, whose name follows `arguments`.
pub fn run(arguments: &[&str], input: &[u8]) {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let [file, picture] = ["input", "out.svg"].map(|name| folder.path().join(name));
    fs::write(&file, input).expect("the folder is writable");
    let time_limit = format!("--time-limit={}", SEARCH_TIME.as_secs_f64());
    let mut all: Vec<OsString> = ["mlvo-layout"].iter().chain(arguments).map(OsString::from).collect();
    all.push(file.into());
    all.extend(["--quiet", "--effort=fast", "--threads=1", &time_limit, "-o"].map(OsString::from));
    all.push(picture.clone().into());
    if mlvo_layout::cli::main_with(all) == ExitCode::SUCCESS {
        check_svg(&fs::read(picture).expect("a run that succeeds writes its file"));
    }
}

fn check_svg(bytes: &[u8]) {
    roxmltree::Document::parse(str::from_utf8(bytes).expect("the SVG is UTF-8")).expect("the SVG is XML");
}
