//! Interprets the attributes of the tags in an HTML-like label.

use super::table::{Cell, Content, Filling, Properties};
use super::tokens::Tag;
use crate::diagram::font::{self, Font};
use crate::diagram::look::Surface;
use crate::diagram::read::attributes::Reader;
use crate::diagram::read::colour::paint;
use crate::diagram::read::escapes::Subject;
use crate::diagram::read::image_scale::Scale;
use crate::diagram::read::link::tooltip;
use crate::diagram::read::picture::Fault;
use crate::diagram::read::text::Paragraph;
use crate::diagram::read::values::{leading_number, lookup, quoted, truth};
use crate::diagram::{Colour, Justify, Link, Pen, Share};
use crate::support::geometry::Vector;

const MAX_LENGTH: f64 = 65_535.0;
const MAX_THICKNESS: f64 = 255.0;
const JUSTIFY: [(&str, Justify); 3] = [("left", Justify::Left), ("center", Justify::Centre), ("right", Justify::Right)];
const KNOWN: &str = "align balign bgcolor border cellborder cellpadding cellspacing color colspan columns fixedsize \
    gradientangle height href id port rows rowspan sides style target title tooltip valign width";

/// Where a label stands.
pub(super) struct Source<'a> {
    pub reader: Reader<'a>,
    pub subject: Subject<'a>,
    pub line: usize,
}

/// What a table decides for its rows and cells.
pub(super) struct Inherited {
    pub colour: Colour,
    pub spacing: f64,
    pub rule_rows: bool,
    rule_columns: bool,
    border: f64,
    padding: f64,
}

impl Source<'_> {
    pub fn warn(&self, message: String) {
        self.reader.context.warn(Some(self.line), message);
    }

    fn parsed<T>(&self, tag: &Tag, name: &str, parse: impl FnOnce(&str) -> Option<T>) -> Option<T> {
        let text = tag.get(name)?;
        let parsed = parse(text.trim());
        if parsed.is_none() {
            self.warn(format!("{name}={} is not valid in <{}>; ignored", quoted(text), tag.name));
        }
        parsed
    }

    fn number(&self, tag: &Tag, name: &str, most: f64) -> Option<f64> {
        self.parsed(tag, name, |text| leading_number(text).filter(|number| (0.0..=most).contains(number)))
    }

    fn colours(&self, tag: &Tag, name: &str) -> Option<Vec<Share>> {
        tag.get(name).map(|text| self.reader.colour_list(text, self.line))
    }

    pub fn justify(&self, tag: &Tag, name: &str) -> Option<Justify> {
        self.parsed(tag, name, |text| lookup(&JUSTIFY, text))
    }

    /// The font and the rise above the baseline inside a text tag.
    pub fn text_style(&self, tag: &Tag, outer: &Font, mut rise: f64) -> Result<(Font, f64), Fault> {
        let mut font = outer.clone();
        match tag.name.as_str() {
            "b" => font.bold = true,
            "i" => font.italic = true,
            "u" => font.underline = true,
            "o" => font.overline = true,
            "s" => font.strike = true,
            "sub" | "sup" => {
                rise += font.size * if tag.name == "sup" { 0.33 } else { -0.2 };
                font.size = (0.75 * font.size).max(*font::SIZES.start());
            }
            "font" => {
                if let Some(face) = tag.get("face") {
                    self.reader.set_face(&mut font, face, self.line);
                }
                let size = self.number(tag, "point-size", *font::SIZES.end());
                font.size = size.map_or(font.size, |size| size.max(*font::SIZES.start()));
                font.colour = self.colours(tag, "color").map_or(font.colour, |shares| shares[0].colour);
            }
            "html" => {}
            "tr" | "td" | "hr" | "vr" => return Err(Fault::Malformed(format!("<{}> is out of place", tag.name))),
            other => self.warn(format!("{} is not a known tag; ignored", quoted(other))),
        }
        Ok((font, rise))
    }

    pub fn image(&self, tag: &Tag) -> Filling {
        let scale =
            self.parsed(tag, "scale", Scale::parse).or_else(|| self.reader.text("imagescale").and_then(Scale::parse));
        match self.reader.image(tag.get("src").unwrap_or_default(), self.line) {
            Some(image) => Filling::Image(image, scale.unwrap_or_default()),
            None => Filling::Content(Content::Text(Paragraph::default())),
        }
    }

    pub fn table(&self, tag: &Tag, colour: Colour) -> (Properties, Inherited) {
        let properties = self.properties(tag, colour, 1.0);
        let ruled = |name| self.parsed(tag, name, |text| (text == "*").then_some(())).is_some();
        let inherited = Inherited {
            colour: properties.surface.pen.colour,
            spacing: self.number(tag, "cellspacing", MAX_THICKNESS).unwrap_or(2.0),
            rule_rows: ruled("rows"),
            rule_columns: ruled("columns"),
            border: self.number(tag, "cellborder", MAX_THICKNESS).unwrap_or(properties.surface.pen.width),
            padding: self.number(tag, "cellpadding", MAX_THICKNESS).unwrap_or(2.0),
        };
        (properties, inherited)
    }

    pub fn cell(&self, tag: &Tag, table: &Inherited, filling: Filling) -> Cell {
        let span = |name| self.number(tag, name, MAX_LENGTH).map_or(1, |span| (span as usize).max(1));
        Cell {
            properties: self.properties(tag, table.colour, table.border),
            padding: self.number(tag, "cellpadding", MAX_THICKNESS).unwrap_or(table.padding),
            span: [span("colspan"), span("rowspan")],
            lines_fill_width: tag.get("align").is_some_and(|align| align.eq_ignore_ascii_case("text")),
            justify: self.justify(tag, "balign").unwrap_or_default(),
            ruled: table.rule_columns,
            filling,
        }
    }

    fn properties(&self, tag: &Tag, colour: Colour, border: f64) -> Properties {
        for (name, _) in tag.attributes.iter().filter(|(name, _)| !KNOWN.split(' ').any(|known| known == name)) {
            self.warn(format!("{} is not an attribute of <{}>; ignored", quoted(name), tag.name));
        }
        let style = self.reader.style_list(tag.get("style").unwrap_or_default(), self.line);
        let pen = Pen {
            colour: self.colours(tag, "color").map_or(colour, |shares| shares[0].colour),
            width: self.number(tag, "border", MAX_THICKNESS).unwrap_or(border),
            dash: style.dash,
            dash_end: 0.0,
        };
        let angle = self.number(tag, "gradientangle", 360.0).unwrap_or(0.0);
        let fill = paint(&self.colours(tag, "bgcolor").unwrap_or_default(), angle, style.radial);
        let share = |name, words: &[_]| self.parsed(tag, name, |text| lookup(words, text)).unwrap_or(0.5);
        let length = |name| self.number(tag, name, MAX_LENGTH).unwrap_or(0.0);
        let sides = tag.get("sides").unwrap_or("rblt").to_ascii_lowercase();
        Properties {
            surface: Surface { pen, fill, rounded: style.rounded, bands: Vec::new() },
            invisible: style.invisible,
            sides: ['r', 'b', 'l', 't'].map(|side| sides.contains(side)),
            least: Vector::new(length("width"), length("height")),
            fixed: self.parsed(tag, "fixedsize", truth).unwrap_or(false),
            alignment: Vector::new(
                share("align", &[("left", 0.0), ("center", 0.5), ("text", 0.5), ("right", 1.0)]),
                share("valign", &[("top", 0.0), ("middle", 0.5), ("bottom", 1.0)]),
            ),
            port: tag.get("port").map(str::to_owned),
            id: tag.get("id").map(|id| self.subject.substitute(id).into_owned()),
            link: self.link(tag).map(Box::new),
        }
    }

    fn link(&self, tag: &Tag) -> Option<Link> {
        let address = tag.get("href").and_then(|text| self.reader.address(&self.subject.substitute(text), self.line));
        let tooltip = tag.get("tooltip").or(tag.get("title")).map(|text| tooltip(text, self.subject));
        let target = tag.get("target").map(|text| self.subject.substitute(text).into_owned());
        (address.is_some() || tooltip.is_some()).then_some(Link { address, tooltip, target })
    }
}
