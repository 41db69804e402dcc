//! The WebAssembly side of the npm package: a request in JSON in, its answer in JSON out. `js/src/protocol.ts` has
//! the types of both. A module exports one of the two entry points, and holds only the code which that one reaches.

mod answer;
mod host;

use mlvo_layout::{Context, Error, Graph, Layout, Monitor, NodeCell, Options, Progress, dot};
use serde::Deserialize;
use serde_json::Value;

type LayOut = fn(&Graph, &Options, &Context) -> Result<Layout, Error>;

#[derive(Deserialize)]
struct Request {
    dot: String,
    /// Set on the graph, over its own.
    attributes: Vec<(String, String)>,
    previous: Vec<NodeCell>,
    /// Without one, the answer holds the geometry.
    format: Option<String>,
}

/// Answers the host's request of `length` bytes, with only the counting bound.
#[unsafe(no_mangle)]
pub extern "C" fn serve_small(length: usize) {
    serve(length, mlvo_layout::lay_out_without_bounds, true);
}

/// Answers the host's request of `length` bytes.
#[unsafe(no_mangle)]
pub extern "C" fn serve_with_bounds(length: usize) {
    serve(length, mlvo_layout::lay_out_with, false);
}

fn serve(length: usize, lay_out: LayOut, skip_bound: bool) {
    std::panic::set_hook(Box::new(|panic| host::panicked(&panic.to_string())));
    let request = serde_json::from_slice(&host::request(length));
    let request = request.map_err(|error| Error::Invalid(format!("the request is malformed: {error}")));
    let answer = request.and_then(|request| run(&request, lay_out, skip_bound));
    host::answer(&answer.unwrap_or_else(|error| answer::failure(&error)).to_string());
}

fn run(request: &Request, lay_out: LayOut, skip_bound: bool) -> Result<Value, Error> {
    let format = request.format.as_deref().map(str::parse).transpose()?;
    let dot::Document { mut graphs, mut warnings, .. } = dot::read_text(&request.dot)?;
    let [graph] = &mut graphs[..] else {
        return Err(Error::Invalid(format!("the input holds {} graphs; give one at a time", graphs.len())));
    };
    for (name, value) in &request.attributes {
        graph.set(name, value);
    }
    let tell = |now: Progress| host::progress(now.seconds, now.value, now.lower_bound);
    let mut context = Context::default();
    context.monitor = Monitor::default().on_progress(&tell);
    (context.previous, context.skip_bound) = (&request.previous, skip_bound);
    let layout = lay_out(graph, &Options::default(), &context)?;
    warnings.extend_from_slice(layout.warnings());
    let output = match format {
        Some(format) => String::from_utf8_lossy(&layout.render(format)?).into(),
        None => answer::geometry(&layout),
    };
    Ok(answer::success(output, layout.report(), &warnings))
}
