//! Simulated annealing of a clustered problem's outline, in which a cluster moves as one and all else makes
//! way. Single nodes cannot do this in steps, since they may not leave their rectangle.
//!
//! Takes a feasible placement and returns another, which may cost more until its details are annealed.
//! On the way the outline may be wider than the grid, at a price that rises as it cools.

use super::graph::Graph;
use super::leaps::Leaps;
use super::outline::{Nesting, Outline};
use super::{Candidate, Goal};
use crate::support::random::Random;

/// For each cluster.
const LEAST_WORK: u64 = 10_000;
const STAGES: u64 = 64;
/// As parts of the value: the highest temperature, and the first price of a column beyond the grid.
const HOTTEST: f64 = 0.05;
const EXCESS_PRICE: f64 = 0.02;
/// As parts of the temperature: that of all moves but the leaps of clusters, and the price of a column
/// of a cluster's width. Both keep the clusters compact, so that their orders are compared fairly.
const DETAIL_WARMTH: f64 = 0.1;
const PRESSURE: f64 = 0.1;
/// The part of the clusters' moves that are squeezes, and the part of all others that are slides.
const SQUEEZES: f64 = 0.15;
const SLIDES: f64 = 0.25;

/// Cools from `heat`, which is about 1 at most. Gives nothing without clusters, with too little `work` for
/// them, or if no stage ends within the grid.
pub(super) fn run(
    graph: &Graph,
    from: &Candidate,
    heat: f64,
    work: u64,
    goal: Goal,
    random: &mut Random,
) -> Option<Candidate> {
    let problem = graph.problem;
    let least_work = graph.pass_work() + LEAST_WORK * problem.clusters.len() as u64;
    if problem.clusters.is_empty() || graph.slant_price == 0.0 || work < least_work {
        return None;
    }
    let nesting = &Nesting::new(problem, (work / 100) as usize)?;
    let clusters: Vec<_> = (1..nesting.units.len()).filter(|&unit| !nesting.is_node(unit)).collect();
    let value = problem.non_verticality(&from.columns);
    if clusters.is_empty() || value == 0.0 {
        return None;
    }
    let (mut outline, mut leaps) = (Outline::new(nesting, &from.columns), Leaps::new(nesting));
    outline.work = graph.pass_work();
    let mut fitting = None;
    for stage in 0..STAGES {
        if goal.watch.interruption().is_some() {
            return None;
        }
        let left = 1.0 - stage as f64 / STAGES as f64;
        let temperature = HOTTEST * value * (heat * left).powi(2);
        let excess_price = EXCESS_PRICE * value / left;
        while outline.work < work / STAGES * (stage + 1) {
            let is_cluster = random.below(2) == 0;
            let units = if is_cluster { &clusters } else { &nesting.of_node };
            let (unit, excess) = (units[random.below(units.len())], outline.excess(problem.width));
            let mut allowance = random.allowance(DETAIL_WARMTH * temperature);
            if is_cluster && random.fraction() < SQUEEZES {
                leaps.squeeze(&mut outline, unit, random);
            } else {
                if random.fraction() < SLIDES {
                    leaps.slide(&mut outline, unit, random);
                } else {
                    leaps.leap(&mut outline, unit, random);
                    allowance /= if is_cluster { DETAIL_WARMTH } else { 1.0 };
                }
                // Making room takes most of a move's time, and seldom lowers its cost.
                if outline.change > allowance + excess_price * f64::from(excess) {
                    outline.settle(false);
                    continue;
                }
                outline.make_room(unit);
            }
            let is_allowed = |outline: &Outline| {
                let added = outline.change
                    + PRESSURE * temperature * f64::from(outline.growth)
                    + excess_price * f64::from(outline.excess(problem.width) - excess);
                added <= allowance && !outline.breaks_a_pin
            };
            let is_kept = is_allowed(&outline) && outline.restore(&problem.precedences) && is_allowed(&outline);
            outline.settle(is_kept);
        }
        outline.centre(problem.width);
        if outline.excess(problem.width) == 0 {
            fitting = Some((0..problem.nodes.len()).map(|node| outline.column(node) as usize).collect());
        }
    }
    fitting.map(|columns| Candidate::new(problem, columns))
}
