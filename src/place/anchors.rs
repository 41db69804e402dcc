//! Spreads the ends of edges over the face of their node, in the order in which they leave, so that
//! they do not cross and their arrowheads stay apart.

use super::surroundings::{Course, Surroundings};
use super::tiers::Tiers;
use super::{Scene, TRACK_SPACING};
use crate::diagram::Curves;
use crate::route::{Kind, knob};

/// An end that wants a place on a face.
struct Claim {
    node: usize,
    downwards: bool,
    edge: usize,
    end: usize,
    /// Sorts the claims from left to right.
    heading: f64,
    wish: f64,
}

/// For both ends of each edge that falls or arches, its x relative to its node.
pub(super) fn spread(scene: &Scene, surroundings: &Surroundings, tiers: &Tiers, x: &[f64]) -> Vec<[f64; 2]> {
    let mut claims = claims(scene, surroundings, tiers, x);
    let lead = |claim: &Claim| &surroundings.leads[claim.edge][claim.end];
    let face = |claim: &Claim| (claim.node, claim.downwards, lead(claim).left.to_bits(), lead(claim).right.to_bits());
    claims.sort_by(|a, b| face(a).cmp(&face(b)).then(a.heading.total_cmp(&b.heading)));
    let mut anchors = vec![[0.0; 2]; surroundings.leads.len()];
    for claims in claims.chunk_by(|a, b| face(a) == face(b)) {
        let (middle, mut play) = (lead(&claims[0]).middle(), (lead(&claims[0]).right - lead(&claims[0]).left) / 2.0);
        // Edges that share a track, and those that are not seen, need no place of their own.
        let shares = |a: &Claim, b: &Claim| {
            (scene.diagram.concentrate && (a.heading - b.heading).abs() < 0.01) || !scene.edge(b.edge).visible
        };
        let places: Vec<_> = claims.chunk_by(shares).collect();
        let needed = TRACK_SPACING * (places.len() - 1) as f64 / 2.0;
        if lead(&claims[0]).depth.is_none() {
            play = play.max(needed.min(0.95 * scene.outline(claims[0].node).half.x));
        }
        let spacing = TRACK_SPACING * (play / needed.max(1e-9)).min(1.0);
        let wishes = places.iter().map(|place| place[place.len() / 2].wish);
        for (place, x) in places.iter().zip(apart(wishes, spacing, middle - play, middle + play)) {
            place.iter().for_each(|claim| anchors[claim.edge][claim.end] = x);
        }
    }
    anchors
}

fn claims(scene: &Scene, surroundings: &Surroundings, tiers: &Tiers, x: &[f64]) -> Vec<Claim> {
    const BEYOND_ALL: f64 = 1e12;
    let mut claims = Vec::new();
    for (edge, ends) in scene.graph().edges.iter().enumerate() {
        let (path, leads) = (&tiers.paths[edge], &surroundings.leads[edge]);
        for (end, node) in [ends.upper, ends.lower].into_iter().enumerate() {
            let (lead, far_lead) = (&leads[end], &leads[1 - end]);
            match surroundings.courses[edge] {
                Course::Arch(y) => {
                    // Lower arches leave further out, under the higher ones.
                    let side = (x[ends.upper + ends.lower - node] - x[node]).signum();
                    let wish = lead.middle() + side * (lead.right - lead.left) / 4.0;
                    claims.push(Claim {
                        node,
                        downwards: y > 0.0,
                        edge,
                        end,
                        heading: side * (BEYOND_ALL - y.abs()),
                        wish,
                    });
                }
                Course::Falling => {
                    let next = if end == 0 { path[1] } else { path[path.len() - 2] } as usize;
                    let far_play = matches!(tiers.posts[next].kind, Kind::Node(_))
                        .then_some((far_lead.right - far_lead.left) / 2.0);
                    let heading = x[next] + far_play.map_or(0.0, |_| far_lead.middle()) - x[node] - lead.middle();
                    let shift = shift(scene, node, end, heading, (lead.right - lead.left) / 2.0, far_play);
                    claims.push(Claim { node, downwards: end == 0, edge, end, heading, wish: lead.middle() + shift });
                }
                _ => {}
            }
        }
    }
    claims
}

/// How far an end moves towards the next post, which is `heading` away. `far_play` is how far the
/// other end can move, if that post is a node.
fn shift(scene: &Scene, node: usize, end: usize, heading: f64, play: f64, far_play: Option<f64>) -> f64 {
    let both = play + far_play.unwrap_or(0.0);
    let to_vertical = heading * play / both.max(1e-9);
    let orthogonal = scene.diagram.curves == Curves::Orthogonal;
    if heading.abs() <= both && (orthogonal || far_play.is_none() || heading.abs() <= knob("SNAP", 0.4) * both) {
        return to_vertical;
    }
    if orthogonal {
        // Unlike shifts at the two ends keep the verticals of crossing edges off each other.
        return heading.signum() * [0.5 * play, 0.0][end];
    }
    let depth = scene.outline(node).half.y;
    let from_centre = heading * depth / (2.0 * depth + scene.diagram.spacing.levels).max(1e-9);
    let eager = knob("EAGER", 0.6) * to_vertical;
    if from_centre.abs() > eager.abs() && from_centre.abs() < to_vertical.abs() { from_centre } else { eager }
        .clamp(-play, play)
}

/// The positions nearest to `wishes`, in their order, `spacing` apart and within the limits.
fn apart(wishes: impl Iterator<Item = f64>, spacing: f64, left: f64, right: f64) -> Vec<f64> {
    // Pools of touching positions: the sum of their wishes less the spacing, and their number.
    let mut pools: Vec<(f64, f64)> = Vec::new();
    let mut count = 0.0;
    for wish in wishes {
        let mut pool = (wish - count * spacing, 1.0);
        while let Some(before) = pools.pop_if(|before| before.0 / before.1 > pool.0 / pool.1) {
            pool = (pool.0 + before.0, pool.1 + before.1);
        }
        pools.push(pool);
        count += 1.0;
    }
    let starts = pools.iter().flat_map(|&(sum, size)| std::iter::repeat_n(sum / size, size as usize));
    starts
        .enumerate()
        .map(|(index, start)| start.min(right - (count - 1.0) * spacing).max(left) + index as f64 * spacing)
        .collect()
}
