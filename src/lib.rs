//! Draws layered graphs with edges as vertical as possible.

#![deny(unsafe_code)]
#![warn(missing_docs)]

mod diagram;
mod dot;
mod error;
mod frame;
mod geometry;
mod history;
mod inversions;
mod level;
mod lists;
mod monitor;
mod options;
pub mod order;
mod pipeline;
mod place;
mod render;
mod report;
mod route;
mod tension;

pub use error::{Error, Warning};
pub use monitor::{Monitor, Progress, Status};
pub use options::{Align, Coordinates, Effort, InvalidOption, Objective, Options, Solver, Style, Untangle};
pub use report::{EdgeCells, NodeCell, Report};
