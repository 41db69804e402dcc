//! Cuts a text into pieces that each have one face and one direction, and places them. The renderer itself
//! takes every line to run from left to right, and gives up on most lines that need two fonts.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use resvg::usvg::fontdb::{Database, ID, Source, Style, Weight};
use resvg::usvg::{self, FontFamily};
use rustybuzz::ttf_parser;
use unicode_bidi::{BidiClass, bidi_class};

use super::fonts::{self, Choice};
use super::placeholders;
use crate::diagram::{Font, Justify, Text, direction};
use crate::error::Error;
use crate::render::svg::Piece;

/// With a number, the name of a face in [`Typesetter::fallbacks`].
const FALLBACK: &str = "mlvo-fallback-";
/// Text shrinks to no less than this share of its size.
const LEAST_FIT: f64 = 0.7;
/// After this many searches in vain, listing what all fonts have is the quicker way.
const FUTILE_SEARCHES: usize = 16;

pub(super) struct Typesetter {
    fonts: Arc<Database>,
    /// By family, bold and italic.
    choices: HashMap<(String, bool, bool), Choice>,
    coverage: HashMap<(ID, char), bool>,
    /// The faces that have stood in for others, with the bold and italic that was asked for.
    fallbacks: Vec<(ID, [bool; 2])>,
    missing: BTreeSet<char>,
    in_any_font: Option<HashSet<u32>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Face {
    Chosen,
    Fallback(usize),
    Placeholder,
}

struct Run {
    text: String,
    face: Face,
    /// Whether it consists of right-to-left letters.
    leftwards: bool,
}

impl Typesetter {
    pub fn new(fonts: Arc<Database>) -> Self {
        let (choices, coverage, fallbacks, missing) = Default::default();
        Self { fonts, choices, coverage, fallbacks, missing, in_any_font: None }
    }

    /// The characters so far that no font has.
    pub fn missing(&self) -> &BTreeSet<char> {
        &self.missing
    }

    pub fn set(&mut self, text: &Text) -> Vec<Piece> {
        let font = &text.font;
        let key = (font.family.name().to_owned(), font.bold, font.italic);
        let choice = self.choices.entry(key).or_insert_with(|| fonts::choose(&self.fonts, font)).clone();
        let size = font.size * choice.scale;
        if !text.right_to_left && text.text.chars().all(|character| self.has(choice.face, character)) {
            return vec![Piece { family: choice.family, size, ..Piece::whole(text) }];
        }
        let (mut pieces, mut width) = (Vec::new(), 0.0);
        for (range, leftwards) in direction::stretches(&text.text, text.right_to_left) {
            let mut runs = self.runs(&text.text[range], leftwards, choice.face, font);
            if leftwards {
                runs.reverse();
            }
            for run in runs {
                let (family, ems) = match run.face {
                    Face::Chosen => (choice.family.clone(), self.measure(choice.face, &run)),
                    Face::Fallback(index) => {
                        (format!("{FALLBACK}{index}"), self.measure(self.fallbacks[index].0, &run))
                    }
                    Face::Placeholder => (placeholders::FAMILY.into(), run.text.chars().map(placeholders::width).sum()),
                };
                let (justify, right_to_left) = (Justify::Left, false);
                pieces.push(Piece { text: run.text, offset: width, justify, right_to_left, family, size });
                width += ems * size;
            }
        }
        // A face that stands in may be wider than the one that was measured.
        let fit = (font.width(&text.text) / width).clamp(LEAST_FIT, 1.0);
        for piece in pieces.iter_mut().filter(|_| width > 0.0) {
            piece.offset = fit * (piece.offset - text.justify.share() * width);
            piece.size *= fit;
        }
        pieces
    }

    /// What lets the renderer find the families of all pieces so far.
    pub fn into_options(self) -> Result<usvg::Options<'static>, Error> {
        let Self { mut fonts, fallbacks, missing, .. } = self;
        if !missing.is_empty() {
            let file = placeholders::font(&missing)
                .map_err(|cause| Error::Invalid(format!("cannot make boxes for the missing characters: {cause}")))?;
            Arc::make_mut(&mut fonts).load_font_source(Source::Binary(Arc::new(file)));
        }
        let mut options = usvg::Options { fontdb: fonts, ..Default::default() };
        options.font_resolver.select_font = Box::new(move |font, fonts| {
            let fallback = match font.families() {
                [FontFamily::Named(name)] => name.strip_prefix(FALLBACK).and_then(|index| index.parse::<usize>().ok()),
                _ => None,
            };
            fallback.map_or_else(|| fonts::select(fonts, font), |index| Some(fallbacks.get(index)?.0))
        });
        Ok(options)
    }

    /// In reading order. In a stretch that runs leftwards, whatever is no letter is mirrored and stands
    /// alone, so that the renderer has no direction left to decide.
    fn runs(&mut self, stretch: &str, leftwards: bool, chosen: ID, font: &Font) -> Vec<Run> {
        let mut runs: Vec<Run> = Vec::new();
        for character in stretch.chars().filter(|&character| !steers_direction(character)) {
            let last = runs.last_mut().filter(|last| last.face != Face::Placeholder);
            if is_invisible(character) {
                last.into_iter().for_each(|last| last.text.push(character));
                continue;
            }
            let is_letter = leftwards && direction::is_right_to_left(character);
            let mirrored = unicode_bidi_mirroring::get_mirrored(character).filter(|_| leftwards);
            let character = mirrored.unwrap_or(character);
            let is_mark = bidi_class(character) == BidiClass::NSM;
            // A word stays in the face that it began in, or its letters would not join.
            let face = match last.as_ref().map(|last| last.face) {
                Some(Face::Fallback(index))
                    if (is_mark || is_letter) && self.has(self.fallbacks[index].0, character) =>
                {
                    Face::Fallback(index)
                }
                _ if self.has(chosen, character) => Face::Chosen,
                _ => self.fallback(character, [font.bold, font.italic]).map_or(Face::Placeholder, Face::Fallback),
            };
            match last {
                Some(last) if last.face == face && (!leftwards || is_mark || (is_letter && last.leftwards)) => {
                    last.text.push(character)
                }
                _ => runs.push(Run { text: character.into(), face, leftwards: is_letter }),
            }
        }
        runs
    }

    fn fallback(&mut self, character: char, style: [bool; 2]) -> Option<usize> {
        if self.missing.contains(&character) {
            return None;
        }
        if self.missing.len() >= FUTILE_SEARCHES
            && !self.in_any_font.get_or_insert_with(|| all_characters(&self.fonts)).contains(&character.into())
        {
            self.missing.insert(character);
            return None;
        }
        let known = (0..self.fallbacks.len())
            .find(|&index| self.fallbacks[index].1 == style && self.has(self.fallbacks[index].0, character));
        if known.is_some() {
            return known;
        }
        let [bold, italic] = style;
        let weight = if bold { Weight::BOLD } else { Weight::NORMAL };
        let mut faces: Vec<_> = self.fonts.faces().collect();
        faces.sort_by_key(|face| ((face.style != Style::Normal) != italic, face.weight.0.abs_diff(weight.0)));
        match faces.into_iter().find(|face| has_glyph(&self.fonts, face.id, character)) {
            Some(face) => {
                self.fallbacks.push((face.id, style));
                Some(self.fallbacks.len() - 1)
            }
            None => {
                self.missing.insert(character);
                None
            }
        }
    }

    fn has(&mut self, face: ID, character: char) -> bool {
        *self.coverage.entry((face, character)).or_insert_with(|| has_glyph(&self.fonts, face, character))
    }

    /// In ems.
    fn measure(&self, face: ID, run: &Run) -> f64 {
        let shape = |data: &[u8], index| {
            let face = rustybuzz::Face::from_slice(data, index)?;
            let mut buffer = rustybuzz::UnicodeBuffer::new();
            buffer.push_str(&run.text);
            buffer.set_direction(match run.leftwards {
                true => rustybuzz::Direction::RightToLeft,
                false => rustybuzz::Direction::LeftToRight,
            });
            let glyphs = rustybuzz::shape(&face, &[], buffer);
            let units: f64 = glyphs.glyph_positions().iter().map(|glyph| f64::from(glyph.x_advance)).sum();
            Some(units / f64::from(face.units_per_em()))
        };
        self.fonts.with_face_data(face, shape).flatten().unwrap_or_default()
    }
}

fn has_glyph(fonts: &Database, face: ID, character: char) -> bool {
    let glyph = |data: &[u8], index| ttf_parser::Face::parse(data, index).ok()?.glyph_index(character);
    fonts.with_face_data(face, glyph).flatten().is_some_and(|glyph| glyph.0 != 0)
}

fn all_characters(fonts: &Database) -> HashSet<u32> {
    let mut all = HashSet::new();
    for face in fonts.faces() {
        fonts.with_face_data(face.id, |data, index| {
            let tables = ttf_parser::Face::parse(data, index).ok()?.tables().cmap?.subtables;
            let in_unicode = tables.into_iter().filter(|table| table.is_unicode());
            in_unicode.for_each(|table| table.codepoints(|code| all.extend([code])));
            Some(())
        });
    }
    all
}

fn steers_direction(character: char) -> bool {
    matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Joiners, variation selectors and the like, which need no glyph.
fn is_invisible(character: char) -> bool {
    bidi_class(character) == BidiClass::BN || matches!(character, '\u{fe00}'..='\u{fe0f}' | '\u{e0100}'..='\u{e01ef}')
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagram::{Mark, build};

    /// The text of a node, and its pieces where no font is installed.
    fn set(label: &str, font: &str) -> (Text, Vec<Piece>, Typesetter) {
        let source = format!("graph {{ a [label=\"{label}\", fontname=\"{font}\", shape=plain] }}");
        let (diagram, _) = build(&crate::dot::read(source).unwrap().graphs[0], &[]).unwrap();
        let Some(Mark::Text(text)) = diagram.nodes[0].marks.last() else { panic!("no text") };
        let mut typesetter = Typesetter::new(fonts::built_in().into());
        (text.clone(), typesetter.set(text), typesetter)
    }

    #[test]
    fn text_takes_its_measured_room_where_no_font_is_installed() {
        for font in ["Times", "Times-Bold", "Helvetica", "Courier-Oblique"] {
            let (text, pieces, typesetter) = set("Build the release, привет 2024", font);
            let [piece] = &pieces[..] else { panic!("{font} is cut up") };
            let run = Run { text: piece.text.clone(), face: Face::Chosen, leftwards: false };
            let width = piece.size * typesetter.measure(fonts::choose(&typesetter.fonts, &text.font).face, &run);
            let share = width / text.font.width(&text.text);
            assert!((0.88..1.08).contains(&share), "{font}: {share}");
        }
    }

    #[test]
    fn pieces_stand_in_the_order_of_the_base_direction() {
        let cases = [
            ("סוף: OK!", "!|OK| |:|סוף"),
            ("(سلام) 12", "12| |(|سلام|)"),
            ("OK سلام!", "OK |سلام|!"),
            ("a 日本\u{fe0f} b", "a |日|本| b"),
        ];
        for (label, expected) in cases {
            let (_, pieces, _) = set(label, "Times");
            assert_eq!(pieces.iter().map(|piece| piece.text.as_str()).collect::<Vec<_>>().join("|"), expected);
            assert!(pieces[0].offset < 0.0 && pieces.is_sorted_by(|left, right| left.offset < right.offset));
        }
        assert_eq!(String::from_iter(set("a 日本\u{fe0f} ש", "Times").2.missing()), "日本");
        let many: String = ('一'..).take(2 * FUTILE_SEARCHES).collect();
        assert_eq!(String::from_iter(set(&format!("{many} سلام"), "Times").2.missing()), many);
    }
}
