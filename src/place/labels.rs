//! Finds free places on the finished page for the labels that have no room set aside. Each label
//! gets a place; those that found no free one are reported, so that room can be set aside for them.

use std::collections::BTreeSet;

use super::obstacles::{Obstacle, Obstacles};
use super::{Drawing, LABEL_GAP, Scene, curve};
use crate::diagram::Caption;
use crate::support::geometry::{Point, Rect, Vector};

/// The edges and nodes whose labels need room set aside.
#[derive(Default, PartialEq)]
pub(super) struct Crowded {
    pub edges: BTreeSet<usize>,
    pub nodes: BTreeSet<usize>,
}

/// The centre of a caption inside `frame`, `margin` from its sides.
pub(super) fn caption_centre(caption: &Caption, frame: &Rect, margin: Vector) -> Point {
    let inset = margin + caption.label.size / 2.0;
    let x = match caption.justify {
        crate::diagram::Justify::Left => frame.min.x + inset.x,
        crate::diagram::Justify::Centre => frame.centre().x,
        crate::diagram::Justify::Right => frame.max.x - inset.x,
    };
    Point::new(x, if caption.at_top { frame.min.y + inset.y } else { frame.max.y - inset.y })
}

/// The boxes of all labels that have a place.
pub(super) fn areas<'a>(scene: &'a Scene, drawing: &'a Drawing) -> impl Iterator<Item = Rect> + 'a {
    let of_nodes = drawing
        .nodes
        .iter()
        .enumerate()
        .map(|(node, placed)| (placed.outer_label, scene.node(node).outer_label.as_ref()));
    let of_clusters = (drawing.clusters.iter().enumerate())
        .map(|(cluster, placed)| (placed.label, scene.cluster(cluster).label.as_ref().map(|caption| &caption.label)));
    let of_edges = drawing.edges.iter().enumerate().flat_map(|(edge, placed)| {
        let edge = scene.edge(edge);
        let labels = [&edge.label, &edge.outer_label, &edge.tail.label, &edge.head.label];
        [placed.label, placed.outer_label, placed.tail_label, placed.head_label]
            .into_iter()
            .zip(labels.map(Option::as_ref))
    });
    of_nodes.chain(of_clusters).chain(of_edges).filter_map(|(centre, label)| Some(Rect::around(centre?, label?.size)))
}

pub(super) fn node_obstacles<'a>(scene: &'a Scene, drawing: &'a Drawing) -> impl Iterator<Item = Obstacle> + 'a {
    let visible = drawing.nodes.iter().enumerate().filter(|(node, _)| scene.node(*node).visible);
    visible.map(|(node, placed)| Obstacle::Node { area: Rect::around(placed.centre, scene.node(node).size), node })
}

/// Slides centred cluster captions off the edges that cross them, where the frame has room.
fn dodge_edges(scene: &Scene, drawing: &mut Drawing) {
    let is_centred = |caption: &&Caption| caption.justify == crate::diagram::Justify::Centre;
    let captions = (0..drawing.clusters.len())
        .filter_map(|index| Some((index, scene.cluster(index).label.as_ref().filter(is_centred)?)));
    let mut edges = None;
    for (index, caption) in captions {
        let edges = edges.get_or_insert_with(|| Obstacles::new(edge_obstacles(scene, drawing)));
        let (cluster, size) = (&mut drawing.clusters[index], caption.label.size);
        let Some(centre) = &mut cluster.label else { continue };
        let play = ((cluster.frame.size().x - size.x) / 2.0 - LABEL_GAP).max(0.0);
        let shifts =
            (0..=16).flat_map(|step| [-1.0, 1.0].map(|side| Vector::x() * side * play * f64::from(step) / 16.0));
        let is_free =
            |shift: &Vector| edges.conflict(&Rect::around(*centre + shift, size).grown(-2.0), None, 0.1) == 0.0;
        *centre += shifts.into_iter().find(is_free).unwrap_or_default();
    }
}

fn edge_obstacles(scene: &Scene, drawing: &Drawing) -> Vec<Obstacle> {
    let mut list = Vec::new();
    for (index, placed) in drawing.edges.iter().enumerate().filter(|(edge, _)| scene.edge(*edge).visible) {
        let (points, pen) = (curve::flatten(&placed.curve), scene.edge(index).pen_width / 2.0);
        let line = |from, to, half_width| Obstacle::Line { from, to, edge: Some(index), half_width };
        list.extend(points.windows(2).map(|pair| line(pair[0], pair[1], pen)));
        for (base, tip) in
            [points.first().zip(placed.tail_tip), points.last().zip(placed.head_tip)].into_iter().flatten()
        {
            list.push(line(*base, tip, pen + 0.25 * (tip - base).norm().min(20.0)));
        }
    }
    list
}

/// Places every label that has no place yet. `drawing` is one component, under its own indices.
pub(super) fn place(scene: &Scene, drawing: &mut Drawing) -> Crowded {
    dodge_edges(scene, drawing);
    let mut crowded = Crowded::default();
    let has_labels = |edge: usize| {
        scene.main_label(edge).is_some()
            || scene.edge(edge).tail.label.is_some()
            || scene.edge(edge).head.label.is_some()
    };
    let nodes: Vec<_> = (0..drawing.nodes.len()).filter(|&node| scene.node(node).outer_label.is_some()).collect();
    let edges: Vec<_> = (0..drawing.edges.len())
        .filter(|&edge| has_labels(edge))
        .map(|edge| (edge, Trace::new(&drawing.edges[edge])))
        .collect();
    if nodes.is_empty() && edges.is_empty() {
        return crowded;
    }
    let mut search = Search::new(scene, drawing);
    for (index, trace) in &edges {
        let (edge, placed) = (scene.edge(*index), &mut drawing.edges[*index]);
        for (end, centre, from_head) in
            [(&edge.tail, &mut placed.tail_label, false), (&edge.head, &mut placed.head_label, true)]
        {
            let Some(label) = &end.label else { continue };
            let mut places = trace.near_end(label.size, from_head);
            places.extend(end.label_bearing.map(|bearing| (trace.at_bearing(bearing, from_head), f64::NEG_INFINITY)));
            *centre = Some(search.best(label.size, Some(*index), places).0);
        }
    }
    for (index, trace) in &edges {
        let (edge, placed) = (scene.edge(*index), &mut drawing.edges[*index]);
        for (label, centre) in [(&edge.label, &mut placed.label), (&edge.outer_label, &mut placed.outer_label)] {
            let Some(label) = label.as_ref().filter(|_| centre.is_none()) else { continue };
            let (found, is_free) = search.best(label.size, Some(*index), trace.near_middle(label.size));
            *centre = Some(found);
            crowded.edges.extend((!is_free && edge.visible).then_some(*index));
        }
    }
    for index in nodes {
        let (node, placed) = (scene.node(index), &mut drawing.nodes[index]);
        let Some(label) = node.outer_label.as_ref().filter(|_| placed.outer_label.is_none()) else { continue };
        let reach = (node.size + label.size) / 2.0 + Vector::repeat(2.0);
        let ways = [
            (-1.0, -0.6),
            (1.0, -0.6),
            (-1.0, 0.0),
            (1.0, 0.0),
            (0.0, -1.0),
            (0.0, 1.0),
            (-1.0, 0.6),
            (1.0, 0.6),
            (-0.7, -1.0),
            (0.7, -1.0),
            (-0.7, 1.0),
            (0.7, 1.0),
        ];
        let places = ways.into_iter().map(|(x, y)| (placed.centre + Vector::new(x * reach.x, y * reach.y), 0.0));
        let (found, is_free) = search.best(label.size, None, places.collect());
        placed.outer_label = Some(found);
        crowded.nodes.extend((!is_free).then_some(index));
    }
    crowded
}

struct Search {
    obstacles: Obstacles,
    page: Rect,
}

impl Search {
    fn new(scene: &Scene, drawing: &Drawing) -> Self {
        let mut list: Vec<_> =
            node_obstacles(scene, drawing).chain(areas(scene, drawing).map(Obstacle::Text)).collect();
        list.extend(edge_obstacles(scene, drawing));
        for corners in drawing.clusters.iter().map(|cluster| cluster.frame.corners()) {
            list.extend((0..4).map(|at| Obstacle::Line {
                from: corners[at],
                to: corners[(at + 1) % 4],
                edge: None,
                half_width: 0.5,
            }));
        }
        Self { obstacles: Obstacles::new(list), page: super::part::bounds(scene, drawing) }
    }

    /// Takes the best of `places`, each given with how far it is from the ideal one, and tells
    /// whether it is free.
    fn best(&mut self, size: Vector, own_edge: Option<usize>, mut places: Vec<(Point, f64)>) -> (Point, bool) {
        for (centre, cost) in &mut places {
            *cost += (self.page.union(&Rect::around(*centre, size)).size() - self.page.size()).sum();
        }
        places.sort_by(|a, b| a.1.total_cmp(&b.1));
        let (mut best, mut least) = (places[0].0, f64::INFINITY);
        for (centre, _) in places {
            let conflict = self.obstacles.conflict(&Rect::around(centre, size), own_edge, least.min(100.0));
            if conflict < least {
                (best, least) = (centre, conflict);
            }
            if least == 0.0 {
                break;
            }
        }
        self.obstacles.add_text(Rect::around(best, size));
        self.page = self.page.union(&Rect::around(best, size));
        (best, least == 0.0)
    }
}

/// An edge as a polyline with its arrows, and the distance of each point from the tail.
struct Trace {
    points: Vec<Point>,
    distances: Vec<f64>,
}

impl Trace {
    fn new(edge: &super::PlacedEdge) -> Self {
        let points: Vec<_> =
            edge.tail_tip.into_iter().chain(curve::flatten(&edge.curve)).chain(edge.head_tip).collect();
        let mut distances = vec![0.0];
        points.windows(2).for_each(|pair| distances.push(distances[distances.len() - 1] + (pair[1] - pair[0]).norm()));
        Self { points, distances }
    }

    fn length(&self) -> f64 {
        self.distances[self.distances.len() - 1]
    }

    /// The centres of a label that stands `gap` to either side of the point at `distance`, the one
    /// to the right or top first.
    fn beside(&self, distance: f64, size: Vector, gap: f64) -> [Point; 2] {
        let at = self.distances.partition_point(|&passed| passed < distance).clamp(1, self.points.len() - 1);
        let way = (self.points[at] - self.points[at - 1]).try_normalize(1e-9).unwrap_or(Vector::y());
        let point = self.points[at - 1] + way * (distance - self.distances[at - 1]);
        let normal = Vector::new(way.y, -way.x);
        let normal = if normal.x - normal.y < 0.0 { -normal } else { normal };
        // Next to a slanted edge stands a corner of the label, next to a straight one a side.
        let mut offset = normal.map(|part| (8.0 * part).clamp(-1.0, 1.0)).component_mul(&size) / 2.0;
        offset += normal * (gap + normal.abs().dot(&size) / 2.0 - offset.dot(&normal));
        [point + offset, point - offset]
    }

    fn near_middle(&self, size: Vector) -> Vec<(Point, f64)> {
        let middle = self.points[0].lerp(&self.points[self.points.len() - 1], 0.5);
        let parts = (1..20).map(|step| f64::from(step) / 20.0);
        let places = parts.flat_map(|part| {
            let off_middle = (part - 0.5).abs() * self.length();
            let sides = self.beside(part * self.length(), size, LABEL_GAP + 0.5);
            [0, 1].map(|side| (sides[side], 0.5 * off_middle + 0.5 * (sides[side] - middle).norm() + side as f64))
        });
        places.collect()
    }

    fn at_bearing(&self, (angle, distance): (f64, f64), from_head: bool) -> Point {
        let last = self.points.len() - 1;
        let (tip, next) = if from_head { (last, last - 1) } else { (0, 1) };
        let way = (self.points[next] - self.points[tip]).try_normalize(1e-9).unwrap_or(Vector::y());
        self.points[tip] + nalgebra::Rotation2::new(-angle) * way * distance
    }

    fn near_end(&self, size: Vector, from_head: bool) -> Vec<(Point, f64)> {
        let mut places = Vec::new();
        for step in 0..12 {
            let distance = (3.0 + 4.0 * f64::from(step)).min(0.45 * self.length());
            for gap in [LABEL_GAP, 7.0, 11.0, 16.0] {
                let sides = self.beside(if from_head { self.length() - distance } else { distance }, size, gap);
                places.extend(sides.map(|centre| (centre, distance + 3.0 * gap)));
            }
        }
        places
    }
}
