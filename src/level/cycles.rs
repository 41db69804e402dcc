//! Chooses the edges that point upwards. Only an edge on a cycle does. Searches go depth first from the
//! sources and in input order, so a loop's entry stays on top, as readers of flow graphs expect.

use std::collections::HashSet;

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

/// The first `count` items in their order, but those before the others to which none of `pairs` leads.
pub(super) fn sources_first(count: usize, pairs: &[(usize, usize)]) -> impl Iterator<Item = usize> + use<> {
    let mut is_reached = vec![false; count];
    pairs.iter().for_each(|&(_, lower)| is_reached[lower] = true);
    let mut items: Vec<_> = (0..count).collect();
    items.sort_by_key(|&item| is_reached[item]);
    items.into_iter()
}

/// Pairs of nodes, with the strongly connected part of each node.
pub(super) struct Cycles<'a> {
    pairs: &'a [(usize, usize)],
    parts: Vec<usize>,
}

impl<'a> Cycles<'a> {
    pub fn new(count: usize, pairs: &'a [(usize, usize)]) -> Self {
        let links = DiGraph::<(), ()>::from_edges(pairs.iter().map(|&(upper, lower)| (upper as u32, lower as u32)));
        let mut parts: Vec<_> = (0..count).collect();
        for nodes in petgraph::algo::kosaraju_scc(&links) {
            nodes.iter().for_each(|node| parts[node.index()] = nodes[0].index());
        }
        Self { pairs, parts }
    }

    pub fn holds(&self, &(upper, lower): &(usize, usize)) -> bool {
        self.parts[upper] == self.parts[lower]
    }

    /// A start state: the first node, if nothing leads to it and its only edge enters a cycle.
    pub fn start(&self) -> Option<usize> {
        let mut own = self.pairs.iter().filter(|pair| pair.0 == 0 || pair.1 == 0);
        let (&(_, entry), None) = (own.next()?, own.next()) else { return None };
        self.pairs.iter().any(|pair| pair.1 == entry && self.holds(pair)).then_some(0)
    }

    /// Which of the pairs close a cycle when each `whole` cluster counts as one node among the things beside it.
    pub fn turned_by_clusters(&self, graph: &LevelGraph, whole: &[bool]) -> Vec<bool> {
        let (first_cluster, count) = (graph.nodes.len(), graph.nodes.len() + whole.len());
        let holders = |node: usize| graph.ancestry(graph.nodes[node].cluster).filter(|&cluster| whole[cluster]);
        let siblings = |&(upper, lower): &(usize, usize)| {
            let outermost = |node, other| left_by(graph, node, other).filter(|&cluster| whole[cluster]).last();
            let item = |node, other| outermost(node, other).map_or(node, |cluster| first_cluster + cluster);
            (item(upper, lower), item(lower, upper))
        };
        let items: Vec<_> = self.pairs.iter().map(siblings).collect();
        let roots = sources_first(first_cluster, self.pairs)
            .flat_map(|node| holders(node).map(|cluster| first_cluster + cluster).chain([node]));
        let mut order = Lists::new(count, items.iter().copied()).postorder(roots);
        order.reverse();
        // An item waits for those that lead to it by an edge on no cycle.
        let one_way = self.pairs.iter().zip(&items).filter(|(pair, _)| !self.holds(pair));
        let mut places = vec![0; count];
        let order = Lists::new(count, one_way.map(|(_, &(upper, lower))| (lower, upper))).postorder(order);
        order.into_iter().enumerate().for_each(|(place, item)| places[item] = place);
        let is_turned =
            |(pair, &(upper, lower)): (_, &(usize, usize))| self.holds(pair) && places[upper] > places[lower];
        self.pairs.iter().zip(&items).map(is_turned).collect()
    }
}

/// The clusters that an edge meets as a whole: at their frame, at a node that only marks a place, or
/// as a tier that exchanges edges with what lies on one side of it. Takes edges whose `upper` is the tail.
pub(super) fn anchored_clusters(diagram: &Diagram, graph: &LevelGraph) -> Vec<bool> {
    let is_anchor = |end: &End| {
        let node = &diagram.nodes[end.node];
        end.cluster.is_some() || !node.visible || node.size.max() <= ANCHOR_SIZE
    };
    #[derive(Clone, Default)]
    struct Met {
        at_anchor: bool,
        both_ways: bool,
        /// By the tail, and by the head, of an edge without an opposite.
        one_way: [bool; 2],
    }
    let edges = graph.edges.iter().filter(|edge| !graph.clusters.is_empty() && diagram.edges[edge.id].constraint);
    let pairs: HashSet<_> = edges.clone().map(|edge| (edge.upper, edge.lower)).collect();
    let mut clusters = vec![Met::default(); graph.clusters.len()];
    for edge in edges {
        let (nodes, has_opposite) = ([edge.upper, edge.lower], pairs.contains(&(edge.lower, edge.upper)));
        for (side, end) in edge.ends(diagram).into_iter().enumerate() {
            for cluster in left_by(graph, nodes[side], nodes[1 - side]) {
                let met = &mut clusters[cluster];
                met.at_anchor |= is_anchor(end);
                met.both_ways |= has_opposite;
                met.one_way[side] |= !has_opposite;
            }
        }
    }
    // A swimlane may have no edge inside either, but the flow leaves it and enters it.
    let is_whole =
        |(met, is_tier): (Met, bool)| met.at_anchor || (is_tier && met.both_ways && met.one_way != [true; 2]);
    clusters.into_iter().zip(tiers(graph)).map(is_whole).collect()
}

/// The clusters that have no edge inside.
pub(super) fn tiers(graph: &LevelGraph) -> Vec<bool> {
    let mut is_tier = vec![true; graph.clusters.len()];
    for edge in (0..graph.edges.len()).filter(|&edge| !graph.edges[edge].is_loop()) {
        graph.ancestry(graph.cluster_around(edge)).for_each(|cluster| is_tier[cluster] = false);
    }
    is_tier
}

/// The clusters that hold `node` and not `other`, from the innermost.
pub(super) fn left_by(graph: &LevelGraph, node: usize, other: usize) -> impl Iterator<Item = usize> {
    graph.ancestry(graph.nodes[node].cluster).take_while(move |&cluster| !graph.holds(cluster, other))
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
