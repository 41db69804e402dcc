//! The one score by which arrangements are compared, and its slopes, by which single moves are.
//!
//! ```text
//! score = ln(faults + ½) + a · ln(travel + 100) + b · ln(width + 300) + c · disorder
//! ```

use super::arrangement::Arrangement;
use crate::level::{Context, LevelGraph, Step};
use crate::options::{Objective, Untangle};

/// So that the last crossing does not weigh infinitely much.
const IDLE_FAULTS: f64 = 0.5;
/// Travel, and width, up to about this many points are not noticed.
const IDLE_TRAVEL: f64 = 100.0;
const IDLE_WIDTH: f64 = 300.0;
/// The width beyond what is free, against travel.
const WIDTH_WEIGHT: f64 = 3.0;
/// A move sees only the paths through its own blocks, and the width falls only when all long paths do.
const PATH_SHARE: f64 = 0.27;
/// The least and the most that disorder weighs. The denser a graph, the more its reader gains by another order.
const DISORDER_WEIGHTS: [f64; 2] = [1.0, 3.0];
/// The weight of disorder where it only settles ties.
const TIE_BREAK: f64 = 0.01;
/// On a cramped page, a detour of this length costs a crossing, and each of its points as much as this
/// many of travel.
const DETOUR_FOR_A_CROSSING: f64 = 35.0;
const DETOUR_WEIGHT: f64 = 12.0;

/// What travel, width and disorder count against crossings.
#[derive(Clone, Copy)]
pub(super) struct Weights {
    pub travel: f64,
    pub width: f64,
    pub disorder: f64,
    pub minds_detours: bool,
}

impl Weights {
    pub fn new(context: &Context, graph: &LevelGraph) -> Self {
        let (travel, disorder) = match context.settings.objective {
            Objective::Verticality => (0.6, disorder_weight(graph)),
            Objective::Combined => (0.4, TIE_BREAK),
            Objective::Crossings => (0.1, TIE_BREAK),
        };
        // A percentage promises a value, so only the automatic allowance pays for the written order.
        let disorder = if context.settings.untangle == Untangle::Auto { disorder } else { TIE_BREAK };
        Self {
            travel,
            width: if graph.free_width.is_some() { WIDTH_WEIGHT * travel } else { 0.0 },
            disorder,
            minds_detours: graph.is_cramped,
        }
    }
}

fn disorder_weight(graph: &LevelGraph) -> f64 {
    let [least, most] = DISORDER_WEIGHTS;
    // On a page that is too wide, nobody knows each node by its place.
    (most / (1.0 + graph.surplus()).powi(2)).clamp(least, if graph.step == Step::Plain { most } else { most / 2.0 })
}

/// An arrangement with its measures.
#[derive(Clone, Default)]
pub(super) struct Scored {
    pub arrangement: Arrangement,
    /// Crossings and broken wishes, counted in crossings.
    pub faults: f64,
    /// In points.
    pub travel: f64,
    /// No less than what is free.
    pub width: f64,
    /// The share of the pairs of nodes on a level that stand against the written order.
    pub disorder: f64,
}

/// What a slot is judged by beside its faults, all counted in crossings.
#[derive(Clone, Copy, Default)]
pub(super) struct Prices {
    /// Of a point of sideways travel, of a detour, and of the page's width.
    pub travel: f64,
    pub detour: f64,
    pub width: f64,
    /// Of a pair of nodes against the written order.
    pub turned_pair: f64,
    /// The largest random bonus of a slot.
    pub noise: f64,
}

impl Scored {
    /// Lower is better.
    pub fn score(&self, weights: Weights) -> f64 {
        (self.faults + IDLE_FAULTS).ln()
            + weights.travel * (self.travel + IDLE_TRAVEL).ln()
            + weights.width * (self.width + IDLE_WIDTH).ln()
            + weights.disorder * self.disorder
    }

    /// The slopes of the score here, if it had `faults`. The written order compares `pair_count` pairs.
    pub fn prices(&self, weights: Weights, faults: f64, pair_count: usize) -> Prices {
        let unit = faults + IDLE_FAULTS;
        let travel = unit * weights.travel / (self.travel + IDLE_TRAVEL);
        Prices {
            travel,
            detour: if weights.minds_detours { DETOUR_WEIGHT * travel + DETOUR_FOR_A_CROSSING.recip() } else { 0.0 },
            width: unit * PATH_SHARE * weights.width / (self.width + IDLE_WIDTH),
            turned_pair: unit * weights.disorder / pair_count as f64,
            noise: 0.0,
        }
    }
}
