//! Whole solves, branching and symmetry breaking against enumeration.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::bound::pairs::branch::{self, Budget};
use super::bound::pairs::cells::Cells;
use super::bound::pairs::symmetry;
use super::problem::grain;
use super::record::Record;
use super::testing::{self, watch};
use super::{BoundSource, Bounds, Edge, LevelGraph, Node, Problem, Proof, Scaled, Solution, bound, solve};
use crate::monitor::{Monitor, Status, Watch};
use crate::options::{Align, Effort, Objective, Options, Settings, Solver};

fn settings(effort: Effort) -> Settings {
    Options { effort: Some(effort), ..Options::default() }.resolved()
}

fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-12 * a.abs()
}

/// Branch and bound alone, from a random placement and no bound.
fn branched(problem: &Problem, solver: Solver, watch: Watch) -> Solution {
    let mut record = Record::new(problem, problem.start.clone().unwrap(), 0.0, watch);
    let cells = Cells::new(problem, usize::MAX).unwrap();
    let order = symmetry::broken(problem, &cells, cells.forced(problem).unwrap(), record.columns(), u64::MAX);
    let budget = Budget { work: u64::MAX, memory: usize::MAX };
    branch::explore(
        &mut record,
        &cells,
        order,
        &Settings { solver, ..settings(Effort::Normal) },
        budget,
        &mut |_, _| (),
    );
    record.into_solution()
}

/// Levels of `width` nodes, each joined to two pseudo-random nodes below.
fn tangle(depth: usize, width: usize) -> Problem {
    let edge = |upper: usize, step: usize| {
        let lower = (upper / width + 1) * width + (upper * upper * step + upper / 2 + step) % width;
        Edge { upper, lower, weight: 1.0, visible: true }
    };
    Problem {
        nodes: (0..depth * width).map(|node| Node { level: node / width, ..Node::default() }).collect(),
        edges: (0..(depth - 1) * width).flat_map(|upper| [edge(upper, 3), edge(upper, 7)]).collect(),
        width: width + 1,
        ..Problem::default()
    }
}

#[test]
fn the_optimum_lies_between_bound_and_value() {
    for seed in 0..150 {
        let problem = testing::problem(seed);
        let optimum = testing::optimum(&problem);
        for effort in [Effort::Fast, Effort::Normal, Effort::Exact] {
            let Solution { columns, value, lower_bound, status, .. } =
                solve(&problem, &settings(effort), 1.0, Proof::Leading(Bounds::ALL), watch());
            assert!(problem.admits(&columns) && is_close(value, problem.value(&columns)), "seed {seed}");
            assert!(lower_bound <= optimum || is_close(lower_bound, optimum), "seed {seed}: {lower_bound} > {optimum}");
            assert_eq!(status == Status::Proved, lower_bound == value, "seed {seed}");
            assert!(effort != Effort::Exact || status == Status::Proved, "seed {seed}");
        }
    }
}

#[test]
fn branch_and_bound_equals_enumeration() {
    let mut branched_on = Vec::new();
    for seed in 0..300 {
        let mut problem = testing::problem(seed);
        if seed % 4 == 0 {
            // No bound can be rounded up with such weights.
            problem.edges.iter_mut().zip(2..).for_each(|(edge, number)| edge.weight *= f64::from(number).sqrt());
        }
        let solver = [(1, Solver::Admm), (2, Solver::Bundle)].into_iter().find(|each| seed % 20 == each.0);
        let solution = branched(&problem, solver.map_or(Solver::Auto, |each| each.1), watch());
        assert!(problem.admits(&solution.columns), "seed {seed}");
        assert!(is_close(solution.value, testing::optimum(&problem)), "seed {seed}");
        assert_eq!((solution.status, solution.lower_bound), (Status::Proved, solution.value), "seed {seed}");
        branched_on.extend((solution.bound_source == BoundSource::Branching).then_some(problem.objective));
    }
    for objective in [Objective::Verticality, Objective::Crossings, Objective::Combined] {
        assert!(branched_on.contains(&objective), "{objective} never needed a branch");
    }
}

#[test]
fn a_solve_that_is_stopped_at_any_moment_has_a_valid_bound() {
    let mut stopped = 0;
    for seed in 0..40 {
        let problem = testing::problem(seed);
        let optimum = testing::optimum(&problem);
        for patience in [0, 3, 30, 100, 300, 1000] {
            let polls = AtomicUsize::new(0);
            let cancel = || polls.fetch_add(1, Ordering::Relaxed) >= patience;
            let solution =
                branched(&problem, Solver::Auto, Watch::start(Monitor::default().cancel_when(&cancel), None));
            assert!(solution.lower_bound <= optimum || is_close(solution.lower_bound, optimum), "seed {seed}");
            stopped += usize::from(solution.status == Status::Cancelled);
        }
    }
    assert!(stopped > 40);
}

#[test]
fn breaking_symmetry_keeps_an_optimum() {
    let mut broken = 0;
    for seed in 0..300 {
        let mut problem = testing::problem(seed);
        problem.edges.truncate(seed as usize % 9);
        let cells = Cells::new(&problem, usize::MAX).unwrap();
        let forced = cells.forced(&problem).unwrap();
        let work = if seed % 3 == 0 { 300 * seed } else { u64::MAX };
        let order = symmetry::broken(&problem, &cells, forced.clone(), problem.start.as_ref().unwrap(), work);
        let decided = (0..cells.pairs.len()).filter(|&pair| order.side(pair) != forced.side(pair));
        let precedences: Vec<_> = decided
            .filter_map(|pair| cells.nodes_of(pair).map(|(a, b)| if order.side(pair) > 0 { (a, b) } else { (b, a) }))
            .collect();
        broken += usize::from(precedences.len() > 1);
        let optimum = testing::optimum(&problem);
        problem.precedences.extend(precedences);
        assert!(is_close(optimum, testing::optimum(&problem)), "seed {seed}");
    }
    assert!(broken > 100);
}

#[test]
fn values_differ_by_multiples_of_the_grain() {
    for seed in 0..200 {
        let problem = Scaled::new(&testing::problem(seed)).problem;
        let (grain, first) = (grain::of(&problem), problem.value(problem.start.as_ref().unwrap()));
        testing::enumerate(&problem, |columns| {
            let difference = problem.value(columns) - first;
            assert!(
                difference == 0.0 || (difference - grain * (difference / grain).round()).abs() < 1e-9,
                "seed {seed}"
            );
        });
    }
    assert_eq!(grain::of(&testing::complete_bipartite(2, 3, Align::Narrow)), 2.0);
}

#[test]
fn extreme_weights_are_solved_like_others() {
    for factor in [1e-200, 1e-9, 1e9, 1e200] {
        let mut problem = Problem { objective: Objective::Verticality, ..testing::problem(5) };
        problem.edges.iter_mut().for_each(|edge| edge.weight *= factor);
        assert!(is_close(branched(&problem, Solver::Auto, watch()).value, testing::optimum(&problem)), "{factor}");
    }
}

#[test]
fn progress_only_improves_and_ends_at_the_solution() {
    let history = Mutex::new(Vec::new());
    let note = |progress: crate::Progress| history.lock().unwrap().push((progress.value, progress.lower_bound));
    let watch = Watch::start(Monitor::default().on_progress(&note), None);
    let solution = solve(&tangle(3, 6), &settings(Effort::Exact), 1.0, Proof::Leading(Bounds::ALL), watch);
    let history = history.into_inner().unwrap();
    assert!(history.len() > 1 && history.is_sorted_by(|a, b| a.0 >= b.0 && a.1 <= b.1), "{history:?}");
    assert_eq!(history.last(), Some(&(solution.value, solution.lower_bound)));
}

#[test]
fn too_little_memory_leaves_the_counting_bound() {
    let solution = solve(
        &tangle(3, 6),
        &Settings { sdp_memory: 0, ..settings(Effort::Exact) },
        0.01,
        Proof::Leading(Bounds::ALL),
        watch(),
    );
    assert_eq!((solution.bound_source, solution.status), (BoundSource::Counting, Status::BudgetSpent));
}

#[test]
fn the_thread_count_changes_nothing() {
    // The first is large enough for every step to be split; the second branches.
    let mut fractional = tangle(3, 6);
    fractional.edges.iter_mut().zip(2..).for_each(|(edge, number)| edge.weight = f64::from(number).sqrt());
    for (mut problem, work) in [(tangle(4, 15), 400_000_000), (fractional, 150_000_000)] {
        // Unrounded bounds show the smallest difference.
        problem.edges[0].weight = std::f64::consts::PI;
        let outcomes = [1, 2, 5].map(|threads| {
            let settings = Settings { threads: Some(threads), ..settings(Effort::Normal) };
            // The engine settles only as closely as the best value makes worthwhile.
            let columns = super::search::find(&problem, 1_000_000, 0, 0.0, watch());
            let (mut record, cells) =
                (Record::new(&problem, columns, 0.0, watch()), Cells::new(&problem, usize::MAX).unwrap());
            let (order, budget) = (cells.forced(&problem).unwrap(), Budget { work, memory: usize::MAX });
            settings.on_threads(|| branch::explore(&mut record, &cells, order, &settings, budget, &mut |_, _| ()));
            (record.bound(), record.columns().to_vec())
        });
        assert!(outcomes[0].0 > 0.0 && outcomes.iter().all(|outcome| *outcome == outcomes[0]), "{outcomes:?}");
    }
}

#[test]
fn scaling_all_prices_changes_nothing_else() {
    for seed in 0..40 {
        let solved = |factor: f64| {
            let mut problem = testing::problem(seed);
            problem.edges.iter_mut().for_each(|edge| edge.weight *= factor);
            problem.crossing_weight *= factor;
            let solution = solve(&problem, &settings(Effort::Normal), 1.0, Proof::Leading(Bounds::ALL), watch());
            (solution.columns, solution.bound_source, solution.status)
        };
        for factor in [1e-5, 3e7, std::f64::consts::PI] {
            assert_eq!(solved(factor), solved(1.0), "seed {seed}, factor {factor}");
        }
    }
}

#[test]
fn a_proof_on_the_side_leaves_the_columns_alone() {
    let (mut raised, mut lowered) = (0, 0);
    for width in 6..12 {
        let [skipped, aside] = [Proof::Skipped, Proof::Aside(Bounds::ALL)]
            .map(|proof| solve(&tangle(3, width), &settings(Effort::Normal), 0.05, proof, watch()));
        assert!(skipped.columns == aside.columns && aside.value <= skipped.value);
        raised += usize::from(aside.lower_bound > skipped.lower_bound);
        lowered += usize::from(aside.value < skipped.value);
    }
    assert!(raised > 0 && lowered > 0);
}

/// From a random placement and with no work for a search, so that the best value seldom checks the bound.
#[test]
fn nodes_and_counted_crossings_add_up_to_a_bound() {
    let mut raised = 0;
    for seed in 0..100 {
        let problem = Problem { objective: Objective::Combined, ..testing::problem(seed) };
        let mut record = Record::new(&problem, problem.start.clone().unwrap(), 0.0, watch());
        bound::tighten(&mut record, &Settings { solver: Solver::Nodes, ..settings(Effort::Normal) }, 0.0);
        assert!(record.bound() <= testing::optimum(&problem), "seed {seed}");
        raised += usize::from(record.bound() > problem.non_verticality(&testing::best(&problem)));
    }
    assert!(raised > 20, "{raised}");
}

#[test]
fn no_certificate_proves_an_optimum_under_irrational_prices() {
    let mut certified = 0;
    for (seed, solver) in (0..80).zip([Solver::Nodes, Solver::LowRank].into_iter().cycle()) {
        let mut problem = Problem { objective: Objective::Verticality, ..testing::problem(seed) };
        let primes = (2..).filter(|&number: &u32| (2..number).all(|factor| number % factor != 0));
        problem.edges.iter_mut().zip(primes).for_each(|(edge, prime)| edge.weight = f64::from(prime).sqrt());
        let solution = solve(
            &problem,
            &Settings { solver, ..settings(Effort::Normal) },
            1.0,
            Proof::Leading(Bounds::ALL),
            watch(),
        );
        let is_certified = solution.bound_source == BoundSource::Relaxation;
        assert!(!is_certified || solution.status != Status::Proved, "seed {seed}");
        certified += usize::from(is_certified);
    }
    assert!(certified > 20, "{certified}");
}

#[test]
fn a_chain_of_tangles_is_proved_part_by_part() {
    // Too wide for the dynamic program, and too large for the pairs as a whole.
    let (link, count) = (tangle(3, 4), 8);
    let mut chain = Problem { width: 31, align: Align::Wide, ..Problem::default() };
    for index in 0..count {
        let first = chain.nodes.len();
        chain.nodes.extend(link.nodes.iter().map(|node| Node { level: 3 * index + node.level, ..*node }));
        chain.edges.extend(link.edges.iter().map(|edge| Edge {
            upper: first + edge.upper,
            lower: first + edge.lower,
            ..*edge
        }));
        chain.edges.extend(first.checked_sub(1).map(|upper| Edge { upper, lower: first, weight: 1.0, visible: true }));
    }
    let solved =
        |problem: &Problem| solve(problem, &settings(Effort::Exact), 1.0, Proof::Leading(Bounds::ALL), watch());
    let (whole, one) = (solved(&chain), solved(&Problem { width: 12, ..link }));
    assert_eq!((whole.status, whole.value), (Status::Proved, count as f64 * one.value));
}

/// Values are exact up to 2⁵², but the terms that an argument cancels are not.
#[test]
fn light_edges_count_beside_the_heaviest() {
    let mut exact = 0;
    for seed in 0..400 {
        let mut problem = Problem { objective: Objective::Verticality, ..testing::problem(seed) };
        for (edge, number) in problem.edges.iter_mut().zip(seed..) {
            edge.weight = [1.0, 1e15, 2.0, 3.0][number as usize % 4];
        }
        let optimum = testing::optimum(&problem);
        if optimum < 4e15 {
            exact += 1;
            // No search, so that nothing but the proof finds the optimum.
            let mut record = Record::new(&problem, problem.start.clone().unwrap(), 0.0, watch());
            bound::tighten(&mut record, &settings(Effort::Normal), 1.0);
            assert!(record.bound() <= optimum, "seed {seed}: {} > {optimum}", record.bound());
        }
    }
    assert!(exact > 200, "{exact}");
}

fn random_and_best_placement(problem: &Problem) -> (Record<'_>, Vec<usize>) {
    let record = Record::new(problem, testing::random_columns(problem, 0), 1.0, watch());
    (record, testing::best(problem))
}

#[test]
#[should_panic(expected = "is refuted")]
fn a_bound_above_the_best_value_fails_a_test() {
    let problem = tangle(2, 3);
    let (mut record, best) = random_and_best_placement(&problem);
    record.offer(&best);
    record.raise(problem.value(&best) + 0.5, BoundSource::Relaxation);
}

#[test]
#[should_panic(expected = "is refuted")]
fn a_value_below_the_bound_fails_a_test() {
    let problem = tangle(2, 3);
    let (mut record, best) = random_and_best_placement(&problem);
    record.raise_for_better(f64::INFINITY, BoundSource::Branching);
    record.offer(&best);
}

#[test]
fn a_refuted_bound_gives_way_to_counting_and_the_caller_is_warned() {
    let problem = tangle(2, 3);
    let (mut record, best) = random_and_best_placement(&problem);
    record.raise_for_better(f64::INFINITY, BoundSource::Branching);
    let mut later = record.clone().into_solution();
    let warnings = |solution: &Solution| LevelGraph::new().orders(&problem, &[], solution).warnings;
    assert_eq!(warnings(&later), []);
    later.fall_back(&problem, problem.value(&best));
    record.fall_back();
    record.raise(2.0, BoundSource::Relaxation);
    for (solution, counted) in [(record.into_solution(), 1.0), (later, super::bound::counting::bound(&problem))] {
        assert!(warnings(&solution)[0].message.contains("only the counting bound"));
        assert_eq!(solution.status, Status::BudgetSpent);
        assert_eq!((solution.lower_bound, solution.bound_source), (counted, BoundSource::Counting));
    }
}
