//! Edges from a node to itself, nested beside it, each with its label outside it.

use super::ends::Port;
use super::{LABEL_GAP, Scene};
use crate::geometry::{Point, Rect, Vector};

const FIRST_REACH: f64 = 22.0;
const NEXT_REACH: f64 = 10.0;

/// Relative to the node's centre.
pub(super) struct Loop {
    pub path: Vec<Point>,
    pub label: Option<Point>,
}

/// Lays out the loops `edges` of `node` around `solid`, which grows to hold them.
pub(super) fn lay_out(scene: &Scene, node: usize, edges: &[usize], solid: &mut Rect) -> Vec<Loop> {
    let (outline, side) = (scene.outline(node), scene.spare_side());
    let mut height = 0.0;
    let mut loops = Vec::new();
    for (index, &edge) in edges.iter().enumerate() {
        let ports = Port::both(scene, edge);
        let taken = if side > 0.0 { solid.max.x } else { -solid.min.x };
        let path = if ports.iter().all(Port::is_plain) {
            let reach = (taken + NEXT_REACH).max(outline.half.x + FIRST_REACH);
            let opening = outline.half.y * (0.4 + 0.5 * index as f64 / edges.len() as f64);
            height = f64::max(height + 5.0, opening.max(6.0));
            let foot = outline.exit(Point::new(0.0, opening), Vector::new(side, 0.0));
            let head = outline.exit(Point::new(0.0, -opening), Vector::new(side, 0.0));
            let shoulder = side * (outline.half.x + 12.0);
            let corners = [(shoulder, -height), (side * reach, -height), (side * reach, height), (shoulder, height)];
            [head].into_iter().chain(corners.map(|(x, y)| Point::new(x, y))).chain([foot]).collect()
        } else {
            around(ports, side, outline.bounds().grown(16.0 + 6.0 * index as f64))
        };
        path.iter().for_each(|&point| *solid = solid.union(&Rect::spanning(point, point)));
        // Only a loop that reaches the side has a place for its label there.
        let reach = path.iter().map(|point| side * point.x).fold(taken, f64::max);
        let outermost: Vec<_> =
            path.iter().filter(|point| side * point.x >= reach - 1e-6).map(|point| point.y).collect();
        let label = scene.label_size(edge).map(|size| {
            let y = outermost.iter().sum::<f64>() / outermost.len().max(1) as f64;
            let centre = Point::new(side * (reach + LABEL_GAP + size.x / 2.0), y);
            *solid = solid.union(&Rect::around(centre, size));
            height = height.max(y.abs() + size.y / 2.0);
            centre
        });
        loops.push(Loop { path, label });
    }
    loops
}

/// From one port out to `ring`, along it the shorter way, and in to the other port.
fn around(ports: [Port; 2], side: f64, ring: Rect) -> Vec<Point> {
    let normals = [Vector::new(side, 0.0), Vector::new(0.0, -1.0), Vector::new(0.0, 1.0), Vector::new(-side, 0.0)];
    let [(mut start, out), (mut end, back)] = ports.map(|port| port.first_open(normals));
    let on_ring = |point: Point, normal: Vector| (point + normal * ring.size().sum()).sup(&ring.min).inf(&ring.max);
    let mut opening = Vector::zeros();
    if out == back && (start - end).norm() < 8.0 {
        opening = Vector::new(out.y, out.x).abs();
        (start, end) = (start - 2.0 * opening, end + 2.0 * opening);
    }
    let corner = |a: Vector, b: Vector| on_ring(on_ring(Point::origin(), a), b);
    let corners = if out == back {
        vec![]
    } else if out == -back {
        let by = if out.x == 0.0 { normals[0] } else { normals[1] };
        vec![corner(out, by), corner(back, by)]
    } else {
        vec![corner(out, back)]
    };
    let (first, last) = (on_ring(start - 6.0 * opening, out), on_ring(end + 6.0 * opening, back));
    [start, first].into_iter().chain(corners).chain([last, end]).collect()
}
