//! The inequalities and the certificate's own figure, against enumeration.

use rand::{RngExt, SeedableRng};

use super::certificate::Certifier;
use super::inequality::Inequality;
use super::vector::Vector;
use super::{Descent, Finder, Model, Random, Task};
use crate::options::{Align, Objective};
use crate::order::testing::{self, watch};
use crate::order::{Node, Problem, counting};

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
    task.run(&columns, &mut |bound| best = bound.max(best));
    best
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
            inequalities.extend(Inequality::star(model, random.random_range(0..model.unit()), nodes.clone()));
            inequalities.extend(Inequality::within_grid(model, nodes.clone()));
            inequalities.extend(Inequality::spread(model, nodes));
        }
        testing::enumerate(&problem, |columns| {
            let positions: Vec<_> = columns.iter().map(|&column| model.position(column)).chain([1.0]).collect();
            let at: Vec<_> = positions.iter().map(|&position| Vector::on_first_axis(position as f32)).collect();
            for inequality in &inequalities {
                let mut sum = 0.0;
                inequality.squares(|weight, points, less| {
                    let root: f64 = points.iter().map(|&point| positions[point as usize]).sum();
                    sum += weight * (root - less.map_or(0.0, |point| positions[point as usize])).powi(2);
                });
                assert!(inequality.sign() * (sum - inequality.limit()) > -1e-9, "seed {seed}: {inequality:?}");
                assert!((sum - f64::from(inequality.measure(&at).0)).abs() < 1e-4, "seed {seed}: {inequality:?}");
            }
        });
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
            descent.renew(finder.violated(&descent.at, &mut random).0);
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
            least.iter_mut().zip(&inequalities).for_each(|(least, each)| *least = least.min(each.measure(&at).0));
        });
        for (least, inequality) in least.into_iter().map(f64::from).zip(inequalities) {
            // Whole columns cost a little more than the limit knows.
            assert!((-1e-4..0.7).contains(&(least - inequality.limit())), "{widths:?}: {least}, {inequality:?}");
        }
    }
}
