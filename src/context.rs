//! What a layout may use besides its graph and options.

use std::path::PathBuf;

use crate::monitor::Monitor;
use crate::report::NodeCell;

/// The surroundings of a layout, for [`lay_out_with`](crate::lay_out_with).
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Context<'a> {
    /// Progress and cancel callbacks. Default: none.
    pub monitor: Monitor<'a>,
    /// The nodes of an earlier report, whose left-to-right order is kept unless a change is clearly
    /// better. Default: none.
    pub previous: &'a [NodeCell],
    /// The folders below which an `image` may be read. Default: none, so no file is read.
    pub image_folders: Vec<PathBuf>,
    /// Whether the picture marks the grid's dummy nodes. Default: no.
    pub show_dummies: bool,
    /// Whether to leave out the work that can only raise the report's bound. The drawing is the same,
    /// and the bound is valid but weak. Default: no.
    pub skip_bound: bool,
}
