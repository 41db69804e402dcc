//! The inequalities and the certificate's own figure, against enumeration.

use rand::{RngExt, SeedableRng};

use super::certificate::Certifier;
use super::inequality::Inequality;
use super::siblings::{Orders, Pile, Sibling};
use super::vector::Vector;
use super::{Descent, Finder, Model, Random, Task};
use crate::options::{Align, Objective, Options, Solver};
use crate::order::bound::counting;
use crate::order::testing::{self, watch};
use crate::order::{Bounds, Node, Problem, Proof, search, solve};

/// Half of them have clusters, and every third has lost so many edges that it falls apart.
fn problems(seeds: std::ops::Range<u64>) -> impl Iterator<Item = (u64, Problem)> {
    seeds.map(|seed| {
        let mut problem = if seed % 2 == 0 { testing::clustered(seed) } else { testing::problem(seed) };
        problem.edges.truncate(if seed % 3 == 0 { 4 } else { usize::MAX });
        (seed, Problem { objective: Objective::Verticality, ..problem })
    })
}

/// The best certificate, which no best value has clipped.
fn bound(problem: &Problem) -> f64 {
    run(problem).0
}

fn run(problem: &Problem) -> (f64, Option<Vec<Vec<f64>>>) {
    let columns = problem.start.clone().unwrap_or_else(|| testing::random_columns(problem, 0));
    let task = Task {
        problem,
        target: problem.value(&columns) + 1.0,
        work: 10_000_000,
        memory: 1 << 30,
        seed: 0,
        watch: watch(),
    };
    let mut best = 0.0;
    let sketches = task.run(&columns, &mut |bound| best = bound.max(best));
    (best, sketches)
}

/// By how much each inequality holds at least, over all placements. None may be broken.
fn least_slacks(model: &Model, inequalities: &[Inequality], seed: u64) -> Vec<f64> {
    let mut least = vec![f64::INFINITY; inequalities.len()];
    testing::enumerate(model.problem, |columns| {
        let positions: Vec<_> = columns.iter().map(|&column| model.position(column)).chain([1.0]).collect();
        let at: Vec<_> = positions.iter().map(|&position| Vector::on_first_axis(position as f32)).collect();
        for (inequality, least) in inequalities.iter().zip(&mut least) {
            let mut sum = 0.0;
            inequality.form().squares(|weight, terms| {
                let root: f64 = terms.map(|(point, factor)| factor * positions[point as usize]).sum();
                sum += weight * root * root;
            });
            *least = least.min(inequality.sign() * (sum - inequality.limit()));
            assert!(*least > -1e-9, "seed {seed}: {inequality:?}");
            assert!((sum - f64::from(inequality.form().value(&at))).abs() < 1e-3, "seed {seed}: {inequality:?}");
        }
    });
    least
}

#[test]
fn every_inequality_that_can_be_built_holds_in_every_placement() {
    let mut across_levels = 0;
    for (seed, problem) in problems(0..150) {
        let (model, mut random) = (&Model::new(&problem), Random::seed_from_u64(seed));
        let mut inequalities = Vec::from(Inequality::unit(model));
        for _ in 0..70 {
            let nodes: Vec<_> =
                (0..random.random_range(1..5)).map(|_| random.random_range(0..model.unit() as u32)).collect();
            let level = |node: &u32| problem.nodes[*node as usize].level;
            let blocks = Inequality::blocks(model, &nodes);
            across_levels += usize::from(blocks.is_some() && nodes.iter().any(|node| level(node) != level(&nodes[0])));
            inequalities.extend(blocks);
            let others = (0..[1, 1, 3][random.random_range(0..3)]).map(|_| random.random_range(0..model.unit() as u32));
            inequalities.extend(Inequality::parity(model, nodes.clone(), others.collect()));
            inequalities.extend(Inequality::within_grid(model, nodes.clone()));
            inequalities.extend(Inequality::spread(model, nodes));
        }
        least_slacks(model, &inequalities, seed);
    }
    assert!(across_levels > 100, "{across_levels}");
}

/// With irrational prices, a certificate that reached the optimum would have ignored its rounding errors.
#[test]
fn the_certificate_stays_strictly_below_the_optimum_and_close_to_it() {
    let (mut bounds, mut optima) = (0.0, 0.0);
    for (seed, mut problem) in problems(0..300) {
        problem.edges.iter_mut().for_each(|edge| edge.weight *= std::f64::consts::SQRT_2);
        let (bound, optimum) = (bound(&problem), testing::optimum(&problem));
        assert!(bound < optimum || bound == 0.0, "seed {seed}: {bound} against {optimum}");
        (bounds, optima) = (bounds + bound, optima + optimum);
    }
    assert!(bounds > 0.8 * optima, "{bounds} of {optima}");
}

#[test]
fn any_multipliers_give_a_valid_bound() {
    for (seed, problem) in problems(0..100) {
        let (model, mut random) = (&Model::new(&problem), Random::seed_from_u64(seed));
        let (columns, optimum) = (problem.start.as_ref().unwrap(), testing::optimum(&problem));
        let mut descent = Descent::new(model, columns, f64::INFINITY, &mut random).unwrap();
        let mut finder = Finder::new(model, columns, 10);
        for _ in 0..8 {
            descent.renew(finder.violated(&descent.at, &descent.crowds(), &mut random).0);
            descent.round(10, 2.0);
        }
        let [unit, _] = Inequality::unit(model);
        let certified = |terms: &[_]| Certifier::new(usize::MAX).bound(model, terms, u64::MAX, watch());
        for noise in [0.01, 1.0, 100.0] {
            let mut terms = descent.multipliers();
            terms.iter_mut().for_each(|term| term.1 += noise * random.random::<f64>());
            assert!(certified(&terms).is_none_or(|bound| bound <= optimum), "seed {seed}, noise {noise}");
        }
        for multiplier in [-1.0, f64::NAN, f64::INFINITY] {
            assert_eq!(certified(&[(&unit, multiplier)]), None);
        }
    }
}

#[test]
fn complete_bipartite_graphs_are_bounded_closely() {
    for (above, below) in [(1, 6), (1, 31), (4, 4), (7, 19), (20, 30)] {
        let wanted = counting::complete_bipartite(above, below);
        let bound = bound(&testing::complete_bipartite(above, below, Align::Wide));
        assert!(bound <= wanted && bound > 0.97 * wanted, "K({above}, {below}): {bound} against {wanted}");
    }
}

#[test]
fn clusters_side_by_side_pay_for_the_edges_between_them() {
    // Each level holds three nodes of each cluster, and every edge changes sides.
    let mut problem = testing::complete_bipartite(6, 6, Align::Wide);
    problem.nodes.iter_mut().zip(0..).for_each(|(node, index)| node.cluster = Some(index % 6 / 3));
    problem.edges.retain(|edge| edge.lower - 6 == (edge.upper + 3) % 6 || edge.lower - 6 == (edge.upper + 4) % 6);
    (problem.clusters, problem.start) = (vec![None; 2], Some((0..12).map(|node| node % 6).collect()));
    let (bound, optimum) = (bound(&problem), testing::optimum(&problem));
    assert!(bound <= optimum && bound > 0.9 * optimum, "{bound} against {optimum}");
}

#[test]
fn a_wide_sibling_in_the_middle_parts_the_others() {
    for (widths, width) in [(&[2, 2, 2][..], 6), (&[3, 1, 2], 7), (&[2, 1, 2, 2], 7)] {
        // The upper level gives each cluster its width, and the lower holds one more node of each.
        let upper = widths.iter().zip(0..).flat_map(|(&width, cluster)| vec![(0, cluster); width]);
        let nodes = upper.chain((0..widths.len()).map(|cluster| (1, cluster)));
        let nodes: Vec<_> = nodes.map(|(level, cluster)| Node { level, pin: None, cluster: Some(cluster) }).collect();
        let lower: Vec<u32> = (nodes.len() - widths.len()..nodes.len()).map(|node| node as u32).collect();
        let precedences =
            (1..nodes.len() - widths.len()).filter(|&node| nodes[node].cluster == nodes[node - 1].cluster);
        let precedences = precedences.map(|node| (node - 1, node)).collect();
        let problem = Problem { nodes, width, precedences, clusters: vec![None; widths.len()], ..Problem::default() };
        let model = &Model::new(&problem);
        let sets = [lower.clone(), [&lower[1..], &[0, 1]].concat()];
        let (inequalities, mut least) = (sets.map(|set| Inequality::blocks(model, &set).unwrap()), [f32::INFINITY; 2]);
        testing::enumerate(&problem, |columns| {
            let at: Vec<_> = columns.iter().map(|&column| Vector::on_first_axis(column as f32)).collect();
            least.iter_mut().zip(&inequalities).for_each(|(least, each)| *least = least.min(each.form().value(&at)));
        });
        for (least, inequality) in least.into_iter().map(f64::from).zip(inequalities) {
            // Whole columns cost a little more than the limit knows.
            assert!((-1e-4..0.7).contains(&(least - inequality.limit())), "{widths:?}: {least}, {inequality:?}");
        }
    }
}

#[test]
fn the_parity_of_rows_holds_and_is_tight_wherever_their_holes_are() {
    for (even, odd, width) in [(2, 1, 6), (4, 1, 7), (2, 3, 6), (4, 3, 6), (6, 1, 8)] {
        let mut problem = Problem { width, ..testing::complete_bipartite(even, odd, Align::Wide) };
        problem.precedences = (1..even + odd).filter(|&node| node != even).map(|node| (node - 1, node)).collect();
        let (model, nodes) = (&Model::new(&problem), Vec::from_iter(0..(even + odd) as u32));
        let parity = Inequality::parity(model, nodes[..even].to_vec(), nodes[even..].to_vec()).unwrap();
        assert!(least_slacks(model, &[parity], 0)[0] < 1e-9, "{even} and {odd}");
    }
}

#[test]
fn links_are_as_long_as_the_orders_of_their_siblings_say() {
    let (mut tight, mut passing, mut nested) = (0, 0, 0);
    for seed in 0..150 {
        let problem = testing::nested(seed);
        let (model, mut random) = (&Model::new(&problem), Random::seed_from_u64(seed));
        let mut inequalities = Vec::new();
        for scope in [None, None, None, Some(0)] {
            let mut pile = || {
                let first = random.random_range(0..model.unit());
                let (mut pile, sibling) = (Pile::of(model, first), Sibling::of(model, first, scope)?);
                for other in (0..4).map(|_| random.random_range(0..model.unit())) {
                    if Sibling::of(model, other, scope) == Some(sibling) {
                        pile.add(model, other);
                    }
                }
                nested += usize::from(2.0 * pile.inset() > pile.nodes().len() as f32);
                Some((sibling, pile))
            };
            let ends = (0..8).filter_map(|_| pile().zip(pile())).filter(|(one, other)| one.0 != other.0);
            let links = ends.map(|(one, other)| [one.1, other.1]).collect();
            let Some(orders) = Orders::new(model, scope, links) else { continue };
            let weights: Vec<f32> = orders.links().iter().map(|_| random.random()).collect();
            let touching = orders.links().iter().map(|link| (link[0].inset() + link[1].inset()).powi(2));
            let touching: f32 = touching.zip(&weights).map(|(square, weight)| square * weight).sum();
            passing += usize::from(orders.least(&weights).unwrap() > f64::from(touching));
            inequalities.extend(Inequality::over_siblings(&orders, &weights));
            assert_eq!(orders.least(&vec![-1.0; weights.len()]), None);
        }
        tight += least_slacks(model, &inequalities, seed).into_iter().filter(|&slack| slack < 0.01).count();
    }
    assert!(tight > 20 && passing > 20 && nested > 20, "{tight} {passing} {nested}");
}

#[test]
fn a_sketch_is_often_the_optimum_without_any_search() {
    let (mut sketched, mut optimal) = (0, 0);
    for (seed, problem) in problems(0..150) {
        let Some(sketches) = run(&problem).1 else { continue };
        let optimum = testing::optimum(&problem);
        let mut placements = sketches.iter().filter_map(|keys| search::from_keys(&problem, keys));
        optimal += usize::from(placements.any(|columns| problem.value(&columns) <= optimum + 1e-9));
        sketched += 1;
        let annealed = search::from_sketches(&problem, &sketches, 300_000, seed, 0.0, watch());
        assert!(annealed.is_none_or(|columns| problem.admits(&columns)), "seed {seed}");
    }
    assert!(sketched > 120 && 2 * optimal > sketched, "{optimal} of {sketched}");
}

/// Without work for the search, the best value is often no check on the bound.
#[test]
fn nested_clusters_are_bounded_closely_under_a_starved_search() {
    let settings = Options { solver: Some(Solver::Nodes), ..Options::default() }.resolved();
    let (mut bounds, mut optima, mut starved) = (0.0, 0.0, 0);
    for seed in 0..150 {
        let problem = testing::nested(seed);
        let (optimum, raw) = (testing::optimum(&problem), bound(&problem));
        let solution = solve(&problem, &settings, 0.0, Proof::Leading(Bounds::ALL), watch());
        assert!(raw <= optimum && solution.lower_bound <= optimum, "seed {seed}");
        starved += usize::from(solution.value > optimum);
        (bounds, optima) = (bounds + raw, optima + optimum);
    }
    assert!(bounds > 0.9 * optima && starved > 30, "{bounds} of {optima}, {starved} starved");
}
