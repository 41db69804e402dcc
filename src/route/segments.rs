//! The pieces of edges that cross the gaps between layers, and their lanes when edges are orthogonal.

use crate::diagram::Curves;
use crate::place::{Layers, Scene};
use crate::support::skyline::Skyline;

/// A piece of an edge from one layer to the next.
#[derive(Clone, Copy)]
pub(super) struct Segment {
    pub edge: usize,
    /// The upper of its two layers.
    pub layer: usize,
    pub vertices: [usize; 2],
    pub x: [f64; 2],
    /// Counted from 1 at the top of the gap; 0 without a horizontal piece.
    pub lane: usize,
}

/// The segments of all edges, edge by edge and from the top.
pub(super) fn segments(scene: &Scene, layers: &Layers, x: &[f64], anchors: &[[f64; 2]]) -> Vec<Segment> {
    let mut segments = Vec::new();
    for (edge, path) in layers.paths.iter().enumerate() {
        for (step, pair) in path.windows(2).enumerate() {
            let vertices = [pair[0] as usize, pair[1] as usize];
            let upper = x[vertices[0]] + if step == 0 { anchors[edge][0] } else { 0.0 };
            let lower = x[vertices[1]] + if step + 2 == path.len() { anchors[edge][1] } else { 0.0 };
            segments.push(Segment {
                edge,
                layer: layers.vertices[vertices[0]].last_layer as usize,
                vertices,
                x: [upper, lower],
                lane: 0,
            });
        }
    }
    if scene.diagram.curves == Curves::Orthogonal {
        assign_lanes(scene, &mut segments, layers.count);
    }
    segments
}

/// Of two edges that go the same way, the one that starts further along turns first.
fn assign_lanes(scene: &Scene, segments: &mut [Segment], layer_count: usize) {
    let mut turning: Vec<_> =
        segments.iter_mut().filter(|s| (s.x[0] - s.x[1]).abs() > 0.01 && scene.edge(s.edge).visible).collect();
    let key = |segment: &Segment| {
        if segment.x[0] < segment.x[1] {
            (false, -segment.x[0], -segment.x[1])
        } else {
            (true, segment.x[0], segment.x[1])
        }
    };
    turning.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
    let mut skylines: Vec<_> = (0..layer_count).map(|_| Skyline::default()).collect();
    for segment in turning {
        let (left, right) = (segment.x[0].min(segment.x[1]) - 3.0, segment.x[0].max(segment.x[1]) + 3.0);
        let lane = skylines[segment.layer].height(left, right) + 1.0;
        skylines[segment.layer].set(left, right, lane);
        segment.lane = lane as usize;
    }
}
