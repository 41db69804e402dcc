//! What the margins of the nodes hold. Points are relative to the centre of their node.

use std::collections::BTreeMap;

use crate::place::scene::LABEL_GAP;
use crate::support::geometry::{Point, Rect, Vector};

/// The form of an edge.
pub(crate) enum Form {
    /// Down through the levels.
    Downward,
    /// Straight between neighbours of a level, from and to these points of them.
    Flat([Point; 2]),
    /// Within a level, by a line this far below the level's centre, or above it if negative.
    Arch(f64),
    /// Along these points of its node.
    Loop(Vec<Point>),
    /// Drawn as the given other edge.
    Merged(usize),
}

/// The start of an edge at a node, relative to the node's centre.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stub {
    /// The way from a port around the node, if the edge needs one.
    pub detour: Vec<Point>,
    /// The edge is free to go on from between `left` and `right`, at `depth` from the centre line
    /// or else from the outline.
    pub left: f64,
    pub right: f64,
    pub depth: Option<f64>,
}

impl Stub {
    pub fn middle(&self) -> f64 {
        (self.left + self.right) / 2.0
    }
}

pub(crate) struct Margins {
    pub forms: Vec<Form>,
    /// For the upper and lower end of each edge that is downward or an arch.
    pub stubs: Vec<[Stub; 2]>,
    /// For each node, the box that other edges keep out of, and that box with the arches over it.
    pub solids: Vec<Rect>,
    pub extents: Vec<Rect>,
    /// The areas of the outer labels that have room set aside.
    pub outer_labels: BTreeMap<usize, Rect>,
    /// For loops and edges within a level whose label has room set aside: the node it stands by, and its area.
    pub edge_labels: BTreeMap<usize, (usize, Rect)>,
    /// For nodes whose head and tail labels have room set aside, the height that takes above and below.
    pub end_labels: BTreeMap<usize, [f64; 2]>,
}

impl Margins {
    /// Takes room for a label on `side` of a node: on its centre line, or above the given line.
    pub(super) fn reserve(&mut self, node: usize, side: f64, above: Option<f64>, size: Vector) -> Rect {
        let solid = &mut self.solids[node];
        let x = if side > 0.0 { solid.max.x } else { solid.min.x } + side * (LABEL_GAP + size.x / 2.0);
        let area = Rect::around(Point::new(x, above.map_or(0.0, |y| y - LABEL_GAP - size.y / 2.0)), size);
        *solid = solid.union(&area.grown(2.0));
        area
    }
}
