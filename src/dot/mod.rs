//! Reads DOT: bytes in, attributed graphs out.
//!
//! The grammar and the scoping of defaults are those of Graphviz. Time and memory are linear in
//! the size of the result, which `limits` bounds.

mod builder;
pub(crate) mod decode;
mod diagnose;
mod edit;
#[cfg(feature = "dot-parser")]
mod foreign;
mod graph;
mod lexer;
pub(crate) mod limits;
mod parser;
#[cfg(test)]
mod tests;

pub use graph::Graph;
pub(crate) use graph::*;
pub(crate) use lexer::is_bare_id;

use crate::error::{Error, Warning};

/// The graphs of one DOT file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Document {
    /// In input order. There is at least one.
    pub graphs: Vec<Graph>,
    /// What was odd about the file but did not stop the reader.
    pub warnings: Vec<Warning>,
}

/// Graph attributes and node and edge defaults that the top level of a file cannot change: dot's
/// `-G`, `-N` and `-E`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Presets {
    pub graph: Attributes,
    pub node: Attributes,
    pub edge: Attributes,
}

/// Reads a DOT file in UTF-8, UTF-16, the encoding its `charset` names, or else Windows-1252.
///
/// # Errors
///
/// [`Error::Syntax`] for malformed input and [`Error::TooLarge`] past a limit.
pub fn read(bytes: impl AsRef<[u8]>) -> Result<Document, Error> {
    read_with(bytes.as_ref(), &Presets::default())
}

/// [`read`] for text that is already decoded, whatever its `charset` says. It serves the WebAssembly modules,
/// which do not link the tables of encodings.
#[doc(hidden)]
pub fn read_text(text: &str) -> Result<Document, Error> {
    limits::check_file_size(text.len())?;
    let text = decode::with_unix_line_ends(text.trim_start_matches('\u{feff}').into());
    crate::stack::deep(|| parser::parse(&text, &Presets::default()))
}

/// Whether there is nothing but white space and comments, which dot takes for no graphs.
#[cfg(feature = "cli")]
pub(crate) fn is_blank(bytes: &[u8]) -> bool {
    decode::guess(bytes).is_ok_and(|decoded| lexer::Lexer::new(&decoded.text).peek_rest().is_ok_and(str::is_empty))
}

pub(crate) fn read_with(bytes: &[u8], presets: &Presets) -> Result<Document, Error> {
    crate::stack::deep(|| decode_and_parse(bytes, presets))
}

fn decode_and_parse(bytes: &[u8], presets: &Presets) -> Result<Document, Error> {
    limits::check_file_size(bytes.len())?;
    let decoded = decode::guess(bytes)?;
    let mut document = parser::parse(&decoded.text, presets)?;
    match document.graphs.iter().find_map(decode::declared_encoding) {
        Some(encoding) if !decoded.certain => return parser::parse(&decode::as_declared(bytes, encoding), presets),
        _ => document.warnings.extend(decoded.warning),
    }
    Ok(document)
}
