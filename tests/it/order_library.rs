//! The ordering API, held against an enumeration that shares no code with it.

use mlvo_layout::order::LevelGraph;
use mlvo_layout::{Align, Effort, Error, Monitor, Objective, Options, Status, Style};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

type Edge = (usize, usize, f64);

fn graph(levels: &[usize], edges: &[Edge]) -> LevelGraph {
    let mut graph = LevelGraph::new();
    levels.iter().for_each(|&level| _ = graph.add_node(level));
    edges.iter().for_each(|&(one, other, weight)| _ = graph.add_edge(one, other, weight));
    graph
}

/// Three levels of up to three nodes, and at most one long edge, so that no level outgrows four.
fn random_graph(seed: u64) -> (Vec<usize>, Vec<Edge>) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let levels: Vec<_> =
        (0..3).flat_map(|level| vec![level; rng.random_range(1..=3).max(rng.random_range(1..=3))]).collect();
    let count = levels.len();
    let mut edges = vec![(count - 1, 0, 1.5)];
    for (one, other) in (0..count).flat_map(|one| (0..one).map(move |other| (one, other))) {
        if rng.random_bool([0.1, 0.6, 0.0][levels[one] - levels[other]]) {
            edges.push((other, one, [1.0, 2.0, 0.3, 7.0][rng.random_range(0..4)]));
        }
    }
    (levels, edges)
}

fn optimum(levels: &[usize], edges: &[Edge], align: Align, columns: &mut Vec<usize>) -> f64 {
    let Some(&level) = levels.get(columns.len()) else {
        return edges.iter().map(|&(a, b, weight)| weight * columns[a].abs_diff(columns[b]).pow(2) as f64).sum();
    };
    let size = |level| levels.iter().filter(|&&other| other == level).count();
    let width = (0..3).map(size).max().unwrap();
    let open = if align == Align::Wide { width } else { size(level) };
    let mut best = f64::INFINITY;
    for column in ((width - open) / 2..).take(open) {
        if !levels.iter().zip(&*columns).any(|cell| cell == (&level, &column)) {
            columns.push(column);
            best = best.min(optimum(levels, edges, align, columns));
            columns.pop();
        }
    }
    best
}

#[test]
fn the_optimum_lies_between_bound_and_value_in_all_four_variants() {
    let variants = [Style::Proper, Style::NonProper].map(|style| [(style, Align::Narrow), (style, Align::Wide)]);
    for (seed, (style, align)) in (0..160).zip(variants.into_iter().flatten().cycle()) {
        let (mut levels, mut edges) = random_graph(seed);
        let mut options = Options::default();
        (options.style, options.align) = (Some(style), Some(align));
        options.effort = Some([Effort::Fast, Effort::Normal, Effort::Exact][seed as usize % 3]);
        let orders = graph(&levels, &edges).order(&options).unwrap();

        let slant =
            |path: &Vec<usize>| path.windows(2).map(|step| step[0].abs_diff(step[1]).pow(2) as f64).sum::<f64>();
        let cost: f64 = orders.edge_columns.iter().zip(&edges).map(|(path, edge)| edge.2 * slant(path)).sum();
        assert!((cost - orders.value).abs() < 1e-9, "seed {seed}");
        assert!(orders.levels.iter().all(|level| level.is_sorted_by(|&a, &b| orders.columns[a] < orders.columns[b])));
        assert_eq!(orders.edge_columns[0].len(), if style == Style::Proper { 3 } else { 2 });

        if style == Style::Proper {
            let (lower, upper, weight) = edges[0];
            edges[0] = (upper, levels.len(), weight);
            edges.push((levels.len(), lower, weight));
            levels.push(1);
        }
        let optimum = optimum(&levels, &edges, align, &mut Vec::new());
        assert!(orders.lower_bound <= optimum + 1e-9 && optimum <= orders.value + 1e-9, "seed {seed}");
        assert!(options.effort != Some(Effort::Exact) || orders.status == Status::Proved, "seed {seed}");
    }
}

#[test]
fn pins_force_a_crossing() {
    let mut graph = graph(&[0, 0, 1, 1], &[(0, 3, 1.0), (1, 2, 1.0)]);
    graph.pin(0, 0);
    graph.pin(1, 4);
    graph.keep_left_of(2, 3);
    let mut options = Options::default();
    options.objective = Some(Objective::Crossings);
    let orders = graph.order(&options).unwrap();
    assert_eq!((orders.value, orders.crossings, orders.width, &orders.columns[..2]), (1.0, 1, 5, &[0, 4][..]));
}

#[test]
fn a_cancelled_solve_still_gives_orders() {
    let edges: Vec<_> = (0..60).map(|edge| (edge % 20, 20 + edge * 7 % 19, 1.0)).collect();
    let graph = graph(&[[0; 20], [1; 20]].concat(), &edges);
    let orders = graph.order_with(&Options::default(), Monitor::default().cancel_when(&|| true)).unwrap();
    assert_eq!((orders.status, orders.levels[1].len()), (Status::Cancelled, 20));
}

#[test]
fn an_empty_graph_costs_nothing() {
    let orders = LevelGraph::new().order(&Options::default()).unwrap();
    assert_eq!((orders.value, orders.status), (0.0, Status::Proved));
}

#[test]
fn mistakes_are_errors() {
    type Mistake = fn(&mut LevelGraph);
    let mistakes: [(Mistake, &str); 8] = [
        (|graph| _ = graph.add_edge(0, 3, 1.0), "no node 3"),
        (|graph| _ = graph.add_edge(0, 2, f64::NAN), "weight NaN"),
        (|graph| _ = graph.add_edge(0, 2, -1.0), "weight -1"),
        (|graph| graph.keep_left_of(0, 2), "another level"),
        (|graph| [(0, 1), (1, 0)].into_iter().for_each(|(a, b)| graph.keep_left_of(a, b)), "cannot all hold"),
        (|graph| (0..2).for_each(|node| graph.pin(node, 1)), "cannot all hold"),
        (|graph| (0..2).for_each(|column| graph.pin(0, column)), "two columns"),
        (|graph| _ = graph.add_node(usize::MAX), "levels or columns"),
    ];
    for (mistake, cause) in mistakes {
        let mut graph = graph(&[0, 0, 1], &[]);
        mistake(&mut graph);
        let error: Error = graph.order(&Options::default()).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn skipping_the_bound_leaves_the_drawing_alone() {
    let edges: String = (0..90).map(|edge| format!("n{} -> n{};", edge % 37, 37 + edge * edge % 23)).collect();
    let graph = &mlvo_layout::dot::read(format!("digraph {{ {edges} }}")).unwrap().graphs[0];
    let [proved, skipped] = [false, true].map(|skip_bound| {
        let mut context = mlvo_layout::Context::default();
        context.skip_bound = skip_bound;
        mlvo_layout::lay_out_with(graph, &Options::default(), &context).unwrap()
    });
    assert!(proved.nodes().eq(skipped.nodes()) && proved.edges().eq(skipped.edges()));
    assert!(proved.report().lower_bound > skipped.report().lower_bound);
}

#[test]
fn a_thousand_nodes_get_a_close_bound() {
    let (depth, width) = (25, 40);
    let levels: Vec<_> = (0..depth * width).map(|node| node / width).collect();
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut below = |node: usize| (node, (node / width + 1) * width + rng.random_range(0..width), 1.0);
    let edges: Vec<_> = (0..3 * (depth - 1) * width).map(|edge| below(edge / 3)).collect();
    let orders = graph(&levels, &edges).order(&Options::default()).unwrap();
    assert!(orders.lower_bound > 0.6 * orders.value, "{}..{}", orders.lower_bound, orders.value);
}

#[test]
fn drawn_crossings_are_those_of_the_picture() {
    let drawn = |statements: &str| {
        let source = format!("digraph {{ splines=line; mlvo_bundle=off; {statements} }}");
        let graph = &mlvo_layout::dot::read(source).unwrap().graphs[0];
        mlvo_layout::lay_out(graph, &Options::default()).unwrap().report().drawn_crossings
    };
    assert_eq!(drawn("{a b} -> {x y}"), Some(1));
    assert_eq!(drawn("edge [style=invis]; {a b} -> {x y}"), Some(0));
    assert_eq!(drawn("splines=none; {a b} -> {x y}"), Some(0));
}
