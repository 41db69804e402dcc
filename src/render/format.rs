//! The output formats and their names.

use crate::error::Error;

/// An output format. It parses from the name that Graphviz's `-T` has for it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// SVG, in the element structure of Graphviz's.
    #[default]
    Svg,
    /// PNG at 96 pixels an inch or the graph's `dpi`, scaled down past 32,000 pixels a side or 100 million in all.
    #[cfg(feature = "png")]
    Png,
    /// PDF of one page.
    #[cfg(feature = "pdf")]
    Pdf,
    /// DOT with positions, which `neato -n2` renders.
    Dot,
    /// Graphviz's line-based list of positions.
    Plain,
    /// Graphviz's JSON form of DOT with positions.
    Json0,
    /// An HTML image map for the PNG.
    Cmapx,
    /// One HTML page that needs no network, to pan, zoom and search the drawing and to follow its edges.
    Html,
}

const NAMES: &[(&str, Format)] = &[
    ("svg", Format::Svg),
    #[cfg(feature = "png")]
    ("png", Format::Png),
    #[cfg(feature = "pdf")]
    ("pdf", Format::Pdf),
    ("dot", Format::Dot),
    ("gv", Format::Dot),
    ("plain", Format::Plain),
    ("json0", Format::Json0),
    ("cmapx", Format::Cmapx),
    ("html", Format::Html),
];

impl std::str::FromStr for Format {
    type Err = Error;

    /// A renderer after a colon, as in `png:cairo`, is ignored.
    fn from_str(text: &str) -> Result<Self, Error> {
        let name = text.split(':').next().unwrap_or(text);
        NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, format)| format).ok_or_else(|| {
            let supported: Vec<_> = NAMES.iter().map(|&(name, _)| name).collect();
            Error::Invalid(format!("the format `{text}` is not supported; use one of: {}", supported.join(" ")))
        })
    }
}
