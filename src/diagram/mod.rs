//! Interprets attributes: an attributed graph in, a typed and measured diagram out.

mod model;

pub(crate) use model::*;
