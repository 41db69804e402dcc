//! Splits a diagram into parts that can be laid out apart: no edge, cluster or rank set joins two.

use petgraph::unionfind::UnionFind;

use super::graph::{Cluster, Edge, LevelGraph, Node};
use super::trees;
use crate::diagram::{Diagram, RankKind, RankSet};

/// A part of a diagram, before it has levels. Rank sets use its own indices.
#[derive(Default)]
pub(crate) struct Component {
    pub(super) graph: LevelGraph,
    pub(super) rank_sets: Vec<RankSet>,
}

impl Component {
    /// The number of its nodes and edges.
    pub fn size(&self) -> usize {
        self.graph.nodes.len() + self.graph.edges.len()
    }
}

/// The components, in the order of their first nodes.
pub(crate) fn split(diagram: &Diagram) -> Vec<Component> {
    let sets = joined_sets(diagram);
    let node_count = diagram.nodes.len();
    let mut components: Vec<Component> = Vec::new();
    let mut component_of_set = vec![None; node_count + diagram.clusters.len()];
    let component_of: Vec<usize> = (0..component_of_set.len())
        .map(|item| {
            *component_of_set[sets.find(item)].get_or_insert_with(|| {
                components.push(Component::default());
                components.len() - 1
            })
        })
        .collect();

    let mut own_cluster: Vec<usize> = Vec::new();
    for (id, cluster) in diagram.clusters.iter().enumerate() {
        let clusters = &mut components[component_of[node_count + id]].graph.clusters;
        let parent = cluster.parent.map(|parent| own_cluster[parent]);
        own_cluster.push(clusters.len());
        clusters.push(Cluster { id, parent, depth: parent.map_or(0, |p| clusters[p].depth + 1), levels: 0..=0 });
    }
    let has_parallels = with_parallels(diagram);
    let mut own_node = Vec::with_capacity(node_count);
    for (id, node) in diagram.nodes.iter().enumerate() {
        let nodes = &mut components[component_of[id]].graph.nodes;
        own_node.push(nodes.len());
        nodes.push(Node {
            id,
            level: 0,
            cluster: node.cluster.map(|cluster| own_cluster[cluster]),
            has_parallels: has_parallels[id],
        });
    }
    for (id, edge) in diagram.edges.iter().enumerate() {
        let (upper, lower) = (own_node[edge.tail.node], own_node[edge.head.node]);
        components[component_of[edge.tail.node]].graph.edges.push(Edge { id, upper, lower, reversed: false });
    }
    for set in diagram.rank_sets.iter().filter(|set| !set.nodes.is_empty()) {
        components[component_of[set.nodes[0]]].rank_sets.push(RankSet {
            kind: set.kind,
            nodes: set.nodes.iter().map(|&node| own_node[node]).collect(),
            cluster: set.cluster.map(|cluster| own_cluster[cluster]),
        });
    }
    for component in &mut components {
        component.graph.families = trees::families(diagram, &component.graph);
    }
    components
}

fn with_parallels(diagram: &Diagram) -> Vec<bool> {
    let ends = diagram.edges.iter().map(|edge| [edge.tail.node, edge.head.node]);
    let mut pairs: Vec<_> = ends.filter(|[a, b]| a != b).map(|[a, b]| [a.min(b), a.max(b)]).collect();
    pairs.sort_unstable();
    let mut has_parallels = vec![false; diagram.nodes.len()];
    pairs
        .windows(2)
        .filter(|pair| pair[0] == pair[1])
        .flat_map(|pair| pair[0])
        .for_each(|node| has_parallels[node] = true);
    has_parallels
}

/// Sets over the nodes, followed by the clusters.
fn joined_sets(diagram: &Diagram) -> UnionFind<usize> {
    let node_count = diagram.nodes.len();
    let mut sets = UnionFind::new(node_count + diagram.clusters.len());
    // A pin, or a first or last level, speaks of the whole graph.
    let one_grid = diagram.nodes.iter().any(|node| node.level.is_some() || node.column.is_some())
        || diagram.rank_sets.iter().any(|set| set.kind != RankKind::Same && set.cluster.is_none());
    let everything = (1..node_count).filter(|_| one_grid).map(|node| (0, node));
    let edges = diagram.edges.iter().map(|edge| (edge.tail.node, edge.head.node));
    let members = (0..).zip(&diagram.nodes).filter_map(|(id, node)| Some((id, node_count + node.cluster?)));
    let nested = (node_count..).zip(&diagram.clusters).filter_map(|(id, c)| Some((id, node_count + c.parent?)));
    let ranked = diagram.rank_sets.iter().flat_map(|set| {
        let scope = set.cluster.map(|cluster| node_count + cluster);
        set.nodes.iter().copied().chain(scope).filter_map(|item| Some((*set.nodes.first()?, item)))
    });
    for (a, b) in everything.chain(edges).chain(members).chain(nested).chain(ranked) {
        sets.union(a, b);
    }
    sets
}
