//! The nodes, edges and dummies of an SVG in Graphviz's structure. Our drawings and dot's both pass
//! through here, so both are measured alike.

use std::collections::HashMap;

use roxmltree::{Document, Node};
use serde_json::json;

use super::geometry::{self, Path};
use crate::support::geometry::{Point, Rect, Vector};

pub(super) struct Scene {
    /// Of the background, before any scaling to a page.
    pub size: Vector,
    pub view_box: String,
    pub transform: String,
    pub nodes: Vec<Rect>,
    pub edges: Vec<SceneEdge>,
    long_edge_dummies: Vec<Point>,
    positional_dummies: Vec<Point>,
}

pub(super) struct SceneEdge {
    pub path: Path,
    /// Indices of its nodes, where they are drawn.
    ends: [Option<usize>; 2],
}

/// The first word of an element's class.
pub(super) fn kind<'a>(element: Node<'a, '_>) -> Option<&'a str> {
    element.attribute("class")?.split(' ').next()
}

fn title<'a>(group: Node<'a, '_>) -> &'a str {
    group.children().find(|child| child.has_tag_name("title")).and_then(|title| title.text()).unwrap_or_default()
}

impl Scene {
    pub fn read(document: &Document) -> Option<Self> {
        let graph = document.descendants().find(|&element| kind(element) == Some("graph"))?;
        let groups = |wanted| graph.descendants().filter(move |&element| kind(element) == Some(wanted));
        let (mut nodes, mut by_name) = (Vec::new(), HashMap::new());
        for group in groups("node") {
            if let Some(frame) = group.descendants().filter_map(geometry::bounds).reduce(|a, b| a.union(&b)) {
                by_name.insert(title(group), nodes.len());
                nodes.push(frame);
            }
        }
        let edge = |group: Node| {
            let is_line = |element: &Node| element.has_tag_name("path") || element.has_tag_name("polyline");
            Some(SceneEdge { path: Path::of(group.descendants().find(is_line)?)?, ends: ends(title(group), &by_name) })
        };
        let dummies = |shape| {
            let marks = groups("dummies").flat_map(|group| group.children()).filter(|mark| mark.has_tag_name(shape));
            marks.filter_map(geometry::bounds).map(|frame| frame.centre()).collect()
        };
        let view_box = document.root_element().attribute("viewBox")?;
        let view: svgtypes::ViewBox = view_box.parse().ok()?;
        let transform = graph.attribute("transform").unwrap_or("scale(1)");
        let matrix: svgtypes::Transform = transform.parse().ok()?;
        Some(Self {
            size: Vector::new(view.w, view.h) / matrix.a.hypot(matrix.b),
            view_box: format!("{} {} {} {}", view.x, view.y, view.w, view.h),
            transform: transform.to_owned(),
            edges: groups("edge").filter_map(edge).collect(),
            nodes,
            long_edge_dummies: dummies("ellipse"),
            positional_dummies: dummies("polygon"),
        })
    }

    /// What the page's script needs to light edges and to show the grid.
    pub fn overlay(&self) -> String {
        let whole = |point: Point| [point.x, point.y].map(|coordinate| coordinate.round() as i64);
        let all = |points: &[Point]| points.iter().copied().map(whole).collect::<Vec<_>>();
        let nodes: Vec<_> =
            self.nodes.iter().map(|frame| [whole(frame.centre()), whole(frame.size().into())].concat()).collect();
        let edges: Vec<_> =
            self.edges.iter().map(|edge| json!([edge.ends[0], edge.ends[1], edge.path.data(1.0)])).collect();
        let (leds, pds) = (all(&self.long_edge_dummies), all(&self.positional_dummies));
        json!({"viewBox": self.view_box, "transform": self.transform, "nodes": nodes, "edges": edges, "leds": leds, "pds": pds})
            .to_string()
    }
}

/// Reads `tail:port->head:port`, where names may themselves hold arrows and colons.
fn ends(title: &str, nodes: &HashMap<&str, usize>) -> [Option<usize>; 2] {
    let node = |end: &str| {
        let without_ports = std::iter::successors(Some(end), |end| Some(end.rsplit_once(':')?.0));
        without_ports.take(3).find_map(|name| nodes.get(name).copied())
    };
    let cuts = title.match_indices('-').map(|(at, _)| at).filter(|&at| title[at + 1..].starts_with(['>', '-']));
    let readings = cuts.take(16).map(|at| [node(&title[..at]), node(&title[at + 2..])]);
    readings.max_by_key(|ends| ends.iter().flatten().count()).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_with_arrows_and_colons_are_told_apart() {
        let nodes = HashMap::from([("a->b", 0), ("std::io", 1), ("a", 2)]);
        assert_eq!(ends("a->b:p:n->std::io", &nodes), [Some(0), Some(1)]);
        assert_eq!(ends("a--hidden", &nodes), [Some(2), None]);
    }
}
