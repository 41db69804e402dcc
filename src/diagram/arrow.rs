//! Arrowheads: their names, lengths and figures.

use std::f64::consts::{FRAC_PI_2, PI};

use super::colour::Colour;
use super::marks::{Dash, Figure, Mark, Paint, Pen, arc};
use crate::support::geometry::{Point, Rect, Vector};

/// The length of a normal arrowhead.
const UNIT: f64 = 10.0;
const MAX_PARTS: usize = 4;

/// Up to four shapes in a row, the first at the tip. Without any there is no arrow.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Arrow {
    parts: Vec<Part>,
    pub(super) scale: f64,
    /// Without one, it has the colour of its line.
    pub(super) fill: Option<Colour>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Part {
    kind: Kind,
    open: bool,
    /// How far it reaches to the left and right of the line: 1, or 0 for a side that is cut off.
    sides: (f64, f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Normal,
    Inverted,
    Vee,
    Crow,
    Tee,
    Box,
    Diamond,
    Dot,
    Curve,
    InvertedCurve,
    Gap,
}

const KINDS: [(&str, Kind); 11] = [
    ("normal", Kind::Normal),
    ("inv", Kind::Inverted),
    ("vee", Kind::Vee),
    ("crow", Kind::Crow),
    ("tee", Kind::Tee),
    ("box", Kind::Box),
    ("diamond", Kind::Diamond),
    ("dot", Kind::Dot),
    ("curve", Kind::Curve),
    ("icurve", Kind::InvertedCurve),
    ("none", Kind::Gap),
];

const OLD_NAMES: [(&str, &str); 5] =
    [("invempty", "oinv"), ("empty", "onormal"), ("halfopen", "lvee"), ("open", "vee"), ("ediamond", "odiamond")];

impl Arrow {
    pub(super) fn normal() -> Self {
        Self { parts: vec![Part { kind: Kind::Normal, open: false, sides: (1.0, 1.0) }], scale: 1.0, fill: None }
    }

    pub(super) fn parse(name: &str) -> Option<Self> {
        let name = OLD_NAMES.iter().fold(name.to_ascii_lowercase(), |name, (old, new)| name.replace(old, new));
        let mut rest = name.as_str();
        let mut parts = Vec::new();
        while !rest.is_empty() && parts.len() < MAX_PARTS {
            let (modifiers, shape) = rest.split_at(rest.find(|c| !"olr".contains(c))?);
            let (word, kind) = KINDS.into_iter().find(|(word, _)| shape.starts_with(word))?;
            let reach = |other_side| if modifiers.contains(other_side) { 0.0 } else { 1.0 };
            parts.push(Part { kind, open: modifiers.contains('o'), sides: (reach('r'), reach('l')) });
            rest = &shape[word.len()..];
        }
        while parts.last().is_some_and(|part| part.kind == Kind::Gap) {
            parts.pop();
        }
        Some(Self { parts, scale: 1.0, fill: None })
    }

    pub fn length(&self) -> f64 {
        self.parts.iter().fold(0.0, |sum, part| sum + part.length()) * UNIT * self.scale
    }

    /// Of its widest part, on a line of `pen_width`.
    pub fn width(&self, pen_width: f64) -> f64 {
        self.parts.iter().map(Part::width).fold(0.0, f64::max) * UNIT * self.scale * (pen_width / 4.0).max(1.0)
    }

    /// The arrow from `base`, where the curve ends, to `tip`.
    pub fn draw(&self, base: Point, tip: Point, pen: Pen, marks: &mut Vec<Mark>) {
        if self.length() == 0.0 {
            return;
        }
        let back = (base - tip) * (UNIT * self.scale / self.length());
        // A thick line needs a wider head to stand out from it.
        let right = Vector::new(back.y, -back.x) * (pen.width / 4.0).max(1.0);
        let pen = Pen { dash: Dash::Solid, ..pen };
        let mut start = tip;
        for part in &self.parts {
            let fill = if part.open { Paint::NONE } else { Paint::Plain(self.fill.unwrap_or(pen.colour)) };
            for figure in part.figures(|along, across| start + back * along + right * across) {
                let closed = matches!(figure, Figure::Polygon(_) | Figure::Ellipse(_));
                // That head is wide enough. With the line's pen around it, it would cover its node.
                let width = if closed && pen.width > 4.0 { if part.open { 4.0 } else { 1.0 } } else { pen.width };
                marks.push(figure.painted(Pen { width, ..pen }, if closed { fill.clone() } else { Paint::NONE }));
            }
            start += back * part.length();
        }
    }
}

impl Part {
    fn length(&self) -> f64 {
        match self.kind {
            Kind::Tee | Kind::Gap => 0.5,
            Kind::Dot => 0.8,
            Kind::Diamond => 1.2,
            _ => 1.0,
        }
    }

    fn width(&self) -> f64 {
        match self.kind {
            Kind::Gap => 0.0,
            Kind::Normal | Kind::Inverted => 0.7,
            Kind::Box | Kind::Diamond | Kind::Dot => 0.8,
            Kind::Vee | Kind::Crow => 0.9,
            Kind::Tee | Kind::Curve | Kind::InvertedCurve => 1.0,
        }
    }

    /// `at` takes distances back from the tip and to the right of the line, in arrow units.
    fn figures(&self, at: impl Fn(f64, f64) -> Point) -> Vec<Figure> {
        // A symmetric polygon from one half, whose points on the line stand once. As in dot, the half's
        // first point comes second: PlantUML takes that one for the tip.
        let mirrored = |half: &[(f64, f64)]| {
            let right = half.iter().map(|&(along, across)| at(along, across * self.sides.1));
            let off_line = half.iter().rev().filter(|point| point.1 > 0.0);
            let left = off_line.map(|&(along, across)| at(along, -across * self.sides.0));
            let mut corners: Vec<Point> = right.chain(left).collect();
            corners.rotate_right(1);
            Figure::Polygon(corners)
        };
        let stem = |from| Figure::Polyline(vec![at(from, 0.0), at(self.length(), 0.0)]);
        let bow = |centre: f64, bulge: f64| {
            let circle = Rect::around(Point::origin(), Vector::repeat(1.0));
            let points = arc(circle, PI - FRAC_PI_2 * self.sides.0, PI + FRAC_PI_2 * self.sides.1);
            Figure::Spline(points.iter().map(|point| at(centre + bulge * point.x, point.y)).collect())
        };
        match self.kind {
            Kind::Normal => vec![mirrored(&[(0.0, 0.0), (1.0, 0.35)])],
            Kind::Inverted => vec![mirrored(&[(1.0, 0.0), (0.0, 0.35)])],
            Kind::Vee => vec![mirrored(&[(0.0, 0.0), (1.0, 0.45), (0.55, 0.0)]), stem(0.55)],
            Kind::Crow => vec![mirrored(&[(1.0, 0.0), (0.0, 0.45), (0.5, 0.0)]), stem(0.0)],
            Kind::Tee => vec![mirrored(&[(0.1, 0.5), (0.3, 0.5)]), stem(0.0)],
            Kind::Box => vec![mirrored(&[(0.0, 0.4), (0.8, 0.4)]), stem(0.8)],
            Kind::Diamond => vec![mirrored(&[(0.0, 0.0), (0.6, 0.4), (1.2, 0.0)])],
            Kind::Dot => {
                let diameter = (at(0.8, 0.0) - at(0.0, 0.0)).norm();
                vec![Figure::Ellipse(Rect::around(at(0.4, 0.0), Vector::repeat(diameter)))]
            }
            Kind::Curve => vec![bow(0.55, 1.0), stem(0.0)],
            Kind::InvertedCurve => vec![bow(0.1, -1.0), stem(0.0)],
            Kind::Gap => vec![stem(0.0)],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_combine_up_to_four_shapes() {
        let length = |name| Arrow::parse(name).map(|arrow| arrow.length().round());
        assert_eq!(length("none"), Some(0.0));
        assert_eq!(length("lteeoldiamond"), Some(17.0));
        assert_eq!(length("nonenormal"), Some(15.0));
        assert_eq!(length("invodot"), Some(18.0));
        assert_eq!(Arrow::parse("invempty"), Arrow::parse("oinv"));
        assert_eq!(length("pointy"), None);
        assert_eq!(length("ol"), None);
    }
}
