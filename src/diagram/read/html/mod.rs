//! HTML-like labels: markup in, measured text or a measured table out.

mod grid;
mod properties;
mod table;
mod tokens;

use super::attributes::Reader;
use super::escapes::{Subject, decode_entities};
use super::picture::{Fault, MAX_NESTING};
use super::text::{Line, Paragraph, Run};
use super::values::quoted;
use crate::diagram::font::Font;
use crate::diagram::{Colour, Justify};
use crate::dot::Value;
use properties::{Inherited, Source};
pub(super) use table::Content;
use table::{Cell, Filling, Row, Table};
pub(super) use tokens::without_tags;
use tokens::{Tag, Token};

pub(super) fn parse(value: &Value, reader: Reader, font: &Font, subject: Subject) -> Result<Content, Fault> {
    let tokens = tokens::tokens(&value.text)?.into_iter();
    let mut parser = Parser { tokens, source: Source { reader, subject, line: value.line } };
    let colour = reader.colour("pencolor").or_else(|| reader.colour("color")).unwrap_or(Colour::BLACK);
    match parser.filling(None, font, colour, 0)? {
        Filling::Content(content) => Ok(content),
        Filling::Image(..) => Err(Fault::malformed("<img> must stand in a <td>")),
    }
}

struct Parser<'a> {
    tokens: std::vec::IntoIter<Token<'a>>,
    source: Source<'a>,
}

/// Text as it is gathered.
#[derive(Default)]
struct Lines {
    finished: Vec<Line>,
    current: Vec<Run>,
}

impl Lines {
    fn end_line(&mut self, justify: Option<Justify>, font: &Font) {
        let runs = std::mem::take(&mut self.current);
        let height = runs.iter().map(|run| run.font.line_height() + run.rise.abs()).reduce(f64::max);
        self.finished.push(Line { runs, justify, height: height.unwrap_or(font.line_height()) });
    }

    fn into_paragraph(mut self, font: &Font) -> Paragraph {
        if !self.current.is_empty() {
            self.end_line(None, font);
        }
        Paragraph { lines: self.finished }
    }

    fn is_blank(&self) -> bool {
        let runs = self.finished.iter().flat_map(|line| &line.runs).chain(&self.current);
        runs.into_iter().all(|run| run.text.trim().is_empty())
    }
}

impl<'a> Parser<'a> {
    /// Text, one table or one image, up to the closing tag `end` or the end of the label.
    fn filling(&mut self, end: Option<&str>, font: &Font, colour: Colour, depth: usize) -> Result<Filling, Fault> {
        let mut lines = Lines::default();
        let mut blocks = Vec::new();
        // The text tags that are open, each with the font and the rise inside it.
        let mut open: Vec<(String, Font, f64)> = Vec::new();
        loop {
            let (font, rise) = open.last().map_or((font, 0.0), |(_, font, rise)| (font, *rise));
            let awaited = open.last().map(|(name, ..)| name.as_str()).or(end);
            match self.tokens.next() {
                Some(Token::Text(text)) => {
                    let text = text.replace(['\n', '\r', '\t'], "");
                    let run = Run::new(&self.source.subject.substitute(&decode_entities(&text)), font, rise);
                    lines.current.extend(Some(run).filter(|run| !run.text.is_empty()));
                }
                Some(Token::Open(tag)) => match tag.name.as_str() {
                    "table" => {
                        let table = self.table(&tag, font, colour, depth + 1)?;
                        blocks.push(Filling::Content(Content::Table(table)));
                    }
                    "img" => blocks.push(self.source.image(&tag)),
                    "br" => lines.end_line(self.source.justify(&tag, "align"), font),
                    _ => {
                        let (font, rise) = self.source.text_style(&tag, font, rise)?;
                        open.push((tag.name, font, rise));
                    }
                },
                Some(Token::Close(name)) if name == "br" || name == "img" => {}
                Some(Token::Close(name)) if awaited == Some(&name) => {
                    if open.pop().is_none() {
                        break;
                    }
                }
                None if awaited.is_none() => break,
                token => return Err(unexpected(token, awaited)),
            }
        }
        match blocks.pop() {
            None => Ok(Filling::Content(Content::Text(lines.into_paragraph(font)))),
            Some(block) if blocks.is_empty() && lines.is_blank() => Ok(block),
            Some(_) => Err(Fault::malformed("a table or image must stand alone in its label or cell")),
        }
    }

    fn table(&mut self, tag: &Tag, font: &Font, colour: Colour, depth: usize) -> Result<Box<Table>, Fault> {
        if depth > MAX_NESTING {
            return Err(Fault::TooDeep);
        }
        let (properties, inherited) = self.source.table(tag, colour);
        let mut rows: Vec<Row> = Vec::new();
        while let Some(child) = self.child_of("table")? {
            match (child.name.as_str(), rows.last_mut()) {
                ("tr", _) => rows.push(self.row(font, &inherited, depth)?),
                ("hr", Some(row)) => row.ruled = true,
                _ => return Err(unexpected(Some(Token::Open(child)), Some("table"))),
            }
        }
        rows.iter_mut().for_each(|row| row.ruled |= inherited.rule_rows);
        Table::new(properties, inherited.spacing, rows).map(Box::new)
    }

    fn row(&mut self, font: &Font, inherited: &Inherited, depth: usize) -> Result<Row, Fault> {
        let mut cells: Vec<Cell> = Vec::new();
        while let Some(child) = self.child_of("tr")? {
            match (child.name.as_str(), cells.last_mut()) {
                ("td", _) => {
                    let filling = self.filling(Some("td"), font, inherited.colour, depth)?;
                    cells.push(self.source.cell(&child, inherited, filling));
                }
                ("vr", Some(cell)) => cell.ruled = true,
                _ => return Err(unexpected(Some(Token::Open(child)), Some("tr"))),
            }
        }
        Ok(Row { cells, ruled: false })
    }

    /// The next tag in an element that holds no text, or `None` at its end.
    fn child_of(&mut self, parent: &str) -> Result<Option<Tag>, Fault> {
        loop {
            match self.tokens.next() {
                Some(Token::Open(tag)) => return Ok(Some(tag)),
                Some(Token::Close(name)) if name == parent => return Ok(None),
                Some(Token::Close(name)) if name == "hr" || name == "vr" => {}
                Some(Token::Text(text)) if text.trim().is_empty() => {}
                Some(Token::Text(text)) => {
                    self.source.warn(format!("text {} stands in no <td>; ignored", quoted(text.trim())))
                }
                token => return Err(unexpected(token, Some(parent))),
            }
        }
    }
}

fn unexpected(token: Option<Token>, inside: Option<&str>) -> Fault {
    let found = match token {
        Some(Token::Open(tag)) => quoted(&format!("<{}>", tag.name)),
        Some(Token::Close(name)) => quoted(&format!("</{name}>")),
        Some(Token::Text(text)) => quoted(text),
        None => "end".into(),
    };
    Fault::Malformed(format!("unexpected {found}{}", inside.map(|name| format!(" in <{name}>")).unwrap_or_default()))
}
