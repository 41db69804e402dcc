//! A node's outline in the layout's frame, relative to its centre.

use crate::diagram::{self, Direction, Figure};
use crate::support::bezier::flatten;
use crate::support::geometry::{Point, Rect, Vector};

#[derive(Clone, Copy)]
pub(crate) struct Outline<'a> {
    shape: &'a diagram::Outline,
    rounded: bool,
    direction: Direction,
    /// Of the size of the node's box, and of the part where edges end.
    outer: Vector,
    pub half: Vector,
}

impl<'a> Outline<'a> {
    pub fn new(node: &'a diagram::Node, direction: Direction) -> Self {
        let outer = direction.turn(node.size) / 2.0;
        let half = (outer - direction.turn(node.inset)).sup(&(outer / 4.0));
        Self { shape: &node.outline, rounded: node.rounded, direction, outer, half }
    }

    pub fn bounds(&self) -> Rect {
        Rect::around(Point::origin(), 2.0 * self.outer)
    }

    pub fn is_box(&self) -> bool {
        matches!(self.shape, diagram::Outline::Box)
    }

    pub fn is_polygon(&self) -> bool {
        matches!(self.shape, diagram::Outline::Polygon(_))
    }

    /// The part of the half width within which an ellipse is no steeper than `slope`; 1 for other outlines.
    pub fn flatter_than(&self, slope: f64) -> f64 {
        match self.shape {
            diagram::Outline::Ellipse => 1.0 / (self.half.y / (slope * self.half.x).max(1e-9)).hypot(1.0),
            _ => 1.0,
        }
    }

    /// The corners of a polygon that holds the outline.
    pub fn corners(&self) -> Vec<Point> {
        const OCTAGON: f64 = std::f64::consts::SQRT_2 - 1.0;
        let scaled = |&(x, y): &(f64, f64)| Point::new(x * self.outer.x, y * self.outer.y);
        match self.shape {
            diagram::Outline::Polygon(corners) => {
                corners.iter().map(|c| self.direction.to_frame(c.coords).into()).collect()
            }
            diagram::Outline::Box => [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)].iter().map(scaled).collect(),
            diagram::Outline::Ellipse => {
                let half_ring = [(1.0, OCTAGON), (OCTAGON, 1.0), (-OCTAGON, 1.0), (-1.0, OCTAGON)];
                half_ring.iter().map(scaled).chain(half_ring.iter().map(|corner| -scaled(corner))).collect()
            }
        }
    }

    /// The corners as they are drawn, with points along what is round.
    pub fn drawn_corners(&self) -> Vec<Point> {
        if matches!(self.shape, diagram::Outline::Ellipse) {
            let angles = (0..48).map(|step| f64::from(step) * std::f64::consts::TAU / 48.0);
            return angles.map(|angle| Point::new(angle.cos() * self.half.x, angle.sin() * self.half.y)).collect();
        }
        let corners = if self.is_box() {
            Rect::around(Point::origin(), 2.0 * self.half).corners().into()
        } else {
            self.corners()
        };
        match self.rounded.then(|| Figure::rounded(&corners)) {
            Some(Figure::Spline(knots)) => flatten(&knots),
            _ => corners,
        }
    }

    /// The last point of the outline on the line through `from` in direction `towards`, or `from`
    /// if the line misses it.
    pub fn exit(&self, from: Point, towards: Vector) -> Point {
        let steps = if matches!(self.shape, diagram::Outline::Ellipse) {
            let (p, v) = (from.coords.component_div(&self.half), towards.component_div(&self.half));
            let (a, b, c) = (v.dot(&v), p.dot(&v), p.dot(&p) - 1.0);
            ((b * b - a * c).sqrt() - b) / a
        } else {
            let corners = self.drawn_corners();
            let meet = |(a, b): (&Point, &Point)| {
                let (side, offset) = (b - a, a - from);
                let along_side = offset.perp(&towards) / towards.perp(&side);
                (-1e-9..=1.0 + 1e-9).contains(&along_side).then(|| offset.perp(&side) / towards.perp(&side))
            };
            corners.iter().zip(corners.iter().cycle().skip(1)).filter_map(meet).fold(f64::NAN, f64::max)
        };
        if steps.is_finite() { from + steps * towards } else { from }
    }
}
