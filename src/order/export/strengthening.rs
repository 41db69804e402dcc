//! Where the paper's degree and complete-bipartite constraints apply, and their right-hand sides.

use std::collections::{BTreeMap, BTreeSet};

use crate::order::Problem;

type Side = BTreeSet<usize>;

/// Pairs of node sets, each on one level, with all edges between them: every star, and for every two
/// nodes the largest such pair around their common neighbours.
pub(super) fn parts(problem: &Problem, edges: impl Iterator<Item = (usize, usize)>) -> BTreeSet<(Side, Side)> {
    let level = |node: usize| problem.nodes[node].level;
    let mut stars: BTreeMap<_, BTreeMap<usize, Side>> = BTreeMap::new();
    for (centre, leaf) in edges.filter(|&(u, v)| level(u) != level(v)).flat_map(|(u, v)| [(u, v), (v, u)]) {
        stars.entry((level(centre), level(leaf))).or_default().entry(centre).or_default().insert(leaf);
    }
    let mut parts = BTreeSet::new();
    for stars in stars.values() {
        let mut shared = BTreeSet::new();
        for (&centre, leaves) in stars.iter().filter(|(_, leaves)| leaves.len() > 1) {
            parts.insert((Side::from([centre]), leaves.clone()));
            shared.extend(stars.range(..centre).map(|(_, others)| leaves & others).filter(|common| common.len() > 1));
        }
        for common in shared {
            let centres: Side = stars.iter().filter(|star| star.1.is_superset(&common)).map(|star| *star.0).collect();
            parts.insert(if centres < common { (centres, common) } else { (common, centres) });
        }
    }
    parts
}

/// The least sum, over the edges of a complete bipartite graph, of what their distances exceed `step`
/// by. Both sides are then packed and centred.
pub(super) fn least_excess(one_side: usize, other_side: usize, step: usize) -> usize {
    let (small, large) = (one_side.min(other_side), one_side.max(other_side));
    let excess = |column: usize| (0..large).map(|other| column.abs_diff(other).saturating_sub(step)).sum::<usize>();
    (0..small).map(|rank| excess((large - small) / 2 + rank)).sum()
}

#[cfg(test)]
mod tests {
    use super::least_excess;
    use crate::order::bound::counting;

    /// The least sum of `cost` over the distances of a complete bipartite graph on nine columns.
    fn enumerated(small: usize, large: usize, cost: impl Fn(usize) -> usize) -> usize {
        let subsets = |size| (0u32..1 << 9).filter(move |bits| bits.count_ones() as usize == size);
        let columns = |bits: u32| (0..9usize).filter(move |column| bits >> column & 1 == 1);
        let total = |a, b| columns(a).flat_map(|x| columns(b).map(move |y| x.abs_diff(y))).map(&cost).sum();
        subsets(small).flat_map(|a| subsets(large).map(move |b| (a, b))).map(|(a, b)| total(a, b)).min().unwrap()
    }

    #[test]
    fn right_hand_sides_equal_enumeration() {
        for (small, large) in (1..=7).flat_map(|large| (1..=large).map(move |small| (small, large))) {
            let squares = enumerated(small, large, |distance| distance * distance);
            assert_eq!(counting::complete_bipartite(small, large), squares as f64, "(6), (9) for K({small},{large})");
            for step in 0..large {
                let least = enumerated(small, large, |distance| distance.saturating_sub(step));
                assert_eq!(least_excess(small, large, step), least, "K({small},{large}) beyond {step}");
            }
        }
    }

    #[test]
    fn the_papers_linear_bounds_are_valid_but_not_always_tight() {
        let printed = |small: usize, large: usize, step: usize| {
            small * (large / 2 - step) * (large.div_ceil(2) - step) + small / 2 * (small.div_ceil(2) + large % 2 - 1)
        };
        for (small, large) in (2..=30).flat_map(|large| (1..=large).map(move |small| (small, large))) {
            for step in 0..large / 2 {
                let (printed, least) = (printed(small, large, step), least_excess(small, large, step));
                assert!(printed <= least, "(8), (10) for K({small},{large}) beyond {step}");
                assert!(printed == least || small > 1, "(5), (7) for {large} leaves beyond {step}");
            }
        }
        assert_eq!((printed(4, 4, 0), least_excess(4, 4, 0)), (18, 20));
    }
}
