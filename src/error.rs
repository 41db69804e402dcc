//! What can go wrong, and what is only worth a warning.

/// Why a graph cannot be read, laid out or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is malformed.
    #[error("{line}:{column}: {cause}")]
    #[non_exhaustive]
    Syntax {
        /// Counted from 1.
        line: usize,
        /// In characters, counted from 1.
        column: usize,
        /// What is wrong.
        cause: String,
        /// The offending line.
        excerpt: String,
    },
    /// The input is well-formed but asks for something impossible.
    #[error("{0}")]
    Invalid(String),
    /// The input is larger than a stated limit.
    #[error("{0}")]
    TooLarge(String),
}

/// Something in the input that was ignored or replaced by a default.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// The line of the input, counted from 1, where there is one.
    pub line: Option<usize>,
    /// What happened.
    pub message: String,
}
