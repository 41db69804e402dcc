//! Renumbers a problem so that nodes which are near each other on the grid are near in memory.

use crate::order::{Edge, Problem};

/// Runs `search` on the renumbered problem, and returns its columns under the original numbers.
pub(super) fn by_level(problem: &Problem, search: impl FnOnce(&Problem) -> Vec<usize>) -> Vec<usize> {
    let mut old: Vec<_> = (0..problem.nodes.len()).collect();
    old.sort_by_key(|&node| (problem.nodes[node].level, problem.start.as_ref().map(|start| start[node])));
    let mut new = vec![0; old.len()];
    old.iter().enumerate().for_each(|(number, &node)| new[node] = number);
    let renumbered = |edge: &Edge| Edge { upper: new[edge.upper], lower: new[edge.lower], ..*edge };
    let mut edges: Vec<_> = problem.edges.iter().map(renumbered).collect();
    edges.sort_by_key(|edge| (edge.upper, edge.lower));
    let columns = search(&Problem {
        nodes: old.iter().map(|&node| problem.nodes[node]).collect(),
        edges,
        clusters: problem.clusters.clone(),
        precedences: problem.precedences.iter().map(|&(left, right)| (new[left], new[right])).collect(),
        start: problem.start.as_ref().map(|start| old.iter().map(|&node| start[node]).collect()),
        ..*problem
    });
    new.into_iter().map(|number| columns[number]).collect()
}
