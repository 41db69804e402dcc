//! Draws layered graphs with edges as vertical as possible.

#![deny(unsafe_code)]
#![warn(missing_docs)]

mod diagram;
mod dot;
mod error;
mod geometry;
mod inversions;
mod monitor;
mod options;
pub mod order;
mod pipeline;
mod place;
mod report;

pub use error::{Error, Warning};
pub use monitor::{Monitor, Progress, Status};
pub use options::{Align, Coordinates, Effort, InvalidOption, Objective, Options, Solver, Style, Untangle};
pub use report::{EdgeCells, NodeCell, Report};
