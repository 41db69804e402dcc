//! Converts an image into the few forms that the renderers of bitmaps and of PDF both get right: PNG of
//! eight bits, plain JPEG, and a parsed SVG with a font for its text.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, PoisonError};

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{self, FontResolver, ImageKind};

use super::{fonts, without_font};
use crate::diagram::{Bitmap, Image};
use crate::dot::decode::utf8_or_windows_1252;

/// An SVG that is not kept is painted with this many pixels on its longer side.
const PAINTED_SIDE: f32 = 2048.0;
/// Of images within SVG images.
const MAX_DEPTH: usize = 4;
/// A browser's, in pixels.
const FONT_SIZE: f32 = 16.0;

/// Which kinds of image stay what they are. All others become PNG.
#[derive(Clone, Copy)]
pub(in crate::render) struct Kept {
    pub jpeg: bool,
    pub svg: bool,
}

/// The image, unless nothing can be made of it, and what of it is lost.
pub(super) fn convert(image: &Image, kept: Kept) -> (Option<ImageKind>, BTreeSet<String>) {
    let converter = Converter { kept, losses: Mutex::default() };
    let converted = converter.any(image.media_type, &image.bytes, 0);
    let Losses { mut faults, characters } = converter.losses.into_inner().unwrap_or_else(PoisonError::into_inner);
    faults.extend(without_font(&characters));
    (converted, faults)
}

#[derive(Default)]
struct Losses {
    faults: BTreeSet<String>,
    characters: BTreeSet<char>,
}

struct Converter {
    kept: Kept,
    losses: Mutex<Losses>,
}

impl Converter {
    fn note(&self, change: impl FnOnce(&mut Losses) -> bool) {
        change(&mut self.losses.lock().unwrap_or_else(PoisonError::into_inner));
    }

    fn any(&self, media_type: &str, bytes: &[u8], depth: usize) -> Option<ImageKind> {
        let converted = if media_type == Image::SVG { self.svg(bytes, depth) } else { self.bitmap(bytes) };
        let subject = if depth == 0 { "it" } else { "an image within it" };
        converted.map_err(|cause| self.note(|lost| lost.faults.insert(format!("{subject} is left out: {cause}")))).ok()
    }

    fn bitmap(&self, bytes: &[u8]) -> Result<ImageKind, String> {
        let bitmap = Bitmap::decode(bytes)?;
        if bitmap.is_plain_jpeg && self.kept.jpeg {
            return Ok(ImageKind::JPEG(bytes.to_vec().into()));
        }
        let mut png = Vec::new();
        let encoder = PngEncoder::new_with_quality(&mut png, CompressionType::Fast, FilterType::NoFilter);
        bitmap.pixels.into_rgba8().write_with_encoder(encoder).map_err(|cause| cause.to_string())?;
        Ok(ImageKind::PNG(png.into()))
    }

    fn svg(&self, bytes: &[u8], depth: usize) -> Result<ImageKind, String> {
        let (text, _) = utf8_or_windows_1252(bytes);
        if depth > MAX_DEPTH || Image::is_too_deep(&text) {
            return Err("it is nested too deeply".into());
        }
        if text.contains("<foreignObject") {
            self.note(|lost| lost.faults.insert("only a browser shows its foreignObject".into()));
        }
        let mut options = usvg::Options { fontdb: fonts::installed(), font_size: FONT_SIZE, ..Default::default() };
        options.image_href_resolver.resolve_string = Box::new(|_, _| None);
        options.image_href_resolver.resolve_data = Box::new(|kind, bytes, _| self.any(kind, &bytes, depth + 1));
        options.font_resolver.select_font = Box::new(|font, fonts| fonts::select(fonts, font));
        let search = FontResolver::default_fallback_selector();
        options.font_resolver.select_fallback = Box::new(move |character, tried, fonts| {
            let found = search(character, tried, fonts);
            self.note(|lost| found.is_none() && lost.characters.insert(character));
            found
        });
        let tree = usvg::Tree::from_str(&text, &options).map_err(|cause| cause.to_string())?;
        if self.kept.svg { Ok(ImageKind::SVG(tree)) } else { painted(&tree) }
    }
}

fn painted(tree: &usvg::Tree) -> Result<ImageKind, String> {
    let size = tree.size();
    let scale = PAINTED_SIDE / size.width().max(size.height());
    let [width, height] = [size.width(), size.height()].map(|side| (side * scale).ceil() as u32);
    let mut pixels = Pixmap::new(width, height).ok_or("it has no size")?;
    resvg::render(tree, Transform::from_scale(scale, scale), &mut pixels.as_mut());
    Ok(ImageKind::PNG(Arc::new(pixels.encode_png().map_err(|cause| cause.to_string())?)))
}
