//! Runs the layout stages: a diagram in, a drawing and its report out.

use crate::diagram::Diagram;
use crate::error::{Error, Warning};
use crate::monitor::Monitor;
use crate::options::Options;
use crate::place::Drawing;
use crate::report::{NodeCell, Report};

/// What a layout is asked for beyond its options.
#[derive(Clone, Copy, Default)]
pub(crate) struct Request<'a> {
    pub monitor: Monitor<'a>,
    /// The nodes of an earlier report, whose left-to-right order is to be kept.
    pub previous: &'a [NodeCell],
    pub show_dummies: bool,
}

pub(crate) struct Outcome {
    pub drawing: Drawing,
    pub report: Report,
    pub warnings: Vec<Warning>,
}

pub(crate) fn lay_out(_diagram: &Diagram, _options: &Options, _request: Request) -> Result<Outcome, Error> {
    Err(Error::Invalid("the layout stages are not built yet".into()))
}

/// The ordering problem of each component, as `lay_out` would solve it.
pub(crate) fn problems(_diagram: &Diagram, _options: &Options) -> Result<Vec<crate::order::Problem>, Error> {
    Err(Error::Invalid("the layout stages are not built yet".into()))
}
