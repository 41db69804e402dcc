//! Reads DOT: bytes in, attributed graphs out.

mod graph;

pub(crate) use graph::*;
