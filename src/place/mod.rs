//! Geometry: rows of items in, a drawing out.

mod drawing;

pub(crate) use drawing::*;
