//! Raises the bound of a record by the arguments that suit its problem, the cheapest first.

pub(super) mod counting;
pub(super) mod pairs;
mod split;
mod spreading;
pub(super) mod sweep;

use super::record::Record;
use super::{BoundSource, search};
use crate::monitor::Watch;
use crate::options::{Effort, Objective, Settings, Solver};
use crate::support::clock::Instant;
use pairs::branch::{self, Budget};
use pairs::cells::Cells;
use pairs::{sdp, symmetry};
use sweep::Sweep;

// What normal effort spends, in nanoseconds of work.
/// On the bound over nodes, for each node and edge, and at most.
const NODE_WORK: (f64, f64) = (80e3, 2e9);
/// More on it for the square of the number of clusters, and at most. Their orders take long to explore.
const CLUSTER_WORK: (f64, f64) = (0.6e6, 500e6);
/// On rounding its vectors, as a part of the work of the search.
const ROUNDING_PART: f64 = 0.5;
/// On a first try of the dynamic program, for each node and edge, and at least.
const FIRST_SWEEP_WORK: (f64, f64) = (2e3, 2e6);
/// On the dynamic program while it looks like closing the gap, likewise.
const SWEEP_WORK: (f64, f64) = (150e3, 60e6);
/// On the relaxation over pairs.
const PAIR_WORK: f64 = 25e6;
/// A larger problem gets what a first bound over pairs takes, up to this if the bound over nodes
/// applies, and otherwise up to the second.
const MOST_PAIR_WORK: (f64, f64) = (60e6, 180e6);
/// Exact effort spends this many times as much on the bound over nodes.
const EXACT_FACTOR: f64 = 50.0;
/// At exact effort, the dynamic program goes first with this many times what a first bound over pairs takes.
const SWEEP_HEAD_START: f64 = 5.0;

/// `share` is the part of the effort's work that this problem may use.
pub(super) fn tighten(record: &mut Record, settings: &Settings, share: f64) {
    let (exact, memory) = (settings.effort == Effort::Exact, settings.sdp_memory.saturating_mul(1 << 20));
    Prover { settings, share, exact, memory, may_split: true }.run(record);
}

#[derive(Clone, Copy)]
struct Prover<'a> {
    settings: &'a Settings,
    share: f64,
    exact: bool,
    /// Bytes.
    memory: usize,
    may_split: bool,
}

impl Prover<'_> {
    fn run(self, record: &mut Record) {
        let problem = record.problem;
        let size = (problem.nodes.len() + problem.edges.len()) as f64;
        let is_auto = self.settings.solver == Solver::Auto;
        let mut sweep = Sweep::new(problem, record.columns(), self.memory).filter(|_| is_auto);
        let sweep_work = |(each, least): (f64, f64)| (each * size.min(1e4)).max(least * self.share);
        if let Some(sweep) = &mut sweep {
            sweep.advance(record, sweep_work(FIRST_SWEEP_WORK) as u64, false);
        }
        if (is_auto || self.settings.solver == Solver::Nodes) && problem.objective != Objective::Crossings {
            let factor = if self.exact { EXACT_FACTOR } else { 1.0 };
            let for_clusters =
                (CLUSTER_WORK.0 * (problem.clusters.len() as f64).powi(2)).min(CLUSTER_WORK.1 * self.share);
            self.over_nodes(record, (factor * ((NODE_WORK.0 * size).min(NODE_WORK.1) + for_clusters)) as u64);
        }
        if let Some(sweep) = &mut sweep {
            // The other arguments know less of clusters.
            if !problem.clusters.is_empty() {
                sweep.advance(record, (SWEEP_WORK.1 * self.share) as u64, false);
            }
            sweep.advance(record, sweep_work(SWEEP_WORK) as u64, true);
        }
        let is_split = is_auto && self.may_split && !record.is_over() && self.by_parts(record);
        if (self.exact || !is_split) && self.settings.solver != Solver::Nodes && !record.is_over() {
            self.over_pairs(record, sweep.as_mut().filter(|_| self.exact));
        }
        if let Some(sweep) = sweep.as_mut().filter(|_| self.exact) {
            sweep.advance(record, u64::MAX, problem.clusters.is_empty());
        }
    }

    fn over_nodes(self, record: &mut Record, work: u64) {
        if record.is_over() {
            return;
        }
        let problem = record.problem;
        let crossings = counting::priced_crossings(problem);
        let task = spreading::Task {
            problem,
            target: record.target() - crossings,
            work,
            memory: self.memory,
            seed: self.settings.seed,
            watch: record.watch,
        };
        let columns = record.columns().to_vec();
        let sketches = task.run(&columns, &mut |bound| {
            record.raise((bound + crossings).next_down(), BoundSource::Relaxation);
        });
        if let Some(sketches) = sketches.filter(|_| !record.is_over()) {
            let work = ROUNDING_PART * self.share * search::default_work(problem, Effort::Normal) as f64;
            record.round(&sketches, work as u64, self.settings.seed);
        }
    }

    /// Returns whether the problem has parts.
    fn by_parts(self, record: &mut Record) -> bool {
        let parts = split::parts(record.problem, record.columns());
        let (mut sum, mut source, mut placements) = (0.0, BoundSource::Counting, Vec::new());
        let mut edges_left = record.problem.edges.len();
        // Half of the time is kept for the whole.
        let end = record.watch.deadline.map(|deadline| part_way(deadline, 0.5));
        for split::Part { problem, .. } in &parts {
            let deadline = end.map(|end| part_way(end, problem.edges.len() as f64 / edges_left as f64));
            edges_left -= problem.edges.len();
            let share = self.share * problem.edges.len() as f64 / record.problem.edges.len() as f64;
            let watch = Watch { deadline, ..record.fork_watch() };
            let bound = counting::bound(problem);
            let work = search::default_work(problem, Effort::Fast);
            let mut own =
                Record::new(problem, search::find(problem, work, self.settings.seed, bound, watch), bound, watch);
            if !own.is_over() {
                Self { share: share.sqrt().min(4.0 * share), may_split: false, ..self }.run(&mut own);
            }
            if own.is_refuted() {
                record.fall_back();
            }
            (sum, source) = (sum + own.bound(), source.max(own.source()));
            placements.push(own.columns().to_vec());
        }
        if !parts.is_empty() {
            if let Some(columns) = split::joined(record.problem, &parts, &placements, record.columns()) {
                record.offer(&columns);
            }
            let error = if record.is_exact() { 0.0 } else { f64::EPSILON * record.problem.edges.len() as f64 };
            record.raise(sum * (1.0 - error), source);
        }
        !parts.is_empty()
    }

    /// Does nothing if the problem is too large for the effort or the memory allowed. A `sweep` goes
    /// first, and among clusters takes turns with the branching.
    fn over_pairs(self, record: &mut Record, mut sweep: Option<&mut Sweep>) -> Option<()> {
        let (problem, settings) = (record.problem, self.settings);
        // Pins, clusters and symmetry may leave far fewer rows than there are pairs.
        let cells = Cells::new(problem, if self.exact { 100_000 } else { 3_000 })?;
        let symmetry_work = if self.exact { 50e6 } else { 1e6 * self.share } as u64;
        let order = symmetry::broken(problem, &cells, cells.forced(problem)?, record.columns(), symmetry_work);
        let size = sdp::Size::of(problem, &cells, &order);
        let least_work = size.least_work() as f64;
        let has_rival = settings.solver == Solver::Auto && problem.objective == Objective::Verticality;
        let most_work = if has_rival { MOST_PAIR_WORK.0 } else { MOST_PAIR_WORK.1 };
        if size.bytes(settings.solver) > self.memory || (!self.exact && least_work > most_work * self.share) {
            return None;
        }
        let work = if self.exact { u64::MAX } else { least_work.max(PAIR_WORK * self.share) as u64 };
        if let Some(sweep) = &mut sweep {
            sweep.advance(record, (SWEEP_HEAD_START * least_work) as u64, true);
            if record.is_over() {
                return None;
            }
        }
        let mut between = |record: &mut Record, spent: u64| {
            if let Some(sweep) = sweep.as_mut().filter(|_| !problem.clusters.is_empty()) {
                sweep.advance(record, spent, false);
            }
        };
        branch::explore(record, &cells, order, settings, Budget { work, memory: self.memory }, &mut between);
        Some(())
    }
}

fn part_way(end: Instant, part: f64) -> Instant {
    let now = Instant::now();
    now + end.saturating_duration_since(now).mul_f64(part)
}
