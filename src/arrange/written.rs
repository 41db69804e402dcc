//! What the written order of the input asks of the rows: the children of a tree stand as their edges
//! are written, and edges that are only laid over a graph do not rearrange it.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;

use crate::level::{Context, LevelGraph};
use crate::options::Untangle;

/// The range of how far a node is at least right of its elder sibling on another level.
const STEPS: [f64; 2] = [0.5, 12.0];

#[derive(Clone, Default)]
pub(super) struct WrittenOrder {
    /// Siblings in one cluster, each with the next.
    pub siblings: Vec<(usize, usize)>,
    /// The same on one level but in different clusters, which have the last word.
    pub cousins: Vec<(usize, usize)>,
    /// For each node the sibling before and after it, if that is on another level. Empty if none is.
    pub across_levels: Vec<[Option<u32>; 2]>,
    /// The least distance of those siblings.
    pub step: f64,
    /// The nodes of the trees at one node that share a level and a cluster, from left to right.
    pub rows: Vec<Vec<usize>>,
}

/// A percentage promises a value, so only the automatic allowance pays for the written order.
fn applies(context: &Context) -> bool {
    context.settings.untangle == Untangle::Auto
}

impl WrittenOrder {
    pub fn new(context: &Context, graph: &LevelGraph) -> Self {
        let (diagram, mut written) = (context.diagram, Self { step: STEPS[1], ..Self::default() });
        let is_free = |node: usize| diagram.nodes[graph.nodes[node].id].column.is_none();
        for family in graph.families.iter().filter(|_| applies(context)) {
            let port = |edge: usize| {
                let edge = &graph.edges[edge];
                edge.port_offsets(diagram)[usize::from(edge.lower == family.parent)]
            };
            let children = family.children.iter().filter(|child| graph.span(&graph.edges[child.edge]) > 0);
            let children: Vec<_> = children.filter(|child| is_free(child.node)).collect();
            for at_port in children.chunk_by(|a, b| port(a.edge) == port(b.edge)) {
                let (mut last_in, mut last_on) = (BTreeMap::new(), BTreeMap::new());
                for node in at_port.iter().map(|child| child.node) {
                    let elder = last_in.insert(graph.nodes[node].cluster, node);
                    written.siblings.extend(elder.map(|elder| (elder, node)));
                    let before = last_on.insert(graph.nodes[node].level, node);
                    let cousin = before.filter(|&before| graph.nodes[before].cluster != graph.nodes[node].cluster);
                    written.cousins.extend(cousin.map(|cousin| (cousin, node)));
                }
                // The steps from shelf to shelf together take no more than one node does.
                let width = diagram.direction.turn(diagram.nodes[graph.nodes[at_port[0].node].id].size).x
                    + diagram.spacing.nodes;
                if last_on.len() > 1 {
                    written.step = (width / last_on.len() as f64).clamp(STEPS[0], written.step);
                }
            }
        }
        for &(left, right) in written.siblings.iter().filter(|(a, b)| graph.nodes[*a].level != graph.nodes[*b].level) {
            written.across_levels.resize(graph.nodes.len(), [None; 2]);
            written.across_levels[right][0] = written.across_levels[right][0].or(Some(left as u32));
            written.across_levels[left][1] = written.across_levels[left][1].or(Some(right as u32));
        }
        if !written.siblings.is_empty() {
            written.rows = [true, false].into_iter().flat_map(|descends| tree_rows(graph, descends)).collect();
            written.rows.iter_mut().for_each(|row| row.retain(|&node| is_free(node)));
        }
        written
    }

    pub fn is_kept(&self, rank: &[u32]) -> bool {
        self.siblings.iter().all(|&(left, right)| rank[left] < rank[right])
    }
}

fn tree_rows(graph: &LevelGraph, descends: bool) -> Vec<Vec<usize>> {
    let families = graph.families.iter().filter(|family| family.descends == descends);
    let mut sizes = vec![1; graph.nodes.len()];
    for family in families.clone() {
        sizes[family.parent] += family.children.iter().map(|child| sizes[child.node]).sum::<usize>();
    }
    // The node that each hangs off, and its place in a depth-first walk from there.
    let mut places: Vec<_> = (0..sizes.len()).map(|node| (node, 0)).collect();
    let mut members = Vec::new();
    for family in families.rev() {
        let (root, mut next) = places[family.parent];
        for node in family.children.iter().map(|child| child.node) {
            places[node] = (root, next + 1);
            members.push(((root, graph.nodes[node].level, graph.nodes[node].cluster), next, node));
            next += sizes[node];
        }
    }
    members.sort_unstable();
    let rows = members.chunk_by(|a, b| a.0 == b.0).filter(|row| row.len() > 1);
    rows.map(|row| row.iter().map(|member| member.2).collect()).collect()
}

/// Marks the edges that constrain no level, between nodes that other edges join. Empty if there are none.
pub(super) fn overlay(context: &Context, graph: &LevelGraph) -> Vec<bool> {
    let constrains = |edge: &crate::level::Edge| context.diagram.edges[edge.id].constraint;
    if !applies(context) || graph.edges.iter().all(constrains) {
        return Vec::new();
    }
    let mut parts = UnionFind::new(graph.nodes.len());
    graph.edges.iter().filter(|edge| constrains(edge)).for_each(|edge| _ = parts.union(edge.upper, edge.lower));
    let is_laid_over = |edge| !constrains(edge) && !edge.is_loop() && parts.equiv(edge.upper, edge.lower);
    if graph.edges.iter().any(is_laid_over) { graph.edges.iter().map(is_laid_over).collect() } else { Vec::new() }
}
