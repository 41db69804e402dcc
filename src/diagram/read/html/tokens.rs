//! Splits an HTML-like label into tags and text.

use crate::diagram::read::escapes::decode_entities;
use crate::diagram::read::picture::Fault;

#[derive(Debug)]
pub(super) enum Token<'a> {
    /// `<x/>` is an opening and a closing tag.
    Open(Tag),
    Close(String),
    /// With its entities still encoded.
    Text(&'a str),
}

/// Names are in lower case.
#[derive(Debug)]
pub(super) struct Tag {
    pub name: String,
    pub attributes: Vec<(String, String)>,
}

impl Tag {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, value)| key == name && !value.is_empty()).map(|(_, value)| value.as_str())
    }
}

pub(super) fn tokens(mut rest: &str) -> Result<Vec<Token<'_>>, Fault> {
    let mut tokens = Vec::new();
    while !rest.is_empty() {
        if let Some(comment) = rest.strip_prefix("<!--") {
            rest = comment.split_once("-->").ok_or_else(|| Fault::malformed("a comment is not closed"))?.1;
        } else if let Some(closing) = rest.strip_prefix("</") {
            let (name, after) = closing.split_once('>').ok_or_else(unclosed)?;
            tokens.push(Token::Close(name.trim().to_ascii_lowercase()));
            rest = after;
        } else if let Some(opening) = rest.strip_prefix('<') {
            rest = tag(opening, &mut tokens)?;
        } else {
            let (text, after) = rest.split_at(rest.find('<').unwrap_or(rest.len()));
            tokens.push(Token::Text(text));
            rest = after;
        }
    }
    Ok(tokens)
}

/// Reads what follows a `<` and returns what follows the `>`.
fn tag<'a>(input: &'a str, tokens: &mut Vec<Token>) -> Result<&'a str, Fault> {
    let (name, mut rest) = word(input)?;
    let mut attributes = Vec::new();
    while !rest.starts_with(['>', '/']) {
        let (key, after) = word(rest)?;
        let unquoted = || Fault::Malformed(format!("{key} has no value in quotes"));
        let value = after.strip_prefix('=').ok_or_else(unquoted)?.trim_start();
        let quote = value.chars().next().filter(|c| matches!(c, '"' | '\'')).ok_or_else(unquoted)?;
        let (value, after) = value[1..].split_once(quote).ok_or_else(unquoted)?;
        attributes.push((key, decode_entities(value).into_owned()));
        rest = after.trim_start();
    }
    tokens.push(Token::Open(Tag { name: name.clone(), attributes }));
    if let Some(after) = rest.strip_prefix('/') {
        tokens.push(Token::Close(name));
        rest = after.trim_start();
    }
    rest.strip_prefix('>').ok_or_else(unclosed)
}

fn word(input: &str) -> Result<(String, &str), Fault> {
    match input.find(|c: char| !c.is_ascii_alphanumeric() && !"-_:".contains(c)) {
        Some(0) | None => Err(unclosed()),
        Some(end) => Ok((input[..end].to_ascii_lowercase(), input[end..].trim_start())),
    }
}

fn unclosed() -> Fault {
    Fault::malformed("a < starts no complete tag; write &lt; for the character")
}

/// The words of a malformed label, so that they are not lost.
pub(in crate::diagram) fn without_tags(markup: &str) -> String {
    let mut pieces = markup.split('<');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once('>').filter(|_| piece.starts_with(|c: char| c.is_ascii_alphabetic() || "/!".contains(c)))
        {
            Some((_, after)) => text.extend([" ", after]),
            None => text.extend(["<", piece]),
        }
    }
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
