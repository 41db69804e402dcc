//! Gives statements their meaning: names become indices, defaults are applied by scope, and
//! subgraphs at the ends of edges are expanded.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::limits::{self, Tally};
use super::{Assignment, Attributes, Edge, Graph, Node, Presets, Subgraph, Value};
use crate::error::Error;

/// What a `graph`, `node` or `edge` statement sets.
#[derive(Clone, Copy)]
pub(super) enum Target {
    Graph,
    Node,
    Edge,
}

pub(super) struct Mention {
    pub node: usize,
    pub port: Option<Value>,
}

/// What stands on one side of an edge operator.
pub(super) enum EdgeEnd {
    Nodes(Vec<Mention>),
    Subgraph(usize),
}

#[derive(Clone, Default)]
struct Defaults {
    node: Attributes,
    edge: Attributes,
}

/// What is needed of a subgraph only while it can still be reopened.
#[derive(Default)]
struct Scope {
    /// Set in this subgraph itself. On reopening they are laid over the parent's current ones.
    own_defaults: Defaults,
    children: Vec<usize>,
}

pub(super) struct Builder<'a> {
    graph: Graph,
    presets: &'a Presets,
    tally: &'a mut Tally,
    scopes: Vec<Scope>,
    /// The subgraphs now open, each with the defaults that hold again when it closes.
    open: Vec<(usize, Defaults)>,
    defaults: Defaults,
    node_indices: HashMap<Box<str>, usize>,
    /// By parent and name: equal names under different parents are different subgraphs.
    subgraph_indices: HashMap<(Option<usize>, String), usize>,
    /// Edges that a later statement can name again: by their ends if strict, or else by `key` too.
    edge_indices: HashMap<(usize, usize, Option<Arc<str>>), usize>,
    attribute_names: HashSet<Arc<str>>,
}

impl<'a> Builder<'a> {
    pub fn new(name: Option<String>, directed: bool, strict: bool, presets: &'a Presets, tally: &'a mut Tally) -> Self {
        Self {
            graph: Graph { name, directed, strict, attributes: presets.graph.clone(), ..Graph::default() },
            presets,
            tally,
            scopes: Vec::new(),
            open: Vec::new(),
            defaults: Defaults { node: presets.node.clone(), edge: presets.edge.clone() },
            node_indices: HashMap::new(),
            subgraph_indices: HashMap::new(),
            edge_indices: HashMap::new(),
            attribute_names: HashSet::new(),
        }
    }

    pub fn finish(mut self) -> Graph {
        for subgraph in &mut self.graph.subgraphs {
            for members in [&mut subgraph.nodes, &mut subgraph.edges] {
                let mut seen = HashSet::new();
                members.retain(|&member| seen.insert(member));
            }
        }
        self.graph
    }

    pub fn is_directed(&self) -> bool {
        self.graph.directed
    }

    pub fn at_line(&mut self, line: usize) {
        self.tally.line = line;
    }

    /// One shared copy of `name`.
    pub fn attribute_name(&mut self, name: &str) -> Arc<str> {
        self.attribute_names.get(name).cloned().unwrap_or_else(|| {
            let name = Arc::<str>::from(name);
            self.attribute_names.insert(name.clone());
            name
        })
    }

    pub fn set_defaults(&mut self, target: Target, changes: &[Assignment]) -> Result<(), Error> {
        let current = self.current();
        let preset = match target {
            Target::Graph => &self.presets.graph,
            Target::Node => &self.presets.node,
            Target::Edge => &self.presets.edge,
        };
        let allowed = |(name, _): &&Assignment| current.is_some() || preset.get(name).is_none();
        // As in Graphviz, a key names one edge and is no default.
        let is_key = |(name, _): &&Assignment| matches!(target, Target::Edge) && &**name == "key";
        let changes: Vec<_> = changes.iter().filter(|change| allowed(change) && !is_key(change)).cloned().collect();
        let own = current.map(|index| &mut self.scopes[index].own_defaults);
        let (in_force, own) = match (target, current) {
            (Target::Graph, None) => (&mut self.graph.attributes, None),
            (Target::Graph, Some(index)) => (&mut self.graph.subgraphs[index].attributes, None),
            (Target::Node, _) => (&mut self.defaults.node, own.map(|own| &mut own.node)),
            (Target::Edge, _) => (&mut self.defaults.edge, own.map(|own| &mut own.edge)),
        };
        own.into_iter().chain([in_force]).try_for_each(|attributes| apply(attributes, &changes, self.tally))
    }

    pub fn open_subgraph(&mut self, name: Option<&str>) -> Result<usize, Error> {
        limits::check(self.open.len() + 1, limits::NESTING, "nested subgraphs", self.tally.line)?;
        let (parent, fresh) = (self.current(), self.scopes.len());
        let index = name.map_or(fresh, |name| *self.subgraph_indices.entry((parent, name.into())).or_insert(fresh));
        if index == fresh {
            self.tally.add_subgraph()?;
            let attributes = parent.map_or(&self.graph.attributes, |p| &self.graph.subgraphs[p].attributes).clone();
            let name = name.map(String::from);
            self.graph.subgraphs.push(Subgraph { name, parent, attributes, nodes: Vec::new(), edges: Vec::new() });
            self.scopes.push(Scope::default());
            if let Some(parent) = parent {
                self.scopes[parent].children.push(index);
            }
        }
        self.open.push((index, self.defaults.clone()));
        let own = &self.scopes[index].own_defaults;
        apply(&mut self.defaults.node, own.node.assignments(), self.tally)?;
        apply(&mut self.defaults.edge, own.edge.assignments(), self.tally)?;
        Ok(index)
    }

    pub fn close_subgraph(&mut self) {
        if let Some((_, outer_defaults)) = self.open.pop() {
            self.defaults = outer_defaults;
        }
    }

    /// The node of this name, which takes the defaults in force at its first mention.
    pub fn mention(&mut self, name: &str) -> Result<usize, Error> {
        let node = match self.node_indices.get(name) {
            Some(&node) => node,
            None => {
                self.tally.add_node()?;
                self.node_indices.insert(name.into(), self.graph.nodes.len());
                self.graph.nodes.push(Node { name: name.into(), attributes: self.defaults.node.clone() });
                self.graph.nodes.len() - 1
            }
        };
        if let Some(index) = self.current() {
            self.graph.subgraphs[index].nodes.push(node);
        }
        Ok(node)
    }

    /// A node statement if there is one end, or else a chain of edges.
    pub fn add_statement(&mut self, ends: Vec<EdgeEnd>, attributes: Vec<Assignment>) -> Result<(), Error> {
        match ends.as_slice() {
            [EdgeEnd::Nodes(mentions)] => (mentions.iter())
                .try_for_each(|mention| apply(&mut self.graph.nodes[mention.node].attributes, &attributes, self.tally)),
            [EdgeEnd::Subgraph(_)] => Ok(()),
            _ => self.add_chain(ends, &attributes),
        }
    }

    fn current(&self) -> Option<usize> {
        self.open.last().map(|&(index, _)| index)
    }

    fn add_chain(&mut self, ends: Vec<EdgeEnd>, changes: &[Assignment]) -> Result<(), Error> {
        let ends = ends.into_iter().map(|end| self.expand(end)).collect::<Result<Vec<_>, _>>()?;
        for pair in ends.windows(2) {
            self.tally.add_edges(pair[0].len().saturating_mul(pair[1].len()))?;
        }
        let mut shared = self.defaults.edge.clone();
        apply(&mut shared, changes, self.tally)?;
        let key = changes.iter().rfind(|(name, _)| &**name == "key").map(|(_, key)| &key.text);
        for pair in ends.windows(2) {
            for tail in &pair[0] {
                for head in &pair[1] {
                    self.add_edge([tail, head], key, changes, &shared)?;
                }
            }
        }
        Ok(())
    }

    /// A subgraph stands for its nodes and its descendants', oldest first.
    fn expand(&mut self, end: EdgeEnd) -> Result<Vec<Mention>, Error> {
        let mut pending = match end {
            EdgeEnd::Nodes(mentions) => return Ok(mentions),
            EdgeEnd::Subgraph(index) => vec![index],
        };
        let mut nodes = Vec::new();
        while let Some(index) = pending.pop() {
            let members = &self.graph.subgraphs[index].nodes;
            self.tally.add_copies(members.len() + 1)?;
            nodes.extend(members);
            pending.extend(&self.scopes[index].children);
        }
        nodes.sort_unstable();
        nodes.dedup();
        Ok(nodes.into_iter().map(|node| Mention { node, port: None }).collect())
    }

    /// `shared` is the edge defaults after `changes`, which new edges without ports can all use.
    fn add_edge(
        &mut self,
        mut ends: [&Mention; 2],
        key: Option<&Arc<str>>,
        changes: &[Assignment],
        shared: &Attributes,
    ) -> Result<(), Error> {
        let fresh = self.graph.edges.len();
        let index = self.edge_index(ends[0].node, ends[1].node, key);
        let has_port = ends.iter().any(|end| end.port.is_some());
        if index == fresh {
            let attributes = if has_port { &self.defaults.edge } else { shared }.clone();
            self.graph.edges.push(Edge { tail: ends[0].node, head: ends[1].node, attributes });
        } else if self.graph.edges[index].tail != ends[0].node {
            ends.reverse();
        }
        if index != fresh || has_port {
            let mut all = Vec::with_capacity(changes.len() + 2);
            for (name, end) in ["tailport", "headport"].into_iter().zip(ends) {
                all.extend(end.port.clone().map(|port| (self.attribute_name(name), port)));
            }
            all.extend_from_slice(changes);
            apply(&mut self.graph.edges[index].attributes, &all, self.tally)?;
        }
        if let Some(subgraph) = self.current() {
            self.graph.subgraphs[subgraph].edges.push(index);
        }
        Ok(())
    }

    /// The edge that is meant again, or else the next free index.
    fn edge_index(&mut self, tail: usize, head: usize, key: Option<&Arc<str>>) -> usize {
        let fresh = self.graph.edges.len();
        if !self.graph.strict && key.is_none() {
            return fresh;
        }
        let (first, second) = if self.graph.directed { (tail, head) } else { (tail.min(head), tail.max(head)) };
        let key = key.filter(|_| !self.graph.strict).cloned();
        *self.edge_indices.entry((first, second, key)).or_insert(fresh)
    }
}

fn apply(attributes: &mut Attributes, changes: &[Assignment], tally: &mut Tally) -> Result<(), Error> {
    if !changes.is_empty() {
        tally.add_copies(attributes.assignments().len() + changes.len())?;
        *attributes = attributes.with(changes);
    }
    Ok(())
}
