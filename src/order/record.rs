//! The best placement and the best bound so far.

use super::scale::MOST_EXACT;
use super::{BoundSource, Problem, Solution, grain, search};
use crate::monitor::{Status, Watch};

#[derive(Clone)]
pub(super) struct Record<'a> {
    pub problem: &'a Problem,
    pub watch: Watch<'a>,
    columns: Vec<usize>,
    value: f64,
    bound: f64,
    source: BoundSource,
    /// Zero unless values are whole and exact.
    grain: f64,
    /// The placement to hand out whatever is found later, with its value.
    frozen: Option<(Vec<usize>, f64)>,
}

impl<'a> Record<'a> {
    pub fn new(problem: &'a Problem, columns: Vec<usize>, counting_bound: f64, watch: Watch<'a>) -> Self {
        let value = problem.value(&columns);
        let grain = if value > counting_bound && value < MOST_EXACT { grain::of(problem) } else { 0.0 };
        let mut record =
            Self { problem, watch, columns, value, bound: 0.0, source: BoundSource::Counting, grain, frozen: None };
        record.bound = record.rounded(counting_bound);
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

    /// From now on, better placements only serve the proof.
    pub fn freeze(&mut self) {
        self.frozen = Some((self.columns.clone(), self.value));
    }

    fn tell(&self) {
        self.watch.improved(self.frozen.as_ref().map_or(self.value, |frozen| frozen.1), self.bound);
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
        self.is_proved() || self.watch.interruption().is_some()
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
            self.bound = self.rounded(self.bound);
            self.tell();
        }
    }

    /// Takes a proved bound on all placements that beat the best one.
    pub fn raise(&mut self, bound: f64, source: BoundSource) {
        let bound = self.rounded(bound);
        if bound > self.bound {
            (self.bound, self.source) = (bound, source);
            self.tell();
        }
    }

    /// Searches afresh.
    pub fn search(&mut self, work: u64, seed: u64) {
        self.offer(&search::find(self.problem, work, seed, self.bound, self.watch));
    }

    /// Searches around admitted `columns`.
    pub fn improve(&mut self, columns: Vec<usize>, work: u64, seed: u64) {
        self.offer(&search::improve(self.problem, columns, work, seed, self.bound, self.watch));
    }

    pub fn into_solution(self) -> Solution {
        let (columns, value) = self.frozen.unwrap_or((self.columns, self.value));
        let unproved = || self.watch.interruption().unwrap_or(Status::BudgetSpent);
        let status = if self.bound >= value { Status::Proved } else { unproved() };
        Solution { columns, value, lower_bound: self.bound, bound_source: self.source, status }
    }
}
