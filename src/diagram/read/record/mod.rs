//! Measures and draws the fields of a record, whose label may be plain or HTML-like.

mod syntax;

use super::attributes::Reader;
use super::escapes::Subject;
use super::html;
use super::picture::{Fault, Picture};
use super::text::{Paragraph, inset};
use crate::diagram::{Figure, Font, Justify, Pen};
use crate::dot::Value;
use crate::support::geometry::{Point, Rect, Vector};

pub(super) struct Field {
    pub size: Vector,
    content: Content,
}

enum Content {
    Text {
        paragraph: Paragraph,
        port: Option<String>,
    },
    Markup(html::Content),
    /// Fields one after another along an axis: 0 is across, 1 is down.
    Row {
        axis: usize,
        fields: Vec<Field>,
    },
}

pub(super) struct Format<'a> {
    pub reader: Reader<'a>,
    pub label: &'a Value,
    pub font: &'a Font,
    pub subject: Subject<'a>,
    /// On each side of a field's text.
    pub margin: Vector,
    pub pen: Pen,
}

impl Format<'_> {
    /// The outermost fields lie along `axis`.
    pub fn parse(&self, axis: usize) -> Result<Field, Fault> {
        self.measure(syntax::parse(&self.label.text, self.label.html)?, axis)
    }

    fn measure(&self, field: syntax::Field, axis: usize) -> Result<Field, Fault> {
        let (size, content) = match field {
            syntax::Field::Row(row) => {
                let mut fields = Vec::with_capacity(row.len());
                for field in row {
                    fields.push(self.measure(field, 1 - axis)?);
                }
                let mut size = fields.iter().fold(Vector::zeros(), |size, field| size.sup(&field.size));
                size[axis] = fields.iter().map(|field| field.size[axis]).sum();
                return Ok(Field { size, content: Content::Row { axis, fields } });
            }
            syntax::Field::Text { text, .. } if self.label.html && !text.is_empty() => {
                let markup = Value { text: text.into(), ..self.label.clone() };
                let content = html::parse(&markup, self.reader, self.font, self.subject)?;
                (content.size(), Content::Markup(content))
            }
            syntax::Field::Text { text, port } => {
                let text = if text.is_empty() { " " } else { &text };
                let paragraph = Paragraph::plain(&self.subject.substitute(text), self.font);
                (paragraph.size(), Content::Text { paragraph, port })
            }
        };
        Ok(Field { size: size + 2.0 * self.margin, content })
    }

    /// Spare room is shared equally among the fields of a row.
    pub fn draw(&self, field: Field, frame: Rect, picture: &mut Picture) {
        match field.content {
            Content::Text { paragraph, port } => {
                let room = if self.reader.is("nojustify") {
                    Rect::around(frame.centre(), paragraph.size())
                } else {
                    inset(frame, self.margin)
                };
                paragraph.draw(room, Justify::Centre, &mut picture.marks);
                picture.ports.extend(port.map(|name| (name, frame)));
                picture.fields.push(frame);
            }
            Content::Markup(content) => {
                let room = Rect::around(frame.centre(), content.size());
                content.draw(room, Justify::Centre, picture);
                picture.fields.push(frame);
            }
            Content::Row { axis, fields } => {
                let spare = frame.size()[axis] - field.size[axis];
                let count = fields.len() as f64;
                let mut cell = frame;
                for (index, child) in fields.into_iter().enumerate() {
                    if index > 0 {
                        cell.min[axis] = cell.max[axis];
                        let mut end: Point = cell.max;
                        end[axis] = cell.min[axis];
                        picture.marks.push(Figure::Polyline(vec![cell.min, end]).stroked(self.pen));
                    }
                    // A fixed size that is too small squeezes the fields in proportion.
                    let share = if spare < 0.0 { child.size[axis] / field.size[axis] } else { 1.0 / count };
                    cell.max[axis] = cell.min[axis] + child.size[axis] + spare * share;
                    self.draw(child, cell, picture);
                }
            }
        }
    }
}
