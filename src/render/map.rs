//! Image maps for the PNG of a drawing, one area a line. The first area that holds the pointer counts.

use super::areas::{self, Shape};
use super::markup::{Escaped, as_uri, put};
use super::stroke;
use super::viewport::Viewport;
use crate::diagram::Diagram;
use crate::pack::Drawing;
use crate::support::geometry::Rect;

const DEFAULT_DPI: f64 = 96.0;

/// `cmapx`, for HTML.
pub(super) fn client_side(diagram: &Diagram, drawing: &Drawing) -> String {
    // Sphinx replaces this name, which is dot's for a graph without one.
    let name = Escaped(diagram.name.as_deref().unwrap_or("%3"));
    let mut out = format!("<map id=\"{name}\" name=\"{name}\">\n");
    for area in areas::find(diagram, drawing) {
        let (shape, points) = in_pixels(area.shape, diagram, drawing);
        put!(out, "<area shape=\"{shape}\" id=\"{}\"", Escaped(&area.id));
        for (name, text) in [("href", &area.link.address), ("target", &area.link.target), ("title", &area.link.tooltip)]
        {
            if let Some(text) = text {
                put!(out, " {name}=\"{}\"", Escaped(text));
            }
        }
        put!(out, " alt=\"\" coords=\"{}\"/>\n", points.join(","));
    }
    out + "</map>\n"
}

/// `imap`, for Apache. The graph's own link is the default.
pub(super) fn server_side(diagram: &Diagram, drawing: &Drawing) -> String {
    let mut out = String::from("base referer\n");
    let mut areas = areas::find(diagram, drawing);
    if let Some(address) = diagram.identity.link().and_then(|_| areas.pop()?.link.address.as_ref()) {
        put!(out, "default {}\n", as_uri(address));
    }
    for area in areas {
        let Some(address) = &area.link.address else { continue };
        let (shape, points) = in_pixels(area.shape, diagram, drawing);
        put!(out, "{shape} {} {}\n", as_uri(address), points.join(" "));
    }
    out
}

/// The name of the shape, and its points as `x,y`.
fn in_pixels(shape: Shape, diagram: &Diagram, drawing: &Drawing) -> (&'static str, Vec<String>) {
    let viewport = Viewport::new(&diagram.page, drawing.size);
    let pixel = |point| (viewport.on_page(point) * diagram.page.dpi.unwrap_or(DEFAULT_DPI) / 72.0).map(f64::round);
    let (name, mut points) = match shape {
        Shape::Rectangle(frame) => {
            let frame = Rect::spanning(pixel(frame.min), pixel(frame.max));
            ("rect", vec![frame.min, frame.max])
        }
        Shape::Polygon(corners) => ("poly", corners.into_iter().map(pixel).collect()),
        Shape::Band { line, width } => ("poly", stroke::ribbon(&line, |_| width).into_iter().map(pixel).collect()),
    };
    if points.len() > 2 {
        points.dedup();
    }
    (name, points.iter().map(|point| format!("{},{}", point.x as i64, point.y as i64)).collect())
}
