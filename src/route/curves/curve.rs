//! Turns a polyline into the cubic spline of an edge: corners rounded, ends cut back for arrows.

use crate::support::bezier::first_part;
use crate::support::geometry::{Point, Vector, distance_to_line};

/// How far a rounded corner may stray from the polyline; less than the air that edges keep.
pub(super) const STRAY: f64 = 3.3;
const LONGEST_ROUNDING: f64 = 90.0;
/// A rounding that is much longer on one side has a hook on the other.
const MOST_LOPSIDED: f64 = 2.5;
const ALWAYS_SMOOTH: f64 = 12.0;

/// A corner of a polyline, and how it may be rounded.
#[derive(Clone, Copy, Debug)]
pub(super) struct Waypoint {
    pub at: Point,
    /// The most that the rounding takes of the piece before and of the piece after.
    pub reach: [f64; 2],
    /// How far it may stray from the polyline, if that turns to the left and if to the right.
    pub stray: [f64; 2],
    /// The corner is dropped if the line would pass this near without it.
    pub tolerance: f64,
    /// Whether the corner is only there to get past something.
    pub is_loose: bool,
}

impl Waypoint {
    pub fn new(at: Point) -> Self {
        Self { at, reach: [LONGEST_ROUNDING; 2], stray: [STRAY; 2], tolerance: 0.01, is_loose: false }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Corners {
    Sharp,
    /// Cut off, where the waypoint is a right angle.
    Bevelled,
    Round,
    /// Quarter circles of this radius at most.
    Circular(f64),
}

/// Drops the corners that are within their tolerance of a straight line.
pub(super) fn simplify(path: &[Waypoint]) -> Vec<Waypoint> {
    let mut kept = vec![false; path.len()];
    let mut spans = Vec::from_iter(path.len().checked_sub(1).map(|last| (0, last)));
    while let Some((first, last)) = spans.pop() {
        (kept[first], kept[last]) = (true, true);
        let off = |at: usize| distance_to_line(path[at].at, path[first].at, path[last].at);
        // Long edges of the proper style are split in the middle, which bounds the work.
        let farthest = if last - first > 64 {
            Some((first + last) / 2)
        } else {
            let needed = (first + 1..last).any(|at| off(at) > path[at].tolerance);
            (first + 1..last).filter(|_| needed).max_by(|&a, &b| off(a).total_cmp(&off(b)))
        };
        spans.extend(farthest.into_iter().flat_map(|at| [(first, at), (at, last)]));
    }
    let mut simple: Vec<Waypoint> = Vec::new();
    for (point, _) in path.iter().zip(kept).filter(|(_, kept)| *kept) {
        if let [.., before, last] = simple[..]
            && distance_to_line(last.at, before.at, point.at) < 0.01
        {
            simple.pop();
        }
        simple.push(*point);
    }
    simple
}

/// Continues a spline, which has a point, by a straight piece.
pub(crate) fn straight_to(knots: &mut Vec<Point>, to: Point) {
    let from = knots[knots.len() - 1];
    knots.extend([from.lerp(&to, 1.0 / 3.0), from.lerp(&to, 2.0 / 3.0), to]);
}

/// The 3n + 1 control points for a polyline of at least two points. No corner is rounded within
/// `straight` of its start and its end.
pub(super) fn spline(path: &[Waypoint], corners: Corners, straight: [f64; 2]) -> Vec<Point> {
    let mut knots = vec![path[0].at];
    let line_to = |knots: &mut Vec<Point>, to: Point| {
        if (to - knots[knots.len() - 1]).norm() > 1e-6 || knots.len() == 1 {
            straight_to(knots, to);
        }
    };
    for (at, triple) in path.windows(3).enumerate() {
        let corner = triple[1];
        let ways = [0, 2].map(|other| triple[other].at - corner.at);
        let is_square = ways[0].dot(&ways[1]).abs() < 1e-3 * ways[0].norm() * ways[1].norm();
        let is_sharp = corners == Corners::Sharp || (corners == Corners::Bevelled && !is_square);
        if is_sharp || ways.iter().any(|way| way.norm() < 1e-6) {
            line_to(&mut knots, corner.at);
            continue;
        }
        // A corner shares a piece with the next corner, but has the pieces at the ends to itself.
        let shares = [0, 1].map(|side| {
            let (length, own, other) = (ways[side].norm(), corner.reach[side], triple[2 * side].reach[1 - side]);
            let most = if let Corners::Circular(radius) = corners { radius } else { own };
            most.min(match () {
                _ if [at == 0, at + 3 == path.len()][side] => {
                    (length - straight[side]).clamp(0.2 * length, 0.95 * length)
                }
                _ if own == other || matches!(corners, Corners::Circular(_)) => length / 2.0,
                _ if own < other => 0.7 * length,
                _ => length - other.min(0.7 * length),
            })
        });
        let ways = ways.map(|way| way.normalize());
        let (reach, handle) = match corners {
            Corners::Circular(_) => ([shares[0].min(shares[1]); 2], 0.5523),
            Corners::Bevelled => ([shares[0].min(shares[1]).min(7.0); 2], 0.0),
            _ => (sweep(shares, ways, corner.stray[usize::from(ways[0].x + ways[1].x > 0.0)]), 2.0 / 3.0),
        };
        let [start, end] = [0, 1].map(|side| corner.at + ways[side] * reach[side]);
        line_to(&mut knots, start);
        if corners == Corners::Bevelled {
            line_to(&mut knots, end);
        } else {
            knots.extend([start.lerp(&corner.at, handle), end.lerp(&corner.at, handle), end]);
        }
    }
    line_to(&mut knots, path[path.len() - 1].at);
    knots
}

/// The longest reaches, up to `most`, of a parabola that keeps within `stray` of the corner's two `ways`.
fn sweep(most: [f64; 2], ways: [Vector; 2], stray: f64) -> [f64; 2] {
    let short = most[0].min(most[1]);
    let sine = if ways[0].dot(&ways[1]) > 0.0 { 1.0 } else { ways[0].perp(&ways[1]).abs().max(1e-9) };
    // With reaches a and b it strays by sine / (1/√a + 1/√b)².
    let (least_sum, mut long) = ((sine / stray).sqrt(), (MOST_LOPSIDED * short).max(ALWAYS_SMOOTH));
    if least_sum > 2.0 / short.sqrt() {
        long = 4.0 * stray / sine;
    } else if least_sum > 1.0 / short.sqrt() {
        long = long.min((least_sum - 1.0 / short.sqrt()).powi(-2));
    }
    most.map(|reach| reach.min(long))
}

/// Cuts the spline back until its end is `length` from where it was, and returns that old end.
pub(super) fn make_room_for_arrow(knots: &mut Vec<Point>, length: f64) -> Point {
    let tip = knots[knots.len() - 1];
    while knots.len() > 4 && (knots[knots.len() - 4] - tip).norm() < length - 0.01 {
        knots.truncate(knots.len() - 3);
    }
    // Usually the last piece is the arrow's own.
    if knots.len() > 4 && (knots[knots.len() - 4] - tip).norm() < length + 0.01 {
        knots.truncate(knots.len() - 3);
        return tip;
    }
    let last = knots.len() - 4;
    // A piece of even the shortest edge stays, to give the arrow its direction.
    let (mut far, mut near) = (0.02, 1.0);
    for _ in 0..16 {
        let middle = (far + near) / 2.0;
        *(if (first_part(&knots[last..], middle)[3] - tip).norm() > length { &mut far } else { &mut near }) = middle;
    }
    let cubic = first_part(&knots[last..], far);
    knots[last..].copy_from_slice(&cubic);
    tip
}
