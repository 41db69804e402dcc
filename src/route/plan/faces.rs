//! The room that the top or bottom of a node has for the ends of edges.

use super::{Plan, Way};
use crate::place::{Scene, TRACK_SPACING};
use crate::route::neighbours::Neighbours;
use crate::route::segments::Site;
use crate::support::geometry::Vector;

/// A node that reaches less far than this is a dot, at whose centre all edges aim.
const DOT: f64 = 5.0;
/// So is a round one below this, which two ends side by side would only graze, unless parallel edges would coincide.
const ROUND_DOT: f64 = TRACK_SPACING + 1.0;
/// What an end needs beside its arrow or its line.
const BESIDE_ARROW: f64 = 1.5;
const BESIDE_LINE: f64 = 5.0;
/// The steepest edge that leaves through a side, and the steepest that a neighbour may make it.
pub(in crate::route) const SIDE_SLOPE: f64 = 0.55;
pub(in crate::route) const SIDE_CLEAR_SLOPE: f64 = 0.45;

pub(in crate::route) fn is_dot(scene: &Scene, node: usize) -> bool {
    let outline = scene.outline(node);
    outline.half.max() < if outline.is_polygon() || scene.graph().nodes[node].has_parallels { DOT } else { ROUND_DOT }
}

/// The point of a node, beside and below its centre, from which flat edges seem to come: any line
/// from there meets a box at 45 degrees or more.
pub(in crate::route) fn focus(half: Vector) -> Vector {
    half.add_scalar(-half.min())
}

/// How far from the middle of a node a vertical end still meets it at a fair angle.
pub(in crate::route) fn widest(scene: &Scene, node: usize) -> f64 {
    let outline = scene.outline(node);
    let near_corner = if outline.is_box() && !scene.node(node).rounded { outline.half.x - 2.0 } else { 0.0 };
    if is_dot(scene, node) { 0.0 } else { near_corner.max(outline.half.x * outline.flatter_than(2.3).min(0.92)) }
}

impl Plan<'_> {
    /// Whether the ends of `face` fit side by side as they are joined now.
    pub(super) fn has_room(&self, scene: &Scene, neighbours: &Neighbours, face: &[usize]) -> bool {
        let (segments, terminals) = (self.segments, &self.segments.terminals);
        let places = || face.iter().copied().filter(|&id| self.groups[id] as usize == id);
        let Some(any) = places().find(|&id| terminals[id].site != Site::Port) else { return true };
        let need = |id: usize| {
            (segments.arrow_width(scene, id) + BESIDE_ARROW).max(scene.edge(segments.edge(id)).pen_width + BESIDE_LINE)
        };
        // The outer halves of the first and the last end may stick out.
        let mut room = terminals[any].range[1] - terminals[any].range[0] + need(any);
        if terminals[any].site == Site::Outline && self.way(any) == Way::Direct {
            let (terminal, node) = (&terminals[any], terminals[any].vertex as usize);
            let half = scene.outline(node).half;
            if is_dot(scene, node) {
                let arrows = places().filter(|&id| segments.arrow_length(scene, id) > 0.0);
                let angle = |id: usize| segments.sideways(id).atan2(scene.diagram.spacing.levels + half.y);
                let least = |id: usize| need(id) / (half.min() + segments.arrow_length(scene, id));
                return arrows.clone().zip(arrows.skip(1)).all(|(a, b)| (angle(a) - angle(b)).abs() > least(a));
            }
            let height = scene.diagram.spacing.levels + 2.0 * half.min();
            for way in [-1.0, 1.0] {
                let by_side = places().filter(|&id| way * segments.sideways(id) * SIDE_SLOPE > height).map(need);
                let is_open = neighbours.clear_slope(terminal, way, focus(half)) < SIDE_CLEAR_SLOPE
                    && !neighbours.is_hemmed_in(scene, terminal, segments.arrow_length(scene, any), way);
                room += by_side.sum::<f64>().min(if is_open { half.min() } else { 0.0 });
            }
        }
        places().map(need).sum::<f64>() <= room
    }

    /// Whether a face has more unlike arrowheads than fit side by side, so that it needs the sides of its node.
    pub(super) fn needs_sides(&self, scene: &Scene, face: &[usize]) -> bool {
        let segments = self.segments;
        let has_arrow =
            |id: &usize| segments.terminals[*id].site == Site::Outline && segments.arrow_length(scene, *id) > 0.0;
        let mut kinds: Vec<_> =
            face.iter().copied().filter(has_arrow).map(|id| (segments.trunk_key(scene, id).ok_or(id), id)).collect();
        kinds.sort();
        kinds.dedup_by_key(|kind| kind.0);
        let between: f64 = kinds.iter().skip(1).map(|kind| segments.arrow_width(scene, kind.1)).sum();
        kinds.len() > 2 && between > 2.0 * widest(scene, segments.terminals[face[0]].vertex as usize)
    }
}
