//! One component on the page, under its own indices and around its own origin.

use crate::place::Scene;
use crate::support::geometry::{Point, Rect, Vector};
use crate::support::obstacles::Obstacle;

#[derive(Default)]
pub(crate) struct Routing {
    pub centres: Vec<Point>,
    /// The distance from each level to the next.
    pub steps: Vec<f64>,
    pub frames: Vec<Rect>,
    pub edges: Vec<RoutedEdge>,
    /// The centre of the slot for each node's outer label, if it has one.
    pub node_slots: Vec<Option<Point>>,
    /// Filled only when they are asked for.
    pub dummies: Vec<Dummy>,
}

#[derive(Default)]
pub(crate) struct RoutedEdge {
    /// The 3n + 1 control points of a cubic spline from tail to head, without the arrows. Empty
    /// for an edge that is merged into another.
    pub curve: Vec<Point>,
    pub tail_tip: Option<Point>,
    pub head_tip: Option<Point>,
    /// Whether it also stands for an opposite edge, whose head arrow belongs at `tail_tip`.
    pub merged_opposite: bool,
    /// The centre of the slot for its label, if it has one.
    pub slot: Option<Point>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Dummy {
    /// A cell taken by a long edge (LED).
    LongEdge(Point),
    /// An empty cell (PD).
    Positional(Point),
}

impl Routing {
    /// Whether every curve is a finite spline, and every node lies within the frames of its clusters.
    pub(super) fn is_well_formed(&self, scene: &Scene) -> bool {
        let is_spline =
            |curve: &[Point]| curve.len() % 3 == 1 && curve.iter().all(|point| (point.x + point.y).is_finite());
        let graph = scene.graph();
        let is_framed = |(node, &centre): (&crate::level::Node, &Point)| {
            graph.ancestry(node.cluster).all(|cluster| self.frames[cluster].grown(1e-3).contains(centre))
        };
        self.edges.iter().all(|edge| edge.curve.is_empty() || is_spline(&edge.curve))
            && graph.nodes.iter().zip(&self.centres).all(is_framed)
    }

    pub fn node_obstacles<'a>(&'a self, scene: &'a Scene) -> impl Iterator<Item = Obstacle> + 'a {
        let visible = self.centres.iter().enumerate().filter(|(node, _)| scene.node(*node).visible);
        visible.map(|(node, &centre)| Obstacle::Node { area: Rect::around(centre, scene.node(node).size), node })
    }

    /// The box around all of it.
    pub fn bounds(&self, scene: &Scene) -> Rect {
        let nodes = self.centres.iter().enumerate().map(|(node, &centre)| Rect::around(centre, scene.node(node).size));
        let dot = |point: &Point, size: f64| Rect::around(*point, Vector::repeat(size));
        let edges = self.edges.iter().flat_map(|edge| &edge.curve).map(|point| dot(point, 0.0));
        let dummies = self.dummies.iter().map(|(Dummy::LongEdge(point) | Dummy::Positional(point))| dot(point, 8.0));
        (nodes.chain(edges).chain(dummies).chain(self.frames.iter().copied()))
            .reduce(|all, next| all.union(&next))
            .expect("a component has a node")
    }
}
