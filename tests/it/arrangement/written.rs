//! The written order has meaning.

use mlvo_layout::{Effort, Layout, Untangle};
use rand::RngExt;
use rand::seq::SliceRandom;

use super::{Edges, by_turns, centre, dependencies, lay_out, level, options, random, statements, tree};

/// The children that stand before an elder sibling. `edges` run from parent to child.
fn swapped(layout: &Layout, edges: &Edges, axis: usize) -> Vec<usize> {
    // A family that wraps is read row by row.
    let place = |node: usize| (level(layout, &format!("n{node}")), centre(layout, &format!("n{node}"))[axis]);
    let has_elder_behind = |&(index, &(parent, child)): &(usize, &(usize, usize))| {
        edges[..index].iter().any(|&(other, elder)| other == parent && place(elder) >= place(child))
    };
    edges.iter().enumerate().filter(has_elder_behind).map(|(_, edge)| edge.1).collect()
}

#[test]
fn the_children_of_a_tree_stand_as_their_edges_are_written() {
    for seed in 0..64 {
        let random = &mut random(seed);
        let count = random.random_range(4..if seed < 48 { 40 } else { 200 });
        let mut edges = tree(random, 0, 1, count);
        edges.shuffle(random);
        let (direction, axis) = [("TB", 0), ("BT", 0), ("LR", 1), ("RL", 1)][seed as usize / 2 % 4];
        let turned: Vec<_> = edges.iter().map(|&(parent, child)| (child, parent)).collect();
        let written = statements(if seed / 8 % 3 == 2 { &turned } else { &edges });
        // The nodes are declared in another order than their edges.
        let declared: String =
            (0..=count).map(|node| format!("n{node} [width={}]\n", random.random_range(1..3))).collect();
        let layout = lay_out(&format!("rankdir={direction} {declared} {written}"), &by_turns(seed));
        assert_eq!((swapped(&layout, &edges, axis), layout.report().crossings), (vec![], 0), "seed {seed}");
    }
}

#[test]
fn so_do_those_of_trees_that_hang_off_a_larger_graph() {
    for seed in 0..24 {
        let random = &mut random(seed);
        let core = 8 + 4 * seed as usize;
        let mut body = statements(&dependencies(random, core, core));
        let mut trees = Edges::new();
        for first in [core, core + 15] {
            trees.push((random.random_range(0..core), first));
            trees.extend(tree(random, first, first + 1, 14));
        }
        trees.shuffle(random);
        body += &statements(&trees);
        assert_eq!(swapped(&lay_out(&body, &by_turns(seed)), &trees, 0), [0; 0], "seed {seed}");
    }
}

#[test]
fn edges_that_are_laid_over_a_tree_leave_it_as_it_is() {
    for seed in 0..24 {
        let random = &mut random(seed);
        let edges = tree(random, 0, 1, 15);
        let overlay: Vec<_> = (0..4).map(|_| (random.random_range(0..16), random.random_range(0..16))).collect();
        let body = format!("{} edge [constraint=false] {}", statements(&edges), statements(&overlay));
        assert_eq!(swapped(&lay_out(&body, &by_turns(seed)), &edges, 0), [0; 0], "seed {seed}");
    }
}

#[test]
fn nor_do_they_rearrange_other_graphs() {
    let layout = lay_out("top -> { a b c d } -> bottom  a -> d [constraint=false]", &by_turns(0));
    assert!(["a", "b", "c", "d"].map(|name| centre(&layout, name)[0]).is_sorted());
}

#[test]
fn the_pure_optimum_ignores_the_written_order_and_bounds_the_default() {
    // The branch with the many leaves is best in the middle.
    let body = "root -> { big x y z } big -> { 1 2 3 4 5 }";
    let default = lay_out(body, &by_turns(0));
    for pure in [options(|o| o.effort = Some(Effort::Exact)), options(|o| o.untangle = Some(Untangle::Percent(0.0)))] {
        let pure = lay_out(body, &pure);
        assert!(pure.report().optimal && pure.report().value < default.report().value);
        assert_eq!(default.report().lower_bound, pure.report().value);
    }
    assert!(!default.report().optimal && centre(&default, "big")[0] < centre(&default, "x")[0]);
}

#[test]
fn a_chain_within_a_level_keeps_its_neighbours_also_with_edges_both_ways() {
    for seed in 0..32 {
        let random = &mut random(seed);
        let count = random.random_range(3..7);
        let mut edges: Edges = (1..count).map(|node| (node - 1, node)).collect();
        edges.extend((1..count).rev().filter(|_| random.random()).map(|node| (node, node - 1)));
        let (row, entry) =
            ((0..count).map(|node| format!("n{node} ")).collect::<String>(), random.random_range(0..count));
        let body = format!("{{ rank=same other {row} }} top -> {{ n{entry} other }} {}", statements(&edges));
        let layout = lay_out(&body, &by_turns(seed));
        let x: Vec<_> = (0..count).map(|node| centre(&layout, &format!("n{node}"))[0]).collect();
        assert!(x.is_sorted() && !(x[0]..x[count - 1]).contains(&centre(&layout, "other")[0]), "seed {seed}");
    }
}

#[test]
fn in_a_small_graph_it_is_not_worth_a_crossing() {
    let fewest = options(|o| (o.objective, o.effort) = (Some(mlvo_layout::Objective::Crossings), Some(Effort::Exact)));
    let mut plane = 0;
    for seed in 0..120 {
        let random = &mut random(seed);
        let count = random.random_range(4..8);
        let mut edges = dependencies(random, count, 2);
        edges.shuffle(random);
        let body = statements(&edges);
        if lay_out(&body, &fewest).report().crossings == 0 {
            assert_eq!(lay_out(&body, &by_turns(0)).report().crossings, 0, "{body}");
            plane += 1;
        }
    }
    assert!(plane > 60, "{plane}");
}
