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
    /// [`Svg`](Self::Svg) without the XML declaration, to put inside HTML.
    SvgInline,
    /// JPEG, sized as [`Png`](Self::Png) is.
    #[cfg(feature = "png")]
    Jpeg,
    /// GIF, sized as [`Png`](Self::Png) is.
    #[cfg(feature = "png")]
    Gif,
    /// Lossless WebP, sized as [`Png`](Self::Png) is, but of at most 16,383 pixels a side.
    #[cfg(feature = "png")]
    Webp,
    /// PostScript of one page.
    #[cfg(feature = "png")]
    Ps,
    /// Encapsulated PostScript.
    #[cfg(feature = "png")]
    Eps,
    /// [`Dot`](Self::Dot) with Graphviz's drawing operations.
    Xdot,
    /// [`Json0`](Self::Json0) with the drawing operations.
    Json,
    /// [`Plain`](Self::Plain) with the ports of edges.
    PlainExt,
    /// A server-side image map for the PNG.
    Imap,
    /// The graph as DOT, without the layout.
    Canon,
    /// The graph as JSON, without the layout.
    DotJson,
    /// [`DotJson`](Self::DotJson) with the drawing operations that the input has.
    XdotJson,
}

#[cfg(feature = "cli")]
impl Format {
    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        NAMES.iter().map(|&(name, _)| name)
    }

    /// Whether several graphs can follow each other in one file.
    pub(crate) fn holds_many(self) -> bool {
        use Format::*;
        #[cfg(feature = "png")]
        if self == Ps {
            return true;
        }
        self.is_dot() || matches!(self, Plain | PlainExt | Json0 | Json | DotJson | XdotJson | Cmapx | Imap | SvgInline)
    }

    /// Whether it holds all that its input did, and so may replace it.
    pub(crate) fn is_dot(self) -> bool {
        matches!(self, Self::Dot | Self::Xdot | Self::Canon)
    }

    pub(crate) fn needs_layout(self) -> bool {
        !matches!(self, Self::Canon | Self::DotJson | Self::XdotJson)
    }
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
    ("svg_inline", Format::SvgInline),
    #[cfg(feature = "png")]
    ("jpg", Format::Jpeg),
    #[cfg(feature = "png")]
    ("jpeg", Format::Jpeg),
    #[cfg(feature = "png")]
    ("jpe", Format::Jpeg),
    #[cfg(feature = "png")]
    ("gif", Format::Gif),
    #[cfg(feature = "png")]
    ("webp", Format::Webp),
    #[cfg(feature = "png")]
    ("ps", Format::Ps),
    #[cfg(feature = "png")]
    ("eps", Format::Eps),
    ("xdot", Format::Xdot),
    ("json", Format::Json),
    ("plain-ext", Format::PlainExt),
    ("imap", Format::Imap),
    ("canon", Format::Canon),
    ("dot_json", Format::DotJson),
    ("xdot_json", Format::XdotJson),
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
