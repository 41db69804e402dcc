//! Adds xdot's drawing operations (version 1.7) to a graph that has its positions: the attributes
//! `_draw_`, `_ldraw_` and the like.

use super::markup::{Short, put};
use super::positions::{Axes, assign};
use super::{spelling, stroke};
use crate::diagram::{Colour, Dash, Diagram, Figure, Justify, Label, Mark, Paint, Pen, Text, direction};
use crate::dot::Graph;
use crate::pack::Drawing;
use crate::support::geometry::{Point, Rect, Vector};

/// Texts are given with the count of their bytes, so it matters whether they are `for_dot`, which cannot spell all.
pub(super) fn annotate(mut graph: Graph, diagram: &Diagram, drawing: &Drawing, for_dot: bool) -> Graph {
    let pad = Pad { axes: Axes::new(diagram, drawing), for_dot, x11: diagram.host.is_dot() };
    let origin = Point::origin();

    let frame = Rect::spanning(origin, drawing.size.into());
    let background = Figure::rectangle(frame).painted(Pen::NONE, diagram.page.background.clone());
    let caption = diagram.label.as_ref().map(|caption| &caption.label);
    let values = [
        ("_draw_", pad.draw([(&background, origin)])),
        ("_ldraw_", pad.draw(label(caption, drawing.label))),
        ("xdotversion", Some("1.7".into())),
    ];
    assign(&mut graph.attributes, values);

    for (cluster, placed) in diagram.clusters.iter().zip(&drawing.clusters) {
        let Some(surface) = &cluster.surface else { continue };
        let caption = cluster.label.as_ref().map(|caption| &caption.label);
        let values = [
            ("_draw_", pad.draw(at(&surface.rectangle(placed.frame), origin))),
            ("_ldraw_", pad.draw(label(caption, placed.label))),
        ];
        assign(&mut graph.subgraphs[cluster.subgraph].attributes, values);
    }

    let nodes = graph.nodes.iter_mut().zip(&diagram.nodes).zip(&drawing.nodes);
    for ((source, node), placed) in nodes.filter(|((_, node), _)| node.visible) {
        let (mut texts, figures): (Vec<_>, Vec<_>) =
            at(&node.marks, placed.centre).into_iter().partition(|(mark, _)| matches!(mark, Mark::Text(_)));
        texts.extend(label(node.outer_label.as_ref(), placed.outer_label));
        assign(&mut source.attributes, [("_draw_", pad.draw(figures)), ("_ldraw_", pad.draw(texts))]);
    }

    let edges = graph.edges.iter_mut().zip(&diagram.edges).zip(&drawing.edges);
    for ((source, edge), placed) in edges.filter(|((_, edge), _)| edge.visible) {
        let [line, tail, head] = stroke::parts(edge, placed).map(|marks| pad.draw(at(&marks, origin)));
        let middle = [label(edge.label.as_ref(), placed.label), label(edge.outer_label.as_ref(), placed.outer_label)];
        let values = [
            ("_draw_", line),
            ("_tdraw_", tail),
            ("_hdraw_", head),
            ("_ldraw_", pad.draw(middle.concat())),
            ("_tldraw_", pad.draw(label(edge.tail.label.as_ref(), placed.tail_label))),
            ("_hldraw_", pad.draw(label(edge.head.label.as_ref(), placed.head_label))),
        ];
        assign(&mut source.attributes, values);
    }
    graph
}

/// Marks, taken out of their anchors, each with its origin.
fn at(marks: &[Mark], origin: Point) -> Vec<(&Mark, Point)> {
    let mut plain = Vec::new();
    for mark in marks {
        match mark {
            Mark::Anchor(anchor) => plain.extend(at(&anchor.marks, origin)),
            _ => plain.push((mark, origin)),
        }
    }
    plain
}

fn label(label: Option<&Label>, centre: Option<Point>) -> Vec<(&Mark, Point)> {
    label.zip(centre).map(|(label, centre)| at(&label.marks, centre)).unwrap_or_default()
}

#[derive(Clone, Copy)]
struct Pad {
    axes: Axes,
    for_dot: bool,
    /// Whether colours are X11's where SVG has others.
    x11: bool,
}

impl Pad {
    fn draw<'a>(self, marks: impl IntoIterator<Item = (&'a Mark, Point)>) -> Option<String> {
        let marks: Vec<_> = marks.into_iter().collect();
        let exact = self.operations(&marks, false);
        let out = if self.for_dot && !spelling::is_exact(&exact) { self.operations(&marks, true) } else { exact };
        Some(out).filter(|out| !out.is_empty())
    }

    fn operations(self, marks: &[(&Mark, Point)], for_quotes: bool) -> String {
        let mut operations = Operations { pad: self, for_quotes, out: String::new(), pen: Pen::NONE, font_flags: 0 };
        for &(mark, origin) in marks {
            match mark {
                Mark::Figure { figure, pen, fill } => operations.figure(figure, *pen, fill, origin.coords),
                Mark::Text(text) => operations.text(text, origin.coords),
                Mark::Image { frame, image } => {
                    let (corner, size) = (origin + Vector::new(frame.min.x, frame.max.y), frame.size());
                    let place = format!("I {} {} {}", self.point(corner), Short(size.x), Short(size.y));
                    operations.with_text(&place, &image.name);
                }
                Mark::Anchor(_) => {}
            }
        }
        operations.out
    }

    fn hex(self, colour: Colour) -> String {
        let colour = if self.x11 { colour.in_x11() } else { colour };
        if colour.alpha == u8::MAX { colour.hex() } else { format!("{}{:02x}", colour.hex(), colour.alpha) }
    }

    fn point(self, point: Point) -> String {
        format!("{} {}", Short(point.x), Short(self.axes.y(point.y)))
    }

    fn paint(self, paint: &Paint, frame: Rect) -> String {
        let gradient = match paint {
            Paint::Plain(colour) => return self.hex(*colour),
            Paint::Gradient(gradient) => gradient,
        };
        let stop = |share: f64, colour| format!("{} {} -{}", Short(share), self.hex(colour).len(), self.hex(colour));
        let from = stop(gradient.split.unwrap_or(0.0), gradient.from);
        let to = stop(gradient.split.unwrap_or(1.0), gradient.to);
        if gradient.radial {
            let (centre, radius) = (self.point(frame.centre()), frame.size().norm() / 2.0);
            format!("({centre} {} {centre} {} 2 {from} {to})", Short(radius / 4.0), Short(radius))
        } else {
            let [start, end] = gradient.line(frame).map(|point| self.point(point));
            format!("[{start} {end} 2 {from} {to}]")
        }
    }
}

/// One attribute as it is written, with the state that its reader is in.
struct Operations {
    pad: Pad,
    for_quotes: bool,
    out: String,
    pen: Pen,
    font_flags: u8,
}

impl Operations {
    fn with_text(&mut self, start: &str, text: &str) {
        let spaced = format!("{text} ");
        let spaced = if self.for_quotes { spelling::quotable(&spaced) } else { spaced };
        put!(self.out, "{start} {} -{spaced}", spaced.len() - 1);
    }

    fn figure(&mut self, figure: &Figure, pen: Pen, fill: &Paint, shift: Vector) {
        let earlier = std::mem::replace(&mut self.pen, pen);
        if pen.width != earlier.width {
            self.with_text("S", &format!("setlinewidth({})", Short(pen.width)));
        }
        if pen.dash != earlier.dash {
            let style = match pen.dash {
                Dash::Solid => "solid",
                Dash::Dashed => "dashed",
                Dash::Dotted => "dotted",
            };
            self.with_text("S", style);
        }
        self.with_text("c", &self.pad.hex(pen.colour));
        let filled = *fill != Paint::NONE;
        if filled {
            self.with_text("C", &self.pad.paint(fill, figure.bounds().shifted(shift)));
        }
        let (code, points) = match figure {
            Figure::Ellipse(frame) => {
                let (centre, radii) = (self.pad.point(frame.centre() + shift), frame.size() / 2.0);
                let code = if filled { 'E' } else { 'e' };
                return put!(self.out, "{code} {centre} {} {} ", Short(radii.x), Short(radii.y));
            }
            Figure::Polygon(points) => (if filled { 'P' } else { 'p' }, points),
            Figure::Spline(points) => (if filled { 'b' } else { 'B' }, points),
            Figure::Polyline(points) => ('L', points),
        };
        put!(self.out, "{code} {} ", points.len());
        points.iter().for_each(|point| put!(self.out, "{} ", self.pad.point(point + shift)));
    }

    fn text(&mut self, Text { at, justify, text, font, right_to_left }: &Text, shift: Vector) {
        self.with_text(&format!("F {}", Short(font.size)), font.family.name());
        self.with_text("c", &self.pad.hex(font.colour));
        let bits = [(font.bold, 1), (font.italic, 2), (font.underline, 4), (font.strike, 32), (font.overline, 64)];
        let flags = bits.into_iter().map(|(is_set, bit)| u8::from(is_set) * bit).sum();
        if std::mem::replace(&mut self.font_flags, flags) != flags {
            put!(self.out, "t {flags} ");
        }
        let side = match justify {
            Justify::Left => -1,
            Justify::Centre => 0,
            Justify::Right => 1,
        };
        // Readers take the direction from the first letter, or from a mark before it.
        let mark = if *right_to_left && direction::starts_right_to_left(text) != Some(true) { "\u{200f}" } else { "" };
        let place = format!("T {} {side} {}", self.pad.point(at + shift), Short(font.width(text)));
        self.with_text(&place, &format!("{mark}{text}"));
    }
}
