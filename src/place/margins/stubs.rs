//! The first steps of edges, from their ports to where they are free to go their way.

use super::model::{Form, Margins, Stub};
use crate::place::ports::{Exit, Port, stub_reach};
use crate::place::scene::Scene;
use crate::support::geometry::{Point, Rect, Vector};
use crate::support::lists::Lists;

/// A detour chooses its side by this many of its node's other edges of each kind.
const MOST_COMPARED: usize = 64;

/// The way from a port that does not face the gap, around the left (`side` -1) or right (1) of its node.
#[derive(Clone, Copy)]
struct Detour {
    edge: usize,
    end: usize,
    node: usize,
    point: Point,
    normal: Vector,
    side: f64,
    facing: f64,
    /// Roughly how far to the right the edge goes next.
    heading: f64,
}

/// An end that needs no detour, and the node at the other end of its edge.
#[derive(Clone, Copy, Default)]
struct Onward {
    facing: f64,
    heading: f64,
    other: usize,
}

/// Whether a short search downwards (`facing` 1) or upwards (-1) gets from `node` to `goal`.
fn leads_to(ahead: &Lists<Onward>, node: usize, facing: f64, goal: usize) -> bool {
    let mut reached = vec![node];
    for next in 0..MOST_COMPARED {
        let Some(&node) = reached.get(next) else { break };
        reached.extend(ahead[node].iter().take(MOST_COMPARED).filter(|end| end.facing == facing).map(|end| end.other));
    }
    reached.contains(&goal)
}

impl Detour {
    /// Inner ones come first.
    fn nesting(&self, other: &Self) -> std::cmp::Ordering {
        let by_depth = (other.point.y * other.facing).total_cmp(&(self.point.y * self.facing));
        let by_side = (other.point.x * other.side).total_cmp(&(self.point.x * self.side));
        by_depth.then(by_side).then((self.heading * self.side).total_cmp(&(other.heading * other.side)))
    }
}

impl Margins {
    /// Gives each end its stub. Detours around one side of a node nest without crossing.
    pub(super) fn add_stubs(&mut self, scene: &Scene) {
        let (mut detours, mut ahead) = (Vec::new(), Vec::new());
        for edge in (0..scene.graph().edges.len()).filter(|&edge| !scene.graph().edges[edge].is_loop()) {
            let facings = match self.forms[edge] {
                Form::Downward => [1.0, -1.0],
                Form::Arch(side) => [side; 2],
                _ => continue,
            };
            let path: Vec<_> = scene.rows.blocks.path(scene.graph(), edge).collect();
            let hops = [(path[0], path[1]), (path[path.len() - 1], path[path.len() - 2])];
            for (end, port) in Port::both(scene, edge).into_iter().enumerate() {
                let ((node, next), facing) = (hops[end], facings[end]);
                let heading = scene.rows.x[next] - scene.rows.x[node];
                let towards = if heading < 0.0 { -1.0 } else { 1.0 };
                let choices = [towards, -towards].map(|towards| match port.exit(facing, towards) {
                    Exit::Face { left, right, depth } => Err(Stub { detour: Vec::new(), left, right, depth }),
                    Exit::Aside { point, normal } => {
                        let side = [normal.x, point.x.round(), towards]
                            .into_iter()
                            .find(|x| *x != 0.0)
                            .map_or(1.0, f64::signum);
                        Ok(Detour { edge, end, node, point, normal, side, facing, heading })
                    }
                });
                match choices {
                    [Ok(first), second] => detours.push([first, second.unwrap_or(first)]),
                    [Err(stub), _] => {
                        self.stubs[edge][end] = stub;
                        let other = if end == 0 { path[path.len() - 1] } else { path[0] };
                        ahead.extend(scene.edge(edge).visible.then_some((node, Onward { facing, heading, other })));
                    }
                }
            }
        }
        if !detours.is_empty() {
            let ahead = Lists::new(self.solids.len(), ahead.iter().copied());
            self.choose_sides(scene, detours, &ahead).iter().for_each(|detour| self.add_detour(scene, detour));
        }
    }

    /// Of the two choices for each detour, the one that crosses fewer edges of its node, the innermost
    /// first. `ahead` has each node's ends that need no detour.
    fn choose_sides(&self, scene: &Scene, mut choices: Vec<[Detour; 2]>, ahead: &Lists<Onward>) -> Vec<Detour> {
        let flat = scene.graph().edges.iter().zip(&self.forms).flat_map(|(edge, form)| {
            let points = if let Form::Flat(points) = form { &points[..] } else { &[] };
            [edge.upper, edge.lower].into_iter().zip(points.iter().copied())
        });
        let flat = Lists::new(self.solids.len(), flat);
        choices.sort_by(|a, b| a[0].node.cmp(&b[0].node).then(a[0].nesting(&b[0])));
        let mut chosen: Vec<Detour> = Vec::new();
        for pair in choices {
            let crossings = |own: &Detour| {
                let beyond =
                    |facing: f64, heading: f64| facing == own.facing && own.side * (heading - own.heading) > 0.0;
                let inner = chosen.iter().rev().take(MOST_COMPARED).take_while(|other| other.node == own.node);
                // An edge on a way to the detour's other end is one that the detour should go round.
                let goal = [scene.graph().edges[own.edge].lower, scene.graph().edges[own.edge].upper][own.end];
                let price = |end: &Onward| if leads_to(ahead, end.other, own.facing, goal) { 2 } else { 1 };
                let passed = |point: &&Point| point.x * own.side > 0.0 && (point.y - own.point.y) * own.facing > 0.0;
                inner.filter(|other| beyond(other.facing, other.heading)).count()
                    + ahead[own.node]
                        .iter()
                        .take(MOST_COMPARED)
                        .filter(|end| beyond(end.facing, end.heading))
                        .map(price)
                        .sum::<usize>()
                    + flat[own.node].iter().take(MOST_COMPARED).filter(passed).count()
            };
            chosen.push(pair[usize::from(crossings(&pair[1]) < crossings(&pair[0]))]);
        }
        chosen.sort_by(Detour::nesting);
        chosen
    }

    fn add_detour(&mut self, scene: &Scene, &Detour { edge, end, node, point, normal, side, facing, .. }: &Detour) {
        let (solid, body) = (&mut self.solids[node], scene.outline(node).bounds().max);
        let arrow_length = scene.graph().edges[edge].ends(scene.diagram)[end].arrow_length;
        let beyond = |taken: f64, body: f64, arrow: f64| (taken + 6.0).max(body + stub_reach(scene, arrow));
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
        self.stubs[edge][end] = Stub { detour, left: x, right: x, depth: Some((facing * corner.y + 12.0).max(0.0)) };
    }
}
