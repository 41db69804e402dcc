//! The points at which segments meet their nodes, frames and tracks.

use crate::arrange::Kind;
use crate::place::{Placement, Scene};
use crate::route::heights::Along;
use crate::route::plan::{Plan, Way};
use crate::route::segments::{Site, far};
use crate::support::geometry::{Point, Vector};

#[derive(Clone, Copy)]
pub(in crate::route) struct Anchor {
    /// With a depth for its y.
    pub point: Point,
    /// Away from the outline. A stub around a node has none.
    pub normal: Vector,
    /// Whether the edge leaves through the side of its node and turns at `point`.
    pub has_elbow: bool,
}

pub(in crate::route) struct Anchors<'a> {
    pub plan: &'a Plan<'a>,
    /// For each terminal.
    pub list: Vec<Anchor>,
}

impl<'a> Anchors<'a> {
    /// Puts ends on their frames, and tells ports which way they face.
    pub(super) fn at_their_depths(scene: &Scene, placement: &Placement, plan: &'a Plan<'a>, along: &Along) -> Self {
        let segments = plan.segments;
        let anchor = |id: usize| {
            let (terminal, stub) = (&segments.terminals[id], &placement.margins.stubs[segments.edge(id)][id % 2]);
            let (vertex, facing) = (terminal.vertex as usize, terminal.facing());
            let mut anchor = Anchor { point: terminal.start, normal: Vector::y(), has_elbow: false };
            match (terminal.site, placement.layers.vertices[vertex].kind, &stub.detour[..]) {
                (Site::Frame, Kind::Wall(cluster), _) => {
                    anchor.point.y = along.overhangs[cluster][usize::from(facing > 0.0)]
                }
                (Site::Outline, _, _) if plan.way(id) == Way::Unseen => {
                    anchor.point.y = scene.outline(vertex).exit(Point::origin(), Vector::y() * facing).y.abs();
                }
                (Site::Port, _, [.., corner]) => {
                    anchor.normal = Vector::zeros();
                    // From a port on the side, an edge that goes that way need not turn down first.
                    if stub.detour.len() == 2 && segments.sideways(id) * corner.x > 0.0 {
                        anchor.point.y = facing * corner.y;
                    }
                }
                (Site::Port, _, []) => {
                    let compass =
                        segments.end(scene, id).map_or(0.0, |end| scene.diagram.direction.port_compass(end).x);
                    anchor.normal = Vector::new(compass, 1.0).normalize();
                }
                _ => {}
            }
            anchor
        };
        Self { plan, list: (0..segments.terminals.len()).map(anchor).collect() }
    }

    /// The x of a segment's two anchors.
    pub fn x(&self, segment: usize) -> [f64; 2] {
        [self.list[2 * segment].point.x, self.list[2 * segment + 1].point.x]
    }

    /// How far the other end lies to the right.
    pub fn sideways(&self, terminal: usize) -> f64 {
        self.list[far(terminal)].point.x - self.list[terminal].point.x
    }

    /// Moves a vertical end along its face.
    pub(super) fn slide(&mut self, scene: &Scene, x: &[f64], id: usize, to: f64) {
        let (terminal, point) = (&self.plan.segments.terminals[id], &mut self.list[id].point);
        point.x = to;
        if terminal.site == Site::Outline {
            let (node, facing) = (terminal.vertex as usize, terminal.facing());
            point.y = facing * scene.outline(node).exit(Point::new(to - x[node], 0.0), Vector::new(0.0, facing)).y;
        }
    }

    /// The ends of a face that take one place each, from left to right: single ends, trunks, and the ports within `range`.
    pub(super) fn places(&self, face: &[usize], range: [f64; 2]) -> Vec<Vec<usize>> {
        let (groups, terminals) = (&self.plan.groups, &self.plan.segments.terminals);
        let counts =
            |id: usize| terminals[id].site != Site::Port || (range[0]..=range[1]).contains(&self.list[id].point.x);
        let mut ends: Vec<_> = face.iter().copied().enumerate().filter(|&(_, id)| counts(id)).collect();
        ends.sort_by_key(|&(_, id)| groups[id]);
        let mut places: Vec<_> = ends.chunk_by(|a, b| groups[a.1] == groups[b.1]).collect();
        places.sort_by_key(|place| place[place.len() / 2].0);
        places.into_iter().map(|place| place.iter().map(|end| end.1).collect()).collect()
    }
}
