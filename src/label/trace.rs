//! The places beside an edge that its labels may take.

use crate::route::RoutedEdge;
use crate::support::bezier::flatten;
use crate::support::geometry::{Point, Vector, nearest_on_line};

/// The length of an arrowhead, with a piece of its line.
const ARROW: f64 = 12.0;
/// The cosine of the most that a line may turn under an inline label.
const STRAIGHT: f64 = 0.85;
/// Labels keep to one side of their lines, unless the other brings them this much nearer to their best place.
const OTHER_SIDE: f64 = 3.0;

/// An edge as a polyline with its arrows, and the distance of each point from the tail.
pub(super) struct Trace {
    points: Vec<Point>,
    distances: Vec<f64>,
    /// From the line to a label beside it.
    gap: f64,
}

impl Trace {
    pub fn new(edge: &RoutedEdge, gap: f64) -> Self {
        let points: Vec<_> = edge.tail_tip.into_iter().chain(flatten(&edge.curve)).chain(edge.head_tip).collect();
        let mut distances = vec![0.0];
        points.windows(2).for_each(|pair| distances.push(distances[distances.len() - 1] + (pair[1] - pair[0]).norm()));
        Self { points, distances, gap }
    }

    fn length(&self) -> f64 {
        self.distances[self.distances.len() - 1]
    }

    /// The point at `distance` from the tail, and the direction there.
    fn at(&self, distance: f64) -> (Point, Vector) {
        let at = self.distances.partition_point(|&passed| passed < distance).clamp(1, self.points.len() - 1);
        let way = (self.points[at] - self.points[at - 1]).try_normalize(1e-9).unwrap_or(Vector::y());
        (self.points[at - 1] + way * (distance - self.distances[at - 1]), way)
    }

    /// The centres of a label that stands `gap` to either side of the point at `distance`, the one
    /// to the right or top first.
    fn beside(&self, distance: f64, size: Vector, gap: f64) -> [Point; 2] {
        let (point, way) = self.at(distance);
        let normal = Vector::new(way.y, -way.x);
        let normal = if normal.x - normal.y < 0.0 { -normal } else { normal };
        // Next to a slanted edge stands a corner of the label, next to a straight one a side.
        let mut offset = normal.map(|part| (8.0 * part).clamp(-1.0, 1.0)).component_mul(&size) / 2.0;
        offset += normal * (gap + normal.abs().dot(&size) / 2.0 - offset.dot(&normal));
        [point + offset, point - offset]
    }

    /// The places beside the line, best at the `ideal` part of its length.
    pub fn alongside(&self, size: Vector, ideal: f64) -> Vec<(Point, f64)> {
        let aim = self.points[0].lerp(&self.points[self.points.len() - 1], ideal);
        let places = self.parts().flat_map(|part| {
            let off = (part - ideal).abs() * self.length();
            let sides = self.beside(part * self.length(), size, self.gap);
            [0, 1].map(|side| (sides[side], 0.5 * off + 0.5 * (sides[side] - aim).norm() + OTHER_SIDE * side as f64))
        });
        let mut places: Vec<_> = places.collect();
        // Further from the outer end of a fan, it would stand by the next node.
        if let Some(end) =
            [(0.25, 0), (0.75, self.points.len() - 1)].into_iter().find(|(part, _)| (ideal - part).abs() < 0.2)
        {
            let reach = size.norm() / 2.0 + 2.0 * ARROW;
            super::keep_if_any(&mut places, |centre| (centre - self.points[end.1]).norm() <= reach);
        }
        places
    }

    /// The places on a straight piece of the line that leave `bare` line in sight before its arrowheads. Under
    /// right angles, only pieces that run `along` the flow count.
    pub fn upon(&self, size: Vector, ideal: f64, bare: f64, along: Option<Vector>) -> Vec<(Point, f64)> {
        let place = |part: f64| {
            let distance = part * self.length();
            let (centre, way) = self.at(distance);
            let hidden = (size / 2.0).component_div(&way.abs().add_scalar(1e-9)).min();
            let is_straight =
                [-1.0, 1.0].iter().all(|side| self.at(distance + side * (hidden + bare / 2.0)).1.dot(&way) > STRAIGHT);
            let is_clear = distance.min(self.length() - distance) >= hidden + ARROW + bare / 2.0;
            (is_straight && is_clear && along.is_none_or(|along| along.dot(&way).abs() > STRAIGHT))
                .then_some((centre, (part - ideal).abs() * self.length()))
        };
        self.parts().filter_map(place).collect()
    }

    pub fn middle(&self) -> Point {
        self.at(self.length() / 2.0).0
    }

    /// The point of the line that is nearest to `point`.
    pub fn nearest(&self, point: Point) -> Point {
        let all = self.points.windows(2).map(|pair| nearest_on_line(point, pair[0], pair[1]));
        all.min_by(|a, b| (a - point).norm().total_cmp(&(b - point).norm())).unwrap_or(point)
    }

    /// The parts of its length at which a label is tried.
    fn parts(&self) -> impl Iterator<Item = f64> + use<> {
        let steps = 2 * (self.length() / 16.0).clamp(10.0, 25.0) as u32;
        (1..steps).map(move |step| f64::from(step) / f64::from(steps))
    }

    /// A loop is given with the centre of its `node`: its bearings count from the axis on which it leaves that.
    pub fn at_bearing(&self, (angle, distance): (f64, f64), from_head: bool, node: Option<Point>) -> Point {
        let last = self.points.len() - 1;
        let (tip, next) = if from_head { (last, last - 1) } else { (0, 1) };
        let way = (self.points[next] - self.points[tip]).try_normalize(1e-9).unwrap_or(Vector::y());
        let axis = if way.x.abs() > way.y.abs() { Vector::x() * way.x.signum() } else { Vector::y() * way.y.signum() };
        match node {
            Some(node) if angle.cos() < 0.1 => {
                let level = self.points[tip] - axis * axis.dot(&(self.points[tip] - node));
                level + nalgebra::Rotation2::new(-angle) * axis * distance
            }
            _ => self.points[tip] + nalgebra::Rotation2::new(-angle) * way * distance,
        }
    }

    /// The places towards the side of the `node` come first, which leaves the middle to other labels.
    pub fn near_end(&self, size: Vector, from_head: bool, node: Point) -> Vec<(Point, f64)> {
        let mut places = Vec::new();
        for step in 0..12 {
            let distance = (3.0 + 4.0 * f64::from(step)).min(0.45 * self.length());
            for gap in [-1.5, 0.0, 3.0, 7.0, 12.0].map(|more| self.gap + more) {
                let sides = self.beside(if from_head { self.length() - distance } else { distance }, size, gap);
                places
                    .extend(sides.map(|centre| {
                        (centre, distance + 3.0 * (gap - self.gap).abs() - 0.4 * (centre - node).norm())
                    }));
            }
        }
        places
    }

    /// Whether `point` is nearer to the head than to the tail.
    pub fn is_at_head(&self, point: Point) -> bool {
        (point - self.points[self.points.len() - 1]).norm() < (point - self.points[0]).norm()
    }
}
