//! One HTML file to explore a drawing: its SVG, the graph as JSON, and the script of `assets/explorer`.
//! The page requests nothing, and users' text stays text.

use serde_json::json;

use super::markup::{Escaped, Short, put};
use super::{page, svg};
use crate::diagram::Diagram;
use crate::options::Objective;
use crate::pack::Drawing;
use crate::report::Report;

const PAGE: &str = include_str!("../../assets/explorer/page.html");
const STYLE: &str = include_str!("../../assets/explorer/style.css");
const MODULES: [&str; 5] = [
    include_str!("../../assets/explorer/drawing.js"),
    include_str!("../../assets/explorer/address.js"),
    include_str!("../../assets/explorer/panel.js"),
    include_str!("../../assets/explorer/search.js"),
    include_str!("../../assets/explorer/script.js"),
];

pub(super) fn write(diagram: &Diagram, drawing: &Drawing, report: &Report) -> String {
    page::fill(PAGE, |slot| match slot {
        "title" => Escaped(diagram.name.as_deref().filter(|name| !name.is_empty()).unwrap_or("Graph")).to_string(),
        "style" => page::style(STYLE),
        "script" => page::script(&MODULES),
        "figures" => figures(report),
        "graph" => page::inline_json(&graph(diagram, drawing).to_string()),
        "drawing" => svg::write_inline(diagram, drawing),
        other => unreachable!("the page has no slot {other}"),
    })
}

/// The `GraphData` of `drawing.js`. Invisible edges only steer the layout, so they are left out.
fn graph(diagram: &Diagram, drawing: &Drawing) -> serde_json::Value {
    let nodes = (diagram.nodes.iter().zip(1..))
        .map(|(node, number)| json!([node.name, node.visible.then(|| diagram.id_of(&node.identity, "node", number))]));
    let edges = diagram.edges.iter().zip(&drawing.edges).zip(1..).filter(|((edge, _), _)| edge.visible);
    let edges = edges.map(|((edge, placed), number)| {
        let points_back = edge.tail.arrow_length > 0.0 && edge.head.arrow_length == 0.0;
        let (from, to) = if points_back { (&edge.head, &edge.tail) } else { (&edge.tail, &edge.head) };
        json!([from.node, to.node, svg::is_drawn(edge, placed).then(|| diagram.id_of(&edge.identity, "edge", number))])
    });
    json!({"directed": diagram.directed, "nodes": nodes.collect::<Vec<_>>(), "edges": edges.collect::<Vec<_>>()})
}

fn figures(report: &Report) -> String {
    let counted = |count: u64, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let (nodes, edges) = (counted(report.node_count() as u64, "node"), counted(report.edges.len() as u64, "edge"));
    let mut out = format!("<span>{nodes}, {edges}, {}</span>", report.crossings_shown());
    if report.implied_edges > 0 {
        put!(out, "\n<span>{} left out</span>", counted(report.implied_edges as u64, "implied edge"));
    }
    let cost = match report.objective {
        Objective::Verticality => "Non-verticality",
        Objective::Crossings => "Crossings on the grid",
        Objective::Combined => "Combined cost",
    };
    // Rounded down, so that what is shown is still a bound.
    let bound = format!("lower bound {}", Short((report.lower_bound * 100.0).floor() / 100.0));
    let proof = if report.optimal { "proved optimal" } else { &bound };
    let meaning = "Measured on the grid, not on the page. No ordering of these levels on a grid of this width costs \
                   less than the bound";
    put!(out, "\n<span title=\"{meaning}\">{cost} {}, {proof}</span>", Short(report.value));
    out
}
