//! The step by which the values of two placements differ, which lets bounds be rounded up.

use super::scale::{MOST_EXACT, common_divisor};
use crate::options::Align;
use crate::order::Problem;

/// Any two values differ by a whole multiple of the result. Zero unless all prices are whole.
pub(in crate::order) fn of(problem: &Problem) -> f64 {
    let (slant_price, crossing_price) = problem.prices();
    let weights = || problem.edges.iter().map(|edge| slant_price * edge.weight);
    if !weights().chain([crossing_price]).all(|price| price.fract() == 0.0 && price < MOST_EXACT) {
        return 0.0;
    }
    let mut step = weights().map(|weight| weight as u64).fold(0, common_divisor);
    if step > 0 && has_fixed_parity(problem, weights().map(|weight| weight as u64 / step % 2 == 1)) {
        step *= 2;
    }
    common_divisor(step, crossing_price as u64) as f64
}

/// A square has the parity of its root, so non-verticality has that of Σ degree·column over the edges
/// of odd weight. That is fixed if the cells of each level agree in the parity of their degree.
fn has_fixed_parity(problem: &Problem, odd_edges: impl Iterator<Item = bool>) -> bool {
    let mut odd = vec![false; problem.nodes.len()];
    for (edge, is_odd) in problem.edges.iter().zip(odd_edges) {
        odd[edge.upper] ^= is_odd;
        odd[edge.lower] ^= is_odd;
    }
    problem.levels().iter().all(|level| {
        let is_full = problem.align == Align::Narrow || level.len() == problem.width;
        level.iter().all(|&node| odd[node] == (is_full && odd[level[0]]))
    })
}
