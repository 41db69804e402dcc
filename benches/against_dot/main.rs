//! Lays out DOT files with mlvo-layout and with Graphviz `dot`, and prints ours over dot's.
//!
//! `cargo bench --bench against_dot -- [FOLDER or FILE]... [--lines] [-- OPTIONS]`
//!
//! The default is `examples/graphs`. With `--lines`, each line of a file is a graph. Both programs
//! measure the same fonts, which the width of the nodes shows.

mod picture;

use std::error::Error;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use picture::Picture;

const FONTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/fonts.conf");
const NAMES: [&str; 6] = ["crossings", "run", "area", "span", "nodes", "seconds"];
/// Added to both sides of a ratio, so that it exists at 0 and tiny drawings do not rule the mean.
const OFFSETS: [f64; 6] = [1.0, 100.0, 100.0, 10.0, 1.0, 0.0];

type Measures = [f64; 6];

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let mut halves = arguments.splitn(2, |argument| argument == "--");
    let (own, options) = (halves.next().unwrap_or_default(), halves.next().unwrap_or_default());
    let mut paths: Vec<_> = own.iter().filter(|argument| *argument != "--lines").map(PathBuf::from).collect();
    if paths.is_empty() {
        paths.push("examples/graphs".into());
    }
    check_fonts()?;
    // The first run would pay for loading Graphviz from the disk.
    measure("dot", &[], b"digraph { a }")?;
    let mut pairs = Vec::new();
    for (name, source) in graphs(&paths, own.iter().any(|argument| argument == "--lines"))? {
        match (measure(env!("CARGO_BIN_EXE_mlvo-layout"), options, &source), measure("dot", &[], &source)) {
            (Ok(ours), Ok(theirs)) => {
                let cells = (0..NAMES.len()).map(|at| {
                    format!(
                        "{} {:.3$}/{:.3$}",
                        NAMES[at],
                        ours[at],
                        theirs[at],
                        if NAMES[at] == "seconds" { 3 } else { 0 }
                    )
                });
                println!("{name}: {}", cells.collect::<Vec<_>>().join("  "));
                pairs.push((ours, theirs));
            }
            (Err(error), _) => return Err(format!("{name}: {error}").into()),
            (_, Err(error)) => println!("{name}: left out, since dot failed: {error}"),
        }
    }
    if pairs.is_empty() {
        return Err("no graph was measured".into());
    }
    println!("\n{} graphs, ours over dot's:", pairs.len());
    for (at, name) in NAMES.into_iter().enumerate() {
        let ratios = pairs.iter().map(|(ours, theirs)| (ours[at] + OFFSETS[at]) / (theirs[at] + OFFSETS[at]));
        let mean = (ratios.clone().map(f64::ln).sum::<f64>() / pairs.len() as f64).exp();
        let (lost, worst) = (ratios.clone().filter(|&ratio| ratio > 1.0).count(), ratios.fold(0.0, f64::max));
        println!("{name:>9}: geometric mean {mean:.3}, worse than dot on {lost}, at worst {worst:.2}");
    }
    let plane = || pairs.iter().filter(|(_, theirs)| theirs[0] == 0.0);
    println!(
        "no crossing in {} of the {} that dot draws without",
        plane().filter(|(ours, _)| ours[0] == 0.0).count(),
        plane().count()
    );
    Ok(())
}

fn graphs(paths: &[PathBuf], by_line: bool) -> std::io::Result<Vec<(String, Vec<u8>)>> {
    let is_dot = |path: &Path| path.extension().is_some_and(|extension| extension == "dot" || extension == "gv");
    let mut files = Vec::new();
    for path in paths {
        if path.is_dir() {
            files.extend(std::fs::read_dir(path)?.flatten().map(|entry| entry.path()).filter(|path| is_dot(path)));
        } else {
            files.push(path.clone());
        }
    }
    files.sort();
    let mut graphs = Vec::new();
    for file in files {
        let (name, source) = (file.file_name().unwrap_or_default().to_string_lossy(), std::fs::read(&file)?);
        if by_line {
            let lines = (1..).zip(source.split(|&byte| byte == b'\n')).filter(|(_, line)| !line.is_empty());
            graphs.extend(lines.map(|(number, line)| (format!("{name}:{number}"), line.to_vec())));
        } else {
            graphs.push((name.into_owned(), source));
        }
    }
    Ok(graphs)
}

fn check_fonts() -> Result<(), Box<dyn Error>> {
    let listed = Command::new("fc-list").env("FONTCONFIG_FILE", FONTS).output();
    if listed.map_err(|error| format!("cannot run fc-list: {error}"))?.stdout.is_empty() {
        return Err(
            format!("the Liberation fonts (fonts-liberation on Debian) are in no folder that {FONTS} names").into()
        );
    }
    Ok(())
}

fn measure(program: &str, options: &[String], source: &[u8]) -> Result<Measures, Box<dyn Error>> {
    let started = Instant::now();
    let mut command = Command::new(program);
    command.env("FONTCONFIG_FILE", FONTS);
    command.args(options).arg("-Tjson0").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().map_err(|error| format!("cannot run {program}: {error}"))?;
    let mut input = child.stdin.take().ok_or("no standard input")?;
    let output = std::thread::scope(|scope| {
        scope.spawn(move || input.write_all(source));
        child.wait_with_output()
    })?;
    let seconds = started.elapsed().as_secs_f64();
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).trim().into());
    }
    let picture = Picture::new(&output.stdout)?;
    let page = picture::numbers(&picture.json["bb"]);
    let span = (page[2] - page[0]).abs().max(1.6 * (page[3] - page[1]).abs());
    let nodes = picture.nodes.iter().map(|node| node.geom().upper()[0] - node.geom().lower()[0]).sum();
    Ok([picture.crossings() as f64, picture.run(), picture.area(), span, nodes, seconds])
}
