//! Sets the nodes without edges of each cluster as a block, row by row in the order of the input.

use crate::level::components::Component;
use crate::level::page::Estimator;
use crate::level::ranking::{Freedom, Ranking};
use crate::support::lists::Lists;

/// Fewer loose nodes stay in a row.
pub(crate) const FEWEST_IN_A_BLOCK: usize = 9;

/// Each block begins on the level of its nodes.
pub(in crate::level) fn with_loose_blocks(
    component: &Component,
    ranking: &Ranking,
    estimator: &Estimator,
    mut levels: Vec<usize>,
) -> Vec<usize> {
    let graph = &component.graph;
    let mut is_loose: Vec<_> = ranking.freedoms(&levels).into_iter().map(|freedom| freedom == Freedom::Free).collect();
    for edge in graph.edges.iter().filter(|edge| !edge.is_loop()) {
        (is_loose[edge.upper], is_loose[edge.lower]) = (false, false);
    }
    let page = graph.clusters.len();
    let loose = (0..graph.nodes.len()).filter(|&node| is_loose[node]);
    let blocks = Lists::new(page + 1, loose.map(|node| (graph.nodes[node].cluster.unwrap_or(page), node)));
    for nodes in blocks.iter().filter(|nodes| nodes.len() >= FEWEST_IN_A_BLOCK) {
        let width: f64 = nodes.iter().map(|&node| estimator.widths[node]).sum();
        let rows = (width / estimator.screen.aspect / estimator.pitch).sqrt().round().max(1.0) as usize;
        let top = nodes.iter().map(|&node| levels[node]).min().unwrap_or(0);
        for (row, nodes) in nodes.chunks(nodes.len().div_ceil(rows)).enumerate() {
            nodes.iter().for_each(|&node| levels[node] = top + row);
        }
    }
    ranking.legal(&levels)
}
