//! Runs Graphviz's `dot`, where it is installed.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use super::Attempt;
use crate::cli::interrupt;

/// dot has no best drawing so far to give, so it always gets at least this long.
const LEAST_PATIENCE: Duration = Duration::from_secs(60);
const POLL: Duration = Duration::from_millis(1);

/// `None` also where `dot` is this program under another name.
pub(super) fn version() -> Option<String> {
    let output = Command::new("dot").arg("-V").stdin(Stdio::null()).output().ok()?;
    let text = String::from_utf8_lossy(&output.stderr);
    let version = text.split_once("graphviz version ")?.1.split_whitespace().next()?;
    (!text.contains("mlvo-layout")).then(|| version.to_owned())
}

/// One attempt for each of the `count` graphs in `source`. They share the time equally.
pub(super) fn draw(source: &[u8], count: usize, folder: &Path, limit: Option<Duration>) -> Vec<Attempt> {
    let started = Instant::now();
    let output = run(source, folder, limit.unwrap_or_default().max(LEAST_PATIENCE));
    let seconds = started.elapsed().as_secs_f64() / count as f64;
    let svg = |index| {
        let text = output.as_ref().map_err(|cause| format!("dot failed: {cause}"))?;
        let document = text.split_inclusive("</svg>").nth(index).filter(|document| document.ends_with("</svg>"));
        document.map(|document| document.trim_start().to_owned()).ok_or("dot wrote no drawing".into())
    };
    (0..count).map(|index| Attempt { svg: svg(index), seconds }).collect()
}

/// Files stand in for pipes, which would fill up while we wait.
fn run(source: &[u8], folder: &Path, patience: Duration) -> io::Result<String> {
    let (mut input, output, errors) = (tempfile::tempfile()?, tempfile::tempfile()?, tempfile::tempfile()?);
    input.write_all(source)?;
    input.rewind()?;
    let mut command = Command::new("dot");
    command.args(["-q", "-Tsvg"]).current_dir(folder).stdin(input);
    let mut child = command.stdout(output.try_clone()?).stderr(errors.try_clone()?).spawn()?;
    let started = Instant::now();
    while child.try_wait()?.is_none() {
        if started.elapsed() > patience || interrupt::requested() {
            child.kill().and(child.wait())?;
            return Err(io::Error::other(format!("stopped after {:.0} s", started.elapsed().as_secs_f64())));
        }
        std::thread::sleep(POLL);
    }
    match contents(output)? {
        svg if svg.is_empty() => Err(io::Error::other(contents(errors)?.lines().next().unwrap_or("no output"))),
        svg => Ok(svg),
    }
}

fn contents(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
