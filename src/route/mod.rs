//! Takes a placed component and returns its edges as curves, with nodes and frames on the page.
//!
//! The edges decide how high each gap is, so the y coordinates are settled here, and no x of a vertex changes.
//! No edge passes through a node, edges coincide only where they have a node in common, and a cluster's frame
//! holds its own nodes and no others.
//!
//! Each step takes the results of those before it, and imports no later one:
//! `segments` → `plan` → `heights` → `ends` → `channels` → `curves`.

mod channels;
mod curves;
mod dummies;
mod ends;
mod heights;
mod neighbours;
mod plan;
mod routing;
mod segments;

pub(crate) use curves::straight_to;
pub(crate) use routing::{Dummy, RoutedEdge, Routing};

use crate::place::{Placement, Scene};
use crate::support::geometry::Rect;
use channels::Lanes;
use curves::Router;
use ends::Anchors;
use heights::Along;
use plan::Plan;
use segments::Segments;

/// `stretch` scales the distances between layers. Each level is at least its `least_steps` from the next, as far
/// as those go.
pub(crate) fn route(scene: &Scene, placement: &Placement, stretch: f64, least_steps: &[f64]) -> Routing {
    let segments = Segments::new(scene, placement);
    let plan = Plan::new(scene, placement, &segments);
    let gaps = heights::gaps(scene, placement, &plan, least_steps);
    // Lanes can only raise a gap, which does no harm to the ends of the direct lines beside them.
    let anchors = Anchors::new(scene, placement, &plan, &Along::new(scene, placement, &gaps, stretch));
    let lanes = Lanes::new(scene, placement, &anchors);
    let along = Along::new(scene, placement, &lanes.with_room(scene, &plan, gaps), stretch);
    let router = Router::new(scene, placement, &anchors, &lanes, &along);

    let nodes = 0..scene.graph().nodes.len();
    let slot = |node| placement.margins.outer_labels.get(&node).map(|area| router.centre(node) + area.centre().coords);
    let frame = |frame: &Rect| Rect::spanning(scene.on_page(frame.min), scene.on_page(frame.max));
    let routing = Routing {
        centres: nodes.clone().map(|node| scene.on_page(router.centre(node))).collect(),
        node_slots: nodes.map(|node| slot(node).map(|centre| scene.on_page(centre))).collect(),
        steps: along.between_levels(&placement.layers),
        frames: along.frames.iter().map(frame).collect(),
        edges: curves::edges(&router),
        dummies: if scene.show_dummies { dummies::place(&router) } else { Vec::new() },
    };
    debug_assert!(along.y.is_sorted(), "a layer is above the one before it");
    debug_assert!(routing.is_well_formed(scene), "a curve is broken, or a frame misses one of its nodes");
    routing
}
