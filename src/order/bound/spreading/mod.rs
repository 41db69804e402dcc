//! The semidefinite bound over nodes; `docs/method.md` explains it.
//!
//! Nodes that need different columns are spread out, and the springs of the edges pay for that. A
//! descent proposes multipliers for such inequalities, and the certificate turns them into a bound on
//! non-verticality. Work is counted in estimated nanoseconds, on one thread.

mod across_clusters;
mod certificate;
mod crowds;
mod descent;
mod form;
mod inequality;
mod metric;
mod model;
mod over_siblings;
mod rounding;
mod siblings;
mod sparse;
#[cfg(test)]
mod tests;
mod vector;
mod whole_columns;

use rand::SeedableRng;

use super::pairs::sdp::{Random, runs_out};
use crate::monitor::Watch;
use crate::order::Problem;
use certificate::Certifier;
use crowds::Finder;
use descent::Descent;
use model::Model;

/// Steps and stiffness of a round that looks for inequalities, and of one that settles the multipliers.
const EXPLORING: (usize, f32) = (12, 2.0);
const SETTLING: (usize, f32) = (15, 0.5);
/// The rounds that look for inequalities before the first certificate. Each later stage has half as many
/// again, and is followed by settling rounds.
const FIRST_ROUNDS: usize = 16;
const SETTLING_PART: f64 = 0.4;
/// Less work than this many rounds take gives no useful bound.
const LEAST_ROUNDS: u64 = 12;
/// It is over when a stage gains less than this part of the gap, and loses less than that to its certificate.
const LEAST_PROGRESS: f64 = 0.01;
/// It is also over, whatever the certificates lose, after this many stages in a row that gain so little.
const MOST_IDLE_STAGES: usize = 2;
const BYTES_A_NODE: usize = 5000;

pub(super) struct Task<'a> {
    pub problem: &'a Problem,
    /// The bound that would end the task.
    pub target: f64,
    pub work: u64,
    /// Bytes.
    pub memory: usize,
    pub seed: u64,
    pub watch: Watch<'a>,
}

impl Task<'_> {
    /// Hands certified bounds to `listener` until the target is reached, progress stalls, or work or time
    /// run out. `columns` is a good placement. Returns sketches of others, if it got as far as a bound.
    pub fn run(&self, columns: &[usize], listener: &mut dyn FnMut(f64)) -> Option<Vec<Vec<f64>>> {
        let (model, mut random) = (&Model::new(self.problem), Random::seed_from_u64(self.seed));
        (!model.springs.is_empty() && BYTES_A_NODE * columns.len() < self.memory).then_some(())?;
        let most_entries = (self.work / LEAST_ROUNDS / 50).min(self.memory as u64 / 40);
        let mut descent = Descent::new(model, columns, most_entries as f64, &mut random)?;
        let mut finder = Finder::new(model, columns, self.largest_set(model));
        descent.renew(finder.whole_rows());
        let mut certifier = Certifier::new(self.memory);
        let (mut left, mut best, mut rounds, mut idle_stages) = (self.work, 0.0, FIRST_ROUNDS, 0);
        loop {
            let (mut explored, mut is_last) = (0, false);
            while explored < rounds && !is_last {
                let (found, work) = finder.violated(&descent.at, &descent.crowds(), &mut random);
                descent.shake(&mut random);
                descent.renew(found);
                let work = work + EXPLORING.0 as u64 * descent.step_work();
                descent.round(EXPLORING.0, EXPLORING.1);
                (explored, left) = (explored + 1, left.saturating_sub(work));
                let closing = (settling_rounds(explored) * SETTLING.0) as u64 * descent.step_work() + certifier.work;
                is_last = left < work + closing || runs_out(self.watch, work + 2 * closing);
            }
            let mut estimate = 0.0;
            for _ in (0..settling_rounds(explored)).take_while(|_| self.watch.interruption().is_none()) {
                left = left.saturating_sub(SETTLING.0 as u64 * descent.step_work());
                estimate = descent.round(SETTLING.0, SETTLING.1) * model.scale;
            }
            let bound = certifier.bound(model, &descent.multipliers(), self.work / 3, self.watch)?;
            listener(bound);
            left = left.saturating_sub(certifier.work);
            let least_gain = LEAST_PROGRESS * (self.target - bound);
            idle_stages = if bound - best < least_gain { idle_stages + 1 } else { 0 };
            let has_stalled = estimate - best < least_gain || idle_stages == MOST_IDLE_STAGES;
            (best, rounds) = (bound.max(best), rounds + rounds / 2);
            let least_stage = LEAST_ROUNDS * EXPLORING.0 as u64 * descent.step_work() + certifier.work;
            if is_last || has_stalled || bound >= self.target || left < least_stage || runs_out(self.watch, least_stage)
            {
                return Some(rounding::sketches(model, &descent.at, &mut random));
            }
        }
    }

    /// A set makes its part of the certificate's matrix dense, which the work and memory must allow.
    fn largest_set(&self, model: &Model) -> usize {
        let fits = |&size: &usize| {
            let sum = |power| {
                model.levels.iter().map(|row| row.len() as f64 * (row.len().min(size) as f64).powi(power)).sum::<f64>()
            };
            sum(2) < self.work as f64 && 100.0 * sum(1) < self.memory as f64
        };
        std::iter::successors(Some(self.problem.width), |size| Some(size * 3 / 4).filter(|&size| size > 1))
            .find(fits)
            .unwrap_or(2)
    }
}

fn settling_rounds(explored: usize) -> usize {
    (SETTLING_PART * explored as f64).max(4.0) as usize
}
