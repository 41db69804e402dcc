//! The places beside an edge that its labels may take.

use crate::place::LABEL_GAP;
use crate::route::RoutedEdge;
use crate::support::bezier::flatten;
use crate::support::geometry::{Point, Vector};

/// An edge as a polyline with its arrows, and the distance of each point from the tail.
pub(super) struct Trace {
    points: Vec<Point>,
    distances: Vec<f64>,
}

impl Trace {
    pub fn new(edge: &RoutedEdge) -> Self {
        let points: Vec<_> = edge.tail_tip.into_iter().chain(flatten(&edge.curve)).chain(edge.head_tip).collect();
        let mut distances = vec![0.0];
        points.windows(2).for_each(|pair| distances.push(distances[distances.len() - 1] + (pair[1] - pair[0]).norm()));
        Self { points, distances }
    }

    fn length(&self) -> f64 {
        self.distances[self.distances.len() - 1]
    }

    /// The centres of a label that stands `gap` to either side of the point at `distance`, the one
    /// to the right or top first.
    fn beside(&self, distance: f64, size: Vector, gap: f64) -> [Point; 2] {
        let at = self.distances.partition_point(|&passed| passed < distance).clamp(1, self.points.len() - 1);
        let way = (self.points[at] - self.points[at - 1]).try_normalize(1e-9).unwrap_or(Vector::y());
        let point = self.points[at - 1] + way * (distance - self.distances[at - 1]);
        let normal = Vector::new(way.y, -way.x);
        let normal = if normal.x - normal.y < 0.0 { -normal } else { normal };
        // Next to a slanted edge stands a corner of the label, next to a straight one a side.
        let mut offset = normal.map(|part| (8.0 * part).clamp(-1.0, 1.0)).component_mul(&size) / 2.0;
        offset += normal * (gap + normal.abs().dot(&size) / 2.0 - offset.dot(&normal));
        [point + offset, point - offset]
    }

    pub fn near_middle(&self, size: Vector) -> Vec<(Point, f64)> {
        let middle = self.points[0].lerp(&self.points[self.points.len() - 1], 0.5);
        let parts = (1..20).map(|step| f64::from(step) / 20.0);
        let places = parts.flat_map(|part| {
            let off_middle = (part - 0.5).abs() * self.length();
            let sides = self.beside(part * self.length(), size, LABEL_GAP + 0.5);
            [0, 1].map(|side| (sides[side], 0.5 * off_middle + 0.5 * (sides[side] - middle).norm() + side as f64))
        });
        places.collect()
    }

    pub fn at_bearing(&self, (angle, distance): (f64, f64), from_head: bool) -> Point {
        let last = self.points.len() - 1;
        let (tip, next) = if from_head { (last, last - 1) } else { (0, 1) };
        let way = (self.points[next] - self.points[tip]).try_normalize(1e-9).unwrap_or(Vector::y());
        self.points[tip] + nalgebra::Rotation2::new(-angle) * way * distance
    }

    /// The places towards the side of the `node` come first, which leaves the middle to other labels.
    pub fn near_end(&self, size: Vector, from_head: bool, node: Point) -> Vec<(Point, f64)> {
        let mut places = Vec::new();
        for step in 0..12 {
            let distance = (3.0 + 4.0 * f64::from(step)).min(0.45 * self.length());
            for gap in [LABEL_GAP, 7.0, 11.0, 16.0] {
                let sides = self.beside(if from_head { self.length() - distance } else { distance }, size, gap);
                places.extend(sides.map(|centre| (centre, distance + 3.0 * gap - 0.4 * (centre - node).norm())));
            }
        }
        places
    }

    /// Whether `point` is nearer to the head than to the tail.
    pub fn is_at_head(&self, point: Point) -> bool {
        (point - self.points[self.points.len() - 1]).norm() < (point - self.points[0]).norm()
    }
}
