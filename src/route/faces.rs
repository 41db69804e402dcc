//! The ends that meet the top or the bottom of one node or frame, and the room they have there.

use super::along::Along;
use super::segments::{Segments, Site, Terminal, Way};
use crate::arrange::Kind;
use crate::place::{Form, Placement, Scene};
use crate::support::geometry::{Point, Vector};
use crate::support::lists::Lists;

/// A node that is smaller than this either way is a dot, at whose centre all edges aim.
const DOT: f64 = 5.0;
/// Sorts arches beyond all other ends.
const BEYOND_ALL: f64 = 1e12;

/// The nearest node or label slot on one side of a vertex.
#[derive(Clone, Copy)]
pub(super) struct Neighbour {
    /// From the vertex's own x.
    pub distance: f32,
    /// How far it reaches up and down.
    pub depths: [f32; 2],
    /// To the nearest track.
    pub free: f32,
}

pub(super) struct Faces {
    /// The terminals of each face that has any, from left to right by where they are going.
    pub list: Lists<usize>,
    /// To the left and right of each node. The distance is 0 where the node's own margin is in use.
    pub neighbours: Vec<[Neighbour; 2]>,
}

impl Faces {
    pub fn new(scene: &Scene, placement: &Placement, segments: &Segments) -> Self {
        let terminals = &segments.terminals;
        let face = |id: usize| (terminals[id].vertex, terminals[id].side);
        let heading = |id: usize| match placement.margins.forms[segments.edge(id)] {
            // Lower arches leave further out, under the higher ones.
            Form::Arch(y) => segments.sideways(id).signum() * (BEYOND_ALL - y.abs()),
            _ => terminals[id ^ 1].anchor.x,
        };
        let mut ends: Vec<_> = segments.seen_terminals().filter(|&id| terminals[id].site != Site::Track).collect();
        let order = |a: usize, b: usize| {
            heading(a).total_cmp(&heading(b)).then(terminals[a].anchor.x.total_cmp(&terminals[b].anchor.x))
        };
        ends.sort_by(|&a, &b| face(a).cmp(&face(b)).then_with(|| order(a, b)));
        let faces: Vec<_> = ends.chunk_by(|&a, &b| face(a) == face(b)).collect();
        let pairs = faces.iter().enumerate().flat_map(|(index, ends)| ends.iter().map(move |&id| (index, id)));
        Self { list: Lists::new(faces.len(), pairs), neighbours: neighbours(scene, placement, None) }
    }

    /// Counts frames among the neighbours, now that their heights are known.
    pub fn see_frames(&mut self, scene: &Scene, placement: &Placement, along: &Along) {
        if !along.frames.is_empty() {
            self.neighbours = neighbours(scene, placement, Some(along));
        }
    }

    /// Whether the arrow at `terminal` would lie across a track, if it were on the left (`way` -1) or right (1) of its node.
    pub fn is_hemmed_in(&self, scene: &Scene, segments: &Segments, terminal: usize, way: f64) -> bool {
        let (node, arrow) = (segments.terminals[terminal].vertex as usize, segments.arrow_length(scene, terminal));
        let free = f64::from(self.neighbours[node][usize::from(way > 0.0)].free) - scene.outline(node).half.x;
        arrow > 0.0 && free < arrow + 3.0
    }

    /// The least slope at which a line from `inset` beside the centre of a node clears its neighbour
    /// on the left (`way` -1) or right (1). `from` is a depth, and `terminal` tells the node and face.
    pub fn clear_slope(&self, segments: &Segments, terminal: usize, way: f64, from: Vector) -> f64 {
        const AIR: f64 = 4.0;
        let terminal = &segments.terminals[terminal];
        let neighbour = self.neighbours[terminal.vertex as usize][usize::from(way > 0.0)];
        let depth = f64::from(neighbour.depths[terminal.side as usize % 2]);
        (depth + AIR - from.y).max(0.0) / (f64::from(neighbour.distance) - AIR - from.x).max(1e-6)
    }
}

pub(super) fn is_dot(scene: &Scene, node: usize) -> bool {
    scene.outline(node).half.max() < DOT
}

/// The point of a node, beside and below its centre, from which flat edges seem to come: any line
/// from there meets a box at 45 degrees or more.
pub(super) fn focus(half: Vector) -> Vector {
    half.add_scalar(-half.min())
}

/// The width of the arrow at a terminal.
pub(super) fn arrow_width(scene: &Scene, segments: &Segments, terminal: usize) -> f64 {
    let index = segments.edge(terminal);
    let (edge, at_head) = (scene.edge(index), (terminal % 2 == 1) != scene.graph().edges[index].reversed);
    if at_head { &edge.look.head } else { &edge.look.tail }.width(edge.pen_width)
}

/// Whether an end has to meet its node vertically.
pub(super) fn is_upright(segments: &Segments, terminal: usize) -> bool {
    segments.way(terminal) != Way::Direct || segments.terminals[terminal].is_shared
}

fn neighbours(scene: &Scene, placement: &Placement, along: Option<&Along>) -> Vec<[Neighbour; 2]> {
    let Placement { margins, layers, x, .. } = placement;
    let closed = Neighbour { distance: 0.0, depths: [f32::MAX; 2], free: 0.0 };
    let mut neighbours =
        vec![[Neighbour { distance: f32::INFINITY, depths: [0.0; 2], free: f32::INFINITY }; 2]; margins.solids.len()];
    for (layer, row) in layers.rows.iter().enumerate() {
        for (side, way) in [(0, 1.0), (1, -1.0)] {
            let (mut last, mut line) = (None, f64::NEG_INFINITY);
            for at in 0..row.len() {
                let vertex = row[if side == 0 { at } else { row.len() - 1 - at }] as usize;
                let (own, extent) = (&layers.vertices[vertex], layers.extent(margins, vertex, layer));
                if let Some((sides, (edge, depths))) = neighbours.get_mut(vertex).zip(last) {
                    (sides[side].distance, sides[side].depths) = ((way * x[vertex] - edge) as f32, depths);
                }
                neighbours
                    .get_mut(vertex)
                    .into_iter()
                    .for_each(|sides| sides[side].free = (way * x[vertex] - line) as f32);
                if matches!(own.kind, Kind::Run(edge) if scene.edge(edge).visible) {
                    line = way * x[vertex];
                }
                let reach = [extent.max.x, -extent.min.x][side];
                let depths = match (own.kind, along) {
                    (Kind::Node(node), _) if !scene.node(node).visible => [0.0; 2],
                    // A frame is in the way from outside, and from inside where its title is.
                    (Kind::Wall(cluster), Some(along)) if layers.walls[cluster][1 - side] == vertex || reach > 0.0 => {
                        let (frame, y) = (&along.frames[cluster], along.y[layer]);
                        let ends = [(own.first_layer, y - frame.min.y), (own.last_layer, frame.max.y - y)];
                        ends.map(|(end, depth)| if end as usize == layer { depth } else { 0.0 })
                    }
                    _ => [-extent.min.y, extent.max.y],
                };
                if depths != [0.0; 2] {
                    last = Some((way * x[vertex] + reach, depths.map(|depth| depth as f32)));
                }
            }
        }
    }
    for (node, solid) in margins.solids.iter().enumerate() {
        for (side, reach) in [-solid.min.x, solid.max.x].into_iter().enumerate() {
            if reach > scene.outline(node).bounds().max.x + 1e-6 {
                neighbours[node][side] = closed;
            }
        }
    }
    for (edge, _) in scene.graph().edges.iter().zip(&margins.forms).filter(|(_, form)| matches!(form, Form::Flat(_))) {
        let rightwards = x[edge.upper] < x[edge.lower];
        neighbours[edge.upper][usize::from(rightwards)] = closed;
        neighbours[edge.lower][usize::from(!rightwards)] = closed;
    }
    neighbours
}

/// How far from the middle of a node a vertical end still meets it at a fair angle.
pub(super) fn widest(scene: &Scene, node: usize) -> f64 {
    let outline = scene.outline(node);
    let near_corner = if outline.is_box() && !scene.node(node).rounded { outline.half.x - 2.0 } else { 0.0 };
    if is_dot(scene, node) { 0.0 } else { near_corner.max(outline.half.x * outline.flatter_than(2.3).min(0.92)) }
}

/// Moves a vertical end along its face.
pub(super) fn slide(scene: &Scene, x: &[f64], terminal: &mut Terminal, to: f64) {
    let mut depth = terminal.anchor.y;
    if terminal.site == Site::Outline {
        let (node, facing) = (terminal.vertex as usize, terminal.facing());
        depth = facing * scene.outline(node).exit(Point::new(to - x[node], 0.0), Vector::new(0.0, facing)).y;
    }
    terminal.move_to(Point::new(to, depth));
}

/// The ends of a face that take one place each, from left to right: single ends, trunks, and the ports within `range`.
pub(super) fn places(segments: &Segments, face: &[usize], range: [f64; 2]) -> Vec<Vec<usize>> {
    let terminals = &segments.terminals;
    let counts =
        |id: usize| terminals[id].site != Site::Port || (range[0]..=range[1]).contains(&terminals[id].anchor.x);
    let mut ends: Vec<_> = face.iter().copied().enumerate().filter(|&(_, id)| counts(id)).collect();
    ends.sort_by_key(|&(_, id)| terminals[id].group);
    let mut places: Vec<_> = ends.chunk_by(|a, b| terminals[a.1].group == terminals[b.1].group).collect();
    places.sort_by_key(|place| place[place.len() / 2].0);
    places.into_iter().map(|place| place.iter().map(|end| end.1).collect()).collect()
}
