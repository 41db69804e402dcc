//! A component with its rows, as all geometric stages read it. Indices are the component's own.

use std::collections::BTreeSet;

use super::outline::Outline;
use crate::arrange::{Grid, Rows};
use crate::diagram::{self, Diagram, Label, TrunkKey};
use crate::level::LevelGraph;
use crate::options::Settings;
use crate::support::geometry::{Point, Vector};

/// Between neighbouring lines of a bundle, and between the ends of edges at a node.
pub(crate) const TRACK_SPACING: f64 = 9.0;
/// Between a label and the line it belongs to.
pub(crate) const LABEL_GAP: f64 = 4.0;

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
    pub fn graph(&self) -> &'a LevelGraph {
        &self.grid.graph
    }

    pub fn node(&self, node: usize) -> &'a diagram::Node {
        &self.diagram.nodes[self.graph().nodes[node].id]
    }

    pub fn edge(&self, edge: usize) -> &'a diagram::Edge {
        &self.diagram.edges[self.graph().edges[edge].id]
    }

    pub fn cluster(&self, cluster: usize) -> &'a diagram::Cluster {
        &self.diagram.clusters[self.graph().clusters[cluster].id]
    }

    pub fn outline(&self, node: usize) -> Outline<'a> {
        Outline::new(self.node(node), self.diagram.direction)
    }

    /// The key of the upper (0) or lower (1) end of an edge.
    pub fn trunk_key(&self, edge: usize, end: usize) -> Option<TrunkKey> {
        self.edge(edge).trunk_key((end == 1) != self.graph().edges[edge].reversed, self.settings.bundle)
    }

    /// The cluster at whose frame the upper (0) or lower (1) end of an edge stops.
    pub fn end_cluster(&self, edge: usize, end: usize) -> Option<usize> {
        let (graph, edge) = (self.graph(), &self.graph().edges[edge]);
        let wanted = edge.ends(self.diagram)[end].cluster?;
        graph.ancestry(graph.nodes[[edge.upper, edge.lower][end]].cluster).find(|&c| graph.clusters[c].id == wanted)
    }

    /// The levels between which an edge is seen, and the clusters from whose bottom and to whose top
    /// it goes. An end that meets its frame from the side counts as reaching its node.
    pub fn visible_levels(&self, edge: usize) -> ([usize; 2], [Option<usize>; 2]) {
        let (graph, ends) = (self.graph(), &self.graph().edges[edge]);
        let [mut first, mut last] = [ends.upper, ends.lower].map(|node| graph.nodes[node].level);
        let lower = self.end_cluster(edge, 1).filter(|&cluster| *graph.clusters[cluster].levels.start() > first);
        last = lower.map_or(last, |cluster| *graph.clusters[cluster].levels.start());
        let upper = self.end_cluster(edge, 0).filter(|&cluster| *graph.clusters[cluster].levels.end() < last);
        first = upper.map_or(first, |cluster| *graph.clusters[cluster].levels.end());
        ([first, last], [upper, lower])
    }

    /// The label that stands beside the middle of an edge.
    pub fn main_label(&self, edge: usize) -> Option<&'a Label> {
        let edge = self.edge(edge);
        edge.label.as_ref().or(edge.outer_label.as_ref())
    }

    /// The size of that label in the frame.
    pub fn label_size(&self, edge: usize) -> Option<Vector> {
        self.main_label(edge).map(|label| self.diagram.direction.turn(label.size))
    }

    /// The size in the frame of the label at the upper (0) or lower (1) end of an edge.
    pub fn end_label_size(&self, edge: usize, end: usize) -> Option<Vector> {
        let label = self.graph().edges[edge].ends(self.diagram)[end].label.as_ref()?;
        Some(self.diagram.direction.turn(label.size))
    }

    /// The side of the frame for loops and labels: the right of the page, or its top.
    pub fn spare_side(&self) -> f64 {
        if self.diagram.direction.is_sideways() { -1.0 } else { 1.0 }
    }

    pub fn on_page(&self, point: Point) -> Point {
        self.diagram.direction.to_page(point.coords).into()
    }
}

/// Labels, each given by what it belongs to.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct LabelSet {
    pub edges: BTreeSet<usize>,
    pub nodes: BTreeSet<usize>,
    /// Edges, for their head and tail labels.
    pub ends: BTreeSet<usize>,
    /// Clusters.
    pub titles: BTreeSet<usize>,
}

impl LabelSet {
    pub fn union(&self, other: &Self) -> Self {
        Self {
            edges: &self.edges | &other.edges,
            nodes: &self.nodes | &other.nodes,
            ends: &self.ends | &other.ends,
            titles: &self.titles | &other.titles,
        }
    }
}
