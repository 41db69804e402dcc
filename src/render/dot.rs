//! DOT that reads back as the same graph, here and in Graphviz. It uses no node or edge defaults: every
//! object carries its own attributes. Nodes, edges and subgraphs keep their order, and each edge is written
//! once, in a subgraph that holds it.

use super::markup::put;
use super::spelling::{self, literal, name};
use crate::dot::{Attributes, Graph, Value};

/// Graphviz reads no more than 16 KiB of a quoted string without a break.
const LONGEST_LINE: usize = 4096;

pub(crate) fn write(graph: &Graph) -> String {
    let mut writer = Writer::new(graph);
    let strict = if graph.strict { "strict " } else { "" };
    let (keyword, operator) = if graph.directed { ("digraph", "->") } else { ("graph", "--") };
    put!(writer.out, "{strict}{}{{\n", heading(keyword, graph.name.as_deref()));
    writer.graph_statement(graph.attributes.iter().collect());
    for node in &graph.nodes {
        writer.statement(&name(&node.name), node.attributes.iter());
    }
    for (index, edge) in graph.edges.iter().enumerate() {
        writer.go_to_edge(index);
        let ends = format!("{} {operator} {}", name(&graph.nodes[edge.tail].name), name(&graph.nodes[edge.head].name));
        writer.statement(&ends, edge.attributes.iter());
    }
    writer.introduce_up_to(graph.subgraphs.len());
    writer.go_to(None);
    writer.out + "}\n"
}

struct Writer<'a> {
    graph: &'a Graph,
    out: String,
    /// For each edge, the last subgraph that holds it.
    homes: Vec<Option<usize>>,
    /// For each subgraph, whether it or one within it is the home of an edge.
    has_edges: Vec<bool>,
    /// How many subgraphs have been written with their attributes and nodes.
    introduced: usize,
    /// Outermost first.
    open: Vec<usize>,
}

impl<'a> Writer<'a> {
    fn new(graph: &'a Graph) -> Self {
        let (mut homes, mut has_edges) = (vec![None; graph.edges.len()], vec![false; graph.subgraphs.len()]);
        for (index, subgraph) in graph.subgraphs.iter().enumerate().rev() {
            for &edge in &subgraph.edges {
                has_edges[index] |= *homes[edge].get_or_insert(index) == index;
            }
            if let Some(parent) = subgraph.parent {
                has_edges[parent] |= has_edges[index];
            }
        }
        Self { graph, out: String::new(), homes, has_edges, introduced: 0, open: Vec::new() }
    }

    fn go_to_edge(&mut self, edge: usize) {
        let home = self.homes[edge];
        self.introduce_up_to(home.map_or(0, |home| home + 1));
        self.go_to(home);
    }

    fn introduce_up_to(&mut self, end: usize) {
        while self.introduced < end {
            let next = self.introduced;
            self.go_to(self.graph.subgraphs[next].parent);
            self.introduce(next);
        }
    }

    /// Opens the next subgraph for the first time.
    fn introduce(&mut self, index: usize) {
        let graph = self.graph;
        let this = &graph.subgraphs[index];
        let inherited: &Attributes =
            this.parent.map_or(&graph.attributes, |parent| &graph.subgraphs[parent].attributes);
        self.introduced = index + 1;
        self.enter(index);

        let unset = Value::plain("");
        let differs = |name, value: &Value| {
            inherited.get(name).is_none_or(|other| (&other.text, other.html) != (&value.text, value.html))
        };
        let changed = this.attributes.iter().filter(|&(name, value)| differs(name, value));
        let dropped =
            inherited.iter().filter(|(name, _)| this.attributes.get(name).is_none()).map(|(name, _)| (name, &unset));
        self.graph_statement(changed.chain(dropped).collect());
        for &node in &this.nodes {
            self.statement(&name(&graph.nodes[node].name), std::iter::empty());
        }
    }

    /// Only a subgraph with a name can be opened again, so this may stop short of `target`.
    fn go_to(&mut self, target: Option<usize>) {
        if self.open.last().copied() == target {
            return;
        }
        let subgraphs = &self.graph.subgraphs;
        let mut path: Vec<usize> = std::iter::successors(target, |&inner| subgraphs[inner].parent).collect();
        path.reverse();
        while !path.starts_with(&self.open) {
            self.leave();
        }
        let rest = path.split_off(self.open.len());
        rest.into_iter().take_while(|&index| subgraphs[index].name.is_some()).for_each(|index| self.enter(index));
    }

    fn enter(&mut self, index: usize) {
        let heading = heading("subgraph", self.graph.subgraphs[index].name.as_deref());
        put!(self.out, "{}{heading}{{\n", "\t".repeat(self.open.len() + 1));
        self.open.push(index);
    }

    /// Closes the innermost subgraph, unless its next child is due: that is opened instead.
    fn leave(&mut self) {
        let (subgraphs, next) = (&self.graph.subgraphs, self.introduced);
        let is_child = subgraphs.get(next).is_some_and(|next| next.parent == self.open.last().copied());
        if is_child && (!self.has_edges[next] || self.open.iter().any(|&open| subgraphs[open].name.is_none())) {
            return self.introduce(next);
        }
        put!(self.out, "{}}}\n", "\t".repeat(self.open.len()));
        self.open.pop();
    }

    fn graph_statement(&mut self, attributes: Vec<(&str, &Value)>) {
        if !attributes.is_empty() {
            self.statement("graph", attributes.into_iter());
        }
    }

    fn statement<'v>(&mut self, subject: &str, attributes: impl Iterator<Item = (&'v str, &'v Value)>) {
        let assignment = |(key, value): (&str, &Value)| {
            // Drawing operations mean the same in angle brackets.
            let value = if key.ends_with("draw_") { name(&value.text) } else { literal(value) };
            format!("{}={}", name(key), spelling::broken(value, LONGEST_LINE))
        };
        let list: Vec<_> = attributes.map(assignment).collect();
        let list = if list.is_empty() { String::new() } else { format!(" [{}]", list.join(", ")) };
        put!(self.out, "{}{subject}{list};\n", "\t".repeat(self.open.len() + 1));
    }
}

fn heading(keyword: &str, own: Option<&str>) -> String {
    own.map_or(format!("{keyword} "), |own| format!("{keyword} {} ", name(own)))
}
