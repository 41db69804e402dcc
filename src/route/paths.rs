//! Joins the pieces of each edge into one polyline from its upper end to its lower.

use std::ops::Range;

use super::along::Along;
use super::curve::{STRAY, Waypoint};
use super::lanes::Lane;
use super::segments::{Segments, Site, Way};
use crate::arrange::Kind;
use crate::diagram::Curves;
use crate::place::{Form, Layers, Margins, Scene};
use crate::support::geometry::{Point, Vector};

/// How far the turn into a lane reaches along the leg and along the bar.
const TURN: [f64; 2] = [14.0, 22.0];
/// A bar that is shorter than this leans, by up to this much at either end, to make one smooth step.
const SHORT_BAR: f64 = 22.0;
const MOST_LEAN: f64 = 4.5;
/// The greatest distance between lanes.
const WIDEST_LANE: f64 = 12.0;
/// A track's bend that moves its edge by less than this is dropped.
const NEEDLESS_BEND: f64 = 1.5;
/// How far the curve into a track may stray where nothing is near.
const WIDEST_STRAY: f64 = 12.0;
const STRAY_IN_A_BUNDLE: f64 = 4.2;

/// A component with all its coordinates.
pub(super) struct Router<'a> {
    pub scene: &'a Scene<'a>,
    pub margins: &'a Margins,
    pub layers: &'a Layers,
    pub x: &'a [f64],
    pub along: &'a Along,
    pub segments: &'a Segments,
    pub lanes: &'a [Option<Lane>],
}

impl Router<'_> {
    pub fn centre(&self, vertex: usize) -> Point {
        Point::new(self.x[vertex], self.along.y[self.layers.vertices[vertex].first_layer as usize])
    }

    fn in_frame(&self, terminal: usize, point: Point) -> Point {
        let terminal = &self.segments.terminals[terminal];
        Point::new(point.x, self.along.y[terminal.layer()] + terminal.facing() * point.y)
    }

    pub fn anchor(&self, terminal: usize) -> Point {
        self.in_frame(terminal, self.segments.terminals[terminal].anchor)
    }

    /// The segments of each edge that has any.
    pub fn edges(&self) -> impl Iterator<Item = Range<usize>> {
        self.segments.list.chunk_by(|a, b| a.edge == b.edge).scan(0, |start, segments| {
            *start += segments.len();
            Some(*start - segments.len()..*start)
        })
    }

    /// The polyline of a loop or a straight flat edge.
    pub fn beside_nodes(&self, edge: usize) -> Vec<Waypoint> {
        let ends = &self.scene.graph().edges[edge];
        let centres = [ends.upper, ends.lower].map(|node| self.centre(node));
        let points = match &self.margins.forms[edge] {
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

    /// The polyline of an arch or a downward edge, given its segments and the result of `strays`.
    pub fn across_gaps(&self, segments: Range<usize>, strays: &[[f32; 2]]) -> Vec<Waypoint> {
        let (first, last) = (2 * segments.start, 2 * segments.end - 1);
        let mut path: Vec<_> = self.stub(first).into_iter().map(Waypoint::new).collect();
        for index in segments {
            let (segment, x) = (&self.segments.list[index], self.segments.x(index));
            if let Form::Arch(y) = self.margins.forms[segment.edge] {
                path.extend(x.map(|x| Waypoint::new(Point::new(x, self.along.y[segment.layer] + y))));
            } else if segment.way != Way::Channel {
                path.extend([2 * index, 2 * index + 1].map(|id| self.bend(id, strays)));
            } else if let Some(lane) = self.lanes[index] {
                let mut bar = |from: f64, to: f64, index: u32| {
                    let y = self.lane(segment.layer, index, lane.count);
                    let is_orthogonal = self.scene.diagram.curves == Curves::Orthogonal;
                    let lean =
                        if is_orthogonal { 0.0 } else { ((SHORT_BAR - (to - from).abs()) / 2.0).clamp(0.0, MOST_LEAN) };
                    let turn = |at: Point, reach| Waypoint { reach, stray: [5.0; 2], ..Waypoint::new(at) };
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

    fn bend(&self, id: usize, strays: &[[f32; 2]]) -> Waypoint {
        let terminal = &self.segments.terminals[id];
        let mut waypoint = Waypoint::new(self.in_frame(id, terminal.bend));
        if terminal.site == Site::Track {
            waypoint.stray = strays[terminal.vertex as usize].map(f64::from);
            if terminal.is_shared {
                // All that share it take the same turn, however long their runs are.
                waypoint.reach[id % 2] = terminal.bend.y.max(6.0);
            } else if !self.segments.terminals[id ^ 1].is_shared {
                waypoint.tolerance = NEEDLESS_BEND;
            }
        }
        waypoint
    }

    /// For each track, how far a curve may stray to its left and to its right. Tracks side by side curve alike.
    pub fn strays(&self) -> Vec<[f32; 2]> {
        let mut strays = vec![[WIDEST_STRAY as f32; 2]; self.x.len()];
        for (layer, row) in self.layers.rows.iter().enumerate() {
            for (side, way) in [(0, 1.0), (1, -1.0)] {
                let (mut edge, mut inner) = (f64::NEG_INFINITY, STRAY);
                for at in 0..row.len() {
                    let vertex = row[if side == 0 { at } else { row.len() - 1 - at }] as usize;
                    let (own, extent) =
                        (&self.layers.vertices[vertex], self.layers.extent(self.margins, vertex, layer));
                    let [near, far] =
                        if side == 0 { [-extent.min.x, extent.max.x] } else { [extent.max.x, -extent.min.x] };
                    let room = way * self.x[vertex] - edge;
                    let stray =
                        if near > 0.0 { STRAY } else { (inner + 0.2 * (room - 10.0).max(0.0)).min(WIDEST_STRAY) };
                    if layer as u32 <= own.first_layer + 1 || layer as u32 + 1 >= own.last_layer {
                        strays[vertex][side] = strays[vertex][side].min(stray as f32);
                    }
                    edge = way * self.x[vertex] + far;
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

    fn lane(&self, layer: usize, index: u32, count: u32) -> f64 {
        let ([top, bottom], steps) = (self.along.lanes[layer], f64::from(count - 1));
        let spacing = ((bottom - top) / steps.max(1.0)).min(WIDEST_LANE);
        (top + bottom) / 2.0 + spacing * (f64::from(index) - steps / 2.0)
    }

    /// The first points of an edge, from its node outwards.
    fn stub(&self, id: usize) -> Vec<Point> {
        let (terminal, anchor) = (&self.segments.terminals[id], self.anchor(id));
        let (node, detour) = (terminal.vertex as usize, &self.margins.stubs[self.segments.edge(id)][id % 2].detour);
        let centre = self.centre(node);
        match terminal.site {
            Site::Port if !detour.is_empty() => {
                let mut points: Vec<_> = detour.iter().map(|point| centre + point.coords).collect();
                points.last_mut().into_iter().for_each(|corner| corner.x = anchor.x);
                points
            }
            Site::Outline if terminal.has_elbow => {
                let side = self.scene.outline(node).exit(Point::origin(), Vector::new(anchor.x - centre.x, 0.0));
                vec![centre + side.coords, anchor]
            }
            _ => vec![anchor],
        }
    }
}
