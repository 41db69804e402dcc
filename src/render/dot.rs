//! DOT that reads back as the same graph. It uses no node or edge defaults: every object carries
//! its own attributes, so nodes and edges keep their order.

use crate::dot::{Attributes, Graph, Value, is_bare_id};

pub(crate) fn write(graph: &Graph) -> String {
    let strict = if graph.strict { "strict " } else { "" };
    let (keyword, operator) = if graph.directed { ("digraph", "->") } else { ("graph", "--") };
    let mut out = format!("{strict}{}{{\n", heading(keyword, graph.name.as_deref()));
    statement(&mut out, 1, "graph", graph.attributes.iter());
    for node in &graph.nodes {
        statement(&mut out, 1, &id(&node.name), node.attributes.iter());
    }
    let mut children = vec![Vec::new(); graph.subgraphs.len()];
    let mut outermost = Vec::new();
    for (index, subgraph) in graph.subgraphs.iter().enumerate() {
        subgraph.parent.map_or(&mut outermost, |parent| &mut children[parent]).push(index);
    }
    for index in outermost {
        subgraph(&mut out, graph, &children, index, 1);
    }
    for edge in &graph.edges {
        let ends = format!("{} {operator} {}", id(&graph.nodes[edge.tail].name), id(&graph.nodes[edge.head].name));
        statement(&mut out, 1, &ends, edge.attributes.iter());
    }
    out + "}\n"
}

fn subgraph(out: &mut String, graph: &Graph, children: &[Vec<usize>], index: usize, depth: usize) {
    let this = &graph.subgraphs[index];
    let inherited: &Attributes = this.parent.map_or(&graph.attributes, |parent| &graph.subgraphs[parent].attributes);
    let indent = "\t".repeat(depth);
    *out += &format!("{indent}{}{{\n", heading("subgraph", this.name.as_deref()));

    let unset = Value::plain("");
    let differs = |name, value: &Value| {
        inherited.get(name).is_none_or(|other| (&other.text, other.html) != (&value.text, value.html))
    };
    let changed = this.attributes.iter().filter(|&(name, value)| differs(name, value));
    let dropped =
        inherited.iter().filter(|(name, _)| this.attributes.get(name).is_none()).map(|(name, _)| (name, &unset));
    let own: Vec<_> = changed.chain(dropped).collect();
    if !own.is_empty() {
        statement(out, depth + 1, "graph", own.into_iter());
    }
    for &node in &this.nodes {
        statement(out, depth + 1, &id(&graph.nodes[node].name), std::iter::empty());
    }
    for &child in &children[index] {
        subgraph(out, graph, children, child, depth + 1);
    }
    *out += &format!("{indent}}}\n");
}

fn heading(keyword: &str, name: Option<&str>) -> String {
    name.map_or(format!("{keyword} "), |name| format!("{keyword} {} ", id(name)))
}

fn statement<'a>(
    out: &mut String,
    depth: usize,
    subject: &str,
    attributes: impl Iterator<Item = (&'a str, &'a Value)>,
) {
    let list: Vec<_> = attributes.map(|(name, value)| format!("{}={}", id(name), literal(value))).collect();
    let list = if list.is_empty() { String::new() } else { format!(" [{}]", list.join(", ")) };
    *out += &format!("{}{subject}{list};\n", "\t".repeat(depth));
}

pub(super) fn literal(value: &Value) -> String {
    if value.html { format!("<{}>", value.text) } else { id(&value.text) }
}

/// `text`, in quotes if it needs them.
pub(super) fn id(text: &str) -> String {
    if is_bare_id(text) {
        return text.to_owned();
    }
    format!("\"{}\"", writable(text).replace('"', "\\\""))
}

/// DOT cannot spell a lone backslash before a quote, a line break or the end. Doubled, it stays inside the string.
pub(super) fn writable(text: &str) -> String {
    let mut written = String::with_capacity(text.len());
    let mut escaping = false;
    for character in text.chars().map(Some).chain([None]) {
        if escaping && matches!(character, None | Some('"' | '\n')) {
            written.push('\\');
        }
        written.extend(character);
        escaping = !escaping && character == Some('\\');
    }
    written
}
