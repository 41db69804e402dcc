//! The fonts of pictures: the installed ones, and a built-in substitute for each of CSS's generic families.

use std::sync::{Arc, LazyLock};

use resvg::usvg::fontdb::{self, Database, FaceInfo, Family, ID, Query, Style, Weight};
use resvg::usvg::{self, FontFamily};

use crate::diagram::Font;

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

pub(super) fn installed() -> Arc<Database> {
    static FONTS: LazyLock<Arc<Database>> = LazyLock::new(|| {
        let mut fonts = built_in();
        fonts.load_system_fonts();
        Arc::new(fonts)
    });
    FONTS.clone()
}

pub(super) fn built_in() -> Database {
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

/// If `family` is a substitute: the CSS family that it stands for, and how much smaller it is set.
#[cfg(feature = "png")]
pub(in crate::render) fn substituted(family: &str) -> Option<(&'static str, f64)> {
    SUBSTITUTES.iter().find(|substitute| substitute.name == family).map(|found| (found.generic, found.scale))
}

/// The face that a font of the diagram is set in.
#[derive(Clone)]
pub(super) struct Choice {
    pub face: ID,
    /// What selects it in CSS.
    pub family: String,
    pub scale: f64,
}

/// The font that was measured, or else its substitute.
pub(super) fn choose(fonts: &Database, font: &Font) -> Choice {
    let weight = if font.bold { Weight::BOLD } else { Weight::NORMAL };
    let style = if font.italic { Style::Italic } else { Style::Normal };
    let css = font.family.css();
    let (named, generic) = css.rsplit_once(',').unwrap_or_default();
    let names: Vec<&str> = named.strip_prefix('\'').map_or(named.split(',').collect(), |_| vec![font.family.name()]);
    match find(fonts, &names, weight, style) {
        Some(face) => Choice { face, family: css.into(), scale: 1.0 },
        None => {
            let Substitute { name, scale, .. } = *substitute_for(generic);
            let face = find(fonts, &[name], weight, style).expect("substitutes are built in");
            Choice { face, family: name.into(), scale }
        }
    }
}

/// The face for a list of families in CSS. As in a browser there always is one.
pub(super) fn select(fonts: &Database, font: &usvg::Font) -> Option<ID> {
    let style = if font.style() == usvg::FontStyle::Normal { Style::Normal } else { Style::Italic };
    let first_of = |names: &[&str]| find(fonts, names, Weight(font.weight()), style);
    let generic = |kind: &str| {
        let usual = match kind {
            "sans-serif" => ["Helvetica", "Arial", "Liberation Sans"],
            "monospace" => ["Courier New", "Liberation Mono", "Courier"],
            _ => ["Times", "Times New Roman", "Liberation Serif"],
        };
        first_of(&usual).or_else(|| first_of(&[substitute_for(kind).name]))
    };
    let face = |family: &FontFamily| match family {
        FontFamily::Named(name) => first_of(&[name]),
        other => generic(&other.to_string()),
    };
    // A missing family that everyone knows still tells its kind.
    let alike = |family: &FontFamily| match family.to_string().to_lowercase() {
        name if name.contains("mono") || name.contains("courier") => generic("monospace"),
        name if ["sans", "arial", "helvetica"].iter().any(|word| name.contains(word)) => generic("sans-serif"),
        _ => None,
    };
    let families = font.families();
    families.iter().find_map(face).or_else(|| families.iter().find_map(alike)).or_else(|| generic("serif"))
}

fn substitute_for(generic: &str) -> &'static Substitute {
    SUBSTITUTES.iter().find(|substitute| substitute.generic == generic).unwrap_or(&SUBSTITUTES[0])
}

fn find(fonts: &Database, names: &[&str], weight: Weight, style: Style) -> Option<ID> {
    let families: Vec<Family> = names.iter().map(|name| Family::Name(name)).collect();
    fonts.query(&Query { families: &families, weight, style, ..Query::default() })
}
