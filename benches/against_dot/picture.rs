//! Measures a drawing from its `-Tjson0` output alone, so that any program is measured alike.

use std::collections::BTreeMap;

use nalgebra::{Point2, Vector2};
use rstar::primitives::{GeomWithData, Line, Rectangle};
use rstar::{AABB, Envelope, RTree};
use serde_json::Value;

pub type Point = Point2<f64>;
pub type Area = AABB<[f64; 2]>;

pub struct Picture {
    pub json: Value,
    /// The box of each visible node, with its `_gvid`.
    pub nodes: RTree<GeomWithData<Rectangle<[f64; 2]>, u64>>,
    /// The pieces of each visible edge, with its index in the JSON.
    pub pieces: RTree<GeomWithData<Line<[f64; 2]>, usize>>,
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

pub fn grown(area: &Area, by: f64) -> Area {
    AABB::from_corners(area.lower().map(|low| low - by), area.upper().map(|high| high + by))
}

pub fn node_box(node: &Value) -> Area {
    let (centre, half) = (numbers(&node["pos"]), ["width", "height"].map(|key| numbers(&node[key])[0] * 36.0));
    AABB::from_corners([centre[0] - half[0], centre[1] - half[1]], [centre[0] + half[0], centre[1] + half[1]])
}

/// Points along each spline of an edge, without its arrows.
pub fn polylines(edge: &Value) -> Vec<Vec<Point>> {
    let spline = |text: &str| {
        let words = text.split_whitespace().filter(|word| !word.starts_with(['s', 'e']));
        let knots: Vec<_> = words.map(|word| Vector2::from_vec(numbers(&word.into()))).collect();
        let sample = |cubic: &[Vector2<f64>], t: f64| {
            let s = 1.0 - t;
            Point::from(
                cubic[0] * s * s * s + cubic[1] * 3.0 * s * s * t + cubic[2] * 3.0 * s * t * t + cubic[3] * t * t * t,
            )
        };
        let inner =
            knots.windows(4).step_by(3).flat_map(|cubic| (1..=8).map(move |step| sample(cubic, f64::from(step) / 8.0)));
        knots.first().map(|&first| first.into()).into_iter().chain(inner).collect()
    };
    edge["pos"].as_str().into_iter().flat_map(|pos| pos.split(';')).map(spline).collect()
}

fn is_visible(item: &Value) -> bool {
    !item["style"].as_str().is_some_and(|style| style.contains("invis"))
}

/// Where two pieces cross, if they do.
pub fn meeting(a: &Line<[f64; 2]>, b: &Line<[f64; 2]>) -> Option<Point> {
    let (start, way) = (Point::from(a.from), Point::from(a.to) - Point::from(a.from));
    let (offset, other_way) = (Point::from(b.from) - start, Point::from(b.to) - Point::from(b.from));
    let [on_a, on_b] = [offset.perp(&other_way), offset.perp(&way)].map(|cross| cross / way.perp(&other_way));
    ((0.0..1.0).contains(&on_a) && (0.0..1.0).contains(&on_b)).then(|| start + way * on_a)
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
        let mut pieces = Vec::new();
        for (index, edge) in list(&json, "edges").iter().enumerate().filter(|(_, edge)| is_visible(edge)) {
            for points in polylines(edge) {
                pieces.extend(
                    points.windows(2).map(|pair| GeomWithData::new(Line::new(pair[0].into(), pair[1].into()), index)),
                );
            }
        }
        Ok(Self { nodes: RTree::bulk_load(nodes.collect()), pieces: RTree::bulk_load(pieces), json })
    }

    /// All points where two edges cross.
    pub fn meetings(&self) -> Vec<Point> {
        let pairs = self.pieces.intersection_candidates_with_other_tree(&self.pieces).filter(|(a, b)| a.data < b.data);
        let points = pairs.filter_map(|(a, b)| Some((a.data, b.data, meeting(a.geom(), b.geom())?)));
        let distinct: BTreeMap<_, _> =
            points.map(|(a, b, point)| ((a, b, point.x as i64, point.y as i64), point)).collect();
        distinct.into_values().collect()
    }

    /// The number of those that are more than 3 points from any node's box.
    pub fn crossings(&self) -> usize {
        let near_node = |point: &Point| {
            self.nodes.locate_in_envelope_intersecting(grown(&AABB::from_point((*point).into()), 3.0)).next().is_some()
        };
        self.meetings().iter().filter(|point| !near_node(point)).count()
    }

    /// The travel of all edges along the levels, in points.
    pub fn run(&self) -> f64 {
        let axis =
            usize::from(matches!(self.json["rankdir"].as_str().map(str::to_uppercase).as_deref(), Some("LR" | "RL")));
        self.pieces.iter().map(|piece| (piece.geom().to[axis] - piece.geom().from[axis]).abs()).sum()
    }

    /// Of the bounding box, in square points.
    pub fn area(&self) -> f64 {
        let corners = numbers(&self.json["bb"]);
        AABB::from_corners([corners[0], corners[1]], [corners[2], corners[3]]).area()
    }
}
