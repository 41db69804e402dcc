//! Writes marks as SVG elements, one a line.
//!
//! Programs that call dot scrape its SVG as text and rely on the order of attributes. The `svg` crate
//! sorts them, so it builds only the elements that nobody scrapes.

use std::collections::HashMap;
use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use svg::node::element::{self, Definitions, LinearGradient, RadialGradient, Stop, Use};

use super::still::{Piece, Still};
use crate::diagram::{Colour, Dash, Figure, Font, Gradient, Host, Image, Justify, Link, Mark, Paint, Pen, Text};
use crate::render::ids::AnchorIds;
use crate::render::markup::{Escaped, Short, put};
use crate::support::geometry::{Point, Rect, Vector};

/// The stroke and space of a dotted line in dot's bitmaps.
const STILL_DOTS: [f64; 2] = [2.0, 6.0];

pub(super) struct Canvas<'a> {
    pub out: String,
    still: Option<&'a mut dyn Still>,
    /// Whether colours are X11's where SVG has others.
    x11: bool,
    /// Added to every point. As in dot, y runs from minus the height to 0.
    shift: Vector,
    /// Starts the ids of definitions.
    prefix: String,
    gradients: usize,
    pub anchor_ids: AnchorIds,
    images: HashMap<*const Image, usize>,
    /// The links around what is being written, innermost last. Only that one is open: links cannot nest.
    links: Vec<String>,
}

impl<'a> Canvas<'a> {
    pub fn new(height: f64, graph_id: &str, host: Host, still: Option<&'a mut dyn Still>) -> Self {
        Self {
            out: String::new(),
            x11: host.is_dot() && still.is_some(),
            still,
            shift: Vector::new(0.0, -height),
            prefix: graph_id.chars().filter(char::is_ascii_alphanumeric).collect(),
            gradients: 0,
            anchor_ids: AnchorIds::of(graph_id),
            images: HashMap::new(),
            links: Vec::new(),
        }
    }

    /// Puts what `draw` writes inside a link, if there is one.
    pub fn linked(&mut self, link: Option<&Link>, id: &str, draw: impl FnOnce(&mut Self)) {
        let Some(link) = link.filter(|_| self.still.is_none()) else { return draw(self) };
        let mut tag = String::from("<a");
        for (name, value) in [("xlink:href", &link.address), ("xlink:title", &link.tooltip), ("target", &link.target)] {
            if let Some(value) = value {
                put!(tag, " {name}=\"{}\"", Escaped(value));
            }
        }
        if !self.links.is_empty() {
            self.out.push_str("</a>\n");
        }
        put!(self.out, "<g id=\"a_{}\">{tag}>\n", Escaped(id));
        self.links.push(tag);
        draw(self);
        self.links.pop();
        self.out.push_str("</a>\n</g>\n");
        if let Some(outer) = self.links.last() {
            put!(self.out, "{outer}>\n");
        }
    }

    /// Draws marks whose origin lies at `at`.
    pub fn marks(&mut self, marks: &[Mark], at: Point) {
        let shift = at.coords + self.shift;
        for mark in marks {
            match mark {
                Mark::Figure { figure, pen, fill } => self.figure(figure, pen, fill, shift),
                Mark::Text(text) => self.text(text, shift),
                Mark::Image { frame, image } => self.image(image, frame.shifted(shift)),
                Mark::Anchor(anchor) => {
                    let id = self.anchor_ids.next(anchor);
                    self.linked(Some(&anchor.link), &id, |canvas| canvas.marks(&anchor.marks, at));
                }
            }
        }
    }

    fn figure(&mut self, figure: &Figure, pen: &Pen, fill: &Paint, shift: Vector) {
        let element = match figure {
            Figure::Ellipse(_) => "ellipse",
            Figure::Polygon(_) => "polygon",
            Figure::Polyline(_) => "polyline",
            Figure::Spline(_) => "path",
        };
        match fill {
            Paint::Plain(colour) => {
                put!(self.out, "<{element}");
                self.colour("fill", *colour);
            }
            Paint::Gradient(gradient) => {
                let id = self.gradient(gradient, figure.bounds().shifted(shift));
                put!(self.out, "<{element} fill=\"url(#{id})\"");
            }
        }
        self.pen(pen);
        match figure {
            Figure::Ellipse(frame) => {
                let (centre, radii) = (frame.centre() + shift, frame.size() / 2.0);
                let [x, y, rx, ry] = [centre.x, centre.y, radii.x, radii.y].map(Short);
                put!(self.out, " cx=\"{x}\" cy=\"{y}\" rx=\"{rx}\" ry=\"{ry}");
            }
            Figure::Polygon(points) => self.points(" points=\"", " ", points.iter().chain(points.first()), shift),
            Figure::Polyline(points) => self.points(" points=\"", " ", points.iter(), shift),
            Figure::Spline(points) => self.points(" d=\"M", "C", points.iter(), shift),
        }
        self.out.push_str("\"/>\n");
    }

    fn points<'p>(&mut self, start: &str, after_first: &str, points: impl Iterator<Item = &'p Point>, shift: Vector) {
        self.out.push_str(start);
        for (index, point) in points.enumerate() {
            let separator = ["", after_first, " "][index.min(2)];
            put!(self.out, "{separator}{},{}", Short(point.x + shift.x), Short(point.y + shift.y));
        }
    }

    fn pen(&mut self, pen: &Pen) {
        self.colour("stroke", pen.colour);
        if pen.width != 1.0 {
            put!(self.out, " stroke-width=\"{}\"", Short(pen.width));
        }
        let pattern =
            if self.still.is_some() && pen.dash == Dash::Dotted { Some(STILL_DOTS) } else { pen.dash.pattern() };
        let Some([stroke, space]) = pattern else { return };
        put!(self.out, " stroke-dasharray=\"{stroke},{space}\"");
        if pen.dash_end != 0.0 {
            put!(self.out, " stroke-dashoffset=\"{}\"", Short((stroke - pen.dash_end).rem_euclid(stroke + space)));
        }
    }

    fn shown(&self, colour: Colour) -> Colour {
        if self.x11 { colour.in_x11() } else { colour }
    }

    fn colour(&mut self, attribute: &str, colour: Colour) {
        let colour = self.shown(colour);
        match colour.name {
            Some(name) => self.out.extend([" ", attribute, "=\"", name, "\""]),
            None => put!(self.out, " {attribute}=\"{}\"", colour.hex()),
        }
        if colour.alpha < u8::MAX && colour != Colour::NONE {
            put!(self.out, " {attribute}-opacity=\"{}\"", opacity(colour));
        }
    }

    fn text(&mut self, text: &Text, shift: Vector) {
        let pieces = self.still.as_mut().map_or_else(|| vec![Piece::whole(text)], |still| still.set(text));
        pieces.iter().for_each(|piece| self.piece(piece, text.at + shift, &text.font));
    }

    fn piece(&mut self, Piece { text, offset, justify, right_to_left, family, size }: &Piece, at: Point, font: &Font) {
        let anchor = match (justify, right_to_left) {
            (Justify::Centre, _) => "middle",
            (Justify::Left, false) | (Justify::Right, true) => "start",
            (Justify::Right, false) | (Justify::Left, true) => "end",
        };
        put!(self.out, "<text text-anchor=\"{anchor}\" x=\"{}\" y=\"{}\"", Short(at.x + offset), Short(at.y));
        put!(self.out, " font-family=\"{}\"", Escaped(family));
        if font.bold {
            self.out.push_str(" font-weight=\"bold\"");
        }
        if font.italic {
            self.out.push_str(" font-style=\"italic\"");
        }
        let lines = [(font.underline, "underline"), (font.overline, "overline"), (font.strike, "line-through")];
        let lines: Vec<&str> = lines.into_iter().filter_map(|(drawn, name)| drawn.then_some(name)).collect();
        if !lines.is_empty() {
            put!(self.out, " text-decoration=\"{}\"", lines.join(" "));
        }
        put!(self.out, " font-size=\"{}\"", Short(*size));
        if font.colour != Colour::BLACK {
            self.colour("fill", font.colour);
        }
        if text.starts_with(' ') || text.ends_with(' ') || text.contains("  ") {
            self.out.push_str(" xml:space=\"preserve\"");
        }
        if *right_to_left {
            self.out.push_str(" direction=\"rtl\"");
        }
        put!(self.out, ">{}</text>\n", Escaped(text));
    }

    /// Defines a gradient over `frame` and returns its id.
    fn gradient(&mut self, gradient: &Gradient, frame: Rect) -> String {
        self.gradients += 1;
        let id = format!("{}_gradient{}", self.prefix, self.gradients);
        let stop = |colour: Colour, offset: f64| {
            Stop::new().set("offset", offset).set("stop-color", colour.hex()).set("stop-opacity", opacity(colour))
        };
        let from = stop(self.shown(gradient.from), gradient.split.unwrap_or(0.0));
        let to = stop(self.shown(gradient.to), gradient.split.unwrap_or(1.0));
        let (sin, cos) = gradient.angle.to_radians().sin_cos();
        let short = |number| Short(number).to_string();
        let definitions = if gradient.radial {
            let reach = if gradient.angle == 0.0 { 0.0 } else { 0.5 };
            let focus = RadialGradient::new().set("fx", short(0.5 + reach * cos)).set("fy", short(0.5 - reach * sin));
            Definitions::new().add(focus.set("id", id.as_str()).set("r", 0.75).add(from).add(to))
        } else {
            let [start, end] = gradient.line(frame);
            let line = [("x1", start.x), ("y1", start.y), ("x2", end.x), ("y2", end.y)]
                .into_iter()
                .fold(LinearGradient::new(), |line, (name, value)| line.set(name, short(value)));
            Definitions::new().add(line.set("id", id.as_str()).set("gradientUnits", "userSpaceOnUse").add(from).add(to))
        };
        put!(self.out, "{definitions}\n");
        id
    }

    /// Each image is embedded once, so the SVG needs no other file.
    fn image(&mut self, image: &Arc<Image>, frame: Rect) {
        let known = self.images.len();
        let number = *self.images.entry(Arc::as_ptr(image)).or_insert(known);
        let id = format!("{}_image{number}", self.prefix);
        if number == known {
            let address = match &mut self.still {
                Some(still) => still.address(image),
                None => format!("data:{};base64,{}", image.media_type, STANDARD.encode(&image.bytes)),
            };
            let embedded = element::Image::new()
                .set("id", id.as_str())
                .set("width", image.size.x)
                .set("height", image.size.y)
                .set("xlink:href", address);
            put!(self.out, "{}\n", Definitions::new().add(embedded));
        }
        let scale = frame.size().component_div(&image.size);
        let transform =
            format!("translate({} {}) scale({:.5} {:.5})", Short(frame.min.x), Short(frame.min.y), scale.x, scale.y);
        put!(self.out, "{}\n", Use::new().set("xlink:href", format!("#{id}")).set("transform", transform));
    }
}

fn opacity(colour: Colour) -> String {
    Short(f64::from(colour.alpha) / 255.0).to_string()
}
