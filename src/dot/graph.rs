//! A DOT graph with scoped defaults applied. Attribute values are not yet interpreted.

use std::collections::BTreeMap;
use std::sync::Arc;

/// An attribute's value. Of the escapes in a quoted string only `\"` and line continuations are
/// resolved.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Value {
    pub text: Arc<str>,
    /// Whether it was written as `<…>`; `text` is then what stood inside.
    pub html: bool,
    pub line: usize,
}

/// Attributes by name. Objects that only inherit defaults share one map.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Attributes(Arc<BTreeMap<Arc<str>, Value>>);

impl Attributes {
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.0.get(name)
    }

    pub fn set(&mut self, name: Arc<str>, value: Value) {
        Arc::make_mut(&mut self.0).insert(name, value);
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.0.iter().map(|(name, value)| (&**name, value))
    }
}

/// One graph of a DOT file.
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
