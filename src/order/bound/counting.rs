//! Lower bounds by counting: a problem in, a value that no placement can beat out, in near-linear time.
//!
//! Each pair of levels is bounded on its own. Non-verticality comes from stars and complete
//! bipartite parts that share no edge weight; crossings from pairs of edges counted only once.

use std::collections::{BTreeMap, BinaryHeap};

use crate::order::Problem;

/// Steps allowed for the crossing arguments that look at pairs of nodes. A partial sum is still a bound.
const PAIR_STEPS: usize = 20_000_000;

/// An edge as seen from the first of its two nodes, with its weight.
type Link = (usize, usize, f64);

/// No placement of `problem` has a lower value.
pub(crate) fn bound(problem: &Problem) -> f64 {
    let (slant_price, crossing_price) = problem.prices();
    let priced = |price: f64, part: fn(&Problem) -> f64| if price > 0.0 { price * part(problem) } else { 0.0 };
    let total = priced(slant_price, non_verticality) + priced(crossing_price, crossings);
    let whole = |number: f64| number.fract() == 0.0;
    let exact = total < 2f64.powi(52) && whole(crossing_price) && problem.edges.iter().all(|edge| whole(edge.weight));
    if exact || slant_price == 0.0 { total } else { total * (1.0 - f64::EPSILON * (problem.edges.len() + 4) as f64) }
}

/// What crossings add to the value of any placement, at least.
pub(in crate::order) fn priced_crossings(problem: &Problem) -> f64 {
    let price = problem.prices().1;
    if price > 0.0 { (price * crossings(problem)).next_down().max(0.0) } else { 0.0 }
}

/// The least non-verticality of a complete bipartite graph with unit weights: the paper's (9), and
/// its (6) when one side is a single node.
pub(crate) fn complete_bipartite(one_side: usize, other_side: usize) -> f64 {
    let (a, b) = (one_side as u128, other_side as u128);
    let spread = if (a + b) % 2 == 0 { (a * a + b * b).saturating_sub(2) } else { a * a + b * b + 1 };
    (a * b * spread / 12) as f64
}

fn non_verticality(problem: &Problem) -> f64 {
    let mut total = 0.0;
    let mut groups: BTreeMap<_, Vec<Link>> = BTreeMap::new();
    for edge in problem.edges.iter().filter(|edge| edge.upper != edge.lower && edge.weight > 0.0) {
        let (upper, lower) = (problem.nodes[edge.upper], problem.nodes[edge.lower]);
        match upper.pin.zip(lower.pin) {
            Some((a, b)) => total += edge.weight * (a.abs_diff(b) as f64).powi(2),
            None if upper.level == lower.level => total += edge.weight,
            None => groups.entry((upper.level, lower.level)).or_default().push((edge.upper, edge.lower, edge.weight)),
        }
    }
    for links in groups.into_values().filter(|links| links.len() > 1) {
        let down = merged(links);
        let up = merged(down.iter().map(|&(upper, lower, weight)| (lower, upper, weight)).collect());
        total += one_sided(&down).max(one_sided(&up)).max(largest_stars_first(&down, &up));
    }
    total
}

/// Sorted, with parallel links joined.
fn merged(mut links: Vec<Link>) -> Vec<Link> {
    links.sort_by_key(|&(from, to, _)| (from, to));
    links.dedup_by(|next, kept| {
        let parallel = (next.0, next.1) == (kept.0, kept.1);
        kept.2 += if parallel { next.2 } else { 0.0 };
        parallel
    });
    links
}

fn stars(links: &[Link]) -> impl Iterator<Item = &[Link]> {
    links.chunk_by(|a, b| a.0 == b.0)
}

/// The heaviest edge of a star is at best vertical, the next two one column off, and so on.
fn star(weights: impl Iterator<Item = f64>) -> f64 {
    let mut weights: Vec<_> = weights.collect();
    weights.sort_by(|a, b| b.total_cmp(a));
    weights.iter().enumerate().map(|(rank, weight)| weight * (rank.div_ceil(2) as f64).powi(2)).sum()
}

/// The stars of one level. Those with the same leaves form a complete bipartite graph.
fn one_sided(links: &[Link]) -> f64 {
    fn leaves(star: &[Link]) -> impl Iterator<Item = usize> {
        star.iter().map(|link| link.1)
    }
    let mut stars: Vec<_> = stars(links).collect();
    stars.sort_by(|a, b| leaves(a).cmp(leaves(b)));
    let part = |twins: &[&[Link]]| {
        let shared = twins.iter().copied().flatten().map(|link| link.2).fold(f64::INFINITY, f64::min);
        let rest: f64 = twins.iter().map(|links| star(links.iter().map(|link| link.2 - shared))).sum();
        shared * complete_bipartite(twins.len(), twins[0].len()) + rest
    };
    stars.chunk_by(|a, b| leaves(a).eq(leaves(b))).map(part).sum()
}

/// Stars of both levels, each with the edges that no larger one took.
fn largest_stars_first(down: &[Link], up: &[Link]) -> f64 {
    let mut open: BTreeMap<_, _> = stars(down).chain(stars(up)).map(|links| (links[0].0, links)).collect();
    let mut queue: BinaryHeap<_> = open.iter().map(|(&centre, links)| (links.len(), centre)).collect();
    let mut total = 0.0;
    while let Some((size, centre)) = queue.pop().filter(|&(size, _)| size > 1) {
        let left: Vec<_> = open[&centre].iter().filter(|link| open.contains_key(&link.1)).map(|link| link.2).collect();
        // Requeueing only after a real loss keeps the rescans of a hub few.
        if 8 * left.len() < 7 * size {
            queue.push((left.len(), centre));
        } else {
            total += star(left.into_iter());
            open.remove(&centre);
        }
    }
    total
}

fn crossings(problem: &Problem) -> f64 {
    let mut gaps: BTreeMap<_, Vec<Link>> = BTreeMap::new();
    for edge in problem.edges.iter().filter(|edge| problem.can_cross(edge)) {
        gaps.entry(problem.nodes[edge.upper].level).or_default().push((edge.upper, edge.lower, 1.0));
    }
    let mut steps = PAIR_STEPS;
    let mut total = 0.0;
    for links in gaps.into_values() {
        let down = merged(links);
        let up = merged(down.iter().map(|&(upper, lower, count)| (lower, upper, count)).collect());
        let pinned = against_pins(problem, &down, &mut steps).max(against_pins(problem, &up, &mut steps));
        total += pinned.max(four_cycles(&down, &up, &mut steps)).max(independent_cycles(&down));
    }
    total
}

/// Whichever of two nodes is left, their edges to pinned nodes cross a known number of times.
fn against_pins(problem: &Problem, links: &[Link], steps: &mut usize) -> f64 {
    let pinned: Vec<Link> =
        (links.iter()).filter_map(|&(from, to, count)| Some((from, problem.nodes[to].pin?, count))).collect();
    let stars: Vec<_> = stars(&pinned).collect();
    let crossings = |left: &[Link], right: &[Link]| -> f64 {
        left.iter().flat_map(|a| right.iter().filter(|b| a.1 > b.1).map(|b| a.2 * b.2)).sum()
    };
    let mut total = 0.0;
    for (index, one) in stars.iter().enumerate() {
        for other in &stars[..index] {
            let Some(left) = steps.checked_sub(4 + one.len() * other.len()) else { return total };
            *steps = left;
            total += match problem.nodes[one[0].0].pin.zip(problem.nodes[other[0].0].pin) {
                Some((a, b)) if a < b => crossings(one, other),
                Some(_) => crossings(other, one),
                None => crossings(one, other).min(crossings(other, one)),
            };
        }
    }
    total
}

/// Two nodes with two common neighbours have a crossing among those four edges.
fn four_cycles(down: &[Link], up: &[Link], steps: &mut usize) -> f64 {
    let mut total = 0;
    for star in stars(down).filter(|star| star.len() > 1) {
        let mut partners = Vec::new();
        for &(centre, leaf, _) in star {
            let first = up.partition_point(|link| link.0 < leaf);
            partners.extend(up[first..].iter().map(|link| link.1).take_while(|&partner| partner != centre));
        }
        let Some(left) = steps.checked_sub(8 * partners.len()) else { break };
        *steps = left;
        partners.sort_unstable();
        total += partners.chunk_by(|a, b| a == b).map(|common| common.len() * (common.len() - 1) / 2).sum::<usize>();
    }
    total as f64
}

/// Dropping one edge of each crossing leaves a forest.
fn independent_cycles(links: &[Link]) -> f64 {
    let mut nodes: Vec<_> = links.iter().flat_map(|link| [link.0, link.1]).collect();
    nodes.sort_unstable();
    let index = |node| nodes.partition_point(|&other| other < node);
    let mut trees = petgraph::unionfind::UnionFind::new(nodes.len());
    links.iter().filter(|link| !trees.union(index(link.0), index(link.1))).count() as f64
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::{Align, Objective};
    use crate::order::testing;

    #[test]
    fn never_exceeds_the_optimum() {
        let mut tight = 0;
        for seed in 0..600 {
            let problem = testing::problem(seed);
            let (bound, optimum) = (bound(&problem), testing::optimum(&problem));
            assert!(bound <= optimum, "seed {seed}: {bound} > {optimum}");
            tight += usize::from(bound > 0.0 && bound == optimum);
        }
        assert!(tight > 50, "only {tight} bounds are tight");
    }

    #[test]
    fn is_exact_on_complete_bipartite_graphs() {
        for (above, below) in (1..=4).flat_map(|above| (1..=5).map(move |below| (above, below))) {
            for objective in [Objective::Verticality, Objective::Crossings] {
                let problem = Problem { objective, ..testing::complete_bipartite(above, below, Align::Wide) };
                assert_eq!(bound(&problem), testing::optimum(&problem), "{objective} of K({above},{below})");
            }
        }
    }
}
