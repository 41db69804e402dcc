//! Placements to anneal from, each made in near-linear time.

use super::graph::Graph;
use super::legalize::{self, Wish};
use super::{Candidate, Goal, spectral};
use crate::support::random::Random;

/// From this many nodes on, annealing seldom finds the overall order of the clusters by itself.
const FEWEST_FOR_SPECTRAL_RESTARTS: usize = 40;

/// All-round sweeps go past the barycentre by this share of the way, which speeds up slow drifts.
const OVERSHOOT: f64 = 0.5;

/// How many sweeps look only at the levels already swept, and how many then look at all.
#[derive(Clone, Copy)]
struct Sweeps {
    one_sided: usize,
    all_round: usize,
}

impl Sweeps {
    /// One-sided sweeps undo tangles, all-round ones shorten edges.
    fn mixed(graph: &Graph, count: usize) -> Self {
        let one_sided = if graph.slant_price > 0.0 { count.div_ceil(4) } else { count };
        Self { one_sided, all_round: count - one_sided }
    }
}

/// The best of `given` and some constructed placements, each relaxed, within about `work`.
pub(super) fn best(graph: &Graph, given: Candidate, work: u64, goal: Goal, random: &mut Random) -> Candidate {
    let passes = (work / graph.pass_work()) as usize;
    let count = (passes / 3).clamp(2, 30);
    let (mixed, gentle) = (Sweeps::mixed(graph, count), Sweeps { one_sided: 0, all_round: count / 2 });
    let mut best = given;
    for attempt in 0..(passes / count).clamp(3, 12) {
        if goal.is_over(best.value) {
            break;
        }
        let (columns, sweeps) = match attempt {
            0 => (Some(best.columns.clone()), gentle),
            1 => (ranked(graph, &depth_first(graph, None)), mixed),
            2 | 6 | 10 => (ranked(graph, &spectral::keys(graph, random)), mixed),
            _ => (ranked(graph, &depth_first(graph, Some(random))), mixed),
        };
        best = columns
            .and_then(|columns| relax(graph, columns, sweeps, goal))
            .into_iter()
            .fold(best, Candidate::or_better);
    }
    best
}

/// A relaxed placement that owes nothing to earlier ones, and the work that it took.
pub(super) fn fresh(graph: &Graph, goal: Goal, random: &mut Random) -> (Option<Candidate>, u64) {
    let relaxed = |keys: &[f64], sweeps| relax(graph, ranked(graph, keys)?, Sweeps::mixed(graph, sweeps), goal);
    let walk = depth_first(graph, Some(random));
    if graph.problem.clusters.is_empty() || graph.vacancy() < FEWEST_FOR_SPECTRAL_RESTARTS {
        return (relaxed(&walk, 6), 8 * graph.pass_work());
    }
    let found = [walk, spectral::keys(graph, random)].into_iter().filter_map(|keys| relaxed(&keys, 15));
    (found.reduce(Candidate::or_better), 40 * graph.pass_work())
}

/// Each level packed around the middle in the order of `keys`, heedless of clusters.
pub(super) fn ranked(graph: &Graph, keys: &[f64]) -> Option<Vec<usize>> {
    let mut columns = vec![0; keys.len()];
    let middle = graph.problem.width.saturating_sub(1) as f64 / 2.0;
    for (level, nodes) in graph.levels.iter().enumerate() {
        let mut wishes: Vec<_> = nodes.iter().map(|&node| Wish { node, position: keys[node], weight: 1.0 }).collect();
        wishes.sort_by(|a, b| a.position.total_cmp(&b.position));
        wishes.iter_mut().for_each(|wish| wish.position = middle);
        legalize::one_level(graph, level, &mut wishes, &mut columns)?;
    }
    Some(columns)
}

/// The order in which a depth-first walk meets the nodes, from the top or else from a random node.
/// The first draws a tree without crossings.
fn depth_first(graph: &Graph, mut random: Option<&mut Random>) -> Vec<f64> {
    let mut keys = vec![f64::NAN; graph.vacancy()];
    let mut pending: Vec<_> = graph.levels.iter().flatten().rev().copied().collect();
    pending.extend(random.as_mut().map(|random| random.below(keys.len())));
    let mut met = 0.0;
    while let Some(node) = pending.pop() {
        if keys[node].is_nan() {
            (keys[node], met) = (met, met + 1.0);
            let neighbours = &graph.neighbours[node];
            let (head, tail) = neighbours.split_at(random.as_mut().map_or(0, |random| random.below(neighbours.len())));
            pending.extend(tail.iter().chain(head).rev().map(|neighbour| neighbour.node as usize));
        }
    }
    keys
}

/// Sweeps down and up, moving each level to the barycentres of its nodes' neighbours.
/// Returns the best feasible placement met.
fn relax(graph: &Graph, mut columns: Vec<usize>, sweeps: Sweeps, goal: Goal) -> Option<Candidate> {
    let mut positions: Vec<_> = columns.iter().map(|&column| column as f64).collect();
    let feasible =
        |columns: &[usize]| Some(Candidate::new(graph.problem, legalize::around_clusters(graph, columns.to_vec())?));
    let mut best = feasible(&columns);
    let mut wishes = Vec::new();
    for sweep in 0..sweeps.one_sided + sweeps.all_round {
        if goal.is_over(best.as_ref().map_or(f64::INFINITY, |best| best.value)) {
            break;
        }
        let down = sweep % 2 == 0;
        for step in 0..graph.levels.len() {
            let level = if down { step } else { graph.levels.len() - 1 - step };
            wishes.clear();
            wishes.extend(graph.levels[level].iter().map(|&node| {
                let swept = |other: u32| sweep >= sweeps.one_sided || ((other as usize) < level) == down;
                let centre = graph.barycentre(node, &positions, |neighbour| swept(neighbour.level));
                let (position, weight) = centre.unwrap_or((positions[node], 1e-9));
                let overshoot = if sweep >= sweeps.one_sided && graph.slant_price > 0.0 { OVERSHOOT } else { 0.0 };
                let position = position + overshoot * (position - positions[node]);
                // The last term keeps nodes with equal barycentres in their order.
                Wish { node, position: position + 1e-7 * positions[node], weight }
            }));
            legalize::one_level(graph, level, &mut wishes, &mut columns)?;
            wishes.iter().for_each(|wish| positions[wish.node] = columns[wish.node] as f64);
        }
        best = best.into_iter().chain(feasible(&columns)).reduce(Candidate::or_better);
    }
    best
}
