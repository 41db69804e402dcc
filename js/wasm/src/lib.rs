//! The WebAssembly side of the npm package: a request in JSON in, its answer in JSON out. `js/src/protocol.ts` has
//! the types of both. A module exports one entry point, which takes the length of the request, and holds only the code
//! which that one reaches.

mod answer;
mod host;

use std::io::Read;

use mlvo_layout::{Context, Error, Graph, Layout, Monitor, NodeCell, Options, Progress, dot};
use serde::Deserialize;
use serde_json::Value;

type LayOut = fn(&Graph, &Options, &Context) -> Result<Layout, Error>;
type Output = fn(&Layout, &Request) -> Result<Value, Error>;

#[derive(Deserialize)]
struct Request {
    dot: String,
    /// Set on the graph, over its own.
    attributes: Vec<(String, String)>,
    previous: Vec<NodeCell>,
    bound: bool,
    /// Without one, the answer holds the geometry.
    format: Option<String>,
}

/// Draws DOT or gives its geometry.
#[unsafe(no_mangle)]
pub extern "C" fn serve_full(length: usize) {
    serve(length, mlvo_layout::lay_out_with, |layout, request| match &request.format {
        Some(format) => Ok(String::from_utf8_lossy(&layout.render(format.parse()?)?).into()),
        None => Ok(answer::geometry(layout)),
    });
}

/// Gives the geometry, with only the counting bound.
#[unsafe(no_mangle)]
pub extern "C" fn serve_small(length: usize) {
    serve(length, mlvo_layout::lay_out_without_bounds, |layout, _| Ok(answer::geometry(layout)));
}

/// Unpacks one of the other two modules. LZMA makes them a quarter smaller than a server's gzip does.
#[unsafe(no_mangle)]
pub extern "C" fn serve_unpack(length: usize) {
    let (packed, mut module) = (host::request(length), Vec::new());
    let reader = lzma_rust2::LzmaReader::new_mem_limit(&packed[..], u32::MAX, None);
    if reader.and_then(|mut reader| reader.read_to_end(&mut module)).is_ok() {
        host::answer(&module);
    }
}

fn serve(length: usize, lay_out: LayOut, output: Output) {
    std::panic::set_hook(Box::new(|panic| host::panicked(&panic.to_string())));
    let request = serde_json::from_slice(&host::request(length));
    let request = request.map_err(|error| Error::Invalid(format!("the request is malformed: {error}")));
    let answer = request.and_then(|request| run(&request, lay_out, output));
    host::answer(answer.unwrap_or_else(|error| answer::failure(&error)).to_string().as_bytes());
}

fn run(request: &Request, lay_out: LayOut, output: Output) -> Result<Value, Error> {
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
    (context.previous, context.skip_bound) = (&request.previous, !request.bound);
    let layout = lay_out(graph, &Options::default(), &context)?;
    warnings.extend_from_slice(layout.warnings());
    Ok(answer::success(output(&layout, request)?, layout.report(), &warnings))
}
