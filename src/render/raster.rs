//! PNG, JPEG, GIF and WebP, at 96 pixels an inch, or at the graph's `dpi`.

use std::cmp::Reverse;
use std::collections::HashMap;

use resvg::tiny_skia::{Color, Pixmap, PremultipliedColorU8, Transform};

use super::Format;
use super::picture::{Kept, Picture};
use super::viewport::Viewport;
use crate::diagram::{Colour, Diagram, Paint};
use crate::error::{Error, Warning};
use crate::pack::Drawing;
use crate::support::geometry::Vector;

/// Many viewers open nothing with a longer side.
const MAX_SIDE: f64 = 32_000.0;
/// WebP's own limit.
const MAX_WEBP_SIDE: f64 = 16_383.0;
const JPEG_QUALITY: u8 = 92;
/// At four bytes each, in two copies while the file is encoded.
const MAX_PIXELS: f64 = 100e6;

/// The factor of at most 1 that brings the picture within the limits of its format.
fn shrinkage(format: Format, diagram: &Diagram, drawing: &Drawing) -> f64 {
    let longest = if format == Format::Webp { MAX_WEBP_SIDE } else { MAX_SIDE };
    let pixels = natural_size(diagram, drawing);
    (longest / pixels.max()).min((MAX_PIXELS / pixels.product()).sqrt()).min(1.0)
}

fn natural_size(diagram: &Diagram, drawing: &Drawing) -> Vector {
    Viewport::new(&diagram.page, drawing.size).size * diagram.page.dpi.unwrap_or(96.0) / 72.0
}

pub(super) fn write(format: Format, diagram: &Diagram, drawing: &Drawing) -> Result<(Vec<u8>, Vec<Warning>), Error> {
    let Picture { tree, mut warnings } = Picture::new(diagram, drawing, Kept { jpeg: false, svg: true })?;
    // A `dpi` has already scaled the SVG.
    let pixels_per_point = if diagram.page.dpi.is_some() { 1.0 } else { 96.0 / 72.0 };
    let shrinkage = shrinkage(format, diagram, drawing);
    if shrinkage < 1.0 {
        let name = format!("{format:?}").to_uppercase();
        warnings.push(Warning {
            line: None,
            message: format!("too large for a {name}, so it is scaled by {shrinkage:.3}"),
        });
    }
    let scale = (pixels_per_point * shrinkage) as f32;
    let [width, height] = natural_size(diagram, drawing).map(|side| ((side * shrinkage).round() as u32).max(1)).into();
    let mut pixels =
        Pixmap::new(width, height).ok_or_else(|| Error::TooLarge("the drawing is too large for a bitmap".into()))?;
    // The background also covers the margin, and the pixels that the page only partly reaches.
    if let Paint::Plain(colour @ Colour { alpha: u8::MAX, .. }) = diagram.page.background {
        let [red, green, blue] = if diagram.host.is_dot() { colour.in_x11() } else { colour }.rgb;
        pixels.fill(Color::from_rgba8(red, green, blue, u8::MAX));
    }
    resvg::render(&tree, Transform::from_scale(scale, scale), &mut pixels.as_mut());
    let bytes =
        encode(format, &pixels).map_err(|cause| Error::Invalid(format!("cannot encode the picture: {cause}")))?;
    Ok((bytes, warnings))
}

fn encode(format: Format, pixels: &Pixmap) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
    let (width, height) = (pixels.width(), pixels.height());
    let mut bytes = Vec::new();
    match format {
        Format::Jpeg => {
            let rgb: Vec<u8> = pixels.pixels().iter().flat_map(on_white).collect();
            let mut encoder = image::codecs::jpeg::JpegEncoder::new_with_quality(&mut bytes, JPEG_QUALITY);
            encoder.encode(&rgb, width, height, image::ExtendedColorType::Rgb8)?;
        }
        Format::Gif => gif::Encoder::new(&mut bytes, width.try_into()?, height.try_into()?, &[])?
            .write_frame(&gif_frame(pixels)?)?,
        Format::Webp => {
            let straight = pixels.pixels().iter().map(PremultipliedColorU8::demultiply);
            let rgba: Vec<u8> =
                straight.flat_map(|pixel| [pixel.red(), pixel.green(), pixel.blue(), pixel.alpha()]).collect();
            image_webp::WebPEncoder::new(&mut bytes).encode(&rgba, width, height, image_webp::ColorType::Rgba8)?;
        }
        _ => return Ok(pixels.encode_png()?),
    }
    Ok(bytes)
}

/// A GIF's pixel is opaque or clear, and has one of 256 colours.
fn gif_frame(pixels: &Pixmap) -> Result<gif::Frame<'static>, std::num::TryFromIntError> {
    const CLEAR: u8 = 255;
    const SAMPLING: i32 = 10;
    let opaque = |pixel| {
        let [red, green, blue] = on_white(pixel);
        [red, green, blue, u8::MAX]
    };
    let mut counts: HashMap<[u8; 4], usize> = HashMap::new();
    for run in pixels.pixels().chunk_by(|a, b| a == b) {
        *counts.entry(opaque(&run[0])).or_default() += run.len();
    }
    let mut colours: Vec<[u8; 4]> = counts.keys().copied().collect();
    colours.sort_unstable_by_key(|colour| (Reverse(counts[colour]), *colour));
    // The commonest colours stay exact: a quantiser would tint the background and the fillings.
    let exact = if colours.len() <= CLEAR.into() { colours.len() } else { usize::from(CLEAR) / 2 };
    let (common, rare) = colours.split_at(exact);
    let mut palette: Vec<u8> = common.iter().flat_map(|colour| &colour[..3]).copied().collect();
    let mut indices: HashMap<[u8; 4], u8> = common.iter().copied().zip(0..CLEAR).collect();
    if !rare.is_empty() {
        let samples = rare.concat().repeat((100_000 / rare.len()).max(1));
        let quantiser = color_quant::NeuQuant::new(SAMPLING, usize::from(CLEAR) - exact, &samples);
        palette.extend(quantiser.color_map_rgb());
        indices.extend(rare.iter().map(|colour| (*colour, (exact + quantiser.index_of(colour)) as u8)));
    }
    palette.resize(3 * 256, u8::MAX);
    let mut indexed = Vec::with_capacity(pixels.pixels().len());
    for run in pixels.pixels().chunk_by(|a, b| a == b) {
        let index = if run[0].alpha() == 0 { CLEAR } else { indices[&opaque(&run[0])] };
        indexed.resize(indexed.len() + run.len(), index);
    }
    let clear = indexed.contains(&CLEAR).then_some(CLEAR);
    Ok(gif::Frame::from_palette_pixels(
        pixels.width().try_into()?,
        pixels.height().try_into()?,
        indexed,
        palette,
        clear,
    ))
}

pub(super) fn on_white(pixel: &PremultipliedColorU8) -> [u8; 3] {
    [pixel.red(), pixel.green(), pixel.blue()].map(|channel| channel.saturating_add(u8::MAX - pixel.alpha()))
}
