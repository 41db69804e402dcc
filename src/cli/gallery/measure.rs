//! Crossings and sideways travel of edges as they are drawn.

use std::collections::HashSet;

use crate::support::geometry::{Point, Rect};

/// Edges that meet this near to a node are on their way into it.
const NODE_REACH: f64 = 3.0;

/// The points where two lines cross, away from the nodes.
pub(super) fn crossings(lines: &[Vec<Point>], nodes: &[Rect]) -> usize {
    let numbered = lines.iter().enumerate();
    let mut segments: Vec<(usize, &[Point], Rect)> = numbered
        .flat_map(|(line, points)| points.windows(2).map(move |ends| (line, ends, Rect::spanning(ends[0], ends[1]))))
        .collect();
    segments.sort_by(|a, b| a.2.min.y.total_cmp(&b.2.min.y));
    let mut nodes: Vec<Rect> = nodes.iter().map(|node| node.grown(NODE_REACH)).collect();
    nodes.sort_by(|a, b| a.min.y.total_cmp(&b.min.y));
    let tallest = nodes.iter().map(|node| node.size().y).fold(0.0, f64::max);
    let at_node = |point: Point| {
        let from = nodes.partition_point(|node| node.min.y < point.y - tallest);
        nodes[from..].iter().take_while(|node| node.min.y <= point.y).any(|node| node.contains(point))
    };

    let mut count = 0;
    // A crossing at a joint is met once for each segment there.
    let mut at_joints = HashSet::new();
    for (index, &(line, ends, frame)) in segments.iter().enumerate() {
        for &(other, other_ends, _) in segments[index + 1..].iter().take_while(|other| other.2.min.y <= frame.max.y) {
            let Some(point) = intersection(ends, other_ends).filter(|&point| line != other && !at_node(point)) else {
                continue;
            };
            let joint = ends.iter().chain(other_ends).find(|&&end| (end - point).norm() < 1e-6);
            let key = |joint: &Point| (line.min(other), line.max(other), joint.map(|x| (x * 10.0).round() as i64));
            count += usize::from(joint.is_none_or(|joint| at_joints.insert(key(joint))));
        }
    }
    count
}

fn intersection(a: &[Point], b: &[Point]) -> Option<Point> {
    let (along_a, along_b, between) = (a[1] - a[0], b[1] - b[0], b[0] - a[0]);
    let area = along_a.perp(&along_b);
    let shares = [between.perp(&along_b) / area, between.perp(&along_a) / area];
    (area.abs() > 1e-9 && shares.iter().all(|share| (-1e-9..=1.0 + 1e-9).contains(share)))
        .then(|| a[0] + along_a * shares[0])
}

/// The distance that all lines travel along one axis.
pub(super) fn travel(lines: &[Vec<Point>], axis: usize) -> f64 {
    lines.iter().flat_map(|line| line.windows(2)).fold(0.0, |sum, ends| sum + (ends[1][axis] - ends[0][axis]).abs())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crossing_counts_once_and_not_at_a_node() {
        let line = |points: &[(f64, f64)]| points.iter().map(|&(x, y)| Point::new(x, y)).collect::<Vec<_>>();
        let lines = [
            line(&[(0.0, 0.0), (50.0, 50.0), (100.0, 100.0)]),
            line(&[(100.0, 0.0), (50.0, 50.0), (0.0, 100.0)]),
            line(&[(90.0, 0.0), (90.0, 100.0)]),
        ];
        assert_eq!(crossings(&lines, &[]), 3);
        assert_eq!(crossings(&lines, &[Rect::spanning(Point::new(92.0, 80.0), Point::new(120.0, 120.0))]), 2);
        assert_eq!(travel(&lines, 0), 200.0);
    }
}
