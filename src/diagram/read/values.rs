//! Words and numbers as dot reads them in the value of an attribute.

pub(super) const INCH: f64 = 72.0;
/// The longest length that an attribute may ask for.
pub(super) const MAX_INCHES: f64 = 10_000.0;

/// The value for a word, in any case.
pub(super) fn lookup<T: Copy>(table: &[(&str, T)], word: &str) -> Option<T> {
    table.iter().find(|entry| entry.0.eq_ignore_ascii_case(word)).map(|entry| entry.1)
}

pub(super) fn truth(text: &str) -> Option<bool> {
    lookup(&[("true", true), ("yes", true), ("false", false), ("no", false)], text)
        .or_else(|| text.parse::<i64>().ok().map(|number| number != 0))
}

/// The number that a text starts with: dot reads `12pt` as 12.
pub(super) fn leading_number(text: &str) -> Option<f64> {
    let text = text.trim_start();
    let length = text.bytes().take(64).take_while(|byte| b"0123456789+-.eE".contains(byte)).count();
    (1..=length).rev().find_map(|end| text[..end].parse().ok())
}

/// A user's text for a message: short, and without control characters.
pub(super) fn quoted(text: &str) -> String {
    let mut shown: String = text.chars().take(60).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(60).is_some() {
        shown.push('…');
    }
    format!("\"{shown}\"")
}
