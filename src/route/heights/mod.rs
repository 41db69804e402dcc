//! Takes the plan, and gives each gap the height that its edges and labels need, and each layer its y.

mod along;
mod corners;
mod gaps;
mod sight;

pub(super) use along::{Along, Gap};
pub(super) use corners::{Corner, corners};
pub(super) use gaps::STEM;

use super::plan::Plan;
use crate::diagram::Ratio;
use crate::level::Screen;
use crate::place::{Placement, Scene};

/// The gaps without their lanes. Each gets what its slanted lines wish for, as far as room is free.
pub(super) fn gaps(scene: &Scene, placement: &Placement, plan: &Plan, least_steps: &[f64]) -> Vec<Gap> {
    let (mut gaps, wishes) = gaps::measure(scene, placement, plan);
    let along = Along::new(scene, placement, &with_likely_lanes(scene, plan, gaps.clone()), 1.0);
    let (screen, height) = (Screen::new(scene.diagram, scene.settings), along.y.last().copied().unwrap_or(0.0));
    // Among channels, the few slanted lines are not worth smaller text.
    let free = screen.free_height(placement.width(), height, !plan.is_channelled);
    let missing = |(gap, wish): (&Gap, &f64)| (wish - gap.between_nodes).max(0.0);
    let wished: f64 = gaps.iter().zip(&wishes).map(missing).sum();
    // Under `ratio` the author shapes the page.
    let free = if scene.diagram.ratio == Ratio::Natural { free } else { 0.0 };
    let share = (free / wished.max(1.0)).min(1.0);
    gaps.iter_mut().zip(&wishes).for_each(|(gap, wish)| gap.between_nodes += share * missing((gap, wish)));
    if scene.has_straight_lines() {
        let along = Along::new(scene, placement, &gaps, 1.0);
        sight::make_room(scene, plan, &corners(scene, placement, &along), &along, &mut gaps);
    }
    if !least_steps.is_empty() {
        let along = Along::new(scene, placement, &gaps, 1.0);
        for ((&layer, step), least) in
            placement.layers.of_level.iter().zip(along.between_levels(&placement.layers)).zip(least_steps)
        {
            gaps[layer].between_frames = gaps[layer].between_frames.max(along.free_height(layer) + least - step);
        }
    }
    gaps
}

/// The lanes are not dealt yet, but the room that they will take is not free.
fn with_likely_lanes(scene: &Scene, plan: &Plan, mut gaps: Vec<Gap>) -> Vec<Gap> {
    for channel in plan.channels.iter() {
        let segment = &plan.segments.list[channel[0]];
        gaps[segment.layer].hold_lanes(scene, segment.edge, plan.bars(channel));
    }
    gaps
}
