//! Pulls the polylines of a page that can be read taut: a bend goes where a straight line is free, and otherwise
//! moves along its track until it is gentle.
//!
//! A line sweeps over no corner of anything else, so it gains no crossing, and it comes no nearer to anything
//! than it was, unless it keeps the scene's clearance. Across levels that hold only tracks, as `minlen` leaves them,
//! all lines become straight together. It stays by the slot of its label.

use rstar::primitives::{GeomWithData, Line};
use rstar::{AABB, RTree};

use super::clearance::{AT_A_CELL, AT_AN_OUTLINE};
use super::curve::{STRAY, Waypoint};
use super::paths::Router;
use crate::route::segments::Site;
use crate::support::geometry::{Point, Rect, Vector, distance_to_line};

/// A gentle bend leaves this much height for each point sideways.
const GENTLE: f64 = 1.8;
/// The sine of the least angle at which a line may come to cross another, or a frame.
const LEAST_CROSSING: f64 = 0.35;
/// Among more pieces than this, a line stays as it is.
const MOST_NEAR: usize = 400;
/// The lines of a bundle can only move one after the other.
const SWEEPS: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Edge(usize),
    Frame,
    Node(usize),
    Label,
    /// That of an edge's inline label.
    Slot(usize),
}

type Piece = GeomWithData<Line<[f64; 2]>, Owner>;

fn pieces(points: &[Point], owner: Owner) -> impl Iterator<Item = Piece> {
    points.windows(2).map(move |pair| Piece::new(Line::new(pair[0].into(), pair[1].into()), owner))
}

struct Page<'a> {
    router: &'a Router<'a>,
    pieces: RTree<Piece>,
    air: f64,
    /// Whether each edge passes only layers that hold nothing but tracks.
    is_in_the_open: Vec<bool>,
}

/// `paths` has the polyline of each edge, from its upper end.
pub(super) fn pull(router: &Router, paths: &mut [Vec<Waypoint>]) {
    let scene = router.scene;
    let is_movable = |&edge: &usize| {
        paths[edge].iter().any(|waypoint| waypoint.is_loose)
            && scene.edge(edge).visible
            && [0, 1].iter().all(|&end| scene.end_cluster(edge, end).is_none())
    };
    let mut edges: Vec<_> = (0..paths.len()).filter(is_movable).collect();
    if edges.is_empty() {
        return;
    }
    // The short lines of a bundle lie inside, and make room for the others.
    edges.sort_by_key(|&edge| scene.graph().span(&scene.graph().edges[edge]));
    let pieces = RTree::bulk_load(all_pieces(router, paths));
    let mut page = Page { router, pieces, air: 0.7 * scene.clearance(), is_in_the_open: in_the_open(router) };
    for _ in 0..SWEEPS {
        let moved = edges.iter().filter(|&&edge| page.improve(edge, &mut paths[edge])).count();
        if moved == 0 {
            break;
        }
    }
}

fn in_the_open(router: &Router) -> Vec<bool> {
    let (layers, graph) = (&router.placement.layers, router.scene.graph());
    let mut is_taken = vec![false; layers.count];
    graph.nodes.iter().for_each(|node| is_taken[layers.of_level[node.level]] = true);
    layers.slots.values().for_each(|slot| is_taken[slot.layer] = true);
    let is_open = |edge: &crate::level::Edge| {
        let [upper, lower] = [edge.upper, edge.lower].map(|node| layers.of_level[graph.nodes[node].level]);
        upper + 1 < lower && !is_taken[upper + 1..lower].contains(&true)
    };
    graph.edges.iter().map(is_open).collect()
}

fn all_pieces(router: &Router, paths: &[Vec<Waypoint>]) -> Vec<Piece> {
    let (scene, mut all) = (router.scene, Vec::new());
    let mut add_ring = |mut corners: Vec<Point>, owner: Owner| {
        corners.extend(corners.first().copied());
        all.extend(pieces(&corners, owner));
    };
    for node in (0..scene.graph().nodes.len()).filter(|&node| scene.node(node).visible) {
        let corners = scene.outline(node).corners().into_iter().map(|corner| router.centre(node) + corner.coords);
        add_ring(corners.collect(), Owner::Node(node));
    }
    router.along.frames.iter().for_each(|frame| add_ring(frame.corners().into(), Owner::Frame));
    router.label_areas().for_each(|area| add_ring(area.corners().into(), Owner::Label));
    for (edge, slot) in (0..paths.len()).filter_map(|edge| Some((edge, router.slot(edge)?))) {
        add_ring(slot.corners().into(), if scene.has_inline_label(edge) { Owner::Slot(edge) } else { Owner::Label });
    }
    for (edge, path) in paths.iter().enumerate().filter(|(edge, _)| scene.edge(*edge).visible) {
        all.extend(pieces(&points(path), Owner::Edge(edge)));
    }
    all
}

fn points(path: &[Waypoint]) -> Vec<Point> {
    path.iter().map(|waypoint| waypoint.at).collect()
}

impl Page<'_> {
    /// Returns whether `path` has changed.
    fn improve(&mut self, edge: usize, path: &mut Vec<Waypoint>) -> bool {
        let before = points(path);
        let mut first = 0;
        while first + 2 < path.len() {
            let loose = path[first + 1..path.len() - 1].iter().take_while(|waypoint| waypoint.is_loose).count();
            let mut lasts = (first + 2..=first + loose + 1).rev().take(4);
            if let Some(last) = lasts.find(|&last| self.is_free(edge, &path[first..=last], path)) {
                path.drain(first + 1..last);
            }
            first += 1;
        }
        for corner in 1..path.len() - 1 {
            if path[corner].is_loose {
                self.ease(edge, path, corner);
            }
        }
        let after = points(path);
        if after == before {
            return false;
        }
        // The strays were measured where the bends were.
        let stray = (self.air / 2.0).max(STRAY);
        let stray = if self.router.slot(edge).is_some() { STRAY } else { stray };
        path.iter_mut().filter(|bend| !before.contains(&bend.at)).for_each(|bend| bend.stray = [stray; 2]);
        pieces(&before, Owner::Edge(edge)).for_each(|piece| _ = self.pieces.remove(&piece));
        pieces(&after, Owner::Edge(edge)).for_each(|piece| self.pieces.insert(piece));
        true
    }

    /// Moves a bend along its vertical piece, as far towards a gentle one as is free.
    fn ease(&self, edge: usize, path: &mut [Waypoint], corner: usize) {
        let at = path[corner].at;
        for (slanted, upright) in [(corner - 1, corner + 1), (corner + 1, corner - 1)] {
            let (slant, track) = (at - path[slanted].at, path[upright].at - at);
            let wanted = (GENTLE * slant.x.abs() - slant.y.abs()).min(0.45 * track.y.abs());
            if track.x.abs() > 1e-6 || slant.y * track.y <= 0.0 {
                continue;
            }
            for distance in [1.0, 0.6, 0.3].map(|part| part * wanted).into_iter().filter(|&d| d > self.air) {
                let moved = Waypoint { at: at + track.normalize() * distance, ..path[corner] };
                if self.is_free(edge, &[path[slanted], path[corner], moved], path) {
                    path[corner] = moved;
                    return;
                }
            }
        }
    }

    /// Whether the `stretch` of `path` may become one straight line.
    fn is_free(&self, edge: usize, stretch: &[Waypoint], path: &[Waypoint]) -> bool {
        let (old, ends) = (points(stretch), &self.router.scene.graph().edges[edge]);
        let line = [old[0], old[old.len() - 1]];
        let mut own_nodes = [None; 2];
        for (end, [tip, next]) in [[0, 1], [path.len() - 1, path.len() - 2]].into_iter().enumerate() {
            if let Some(at) = line.iter().position(|&point| point == path[tip].at) {
                if !self.is_fair(edge, end, path[next].at - line[at], line[1 - at] - line[at]) {
                    return false;
                }
                own_nodes[end] = Some(Owner::Node([ends.upper, ends.lower][end]));
            }
        }
        if !self.is_by_slot(edge, line) && old.windows(2).any(|pair| self.is_by_slot(edge, [pair[0], pair[1]])) {
            return false;
        }
        let around = old.iter().fold(Rect::spanning(line[0], line[1]), |all, &p| all.union(&Rect::spanning(p, p)));
        let air = self.air + self.router.scene.edge(edge).pen_width / 2.0;
        let around = AABB::from_corners(around.grown(air).min.into(), around.grown(air).max.into());
        let near = self.pieces.locate_in_envelope_intersecting(around);
        let own = [Some(Owner::Edge(edge)), Some(Owner::Slot(edge)), own_nodes[0], own_nodes[1]];
        let mut others = near.filter(|piece| !own.contains(&Some(piece.data)));
        let is_passed = |piece: &Piece| {
            if matches!(piece.data, Owner::Edge(other) if self.is_in_the_open[edge] && self.is_in_the_open[other]) {
                return true;
            }
            let other = [piece.geom().from, piece.geom().to].map(Point::from);
            if other.iter().any(|&point| line.iter().all(|end| (end - point).norm() > 1e-6) && encloses(&old, point)) {
                return false;
            }
            if crosses(line, other) {
                let sine = (line[1] - line[0]).normalize().perp(&(other[1] - other[0]).normalize()).abs();
                return matches!(piece.data, Owner::Edge(_) | Owner::Frame) && sine >= LEAST_CROSSING;
            }
            let before = old.windows(2).map(|pair| distance([pair[0], pair[1]], other)).fold(air, f64::min);
            distance(line, other) >= before - 1e-6
        };
        others.by_ref().take(MOST_NEAR).all(is_passed) && others.next().is_none()
    }

    /// Whether `line` passes the slot of its edge's label as it should: beside it, or through its middle.
    fn is_by_slot(&self, edge: usize, line: [Point; 2]) -> bool {
        let (scene, Some(slot)) = (self.router.scene, self.router.slot(edge)) else { return false };
        if scene.has_inline_label(edge) {
            // The label follows its line, and has to leave most of the air towards its neighbours.
            let reach = Vector::new(self.air / 3.0, 0.0);
            return crosses(line, [slot.centre() - reach, slot.centre() + reach]) || line.contains(&slot.centre());
        }
        let corners = slot.corners();
        (0..4).any(|at| distance(line, [corners[at], corners[(at + 1) % 4]]) <= 1.6 * scene.label_gap(edge))
    }

    /// Whether the upper (0) or lower (1) end of an edge may leave in direction `new` in place of `old`.
    fn is_fair(&self, edge: usize, end: usize, old: Vector, new: Vector) -> bool {
        let (anchors, id) = (self.router.anchors, self.router.outer_terminal(edge, end));
        let (terminal, normal) = (&anchors.plan.segments.terminals[id], anchors.list[id].normal);
        let normal = Vector::new(normal.x, terminal.facing() * normal.y);
        let most = match terminal.site {
            _ if anchors.plan.is_upright(id) || normal == Vector::zeros() => return false,
            Site::Outline => AT_AN_OUTLINE[1],
            _ => AT_A_CELL[0],
        };
        normal.angle(&new) <= normal.angle(&old).max(most.to_radians())
    }
}

pub(super) fn crosses(a: [Point; 2], b: [Point; 2]) -> bool {
    let parts = |line: [Point; 2], ends: [Point; 2]| {
        let [first, second] = ends.map(|end| (line[1] - line[0]).perp(&(end - line[0])));
        first * second < 0.0
    };
    parts(a, b) && parts(b, a)
}

/// Between two lines that do not cross.
fn distance(a: [Point; 2], b: [Point; 2]) -> f64 {
    let from_ends = |ends: [Point; 2], line: [Point; 2]| ends.map(|end| distance_to_line(end, line[0], line[1]));
    from_ends(a, b).into_iter().chain(from_ends(b, a)).fold(f64::INFINITY, f64::min)
}

/// Whether `point` is inside the polygon, by the even-odd rule.
fn encloses(polygon: &[Point], point: Point) -> bool {
    let sides = polygon.iter().zip(polygon.iter().cycle().skip(1));
    let level = sides.filter(|(a, b)| (a.y > point.y) != (b.y > point.y));
    level.filter(|(a, b)| a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x) > point.x).count() % 2 == 1
}
