//! Lower bounds from the semidefinite relaxation; `docs/method.md` explains it.
//!
//! An engine improves multipliers round by round, and the certificate turns them into bounds. Work is
//! counted in estimated nanoseconds, so without a deadline the result does not depend on the clock.

mod admm;
mod bundle;
mod certificate;
mod cone;
mod cuts;
mod dense;
mod elliptope;
mod form;
mod iterate;
mod lagrangian;
mod low_rank;
mod model;
mod preconditioner;
mod rounding;
#[cfg(any(feature = "cli", test))]
mod sdpa;
mod size;
mod spectrum;
mod task;
#[cfg(test)]
mod tests;
mod tridiagonal;

pub(in crate::order) use dense::vectorised;
pub(in crate::order) use iterate::Iterate;
pub(in crate::order) use model::Model;
pub(in crate::order) use rounding::{most_doubtful_row, round};
#[cfg(any(feature = "cli", test))]
pub(crate) use sdpa::sdpa;
pub(in crate::order) use size::Size;
pub(in crate::order) use task::Task;

use std::time::Duration;

use crate::monitor::Watch;
use crate::options::Solver;
use crate::support::clock::Instant;

pub(in crate::order) type Random = rand::rngs::Xoshiro256PlusPlus;

/// A method for the relaxation. Values are in the model's unit.
trait Engine {
    /// The time that the next round will take.
    fn round_work(&self) -> u64;

    /// Adds violated cuts and drops idle ones. An engine that is never told to solves the paper's SDP1.
    fn renew_cuts(&mut self, random: &mut Random);

    /// Takes a few steps. Returns an estimate of the bound within reach, which is no bound itself, or
    /// `None` if the engine cannot go on.
    fn round(&mut self, random: &mut Random, watch: Watch) -> Option<f64>;

    /// The rounds for which the engine would go on however slowly it gains.
    fn patience(&self) -> usize {
        0
    }

    /// The time that settling usually needs.
    fn settling_work(&self) -> u64 {
        0
    }

    /// Makes the multipliers fit for a certificate that is to be compared with `target`, within `work`.
    /// Returns the work spent.
    fn settle(&mut self, _target: f64, _work: u64, _watch: Watch) -> u64 {
        0
    }

    fn iterate(&self) -> Iterate;
}

fn engine<'a>(solver: Solver, model: &'a Model, start: Iterate, random: &mut Random) -> Box<dyn Engine + 'a> {
    match solver {
        Solver::Auto | Solver::LowRank | Solver::Nodes => Box::new(low_rank::LowRank::new(model, start, random)),
        Solver::Admm => Box::new(admm::Admm::new(model, start)),
        Solver::Bundle => Box::new(bundle::Bundle::new(model, start)),
    }
}

/// Whether something that takes `work` would be cut short, and so should not be begun.
pub(in crate::order) fn runs_out(watch: Watch, work: u64) -> bool {
    let is_late = |deadline: Instant| deadline.saturating_duration_since(Instant::now()) < Duration::from_nanos(work);
    watch.interruption().is_some() || watch.deadline.is_some_and(is_late)
}
