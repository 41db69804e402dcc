//! What should be straight is.

use mlvo_layout::Options;
use rand::RngExt;

use super::{by_turns, centre, dependencies, lay_out, random, statements};

#[test]
fn light_edges_do_not_tilt_a_heavy_line_or_a_group() {
    for seed in 0..40 {
        let random = &mut random(seed);
        let line = "n0 -> n1 -> n2 -> n3 -> n4 -> n5";
        let mut body = match seed / 2 % 2 {
            0 => format!("{line} [weight=50] "),
            _ => format!("{{ node [group=main] {line} }} "),
        };
        let mut sides = Vec::new();
        for side in 6..random.random_range(12..22) {
            let from = random.random_range(0..5);
            sides.push((from, side));
            sides.extend((from < 4 && random.random()).then(|| (side, random.random_range(from + 2..6))));
        }
        body += &statements(&sides);
        let layout = lay_out(&body, &by_turns(seed));
        let x = |node: usize| centre(&layout, &format!("n{node}"))[0];
        assert!((1..6).all(|node| (x(node) - x(0)).abs() < 0.01), "seed {seed}");
    }
}

#[test]
fn hardly_any_edge_just_misses_the_vertical() {
    let (mut vertical, mut almost) = (0, 0);
    for seed in 0..30 {
        let random = &mut random(seed);
        let widths: String =
            (0..25).map(|node| format!("n{node} [width={:.2}] ", random.random_range(0.75..1.6))).collect();
        let edges = dependencies(random, 25, 8);
        let layout = lay_out(&(widths + &statements(&edges)), &by_turns(seed));
        let x = |node: usize| centre(&layout, &format!("n{node}"))[0];
        vertical += edges.iter().filter(|&&(tail, head)| (x(tail) - x(head)).abs() < 0.01).count();
        almost += edges.iter().filter(|&&(tail, head)| (0.01..5.0).contains(&(x(tail) - x(head)).abs())).count();
    }
    assert!(vertical > 100 && 12 * almost < vertical, "{vertical} vertical, {almost} almost");
}

#[test]
fn lifelines_begin_on_one_line_and_messages_meet_their_ports_squarely() {
    let body = "rankdir=LR node [shape=box width=0.1 height=0.2 label=\"\"] edge [dir=none]
        { rank=same user -> u1 -> u2 -> u3 } { rank=same app -> a1 -> a2 -> a3 } { rank=same store -> busy -> s2 }
        busy [height=0.7] u1 -> a1 -> busy:nw  busy:sw -> a2 -> u2";
    let layout = lay_out(body, &Options::default());
    let y = |name: &str| centre(&layout, name)[1];
    assert!((y("user") - y("app")).abs() < 0.01 && (y("app") - y("store")).abs() < 0.01);
    assert!((y("a1") - y("busy") + 25.2).abs() < 0.3 && (y("a2") - y("busy") - 25.2).abs() < 0.3);
}

#[test]
fn scaling_all_weights_moves_no_node() {
    for seed in 0..8 {
        let body = format!("subgraph cluster {{ n3 n4 n9 }} {}", statements(&dependencies(&mut random(seed), 20, 10)));
        let centres = |weight: &str| -> Vec<_> {
            lay_out(&format!("edge [weight={weight}] {body}"), &by_turns(seed))
                .nodes()
                .map(|node| node.centre)
                .collect()
        };
        assert!(centres("1") == centres("0.00001") && centres("1") == centres("300"), "seed {seed}");
    }
}

#[test]
fn a_chain_of_states_stays_in_line_beside_loops_labelled_pairs_and_heavy_edges() {
    for seed in 0..16 {
        let random = &mut random(seed);
        let (back, looped) = (random.random_range(0..3), random.random_range(0..4));
        let body = format!(
            "rankdir={} start [shape=point] start -> s0 [weight=100] edge [label=\"an event\"]
            subgraph cluster {{ s0 -> s1 -> s2 -> s3 s{} -> s{back} s{looped} -> s{looped} }}",
            ["LR", "TB"][seed as usize / 2 % 2],
            back + 1
        );
        let layout = lay_out(&body, &by_turns(seed));
        let across = |state: usize| centre(&layout, &format!("s{state}"))[1 - seed as usize / 2 % 2];
        assert!((1..4).all(|state| (across(state) - across(0)).abs() < 0.01), "{body}");
    }
}
