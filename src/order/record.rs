//! The best placement and the best bound so far.

use super::{BoundSource, Problem, Solution, grain, search};
use crate::monitor::{Status, Watch};

/// Covers the rounding errors of a value, as a share of it.
const VALUE_ERROR: f64 = 1e-11;

#[derive(Clone)]
pub(super) struct Record<'a> {
    pub problem: &'a Problem,
    pub watch: Watch<'a>,
    columns: Vec<usize>,
    value: f64,
    bound: f64,
    source: BoundSource,
    grain: f64,
}

impl<'a> Record<'a> {
    pub fn new(problem: &'a Problem, columns: Vec<usize>, counting_bound: f64, watch: Watch<'a>) -> Self {
        let value = problem.value(&columns);
        let grain = if value > counting_bound { grain::of(problem) } else { 0.0 };
        let mut record = Self { problem, watch, columns, value, bound: 0.0, source: BoundSource::Counting, grain };
        record.bound = record.rounded(counting_bound);
        watch.improved(value, record.bound);
        record
    }

    /// A copy for work on the side, which tells nobody of its progress.
    pub fn fork(&self) -> Self {
        Self { watch: Watch { monitor: self.watch.monitor.on_progress(&|_| ()), ..self.watch }, ..self.clone() }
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

    /// A bound that reaches this shows that nothing beats the best placement.
    pub fn target(&self) -> f64 {
        self.value.min(self.value - self.grain + VALUE_ERROR * self.value)
    }

    /// The least value at or above `bound` that a placement could have, and at most the best value.
    fn rounded(&self, bound: f64) -> f64 {
        if bound >= self.target() {
            return self.value;
        }
        let steps = ((self.value - bound + VALUE_ERROR * self.value) / self.grain).floor();
        let inexact = if (self.grain * 1024.0).fract() == 0.0 { 0.0 } else { VALUE_ERROR * self.value };
        if steps.is_finite() { bound.max(self.value - steps * self.grain - inexact) } else { bound }
    }

    /// Keeps admitted `columns` if they are better.
    pub fn offer(&mut self, columns: &[usize]) {
        let value = self.problem.value(columns);
        if value < self.value {
            (self.columns, self.value) = (columns.to_vec(), value);
            self.bound = self.rounded(self.bound);
            self.watch.improved(value, self.bound);
        }
    }

    /// Takes a proved bound on all placements that beat the best one.
    pub fn raise(&mut self, bound: f64, source: BoundSource) {
        let bound = self.rounded(bound);
        if bound > self.bound {
            (self.bound, self.source) = (bound, source);
            self.watch.improved(self.value, bound);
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
        let unproved = || self.watch.interruption().unwrap_or(Status::BudgetSpent);
        let status = if self.is_proved() { Status::Proved } else { unproved() };
        Solution {
            columns: self.columns,
            value: self.value,
            lower_bound: self.bound,
            bound_source: self.source,
            status,
        }
    }
}
