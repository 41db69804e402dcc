//! The `style` attribute, and the pen and filling that follow from it.

use super::attributes::Reader;
use super::colour::paint;
use super::values::{leading_number, quoted};
use crate::diagram::look::Surface;
use crate::diagram::{Colour, Dash, Pen, Share};

const MAX_PEN_WIDTH: f64 = 1000.0;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Style {
    pub dash: Dash,
    pub pen_width: Option<f64>,
    pub invisible: bool,
    pub filled: bool,
    pub radial: bool,
    pub rounded: bool,
    pub diagonals: bool,
    pub striped: bool,
    pub wedged: bool,
    pub tapered: bool,
}

impl Reader<'_> {
    pub(super) fn style(&self) -> Style {
        self.value("style").map(|value| self.style_list(&value.text, value.line)).unwrap_or_default()
    }

    pub(super) fn style_list(&self, text: &str, line: usize) -> Style {
        let mut style = Style::default();
        let text = text.to_ascii_lowercase();
        let mut words = text.split(|c: char| c.is_whitespace() || ",()".contains(c)).filter(|word| !word.is_empty());
        while let Some(word) = words.next() {
            match word {
                "solid" => style.dash = Dash::Solid,
                "dashed" => style.dash = Dash::Dashed,
                "dotted" => style.dash = Dash::Dotted,
                "bold" => style.pen_width = Some(2.0),
                "setlinewidth" => {
                    style.pen_width =
                        words.next().and_then(leading_number).map(|width| width.clamp(0.0, MAX_PEN_WIDTH));
                }
                "invis" | "invisible" => style.invisible = true,
                "filled" => style.filled = true,
                "unfilled" => style.filled = false,
                "radial" => style.radial = true,
                "rounded" => style.rounded = true,
                "diagonals" => style.diagonals = true,
                "striped" => style.striped = true,
                "wedged" => style.wedged = true,
                "tapered" => style.tapered = true,
                _ => self.context.warn(Some(line), format!("{} is not a known style; ignored", quoted(word))),
            }
        }
        style
    }

    pub(super) fn pen(&self, style: Style) -> Pen {
        Pen {
            colour: self.colour("color").unwrap_or(Colour::BLACK),
            width: self.number("penwidth", 0.0..=MAX_PEN_WIDTH).or(style.pen_width).unwrap_or(1.0),
            dash: style.dash,
            dash_end: 0.0,
        }
    }

    /// `default_fill` is for a filled object that names no colour.
    pub(super) fn surface(&self, style: Style, default_fill: Colour) -> Surface {
        let banded = style.striped || style.wedged;
        let mut colours = Vec::new();
        if style.filled || style.radial || banded {
            let named = self.colours("fillcolor").or_else(|| self.colours("color"));
            colours = named.unwrap_or_else(|| vec![Share { colour: default_fill, fraction: None }]);
        }
        Surface {
            pen: self.pen(style),
            fill: paint(&colours, self.gradient_angle(), style.radial),
            rounded: style.rounded,
            bands: if banded { colours } else { Vec::new() },
        }
    }
}
