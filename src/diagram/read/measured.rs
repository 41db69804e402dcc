//! Replaces our measurements by those of a program that draws the graph itself, as Graphviz does
//! through the plugin. They come as attributes that hold points, separated by commas.
//! `_outline` has the corners of a node in turn, relative to its centre.

use crate::diagram::{Diagram, Label, Outline};
use crate::dot::{Attributes, Graph};
use crate::support::geometry::{Point, Rect, Vector};

/// Larger values are ignored.
const MAX_POINTS: f64 = 1e6;

pub(super) fn apply(graph: &Graph, diagram: &mut Diagram) {
    resize(diagram.label.as_mut().map(|caption| &mut caption.label), &graph.attributes, "_label_size");
    for cluster in &mut diagram.clusters {
        let label = cluster.label.as_mut().map(|caption| &mut caption.label);
        resize(label, &graph.subgraphs[cluster.subgraph].attributes, "_label_size");
    }
    for (node, source) in diagram.nodes.iter_mut().zip(&graph.nodes) {
        resize(node.outer_label.as_mut(), &source.attributes, "_xlabel_size");
        let Some(size) = size(&source.attributes, "_size") else { continue };
        if let Outline::Polygon(corners) = &mut node.outline {
            let stretch = size.component_div(&node.size.sup(&Vector::repeat(f64::EPSILON)));
            corners.iter_mut().for_each(|corner| corner.coords.component_mul_assign(&stretch));
        }
        node.size = size;
        if let Some(coordinates) = list(&source.attributes, "_outline").filter(|list| list.len() >= 6) {
            let corner = |pair: &[f64]| Vector::new(pair[0], pair[1]).sup(&(-size / 2.0)).inf(&(size / 2.0)).into();
            node.outline = Outline::Polygon(coordinates.chunks_exact(2).map(corner).collect());
        }
    }
    for (edge, source) in diagram.edges.iter_mut().zip(&graph.edges) {
        let attributes = &source.attributes;
        resize(edge.label.as_mut(), attributes, "_label_size");
        resize(edge.outer_label.as_mut(), attributes, "_xlabel_size");
        for (end, label, cell) in
            [(&mut edge.tail, "_taillabel_size", "_tail_cell"), (&mut edge.head, "_headlabel_size", "_head_cell")]
        {
            resize(end.label.as_mut(), attributes, label);
            if let Some([x0, y0, x1, y1]) = numbers(attributes, cell) {
                end.port.cell = Some(Rect::spanning(Point::new(x0, y0), Point::new(x1, y1)));
            }
        }
    }
}

fn resize(label: Option<&mut Label>, attributes: &Attributes, name: &str) {
    if let Some(label) = label {
        label.size = size(attributes, name).unwrap_or(label.size);
    }
}

fn size(attributes: &Attributes, name: &str) -> Option<Vector> {
    numbers::<2>(attributes, name).map(|size| Vector::from(size).abs())
}

fn numbers<const N: usize>(attributes: &Attributes, name: &str) -> Option<[f64; N]> {
    list(attributes, name)?.try_into().ok()
}

fn list(attributes: &Attributes, name: &str) -> Option<Vec<f64>> {
    let number = |word: &str| word.parse().ok().filter(|number: &f64| number.abs() <= MAX_POINTS);
    attributes.get(name)?.text.split(',').map(number).collect()
}
