//! The diagram as the layout stages see it. Lengths are in points on the final page, whatever the
//! direction of the levels, and all of them are finite and not negative.

use std::sync::Arc;

use super::colour::Colour;
use super::host::Host;
use super::look::{EdgeLook, Identity, Page, Surface};
use super::marks::{Figure, Justify, Mark, Paint, Pen};
use super::trunk::{Likeness, TrunkKey};
use crate::options::{Bundle, Options};
use crate::support::geometry::{Point, Rect, Vector};

#[derive(Clone, Debug, Default)]
pub(crate) struct Diagram {
    /// Nodes and edges keep the indices they have in the attributed graph.
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// In input order, parents before children. None is empty.
    pub clusters: Vec<Cluster>,
    pub rank_sets: Vec<RankSet>,
    pub label: Option<Caption>,
    pub spacing: Spacing,
    pub direction: Direction,
    pub curves: Curves,
    pub concentrate: bool,
    pub ratio: Ratio,
    /// From the `mlvo_*` attributes.
    pub options: Options,
    pub name: Option<String>,
    pub directed: bool,
    pub page: Page,
    pub identity: Identity,
    pub host: Host,
}

impl Diagram {
    /// Puts the page's colour behind the label of each edge, to hide the line that it stands on.
    pub fn back_edge_labels(&mut self) {
        let colour = match self.page.background {
            Paint::Plain(colour) if self.page.background != Paint::NONE => colour,
            _ => Colour::WHITE,
        };
        for label in self.edges.iter_mut().flat_map(|edge| &mut edge.label).filter(|label| !label.marks.is_empty()) {
            let area = Rect::around(Point::origin(), label.size + Vector::new(4.0, 0.0));
            let backing = Figure::rectangle(area).painted(Pen::NONE, Paint::Plain(colour));
            label.marks = std::iter::once(backing).chain(std::mem::take(&mut label.marks)).collect();
        }
    }

    /// `cluster` and those around it, from the inside out.
    pub fn ancestry(&self, cluster: Option<usize>) -> impl Iterator<Item = usize> + Clone {
        std::iter::successors(cluster, |&inner| self.clusters[inner].parent)
    }

    /// The direction that is asked for within a cluster, or outside all.
    pub fn direction_in(&self, cluster: Option<usize>) -> Direction {
        self.ancestry(cluster).find_map(|cluster| self.clusters[cluster].direction).map_or(self.direction, |own| own.0)
    }

    /// An object's own id, or else one such as `node7`, after the graph's id if that has one.
    pub fn id_of(&self, identity: &Identity, kind: &str, number: usize) -> String {
        match (identity.id(), self.identity.id()) {
            (Some(own), _) => own.to_owned(),
            (None, Some(graph)) => format!("{graph}_{kind}{number}"),
            (None, None) => format!("{kind}{number}"),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Spacing {
    pub nodes: f64,
    pub levels: f64,
    /// Whether the centres of all levels are equally far apart.
    pub equal_levels: bool,
}

impl Default for Spacing {
    fn default() -> Self {
        Self { nodes: 18.0, levels: 36.0, equal_levels: false }
    }
}

/// Where the edges point: `rankdir`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Direction {
    #[default]
    Down,
    Up,
    Right,
    Left,
}

/// The form of the edges: `splines`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Curves {
    #[default]
    Rounded,
    Polyline,
    Straight,
    Orthogonal,
    Hidden,
}

/// How positions are stretched after the layout: `ratio`, with `size` where it matters.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Ratio {
    #[default]
    Natural,
    /// To this height over width.
    Aspect(f64),
    /// To this size, or to its shape if the drawing is larger.
    Fill(Vector),
    /// Evenly, until one side reaches this size.
    Expand(Vector),
}

/// Measured text or a table.
#[derive(Clone, Debug, Default)]
pub(crate) struct Label {
    pub size: Vector,
    /// Relative to its centre.
    pub marks: Box<[Mark]>,
}

/// The label of a graph or cluster, with its place on the final page.
#[derive(Clone, Debug)]
pub(crate) struct Caption {
    pub label: Label,
    pub at_top: bool,
    pub justify: Justify,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Node {
    pub name: String,
    /// Of the box around all that is drawn, which is centred on the node's position.
    pub size: Vector,
    pub outline: Outline,
    /// Whether the corners of the outline are drawn round.
    pub rounded: bool,
    /// How far inside a box outline edges end: at the border of a table, if the node has none of its own.
    pub inset: Vector,
    /// The innermost cluster.
    pub cluster: Option<usize>,
    pub level: Option<usize>,
    pub column: Option<usize>,
    /// Equal for nodes of one `group`.
    pub group: Option<usize>,
    /// Whether its outgoing, or its incoming, edges keep their input order: `ordering`.
    pub ordered_out: bool,
    pub ordered_in: bool,
    pub outer_label: Option<Label>,
    pub visible: bool,
    /// Its shape, image and label, relative to its centre.
    pub marks: Box<[Mark]>,
    /// The fields of a record, relative to its centre.
    pub fields: Box<[Rect]>,
    pub identity: Identity,
}

/// Where edges end at a node.
#[derive(Clone, Debug, Default)]
pub(crate) enum Outline {
    #[default]
    Ellipse,
    Box,
    /// Corners relative to the centre.
    Polygon(Vec<Point>),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Edge {
    pub tail: End,
    pub head: End,
    pub weight: f64,
    pub min_length: usize,
    /// Whether it takes part in choosing levels.
    pub constraint: bool,
    pub pen_width: f64,
    /// Of its corners, if it is orthogonal.
    pub radius: f64,
    pub label: Option<Label>,
    pub outer_label: Option<Label>,
    pub visible: bool,
    pub look: Arc<EdgeLook>,
    pub identity: Identity,
}

impl Edge {
    /// The key of the head or the tail, or `None` if that end stays alone. Ends with one key are at
    /// the same node, point the same way, and have no port. They have one `samehead` or `sametail`,
    /// or else look alike and have no end label.
    pub fn trunk_key(&self, at_head: bool, bundle: Bundle) -> Option<TrunkKey> {
        let end = if at_head { &self.head } else { &self.tail };
        let cluster = end.cluster.map(|cluster| cluster as u32);
        let key = TrunkKey { node: end.node as u32, cluster, at_head, likeness: end.likeness? };
        (bundle != Bundle::Off || key.is_named()).then_some(key)
    }

    /// Whether its dashes are laid out from the head, to fall on those of the other edges in a trunk there.
    pub fn is_dashed_from_head(&self) -> bool {
        self.tail.likeness.is_none() && self.head.likeness.is_some()
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct End {
    pub node: usize,
    pub port: Port,
    /// The port as it was written.
    pub port_name: Option<Arc<str>>,
    /// From the end of the curve to the arrow's tip; 0 without an arrow.
    pub arrow_length: f64,
    /// Whether the edge goes on to the centre: `headclip=false`, `tailclip=false`.
    pub unclipped: bool,
    /// The cluster at whose border the edge ends. It holds this node and not the other.
    pub cluster: Option<usize>,
    pub label: Option<Label>,
    /// Where the label should be: an angle from the edge, anticlockwise in radians, and a distance.
    pub label_bearing: Option<(f64, f64)>,
    /// `None` for an end that joins no trunk.
    pub(super) likeness: Option<Likeness>,
}

impl End {
    /// The same end under other indices.
    pub fn moved(&self, node: usize, cluster: Option<usize>) -> Self {
        Self { node, cluster, ..self.clone() }
    }

    /// An end at the outline of its node, or else one that arrives squarely and alone at `port`.
    pub fn at_port(self, port: Option<Port>) -> Self {
        const LEAST_SQUARE: f64 = 10.0;
        let plain = Self { port: Port::default(), unclipped: false, ..self };
        match port {
            Some(port) => Self { port, arrow_length: plain.arrow_length.max(LEAST_SQUARE), likeness: None, ..plain },
            None => plain,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Port {
    /// A record field or table cell, relative to the node's centre.
    pub cell: Option<Rect>,
    /// A compass point, with components -1, 0 or 1: north is (0, -1).
    pub compass: Option<Vector>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Cluster {
    pub parent: Option<usize>,
    /// Between its border and its contents.
    pub margin: f64,
    /// Its `mlvo_rankdir`, with the line of that attribute.
    pub direction: Option<(Direction, usize)>,
    pub label: Option<Caption>,
    /// Its index among the subgraphs of the attributed graph.
    pub subgraph: usize,
    pub name: String,
    /// `None` when it is invisible.
    pub surface: Option<Surface>,
    pub identity: Identity,
}

/// A subgraph with a `rank` attribute.
#[derive(Clone, Debug)]
pub(crate) struct RankSet {
    pub kind: RankKind,
    pub nodes: Vec<usize>,
    /// The cluster within which the first or last level is meant.
    pub cluster: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RankKind {
    Same,
    Min,
    Source,
    Max,
    Sink,
}
