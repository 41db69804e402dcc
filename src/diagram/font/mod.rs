//! Fonts, and the width of text in them. The family that is measured is the family that the output
//! asks for.

#[cfg(feature = "system-fonts")]
pub(super) mod system;
mod widths;

use std::borrow::Cow;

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
    /// Its name in Graphviz and PostScript.
    pub fn name(&self) -> &str {
        match self {
            Self::Times => "Times-Roman",
            Self::Helvetica => "Helvetica",
            Self::Courier => "Courier",
            #[cfg(feature = "system-fonts")]
            Self::System(family) => &family.name,
        }
    }

    /// A CSS font list whose named families all have the widths that were measured.
    pub fn css(&self) -> Cow<'static, str> {
        match self {
            Self::Times => "Times,Times New Roman,Liberation Serif,serif".into(),
            Self::Helvetica => "Helvetica,Arial,Liberation Sans,sans-serif".into(),
            Self::Courier => "Courier New,Liberation Mono,Courier,monospace".into(),
            #[cfg(feature = "system-fonts")]
            Self::System(family) => format!("'{}',{}", family.name.replace(['\'', '\\'], ""), family.generic).into(),
        }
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
}
