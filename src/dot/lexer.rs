//! Splits text into the tokens of DOT, skipping space and comments.

use std::borrow::Cow;

use super::diagnose;
use crate::error::{Error, Warning};

/// More warnings about numbers than this would only hide the others.
const MAX_WARNINGS: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// An identifier or a numeral.
    Bare,
    Quoted,
    Html,
    Strict,
    Graph,
    Digraph,
    Subgraph,
    Node,
    Edge,
    Arrow,
    Dashes,
    /// One of `{ } [ ] = ; , : +`.
    Sign(u8),
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    /// Without quotes or the outer angle brackets.
    pub text: Cow<'a, str>,
    pub offset: usize,
    pub line: usize,
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
    pub warnings: Vec<Warning>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0, line: 1, warnings: Vec::new() }
    }

    pub fn next_token(&mut self) -> Result<Token<'a>, Error> {
        self.skip_space()?;
        let (offset, line, rest) = (self.offset, self.line, self.rest());
        let (kind, text) = match rest.as_bytes() {
            [] => (Kind::End, "".into()),
            [sign @ (b'{' | b'}' | b'[' | b']' | b'=' | b';' | b',' | b':' | b'+'), ..] => {
                (Kind::Sign(*sign), self.take(1).into())
            }
            [b'-', b'>', ..] => (Kind::Arrow, self.take(2).into()),
            [b'-', b'-', ..] => (Kind::Dashes, self.take(2).into()),
            [b'"', ..] => (Kind::Quoted, self.quoted()?),
            [b'<', ..] => (Kind::Html, self.html()?.into()),
            [b'0'..=b'9', ..] | [b'-' | b'.', b'0'..=b'9', ..] | [b'-', b'.', b'0'..=b'9', ..] => {
                (Kind::Bare, self.numeral().into())
            }
            _ => {
                let word = self.word()?;
                (keyword(word).unwrap_or(Kind::Bare), word.into())
            }
        };
        Ok(Token { kind, text, offset, line })
    }

    /// The text from the next token on.
    pub fn peek_rest(&mut self) -> Result<&'a str, Error> {
        self.skip_space()?;
        Ok(self.rest())
    }

    pub fn error_at(&self, offset: usize, cause: impl Into<String>) -> Error {
        diagnose::syntax_error(self.text, offset, cause.into())
    }

    pub fn warn(&mut self, line: usize, message: String) {
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.push(Warning { line: Some(line), message });
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken = &self.rest()[..length];
        self.offset += length;
        self.line += taken.bytes().filter(|&byte| byte == b'\n').count();
        taken
    }

    fn skip_space(&mut self) -> Result<(), Error> {
        loop {
            let rest = self.rest();
            let length = match rest.as_bytes() {
                [b'#', ..] | [b'/', b'/', ..] => rest.find('\n').unwrap_or(rest.len()),
                [b'/', b'*', ..] => match rest[2..].find("*/") {
                    Some(inside) => inside + 4,
                    None => return Err(self.error_at(self.offset, "this comment is never closed with `*/`")),
                },
                _ => rest.len() - rest.trim_start_matches(is_space).len(),
            };
            if length == 0 {
                return Ok(());
            }
            self.take(length);
        }
    }

    fn word(&mut self) -> Result<&'a str, Error> {
        let rest = self.rest();
        let in_word = |c: char| c.is_ascii_alphanumeric() || c == '_' || !(c.is_ascii() || is_invisible_space(c));
        match rest.chars().next() {
            Some(first) if !in_word(first) || matches!(first, '“' | '”' | '„' | '‘' | '’') => {
                Err(self.error_at(self.offset, diagnose::stray_character(&self.text[..self.offset], first)))
            }
            _ => Ok(self.take(rest.find(|c| !in_word(c)).unwrap_or(rest.len()))),
        }
    }

    fn numeral(&mut self) -> &'a str {
        let bytes = self.rest().as_bytes();
        let past_digits = |from: usize| from + bytes[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        let mut length = past_digits(usize::from(bytes[0] == b'-'));
        if bytes.get(length) == Some(&b'.') {
            length = past_digits(length + 1);
        }
        let numeral = self.take(length);
        if self.rest().starts_with(|c: char| c.is_alphabetic() || matches!(c, '_' | '.')) {
            let message =
                format!("the number {numeral:.40} runs into other text and is split from it; quote the whole");
            self.warn(self.line, message);
        }
        numeral
    }

    fn quoted(&mut self) -> Result<Cow<'a, str>, Error> {
        let inside = &self.rest()[1..];
        let bytes = inside.as_bytes();
        let (mut resolved, mut copied, mut at) = (String::new(), 0, 0);
        loop {
            match bytes[at..] {
                [] => return Err(self.error_at(self.offset, "this string is never closed with `\"`")),
                [b'"', ..] => break,
                [b'\\', escaped @ (b'"' | b'\n'), ..] => {
                    resolved.push_str(&inside[copied..at]);
                    copied = if escaped == b'"' { at + 1 } else { at + 2 };
                    at += 2;
                }
                [b'\\', b'\\', ..] => at += 2,
                _ => at += 1,
            }
        }
        self.take(at + 2);
        Ok(if copied == 0 { inside[..at].into() } else { (resolved + &inside[copied..at]).into() })
    }

    fn html(&mut self) -> Result<&'a str, Error> {
        let mut depth = 0_usize;
        let closing = self.rest().bytes().position(|byte| {
            depth = depth + usize::from(byte == b'<') - usize::from(byte == b'>');
            depth == 0
        });
        match closing {
            Some(at) => Ok(&self.take(at + 1)[1..at]),
            None => Err(self.error_at(self.offset, "this HTML label is never closed: its `<` and `>` do not pair up")),
        }
    }
}

/// Whether `text` reads back as itself without quotes, here and in Graphviz.
pub(crate) fn is_bare_id(text: &str) -> bool {
    let bare = |token: Token| token.kind == Kind::Bare && token.text == text;
    text.is_ascii() && Lexer::new(text).next_token().is_ok_and(bare)
}

fn keyword(word: &str) -> Option<Kind> {
    const KEYWORDS: [(&str, Kind); 6] = [
        ("node", Kind::Node),
        ("edge", Kind::Edge),
        ("graph", Kind::Graph),
        ("digraph", Kind::Digraph),
        ("subgraph", Kind::Subgraph),
        ("strict", Kind::Strict),
    ];
    KEYWORDS.iter().find(|(keyword, _)| word.eq_ignore_ascii_case(keyword)).map(|&(_, kind)| kind)
}

/// Includes the end-of-file mark that `copy` appends on Windows.
fn is_space(character: char) -> bool {
    character.is_whitespace() || is_invisible_space(character) || character == '\u{1a}'
}

/// What pasting from a web page or joining files leaves between tokens. It also ends a bare name.
fn is_invisible_space(character: char) -> bool {
    matches!(character, '\u{a0}' | '\u{2007}' | '\u{202f}' | '\u{200b}' | '\u{feff}')
}
