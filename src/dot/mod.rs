//! Reads DOT: bytes in, attributed graphs out.
//!
//! The grammar and the scoping of defaults are those of Graphviz. Time and memory are linear in
//! the size of the result, which `limits` bounds.

mod builder;
mod decode;
mod diagnose;
mod graph;
mod lexer;
pub(crate) mod limits;
mod parser;
#[cfg(test)]
mod tests;

pub use graph::Graph;
pub(crate) use graph::*;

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

/// Reads a DOT file in UTF-8, UTF-16, the encoding its `charset` names, or else Windows-1252.
///
/// # Errors
///
/// [`Error::Syntax`] for malformed input and [`Error::TooLarge`] past a limit.
pub fn read(bytes: impl AsRef<[u8]>) -> Result<Document, Error> {
    let bytes = bytes.as_ref();
    limits::check_file_size(bytes.len())?;
    let decoded = decode::guess(bytes)?;
    let mut document = parser::parse(&decoded.text)?;
    match document.graphs.iter().find_map(decode::declared_encoding) {
        Some(encoding) if !decoded.certain => return parser::parse(&decode::as_declared(bytes, encoding)),
        _ => document.warnings.extend(decoded.warning),
    }
    Ok(document)
}
