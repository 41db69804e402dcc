//! Spends the effort: search and the counting bound, then the relaxation and branching.

use super::branch::{self, Budget};
use super::cells::Cells;
use super::record::Record;
use super::{Problem, Scaled, Solution, counting, sdp, search, symmetry};
use crate::monitor::{Progress, Watch};
use crate::options::{Effort, Settings};

/// What normal effort spends on bounds, in nanoseconds of work.
const USUAL_WORK: f64 = 25e6;
/// A larger problem gets what a first bound takes, if that is no more than this.
const MOST_WORK: f64 = 180e6;
/// A problem that is too large for the relaxation is searched this many times more at exact effort,
/// each time for twice as long. Under a time limit the search goes on.
const FURTHER_SEARCHES: u64 = 4;

/// What work on the bound is done, beyond counting.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Proof {
    /// None.
    Skipped,
    /// What the effort allows. The columns are those of [`Proof::Skipped`], even if it meets better ones.
    Aside,
    /// What the effort allows, and better columns that it meets are taken.
    Leading,
}

/// Solves `problem`, with `share` (up to 1) of the work budget of the effort in `settings`.
pub(crate) fn solve(problem: &Problem, settings: &Settings, share: f64, proof: Proof, watch: Watch) -> Solution {
    let scaled = Scaled::new(problem);
    let tell = |now: Progress| watch.improved(scaled.restored(now.value), scaled.restored(now.lower_bound));
    let own_watch = Watch { monitor: watch.monitor.on_progress(&tell), ..watch };
    let solution = solve_whole(&scaled.problem, settings, share, proof, own_watch);
    Solution { value: scaled.restored(solution.value), lower_bound: scaled.restored(solution.lower_bound), ..solution }
}

fn solve_whole(problem: &Problem, settings: &Settings, share: f64, proof: Proof, watch: Watch) -> Solution {
    let bound = counting::bound(problem);
    let work = |effort| (search::default_work(problem, effort) as f64 * share) as u64;
    // Exact effort starts as normal effort does, and searches on between its bounds.
    let first_work = work(settings.effort).min(work(Effort::Normal));
    let mut record = Record::new(problem, search::find(problem, first_work, settings.seed, bound, watch), bound, watch);
    let is_over = |record: &Record| record.is_proved() || watch.interruption().is_some();
    if proof == Proof::Aside {
        record.freeze();
    }
    if settings.effort != Effort::Fast && proof != Proof::Skipped && !is_over(&record) {
        tighten(&mut record, settings, share);
    }
    if settings.effort == Effort::Exact {
        for round in (1..).take_while(|&round| round <= FURTHER_SEARCHES || watch.deadline.is_some()) {
            if is_over(&record) {
                break;
            }
            record.search(
                work(Effort::Exact).max(100_000) << (round - 1).min(FURTHER_SEARCHES),
                settings.seed.wrapping_add(round),
            );
        }
    }
    record.into_solution()
}

/// Raises the bound, unless the problem is too large for the effort or the memory allowed.
fn tighten(record: &mut Record, settings: &Settings, share: f64) -> Option<()> {
    let (problem, exact) = (record.problem, settings.effort == Effort::Exact);
    let memory = settings.sdp_memory.saturating_mul(1 << 20);
    // Pins, clusters and symmetry may leave far fewer rows than there are pairs.
    let cells = Cells::new(problem, if exact { 100_000 } else { 3_000 })?;
    let symmetry_work = if exact { 50e6 } else { 1e6 * share } as u64;
    let order = symmetry::broken(problem, &cells, cells.forced(problem)?, record.columns(), symmetry_work);
    let size = sdp::Size::of(problem, &cells, &order);
    let least_work = size.least_work() as f64;
    if size.bytes(settings.solver) > memory || (!exact && least_work > MOST_WORK * share) {
        return None;
    }
    let work = if exact { u64::MAX } else { least_work.max(USUAL_WORK * share) as u64 };
    branch::explore(record, &cells, order, settings, Budget { work, memory });
    Some(())
}
