//! Mends the edges that still miss the vertical by a hair once their ends are spread.

use super::anchors::Anchors;
use crate::place::Scene;
use crate::route::plan::{Way, is_dot, widest};
use crate::route::segments::{SAME_X, Site};

/// The least step that looks meant, in a channel and for a direct line.
const IN_A_CHANNEL: f64 = 3.0;
const DIRECT: f64 = 5.5;
/// A direct line is not moved nearer than this to the next end.
const APART: f64 = 7.2;

/// Moves the single ends of a face, or its trunks, over their other ends. Where there is no room
/// for that, it moves them away, which makes the step a plain one.
pub(super) fn remove(scene: &Scene, x: &[f64], anchors: &mut Anchors, face: &[usize], is_shared: bool) {
    let (plan, segments) = (anchors.plan, anchors.plan.segments);
    let least_step = |id: usize| match plan.way(id) {
        Way::Channel => IN_A_CHANNEL,
        Way::Direct if segments.terminals[id].site != Site::Port => DIRECT,
        _ => 0.0,
    };
    if !face.iter().any(|&id| (SAME_X..least_step(id)).contains(&anchors.sideways(id).abs())) {
        return;
    }
    let places = anchors.places(face, [f64::NEG_INFINITY, f64::INFINITY]);
    for (at, place) in places.iter().enumerate().filter(|(_, place)| (place.len() > 1) == is_shared) {
        let off = |id: &usize| anchors.sideways(*id).abs();
        let Some(&id) = place.iter().min_by(|a, b| off(a).total_cmp(&off(b))) else { continue };
        let (own, by, step) = (&segments.terminals[id], anchors.sideways(id), least_step(id));
        if !(SAME_X..step).contains(&by.abs()) {
            continue;
        }
        let (node, is_direct) = (own.vertex as usize, plan.way(id) == Way::Direct);
        let is_on_face = |to: f64| {
            own.site != Site::Outline
                || (to - x[node]).abs() <= widest(scene, node) + 0.5
                || (is_dot(scene, node) && !is_direct)
        };
        let is_apart = |to: f64| {
            let mut neighbours = [at.wrapping_sub(1), at + 1].into_iter().filter_map(|at| places.get(at));
            !is_direct || neighbours.all(|other| (anchors.list[other[0]].point.x - to).abs() >= APART)
        };
        let choices = [by, by - (step + 0.5).copysign(by)].map(|by| anchors.list[id].point.x + by);
        if let Some(to) = choices.into_iter().find(|&to| is_on_face(to) && is_apart(to)) {
            place.iter().for_each(|&id| anchors.slide(scene, x, id, to));
        }
    }
}
