//! One property of seeded random graphs for each kind of fault that an edge can have.

mod air;
mod clusters;
mod ends;
mod forms;
mod labels;
mod trunks;

use std::fmt::Write;

use chacha20::ChaCha8Rng as Random;
use nalgebra::Vector2;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;
use serde_json::Value;

use super::picture::geometry::{Rect, distance_to_line};
use super::picture::{Lines, Point, list, node_box, numbers, polylines};
use super::{Drawn, draw};

const COURIER: &str =
    "graph [fontname=Courier fontsize=10] node [fontname=Courier fontsize=10] edge [fontname=Courier fontsize=10]";

/// Draws `count` graphs from `source`, and fails on those in which `faults` finds any. Every fourth
/// gets the default effort.
fn for_all(
    count: u64,
    options: &[&str],
    source: impl Fn(&mut Random) -> String + Sync,
    faults: impl Fn(&Drawn) -> Vec<String> + Sync,
) {
    let check = |seed: u64| {
        let options = [options, &["--effort", if seed.is_multiple_of(4) { "normal" } else { "fast" }]].concat();
        let source = source(&mut Random::seed_from_u64(seed));
        let found = faults(&draw(&source, &options));
        (!found.is_empty()).then(|| format!("seed {seed} {options:?}: {found:?}\n{source}"))
    };
    let failures: Vec<_> = (0..count).into_par_iter().filter_map(check).collect();
    assert!(failures.is_empty(), "\n{}", failures.join("\n\n"));
}

fn pick<'a>(random: &mut Random, options: &[&'a str]) -> &'a str {
    options.choose(random).unwrap()
}

fn any_direction(random: &mut Random) -> String {
    format!("rankdir={}", pick(random, &["TB", "TB", "BT", "LR", "RL"]))
}

/// Statements for nodes of several widths, and for edges of which many meet at a few hubs. No two
/// join the same nodes. Each edge gets one of the `looks`.
fn hubs(random: &mut Random, looks: &[&str]) -> String {
    let (count, mut text) = (random.random_range(6..36), String::new());
    for node in 0..count {
        writeln!(text, "n{node} [width={}]", pick(random, &["0.75", "0.75", "1.2", "2"])).unwrap();
    }
    let mut edges = std::collections::BTreeSet::new();
    for _ in 0..2 * count {
        let [a, b] = [count, if random.random() { count } else { 3 }].map(|among| random.random_range(0..among));
        let b = if random.random() { b } else { count - 1 - b };
        edges.extend((a != b).then_some((a.min(b), a.max(b))));
    }
    for (tail, head) in edges {
        writeln!(text, "n{tail} -> n{head} [{}]", pick(random, looks)).unwrap();
    }
    text
}

/// An edge as it is drawn.
struct Line<'a> {
    json: &'a Value,
    /// Its tail and head.
    nodes: [&'a Value; 2],
    /// Without the arrows.
    points: Vec<Point>,
    tips: [Option<Point>; 2],
}

fn lines(drawn: &Drawn) -> Vec<Line<'_>> {
    let objects = list(&drawn.picture.json, "objects");
    let line = |json| {
        let json: &Value = json;
        let words = || json["pos"].as_str().unwrap().split(' ');
        let tip = |mark: char| {
            words().find(|word| word.starts_with(mark)).map(|word| Point::from_slice(&numbers(&word.into())))
        };
        let nodes = ["tail", "head"].map(|end| &objects[json[end].as_u64().unwrap() as usize]);
        Line { json, nodes, points: polylines(json).remove(0), tips: ['s', 'e'].map(tip) }
    };
    list(&drawn.picture.json, "edges").iter().map(line).collect()
}

impl Line<'_> {
    fn name(&self) -> String {
        self.nodes.map(|node| node["name"].as_str().unwrap()).join(" -> ")
    }

    /// With the arrows.
    fn whole(&self) -> Vec<Point> {
        self.tips[0].into_iter().chain(self.points.iter().copied()).chain(self.tips[1]).collect()
    }

    /// Where it stops at the tail (0) or head (1), and the direction from there along the edge.
    fn end(&self, end: usize) -> (Point, Vector2<f64>) {
        let mut points = self.whole();
        if end == 1 {
            points.reverse();
        }
        (points[0], points.iter().find_map(|point| (point - points[0]).try_normalize(0.5)).unwrap())
    }

    fn distance(&self, point: Point) -> f64 {
        self.points.windows(2).map(|pair| distance_to_line(point, pair[0], pair[1])).fold(f64::INFINITY, f64::min)
    }

    /// A point for each point of its length.
    fn samples(&self) -> Vec<Point> {
        let piece = |pair: &[Point]| {
            let (from, to, steps) = (pair[0], pair[1], (pair[1] - pair[0]).norm().ceil() as u32);
            (0..steps).map(move |step| from.lerp(&to, f64::from(step) / f64::from(steps)))
        };
        self.points.windows(2).flat_map(piece).collect()
    }

    fn enters(&self, area: &Rect) -> bool {
        self.whole().windows(2).any(|pair| area.clip(pair[0], pair[1]).is_some())
    }

    /// The straight pieces between its corners.
    fn pieces(&self) -> Vec<Vector2<f64>> {
        let mut pieces: Vec<Vector2<f64>> = Vec::new();
        for piece in self.whole().windows(2).map(|pair| pair[1] - pair[0]).filter(|piece| piece.norm() > 0.05) {
            match pieces.last_mut() {
                Some(last) if last.angle(&piece) < 0.05 => *last += piece,
                _ => pieces.push(piece),
            }
        }
        pieces
    }
}

fn area(node: &Value) -> Rect {
    Rect::spanning(node_box(node).lower().into(), node_box(node).upper().into())
}

/// The box around the letters of a label in 10-point Courier.
fn letters(owner: &Value, text: &str, position: &str) -> Option<Rect> {
    let size = Vector2::new(6.0 * owner.get(text)?.as_str()?.len() as f64, 8.0);
    Some(Rect::around(Point::from_slice(&numbers(owner.get(position)?)), size))
}

fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items.iter().enumerate().flat_map(move |(at, a)| items[..at].iter().map(move |b| (a, b)))
}
