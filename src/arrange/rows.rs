//! The result of the stage: the rows to draw, in which every edge has runs of its own.

use super::arrangement::Arrangement;
use super::blocks::{Blocks, Kind};
use crate::diagram::Diagram;
use crate::level::LevelGraph;
use crate::support::lists::Lists;

pub(crate) struct Rows {
    pub blocks: Blocks,
    /// All blocks from left to right. The runs of a shared track follow one another.
    pub order: Vec<u32>,
    /// A rough position for each block, in points.
    pub x: Vec<f64>,
    /// For each block, the first of those that lie on one track with it, and so have its x.
    pub tracks: Vec<u32>,
    /// For each cell of the grid.
    pub columns: Vec<usize>,
    pub value: f64,
    /// The lowest value met on the way.
    pub best_value: f64,
    pub crossings: u64,
}

/// Blocks in which no two edges share a run, standing where the blocks of another arrangement stood.
pub(super) struct Parted {
    pub blocks: Blocks,
    pub arrangement: Arrangement,
    /// For each block, the one that it is a piece of.
    origins: Vec<u32>,
}

impl Parted {
    /// For each block, the first with its origin.
    pub fn tracks(&self) -> Vec<u32> {
        let mut firsts = vec![None; self.origins.len()];
        (0..).zip(&self.origins).map(|(block, &origin)| *firsts[origin as usize].get_or_insert(block)).collect()
    }
}

/// If `is_proper`, an edge gets a run for each level that it passes.
pub(super) fn part(
    diagram: &Diagram,
    graph: &LevelGraph,
    whole: &Blocks,
    arrangement: &Arrangement,
    is_proper: bool,
) -> Parted {
    // An edge has one run, or one for each level.
    let run_on = |edge: usize, level: usize| {
        let runs = &whole.runs[edge];
        (runs.start + level - whole.list[runs.start].top as usize).min(runs.end - 1)
    };
    let blocks = Blocks::apart(diagram, graph, is_proper);
    let origin = |(index, block): (usize, &super::blocks::Block)| match block.kind {
        Kind::Node(node) => node as u32,
        Kind::Run(edge) => run_on(edge, block.top as usize) as u32,
        Kind::Wall(_) => (index - blocks.first_wall + whole.first_wall) as u32,
    };
    let origins: Vec<_> = blocks.list.iter().enumerate().map(origin).collect();
    let pieces = Lists::new(whole.list.len(), origins.iter().map(|&origin| origin as usize).zip(0u32..));
    let order = arrangement.order.iter().flat_map(|&block| &pieces[block as usize]).copied().collect();
    let x = origins.iter().map(|&origin| arrangement.x[origin as usize]).collect();
    Parted { arrangement: Arrangement { x, ..Arrangement::new(order) }, blocks, origins }
}
