//! The depths that terminals start from, before they are bent around anything.

use super::along::Along;
use super::segments::{Segments, Site, Way};
use crate::arrange::Kind;
use crate::place::{Layers, Placement, Scene, Stub};
use crate::support::geometry::{Point, Vector};

/// An edge joins a shared track at least this far before its first layer.
const TO_JOIN: f64 = 11.0;
/// The air that an edge keeps from the corner of its own label.
const PAST_LABEL: f64 = 3.6;

/// Puts ends on their frames, and tells ports which way they face. A stub around a node has no normal.
pub(super) fn set_depths(scene: &Scene, placement: &Placement, along: &Along, segments: &mut Segments) {
    for id in 0..segments.terminals.len() {
        let (end, sideways, way) = (segments.end(scene, id), segments.sideways(id), segments.way(id));
        let stub: &Stub = &placement.margins.stubs[segments.edge(id)][id % 2];
        let terminal = &mut segments.terminals[id];
        let (vertex, facing) = (terminal.vertex as usize, terminal.facing());
        let depth = match (terminal.site, placement.layers.vertices[vertex].kind, &stub.detour[..]) {
            (Site::Frame, Kind::Wall(cluster), _) => {
                let frame = &along.frames[cluster];
                facing * (if facing > 0.0 { frame.max.y } else { frame.min.y } - along.y[terminal.layer()])
            }
            (Site::Outline, _, _) if way == Way::Unseen => {
                scene.outline(vertex).exit(Point::origin(), Vector::y() * facing).y.abs()
            }
            (Site::Port, _, [.., corner]) => {
                terminal.normal = Vector::zeros();
                // From a port on the side, an edge that goes that way need not turn down first.
                let goes_on = terminal.has_elbow || (stub.detour.len() == 2 && sideways * corner.x > 0.0);
                if goes_on { facing * corner.y } else { terminal.anchor.y }
            }
            (Site::Port, _, []) => {
                let compass = end.map_or(Vector::zeros(), |end| scene.diagram.direction.port_compass(end));
                terminal.normal = Vector::new(compass.x, 1.0).normalize();
                terminal.anchor.y
            }
            _ => terminal.anchor.y,
        };
        terminal.move_to(Point::new(terminal.anchor.x, depth));
    }
}

/// An edge passes its label at a corner, where it needs no bend, and has room to turn into a shared track.
pub(super) fn set_least_bends(layers: &Layers, segments: &mut Segments) {
    for id in (2..segments.terminals.len()).step_by(2) {
        let (slot, lean) = (layers.slots.get(&segments.edge(id)), segments.x(id / 2)[1] - segments.x(id / 2 - 1)[0]);
        let is_direct = [id - 1, id].iter().all(|&id| segments.way(id) == Way::Direct);
        let [above, below] = &mut segments.terminals[id - 1..=id] else { continue };
        if below.site != Site::Track || above.layer() != below.layer() {
            continue;
        }
        if above.is_shared || below.is_shared {
            (above.bend.y, below.bend.y) = (TO_JOIN, TO_JOIN);
        } else if let Some(slot) =
            slot.filter(|slot| is_direct && slot.vertex == below.vertex as usize && lean.abs() >= 1.0)
        {
            let shift = (lean * slot.area.centre().x).signum() * (slot.area.max.y + PAST_LABEL);
            (above.bend.y, below.bend.y) = (-shift, shift);
        }
    }
}
