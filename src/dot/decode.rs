//! Turns the bytes of a file into text whose lines end in `\n`.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Graph;
use crate::error::{Error, Warning};

pub(super) struct Decoded<'a> {
    pub text: Cow<'a, str>,
    /// Whether the bytes alone settle the encoding, so that `charset` has no say.
    pub certain: bool,
    pub warning: Option<Warning>,
}

/// Decodes without knowing the `charset` attribute.
pub(super) fn guess(bytes: &[u8]) -> Result<Decoded<'_>, Error> {
    if let Some(kind) = foreign_format(bytes) {
        return Err(Error::Invalid(format!("the input is {kind}, not DOT text in UTF-8 or UTF-16")));
    }
    // Every DOT file starts with an ASCII character, so UTF-16 shows even without its mark.
    let marked = Encoding::for_bom(bytes).or(match bytes {
        [1..=127, 0, _, _, ..] => Some((UTF_16LE, 0)),
        [0, 1..=127, _, _, ..] => Some((UTF_16BE, 0)),
        _ => None,
    });
    let (encoding, mark_length) = marked.unwrap_or((UTF_8, 0));
    let body = &bytes[mark_length..];
    let (text, warning) = if encoding == UTF_8 { utf8_or_windows_1252(body) } else { utf16(body, encoding) };
    Ok(Decoded { text: with_unix_line_ends(text), certain: marked.is_some() || bytes.is_ascii(), warning })
}

/// The encoding that the graph's `charset` names, unless that is UTF-8 or unknown.
pub(super) fn declared_encoding(graph: &Graph) -> Option<&'static Encoding> {
    let name = graph.attributes.get("charset")?.text.to_ascii_lowercase();
    let label = match name.as_str() {
        "latin-1" => "latin1",
        "big-5" => "big5",
        other => other,
    };
    Encoding::for_label(label.as_bytes()).filter(|&encoding| encoding != UTF_8 && encoding.is_ascii_compatible())
}

pub(super) fn as_declared<'a>(bytes: &'a [u8], encoding: &'static Encoding) -> Cow<'a, str> {
    with_unix_line_ends(encoding.decode_without_bom_handling(bytes).0)
}

fn foreign_format(bytes: &[u8]) -> Option<&'static str> {
    const SIGNATURES: [(&[u8], &str); 8] = [
        (b"\xff\xfe\0\0", "UTF-32"),
        (b"\0\0\xfe\xff", "UTF-32"),
        (b"\x1f\x8b", "compressed with gzip"),
        (b"PK\x03\x04", "a ZIP archive or an Office document"),
        (b"\xd0\xcf\x11\xe0", "a Word template or another Office document"),
        (b"\x89PNG", "a PNG image"),
        (b"%PDF", "a PDF document"),
        (b"{\\rtf", "rich text (RTF)"),
    ];
    SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature)).map(|&(_, kind)| kind)
}

/// Valid UTF-8 is kept even beside stray bytes, as in a file that two editors have touched.
pub(crate) fn utf8_or_windows_1252(bytes: &[u8]) -> (Cow<'_, str>, Option<Warning>) {
    let first_stray = match std::str::from_utf8(bytes) {
        Ok(text) => return (text.into(), None),
        Err(error) => error.valid_up_to(),
    };
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    let line = with_unix_line_ends(text[..first_stray].into()).matches('\n').count() + 1;
    let message = "the input is not UTF-8 and was read as Windows-1252; save it as UTF-8 or set charset".into();
    (text.into(), Some(Warning { line: Some(line), message }))
}

pub(crate) fn utf16<'a>(bytes: &'a [u8], encoding: &'static Encoding) -> (Cow<'a, str>, Option<Warning>) {
    let (text, damaged) = encoding.decode_without_bom_handling(bytes);
    let message = "the input is damaged UTF-16; the unreadable characters were replaced";
    (text, damaged.then(|| Warning { line: None, message: message.into() }))
}

pub(super) fn with_unix_line_ends(text: Cow<'_, str>) -> Cow<'_, str> {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text }
}
