//! Typed access to attributes. A bad value gives a warning and counts as absent; numbers come back
//! finite and within the range asked for.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::font_names::Face;
use super::image::Images;
use super::values::{INCH, MAX_INCHES, leading_number, lookup, quoted, quoted_whole, truth};
use crate::diagram::{Host, Image};
use crate::dot::{Attributes, Value};
use crate::error::Warning;
use crate::support::geometry::Vector;

/// The attributes whose bad values dot warns about. The others it passes over in silence.
const CHECKED_BY_DOT: [&str; 4] = ["arrowhead", "arrowtail", "ordering", "splines"];
const MAX_WARNINGS: usize = 100;

/// What the objects of one graph share while they are read.
pub(super) struct Context<'a> {
    pub host: Host,
    pub graph_name: &'a str,
    /// The font names met so far.
    pub faces: RefCell<HashMap<String, Face>>,
    pub images: Images,
    warnings: RefCell<Vec<Warning>>,
}

impl<'a> Context<'a> {
    pub fn new(host: Host, graph_name: &'a str) -> Self {
        Self { host, graph_name, faces: RefCell::default(), images: Images::default(), warnings: RefCell::default() }
    }

    /// A warning about something that dot does too, without a word. Its callers expect none.
    pub fn remark(&self, line: Option<usize>, message: String) {
        if !self.host.is_dot() {
            self.warn(line, message);
        }
    }

    /// Records a warning, unless the same was given before.
    pub fn warn(&self, line: Option<usize>, message: String) {
        let mut warnings = self.warnings.borrow_mut();
        if warnings.len() > MAX_WARNINGS || warnings.iter().any(|earlier| earlier.message == message) {
            return;
        }
        let count = warnings.len();
        warnings.push(match count {
            MAX_WARNINGS => Warning { line: None, message: "further warnings about attributes are left out".into() },
            _ => Warning { line, message },
        });
    }

    pub fn reader(&'a self, attributes: &'a Attributes) -> Reader<'a> {
        Reader { attributes, context: self }
    }

    pub fn into_warnings(self) -> Vec<Warning> {
        self.warnings.into_inner()
    }
}

/// The attributes of one object.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    pub attributes: &'a Attributes,
    pub context: &'a Context<'a>,
}

impl<'a> Reader<'a> {
    /// An empty value is DOT's way to unset an attribute.
    pub fn value(&self, name: &str) -> Option<&'a Value> {
        self.attributes.get(name).filter(|value| !value.text.is_empty())
    }

    pub fn text(&self, name: &str) -> Option<&'a str> {
        self.value(name).map(|value| &*value.text)
    }

    /// Warns about the value of an attribute.
    pub fn complain(&self, name: &str, complaint: &str) {
        if let Some(value) = self.attributes.get(name) {
            self.context.warn(Some(value.line), format!("{name}={}: {complaint}", quoted(&value.text)));
        }
    }

    /// Complains, unless we stand in for dot and that would not.
    pub fn quibble(&self, name: &str, complaint: &str) {
        if !self.context.host.is_dot() || name.starts_with("mlvo_") || CHECKED_BY_DOT.contains(&name) {
            self.complain(name, complaint);
        }
    }

    pub fn parsed<T>(&self, name: &str, expected: &str, parse: impl FnOnce(&'a str) -> Option<T>) -> Option<T> {
        let parsed = parse(self.text(name)?.trim());
        if parsed.is_none() {
            self.quibble(name, &format!("expected {expected}; ignored"));
        }
        parsed
    }

    pub fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> Option<T> {
        let chosen = lookup(choices, self.text(name)?.trim());
        if chosen.is_none() {
            let words: Vec<_> = choices.iter().map(|choice| choice.0).collect();
            self.quibble(name, &format!("expected {}; ignored", words.join(", ")));
        }
        chosen
    }

    /// As in dot, a word that is not known is false.
    pub fn flag(&self, name: &str) -> Option<bool> {
        let flag = truth(self.text(name)?.trim());
        if flag.is_none() {
            self.quibble(name, "expected true or false; using false");
        }
        Some(flag == Some(true))
    }

    pub fn is(&self, name: &str) -> bool {
        self.flag(name) == Some(true)
    }

    pub fn number(&self, name: &str, range: RangeInclusive<f64>) -> Option<f64> {
        self.parsed(name, "a number", leading_number).map(|number| self.clamped(name, number, range))
    }

    pub fn count(&self, name: &str, range: RangeInclusive<usize>) -> Option<usize> {
        self.number(name, *range.start() as f64..=*range.end() as f64).map(|number| number as usize)
    }

    /// A length in inches, as points.
    pub fn inches(&self, name: &str) -> Option<f64> {
        self.number(name, 0.0..=MAX_INCHES).map(|inches| inches * INCH)
    }

    /// `x,y` or one number for both.
    pub fn pair(&self, name: &str) -> Option<Vector> {
        let pair = self.parsed(name, "one number, or two with a comma", |text| {
            let x = leading_number(text)?;
            Some(Vector::new(x, text.split_once(',').and_then(|(_, y)| leading_number(y)).unwrap_or(x)))
        })?;
        Some(pair.map(|number| self.clamped(name, number, 0.0..=MAX_INCHES)))
    }

    pub fn image(&self, name: &str, line: usize) -> Option<Arc<Image>> {
        let warn = |cause| self.context.warn(Some(line), format!("image {} is left out: {cause}", quoted_whole(name)));
        self.context.images.load(name).map_err(warn).ok()
    }

    fn clamped(&self, name: &str, number: f64, range: RangeInclusive<f64>) -> f64 {
        let clamped = number.clamp(*range.start(), *range.end());
        if clamped != number {
            // dot has the same lower limits, but not the upper ones.
            let tell = if clamped > number { Self::quibble } else { Self::complain };
            tell(self, name, &format!("out of range; using {clamped}"));
        }
        clamped
    }
}
