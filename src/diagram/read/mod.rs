//! Interprets attributes: an attributed graph in, a typed and measured diagram out. This is the only
//! stage that reads attribute strings. A bad value gives a warning and its default.

mod attributes;
mod colour;
mod edge;
mod escapes;
mod font;
mod font_names;
mod graph;
mod html;
mod image;
mod image_scale;
mod label;
mod likeness;
mod link;
mod measured;
mod node;
mod picture;
mod record;
mod shape;
mod style;
mod subgraphs;
#[cfg(test)]
mod tests;
mod text;
mod unsupported;
mod values;

use std::collections::HashMap;
use std::path::PathBuf;

use super::host::Host;
use super::model::{Curves, Diagram, Node};
use crate::dot;
use crate::error::{Error, Warning};
use attributes::Context;

/// `mlvo_reduce`, which acts before the diagram is built. [`build`] warns of a bad value.
pub(crate) fn asks_for_reduction(graph: &dot::Graph) -> bool {
    graph.attributes.get("mlvo_reduce").and_then(|value| values::truth(value.text.trim())) == Some(true)
}

/// Images are read only from below `image_folders`.
#[cfg(any(test, feature = "cli"))]
pub(crate) fn build(graph: &dot::Graph, image_folders: &[PathBuf]) -> Result<(Diagram, Vec<Warning>), Error> {
    build_for(Host::Library, graph, image_folders)
}

/// The host decides what `image_folders` allow, and which warnings are given.
pub(crate) fn build_for(
    host: Host,
    graph: &dot::Graph,
    image_folders: &[PathBuf],
) -> Result<(Diagram, Vec<Warning>), Error> {
    let mut context = Context::new(host, graph.name.as_deref().unwrap_or_default());
    let plain = context.reader(&graph.attributes);
    context.images = image::Images::new(host, image_folders, plain.text("imagepath"), graph::dpi(plain));
    let root = context.reader(&graph.attributes);
    let mut diagram = Diagram { name: graph.name.clone(), directed: graph.directed, host, ..graph::read(root)? };
    let clusters = subgraphs::Clusters::read(graph, &context)?;
    diagram.clusters.clone_from(&clusters.list);

    let (mut ports, mut groups) = (HashMap::new(), HashMap::new());
    diagram.nodes.reserve_exact(graph.nodes.len());
    for (index, source) in graph.nodes.iter().enumerate() {
        let reader = context.reader(&source.attributes);
        let (node, cells) = node::read(reader, &source.name, diagram.direction_in(clusters.of_node[index]))?;
        let group = reader.text("group").map(|name| *groups.entry(name).or_insert(index));
        diagram.nodes.push(Node { cluster: clusters.of_node[index], group, ..node });
        if !cells.is_empty() {
            ports.insert(index, cells);
        }
    }
    subgraphs::apply_ordering(graph, &context, &mut diagram.nodes);

    let compound = root.is("compound");
    let mut edges =
        edge::EdgeReader { graph, ports: &ports, clusters: &clusters, compound, last_look: Default::default() };
    diagram.edges.reserve_exact(graph.edges.len());
    for source in &graph.edges {
        let mut edge = edges.read(context.reader(&source.attributes), source)?;
        // As in dot, an edge without a line has no labels.
        if diagram.curves == Curves::Hidden {
            (edge.label, edge.outer_label, edge.tail.label, edge.head.label) = (None, None, None, None);
        }
        diagram.edges.push(edge);
    }
    likeness::assign(graph, &context, &mut diagram.edges);

    diagram.rank_sets = subgraphs::rank_sets(graph, &clusters, &context);
    measured::apply(graph, &mut diagram);
    unsupported::check(graph, &context);
    Ok((diagram, context.into_warnings()))
}
