//! Puts nodes, long edges and cluster walls into a left-to-right row on each level.
//!
//! A [`Draft`] is the written order, refined. From it [`Grid`] states the ordering problem. [`untangle`]
//! refines that problem's solution in the same way, and returns the [`Rows`] of whichever has the better
//! score. Every arrangement keeps clusters whole and apart.

mod arrangement;
mod blocks;
mod draft;
mod grid;
mod network;
mod precedences;
mod reference;
mod refine;
mod rows;
mod rules;
mod score;
mod sift;
mod starts;
#[cfg(test)]
mod testing;
mod trunks;
mod untangle;
mod written;

pub(crate) use blocks::Kind;
pub(crate) use draft::Draft;
pub(crate) use grid::Grid;
pub(crate) use rows::Rows;
pub(crate) use untangle::untangle;
