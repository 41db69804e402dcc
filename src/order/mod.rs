//! The ordering core: a problem in, columns and a proved lower bound out. It knows nothing of DOT
//! or drawing.

pub(crate) mod counting;
mod problem;
pub(crate) mod search;
#[cfg(test)]
pub(crate) mod testing;

pub(crate) use problem::{Edge, Node, Problem};

use crate::monitor::{Status, Watch};
use crate::options::Settings;

/// Columns that keep every constraint, and a bound that no such columns can beat.
#[derive(Clone, Debug)]
pub(crate) struct Solution {
    pub columns: Vec<usize>,
    pub value: f64,
    pub lower_bound: f64,
    pub bound_source: BoundSource,
    pub status: Status,
}

/// The argument behind a lower bound, from the cheapest to the strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum BoundSource {
    /// Counting over stars and complete bipartite parts.
    Counting,
    /// A certificate of the semidefinite relaxation.
    Relaxation,
    /// Certificates for all branches of a case distinction.
    Branching,
}

/// Solves `problem`, with `share` (up to 1) of the work budget of the effort in `settings`.
pub(crate) fn solve(problem: &Problem, settings: &Settings, share: f64, watch: Watch) -> Solution {
    let lower_bound = counting::bound(problem);
    let work = (search::default_work(problem, settings.effort) as f64 * share) as u64;
    let columns = search::find(problem, work, settings.seed, lower_bound, watch);
    let value = problem.value(&columns);
    let status =
        if value <= lower_bound { Status::Proved } else { watch.interruption().unwrap_or(Status::BudgetSpent) };
    Solution { columns, value, lower_bound, bound_source: BoundSource::Counting, status }
}
