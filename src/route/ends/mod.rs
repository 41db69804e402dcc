//! Takes the plan and the heights, and gives each end its anchor. The ends of a face lie in the order in which
//! they leave, so that they do not cross, and apart by the width of their arrowheads.

mod aims;
mod anchors;
mod elbows;
mod hairlines;
mod rim;
mod spread;

pub(super) use anchors::Anchors;

use super::heights::Along;
use super::neighbours::Neighbours;
use super::plan::Plan;
use crate::place::{Placement, Scene};

impl<'a> Anchors<'a> {
    pub(super) fn new(scene: &Scene, placement: &Placement, plan: &'a Plan<'a>, along: &Along) -> Self {
        let neighbours = Neighbours::new(scene, placement, &along.overhangs);
        let mut anchors = Self::at_their_depths(scene, placement, plan, along);
        aims::share_faces(scene, &placement.x, &neighbours, &along.steps(), &mut anchors);
        for is_shared in [false, true] {
            plan.segments
                .faces
                .iter()
                .for_each(|face| hairlines::remove(scene, &placement.x, &mut anchors, face, is_shared));
        }
        elbows::add(scene, placement, &neighbours, &mut anchors);
        anchors
    }
}
