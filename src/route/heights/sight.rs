//! Makes room for lines that are to be straight from centre to centre.

use super::along::{Along, Gap};
use super::corners::Corner;
use crate::place::Scene;
use crate::route::plan::{Plan, Way};
use crate::route::segments::{Site, far};

const AIR: f64 = 2.5;
/// An edge that needs a higher gap than this keeps its bends.
const HIGHEST_GAP: f64 = 720.0;
/// The slope at which an arrowhead stays off the side of a box.
const FLATTEST_AT_A_BOX: f64 = 0.38;

/// Raises the gaps until the lines across them clear their neighbours. `along` has the present heights.
pub(super) fn make_room(scene: &Scene, plan: &Plan, corners: &[Corner], along: &Along, gaps: &mut [Gap]) {
    let (steps, segments) = (along.steps(), plan.segments);
    for id in segments.seen_terminals().filter(|&id| plan.way(id) == Way::Direct) {
        let (own, other, layer) = (&segments.terminals[id], &segments.terminals[far(id)], segments.list[id / 2].layer);
        if (own.site == Site::Track || other.site == Site::Track) && !scene.is_cell_to_cell() {
            continue;
        }
        let (width, way) = (segments.sideways(id).abs(), segments.sideways(id).signum());
        let at = corners.partition_point(|corner| (corner.side, corner.x) < (own.side, own.start.x));
        let ahead =
            (0..64).map_while(|step| corners.get(if way > 0.0 { at + step } else { at.checked_sub(step + 1)? }));
        let mut slope = 0.0f64;
        for corner in ahead.take_while(|corner| corner.side == own.side && way * (corner.x - own.start.x) < width) {
            let is_frame = corner.is_outline && corner.vertex as usize >= scene.graph().nodes.len();
            if corner.vertex != own.vertex && !is_frame {
                slope = slope.max((corner.reach + AIR - own.start.y) / (way * (corner.x - own.start.x) - AIR).max(1.0));
            }
        }
        if own.site == Site::Outline && scene.outline(own.vertex as usize).is_box() {
            let half = scene.outline(own.vertex as usize).half;
            let meets_face = steps[layer].max(slope * width) * half.x > half.y * width;
            slope = slope.max(if meets_face { FLATTEST_AT_A_BOX } else { 0.0 });
        }
        let more = slope * width + own.start.y + other.start.y - steps[layer];
        if more > 0.0 && more < HIGHEST_GAP {
            gaps[layer].between_frames = gaps[layer].between_frames.max(along.free_height(layer) + more);
        }
    }
}
