//! Mends the edges that still miss the vertical by a hair once their ends are spread.

use super::faces::{is_dot, places, slide, widest};
use super::segments::{SAME_X, Segments, Site, Way};
use crate::place::Scene;

/// The least step that looks meant, in a channel and for a direct line.
const IN_A_CHANNEL: f64 = 3.0;
const DIRECT: f64 = 5.5;
/// A direct line is not moved nearer than this to the next end.
const APART: f64 = 7.2;

/// Moves the single ends of a face, or its trunks, over their other ends. Where there is no room
/// for that, it moves them away, which makes the step a plain one.
pub(super) fn remove(scene: &Scene, x: &[f64], segments: &mut Segments, face: &[usize], is_shared: bool) {
    let least_step = |segments: &Segments, id: usize| match segments.way(id) {
        Way::Channel => IN_A_CHANNEL,
        Way::Direct if segments.terminals[id].site != Site::Port => DIRECT,
        _ => 0.0,
    };
    if !face.iter().any(|&id| (SAME_X..least_step(segments, id)).contains(&segments.sideways(id).abs())) {
        return;
    }
    let places = places(segments, face, [f64::NEG_INFINITY, f64::INFINITY]);
    for (at, place) in places.iter().enumerate().filter(|(_, place)| (place.len() > 1) == is_shared) {
        let off = |id: &usize| segments.sideways(*id).abs();
        let Some(&id) = place.iter().min_by(|a, b| off(a).total_cmp(&off(b))) else { continue };
        let (own, by, step) = (&segments.terminals[id], segments.sideways(id), least_step(segments, id));
        if !(SAME_X..step).contains(&by.abs()) {
            continue;
        }
        let (node, is_direct) = (own.vertex as usize, segments.way(id) == Way::Direct);
        let is_on_face = |to: f64| {
            own.site != Site::Outline
                || (to - x[node]).abs() <= widest(scene, node) + 0.5
                || (is_dot(scene, node) && !is_direct)
        };
        let is_apart = |to: f64| {
            let mut neighbours = [at.wrapping_sub(1), at + 1].into_iter().filter_map(|at| places.get(at));
            !is_direct || neighbours.all(|other| (segments.terminals[other[0]].anchor.x - to).abs() >= APART)
        };
        let choices = [by, by - (step + 0.5).copysign(by)].map(|by| own.anchor.x + by);
        if let Some(to) = choices.into_iter().find(|&to| is_on_face(to) && is_apart(to)) {
            place.iter().for_each(|&id| slide(scene, x, &mut segments.terminals[id], to));
        }
    }
}
