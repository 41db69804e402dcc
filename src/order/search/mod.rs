//! Upper bounds: a problem in, good columns that keep every constraint out.
//!
//! Constructed starts are relaxed by barycentre sweeps and then annealed in rounds, clusters
//! first as wholes.
//! Budgets count work, in estimated nanoseconds of one core, so a result depends on the seed but
//! neither on the clock nor on the number of threads, unless the watch interrupts.

mod anneal;
mod board;
mod cells;
mod coarse;
mod graph;
mod leaps;
mod legalize;
mod moves;
mod outline;
pub(super) mod pins;
mod rectangles;
mod renumber;
mod spectral;
mod starts;
#[cfg(test)]
mod tests;
pub(crate) mod ties;
mod walls;

use super::Problem;
use crate::monitor::Watch;
use crate::options::Effort;
use crate::support::random::Random;
use anneal::Schedule;
use graph::Graph;

/// The work for each movable node in the shortest runs, from small graphs to large ones.
const RUN_WORK: std::ops::Range<u64> = 16_000..400_000;
/// Fewer nodes fit the processor's cache in any order.
const CACHED_NODES: usize = 2000;
/// After this many rounds without a gain, a fresh placement takes the lead even if it is worse.
const PATIENCE: u32 = 12;
const HEAT_FOR_DETAILS: f64 = 0.6;
/// The least that a sketch costs over all its rounds.
const PASSES_A_SKETCH: u64 = 5;
/// A shorter run is not worth another thread.
const PARALLEL_WORK: u64 = 500_000;

/// A feasible placement and its value.
#[derive(Clone)]
struct Candidate {
    columns: Vec<usize>,
    value: f64,
}

impl Candidate {
    fn new(problem: &Problem, columns: Vec<usize>) -> Self {
        Self { value: problem.value(&columns), columns }
    }

    fn or_better(self, other: Self) -> Self {
        if other.value < self.value { other } else { self }
    }
}

/// When to stop before the work is used up.
#[derive(Clone, Copy)]
struct Goal<'a> {
    value: f64,
    watch: Watch<'a>,
}

impl Goal<'_> {
    fn is_met(&self, value: f64) -> bool {
        value <= self.value.max(0.0) * (1.0 + 1e-9)
    }

    fn is_over(&self, value: f64) -> bool {
        self.is_met(value) || self.watch.interruption().is_some()
    }
}

/// The work that `effort` spends on search before any bound is computed.
pub(crate) fn default_work(problem: &Problem, effort: Effort) -> u64 {
    let size = problem.nodes.len().max(problem.edges.len() / 4) as u64;
    // Past 10,000 nodes each move takes longer, and the gain from more of them is small.
    let linear = (1.15e9 * (size as f64 / 1e4).min((size as f64 / 1e4).powf(0.7))) as u64;
    let normal = (100_000 + 3_500 * size * size).min(60_000_000 + linear);
    match effort {
        Effort::Fast => normal / 7,
        Effort::Normal => normal,
        Effort::Exact => 4 * normal,
    }
}

/// The best columns found within `work`, or the first with a value of `stop_at`. They are never worse
/// than the problem's start, and differ from it only if they are better.
///
/// If the constraints contradict each other, which [`from_keys`] tells, the columns break some.
pub(crate) fn find(problem: &Problem, work: u64, seed: u64, stop_at: f64, watch: Watch) -> Vec<usize> {
    let search = |problem: &Problem| search(problem, work, seed, stop_at, watch);
    if problem.nodes.len() < CACHED_NODES { search(problem) } else { renumber::by_level(problem, search) }
}

fn search(problem: &Problem, work: u64, seed: u64, stop_at: f64, watch: Watch) -> Vec<usize> {
    let graph = Graph::new(problem);
    let input_order: Vec<_> = (0..problem.nodes.len()).map(|node| node as f64).collect();
    let Some(start) = problem.start.clone().or_else(|| starts::ranked(&graph, &input_order)) else {
        let mut columns = vec![0; problem.nodes.len()];
        for level in &graph.levels {
            level.iter().zip(problem.span(level.len())).for_each(|(&node, column)| columns[node] = column);
        }
        return columns;
    };
    let (start, goal) = (Candidate::new(problem, start), Goal { value: stop_at, watch });
    if graph.movable.is_empty() || goal.is_over(start.value) {
        return start.columns;
    }
    let mut random = Random::new(seed);
    let preparation = (work / 4).min(50 * graph.pass_work()).max(work / 8).min(400 * graph.pass_work());
    let prepared = starts::best(&graph, start.clone(), preparation, goal, &mut random);
    let best = anneal_in_rounds(&graph, prepared, work - preparation, goal, &mut random);
    if best.value < start.value { follow(&graph, best, &start.columns) } else { start.columns }
}

/// Mirrors `found` and sorts its twins, where that is free, to follow `reference`.
fn follow(graph: &Graph, found: Candidate, reference: &[usize]) -> Vec<usize> {
    let signature = |node: usize| {
        let mut ends: Vec<_> =
            graph.neighbours[node].iter().map(|other| (other.node, other.weight.to_bits())).collect();
        ends.extend(graph.crossers.iter().flat_map(|side| &side[node]).map(|&other| (other, u64::MAX)));
        ends.sort_unstable();
        ends
    };
    let twins = ties::twins(graph.problem, reference, signature);
    let variants = ties::variants(graph.problem, &found.columns, reference, &twins);
    variants.into_iter().find(|columns| graph.problem.value(columns) <= found.value).unwrap_or(found.columns)
}

/// Each round reheats the leading placement in one run and anneals a fresh one in another. Every fourth
/// round is longer, every sixteenth longer still, and so on: no one length suits all graphs.
fn anneal_in_rounds(graph: &Graph, mut best: Candidate, mut work: u64, goal: Goal, random: &mut Random) -> Candidate {
    let nodes = graph.movable.len() as u64;
    let shortest = nodes * (200 * nodes).clamp(RUN_WORK.start, RUN_WORK.end);
    let (mut leader, mut idle_rounds) = (best.clone(), 0);
    for round in 1u64.. {
        if work == 0 || goal.is_over(best.value) {
            break;
        }
        let schedule = Schedule::new(graph, best.value);
        if work < 3 * shortest {
            return run(graph, &best, schedule, if round == 1 { 0.9 } else { 0.6 }, work, goal, random);
        }
        let length = (shortest * 3u64.pow(round.trailing_zeros() / 2)).min(work / 2);
        let (mut first, mut second) = (random.split(), random.split());
        let run =
            |start: &Candidate, heat, work, random: &mut Random| run(graph, start, schedule, heat, work, goal, random);
        let mut reheated = || run(&leader, 0.4 + 0.7 * first.fraction(), length, &mut first);
        let mut fresh = || {
            let (start, spent) = starts::fresh(graph, goal, &mut second);
            run(
                start.as_ref().unwrap_or(&best),
                0.5 + 0.5 * second.fraction(),
                length.saturating_sub(spent),
                &mut second,
            )
        };
        let (one, other) = if length >= PARALLEL_WORK { rayon::join(reheated, fresh) } else { (reheated(), fresh()) };
        idle_rounds = if one.value.min(other.value) < leader.value { 0 } else { idle_rounds + 1 };
        leader = if idle_rounds == PATIENCE { other } else { one.or_better(other) };
        idle_rounds %= PATIENCE;
        if leader.value < best.value {
            best = leader.clone();
        }
        work -= 2 * length;
    }
    best
}

/// One run, which anneals the clusters first if there is the work for it. Never worse than `start`.
fn run(
    graph: &Graph,
    start: &Candidate,
    schedule: Schedule,
    heat: f64,
    work: u64,
    goal: Goal,
    random: &mut Random,
) -> Candidate {
    let part = work / 8 * 5;
    match coarse::run(graph, start, heat, part, goal, random) {
        Some(outline) => {
            let found = anneal::run(graph, &outline, schedule, heat.min(HEAT_FOR_DETAILS), work - part, goal, random);
            start.clone().or_better(found)
        }
        None => anneal::run(graph, start, schedule, heat, work, goal, random),
    }
}

/// Polishes feasible `columns` at a temperature that keeps their overall shape.
pub(crate) fn improve(
    problem: &Problem,
    columns: Vec<usize>,
    work: u64,
    seed: u64,
    stop_at: f64,
    watch: Watch,
) -> Vec<usize> {
    let graph = Graph::new(problem);
    let (start, goal) = (Candidate::new(problem, columns), Goal { value: stop_at, watch });
    if graph.movable.is_empty() {
        return start.columns;
    }
    let found =
        anneal::run(&graph, &start, Schedule::new(&graph, start.value), 0.4, work, goal, &mut Random::new(seed));
    follow(&graph, found, problem.start.as_ref().unwrap_or(&start.columns))
}

/// The best columns that annealing reaches from `sketches` of wished columns, of which each round keeps the better
/// half. `None` if no sketch that `work` allows fits the constraints.
pub(crate) fn from_sketches(
    problem: &Problem,
    sketches: &[Vec<f64>],
    work: u64,
    seed: u64,
    stop_at: f64,
    watch: Watch,
) -> Option<Vec<usize>> {
    let (graph, goal, mut random) = (Graph::new(problem), Goal { value: stop_at, watch }, Random::new(seed));
    let affordable = work / (PASSES_A_SKETCH * graph.pass_work());
    let fitting = sketches.iter().take(affordable as usize).filter_map(|keys| legalize::all_levels(&graph, keys));
    let mut field: Vec<_> = fitting.map(|columns| Candidate::new(problem, columns)).collect();
    field.sort_by(|a, b| a.value.total_cmp(&b.value));
    let rounds = u64::from(field.len().checked_ilog2()?) + 1;
    for round in (0..rounds).rev() {
        if graph.movable.is_empty() || goal.is_over(field[0].value) {
            break;
        }
        field.truncate(1 << round);
        let (schedule, length) = (Schedule::new(&graph, field[0].value), work / rounds / field.len() as u64);
        for each in &mut field {
            *each = anneal::run(&graph, each, schedule, HEAT_FOR_DETAILS, length, goal, &mut random);
        }
        field.sort_by(|a, b| a.value.total_cmp(&b.value));
    }
    let best = field.swap_remove(0);
    Some(match &problem.start {
        Some(start) => follow(&graph, best, start),
        None => best.columns,
    })
}

/// Feasible columns near the wished ones in `keys`. Without clusters, there are none only if the
/// constraints contradict each other; with clusters, also if the wished order does not fit the grid.
pub(crate) fn from_keys(problem: &Problem, keys: &[f64]) -> Option<Vec<usize>> {
    legalize::all_levels(&Graph::new(problem), keys)
}
