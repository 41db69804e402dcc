//! Record labels: `<port> text | { nested | fields }`.

use super::escapes::Subject;
use super::picture::{Fault, MAX_NESTING, Picture};
use super::text::{Paragraph, inset};
use crate::diagram::font::Font;
use crate::diagram::{Figure, Justify, Pen};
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
    /// Fields one after another along an axis: 0 is across, 1 is down.
    Row {
        axis: usize,
        fields: Vec<Field>,
    },
}

pub(super) struct Format<'a> {
    pub font: &'a Font,
    pub subject: Subject<'a>,
    /// On each side of a field's text.
    pub margin: Vector,
    /// Whether `\l` and `\r` reach the sides of the field, not only of its text.
    pub justified: bool,
    pub pen: Pen,
}

/// Text in which runs of unescaped spaces count as one, and as none at its ends.
#[derive(Default)]
struct Words {
    text: String,
    space_pending: bool,
}

impl Words {
    fn push(&mut self, character: char) {
        if std::mem::take(&mut self.space_pending) && !self.text.is_empty() {
            self.text.push(' ');
        }
        self.text.push(character);
    }
}

impl Format<'_> {
    pub fn parse(&self, label: &str, axis: usize) -> Result<Field, Fault> {
        self.row(&mut label.chars(), axis, 0)
    }

    fn row(&self, input: &mut std::str::Chars, axis: usize, depth: usize) -> Result<Field, Fault> {
        if depth > MAX_NESTING {
            return Err(Fault::TooDeep);
        }
        let mut fields = Vec::new();
        loop {
            let (field, end) = self.field(input, axis, depth)?;
            fields.push(field);
            match end {
                Some('|') => {}
                None if depth > 0 => return Err(Fault::malformed("a { is not closed")),
                Some(_) if depth == 0 => return Err(Fault::malformed("a } has no {")),
                _ => break,
            }
        }
        let mut size = fields.iter().fold(Vector::zeros(), |size, field| size.sup(&field.size));
        size[axis] = fields.iter().map(|field| field.size[axis]).sum();
        Ok(Field { size, content: Content::Row { axis, fields } })
    }

    /// One field, and the character that ended it.
    fn field(&self, input: &mut std::str::Chars, axis: usize, depth: usize) -> Result<(Field, Option<char>), Fault> {
        let (mut text, mut port, mut nested) = (Words::default(), None::<Words>, None);
        let mut in_port = false;
        let end = loop {
            let (has_port, has_text) = (port.is_some(), !text.text.is_empty());
            let words = port.as_mut().filter(|_| in_port).unwrap_or(&mut text);
            match input.next() {
                end @ (None | Some('|' | '}')) => break end,
                Some('{') if in_port || nested.is_some() || has_text => {
                    return Err(Fault::malformed("a { stands inside a field; write \\{ for the character"));
                }
                Some('{') => nested = Some(self.row(input, 1 - axis, depth + 1)?),
                Some('<') if !has_port => (port, in_port) = (Some(Words::default()), true),
                Some('>') if in_port => in_port = false,
                Some('<' | '>') => {
                    return Err(Fault::malformed("a < or > marks no port; write \\< or \\> for the character"));
                }
                Some(' ' | '\t' | '\n' | '\r') => words.space_pending = true,
                Some('\\') => match input.next() {
                    Some(literal @ ('{' | '}' | '|' | '<' | '>' | ' ')) => words.push(literal),
                    escaped => ['\\'].into_iter().chain(escaped).for_each(|character| words.push(character)),
                },
                Some(character) => words.push(character),
            }
        };
        match nested {
            _ if in_port => Err(Fault::malformed("a port's < is not closed")),
            Some(_) if !text.text.is_empty() => Err(Fault::malformed("text follows a }")),
            Some(row) => Ok((row, end)),
            None => {
                let text = if text.text.is_empty() { " " } else { &text.text };
                let paragraph = Paragraph::plain(&self.subject.substitute(text), self.font);
                let size = paragraph.size() + 2.0 * self.margin;
                Ok((Field { size, content: Content::Text { paragraph, port: port.map(|port| port.text) } }, end))
            }
        }
    }

    /// Spare room is shared equally among the fields of a row.
    pub fn draw(&self, field: Field, frame: Rect, picture: &mut Picture) {
        match field.content {
            Content::Text { paragraph, port } => {
                let room = if self.justified {
                    inset(frame, self.margin)
                } else {
                    Rect::around(frame.centre(), paragraph.size())
                };
                paragraph.draw(room, Justify::Centre, &mut picture.marks);
                picture.ports.extend(port.map(|name| (name, frame)));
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
