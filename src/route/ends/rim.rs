//! The half of a node's outline that faces a gap, as a line along which ends can be spread.

use crate::place::Outline;
use crate::support::geometry::{Point, Vector};

/// Points are relative to the node's centre, with a depth for their y. Positions count from the left end.
pub(super) struct Rim {
    points: Vec<Point>,
    positions: Vec<f64>,
}

impl Rim {
    /// `facing` is 1 for the lower half and -1 for the upper.
    pub fn new(outline: &Outline, facing: f64) -> Self {
        let drawn = outline.drawn_corners().into_iter().map(|point| Point::new(point.x, facing * point.y));
        let mut points: Vec<_> = drawn.filter(|point| point.y > 1e-6).collect();
        points.sort_by(|a, b| (a.x / a.y).total_cmp(&(b.x / b.y)));
        let [left, right] = [-1.0, 1.0].map(|way| outline.exit(Point::origin(), Vector::new(way, 0.0)));
        points.insert(0, left);
        points.push(right);
        let mut positions = vec![0.0];
        points.windows(2).for_each(|pair| positions.push(positions[positions.len() - 1] + (pair[1] - pair[0]).norm()));
        Self { points, positions }
    }

    pub fn length(&self) -> f64 {
        self.positions[self.positions.len() - 1]
    }

    /// Where the ray from a point inside leaves, or the end that it points to if it misses.
    pub fn locate(&self, from: Point, towards: Vector) -> f64 {
        let meet = |(pair, positions): (&[Point], &[f64])| {
            let (side, offset) = (pair[1] - pair[0], pair[0] - from);
            let (part, steps) = (offset.perp(&towards) / towards.perp(&side), offset.perp(&side) / towards.perp(&side));
            let position = positions[0] + part * (positions[1] - positions[0]);
            ((-1e-9..=1.0 + 1e-9).contains(&part) && steps >= 0.0).then_some((steps, position))
        };
        let last =
            self.points.windows(2).zip(self.positions.windows(2)).filter_map(meet).max_by(|a, b| a.0.total_cmp(&b.0));
        last.map_or(if from.x + towards.x < 0.0 { 0.0 } else { self.length() }, |(_, position)| position)
    }

    /// The position straight below or above `x`.
    pub fn below(&self, x: f64) -> f64 {
        self.locate(Point::new(x, 0.0), Vector::y())
    }

    pub fn point(&self, position: f64) -> Point {
        let at = self.positions.partition_point(|&passed| passed < position).clamp(1, self.points.len() - 1);
        let part = (position - self.positions[at - 1]) / (self.positions[at] - self.positions[at - 1]).max(1e-9);
        self.points[at - 1].lerp(&self.points[at], part.clamp(0.0, 1.0))
    }

    /// Points outwards.
    pub fn normal(&self, position: f64) -> Vector {
        let position = position.clamp(0.0, self.length());
        let along = self.point(position + 0.3) - self.point(position - 0.3);
        Vector::new(-along.y, along.x).try_normalize(1e-9).unwrap_or(Vector::y())
    }
}
