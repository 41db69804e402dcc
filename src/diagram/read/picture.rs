//! What the reading of a record or an HTML-like label ends in: a picture, or a fault.

use crate::diagram::Mark;
use crate::support::geometry::Rect;

/// Of records and tables.
pub(super) const MAX_NESTING: usize = 256;

/// Why a record or an HTML-like label cannot be read.
#[derive(Debug)]
pub(super) enum Fault {
    Malformed(String),
    TooDeep,
}

impl Fault {
    pub fn malformed(cause: &str) -> Self {
        Self::Malformed(cause.to_owned())
    }
}

/// What drawing a label yields.
#[derive(Default)]
pub(super) struct Picture {
    pub marks: Vec<Mark>,
    pub ports: Vec<(String, Rect)>,
    /// Of a record.
    pub fields: Vec<Rect>,
}
