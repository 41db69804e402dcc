//! Graphviz's `plain`: a line for each node and edge, in inches with y growing upwards.

use super::dot::{id, literal};
use super::positions::inches;
use crate::diagram::Diagram;
use crate::dot::{Attributes, Graph, Value};
use crate::pack::Drawing;
use crate::support::geometry::Point;

pub(super) fn write(graph: &Graph, diagram: &Diagram, drawing: &Drawing) -> String {
    let point = |point: Point| format!("{} {}", inches(point.x), inches(drawing.size.y - point.y));
    let graph_name = graph.name.as_deref().unwrap_or_default();
    let mut lines = vec![format!("graph 1 {} {}", inches(drawing.size.x), inches(drawing.size.y))];

    for ((node, measured), placed) in graph.nodes.iter().zip(&diagram.nodes).zip(&drawing.nodes) {
        let field = |names: &[&str], default| field(&node.attributes, names, default);
        let names = [('N', node.name.as_str()), ('G', graph_name)];
        let words = [
            id(&node.name),
            point(placed.centre),
            inches(measured.size.x),
            inches(measured.size.y),
            node.attributes.get("label").map_or_else(|| id(&node.name), |label| label_text(label, &names)),
            field(&["style"], "solid"),
            field(&["shape"], "ellipse"),
            field(&["color"], "black"),
            field(&["fillcolor", "color"], "lightgrey"),
        ];
        lines.push(format!("node {}", words.join(" ")));
    }

    for (edge, placed) in graph.edges.iter().zip(&drawing.edges).filter(|(_, placed)| !placed.curve.is_empty()) {
        let (tail, head) = (&graph.nodes[edge.tail].name, &graph.nodes[edge.head].name);
        let mut words = vec![id(tail), id(head), placed.curve.len().to_string()];
        words.extend(placed.curve.iter().map(|&control| point(control)));
        if let Some((label, centre)) = edge.attributes.get("label").zip(placed.label) {
            let name = format!("{tail}{}{head}", if graph.directed { "->" } else { "--" });
            words.extend([
                label_text(label, &[('T', tail), ('H', head), ('E', &name), ('G', graph_name)]),
                point(centre),
            ]);
        }
        words.extend([field(&edge.attributes, &["style"], "solid"), field(&edge.attributes, &["color"], "black")]);
        lines.push(format!("edge {}", words.join(" ")));
    }
    lines.join("\n") + "\nstop\n"
}

/// The first of `names` that is set. Readers split lines at spaces and expect no quotes here.
fn field(attributes: &Attributes, names: &[&str], default: &str) -> String {
    let text = names
        .iter()
        .filter_map(|name| attributes.get(name))
        .map(|value| value.text.trim())
        .find(|text| !text.is_empty());
    text.unwrap_or(default).replace(", ", ",").split_whitespace().collect::<Vec<_>>().join(",")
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
