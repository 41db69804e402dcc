//! Moves tracks by a hair, so that no edge steps aside by less than a reader takes for a step.

use crate::place::layers::Layers;
use crate::place::margins::Margins;
use crate::place::scene::{SAME_X, Scene};

/// Less than half the distance between two tracks.
const HAIR: f64 = 3.0;

/// Takes the x of each vertex. Tracks that are shared stay where they are.
pub(in crate::place) fn straighten(scene: &Scene, margins: &Margins, layers: &Layers, x: &mut [f64]) {
    let mut is_shared = vec![false; x.len()];
    for pair in layers.rows.iter().flat_map(|row| row.windows(2)) {
        if x[pair[1] as usize] - x[pair[0] as usize] < SAME_X {
            pair.iter().for_each(|&vertex| is_shared[vertex as usize] = true);
        }
    }
    for (edge, path) in layers.paths.iter().enumerate().filter(|(edge, _)| scene.edge(*edge).visible) {
        let [first, tracks @ .., last] = path else { continue };
        let stubs = &margins.stubs[edge];
        // Only an end that cannot move itself draws a track.
        let fixed = |node: u32, end: usize| {
            (stubs[end].right - stubs[end].left < HAIR).then(|| x[node as usize] + stubs[end].middle())
        };
        let (mut above, below) = (fixed(*first, 0), fixed(*last, 1));
        for track in tracks.iter().map(|&track| track as usize) {
            let near = above.into_iter().chain(below).find(|near| (near - x[track]).abs() < HAIR);
            x[track] = near.filter(|_| !is_shared[track]).unwrap_or(x[track]);
            above = Some(x[track]);
        }
    }
}
