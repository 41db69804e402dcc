//! Saves bends in channels: an end leaves through the side of its node and turns once, straight
//! over the other end.

use super::anchors::Anchors;
use crate::arrange::Kind;
use crate::diagram::Curves;
use crate::place::{Placement, Scene};
use crate::route::neighbours::Neighbours;
use crate::route::plan::{Way, is_dot};
use crate::route::segments::{SAME_X, Site, far};
use crate::support::geometry::Point;
use crate::support::skyline::Skyline;

/// The least length of an elbow's first piece, without the arrow, and its distance from what else is in the row.
const SHORTEST: f64 = 5.0;
const AIR: f64 = 8.0;

/// Ports on a side get an elbow in any channel, ends without a port only if edges are orthogonal.
pub(super) fn add(scene: &Scene, placement: &Placement, neighbours: &Neighbours, anchors: &mut Anchors) {
    let (Placement { margins, layers, x, .. }, plan, segments) = (placement, anchors.plan, anchors.plan.segments);
    let mut taken = std::collections::BTreeMap::<usize, Skyline>::new();
    let outermost = segments.faces.iter().flat_map(|face| [(face[0], -1.0, face), (face[face.len() - 1], 1.0, face)]);
    let mut candidates: Vec<_> = outermost.filter(|&(id, ..)| plan.way(id) == Way::Channel).collect();
    candidates.sort_by_key(|&(id, ..)| (segments.terminals[id].site, id % 2));
    for (id, way, face) in candidates {
        let (own, to) = (segments.terminals[id], anchors.list[far(id)].point.x);
        let (node, side) = (own.vertex as usize, usize::from(way > 0.0));
        if own.site == Site::Frame
            || anchors.sideways(id).abs() < SAME_X
            || (plan.is_shared[id] && !is_dot(scene, node))
        {
            continue;
        }
        let (half, solid) = (scene.outline(node).half, margins.solids[node]);
        let is_open = match margins.stubs[segments.edge(id)][id % 2].detour[..] {
            // Of stubs that nest, only the outer one can move, and it cannot move in over the others.
            [_, corner] => {
                let is_alone = corner.x.abs()
                    <= scene.outline(node).bounds().max.x
                        + crate::place::stub_reach(scene, segments.arrow_length(scene, id));
                corner.x == [solid.min.x, solid.max.x][side] && (is_alone || way * anchors.sideways(id) > 0.0)
            }
            [] if own.site == Site::Outline && scene.diagram.curves == Curves::Orthogonal => {
                // One edge of a fan does not leave the bar of the others.
                neighbours.is_open(&own, way)
                    && (!plan.is_shared[far(id)] || segments.terminals[far(id)].site == Site::Track)
            }
            _ => false,
        };
        if !is_open || way * (to - x[node]) < half.x + segments.arrow_length(scene, id) + SHORTEST {
            continue;
        }
        let (row, reach) = (&layers.rows[own.layer()], to + way * AIR);
        let at = row.partition_point(|&vertex| x[vertex as usize] < x[node]);
        let next = row.get(at.wrapping_add_signed(way as isize)).map(|&vertex| vertex as usize);
        let is_blocked = next.is_some_and(|next| {
            let extent = layers.extent(margins, next, own.layer());
            let is_seen = !matches!(layers.vertices[next].kind, Kind::Run(edge) if !scene.edge(edge).visible);
            !is_seen || way * (x[next] + [extent.max.x, extent.min.x][side] - reach) < 0.0
        });
        let (from, taken) = (x[node] + way * half.x, taken.entry(own.layer()).or_default());
        if !is_blocked && taken.height(from.min(reach), from.max(reach)) == 0.0 {
            taken.set(from.min(reach), from.max(reach), 1.0);
            // The bar of a dot's fan goes through the dot.
            for &member in face.iter().filter(|&&member| plan.groups[member] == plan.groups[id]) {
                let (to, detour) =
                    (anchors.list[far(member)].point.x, &margins.stubs[segments.edge(member)][member % 2].detour);
                if way * (to - x[node]) > half.x {
                    anchors.list[member].point =
                        Point::new(to, detour.last().map_or(0.0, |corner| own.facing() * corner.y));
                    anchors.list[member].has_elbow = true;
                }
            }
        }
    }
}
