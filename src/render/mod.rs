//! Output formats: a diagram and its drawing in, bytes out. There is a file for each kind of format.

mod areas;
pub(crate) mod dot;
mod format;
mod graph_json;
mod html;
mod ids;
pub(crate) mod json;
mod map;
pub(crate) mod markup;
pub(crate) mod page;
#[cfg(any(feature = "png", feature = "pdf"))]
mod paper;
#[cfg(feature = "pdf")]
mod pdf;
#[cfg(any(feature = "png", feature = "pdf"))]
mod picture;
mod plain;
mod positions;
#[cfg(feature = "png")]
mod postscript;
#[cfg(feature = "png")]
mod raster;
mod spelling;
pub(crate) mod stroke;
pub(crate) mod svg;
mod viewport;
mod xdot;
mod xdot_json;

pub use format::Format;

use crate::diagram::Diagram;
use crate::dot::Graph;
use crate::error::{Error, Warning};
use crate::pack::Drawing;
use crate::report::Report;

pub(crate) fn write(
    format: Format,
    graph: &Graph,
    diagram: &Diagram,
    drawing: &Drawing,
    report: &Report,
) -> Result<(Vec<u8>, Vec<Warning>), Error> {
    let placed = || positions::annotate(graph, diagram, drawing);
    let listed = || positions::with_inner_edges(placed(), diagram);
    let bytes = match format {
        Format::Svg => svg::write(diagram, drawing).into_bytes(),
        Format::SvgInline => svg::write_inline(diagram, drawing).into_bytes(),
        #[cfg(feature = "png")]
        Format::Png | Format::Jpeg | Format::Gif | Format::Webp => return raster::write(format, diagram, drawing),
        #[cfg(feature = "png")]
        Format::Ps | Format::Eps => return postscript::write(diagram, drawing, format == Format::Eps),
        #[cfg(feature = "pdf")]
        Format::Pdf => return pdf::write(diagram, drawing),
        Format::Html => html::write(diagram, drawing, report).into_bytes(),
        Format::Cmapx => map::client_side(diagram, drawing).into_bytes(),
        Format::Imap => map::server_side(diagram, drawing).into_bytes(),
        Format::Dot => dot::write(&placed()).into_bytes(),
        Format::Xdot => dot::write(&xdot::annotate(placed(), diagram, drawing, true)).into_bytes(),
        Format::Json0 => graph_json::write(&listed(), false),
        Format::Json => graph_json::write(&xdot::annotate(listed(), diagram, drawing, false), true),
        Format::Plain | Format::PlainExt => {
            plain::write(graph, diagram, drawing, format == Format::PlainExt).into_bytes()
        }
        Format::Canon | Format::DotJson | Format::XdotJson => write_unplaced(format, graph),
    };
    Ok((bytes, Vec::new()))
}

/// The formats that need no layout.
pub(crate) fn write_unplaced(format: Format, graph: &Graph) -> Vec<u8> {
    let mut graph = graph.clone();
    // The output is UTF-8, whatever the input was.
    graph.attributes = graph.attributes.without(|name| name == "charset");
    match format {
        Format::Canon => dot::write(&graph).into_bytes(),
        _ => graph_json::write(&graph, format == Format::XdotJson),
    }
}
