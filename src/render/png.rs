//! PNG at 96 pixels an inch, or at the graph's `dpi`.

use resvg::tiny_skia::{Pixmap, Transform};

use super::viewport::Viewport;
use super::{picture, svg};
use crate::diagram::Diagram;
use crate::error::Error;
use crate::pack::Drawing;

/// Many viewers open nothing with a longer side.
const MAX_SIDE: f64 = 32_000.0;
/// At four bytes each, in two copies while the file is encoded.
const MAX_PIXELS: f64 = 100e6;

/// The factor of at most 1 that brings the picture within the limits.
pub(crate) fn shrinkage(diagram: &Diagram, drawing: &Drawing) -> f64 {
    let pixels = Viewport::new(&diagram.page, drawing.size).size * diagram.page.dpi.unwrap_or(96.0) / 72.0;
    (MAX_SIDE / pixels.max()).min((MAX_PIXELS / pixels.product()).sqrt()).min(1.0)
}

pub(super) fn write(diagram: &Diagram, drawing: &Drawing) -> Result<Vec<u8>, Error> {
    let tree = picture::parse(&svg::write(diagram, drawing))?;
    // A `dpi` has already scaled the SVG.
    let pixels_per_point = if diagram.page.dpi.is_some() { 1.0 } else { 96.0 / 72.0 };
    let scale = (pixels_per_point * shrinkage(diagram, drawing)) as f32;
    // Rounded down, because a pixel that the background only partly covers would show as a seam.
    let [width, height] = [tree.size().width(), tree.size().height()].map(|side| ((side * scale) as u32).max(1));
    let mut pixels =
        Pixmap::new(width, height).ok_or_else(|| Error::TooLarge("the drawing is too large for a PNG".into()))?;
    resvg::render(&tree, Transform::from_scale(scale, scale), &mut pixels.as_mut());
    pixels.encode_png().map_err(|cause| Error::Invalid(format!("cannot encode the PNG: {cause}")))
}
