//! A drawing as the tree that bitmaps, PDF and PostScript are made from. Every character has a glyph and
//! every image is decoded, or else a warning names it.

mod fonts;
mod images;
mod placeholders;
mod typeset;

use std::collections::BTreeSet;
use std::sync::Arc;

use resvg::usvg::{self, ImageKind};

use super::svg::{self, Piece, Still};
use crate::diagram::{Diagram, Image, Text};
use crate::error::{Error, Warning};
use crate::pack::Drawing;
#[cfg(feature = "png")]
pub(super) use fonts::substituted;
pub(super) use images::Kept;
use typeset::Typesetter;

/// How many characters without a font a warning lists.
const LISTED: usize = 40;

pub(super) struct Picture {
    /// Its unit is the SVG's point.
    pub tree: usvg::Tree,
    pub warnings: Vec<Warning>,
}

impl Picture {
    pub fn new(diagram: &Diagram, drawing: &Drawing, kept: Kept) -> Result<Self, Error> {
        let mut parts =
            Parts { typesetter: Typesetter::new(fonts::installed()), kept, images: Vec::new(), faults: Vec::new() };
        let svg = svg::write_still(diagram, drawing, &mut parts);
        let Parts { typesetter, images, mut faults, .. } = parts;
        faults.extend(without_font(typesetter.missing()));

        let mut options = usvg::Options { dpi: 72.0, ..typesetter.into_options()? };
        // This also keeps the renderer from opening a file.
        options.image_href_resolver.resolve_string =
            Box::new(|address, _| images.get(address.parse::<usize>().ok()?)?.clone());
        let tree = usvg::Tree::from_str(&svg, &options)
            .map_err(|cause| Error::TooLarge(format!("cannot convert the drawing ({cause}); write SVG instead")))?;
        Ok(Self { tree, warnings: faults.into_iter().map(|message| Warning { line: None, message }).collect() })
    }
}

/// What is gathered while the SVG is written.
struct Parts {
    typesetter: Typesetter,
    kept: Kept,
    images: Vec<Option<ImageKind>>,
    faults: Vec<String>,
}

impl Still for Parts {
    fn set(&mut self, text: &Text) -> Vec<Piece> {
        self.typesetter.set(text)
    }

    fn address(&mut self, image: &Arc<Image>) -> String {
        let (converted, faults) = images::convert(image, self.kept);
        self.faults.extend(faults.into_iter().map(|fault| format!("in the image {:?}: {fault}", image.name)));
        self.images.push(converted);
        (self.images.len() - 1).to_string()
    }
}

fn without_font(characters: &BTreeSet<char>) -> Option<String> {
    let mut list: Vec<String> = characters.iter().take(LISTED).map(char::to_string).collect();
    if characters.len() > LISTED {
        list.push(format!("and {} more", characters.len() - LISTED));
    }
    (!list.is_empty())
        .then(|| format!("no installed font has these characters, which show as boxes: {}", list.join(" ")))
}
