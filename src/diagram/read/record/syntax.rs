//! Splits a record's label into fields: `<port> text | { nested | fields }`.

use std::str::Chars;

use crate::diagram::read::picture::{Fault, MAX_NESTING};

pub(super) enum Field {
    /// In an HTML-like label the text is markup, and only its tables have ports.
    Text {
        text: String,
        port: Option<String>,
    },
    Row(Vec<Field>),
}

pub(super) fn parse(label: &str, html: bool) -> Result<Field, Fault> {
    Parser { input: label.chars(), html }.row(0)
}

struct Parser<'a> {
    input: Chars<'a>,
    html: bool,
}

/// Text without unescaped spaces at its ends.
#[derive(Default)]
struct Words {
    text: String,
    pending: String,
}

impl Words {
    fn push(&mut self, character: char) {
        let spaces = std::mem::take(&mut self.pending);
        if !self.text.is_empty() {
            self.text.push_str(&spaces);
        }
        self.text.push(character);
    }
}

impl Parser<'_> {
    fn row(&mut self, depth: usize) -> Result<Field, Fault> {
        if depth > MAX_NESTING {
            return Err(Fault::TooDeep);
        }
        let mut fields = Vec::new();
        loop {
            let (field, end) = self.field(depth)?;
            fields.push(field);
            match end {
                Some('|') => {}
                None if depth > 0 => return Err(Fault::malformed("a { is not closed")),
                Some(_) if depth == 0 => return Err(Fault::malformed("a } has no {")),
                _ => return Ok(Field::Row(fields)),
            }
        }
    }

    /// One field, and the character that ended it.
    fn field(&mut self, depth: usize) -> Result<(Field, Option<char>), Fault> {
        let (mut text, mut port, mut nested) = (Words::default(), None::<Words>, None);
        let (mut in_port, mut open_tables) = (false, 0_usize);
        let end = loop {
            let (has_port, has_text) = (port.is_some(), !text.text.is_empty());
            let words = port.as_mut().filter(|_| in_port).unwrap_or(&mut text);
            match self.input.next() {
                Some(literal @ ('{' | '}' | '|')) if open_tables > 0 => words.push(literal),
                end @ (None | Some('|' | '}')) => break end,
                Some('{') if in_port || nested.is_some() || has_text => {
                    return Err(Fault::malformed("a { stands inside a field; write \\{ for the character"));
                }
                Some('{') => nested = Some(self.row(depth + 1)?),
                Some('<') if self.html => open_tables = open_tables.saturating_add_signed(self.tag(words)),
                Some('>') if self.html => words.push('>'),
                Some('<') if !has_port => (port, in_port) = (Some(Words::default()), true),
                Some('>') if in_port => in_port = false,
                Some('<' | '>') => {
                    return Err(Fault::malformed("a < or > marks no port; write \\< or \\> for the character"));
                }
                Some(space @ (' ' | '\t' | '\n' | '\r')) if self.html => words.pending.push(space),
                Some(' ' | '\t' | '\n' | '\r') => words.pending = " ".into(),
                Some('\\') if self.html && self.input.as_str().starts_with('<') => words.push('\\'),
                Some('\\') => match self.input.next() {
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
            None => Ok((Field::Text { text: text.text, port: port.map(|port| port.text) }, end)),
        }
    }

    /// Copies the tag whose `<` was just read, or skips a comment. Returns how many tables it opens.
    fn tag(&mut self, words: &mut Words) -> isize {
        let rest = self.input.as_str();
        if let Some(comment) = rest.strip_prefix("!--") {
            self.input = comment.split_once("-->").map_or("", |(_, after)| after).chars();
            return 0;
        }
        let (tag, after) = rest.split_at(rest.find('>').map_or(rest.len(), |end| end + 1));
        self.input = after.chars();
        words.push('<');
        words.text.push_str(tag);
        let starts = |name: &str| tag.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name));
        isize::from(starts("table") && !tag.ends_with("/>")) - isize::from(starts("/table"))
    }
}
