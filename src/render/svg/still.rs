//! What differs where the SVG is only the way to a bitmap, PDF or PostScript. It then has no links, the
//! dots and colours of dot's own pictures, and its text and images are prepared by the converter.

use std::sync::Arc;

use crate::diagram::{Image, Justify, Text};

pub(in crate::render) trait Still {
    fn set(&mut self, text: &Text) -> Vec<Piece>;

    /// Called once for each image.
    fn address(&mut self, image: &Arc<Image>) -> String;
}

/// One `text` element.
pub(in crate::render) struct Piece {
    pub text: String,
    /// To the right of the place of the whole text.
    pub offset: f64,
    pub justify: Justify,
    pub right_to_left: bool,
    /// In CSS.
    pub family: String,
    pub size: f64,
}

impl Piece {
    pub fn whole(Text { justify, text, font, right_to_left, .. }: &Text) -> Self {
        Self {
            text: text.to_string(),
            offset: 0.0,
            justify: *justify,
            right_to_left: *right_to_left,
            family: font.family.css().into(),
            size: font.size,
        }
    }
}
