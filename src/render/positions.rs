//! Writes a drawing back into its graph as Graphviz's output attributes: `pos`, `bb`, `lp` and the
//! like. They are in points with y growing upwards, except for sizes, which are in inches.

use std::sync::Arc;

use crate::diagram::{Diagram, Label};
use crate::dot::{Assignment, Attributes, Graph, Value};
use crate::pack::{Drawing, PlacedEdge};
use crate::support::geometry::{Point, Rect};

pub(super) const POINTS_PER_INCH: f64 = 72.0;

/// Attributes that describe an earlier layout or the input's encoding, and would now be wrong.
fn is_stale(name: &str) -> bool {
    name.ends_with("draw_")
        || matches!(name, "pos" | "bb" | "lp" | "xlp" | "head_lp" | "tail_lp" | "lwidth" | "lheight" | "rects")
        || matches!(name, "xdotversion" | "charset" | "layout")
}

pub(super) fn annotate(graph: &Graph, diagram: &Diagram, drawing: &Drawing) -> Graph {
    let page = Axes::new(diagram, drawing);
    let mut graph = graph.clone();
    drop_foreign_members(&mut graph, diagram);

    let frame = Rect::spanning(Point::origin(), drawing.size.into());
    let caption = drawing.label.zip(diagram.label.as_ref().map(|caption| &caption.label));
    update(&mut graph.attributes, page.frame(frame, caption));

    let mut frames = vec![None; graph.subgraphs.len()];
    for (cluster, placed) in diagram.clusters.iter().zip(&drawing.clusters) {
        let caption = placed.label.zip(cluster.label.as_ref().map(|caption| &caption.label));
        frames[cluster.subgraph] = Some(page.frame(placed.frame, caption));
    }
    for (subgraph, frame) in graph.subgraphs.iter_mut().zip(frames) {
        update(&mut subgraph.attributes, frame.unwrap_or_default());
    }

    for ((node, measured), placed) in graph.nodes.iter_mut().zip(&diagram.nodes).zip(&drawing.nodes) {
        let label = node.attributes.get("label").is_none().then(|| "\\N".into());
        let fields: Vec<_> =
            measured.fields.iter().map(|field| page.rect(field.shifted(placed.centre.coords))).collect();
        let values = [
            ("label", label),
            ("pos", Some(page.point(placed.centre))),
            ("width", Some(inches(measured.size.x))),
            ("height", Some(inches(measured.size.y))),
            ("rects", (!fields.is_empty()).then(|| fields.join(" "))),
            ("xlp", placed.outer_label.map(|centre| page.point(centre))),
        ];
        update(&mut node.attributes, values);
    }

    for (edge, placed) in graph.edges.iter_mut().zip(&drawing.edges) {
        let point = |centre: Option<Point>| centre.map(|centre| page.point(centre));
        let values = [
            ("pos", page.spline(placed)),
            ("lp", point(placed.label)),
            ("xlp", point(placed.outer_label)),
            ("tail_lp", point(placed.tail_label)),
            ("head_lp", point(placed.head_label)),
        ];
        update(&mut edge.attributes, values);
    }
    graph
}

/// A node that two unrelated clusters mention lies in one. Like dot, we take it out of the other.
fn drop_foreign_members(graph: &mut Graph, diagram: &Diagram) {
    let mut cluster_around = vec![None; graph.subgraphs.len()];
    for (index, cluster) in diagram.clusters.iter().enumerate() {
        cluster_around[cluster.subgraph] = Some(index);
    }
    for (index, subgraph) in graph.subgraphs.iter_mut().enumerate() {
        cluster_around[index] = cluster_around[index].or(subgraph.parent.and_then(|parent| cluster_around[parent]));
        let Some(cluster) = cluster_around[index] else { continue };
        let inside = |node: usize| diagram.ancestry(diagram.nodes[node].cluster).any(|around| around == cluster);
        subgraph.nodes.retain(|&node| inside(node));
        subgraph.edges.retain(|&edge| inside(graph.edges[edge].tail) && inside(graph.edges[edge].head));
    }
}

/// As in dot, a cluster holds every edge between two of its nodes, wherever that was written.
pub(super) fn with_inner_edges(mut graph: Graph, diagram: &Diagram) -> Graph {
    let around = |node: usize| diagram.ancestry(diagram.nodes[node].cluster);
    for (index, edge) in graph.edges.iter().enumerate() {
        if let Some(shared) = around(edge.tail).find(|&cluster| around(edge.head).any(|other| other == cluster)) {
            graph.subgraphs[diagram.clusters[shared].subgraph].edges.push(index);
        }
    }
    graph
}

fn update<const N: usize>(attributes: &mut Attributes, values: [(&str, Option<String>); N]) {
    *attributes = attributes.without(is_stale);
    assign(attributes, values);
}

/// Sets those attributes that have a value.
pub(super) fn assign<const N: usize>(attributes: &mut Attributes, values: [(&str, Option<String>); N]) {
    let new = values.into_iter().filter_map(|(name, text)| Some((Arc::from(name), Value::plain(&text?))));
    *attributes = attributes.with(&new.collect::<Vec<Assignment>>());
}

/// Turns the drawing's coordinates into Graphviz's.
#[derive(Clone, Copy)]
pub(super) struct Axes {
    height: f64,
    y_down: bool,
}

impl Axes {
    pub fn new(diagram: &Diagram, drawing: &Drawing) -> Self {
        Self { height: drawing.size.y, y_down: diagram.page.y_down }
    }

    pub fn y(self, y: f64) -> f64 {
        if self.y_down { y } else { self.height - y }
    }

    fn point(self, point: Point) -> String {
        format!("{},{}", rounded(point.x, 2), rounded(self.y(point.y), 2))
    }

    /// The lower left and the upper right corner.
    fn rect(self, frame: Rect) -> String {
        let [_, upper_right, _, lower_left] = frame.corners();
        format!("{},{}", self.point(lower_left), self.point(upper_right))
    }

    fn frame(self, frame: Rect, caption: Option<(Point, &Label)>) -> [(&'static str, Option<String>); 4] {
        [
            ("bb", Some(self.rect(frame))),
            ("lp", caption.map(|(centre, _)| self.point(centre))),
            ("lwidth", caption.map(|(_, label)| inches(label.size.x))),
            ("lheight", caption.map(|(_, label)| inches(label.size.y))),
        ]
    }

    fn spline(self, edge: &PlacedEdge) -> Option<String> {
        let tips = [("s", edge.tail_tip), ("e", edge.head_tip)];
        let tips = tips.into_iter().filter_map(|(mark, tip)| Some(format!("{mark},{}", self.point(tip?))));
        let words: Vec<_> = tips.chain(edge.curve.iter().map(|&point| self.point(point))).collect();
        (!edge.curve.is_empty()).then(|| words.join(" "))
    }
}

pub(super) fn inches(points: f64) -> String {
    rounded(points / POINTS_PER_INCH, 5).to_string()
}

pub(super) fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10f64.powi(decimals);
    // Adding zero turns -0 into 0.
    (value * scale).round() / scale + 0.0
}
