//! Edges as single straight lines, aimed at the centres of their nodes.

use std::collections::HashMap;

use super::paths::Router;
use crate::place::TRACK_SPACING;
use crate::route::plan::Way;
use crate::route::segments::Site;
use crate::support::geometry::{Point, Rect, Vector};
use crate::support::obstacles::{Obstacle, Obstacles};

/// The line of each downward edge that passes over no node.
pub(super) fn lines(router: &Router) -> Vec<Option<[Point; 2]>> {
    let (scene, plan, segments) = (router.scene, router.anchors.plan, router.anchors.plan.segments);
    let seen = (0..scene.graph().nodes.len()).filter(|&node| scene.node(node).visible);
    let area = |node: usize| Rect::around(router.centre(node), scene.outline(node).bounds().size());
    let nodes = Obstacles::new(seen.map(|node| Obstacle::Node { area: area(node), node }).collect());
    let is_named = |id: usize| plan.is_shared[id] && segments.trunk_key(scene, id).is_some_and(|key| key.is_named());
    let is_free = |id: usize| segments.terminals[id].site == Site::Outline && !is_named(id);
    let mut parallels = HashMap::<_, Vec<_>>::new();
    for (first, last) in (0..scene.graph().edges.len())
        .map(|edge| router.segments_of(edge))
        .filter(|range| range.len() == 1 || (range.len() > 1 && !scene.is_cell_to_cell()))
        .map(|range| (2 * range.start, 2 * range.end - 1))
    {
        let stubs = &router.placement.margins.stubs[segments.edge(first)];
        if matches!(plan.way(first), Way::Direct | Way::Channel) && stubs.iter().all(|stub| stub.detour.is_empty()) {
            let key = [first, last]
                .map(|id| if is_free(id) { segments.terminals[id].vertex as usize } else { usize::MAX - id });
            parallels.entry(key).or_default().push([first, last]);
        }
    }
    let mut lines = vec![None; scene.graph().edges.len()];
    for (place, ids, count) in
        parallels.values().flat_map(|edges| (0..).zip(edges).map(|(at, ids)| (at, *ids, edges.len())))
    {
        let vertices = ids.map(|id| segments.terminals[id].vertex as usize);
        let aims =
            [0, 1].map(|end| if is_free(ids[end]) { router.centre(vertices[end]) } else { router.anchor(ids[end]) });
        let way = (aims[1] - aims[0]).try_normalize(1e-9).unwrap_or(Vector::y());
        let mut aside = Vector::zeros();
        if count > 1 {
            let room =
                1.6 * vertices.map(|node| scene.outline(node).half.min()).into_iter().fold(f64::INFINITY, f64::min);
            let spacing = TRACK_SPACING.min(room / (count - 1) as f64);
            aside = Vector::new(way.y, -way.x) * spacing * (f64::from(place) - (count - 1) as f64 / 2.0);
        }
        let line = [0, 1].map(|end| match is_free(ids[end]) {
            true => aims[end] + scene.outline(vertices[end]).exit(aside.into(), way * [1.0, -1.0][end]).coords,
            false => aims[end],
        });
        let ends = &scene.graph().edges[segments.edge(ids[0])];
        let meets = |node: usize| {
            let from = Point::from(line[0] - router.centre(node));
            node != ends.upper && node != ends.lower && scene.outline(node).exit(from, way) != from
        };
        if !nodes.nodes_along(line[0], line[1]).any(meets) {
            lines[segments.edge(ids[0])] = Some(line);
        }
    }
    lines
}
