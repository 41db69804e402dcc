//! The tally's cost of every slot, against a recount of the whole arrangement.

use super::*;
use crate::arrange::testing::with_grid;
use crate::options::{Bundle, Options};

const TURNED_PAIR: f64 = 0.125;

/// With long and flat edges, ports, a cluster and a tree.
fn source(random: &mut Random) -> String {
    let count = 8 + random.below(8);
    let mut text = String::from("digraph { subgraph cluster { n2 n3 n5 } n0 -> { leaf1 leaf2 } ");
    for head in (1..count).chain(1..count) {
        let (port, length) = (["", "", ":sw", ":se"][random.below(4)], [0, 1, 1, 1, 2][random.below(5)]);
        text += &format!("n{}{port} -> n{head} [minlen={length}] ", random.below(head));
    }
    text + "}"
}

#[test]
fn the_tally_of_each_slot_equals_a_recount() {
    let mut changes = 0;
    for seed in 0..24 {
        let random = &mut Random::new(seed);
        let options = Options { bundle: Some([Bundle::Auto, Bundle::All][seed as usize % 2]), ..Options::default() };
        with_grid(&source(random), &options, |context, grid| {
            let (network, rules, start) = (&grid.network, &grid.rules(context, &grid.network), &grid.draft);
            let cost = |arrangement: &Arrangement| {
                let turned = rules.reference.disorder(&arrangement.rank) * rules.reference.pair_count as f64;
                rules.faults(network, arrangement) + TURNED_PAIR * turned.round()
            };
            for _ in 0..12 {
                let mut group: Vec<_> =
                    (0..=random.below(4)).map(|_| random.below(network.first_wall) as u32).collect();
                group.sort_by_key(|&block| start.rank[block as usize]);
                group.dedup();
                let (mirror, slots) = (group.len() > 1 && random.below(2) == 0, 0..start.order.len() + 1);
                let mut sifter = Sifter::new(network, rules, false);
                group.iter().for_each(|&block| sifter.in_group[block as usize] = true);
                let now = sifter.tally(
                    start,
                    &group,
                    mirror,
                    &slots,
                    Prices { turned_pair: TURNED_PAIR, ..Prices::default() },
                );
                if mirror {
                    group.reverse();
                }
                for slot in slots {
                    let mut moved = start.clone();
                    sifter.insert(&mut moved, &group, Choice { slot, x: 0.0, gain: 0.0 });
                    let tallied = (sifter.steps[..=slot].iter().sum::<i64>() - now) as f64 / A_CROSSING as f64;
                    assert_eq!(tallied, cost(&moved) - cost(start), "seed {seed}: {group:?} in slot {slot}");
                    changes += usize::from(tallied != 0.0);
                }
            }
        });
    }
    assert!(changes > 1000, "{changes}");
}
