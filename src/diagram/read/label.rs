//! A label attribute as measured content: plain text, or what an HTML-like label holds.

use super::attributes::Reader;
use super::escapes::Subject;
use super::html::{self, Content};
use super::link;
use super::picture::{Fault, MAX_NESTING, Picture};
use super::text::Paragraph;
use crate::diagram::font::Font;
use crate::diagram::marks::centred;
use crate::diagram::{Caption, Justify, Label};
use crate::dot::Value;
use crate::error::Error;

impl<'a> Reader<'a> {
    /// Refuses a label that is nested too deeply, and warns about a malformed one.
    pub(super) fn tolerate(&self, fault: Fault, name: &str) -> Result<(), Error> {
        match fault {
            Fault::Malformed(cause) => {
                self.complain(name, &format!("{cause}; shown as plain text"));
                Ok(())
            }
            Fault::TooDeep => {
                let line = self.value(name).map_or(0, |value| value.line);
                Err(Error::TooLarge(format!("the {name} on line {line} is nested more than {MAX_NESTING} deep")))
            }
        }
    }

    pub(super) fn content(&self, name: &str, value: &Value, font: &Font, subject: Subject) -> Result<Content, Error> {
        let subject = Subject { label: subject.label.filter(|_| name != "label"), ..subject };
        if !value.html {
            return Ok(Content::Text(Paragraph::plain(&subject.substitute(&value.text), font)));
        }
        html::parse(value, *self, font, subject).or_else(|fault| {
            self.tolerate(fault, name)?;
            Ok(Content::Text(Paragraph::plain(&html::without_tags(&value.text), font)))
        })
    }

    /// A label that stands on its own.
    pub(super) fn label(&self, name: &str, font: &Font, subject: Subject) -> Result<Option<Label>, Error> {
        let Some(value) = self.value(name) else { return Ok(None) };
        let content = self.content(name, value, font, subject)?;
        let size = content.size();
        let mut picture = Picture::default();
        content.draw(centred(size), Justify::Centre, &mut picture);
        Ok(Some(Label { size, marks: picture.marks.into() }))
    }

    /// The label of a graph or cluster.
    pub(super) fn caption(&self, subject: Subject, top_by_default: bool) -> Result<Option<Caption>, Error> {
        let at_top = match self.initial("labelloc", "tcb") {
            Some('t') => true,
            Some('b') => false,
            _ => top_by_default,
        };
        let justify = match self.initial("labeljust", "lcr") {
            Some('l') => Justify::Left,
            Some('r') => Justify::Right,
            _ => Justify::Centre,
        };
        let Some(mut label) = self.label("label", &self.font(), subject)? else { return Ok(None) };
        link::hand_down(&mut label.marks, self.link(&link::OBJECT, subject).as_ref());
        Ok(Some(Caption { label, at_top, justify }))
    }

    /// The first letter of a value, which is all that dot reads of `labelloc` and `labeljust`.
    pub(super) fn initial(&self, name: &str, letters: &str) -> Option<char> {
        let first = self.text(name)?.chars().next()?.to_ascii_lowercase();
        if !letters.contains(first) {
            let letters: Vec<String> = letters.chars().map(String::from).collect();
            self.quibble(name, &format!("expected {}; ignored", letters.join(", ")));
        }
        Some(first)
    }

    /// The label as it was written, unless it is markup.
    pub(super) fn plain_label(&self) -> Option<&'a str> {
        self.value("label").filter(|value| !value.html).map(|value| &*value.text)
    }
}
