//! The typed and measured diagram that the later stages work on. `read` makes one from an attributed
//! graph; the other files are the model, and import nothing from `read`.

mod arrow;
mod colour;
mod font;
mod frame;
mod host;
mod look;
mod marks;
mod model;
mod read;
mod trunk;

pub(crate) use colour::{Colour, Share};
pub(crate) use font::Font;
pub(crate) use host::Host;
pub(crate) use look::{EdgeLook, Identity, Page};
pub(crate) use marks::{Anchor, Dash, Figure, Gradient, Image, Justify, Link, Mark, Paint, Pen, Text};
pub(crate) use model::*;
#[cfg(feature = "cli")]
pub(crate) use read::build;
pub(crate) use read::{asks_for_reduction, build_for};
pub(crate) use trunk::TrunkKey;
