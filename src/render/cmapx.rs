//! An HTML image map for the PNG of a drawing, one `area` a line. A browser takes the first area
//! that holds the pointer, so inner things come before what lies around them.

use super::markup::{Escaped, put};
use super::stroke;
use super::viewport::Viewport;
use crate::diagram::{Diagram, Label, Link, Mark, Node, Outline};
use crate::pack::Drawing;
use crate::support::geometry::{Point, Rect, Vector};

const DEFAULT_DPI: f64 = 96.0;
const ELLIPSE_CORNERS: u8 = 20;
/// The least width of the band in which an edge can be clicked.
const EDGE_WIDTH: f64 = 5.0;

struct Map {
    out: String,
    viewport: Viewport,
    pixels_per_point: f64,
}

enum Area {
    Rectangle(Rect),
    Polygon(Vec<Point>),
}

pub(crate) fn write(diagram: &Diagram, drawing: &Drawing) -> String {
    // Sphinx replaces this name, which is dot's for a graph without one.
    let name = Escaped(diagram.name.as_deref().unwrap_or("%3"));
    let mut map = Map {
        out: format!("<map id=\"{name}\" name=\"{name}\">\n"),
        viewport: Viewport::new(&diagram.page, drawing.size),
        pixels_per_point: diagram.page.dpi.unwrap_or(DEFAULT_DPI) / 72.0,
    };
    for (index, (node, placed)) in
        diagram.nodes.iter().zip(&drawing.nodes).enumerate().filter(|(_, (node, _))| node.visible)
    {
        map.anchors(&node.marks, placed.centre);
        map.label(node.outer_label.as_ref(), placed.outer_label);
        if let Some(link) = node.identity.link() {
            map.area(link, Some(&node.identity.id_or("node", index + 1)), outline(node, placed.centre));
        }
    }
    for (index, (edge, placed)) in
        diagram.edges.iter().zip(&drawing.edges).enumerate().filter(|(_, (edge, _))| edge.visible)
    {
        stroke::labels(edge, placed).for_each(|(label, centre)| map.anchors(&label.marks, centre));
        if let Some(link) = edge.identity.link().filter(|_| !placed.curve.is_empty()) {
            let line: Vec<Point> =
                placed.tail_tip.into_iter().chain(stroke::flattened(&placed.curve)).chain(placed.head_tip).collect();
            let band = stroke::ribbon(&line, |_| edge.pen_width.max(EDGE_WIDTH));
            map.area(link, Some(&edge.identity.id_or("edge", index + 1)), Area::Polygon(band));
        }
    }
    let clusters = diagram.clusters.iter().zip(&drawing.clusters).enumerate();
    for (index, (cluster, placed)) in clusters.rev().filter(|(_, (cluster, _))| cluster.surface.is_some()) {
        map.label(cluster.label.as_ref().map(|caption| &caption.label), placed.label);
        if let Some(link) = cluster.identity.link() {
            map.area(link, Some(&cluster.identity.id_or("clust", index + 1)), Area::Rectangle(placed.frame));
        }
    }
    map.label(diagram.label.as_ref().map(|caption| &caption.label), drawing.label);
    if let Some(link) = diagram.identity.link() {
        let page = Rect { min: Point::from(-diagram.page.pad), max: Point::from(drawing.size + diagram.page.pad) };
        map.area(link, Some(&diagram.identity.id_or("graph", 0)), Area::Rectangle(page));
    }
    map.out + "</map>\n"
}

fn outline(node: &Node, centre: Point) -> Area {
    let on_ellipse = |step| {
        let (sin, cos) = (f64::from(step) * std::f64::consts::TAU / f64::from(ELLIPSE_CORNERS)).sin_cos();
        centre + Vector::new(cos, sin).component_mul(&node.size) / 2.0
    };
    match &node.outline {
        Outline::Box => Area::Rectangle(Rect::around(centre, node.size)),
        Outline::Ellipse => Area::Polygon((0..ELLIPSE_CORNERS).map(on_ellipse).collect()),
        Outline::Polygon(corners) => Area::Polygon(corners.iter().map(|corner| centre + corner.coords).collect()),
    }
}

impl Map {
    fn label(&mut self, label: Option<&Label>, centre: Option<Point>) {
        if let Some((label, centre)) = label.zip(centre) {
            self.anchors(&label.marks, centre);
        }
    }

    fn anchors(&mut self, marks: &[Mark], at: Point) {
        for mark in marks {
            if let Mark::Anchor(anchor) = mark {
                self.anchors(&anchor.marks, at);
                self.area(&anchor.link, anchor.id.as_deref(), Area::Rectangle(anchor.area.shifted(at.coords)));
            }
        }
    }

    fn area(&mut self, link: &Link, id: Option<&str>, area: Area) {
        let pixel = |point| (self.viewport.on_page(point) * self.pixels_per_point).map(f64::round);
        let (shape, mut points) = match area {
            Area::Rectangle(frame) => {
                let frame = Rect::spanning(pixel(frame.min), pixel(frame.max));
                ("rect", vec![frame.min, frame.max])
            }
            Area::Polygon(corners) => ("poly", corners.into_iter().map(pixel).collect()),
        };
        if points.len() > 2 {
            points.dedup();
        }
        put!(self.out, "<area shape=\"{shape}\"");
        let texts = [id, link.address.as_deref(), link.target.as_deref(), link.tooltip.as_deref()];
        for (name, text) in ["id", "href", "target", "title"].into_iter().zip(texts) {
            if let Some(text) = text {
                put!(self.out, " {name}=\"{}\"", Escaped(text));
            }
        }
        let coordinates: Vec<String> =
            points.iter().map(|point| format!("{},{}", point.x as i64, point.y as i64)).collect();
        put!(self.out, " alt=\"\" coords=\"{}\"/>\n", coordinates.join(","));
    }
}
