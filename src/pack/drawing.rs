//! Where everything of a diagram lies on the page. Lists have the indices of the diagram's, and
//! labels are given by their centres.

use crate::route::Dummy;
use crate::support::geometry::{Point, Rect, Vector};

#[derive(Clone, Debug, Default)]
pub(crate) struct Drawing {
    /// Everything lies between the origin and this corner.
    pub size: Vector,
    /// The size without the graph's label.
    pub body: Vector,
    pub nodes: Vec<PlacedNode>,
    pub edges: Vec<PlacedEdge>,
    pub clusters: Vec<PlacedCluster>,
    pub label: Option<Point>,
    /// The grid's dummy nodes; filled only when they are asked for.
    pub dummies: Vec<Dummy>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct PlacedNode {
    pub centre: Point,
    pub outer_label: Option<Point>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct PlacedEdge {
    /// The 3n + 1 control points of a cubic spline from tail to head, without the arrows. Empty
    /// for an edge that is merged into another or hidden by `splines=none`.
    pub curve: Vec<Point>,
    pub tail_tip: Option<Point>,
    pub head_tip: Option<Point>,
    /// Whether it also stands for an opposite edge, whose head arrow belongs at `tail_tip`.
    pub merged_opposite: bool,
    pub label: Option<Point>,
    pub outer_label: Option<Point>,
    pub tail_label: Option<Point>,
    pub head_label: Option<Point>,
}

#[derive(Clone, Debug)]
pub(crate) struct PlacedCluster {
    pub frame: Rect,
    pub label: Option<Point>,
}

impl Drawing {
    pub fn shift(&mut self, by: Vector) {
        let shift = |point: &mut Point| *point += by;
        for node in &mut self.nodes {
            node.outer_label.iter_mut().chain([&mut node.centre]).for_each(shift);
        }
        for PlacedEdge { curve, tail_tip, head_tip, label, outer_label, tail_label, head_label, .. } in &mut self.edges
        {
            [tail_tip, head_tip, label, outer_label, tail_label, head_label]
                .into_iter()
                .flatten()
                .chain(curve)
                .for_each(shift);
        }
        for cluster in &mut self.clusters {
            cluster.frame = cluster.frame.shifted(by);
            cluster.label.iter_mut().for_each(shift);
        }
        self.label.iter_mut().for_each(shift);
        self.dummies.iter_mut().for_each(|dummy| *dummy = shifted(*dummy, by));
    }
}

pub(super) fn shifted(dummy: Dummy, by: Vector) -> Dummy {
    match dummy {
        Dummy::LongEdge(point) => Dummy::LongEdge(point + by),
        Dummy::Positional(point) => Dummy::Positional(point + by),
    }
}
