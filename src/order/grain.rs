//! The step by which the values of two placements differ, which lets bounds be rounded up.

use super::Problem;
use crate::options::Align;

/// Any two values differ by a whole multiple of the result. Zero if no such step is known.
pub(super) fn of(problem: &Problem) -> f64 {
    let (slant_price, crossing_price) = problem.prices();
    let weights = || problem.edges.iter().map(|edge| slant_price * edge.weight);
    let is_whole = |number: f64| number < 1e12 && (number - number.round()).abs() <= 4.0 * f64::EPSILON * number;
    let scales = [1.0, 2.0, 10.0, 60.0, 1200.0, 240_000.0];
    let Some(scale) =
        scales.into_iter().find(|scale| weights().chain([crossing_price]).all(|price| is_whole(price * scale)))
    else {
        return 0.0;
    };
    let whole: Vec<u64> = weights().map(|weight| (weight * scale).round() as u64).collect();
    let mut step = whole.iter().copied().fold(0, common_divisor);
    if step > 0 && has_fixed_parity(problem, whole.iter().map(|weight| weight / step % 2 == 1)) {
        step *= 2;
    }
    common_divisor(step, (crossing_price * scale).round() as u64) as f64 / scale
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

fn common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { common_divisor(b, a % b) }
}
