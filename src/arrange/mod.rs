//! Puts nodes, long edges and cluster walls into a left-to-right row on each level.
//!
//! [`Sketch`] is a first arrangement on the best levelling, from which [`Grid`] states the ordering
//! problem. [`untangle`] takes that problem's solution and returns the [`Rows`] of the best picture
//! that the allowance pays for. Every arrangement keeps clusters whole and apart.

mod arrangement;
mod blocks;
mod candidate;
mod descent;
mod grid;
mod network;
mod precedences;
mod regroup;
mod rows;
mod rules;
mod search;
mod sift;
mod sketch;
mod starts;
mod steps;
mod tally;
mod tracks;
mod untangle;
mod width;
mod written;

pub(crate) use blocks::Kind;
pub(crate) use grid::Grid;
pub(crate) use rows::Rows;
pub(crate) use sketch::Sketch;
pub(crate) use untangle::untangle;
