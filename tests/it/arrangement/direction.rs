//! Only an edge on a cycle points against the flow, and swimlanes keep their order.

use mlvo_layout::{Layout, Options};
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::{Edges, by_turns, centre, dependencies, lay_out, level, random, statements};

fn upward(layout: &Layout, edges: &Edges) -> Edges {
    let at = |node: usize| level(layout, &format!("n{node}"));
    edges.iter().copied().filter(|&(tail, head)| at(head) < at(tail)).collect()
}

fn reaches(edges: &Edges, from: usize, to: usize) -> bool {
    let (mut reached, mut next) = (vec![from], 0);
    while let Some(&node) = reached.get(next) {
        let new: Vec<_> =
            edges.iter().filter(|edge| edge.0 == node && !reached.contains(&edge.1)).map(|edge| edge.1).collect();
        reached.extend(new);
        next += 1;
    }
    reached.contains(&to)
}

#[test]
fn an_edge_on_no_cycle_never_points_upwards() {
    for seed in 0..200 {
        let random = &mut random(seed);
        let count = random.random_range(4..14);
        let mut edges = dependencies(random, count, 3);
        edges.extend((0..seed % 3).map(|_| (random.random_range(0..count), random.random_range(0..count))));
        let mut body = String::from(["", "newrank=true "][seed as usize / 3 % 2]);
        for node in 0..count {
            let look = ["", "", "shape=point", "style=invis"].choose(random).unwrap();
            let home = ["subgraph", "subgraph cluster_a", "subgraph cluster_b"].choose(random).unwrap();
            body += &format!("{home} {{ n{node} [{look}] }} ");
        }
        let layout = lay_out(&(body + &statements(&edges)), &by_turns(seed));
        assert!(upward(&layout, &edges).iter().all(|&(tail, head)| reaches(&edges, head, tail)), "seed {seed}");
    }
}

#[test]
fn swimlanes_keep_their_steps_their_order_and_their_titles_in_line() {
    for seed in 0..48 {
        let random = &mut random(seed);
        let (lanes, count, has_anchors) = (random.random_range(2..5), random.random_range(8..14), seed / 2 % 2 == 0);
        let mut homes: Vec<_> = (0..count).map(|step| step % lanes).collect();
        homes[1..count - 1].shuffle(random);
        // The flow ends where it began.
        homes[count - 1] = homes[0];
        let mut body = String::from("newrank=true node [shape=box] ");
        for lane in 0..lanes {
            let steps: String =
                (0..count).filter(|&step| homes[step] == lane).map(|step| format!("n{step} ")).collect();
            let anchor = if has_anchors { format!("top{lane} [style=invis shape=point]") } else { String::new() };
            body += &format!("subgraph cluster_{lane} {{ label=lane{lane} {anchor} {steps} }} ");
        }
        if has_anchors {
            let anchors: String = (0..lanes).map(|lane| format!("top{lane} ")).collect();
            body += &format!("{{ rank=same {anchors} }} top0 -> n0 [style=invis] ");
        }
        let from = random.random_range(1..count);
        let retry = (from, random.random_range(0..from));
        let edges: Edges = (1..count).map(|step| (step - 1, step)).chain([retry]).collect();
        let layout = lay_out(&(body + &statements(&edges)), &by_turns(seed));
        assert_eq!(upward(&layout, &edges), [retry], "seed {seed}");
        let frames: Vec<_> = layout.clusters().collect();
        let top = |lane: usize| frames[lane].centre[1] - frames[lane].size[1] / 2.0;
        for lane in 1..frames.len() {
            let are_side_by_side = (frames[lane].centre[1] - frames[lane - 1].centre[1]).abs()
                < (frames[lane].size[1] + frames[lane - 1].size[1]) / 2.0;
            assert!(!are_side_by_side || frames[lane - 1].centre[0] < frames[lane].centre[0], "seed {seed}");
            assert!(!has_anchors || (top(lane) - top(0)).abs() < 0.01, "seed {seed}");
        }
    }
}

#[test]
fn a_start_state_comes_first_wherever_it_is_written() {
    for seed in 0..40 {
        let random = &mut random(seed);
        let count = random.random_range(2..8);
        let mut edges: Edges = (0..count).map(|state| (state, (state + 1) % count)).collect();
        let entry = random.random_range(0..count);
        edges.push((99, entry));
        edges.shuffle(random);
        let layout = lay_out(&statements(&edges), &by_turns(seed));
        let levels: Vec<_> = (0..count).map(|step| level(&layout, &format!("n{}", (entry + step) % count))).collect();
        assert!(level(&layout, "n99") == 0 && levels.into_iter().eq(1..=count), "seed {seed}");
    }
}

#[test]
fn a_cycle_through_an_anchor_does_not_stretch_its_cluster() {
    for (inside, outside) in (1..4).flat_map(|inside| (1..5).map(move |outside| (inside, outside))) {
        let path = |prefix: &str, count: usize| {
            (0..count).map(|index| format!("{prefix}{index}")).collect::<Vec<_>>().join(" -> ")
        };
        let (held, free, last) = (path("in", inside), path("out", outside), inside - 1);
        for cycle in [
            format!("start -> in0 in{last} -> {free} -> anchor -> in0"),
            format!("start -> idle idle -> anchor anchor -> idle in{last} -> {free} -> idle"),
        ] {
            let body = format!("start subgraph cluster {{ {held} anchor [shape=point] }} {cycle}");
            let layout = lay_out(&body, &Options::default());
            let mut taken: Vec<_> =
                layout.nodes().filter(|node| node.cluster.is_some()).map(|node| level(&layout, node.name)).collect();
            taken.sort_unstable();
            assert!(
                level(&layout, "start") == 0 && taken.windows(2).all(|pair| pair[1] - pair[0] <= 1),
                "{body}: {taken:?}"
            );
        }
    }
}

#[test]
fn a_tier_that_exchanges_edges_with_the_next_cluster_stays_on_one_level() {
    let body = "subgraph cluster_client { upload page } subgraph cluster_server { api -> store } \
                upload -> api page -> api -> page";
    let layout = lay_out(body, &Options::default());
    assert_eq!(["upload", "page", "api"].map(|node| level(&layout, node)), [0, 0, 1]);
}

#[test]
fn a_stream_of_edges_enters_a_cluster_from_above_and_leaves_it_below() {
    let levels = |more: &str| {
        let body =
            format!("subgraph cluster_tier {{ x y z }} subgraph cluster_steps {{ a -> b -> c -> d -> e }} {more}");
        let layout = lay_out(&format!("{body} x -> b y -> c {{ a b }} -> log"), &Options::default());
        ["x", "a", "e", "log"].map(|node| level(&layout, node))
    };
    assert_eq!(levels("z -> d c -> log"), [0, 1, 5, 6]);
    assert_eq!(levels("x -> b b -> log"), [0, 0, 4, 2], "two edges are no stream, and neither are parallel ones");
    assert_eq!(levels("z -> d c -> log -> e")[2..], [5, 4], "a way leads back");
}

#[test]
fn a_chain_with_a_return_edge_stays_one_line() {
    for (count, ports) in (3..7).flat_map(|count| ["", ":n", ":s"].map(|ports| (count, ports))) {
        let chain: Edges = (1..count).map(|node| (node - 1, node)).collect();
        let body = format!("rankdir=LR node [shape=box] {} n{}{ports} -> n0{ports}", statements(&chain), count - 1);
        let layout = lay_out(&body, &Options::default());
        assert!(layout.nodes().all(|node| (node.centre[1] - centre(&layout, "n0")[1]).abs() < 0.01), "{body}");
    }
}
