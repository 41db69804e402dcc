//! Output formats: a diagram and its drawing in, bytes out. There is a file for each format.

pub(crate) mod cmapx;
pub(crate) mod dot;
mod format;
mod html;
pub(crate) mod json;
mod json0;
pub(crate) mod markup;
pub(crate) mod page;
#[cfg(feature = "pdf")]
mod pdf;
#[cfg(any(feature = "png", feature = "pdf"))]
mod picture;
mod plain;
#[cfg(feature = "png")]
pub(crate) mod png;
mod positions;
pub(crate) mod stroke;
pub(crate) mod svg;
mod viewport;

pub use format::Format;

use crate::diagram::Diagram;
use crate::dot::Graph;
use crate::error::Error;
use crate::pack::Drawing;
use crate::report::Report;

pub(crate) fn write(
    format: Format,
    graph: &Graph,
    diagram: &Diagram,
    drawing: &Drawing,
    report: &Report,
) -> Result<Vec<u8>, Error> {
    Ok(match format {
        Format::Svg => svg::write(diagram, drawing).into_bytes(),
        #[cfg(feature = "png")]
        Format::Png => png::write(diagram, drawing)?,
        #[cfg(feature = "pdf")]
        Format::Pdf => pdf::write(diagram, drawing)?,
        Format::Html => html::write(diagram, drawing, report).into_bytes(),
        Format::Cmapx => cmapx::write(diagram, drawing).into_bytes(),
        Format::Dot => dot::write(&positions::annotate(graph, diagram, drawing)).into_bytes(),
        Format::Json0 => json0::write(&positions::annotate(graph, diagram, drawing)),
        Format::Plain => plain::write(graph, diagram, drawing).into_bytes(),
    })
}
