//! Edges as single straight lines, aimed at the centres of their nodes.

use std::collections::HashMap;

use super::along::Along;
use super::corners::Corner;
use super::gaps::Gap;
use super::paths::Router;
use super::segments::{Segments, Site, Way};
use crate::place::{Scene, TRACK_SPACING};
use crate::support::geometry::{Point, Rect, Vector};
use crate::support::obstacles::{Obstacle, Obstacles};

const AIR: f64 = 2.5;
/// An edge that needs a higher gap than this keeps its bends.
const HIGHEST_GAP: f64 = 720.0;
/// The slope at which an arrowhead stays off the side of a box.
const FLATTEST_AT_A_BOX: f64 = 0.38;

/// Raises the gaps until the lines across them clear their neighbours. `along` has the present heights.
pub(super) fn make_room(scene: &Scene, segments: &Segments, corners: &[Corner], along: &Along, gaps: &mut [Gap]) {
    let steps = along.steps();
    for id in segments.seen_terminals().filter(|&id| segments.way(id) == Way::Direct) {
        let (own, far, layer) = (&segments.terminals[id], &segments.terminals[id ^ 1], segments.list[id / 2].layer);
        if own.site == Site::Track || far.site == Site::Track {
            continue;
        }
        let (width, way) = (segments.sideways(id).abs(), segments.sideways(id).signum());
        let at = corners.partition_point(|corner| (corner.side, corner.x) < (own.side, own.anchor.x));
        let ahead =
            (0..64).map_while(|step| corners.get(if way > 0.0 { at + step } else { at.checked_sub(step + 1)? }));
        let mut slope = 0.0f64;
        for corner in ahead.take_while(|corner| corner.side == own.side && way * (corner.x - own.anchor.x) < width) {
            let is_frame = corner.is_outline && corner.vertex as usize >= scene.graph().nodes.len();
            if corner.vertex != own.vertex && !is_frame {
                slope =
                    slope.max((corner.reach + AIR - own.anchor.y) / (way * (corner.x - own.anchor.x) - AIR).max(1.0));
            }
        }
        if own.site == Site::Outline && scene.outline(own.vertex as usize).is_box() {
            let half = scene.outline(own.vertex as usize).half;
            let meets_face = steps[layer].max(slope * width) * half.x > half.y * width;
            slope = slope.max(if meets_face { FLATTEST_AT_A_BOX } else { 0.0 });
        }
        let more = slope * width + own.anchor.y + far.anchor.y - steps[layer];
        if more > 0.0 && more < HIGHEST_GAP {
            gaps[layer].between_frames = gaps[layer].between_frames.max(along.free_height(layer) + more);
        }
    }
}

/// The line of each downward edge that passes over no node.
pub(super) fn lines(router: &Router) -> Vec<Option<[Point; 2]>> {
    let (scene, segments) = (router.scene, router.segments);
    let seen = (0..scene.graph().nodes.len()).filter(|&node| scene.node(node).visible);
    let area = |node: usize| Rect::around(router.centre(node), scene.outline(node).bounds().size());
    let nodes = Obstacles::new(seen.map(|node| Obstacle::Node { area: area(node), node }).collect());
    let is_free = |id: usize| segments.terminals[id].site == Site::Outline && !is_named(scene, segments, id);
    let mut parallels = HashMap::<_, Vec<_>>::new();
    for (first, last) in router.edges().map(|range| (2 * range.start, 2 * range.end - 1)) {
        let stubs = &router.margins.stubs[segments.edge(first)];
        if matches!(segments.way(first), Way::Direct | Way::Channel) && stubs.iter().all(|stub| stub.detour.is_empty())
        {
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

fn is_named(scene: &Scene, segments: &Segments, id: usize) -> bool {
    segments.terminals[id].is_shared && scene.trunk_key(segments.edge(id), id % 2).is_some_and(|key| key.is_named())
}
