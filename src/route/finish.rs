//! Turns the polylines of the edges into curves on the page.

use super::curve;
use super::paths::Router;
use super::routing::{RoutedEdge, Routing};
use crate::diagram::Curves;
use crate::place::{Form, Scene, square_length};
use crate::support::geometry::{Point, Vector};
use crate::support::obstacles::Obstacles;

/// A bend that moves an edge by less than this is dropped.
const NEEDLESS_BEND: f64 = 2.0;

pub(super) fn add_edges(router: &Router, paths: Vec<Vec<Point>>, routing: &mut Routing) {
    let (scene, forms) = (router.scene, &router.margins.forms);
    let (graph, curves) = (scene.graph(), scene.diagram.curves);
    let nodes = (curves == Curves::Straight).then(|| Obstacles::new(routing.node_obstacles(scene).collect()));
    let mut stands_for_opposite = vec![false; paths.len()];
    for (index, form) in forms.iter().enumerate() {
        if let Form::Merged(first) = *form {
            stands_for_opposite[first] |= scene.edge(index).tail.node != scene.edge(first).tail.node;
        }
    }
    for (index, path) in paths.into_iter().enumerate() {
        let (ends, falls) = (&graph.edges[index], matches!(forms[index], Form::Downward));
        let slot = router.layers.slots.get(&index);
        let mut path: Vec<_> = path.into_iter().map(|point| scene.on_page(point)).collect();
        path = curve::simplify(&path, if falls && curves != Curves::Orthogonal { NEEDLESS_BEND } else { 0.01 });
        // A straight edge that would pass over a node keeps its bends.
        let is_direct =
            falls && slot.is_none() && router.margins.stubs[index].iter().all(|stub| stub.detour.is_empty());
        if nodes
            .as_ref()
            .is_some_and(|nodes| is_direct && !nodes.blocks(path[0], path[path.len() - 1], [ends.upper, ends.lower]))
        {
            path = vec![path[0], path[path.len() - 1]];
        }
        let rounded = curves == Curves::Rounded
            || (curves == Curves::Orthogonal && scene.edge(index).radius > 0.0)
            || (ends.is_loop() && curves != Curves::Orthogonal);
        let mut placed = finish_edge(scene, routing, index, path, rounded, stands_for_opposite[index]);
        let label = match router.margins.edge_labels.get(&index) {
            Some(&(node, label)) => Some(router.centre(node) + label.centre().coords),
            None => slot
                .map(|slot| Point::new(router.x[slot.vertex], router.along.y[slot.layer]) + slot.area.centre().coords),
        };
        placed.slot = label.map(|centre| scene.on_page(centre));
        routing.edges.push(placed);
    }
}

/// Takes the polyline from the upper end, and cuts it at clusters and arrows.
fn finish_edge(
    scene: &Scene,
    routing: &Routing,
    index: usize,
    mut path: Vec<Point>,
    rounded: bool,
    merged_opposite: bool,
) -> RoutedEdge {
    let (graph, edge) = (scene.graph(), scene.edge(index));
    if path.is_empty() {
        return RoutedEdge::default();
    }
    let ends = &graph.edges[index];
    for (end, node) in ends.ends(scene.diagram).into_iter().zip([ends.upper, ends.lower]) {
        path.reverse();
        if end.unclipped {
            let port = end.port.cell.map_or(Vector::zeros(), |cell| cell.centre().coords);
            path.push(routing.centres[node] + port);
        }
        if let Some(cluster) =
            graph.ancestry(graph.nodes[node].cluster).find(|&c| Some(graph.clusters[c].id) == end.cluster)
        {
            curve::stop_at(&mut path, &routing.frames[cluster]);
        }
    }
    if ends.reversed {
        path.reverse();
    }
    let mut knots = curve::spline(&path, rounded, [&edge.tail, &edge.head].map(square_length));
    let tail_arrow =
        if merged_opposite && edge.tail.arrow_length == 0.0 { edge.head.arrow_length } else { edge.tail.arrow_length };
    let [tail_tip, head_tip] = [tail_arrow, edge.head.arrow_length].map(|length| {
        knots.reverse();
        (length > 0.0).then(|| curve::make_room_for_arrow(&mut knots, length))
    });
    RoutedEdge { curve: knots, tail_tip, head_tip, merged_opposite, ..RoutedEdge::default() }
}
