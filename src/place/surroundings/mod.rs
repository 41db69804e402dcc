//! What stays close to the nodes and moves with them: the first steps of edges, loops, edges within
//! a level, and outer labels. It is settled before any coordinate, so that rows can make room for it.

mod concentrate;
mod loops;
mod within_level;

use std::collections::BTreeMap;

use super::ends::{Exit, Port};
use super::labels::Crowded;
use super::{LABEL_GAP, Scene};
use crate::support::geometry::{Point, Rect, Vector};
use crate::support::lists::Lists;

/// The form of an edge.
pub(super) enum Course {
    /// Down through the levels.
    Falling,
    /// Straight between neighbours of a level, from and to these points of them.
    Level([Point; 2]),
    /// Within a level, by a line this far below the level's centre, or above it if negative.
    Arch(f64),
    /// Along these points of its node.
    Loop(Vec<Point>),
    /// Drawn as the given other edge.
    Merged(usize),
}

/// The start of an edge at a node, relative to the node's centre.
#[derive(Clone, Debug, Default)]
pub(super) struct Lead {
    /// The way from a port around the node, if the edge needs one.
    pub detour: Vec<Point>,
    /// The edge is free to go on from between `left` and `right`, at `depth` from the centre line
    /// or else from the outline.
    pub left: f64,
    pub right: f64,
    pub depth: Option<f64>,
}

impl Lead {
    pub fn middle(&self) -> f64 {
        (self.left + self.right) / 2.0
    }
}

pub(super) struct Surroundings {
    pub courses: Vec<Course>,
    /// For the upper and lower end of each edge that falls or arches.
    pub leads: Vec<[Lead; 2]>,
    /// For each node, the box that other edges keep out of, and that box with the arches over it.
    pub solids: Vec<Rect>,
    pub extents: Vec<Rect>,
    /// The areas of the outer labels that have room set aside.
    pub outer_labels: BTreeMap<usize, Rect>,
    /// For loops and edges within a level whose label has room set aside: the node it stands by, and its area.
    pub edge_labels: BTreeMap<usize, (usize, Rect)>,
    /// With `concentrate`, for each edge a number that it shares with those it may share a track with.
    pub bundles: Vec<usize>,
}

impl Surroundings {
    /// Sets room aside for the labels of `seated`, and of all plain loops.
    pub fn new(scene: &Scene, seated: &Crowded) -> Self {
        let graph = scene.graph();
        let mut this = Self {
            courses: concentrate::merged_edges(scene),
            leads: vec![Default::default(); graph.edges.len()],
            solids: (0..graph.nodes.len()).map(|node| scene.outline(node).bounds()).collect(),
            extents: Vec::new(),
            outer_labels: BTreeMap::new(),
            edge_labels: BTreeMap::new(),
            bundles: concentrate::bundles(scene),
        };
        let places = within_level::places_in_rows(scene);
        this.join_neighbours(scene, &places);
        this.lead_out(scene);
        let busy = this.busy_sides(scene);
        let is_loop = |&edge: &usize| graph.edges[edge].is_loop() && !matches!(this.courses[edge], Course::Merged(_));
        let loops =
            Lists::new(graph.nodes.len(), (0..graph.edges.len()).filter(is_loop).map(|e| (graph.edges[e].upper, e)));
        for (node, edges) in loops.iter().enumerate() {
            let line_on = |side: f64| busy.get(&(node, side > 0.0)).copied();
            let spare = scene.spare_side();
            let side = if line_on(spare).is_some() && line_on(-spare).is_none() { -spare } else { spare };
            this.add_loops(scene, node, edges, (side, line_on(side)), seated);
            if let Some(label) = scene.node(node).outer_label.as_ref().filter(|_| seated.nodes.contains(&node)) {
                let area = this.seat(node, -side, line_on(-side), scene.diagram.direction.turn(label.size));
                this.outer_labels.insert(node, area);
            }
        }
        this.seat_level_labels(scene, &places, seated, |course, left, _| {
            matches!(course, Course::Level(_)).then(|| busy[&(left, true)])
        });
        this.stack_arches(scene, &places);
        this.seat_level_labels(scene, &places, seated, |course, _, size| match *course {
            Course::Arch(y) => Some(if y < 0.0 { y } else { y + size.y + 2.0 * LABEL_GAP }),
            _ => None,
        });
        this.extents.iter_mut().zip(&this.solids).for_each(|(extent, solid)| *extent = extent.union(solid));
        this
    }

    /// Takes room for a label on `side` of a node: on its centre line, or above the given line.
    fn seat(&mut self, node: usize, side: f64, above: Option<f64>, size: Vector) -> Rect {
        let solid = &mut self.solids[node];
        let x = if side > 0.0 { solid.max.x } else { solid.min.x } + side * (LABEL_GAP + size.x / 2.0);
        let area = Rect::around(Point::new(x, above.map_or(0.0, |y| y - LABEL_GAP - size.y / 2.0)), size);
        *solid = solid.union(&area.grown(2.0));
        area
    }

    /// Gives each end its lead. Detours around one side of a node nest without crossing.
    fn lead_out(&mut self, scene: &Scene) {
        let mut detours = Vec::new();
        for index in (0..scene.graph().edges.len()).filter(|&edge| !scene.graph().edges[edge].is_loop()) {
            let facings = match self.courses[index] {
                Course::Falling => [1.0, -1.0],
                Course::Arch(side) => [side; 2],
                _ => continue,
            };
            let path: Vec<_> = scene.grid.blocks.path(scene.graph(), index).collect();
            let hops = [(path[0], path[1]), (path[path.len() - 1], path[path.len() - 2])];
            for (end, port) in Port::both(scene, index).into_iter().enumerate() {
                let (node, next) = hops[end];
                let towards = if scene.rows.x[next] < scene.rows.x[node] { -1.0 } else { 1.0 };
                match port.exit(facings[end], towards) {
                    Exit::Face { left, right, depth } => {
                        self.leads[index][end] = Lead { detour: Vec::new(), left, right, depth }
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
            self.leads[index][end] =
                Lead { detour, left: x, right: x, depth: Some((facing * corner.y + 12.0).max(0.0)) };
        }
    }
}
