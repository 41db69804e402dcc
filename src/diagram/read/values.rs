//! Words and numbers as dot reads them in the value of an attribute.

pub(super) const INCH: f64 = 72.0;
/// The longest length that an attribute may ask for.
pub(super) const MAX_INCHES: f64 = 10_000.0;

/// The value for a word, in any case.
pub(super) fn lookup<T: Copy>(table: &[(&str, T)], word: &str) -> Option<T> {
    table.iter().find(|entry| entry.0.eq_ignore_ascii_case(word)).map(|entry| entry.1)
}

pub(super) fn truth(text: &str) -> Option<bool> {
    let words = [("true", true), ("yes", true), ("false", false), ("no", false), ("off", false), ("none", false)];
    let digits = &text[..text.bytes().take_while(u8::is_ascii_digit).count()];
    lookup(&words, text).or_else(|| (!digits.is_empty()).then(|| digits.bytes().any(|digit| digit != b'0')))
}

/// The number that a text starts with: dot reads `12pt` as 12.
pub(super) fn leading_number(text: &str) -> Option<f64> {
    let text = text.trim_start();
    let length = text.bytes().take(64).take_while(|byte| b"0123456789+-.eE".contains(byte)).count();
    (1..=length).rev().find_map(|end| text[..end].parse().ok())
}

/// A user's text for a message: short, and without control characters.
pub(super) fn quoted(text: &str) -> String {
    quoted_up_to(60, text)
}

/// For a file's name, whose end matters most.
pub(super) fn quoted_whole(text: &str) -> String {
    quoted_up_to(1000, text)
}

fn quoted_up_to(length: usize, text: &str) -> String {
    let mut shown: String = text.chars().take(length).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(length).is_some() {
        shown.push('…');
    }
    format!("\"{shown}\"")
}
