//! Reads a drawing from its `-Tjson0` output alone, so that any program is measured alike.

#[path = "../../src/support/bezier.rs"]
mod bezier;
#[allow(dead_code)]
#[path = "../../src/support/geometry.rs"]
pub mod geometry;
#[allow(dead_code)]
#[path = "../../src/cli/gallery/measure.rs"]
mod measure;

use nalgebra::Point2;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, Envelope, RTree};
use serde_json::Value;

pub use measure::Lines;

pub type Point = Point2<f64>;
pub type Area = AABB<[f64; 2]>;

pub struct Picture {
    pub json: Value,
    /// The box of each visible node, with its `_gvid`.
    pub nodes: RTree<GeomWithData<Rectangle<[f64; 2]>, u64>>,
    /// The visible edges, under their indices in the JSON.
    pub lines: Lines,
}

pub fn numbers(text: &Value) -> Vec<f64> {
    text.as_str()
        .unwrap_or("")
        .split([',', ' ', ';'])
        .filter_map(|part| part.trim_end_matches('!').parse().ok())
        .collect()
}

pub fn list<'a>(json: &'a Value, key: &str) -> &'a [Value] {
    json[key].as_array().map_or(&[], Vec::as_slice)
}

pub fn node_box(node: &Value) -> Area {
    let (centre, half) = (numbers(&node["pos"]), ["width", "height"].map(|key| numbers(&node[key])[0] * 36.0));
    AABB::from_corners([centre[0] - half[0], centre[1] - half[1]], [centre[0] + half[0], centre[1] + half[1]])
}

/// Points along each spline of an edge, without its arrows.
pub fn polylines(edge: &Value) -> Vec<Vec<Point>> {
    let spline = |text: &str| {
        let words = text.split_whitespace().filter(|word| !word.starts_with(['s', 'e']));
        bezier::flatten(&words.map(|word| Point::from_slice(&numbers(&word.into()))).collect::<Vec<_>>())
    };
    edge["pos"].as_str().into_iter().flat_map(|pos| pos.split(';')).map(spline).collect()
}

fn is_visible(item: &Value) -> bool {
    !item["style"].as_str().is_some_and(|style| style.contains("invis"))
}

impl Picture {
    /// Reads the first graph of the output.
    pub fn new(output: &[u8]) -> Result<Self, String> {
        let text = String::from_utf8_lossy(output).replace(|c: char| c.is_control(), " ");
        let first = serde_json::Deserializer::from_str(&text).into_iter::<Value>().next();
        let json = first.ok_or("no output")?.map_err(|error| error.to_string())?;
        let objects = list(&json, "objects").iter().skip(json["_subgraph_cnt"].as_u64().unwrap_or(0) as usize);
        let nodes = objects
            .filter(|node| is_visible(node))
            .map(|node| GeomWithData::new(node_box(node).into(), node["_gvid"].as_u64().unwrap_or(0)));
        let edges = list(&json, "edges").iter().enumerate().filter(|(_, edge)| is_visible(edge));
        let lines =
            Lines::new(edges.flat_map(|(index, edge)| polylines(edge).into_iter().map(move |line| (index, line))));
        Ok(Self { nodes: RTree::bulk_load(nodes.collect()), lines, json })
    }

    pub fn crossings(&self) -> usize {
        self.lines.crossings(self.nodes.iter().map(|node| [node.geom().lower(), node.geom().upper()]))
    }

    /// The travel of all edges along the levels, in points.
    pub fn run(&self) -> f64 {
        let axis =
            usize::from(matches!(self.json["rankdir"].as_str().map(str::to_uppercase).as_deref(), Some("LR" | "RL")));
        self.lines.travel(axis)
    }

    /// Of the bounding box, in square points.
    pub fn area(&self) -> f64 {
        let corners = numbers(&self.json["bb"]);
        AABB::from_corners([corners[0], corners[1]], [corners[2], corners[3]]).area()
    }
}
