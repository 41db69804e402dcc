//! Turns the polylines of the edges into curves on the page.

use super::curve::{self, Corners, Waypoint};
use super::paths::Router;
use super::{straight, taut};
use crate::diagram::Curves;
use crate::options::Coordinates;
use crate::place::{Form, Placement};
use crate::route::routing::RoutedEdge;
use crate::support::geometry::{Point, Rect, Vector};

/// An edge that meets a frame at a smaller angle than this sine turns towards it, from this far away.
const GRAZING: f64 = 0.42;
const TURN_TO_FRAME: f64 = 14.0;

pub(in crate::route) fn edges(router: &Router) -> Vec<RoutedEdge> {
    let (scene, Placement { margins, layers, x, .. }) = (router.scene, router.placement);
    let forms = &margins.forms;
    let mut stands_for_opposite = vec![false; forms.len()];
    for (index, form) in forms.iter().enumerate() {
        if let Form::Merged(first) = *form {
            stands_for_opposite[first] |= scene.edge(index).tail.node != scene.edge(first).tail.node;
        }
    }
    let lines = if scene.diagram.curves == Curves::Straight { straight::lines(router) } else { Vec::new() };
    let path = |index: usize| match lines.get(index).copied().flatten() {
        Some(line) => line.map(Waypoint::new).to_vec(),
        None => curve::simplify(&router.path(index)),
    };
    // On the grid, an edge shows its cells. Among channels, it keeps to their right angles.
    let is_pulled = scene.settings.coordinates == Coordinates::Compact && !router.anchors.plan.is_channelled;
    let mut taut_paths: Vec<_> = (0..forms.len()).filter(|_| is_pulled).map(path).collect();
    taut::pull(router, &mut taut_paths);
    let edge = |index: usize| {
        let slot =
            layers.slots.get(&index).map(|slot| (Point::new(x[slot.vertex], router.along.y[slot.layer]), slot.area));
        // A straight line keeps its slot only if it passes there.
        let line = lines.get(index).copied().flatten();
        let slot =
            slot.filter(|(track, _)| line.is_none_or(|line| line.iter().all(|end| (end.x - track.x).abs() < 1.0)));
        let beside_node = margins.edge_labels.get(&index).map(|&(node, area)| (router.centre(node), area));
        let slot = beside_node.or(slot).map(|(origin, area)| scene.on_page(origin + area.centre().coords));
        let path = taut_paths.get_mut(index).map_or_else(|| path(index), std::mem::take);
        RoutedEdge { slot, ..finish(router, index, path, stands_for_opposite[index]) }
    };
    (0..forms.len()).map(edge).collect()
}

/// Takes the polyline from the upper end, and cuts it at clusters and arrows.
fn finish(router: &Router, index: usize, mut path: Vec<Waypoint>, merged_opposite: bool) -> RoutedEdge {
    let (scene, edge, ends) = (router.scene, router.scene.edge(index), &router.scene.graph().edges[index]);
    if path.is_empty() {
        return RoutedEdge::default();
    }
    let reverse = |path: &mut Vec<Waypoint>| {
        path.reverse();
        path.iter_mut().for_each(|waypoint| waypoint.reach.reverse());
    };
    let at_top_or_bottom = scene.visible_levels(index).1;
    for (side, (end, node)) in ends.ends(scene.diagram).into_iter().zip([ends.upper, ends.lower]).enumerate() {
        reverse(&mut path);
        match scene.end_cluster(index, side) {
            Some(_) if at_top_or_bottom[side].is_some() => {}
            Some(cluster) => {
                stop_at(&mut path, &router.along.frames[cluster], scene.diagram.curves != Curves::Straight)
            }
            None if end.unclipped => {
                let port = scene.diagram.direction.port_cell(scene.node(node), end);
                path.push(Waypoint::new(router.centre(node) + port.centre().coords));
            }
            None => {}
        }
    }
    if ends.reversed {
        reverse(&mut path);
    }
    let corners = match scene.diagram.curves {
        Curves::Orthogonal if edge.radius > 0.0 => Corners::Circular(edge.radius),
        Curves::Orthogonal => Corners::Sharp,
        _ if scene.is_cell_to_cell() && scene.graph().span(ends) > 0 => Corners::Sharp,
        Curves::Polyline if !ends.is_loop() => Corners::Bevelled,
        Curves::Straight if !ends.is_loop() => Corners::Sharp,
        _ => Corners::Round,
    };
    let tail_arrow =
        if merged_opposite && edge.tail.arrow_length == 0.0 { edge.head.arrow_length } else { edge.tail.arrow_length };
    let arrows = [tail_arrow, edge.head.arrow_length];
    let mut knots = curve::spline(&path, corners, if ends.is_loop() { [0.0; 2] } else { arrows });
    knots.iter_mut().for_each(|knot| *knot = scene.on_page(*knot));
    let [tail_tip, head_tip] = arrows.map(|length| {
        knots.reverse();
        (length > 0.0).then(|| curve::make_room_for_arrow(&mut knots, length))
    });
    knots.shrink_to_fit();
    RoutedEdge { curve: knots, tail_tip, head_tip, merged_opposite, slot: None }
}

/// Ends `path` where it first enters `frame`, or a little earlier if it `may_turn` and would graze a wall.
fn stop_at(path: &mut Vec<Waypoint>, frame: &Rect, may_turn: bool) {
    let entry = path.windows(2).enumerate().find_map(|(at, pair)| Some((at, frame.clip(pair[0].at, pair[1].at)?.0)));
    let Some((at, part)) = entry.filter(|_| !frame.contains(path[0].at)) else { return };
    let (from, way) = (path[at].at, (path[at + 1].at - path[at].at) * part);
    path.truncate(at + 1);
    let is_wall = [frame.min.x, frame.max.x].iter().any(|wall| (from.x + way.x - wall).abs() < 1e-6);
    if may_turn && is_wall && way.x.abs() < GRAZING * way.norm() {
        let turn = from + way * (1.0 - TURN_TO_FRAME / way.x.abs()).max(0.2);
        let across = from.x + way.x - turn.x;
        let end = turn + Vector::new(across, across.abs().copysign(way.y));
        if frame.grown(1e-6).contains(end) {
            return path.extend([turn, end].map(Waypoint::new));
        }
    }
    path.push(Waypoint::new(from + way));
}
