//! The vectors of the relaxation in, sketches of placements out: a wished column for each node.
//!
//! Annealing settles the overall shape of a large graph early and by chance. The vectors have weighed all
//! shapes at once, so their shadows on a line are better starts.

use super::model::Model;
use super::vector::Vector;
use crate::order::bound::pairs::sdp::Random;

const SKETCHES: usize = 16;

pub(super) fn sketches(model: &Model, at: &[Vector], random: &mut Random) -> Vec<Vec<f64>> {
    let (nodes, unit) = (&at[..model.unit()], at[model.unit()]);
    let spread: f64 = nodes.iter().map(|vector| f64::from(vector.square())).sum();
    let sketch = |_| {
        // A random line, turned towards those along which the vectors spread most.
        let chance = Vector::random(random);
        let line = nodes.iter().fold(Vector::ZERO, |sum, &vector| sum + vector * vector.dot(chance));
        let shadows: Vec<_> = nodes.iter().map(|vector| f64::from(vector.dot(line))).collect();
        let scale = (spread / shadows.iter().map(|shadow| shadow * shadow).sum::<f64>()).sqrt();
        // Pins tell left from right.
        let scale = if model.pins.is_empty() { scale } else { scale.copysign(f64::from(unit.dot(line))) };
        shadows.iter().map(|shadow| scale * shadow - model.position(0)).collect()
    };
    (0..SKETCHES).map(sketch).collect()
}
