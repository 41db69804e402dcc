//! Small random problems and their optima by enumeration, for tests.

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::bound::pairs::cells::Cells;
use super::{Edge, Node, Problem};
use crate::monitor::{Monitor, Watch};
use crate::options::{Align, Objective};

/// A watch that never interrupts.
pub(crate) fn watch() -> Watch<'static> {
    Watch::start(Monitor::default(), None)
}

/// A problem of any objective and alignment without constraints, with at most 14,000 placements.
/// It may have long, parallel, flat and invisible edges, and zero or fractional weights.
pub(crate) fn unconstrained(seed: u64) -> Problem {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let (depth, widest) = [(2, 5), (3, 4), (3, 4), (4, 3)][rng.random_range(0..4)];
    let sizes: Vec<usize> =
        (0..depth).map(|_| rng.random_range(1..=widest).max(rng.random_range(1..=widest))).collect();
    let mut nodes: Vec<_> = (sizes.iter().enumerate())
        .flat_map(|(level, &size)| std::iter::repeat_n(Node { level, ..Node::default() }, size))
        .collect();
    nodes.shuffle(&mut rng);
    let weights: &[f64] = [&[1.0][..], &[1.0, 2.0, 5.0], &[0.0, 0.25, 1.0, 1.7]][rng.random_range(0..3)];
    let (density, irregular) = (rng.random_range(0.3..0.8), rng.random_bool(0.5));
    let mut edges = Vec::new();
    for (upper, lower) in (0..nodes.len()).flat_map(|upper| (0..nodes.len()).map(move |lower| (upper, lower))) {
        let mut chance = match nodes[lower].level.checked_sub(nodes[upper].level) {
            Some(1) => density,
            Some(_) if irregular && upper != lower => 0.12,
            _ => 0.0,
        };
        while rng.random_bool(chance) {
            let weight = weights[rng.random_range(0..weights.len())];
            edges.push(Edge { upper, lower, weight, visible: !irregular || rng.random_bool(0.9) });
            chance = if irregular { 0.1 } else { 0.0 };
        }
    }
    Problem {
        nodes,
        edges,
        width: sizes.into_iter().max().unwrap_or(0),
        align: [Align::Narrow, Align::Wide][rng.random_range(0..2)],
        objective: [Objective::Verticality, Objective::Crossings, Objective::Combined][rng.random_range(0..3)],
        crossing_weight: [10.0, 1.0, 2.5][rng.random_range(0..3)],
        ..Problem::default()
    }
}

/// [`unconstrained`], often with pins, precedences or clusters, and always with a start.
pub(crate) fn problem(seed: u64) -> Problem {
    constrained(seed, 0.3)
}

/// [`problem`], always with clusters.
pub(crate) fn clustered(seed: u64) -> Problem {
    constrained(seed, 1.0)
}

fn constrained(seed: u64, cluster_chance: f64) -> Problem {
    let mut problem = unconstrained(seed);
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(!seed);
    let count = problem.nodes.len();
    let clustered = rng.random_bool(cluster_chance);
    if clustered {
        problem.align = Align::Wide;
    }
    let start = random_columns(&problem, seed);
    if clustered {
        problem.clusters = vec![None, rng.random_bool(0.5).then_some(0), None];
        for _ in 0..count {
            let node = rng.random_range(0..count);
            let before = problem.nodes[node].cluster.replace(rng.random_range(0..3));
            if !problem.admits(&start) {
                problem.nodes[node].cluster = before;
            }
        }
    }
    if rng.random_bool(0.3) {
        let whole_level = rng.random_bool(0.4).then(|| rng.random_range(0..2));
        for (node, &column) in problem.nodes.iter_mut().zip(&start) {
            node.pin = whole_level.map_or(rng.random_bool(0.25), |level| level == node.level).then_some(column);
        }
    }
    if rng.random_bool(0.3) {
        problem.precedences = (0..2 * count)
            .map(|_| (rng.random_range(0..count), rng.random_range(0..count)))
            .filter(|&(a, b)| problem.nodes[a].level == problem.nodes[b].level && start[a] < start[b])
            .collect();
    }
    Problem { start: Some(start), ..problem }
}

/// Seven or eight nodes on two or three levels of six columns, in many clusters inside and beside each other.
pub(crate) fn nested(seed: u64) -> Problem {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let levels: &[usize] = if rng.random() { &[0, 0, 0, 0, 0, 0, 1, 1] } else { &[0, 1, 1, 1, 1, 1, 2] };
    let mut problem = Problem {
        nodes: levels.iter().map(|&level| Node { level, ..Node::default() }).collect(),
        clusters: vec![None, Some(0), Some(rng.random_range(0..2)), None, None],
        width: 6,
        align: Align::Wide,
        ..Problem::default()
    };
    let start = random_columns(&problem, seed);
    for _ in 0..40 {
        let (node, other) = (rng.random_range(0..levels.len()), rng.random_range(0..levels.len()));
        let before = problem.nodes[node].cluster.replace(rng.random_range(0..problem.clusters.len()));
        if !problem.admits(&start) {
            problem.nodes[node].cluster = before;
        }
        if node < other && rng.random_bool(0.8) {
            problem.edges.push(Edge { upper: node, lower: other, weight: 1.0, visible: true });
        }
    }
    Problem { start: Some(start), ..problem }
}

/// A random cell for each node, heedless of pins, precedences and clusters.
pub(crate) fn random_columns(problem: &Problem, seed: u64) -> Vec<usize> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed ^ 0x5eed);
    let mut columns = vec![0; problem.nodes.len()];
    for level in problem.levels() {
        let mut open: Vec<_> = problem.span(level.len()).collect();
        open.shuffle(&mut rng);
        level.into_iter().zip(open).for_each(|(node, column)| columns[node] = column);
    }
    columns
}

/// Calls `visit` with every placement that keeps the constraints.
pub(crate) fn enumerate(problem: &Problem, mut visit: impl FnMut(&[usize])) {
    fn extend(problem: &Problem, sizes: &[usize], columns: &mut Vec<usize>, visit: &mut dyn FnMut(&[usize])) {
        let Some(node) = problem.nodes.get(columns.len()) else {
            let free = problem.clusters.is_empty() && problem.precedences.is_empty();
            if free || problem.admits(columns) {
                visit(columns);
            }
            return;
        };
        for column in problem.span(sizes[node.level]).filter(|&column| node.pin.is_none_or(|pin| pin == column)) {
            if !columns.iter().zip(&problem.nodes).any(|(&taken, other)| (other.level, taken) == (node.level, column)) {
                columns.push(column);
                extend(problem, sizes, columns, visit);
                columns.pop();
            }
        }
    }
    let sizes: Vec<_> = problem.levels().iter().map(Vec::len).collect();
    extend(problem, &sizes, &mut Vec::new(), &mut visit);
}

/// The least value of any placement; infinite if there is none.
pub(crate) fn optimum(problem: &Problem) -> f64 {
    let mut best = f64::INFINITY;
    enumerate(problem, |columns| best = best.min(problem.value(columns)));
    best
}

/// The side that `columns` gives to a pair of cells.
pub(super) fn side(cells: &Cells, columns: &[usize], pair: usize) -> i8 {
    let pair = cells.pairs[pair];
    let nodes = &cells.levels[pair.level].nodes;
    let column = |slot: usize| {
        let mut blanks = (0..).filter(|&column| nodes.iter().all(|&node| columns[node] != column));
        nodes.get(slot).map_or_else(|| blanks.nth(slot - nodes.len()).unwrap(), |&node| columns[node])
    };
    if column(pair.low) < column(pair.high) { 1 } else { -1 }
}

/// A placement with the least value.
pub(crate) fn best(problem: &Problem) -> Vec<usize> {
    let mut best = (f64::INFINITY, Vec::new());
    enumerate(problem, |columns| {
        if problem.value(columns) < best.0 {
            best = (problem.value(columns), columns.to_vec());
        }
    });
    best.1
}

/// The complete bipartite graph on two adjacent levels, with unit weights.
pub(crate) fn complete_bipartite(above: usize, below: usize, align: Align) -> Problem {
    let node = |index| Node { level: usize::from(index >= above), ..Node::default() };
    let edges = |upper| (above..above + below).map(move |lower| Edge { upper, lower, weight: 1.0, visible: true });
    Problem {
        nodes: (0..above + below).map(node).collect(),
        edges: (0..above).flat_map(edges).collect(),
        width: above.max(below),
        align,
        ..Problem::default()
    }
}
