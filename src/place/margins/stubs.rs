//! The first steps of edges, from their ports to where they are free to go their way.

use super::model::{Form, Margins, Stub};
use crate::place::ports::{Exit, Port};
use crate::place::scene::Scene;
use crate::support::geometry::{Point, Rect};

impl Margins {
    /// Gives each end its stub. Detours around one side of a node nest without crossing.
    pub(super) fn add_stubs(&mut self, scene: &Scene) {
        let mut detours = Vec::new();
        for index in (0..scene.graph().edges.len()).filter(|&edge| !scene.graph().edges[edge].is_loop()) {
            let facings = match self.forms[index] {
                Form::Downward => [1.0, -1.0],
                Form::Arch(side) => [side; 2],
                _ => continue,
            };
            let path: Vec<_> = scene.rows.blocks.path(scene.graph(), index).collect();
            let hops = [(path[0], path[1]), (path[path.len() - 1], path[path.len() - 2])];
            for (end, port) in Port::both(scene, index).into_iter().enumerate() {
                let (node, next) = hops[end];
                let towards = if scene.rows.x[next] < scene.rows.x[node] { -1.0 } else { 1.0 };
                match port.exit(facings[end], towards) {
                    Exit::Face { left, right, depth } => {
                        self.stubs[index][end] = Stub { detour: Vec::new(), left, right, depth }
                    }
                    Exit::Aside { point, normal } => {
                        let side = [normal.x, point.x.round(), towards]
                            .into_iter()
                            .find(|x| *x != 0.0)
                            .map_or(1.0, f64::signum);
                        detours.push((index, end, node, point, normal, side, facings[end], port.arrow_length));
                    }
                }
            }
        }
        detours.sort_by(|a, b| (b.3.y * b.6).total_cmp(&(a.3.y * a.6)).then((b.3.x * b.5).total_cmp(&(a.3.x * a.5))));
        for (index, end, node, point, normal, side, facing, arrow_length) in detours {
            let (solid, body) = (&mut self.solids[node], scene.outline(node).half);
            let beyond = |taken: f64, body: f64, arrow: f64| (taken + 6.0).max(body + 8.0 + arrow);
            let taken = if side > 0.0 { solid.max.x } else { -solid.min.x };
            let x = side * beyond(taken, body.x, if normal.y == 0.0 { arrow_length } else { 0.0 });
            let mut detour = vec![point];
            if normal.y != 0.0 {
                let taken = if facing > 0.0 { -solid.min.y } else { solid.max.y };
                detour.push(Point::new(point.x, -facing * beyond(taken, body.y, arrow_length)));
            }
            let corner = Point::new(x, detour[detour.len() - 1].y);
            detour.push(corner);
            *solid = solid.union(&Rect::spanning(corner, corner));
            self.stubs[index][end] =
                Stub { detour, left: x, right: x, depth: Some((facing * corner.y + 12.0).max(0.0)) };
        }
    }
}
