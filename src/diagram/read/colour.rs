//! Reads colours by name, scheme, hex or HSV, and lists of them.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock};

use super::attributes::Reader;
use super::values::{leading_number, quoted};
use crate::diagram::{Colour, Gradient, Paint, Share};

static X11: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
    include_str!("../../../assets/x11-colours.tsv").lines().filter_map(|row| row.split_once('\t')).collect()
});

/// The names to which X11 and SVG give different colours.
const DISPUTED: [&str; 5] = ["gray", "green", "grey", "maroon", "purple"];

const BREWER: &str = "Accent Blues BrBG BuGn BuPu Dark2 GnBu Greens Greys OrRd Oranges PRGn Paired Pastel1 Pastel2 \
    PiYG PuBu PuBuGn PuOr PuRd Purples RdBu RdGy RdPu RdYlBu RdYlGn Reds Set1 Set2 Set3 Spectral YlGn YlGnBu YlOrBr YlOrRd";

impl Colour {
    fn parse(text: &str, scheme: &str) -> Option<Self> {
        let text = text.trim().to_ascii_lowercase();
        if let Some(digits) = text.strip_prefix('#') {
            return Self::from_hex(&digits.replace(' ', ""));
        }
        let (scheme, name) = match text.strip_prefix('/').map(|path| path.split_once('/').unwrap_or(("x11", path))) {
            Some(("", name)) => (scheme, name),
            Some(both) => both,
            None => (scheme, text.as_str()),
        };
        Self::from_brewer(scheme, name)
            .or_else(|| Self::from_hex(X11.get(name).filter(|_| text.starts_with("/x11/"))?))
            .or_else(|| Self::from_svg(name).filter(|_| scheme.eq_ignore_ascii_case("svg")))
            .or_else(|| Self::from_name(&name.replace(' ', "")))
            .or_else(|| Self::from_hsv(name))
            .or_else(|| Self::from_hex(name).filter(|_| name.len() == 6))
    }

    fn from_hex(digits: &str) -> Option<Self> {
        let digits: Vec<u8> = digits.chars().map(|c| c.to_digit(16).map(|digit| digit as u8)).collect::<Option<_>>()?;
        let bytes: Vec<u8> = match digits.len() {
            3 => digits.iter().map(|digit| digit * 17).collect(),
            6 | 8 => digits.chunks(2).map(|pair| pair[0] * 16 + pair[1]).collect(),
            _ => return None,
        };
        Some(Self { rgb: [bytes[0], bytes[1], bytes[2]], alpha: bytes.get(3).copied().unwrap_or(255), name: None })
    }

    /// SVG's colour for a disputed name, in every format.
    fn from_svg(name: &str) -> Option<Self> {
        Some(Self::opaque(Self::from_name(name).filter(|_| DISPUTED.contains(&name))?.rgb))
    }

    /// Where X11 and SVG disagree SVG wins, as in dot's SVG.
    fn from_name(name: &str) -> Option<Self> {
        if matches!(name, "none" | "transparent" | "invis") {
            return Some(Self::NONE);
        }
        // These say which of the two is meant.
        match name.split_at_checked(3).filter(|(_, name)| DISPUTED.contains(name)) {
            Some(("x11", name)) => return Self::from_hex(X11.get(name)?),
            Some(("web", name)) => return Self::from_svg(name),
            _ if name == "rebeccapurple" => return Some(Self::opaque([0x66, 0x33, 0x99])),
            _ => {}
        }
        let x11 = X11.get_key_value(name);
        match name.parse::<svgtypes::Color>().ok().filter(|_| name.bytes().all(|byte| byte.is_ascii_alphabetic())) {
            Some(svg) => Some(Self { rgb: [svg.red, svg.green, svg.blue], alpha: 255, name: x11.map(|row| *row.0) }),
            None => Self::from_hex(x11?.1),
        }
    }

    /// Colour `index`, from 1, of a scheme such as `blues9`.
    fn from_brewer(scheme: &str, index: &str) -> Option<Self> {
        let index = index.parse::<usize>().ok()?.checked_sub(1)?;
        BREWER.split(' ').find_map(|palette| {
            let (name, count) = scheme.split_at_checked(palette.len())?;
            let count = count.parse().ok().filter(|_| name.eq_ignore_ascii_case(palette))?;
            let colour = *colorbrewer::get_color_ramp(palette.parse().ok()?, count)?.get(index)?;
            Some(Self::opaque([colour.r, colour.g, colour.b]))
        })
    }

    fn from_hsv(text: &str) -> Option<Self> {
        let words = text.split([',', ' ']).filter(|word| !word.is_empty());
        let fraction = |word| leading_number(word).map(|number| number.clamp(0.0, 1.0));
        let numbers: Vec<f64> = words.map(fraction).collect::<Option<_>>()?;
        let (&[hue, saturation, value], alpha) = numbers.split_first_chunk()?;
        let channel = |offset: f64| {
            let sector = (offset + 6.0 * hue) % 6.0;
            (255.0 * value * (1.0 - saturation * sector.min(4.0 - sector).clamp(0.0, 1.0))) as u8
        };
        let alpha = alpha.first().map_or(255, |alpha| (alpha * 255.0) as u8);
        Some(Self { rgb: [5.0, 3.0, 1.0].map(channel), alpha, name: None })
    }
}

/// One colour, or a gradient between the first two.
pub(super) fn paint(shares: &[Share], angle: f64, radial: bool) -> Paint {
    match shares {
        [] => Paint::NONE,
        [only] => Paint::Plain(only.colour),
        [from, to, ..] => {
            let split = from.fraction.or(to.fraction.map(|fraction| 1.0 - fraction));
            Paint::Gradient(Arc::new(Gradient { from: from.colour, to: to.colour, split, angle, radial }))
        }
    }
}

impl Reader<'_> {
    /// The colours of an attribute such as `red;0.3:blue`. Never empty.
    pub(super) fn colours(&self, name: &str) -> Option<Vec<Share>> {
        let value = self.value(name)?;
        Some(self.colour_list(&value.text, value.line))
    }

    pub(super) fn colour(&self, name: &str) -> Option<Colour> {
        self.colours(name).map(|shares| shares[0].colour)
    }

    /// An unknown colour is black, as in dot.
    pub(super) fn colour_list(&self, text: &str, line: usize) -> Vec<Share> {
        let scheme = self.text("colorscheme").unwrap_or_default();
        let share = |item: &str| {
            let (name, fraction) = item.split_once(';').unwrap_or((item, ""));
            let colour = Colour::parse(name, scheme).unwrap_or_else(|| {
                if !name.is_empty() {
                    self.context.warn(Some(line), format!("{} is not a known colour; using black", quoted(name)));
                }
                Colour::BLACK
            });
            Share { colour, fraction: leading_number(fraction).filter(|&part| part > 0.0).map(|part| part.min(1.0)) }
        };
        text.split(':').take(256).map(share).collect()
    }

    pub(super) fn gradient_angle(&self) -> f64 {
        self.number("gradientangle", -3600.0..=3600.0).unwrap_or(0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_notation_gives_its_colour() {
        let cases = [
            ("#FF8000", "", [255, 128, 0]),
            ("#f80", "", [255, 136, 0]),
            ("Light Blue", "", [173, 216, 230]),
            ("deepskyblue4", "", [0, 104, 139]),
            ("teal", "svg", [0, 128, 128]),
            ("0.5,1 1", "", [0, 255, 255]),
            ("3", "blues3", [0x31, 0x82, 0xbd]),
            ("/set19/1", "blues3", [0xe4, 0x1a, 0x1c]),
            ("//1", "Dark23", [0x1b, 0x9e, 0x77]),
            ("RebeccaPurple", "", [0x66, 0x33, 0x99]),
            ("webgray", "", [128, 128, 128]),
            ("x11green", "", [0, 255, 0]),
            ("/x11/purple", "", [0xa0, 0x20, 0xf0]),
            ("red", "blues3", [255, 0, 0]),
        ];
        for (text, scheme, rgb) in cases {
            assert_eq!(Colour::parse(text, scheme).map(|colour| colour.rgb), Some(rgb), "{text}");
        }
        for text in ["4", "0", "#12", "reddish", "url(#a)", "#ééé"] {
            assert_eq!(Colour::parse(text, "blues3"), None, "{text}");
        }
    }

    #[test]
    fn every_brewer_palette_is_found() {
        for palette in BREWER.split(' ') {
            assert!(Colour::parse("3", &format!("{palette}3")).is_some(), "{palette}");
        }
    }

    #[test]
    fn colours_without_a_fraction_share_the_rest() {
        let shares = [None, Some(0.5), None].map(|fraction| Share { colour: Colour::BLACK, fraction });
        let ends: Vec<f64> = Share::spans(&shares).iter().map(|span| span.2).collect();
        assert_eq!(ends, [0.25, 0.75, 1.0]);
    }
}
