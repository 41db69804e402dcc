//! A DOT graph with scoped defaults applied. Attribute values are not yet interpreted.

use std::sync::Arc;

/// An attribute's value. Of the escapes in a quoted string only `\"` and line continuations are
/// resolved.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Value {
    pub text: Arc<str>,
    /// Whether it was written as `<…>`; `text` is then what stood inside.
    pub html: bool,
    /// Counted from 1; 0 for a value that comes from no file.
    pub line: usize,
}

impl Value {
    pub fn plain(text: &str) -> Self {
        Self { text: text.into(), html: false, line: 0 }
    }
}

/// An attribute's name and value.
pub(crate) type Assignment = (Arc<str>, Value);

/// Attributes, sorted by name. Objects that only inherit defaults share one list.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Attributes(Arc<[Assignment]>);

impl Attributes {
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.0.binary_search_by(|(other, _)| (**other).cmp(name)).ok().map(|index| &self.0[index].1)
    }

    pub fn set(&mut self, name: Arc<str>, value: Value) {
        *self = self.with(&[(name, value)]);
    }

    /// These attributes after `changes`, of which the last for each name wins.
    pub fn with(&self, changes: &[Assignment]) -> Self {
        if changes.is_empty() {
            return self.clone();
        }
        let mut all: Vec<_> = changes.iter().rev().chain(self.assignments()).cloned().collect();
        all.sort_by(|a, b| a.0.cmp(&b.0));
        all.dedup_by(|a, b| a.0 == b.0);
        Self(all.into())
    }

    pub fn without(&self, is_unwanted: impl Fn(&str) -> bool) -> Self {
        Self(self.0.iter().filter(|(name, _)| !is_unwanted(name)).cloned().collect())
    }

    pub fn assignments(&self) -> &[Assignment] {
        &self.0
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.0.iter().map(|(name, value)| (&**name, value))
    }
}

/// A graph with DOT attributes, from [`read`](super::read) or [`Graph::from_petgraph`].
#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub(crate) name: Option<String>,
    pub(crate) directed: bool,
    pub(crate) strict: bool,
    pub(crate) attributes: Attributes,
    /// In order of first mention.
    pub(crate) nodes: Vec<Node>,
    /// In input order. Ports written at an end are the attributes `tailport` and `headport`.
    pub(crate) edges: Vec<Edge>,
    /// In order of first opening, so a parent comes before its children.
    pub(crate) subgraphs: Vec<Subgraph>,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub name: String,
    pub attributes: Attributes,
}

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub tail: usize,
    pub head: usize,
    pub attributes: Attributes,
}

#[derive(Clone, Debug)]
pub(crate) struct Subgraph {
    pub name: Option<String>,
    pub parent: Option<usize>,
    /// Its own and those inherited when it was opened.
    pub attributes: Attributes,
    /// The nodes and edges mentioned directly in it, each once; those of its children are not repeated.
    pub nodes: Vec<usize>,
    pub edges: Vec<usize>,
}
