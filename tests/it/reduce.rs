//! The option `reduce`. `.ci/reduce.py` compares it with `tred`.

use chacha20::ChaCha8Rng;
use mlvo_layout::{Effort, Format, Layout, Options, dot};
use rand::{RngExt, SeedableRng};

fn lay_out(source: &str, reduce: Option<bool>) -> Layout {
    let mut options = Options::default();
    (options.reduce, options.effort) = (reduce, Some(Effort::Fast));
    mlvo_layout::lay_out(&dot::read(source).unwrap().graphs[0], &options).unwrap()
}

fn kept(layout: &Layout) -> Vec<usize> {
    layout.edges().map(|route| route.index).collect()
}

/// For each node, a bit for each node that a path of one edge or more leads to.
fn closure(nodes: usize, edges: &[(usize, usize)]) -> Vec<u32> {
    let mut reached = vec![0; nodes];
    for _ in 0..nodes {
        edges.iter().for_each(|&(tail, head)| reached[tail] |= 1 << head | reached[head]);
    }
    reached
}

#[test]
fn all_stays_reachable_and_without_cycles_no_edge_is_spare() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for round in 0..400 {
        let (nodes, acyclic) = (random.random_range(2..14), round % 2 == 0);
        let ranks: Vec<u32> = (0..nodes).map(|_| random.random()).collect();
        let edges: Vec<_> = (0..random.random_range(0..4 * nodes))
            .map(|_| (random.random_range(0..nodes), random.random_range(0..nodes)))
            .filter(|&(tail, head)| !acyclic || ranks[tail] < ranks[head])
            .collect();
        let statements = (0..nodes).map(|node| format!("{node};"));
        let statements: String =
            statements.chain(edges.iter().map(|(tail, head)| format!("{tail}->{head};"))).collect();
        let layout = lay_out(&format!("digraph {{ {statements} }}"), Some(true));

        let left: Vec<_> = layout.edges().map(|route| (route.tail, route.head)).collect();
        assert_eq!(left, kept(&layout).iter().map(|&index| edges[index]).collect::<Vec<_>>());
        assert_eq!(layout.report().implied_edges, edges.len() - left.len());
        assert_eq!(closure(nodes, &left), closure(nodes, &edges), "{statements}");
        for spare in (0..left.len()).filter(|_| acyclic) {
            let others = [&left[..spare], &left[spare + 1..]].concat();
            assert_ne!(closure(nodes, &others), closure(nodes, &edges), "{statements}");
        }
    }
}

#[test]
fn every_format_is_that_of_the_graph_written_without_the_implied_edges() {
    let source = |implied: &str| {
        format!("digraph {{ a; b; c; {implied} subgraph cluster {{ a -> b [label=first]; {implied} b -> c }} c -> c }}")
    };
    let (reduced, written) = (lay_out(&source("a -> c [label=gone];"), Some(true)), lay_out(&source(""), None));
    assert_eq!((kept(&reduced), reduced.report().edges.len()), (vec![1, 3, 4], 3));
    let text = |layout: &Layout, format| String::from_utf8(layout.render(format).unwrap()).unwrap();
    for format in [Format::Svg, Format::Dot, Format::Json0, Format::Plain, Format::Cmapx] {
        assert_eq!(text(&reduced, format), text(&written, format));
    }
    assert!(text(&reduced, Format::Html).contains("2 implied edges left out"));
}

#[test]
fn the_option_beats_the_attribute() {
    let source = "digraph { mlvo_reduce=true; a -> b -> c; a -> c }";
    assert_eq!(kept(&lay_out(source, None)), [0, 1]);
    assert_eq!(kept(&lay_out(source, Some(false))), [0, 1, 2]);
    assert!(lay_out(source, None).warnings().is_empty());
}

#[test]
fn an_undirected_graph_stays_whole_with_a_warning() {
    let layout = lay_out("graph { a -- b -- c; a -- c }", Some(true));
    assert_eq!((kept(&layout).len(), layout.warnings().len()), (3, 1));
}

#[cfg(feature = "cli")]
#[test]
fn the_command_says_how_many_edges_it_left_out() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("in.dot"), "digraph { a -> b -> c -> a; a -> c }").unwrap();
    let message = |flag: &str| {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_mlvo-layout"));
        String::from_utf8(command.current_dir(folder.path()).args(flag.split(' ')).output().unwrap().stderr).unwrap()
    };
    assert_eq!(message("--reduce in.dot"), "in.dot: left out 1 of 4 edges, which other paths imply\n");
    assert_eq!(message("--reduce -q in.dot") + &message("-Gmlvo_reduce --reduce=false in.dot"), "");
}
