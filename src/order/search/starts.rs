//! Placements to anneal from, each made in near-linear time.

use super::dice::Dice;
use super::graph::Graph;
use super::legalize::{self, Wish};
use super::{Candidate, Goal, spectral};

/// The best of `given` and some constructed placements, each relaxed, within about `work`.
pub(super) fn best(graph: &Graph, given: Candidate, work: u64, goal: Goal, dice: &mut Dice) -> Candidate {
    let passes = (work / graph.pass_work()) as usize;
    let mut best =
        relax(graph, &given.columns, (passes / 4).min(60), goal).into_iter().fold(given, Candidate::or_better);
    for attempt in 0..(passes / 40).clamp(2, 12) {
        if goal.is_over(best.value) {
            break;
        }
        let keys = match attempt {
            0 => depth_first(graph, None),
            _ if attempt % 4 == 1 && passes >= 20 => spectral::keys(graph, dice),
            _ => depth_first(graph, Some(dice)),
        };
        let Some(columns) = ranked(graph, &keys) else { continue };
        best = relax(graph, &columns, (passes / 4).clamp(2, 40), goal).into_iter().fold(best, Candidate::or_better);
    }
    best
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
fn depth_first(graph: &Graph, mut dice: Option<&mut Dice>) -> Vec<f64> {
    let mut keys = vec![f64::NAN; graph.vacancy()];
    let mut pending: Vec<_> = graph.levels.iter().flatten().rev().copied().collect();
    pending.extend(dice.as_mut().map(|dice| dice.below(keys.len())));
    let mut met = 0.0;
    while let Some(node) = pending.pop() {
        if keys[node].is_nan() {
            (keys[node], met) = (met, met + 1.0);
            let ties = &graph.ties[node];
            let (head, tail) = ties.split_at(dice.as_mut().map_or(0, |dice| dice.below(ties.len())));
            pending.extend(tail.iter().chain(head).rev().map(|tie| tie.node as usize));
        }
    }
    keys
}

/// Sweeps down and up, moving each level to the barycentres of its nodes' neighbours: in the first
/// sweeps only those already swept, then all. Returns the best feasible placement met.
fn relax(graph: &Graph, columns: &[usize], sweeps: usize, goal: Goal) -> Option<Candidate> {
    let mut columns = columns.to_vec();
    let mut positions: Vec<_> = columns.iter().map(|&column| column as f64).collect();
    let feasible =
        |columns: &[usize]| Some(Candidate::new(graph.problem, legalize::around_clusters(graph, columns.to_vec())?));
    let mut best = feasible(&columns);
    let one_sided_sweeps = if graph.slant_price > 0.0 { sweeps.div_ceil(4) } else { sweeps };
    let mut wishes = Vec::new();
    for sweep in 0..sweeps {
        if goal.is_over(best.as_ref().map_or(f64::INFINITY, |best| best.value)) {
            break;
        }
        let down = sweep % 2 == 0;
        for step in 0..graph.levels.len() {
            let level = if down { step } else { graph.levels.len() - 1 - step };
            wishes.clear();
            wishes.extend(graph.levels[level].iter().map(|&node| {
                let swept = |other: u32| sweep >= one_sided_sweeps || ((other as usize) < level) == down;
                let centre = graph.barycentre(node, &positions, |tie| swept(tie.level));
                let (position, weight) = centre.unwrap_or((positions[node], 1e-9));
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
