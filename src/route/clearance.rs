//! Finds where each segment may begin and end so that it passes the taller neighbours of its vertices.
//!
//! An edge runs straight out of a layer until it is clear, and only then turns. At the layer's full
//! depth it is clear of everything, so there is always an answer.

use super::along::Along;
use super::segments::Segment;
use crate::arrange::Kind;
use crate::place::{Layers, Margins, Scene, square_length};
use crate::support::geometry::Point;

/// The air between a bent edge and what it passes.
const AIR: f64 = 5.0;
/// An edge from a node would rather pass closely than get a bend for less than this.
const NOT_WORTH_A_BEND: f64 = 4.0;
/// An end that has more corners than this to pass goes to the full depth.
const MOST_CORNERS: usize = 48;
const BUNDLE_CORNERS: usize = 10;
/// The least slopes at which arrowheads stay off each other, and off the side of a box.
const FLATTEST_IN_A_CROWD: f64 = 0.45;
const FLATTEST_AT_A_BOX: f64 = 0.16;

const FLATTEST_AT_A_PORT: f64 = 2.0;
/// How much deeper an edge bends than the one it passes.
const BETWEEN_BENDS: f64 = 2.5;

/// Something that reaches from a layer towards a gap.
#[derive(Clone, Copy)]
struct Corner {
    /// Twice the layer, plus 1 for its lower side.
    side: u32,
    vertex: u32,
    x: f64,
    reach: Reach,
}

#[derive(Clone, Copy)]
enum Reach {
    Fixed(f32),
    /// The end of a segment: twice its index, plus 1 for its lower end.
    End(u32),
}

/// Takes, for both ends of each segment, its least distance from the centre line of its layer, and
/// returns the distances that are clear.
pub(super) fn depths(
    scene: &Scene,
    margins: &Margins,
    layers: &Layers,
    (x, along): (&[f64], &Along),
    segments: &[Segment],
    least: &[[f64; 2]],
) -> Vec<[f64; 2]> {
    let mut corners = fixed_corners(scene, margins, layers, x, along);
    for (index, segment) in segments.iter().enumerate().filter(|(_, segment)| scene.edge(segment.edge).visible) {
        corners.extend([0, 1].map(|end| Corner {
            side: (2 * segment.layer + 1 + end) as u32,
            vertex: segment.vertices[end] as u32,
            x: segment.x[end],
            reach: Reach::End((2 * index + end) as u32),
        }));
    }
    corners.sort_by(|a, b| a.side.cmp(&b.side).then(a.x.total_cmp(&b.x)));
    let mut clearance = Clearance { layers, along, segments, least, depths: least.to_vec() };
    clearance.steepen_arrows(scene, &corners);
    clearance.settle(&corners);
    clearance.pull_taut();
    clearance.settle(&corners);
    clearance.depths
}

fn fixed_corners(scene: &Scene, margins: &Margins, layers: &Layers, x: &[f64], along: &Along) -> Vec<Corner> {
    let mut corners = Vec::new();
    let mut add = |vertex: usize, layer: u32, point: Point| {
        // A bend may lie beyond the centre line, so the tip of a polygon is in the way from both sides.
        for (side, reach) in [(0, -point.y), (1, point.y)] {
            if reach > 0.0
                || matches!(layers.vertices[vertex].kind, Kind::Node(node) if scene.outline(node).is_polygon())
            {
                let reach = Reach::Fixed(reach as f32);
                corners.push(Corner { side: 2 * layer + side, vertex: vertex as u32, x: x[vertex] + point.x, reach });
            }
        }
    };
    for (node, solid) in margins.solids.iter().enumerate().filter(|(node, _)| scene.node(*node).visible) {
        let (outline, layer) = (scene.outline(node), layers.vertices[node].first_layer);
        let grown = [solid.min.x, solid.max.x]
            .into_iter()
            .filter(|x| x.abs() > outline.half.x + 1e-6 || solid.size().y > 2.0 * outline.half.y + 1e-6);
        let outer = grown.flat_map(|x| [Point::new(x, solid.min.y), Point::new(x, solid.max.y)]);
        outline.corners().into_iter().chain(outer).for_each(|point| add(node, layer, point));
    }
    let slots = layers.slots.values().map(|slot| (slot.vertex, slot.layer as u32, slot.area.grown(1.5)));
    let by_nodes =
        margins.outer_labels.iter().map(|(&node, &area)| (node, area)).chain(margins.edge_labels.values().copied());
    for (vertex, layer, area) in
        slots.chain(by_nodes.map(|(node, area)| (node, layers.vertices[node].first_layer, area.grown(3.0))))
    {
        area.corners().into_iter().for_each(|point| add(vertex, layer, point));
    }
    for (walls, frame) in layers.walls.iter().zip(&along.frames) {
        for &wall in walls {
            let vertex = &layers.vertices[wall];
            add(wall, vertex.first_layer, Point::new(0.0, frame.min.y - along.y[vertex.first_layer as usize]));
            add(wall, vertex.last_layer, Point::new(0.0, frame.max.y - along.y[vertex.last_layer as usize]));
        }
    }
    corners
}

struct Clearance<'a> {
    layers: &'a Layers,
    along: &'a Along,
    segments: &'a [Segment],
    least: &'a [[f64; 2]],
    depths: Vec<[f64; 2]>,
}

impl Clearance<'_> {
    /// The room between the two layers of `segment`.
    fn free_height(&self, segment: &Segment) -> f64 {
        let (along, layer) = (self.along, segment.layer);
        along.y[layer + 1] - along.y[layer] - along.depths[layer][1] - along.depths[layer + 1][0]
    }

    /// Bends flat edges towards their node, where the arrowhead would lie on a box or on its neighbour.
    fn steepen_arrows(&mut self, scene: &Scene, corners: &[Corner]) {
        let ends: Vec<_> = corners.iter().filter(|corner| matches!(corner.reach, Reach::End(_))).collect();
        for (at, corner) in ends.iter().enumerate() {
            let (Reach::End(id), Kind::Node(node)) = (corner.reach, self.layers.vertices[corner.vertex as usize].kind)
            else {
                continue;
            };
            let (index, end) = (id as usize / 2, id as usize % 2);
            let segment = &self.segments[index];
            let wish = scene.graph().edges[segment.edge].ends(scene.diagram)[end];
            let arrow = wish.arrow_length;
            let height =
                self.along.y[segment.layer + 1] - self.along.y[segment.layer] - self.least[index].iter().sum::<f64>();
            let slope = height / (segment.x[0] - segment.x[1]).abs().max(1e-9);
            let mut neighbours = [at.wrapping_sub(1), at + 1].into_iter().filter_map(|at| ends.get(at));
            let crowded = neighbours.any(|other| {
                (other.side, other.vertex) == (corner.side, corner.vertex) && (other.x - corner.x).abs() < 1.5 * arrow
            });
            let too_flat = if square_length(wish) > 0.0 {
                FLATTEST_AT_A_PORT
            } else if crowded {
                FLATTEST_IN_A_CROWD
            } else if scene.outline(node).is_box() {
                FLATTEST_AT_A_BOX
            } else {
                0.0
            };
            if arrow > 0.0 && slope < too_flat {
                self.depths[index][end] += (1.2 * arrow)
                    .max(1.6 * square_length(wish))
                    .min(0.4 * height)
                    .min(self.room(segment, end) - self.least[index][end])
                    .max(0.0);
            }
        }
    }

    /// The greatest depth of an end of `segment`.
    fn room(&self, segment: &Segment, end: usize) -> f64 {
        self.along.depths[segment.layer + end][1 - end] + 0.35 * self.free_height(segment)
    }

    fn settle(&mut self, corners: &[Corner]) {
        // Each end that goes deeper makes its segment flatter at the other end, by ever less.
        for gap in corners.chunk_by(|a, b| a.side.div_ceil(2) == b.side.div_ceil(2)) {
            for _ in 0..12 {
                if gap.chunk_by(|a, b| a.side == b.side).map(|side| self.pass(side)).fold(0.0, f64::max) < 0.3 {
                    break;
                }
            }
        }
    }

    /// Where an edge passes a layer and is held on only one side of it, one bend does for two.
    fn pull_taut(&mut self) {
        for index in 1..self.segments.len() {
            let (above, below) = (&self.segments[index - 1], &self.segments[index]);
            let (up, down) = (self.depths[index - 1][1], self.depths[index][0]);
            if above.edge == below.edge && above.layer + 1 == below.layer && (up == 0.0 || down == 0.0) {
                (self.depths[index - 1][1], self.depths[index][0]) = (up - down, down - up);
            }
        }
    }

    /// Deepens the ends on one side of a layer, those furthest along their way first. Returns the
    /// largest change.
    fn pass(&mut self, corners: &[Corner]) -> f64 {
        let mut growth = 0.0f64;
        for at in (0..corners.len()).rev() {
            growth = growth.max(self.deepen(&corners[at], 1.0, corners[at + 1..].iter()));
        }
        for at in 0..corners.len() {
            growth = growth.max(self.deepen(&corners[at], -1.0, corners[..at].iter().rev()));
        }
        growth
    }

    /// Deepens `own` if it is an end that goes in direction `way`, where `ahead` lie.
    fn deepen<'c>(&mut self, own: &Corner, way: f64, ahead: impl Iterator<Item = &'c Corner>) -> f64 {
        let Reach::End(id) = own.reach else { return 0.0 };
        let (index, end) = (id as usize / 2, id as usize % 2);
        let segment = &self.segments[index];
        let sideways = way * (segment.x[1 - end] - segment.x[end]);
        if sideways <= 1e-6 {
            return 0.0;
        }
        let far = self.along.y[segment.layer + 1] - self.along.y[segment.layer] - self.depths[index][1 - end];
        let band = self.along.depths[segment.layer + end][1 - end];
        let (clear, full) = (band + AIR.min(self.free_height(segment) / 3.0), self.room(segment, end));
        let (before, least) = (self.depths[index][end], self.least[index][end]);
        let (mut depth, mut must_bend) =
            (before, before > least || !matches!(self.layers.vertices[own.vertex as usize].kind, Kind::Node(_)));
        for (passed, corner) in ahead.enumerate() {
            let distance = way * (corner.x - own.x);
            let part = (distance - AIR).max(0.0) / sideways;
            // Beyond the layer, only the bends of its own bundle are in an edge's way.
            if part >= 1.0 || depth + part * (far - depth) >= if passed < BUNDLE_CORNERS { full } else { clear } {
                break;
            }
            if passed == MOST_CORNERS {
                must_bend |= clear > least + NOT_WORTH_A_BEND + 1.0;
                depth = depth.max(clear);
                break;
            }
            let Some((reach, air)) = self.reach(own, corner) else { continue };
            let part = (distance - air).max(0.0) / sideways;
            if part < 1.0 && distance > 1e-6 {
                let needed = ((reach + air - part * far) / (1.0 - part)).min(full);
                must_bend |= needed > least + NOT_WORTH_A_BEND.min(air + 0.5);
                depth = depth.max(needed);
            }
        }
        self.depths[index][end] = if must_bend { depth } else { before };
        self.depths[index][end] - before
    }

    /// How far `corner` reaches and how much air it wants, if the end `own` has to pass it.
    fn reach(&self, own: &Corner, corner: &Corner) -> Option<(f64, f64)> {
        match (corner.reach, self.layers.vertices[corner.vertex as usize].kind) {
            (Reach::Fixed(reach), Kind::Wall(cluster)) => {
                let [left, right] = self.layers.walls[cluster].map(|wall| self.layers.vertices[wall].rough);
                let inside = (left..=right).contains(&self.layers.vertices[own.vertex as usize].rough);
                (!inside).then_some((f64::from(reach), AIR))
            }
            (Reach::Fixed(reach), Kind::Node(_)) if corner.vertex == own.vertex => Some((f64::from(reach), 0.0)),
            (Reach::Fixed(reach), _) => Some((f64::from(reach), if corner.vertex == own.vertex { 2.0 } else { AIR })),
            (Reach::End(id), kind) => {
                let (index, end) = (id as usize / 2, id as usize % 2);
                let sticks_out = self.depths[index][end] > self.least[index][end] || !matches!(kind, Kind::Node(_));
                sticks_out.then_some((self.depths[index][end], BETWEEN_BENDS))
            }
        }
    }
}
