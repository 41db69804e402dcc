//! Node shapes: their names, their size around a label, and their figures.

mod body;
mod form;
mod ornament;
mod polygon;

pub(super) use body::Body;
pub(super) use form::{Form, Shape};
