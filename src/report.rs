//! What a layout found and proved, as `--report` writes it.

use crate::monitor::{Progress, Status};
use crate::options::{Align, Objective, Style};
use crate::order::BoundSource;

/// The ordering behind a drawing, its cost and its lower bound.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The version of this JSON format.
    pub format_version: u32,
    /// What was minimised.
    pub objective: Objective,
    /// Whether long edges take cells.
    pub style: Style,
    /// Whether levels may have empty cells.
    pub align: Align,
    /// The cost of the reported columns.
    pub value: f64,
    /// No ordering of these levels on a grid of this width costs less.
    pub lower_bound: f64,
    /// Whether `lower_bound` equals `value`.
    pub optimal: bool,
    /// The lowest cost found, before some was given up for fewer drawn crossings.
    pub best_value: f64,
    /// The argument behind `lower_bound`.
    pub bound_source: BoundSource,
    /// How the solve ended.
    pub status: Status,
    /// The weighted sum of squared column differences.
    pub non_verticality: f64,
    /// Crossings of the edges as they are routed.
    pub crossings: u64,
    /// The number of columns of all components together.
    pub width: usize,
    /// Wall-clock time of the layout.
    pub seconds: f64,
    /// Improvements of value and bound over time.
    pub history: Vec<Progress>,
    /// In input order.
    pub nodes: Vec<NodeCell>,
    /// In input order.
    pub edges: Vec<EdgeCells>,
}

/// A node's place on the grid.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct NodeCell {
    /// The node's name.
    pub name: String,
    /// Counted from 0.
    pub level: usize,
    /// Counted from 0.
    pub column: usize,
}

/// An edge's way over the grid.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct EdgeCells {
    /// The name of the node it leaves.
    pub tail: String,
    /// The name of the node it enters.
    pub head: String,
    /// The factor of its non-verticality.
    pub weight: f64,
    /// From its upper end to its lower: one for each level in the proper style, otherwise two.
    pub columns: Vec<usize>,
}
