//! Lets the drawing stages see weights as multiples of the least, so that their scale changes no drawing.
//! The ordering problems are solved, reported and exported with the weights as given.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::diagram::Diagram;
use crate::options::{MOST_WEIGHT, Objective, Settings};
use crate::order::{self, Problem};

/// No attribute gives the drawing stages a heavier edge. Weights further apart stay as they are.
const MOST_RATIO: f64 = 1e6;

pub(super) struct Relative<'a> {
    pub diagram: Cow<'a, Diagram>,
    pub settings: Settings,
    /// The given weight for the bits of each relative one. Empty if they are the same.
    given: HashMap<u64, f64>,
    crossing_weight: f64,
}

impl<'a> Relative<'a> {
    pub fn new(diagram: &'a Diagram, settings: &Settings) -> Self {
        let (given, crossing_weight) = (HashMap::new(), settings.crossing_weight);
        let mut relative = Self { diagram: Cow::Borrowed(diagram), settings: settings.clone(), given, crossing_weight };
        let weights: Vec<_> = diagram.edges.iter().map(|edge| edge.weight).filter(|&weight| weight > 0.0).collect();
        let least = weights.iter().copied().reduce(f64::min).unwrap_or(1.0);
        let price = Some(crossing_weight).filter(|_| settings.objective == Objective::Combined);
        if least != 1.0
            && weights.iter().all(|weight| weight / least <= MOST_RATIO)
            && price.unwrap_or(0.0) / least <= MOST_WEIGHT
        {
            let whole = order::in_common_divisors(&weights);
            for edge in &mut relative.diagram.to_mut().edges {
                let own = whole(edge.weight) / whole(least);
                relative.given.insert(own.to_bits(), std::mem::replace(&mut edge.weight, own));
            }
            relative.settings.crossing_weight = price.map_or(crossing_weight, |price| price / least);
        }
        relative
    }

    /// A problem that was posed for the relative weights, with the given ones.
    pub fn as_given<'p>(&self, problem: &'p Problem) -> Cow<'p, Problem> {
        if matches!(self.diagram, Cow::Borrowed(_)) {
            return Cow::Borrowed(problem);
        }
        let mut problem = Problem { crossing_weight: self.crossing_weight, ..problem.clone() };
        for edge in &mut problem.edges {
            edge.weight = self.given.get(&edge.weight.to_bits()).copied().unwrap_or(edge.weight);
        }
        Cow::Owned(problem)
    }
}
