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
    /// Nodes on different levels whose first is left of the second, by at least this much.
    pub siblings: Vec<(usize, usize, f64)>,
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
    pub origins: Vec<u32>,
}

/// `is_cut` tells whether a block of `whole` begins a new piece on a level.
pub(super) fn part(
    diagram: &Diagram,
    graph: &LevelGraph,
    whole: &Blocks,
    arrangement: &Arrangement,
    is_cut: impl Fn(usize, usize) -> bool,
) -> Parted {
    // An edge has one run, or one for each level.
    let run_on = |edge: usize, level: usize| {
        let runs = &whole.runs[edge];
        (runs.start + level - whole.list[runs.start].top as usize).min(runs.end - 1)
    };
    let begins = |edge, level| run_on(edge, level) != run_on(edge, level - 1) || is_cut(run_on(edge, level), level);
    let blocks = Blocks::apart(diagram, graph, begins);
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

/// For each block of `parted` the first on its side of its origin's step, given by `steps`.
pub(super) fn tracks(parted: &Parted, steps: &[u32]) -> Vec<u32> {
    let mut firsts = vec![[None; 2]; steps.len()];
    let track = |(index, (block, &origin)): (u32, (&super::blocks::Block, &u32))| {
        *firsts[origin as usize][usize::from(block.top >= steps[origin as usize])].get_or_insert(index)
    };
    (0..).zip(parted.blocks.list.iter().zip(&parted.origins)).map(track).collect()
}
