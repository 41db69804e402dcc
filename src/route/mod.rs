//! Takes a placed component and returns its edges as curves, with nodes and frames on the page.
//!
//! The edges decide how high each gap is, so the y coordinates are settled here. No edge passes
//! through a node, edges coincide only where they have a node in common, and a cluster's frame
//! holds its own nodes and no others.

mod along;
mod anchors;
mod channels;
mod clearance;
mod corners;
mod curve;
mod dummies;
mod elbows;
mod faces;
mod finish;
mod gaps;
mod hairlines;
mod lanes;
mod nets;
mod paths;
mod rim;
mod routing;
mod segments;
mod spread;
mod straight;
mod terminals;
mod tracks;
mod trunks;

pub(crate) use routing::{Dummy, RoutedEdge, Routing};

use crate::diagram::Curves;
use crate::place::{Placement, Scene};
use crate::support::geometry::Rect;
use faces::Faces;
use paths::Router;
use segments::Segments;

/// `stretch` scales the distances between layers.
pub(crate) fn route(scene: &Scene, placement: &Placement, stretch: f64) -> Routing {
    let (margins, layers) = (&placement.margins, &placement.layers);
    let x = &tracks::straighten(scene, placement);
    let mut segments = Segments::new(scene, placement, x);
    let mut faces = Faces::new(scene, placement, &segments);
    faces.list.iter().for_each(|face| trunks::join_as_needed(scene, &faces, &mut segments, face));

    // Channels come first, since their lanes decide heights. Direct lines take the heights as given.
    let channels = channels::find(scene, x, &faces, &mut segments);
    anchors::set(scene, x, &faces, &mut segments, None);
    elbows::add(scene, placement, x, &faces, &mut segments);
    let lanes = lanes::assign(scene, layers, x, &channels, &mut segments);
    let mut gaps = gaps::measure(scene, placement, &segments, &lanes);
    if scene.diagram.curves == Curves::Straight {
        let along = along::place(scene, margins, layers, x, &gaps, 1.0);
        straight::make_room(scene, &segments, &corners::find(scene, margins, layers, x, &along), &along, &mut gaps);
    }
    let along = &along::place(scene, margins, layers, x, &gaps, stretch);
    faces.see_frames(scene, placement, along);
    terminals::set_depths(scene, placement, along, &mut segments);
    anchors::set(scene, x, &faces, &mut segments, Some(&along.steps()));
    terminals::set_least_bends(layers, &mut segments);
    clearance::bend(scene, layers, along, &corners::find(scene, margins, layers, x, along), &mut segments);

    let router = Router { scene, margins, layers, x, along, segments: &segments, lanes: &lanes };
    let nodes = 0..scene.graph().nodes.len();
    let slot = |node| margins.outer_labels.get(&node).map(|area| router.centre(node) + area.centre().coords);
    let frame = |frame: &Rect| Rect::spanning(scene.on_page(frame.min), scene.on_page(frame.max));
    Routing {
        centres: nodes.clone().map(|node| scene.on_page(router.centre(node))).collect(),
        node_slots: nodes.map(|node| slot(node).map(|centre| scene.on_page(centre))).collect(),
        frames: along.frames.iter().map(frame).collect(),
        edges: finish::edges(&router),
        dummies: if scene.show_dummies { dummies::place(&router, placement.pitch) } else { Vec::new() },
    }
}
