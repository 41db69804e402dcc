//! A font of boxes for the characters that no font has. Each has a glyph of its own, since a PDF tells the
//! text by the glyphs.

use std::collections::BTreeSet;
use std::error::Error;

use kurbo::{Rect, Shape};
use write_fonts::FontBuilder;
use write_fonts::tables::cmap::Cmap;
use write_fonts::tables::glyf::{GlyfLocaBuilder, SimpleGlyph};
use write_fonts::tables::head::Head;
use write_fonts::tables::hhea::Hhea;
use write_fonts::tables::hmtx::{Hmtx, LongMetric};
use write_fonts::tables::maxp::Maxp;
use write_fonts::tables::name::{Name, NameRecord};
use write_fonts::types::{GlyphId, NameId};

use crate::diagram::Font;

pub(super) const FAMILY: &str = "MlvoPlaceholders";

/// The lengths below are in these units.
const EM: u16 = 1000;
const HEIGHT: i16 = 700;
const BEARING: i16 = 70;
const LINE: f64 = 45.0;
/// Even a combining mark gets a box.
const LEAST_WIDTH: f64 = 0.3;
/// Each may take eight bytes of a table that holds 64 KiB.
const MAX_GLYPHS: usize = 8000;

/// In ems: the room that the layout has left for it.
pub(super) fn width(character: char) -> f64 {
    Font { size: 1.0, ..Font::default() }.width(&character.to_string()).max(LEAST_WIDTH)
}

/// A TrueType file. Characters past its capacity share the first glyph.
pub(super) fn font(characters: &BTreeSet<char>) -> Result<Vec<u8>, Box<dyn Error>> {
    let characters = characters.iter().copied().take(MAX_GLYPHS);
    let (mut outlines, mut metrics) = (GlyfLocaBuilder::new(), Vec::new());
    for character in [char::REPLACEMENT_CHARACTER].into_iter().chain(characters.clone()) {
        let advance = (width(character) * f64::from(EM)) as u16;
        outlines.add_glyph(&frame(advance))?;
        metrics.push(LongMetric::new(advance, BEARING));
    }
    let (glyphs, locations, location_format) = outlines.build();
    let count = metrics.len().try_into()?;
    let head = Head {
        units_per_em: EM,
        x_max: (2 * EM).try_into()?,
        y_max: HEIGHT,
        index_to_loc_format: location_format as i16,
        ..Head::default()
    };
    let header = Hhea { ascender: 800.into(), descender: (-200).into(), number_of_h_metrics: count, ..Hhea::default() };
    // Windows, Unicode, American English.
    let name = |id| NameRecord::new(3, 1, 0x409, id, FAMILY.to_owned().into());
    Ok(FontBuilder::new()
        .add_table(&head)?
        .add_table(&header)?
        .add_table(&Maxp::new(count))?
        .add_table(&Hmtx::new(metrics, Vec::new()))?
        .add_table(&Cmap::from_mappings(characters.zip((1..).map(GlyphId::new)))?)?
        .add_table(&Name::new(vec![name(NameId::FAMILY_NAME), name(NameId::POSTSCRIPT_NAME)]))?
        .add_table(&locations)?
        .add_table(&glyphs)?
        .build())
}

fn frame(advance: u16) -> SimpleGlyph {
    let outside = Rect::new(BEARING.into(), 0.0, f64::from(advance) - f64::from(BEARING), HEIGHT.into());
    // The inner outline runs the other way, and so is a hole.
    let mut outline = outside.to_path(0.0).reverse_subpaths();
    outline.extend(outside.inset(-LINE).to_path(0.0));
    SimpleGlyph::from_bezpath(&outline).expect("rectangles are closed and straight")
}
