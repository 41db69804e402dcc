//! Compares the drawing of each example graph with its recorded measures, so that none gets worse unnoticed.
//! `REFRESH_MEASURES=1 cargo test --release measures_are` records them anew.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::picture::{list, numbers, polylines};
use super::{Drawn, draw};

const COLUMNS: [&str; 8] = ["levels", "width", "height", "crossings", "upward", "trunks", "run", "turning"];
/// Rounding differs between platforms, and can tip a choice between near-equal drawings.
const TOLERANCE: f64 = 0.04;

fn measures(drawn: &Drawn) -> [f64; COLUMNS.len()] {
    let (picture, page) = (&drawn.picture, numbers(&drawn.picture.json["bb"]));
    let level = |node: &serde_json::Value| drawn.cell(node.as_str().unwrap()).0;
    let levels = list(&drawn.report, "nodes").iter().map(|node| level(&node["name"]) + 1).max().unwrap();
    let upward = list(&drawn.report, "edges").iter().filter(|edge| level(&edge["head"]) < level(&edge["tail"]));
    let lines: Vec<_> = list(&picture.json, "edges").iter().flat_map(polylines).collect();
    let in_trunk = |line: &&Vec<_>| {
        let shares = |other: &&Vec<_>| other.first() == line.first() || other.last() == line.last();
        lines.iter().filter(shares).count() > 1
    };
    let corners = lines.iter().flat_map(|line| line.windows(3));
    let turning: f64 = corners.map(|at| (at[1] - at[0]).angle(&(at[2] - at[1])).to_degrees()).sum();
    let counts = [picture.crossings(), upward.count(), lines.iter().filter(in_trunk).count()].map(|count| count as f64);
    [levels as f64, page[2], page[3], counts[0], counts[1], counts[2], picture.run(), turning / lines.len() as f64]
        .map(f64::round)
}

#[test]
fn the_measures_are_as_recorded() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut files: Vec<PathBuf> =
        fs::read_dir(root.join("examples/graphs")).unwrap().map(|file| file.unwrap().path()).collect();
    files.sort();
    let measured = |file: &PathBuf| {
        let name = file.file_stem().unwrap().to_str().unwrap().to_owned();
        (name, measures(&draw(&fs::read_to_string(file).unwrap(), &[])))
    };
    let now: Vec<_> = files.par_iter().map(measured).collect();
    let path = root.join("tests/measures.tsv");
    if std::env::var_os("REFRESH_MEASURES").is_some() {
        let mut table = format!("graph\t{}\n", COLUMNS.join("\t"));
        for (name, values) in &now {
            writeln!(table, "{name}\t{}", values.map(|value| value.to_string()).join("\t")).unwrap();
        }
        fs::write(&path, table).unwrap();
    }
    let table = fs::read_to_string(path).unwrap();
    let rows: Vec<Vec<_>> = table.lines().skip(1).map(|line| line.split('\t').collect()).collect();
    assert!(
        rows.iter().map(|row| row[0]).eq(now.iter().map(|(name, _)| name)),
        "the example graphs are not the recorded ones"
    );
    let mut changes = Vec::new();
    for (row, (name, values)) in rows.iter().zip(&now) {
        for ((column, recorded), value) in COLUMNS.iter().zip(&row[1..]).zip(values) {
            let recorded: f64 = recorded.parse().unwrap();
            if (value - recorded).abs() > TOLERANCE * recorded {
                changes.push(format!("{name}: {column} was {recorded} and is {value}"));
            }
        }
    }
    assert!(
        changes.is_empty(),
        "look at these drawings, and refresh the record if they are no worse:\n{}",
        changes.join("\n")
    );
}
