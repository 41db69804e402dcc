//! Branch and bound over the order of pairs.
//!
//! The open cases always cover every placement that could beat the best one, so the least of their
//! bounds is valid at any moment. Cases are taken in batches of fixed size and their results in a fixed
//! order, so the outcome does not depend on the number of threads.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::cells::{Cells, PartialOrder};
use super::sdp::{self, Iterate, Model, Random, Size, Task};
use super::sides::Sides;
use crate::options::{Effort, Settings};
use crate::order::record::Record;
use crate::order::{BoundSource, Problem};

/// With this many rows or fewer, trying all cases is quicker than the relaxation.
const FEW_ROWS: usize = 7;
const BATCH: usize = 2;

#[derive(Clone, Copy)]
pub(in crate::order) struct Budget {
    /// Roughly nanoseconds.
    pub work: u64,
    /// Bytes.
    pub memory: usize,
}

/// The placements that extend a partial order.
struct Case {
    order: PartialOrder,
    bound: f64,
    depth: usize,
    /// Where the relaxation of the parent ended.
    start: Option<Arc<Start>>,
}

struct Start {
    order: PartialOrder,
    iterate: Iterate,
}

impl Case {
    fn bytes(&self, cells: &Cells) -> usize {
        size_of::<Self>() + cells.pairs.len() + self.start.as_ref().map_or(0, |start| start.iterate.bytes())
    }
}

/// The lowest bound is the most urgent, and then the deepest case.
impl Ord for Case {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound).then(self.depth.cmp(&other.depth))
    }
}

impl PartialOrd for Case {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Case {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Case {}

/// Improves `record` until it is proved, the budget is spent or the watch interrupts. Some optimal
/// placement must extend `order`. `between` is called between batches, with the work spent so far.
pub(in crate::order) fn explore(
    record: &mut Record,
    cells: &Cells,
    order: PartialOrder,
    settings: &Settings,
    budget: Budget,
    between: &mut dyn FnMut(&mut Record, u64),
) {
    let sides = Sides::new(record.problem, cells);
    let sides = sides.as_ref();
    let order = sides.and_then(|sides| sides.completed(order.clone())).unwrap_or(order);
    let size = Size::of(record.problem, cells, &order);
    let batch_size = if BATCH * size.bytes(settings.solver) < budget.memory { BATCH } else { 1 };
    let spare_memory = budget.memory.saturating_sub(batch_size * size.bytes(settings.solver));
    let mut random = Random::seed_from_u64(settings.seed);
    let mut open = BinaryHeap::new();
    let root = Case { order, bound: record.bound(), depth: 0, start: None };
    let mut results =
        vec![Visit { cells, sides, settings, work: budget.work, seed: random.random() }.run(record, root)];
    let (mut work, mut held) = (budget.work, 0);
    loop {
        for (children, spent) in results {
            work = work.saturating_sub(spent);
            for mut child in children {
                if held + child.bytes(cells) > spare_memory / 4 * 3 {
                    child.start = None;
                }
                held += child.bytes(cells);
                open.push(child);
            }
        }
        record.raise_for_better(open.peek().map_or(f64::INFINITY, |case| case.bound), BoundSource::Branching);
        between(record, budget.work - work);
        if record.is_over() || work == 0 || held > spare_memory {
            return;
        }
        let cases: Vec<Case> = std::iter::from_fn(|| open.pop()).take(batch_size).collect();
        held -= cases.iter().map(|case| case.bytes(cells)).sum::<usize>();
        let is_heavy = cases.iter().all(|case| case.start.is_some());
        let mut visit = || Visit { cells, sides, settings, work: work / batch_size as u64, seed: random.random() };
        let mut jobs: Vec<_> = cases.into_iter().map(|case| (visit(), record.fork(), Some(case))).collect();
        let run = |(visit, fork, case): &mut (Visit, Record, Option<Case>)| Some(visit.run(fork, case.take()?));
        results = if is_heavy {
            jobs.par_iter_mut().filter_map(run).collect()
        } else {
            jobs.iter_mut().filter_map(run).collect()
        };
        jobs.iter().for_each(|(_, fork, _)| record.offer(fork.columns()));
    }
}

/// The work on one case.
struct Visit<'a> {
    cells: &'a Cells,
    sides: Option<&'a Sides<'a>>,
    settings: &'a Settings,
    work: u64,
    seed: u64,
}

impl Visit<'_> {
    /// The cases that take the place of `case`, and the work spent: all there is, if too little is left.
    fn run(&self, record: &mut Record, mut case: Case) -> (Vec<Case>, u64) {
        let (problem, cells) = (record.problem, self.cells);
        let each = if self.sides.is_some() { 150 } else { 40 };
        let mut spent = 500 + each * (cells.pairs.len() + problem.edges.len()) as u64;
        let ranges = cells.column_ranges(&case.order);
        if case.bound >= record.target() || !may_be_admitted(problem, &ranges) {
            return (Vec::new(), spent);
        }
        let Some(mut pair) = case.order.first_undecided() else {
            let columns: Vec<usize> = ranges.iter().map(|range| range.0).collect();
            if problem.admits(&columns) {
                record.offer(&columns);
            }
            return (Vec::new(), spent);
        };
        let size = Size::of(problem, cells, &case.order);
        if size.rows > FEW_ROWS {
            if self.work < size.least_work() || sdp::runs_out(record.watch, size.least_work() / 2) {
                return (vec![case], u64::MAX);
            }
            let (work, doubtful) = self.relax(record, &mut case);
            spent = spent.saturating_add(work);
            pair = doubtful;
        } else {
            case.start = None;
            if size.rows == 1 {
                // Only blanks are left to place, and the cost does not depend on them.
                case.bound = case.bound.max(problem.value(&cells.packed_columns(&case.order)));
            }
        }
        // The relaxation knows least about the sides of clusters.
        let pair = self.sides.and_then(|sides| sides.widest_undecided(&case.order)).unwrap_or(pair);
        let child = |side| {
            let mut order = cells.decide(case.order.clone(), pair, side)?;
            if let Some(sides) = self.sides {
                order = sides.completed(order)?;
            }
            Some(Case { order, depth: case.depth + 1, start: case.start.clone(), ..case })
        };
        ([1, -1].into_iter().filter(|_| case.bound < record.target()).filter_map(child).collect(), spent)
    }

    /// Raises the bound of `case`. Returns the work spent and the pair to branch on.
    fn relax(&self, record: &mut Record, case: &mut Case) -> (u64, usize) {
        let (problem, cells) = (record.problem, self.cells);
        let model = Model::new(problem, cells, &case.order);
        let start = match case.start.take() {
            Some(start) => start.iterate.inherited(&Model::new(problem, cells, &start.order), &model),
            None => Iterate::blank(&model),
        };
        let (is_root, exact) = (case.depth == 0, self.settings.effort == Effort::Exact);
        let task = Task {
            model: &model,
            solver: self.settings.solver,
            target: record.target(),
            work: self.work,
            reports_often: is_root && exact,
            seed: self.seed,
            watch: record.watch,
        };
        let mut random = Random::seed_from_u64(!self.seed);
        let outcome = task.run(start, &mut |bound, iterate, work| {
            case.bound = case.bound.max(bound);
            if is_root {
                record.raise(bound, BoundSource::Relaxation);
            }
            if case.bound < record.target() && record.watch.interruption().is_none() {
                if let Some(columns) = sdp::round(problem, cells, &model, iterate, &mut random) {
                    record.improve(columns, work / 20, random.random());
                }
                if is_root && exact {
                    record.search(work / 8, random.random());
                }
            }
            record.target()
        });
        let pair = model.pair(sdp::most_doubtful_row(&outcome.iterate));
        case.start = Some(Arc::new(Start { order: case.order.clone(), iterate: outcome.iterate }));
        (outcome.work, pair)
    }
}

/// False if no columns within `ranges` keep foreign nodes out of clusters. This also sees the levels that
/// a cluster passes without a node, where it has no pair.
fn may_be_admitted(problem: &Problem, ranges: &[(usize, usize)]) -> bool {
    if problem.clusters.is_empty() {
        return true;
    }
    let heights = problem.cluster_ranges(|node| problem.nodes[node].level);
    let [least, most] = [problem.cluster_ranges(|node| ranges[node].0), problem.cluster_ranges(|node| ranges[node].1)];
    problem.nodes.iter().zip(ranges).enumerate().all(|(index, (node, range))| {
        let is_inside = |cluster| problem.ancestry(index).any(|own| own == cluster);
        let is_covered = |cluster: usize| {
            heights[cluster].contains(&node.level) && most[cluster].start <= range.0 && range.1 < least[cluster].end
        };
        (0..problem.clusters.len()).all(|cluster| !is_covered(cluster) || is_inside(cluster))
    })
}
