//! Numbers and users' text inside XML and HTML.

use std::fmt::{self, Display, Formatter, Write};

/// Text that stays text, in an element or in a quoted attribute, and on one line.
pub(crate) struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => out.write_str("&amp;"),
            '<' => out.write_str("&lt;"),
            '>' => out.write_str("&gt;"),
            '"' => out.write_str("&quot;"),
            '\'' | '\n' | '\r' | '\t' => write!(out, "&#{};", u32::from(character)),
            // XML cannot hold these in any form.
            '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => out.write_char(char::REPLACEMENT_CHARACTER),
            _ => out.write_char(character),
        })
    }
}

/// An address in visible ASCII, for the formats that allow nothing else.
pub(super) fn as_uri(address: &str) -> String {
    let spell = |byte: u8| if byte.is_ascii_graphic() { char::from(byte).into() } else { format!("%{byte:02X}") };
    address.bytes().map(spell).collect()
}

/// A number with at most two decimals.
pub(crate) struct Short(pub f64);

impl Display for Short {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        // Integers print several times faster than floats, and a drawing is mostly numbers.
        let hundredths = (self.0 * 100.0).round() as i64;
        if hundredths < 0 {
            out.write_char('-')?;
        }
        let (whole, fraction) = (hundredths.unsigned_abs() / 100, hundredths.unsigned_abs() % 100);
        match fraction {
            0 => write!(out, "{whole}"),
            _ if fraction % 10 == 0 => write!(out, "{whole}.{}", fraction / 10),
            _ => write!(out, "{whole}.{fraction:02}"),
        }
    }
}

/// Appends formatted text to a `String`, which cannot fail.
macro_rules! put {
    ($out:expr, $($format:tt)*) => {{
        let _ = std::fmt::Write::write_fmt(&mut $out, format_args!($($format)*));
    }};
}
pub(crate) use put;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_lose_needless_digits() {
        let written = [12.0, -0.5, 3.046, -0.001].map(|number| Short(number).to_string());
        assert_eq!(written, ["12", "-0.5", "3.05", "0"]);
    }
}
