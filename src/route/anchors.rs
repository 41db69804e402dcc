//! Spreads the ends of edges over the face of their node, in the order in which they leave, so that
//! they do not cross and their arrowheads stay apart.

use crate::arrange::Kind;
use crate::diagram::Curves;
use crate::place::{Form, Layers, Margins, Scene, Stub, TRACK_SPACING};

/// An edge between two nodes is made vertical if that takes no more than this part of their faces.
const SNAPS_TO_VERTICAL: f64 = 0.4;
/// The part of an edge's sideways distance that its ends take up where they can.
const TAKEN_BY_ENDS: f64 = 0.6;

/// An end that wants a place on a face.
struct Claim {
    node: usize,
    downwards: bool,
    edge: usize,
    end: usize,
    /// Sorts the claims from left to right.
    heading: f64,
    wish: f64,
    /// Whether the wish makes the edge vertical, so that others should give way.
    is_vertical: bool,
}

/// For both ends of each edge that is downward or an arch, its x relative to its node.
pub(super) fn spread(scene: &Scene, margins: &Margins, layers: &Layers, x: &[f64]) -> Vec<[f64; 2]> {
    let (mut claims, unseen): (Vec<_>, Vec<_>) =
        claims(scene, margins, layers, x).into_iter().partition(|claim| scene.edge(claim.edge).visible);
    let stub = |claim: &Claim| &margins.stubs[claim.edge][claim.end];
    let face = |claim: &Claim| (claim.node, claim.downwards, stub(claim).left.to_bits(), stub(claim).right.to_bits());
    claims.sort_by(|a, b| face(a).cmp(&face(b)).then(a.heading.total_cmp(&b.heading)));
    let mut anchors = vec![[0.0; 2]; margins.stubs.len()];
    unseen.iter().for_each(|claim| anchors[claim.edge][claim.end] = claim.wish);
    for claims in claims.chunk_by(|a, b| (a.node, a.downwards) == (b.node, b.downwards)) {
        // Ports come first, and ends without a port make way for them.
        let mut faces: Vec<_> = claims.chunk_by(|a, b| face(a) == face(b)).collect();
        faces.sort_by_key(|claims| stub(&claims[0]).depth.is_none());
        let mut taken = Vec::new();
        for claims in faces {
            let places = share_face(scene, stub(&claims[0]), claims, &taken);
            for (claim, x) in places {
                anchors[claim.edge][claim.end] = x;
                taken.push((claim.heading + stub(claim).middle(), x));
            }
        }
    }
    anchors
}

/// An x for each of the sorted `claims` on the face of `stub`. `taken` has the heading and x of the
/// ends at the node's ports.
fn share_face<'a>(scene: &Scene, stub: &Stub, claims: &'a [Claim], taken: &[(f64, f64)]) -> Vec<(&'a Claim, f64)> {
    let shares = |a: &Claim, b: &Claim| {
        scene.trunk_key(a.edge, a.end).is_some_and(|key| {
            scene.trunk_key(b.edge, b.end) == Some(key)
                && (key.is_named() || scene.settings.bundle == crate::Bundle::All)
        }) && (a.heading - b.heading).abs() < 0.01
    };
    let weight = |claim: &Claim| if claim.is_vertical { 1e3 } else { 1.0 };
    let mut places: Vec<_> =
        claims.chunk_by(shares).map(|place| (place[0].heading, (place[0].wish, weight(&place[0])), place)).collect();
    let (middle, mut play) = (stub.middle(), (stub.right - stub.left) / 2.0);
    if stub.depth.is_none() {
        let on_face = taken.iter().filter(|(_, x)| (stub.left..=stub.right).contains(x));
        places.extend(on_face.map(|&(heading, x)| (heading - middle, (x, 1e6), &claims[..0])));
        places.sort_by(|a, b| a.0.total_cmp(&b.0));
    }
    let arrows = claims.iter().map(|claim| scene.edge(claim.edge)).map(|edge| edge.look.head.width(edge.pen_width));
    let wanted = arrows.fold(TRACK_SPACING, f64::max);
    let needed = wanted * (places.len() - 1) as f64 / 2.0;
    if stub.depth.is_none() {
        play = play.max(needed.min(0.95 * scene.outline(claims[0].node).half.x));
    }
    let spacing = wanted * (play / needed.max(1e-9)).min(1.0);
    let positions = apart(places.iter().map(|place| place.1), spacing, middle - play, middle + play);
    places.iter().zip(positions).flat_map(|(place, x)| place.2.iter().map(move |claim| (claim, x))).collect()
}

fn claims(scene: &Scene, margins: &Margins, layers: &Layers, x: &[f64]) -> Vec<Claim> {
    const BEYOND_ALL: f64 = 1e12;
    let mut claims = Vec::new();
    for (edge, ends) in scene.graph().edges.iter().enumerate() {
        let (path, stubs) = (&layers.paths[edge], &margins.stubs[edge]);
        for (end, node) in [ends.upper, ends.lower].into_iter().enumerate() {
            let (stub, far_stub) = (&stubs[end], &stubs[1 - end]);
            match margins.forms[edge] {
                Form::Arch(y) => {
                    // Lower arches leave further out, under the higher ones.
                    let side = (x[ends.upper + ends.lower - node] - x[node]).signum();
                    let wish = stub.middle() + side * (stub.right - stub.left) / 4.0;
                    claims.push(Claim {
                        node,
                        downwards: y > 0.0,
                        edge,
                        end,
                        heading: side * (BEYOND_ALL - y.abs()),
                        wish,
                        is_vertical: false,
                    });
                }
                Form::Downward => {
                    let next = if end == 0 { path[1] } else { path[path.len() - 2] } as usize;
                    let far_play = matches!(layers.vertices[next].kind, Kind::Node(_))
                        .then_some((far_stub.right - far_stub.left) / 2.0);
                    let heading = x[next] + far_play.map_or(0.0, |_| far_stub.middle()) - x[node] - stub.middle();
                    let (shift, is_vertical) =
                        shift(scene, node, end, heading, (stub.right - stub.left) / 2.0, far_play);
                    claims.push(Claim {
                        node,
                        downwards: end == 0,
                        edge,
                        end,
                        heading,
                        wish: stub.middle() + shift,
                        is_vertical,
                    });
                }
                _ => {}
            }
        }
    }
    claims
}

/// How far an end moves towards the next vertex, which is `heading` away. `far_play` is how far the
/// other end can move, if that vertex is a node. Also tells whether that makes the edge vertical.
fn shift(scene: &Scene, node: usize, end: usize, heading: f64, play: f64, far_play: Option<f64>) -> (f64, bool) {
    let both = play + far_play.unwrap_or(0.0);
    let to_vertical = heading * play / both.max(1e-9);
    let orthogonal = scene.diagram.curves == Curves::Orthogonal;
    if heading.abs() <= both && (orthogonal || far_play.is_none() || heading.abs() <= SNAPS_TO_VERTICAL * both) {
        return (to_vertical, true);
    }
    if orthogonal {
        // Unlike shifts at the two ends keep the verticals of crossing edges off each other.
        return (heading.signum() * [0.5 * play, 0.0][end], false);
    }
    let depth = scene.outline(node).half.y;
    let from_centre = heading * depth / (2.0 * depth + scene.diagram.spacing.levels).max(1e-9);
    let eager = TAKEN_BY_ENDS * to_vertical;
    let shift =
        if from_centre.abs() > eager.abs() && from_centre.abs() < to_vertical.abs() { from_centre } else { eager };
    (shift.clamp(-play, play), false)
}

/// The positions nearest to the weighted `wishes`, in their order, `spacing` apart and within the limits.
fn apart(wishes: impl Iterator<Item = (f64, f64)>, spacing: f64, left: f64, right: f64) -> Vec<f64> {
    /// Positions that touch, with where the first of all would be if the others touched too.
    struct Pool {
        start: f64,
        weight: f64,
        size: usize,
    }
    let mut pools: Vec<Pool> = Vec::new();
    let mut length = -spacing;
    for (wish, weight) in wishes {
        length += spacing;
        let mut pool = Pool { start: wish - length, weight, size: 1 };
        while let Some(before) = pools.pop_if(|before| before.start > pool.start) {
            let weight = pool.weight + before.weight;
            let start = (pool.start * pool.weight + before.start * before.weight) / weight;
            pool = Pool { start, weight, size: pool.size + before.size };
        }
        pools.push(pool);
    }
    let starts = pools.iter().flat_map(|pool| std::iter::repeat_n(pool.start.min(right - length).max(left), pool.size));
    starts.enumerate().map(|(index, start)| start + index as f64 * spacing).collect()
}
