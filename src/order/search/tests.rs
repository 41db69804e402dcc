use super::board::Board;
use super::moves::Shift;
use super::*;
use crate::options::{Align, Objective};
use crate::order::bound::counting;
use crate::order::testing::{self, watch};
use crate::order::{Edge, Node};

#[test]
fn finds_the_optimum_of_small_problems() {
    let mut missed = Vec::new();
    for seed in 0..400 {
        let problem = testing::problem(seed);
        let optimum = testing::optimum(&problem);
        let columns = find(&problem, 2_000_000, seed, optimum, watch());
        assert!(problem.admits(&columns), "seed {seed}");
        if problem.value(&columns) > optimum + 1e-9 {
            // On a full grid, clusters can lock each other in.
            assert!(!problem.clusters.is_empty(), "seed {seed}");
            missed.push(seed);
        }
    }
    assert!(missed.len() <= 4, "{missed:?}");
}

#[test]
fn every_move_keeps_the_constraints_and_the_value() {
    for seed in 0..300 {
        let problem = testing::problem(seed);
        let (graph, mut random) = (Graph::new(&problem), Random::new(seed));
        let start = problem.start.as_ref().unwrap();
        let mut board = Board::new(&graph, start, problem.value(start));
        for step in 0..200 {
            let (node, to) = (random.below(start.len()), random.below(problem.width) as i32);
            match step % 4 {
                0 => board.try_swap(node, to, 20.0),
                1 => board.try_chain(node, to, [Shift::Swap, Shift::Insert][random.below(2)], 20.0, &mut random),
                2 => board.sift(node, 4, 50.0, 10.0, &mut random),
                _ => board.try_cluster(random.below(3), 50.0, &mut random),
            }
            let columns: Vec<_> = board.columns[..start.len()].iter().map(|&column| column as usize).collect();
            assert!(problem.admits(&columns), "seed {seed}, step {step}");
            assert!((board.value - problem.value(&columns)).abs() < 1e-6, "seed {seed}, step {step}");
        }
    }
}

#[test]
fn hubs_count_their_crossings_like_other_nodes() {
    let mut problem = Problem { objective: Objective::Crossings, ..testing::complete_bipartite(3, 60, Align::Narrow) };
    let mut random = Random::new(1);
    problem.edges.retain(|_| random.below(4) > 0);
    let (graph, mut columns) = (Graph::new(&problem), testing::random_columns(&problem, 1));
    let before = problem.value(&columns);
    let change = Board::new(&graph, &columns, before).priced_swap(0, columns[0] as i32, columns[1] as i32);
    columns.swap(0, 1);
    assert_eq!(before + change, problem.value(&columns));
}

#[test]
fn any_keys_give_feasible_columns() {
    for seed in 0..1000 {
        let problem = testing::problem(seed);
        let mut random = Random::new(seed);
        let mut keys: Vec<_> = problem.nodes.iter().map(|_| 8.0 * random.fraction() - 2.0).collect();
        keys[0] = [keys[0], f64::NAN, f64::INFINITY][random.below(3)];
        match from_keys(&problem, &keys) {
            Some(columns) => assert!(problem.admits(&columns), "seed {seed}"),
            None => assert!(!problem.clusters.is_empty(), "seed {seed}"),
        }
        if problem.clusters.is_empty() {
            let keys: Vec<_> = problem.start.iter().flatten().map(|&column| column as f64).collect();
            assert_eq!(from_keys(&problem, &keys), problem.start, "seed {seed}");
        }
    }
}

#[test]
fn polishing_never_loses() {
    let mut gains = 0;
    for seed in 0..100 {
        let problem = testing::problem(seed);
        let start = problem.start.clone().unwrap();
        let polished = improve(&problem, start.clone(), 50_000, seed, 0.0, watch());
        assert!(problem.admits(&polished) && problem.value(&polished) <= problem.value(&start) + 1e-9, "seed {seed}");
        gains += usize::from(problem.value(&polished) < problem.value(&start));
    }
    assert!(gains > 60);
}

#[test]
fn the_result_does_not_depend_on_the_threads() {
    let mut problem = testing::complete_bipartite(30, 40, Align::Wide);
    let mut random = Random::new(2);
    problem.edges.retain(|_| random.below(10) == 0);
    let on_threads = |count| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap();
        pool.install(|| find(&problem, 10_000_000, 3, 0.0, watch()))
    };
    assert_eq!(on_threads(1), on_threads(3));
}

#[test]
fn a_large_star_on_a_long_chain_needs_no_full_grid() {
    let size = 50_000;
    let mut problem = testing::complete_bipartite(1, size, Align::Wide);
    for level in 2..size {
        problem.nodes.push(Node { level, ..Node::default() });
        let lower = problem.nodes.len() - 1;
        problem.edges.push(Edge { upper: lower - 1, lower, weight: 1.0, visible: true });
    }
    let columns = find(&problem, 50_000_000, 0, 0.0, watch());
    assert!(problem.admits(&columns));
    assert_eq!(problem.value(&columns), counting::bound(&problem));
}

/// Clusters on a full grid, joined in a chain that the start has shuffled.
#[test]
fn the_coarse_view_reorders_clusters_that_lock_each_other_in() {
    let (count, mut problem) = (8, Problem::default());
    for cluster in 0..count {
        problem.clusters.push(None);
        problem.nodes.extend([0, 0, 1, 1].map(|level| Node { level, pin: None, cluster: Some(cluster) }));
    }
    problem.edges.extend((1..count).map(|next| Edge {
        upper: 4 * next - 3,
        lower: 4 * next + 2,
        weight: 1.0,
        visible: true,
    }));
    problem.width = 2 * count;
    let columns = (0..4 * count).map(|node| 2 * (node / 4 * 3 % count) + node % 2).collect();
    let (graph, start) = (Graph::new(&problem), Candidate::new(&problem, columns));
    let goal = Goal { value: 0.0, watch: watch() };
    let found = coarse::run(&graph, &start, 1.0, 20_000_000, goal, &mut Random::new(1)).unwrap();
    assert!(start.value > 300.0 && problem.admits(&found.columns));
    assert_eq!(found.value, (count - 1) as f64);
}

#[test]
fn the_coarse_view_keeps_every_constraint() {
    let mut changed = 0;
    for seed in 0..400 {
        let problem = if seed % 2 == 0 { testing::clustered(seed) } else { testing::nested(seed) };
        let (graph, start) = (Graph::new(&problem), Candidate::new(&problem, problem.start.clone().unwrap()));
        let goal = Goal { value: 0.0, watch: watch() };
        let Some(found) = coarse::run(&graph, &start, 1.0, 100_000, goal, &mut Random::new(seed)) else { continue };
        assert!(problem.admits(&found.columns), "seed {seed}");
        changed += usize::from(found.columns != start.columns);
    }
    assert!(changed > 150, "{changed}");
}

#[test]
fn an_outline_knows_what_its_moves_cost_and_takes_them_back() {
    for seed in 0..200 {
        let (problem, mut random) = (testing::nested(seed), Random::new(seed));
        let nesting = &outline::Nesting::new(&problem, usize::MAX).unwrap();
        let mut outline = outline::Outline::new(nesting, problem.start.as_ref().unwrap());
        let mut value = problem.value(problem.start.as_ref().unwrap());
        let roomy = Problem { width: 10_000, ..problem };
        for _ in 0..50 {
            let (unit, is_kept) = (1 + random.below(nesting.units.len() - 1), random.below(2) == 0);
            if nesting.is_node(unit) || random.below(2) == 0 {
                leaps::Leaps::new(nesting).leap(&mut outline, unit, &mut random);
                outline.make_room(unit);
            } else {
                leaps::Leaps::new(nesting).squeeze(&mut outline, unit, &mut random);
            }
            value += if is_kept { outline.change } else { 0.0 };
            outline.settle(is_kept);
            outline.centre(roomy.width);
            let columns: Vec<_> = (0..roomy.nodes.len()).map(|node| outline.column(node) as usize).collect();
            assert!(roomy.admits(&columns) && roomy.value(&columns) == value, "seed {seed}");
        }
    }
}

/// [`testing::nested`], in which each cluster's own nodes of a level must keep the order of the start.
fn nested_and_ordered(seed: u64) -> Problem {
    let problem = testing::nested(seed);
    let (nodes, start) = (&problem.nodes, problem.start.as_ref().unwrap());
    let home = |node: usize| (nodes[node].level, nodes[node].cluster);
    let mut clustered: Vec<_> = (0..nodes.len()).filter(|&node| nodes[node].cluster.is_some()).collect();
    clustered.sort_by_key(|&node| (home(node), start[node]));
    let precedences = clustered.windows(2).map(|two| (two[0], two[1])).filter(|&(a, b)| home(a) == home(b)).collect();
    Problem { precedences, ..problem }
}

#[test]
fn a_cluster_with_precedences_inside_turns_round() {
    let mut restored = 0;
    for seed in 0..100 {
        let problem = nested_and_ordered(seed);
        let (nesting, start) = (&outline::Nesting::new(&problem, usize::MAX).unwrap(), problem.start.as_ref().unwrap());
        let columns = |outline: &outline::Outline| Vec::from_iter((0..start.len()).map(|n| outline.column(n) as usize));
        for cluster in (1..nesting.units.len()).filter(|&unit| !nesting.is_node(unit)) {
            let mut outline = outline::Outline::new(nesting, start);
            outline.transform(cluster, -1, outline.spans[cluster].twice_the_centre());
            restored += usize::from(!problem.admits(&columns(&outline)));
            assert!(outline.restore(&problem.precedences) && problem.admits(&columns(&outline)), "seed {seed}");
            assert_eq!(problem.value(start) + outline.change, problem.value(&columns(&outline)), "seed {seed}");
        }
    }
    assert!(restored > 50, "{restored}");
}

#[test]
fn finds_the_optimum_among_clusters_with_precedences_inside() {
    for seed in 0..100 {
        let problem = nested_and_ordered(seed);
        let optimum = testing::optimum(&problem);
        let columns = find(&problem, 2_000_000, seed, optimum, watch());
        assert!(problem.admits(&columns) && problem.value(&columns) == optimum, "seed {seed}");
    }
}
