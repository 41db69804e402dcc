//! Splits a problem at bridges and cut vertices that part its upper levels from its lower.
//!
//! Each edge goes to one part, and each part keeps the constraints among its nodes. So the parts'
//! bounds always add up to a bound, and to the optimum if their placements fit the grid together.

use crate::options::Align;
use crate::order::{Edge, Node, Problem};

/// Splitting is not worth while if one part keeps more than this share of the edges.
const MOST_SHARE: f64 = 0.85;

pub(super) struct Part {
    /// Its start is a part of the placement that it was split off with.
    pub problem: Problem,
    /// Its nodes' numbers in the whole, in rising order.
    nodes: Vec<usize>,
}

/// The parts from the top down, or none.
pub(super) fn parts(problem: &Problem, columns: &[usize]) -> Vec<Part> {
    let levels = problem.levels();
    let level = |node: usize| problem.nodes[node].level;
    // The edges over the gap below the current level: in all, and at each node.
    let mut changes = vec![Vec::new(); levels.len()];
    for edge in problem.edges.iter().filter(|edge| level(edge.upper) != level(edge.lower)) {
        changes[level(edge.upper)].push((edge, true));
        changes[level(edge.lower)].push((edge, false));
    }
    let (mut open, mut degrees) = (std::collections::BTreeMap::new(), vec![0; columns.len()]);
    let (mut band_of_level, mut pivots, mut count) = (Vec::new(), vec![None], 0);
    for changes in changes {
        band_of_level.push(pivots.len() - 1);
        for (edge, begins) in changes {
            let change = if begins { 1 } else { -1 };
            (count, degrees[edge.upper]) = (count + change, degrees[edge.upper] + change);
            degrees[edge.lower] += change;
            let ends = (edge.upper, edge.lower);
            _ = if begins { open.insert(ends, ()) } else { open.remove(&ends) };
        }
        match open.first_key_value() {
            None => pivots.push(None),
            Some((&(upper, lower), ())) => {
                pivots.extend([upper, lower].into_iter().find(|&end| degrees[end] == count).map(Some))
            }
        }
    }
    let mut bands = vec![Vec::new(); pivots.len()];
    for edge in &problem.edges {
        let [upper, lower] = [edge.upper, edge.lower].map(|end| band_of_level[level(end)]);
        bands[if pivots[lower] == Some(edge.upper) { lower } else { upper }].push(*edge);
    }
    if bands.iter().any(|edges| edges.len() as f64 > MOST_SHARE * problem.edges.len() as f64) {
        return Vec::new();
    }
    let mut precedences = vec![Vec::new(); levels.len()];
    problem.precedences.iter().for_each(|&pair| precedences[level(pair.0)].push(pair));
    let part = |(band, edges): (usize, Vec<Edge>)| {
        let mut nodes: Vec<_> = edges.iter().flat_map(|edge| [edge.upper, edge.lower]).collect();
        let mut own_levels: Vec<_> = nodes.iter().map(|&node| level(node)).collect();
        own_levels.sort_unstable();
        own_levels.dedup();
        // The size of a narrow level decides its columns.
        let whole = own_levels.iter().filter(|&&level| band_of_level[level] == band || problem.align == Align::Narrow);
        nodes.extend(whole.flat_map(|&level| &levels[level]));
        nodes.sort_unstable();
        nodes.dedup();
        let precedences = own_levels.iter().flat_map(|&level| &precedences[level]).copied();
        Part { problem: restricted(problem, &nodes, &own_levels, &edges, precedences, columns), nodes }
    };
    bands.into_iter().enumerate().filter(|band| !band.1.is_empty()).map(part).collect()
}

fn restricted(
    problem: &Problem,
    nodes: &[usize],
    levels: &[usize],
    edges: &[Edge],
    precedences: impl Iterator<Item = (usize, usize)>,
    columns: &[usize],
) -> Problem {
    let rank = |list: &[usize], item: usize| list.partition_point(|&other| other < item);
    let distinct = |mut list: Vec<usize>| {
        list.sort_unstable();
        list.dedup();
        list
    };
    let clusters = distinct(nodes.iter().flat_map(|&node| problem.ancestry(node)).collect());
    // The level after each keeps those apart that were not adjacent.
    let levels = distinct(levels.iter().flat_map(|&level| [level, level + 1]).collect());
    let own_node = |&node: &usize| {
        let Node { level, pin, cluster } = problem.nodes[node];
        Node { level: rank(&levels, level), pin, cluster: cluster.map(|cluster| rank(&clusters, cluster)) }
    };
    let own_pair = |(left, right)| nodes.binary_search(&left).ok().zip(nodes.binary_search(&right).ok());
    let (mut start, mut width): (Vec<_>, _) = (nodes.iter().map(|&node| columns[node]).collect(), problem.width);
    if problem.align == Align::Wide && nodes.iter().all(|&node| problem.nodes[node].pin.is_none()) {
        // Closing an empty column costs nothing, so there is no use for more columns than nodes.
        let used = distinct(start.clone());
        start.iter_mut().for_each(|column| *column = rank(&used, *column));
        width = width.min(nodes.len());
    }
    Problem {
        nodes: nodes.iter().map(own_node).collect(),
        edges: edges
            .iter()
            .map(|edge| Edge { upper: rank(nodes, edge.upper), lower: rank(nodes, edge.lower), ..*edge })
            .collect(),
        width,
        align: problem.align,
        objective: problem.objective,
        crossing_weight: problem.crossing_weight,
        clusters: clusters
            .iter()
            .map(|&cluster| problem.clusters[cluster].map(|parent| rank(&clusters, parent)))
            .collect(),
        precedences: precedences.filter_map(own_pair).collect(),
        start: Some(start),
    }
}

/// The parts' placements, shifted and mirrored so that they meet, if the problem admits that. Nodes
/// of no part keep their `columns`.
pub(super) fn joined(
    problem: &Problem,
    parts: &[Part],
    placements: &[Vec<usize>],
    columns: &[usize],
) -> Option<Vec<usize>> {
    let mut placed: Vec<Option<i64>> = vec![None; columns.len()];
    let mut extent = (i64::MAX, i64::MIN);
    for (part, own) in parts.iter().zip(placements) {
        let own = || own.iter().map(|&column| column as i64);
        let meeting = part.nodes.iter().zip(own()).find_map(|(&node, column)| Some((placed[node]?, column)));
        let moved =
            |sign: i64| own().map(move |column| meeting.map_or(column, |(there, here)| there + sign * (column - here)));
        let widened =
            |sign: i64| moved(sign).fold(extent, |(first, last), column| (first.min(column), last.max(column)));
        let width = |sign: i64| widened(sign).1 - widened(sign).0;
        let sign = if part.problem.is_mirror_symmetric() && width(-1) < width(1) { -1 } else { 1 };
        extent = widened(sign);
        part.nodes.iter().zip(moved(sign)).for_each(|(&node, column)| placed[node] = Some(column));
    }
    let shift = (-extent.0).max((problem.width as i64 - 1 - extent.1).min(0));
    let column = |(placed, &column): (&Option<i64>, &usize)| placed.map_or(column, |placed| (placed + shift) as usize);
    Some(placed.iter().zip(columns).map(column).collect::<Vec<_>>()).filter(|columns| problem.admits(columns))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::order::testing;

    #[test]
    fn the_optima_of_the_parts_add_up_to_a_bound() {
        let (mut split, mut tight, mut rejoined) = (0, 0, 0);
        for seed in 0..600 {
            let mut problem = testing::problem(seed);
            // Leaves one node that edges from the upper two levels reach the others by.
            let level = |node: usize| problem.nodes[node].level;
            let crosses = |edge: &Edge| level(edge.upper) <= 1 && level(edge.lower) > 1;
            let end = |edge: &Edge| if seed % 2 == 0 { edge.upper } else { edge.lower };
            let pivot = problem.edges.iter().find(|edge| crosses(edge)).map(end);
            problem.edges =
                problem.edges.iter().filter(|edge| !crosses(edge) || Some(end(edge)) == pivot).copied().collect();
            let start = problem.start.as_ref().unwrap();
            let parts = parts(&problem, start);
            if parts.len() < 2 {
                continue;
            }
            assert!(parts.iter().all(|part| part.problem.admits(part.problem.start.as_ref().unwrap())), "seed {seed}");
            let best: Vec<_> = parts.iter().map(|part| testing::best(&part.problem)).collect();
            let sum: f64 = parts.iter().zip(&best).map(|(part, columns)| part.problem.value(columns)).sum();
            let optimum = testing::optimum(&problem);
            assert!(sum <= optimum + 1e-9, "seed {seed}: {sum} > {optimum}");
            let whole = joined(&problem, &parts, &best, start);
            split += 1;
            tight += usize::from(sum > optimum - 1e-9);
            rejoined += usize::from(whole.is_some_and(|columns| problem.value(&columns) < optimum + 1e-9));
        }
        assert!(split > 150 && 3 * tight > 2 * split && 3 * rejoined > split, "{split}, {tight}, {rejoined}");
    }
}
