//! Graphviz's `plain` and `plain-ext`: a line for each node and edge, in inches with y growing upwards.

use super::positions::{Axes, inches, rounded};
use super::spelling::{self, id, literal};
use super::viewport::Viewport;
use crate::diagram::{Diagram, End};
use crate::dot::{Attributes, Graph, Value};
use crate::pack::Drawing;
use crate::support::geometry::Point;

pub(super) fn write(graph: &Graph, diagram: &Diagram, drawing: &Drawing, with_ports: bool) -> String {
    let axes = Axes::new(diagram, drawing);
    let point = |point: Point| format!("{} {}", inches(point.x), inches(axes.y(point.y)));
    let graph_name = graph.name.as_deref().unwrap_or_default();
    // Unlike the zoom of a picture, this one leaves the padding out.
    let zoom = rounded(Viewport::zoom(&diagram.page, drawing.size), 5);
    // Readers split lines at spaces, but those of dot have learnt to expect them in an HSV colour.
    let separator = if diagram.host.is_dot() { " " } else { "," };
    let colour = |attributes, names: &[&str], default| words_of(attributes, names, default).join(separator);
    let style = |attributes| words_of(attributes, &["style"], "solid").join(",");
    let end = |end: &End| {
        let port = end.port_name.as_deref().filter(|_| with_ports);
        let name = spelling::name(&graph.nodes[end.node].name);
        port.map_or(name.clone(), |port| format!("{name}:{}", id(port)))
    };
    let mut lines = vec![format!("graph {zoom} {} {}", inches(drawing.size.x), inches(drawing.size.y))];

    for ((node, measured), placed) in graph.nodes.iter().zip(&diagram.nodes).zip(&drawing.nodes) {
        let names = [('N', node.name.as_str()), ('G', graph_name)];
        let words = [
            spelling::name(&node.name),
            point(placed.centre),
            inches(measured.size.x),
            inches(measured.size.y),
            node.attributes.get("label").map_or_else(|| id(&node.name), |label| label_text(label, &names)),
            style(&node.attributes),
            words_of(&node.attributes, &["shape"], "ellipse").join(","),
            colour(&node.attributes, &["color"], "black"),
            colour(&node.attributes, &["fillcolor", "color"], "lightgrey"),
        ];
        lines.push(format!("node {}", words.join(" ")));
    }

    let edges = graph.edges.iter().zip(&diagram.edges).zip(&drawing.edges);
    for ((edge, measured), placed) in edges.filter(|(_, placed)| !placed.curve.is_empty()) {
        let (tail, head) = (&graph.nodes[edge.tail].name, &graph.nodes[edge.head].name);
        let mut words = vec![end(&measured.tail), end(&measured.head), placed.curve.len().to_string()];
        words.extend(placed.curve.iter().map(|&control| point(control)));
        if let Some((label, centre)) = edge.attributes.get("label").zip(placed.label) {
            let name = format!("{tail}{}{head}", if graph.directed { "->" } else { "--" });
            words.extend([
                label_text(label, &[('T', tail), ('H', head), ('E', &name), ('G', graph_name)]),
                point(centre),
            ]);
        }
        words.extend([style(&edge.attributes), colour(&edge.attributes, &["color"], "black")]);
        lines.push(format!("edge {}", words.join(" ")));
    }
    lines.join("\n") + "\nstop\n"
}

/// The words of the first of `names` that is set. Readers expect no quotes around them.
fn words_of(attributes: &Attributes, names: &[&str], default: &str) -> Vec<String> {
    let text = names
        .iter()
        .filter_map(|name| attributes.get(name))
        .map(|value| value.text.trim())
        .find(|text| !text.is_empty());
    text.unwrap_or(default).replace(", ", ",").split_whitespace().map(String::from).collect()
}

/// The label with escapes such as `\N` replaced by `names`.
fn label_text(label: &Value, names: &[(char, &str)]) -> String {
    if label.html {
        return literal(label).replace('\n', " ");
    }
    let mut text = String::new();
    let mut characters = label.text.chars();
    while let Some(character) = characters.next() {
        let escaped = (character == '\\').then(|| characters.next()).flatten();
        match names.iter().find(|&&(letter, _)| Some(letter) == escaped) {
            Some((_, name)) => text.push_str(name),
            None => text.extend([character].into_iter().chain(escaped)),
        }
    }
    id(&text.replace('\n', "\\n"))
}
