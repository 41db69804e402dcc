//! Shapes that take the room of a box but are drawn otherwise: notes, folders, block arrows and the
//! glyphs of synthetic biology.

use crate::diagram::look::Surface;
use crate::diagram::marks::{corner_reach, corners};
use crate::diagram::{Figure, Mark, Pen};
use crate::support::geometry::{Point, Rect};

/// A drawing in a small notation. Figures are separated by `;`, and those that start with `~` are
/// open lines. A point is `x,y`. A coordinate counts steps right or down from the centre or, after
/// `l`, `r`, `t` or `b`, inwards from that side of the box. A step is a quarter of the corner size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::diagram) struct Ornament(&'static str);

const ORNAMENTS: [(&str, &str); 26] = [
    ("note", "r2,t0 l0,t0 l0,b0 r0,b0 r0,t2; ~r2,t0 r2,t2 r0,t2"),
    ("tab", "r0,t1 l4,t1 l4,t0 l0,t0 l0,b0 r0,b0; ~l0,t1 l4,t1"),
    ("folder", "r0,t1 r1,t0 r8,t0 r9,t1 l0,t1 l0,b0 r0,b0"),
    ("box3d", "r0,t0 l1.3,t0 l0,t1.3 l0,b0 r1.3,b0 r0,b1.3; ~l0,t1.3 r1.3,t1.3 r1.3,b0; ~r1.3,t1.3 r0,t0"),
    (
        "component",
        "r0,t0 l1,t0 l1,t1.3 l0,t1.3 l0,t2.6 l1,t2.6 l1,b2.6 l0,b2.6 l0,b1.3 l1,b1.3 l1,b0 r0,b0; \
         ~l1,t1.3 l2,t1.3 l2,t2.6 l1,t2.6; ~l1,b1.3 l2,b1.3 l2,b2.6 l1,b2.6",
    ),
    ("underline", "~l0,b0 r0,b0"),
    ("cds", "r4,t2 l0,t2 l0,b2 r4,b2 r0,0"),
    ("rarrow", "r6,t2 l0,t2 l0,b2 r6,b2 r6,b0 r0,0 r6,t0"),
    ("larrow", "l6,t2 r0,t2 r0,b2 l6,b2 l6,b0 l0,0 l6,t0"),
    ("rpromoter", "r6,t2 l0,t2 l0,b0 l6,b0 l6,b2 r6,b2 r6,b0 r0,0 r6,t0"),
    ("lpromoter", "l6,t2 r0,t2 r0,b0 r6,b0 r6,b2 l6,b2 l6,b0 l0,0 l6,t0"),
    ("promoter", "2,-4 -4.5,-4 -4.5,0 -3.5,0 -3.5,-3 2,-3 2,-2 5,-3.5 2,-5; ~l0,0 r0,0"),
    ("terminator", "1,0 1,-2 3,-2 3,-4 -3,-4 -3,-2 -1,-2 -1,0; ~l0,0 r0,0"),
    ("utr", "3,0 3,-1 1,-3 -1,-3 -3,-1 -3,0; ~l0,0 r0,0"),
    ("primersite", "4,-1 0,-4 0,-2 -5,-2 -5,-1; ~l0,0 r0,0"),
    ("restrictionsite", "3,-1 -2,-1 -2,-2 -4,-2 -4,1 2,1 2,2 4,2 4,-1; ~l0,0 -4,0; ~4,0 r0,0"),
    ("fivepoverhang", "l0,-2.5 l8,-2.5 l8,-0.5 l0,-0.5; l4,0.5 l8,0.5 l8,2.5 l4,2.5; ~l8,0 r0,0"),
    ("threepoverhang", "r0,-2.5 r8,-2.5 r8,-0.5 r0,-0.5; r4,0.5 r8,0.5 r8,2.5 r4,2.5; ~l0,0 r8,0"),
    (
        "noverhang",
        "-4.5,-2.5 -0.5,-2.5 -0.5,-0.5 -4.5,-0.5; -4.5,2.5 -0.5,2.5 -0.5,0.5 -4.5,0.5; \
         4.5,-2.5 0.5,-2.5 0.5,-0.5 4.5,-0.5; 4.5,2.5 0.5,2.5 0.5,0.5 4.5,0.5; ~l0,0 -4.5,0; ~4.5,0 r0,0",
    ),
    ("assembly", "-4,-2.5 4,-2.5 4,-0.5 -4,-0.5; -4,2.5 4,2.5 4,0.5 -4,0.5; ~l0,0 -4,0; ~4,0 r0,0"),
    ("signature", "r0,t2 l0,t2 l0,b2 r0,b2; ~l1,-0.5 l2,0.5; ~l1,0.5 l2,-0.5; ~l1,b3 r1,b3"),
    ("insulator", "2,-2 -2,-2 -2,2 2,2; ~3,-3 -3,-3 -3,3 3,3 3,-3; ~l0,0 -3,0; ~3,0 r0,0"),
    ("ribosite", "~-1,-4 1,-2; ~-1,-2 1,-4; ~0,0 0,-0.6; ~0,-1.2 0,-1.8; ~l0,0 r0,0"),
    ("proteasesite", "~-1,-4 1,-2; ~-1,-2 1,-4; ~0,0 0,-3; ~l0,0 r0,0"),
    ("rnastab", "0.5,-2 1,-2.5 1,-3.5 0.5,-4 -0.5,-4 -1,-3.5 -1,-2.5 -0.5,-2; ~0,0 0,-0.6; ~0,-1.2 0,-1.8; ~l0,0 r0,0"),
    ("proteinstab", "0.5,-2 1,-2.5 1,-3.5 0.5,-4 -0.5,-4 -1,-3.5 -1,-2.5 -0.5,-2; ~0,0 0,-2; ~l0,0 r0,0"),
];

impl Ornament {
    pub(super) fn named(name: &str) -> Option<Self> {
        crate::diagram::read::values::lookup(&ORNAMENTS, name).map(Self)
    }

    pub(super) fn draw(self, frame: Rect, surface: &Surface, marks: &mut Vec<Mark>) {
        let step = corner_reach(&corners(frame)) / 4.0;
        let coordinate = |text: &str, axis: usize| {
            let (origin, step) = match text.chars().next() {
                Some('l' | 't') => (frame.min[axis], step),
                Some('r' | 'b') => (frame.max[axis], -step),
                _ => (frame.centre()[axis], step),
            };
            Some(origin + step * text.trim_start_matches(char::is_alphabetic).parse::<f64>().ok()?)
        };
        let point = |text: &str| {
            let (x, y) = text.split_once(',')?;
            Some(Point::new(coordinate(x, 0)?, coordinate(y, 1)?))
        };
        let points = |text: &str| text.split(' ').filter_map(point).collect();
        if Some(self) == Self::named("underline") {
            marks.push(Figure::rectangle(frame).painted(Pen::NONE, surface.fill.clone()));
        }
        marks.extend(self.0.split("; ").map(|figure| match figure.strip_prefix('~') {
            Some(line) => Figure::Polyline(points(line)).stroked(surface.pen),
            None => Figure::Polygon(points(figure)).painted(surface.pen, surface.fill.clone()),
        }));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagram::marks::centred;
    use crate::support::geometry::Vector;

    #[test]
    fn every_point_is_read_and_lies_in_the_box() {
        let frame = centred(Vector::new(54.0, 36.0));
        for (name, notation) in ORNAMENTS.into_iter().filter(|(name, _)| *name != "underline") {
            let mut marks = Vec::new();
            Ornament(notation).draw(frame, &Surface::default(), &mut marks);
            let inside = |mark: &Mark| match mark {
                Mark::Figure { figure: Figure::Polygon(points) | Figure::Polyline(points), .. } => {
                    points.iter().filter(|&&point| frame.contains(point)).count()
                }
                _ => 0,
            };
            assert_eq!(marks.iter().map(inside).sum::<usize>(), notation.matches(',').count(), "{name}");
        }
    }
}
