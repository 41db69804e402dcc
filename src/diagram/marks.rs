//! The few things that every picture is made of. Renderers know these and nothing of shapes or tables.

use std::sync::Arc;

use super::colour::Colour;
use super::font::Font;
use super::image::Image;
use crate::support::geometry::{Point, Rect, Vector};

#[derive(Clone, Debug)]
pub(crate) enum Mark {
    Figure { figure: Figure, pen: Pen, fill: Paint },
    Text(Text),
    Image { frame: Rect, image: Arc<Image> },
    Anchor(Box<Anchor>),
}

#[derive(Clone, Debug)]
pub(crate) enum Figure {
    /// Given by the box around it.
    Ellipse(Rect),
    Polygon(Vec<Point>),
    Polyline(Vec<Point>),
    /// The 3n + 1 control points of a cubic spline.
    Spline(Vec<Point>),
}

/// A piece of one line, in one font.
#[derive(Clone, Debug)]
pub(crate) struct Text {
    /// On the baseline.
    pub at: Point,
    pub justify: Justify,
    pub text: Box<str>,
    pub font: Font,
    /// The base direction.
    pub right_to_left: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Justify {
    Left,
    #[default]
    Centre,
    Right,
}

impl Justify {
    /// How much of the spare room lies before the content.
    pub fn share(self) -> f64 {
        match self {
            Self::Left => 0.0,
            Self::Centre => 0.5,
            Self::Right => 1.0,
        }
    }
}

/// Has an address, a tooltip or both.
#[derive(Clone, Debug)]
pub(crate) struct Link {
    pub address: Option<String>,
    pub tooltip: Option<String>,
    pub target: Option<String>,
}

/// Marks that have a link or a tooltip of their own.
#[derive(Clone, Debug)]
pub(crate) struct Anchor {
    pub link: Link,
    pub id: Option<String>,
    /// For the label of an edge, the word that follows the edge's id in its own.
    pub part: Option<&'static str>,
    pub area: Rect,
    pub marks: Vec<Mark>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pen {
    pub colour: Colour,
    pub width: f64,
    pub dash: Dash,
    /// How far along the line a dash ends. Where it is 0, the line starts with one.
    pub dash_end: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Dash {
    #[default]
    Solid,
    Dashed,
    Dotted,
}

impl Dash {
    /// The lengths of a stroke and of the space after it.
    pub fn pattern(self) -> Option<[f64; 2]> {
        match self {
            Self::Solid => None,
            Self::Dashed => Some([5.0, 2.0]),
            Self::Dotted => Some([1.0, 5.0]),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Paint {
    Plain(Colour),
    Gradient(Arc<Gradient>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Gradient {
    pub from: Colour,
    pub to: Colour,
    /// Where the colours meet abruptly, from 0 to 1; without it they blend.
    pub split: Option<f64>,
    /// In degrees, anticlockwise from left-to-right.
    pub angle: f64,
    pub radial: bool,
}

impl Gradient {
    /// Where a linear gradient over `frame` starts and ends.
    pub fn line(&self, frame: Rect) -> [Point; 2] {
        let (sin, cos) = self.angle.to_radians().sin_cos();
        let reach = Vector::new(cos, -sin).component_mul(&frame.size()) / 2.0;
        [frame.centre() - reach, frame.centre() + reach]
    }
}

impl Pen {
    pub const NONE: Self = Self::thin(Colour::NONE);

    pub const fn thin(colour: Colour) -> Self {
        Self { colour, width: 1.0, dash: Dash::Solid, dash_end: 0.0 }
    }
}

impl Default for Pen {
    fn default() -> Self {
        Self::thin(Colour::BLACK)
    }
}

impl Paint {
    pub const NONE: Self = Self::Plain(Colour::NONE);
}

impl Default for Paint {
    fn default() -> Self {
        Self::NONE
    }
}

impl Figure {
    pub fn rectangle(frame: Rect) -> Self {
        Self::Polygon(corners(frame))
    }

    /// A polygon with its corners rounded off.
    pub fn rounded(corners: &[Point]) -> Self {
        let reach = corner_reach(corners);
        let mut points: Vec<Point> = Vec::with_capacity(6 * corners.len() + 1);
        for (before, corner, after) in with_neighbours(corners) {
            let (entry, exit) = (towards(corner, before, reach), towards(corner, after, reach));
            points.extend(points.last().copied().into_iter().flat_map(|last| [last, entry]));
            points.extend([entry, entry.lerp(&corner, 0.55), exit.lerp(&corner, 0.55), exit]);
        }
        if let (Some(&first), Some(&last)) = (points.first(), points.last()) {
            points.extend([last, first, first]);
        }
        Self::Spline(points)
    }

    pub fn bounds(&self) -> Rect {
        match self {
            Self::Ellipse(frame) => *frame,
            Self::Polygon(points) | Self::Polyline(points) | Self::Spline(points) => bounds(points),
        }
    }

    pub fn stroked(self, pen: Pen) -> Mark {
        self.painted(pen, Paint::NONE)
    }

    pub fn painted(self, pen: Pen, fill: Paint) -> Mark {
        Mark::Figure { figure: self, pen, fill }
    }
}

/// Clockwise from the top right.
pub(super) fn corners(Rect { min, max }: Rect) -> Vec<Point> {
    vec![Point::new(max.x, min.y), max, Point::new(min.x, max.y), min]
}

pub(super) fn bounds(points: &[Point]) -> Rect {
    let dots = points.iter().map(|&point| Rect { min: point, max: point });
    dots.reduce(|a, b| a.union(&b)).unwrap_or(centred(Vector::zeros()))
}

pub(super) fn centred(size: Vector) -> Rect {
    Rect::around(Point::origin(), size)
}

/// Each corner of a polygon between the one before and the one after.
pub(super) fn with_neighbours(corners: &[Point]) -> impl Iterator<Item = (Point, Point, Point)> {
    let count = corners.len();
    (0..count).map(move |index| (corners[(index + count - 1) % count], corners[index], corners[(index + 1) % count]))
}

/// How far from a corner its rounding, fold or diagonal starts.
pub(super) fn corner_reach(corners: &[Point]) -> f64 {
    with_neighbours(corners).map(|(_, corner, after)| (after - corner).norm() / 3.0).fold(12.0, f64::min)
}

pub(super) fn towards(from: Point, to: Point, distance: f64) -> Point {
    from + (to - from).try_normalize(1e-9).unwrap_or_default() * distance
}

/// The spline along part of the ellipse in `frame`. Angles are in radians, anticlockwise from the right.
pub(super) fn arc(frame: Rect, from: f64, to: f64) -> Vec<Point> {
    let radii = frame.size() / 2.0;
    let at = |angle: f64| frame.centre() + Vector::new(radii.x * angle.cos(), -radii.y * angle.sin());
    let pieces = ((to - from).abs() / std::f64::consts::FRAC_PI_2).ceil().max(1.0);
    let step = (to - from) / pieces;
    let handle =
        |angle: f64| Vector::new(radii.x * angle.sin(), radii.y * angle.cos()) * (-4.0 / 3.0 * (step / 4.0).tan());
    let mut points = vec![at(from)];
    for piece in 0..pieces as usize {
        let (start, end) = (from + step * piece as f64, from + step * (piece + 1) as f64);
        points.extend([at(start) + handle(start), at(end) - handle(end), at(end)]);
    }
    points
}

/// Continues a spline with a straight piece.
pub(super) fn line_to(spline: &mut Vec<Point>, to: Point) {
    spline.extend(spline.last().copied().into_iter().flat_map(|last| [last, to, to]));
}
