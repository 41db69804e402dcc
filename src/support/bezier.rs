//! Cubic Bézier splines, each given by its 3n + 1 control points.

use super::geometry::{Point, distance_to_line};

/// How far a flattened curve may lie from the true one.
const TOLERANCE: f64 = 0.1;
const MOST_PIECES: f64 = 32.0;

/// The control points of a cubic from its start up to `part` of its parameter.
pub(crate) fn first_part(cubic: &[Point], part: f64) -> [Point; 4] {
    let [a, b, c] = [0, 1, 2].map(|at| cubic[at].lerp(&cubic[at + 1], part));
    let (d, e) = (a.lerp(&b, part), b.lerp(&c, part));
    [cubic[0], a, d, d.lerp(&e, part)]
}

/// Points along the spline, with none inside a straight piece.
pub(crate) fn flatten(knots: &[Point]) -> Vec<Point> {
    let mut points = Vec::from_iter(knots.first().copied());
    for cubic in knots.windows(4).step_by(3) {
        let bulge = [1, 2].map(|at| distance_to_line(cubic[at], cubic[0], cubic[3])).into_iter().fold(0.0, f64::max);
        let pieces = (bulge / TOLERANCE).sqrt().ceil().clamp(1.0, MOST_PIECES) as u32;
        points.extend((1..pieces).map(|piece| first_part(cubic, f64::from(piece) / f64::from(pieces))[3]));
        points.push(cubic[3]);
    }
    points
}
