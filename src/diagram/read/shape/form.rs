//! The node shapes by name, and what each is made of.

use super::ornament::Ornament;
use super::polygon::{self, Polygon};
use crate::diagram::read::attributes::Reader;

#[derive(Clone, Copy, Debug)]
pub(in crate::diagram) struct Shape {
    pub form: Form,
    /// Whether width and height are equal.
    pub regular: bool,
    /// How many outlines are drawn.
    pub peripheries: usize,
    pub rounded: bool,
    pub diagonals: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::diagram) enum Form {
    Ellipse,
    Box,
    /// A box with no margin and no least size.
    Plain,
    Point,
    Record,
    Polygon(Polygon),
    Star,
    Cylinder,
    /// Takes the room of a box.
    Ornament(Ornament),
}

impl Polygon {
    /// The simplest form that has this outline.
    fn form(self) -> Form {
        let upright = self.distortion == 0.0 && self.skew == 0.0;
        match self.sides {
            0..=2 if upright => Form::Ellipse,
            0..=2 => Form::Polygon(Self { sides: polygon::SMOOTH, ..self }),
            4 if upright && self.orientation % 90.0 == 0.0 => Form::Box,
            _ => Form::Polygon(self),
        }
    }
}

impl Shape {
    const fn of(form: Form) -> Self {
        Self { form, regular: false, peripheries: 1, rounded: false, diagonals: false }
    }

    fn named(name: &str) -> Option<Self> {
        let polygon = |sides, orientation, distortion, skew| {
            Self::of(Form::Polygon(Polygon { sides, orientation, distortion, skew }))
        };
        let even = |sides| polygon(sides, 0.0, 0.0, 0.0);
        let circle = Self { regular: true, ..Self::of(Form::Ellipse) };
        let square = Self { regular: true, ..Self::of(Form::Box) };
        let diamond = polygon(4, 45.0, 0.0, 0.0);
        Some(match name {
            "ellipse" | "oval" => Self::of(Form::Ellipse),
            "circle" => circle,
            "doublecircle" => Self { peripheries: 2, ..circle },
            "mcircle" => Self { diagonals: true, ..circle },
            "box" | "rect" | "rectangle" | "polygon" => Self::of(Form::Box),
            "square" => square,
            "msquare" => Self { diagonals: true, ..square },
            "none" | "plaintext" | "custom" => Self { peripheries: 0, ..Self::of(Form::Box) },
            "plain" => Self { peripheries: 0, ..Self::of(Form::Plain) },
            "point" => Self { regular: true, ..Self::of(Form::Point) },
            "record" => Self::of(Form::Record),
            "mrecord" => Self { rounded: true, ..Self::of(Form::Record) },
            "egg" => polygon(polygon::SMOOTH, 0.0, -0.3, 0.0),
            "triangle" => even(3),
            "invtriangle" => polygon(3, 180.0, 0.0, 0.0),
            "diamond" => diamond,
            "mdiamond" => Self { diagonals: true, ..diamond },
            "trapezium" => polygon(4, 0.0, -0.4, 0.0),
            "invtrapezium" => polygon(4, 180.0, -0.4, 0.0),
            "parallelogram" => polygon(4, 0.0, 0.0, 0.6),
            "house" => polygon(5, 0.0, -0.64, 0.0),
            "invhouse" => polygon(5, 180.0, -0.64, 0.0),
            "pentagon" => even(5),
            "hexagon" => even(6),
            "septagon" => even(7),
            "octagon" => even(8),
            "doubleoctagon" => Self { peripheries: 2, ..even(8) },
            "tripleoctagon" => Self { peripheries: 3, ..even(8) },
            "star" => Self::of(Form::Star),
            "cylinder" => Self::of(Form::Cylinder),
            _ => Self::of(Form::Ornament(Ornament::named(name)?)),
        })
    }

    pub fn read(reader: Reader) -> Self {
        let name = reader.text("shape").unwrap_or("ellipse").trim().to_ascii_lowercase();
        let mut shape = Self::named(&name).unwrap_or_else(|| {
            reader.complain("shape", "not a known shape; using box");
            Self::of(Form::Box)
        });
        let turn = reader.number("orientation", -3600.0..=3600.0).unwrap_or(0.0);
        if name == "polygon" {
            let slant = |name| reader.number(name, -100.0..=100.0).unwrap_or(0.0);
            let sides = reader.count("sides", 0..=1000).unwrap_or(4);
            shape.form =
                Polygon { sides, orientation: turn, distortion: slant("distortion"), skew: slant("skew") }.form();
        } else if let Form::Polygon(polygon) = &mut shape.form {
            polygon.orientation += turn;
        } else if shape.form == Form::Box {
            shape.form = Polygon { sides: 4, orientation: turn, distortion: 0.0, skew: 0.0 }.form();
        }
        if shape.form != Form::Record {
            shape.regular |= reader.is("regular");
            shape.peripheries = reader.count("peripheries", 0..=100).unwrap_or(shape.peripheries);
        }
        shape
    }
}
