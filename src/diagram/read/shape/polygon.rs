//! The corners of polygonal shapes, around the origin.

use std::f64::consts::{PI, SQRT_2, TAU};

use crate::diagram::marks::{bounds, with_neighbours};
use crate::support::geometry::{Point, Vector};

/// So many sides pass for a curve.
pub(super) const SMOOTH: usize = 120;
/// The inner radius of a five-pointed star over its outer.
const STAR_WAIST: f64 = 0.381_966;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::diagram) struct Polygon {
    pub(super) sides: usize,
    /// In degrees. At 0 a side lies at the bottom.
    pub(super) orientation: f64,
    /// How much wider the top is than the bottom.
    pub(super) distortion: f64,
    /// How far the top leans to the right.
    pub(super) skew: f64,
}

impl Polygon {
    /// The corners, before slanting, lie on the ellipse of this size.
    pub(super) fn corners(&self, size: Vector) -> Vec<Point> {
        let sector = TAU / self.sides as f64;
        let stretch = (self.distortion.abs() + self.skew.abs()).hypot(1.0);
        let flare = self.distortion * SQRT_2 / (sector / 2.0).cos();
        let turn = nalgebra::Rotation2::new(self.orientation.to_radians());
        let corner = |index: usize| {
            let (sin, cos) = (sector * (index as f64 + 0.5)).sin_cos();
            let (x, up) = (sin / 2.0, -cos / 2.0);
            let turned = turn * Point::new(x * (stretch + up * flare) + up * self.skew / 2.0, up);
            Point::new(turned.x * size.x, -turned.y * size.y)
        };
        (0..self.sides).map(corner).collect()
    }
}

/// A star whose box is centred on the origin and at least as large as `size`.
pub(super) fn star(size: Vector) -> Vec<Point> {
    let corner = |index: usize| {
        let (sin, cos) = (index as f64 * PI / 5.0).sin_cos();
        Point::new(sin, -cos) * if index.is_multiple_of(2) { 1.0 } else { STAR_WAIST }
    };
    let corners: Vec<Point> = (0..10).map(corner).collect();
    let frame = bounds(&corners);
    let scale = size.component_div(&frame.size()).max();
    corners.iter().map(|corner| Point::from((corner - frame.centre()) * scale)).collect()
}

/// The size of a star that holds a label.
pub(super) fn star_around(label: Vector) -> Vector {
    let (sin, cos) = (PI / 10.0).sin_cos();
    let low = (0.3 * PI).sin();
    let radius = f64::max(label.x / (2.0 * cos), label.y / (sin + low)) / STAR_WAIST;
    Vector::new(2.0 * cos, 1.0 + low) * radius
}

/// The size of the smallest box around the origin that holds the corners.
pub(super) fn extent(corners: &[Point]) -> Vector {
    corners.iter().fold(Vector::zeros(), |size, corner| size.sup(&(2.0 * corner.coords.abs())))
}

/// The polygon with each side moved outwards.
pub(super) fn offset(corners: &[Point], distance: f64) -> Vec<Point> {
    let area: f64 = with_neighbours(corners).map(|(_, a, b)| a.coords.perp(&b.coords)).sum();
    let outward = |from: Point, to: Point| {
        let along = (to - from).try_normalize(1e-9).unwrap_or_default();
        Vector::new(along.y, -along.x) * area.signum()
    };
    let moved = |(before, corner, after)| {
        let (a, b) = (outward(before, corner), outward(corner, after));
        // The floor keeps a needle-sharp corner from shooting off.
        corner + (a + b) * (distance / (1.0 + a.dot(&b)).max(0.02))
    };
    with_neighbours(corners).map(moved).collect()
}
