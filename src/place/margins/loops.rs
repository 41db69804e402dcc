//! Edges from a node to itself. Those without ports nest beside the node, each with its label
//! outside it; those with ports go around it. All is relative to the node's centre.

use super::model::{Form, Margins};
use crate::diagram::Curves;
use crate::place::ports::Port;
use crate::place::scene::{FROM_FOREIGN_LABEL, LabelSet, Scene};
use crate::support::geometry::{Point, Rect, Vector};

const FIRST_REACH: f64 = 22.0;
const NEXT_REACH: f64 = 12.0;
const BETWEEN_LOOPS: f64 = 7.5;

impl Margins {
    /// Lays the loops `edges` on `side` of `node`, with their labels above the straight `line` there, if any.
    pub(super) fn add_loops(
        &mut self,
        scene: &Scene,
        node: usize,
        edges: &[usize],
        (side, line): (f64, Option<f64>),
        reserved: &LabelSet,
    ) {
        let (plain, ported): (Vec<usize>, Vec<_>) =
            edges.iter().partition(|&&edge| Port::both(scene, edge).iter().all(Port::is_plain));
        let mut height = 0.0f64;
        for &edge in &ported {
            let ring = scene.outline(node).bounds().grown(16.0).union(&self.solids[node].grown(6.0));
            self.add_loop(node, edge, around(Port::both(scene, edge), side, ring));
        }
        let labelled = ported.iter().filter(|edge| reserved.edges.contains(edge)).map(|edge| (None, edge));
        for (position, &edge) in labelled.chain((0..).map(Some).zip(&plain)) {
            if let Some(position) = position {
                let nesting = (f64::from(position) + 0.5) / plain.len() as f64;
                // An inline label stands where its loop turns.
                let inline = scene.label_size(edge).filter(|_| scene.has_inline_label(edge));
                let solid = self.solids[node].grown(inline.map_or(0.0, |size| size.x / 2.0));
                let path =
                    beside(scene, node, side, &solid, nesting, height.max(inline.map_or(0.0, |size| size.y / 2.0)));
                let turn = Point::new(path[path.len() / 2].x, 0.0);
                height = path.iter().fold(height, |height, point| height.max(point.y));
                self.add_loop(node, edge, path);
                if let Some(area) = inline.map(|size| Rect::around(turn, size)) {
                    self.solids[node] = self.solids[node].union(&area);
                    self.edge_labels.insert(edge, (node, area));
                    continue;
                }
            }
            if let Some(size) = scene.label_size(edge) {
                let area = self.reserve(node, side, line, size);
                height = height.max(area.max.y.max(-area.min.y) + FROM_FOREIGN_LABEL - BETWEEN_LOOPS + 1.0);
                self.edge_labels.insert(edge, (node, area));
            }
        }
    }

    fn add_loop(&mut self, node: usize, edge: usize, path: Vec<Point>) {
        self.solids[node] =
            path.iter().fold(self.solids[node], |solid, &point| solid.union(&Rect::spanning(point, point)));
        self.forms[edge] = Form::Loop(path);
    }
}

/// A loop on `side` of a node and around the `solid` that is there already. `nesting` runs from 0
/// to 1 over the node's loops, and `height` is how far those before reach from the centre line.
fn beside(scene: &Scene, node: usize, side: f64, solid: &Rect, nesting: f64, height: f64) -> Vec<Point> {
    let outline = scene.outline(node);
    let reach = (if side > 0.0 { solid.max.x } else { -solid.min.x } + NEXT_REACH).max(outline.half.x + FIRST_REACH);
    let opening = outline.half.y * nesting;
    let height = f64::max(height + BETWEEN_LOOPS, opening);
    // Outer loops spread sooner, so that they do not cross the inner ones.
    let shoulder = side * (outline.half.x + 20.0 - 10.0 * nesting);
    let turn = if scene.diagram.curves == Curves::Orthogonal { opening } else { height };
    let half = |sign: f64| {
        let foot = outline.exit(Point::new(0.0, sign * opening), Vector::new(side, 0.0));
        [
            foot,
            Point::new(shoulder, sign * turn),
            Point::new(shoulder, sign * height),
            Point::new(side * reach, sign * height),
        ]
    };
    half(-1.0).into_iter().chain(half(1.0).into_iter().rev()).collect()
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
        // Round the nearer side, the loop passes no other port.
        let nearer = Vector::new(out.y, out.x).abs().component_mul(&(start.coords + end.coords)).try_normalize(2.0);
        let by = nearer.unwrap_or(if out.x == 0.0 { normals[0] } else { normals[1] });
        vec![corner(out, by), corner(back, by)]
    } else {
        vec![corner(out, back)]
    };
    let (first, last) = (on_ring(start - 6.0 * opening, out), on_ring(end + 6.0 * opening, back));
    [start, first].into_iter().chain(corners).chain([last, end]).collect()
}
