//! Reads image files, but only from below the folders that the caller allows. Nothing is fetched.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::text::aligned;
use super::values::{INCH, MAX_INCHES, lookup, truth};
use crate::diagram::{Image, Mark};
use crate::support::geometry::{Rect, Vector};

const MAX_BYTES: u64 = 32 << 20;
const POINTS_PER_PIXEL: f64 = 0.75;

pub(super) struct Images {
    allowed: Vec<PathBuf>,
    /// From the graph's `imagepath`: further places to look, within the allowed folders.
    prefixes: Vec<PathBuf>,
    loaded: RefCell<HashMap<PathBuf, Result<Arc<Image>, String>>>,
}

/// How an image fills its room: `imagescale`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Scale {
    #[default]
    Natural,
    Evenly,
    Width,
    Height,
    Both,
}

impl Scale {
    pub fn parse(text: &str) -> Option<Self> {
        lookup(&[("width", Self::Width), ("height", Self::Height), ("both", Self::Both)], text)
            .or_else(|| truth(text).map(|scaled| if scaled { Self::Evenly } else { Self::Natural }))
    }

    /// An image never leaves its room: one that is too large shrinks.
    pub fn place(self, image: Arc<Image>, room: Rect, shares: Vector) -> Mark {
        let space = room.size().sup(&Vector::zeros());
        let fit = space.component_div(&image.size).min();
        let size = match self {
            Self::Natural => image.size * fit.min(1.0),
            Self::Evenly => image.size * fit,
            Self::Width => Vector::new(space.x, image.size.y.min(space.y)),
            Self::Height => Vector::new(image.size.x.min(space.x), space.y),
            Self::Both => space,
        };
        Mark::Image { frame: aligned(size, room, shares), image }
    }
}

impl Images {
    pub fn new(folders: &[PathBuf], image_path: Option<&str>) -> Self {
        // The folder of a bare file name is the empty path.
        let allowed = folders.iter().filter_map(|folder| Path::new(".").join(folder).canonicalize().ok()).collect();
        let listed = image_path.into_iter().flat_map(std::env::split_paths).take(32);
        Self { allowed, prefixes: listed.chain([PathBuf::new()]).collect(), loaded: RefCell::default() }
    }

    pub fn load(&self, name: &str) -> Result<Arc<Image>, String> {
        if name.contains("://") {
            return Err("images are never fetched".into());
        }
        let places = self.allowed.iter().flat_map(|folder| self.prefixes.iter().map(move |prefix| folder.join(prefix)));
        // Links are resolved first, so that none leads out. A missing and a forbidden file look alike.
        let path = places
            .filter_map(|place| place.join(name).canonicalize().ok())
            .find(|path| path.is_file() && self.allowed.iter().any(|folder| path.starts_with(folder)))
            .ok_or("no such file below the input's folder, the working folder or --image-path")?;
        self.loaded.borrow_mut().entry(path).or_insert_with_key(|path| read(path).map(Arc::new)).clone()
    }
}

fn read(path: &Path) -> Result<Image, String> {
    if path.metadata().map_err(|error| error.to_string())?.len() > MAX_BYTES {
        return Err(format!("it is larger than {} MiB", MAX_BYTES >> 20));
    }
    let bytes = std::fs::read(path).map_err(|error| error.to_string())?;
    let (media_type, pixels) = raster_format(&bytes)
        .or_else(|| Some(("image/svg+xml", svg_size(std::str::from_utf8(&bytes).ok()?)?)))
        .filter(|(_, pixels)| pixels.iter().all(|&side| side > 0.0 && side < MAX_INCHES * INCH))
        .ok_or("it is no PNG, JPEG, GIF, WebP or SVG image with a size")?;
    Ok(Image { media_type, bytes, size: pixels * POINTS_PER_PIXEL })
}

fn raster_format(bytes: &[u8]) -> Option<(&'static str, Vector)> {
    let media_type = match imagesize::image_type(bytes).ok()? {
        imagesize::ImageType::Png => "image/png",
        imagesize::ImageType::Jpeg => "image/jpeg",
        imagesize::ImageType::Gif => "image/gif",
        imagesize::ImageType::Webp => "image/webp",
        _ => return None,
    };
    let size = imagesize::blob_size(bytes).ok()?;
    Some((media_type, Vector::new(size.width as f64, size.height as f64)))
}

/// In pixels, from the root element's `width` and `height` or else its `viewBox`.
fn svg_size(text: &str) -> Option<Vector> {
    use svgtypes::LengthUnit;

    let Some(svg::parser::Event::Tag(_, _, root)) = svg::read(&text[text.find("<svg")?..]).ok()?.next() else {
        return None;
    };
    let pixels = |name: &str| {
        let length: svgtypes::Length = root.get(name)?.parse().ok()?;
        let per_inch = match length.unit {
            LengthUnit::None | LengthUnit::Px => 96.0,
            LengthUnit::Pt => 72.0,
            LengthUnit::Pc => 6.0,
            LengthUnit::Mm => 25.4,
            LengthUnit::Cm => 2.54,
            LengthUnit::In => 1.0,
            _ => return None,
        };
        Some(length.number * 96.0 / per_inch)
    };
    let view = || root.get("viewBox")?.parse().ok().map(|view: svgtypes::ViewBox| (view.w, view.h));
    pixels("width").zip(pixels("height")).or_else(view).map(|(width, height)| Vector::new(width, height))
}
