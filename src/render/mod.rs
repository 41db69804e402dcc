//! Output formats: a diagram and its drawing in, bytes out. There is a file for each format.

pub(crate) mod cmapx;
mod dot;
mod format;
pub(crate) mod json;
mod json0;
pub(crate) mod markup;
mod plain;
mod positions;
mod stroke;
pub(crate) mod svg;
mod viewport;

pub use format::Format;

use crate::diagram::Diagram;
use crate::dot::Graph;
use crate::error::Error;
use crate::place::Drawing;

pub(crate) fn write(format: Format, graph: &Graph, diagram: &Diagram, drawing: &Drawing) -> Result<Vec<u8>, Error> {
    Ok(match format {
        Format::Svg => svg::write(diagram, drawing).into_bytes(),
        Format::Cmapx => cmapx::write(diagram, drawing).into_bytes(),
        Format::Dot => dot::write(&positions::annotate(graph, diagram, drawing)).into_bytes(),
        Format::Json0 => json0::write(&positions::annotate(graph, diagram, drawing)),
        Format::Plain => plain::write(graph, diagram, drawing).into_bytes(),
    })
}
