//! Reads the attributes that choose a font.

use super::attributes::Reader;
use super::font_names::resolve;
use super::values::quoted;
use crate::diagram::font::{Font, SIZES};

impl Reader<'_> {
    pub(super) fn font(&self) -> Font {
        self.font_from(Font::default(), ["fontname", "fontsize", "fontcolor"])
    }

    /// `font`, changed by the three attributes named.
    pub(super) fn font_from(&self, mut font: Font, [name, size, colour]: [&str; 3]) -> Font {
        if let Some(value) = self.value(name) {
            (font.bold, font.italic) = (false, false);
            self.set_face(&mut font, &value.text, value.line);
        }
        font.size = self.number(size, SIZES).unwrap_or(font.size);
        font.colour = self.colour(colour).unwrap_or(font.colour);
        font
    }

    pub(super) fn set_face(&self, font: &mut Font, names: &str, line: usize) {
        let mut known = self.context.faces.borrow_mut();
        let face = known.get(names).cloned().unwrap_or_else(|| {
            let face = resolve(names).unwrap_or_else(|substitute| {
                let message = format!("font {} was not found; using {:?}", quoted(names), substitute.family);
                self.context.remark(Some(line), message);
                substitute
            });
            known.insert(names.to_owned(), face.clone());
            face
        });
        font.family = face.family;
        font.bold |= face.bold;
        font.italic |= face.italic;
    }
}
