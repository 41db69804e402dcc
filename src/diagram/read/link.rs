//! Links, tooltips, ids and classes. No link that is let through can run a script.

use super::attributes::Reader;
use super::escapes::{Subject, decode_entities};
use super::text::split_lines;
use super::values::quoted;
use crate::diagram::look::Names;
use crate::diagram::{Identity, Link, Mark};

/// The attributes that give a link to one part of an object, each list in order of precedence.
pub(super) struct LinkAttributes {
    pub address: &'static [&'static str],
    pub tooltip: &'static [&'static str],
    pub target: &'static [&'static str],
}

pub(super) const OBJECT: LinkAttributes =
    LinkAttributes { address: &["href", "URL"], tooltip: &["tooltip"], target: &["target"] };

/// Browsers skip white space and control characters when they read a scheme.
fn can_run_script(address: &str) -> bool {
    let start: String = address.chars().filter(|c| c.is_ascii_graphic()).take(12).collect();
    ["javascript:", "vbscript:", "data:"].iter().any(|scheme| start.to_ascii_lowercase().starts_with(scheme))
}

pub(super) fn tooltip(text: &str, subject: Subject) -> String {
    let lines: Vec<String> = split_lines(&subject.substitute(text)).into_iter().map(|line| line.0).collect();
    decode_entities(&lines.join("\n")).into_owned()
}

/// A table or cell that has only a tooltip keeps the link of what lies around it.
pub(super) fn hand_down(marks: &mut [Mark], outer: Option<&Link>) {
    for mark in marks {
        let Mark::Anchor(anchor) = mark else { continue };
        if let Some(outer) = outer {
            anchor.link.address = anchor.link.address.take().or_else(|| outer.address.clone());
            anchor.link.target = anchor.link.target.take().or_else(|| outer.target.clone());
        }
        hand_down(&mut anchor.marks, Some(&anchor.link));
    }
}

impl Reader<'_> {
    pub(super) fn address(&self, text: &str, line: usize) -> Option<String> {
        if can_run_script(text) {
            self.context.warn(Some(line), format!("the link {} could run a script; dropped", quoted(text)));
            return None;
        }
        Some(text.to_owned())
    }

    pub(super) fn link(&self, names: &LinkAttributes, subject: Subject) -> Option<Link> {
        let first = |names: &[&str]| names.iter().find_map(|name| self.value(name));
        let address = first(names.address)
            .and_then(|value| self.address(&decode_entities(&subject.substitute(&value.text)), value.line));
        let text = first(names.tooltip).map(|value| &*value.text).or(subject.label.filter(|_| address.is_some()));
        let tooltip = text.map(|text| tooltip(text, subject));
        (address.is_some() || tooltip.is_some()).then(|| {
            let target = first(names.target).map(|value| subject.substitute(&value.text).into_owned());
            Link { address, tooltip, target }
        })
    }

    pub(super) fn identity(&self, names: &LinkAttributes, subject: Subject) -> Identity {
        let text = |name| self.text(name).map(|text| decode_entities(&subject.substitute(text)).into_owned());
        let comment = self.text("comment").map(str::to_owned);
        Identity::new(Names { id: text("id"), class: text("class"), comment, link: self.link(names, subject) })
    }
}
