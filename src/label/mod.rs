//! Takes a routed component and gives each of its labels a place: its slot, or else a free place
//! beside what it belongs to. Those that find none are reported, so that they can get slots.

mod captions;
mod labels;
mod search;
mod trace;

pub(crate) use captions::caption_centre;
pub(crate) use labels::Labels;

use crate::diagram::Curves;
use crate::options;
use crate::place::{LabelSet, Scene, is_wide_fan};
use crate::route::{RoutedEdge, Routing};
use crate::support::geometry::{Point, Vector};
use labels::EdgeLabels;
use search::{Owner, Search, Stand};
use trace::Trace;

pub(crate) fn label(scene: &Scene, routing: &Routing) -> Labels {
    let in_slot = |(index, edge): (usize, &RoutedEdge)| match scene.edge(index).label {
        Some(_) => EdgeLabels { label: edge.slot, ..EdgeLabels::default() },
        None => EdgeLabels { outer_label: edge.slot, ..EdgeLabels::default() },
    };
    let (clusters, titles) = captions::of_clusters(scene, routing);
    let mut labels = Labels {
        nodes: routing.node_slots.clone(),
        edges: routing.edges.iter().enumerate().map(in_slot).collect(),
        clusters,
        crowded: LabelSet { titles, ..LabelSet::default() },
    };
    let has_labels = |edge: usize| {
        scene.main_label(edge).is_some()
            || scene.edge(edge).tail.label.is_some()
            || scene.edge(edge).head.label.is_some()
    };
    let nodes: Vec<_> = (0..labels.nodes.len()).filter(|&node| scene.node(node).outer_label.is_some()).collect();
    let edges: Vec<_> = (0..labels.edges.len())
        .filter(|&edge| has_labels(edge))
        .map(|edge| (edge, Trace::new(&routing.edges[edge], scene.label_gap(edge))))
        .collect();
    if nodes.is_empty() && edges.is_empty() {
        return labels;
    }
    let mut search = Search::new(scene, routing, &labels);
    for (index, trace) in &edges {
        let (edge, placed) = (scene.edge(*index), &mut labels.edges[*index]);
        for (end, centre, from_head) in
            [(&edge.tail, &mut placed.tail_label, false), (&edge.head, &mut placed.head_label, true)]
        {
            let Some(label) = &end.label else { continue };
            let ends = &scene.graph().edges[*index];
            let node = if from_head == ends.reversed { ends.upper } else { ends.lower };
            let mut places = trace.near_end(label.size, from_head, routing.centres[node]);
            let is_at_its_end = keep_if_any(&mut places, |centre| trace.is_at_head(centre) == from_head);
            let around = ends.is_loop().then_some(routing.centres[node]);
            let wished = end.label_bearing.map(|bearing| trace.at_bearing(bearing, from_head, around));
            // A loop with a bearing is often drawn only to put its label there.
            let is_fixed = wished.is_some() && ends.is_loop();
            if is_fixed {
                places.clear();
            }
            places.extend(wished.map(|centre| (centre, f64::NEG_INFINITY)));
            let (found, is_free) = search.best(
                label.size,
                Some(Owner { edge: *index, stand: Stand::AtAnEnd, gap: scene.label_gap(*index) }),
                places,
            );
            *centre = Some(found);
            let is_settled = is_fixed || (is_free && is_at_its_end);
            labels.crowded.ends.extend((!is_settled && edge.visible).then_some(*index));
        }
    }
    let (ideals, stand) = (
        ideal_parts(scene),
        if scene.settings.labels == options::Labels::Inline { Stand::Inline } else { Stand::Beside },
    );
    let along = (scene.diagram.curves == Curves::Orthogonal).then(|| scene.diagram.direction.turn(Vector::y()));
    for (index, trace) in &edges {
        let (edge, placed, ideal) = (scene.edge(*index), &mut labels.edges[*index], ideals[*index]);
        for (label, centre, stand) in
            [(&edge.label, &mut placed.label, stand), (&edge.outer_label, &mut placed.outer_label, Stand::Beside)]
        {
            let (Some(label), owner) = (label, Owner { edge: *index, stand, gap: scene.label_gap(*index) }) else {
                continue;
            };
            let places = || {
                let mut places = if stand == Stand::Inline {
                    trace.upon(
                        label.size,
                        ideal,
                        scene.beyond_inline_label(),
                        along.filter(|_| scene.graph().span(&scene.graph().edges[*index]) > 0),
                    )
                } else {
                    trace.alongside(label.size, ideal)
                };
                for cluster in [0, 1].into_iter().filter_map(|end| scene.end_cluster(*index, end)) {
                    keep_if_any(&mut places, |centre| !routing.frames[cluster].contains(centre));
                }
                places
            };
            if let Some(slot) = centre {
                let own = if stand == Stand::Inline { trace.nearest(*slot) } else { *slot };
                *slot = search.reconsider([*slot, own], label.size, owner, places);
                continue;
            }
            let places = places();
            let has_room = !places.is_empty();
            let (found, is_free) =
                search.best(label.size, Some(owner), if has_room { places } else { vec![(trace.middle(), 0.0)] });
            *centre = Some(found);
            labels.crowded.edges.extend((!(is_free && has_room) && edge.visible).then_some(*index));
        }
    }
    for index in nodes {
        let (node, placed) = (scene.node(index), &mut labels.nodes[index]);
        let Some(label) = node.outer_label.as_ref().filter(|_| placed.is_none()) else { continue };
        let reach = (node.size + label.size) / 2.0 + Vector::repeat(2.0);
        let ways = [
            (-1.0, -0.6),
            (1.0, -0.6),
            (-1.0, 0.0),
            (1.0, 0.0),
            (0.0, -1.0),
            (0.0, 1.0),
            (-1.0, 0.6),
            (1.0, 0.6),
            (-0.7, -1.0),
            (0.7, -1.0),
            (-0.7, 1.0),
            (0.7, 1.0),
        ];
        let places =
            ways.into_iter().map(|(x, y)| (routing.centres[index] + Vector::new(x * reach.x, y * reach.y), 0.0));
        let (found, is_free) = search.best(label.size, None, places.collect());
        *placed = Some(found);
        labels.crowded.nodes.extend((!is_free).then_some(index));
    }
    debug_assert!(labels.is_complete(scene), "a label has no place");
    labels
}

/// For each edge, the part of its length at which its label is best: the middle, but in a wide fan by the outer end.
fn ideal_parts(scene: &Scene) -> Vec<f64> {
    let graph = scene.graph();
    let mut degrees = vec![[0; 2]; graph.nodes.len()];
    for edge in graph.edges.iter().filter(|edge| graph.span(edge) > 0) {
        degrees[edge.upper][0] += 1;
        degrees[edge.lower][1] += 1;
    }
    let part = |edge: &crate::level::Edge| {
        let (upper, lower) = (degrees[edge.upper][0], degrees[edge.lower][1]);
        let [at_tail, at_head] = if edge.reversed { [lower, upper] } else { [upper, lower] };
        match (is_wide_fan(at_tail, at_head), is_wide_fan(at_head, at_tail)) {
            (true, _) if graph.span(edge) > 0 => 0.9,
            (_, true) if graph.span(edge) > 0 => 0.1,
            _ => 0.5,
        }
    };
    graph.edges.iter().map(part).collect()
}

/// Keeps only the `places` that are `wanted`, if there are any, and tells whether there are.
fn keep_if_any(places: &mut Vec<(Point, f64)>, wanted: impl Fn(Point) -> bool) -> bool {
    let any = places.iter().any(|place| wanted(place.0));
    places.retain(|place| !any || wanted(place.0));
    any
}
