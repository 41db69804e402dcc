//! Runs an engine on one model: when to certify, and when to give up.

use std::time::{Duration, Instant};

use rand::SeedableRng;

use super::Random;
use super::certificate::Certifier;
use super::iterate::Iterate;
use super::model::Model;
use crate::monitor::Watch;
use crate::options::Solver;

/// It is time to branch when the last half of the rounds closed less than this share of what is missing.
const LEAST_PROGRESS: f64 = 0.3;
/// The rounds from a cold start until the matrix is worth separating cuts from.
const WARM_UP_ROUNDS: usize = 3;
/// Between two certificates, the work grows by this factor.
const REPORT_GROWTH: f64 = 2.0;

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
    pub work: u64,
}

/// Takes a proved bound, the iterate behind it and the work since the last one; returns the new target.
type Listener<'a> = dyn FnMut(f64, &Iterate, u64) -> f64 + 'a;

impl Task<'_> {
    /// Works until the target is reached, progress stalls, or work or time run out.
    pub fn run(mut self, start: Iterate, listener: &mut Listener) -> Outcome {
        let mut random = Random::seed_from_u64(self.seed);
        let warm_up = if start.is_blank() { WARM_UP_ROUNDS } else { 1 };
        let mut engine = super::engine(self.solver, self.model, start, &mut random);
        let mut certifier = Certifier::default();
        let certificate_work = Certifier::work(self.model);
        let mut pace = Pace { started: Instant::now(), work: 0, watch: self.watch };
        let mut estimates = Vec::new();
        let (mut reported, mut next_hope) = (0, 0);
        loop {
            pace.work += engine.round_work();
            if estimates.len() >= warm_up {
                engine.renew_cuts(&mut random);
            }
            let estimate = engine.round(&mut random, self.watch);
            estimates.extend(estimate);
            let target = self.target / self.model.unit;
            let closing = engine.settling_work() + certificate_work;
            let needed = engine.round_work() + closing;
            let is_last = estimate.is_none()
                || pace.work.saturating_add(needed) > self.work
                || pace.is_short_of(needed + closing / 2)
                || has_stalled(&estimates, target, engine.patience());
            let is_hopeful = pace.work >= next_hope && is_past(&estimates, target);
            let is_due = self.reports_often && pace.work as f64 >= REPORT_GROWTH * reported as f64 + closing as f64;
            if !(is_last || is_hopeful || is_due) {
                continue;
            }
            let left = self.work.saturating_sub(pace.work + certificate_work);
            let allowed = left.min(engine.settling_work() * if is_hopeful { 3 } else { 1 });
            let settled = engine.settle(target, allowed, pace.leaving(2 * certificate_work));
            pace.work += settled + certificate_work;
            let iterate = engine.iterate();
            let bound = certifier.bound(self.model, &iterate.constraints, &iterate.diagonal, self.watch);
            let listening = Instant::now();
            self.target = listener(bound.unwrap_or(f64::NEG_INFINITY), &iterate, pace.work - reported);
            pace.started += listening.elapsed();
            if is_last || bound.is_none_or(|bound| bound >= self.target) {
                return Outcome { iterate, work: pace.work };
            }
            (reported, next_hope) = (pace.work, pace.work + settled + certificate_work + pace.work / 8);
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
