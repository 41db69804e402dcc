//! The option `reduce`: a graph in, the same graph without the edges that other paths imply out. It
//! comes before attributes are interpreted, so every later stage and format sees the same edges.

mod implied;

use crate::dot::Graph;
use crate::error::Warning;

/// The graph to lay out.
pub(crate) struct Reduced {
    pub graph: Graph,
    /// For each of its edges, the index in the input.
    pub input_indices: Vec<usize>,
    pub warning: Option<Warning>,
}

/// An undirected graph stays whole, as does any graph unless `wanted`.
pub(crate) fn apply(input: &Graph, wanted: bool) -> Reduced {
    let mut graph = input.clone();
    let mut input_indices: Vec<_> = (0..graph.edges.len()).collect();
    if !wanted || !graph.directed {
        let message = "only a digraph can be reduced; no edge is left out".into();
        return Reduced { graph, input_indices, warning: wanted.then_some(Warning { line: None, message }) };
    }
    let ends: Vec<_> = graph.edges.iter().map(|edge| (edge.tail, edge.head)).collect();
    let implied = implied::implied_edges(graph.nodes.len(), &ends);
    input_indices.retain(|&edge| !implied[edge]);
    graph.edges = input_indices.iter().map(|&edge| input.edges[edge].clone()).collect();
    for subgraph in &mut graph.subgraphs {
        subgraph.edges = subgraph.edges.iter().filter_map(|edge| input_indices.binary_search(edge).ok()).collect();
    }
    Reduced { graph, input_indices, warning: None }
}
