//! Properties of the drawings of seeded random graphs.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use chacha20::ChaCha8Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::picture::list;
use super::{Drawn, defects, draw};

pub(super) fn pick(random: &mut ChaCha8Rng, options: &[&'static str]) -> &'static str {
    options.choose(random).unwrap()
}

/// A graph with clusters, labels, ports, loops, parallel edges and edges within a level.
pub(super) fn busy_graph(random: &mut ChaCha8Rng) -> String {
    busy_graph_of(random, 2..18)
}

fn busy_graph_of(random: &mut ChaCha8Rng, sizes: std::ops::Range<usize>) -> String {
    let (direction, splines) =
        (pick(random, &["TB", "TB", "LR", "BT", "RL"]), pick(random, &["true", "true", "polyline", "ortho"]));
    let mut text = format!("digraph {{ rankdir={direction} splines={splines} newrank=true\n");
    text += "node [fontname=Courier fontsize=10] edge [fontname=Courier fontsize=10]\n";
    let (count, mut open) = (random.random_range(sizes), 0);
    let mut is_record = Vec::new();
    for node in 0..count {
        if open < 3 && random.random_ratio(1, 5) {
            writeln!(
                text,
                "subgraph cluster_{node} {{ label=\"{}\"",
                pick(random, &["", "part", "a rather long caption"])
            )
            .unwrap();
            open += 1;
        }
        let look = pick(
            random,
            &[
                "",
                "",
                "shape=box",
                "shape=box height=1.4",
                "width=2",
                "xlabel=note",
                "shape=record label=\"<p>one|{<q>two|<r>three}\"",
            ],
        );
        is_record.push(look.contains("record"));
        writeln!(text, "n{node} [{look}]").unwrap();
        if open > 0 && random.random_ratio(1, 3) {
            text += "}\n";
            open -= 1;
        }
    }
    text += &"}".repeat(open);
    for edge in 0..random.random_range(1..2 * count) {
        let [tail, head] = [(); 2].map(|()| {
            let node = random.random_range(0..count);
            let ports: &[_] = if is_record[node] {
                &["", ":p", ":q", ":r", ":q:n", ":r:e"]
            } else {
                &[":n", ":e", ":s", ":w", ":se"]
            };
            format!("n{node}{}", if random.random_ratio(1, 5) { pick(random, ports) } else { "" })
        });
        let label = if random.random_ratio(1, 4) {
            format!("label={}{edge}", pick(random, &["e", "some_words"]))
        } else {
            String::new()
        };
        writeln!(
            text,
            "{tail} -> {head} [{label} {}]",
            pick(random, &["", "", "", "minlen=0", "minlen=2", "weight=3", "dir=both"])
        )
        .unwrap();
    }
    text + "}"
}

pub(super) const VARIANTS: [&[&str]; 6] = [
    &[],
    &["--style", "proper"],
    &["--align", "narrow", "--effort", "fast"],
    &["--coordinates", "grid", "--effort", "fast"],
    &["--objective", "crossings", "--effort", "fast"],
    &["--objective", "combined", "--coordinates", "grid", "--effort", "fast"],
];

/// The report's columns are free of collisions, and cost what it says.
pub(super) fn check_report(drawn: &Drawn) {
    let nodes = list(&drawn.report, "nodes");
    let cells: BTreeSet<_> = nodes.iter().map(|node| drawn.cell(node["name"].as_str().unwrap())).collect();
    assert_eq!(cells.len(), nodes.len());
    let slant = |edge: &serde_json::Value| {
        let columns: Vec<_> = list(edge, "columns").iter().map(|column| column.as_f64().unwrap()).collect();
        edge["weight"].as_f64().unwrap() * columns.windows(2).map(|pair| (pair[0] - pair[1]).powi(2)).sum::<f64>()
    };
    assert_eq!(list(&drawn.report, "edges").iter().map(slant).sum::<f64>(), drawn.number("non_verticality"));
    assert!(
        drawn.number("lower_bound") <= drawn.number("best_value")
            && drawn.number("best_value") <= drawn.number("value")
    );
}

#[test]
fn busy_graphs_have_no_defects() {
    let check = |seed: u64| {
        let (source, options) =
            (busy_graph(&mut ChaCha8Rng::seed_from_u64(seed)), VARIANTS[seed as usize % VARIANTS.len()]);
        let drawn = draw(&source, options);
        check_report(&drawn);
        let found = defects::find(&drawn.picture);
        (!found.is_empty()).then(|| format!("seed {seed} {options:?}: {found:?}\n{source}"))
    };

    let failures: Vec<_> = (0..600).into_par_iter().filter_map(check).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn busy_graphs_that_are_too_wide_have_no_defects() {
    let check = |seed: u64| {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut source = busy_graph_of(random, 30..60);
        source.pop();
        // A hub above and one below widen it until it is folded and gets trunks.
        for job in 0..random.random_range(40..90) {
            writeln!(
                source,
                "job{job} [width=1.5 height=1] n0 -> job{job} job{job} -> {}",
                pick(random, &["done", "done", "n9"])
            )
            .unwrap();
        }
        let drawn = draw(&(source + "}"), &[]);
        check_report(&drawn);
        let rows: BTreeSet<_> = (0..40).map(|job| drawn.cell(&format!("job{job}")).0).collect();
        (rows.len() > 2, defects::find(&drawn.picture).into_iter().map(move |defect| format!("seed {seed}: {defect}")))
    };
    let (folded, found): (Vec<_>, Vec<_>) = (0..24).into_par_iter().map(check).unzip();
    assert_eq!(found.into_iter().flatten().collect::<Vec<_>>(), [""; 0]);
    assert!(folded.iter().filter(|&&is_folded| is_folded).count() >= 12, "{folded:?}");
}

#[test]
fn extreme_values_give_finite_drawings() {
    let graph = [
        "",
        "nodesep=0 ranksep=0",
        "nodesep=9999 ranksep=\"9999 equally\"",
        "concentrate=true splines=line",
        "splines=none ratio=0.01",
        "compound=true ordering=out margin=0",
        "ordering=in size=\"1,90\" ratio=fill",
    ];
    let node = [
        "",
        "width=0 height=0 margin=0 label=\"\" shape=plain",
        "shape=point",
        "shape=star",
        "shape=triangle height=900",
        "style=invis",
        "mlvo_level=3",
        "group=g",
    ];
    let edge = [
        "",
        "weight=0",
        "weight=1000000",
        "weight=0.3",
        "arrowsize=90 penwidth=300",
        "style=invis",
        "constraint=false",
        "headlabel=h taillabel=t xlabel=x labelangle=30",
        "headclip=false lhead=cluster_0",
    ];
    (0..200u64).into_par_iter().for_each(|seed| {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let settings =
            format!("{} node [{}] edge [{}]", pick(random, &graph), pick(random, &node), pick(random, &edge));
        let source = busy_graph(random).replacen("newrank=true", &settings, 1);
        let drawn = draw(&source, VARIANTS[seed as usize % VARIANTS.len()]);
        let text = drawn.picture.json.to_string();
        assert!(!text.contains("NaN") && !text.contains("inf") && drawn.picture.area().is_finite(), "{source}");
        assert!(drawn.number("lower_bound") <= drawn.number("value"), "{source}");
    });
}

fn random_dag(random: &mut ChaCha8Rng, nodes: usize, extra_edges: usize) -> Vec<(usize, usize)> {
    let mut edges: Vec<_> = (1..nodes).map(|node| (random.random_range(0..node), node)).collect();
    for _ in 0..extra_edges {
        let head = random.random_range(1..nodes);
        edges.push((random.random_range(0..head), head));
    }
    edges
}

fn source(edges: &[(usize, usize)]) -> String {
    format!(
        "digraph {{ {} }}",
        edges.iter().map(|(tail, head)| format!("n{tail} -> n{head}")).collect::<Vec<_>>().join(" ")
    )
}

#[test]
fn trees_that_branch_one_way_have_no_crossings() {
    for seed in 0..12 {
        let mut edges = random_dag(&mut ChaCha8Rng::seed_from_u64(seed), 20 + 25 * seed as usize, 0);
        if seed % 2 == 1 {
            edges.iter_mut().for_each(|edge| *edge = (edge.1, edge.0));
        }
        assert_eq!(draw(&source(&edges), &["--effort", "fast"]).picture.crossings(), 0, "seed {seed}");
    }
}

#[test]
fn flat_edges_pass_the_tips_of_diamonds() {
    for seed in 0..8 {
        let edges = random_dag(&mut ChaCha8Rng::seed_from_u64(seed), 60, 60);
        let source = source(&edges).replace('{', "{ node [shape=diamond width=2.5]");
        let drawn = draw(&source, &["--style", "proper", "--effort", "fast"]);
        assert_eq!(defects::find(&drawn.picture), [""; 0], "seed {seed}");
    }
}

#[test]
fn reported_crossings_are_the_drawn_ones() {
    let (mut reported, mut drawn_ones) = (0.0, 0.0);
    for seed in 0..12 {
        // Without arrows, the curves are the whole edges.
        let source =
            source(&random_dag(&mut ChaCha8Rng::seed_from_u64(seed), 25, 20)).replace('{', "{ edge [dir=none]");
        let drawn = draw(&source, &[VARIANTS[seed as usize % 2], &["--bundle", "off"]].concat());
        reported += drawn.number("crossings");
        drawn_ones += drawn.picture.lines.meetings().len() as f64;
    }

    assert!(reported > 50.0 && (drawn_ones / reported - 1.0).abs() < 0.02, "{drawn_ones} drawn, {reported} reported");
}

#[test]
fn the_thread_count_changes_nothing() {
    for seed in 0..6 {
        let source = busy_graph(&mut ChaCha8Rng::seed_from_u64(seed));
        let [one, many] = ["1", "5"].map(|threads| draw(&source, &["--threads", threads]));
        assert_eq!(one.picture.json, many.picture.json);
        assert_eq!(one.report["lower_bound"], many.report["lower_bound"]);
    }
}

#[test]
fn untangling_keeps_to_its_allowance() {
    let mut saved = 0.0;
    for seed in 0..6 {
        let source = source(&random_dag(&mut ChaCha8Rng::seed_from_u64(seed), 30, 12));
        let [none, some] = ["0", "40"].map(|percent| draw(&source, &["--untangle", percent]));
        assert_eq!(none.number("value"), none.number("best_value"));
        assert!(some.number("value") <= 1.4 * some.number("best_value"));
        saved += none.number("crossings") - some.number("crossings");
    }
    assert!(saved > 0.0);
}

#[test]
fn a_small_edit_keeps_the_previous_order() {
    let kept_share = |seed: u64| {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut edges = random_dag(&mut random, 50, 20);
        let before = draw(&source(&edges), &[]);
        let report = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&report, before.report.to_string()).unwrap();
        edges.extend([(random.random_range(0..25), 50), (50, random.random_range(25..50))]);
        let after = draw(&source(&edges), &["--previous", report.path().to_str().unwrap()]);
        let mut rows = BTreeMap::<_, Vec<_>>::new();
        for name in (0..50).map(|node| format!("n{node}")) {
            rows.entry((before.cell(&name).0, after.cell(&name).0))
                .or_default()
                .push((before.x(&name), after.x(&name)));
        }
        let pairs = || {
            rows.values()
                .flat_map(|row| row.iter().flat_map(move |a| row.iter().filter(|b| a.0 < b.0).map(move |b| a.1 < b.1)))
        };
        pairs().filter(|&kept| kept).count() as f64 / pairs().count() as f64
    };
    let mean = (0..20u64).into_par_iter().map(kept_share).sum::<f64>() / 20.0;
    println!("kept in order: {mean:.4}");
    assert!(mean >= 0.95, "{mean}");
}
