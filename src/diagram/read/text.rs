//! Lines of text: splits a plain label into them, measures them and sets them in a box.

use super::escapes::decode_entities;
use crate::diagram::font::Font;
use crate::diagram::{Justify, Mark, Text, direction};
use crate::support::geometry::{Point, Rect, Vector};

#[derive(Clone, Debug, Default)]
pub(super) struct Paragraph {
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Line {
    pub runs: Vec<Run>,
    /// Without one, the line follows its surroundings.
    pub justify: Option<Justify>,
    pub height: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Run {
    pub text: String,
    pub font: Font,
    pub width: f64,
    /// Above the baseline, for superscripts and subscripts.
    pub rise: f64,
}

impl Run {
    pub fn new(text: &str, font: &Font, rise: f64) -> Self {
        let text: String = text.chars().map(|c| if c == '\t' { ' ' } else { c }).filter(|c| !c.is_control()).collect();
        Self { width: font.width(&text), text, font: font.clone(), rise }
    }
}

impl Line {
    fn width(&self) -> f64 {
        self.runs.iter().map(|run| run.width).sum()
    }

    pub fn font_size(&self) -> f64 {
        self.runs.iter().map(|run| run.font.size).fold(0.0, f64::max)
    }

    fn texts(&self) -> impl Iterator<Item = &str> {
        self.runs.iter().map(|run| run.text.as_str())
    }

    /// Its runs from left to right, each with its base direction. A line that has letters of a right-to-left
    /// script runs that way if it starts with one, or if its label does.
    fn into_visual_order(self, label_is_right_to_left: bool) -> Vec<(Run, bool)> {
        let is_mixed = self.texts().flat_map(str::chars).any(direction::is_right_to_left);
        let right_to_left = is_mixed && (label_is_right_to_left || starts_right_to_left(self.texts()));
        if !is_mixed || self.runs.len() == 1 {
            return self.runs.into_iter().map(|run| (run, right_to_left)).collect();
        }
        let whole: String = self.texts().collect();
        let mut ordered = Vec::new();
        for (stretch, leftwards) in direction::stretches(&whole, right_to_left) {
            let (first, mut start) = (ordered.len(), 0);
            for run in &self.runs {
                let shared = stretch.start.max(start)..stretch.end.min(start + run.text.len());
                if !shared.is_empty() {
                    ordered.push((Run::new(&whole[shared], &run.font, run.rise), leftwards));
                }
                start += run.text.len();
            }
            if leftwards {
                ordered[first..].reverse();
            }
        }
        ordered
    }
}

fn starts_right_to_left<'a>(mut texts: impl Iterator<Item = &'a str>) -> bool {
    texts.find_map(direction::starts_right_to_left) == Some(true)
}

/// The lines of a label. `\n`, `\l` and `\r` end a line; any other escape gives its character.
pub(super) fn split_lines(text: &str) -> Vec<(String, Justify)> {
    let mut lines = Vec::new();
    let mut line = String::new();
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        let justify = match (character, if character == '\\' { characters.next() } else { None }) {
            ('\n', _) | (_, Some('n')) => Justify::Centre,
            (_, Some('l')) => Justify::Left,
            (_, Some('r')) => Justify::Right,
            (plain, escaped) => {
                line.push(escaped.unwrap_or(plain));
                continue;
            }
        };
        lines.push((std::mem::take(&mut line), justify));
    }
    if !line.is_empty() {
        lines.push((line, Justify::Centre));
    }
    lines
}

impl Paragraph {
    pub fn plain(text: &str, font: &Font) -> Self {
        let mut lines = Vec::new();
        for (text, justify) in split_lines(text) {
            // An entity may stand for a line break.
            for text in decode_entities(&text).split('\n') {
                let runs = vec![Run::new(text, font, 0.0)];
                lines.push(Line { runs, justify: Some(justify), height: font.line_height() });
            }
        }
        Self { lines }
    }

    pub fn size(&self) -> Vector {
        let width = self.lines.iter().map(Line::width).fold(0.0, f64::max);
        Vector::new(width.ceil(), self.lines.iter().map(|line| line.height).sum())
    }

    /// Sets the lines between the sides of `frame`, centred on its middle.
    pub fn draw(self, frame: Rect, default: Justify, marks: &mut Vec<Mark>) {
        let mut top = frame.centre().y - self.size().y / 2.0;
        let is_right_to_left = starts_right_to_left(self.lines.iter().flat_map(Line::texts));
        for line in self.lines {
            let baseline = top + line.height / 2.0 + 0.28 * line.font_size();
            top += line.height;
            let mut justify = line.justify.unwrap_or(default);
            let mut x = frame.min.x + justify.share() * frame.size().x;
            // A line in one font is anchored as it is justified, so a substituted font keeps it in place.
            if line.runs.len() > 1 {
                x -= justify.share() * line.width();
                justify = Justify::Left;
            }
            for (Run { text, font, width, rise }, right_to_left) in line.into_visual_order(is_right_to_left) {
                if !text.is_empty() {
                    marks.push(Mark::Text(Text {
                        at: Point::new(x, baseline - rise),
                        justify,
                        text: text.into(),
                        font,
                        right_to_left,
                    }));
                }
                x += width;
            }
        }
    }
}

/// A box of `size` in `room`, with the given shares of the spare room left of it and above it.
pub(super) fn aligned(size: Vector, room: Rect, shares: Vector) -> Rect {
    let min = room.min + (room.size() - size).component_mul(&shares);
    Rect { min, max: min + size }
}

pub(super) fn inset(frame: Rect, by: Vector) -> Rect {
    Rect { min: frame.min + by, max: frame.max - by }
}
