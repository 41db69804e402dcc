//! Tests of levels, the order within them and the x coordinates, through the library.

mod direction;
mod folding;
mod lines;
mod peers;
mod written;

use std::fmt::Write;

use chacha20::ChaCha8Rng;
use mlvo_layout::{Effort, Layout, Options, dot};
use rand::{RngExt, SeedableRng};

type Edges = Vec<(usize, usize)>;

fn random(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

/// Normal effort for even seeds, and fast for odd ones.
fn by_turns(seed: u64) -> Options {
    options(|options| options.effort = Some([Effort::Normal, Effort::Fast][seed as usize % 2]))
}

/// Statements for `edges`, between nodes that are named `n` and their number.
fn statements(edges: &[(usize, usize)]) -> String {
    edges.iter().fold(String::new(), |mut text, (tail, head)| {
        writeln!(text, "n{tail} -> n{head}").unwrap();
        text
    })
}

fn lay_out(body: &str, options: &Options) -> Layout {
    let document = dot::read(format!("digraph {{ {body} }}")).unwrap();
    mlvo_layout::lay_out(&document.graphs[0], options).unwrap()
}

fn centre(layout: &Layout, name: &str) -> [f64; 2] {
    layout.nodes().find(|node| node.name == name).unwrap().centre
}

fn level(layout: &Layout, name: &str) -> usize {
    layout.report().nodes.iter().find(|node| node.name == name).unwrap().level
}

/// Each of `count` nodes from `first` on hangs off an earlier one from `roots` on, mostly a low one.
fn tree(random: &mut ChaCha8Rng, roots: usize, first: usize, count: usize) -> Edges {
    let parent = |node: usize| (roots + (random.random::<f64>().powi(2) * (node - roots) as f64) as usize, node);
    (first..first + count).map(parent).collect()
}

/// A connected graph without cycles, shallow and with hubs, like one of dependencies.
fn dependencies(random: &mut ChaCha8Rng, nodes: usize, more_edges: usize) -> Edges {
    let mut edges = tree(random, 0, 1, nodes - 1);
    for _ in 0..more_edges {
        let head = nodes - 1 - (random.random::<f64>().powi(3) * (nodes - 1) as f64) as usize;
        let edge = (random.random_range(0..head), head);
        edges.extend((!edges.contains(&edge)).then_some(edge));
    }
    edges
}
