//! Installed fonts. Nothing is read until a graph names a font that has no width table.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

static INSTALLED: LazyLock<fontdb::Database> = LazyLock::new(|| {
    let mut database = fontdb::Database::new();
    database.load_system_fonts();
    database
});

#[derive(Debug)]
pub(crate) struct SystemFamily {
    pub name: String,
    /// CSS's word for its kind.
    pub generic: &'static str,
    /// Regular, bold, italic and bold italic.
    faces: [fontdb::ID; 4],
    widths: Mutex<HashMap<(char, usize), Option<f64>>>,
}

impl SystemFamily {
    pub fn find(is_wanted: impl Fn(&str) -> bool, generic: &'static str) -> Option<Self> {
        let (name, _) = INSTALLED.faces().flat_map(|face| &face.families).find(|(name, _)| is_wanted(name))?;
        let face = |bold, italic| {
            INSTALLED.query(&fontdb::Query {
                families: &[fontdb::Family::Name(name)],
                weight: if bold { fontdb::Weight::BOLD } else { fontdb::Weight::NORMAL },
                style: if italic { fontdb::Style::Italic } else { fontdb::Style::Normal },
                ..Default::default()
            })
        };
        let faces = [face(false, false)?, face(true, false)?, face(false, true)?, face(true, true)?];
        Some(Self { name: name.clone(), generic, faces, widths: Mutex::default() })
    }

    pub(super) fn width(&self, character: char, variant: usize) -> Option<f64> {
        let read = |data: &[u8], index| {
            let face = ttf_parser::Face::parse(data, index).ok()?;
            Some(f64::from(face.glyph_hor_advance(face.glyph_index(character)?)?) / f64::from(face.units_per_em()))
        };
        let mut widths = self.widths.lock().unwrap_or_else(PoisonError::into_inner);
        *widths.entry((character, variant)).or_insert_with(|| INSTALLED.with_face_data(self.faces[variant], read)?)
    }
}
