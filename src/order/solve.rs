//! Spends the effort: search and the counting bound, and then the proof.

use super::bound::{counting, sweep};
use super::record::Record;
use super::{Problem, Scaled, Solution, bound, search};
use crate::monitor::{Progress, Status, Watch};
use crate::options::{Effort, Settings};

/// A problem that is too large for the relaxation is searched this many times more at exact effort,
/// each time for twice as long. Under a time limit the search goes on.
const FURTHER_SEARCHES: u64 = 4;

/// The arguments for a bound beyond counting. They are handed down from the entry point, so that the linker
/// leaves them out of a program that never names them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds(fn(&mut Record, &Settings, f64));

impl Bounds {
    pub const ALL: Self = Self(bound::tighten);
}

/// What work on the bound is done, beyond counting.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Proof {
    /// None.
    Skipped,
    /// What the effort allows. The columns are those of [`Proof::Skipped`], even if it meets a better value.
    Aside(Bounds),
    /// What the effort allows, and better columns that it meets are taken.
    Leading(Bounds),
}

/// Solves `problem`, with `share` (up to 1) of the work budget of the effort in `settings`.
pub(crate) fn solve(problem: &Problem, settings: &Settings, share: f64, proof: Proof, watch: Watch) -> Solution {
    let scaled = Scaled::new(problem);
    let tell = |now: Progress| watch.improved(scaled.restored(now.value), scaled.restored(now.lower_bound));
    let own_watch = Watch { monitor: watch.monitor.on_progress(&tell), ..watch };
    let solution = solve_whole(&scaled.problem, settings, share, proof, own_watch);
    let (value, mut lower_bound) = (scaled.restored(solution.value), scaled.restored(solution.lower_bound));
    if solution.status != Status::Proved {
        // A small gap must not vanish beside a large fixed cost.
        lower_bound = lower_bound.min(value.next_down().max(0.0));
    }
    Solution { value, lower_bound, ..solution }
}

fn solve_whole(problem: &Problem, settings: &Settings, share: f64, proof: Proof, watch: Watch) -> Solution {
    let bound = counting::bound(problem);
    let work = |effort| (search::default_work(problem, effort) as f64 * share) as u64;
    // Exact effort starts as normal effort does, and searches on between its bounds.
    let first_work = work(settings.effort).min(work(Effort::Normal));
    let mut record = Record::new(problem, search::find(problem, first_work, settings.seed, bound, watch), bound, watch);
    if settings.effort != Effort::Fast && !record.is_over() {
        sweep::polish(&mut record, first_work / 4);
    }
    if let Proof::Aside(_) = proof {
        record.freeze();
    }
    if let Proof::Aside(Bounds(tighten)) | Proof::Leading(Bounds(tighten)) = proof
        && settings.effort != Effort::Fast
        && !record.is_over()
    {
        tighten(&mut record, settings, share);
    }
    if settings.effort == Effort::Exact {
        for round in (1..).take_while(|&round| round <= FURTHER_SEARCHES || watch.deadline.is_some()) {
            if record.is_over() {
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
