//! Joins the pieces of each edge into one polyline from its upper end to its lower.

use std::ops::Range;

use super::clearance;
use super::curve::{STRAY, Waypoint};
use crate::arrange::Kind;
use crate::diagram::Curves;
use crate::place::{Form, Placement, Scene};
use crate::route::channels::Lanes;
use crate::route::ends::Anchors;
use crate::route::heights::Along;
use crate::route::plan::Way;
use crate::route::segments::{Site, far};
use crate::support::geometry::{Point, Rect, Vector};

/// How far the turn into a lane reaches along the leg and along the bar.
const TURN: [f64; 2] = [11.0, 16.0];
/// Two turns on neighbouring lanes that strayed further could touch, and their edges would seem to join.
const STRAY_INTO_A_LANE: f64 = 2.5;
/// A bar that is shorter than this leans, by up to this much at either end, to make one smooth step.
const SHORT_BAR: f64 = 22.0;
const MOST_LEAN: f64 = 4.5;
/// The greatest distance between lanes.
const WIDEST_LANE: f64 = 16.0;
/// A track's bend that moves its edge by less than this is dropped.
const NEEDLESS_BEND: f64 = 1.5;
/// How far the curve into a track may stray where nothing is near.
const WIDEST_STRAY: f64 = 16.0;
const STRAY_IN_A_BUNDLE: f64 = 4.2;

/// A component with all its coordinates.
pub(in crate::route) struct Router<'a> {
    pub scene: &'a Scene<'a>,
    pub placement: &'a Placement,
    pub anchors: &'a Anchors<'a>,
    pub along: &'a Along,
    lanes: &'a Lanes,
    bends: Vec<Point>,
    /// For each track, how far a curve may stray to its left and to its right.
    strays: Vec<[f32; 2]>,
}

impl<'a> Router<'a> {
    pub fn new(
        scene: &'a Scene,
        placement: &'a Placement,
        anchors: &'a Anchors,
        lanes: &'a Lanes,
        along: &'a Along,
    ) -> Self {
        let bends = clearance::bends(scene, placement, anchors, along);
        Self { scene, placement, anchors, along, lanes, bends, strays: strays(placement) }
    }

    pub fn centre(&self, vertex: usize) -> Point {
        Point::new(self.placement.x[vertex], self.along.y[self.placement.layers.vertices[vertex].first_layer as usize])
    }

    fn in_frame(&self, terminal: usize, point: Point) -> Point {
        let terminal = &self.anchors.plan.segments.terminals[terminal];
        Point::new(point.x, self.along.y[terminal.layer()] + terminal.facing() * point.y)
    }

    pub(super) fn anchor(&self, terminal: usize) -> Point {
        self.in_frame(terminal, self.anchors.list[terminal].point)
    }

    pub(super) fn segments_of(&self, edge: usize) -> Range<usize> {
        let list = &self.anchors.plan.segments.list;
        list.partition_point(|segment| segment.edge < edge)..list.partition_point(|segment| segment.edge <= edge)
    }

    /// The terminal at the upper (0) or lower (1) end of an edge that has segments.
    pub(super) fn outer_terminal(&self, edge: usize, end: usize) -> usize {
        let segments = self.segments_of(edge);
        [2 * segments.start, 2 * segments.end - 1][end]
    }

    /// The room that is set aside for an edge's label, in the layers that it passes.
    pub(super) fn slot(&self, edge: usize) -> Option<Rect> {
        let slot = self.placement.layers.slots.get(&edge)?;
        Some(slot.area.shifted(Vector::new(self.placement.x[slot.vertex], self.along.y[slot.layer])))
    }

    /// The room that is set aside for titles, and for labels beside nodes.
    pub(super) fn label_areas(&self) -> impl Iterator<Item = Rect> {
        let (Placement { margins, layers, x, .. }, along) = (self.placement, self.along);
        let by_nodes =
            margins.outer_labels.iter().map(|(&node, &area)| (node, area)).chain(margins.edge_labels.values().copied());
        let titles = layers.titles.iter().map(|(&cluster, slot)| {
            let (frame, way) = (&along.frames[cluster], if slot.at_top { 1.0 } else { -1.0 });
            let corner = Point::new(x[slot.wall], if slot.at_top { frame.min.y } else { frame.max.y });
            Rect::spanning(corner, corner + Vector::new(slot.size.x, way * slot.size.y))
        });
        by_nodes.map(|(node, area)| area.shifted(self.centre(node).coords)).chain(titles)
    }

    /// The polyline of an edge, from its upper end. It is empty for one that is merged into another.
    pub(super) fn path(&self, edge: usize) -> Vec<Waypoint> {
        let segments = self.segments_of(edge);
        if segments.is_empty() { self.beside_nodes(edge) } else { self.across_gaps(segments) }
    }

    /// The polyline of a loop or a straight flat edge.
    fn beside_nodes(&self, edge: usize) -> Vec<Waypoint> {
        let ends = &self.scene.graph().edges[edge];
        let centres = [ends.upper, ends.lower].map(|node| self.centre(node));
        let points = match &self.placement.margins.forms[edge] {
            Form::Flat(points) => {
                let [from, to] = [0, 1].map(|end| centres[end] + points[end].coords);
                let middle = (from.x + to.x) / 2.0;
                match self.scene.diagram.curves {
                    Curves::Orthogonal => vec![from, Point::new(middle, from.y), Point::new(middle, to.y), to],
                    _ => vec![from, to],
                }
            }
            Form::Loop(own) => own.iter().map(|point| centres[0] + point.coords).collect(),
            _ => Vec::new(),
        };
        let tolerance = if self.scene.diagram.curves == Curves::Orthogonal { 0.01 } else { NEEDLESS_BEND };
        points.into_iter().map(|at| Waypoint { stray: [4.0; 2], tolerance, ..Waypoint::new(at) }).collect()
    }

    /// The polyline of an arch or a downward edge, given its segments.
    fn across_gaps(&self, segments: Range<usize>) -> Vec<Waypoint> {
        let (first, last) = (2 * segments.start, 2 * segments.end - 1);
        let mut path: Vec<_> = self.stub(first).into_iter().map(Waypoint::new).collect();
        for index in segments {
            let (segment, x) = (&self.anchors.plan.segments.list[index], self.anchors.x(index));
            if let Form::Arch(y) = self.placement.margins.forms[segment.edge] {
                path.extend(x.map(|x| Waypoint::new(Point::new(x, self.along.y[segment.layer] + y))));
            } else if self.anchors.plan.ways[index] != Way::Channel {
                path.extend([2 * index, 2 * index + 1].map(|id| self.bend(id)));
            } else if let Some(lane) = self.lanes.of(index) {
                let mut bar = |from: f64, to: f64, index: u32| {
                    let y = self.lane(segment.layer, index, lane.count);
                    let is_orthogonal = self.scene.diagram.curves == Curves::Orthogonal;
                    let lean =
                        if is_orthogonal { 0.0 } else { ((SHORT_BAR - (to - from).abs()) / 2.0).clamp(0.0, MOST_LEAN) };
                    let turn =
                        |at: Point, reach| Waypoint { reach, stray: [STRAY_INTO_A_LANE; 2], ..Waypoint::new(at) };
                    path.extend([
                        turn(Point::new(from, y - lean), TURN),
                        turn(Point::new(to, y + lean), [TURN[1], TURN[0]]),
                    ]);
                };
                bar(x[0], lane.dogleg.map_or(x[1], |(x, _)| x), lane.index);
                lane.dogleg.into_iter().for_each(|(from, index)| bar(from, x[1], index));
            } else {
                // An edge on its way through a channel must not be pulled into a slant by its other bends.
                path.extend([2 * index, 2 * index + 1].map(|id| Waypoint::new(self.anchor(id))));
            }
        }
        path.extend(self.stub(last).into_iter().rev().map(Waypoint::new));
        path
    }

    fn bend(&self, id: usize) -> Waypoint {
        let (plan, terminal) = (self.anchors.plan, &self.anchors.plan.segments.terminals[id]);
        let is_bent = terminal.site == Site::Track
            || (terminal.site == Site::Outline && self.bends[id] != self.anchors.list[id].point);
        let mut waypoint =
            Waypoint { is_loose: is_bent && !plan.has_stem(id), ..Waypoint::new(self.in_frame(id, self.bends[id])) };
        if terminal.site == Site::Track {
            waypoint.stray = self.strays[terminal.vertex as usize].map(f64::from);
            if plan.is_shared[id] {
                // All that share it take the same turn, however long their runs are.
                waypoint.reach[id % 2] = self.bends[id].y.max(6.0);
            } else if !plan.is_shared[far(id)] {
                waypoint.tolerance = NEEDLESS_BEND;
            }
        }
        waypoint
    }

    fn lane(&self, layer: usize, index: u32, count: u32) -> f64 {
        let ([top, bottom], steps) = (self.along.lanes[layer], f64::from(count - 1));
        let spacing = ((bottom - top) / steps.max(1.0)).min(WIDEST_LANE);
        (top + bottom) / 2.0 + spacing * (f64::from(index) - steps / 2.0)
    }

    /// The first points of an edge, from its node outwards.
    fn stub(&self, id: usize) -> Vec<Point> {
        let segments = self.anchors.plan.segments;
        let (terminal, anchor) = (&segments.terminals[id], self.anchor(id));
        let (node, detour) =
            (terminal.vertex as usize, &self.placement.margins.stubs[segments.edge(id)][id % 2].detour);
        let centre = self.centre(node);
        match terminal.site {
            Site::Port if !detour.is_empty() => {
                let mut points: Vec<_> = detour.iter().map(|point| centre + point.coords).collect();
                points.last_mut().into_iter().for_each(|corner| corner.x = anchor.x);
                points
            }
            Site::Outline if self.anchors.list[id].has_elbow => {
                let side = self.scene.outline(node).exit(Point::origin(), Vector::new(anchor.x - centre.x, 0.0));
                vec![centre + side.coords, anchor]
            }
            _ => vec![anchor],
        }
    }
}

/// A curve strays as far as there is room, and tracks side by side curve alike.
fn strays(Placement { margins, layers, x, .. }: &Placement) -> Vec<[f32; 2]> {
    let mut strays = vec![[WIDEST_STRAY as f32; 2]; x.len()];
    for (layer, row) in layers.rows.iter().enumerate() {
        for (side, way) in [(0, 1.0), (1, -1.0)] {
            let (mut edge, mut inner) = (f64::NEG_INFINITY, STRAY);
            for at in 0..row.len() {
                let vertex = row[if side == 0 { at } else { row.len() - 1 - at }] as usize;
                let (own, extent) = (&layers.vertices[vertex], layers.extent(margins, vertex, layer));
                let [near, far] = if side == 0 { [-extent.min.x, extent.max.x] } else { [extent.max.x, -extent.min.x] };
                let room = way * x[vertex] - edge;
                let stray = if near > 0.0 { STRAY } else { (inner + 0.2 * (room - 10.0).max(0.0)).min(WIDEST_STRAY) };
                if layer as u32 <= own.first_layer + 1 || layer as u32 + 1 >= own.last_layer {
                    strays[vertex][side] = strays[vertex][side].min(stray as f32);
                }
                edge = way * x[vertex] + far;
                inner = if matches!(own.kind, Kind::Run(_)) && far == 0.0 {
                    f64::from(strays[vertex][side]).min(STRAY_IN_A_BUNDLE)
                } else {
                    STRAY
                };
            }
        }
    }
    strays
}
