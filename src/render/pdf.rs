//! PDF of one page, as large as the drawing, with its text as text in embedded fonts.

use super::{picture, svg};
use crate::diagram::Diagram;
use crate::error::Error;
use crate::pack::Drawing;

pub(super) fn write(diagram: &Diagram, drawing: &Drawing) -> Result<Vec<u8>, Error> {
    let tree = picture::parse(&svg::write(diagram, drawing))?;
    // A `dpi` has scaled the SVG, but does not change the size on paper.
    let page = svg2pdf::PageOptions { dpi: diagram.page.dpi.unwrap_or(72.0) as f32 };
    svg2pdf::to_pdf(&tree, svg2pdf::ConversionOptions::default(), page)
        .map_err(|cause| Error::Invalid(format!("cannot make the PDF: {cause}")))
}
