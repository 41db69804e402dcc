//! The outline of an SVG element: read, flattened, and written again in few bytes.

use roxmltree::Node;
use svgtypes::{PointsParser, SimplePathSegment, SimplifyingPathParser};

use crate::render::markup::{Short, put};
use crate::support::bezier::flatten;
use crate::support::geometry::{Point, Rect, Vector};

/// A control point that lies this near to the chord makes no visible curve.
const STRAIGHT: f64 = 0.05;

#[derive(Clone, Copy)]
enum Step {
    Move(Point),
    Line(Point),
    Curve([Point; 3]),
    Close,
}

#[derive(Clone)]
pub(super) struct Path(Vec<Step>);

impl Path {
    /// Of a `path`, `polygon` or `polyline`.
    pub fn of(element: Node) -> Option<Self> {
        let corners = || {
            let points =
                PointsParser::from(element.attribute("points").unwrap_or_default()).map(|(x, y)| Point::new(x, y));
            points.enumerate().map(|(index, point)| if index == 0 { Step::Move(point) } else { Step::Line(point) })
        };
        Some(Self(match element.tag_name().name() {
            "polyline" => corners().collect(),
            "polygon" => {
                // The last corner repeats the first.
                let mut steps: Vec<Step> = corners().collect();
                *steps.last_mut()? = Step::Close;
                steps
            }
            "path" => path_steps(element.attribute("d")?),
            _ => return None,
        }))
    }

    /// Points along it, with none inside a straight piece.
    pub fn points(&self) -> Vec<Point> {
        let mut points: Vec<Point> = Vec::new();
        for step in &self.0 {
            match (*step, points.last().copied()) {
                (Step::Move(to) | Step::Line(to), _) => points.push(to),
                (Step::Curve([a, b, to]), Some(from)) => points.extend(&flatten(&[from, a, b, to])[1..]),
                _ => {}
            }
        }
        points
    }

    /// Path data with relative coordinates that are multiples of `unit`.
    pub fn data(&self, unit: f64) -> String {
        let mut data = String::new();
        let (mut here, mut last_command) = (Point::origin(), ' ');
        for step in &self.0 {
            let (command, points) = match step {
                Step::Move(to) => ('m', std::slice::from_ref(to)),
                Step::Line(to) => ('l', std::slice::from_ref(to)),
                Step::Curve(points) => ('c', &points[..]),
                Step::Close => ('z', &[][..]),
            };
            if command != last_command || command == 'm' {
                data.push(command);
            }
            last_command = command;
            let from = here;
            for point in points {
                // Rounding the positions, not the differences, keeps errors from adding up.
                here = point.map(|coordinate| (coordinate / unit).round() * unit);
                for offset in [here.x - from.x, here.y - from.y] {
                    let needs_space = offset > -unit / 2.0 && !data.ends_with(char::is_alphabetic);
                    put!(data, "{}{}", if needs_space { " " } else { "" }, Short(offset));
                }
            }
        }
        data
    }
}

fn path_steps(data: &str) -> Vec<Step> {
    let mut here = Point::origin();
    let step = |segment| {
        let step = match segment {
            SimplePathSegment::MoveTo { x, y } => Step::Move(Point::new(x, y)),
            SimplePathSegment::LineTo { x, y } | SimplePathSegment::Quadratic { x, y, .. } => {
                Step::Line(Point::new(x, y))
            }
            SimplePathSegment::CurveTo { x1, y1, x2, y2, x, y } => {
                let [a, b, to] = [Point::new(x1, y1), Point::new(x2, y2), Point::new(x, y)];
                let on_chord = |point: Point| (point - here).perp(&(to - here)).abs() < STRAIGHT * (to - here).norm();
                if on_chord(a) && on_chord(b) { Step::Line(to) } else { Step::Curve([a, b, to]) }
            }
            SimplePathSegment::ClosePath => Step::Close,
        };
        if let Step::Move(to) | Step::Line(to) | Step::Curve([.., to]) = step {
            here = to;
        }
        step
    };
    SimplifyingPathParser::from(data).map_while(Result::ok).map(step).collect()
}

/// The box around an element's outline, or the anchor of a text.
pub(super) fn bounds(element: Node) -> Option<Rect> {
    let pair = |x, y| Some(Vector::new(element.attribute(x)?.parse().ok()?, element.attribute(y)?.parse().ok()?));
    match element.tag_name().name() {
        "ellipse" => Some(Rect::around(pair("cx", "cy")?.into(), 2.0 * pair("rx", "ry")?)),
        "text" => {
            // Enough to point at a node that is only text.
            let size: f64 = element.attribute("font-size")?.parse().ok()?;
            let width = 0.45 * size * element.text()?.chars().count() as f64;
            let shift = match element.attribute("text-anchor") {
                Some("middle") => 0.0,
                Some("end") => -0.5,
                _ => 0.5,
            };
            Some(Rect::around(
                (pair("x", "y")? + Vector::new(shift * width, -0.3 * size)).into(),
                Vector::new(width, size),
            ))
        }
        _ => Path::of(element)?.points().into_iter().map(|at| Rect { min: at, max: at }).reduce(|a, b| a.union(&b)),
    }
}
