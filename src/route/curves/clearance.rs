//! Bends the ends of direct segments, so that they meet their nodes at a fair angle and pass the
//! taller neighbours, and the lines that they would cross at a shallow angle.
//!
//! An edge runs straight out of a layer until it is clear, and only then turns. At the layer's full
//! depth it is clear of everything, so there is always an answer.

use super::shallow::{LateTurn, late_turns};
use crate::arrange::Kind;
use crate::diagram::Curves;
use crate::place::{Form, Layers, Placement, Scene, square_length};
use crate::route::ends::Anchors;
use crate::route::heights::{Along, Corner, STEM, corners};
use crate::route::plan::{Plan, Way};
use crate::route::segments::{SAME_X, Segments, Site, far};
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
pub(super) const AT_AN_OUTLINE: [f64; 2] = [69.0, 56.0];
pub(super) const AT_A_CELL: [f64; 2] = [30.0, 10.0];
/// The part of its gap for which a curve from a compass point keeps that direction.
const SQUARE_PART: f64 = 0.3;
/// An edge that is flatter than this seems to run along a frame that it crosses.
const FLATTEST_OVER_A_FRAME: f64 = 0.3;
/// An edge joins a shared track at least this far before its first layer.
const TO_JOIN: f64 = 11.0;
/// The air that an edge keeps from the corner of its own label.
const PAST_LABEL: f64 = 3.6;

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
    forms: &'a [Form],
    segments: &'a Segments,
    plan: &'a Plan<'a>,
    anchors: &'a Anchors<'a>,
    bends: Vec<Point>,
    /// Of the straight piece at each terminal.
    directions: Vec<Option<Vector>>,
}

/// For each terminal, where its segment turns towards the other end: the anchor, if it does so at once.
pub(super) fn bends(scene: &Scene, placement: &Placement, anchors: &Anchors, along: &Along) -> Vec<Point> {
    let (plan, segments, corners) = (anchors.plan, anchors.plan.segments, corners(scene, placement, along));
    let mut direct: Vec<_> = (0..segments.list.len()).filter(|&s| plan.ways[s] == Way::Direct).collect();
    direct.sort_by_key(|&segment| plan.line(segment));
    // Segments that coincide are bent once.
    let lines: Vec<_> = direct.chunk_by(|&a, &b| plan.line(a) == plan.line(b)).collect();
    let ends = || lines.iter().flat_map(|line| [2 * line[0], 2 * line[0] + 1]);
    let mut all: Vec<_> = corners.iter().map(|corner| (corner.side, corner.x, Obstacle::Corner(corner))).collect();
    let arches = segments.seen_terminals().filter(|&id| plan.way(id) == Way::Arch);
    all.extend(
        ends().chain(arches).map(|id| (segments.terminals[id].side, anchors.list[id].point.x, Obstacle::End(id))),
    );
    all.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));

    let (bends, directions) =
        (anchors.list.iter().map(|anchor| anchor.point).collect(), vec![None; anchors.list.len()]);
    let (layers, forms) = (&placement.layers, &placement.margins.forms[..]);
    let mut clearance = Clearance { scene, layers, along, forms, segments, plan, anchors, bends, directions };
    clearance.pass_labels_and_junctions();
    ends().for_each(|id| clearance.hold_upright(id));
    clearance.settle(&all);
    if !scene.is_cell_to_cell() && clearance.merge_bends() {
        clearance.settle(&all);
    }
    if !scene.has_straight_lines() && clearance.cross_squarely(lines.iter().map(|line| line[0]).collect()) {
        clearance.settle(&all);
    }
    let mut bends = clearance.bends;
    for line in lines {
        for (&segment, end) in line[1..].iter().flat_map(|segment| [(segment, 0), (segment, 1)]) {
            bends[2 * segment + end] = bends[2 * line[0] + end];
        }
    }
    bends
}

impl Clearance<'_> {
    /// The terminals at which an edge leaves a layer that it has entered by the terminal before.
    fn passages(&self) -> Vec<usize> {
        let terminals = &self.segments.terminals;
        let is_passage =
            |&id: &usize| terminals[id].site == Site::Track && terminals[id - 1].layer() == terminals[id].layer();
        (2..terminals.len()).step_by(2).filter(is_passage).collect()
    }

    /// An edge passes its label at a corner, where it needs no bend, and has room to turn into a shared track.
    fn pass_labels_and_junctions(&mut self) {
        for id in self.passages() {
            let slot = self.layers.slots.get(&self.segments.edge(id));
            let slot = slot.filter(|slot| slot.vertex == self.segments.terminals[id].vertex as usize);
            let lean = self.anchors.x(id / 2)[1] - self.anchors.x(id / 2 - 1)[0];
            let is_direct = self.plan.way(id - 1) == Way::Direct && self.plan.way(id) == Way::Direct;
            if self.plan.is_shared[id - 1] || self.plan.is_shared[id] {
                (self.bends[id - 1].y, self.bends[id].y) = (TO_JOIN, TO_JOIN);
            } else if let Some(slot) = slot.filter(|slot| is_direct && lean.abs() >= 1.0 && slot.area.centre().x != 0.0)
            {
                let shift = (lean * slot.area.centre().x).signum() * (slot.area.max.y + PAST_LABEL);
                (self.bends[id - 1].y, self.bends[id].y) = (-shift, shift);
            }
        }
    }

    /// The greatest depth of a bend.
    fn room(&self, id: usize) -> f64 {
        let terminal = &self.segments.terminals[id];
        let free = self.along.free_height(self.segments.list[id / 2].layer);
        self.along.depths[terminal.layer()][terminal.side as usize % 2] + 0.4 * free
    }

    /// The bend at the other end, with its depth from this one's layer.
    fn goal(&self, id: usize) -> Point {
        let (layer, goal) = (self.segments.list[id / 2].layer, self.bends[far(id)]);
        Point::new(goal.x, self.along.y[layer + 1] - self.along.y[layer] - goal.y)
    }

    /// Tracks, stubs around a node and stems go on vertically, and so do curves from a compass point.
    fn hold_upright(&mut self, id: usize) {
        let (segment, anchor, goal) = (&self.segments.list[id / 2], self.anchors.list[id], self.goal(id));
        let has_compass = self
            .segments
            .end(self.scene, id)
            .is_some_and(|end| end.port.compass.is_some_and(|compass| compass != Vector::zeros()));
        let is_square = has_compass && self.scene.diagram.curves == Curves::Rounded;
        if self.segments.terminals[id].site == Site::Track || self.plan.has_stem(id) || anchor.normal == Vector::zeros()
        {
            self.directions[id] = Some(Vector::y());
        }
        if is_square && anchor.normal == Vector::y() && (goal.x - anchor.point.x).abs() > 1.0 {
            self.directions[id] = Some(Vector::y());
            self.bends[id].y += SQUARE_PART * (goal.y - anchor.point.y).min(self.along.free_height(segment.layer));
        }
        if self.plan.has_stem(id) {
            let thickness = if self.plan.is_shared[id] { 0.0 } else { self.scene.edge(segment.edge).pen_width };
            let stem = self.segments.arrow_length(self.scene, id) + STEM + thickness;
            self.bends[id].y = self.bends[id].y.max(anchor.point.y + stem.min(0.6 * (goal.y - anchor.point.y)));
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
    fn merge_bends(&mut self) -> bool {
        let mut is_changed = false;
        for id in self.passages() {
            let is_own = [id - 1, id].iter().all(|&id| self.plan.way(id) == Way::Direct && !self.plan.is_shared[id]);
            let (up, down) = (self.bends[id - 1].y, self.bends[id].y);
            if is_own && (up == 0.0) != (down == 0.0) {
                (self.bends[id - 1].y, self.bends[id].y, is_changed) = (up - down, down - up, true);
            }
        }
        is_changed
    }

    /// Deepens the ends at which one of `segments` has to pass another. Returns whether there are any.
    fn cross_squarely(&mut self, mut segments: Vec<usize>) -> bool {
        let (list, mut is_changed) = (&self.segments.list, false);
        segments.sort_by_key(|&segment| list[segment].layer);
        for gap in segments.chunk_by(|&a, &b| list[a].layer == list[b].layer) {
            let lines: Vec<_> = gap.iter().map(|segment| [self.bends[2 * segment], self.goal(2 * segment)]).collect();
            let layer = list[gap[0]].layer;
            let is_on_track =
                |line: usize, end: usize| self.segments.terminals[2 * gap[line] + end].site == Site::Track;
            for LateTurn { line, end, y } in late_turns(&lines, is_on_track) {
                let id = 2 * gap[line] + end;
                let depth = if end == 0 { y } else { self.along.y[layer + 1] - self.along.y[layer] - y };
                if (self.bends[id].y..self.room(id)).contains(&depth) {
                    (self.bends[id].y, is_changed) = (depth, true);
                }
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
        let (terminal, anchor) = (self.segments.terminals[id], self.anchors.list[id].point);
        if self.plan.way(id) == Way::Arch || (self.anchors.sideways(id) < 0.0) != (way < 0.0) {
            return 0.0;
        }
        let local = |point: Point| Vector::new(way * (point.x - anchor.x), point.y - anchor.y);
        let (goal, before) = (local(self.goal(id)), local(self.bends[id]));
        let mut direction = self.directions[id].or_else(|| self.fair_direction(id, way, goal));
        let layer = self.segments.list[id / 2].layer;
        let band = self.along.depths[terminal.layer()][terminal.side as usize % 2] - anchor.y;
        let (clear, full) = (band + AIR.min(self.along.free_height(layer) / 3.0), self.room(id) - anchor.y);

        let (mut points, mut must_bend) = (Vec::new(), direction.is_some());
        // How deep the line from the present bend is at an x.
        let depth_at =
            |x: f64| before.y + (goal.y - before.y) * (x - before.x).max(0.0) / (goal.x - before.x).max(1e-9);
        for (passed, &(_, x, obstacle)) in ahead.enumerate().take_while(|_| goal.x > SAME_X) {
            let distance = way * (x - anchor.x);
            // Beyond the layer, only the bends of its own bundle are in an edge's way.
            if distance - AIR >= goal.x
                || depth_at(distance - AIR) >= if passed < BUNDLE_CORNERS { full + 8.0 } else { clear }
            {
                break;
            }
            if passed == MOST_CORNERS {
                points.push(Vector::new(distance, clear));
                must_bend = true;
                break;
            }
            let Some((point, air)) = self.point_to_pass(id, way, obstacle, goal) else { continue };
            let (point, least) = (local(point), air.map(|air| air.min(LEAST_AIR)));
            if distance > 1e-6 && point.x - air.x < goal.x {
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
            let is_convex = direction.is_none_or(|direction| direction.x >= 0.0 && direction.perp(&goal) <= 0.0);
            let least = direction.map_or(1.3 * goal.y / goal.x, |direction| direction.y / direction.x.max(1e-9));
            let slope = points.iter().map(|point| 1.15 * point.y / point.x).fold(least, f64::max);
            let backwards = direction.filter(|direction| direction.x < 0.0);
            let leg = backwards.unwrap_or(if slope < 5.0 { Vector::new(1.0, slope).normalize() } else { Vector::y() });
            // A long first piece makes a wide curve, and no hook.
            let arrow = self.segments.arrow_length(self.scene, id);
            let length = if is_convex { (arrow + 16.0).min(0.35 * goal.norm()).max(arrow + 4.0) } else { arrow + 5.0 };
            depth = depth.max((leg.y * length).min(0.42 * goal.y).min(full));
            direction = Some(leg);
        } else if terminal.site != Site::Track && self.directions[id].is_none() {
            depth = depth.max((self.segments.arrow_length(self.scene, id) + 6.0).min(0.42 * goal.y).min(full));
        }
        let leg = direction.unwrap_or(Vector::y());
        for point in points {
            // Where the line from the far bend over the point meets the first piece.
            let steps = goal.perp(&(point - goal)) / leg.perp(&(point - goal));
            if steps.is_finite() && leg.perp(&(point - goal)) > 0.0 {
                depth = depth.max((steps * leg.y).min(full));
            }
        }
        self.directions[id] = direction;
        let bend = Vector::new(way * depth * leg.x / leg.y.max(1e-3), depth);
        self.bends[id] = anchor + bend;
        depth - before.y
    }

    /// The direction in which an end has to leave, if the one to `goal` is too close to the outline.
    fn fair_direction(&self, id: usize, way: f64, goal: Vector) -> Option<Vector> {
        let (anchor, end) = (&self.anchors.list[id], self.segments.end(self.scene, id)?);
        let normal = Vector::new(way * anchor.normal.x, anchor.normal.y);
        let [most, fair] = if end.port.cell.is_some() && square_length(end) > 0.0 { AT_A_CELL } else { AT_AN_OUTLINE };
        let angle = normal.perp(&goal).atan2(normal.dot(&goal));
        let turned = nalgebra::Rotation2::new(fair.to_radians().copysign(angle)) * normal;
        // Only from the side of a node does an edge start away from where it goes.
        let is_backwards = turned.x < 0.0 && normal.y > 0.5;
        (angle.abs() > most.to_radians() && turned.y > 0.1).then(|| if is_backwards { Vector::y() } else { turned })
    }

    /// The point of `obstacle` that the end `id` has to pass, if any, with the air before and below it.
    fn point_to_pass(&self, id: usize, way: f64, obstacle: Obstacle, goal: Vector) -> Option<(Point, Vector)> {
        let (own, groups, at) =
            (&self.segments.terminals[id], &self.plan.groups, |id: usize| self.anchors.list[id].point);
        let corner = match obstacle {
            Obstacle::Corner(corner) => corner,
            Obstacle::End(other) => {
                let (theirs, arrow) = (&self.segments.terminals[other], self.segments.arrow_length(self.scene, other));
                let crosses = way * (at(far(other)).x - at(far(id)).x) < -SAME_X;
                let sticks_out = theirs.site == Site::Track || self.bends[other] != at(other);
                let joins = groups[other] == groups[id] || groups[far(other)] == groups[far(id)];
                return match self.forms[self.segments.edge(other)] {
                    // What comes from beside an arch stays outside it.
                    Form::Arch(y) if way * self.anchors.sideways(other) > 0.0 => {
                        Some((Point::new(at(other).x, y.abs()), Vector::repeat(AIR)))
                    }
                    Form::Arch(_) => (arrow > 0.0).then(|| (at(other) + Vector::new(0.0, arrow), Vector::repeat(AIR))),
                    // A line that passed through a foreign junction would seem to join it.
                    _ if crosses
                        && self.plan.is_shared[other]
                        && theirs.site != Site::Track
                        && theirs.vertex != own.vertex =>
                    {
                        Some((self.bends[other] + Vector::new(0.0, STEM), Vector::new(0.0, AIR)))
                    }
                    _ if crosses && arrow > 0.0 && theirs.vertex != own.vertex => {
                        Some((at(other) + Vector::new(0.0, arrow), Vector::new(0.0, BETWEEN_BENDS)))
                    }
                    _ if crosses || !sticks_out || groups[other] == groups[id] => None,
                    _ => Some((self.bends[other], Vector::new(0.0, if joins { 1.0 } else { BETWEEN_BENDS }))),
                };
            }
        };
        let point = Point::new(corner.x, corner.reach);
        match self.layers.vertices[corner.vertex as usize].kind {
            Kind::Wall(cluster) if corner.is_outline => {
                let [left, right] = self.layers.walls[cluster].map(|wall| self.layers.vertices[wall].rough);
                let is_inside = (left..=right).contains(&self.layers.vertices[own.vertex as usize].rough);
                // From inside, a flat edge leaves through the wall or steeply through the top.
                let at_wall = at(id).y + goal.y * way * (corner.x - at(id).x) / goal.x;
                let grazes = goal.y < FLATTEST_OVER_A_FRAME * goal.x && at_wall > corner.reach - AIR;
                (!is_inside || (grazes && corner.vertex != own.vertex && own.site != Site::Frame))
                    .then_some((point, Vector::repeat(AIR)))
            }
            Kind::Node(node) if corner.vertex == own.vertex && corner.is_outline => {
                // An end at a fair angle is past a round outline, and a port's is past its own face.
                (self.scene.outline(node).is_polygon() || own.site == Site::Port).then_some((point, Vector::zeros()))
            }
            Kind::Run(edge) if corner.vertex == own.vertex && self.scene.has_inline_label(edge) => None,
            _ if corner.vertex == own.vertex => Some((point, Vector::repeat(2.0))),
            _ => Some((point + Vector::new(-way, 1.0) * corner.aloofness / 2.0, Vector::repeat(AIR))),
        }
    }
}
