//! The pieces of edges that cross the gaps between tiers, and their lanes when edges are orthogonal.

use super::Scene;
use super::skyline::Skyline;
use super::tiers::Tiers;
use crate::diagram::Curves;

/// A piece of an edge from one tier to the next.
#[derive(Clone, Copy)]
pub(super) struct Slant {
    pub edge: usize,
    /// The upper of its two tiers.
    pub tier: usize,
    pub posts: [usize; 2],
    pub x: [f64; 2],
    /// Counted from 1 at the top of the gap; 0 without a horizontal piece.
    pub lane: usize,
}

/// The slants of all edges, edge by edge and from the top.
pub(super) fn slants(scene: &Scene, tiers: &Tiers, x: &[f64], anchors: &[[f64; 2]]) -> Vec<Slant> {
    let mut slants = Vec::new();
    for (edge, path) in tiers.paths.iter().enumerate() {
        for (step, pair) in path.windows(2).enumerate() {
            let posts = [pair[0] as usize, pair[1] as usize];
            let upper = x[posts[0]] + if step == 0 { anchors[edge][0] } else { 0.0 };
            let lower = x[posts[1]] + if step + 2 == path.len() { anchors[edge][1] } else { 0.0 };
            slants.push(Slant {
                edge,
                tier: tiers.posts[posts[0]].last_tier as usize,
                posts,
                x: [upper, lower],
                lane: 0,
            });
        }
    }
    if scene.diagram.curves == Curves::Orthogonal {
        assign_lanes(scene, &mut slants, tiers.count);
    }
    slants
}

/// Of two edges that go the same way, the one that starts further along turns first.
fn assign_lanes(scene: &Scene, slants: &mut [Slant], tier_count: usize) {
    let mut turning: Vec<_> =
        slants.iter_mut().filter(|s| (s.x[0] - s.x[1]).abs() > 0.01 && scene.edge(s.edge).visible).collect();
    let key = |slant: &Slant| {
        if slant.x[0] < slant.x[1] { (false, -slant.x[0], -slant.x[1]) } else { (true, slant.x[0], slant.x[1]) }
    };
    turning.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
    let mut skylines: Vec<_> = (0..tier_count).map(|_| Skyline::default()).collect();
    for slant in turning {
        let (left, right) = (slant.x[0].min(slant.x[1]) - 3.0, slant.x[0].max(slant.x[1]) + 3.0);
        let lane = skylines[slant.tier].height(left, right) + 1.0;
        skylines[slant.tier].set(left, right, lane);
        slant.lane = lane as usize;
    }
}
