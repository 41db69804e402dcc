//! Finds the font for a name and measures text in it. The family that is measured is the family
//! that the output asks for.

#[cfg(feature = "system-fonts")]
mod system;
mod widths;

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashMap;

use super::attributes::{Reader, quoted};
use super::colour::Colour;

pub(super) const SIZES: std::ops::RangeInclusive<f64> = 1.0..=10_000.0;

#[derive(Clone, Debug)]
pub(crate) struct Font {
    pub family: Family,
    pub size: f64,
    pub colour: Colour,
    pub bold: bool,
    pub italic: bool,
    pub underline: bool,
    pub overline: bool,
    pub strike: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Family {
    Times,
    Helvetica,
    Courier,
    #[cfg(feature = "system-fonts")]
    System(std::sync::Arc<system::SystemFamily>),
}

/// What a font name stands for.
#[derive(Clone)]
struct Face {
    family: Family,
    bold: bool,
    italic: bool,
}

/// The font names met so far.
#[derive(Default)]
pub(super) struct Fonts(RefCell<HashMap<String, Face>>);

/// Words that may end a font's name, and whether they mean bold and italic.
const SUFFIXES: [(&str, bool, bool); 11] = [
    ("mt", false, false),
    ("ps", false, false),
    ("italic", false, true),
    ("oblique", false, true),
    ("bold", true, false),
    ("demi", true, false),
    ("roman", false, false),
    ("regular", false, false),
    ("book", false, false),
    ("light", false, false),
    ("medium", false, false),
];

/// The names under which PostScript's and other old families are installed today.
#[cfg(feature = "system-fonts")]
const SUCCESSORS: [(&str, &[&str]); 9] = [
    ("palatino", &["palatinolinotype", "p052", "texgyrepagella"]),
    ("bookman", &["bookmanoldstyle", "urwbookman"]),
    ("avantgarde", &["centurygothic", "urwgothic"]),
    ("newcenturyschlbk", &["centuryschoolbook", "c059"]),
    ("zapfchancery", &["z003"]),
    ("helveticanarrow", &["arialnarrow", "liberationsansnarrow", "nimbussansnarrow"]),
    ("bitstreamverasans", &["dejavusans"]),
    ("bitstreamverasansmono", &["dejavusansmono"]),
    ("bitstreamveraserif", &["dejavuserif"]),
];

impl Default for Font {
    fn default() -> Self {
        Self {
            family: Family::Times,
            size: 14.0,
            colour: Colour::BLACK,
            bold: false,
            italic: false,
            underline: false,
            overline: false,
            strike: false,
        }
    }
}

impl Font {
    pub fn width(&self, text: &str) -> f64 {
        let variant = usize::from(self.bold) + 2 * usize::from(self.italic);
        let width = |character| match &self.family {
            Family::Times => widths::tabulated(character, variant),
            Family::Helvetica => widths::tabulated(character, 4 + variant),
            Family::Courier => widths::tabulated(character, 0).map(|width| if width > 0.0 { 0.6 } else { 0.0 }),
            #[cfg(feature = "system-fonts")]
            Family::System(family) => family.width(character, variant),
        };
        self.size * text.chars().map(|c| width(c).unwrap_or_else(|| widths::estimated(c))).sum::<f64>()
    }

    pub fn line_height(&self) -> f64 {
        (1.09 * self.size).round().max(self.size)
    }
}

impl Family {
    /// A CSS font list whose named families all have the widths that were measured.
    pub fn css(&self) -> Cow<'static, str> {
        match self {
            Self::Times => "Times,Times New Roman,Liberation Serif,serif".into(),
            Self::Helvetica => "Helvetica,Arial,Liberation Sans,sans-serif".into(),
            Self::Courier => "Courier New,Liberation Mono,Courier,monospace".into(),
            #[cfg(feature = "system-fonts")]
            Self::System(family) => {
                let (_, generic) = Self::resembling(&key(&family.name));
                format!("'{}',{generic}", family.name.replace(['\'', '\\'], "")).into()
            }
        }
    }

    fn tabulated(key: &str) -> Option<Self> {
        match key {
            "times" | "timesnewroman" | "liberationserif" | "serif" => Some(Self::Times),
            "helvetica" | "arial" | "liberationsans" | "sans" | "sansserif" => Some(Self::Helvetica),
            "courier" | "couriernew" | "liberationmono" | "mono" | "monospace" => Some(Self::Courier),
            _ => None,
        }
    }

    #[cfg(feature = "system-fonts")]
    fn installed(key: &str) -> Option<Self> {
        let successors = super::attributes::lookup(&SUCCESSORS, key).unwrap_or_default();
        [key]
            .iter()
            .chain(successors)
            .find_map(|key| system::SystemFamily::find(key))
            .map(|found| Self::System(found.into()))
    }

    #[cfg(not(feature = "system-fonts"))]
    fn installed(_key: &str) -> Option<Self> {
        None
    }

    /// The tabulated family most like the one named, and CSS's word for its kind.
    fn resembling(key: &str) -> (Self, &'static str) {
        let has = |words: &str| words.split(' ').any(|word| key.contains(word));
        if has("mono courier consol code menlo monaco typewriter fixed") {
            (Self::Courier, "monospace")
        } else if has("serif times roman palatino p052 c059 bookman century georgia garamond cambria") && !has("sans") {
            (Self::Times, "serif")
        } else {
            (Self::Helvetica, "sans-serif")
        }
    }
}

/// A font's name without case, spaces and punctuation.
fn key(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The ways to read a name as a family and a style, the longest family first.
fn readings(key: &str) -> impl Iterator<Item = (&str, bool, bool)> {
    let shorten = |&(key, bold, italic): &(_, bool, bool)| {
        SUFFIXES
            .iter()
            .find_map(|suffix| Some((str::strip_suffix(key, suffix.0)?, bold || suffix.1, italic || suffix.2)))
    };
    std::iter::successors(Some((key, false, false)), shorten).take(6)
}

/// The first font of a list that can be measured, or else a substitute as the error.
fn resolve(names: &str) -> Result<Face, Face> {
    let search = |key: &str, find: fn(&str) -> Option<Family>| {
        readings(key).find_map(|(key, bold, italic)| Some(Face { family: find(key)?, bold, italic }))
    };
    let mut keys = names.split(',').take(32).map(|name| key(name.trim_end_matches(".ttf")));
    keys.find_map(|key| search(&key, Family::tabulated).or_else(|| search(&key, Family::installed))).ok_or_else(|| {
        let key = key(names);
        let (_, bold, italic) = readings(&key).last().unwrap_or_default();
        Face { family: Family::resembling(&key).0, bold, italic }
    })
}

impl Reader<'_> {
    pub(super) fn font(&self) -> Font {
        self.font_from(Font::default(), ["fontname", "fontsize", "fontcolor"])
    }

    /// `font`, changed by the three attributes named.
    pub(super) fn font_from(&self, mut font: Font, [name, size, colour]: [&str; 3]) -> Font {
        if let Some(value) = self.value(name) {
            (font.bold, font.italic) = (false, false);
            self.set_face(&mut font, &value.text, value.line);
        }
        font.size = self.number(size, SIZES).unwrap_or(font.size);
        font.colour = self.colour(colour).unwrap_or(font.colour);
        font
    }

    pub(super) fn set_face(&self, font: &mut Font, names: &str, line: usize) {
        let mut known = self.context.fonts.0.borrow_mut();
        let face = known.get(names).cloned().unwrap_or_else(|| {
            let face = resolve(names).unwrap_or_else(|substitute| {
                let message = format!("font {} was not found; using {:?}", quoted(names), substitute.family);
                self.context.warn(Some(line), message);
                substitute
            });
            known.insert(names.to_owned(), face.clone());
            face
        });
        font.family = face.family;
        font.bold |= face.bold;
        font.italic |= face.italic;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn widths_are_those_of_the_postscript_fonts() {
        let width = |family, bold, text| Font { family, bold, size: 1000.0, ..Font::default() }.width(text).round();
        assert_eq!(width(Family::Times, false, "Wi ~"), 944.0 + 278.0 + 250.0 + 541.0);
        assert_eq!(width(Family::Helvetica, true, "Wié"), 944.0 + 278.0 + 556.0);
        assert_eq!(width(Family::Courier, false, "WiЖ"), 1800.0);
        assert_eq!(width(Family::Times, false, "日本e\u{301}"), 2444.0);
    }

    #[test]
    fn names_carry_a_style() {
        let face = |name| resolve(name).ok().map(|face| (format!("{:?}", face.family), face.bold, face.italic));
        assert_eq!(face("Times-Roman"), Some(("Times".into(), false, false)));
        assert_eq!(face("Arial BoldMT"), Some(("Helvetica".into(), true, false)));
        assert_eq!(face("No Such Font, Courier-BoldOblique"), Some(("Courier".into(), true, true)));
        assert_eq!(face("No Such Font"), None);
    }
}
