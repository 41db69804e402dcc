//! What stands to the left and right of each node, and so limits how flat its edges may leave.

use super::segments::Terminal;
use crate::arrange::Kind;
use crate::place::{Form, Placement, Scene};
use crate::support::geometry::Vector;

/// Between a line and the corner that it passes.
const AIR: f64 = 4.0;

/// The nearest node or label slot on one side of a node.
#[derive(Clone, Copy)]
struct Neighbour {
    /// From the node's own x. It is 0 where the node's own margin is in use.
    distance: f32,
    /// How far it reaches up and down.
    depths: [f32; 2],
    /// To the nearest track.
    free: f32,
}

/// Sides are given as -1 for the left and 1 for the right.
pub(super) struct Neighbours(Vec<[Neighbour; 2]>);

impl Neighbours {
    /// `overhangs` tells how far each frame reaches above its first layer and below its last. While that is not
    /// known it is empty, and frames do not count.
    pub fn new(scene: &Scene, placement: &Placement, overhangs: &[[f64; 2]]) -> Self {
        let Placement { margins, layers, x, .. } = placement;
        let none = Neighbour { distance: f32::INFINITY, depths: [0.0; 2], free: f32::INFINITY };
        let mut neighbours = vec![[none; 2]; margins.solids.len()];
        for (layer, row) in layers.rows.iter().enumerate() {
            for (side, way) in [(0, 1.0), (1, -1.0)] {
                let (mut last, mut line) = ((f64::NEG_INFINITY, [0.0; 2]), f64::NEG_INFINITY);
                for at in 0..row.len() {
                    let vertex = row[if side == 0 { at } else { row.len() - 1 - at }] as usize;
                    let (own, extent) = (&layers.vertices[vertex], layers.extent(margins, vertex, layer));
                    if let Some(sides) = neighbours.get_mut(vertex) {
                        let [distance, free] = [last.0, line].map(|other| (way * x[vertex] - other) as f32);
                        sides[side] = Neighbour { distance, depths: last.1, free };
                    }
                    if matches!(own.kind, Kind::Run(edge) if scene.edge(edge).visible) {
                        line = way * x[vertex];
                    }
                    let reach = [extent.max.x, -extent.min.x][side];
                    // A frame is in the way from outside, and from inside where its title is.
                    let is_in_the_way = |cluster: usize| layers.walls[cluster][1 - side] == vertex || reach > 0.0;
                    let depths = match own.kind {
                        Kind::Node(node) if !scene.node(node).visible => [0.0; 2],
                        Kind::Wall(cluster) if !overhangs.is_empty() && is_in_the_way(cluster) => {
                            let ends = [own.first_layer, own.last_layer];
                            [0, 1].map(|end| if ends[end] as usize == layer { overhangs[cluster][end] } else { 0.0 })
                        }
                        _ => [-extent.min.y, extent.max.y],
                    };
                    if depths != [0.0; 2] {
                        last = (way * x[vertex] + reach, depths.map(|depth| depth as f32));
                    }
                }
            }
        }
        let closed = Neighbour { distance: 0.0, depths: [f32::MAX; 2], free: 0.0 };
        for (node, solid) in margins.solids.iter().enumerate() {
            for (side, reach) in [-solid.min.x, solid.max.x].into_iter().enumerate() {
                if reach > scene.outline(node).bounds().max.x + 1e-6 {
                    neighbours[node][side] = closed;
                }
            }
        }
        let edges = scene.graph().edges.iter().zip(&margins.forms);
        for (edge, _) in edges.filter(|(_, form)| matches!(form, Form::Flat(_))) {
            let rightwards = x[edge.upper] < x[edge.lower];
            neighbours[edge.upper][usize::from(rightwards)] = closed;
            neighbours[edge.lower][usize::from(!rightwards)] = closed;
        }
        Self(neighbours)
    }

    fn of(&self, terminal: &Terminal, way: f64) -> Neighbour {
        self.0[terminal.vertex as usize][usize::from(way > 0.0)]
    }

    /// Whether no loop, stub, label or flat edge uses that side of the terminal's node.
    pub fn is_open(&self, terminal: &Terminal, way: f64) -> bool {
        self.of(terminal, way).distance > 0.0
    }

    /// Whether an arrow of this `length` would lie across a track, on that side of the terminal's node.
    pub fn is_hemmed_in(&self, scene: &Scene, terminal: &Terminal, length: f64, way: f64) -> bool {
        let free = f64::from(self.of(terminal, way).free) - scene.outline(terminal.vertex as usize).half.x;
        length > 0.0 && free < length + 3.0
    }

    /// The least slope at which a line clears the neighbour, if it starts `from` beside and beyond the centre
    /// of the terminal's node.
    pub fn clear_slope(&self, terminal: &Terminal, way: f64, from: Vector) -> f64 {
        let neighbour = self.of(terminal, way);
        let depth = f64::from(neighbour.depths[terminal.side as usize % 2]);
        (depth + AIR - from.y).max(0.0) / (f64::from(neighbour.distance) - AIR - from.x).max(1e-6)
    }
}
