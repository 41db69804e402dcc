//! Finds and reads image files, where the host allows it. Nothing is fetched, and a file that is no
//! image, or a damaged one, is never let through.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::values::{INCH, MAX_INCHES};
use crate::diagram::{Host, Image};
use crate::support::geometry::Vector;

const MAX_BYTES: u64 = 32 << 20;
const DEFAULT_DPI: f64 = 96.0;

#[derive(Default)]
pub(super) struct Images {
    host: Host,
    /// Without links in their names.
    folders: Vec<PathBuf>,
    /// From the graph's `imagepath`: further places to look, starting from those folders.
    prefixes: Vec<PathBuf>,
    dpi: Option<f64>,
    loaded: RefCell<HashMap<PathBuf, Result<Arc<Image>, String>>>,
}

impl Images {
    pub fn new(host: Host, folders: &[PathBuf], image_path: Option<&str>, dpi: Option<f64>) -> Self {
        // The folder of a bare file name is the empty path.
        let folders = folders.iter().filter_map(|folder| Path::new(".").join(folder).canonicalize().ok()).collect();
        let listed = image_path.into_iter().flat_map(std::env::split_paths).take(32);
        Self { host, folders, prefixes: listed.chain([PathBuf::new()]).collect(), dpi, loaded: RefCell::default() }
    }

    pub fn load(&self, name: &str) -> Result<Arc<Image>, String> {
        if name.contains("://") {
            return Err("images are never fetched".into());
        }
        let path = if self.host == Host::DotOnServer { self.find_on_server(name) } else { self.find(name) }?;
        self.loaded.borrow_mut().entry(path).or_insert_with_key(|path| self.read(path, name).map(Arc::new)).clone()
    }

    fn find(&self, name: &str) -> Result<PathBuf, String> {
        let places = self.folders.iter().flat_map(|folder| self.prefixes.iter().map(move |prefix| folder.join(prefix)));
        let mut cause = "there is no such file".to_owned();
        // Links are resolved first, so that none leads out.
        for found in places.map(|place| place.join(name).canonicalize()) {
            cause = match found {
                Ok(path) if !path.is_file() => "it is not a regular file".into(),
                Ok(path) if self.host == Host::Dot || self.folders.iter().any(|folder| path.starts_with(folder)) => {
                    return Ok(path);
                }
                Ok(path) => format!(
                    "it lies outside the folders that may be read; allow {} with --image-path or MLVO_IMAGE_PATH",
                    path.parent().unwrap_or(&path).display()
                ),
                Err(error) if error.kind() == std::io::ErrorKind::NotFound => continue,
                Err(error) => error.to_string(),
            };
        }
        // A service that shows its warnings must not tell which files exist elsewhere.
        Err(if self.host == Host::Library { "there is no such file below the allowed folders".into() } else { cause })
    }

    /// dot's rule: only the last part of the name counts, in the folders of `GV_FILE_PATH`.
    fn find_on_server(&self, name: &str) -> Result<PathBuf, String> {
        let name = name.rsplit(['/', '\\', ':']).next().unwrap_or(name);
        let found = self.folders.iter().map(|folder| folder.join(name)).find(|path| path.is_file());
        found.ok_or_else(|| "SERVER_NAME is set, and no folder of GV_FILE_PATH holds a file of this name".into())
    }

    fn read(&self, path: &Path, name: &str) -> Result<Image, String> {
        if path.metadata().map_err(|error| error.to_string())?.len() > MAX_BYTES {
            return Err(format!("it is larger than {} MiB", MAX_BYTES >> 20));
        }
        let bytes = std::fs::read(path).map_err(|error| error.to_string())?;
        // dot takes an SVG's points for pixels.
        let svg_dpi = if self.host.is_dot() { INCH } else { DEFAULT_DPI };
        let (media_type, pixels) = raster_format(&bytes)
            .or_else(|| Some((Image::SVG, svg_size(&String::from_utf8_lossy(&bytes), svg_dpi)?)))
            .filter(|(_, pixels)| pixels.iter().all(|&side| side > 0.0 && side < MAX_INCHES * INCH))
            .ok_or("it is no PNG, JPEG, GIF, WebP or SVG image with a size")?;
        #[cfg(any(feature = "png", feature = "pdf"))]
        if media_type != Image::SVG {
            crate::diagram::Bitmap::decode(&bytes)?;
        }
        Ok(Image { name: name.into(), media_type, bytes, size: pixels * INCH / self.dpi.unwrap_or(DEFAULT_DPI) })
    }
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

/// In pixels, from the root element's `width` and `height` or else its `viewBox`. The whole text must
/// be one SVG document, since all of it is embedded.
fn svg_size(text: &str, dpi: f64) -> Option<Vector> {
    use svgtypes::LengthUnit;

    if Image::is_too_deep(text) {
        return None;
    }
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(text, options).ok()?;
    let root = Some(document.root_element()).filter(|root| root.tag_name().name() == "svg")?;
    let pixels = |name: &str| {
        let length: svgtypes::Length = root.attribute(name)?.parse().ok()?;
        let per_inch = match length.unit {
            LengthUnit::None => dpi,
            LengthUnit::Px => 96.0,
            LengthUnit::Pt => 72.0,
            LengthUnit::Pc => 6.0,
            LengthUnit::Mm => 25.4,
            LengthUnit::Cm => 2.54,
            LengthUnit::In => 1.0,
            _ => return None,
        };
        Some(length.number * dpi / per_inch)
    };
    let view = || root.attribute("viewBox")?.parse().ok().map(|view: svgtypes::ViewBox| (view.w, view.h));
    pixels("width").zip(pixels("height")).or_else(view).map(|(width, height)| Vector::new(width, height))
}
