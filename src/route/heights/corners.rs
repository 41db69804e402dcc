//! The corners of nodes, label slots and frames, which direct lines have to pass.

use super::along::Along;
use crate::arrange::Kind;
use crate::place::{CaptionRoom, FROM_FOREIGN_LABEL, LABEL_GAP, Placement, Scene};
use crate::support::geometry::{Point, Rect};

#[derive(Clone, Copy)]
pub(in crate::route) struct Corner {
    /// Twice the layer, plus 1 for its lower side.
    pub side: u32,
    pub vertex: u32,
    pub x: f64,
    /// From the layer's centre line towards the gap.
    pub reach: f64,
    /// Whether it belongs to the outline of a node or frame, and not to something beside it.
    pub is_outline: bool,
    /// The air that other edges keep beyond the usual, so that a label is not taken for theirs.
    pub aloofness: f64,
}

/// By side, and from left to right.
pub(in crate::route) fn corners(
    scene: &Scene,
    Placement { margins, layers, x, .. }: &Placement,
    along: &Along,
) -> Vec<Corner> {
    let mut corners = Vec::new();
    let mut add = |vertex: usize, layer: u32, point: Point, is_outline: bool| {
        // A bend may lie beyond the centre line, so the tip of a polygon is in the way from both sides.
        for (side, reach) in [(0, -point.y), (1, point.y)] {
            if reach > 0.0
                || matches!(layers.vertices[vertex].kind, Kind::Node(node) if scene.outline(node).is_polygon())
            {
                corners.push(Corner {
                    side: 2 * layer + side,
                    vertex: vertex as u32,
                    x: x[vertex] + point.x,
                    reach,
                    is_outline,
                    aloofness: if matches!(layers.vertices[vertex].kind, Kind::Run(_)) {
                        FROM_FOREIGN_LABEL - LABEL_GAP
                    } else {
                        0.0
                    },
                });
            }
        }
    };
    for (node, solid) in margins.solids.iter().enumerate().filter(|(node, _)| scene.node(*node).visible) {
        let (outline, layer) = (scene.outline(node), layers.vertices[node].first_layer);
        let body = outline.bounds();
        let grown = [solid.min.x, solid.max.x]
            .into_iter()
            .filter(|x| x.abs() > body.max.x + 1e-6 || solid.size().y > body.size().y + 1e-6);
        let outer = grown.flat_map(|x| [Point::new(x, solid.min.y), Point::new(x, solid.max.y)]);
        outline.corners().into_iter().for_each(|point| add(node, layer, point, true));
        outer.for_each(|point| add(node, layer, point, false));
    }
    let slots = layers.slots.values().map(|slot| (slot.vertex, slot.layer as u32, slot.area.grown(1.5)));
    let by_nodes =
        margins.outer_labels.iter().map(|(&node, &area)| (node, area)).chain(margins.edge_labels.values().copied());
    for (vertex, layer, area) in
        slots.chain(by_nodes.map(|(node, area)| (node, layers.vertices[node].first_layer, area.grown(3.0))))
    {
        area.corners().into_iter().for_each(|point| add(vertex, layer, point, false));
    }
    for (walls, frame) in layers.walls.iter().zip(&along.frames) {
        for &wall in walls {
            let vertex = &layers.vertices[wall];
            add(wall, vertex.first_layer, Point::new(0.0, frame.min.y - along.y[vertex.first_layer as usize]), true);
            add(wall, vertex.last_layer, Point::new(0.0, frame.max.y - along.y[vertex.last_layer as usize]), true);
        }
    }
    for (&cluster, slot) in &layers.titles {
        let edge = if slot.at_top { along.frames[cluster].min.y } else { along.frames[cluster].max.y };
        add(slot.wall, slot.layer as u32, Point::new(slot.size.x, edge - along.y[slot.layer]), false);
    }
    for (cluster, frame) in along.frames.iter().enumerate().filter(|_| scene.diagram.direction.is_sideways()) {
        // The title of a cluster on one level stands beside its nodes, where edges pass.
        let (room, [left, right]) = (CaptionRoom::new(scene, cluster), layers.walls[cluster]);
        let (wall, width) = if room.before.x > 0.0 { (left, room.before.x) } else { (right, -room.after.x) };
        let layer = layers.vertices[wall].first_layer;
        if width != 0.0 && layer == layers.vertices[wall].last_layer && !layers.titles.contains_key(&cluster) {
            let centre = Point::new(width / 2.0, frame.centre().y - along.y[layer as usize]);
            let title = Rect::around(centre, room.least).grown(-3.0);
            title.corners().into_iter().for_each(|point| add(wall, layer, point, false));
        }
    }
    corners.sort_by(|a, b| a.side.cmp(&b.side).then(a.x.total_cmp(&b.x)));
    corners
}
