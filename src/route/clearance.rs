//! Bends the ends of direct segments, so that they meet their nodes at a fair angle and pass the
//! taller neighbours.
//!
//! An edge runs straight out of a layer until it is clear, and only then turns. At the layer's full
//! depth it is clear of everything, so there is always an answer.

use super::along::Along;
use super::corners::Corner;
use super::gaps::STEM;
use super::segments::{SAME_X, Segments, Site, Way};
use crate::arrange::Kind;
use crate::diagram::Curves;
use crate::place::{Layers, Scene, square_length};
use crate::support::geometry::{Point, Vector};

/// The air between a bent edge and what it passes, and the least that a straight one puts up with.
const AIR: f64 = 5.5;
const LEAST_AIR: f64 = 2.3;
/// How much deeper an edge bends than the one it passes.
const BETWEEN_BENDS: f64 = 4.0;
/// An end that has more corners than this to pass goes to the full depth.
const MOST_CORNERS: usize = 48;
const BUNDLE_CORNERS: usize = 12;
/// In degrees from the normal: the most for a straight end, and what a bent one gets.
const AT_AN_OUTLINE: [f64; 2] = [66.0, 54.0];
const AT_A_CELL: [f64; 2] = [30.0, 10.0];
/// The part of its gap for which a curve from a compass point keeps that direction.
const SQUARE_PART: f64 = 0.3;
/// An edge that is flatter than this seems to run along a frame that it crosses.
const FLATTEST_OVER_A_FRAME: f64 = 0.3;

#[derive(Clone, Copy)]
enum Obstacle<'a> {
    Corner(&'a Corner),
    End(usize),
}

/// The terminals of one side of a layer, and what they have to pass, from left to right.
type Side<'a> = [(u32, f64, Obstacle<'a>)];

struct Clearance<'a> {
    scene: &'a Scene<'a>,
    layers: &'a Layers,
    along: &'a Along,
    segments: &'a mut Segments,
    /// Of the straight piece at each terminal.
    directions: Vec<Option<Vector>>,
}

/// Sets the bend of each terminal of a direct segment. Bends only ever get deeper than they are.
pub(super) fn bend(scene: &Scene, layers: &Layers, along: &Along, corners: &[Corner], segments: &mut Segments) {
    let groups = |segment: usize| [0, 1].map(|end| segments.terminals[2 * segment + end].group);
    let mut direct: Vec<_> = (0..segments.list.len()).filter(|&s| segments.list[s].way == Way::Direct).collect();
    direct.sort_by_key(|&segment| groups(segment));
    // Segments that coincide are bent once.
    let lines: Vec<_> = direct.chunk_by(|&a, &b| groups(a) == groups(b)).collect();
    let ends = || lines.iter().flat_map(|line| [2 * line[0], 2 * line[0] + 1]);
    let mut all: Vec<_> = corners.iter().map(|corner| (corner.side, corner.x, Obstacle::Corner(corner))).collect();
    let arches = segments.seen_terminals().filter(|&id| segments.way(id) == Way::Arch);
    all.extend(
        ends()
            .chain(arches)
            .map(|id| (segments.terminals[id].side, segments.terminals[id].anchor.x, Obstacle::End(id))),
    );
    all.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));

    let directions = vec![None; segments.terminals.len()];
    let mut clearance = Clearance { scene, layers, along, segments, directions };
    ends().for_each(|id| clearance.hold_upright(id));
    clearance.settle(&all);
    if clearance.pull_taut() {
        clearance.settle(&all);
    }
    for line in lines {
        for (&segment, end) in line[1..].iter().flat_map(|segment| [(segment, 0), (segment, 1)]) {
            segments.terminals[2 * segment + end].bend = segments.terminals[2 * line[0] + end].bend;
        }
    }
}

impl Clearance<'_> {
    /// The greatest depth of a bend.
    fn room(&self, id: usize) -> f64 {
        let terminal = &self.segments.terminals[id];
        let free = self.along.free_height(self.segments.list[id / 2].layer);
        self.along.depths[terminal.layer()][terminal.side as usize % 2] + 0.4 * free
    }

    /// The bend at the other end, with its depth from this one's layer.
    fn far(&self, id: usize) -> Point {
        let (layer, far) = (self.segments.list[id / 2].layer, self.segments.terminals[id ^ 1].bend);
        Point::new(far.x, self.along.y[layer + 1] - self.along.y[layer] - far.y)
    }

    /// Tracks, stubs around a node and trunks go on vertically, and so do curves from a compass point.
    fn hold_upright(&mut self, id: usize) {
        let (stem, far) = (self.segments.arrow_length(self.scene, id) + STEM, self.far(id));
        let has_compass = self.segments.end(self.scene, id).is_some_and(|end| end.port.compass.is_some());
        let is_square = has_compass && self.scene.diagram.curves == Curves::Rounded;
        let (layer, terminal) = (self.segments.list[id / 2].layer, &mut self.segments.terminals[id]);
        if terminal.site == Site::Track || terminal.is_shared || terminal.normal == Vector::zeros() {
            self.directions[id] = Some(Vector::y());
        }
        if is_square && terminal.normal == Vector::y() && (far.x - terminal.anchor.x).abs() > 1.0 {
            self.directions[id] = Some(Vector::y());
            terminal.bend.y += SQUARE_PART * (far.y - terminal.anchor.y).min(self.along.free_height(layer));
        }
        if terminal.is_shared {
            terminal.bend.y = terminal.bend.y.max(terminal.anchor.y + stem.min(0.6 * (far.y - terminal.anchor.y)));
        }
    }

    fn settle(&mut self, all: &Side) {
        // Each end that goes deeper makes its segment flatter at the other end, by ever less.
        for gap in all.chunk_by(|a, b| a.0.div_ceil(2) == b.0.div_ceil(2)) {
            for _ in 0..12 {
                if gap.chunk_by(|a, b| a.0 == b.0).map(|side| self.pass(side)).fold(0.0, f64::max) < 0.3 {
                    break;
                }
            }
        }
    }

    /// Where an edge passes a layer and is held on only one side of it, one bend does for two.
    fn pull_taut(&mut self) -> bool {
        let mut is_changed = false;
        for id in (2..self.segments.terminals.len()).step_by(2) {
            let is_direct = [id - 1, id].iter().all(|&id| self.segments.way(id) == Way::Direct);
            let [above, below] = &mut self.segments.terminals[id - 1..=id] else { continue };
            let (up, down) = (above.bend.y, below.bend.y);
            let is_one_place = below.site == Site::Track && above.layer() == below.layer();
            if is_direct && is_one_place && !above.is_shared && !below.is_shared && (up == 0.0) != (down == 0.0) {
                (above.bend.y, below.bend.y, is_changed) = (up - down, down - up, true);
            }
        }
        is_changed
    }

    /// Deepens the ends on one side of a layer, those furthest along their way first. Returns the
    /// largest change.
    fn pass(&mut self, side: &Side) -> f64 {
        let mut growth = 0.0f64;
        for at in (0..side.len()).rev() {
            growth = growth.max(self.deepen(side[at].2, 1.0, side[at + 1..].iter()));
        }
        for at in 0..side.len() {
            growth = growth.max(self.deepen(side[at].2, -1.0, side[..at].iter().rev()));
        }
        growth
    }

    /// Deepens `own` if it is an end that goes in direction `way`, where `ahead` lie. Inside, x runs
    /// that way and all is relative to the anchor.
    fn deepen<'c>(
        &mut self,
        own: Obstacle,
        way: f64,
        ahead: impl Iterator<Item = &'c (u32, f64, Obstacle<'c>)>,
    ) -> f64 {
        let Obstacle::End(id) = own else { return 0.0 };
        let terminal = self.segments.terminals[id];
        if self.segments.way(id) == Way::Arch || (self.segments.sideways(id) < 0.0) != (way < 0.0) {
            return 0.0;
        }
        let local = |point: Point| Vector::new(way * (point.x - terminal.anchor.x), point.y - terminal.anchor.y);
        let (far, before) = (local(self.far(id)), local(terminal.bend));
        let mut direction = self.directions[id].or_else(|| self.fair_direction(id, way, far));
        let layer = self.segments.list[id / 2].layer;
        let band = self.along.depths[terminal.layer()][terminal.side as usize % 2] - terminal.anchor.y;
        let (clear, full) = (band + AIR.min(self.along.free_height(layer) / 3.0), self.room(id) - terminal.anchor.y);

        let (mut points, mut must_bend) = (Vec::new(), direction.is_some());
        // How deep the line from the present bend is at an x.
        let depth_at = |x: f64| before.y + (far.y - before.y) * (x - before.x).max(0.0) / (far.x - before.x).max(1e-9);
        for (passed, &(_, x, obstacle)) in ahead.enumerate().take_while(|_| far.x > SAME_X) {
            let distance = way * (x - terminal.anchor.x);
            // Beyond the layer, only the bends of its own bundle are in an edge's way.
            if distance - AIR >= far.x
                || depth_at(distance - AIR) >= if passed < BUNDLE_CORNERS { full + 8.0 } else { clear }
            {
                break;
            }
            if passed == MOST_CORNERS {
                points.push(Vector::new(distance, clear));
                must_bend = true;
                break;
            }
            let Some((point, air)) = self.point_to_pass(id, way, obstacle, far) else { continue };
            let (point, least) = (local(point), air.map(|air| air.min(LEAST_AIR)));
            if distance > 1e-6 && point.x - air.x < far.x {
                must_bend |= depth_at(point.x - least.x) < point.y + least.y;
                points.push(Vector::new((point.x - air.x).max(1e-3), (point.y + air.y).min(full)));
            }
        }
        if !must_bend {
            return 0.0;
        }
        let mut depth = before.y;
        if direction != Some(Vector::y()) {
            // Steep enough to pass everything, and bent from the straight line enough to be worth it.
            let is_convex = direction.is_none_or(|direction| direction.x >= 0.0 && direction.perp(&far) <= 0.0);
            let least = direction.map_or(1.3 * far.y / far.x, |direction| direction.y / direction.x.max(1e-9));
            let slope = points.iter().map(|point| 1.15 * point.y / point.x).fold(least, f64::max);
            let backwards = direction.filter(|direction| direction.x < 0.0);
            let leg = backwards.unwrap_or(if slope < 5.0 { Vector::new(1.0, slope).normalize() } else { Vector::y() });
            // A long first piece makes a wide curve, and no hook.
            let arrow = self.segments.arrow_length(self.scene, id);
            let length = if is_convex { (arrow + 16.0).min(0.35 * far.norm()).max(arrow + 4.0) } else { arrow + 5.0 };
            depth = depth.max((leg.y * length).min(0.42 * far.y).min(full));
            direction = Some(leg);
        } else if terminal.site != Site::Track && self.directions[id].is_none() {
            depth = depth.max((self.segments.arrow_length(self.scene, id) + 6.0).min(0.42 * far.y).min(full));
        }
        let leg = direction.unwrap_or(Vector::y());
        for point in points {
            // Where the line from the far bend over the point meets the first piece.
            let steps = far.perp(&(point - far)) / leg.perp(&(point - far));
            if steps.is_finite() && leg.perp(&(point - far)) > 0.0 {
                depth = depth.max((steps * leg.y).min(full));
            }
        }
        self.directions[id] = direction;
        let bend = Vector::new(way * depth * leg.x / leg.y.max(1e-3), depth);
        self.segments.terminals[id].bend = terminal.anchor + bend;
        depth - before.y
    }

    /// The direction in which an end has to leave, if the one to `far` is too close to the outline.
    fn fair_direction(&self, id: usize, way: f64, far: Vector) -> Option<Vector> {
        let (terminal, end) = (&self.segments.terminals[id], self.segments.end(self.scene, id)?);
        let normal = Vector::new(way * terminal.normal.x, terminal.normal.y);
        let [most, fair] = if end.port.cell.is_some() && square_length(end) > 0.0 { AT_A_CELL } else { AT_AN_OUTLINE };
        let angle = normal.perp(&far).atan2(normal.dot(&far));
        let turned = nalgebra::Rotation2::new(fair.to_radians().copysign(angle)) * normal;
        // Only from the side of a node does an edge start away from where it goes.
        let is_backwards = turned.x < 0.0 && normal.y > 0.5;
        (angle.abs() > most.to_radians() && turned.y > 0.1).then(|| if is_backwards { Vector::y() } else { turned })
    }

    /// The point of `obstacle` that the end `id` has to pass, if any, with the air before and below it.
    fn point_to_pass(&self, id: usize, way: f64, obstacle: Obstacle, far: Vector) -> Option<(Point, Vector)> {
        let (terminals, own) = (&self.segments.terminals, &self.segments.terminals[id]);
        let corner = match obstacle {
            Obstacle::Corner(corner) => corner,
            Obstacle::End(other) => {
                let (theirs, arrow) = (&terminals[other], self.segments.arrow_length(self.scene, other));
                let crosses = way * (terminals[other ^ 1].anchor.x - terminals[id ^ 1].anchor.x) < -SAME_X;
                let sticks_out = theirs.site == Site::Track || theirs.bend != theirs.anchor;
                let joins = theirs.group == own.group || terminals[other ^ 1].group == terminals[id ^ 1].group;
                return match () {
                    _ if self.segments.way(other) == Way::Arch => {
                        (arrow > 0.0).then(|| (theirs.anchor + Vector::new(0.0, arrow), Vector::repeat(AIR)))
                    }
                    _ if crosses && arrow > 0.0 && theirs.vertex != own.vertex => {
                        Some((theirs.anchor + Vector::new(0.0, 0.7 * arrow), Vector::new(0.0, 2.0)))
                    }
                    _ if crosses || !sticks_out || theirs.group == own.group => None,
                    _ => Some((theirs.bend, Vector::new(0.0, if joins { 1.0 } else { BETWEEN_BENDS }))),
                };
            }
        };
        let point = Point::new(corner.x, corner.reach);
        match self.layers.vertices[corner.vertex as usize].kind {
            Kind::Wall(cluster) if corner.is_outline => {
                let [left, right] = self.layers.walls[cluster].map(|wall| self.layers.vertices[wall].rough);
                let is_inside = (left..=right).contains(&self.layers.vertices[own.vertex as usize].rough);
                // From inside, a flat edge leaves through the wall or steeply through the top.
                let at_wall = own.anchor.y + far.y * way * (corner.x - own.anchor.x) / far.x;
                let grazes = far.y < FLATTEST_OVER_A_FRAME * far.x && at_wall > corner.reach - AIR;
                (!is_inside || (grazes && corner.vertex != own.vertex && own.site != Site::Frame))
                    .then_some((point, Vector::repeat(AIR)))
            }
            Kind::Node(node) if corner.vertex == own.vertex && corner.is_outline => {
                // An end at a fair angle is past a round outline, and a port's is past its own face.
                (self.scene.outline(node).is_polygon() || own.site == Site::Port).then_some((point, Vector::zeros()))
            }
            _ => Some((point, Vector::repeat(if corner.vertex == own.vertex { 2.0 } else { AIR }))),
        }
    }
}
