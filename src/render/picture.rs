//! Parses our own SVG into the tree that PNG and PDF are made from, with a font for every text.

use std::sync::{Arc, LazyLock};

#[cfg(feature = "png")]
pub(super) use resvg::usvg;
#[cfg(not(feature = "png"))]
pub(super) use svg2pdf::usvg;
use usvg::fontdb::{self, Database, FaceInfo, Style, Weight};

use crate::error::Error;

/// A family built into the program, for machines that lack the one that was measured.
struct Substitute {
    /// The CSS family it stands for.
    generic: &'static str,
    name: &'static str,
    /// Regular, bold and italic.
    files: [fn() -> &'static [u8]; 3],
    /// At this share of the font size, its text is about as wide as the measured text.
    scale: f64,
}

const SUBSTITUTES: [Substitute; 3] = {
    use dejavu::{sans_condensed as sans, sans_mono as mono, serif_condensed as serif};
    [
        Substitute {
            generic: "sans-serif",
            name: "DejaVuSansCondensed",
            files: [sans::regular, sans::bold, sans::oblique],
            scale: 0.95,
        },
        Substitute {
            generic: "serif",
            name: "DejaVuSerifCondensed",
            files: [serif::regular, serif::bold, serif::italic],
            scale: 0.86,
        },
        Substitute {
            generic: "monospace",
            name: "DejaVuSansMono",
            files: [mono::regular, mono::bold, mono::oblique],
            scale: 1.0,
        },
    ]
};

static FONTS: LazyLock<Arc<Database>> = LazyLock::new(|| {
    let mut fonts = built_in_fonts();
    fonts.load_system_fonts();
    Arc::new(fonts)
});

/// The tree's unit is the SVG's point.
pub(super) fn parse(svg: &str) -> Result<usvg::Tree, Error> {
    parse_with(svg, FONTS.clone())
}

/// If `family` is a substitute: the CSS family that it stands for, and how much smaller it is set.
#[cfg(feature = "png")]
pub(super) fn substituted(family: &str) -> Option<(&'static str, f64)> {
    SUBSTITUTES.iter().find(|substitute| substitute.name == family).map(|found| (found.generic, found.scale))
}

fn parse_with(svg: &str, fonts: Arc<Database>) -> Result<usvg::Tree, Error> {
    let svg: String = svg
        .split_inclusive('>')
        .map(|piece| with_fitting_size(piece, &fonts).unwrap_or_else(|| piece.into()))
        .collect();
    let mut options = usvg::Options { dpi: 72.0, fontdb: fonts, ..Default::default() };
    // Images are embedded already; nothing may make the renderer open a file.
    options.image_href_resolver.resolve_string = Box::new(|_, _| None);
    usvg::Tree::from_str(&svg, &options)
        .map_err(|cause| Error::TooLarge(format!("cannot convert the drawing ({cause}); write SVG instead")))
}

fn built_in_fonts() -> Database {
    let mut fonts = Database::new();
    for substitute in &SUBSTITUTES {
        let variants = [
            ("", Weight::NORMAL, Style::Normal),
            ("-Bold", Weight::BOLD, Style::Normal),
            ("-Italic", Weight::NORMAL, Style::Italic),
        ];
        for (file, (suffix, weight, style)) in substitute.files.into_iter().zip(variants) {
            fonts.push_face_info(FaceInfo {
                id: fontdb::ID::dummy(),
                source: fontdb::Source::Binary(Arc::new(file())),
                index: 0,
                families: vec![(substitute.name.into(), fontdb::Language::English_UnitedStates)],
                post_script_name: format!("{}{suffix}", substitute.name),
                style,
                weight,
                stretch: fontdb::Stretch::Normal,
                monospaced: substitute.generic == "monospace",
            });
        }
    }
    fonts
}

/// `piece`, which ends with a tag, set in a substitute if it is text and none of its fonts is there.
fn with_fitting_size(piece: &str, fonts: &Database) -> Option<String> {
    let (before, tag) = piece.split_once("<text ")?;
    let attribute = |name: &str| Some(tag.split_once(&format!("{name}=\""))?.1.split_once('"')?.0);
    let (families, size) = (attribute("font-family")?, attribute("font-size")?);
    let (named, generic) = families.rsplit_once(',')?;
    // Only the names of installed fonts are quoted, and quotes are escaped in the SVG.
    let installed = |name: &str| {
        name.starts_with(['&', '\'']) || fonts.faces().any(|face| face.families.iter().any(|family| family.0 == name))
    };
    if named.split(',').any(installed) {
        return None;
    }
    let substitute = SUBSTITUTES.iter().find(|substitute| substitute.generic == generic)?;
    let smaller = size.parse::<f64>().ok()? * substitute.scale;
    let tag = tag.replacen(families, substitute.name, 1).replacen(
        &format!("font-size=\"{size}"),
        &format!("font-size=\"{smaller}"),
        1,
    );
    Some(format!("{before}<text {tag}"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Format, Options};

    fn text_widths(group: &usvg::Group) -> Vec<f32> {
        let widths = |node: &usvg::Node| match node {
            usvg::Node::Group(group) => text_widths(group),
            usvg::Node::Text(text) => vec![text.flattened().bounding_box().width()],
            _ => Vec::new(),
        };
        group.children().iter().flat_map(widths).collect()
    }

    #[test]
    fn text_fills_its_node_where_no_font_is_installed() {
        for font in ["Times", "Times-Bold", "Helvetica", "Courier-Oblique"] {
            let source = format!("graph {{ \"Build the release, привет 2024\" [shape=box, fontname=\"{font}\"] }}");
            let layout = crate::lay_out(&crate::dot::read(source).unwrap().graphs[0], &Options::default()).unwrap();
            let svg = String::from_utf8(layout.render(Format::Svg).unwrap()).unwrap();
            let widths = text_widths(parse_with(&svg, built_in_fonts().into()).unwrap().root());
            let room = layout.size()[0] as f32;
            assert!(
                matches!(widths[..], [width] if 0.8 * room < width && width < room),
                "{font}: {widths:?} in {room}"
            );
        }
    }
}
