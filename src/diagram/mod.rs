//! The typed and measured diagram that the later stages work on. `read` makes one from an attributed
//! graph; the other files are the model, and import nothing from `read`.

mod arrow;
mod colour;
pub(crate) mod direction;
mod font;
mod frame;
mod host;
mod image;
mod look;
mod marks;
mod model;
mod read;
mod trunk;

pub(crate) use colour::{Colour, Share};
pub(crate) use font::Font;
pub(crate) use host::Host;
#[cfg(any(feature = "png", feature = "pdf"))]
pub(crate) use image::Bitmap;
pub(crate) use image::Image;
pub(crate) use look::{EdgeLook, Identity, Page};
pub(crate) use marks::{Anchor, Dash, Figure, Gradient, Justify, Link, Mark, Paint, Pen, Text};
pub(crate) use model::*;
#[cfg(any(test, feature = "cli"))]
pub(crate) use read::build;
pub(crate) use read::{asks_for_reduction, build_for};
pub(crate) use trunk::TrunkKey;
