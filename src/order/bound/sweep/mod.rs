//! Dynamic programming over the levels, which is exact where few edges and clusters cross each gap.
//!
//! Nodes are placed one by one. Passes go down and up in turn, each with more states than the last,
//! and each prunes by what the one before has proved about the nodes to come. Every pass gives a bound.

mod pass;
mod plan;
mod state;
#[cfg(test)]
mod tests;

use super::pairs::sdp;
use crate::order::problem::grain;
use crate::order::problem::scale::MOST_EXACT;
use crate::order::record::Record;
use crate::order::search::ties;
use crate::order::{BoundSource, Problem};
use crate::support::lists::Lists;
use pass::{Least, Outcome, Pass};
use plan::Step;

const FIRST_STATES: usize = 16;
/// The program is given up when the gap is this many times what its last four passes gained.
const MOST_GAP_TO_GAIN: f64 = 1.5;
/// A greedy pass beats the search on grids of up to this many columns, and among clusters on up to this
/// many nodes.
const MOST_GREEDY_COLUMNS: usize = 8;
const MOST_GREEDY_NODES: usize = 40;

pub(in crate::order) struct Sweep {
    /// Downwards and upwards.
    plans: [Vec<Step>; 2],
    least: [Vec<Least>; 2],
    /// The most by which rounding can raise a state's estimate of the costs ahead.
    error: f64,
    /// What the memory allows.
    most_states: usize,
    /// The bound after each pass.
    bounds: Vec<f64>,
    /// Of all passes, and of the last.
    work: (u64, u64),
}

/// Looks for a better placement of a thin or small problem by a greedy pass of about `work` nanoseconds.
pub(in crate::order) fn polish(record: &mut Record, work: u64) {
    let problem = record.problem;
    let for_each_cell = work as usize / (problem.width * problem.nodes.len()).max(1);
    // Clusters rule out most states, so a pass among them stays far below its limit.
    let most_states = match problem.nodes.len() {
        ..=MOST_GREEDY_NODES if !problem.clusters.is_empty() => (for_each_cell / 2).min(512),
        _ if problem.width <= MOST_GREEDY_COLUMNS => (for_each_cell / 100).min(64),
        _ => 0,
    };
    let suits = most_states >= FIRST_STATES;
    let Some(mut sweep) = suits.then(|| Sweep::new(problem, record.columns(), usize::MAX)).flatten() else { return };
    if let Some((columns, _)) = sweep.pass(record, most_states, true).best {
        // Without work, the search only settles ties by the order of the input.
        record.improve(columns, 0, 0);
    }
}

impl Sweep {
    /// `columns` is a good placement, and `memory` is in bytes. `None` if the problem is too wide.
    pub fn new(problem: &Problem, columns: &[usize], memory: usize) -> Option<Self> {
        (problem.width <= state::MOST_COLUMNS).then_some(())?;
        // From left to right, few nodes wait for their neighbours at a time.
        let mut sequence: Vec<usize> = (0..columns.len()).collect();
        sequence.sort_by_key(|&node| (problem.nodes[node].level, columns[node]));
        let twins = twins(problem, columns);
        let mut is_twin = vec![false; columns.len()];
        twins.iter().for_each(|&(a, b)| (is_twin[a], is_twin[b]) = (true, true));
        let precedences = [&problem.precedences[..], &twins].concat();
        let down = plan::steps(problem, &sequence, &precedences)?;
        sequence.reverse();
        let mut plans = [down, plan::steps(problem, &sequence, &precedences)?];
        for steps in plans.iter_mut().filter(|_| problem.is_mirror_symmetric()) {
            if let Some(step) = steps.iter_mut().find(|step| !is_twin[step.node]) {
                step.columns &= state::columns(1, problem.width.div_ceil(2) as u8);
            }
        }
        let ((slant_price, crossing_price), segments) = (problem.prices(), plan::segments(problem).count() as f64);
        let weight: f64 = problem.edges.iter().map(|edge| edge.weight).sum();
        let ceiling = slant_price * 4.0 * weight * problem.width.pow(2) as f64 + crossing_price * segments * segments;
        let is_exact = grain::of(problem) > 0.0 && ceiling < MOST_EXACT;
        // Each node and edge adds and takes away parabolas, of a term for each slot at most.
        let roundings = 4 * (state::SLOTS + 4) * (columns.len() + problem.edges.len());
        Some(Self {
            plans,
            least: [(); 2].map(|()| vec![Least::default(); columns.len() + 1]),
            error: if is_exact { 0.0 } else { f64::EPSILON * ceiling * roundings as f64 },
            most_states: memory / (500 + 64 * problem.width + 16 * columns.len()),
            bounds: Vec::new(),
            work: (0, 0),
        })
    }

    /// Makes passes until the record is proved, or until all passes together would exceed `work`. If
    /// `is_impatient`, it also stops when the bound rises too slowly.
    pub fn advance(&mut self, record: &mut Record, work: u64, is_impatient: bool) {
        while !record.is_over() && self.error < record.target() {
            let (states, expected) = (FIRST_STATES << self.bounds.len().min(24), 2 * self.work.1);
            let is_hopeless = matches!(self.bounds[..], [.., earlier, _, _, _, last]
                if record.target() - last > MOST_GAP_TO_GAIN * (last - earlier));
            let is_spent = self.work.0 + expected > work || sdp::runs_out(record.watch, expected / 2);
            if states > self.most_states || is_spent || (is_impatient && is_hopeless) {
                return;
            }
            let outcome = self.pass(record, states, false);
            let mut bound = outcome.bound - self.error;
            if let Some((columns, is_optimal)) = outcome.best {
                record.offer(&columns);
                bound = if is_optimal { f64::INFINITY } else { bound };
            }
            record.raise_for_better(bound, BoundSource::Branching);
            self.bounds.push(bound.max(self.bounds.last().copied().unwrap_or(0.0)));
            self.work = (self.work.0 + outcome.work, outcome.work);
        }
    }

    fn pass(&mut self, record: &Record, most_states: usize, is_greedy: bool) -> Outcome {
        let (direction, [down, up]) = (self.bounds.len() % 2, &mut self.least);
        let (done, rest) = if direction == 0 { (down, up) } else { (up, down) };
        let (width, target) = (record.problem.width as u8, record.target());
        let (steps, crossing_price) = (&self.plans[direction], record.problem.prices().1);
        Pass { steps, width, crossing_price, most_states, target, error: self.error, is_greedy, rest, done }
            .run(record.watch)
    }
}

/// Pairs of interchangeable nodes, which may as well stand in the order of `columns`.
fn twins(problem: &Problem, columns: &[usize]) -> Vec<(usize, usize)> {
    let springs = plan::springs(problem);
    let crossers = Lists::new(columns.len(), plan::segments(problem).flat_map(|[a, b]| [(a, b), (b, a)]));
    let signature = |node: usize| {
        let mut ends: Vec<_> = springs[node].iter().map(|&(other, weight)| (other, weight.to_bits())).collect();
        ends.extend(crossers[node].iter().map(|&other| (other, u64::MAX)));
        ends.sort_unstable();
        ends
    };
    let classes = ties::twins(problem, columns, signature);
    classes.iter().flat_map(|class| class.windows(2).map(|two| (two[0], two[1]))).collect()
}
