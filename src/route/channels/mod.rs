//! Takes the anchors, and gives each segment in a channel its lane, by channel routing with doglegs (Deutsch).
//! Bars on one lane do not touch, legs that are in line do not overlap, and few legs cross bars.

mod lanes;
mod nets;

use super::ends::Anchors;
use super::heights::Gap;
use super::plan::Plan;
use crate::place::{Placement, Scene};
pub(super) use lanes::Lane;

/// The lane of each segment that needs one. Empty if there is no channel.
pub(super) struct Lanes(Vec<Option<Lane>>);

impl Lanes {
    pub fn new(scene: &Scene, placement: &Placement, anchors: &Anchors) -> Self {
        let plan = anchors.plan;
        let mut lanes = vec![None; if plan.channels.total() == 0 { 0 } else { plan.ways.len() }];
        plan.channels.iter().for_each(|channel| lanes::assign(scene, placement, anchors, channel, &mut lanes));
        Self(lanes)
    }

    pub fn of(&self, segment: usize) -> Option<Lane> {
        self.0.get(segment).copied().flatten()
    }

    /// `gaps` with room for the lanes.
    pub fn with_room(&self, scene: &Scene, plan: &Plan, mut gaps: Vec<Gap>) -> Vec<Gap> {
        for (segment, lane) in plan.segments.list.iter().zip(&self.0) {
            let Some(lane) = lane else { continue };
            gaps[segment.layer].hold_lanes(scene, segment.edge, lane.count as usize);
        }
        gaps
    }
}
