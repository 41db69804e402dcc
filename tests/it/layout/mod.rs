//! Tests of levels, routes and coordinates, through the command and its JSON output.

mod defects;
mod edges;
mod faults;
mod levels;
mod measures;
mod options;
mod panels;
#[path = "../../../benches/against_dot/picture.rs"]
mod picture;
mod random;
mod record;

use std::process::Command;

use serde_json::Value;

use picture::{Picture, Point, list, numbers, polylines};

struct Drawn {
    picture: Picture,
    report: Value,
    warnings: String,
}

/// Lays out `source`, or gives the message it is refused with.
fn try_draw(source: &str, options: &[&str]) -> Result<Drawn, String> {
    let folder = tempfile::tempdir().unwrap();
    let (input, report) = (folder.path().join("in.dot"), folder.path().join("report.json"));
    std::fs::write(&input, source).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_mlvo-layout"));
    let output = command.arg(input).arg("-Tjson0").arg("--report").arg(&report).args(options).output().unwrap();
    let warnings = String::from_utf8(output.stderr).unwrap();
    assert!(
        !warnings.contains("panicked") && !warnings.contains("internal error"),
        "{warnings}\n{options:?}\n{source}"
    );
    if !output.status.success() {
        return Err(warnings);
    }
    let report = serde_json::from_slice(&std::fs::read(report).unwrap()).unwrap();
    Ok(Drawn { picture: Picture::new(&output.stdout).unwrap(), report, warnings })
}

fn draw(source: &str, options: &[&str]) -> Drawn {
    try_draw(source, options).unwrap_or_else(|message| panic!("{message}\n{options:?}\n{source}"))
}

impl Drawn {
    fn object(&self, name: &str) -> &Value {
        list(&self.picture.json, "objects").iter().find(|object| object["name"] == name).unwrap()
    }

    /// With y growing upwards.
    fn centre(&self, node: &str) -> Point {
        Point::from_slice(&numbers(&self.object(node)["pos"]))
    }

    fn x(&self, node: &str) -> f64 {
        self.centre(node).x
    }

    fn cell(&self, node: &str) -> (u64, u64) {
        let node = list(&self.report, "nodes").iter().find(|cell| cell["name"] == node).unwrap();
        (node["level"].as_u64().unwrap(), node["column"].as_u64().unwrap())
    }

    fn levels<const N: usize>(&self, nodes: [&str; N]) -> [u64; N] {
        nodes.map(|node| self.cell(node).0)
    }

    fn edge(&self, tail: &str, head: &str) -> &Value {
        let ends = (&self.object(tail)["_gvid"], &self.object(head)["_gvid"]);
        list(&self.picture.json, "edges").iter().find(|edge| (&edge["tail"], &edge["head"]) == ends).unwrap()
    }

    fn line(&self, tail: &str, head: &str) -> Vec<Point> {
        polylines(self.edge(tail, head)).remove(0)
    }

    fn number(&self, field: &str) -> f64 {
        self.report[field].as_f64().unwrap()
    }
}
