//! Sets the nodes without edges of each cluster as a block, row by row in the order of the input.

use super::model::Model;
use crate::support::lists::Lists;

/// Fewer loose nodes stay in a row.
pub(crate) const FEWEST_IN_A_BLOCK: usize = 9;

/// The loose nodes of each cluster and of the page.
pub(super) struct Loose(Lists<usize>);

impl Loose {
    /// `is_ranked` tells the nodes that are in a rank set.
    pub fn new(model: &Model, is_ranked: &[bool]) -> Self {
        let graph = model.graph;
        let mut is_held = is_ranked.to_vec();
        for edge in graph.edges.iter().filter(|edge| !edge.is_loop()) {
            (is_held[edge.upper], is_held[edge.lower]) = (true, true);
        }
        let page = graph.clusters.len();
        let loose = (0..graph.nodes.len()).filter(|&node| !is_held[node]);
        Self(Lists::new(page + 1, loose.map(|node| (graph.nodes[node].cluster.unwrap_or(page), node))))
    }

    /// Each block begins on the level of its nodes. Returns whether there is one.
    pub fn form_blocks(&self, model: &Model, levels: &mut [usize]) -> bool {
        let mut blocks = self.0.iter().filter(|nodes| nodes.len() >= FEWEST_IN_A_BLOCK).peekable();
        let any = blocks.peek().is_some();
        for nodes in blocks {
            let width: f64 = nodes.iter().map(|&node| model.widths[node]).sum();
            let rows = (width / model.shape.fitting_width(1)).sqrt().round().max(1.0) as usize;
            let top = nodes.iter().map(|&node| levels[node]).min().unwrap_or(0);
            for (row, nodes) in nodes.chunks(nodes.len().div_ceil(rows)).enumerate() {
                nodes.iter().for_each(|&node| levels[node] = top + row);
            }
        }
        any
    }
}
