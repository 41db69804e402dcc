//! Draws layered graphs with edges as vertical as possible, and proves how close to the optimum
//! they are.
//!
//! ```
//! use mlvo_layout::{Format, Options, dot};
//!
//! let document = dot::read("digraph { fetch -> build -> test; fetch -> lint }")?;
//! let layout = mlvo_layout::lay_out(&document.graphs[0], &Options::default())?;
//!
//! assert!(layout.report().lower_bound <= layout.report().value);
//! let svg = layout.render(Format::Svg)?;
//! assert!(String::from_utf8_lossy(&svg).contains("<title>lint</title>"));
//! # Ok::<(), mlvo_layout::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | read DOT | [`dot::read`] |
//! | start from `petgraph` and node sizes | [`Graph::from_petgraph`] |
//! | get coordinates, routes or a picture | [`lay_out`] and [`Layout`] |
//! | watch progress or cancel | [`lay_out_with`] and [`Monitor`] |
//! | only order the levels of your own layout | [`order`] |
//!
//! The library prints nothing, and reads images only from [`Context::image_folders`].
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `cli` | yes | the `mlvo-layout` command |
//! | `png` | yes | the [`Format`]s PNG, JPEG, GIF, WebP and PostScript |
//! | `pdf` | yes | PDF |
//! | `system-fonts` | yes | measuring of installed fonts |
//! | `dot-parser` | no | conversion from the syntax tree of the `dot-parser` crate, which is under the GPL |

#![deny(unsafe_code)]
#![warn(missing_docs)]

mod arrange;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod context;
mod diagram;
pub mod dot;
mod error;
mod label;
mod layout;
mod level;
mod monitor;
mod options;
pub mod order;
mod pack;
mod pipeline;
mod place;
mod reduce;
mod render;
mod report;
mod route;
mod stack;
mod support;

pub use context::Context;
pub use dot::Graph;
pub use error::{Error, Warning};
pub use layout::{ClusterBox, Layout, NodeBox, Route};
pub use monitor::{Monitor, Progress, Status};
pub use options::{
    Align, Bundle, Coordinates, Effort, InvalidOption, Labels, Levels, Objective, Options, Solver, Style, Untangle,
};
pub use render::Format;
pub use report::{ClusterMembers, Component, EdgeCells, NodeCell, Report};

/// Lays out `graph`. Options that are not set come from its `mlvo_*` attributes.
///
/// # Errors
///
/// [`Error::Invalid`] where pins contradict each other or an option is out of range, and
/// [`Error::TooLarge`] past a limit.
pub fn lay_out(graph: &Graph, options: &Options) -> Result<Layout, Error> {
    lay_out_with(graph, options, &Context::default())
}

/// [`lay_out`] with callbacks, an earlier order to keep, or access to images.
///
/// ```
/// use mlvo_layout::{Context, Monitor, Options, dot};
/// use std::sync::atomic::{AtomicBool, Ordering};
///
/// let graph = &dot::read("digraph { {a b c} -> {x y z} }")?.graphs[0];
/// let stop = AtomicBool::new(false);
/// let cancelled = || stop.load(Ordering::Relaxed);
/// let show = |now: mlvo_layout::Progress| println!("best {}, bound {}", now.value, now.lower_bound);
///
/// let mut context = Context::default();
/// context.monitor = Monitor::default().on_progress(&show).cancel_when(&cancelled);
/// let layout = mlvo_layout::lay_out_with(graph, &Options::default(), &context)?;
/// assert_eq!(layout.report().status, mlvo_layout::Status::Proved);
/// # Ok::<(), mlvo_layout::Error>(())
/// ```
///
/// # Errors
///
/// As for [`lay_out`]. Being cancelled is no error: the best layout so far is returned.
pub fn lay_out_with(graph: &Graph, options: &Options, context: &Context) -> Result<Layout, Error> {
    lay_out_for(diagram::Host::Library, graph, options, context)
}

/// [`lay_out_with`] with only the counting bound. It serves the small WebAssembly module, which does not link the others.
#[doc(hidden)]
pub fn lay_out_without_bounds(graph: &Graph, options: &Options, context: &Context) -> Result<Layout, Error> {
    run_stages(diagram::Host::Library, None, graph, options, context)
}

fn lay_out_for(host: diagram::Host, graph: &Graph, options: &Options, context: &Context) -> Result<Layout, Error> {
    run_stages(host, Some(order::Bounds::ALL), graph, options, context)
}

fn run_stages(
    host: diagram::Host,
    bounds: Option<order::Bounds>,
    graph: &Graph,
    options: &Options,
    context: &Context,
) -> Result<Layout, Error> {
    let input_edges = graph.edges.len();
    let reduce::Reduced { graph, input_indices, warning } = reduced(graph, options);
    let image_folders = &context.image_folders;
    // `dot` has read the graph. Now its attributes are interpreted and its text is measured.
    let (mut diagram, mut warnings) = stack::deep(|| diagram::build_for(host, &graph, image_folders))?;
    if options.labels.or(diagram.options.labels) == Some(Labels::Inline) {
        diagram.back_edge_labels();
    }
    // `level` assigns levels, `order` orders them, `arrange` makes rows, and `place`, `route`,
    // `label` and `pack` give the geometry.
    let &Context { monitor, previous, show_dummies, skip_bound, .. } = context;
    let request = pipeline::Request { monitor, previous, show_dummies, skip_bound, bounds };
    let outcome = pipeline::lay_out(&diagram, options, request)?;
    warnings.extend(warning.into_iter().chain(outcome.warnings));
    let report = Report { implied_edges: input_edges - graph.edges.len(), ..outcome.report };
    // `render` writes the result when `Layout::render` asks for it.
    Ok(Layout { graph, input_indices, diagram, drawing: outcome.drawing, report, warnings })
}

fn reduced(graph: &Graph, options: &Options) -> reduce::Reduced {
    reduce::apply(graph, options.reduce.unwrap_or_else(|| diagram::asks_for_reduction(graph)))
}
