//! How the things look whose geometry only the layout knows: the page, cluster frames and edges.

use std::f64::consts::TAU;

use super::arrow::Arrow;
use super::colour::{Colour, Share};
use super::marks::{Figure, Link, Mark, Paint, Pen, arc, corners, line_to};
use crate::support::geometry::{Point, Rect, Vector};

#[derive(Clone, Debug)]
pub(crate) struct Page {
    /// Around the drawing, within the background.
    pub pad: Vector,
    /// Around the background. The default depends on the format.
    pub margin: Option<Vector>,
    /// The drawing shrinks to fit this.
    pub size: Option<Vector>,
    /// Whether it also grows to fit.
    pub grows: bool,
    pub dpi: Option<f64>,
    pub landscape: bool,
    pub background: Paint,
    pub edges_first: bool,
    pub stylesheet: Option<String>,
    /// Whether y grows downwards in the formats that list positions: `-y`.
    pub y_down: bool,
}

impl Default for Page {
    fn default() -> Self {
        Self {
            pad: Vector::repeat(4.0),
            margin: None,
            size: None,
            grows: false,
            dpi: None,
            landscape: false,
            background: Paint::Plain(Colour::WHITE),
            edges_first: false,
            stylesheet: None,
            y_down: false,
        }
    }
}

/// What an object is called in the output and what it links to. Most objects have none of it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Identity(Option<Box<Names>>);

#[derive(Clone, Debug)]
pub(super) struct Names {
    pub id: Option<String>,
    pub class: Option<String>,
    pub comment: Option<String>,
    pub link: Option<Link>,
}

impl Identity {
    pub(super) fn new(names: Names) -> Self {
        let has_any = names.id.is_some() || names.class.is_some() || names.comment.is_some() || names.link.is_some();
        Self(has_any.then(|| Box::new(names)))
    }

    pub fn id(&self) -> Option<&str> {
        self.0.as_ref()?.id.as_deref()
    }

    pub fn comment(&self) -> Option<&str> {
        self.0.as_ref()?.comment.as_deref()
    }

    pub fn class(&self) -> Option<&str> {
        self.0.as_ref()?.class.as_deref()
    }

    pub fn link(&self) -> Option<&Link> {
        self.0.as_ref()?.link.as_ref()
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct EdgeLook {
    pub pen: Pen,
    /// Empty for an edge of one colour.
    pub colours: Vec<Share>,
    /// For a tapered edge, whether it points at its tail and at its head.
    pub taper: Option<[bool; 2]>,
    pub tail: Arrow,
    pub head: Arrow,
    /// Whether a line ties the label to the edge.
    pub decorated: bool,
}

/// The border and filling of a node, cluster or table.
#[derive(Clone, Debug, Default)]
pub(crate) struct Surface {
    pub pen: Pen,
    pub fill: Paint,
    pub rounded: bool,
    /// Stripes for a box, wedges for an ellipse. They replace `fill`.
    pub bands: Vec<Share>,
}

impl Surface {
    pub fn rectangle(&self, frame: Rect) -> Vec<Mark> {
        let mut marks = Vec::new();
        if !self.rounded {
            for (colour, from, to) in Share::spans(&self.bands) {
                let x = |share: f64| frame.min.x + share * frame.size().x;
                let stripe = Rect::spanning(Point::new(x(from), frame.min.y), Point::new(x(to), frame.max.y));
                marks.push(Figure::rectangle(stripe).painted(Pen::NONE, Paint::Plain(colour)));
            }
        }
        let fill = if marks.is_empty() { self.fill.clone() } else { Paint::NONE };
        marks.push(self.polygon(corners(frame)).painted(self.pen, fill));
        marks
    }

    pub(super) fn ellipse(&self, frame: Rect) -> Vec<Mark> {
        let mut marks = Vec::new();
        for (colour, from, to) in Share::spans(&self.bands) {
            let mut wedge = arc(frame, from * TAU, to * TAU);
            line_to(&mut wedge, frame.centre());
            marks.push(Figure::Spline(wedge).painted(Pen::NONE, Paint::Plain(colour)));
        }
        let fill = if marks.is_empty() { self.fill.clone() } else { Paint::NONE };
        marks.push(Figure::Ellipse(frame).painted(self.pen, fill));
        marks
    }

    pub(super) fn polygon(&self, corners: Vec<Point>) -> Figure {
        if self.rounded { Figure::rounded(&corners) } else { Figure::Polygon(corners) }
    }
}
