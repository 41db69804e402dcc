//! Edges between two nodes of one level: straight between neighbours, and otherwise arches that nest.

use std::collections::{BTreeMap, HashMap};

use super::model::{Form, Margins};
use crate::place::ports::Port;
use crate::place::scene::{LABEL_GAP, LabelSet, Scene, TRACK_SPACING};
use crate::support::geometry::{Point, Rect, Vector};
use crate::support::skyline::Skyline;

/// A node's place among all blocks, and among the nodes level by level.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    block: usize,
    node: usize,
}

pub(super) fn places_in_rows(scene: &Scene) -> Vec<Place> {
    let nodes = &scene.graph().nodes;
    let mut sorted: Vec<_> =
        (0..).zip(&scene.rows.order).filter(|(_, block)| (**block as usize) < nodes.len()).collect();
    sorted.sort_by_key(|&(_, &node)| nodes[node as usize].level);
    let mut places = vec![Place::default(); nodes.len()];
    sorted.into_iter().enumerate().for_each(|(node, (block, &index))| places[index as usize] = Place { block, node });
    places
}

impl Margins {
    /// Decides for each edge within a level whether it is straight or an arch.
    pub(super) fn join_neighbours(&mut self, scene: &Scene, places: &[Place]) {
        let graph = scene.graph();
        let mut straight = BTreeMap::<_, Vec<usize>>::new();
        for (index, edge) in graph.edges.iter().enumerate() {
            if graph.span(edge) > 0 || edge.is_loop() || matches!(self.forms[index], Form::Merged(_)) {
                continue;
            }
            let (from, to, ports) = (places[edge.upper], places[edge.lower], Port::both(scene, index));
            let way = Vector::new(if from.block < to.block { 1.0 } else { -1.0 }, 0.0);
            let siblings = straight
                .entry((from.node.min(to.node), edge.upper.min(edge.lower), edge.upper.max(edge.lower)))
                .or_default();
            let room = scene.outline(edge.upper).half.y.min(scene.outline(edge.lower).half.y);
            let labelled = |&edge: &usize| scene.main_label(edge).is_some();
            let fits = from.node.abs_diff(to.node) == 1
                && (ports[0].opens(way) && ports[1].opens(-way))
                && siblings.len() as f64 * TRACK_SPACING <= 1.5 * room
                && !(labelled(&index) && siblings.iter().any(labelled));
            if fits {
                siblings.insert(if labelled(&index) { 0 } else { siblings.len() }, index);
            } else {
                self.forms[index] = Form::Arch(if ports.iter().any(|port| port.compass.y > 0.0) { 1.0 } else { -1.0 });
            }
        }
        for edges in straight.values() {
            for (position, &index) in edges.iter().enumerate() {
                let (edge, ports) = (&graph.edges[index], Port::both(scene, index));
                let y = TRACK_SPACING * (position as f64 - (edges.len() - 1) as f64 / 2.0);
                let way =
                    Vector::new(if places[edge.upper].block < places[edge.lower].block { 1.0 } else { -1.0 }, 0.0);
                let point = |port: &Port, node: usize, way: Vector| match port.is_plain() {
                    true => scene.outline(node).exit(Point::new(0.0, y), way),
                    false => port.first_open([way; 4]).0,
                };
                self.forms[index] = Form::Flat([point(&ports[0], edge.upper, way), point(&ports[1], edge.lower, -way)]);
            }
        }
    }

    /// For each node and side (true for the right) that straight edges leave from, the y of the highest.
    pub(super) fn busy_sides(&self, scene: &Scene) -> HashMap<(usize, bool), f64> {
        let mut busy = HashMap::<_, f64>::new();
        for (edge, form) in scene.graph().edges.iter().zip(&self.forms) {
            let Form::Flat([from, to]) = form else { continue };
            let rightwards = scene.rows.x[edge.upper] < scene.rows.x[edge.lower];
            for side in [(edge.upper, rightwards), (edge.lower, !rightwards)] {
                let top = busy.entry(side).or_insert(from.y);
                *top = top.min(from.y).min(to.y);
            }
        }
        busy
    }

    /// Lifts each arch over the nodes and shorter arches between its ends.
    pub(super) fn stack_arches(&mut self, scene: &Scene, places: &[Place]) {
        let graph = scene.graph();
        self.extents = self.solids.clone();
        let span =
            |edge: usize| [graph.edges[edge].upper, graph.edges[edge].lower].map(|node| places[node].node as f64);
        let mut arches: Vec<_> =
            (0..graph.edges.len()).filter(|&edge| matches!(self.forms[edge], Form::Arch(_))).collect();
        arches.sort_by_key(|&edge| (span(edge)[0] - span(edge)[1]).abs() as usize);
        let mut skylines = [Skyline::default(), Skyline::default()];
        for (place, solid) in places.iter().zip(&self.solids).filter(|_| !arches.is_empty()) {
            for (skyline, depth) in skylines.iter_mut().zip([-solid.min.y, solid.max.y]) {
                skyline.set(place.node as f64 - 0.25, place.node as f64 + 0.25, depth + TRACK_SPACING);
            }
        }
        for index in arches {
            let (Form::Arch(side), [a, b]) = (&mut self.forms[index], span(index)) else { continue };
            let skyline = &mut skylines[usize::from(*side > 0.0)];
            let depth = skyline.height(a.min(b), a.max(b)) + TRACK_SPACING;
            let outer = depth + scene.label_size(index).map_or(0.0, |size| size.y + LABEL_GAP + 2.0);
            skyline.set(a.min(b), a.max(b), outer);
            let top = Point::new(0.0, *side * outer);
            *side *= depth;
            for node in [graph.edges[index].upper, graph.edges[index].lower] {
                self.extents[node] = self.extents[node].union(&Rect::spanning(top, top));
            }
        }
    }

    /// Reserves slots for labels of edges within a level next to their left node, above the y that `line` gives
    /// for the edge's form, that node and the label's size.
    pub(super) fn reserve_flat_labels(
        &mut self,
        scene: &Scene,
        places: &[Place],
        reserved: &LabelSet,
        line: impl Fn(&Form, usize, Vector) -> Option<f64>,
    ) {
        for (&index, size) in reserved.edges.iter().filter_map(|edge| Some((edge, scene.label_size(*edge)?))) {
            let edge = &scene.graph().edges[index];
            if edge.ends(scene.diagram).iter().any(|end| end.cluster.is_some()) {
                continue;
            }
            let left = if places[edge.upper].node < places[edge.lower].node { edge.upper } else { edge.lower };
            if let Some(line) = line(&self.forms[index], left, size) {
                let area = self.reserve(left, 1.0, Some(line), size);
                self.edge_labels.insert(index, (left, area));
            }
        }
    }
}
