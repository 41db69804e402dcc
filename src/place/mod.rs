//! Geometry: the routed components of a diagram in, a drawing out.
//!
//! Nodes do not overlap, no edge passes through a node, and a cluster's frame holds its own nodes
//! and no others. Up to [`curve`], everything is in the layout's frame, where levels run downwards.

mod across;
mod along;
mod anchors;
mod clearance;
mod curve;
mod drawing;
mod dummies;
mod ends;
mod fans;
mod labels;
mod lanes;

mod obstacles;
mod outline;
mod page;
mod part;
mod paths;
mod skyline;
mod surroundings;
mod tiers;

pub(crate) use drawing::*;
pub(crate) use page::draw;

use crate::arrange::{Grid, Rows};
use crate::diagram::{self, Diagram, Label};
use crate::level::LevelGraph;
use crate::options::Settings;
use crate::support::geometry::Vector;

/// Between neighbouring lines of a bundle, and between the ends of edges at a node.
const TRACK_SPACING: f64 = 9.0;
/// Between a label and the line it belongs to.
const LABEL_GAP: f64 = 4.0;

/// One component, ready to be placed.
#[derive(Clone, Copy)]
pub(crate) struct Scene<'a> {
    pub diagram: &'a Diagram,
    pub settings: &'a Settings,
    pub grid: &'a Grid,
    pub rows: &'a Rows,
    pub show_dummies: bool,
}

impl<'a> Scene<'a> {
    fn graph(&self) -> &'a LevelGraph {
        &self.grid.graph
    }

    fn node(&self, node: usize) -> &'a diagram::Node {
        &self.diagram.nodes[self.graph().nodes[node].id]
    }

    fn edge(&self, edge: usize) -> &'a diagram::Edge {
        &self.diagram.edges[self.graph().edges[edge].id]
    }

    fn cluster(&self, cluster: usize) -> &'a diagram::Cluster {
        &self.diagram.clusters[self.graph().clusters[cluster].id]
    }

    fn outline(&self, node: usize) -> outline::Outline<'a> {
        outline::Outline::new(self.node(node), self.diagram.direction)
    }

    /// The label that stands beside the middle of an edge.
    fn main_label(&self, edge: usize) -> Option<&'a Label> {
        let edge = self.edge(edge);
        edge.label.as_ref().or(edge.outer_label.as_ref())
    }

    /// The size of that label in the frame.
    fn label_size(&self, edge: usize) -> Option<Vector> {
        self.main_label(edge).map(|label| self.diagram.direction.turn(label.size))
    }

    /// The side of the frame for loops and labels: the right of the page, or its top.
    fn spare_side(&self) -> f64 {
        if self.diagram.direction.is_sideways() { -1.0 } else { 1.0 }
    }
}
