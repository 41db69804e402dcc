//! Trades some of the ordering's objective for fewer drawn crossings.
//!
//! The result's columns are on the problem's grid and keep all its constraints, so the bound holds
//! for them. Their value exceeds the solution's by no more than the allowance.

use super::Context;
use super::descent::{self, Descent, Scored};
use super::grid::Grid;
use super::rules::Rules;
use super::tidy;
use crate::options::{Coordinates, Effort, Objective, Untangle};

/// The automatic allowance starts from this part of the best value, or this many mean edge weights.
const BASE_PART: f64 = 0.15;
const BASE_UNITS: f64 = 10.0;
/// The part of the best value that it adds when one crossing is removed for each that is left.
const FOR_HALF_THE_CROSSINGS: f64 = 0.5;

/// The rows to draw, and the columns they stand for.
pub(crate) struct Rows {
    /// All blocks from left to right.
    pub order: Vec<u32>,
    /// A rough position for each block, in points.
    pub x: Vec<f64>,
    /// For each cell of the grid.
    pub columns: Vec<usize>,
    pub value: f64,
    /// The lowest value met on the way.
    pub best_value: f64,
    pub crossings: u64,
}

/// An arrangement with the columns that stand for it.
pub(super) struct Candidate {
    pub scored: Scored,
    pub columns: Vec<usize>,
    pub value: f64,
}

impl Candidate {
    pub fn new(grid: &Grid, scored: Scored, columns: Vec<usize>) -> Self {
        Self { value: grid.problem.value(&columns), scored, columns }
    }
}

pub(crate) fn untangle(context: &Context, grid: &Grid, solved: Vec<usize>) -> Rows {
    let rules = Rules::new(context, &grid.graph, &grid.blocks, &grid.homes(), &grid.problem.precedences);
    let mut descent = Descent::new(context, &grid.graph, &grid.blocks, &rules);
    let budget = descent::budget(context, &grid.blocks);
    let first_track = solved.len();
    descent.allow(budget / 4);
    let tracks = descent.choose_tracks(grid.on_columns(&solved), first_track);
    let mut candidates = vec![Candidate::new(grid, descent.measure(tracks, 8), solved)];

    let balance = descent::balance(context);
    let mut current = candidates[0].scored.clone();
    // Each step cares less for verticality, so that any allowance finds a candidate to pay for.
    let steps: &[(f64, f64)] = match (context.settings.untangle, context.settings.effort) {
        (Untangle::Percent(_), _) => &[(16.0, 0.0), (4.0, 0.0), (1.0, 0.0), (1.0, 1.5)],
        (_, Effort::Fast) => &[(1.0, 0.0)],
        _ => &[(1.0, 0.0), (1.0, 1.5)],
    };
    for &(caution, noise) in steps {
        if current.cost == 0.0 {
            break;
        }
        descent.allow(budget / 2 / steps.len() as u64);
        let next = descent.improve(current.clone(), balance * caution, noise, if noise > 0.0 { 5 } else { 0 });
        if next.cost < current.cost {
            candidates.extend(grid.fit(&next.arrangement).map(|columns| Candidate::new(grid, next.clone(), columns)));
            current = next;
        }
    }
    if let Some(start) = &grid.problem.start {
        candidates.push(Candidate::new(grid, descent.measure(grid.sketch.clone(), 8), start.clone()));
    }

    let best_value = candidates.iter().map(|candidate| candidate.value).fold(f64::INFINITY, f64::min);
    let mut chosen = choose(context, grid, candidates, best_value);
    if context.previous.is_empty() {
        tidy::follow_input_order(context.diagram, grid, &rules, &mut chosen);
    }
    if context.settings.coordinates == Coordinates::Grid {
        // On a uniform grid a track has to fit between two columns on all its levels.
        descent.allow(budget / 2);
        let tracks = descent.choose_tracks(grid.on_columns(&chosen.columns), first_track);
        chosen.scored = descent.measure(tracks.between_columns(&chosen.columns), 0);
    }
    let crossings = rules.crossings(&grid.blocks, &chosen.scored.arrangement);
    let Candidate { scored: Scored { arrangement, .. }, columns, value } = chosen;
    Rows { order: arrangement.order, x: arrangement.x, columns, value, best_value: best_value.min(value), crossings }
}

/// The best drawing among those that the allowance pays for.
fn choose(context: &Context, grid: &Grid, candidates: Vec<Candidate>, best_value: f64) -> Candidate {
    let tangled = candidates[0].scored.cost;
    let edges = &grid.problem.edges;
    let unit = edges.iter().map(|edge| edge.weight).sum::<f64>() / edges.len().max(1) as f64;
    let allowance = |cost: f64| match (context.settings.untangle, context.settings.objective) {
        (Untangle::Percent(percent), _) => best_value * percent / 100.0,
        _ if cost >= tangled => 0.0,
        (_, Objective::Crossings) => tangled - cost,
        _ if cost == 0.0 || !context.previous.is_empty() => f64::INFINITY,
        _ => {
            (BASE_PART * best_value).max(BASE_UNITS * unit)
                + FOR_HALF_THE_CROSSINGS * best_value * (tangled - cost) / (cost + 1.0)
        }
    };
    let balance = descent::balance(context);
    let verdict = |candidate: &Candidate| match context.settings.untangle {
        Untangle::Auto if candidate.scored.cost > 0.0 => candidate.scored.score(balance),
        Untangle::Auto => f64::NEG_INFINITY,
        _ => candidate.scored.cost,
    };
    // The sketch comes last. It is closest to the input's order, and so wins a near tie.
    let travel = |index: usize, candidate: &Candidate| candidate.scored.travel * if index == 0 { 0.9 } else { 1.0 };
    (candidates.into_iter().rev().enumerate())
        .filter(|(_, candidate)| candidate.value <= best_value + allowance(candidate.scored.cost))
        .min_by(|(i, a), (j, b)| {
            verdict(a)
                .total_cmp(&verdict(b))
                .then(a.value.total_cmp(&b.value))
                .then(travel(*i, a).total_cmp(&travel(*j, b)))
        })
        .expect("the candidate with the best value needs no allowance")
        .1
}
