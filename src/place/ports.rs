//! Where the end of an edge may sit on its node, given its port. All is relative to the node's centre.

use super::outline::Outline;
use super::scene::Scene;
use crate::diagram::{Curves, End};
use crate::support::geometry::{Point, Rect, Vector};

/// How an edge leaves its node.
#[derive(Clone, Copy, Debug)]
pub(super) enum Exit {
    /// From the side that faces the way it goes, somewhere from `left` to `right`. `depth` is the
    /// distance from the centre line where that is not the outline's.
    Face { left: f64, right: f64, depth: Option<f64> },
    /// From `point`, along the axis `normal`, which is not the way it goes.
    Aside { point: Point, normal: Vector },
}

/// How long an edge stays square to its node at `end`, so that its arrow points at just one cell.
pub(crate) fn square_length(end: &End) -> f64 {
    if end.port == Default::default() || end.unclipped { 0.0 } else { end.arrow_length }
}

/// How far beyond its node a stub turns. Orthogonal ones all reach as far, so that they line up.
pub(crate) fn stub_reach(scene: &Scene, arrow_length: f64) -> f64 {
    8.0 + if scene.diagram.curves == Curves::Orthogonal { arrow_length.max(10.0) } else { arrow_length }
}

/// One end of an edge.
#[derive(Clone, Copy)]
pub(super) struct Port<'a> {
    outline: Outline<'a>,
    cell: Rect,
    is_cell: bool,
    pub compass: Vector,
    /// Whether the edge is meant to pass over the node, from the centre of its port.
    from_centre: bool,
}

impl<'a> Port<'a> {
    /// The upper and the lower end of `edge`.
    pub fn both(scene: &Scene<'a>, edge: usize) -> [Self; 2] {
        let (edge, direction) = (&scene.graph().edges[edge], scene.diagram.direction);
        let [upper, lower] = edge.ends(scene.diagram);
        [(edge.upper, upper), (edge.lower, lower)].map(|(node, end)| Self {
            outline: scene.outline(node),
            cell: direction.port_cell(scene.node(node), end),
            is_cell: end.port.cell.is_some(),
            compass: direction.port_compass(end),
            from_centre: end.unclipped || end.port.compass.is_some(),
        })
    }

    pub fn is_plain(&self) -> bool {
        !self.is_cell && self.compass == Vector::zeros()
    }

    /// The point of the port in the compass direction `towards`.
    pub fn point(&self, towards: Vector) -> Point {
        let offset = towards.component_mul(&self.cell.size()) / 2.0;
        if self.is_cell { self.cell.centre() + offset } else { self.outline.exit(Point::origin(), offset) }
    }

    /// Whether an edge can leave along the axis `normal` without passing over another cell.
    pub fn opens(&self, normal: Vector) -> bool {
        // Tables keep a margin, a border and spacing around their cells.
        const RIM: f64 = 14.0;
        // A node of the least width may be much wider than its table.
        const SMALL_NODE: f64 = 55.0;
        if self.compass != Vector::zeros() {
            return self.compass.dot(&normal) > 0.0;
        }
        let (offset, half) = (self.cell.centre().coords.dot(&normal), self.outline.half.dot(&normal.abs()));
        let rim = half - offset - self.cell.size().dot(&normal.abs()) / 2.0;
        let is_outermost = offset > 1.0 || (offset > -1.0 && 2.0 * rim < 1.3 * half);
        self.from_centre || rim <= RIM || (half <= SMALL_NODE / 2.0 && is_outermost)
    }

    /// The first of the axes `normals` that is open, with the point at which the edge leaves there.
    pub fn first_open(&self, normals: [Vector; 4]) -> (Point, Vector) {
        let normal = normals.into_iter().find(|&normal| self.opens(normal)).unwrap_or(normals[0]);
        (self.point(if self.compass == Vector::zeros() { normal } else { self.compass }), normal)
    }

    /// The exit of an edge that goes down (`facing` 1) or up (-1), and to the side `towards`.
    pub fn exit(&self, facing: f64, towards: f64) -> Exit {
        let (ahead, side) = (Vector::new(0.0, facing), Vector::new(towards, 0.0));
        let (point, normal) = self.first_open([ahead, side, -side, -ahead]);
        if normal != ahead {
            return Exit::Aside { point, normal };
        }
        let play = match (self.compass == Vector::zeros(), self.is_cell) {
            (false, _) => 0.0,
            (true, true) => 0.3 * self.cell.size().x,
            (true, false) if self.outline.is_box() => (self.outline.half.x - 6.0).max(0.5 * self.outline.half.x),
            (true, false) => {
                // Beyond this, the outline has turned away from the edge.
                let shoulder =
                    |side: f64| self.outline.exit(0.66 * Point::from(point.coords), Vector::new(side, 0.0)).x.abs();
                shoulder(1.0).min(shoulder(-1.0)).min(self.outline.half.x * self.outline.flatter_than(1.7).min(0.75))
            }
        };
        Exit::Face {
            left: point.x - play,
            right: point.x + play,
            depth: (!self.is_plain()).then_some(facing * point.y),
        }
    }
}
