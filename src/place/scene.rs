//! A component with its rows, as all geometric stages read it. Indices are the component's own.

use std::collections::BTreeSet;

use super::outline::Outline;
use crate::arrange::{Grid, Rows};
use crate::diagram::{self, Curves, Diagram, Label, TrunkKey};
use crate::level::{self, LevelGraph};
use crate::options::{Coordinates, Labels, Settings, Style};
use crate::support::geometry::{Point, Vector};

/// Less than this is no difference in x.
pub(crate) const SAME_X: f64 = 0.01;
/// The least distance between lines that run side by side, such as the ends of edges at a node.
pub(crate) const TRACK_SPACING: f64 = 9.0;
/// Between a label and the line it belongs to.
pub(crate) const LABEL_GAP: f64 = 4.0;
/// Between a label and all other lines, so that its owner is plain.
pub(crate) const FROM_FOREIGN_LABEL: f64 = 2.5 * LABEL_GAP;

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

    /// What a long edge keeps from nodes, frames and other long edges.
    pub fn clearance(&self) -> f64 {
        level::clearance(self.diagram, self.graph().is_cramped)
    }

    /// The air between two lanes of a channel.
    pub fn between_lanes(&self) -> f64 {
        (0.35 * self.diagram.spacing.nodes).clamp(0.7 * TRACK_SPACING, TRACK_SPACING)
    }

    /// Whether edges go straight from cell to cell of the grid, as in the paper's proper drawings.
    pub fn is_cell_to_cell(&self) -> bool {
        self.settings.coordinates == Coordinates::Grid
            && self.settings.style == Style::Proper
            && self.diagram.curves != Curves::Orthogonal
    }

    /// Whether gaps grow until the lines across them need no bend.
    pub fn has_straight_lines(&self) -> bool {
        self.diagram.curves == Curves::Straight
            || (self.settings.coordinates == Coordinates::Grid && self.diagram.curves != Curves::Orthogonal)
    }

    /// From the middle of an edge's line to its label.
    pub fn label_gap(&self, edge: usize) -> f64 {
        LABEL_GAP + (self.edge(edge).pen_width - 1.0).max(0.0) / 2.0
    }

    /// The key of the upper (0) or lower (1) end of an edge.
    pub fn trunk_key(&self, edge: usize, end: usize) -> Option<TrunkKey> {
        self.grid.trunk_keys[edge][end]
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

    /// Whether that label stands on its line.
    pub fn has_inline_label(&self, edge: usize) -> bool {
        self.settings.labels == Labels::Inline && self.edge(edge).label.is_some()
    }

    /// The bare line on either side of an inline label.
    pub fn beyond_inline_label(&self) -> f64 {
        (self.diagram.spacing.levels / 3.0).clamp(LABEL_GAP, 4.0 * LABEL_GAP)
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
    /// Those of them whose title was struck in its slot too, which then reaches over no node.
    pub whole_titles: BTreeSet<usize>,
}

impl LabelSet {
    pub fn union(&self, other: &Self) -> Self {
        Self {
            edges: &self.edges | &other.edges,
            nodes: &self.nodes | &other.nodes,
            ends: &self.ends | &other.ends,
            titles: &self.titles | &other.titles,
            whole_titles: &self.whole_titles | &other.whole_titles,
        }
    }
}

/// Whether an edge is a spoke of a wide fan, given the number of edges on its side of its two nodes.
pub(crate) fn is_wide_fan(at_hub: usize, at_spoke: usize) -> bool {
    at_hub >= 6 && at_hub >= 3 * at_spoke
}
