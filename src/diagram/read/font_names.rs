//! Finds the font that a name stands for.

use crate::diagram::font::Family;
#[cfg(feature = "system-fonts")]
use crate::diagram::font::system::SystemFamily;

/// What a font name stands for.
#[derive(Clone)]
pub(super) struct Face {
    pub family: Family,
    pub bold: bool,
    pub italic: bool,
}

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

impl Family {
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
        let successors = super::values::lookup(&SUCCESSORS, key).unwrap_or_default();
        [key]
            .iter()
            .chain(successors)
            .find_map(|wanted| SystemFamily::find(|name| self::key(name) == *wanted, Self::resembling(wanted).1))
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
pub(super) fn resolve(names: &str) -> Result<Face, Face> {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_carry_a_style() {
        let face = |name| resolve(name).ok().map(|face| (format!("{:?}", face.family), face.bold, face.italic));
        assert_eq!(face("Times-Roman"), Some(("Times".into(), false, false)));
        assert_eq!(face("Arial BoldMT"), Some(("Helvetica".into(), true, false)));
        assert_eq!(face("No Such Font, Courier-BoldOblique"), Some(("Courier".into(), true, true)));
        assert_eq!(face("No Such Font"), None);
    }
}
