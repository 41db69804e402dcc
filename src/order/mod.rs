//! The ordering core: a problem in, columns and a proved lower bound out. It knows nothing of DOT
//! or drawing. Start with [`LevelGraph`].

mod bound;
#[cfg(feature = "cli")]
pub(crate) mod export;
mod level_graph;
mod problem;
mod record;
pub(crate) mod search;
mod solve;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;

#[cfg(feature = "cli")]
pub(crate) use level_graph::Placement;
pub use level_graph::{LevelGraph, Orders};
pub(crate) use problem::scale::{Scaled, in_common_divisors};
pub(crate) use problem::{Edge, Node, Problem};
pub(crate) use search::pins::place_around_pins;
pub(crate) use search::ties;
pub(crate) use solve::{Bounds, Proof, solve};

use crate::error::Warning;
use crate::monitor::Status;

const REFUTED: &str = "internal error: a lower bound exceeded a value that was reached, so only the counting bound \
                       is reported; please report this graph";

/// Columns that keep every constraint, and a bound that no such columns can beat.
#[derive(Clone, Debug)]
pub(crate) struct Solution {
    pub columns: Vec<usize>,
    /// The least value met. Under [`Proof::Aside`], `columns` may cost more.
    pub value: f64,
    pub lower_bound: f64,
    pub bound_source: BoundSource,
    pub status: Status,
    /// Whether a bound exceeded a value that was reached, so that only counting is trusted.
    pub is_refuted: bool,
}

impl Solution {
    /// What the caller must be told if a bound was refuted.
    pub fn warning(&self) -> Option<Warning> {
        self.is_refuted.then(|| Warning { line: None, message: REFUTED.into() })
    }

    /// Holds the bound against the `value` of a placement that was met after the solve.
    pub fn check_against(&mut self, problem: &Problem, value: f64) {
        if record::refutes(problem, value, self.lower_bound) {
            record::fail_in_tests(value, self.lower_bound);
            self.fall_back(problem, value);
        }
    }

    fn fall_back(&mut self, problem: &Problem, value: f64) {
        let counted = bound::counting::bound(problem);
        self.lower_bound = if counted > value { 0.0 } else { counted };
        (self.bound_source, self.is_refuted) = (BoundSource::Counting, true);
        self.status = self.status.max(Status::BudgetSpent);
    }
}

/// The argument behind a lower bound, from the cheapest to the strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum BoundSource {
    /// Counting over stars and complete bipartite parts.
    Counting,
    /// A certificate of a semidefinite relaxation, over nodes or over pairs.
    Relaxation,
    /// A bound for each case of a case distinction: by branching, or by dynamic programming.
    Branching,
}
