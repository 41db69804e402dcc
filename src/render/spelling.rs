//! Names and values as the tokens of DOT.
//!
//! In quotes, DOT cannot spell a lone backslash before a quote, a line break or the end.

use crate::dot::{Value, is_bare_id};

pub(super) fn literal(value: &Value) -> String {
    if value.html { format!("<{}>", value.text) } else { id(&value.text) }
}

/// `text`, in quotes if it needs them. A backslash that they cannot hold is doubled, which a label shows as one.
pub(super) fn id(text: &str) -> String {
    if is_bare_id(text) {
        return text.to_owned();
    }
    format!("\"{}\"", quotable(text).replace('"', "\\\""))
}

/// As [`id`], but in angle brackets where only those keep the text as it is.
pub(super) fn name(text: &str) -> String {
    if !fits_quotes(text) && fits_brackets(text) { format!("<{text}>") } else { id(text) }
}

/// Whether [`name`] reads back as `text`.
pub(super) fn is_exact(text: &str) -> bool {
    fits_quotes(text) || fits_brackets(text)
}

fn fits_quotes(text: &str) -> bool {
    !text.contains('\\') || quotable(text) == text
}

fn fits_brackets(text: &str) -> bool {
    let step = |depth: usize, byte| (depth + usize::from(byte == b'<')).checked_sub(usize::from(byte == b'>'));
    text.bytes().try_fold(0, step) == Some(0)
}

/// `text` with the backslashes doubled that quotes cannot hold.
pub(super) fn quotable(text: &str) -> String {
    let mut written = String::with_capacity(text.len());
    let mut escaping = false;
    for character in text.chars().map(Some).chain([None]) {
        if escaping && matches!(character, None | Some('"' | '\n')) {
            written.push('\\');
        }
        written.extend(character);
        escaping = !escaping && character == Some('\\');
    }
    written
}

/// A token that, if it is in quotes, continues on a new line after about `length` bytes.
pub(super) fn broken(token: String, length: usize) -> String {
    if token.len() <= length || !token.starts_with('"') {
        return token;
    }
    let (mut lines, mut line_start) = (String::with_capacity(token.len()), 0);
    for character in token.chars() {
        if lines.len() - line_start >= length && !lines.ends_with('\\') {
            lines.push_str("\\\n");
            line_start = lines.len();
        }
        lines.push(character);
    }
    lines
}
