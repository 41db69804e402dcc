//! Runs an engine on one model: when to certify, and when to give up.

use std::time::Duration;

use rand::SeedableRng;

use super::Random;
use super::certificate::Certifier;
use super::iterate::Iterate;
use super::model::Model;
use super::size::MOST_ADMM_ROWS;
use crate::monitor::Watch;
use crate::options::Solver;
use crate::support::clock::Instant;

/// It is time to branch when the last half of the rounds closed less than this share of what is missing.
const LEAST_PROGRESS: f64 = 0.25;
/// Progress is not judged for this many times √ζ rounds.
const COLD_PATIENCE: f64 = 1.2;
const WARM_PATIENCE: f64 = 0.4;
/// The rounds from a cold start until the matrix is worth separating cuts from.
const WARM_UP_ROUNDS: usize = 3;
/// When this many certificates have fallen short of the low-rank engine's estimate, its rank is what
/// holds it back, and ADMM takes over.
const FALSE_HOPES: usize = 5;
/// Bounds on the way come whenever the work has doubled, or grown by this many times what one costs.
const MOST_BETWEEN_REPORTS: u64 = 10;

pub(in crate::order) struct Task<'a> {
    pub model: &'a Model,
    pub solver: Solver,
    /// The bound that would end the task.
    pub target: f64,
    pub work: u64,
    /// Whether bounds on the way are wanted, or only the last.
    pub reports_often: bool,
    pub seed: u64,
    pub watch: Watch<'a>,
}

pub(in crate::order) struct Outcome {
    pub iterate: Iterate,
    /// All there is, if the task ended for want of work or time.
    pub work: u64,
}

/// Takes a proved bound, the iterate behind it and the work since the last one; returns the new target.
type Listener<'a> = dyn FnMut(f64, &Iterate, u64) -> f64 + 'a;

impl Task<'_> {
    /// Works until the target is reached, progress stalls, or work or time run out.
    pub fn run(mut self, start: Iterate, listener: &mut Listener) -> Outcome {
        let (model, mut random) = (self.model, Random::seed_from_u64(self.seed));
        let (warm_up, patience) = if start.is_blank() { (WARM_UP_ROUNDS, COLD_PATIENCE) } else { (1, WARM_PATIENCE) };
        let patience = 6 + (patience * (model.rows as f64).sqrt()) as usize;
        let mut engine = super::engine(self.solver, model, start, &mut random);
        let (mut certifier, certificate_work) = (Certifier::default(), Certifier::work(model));
        let mut pace = Pace { started: Instant::now(), work: 0, watch: self.watch };
        let mut estimates = Vec::new();
        let (mut reported, mut next_hope, mut false_hopes) = (0, 0, 0);
        // By how much the last certificate fell short of the estimate, which must pass the target by as much.
        let mut lag = 0.0;
        loop {
            pace.work += engine.round_work();
            if estimates.len() >= warm_up {
                engine.renew_cuts(&mut random);
            }
            let estimate = engine.round(&mut random, self.watch);
            estimates.extend(estimate);

            let target = self.target / model.unit;
            let closing = engine.settling_work() + certificate_work;
            let needed = engine.round_work() + closing;
            let is_spent = pace.work.saturating_add(needed) > self.work || pace.is_short_of(needed + closing / 2);
            let is_last = is_spent
                || estimate.is_none()
                || has_stalled(&estimates, target + lag, patience.max(engine.patience()));
            let is_hopeful = pace.work >= next_hope && is_past(&estimates, target);
            let is_due =
                self.reports_often && pace.work >= reported + (reported + closing).min(MOST_BETWEEN_REPORTS * closing);
            if !(is_last || is_hopeful || is_due) {
                continue;
            }

            let left = self.work.saturating_sub(pace.work + certificate_work);
            let allowed = left.min(engine.settling_work() * if is_hopeful || is_spent { 3 } else { 1 });
            let closing = engine.settle(target, allowed, pace.leaving(2 * certificate_work)) + certificate_work;
            pace.work += closing;
            let iterate = engine.iterate();
            let bound = certifier.bound(model, &iterate.constraints, &iterate.diagonal, self.watch);
            let listening = Instant::now();
            self.target = listener(bound.unwrap_or(f64::NEG_INFINITY), &iterate, pace.work - reported);
            pace.started += listening.elapsed();
            let is_reached = bound.is_some_and(|bound| bound >= self.target);
            if is_reached || is_last {
                // Multipliers that give no bound are no start for a branch either.
                let iterate = if bound.is_some() { iterate } else { Iterate::blank(model) };
                return Outcome { iterate, work: if is_spent && !is_reached { u64::MAX } else { pace.work } };
            }

            (reported, next_hope) = (pace.work, pace.work + closing + pace.work / 8);
            lag = estimate.zip(bound).map_or(0.0, |(estimate, bound)| (estimate - bound / model.unit).max(0.0));
            false_hopes += usize::from(is_hopeful);
            if self.solver == Solver::Auto && false_hopes >= FALSE_HOPES && model.rows <= MOST_ADMM_ROWS {
                self.solver = Solver::Admm;
                engine = super::engine(self.solver, model, iterate, &mut random);
            }
        }
    }
}

/// The first estimates fall as the engine finds its feet, so one that is high and falling says nothing.
fn is_past(estimates: &[f64], target: f64) -> bool {
    matches!(estimates, [.., before, last] if *last > target && *before > target && 4.0 * (before - last) < last - target)
}

fn has_stalled(estimates: &[f64], target: f64, patience: usize) -> bool {
    let (count, Some(&last)) = (estimates.len(), estimates.last()) else { return false };
    let least_since_half = estimates[count / 2..].iter().copied().fold(last, f64::min);
    let is_slow = last - least_since_half < LEAST_PROGRESS * (target - last);
    // An estimate past the target that no certificate confirms must not hold things up for ever.
    count >= patience && (is_slow || count >= 40 * patience)
}

/// Relates work to the clock, so as to have a certificate ready at the deadline.
struct Pace<'a> {
    started: Instant,
    work: u64,
    watch: Watch<'a>,
}

impl<'a> Pace<'a> {
    /// A watch that ends early enough for `work` more.
    fn leaving(&self, work: u64) -> Watch<'a> {
        let seconds = self.started.elapsed().as_secs_f64() * work as f64 / self.work.max(1) as f64;
        let earlier =
            |deadline: Instant| deadline.checked_sub(Duration::from_secs_f64(seconds)).unwrap_or(self.started);
        Watch { deadline: self.watch.deadline.map(earlier), ..self.watch }
    }

    fn is_short_of(&self, work: u64) -> bool {
        self.leaving(work).interruption().is_some()
    }
}
