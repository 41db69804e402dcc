//! Turns a polyline into the cubic spline of an edge: corners rounded, ends cut back for arrows.

use crate::support::bezier::first_part;
use crate::support::geometry::{Point, Rect, distance_to_line};

/// How far a rounded corner may stray from the polyline; less than the air that edges keep.
const STRAY: f64 = 4.0;
const LONGEST_ROUNDING: f64 = 36.0;

/// Drops the corners that are within `tolerance` of a straight line.
pub(super) fn simplify(path: &[Point], tolerance: f64) -> Vec<Point> {
    let mut kept = vec![false; path.len()];
    let mut spans = Vec::from_iter(path.len().checked_sub(1).map(|last| (0, last)));
    while let Some((first, last)) = spans.pop() {
        (kept[first], kept[last]) = (true, true);
        // Long edges of the proper style are split in the middle, which bounds the work.
        let farthest = if last - first > 64 {
            Some((f64::INFINITY, (first + last) / 2))
        } else {
            (first + 1..last)
                .map(|at| (distance_to_line(path[at], path[first], path[last]), at))
                .max_by(|a, b| a.0.total_cmp(&b.0))
        };
        if let Some((_, at)) = farthest.filter(|&(distance, _)| distance > tolerance) {
            spans.extend([(first, at), (at, last)]);
        }
    }
    path.iter().zip(kept).filter(|(_, kept)| *kept).map(|(point, _)| *point).collect()
}

/// Ends `path` where it first enters `frame`.
pub(super) fn stop_at(path: &mut Vec<Point>, frame: &Rect) {
    let entry = path.windows(2).enumerate().find_map(|(at, pair)| Some((at, frame.clip(pair[0], pair[1])?.0)));
    if let Some((at, part)) = entry.filter(|_| !frame.contains(path[0])) {
        path[at + 1] = path[at].lerp(&path[at + 1], part);
        path.truncate(at + 2);
    }
}

/// The 3n + 1 control points for a polyline of at least two points. No corner is rounded within
/// `straight` of its start and its end.
pub(super) fn spline(path: &[Point], rounded: bool, straight: [f64; 2]) -> Vec<Point> {
    let mut knots = vec![path[0]];
    let line_to = |knots: &mut Vec<Point>, to: Point| {
        let from = knots[knots.len() - 1];
        if (to - from).norm() > 1e-6 || knots.len() == 1 {
            knots.extend([from.lerp(&to, 1.0 / 3.0), from.lerp(&to, 2.0 / 3.0), to]);
        }
    };
    for (at, triple) in path.windows(3).enumerate() {
        let (corner, back, on) = (triple[1], triple[0] - triple[1], triple[2] - triple[1]);
        if !rounded || back.norm() < 1e-6 || on.norm() < 1e-6 {
            line_to(&mut knots, corner);
            continue;
        }
        let sharpness = (back.normalize() + on.normalize()).norm() / 2.0;
        let reach = (2.0 * STRAY / sharpness.max(1e-9)).min(LONGEST_ROUNDING);
        // A corner shares a piece with the next corner, but has the pieces at the ends to itself.
        let share = |is_end: bool, straight: f64, length: f64| {
            if is_end { (1.0 - straight / length).clamp(0.3, 0.95) } else { 0.5 }
        };
        let shares = [share(at == 0, straight[0], back.norm()), share(at + 3 == path.len(), straight[1], on.norm())];
        let start = corner + back * (reach / back.norm()).min(shares[0]);
        let end = corner + on * (reach / on.norm()).min(shares[1]);
        line_to(&mut knots, start);
        knots.extend([start.lerp(&corner, 2.0 / 3.0), end.lerp(&corner, 2.0 / 3.0), end]);
    }
    line_to(&mut knots, path[path.len() - 1]);
    knots
}

/// Cuts the spline back until its end is `length` from where it was, and returns that old end.
pub(super) fn make_room_for_arrow(knots: &mut Vec<Point>, length: f64) -> Point {
    let tip = knots[knots.len() - 1];
    while knots.len() > 4 && (knots[knots.len() - 4] - tip).norm() <= length {
        knots.truncate(knots.len() - 3);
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
