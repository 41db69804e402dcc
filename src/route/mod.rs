//! Takes a placed component and returns its edges as curves, with nodes and frames on the page.
//!
//! The edges decide how high each gap is, so the y coordinates are settled here. No edge passes
//! through a node, and a cluster's frame holds its own nodes and no others.

mod along;
mod anchors;
mod clearance;
mod curve;
mod dummies;
mod finish;
mod paths;
mod routing;
mod segments;

pub(crate) use routing::{Dummy, RoutedEdge, Routing};

use crate::place::{Placement, Scene};
use crate::support::geometry::Rect;
use paths::Router;

/// `stretch` scales the distances between layers.
pub(crate) fn route(scene: &Scene, placement: &Placement, stretch: f64) -> Routing {
    let Placement { margins, layers, x, pitch } = placement;
    let anchors = anchors::spread(scene, margins, layers, x);
    let segments = segments::segments(scene, layers, x, &anchors);
    let along = along::place(scene, margins, layers, x, &segments, stretch);
    let router = Router { scene, margins, layers, x, along: &along, anchors: &anchors };

    let nodes = 0..scene.graph().nodes.len();
    let slot = |node| margins.outer_labels.get(&node).map(|area| router.centre(node) + area.centre().coords);
    let frame = |frame: &Rect| Rect::spanning(scene.on_page(frame.min), scene.on_page(frame.max));
    let mut routing = Routing {
        centres: nodes.clone().map(|node| scene.on_page(router.centre(node))).collect(),
        node_slots: nodes.map(|node| slot(node).map(|centre| scene.on_page(centre))).collect(),
        frames: along.frames.iter().map(frame).collect(),
        ..Routing::default()
    };
    finish::add_edges(&router, router.paths(&segments), &mut routing);
    if scene.show_dummies {
        routing.dummies = dummies::place(&router, *pitch);
    }
    routing
}
