//! The left-to-right constraints that the input states: edges within a level, `ordering` and pins.

use std::collections::HashSet;

use crate::diagram::Diagram;
use crate::level::{self, LevelGraph};

/// The tail and head of each edge that orders its level, once. Of edges that run both ways the first
/// written decides, and those that close a longer cycle are left out.
pub(super) fn within_levels(diagram: &Diagram, graph: &LevelGraph) -> Vec<(usize, usize)> {
    let mut joined = HashSet::new();
    let flat = graph.edges.iter().filter(|edge| graph.span(edge) == 0 && !edge.is_loop());
    let mut pairs: Vec<_> = (flat
        .filter(|edge| diagram.edges[edge.id].constraint && diagram.edges[edge.id].weight > 0.0))
    .map(|edge| (edge.upper, edge.lower))
    .filter(|&(a, b)| joined.insert((a.min(b), a.max(b))))
    .collect();
    let places = level::acyclic_places(graph.nodes.len(), pairs.iter().copied(), pairs.iter().map(|pair| pair.0));
    pairs.retain(|&(left, right)| places[left] < places[right]);
    pairs
}

/// Pairs of nodes whose first should be left of the second. Those of different kinds may contradict each other.
pub(super) fn wished(diagram: &Diagram, graph: &LevelGraph) -> Vec<(usize, usize)> {
    let pin = |node: usize| diagram.nodes[graph.nodes[node].id].column;
    let mut pairs = within_levels(diagram, graph);
    for (from_upper, edges) in ordered_edges(diagram, graph) {
        let short = edges.iter().map(|&edge| &graph.edges[edge]).filter(|edge| graph.span(edge) == 1);
        let ends: Vec<_> = short.map(|edge| if from_upper { edge.lower } else { edge.upper }).collect();
        pairs.extend(ends.windows(2).map(|pair| (pair[0], pair[1])));
    }
    pairs.retain(|&(left, right)| left != right && pin(left).and(pin(right)).is_none());
    let mut pinned: Vec<_> = (0..graph.nodes.len()).filter_map(|n| Some((graph.nodes[n].level, pin(n)?, n))).collect();
    pinned.sort();
    pairs.extend(pinned.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| (pair[0].2, pair[1].2)));
    pairs
}

/// The edges that keep their input order at a node, and whether that node is their upper end.
pub(super) fn ordered_edges(diagram: &Diagram, graph: &LevelGraph) -> Vec<(bool, Vec<usize>)> {
    let mut fans = std::collections::BTreeMap::<_, Vec<usize>>::new();
    for (index, edge) in graph.edges.iter().enumerate().filter(|(_, edge)| graph.span(edge) > 0) {
        let (tail, head) = (diagram.edges[edge.id].tail.node, diagram.edges[edge.id].head.node);
        // As in dot, where clusters decide the order of the edges between them.
        if diagram.nodes[tail].cluster != diagram.nodes[head].cluster {
            continue;
        }
        if diagram.nodes[tail].ordered_out {
            fans.entry((tail, true, !edge.reversed)).or_default().push(index);
        }
        if diagram.nodes[head].ordered_in {
            fans.entry((head, false, edge.reversed)).or_default().push(index);
        }
    }
    fans.into_iter().map(|((_, _, from_upper), edges)| (from_upper, edges)).collect()
}
