//! Puts nodes, long edges and cluster walls into a left-to-right row on each level.
//!
//! [`Sketch`] is a first arrangement with few crossings, from which [`Grid`] states the ordering
//! problem. [`untangle`] takes that problem's solution and returns the [`Rows`] with the fewest
//! crossings that the allowance pays for. Every arrangement keeps clusters whole and apart.

mod arrangement;
mod blocks;
mod descent;
mod grid;
mod rules;
mod sift;
mod sketch;
mod starts;
mod tidy;
mod untangle;

pub(crate) use blocks::Kind;
pub(crate) use grid::Grid;
pub(crate) use sketch::Sketch;
pub(crate) use untangle::{Rows, untangle};

use crate::diagram::Diagram;
use crate::monitor::Watch;
use crate::options::Settings;

/// What routing needs to know beyond the level graph.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub diagram: &'a Diagram,
    pub settings: &'a Settings,
    /// The level and column that each node of the diagram had in an earlier layout, or empty.
    pub previous: &'a [Option<(usize, usize)>],
    /// The part of the work budget that this component may use.
    pub share: f64,
    pub watch: Watch<'a>,
}
