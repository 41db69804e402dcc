//! Reads a node: sizes its shape around its label as dot does, and draws both.

use std::collections::HashMap;

use super::attributes::Reader;
use super::escapes::Subject;
use super::html::{self, Content};
use super::image_scale::Scale;
use super::picture::Picture;
use super::shape::{Body, Form, Shape};
use super::text::{Paragraph, aligned};
use super::values::{INCH, lookup, quoted, truth};
use super::{link, record};
use crate::diagram::font::Font;
use crate::diagram::look::Surface;
use crate::diagram::marks::centred;
use crate::diagram::{Colour, Direction, Justify, Mark, Node, Outline, Paint};
use crate::dot::Value;
use crate::error::Error;
use crate::support::geometry::{Point, Rect, Vector};

const DEFAULT_SIZE: Vector = Vector::new(54.0, 36.0);
const DEFAULT_MARGIN: Vector = Vector::new(8.0, 4.0);
const POINT_SIZE: f64 = 3.6;
const LEAST_SIZE: f64 = 0.72;
const MOST_CELL_SPACING: f64 = 4.0;
/// The largest `mlvo_level` and `mlvo_column`.
const MAX_PIN: usize = 1_000_000;

/// A node's record fields or table cells, by port name in lower case.
pub(super) type Ports = HashMap<String, Rect>;

/// What `fixedsize` fixes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fixed {
    Nothing,
    Node,
    /// The label may reach beyond the shape, and gets room there.
    Shape,
}

/// A node while it is drawn.
struct Draft<'a> {
    reader: Reader<'a>,
    subject: Subject<'a>,
    shape: Shape,
    surface: Surface,
    font: Font,
    picture: Picture,
    inset: Vector,
}

pub(super) fn read(reader: Reader, name: &str, direction: Direction) -> Result<(Node, Ports), Error> {
    let label = reader.plain_label().filter(|&label| label != "\\N").unwrap_or(name);
    let subject = Subject { graph: reader.context.graph_name, node: Some(name), edge: None, label: Some(label) };
    let mut style = reader.style();
    let mut shape = Shape::read(reader);
    shape.diagonals |= style.diagonals;
    style.rounded |= shape.rounded;
    style.filled |= shape.form == Form::Point;
    style.striped &= shape.is_boxy();
    style.wedged &= !shape.is_boxy();
    let surface = reader.surface(style, if shape.form == Form::Point { Colour::BLACK } else { Colour::LIGHT_GREY });
    let mut draft = Draft {
        reader,
        subject,
        shape,
        surface,
        font: reader.font(),
        picture: Picture::default(),
        inset: Vector::zeros(),
    };
    let (size, outline) = match shape.form {
        Form::Point => draft.point(),
        Form::Record => draft.record(direction)?,
        _ => {
            let content = draft.content(name)?;
            draft.labelled(content)
        }
    };
    let identity = reader.identity(&link::OBJECT, subject);
    link::hand_down(&mut draft.picture.marks, identity.link());
    let node = Node {
        name: name.to_owned(),
        size,
        outline,
        inset: draft.inset,
        rounded: style.rounded && shape.peripheries > 0 && !matches!(shape.form, Form::Cylinder | Form::Ornament(_)),
        level: reader.count("mlvo_level", 0..=MAX_PIN),
        column: reader.count("mlvo_column", 0..=MAX_PIN),
        outer_label: reader.label("xlabel", &draft.font, subject)?,
        visible: !style.invisible,
        marks: draft.picture.marks.into(),
        fields: draft.picture.fields.into(),
        identity,
        ..Node::default()
    };
    // Cells overflow a fixed size that is too small, but edges must end at the node.
    let frame = centred(size);
    let within = |corner: Point| corner.sup(&frame.min).inf(&frame.max);
    let port = |(name, cell): (String, Rect)| (name.to_lowercase(), Rect::spanning(within(cell.min), within(cell.max)));
    // Of equal names the first counts.
    Ok((node, draft.picture.ports.into_iter().rev().map(port).collect()))
}

impl Draft<'_> {
    fn content(&self, name: &str) -> Result<Content, Error> {
        match self.reader.attributes.get("label") {
            Some(value) => self.reader.content("label", value, &self.font, self.subject),
            None => Ok(Content::Text(Paragraph::plain(name, &self.font))),
        }
    }

    fn margin(&self) -> Vector {
        match self.shape.form {
            Form::Plain => Vector::zeros(),
            _ => self.reader.pair("margin").map_or(DEFAULT_MARGIN, |inches| inches * INCH),
        }
    }

    fn fixed(&self) -> Fixed {
        let parse = |text| {
            lookup(&[("shape", Fixed::Shape)], text)
                .or_else(|| truth(text).map(|fixed| if fixed { Fixed::Node } else { Fixed::Nothing }))
        };
        self.reader.parsed("fixedsize", "true, false or shape", parse).unwrap_or(Fixed::Nothing)
    }

    /// From `width` and `height`.
    fn requested_size(&self) -> Vector {
        let [width, height] = ["width", "height"].map(|name| self.reader.inches(name));
        let given = width.into_iter().chain(height);
        let size = match self.shape.form {
            Form::Plain => Vector::zeros(),
            Form::Point => Vector::repeat(given.reduce(f64::min).unwrap_or(POINT_SIZE)),
            _ if self.shape.regular => Vector::repeat(given.reduce(f64::max).unwrap_or(DEFAULT_SIZE.min())),
            _ => Vector::new(width.unwrap_or(DEFAULT_SIZE.x), height.unwrap_or(DEFAULT_SIZE.y)),
        };
        size.sup(&Vector::repeat(LEAST_SIZE))
    }

    fn draw_body(&mut self, size: Vector) -> Body {
        let body = Body::new(self.shape, size);
        body.draw(self.surface.clone(), &mut self.picture.marks);
        body
    }

    fn point(&mut self) -> (Vector, Outline) {
        self.draw_body(self.requested_size()).outside()
    }

    fn record(&mut self, direction: Direction) -> Result<(Vector, Outline), Error> {
        let (font, by_name) = (self.font.clone(), Value::plain("\\N"));
        let label = self.reader.attributes.get("label").unwrap_or(&by_name);
        let format = record::Format {
            reader: self.reader,
            label,
            font: &font,
            subject: Subject { label: None, ..self.subject },
            margin: self.margin(),
            pen: self.surface.pen,
        };
        // The outermost fields lie along the level.
        match format.parse(usize::from(matches!(direction, Direction::Left | Direction::Right))) {
            Ok(field) => {
                let requested = self.requested_size();
                let body =
                    self.draw_body(if self.fixed() == Fixed::Node { requested } else { field.size.sup(&requested) });
                format.draw(field, centred(body.inner), &mut self.picture);
                Ok(body.outside())
            }
            Err(fault) => {
                self.reader.tolerate(fault, "label")?;
                let words = if label.html { html::without_tags(&label.text) } else { label.text.to_string() };
                Ok(self.labelled(Content::Text(Paragraph::plain(&format.subject.substitute(&words), &font))))
            }
        }
    }

    fn labelled(&mut self, content: Content) -> (Vector, Outline) {
        let text = content.size();
        let padded = if text == Vector::zeros() { text } else { text + 2.0 * self.margin() };
        let source = self.reader.value("image").or(self.reader.value("shapefile"));
        let image = source.and_then(|value| self.reader.image(&value.text, value.line));
        let held = image.as_ref().map_or(padded, |image| padded.sup(&image.size.add_scalar(2.0)));
        let above = match self.reader.initial("labelloc", "tcb") {
            Some('t') => 0.0,
            Some('b') => 1.0,
            _ => 0.5,
        };
        let (requested, fixed) = (self.requested_size(), self.fixed());
        let needed = self.shape.size_around(held, if above == 0.5 { requested.y } else { 0.0 });
        if fixed == Fixed::Node && (text.x > requested.x || text.y > requested.y) {
            let message =
                format!("the label of {} is larger than its fixed size", quoted(self.subject.node.unwrap_or_default()));
            self.reader.context.warn(self.reader.value("fixedsize").map(|value| value.line), message);
        }
        let body = self.draw_body(if fixed == Fixed::Nothing { needed.sup(&requested) } else { requested });
        if let Some(image) = image {
            let room = if self.shape.is_boxy() { body.inner } else { body.inner / std::f64::consts::SQRT_2 };
            let mark = self.place_image(image, if fixed == Fixed::Nothing { room.sup(&held) } else { room });
            self.picture.marks.push(mark);
        }

        let mut block = text;
        if matches!(content, Content::Text(_)) && !self.reader.is("nojustify") {
            let chord =
                if self.shape.is_boxy() { 1.0 } else { (1.0 - (padded.y / body.inner.y).powi(2)).max(0.0).sqrt() };
            block.x += (body.inner.x * chord - padded.x).max(0.0);
        }
        let spare = (body.inner.y - needed.y + held.y - padded.y).max(0.0);
        let room = centred(block + Vector::new(0.0, spare));
        content.draw(aligned(block, room, Vector::new(0.5, above)), Justify::Centre, &mut self.picture);

        let (size, outline) = body.outside();
        if self.shape.peripheries == 0 && matches!(outline, Outline::Box) {
            let table = painted_area(&self.picture.marks).filter(|area| area.centre().coords.norm() < 1.0);
            // Cells may stand a little apart from the edge of their table.
            let table = table.filter(|area| (text - area.size()).max() <= 2.0 * MOST_CELL_SPACING);
            self.inset = table.map_or(Vector::zeros(), |area| ((size - area.size()) / 2.0).sup(&Vector::zeros()));
        }
        if fixed == Fixed::Shape { (size.sup(&padded), outline_as_polygon(outline, size)) } else { (size, outline) }
    }

    fn place_image(&self, image: std::sync::Arc<crate::diagram::Image>, room: Vector) -> Mark {
        let scale = self.reader.parsed("imagescale", "true, false, width, height or both", Scale::parse);
        let shares = self.reader.parsed("imagepos", "one of t, m, b and one of l, c, r", |text| {
            let (row, column) = text.split_at_checked(1)?;
            let x = lookup(&[("l", 0.0), ("c", 0.5), ("r", 1.0)], column)?;
            Some(Vector::new(x, lookup(&[("t", 0.0), ("m", 0.5), ("b", 1.0)], row)?))
        });
        scale.unwrap_or_default().place(image, centred(room), shares.unwrap_or(Vector::repeat(0.5)))
    }
}

/// The box around the figures that can be seen.
fn painted_area(marks: &[Mark]) -> Option<Rect> {
    let area = |mark: &Mark| match mark {
        Mark::Figure { figure, pen, fill } => (pen.colour.alpha > 0 || *fill != Paint::NONE).then(|| figure.bounds()),
        Mark::Image { frame, .. } => Some(*frame),
        Mark::Anchor(anchor) => painted_area(&anchor.marks),
        Mark::Text(_) => None,
    };
    marks.iter().filter_map(area).reduce(|all, next| all.union(&next))
}

/// An outline that keeps `size` when the node's box is larger.
fn outline_as_polygon(outline: Outline, size: Vector) -> Outline {
    const SIDES: u8 = 32;
    let on_ellipse = |step| {
        let (sin, cos) = (f64::from(step) * std::f64::consts::TAU / f64::from(SIDES)).sin_cos();
        (Vector::new(cos, sin).component_mul(&size) / 2.0).into()
    };
    match outline {
        Outline::Ellipse => Outline::Polygon((0..SIDES).map(on_ellipse).collect()),
        Outline::Box => Outline::Polygon(crate::diagram::marks::corners(centred(size))),
        polygon => polygon,
    }
}
