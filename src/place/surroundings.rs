//! What stays close to the nodes and moves with them: the first steps of edges, loops, edges within
//! a level, and outer labels. It is settled before any coordinate, so that rows can make room for it.

use std::collections::{BTreeMap, HashMap};

use super::ends::{Exit, Port};
use super::labels::Crowded;
use super::loops;
use super::skyline::Skyline;
use super::{LABEL_GAP, Scene, TRACK_SPACING};
use crate::geometry::{Point, Rect, Vector};
use crate::lists::Lists;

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
            courses: merged_edges(scene),
            leads: vec![Default::default(); graph.edges.len()],
            solids: (0..graph.nodes.len()).map(|node| scene.outline(node).bounds()).collect(),
            extents: Vec::new(),
            outer_labels: BTreeMap::new(),
            edge_labels: BTreeMap::new(),
            bundles: bundles(scene),
        };
        let places = places_in_rows(scene);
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

    /// For each node and side (true for the right) that straight edges leave from, the y of the highest.
    fn busy_sides(&self, scene: &Scene) -> HashMap<(usize, bool), f64> {
        let mut busy = HashMap::<_, f64>::new();
        for (edge, course) in scene.graph().edges.iter().zip(&self.courses) {
            let Course::Level([from, to]) = course else { continue };
            let rightwards = scene.routing.x[edge.upper] < scene.routing.x[edge.lower];
            for side in [(edge.upper, rightwards), (edge.lower, !rightwards)] {
                let top = busy.entry(side).or_insert(from.y);
                *top = top.min(from.y).min(to.y);
            }
        }
        busy
    }

    /// Takes room for a label on `side` of a node: on its centre line, or above the given line.
    fn seat(&mut self, node: usize, side: f64, above: Option<f64>, size: Vector) -> Rect {
        let solid = &mut self.solids[node];
        let x = if side > 0.0 { solid.max.x } else { solid.min.x } + side * (LABEL_GAP + size.x / 2.0);
        let area = Rect::around(Point::new(x, above.map_or(0.0, |y| y - LABEL_GAP - size.y / 2.0)), size);
        *solid = solid.union(&area.grown(2.0));
        area
    }

    fn add_loops(
        &mut self,
        scene: &Scene,
        node: usize,
        edges: &[usize],
        (side, line): (f64, Option<f64>),
        seated: &Crowded,
    ) {
        let (plain, ported): (Vec<usize>, Vec<_>) =
            edges.iter().partition(|&&edge| Port::both(scene, edge).iter().all(Port::is_plain));
        let mut height = 0.0f64;
        for &edge in &ported {
            let ring = scene.outline(node).bounds().grown(16.0).union(&self.solids[node].grown(6.0));
            self.add_loop(node, edge, loops::around(Port::both(scene, edge), side, ring));
        }
        let labelled = ported.iter().filter(|edge| seated.edges.contains(edge)).map(|edge| (None, edge));
        for (position, &edge) in labelled.chain((0..).map(Some).zip(&plain)) {
            if let Some(position) = position {
                let nesting = (f64::from(position) + 0.5) / plain.len() as f64;
                let path = loops::beside(scene, node, side, &self.solids[node], nesting, height);
                height = path.iter().fold(height, |height, point| height.max(point.y));
                self.add_loop(node, edge, path);
            }
            if let Some(size) = scene.label_size(edge) {
                let area = self.seat(node, side, line, size);
                height = height.max(area.max.y).max(-area.min.y);
                self.edge_labels.insert(edge, (node, area));
            }
        }
    }

    fn add_loop(&mut self, node: usize, edge: usize, path: Vec<Point>) {
        self.solids[node] =
            path.iter().fold(self.solids[node], |solid, &point| solid.union(&Rect::spanning(point, point)));
        self.courses[edge] = Course::Loop(path);
    }

    /// Seats labels of edges within a level next to their left node, above the y that `line` gives
    /// for the edge's course, that node and the label's size.
    fn seat_level_labels(
        &mut self,
        scene: &Scene,
        places: &[Place],
        seated: &Crowded,
        line: impl Fn(&Course, usize, Vector) -> Option<f64>,
    ) {
        for (&index, size) in seated.edges.iter().filter_map(|edge| Some((edge, scene.label_size(*edge)?))) {
            let edge = &scene.graph().edges[index];
            let left = if places[edge.upper].node < places[edge.lower].node { edge.upper } else { edge.lower };
            if let Some(line) = line(&self.courses[index], left, size) {
                let area = self.seat(left, 1.0, Some(line), size);
                self.edge_labels.insert(index, (left, area));
            }
        }
    }

    /// Decides for each edge within a level whether it is straight or an arch.
    fn join_neighbours(&mut self, scene: &Scene, places: &[Place]) {
        let graph = scene.graph();
        let mut straight = BTreeMap::<_, Vec<usize>>::new();
        for (index, edge) in graph.edges.iter().enumerate() {
            if graph.span(edge) > 0 || edge.is_loop() || matches!(self.courses[index], Course::Merged(_)) {
                continue;
            }
            let (from, to, ports) = (places[edge.upper], places[edge.lower], Port::both(scene, index));
            let way = Vector::new(if from.block < to.block { 1.0 } else { -1.0 }, 0.0);
            let siblings = straight
                .entry((from.node.min(to.node), edge.upper.min(edge.lower), edge.upper.max(edge.lower)))
                .or_default();
            let room = scene.outline(edge.upper).half.y.min(scene.outline(edge.lower).half.y);
            let labelled = |&edge: &usize| scene.main_label(edge).is_some();
            let fits = from.node.abs_diff(to.node) == 1
                && (ports[0].opens(way) && ports[1].opens(-way))
                && siblings.len() as f64 * TRACK_SPACING <= 1.5 * room
                && !(labelled(&index) && siblings.iter().any(labelled));
            if fits {
                siblings.insert(if labelled(&index) { 0 } else { siblings.len() }, index);
            } else {
                self.courses[index] =
                    Course::Arch(if ports.iter().any(|port| port.compass.y > 0.0) { 1.0 } else { -1.0 });
            }
        }
        for edges in straight.values() {
            for (position, &index) in edges.iter().enumerate() {
                let (edge, ports) = (&graph.edges[index], Port::both(scene, index));
                let y = TRACK_SPACING * (position as f64 - (edges.len() - 1) as f64 / 2.0);
                let way =
                    Vector::new(if places[edge.upper].block < places[edge.lower].block { 1.0 } else { -1.0 }, 0.0);
                let point = |port: &Port, node: usize, way: Vector| match port.is_plain() {
                    true => scene.outline(node).exit(Point::new(0.0, y), way),
                    false => port.first_open([way; 4]).0,
                };
                self.courses[index] =
                    Course::Level([point(&ports[0], edge.upper, way), point(&ports[1], edge.lower, -way)]);
            }
        }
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
                let towards = if scene.routing.x[next] < scene.routing.x[node] { -1.0 } else { 1.0 };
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

    /// Lifts each arch over the nodes and shorter arches between its ends.
    fn stack_arches(&mut self, scene: &Scene, places: &[Place]) {
        let graph = scene.graph();
        self.extents = self.solids.clone();
        let span =
            |edge: usize| [graph.edges[edge].upper, graph.edges[edge].lower].map(|node| places[node].node as f64);
        let mut arches: Vec<_> =
            (0..graph.edges.len()).filter(|&edge| matches!(self.courses[edge], Course::Arch(_))).collect();
        arches.sort_by_key(|&edge| (span(edge)[0] - span(edge)[1]).abs() as usize);
        let mut skylines = [Skyline::default(), Skyline::default()];
        for (place, solid) in places.iter().zip(&self.solids).filter(|_| !arches.is_empty()) {
            for (skyline, depth) in skylines.iter_mut().zip([-solid.min.y, solid.max.y]) {
                skyline.set(place.node as f64 - 0.25, place.node as f64 + 0.25, depth + TRACK_SPACING);
            }
        }
        for index in arches {
            let (Course::Arch(side), [a, b]) = (&mut self.courses[index], span(index)) else { continue };
            let skyline = &mut skylines[usize::from(*side > 0.0)];
            let depth = skyline.height(a.min(b), a.max(b)) + TRACK_SPACING;
            let outer = depth + scene.label_size(index).map_or(0.0, |size| size.y + LABEL_GAP);
            skyline.set(a.min(b), a.max(b), outer);
            let top = Point::new(0.0, *side * outer);
            *side *= depth;
            for node in [graph.edges[index].upper, graph.edges[index].lower] {
                self.extents[node] = self.extents[node].union(&Rect::spanning(top, top));
            }
        }
    }
}

/// A node's place among all blocks, and among the nodes level by level.
#[derive(Clone, Copy, Default)]
struct Place {
    block: usize,
    node: usize,
}

fn places_in_rows(scene: &Scene) -> Vec<Place> {
    let nodes = &scene.graph().nodes;
    let mut sorted: Vec<_> =
        (0..).zip(&scene.routing.order).filter(|(_, block)| (**block as usize) < nodes.len()).collect();
    sorted.sort_by_key(|&(_, &node)| nodes[node as usize].level);
    let mut places = vec![Place::default(); nodes.len()];
    sorted.into_iter().enumerate().for_each(|(node, (block, &index))| places[index as usize] = Place { block, node });
    places
}

/// With `concentrate`, unlabelled edges between the same two ports are drawn as the first of them.
fn merged_edges(scene: &Scene) -> Vec<Course> {
    let mut firsts = HashMap::new();
    let course = |(index, edge): (usize, &crate::level::Edge)| {
        let ends = edge.ends(scene.diagram);
        let labelled = scene.main_label(index).is_some() || ends.iter().any(|end| end.label.is_some());
        if !scene.diagram.concentrate || labelled || !scene.edge(index).visible {
            return Course::Falling;
        }
        let first = *firsts.entry((edge.upper.min(edge.lower), edge.upper.max(edge.lower))).or_insert(index);
        let same = |a: &crate::diagram::End, b: &crate::diagram::End| a.port == b.port && a.cluster == b.cluster;
        let others = scene.graph().edges[first].ends(scene.diagram);
        if first != index && same(ends[0], others[0]) && same(ends[1], others[1]) {
            Course::Merged(first)
        } else {
            Course::Falling
        }
    };
    scene.graph().edges.iter().enumerate().map(course).collect()
}

/// An edge is bundled at only one of its ends, the busier, so that a shared track is never ambiguous.
fn bundles(scene: &Scene) -> Vec<usize> {
    let graph = scene.graph();
    let edges = || graph.edges.iter().filter(|_| scene.diagram.concentrate);
    let ends =
        |edge: &crate::level::Edge| [4 * edge.upper, 4 * edge.lower + 2].map(|end| end + usize::from(edge.reversed));
    let mut crowds = HashMap::<usize, usize>::new();
    edges().filter(|edge| graph.span(edge) > 1).flat_map(ends).for_each(|end| *crowds.entry(end).or_default() += 1);
    edges()
        .map(ends)
        .map(|[upper, lower]| if crowds.get(&upper) > crowds.get(&lower) { upper } else { lower })
        .collect()
}
