//! Colours, and lists of them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Colour {
    pub rgb: [u8; 3],
    pub alpha: u8,
    /// Its name, where SVG has the same.
    pub name: Option<&'static str>,
}

/// A colour of a list, with the fraction that it asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Share {
    pub colour: Colour,
    pub fraction: Option<f64>,
}

impl Colour {
    pub const NONE: Self = Self { rgb: [255; 3], alpha: 0, name: Some("none") };
    pub const BLACK: Self = Self { rgb: [0; 3], alpha: 255, name: Some("black") };
    pub const WHITE: Self = Self { rgb: [255; 3], alpha: 255, name: Some("white") };
    pub const LIGHT_GREY: Self = Self { rgb: [211; 3], alpha: 255, name: Some("lightgrey") };

    pub const fn opaque(rgb: [u8; 3]) -> Self {
        Self { rgb, alpha: 255, name: None }
    }

    /// X11's colour for a name to which SVG gives another.
    pub fn in_x11(self) -> Self {
        match self.name {
            Some("gray" | "grey") => Self::opaque([0xc0; 3]),
            Some("green") => Self::opaque([0, 0xff, 0]),
            Some("maroon") => Self::opaque([0xb0, 0x30, 0x60]),
            Some("purple") => Self::opaque([0xa0, 0x20, 0xf0]),
            _ => self,
        }
    }

    /// `#rrggbb`, without the alpha.
    pub fn hex(self) -> String {
        let [red, green, blue] = self.rgb;
        format!("#{red:02x}{green:02x}{blue:02x}")
    }
}

impl Share {
    /// Divides the range from 0 to 1. Colours that ask for no fraction share what is left.
    pub fn spans(shares: &[Self]) -> Vec<(Colour, f64, f64)> {
        let left = (1.0 - shares.iter().filter_map(|share| share.fraction).sum::<f64>()).max(0.0);
        let unweighted = shares.iter().filter(|share| share.fraction.is_none()).count();
        let mut spans = Vec::new();
        let mut from = 0.0;
        for (index, share) in shares.iter().enumerate() {
            let fraction = share.fraction.unwrap_or(left / unweighted as f64);
            let to = if index + 1 == shares.len() { 1.0 } else { f64::min(from + fraction, 1.0) };
            if to > from {
                spans.push((share.colour, from, to));
            }
            from = to;
        }
        spans
    }
}
