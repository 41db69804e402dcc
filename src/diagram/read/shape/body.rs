//! A shape at its size: how large it must be for a label, and its figures.

use std::f64::consts::{PI, SQRT_2};

use super::form::{Form, Shape};
use super::polygon;
use crate::diagram::look::Surface;
use crate::diagram::marks::{arc, centred, corner_reach, corners, line_to, towards, with_neighbours};
use crate::diagram::{Colour, Figure, Mark, Outline, Paint, Pen};
use crate::support::geometry::{Point, Rect, Vector};

/// Between one periphery and the next.
const GAP: f64 = 4.0;
/// The height of a cylinder over that of its label.
const CYLINDER_HEIGHT: f64 = 1.375;

pub(in crate::diagram) struct Body {
    shape: Shape,
    /// Of the innermost periphery.
    pub inner: Vector,
    /// Of the innermost periphery, for a polygon.
    corners: Vec<Point>,
}

impl Shape {
    pub fn is_boxy(&self) -> bool {
        !matches!(self.form, Form::Ellipse | Form::Point | Form::Polygon(_) | Form::Star)
    }

    /// The least size that holds `content`. A round shape that is `height` high anyway can be narrower.
    pub fn size_around(&self, content: Vector, height: f64) -> Vector {
        let ellipse = || match content.y / height {
            share if share * SQRT_2 < 1.0 => Vector::new(content.x / (1.0 - share * share).sqrt(), content.y),
            _ => content * SQRT_2,
        };
        match self.form {
            Form::Ellipse => ellipse(),
            Form::Polygon(polygon) => ellipse() / (PI / polygon.sides as f64).cos(),
            Form::Star => polygon::star_around(content),
            Form::Cylinder => Vector::new(content.x, content.y * CYLINDER_HEIGHT),
            _ => content,
        }
    }
}

impl Body {
    /// A slanted polygon or a star may come out larger than `size`.
    pub fn new(shape: Shape, size: Vector) -> Self {
        let mut inner = if shape.regular { Vector::repeat(size.max()) } else { size };
        let mut corners = match shape.form {
            Form::Polygon(polygon) => polygon.corners(inner),
            Form::Star => polygon::star(inner),
            _ => Vec::new(),
        };
        if !corners.is_empty() {
            let extent = polygon::extent(&corners).sup(&Vector::repeat(1e-6));
            inner = inner.sup(&extent);
            corners.iter_mut().for_each(|corner| corner.coords.component_mul_assign(&inner.component_div(&extent)));
        }
        Self { shape, inner, corners }
    }

    /// The size and outline of the outermost periphery.
    pub fn outside(&self) -> (Vector, Outline) {
        let distance = GAP * self.shape.peripheries.saturating_sub(1) as f64;
        let size = self.inner.add_scalar(2.0 * distance);
        match self.shape.form {
            Form::Ellipse | Form::Point => (size, Outline::Ellipse),
            Form::Polygon(_) | Form::Star => {
                let corners = polygon::offset(&self.corners, distance);
                (polygon::extent(&corners), Outline::Polygon(corners))
            }
            Form::Cylinder => {
                let [top, bottom] = cylinder_ends(centred(size));
                let on = |end: Rect, step: i32| {
                    let (sin, cos) = (f64::from(step) * PI / 6.0).sin_cos();
                    end.centre() + Vector::new(cos, -sin).component_mul(&end.size()) / 2.0
                };
                let corners = (0..=6).map(|step| on(top, step)).chain((6..=12).map(|step| on(bottom, step)));
                (size, Outline::Polygon(corners.collect()))
            }
            _ => (size, Outline::Box),
        }
    }

    /// Only the innermost periphery is filled.
    pub fn draw(&self, mut surface: Surface, marks: &mut Vec<Mark>) {
        if self.shape.peripheries == 0 {
            if surface.fill == Paint::NONE {
                return;
            }
            surface.pen.colour = Colour::NONE;
        }
        for ring in 0..self.shape.peripheries.max(1) {
            self.draw_ring(GAP * ring as f64, &surface, marks);
            (surface.fill, surface.bands) = (Paint::NONE, Vec::new());
        }
        if self.shape.diagonals {
            marks.extend(self.diagonals().into_iter().map(|ends| Figure::Polyline(ends.into()).stroked(surface.pen)));
        }
    }

    fn draw_ring(&self, distance: f64, surface: &Surface, marks: &mut Vec<Mark>) {
        let frame = centred(self.inner).grown(distance);
        match self.shape.form {
            Form::Ellipse | Form::Point => marks.extend(surface.ellipse(frame)),
            Form::Box | Form::Plain | Form::Record => marks.extend(surface.rectangle(frame)),
            Form::Polygon(_) | Form::Star => {
                let figure = surface.polygon(polygon::offset(&self.corners, distance));
                marks.push(figure.painted(surface.pen, surface.fill.clone()));
            }
            Form::Cylinder => cylinder(frame, surface.pen, surface.fill.clone(), marks),
            Form::Ornament(ornament) => ornament.draw(frame, surface, marks),
        }
    }

    /// Lines that cut off the corners, or the top and bottom of an ellipse.
    fn diagonals(&self) -> Vec<[Point; 2]> {
        if self.shape.form == Form::Ellipse {
            let (x, y) = (0.33 * self.inner.x, 0.375 * self.inner.y);
            return [y, -y].map(|y| [Point::new(-x, y), Point::new(x, y)]).into();
        }
        let corners = if self.corners.is_empty() { corners(centred(self.inner)) } else { self.corners.clone() };
        let reach = corner_reach(&corners);
        let cut = |(before, corner, after)| [towards(corner, before, reach), towards(corner, after, reach)];
        with_neighbours(&corners).map(cut).collect()
    }
}

/// The boxes of the ellipses at the top and at the bottom.
fn cylinder_ends(frame: Rect) -> [Rect; 2] {
    let size = Vector::new(frame.size().x, frame.size().y * 2.0 / 11.0);
    [Rect { min: frame.min, max: frame.min + size }, Rect { min: frame.max - size, max: frame.max }]
}

fn cylinder(frame: Rect, pen: Pen, fill: Paint, marks: &mut Vec<Mark>) {
    let [top, bottom] = cylinder_ends(frame);
    let (mut outline, base) = (arc(top, 0.0, PI), arc(bottom, PI, 2.0 * PI));
    let start = outline[0];
    line_to(&mut outline, base[0]);
    outline.extend(&base[1..]);
    line_to(&mut outline, start);
    marks.push(Figure::Spline(outline).painted(pen, fill));
    marks.push(Figure::Spline(arc(top, PI, 2.0 * PI)).stroked(pen));
}
