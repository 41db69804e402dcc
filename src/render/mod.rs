//! Output formats: a diagram and its drawing in, bytes out.

pub(crate) mod cmapx;
pub(crate) mod markup;
mod stroke;
pub(crate) mod svg;
mod viewport;
