//! Nodes with the same place in the structure share a row, and like parts are drawn alike.

use mlvo_layout::Options;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::{Edges, by_turns, centre, dependencies, lay_out, level, random, statements};

/// Copy `copy` of `part`, whose nodes are numbered from `100 * (copy + 1)`.
fn copied(part: &Edges, copy: usize) -> Edges {
    part.iter().map(|&(tail, head)| (100 * (copy + 1) + tail, 100 * (copy + 1) + head)).collect()
}

#[test]
fn copies_of_a_part_get_the_same_levels_also_where_they_have_slack() {
    for seed in 0..40 {
        let random = &mut random(seed);
        let (size, copies) = (random.random_range(2..6), random.random_range(2..5));
        let part = dependencies(random, size, 2);
        let mut edges: Edges = (0..9).map(|step| (step, step + 1)).collect();
        for copy in 0..copies {
            edges.extend(copied(&part, copy));
            edges.extend([(0, 100 * (copy + 1)), (100 * (copy + 1) + size - 1, 9)]);
        }
        edges.shuffle(random);
        let layout = lay_out(&statements(&edges), &by_turns(seed));
        for (node, copy) in (0..size).flat_map(|node| (1..copies).map(move |copy| (node, copy))) {
            let [first, other] = [100, 100 * (copy + 1)].map(|base| level(&layout, &format!("n{}", base + node)));
            assert_eq!(first, other, "seed {seed}");
        }
    }
}

#[test]
fn parallel_lanes_that_can_be_read_are_straight_and_in_their_order() {
    for seed in 0..24 {
        let random = &mut random(seed);
        let (lanes, stages) = (random.random_range(3..27), random.random_range(1..4));
        let (direction, axis) = [("TB", 0), ("LR", 1), ("BT", 0), ("RL", 1)][seed as usize / 2 % 4];
        let lane = |lane: usize| (0..stages).map(|stage| format!("s{stage}_{lane} -> ")).collect::<String>();
        let body: String = (0..lanes).map(|index| format!("start -> {}end\n", lane(index))).collect();
        let layout = lay_out(&format!("rankdir={direction} node [shape=box] {body}"), &by_turns(seed));
        let place = |stage: usize, lane: usize| centre(&layout, &format!("s{stage}_{lane}"))[axis];
        for (stage, lane) in (0..stages).flat_map(|stage| (0..lanes).map(move |lane| (stage, lane))) {
            assert_eq!(level(&layout, &format!("s{stage}_{lane}")), stage + 1, "seed {seed}");
            assert!((place(stage, lane) - place(0, lane)).abs() < 0.01, "seed {seed}");
            assert!(lane == 0 || place(stage, lane - 1) < place(stage, lane), "seed {seed}");
        }
        let middle = (place(0, 0) + place(0, lanes - 1)) / 2.0;
        assert!(["start", "end"].iter().all(|hub| (centre(&layout, hub)[axis] - middle).abs() < 2.0), "seed {seed}");
    }
}

#[test]
fn the_sides_of_a_bipartite_graph_are_two_rows() {
    for (count, direction) in (4..12).zip(["LR", "TB"].into_iter().cycle()) {
        let body: String =
            (0..count).map(|a| format!("a{a} -> {{ b{} b{} b{} }}\n", 2 * a, 2 * a + 1, 2 * a + 2)).collect();
        let layout = lay_out(&format!("rankdir={direction} {body}"), &Options::default());
        assert!(layout.report().nodes.iter().all(|node| node.level == usize::from(node.name.starts_with('b'))));
    }
}

#[test]
fn components_that_can_be_read_have_their_rows_in_line() {
    for count in 3..9 {
        let part = |root: usize| {
            format!("r{root} -> {{ a{root} b{root} }} {}", format!("b{root} -> c{root} -> d{root} ").repeat(root % 2))
        };
        let layout =
            lay_out(&((0..count).map(part).collect::<String>() + "r0 -> { u v w x y z }"), &Options::default());
        for (row, index) in ["r", "a"].into_iter().flat_map(|row| (1..count).map(move |index| (row, index))) {
            let [first, other] = [0, index].map(|index| centre(&layout, &format!("{row}{index}"))[1]);
            assert!((first - other).abs() < 0.01, "{row}{index} of {count}");
        }
    }
}

#[test]
fn repeated_blocks_have_the_same_order() {
    let (mut alike, mut all) = (0, 0);
    for seed in 0..24 {
        let mut part = dependencies(&mut random(seed), 7, 2);
        let sinks: Vec<_> = (0..7).filter(|&node| part.iter().all(|edge| edge.0 != node)).collect();
        part.extend(sinks.into_iter().map(|sink| (sink, 100)));
        let layout =
            lay_out(&statements(&(0..4).flat_map(|copy| copied(&part, copy)).collect::<Vec<_>>()), &by_turns(seed));
        let order = |copy: usize| {
            let mut nodes: Vec<_> = (0..7).collect();
            let name = |node: usize| format!("n{}", 100 * (copy + 1) + node);
            nodes.sort_by_key(|&node| (level(&layout, &name(node)), centre(&layout, &name(node))[0] as i64));
            nodes
        };
        (alike, all) = (alike + (1..4).filter(|&copy| order(copy) == order(0)).count(), all + 3);
    }
    assert!(10 * alike >= 9 * all, "{alike} of {all}");
}

#[test]
fn a_symmetric_graph_is_drawn_symmetric() {
    for (count, depth) in (2..7).flat_map(|count| (0..3).map(move |depth| (count, depth))) {
        let leaves = |arm: usize| (0..depth).map(|leaf| format!("a{arm} -> l{arm}_{leaf} -> end ")).collect::<String>();
        let body: String = (0..count).map(|arm| format!("top -> a{arm} {}", leaves(arm))).collect();
        let layout = lay_out(&body, &Options::default());
        let mirrored = |[x, y]: [f64; 2]| [2.0 * centre(&layout, "top")[0] - x, y];
        let has_image =
            |at: [f64; 2]| layout.nodes().any(|node| (node.centre[0] - at[0]).hypot(node.centre[1] - at[1]) < 1.0);
        assert!(layout.nodes().all(|node| has_image(mirrored(node.centre))), "{body}");
    }
}

#[test]
fn a_new_leaf_seldom_reorders_the_rest() {
    let (mut turned, mut pairs) = (0, 0);
    for seed in 0..40 {
        let random = &mut random(seed);
        let count = random.random_range(8..30);
        let body = statements(&dependencies(random, count, count / 4));
        let edited = format!("{body} n{} -> new", random.random_range(0..count));
        let [before, after] = [&body, &edited].map(|body| lay_out(body, &Options::default()));
        let places: Vec<_> = before.nodes().zip(after.nodes()).map(|(old, new)| (old.centre, new.centre[0])).collect();
        for (a, b) in places.iter().flat_map(|a| places.iter().map(move |b| (a, b))) {
            if a.0[1] == b.0[1] && a.0[0] < b.0[0] {
                (turned, pairs) = (turned + usize::from(a.1 > b.1), pairs + 1);
            }
        }
    }
    assert!(12 * turned < pairs, "{turned} of {pairs}");
}
