//! Joins the ends at a face into trunks. Only ends with one trunk key are joined, so all edges in a
//! trunk have its node in common.

use super::faces::{Faces, arrow_width, focus, is_dot, widest};
use super::segments::{SAME_X, Segments, Site, Way};
use crate::diagram::{Curves, TrunkKey};
use crate::options::Bundle;
use crate::place::Scene;

/// What an end needs beside its arrow or its line.
const BESIDE_ARROW: f64 = 1.5;
const BESIDE_LINE: f64 = 5.0;
/// The angle between two arrowheads that point at the same dot and do not overlap, in radians.
const ARROWS_AT_A_DOT: f64 = 0.7;
/// The steepest edge that leaves through a side, and the steepest that a neighbour may make it.
pub(super) const SIDE_SLOPE: f64 = 0.55;
pub(super) const SIDE_CLEAR_SLOPE: f64 = 0.45;

/// Joins the ends that are asked to, that come from one track, or that have no room apart.
pub(super) fn join_as_needed(scene: &Scene, faces: &Faces, segments: &mut Segments, face: &[usize]) {
    if face.len() < 2 {
        return;
    }
    let from_track = |&id: &usize| {
        let far = &segments.terminals[id ^ 1];
        Some((key(scene, segments, id)?, far.group)).filter(|_| far.site == Site::Track && far.is_shared)
    };
    let mut tracks: Vec<_> = face.iter().filter_map(from_track).collect();
    tracks.sort();
    // Where a trunk arrives anyway, all its like join it.
    let arriving: Vec<_> = tracks.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0].0).collect();
    let is_all = scene.settings.bundle == Bundle::All;
    join_where(scene, segments, face, |key| is_all || key.is_named() || arriving.binary_search(&key).is_ok());
    if scene.diagram.curves == Curves::Straight || has_room(scene, faces, segments, face) {
        return;
    }
    // Neighbours can join without crossing anything.
    let key = |id: usize| key(scene, segments, id);
    let runs: Vec<_> = face.chunk_by(|&a, &b| key(a).is_some() && key(a) == key(b)).collect();
    let joined = face.iter().any(|&id| segments.terminals[id].is_shared);
    if !joined {
        runs.into_iter().for_each(|run| segments.join(run));
    }
    if joined || !has_room(scene, faces, segments, face) {
        join_all(scene, segments, face);
    }
}

pub(super) fn join_all(scene: &Scene, segments: &mut Segments, face: &[usize]) {
    join_where(scene, segments, face, |_| true);
}

/// Gives each orthogonal fan one bar. A junction does not show which way it goes, so an edge joins
/// only at the end with the larger fan.
pub(super) fn join_fans(scene: &Scene, faces: &Faces, segments: &mut Segments) {
    let mut by_size: Vec<_> = faces.list.iter().filter(|face| face.len() > 1).collect();
    by_size.sort_by_key(|face| (std::cmp::Reverse(face.len()), face[0] % 2));
    for face in by_size {
        let terminals = &segments.terminals;
        let is_free = |id: usize| !terminals[id ^ 1].is_shared || terminals[id ^ 1].site == Site::Track;
        let turns = |id: usize| {
            let (own, far) = (terminals[id].range, terminals[id ^ 1].range);
            own[0].max(far[0]) > own[1].min(far[1]) + SAME_X
        };
        let fan: Vec<_> = face.iter().copied().filter(|&id| is_free(id) || terminals[id].is_shared).collect();
        // Of two edges, one that is straight and one that turns need no bar.
        if fan.iter().filter(|&&id| turns(id)).count() > usize::from(fan.len() < 3) {
            join_all(scene, segments, &fan);
        }
    }
}

/// Whether a face has more unlike arrowheads than fit side by side, so that it needs the sides of its node.
pub(super) fn needs_sides(scene: &Scene, segments: &Segments, face: &[usize]) -> bool {
    let has_arrow =
        |id: &usize| segments.terminals[*id].site == Site::Outline && segments.arrow_length(scene, *id) > 0.0;
    let mut kinds: Vec<_> =
        face.iter().copied().filter(has_arrow).map(|id| (key(scene, segments, id).ok_or(id), id)).collect();
    kinds.sort();
    kinds.dedup_by_key(|kind| kind.0);
    let between: f64 = kinds.iter().skip(1).map(|kind| arrow_width(scene, segments, kind.1)).sum();
    kinds.len() > 2 && between > 2.0 * widest(scene, segments.terminals[face[0]].vertex as usize)
}

fn key(scene: &Scene, segments: &Segments, terminal: usize) -> Option<TrunkKey> {
    scene.trunk_key(segments.edge(terminal), terminal % 2).filter(|_| segments.way(terminal) != Way::Arch)
}

/// Joins the ends that have the same key, if that is `wanted`.
fn join_where(scene: &Scene, segments: &mut Segments, face: &[usize], wanted: impl Fn(TrunkKey) -> bool) {
    let keyed = |&id: &usize| Some((key(scene, segments, id).filter(|&key| wanted(key))?, id));
    let mut ends: Vec<_> = face.iter().filter_map(keyed).collect();
    ends.sort();
    for trunk in ends.chunk_by(|a, b| a.0 == b.0).filter(|trunk| trunk.len() > 1) {
        segments.join(&trunk.iter().map(|end| end.1).collect::<Vec<_>>());
    }
}

fn has_room(scene: &Scene, faces: &Faces, segments: &Segments, face: &[usize]) -> bool {
    let terminals = &segments.terminals;
    let places = || face.iter().copied().filter(|&id| terminals[id].group as usize == id);
    let Some(any) = places().find(|&id| terminals[id].site != Site::Port) else { return true };
    let need = |id: usize| {
        (arrow_width(scene, segments, id) + BESIDE_ARROW).max(scene.edge(segments.edge(id)).pen_width + BESIDE_LINE)
    };
    // The outer halves of the first and the last end may stick out.
    let mut room = terminals[any].range[1] - terminals[any].range[0] + need(any);
    if terminals[any].site == Site::Outline && segments.way(any) == Way::Direct {
        let node = terminals[any].vertex as usize;
        let half = scene.outline(node).half;
        if is_dot(scene, node) {
            let arrows = places().filter(|&id| segments.arrow_length(scene, id) > 0.0);
            let angles: Vec<_> =
                arrows.map(|id| segments.sideways(id).atan2(scene.diagram.spacing.levels + half.y)).collect();
            return angles.windows(2).all(|pair| (pair[0] - pair[1]).abs() > ARROWS_AT_A_DOT);
        }
        let height = scene.diagram.spacing.levels + 2.0 * half.min();
        for way in [-1.0, 1.0] {
            let by_side = places().filter(|&id| way * segments.sideways(id) * SIDE_SLOPE > height).map(need);
            let is_open = faces.clear_slope(segments, any, way, focus(half)) < SIDE_CLEAR_SLOPE
                && !faces.is_hemmed_in(scene, segments, any, way);
            room += by_side.sum::<f64>().min(if is_open { half.min() } else { 0.0 });
        }
    }
    places().map(need).sum::<f64>() <= room
}
