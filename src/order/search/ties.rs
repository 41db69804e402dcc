//! Chooses among placements of equal value the one that is most like a reference placement.

use super::Candidate;
use super::graph::Graph;

/// Mirrors `found` and permutes interchangeable nodes, where that is free, to follow `reference`.
pub(super) fn follow(graph: &Graph, found: Candidate, reference: &[usize]) -> Vec<usize> {
    let problem = graph.problem;
    let mut mirrored = found.columns.clone();
    for level in &graph.levels {
        let span = problem.span(level.len());
        level.iter().for_each(|&node| mirrored[node] = span.start + span.end - 1 - mirrored[node]);
    }
    let can_mirror = problem.admits(&mirrored) && problem.value(&mirrored) <= found.value;
    let twins = twins(graph, reference);
    let options = std::iter::once(found.columns).chain(can_mirror.then_some(mirrored)).map(|mut columns| {
        for class in &twins {
            let mut taken: Vec<_> = class.iter().map(|&node| columns[node]).collect();
            taken.sort_unstable();
            class.iter().zip(taken).for_each(|(&node, column)| columns[node] = column);
        }
        columns
    });
    let disagreement = |columns: &Vec<usize>| {
        let mut nodes: Vec<_> = (0..columns.len()).collect();
        nodes.sort_unstable_by_key(|&node| (problem.nodes[node].level, reference[node]));
        let mut cells: Vec<_> = nodes.into_iter().map(|node| (problem.nodes[node].level, columns[node])).collect();
        crate::support::inversions::count(&mut cells)
    };
    options.min_by_key(disagreement).unwrap_or_default()
}

/// The classes of unconstrained nodes with the same level, cluster and edges, each in the order of `reference`.
fn twins(graph: &Graph, reference: &[usize]) -> Vec<Vec<usize>> {
    let is_free = |&node: &usize| graph.precedences.iter().all(|side| side[node].is_empty());
    let signature = |node: usize| {
        let mut ties: Vec<_> = graph.ties[node].iter().map(|tie| (tie.node, tie.weight.to_bits())).collect();
        ties.extend(graph.crossers.iter().flat_map(|side| &side[node]).map(|&other| (other, u64::MAX)));
        ties.sort_unstable();
        let place = graph.problem.nodes[node];
        ((place.level, place.cluster, ties), reference[node], node)
    };
    let mut nodes: Vec<_> = graph.movable.iter().map(|&node| node as usize).filter(is_free).map(signature).collect();
    nodes.sort_unstable();
    let classes = nodes.chunk_by(|a, b| a.0 == b.0).filter(|class| class.len() > 1);
    classes.map(|class| class.iter().map(|entry| entry.2).collect()).collect()
}
