//! A finished layout, as the library hands it out.

use crate::diagram::Diagram;
use crate::dot::Graph;
use crate::error::{Error, Warning};
use crate::pack::Drawing;
use crate::render::{self, Format};
use crate::report::Report;
use crate::support::geometry::Point;

/// Where everything in a graph lies, with the report on its ordering.
///
/// Lengths are in points (1/72 inch). The origin is the upper left corner, and y grows downwards.
#[derive(Clone, Debug)]
pub struct Layout {
    pub(crate) graph: Graph,
    /// For each edge of `graph`, its index in the input.
    pub(crate) input_indices: Vec<usize>,
    pub(crate) diagram: Diagram,
    pub(crate) drawing: Drawing,
    pub(crate) report: Report,
    pub(crate) warnings: Vec<Warning>,
}

/// The place of a node.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NodeBox<'a> {
    /// The node's name.
    pub name: &'a str,
    /// Its x and y.
    pub centre: [f64; 2],
    /// Its width and height.
    pub size: [f64; 2],
    /// The index of the innermost cluster that holds it.
    pub cluster: Option<usize>,
    /// The centre of its `xlabel`.
    pub outer_label: Option<[f64; 2]>,
}

/// The way of an edge. Labels are given by their centres.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Route {
    /// The index of its edge in the input.
    pub index: usize,
    /// The index of the node it leaves.
    pub tail: usize,
    /// The index of the node it enters.
    pub head: usize,
    /// The 3n + 1 control points of n cubic Bézier curves from tail to head, without the arrows.
    /// Empty if `concentrate` merged the edge into another, or under `splines=none`.
    pub curve: Vec<[f64; 2]>,
    /// The tip of the arrow that starts at the curve's first point.
    pub tail_tip: Option<[f64; 2]>,
    /// The tip of the arrow that starts at the curve's last point.
    pub head_tip: Option<[f64; 2]>,
    /// Its `label`.
    pub label: Option<[f64; 2]>,
    /// Its `xlabel`.
    pub outer_label: Option<[f64; 2]>,
    /// Its `taillabel`.
    pub tail_label: Option<[f64; 2]>,
    /// Its `headlabel`.
    pub head_label: Option<[f64; 2]>,
}

/// The place of a cluster.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ClusterBox<'a> {
    /// The name of its subgraph.
    pub name: Option<&'a str>,
    /// The index of its subgraph among all subgraphs, in the order they are first opened.
    pub subgraph: usize,
    /// The index of the cluster around it.
    pub parent: Option<usize>,
    /// Its x and y.
    pub centre: [f64; 2],
    /// Its width and height.
    pub size: [f64; 2],
    /// The centre of its label.
    pub label: Option<[f64; 2]>,
}

impl Layout {
    /// The width and height of the whole drawing.
    pub fn size(&self) -> [f64; 2] {
        self.drawing.size.into()
    }

    /// The centre of the graph's label.
    pub fn label(&self) -> Option<[f64; 2]> {
        pair(self.drawing.label)
    }

    /// The nodes, in input order.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeBox<'_>> {
        self.diagram.nodes.iter().zip(&self.drawing.nodes).map(|(node, placed)| NodeBox {
            name: &node.name,
            centre: placed.centre.into(),
            size: node.size.into(),
            cluster: node.cluster,
            outer_label: pair(placed.outer_label),
        })
    }

    /// The edges, in input order, less those that [`Options::reduce`](crate::Options::reduce) leaves out.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = Route> {
        let edges = self.graph.edges.iter().zip(&self.drawing.edges);
        edges.zip(&self.input_indices).map(|((edge, placed), &index)| Route {
            index,
            tail: edge.tail,
            head: edge.head,
            curve: placed.curve.iter().map(|&point| point.into()).collect(),
            tail_tip: pair(placed.tail_tip),
            head_tip: pair(placed.head_tip),
            label: pair(placed.label),
            outer_label: pair(placed.outer_label),
            tail_label: pair(placed.tail_label),
            head_label: pair(placed.head_label),
        })
    }

    /// The clusters that hold a node, each before those inside it.
    pub fn clusters(&self) -> impl ExactSizeIterator<Item = ClusterBox<'_>> {
        self.diagram.clusters.iter().zip(&self.drawing.clusters).map(|(cluster, placed)| ClusterBox {
            name: self.graph.subgraphs[cluster.subgraph].name.as_deref(),
            subgraph: cluster.subgraph,
            parent: cluster.parent,
            centre: placed.frame.centre().into(),
            size: placed.frame.size().into(),
            label: pair(placed.label),
        })
    }

    /// The cost of the ordering, its lower bound, and how the solve ended.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// What in the graph was ignored or replaced by a default.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The drawing as the contents of a file.
    ///
    /// # Errors
    ///
    /// Only bitmaps, PDF and PostScript can fail, where the picture cannot be converted.
    pub fn render(&self, format: Format) -> Result<Vec<u8>, Error> {
        Ok(self.render_with_warnings(format)?.0)
    }

    /// [`render`](Self::render), with what this format could not show, such as characters that no
    /// installed font has.
    ///
    /// # Errors
    ///
    /// As for [`render`](Self::render).
    pub fn render_with_warnings(&self, format: Format) -> Result<(Vec<u8>, Vec<Warning>), Error> {
        crate::stack::deep(|| render::write(format, &self.graph, &self.diagram, &self.drawing, &self.report))
    }
}

fn pair(point: Option<Point>) -> Option<[f64; 2]> {
    point.map(Into::into)
}
