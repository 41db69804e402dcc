//! Turns the constraints that close a cycle. Searches go depth first in input order, so a loop's
//! entry stays on top, as readers of flow graphs expect.

use petgraph::graph::DiGraph;

use super::graph::LevelGraph;
use crate::diagram::{Diagram, End};
use crate::support::lists::Lists;

/// A node no larger than this only marks a place for edges to its cluster.
const ANCHOR_SIZE: f64 = 4.0;

/// For each of `count` items its place in an order that `pairs` follow unless they close a cycle.
pub(crate) fn acyclic_places(
    count: usize,
    pairs: impl Iterator<Item = (usize, usize)> + Clone,
    roots: impl IntoIterator<Item = usize>,
) -> Vec<usize> {
    let mut places = vec![0; count];
    let order = Lists::new(count, pairs).postorder(roots);
    order.into_iter().rev().enumerate().for_each(|(place, item)| places[item] = place);
    places
}

/// Which of `pairs` of nodes close a cycle when each `whole` cluster counts as one node among the
/// things beside it.
pub(super) fn turned_by_clusters(graph: &LevelGraph, whole: &[bool], pairs: &[(usize, usize)]) -> Vec<bool> {
    let first_cluster = graph.nodes.len();
    let holders = |node: usize| graph.ancestry(graph.nodes[node].cluster).filter(|&cluster| whole[cluster]);
    let siblings = |&(upper, lower): &(usize, usize)| {
        let outermost = |node, other| holders(node).take_while(|&cluster| !graph.holds(cluster, other)).last();
        let item = |node, other| outermost(node, other).map_or(node, |cluster| first_cluster + cluster);
        (item(upper, lower), item(lower, upper))
    };
    let pairs: Vec<_> = pairs.iter().map(siblings).collect();
    let roots = (0..first_cluster).flat_map(|node| holders(node).map(|cluster| first_cluster + cluster).chain([node]));
    let places = acyclic_places(first_cluster + whole.len(), pairs.iter().copied(), roots);
    pairs.iter().map(|&(upper, lower)| places[upper] > places[lower]).collect()
}

/// The clusters that a cycle leaves and enters again, or that an edge meets as a whole. Takes edges
/// whose `upper` is the tail.
pub(super) fn clusters_on_cycles(diagram: &Diagram, graph: &LevelGraph) -> Vec<bool> {
    let edges = graph.edges.iter().filter(|edge| diagram.edges[edge.id].constraint);
    let links = DiGraph::<(), ()>::from_edges(edges.clone().map(|edge| (edge.upper as u32, edge.lower as u32)));
    let mut parts = vec![0; graph.nodes.len()];
    for (part, nodes) in petgraph::algo::kosaraju_scc(&links).into_iter().enumerate() {
        nodes.into_iter().for_each(|node| parts[node.index()] = part);
    }
    let is_anchor = |end: &End| {
        let node = &diagram.nodes[end.node];
        end.cluster.is_some() || !node.visible || node.size.max() <= ANCHOR_SIZE
    };
    let mut found = vec![false; graph.clusters.len()];
    for edge in edges {
        let nodes = [[edge.upper, edge.lower], [edge.lower, edge.upper]];
        for (end, [node, other]) in edge.ends(diagram).into_iter().zip(nodes) {
            let left = graph.ancestry(graph.nodes[node].cluster).take_while(|&cluster| !graph.holds(cluster, other));
            left.for_each(|cluster| found[cluster] |= parts[node] == parts[other] || is_anchor(end));
        }
    }
    found
}

/// For each cluster, the number of levels that it spans without a node on them.
pub(super) fn empty_levels(graph: &LevelGraph, levels: &[usize]) -> Vec<usize> {
    let mut taken = vec![Vec::new(); graph.clusters.len()];
    for (node, &level) in graph.nodes.iter().zip(levels) {
        graph.ancestry(node.cluster).for_each(|cluster| taken[cluster].push(level));
    }
    let between = |mut levels: Vec<usize>| {
        levels.sort_unstable();
        levels.windows(2).map(|pair| (pair[1] - pair[0]).saturating_sub(1)).sum()
    };
    taken.into_iter().map(between).collect()
}
