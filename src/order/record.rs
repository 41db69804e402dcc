//! The best placement and the best bound so far.
//!
//! A bound above a value that was reached is *refuted*: one of the arguments has a fault. Tests and debug
//! builds panic at that, and a release keeps to the counting bound.

use super::problem::grain;
use super::problem::scale::MOST_EXACT;
use super::{BoundSource, Problem, Solution, search};
use crate::monitor::{Status, Watch};

#[derive(Clone)]
pub(super) struct Record<'a> {
    pub problem: &'a Problem,
    pub watch: Watch<'a>,
    columns: Vec<usize>,
    value: f64,
    bound: f64,
    source: BoundSource,
    counting_bound: f64,
    is_refuted: bool,
    /// Zero unless values are whole and exact.
    grain: f64,
    /// The placement to hand out whatever is found later.
    frozen: Option<Vec<usize>>,
}

impl<'a> Record<'a> {
    pub fn new(problem: &'a Problem, columns: Vec<usize>, counting_bound: f64, watch: Watch<'a>) -> Self {
        let value = problem.value(&columns);
        let grain = if value > counting_bound && value < MOST_EXACT { grain::of(problem) } else { 0.0 };
        let (bound, source, is_refuted) = (0.0, BoundSource::Counting, false);
        let mut record =
            Self { problem, watch, columns, value, bound, source, counting_bound, is_refuted, grain, frozen: None };
        record.bound = record.rounded(counting_bound);
        record.check(counting_bound);
        watch.improved(value, record.bound);
        record
    }

    /// A copy for work on the side, which tells nobody of its progress.
    pub fn fork(&self) -> Self {
        Self { watch: self.fork_watch(), ..self.clone() }
    }

    pub fn fork_watch(&self) -> Watch<'a> {
        Watch { monitor: self.watch.monitor.on_progress(&|_| ()), ..self.watch }
    }

    /// From now on, better placements lower the value, but are not handed out.
    pub fn freeze(&mut self) {
        self.frozen = Some(self.columns.clone());
    }

    fn tell(&self) {
        self.watch.improved(self.value, self.bound);
    }

    pub fn columns(&self) -> &[usize] {
        &self.columns
    }

    pub fn bound(&self) -> f64 {
        self.bound
    }

    pub fn is_proved(&self) -> bool {
        self.bound >= self.value
    }

    pub fn source(&self) -> BoundSource {
        self.source
    }

    /// Whether there is nothing left to do, or no time.
    pub fn is_over(&self) -> bool {
        self.is_proved() || self.is_refuted || self.watch.interruption().is_some()
    }

    /// Whether values are whole numbers without rounding errors.
    pub fn is_exact(&self) -> bool {
        self.grain > 0.0
    }

    /// A bound that reaches this shows that nothing beats the best placement.
    pub fn target(&self) -> f64 {
        self.value.min((self.value - self.grain).next_up())
    }

    /// The least value at or above `bound` that a placement could have, and at most the best value.
    fn rounded(&self, bound: f64) -> f64 {
        if bound >= self.target() {
            self.value
        } else if self.grain > 0.0 {
            // Whole numbers, so that nothing is rounded.
            let least = bound.max(0.0).ceil();
            least + (self.value - least) % self.grain
        } else {
            bound
        }
    }

    /// Keeps admitted `columns` if they are better.
    pub fn offer(&mut self, columns: &[usize]) {
        let value = self.problem.value(columns);
        if value < self.value {
            (self.columns, self.value) = (columns.to_vec(), value);
            self.check(self.bound);
            self.bound = self.rounded(self.bound);
            self.tell();
        }
    }

    /// Takes a proved bound on all placements.
    pub fn raise(&mut self, bound: f64, source: BoundSource) {
        self.check(bound);
        self.raise_for_better(bound, source);
    }

    /// Takes a proved bound on the placements that beat the best one. It is infinite if there are none.
    pub fn raise_for_better(&mut self, bound: f64, source: BoundSource) {
        let bound = self.rounded(bound);
        if bound > self.bound && !self.is_refuted {
            (self.bound, self.source) = (bound, source);
            self.tell();
        }
    }

    fn is_above_the_value(&self, bound: f64) -> bool {
        if self.is_exact() { bound > self.value } else { refutes(self.problem, self.value, bound) }
    }

    fn check(&mut self, bound: f64) {
        if self.is_above_the_value(bound) {
            fail_in_tests(self.value, bound);
            self.fall_back();
        }
    }

    pub fn is_refuted(&self) -> bool {
        self.is_refuted
    }

    /// Gives up every bound but that of counting, and that too if it is refuted.
    pub fn fall_back(&mut self) {
        let bound = if self.is_above_the_value(self.counting_bound) { 0.0 } else { self.counting_bound };
        (self.bound, self.source, self.is_refuted) = (self.rounded(bound), BoundSource::Counting, true);
    }

    /// Searches afresh.
    pub fn search(&mut self, work: u64, seed: u64) {
        self.offer(&search::find(self.problem, work, seed, self.bound, self.watch));
    }

    /// Searches around admitted `columns`.
    pub fn improve(&mut self, columns: Vec<usize>, work: u64, seed: u64) {
        self.offer(&search::improve(self.problem, columns, work, seed, self.bound, self.watch));
    }

    /// Searches from `sketches`, each of which has a wished column for every node.
    pub fn round(&mut self, sketches: &[Vec<f64>], work: u64, seed: u64) {
        if let Some(columns) = search::from_sketches(self.problem, sketches, work, seed, self.bound, self.watch) {
            self.offer(&columns);
        }
    }

    pub fn into_solution(self) -> Solution {
        let unproved = || self.watch.interruption().unwrap_or(Status::BudgetSpent);
        let status = if self.is_proved() { Status::Proved } else { unproved() };
        Solution {
            columns: self.frozen.unwrap_or(self.columns),
            value: self.value,
            lower_bound: self.bound,
            bound_source: self.source,
            status,
            is_refuted: self.is_refuted,
        }
    }
}

/// Whether a placement's `value` lies further below `bound` than the rounding of its sum explains.
pub(super) fn refutes(problem: &Problem, value: f64, bound: f64) -> bool {
    bound > value * (1.0 + 2.0 * f64::EPSILON * (problem.edges.len() + 4) as f64)
}

pub(super) fn fail_in_tests(value: f64, bound: f64) {
    if cfg!(any(test, debug_assertions)) {
        panic!("the bound {bound} is refuted by the value {value}");
    }
}
