//! Draws one component, under its own indices and around its own origin.

use super::labels::{self, Crowded};
use super::obstacles::Obstacles;
use super::paths::Placement;
use super::surroundings::{Course, Surroundings};
use super::tiers::Tiers;
use super::{Drawing, Dummy, PlacedCluster, PlacedEdge, PlacedNode, Scene};
use super::{across, along, anchors, curve, dummies, lanes};
use crate::diagram::Curves;
use crate::support::geometry::{Point, Rect, Vector};

/// Beyond this many labels, they all get room at once instead of trying without.
const MOST_LABELS_TRIED: usize = 1000;
const ATTEMPTS: usize = 4;
/// A bend that moves an edge by less than this is dropped.
const NEEDLESS_BEND: f64 = 2.0;

/// Labels first look for a free place. For those that find none, room is set aside and the
/// component is placed again. `stretch` scales all distances, in the layout's frame.
pub(super) fn draw(scene: &Scene, stretch: Vector) -> Drawing {
    let graph = scene.graph();
    let everything = Crowded {
        edges: (0..graph.edges.len()).filter(|&edge| scene.main_label(edge).is_some()).collect(),
        nodes: (0..graph.nodes.len()).filter(|&node| scene.node(node).outer_label.is_some()).collect(),
    };
    let mut seated = Crowded::default();
    for _ in (1..ATTEMPTS).filter(|_| everything.edges.len() + everything.nodes.len() <= MOST_LABELS_TRIED) {
        let (drawing, crowded) = attempt(scene, &seated, stretch);
        if crowded.edges.is_subset(&seated.edges) && crowded.nodes.is_subset(&seated.nodes) {
            return drawing;
        }
        seated.edges.extend(crowded.edges);
        seated.nodes.extend(crowded.nodes);
    }
    attempt(scene, &everything, stretch).0
}

fn attempt(scene: &Scene, seated: &Crowded, stretch: Vector) -> (Drawing, Crowded) {
    let surroundings = Surroundings::new(scene, seated);
    let tiers = Tiers::new(scene, &surroundings, &seated.edges);
    let across::Across { mut x, pitch } = across::place(scene, &surroundings, &tiers);
    x.iter_mut().for_each(|x| *x *= stretch.x);
    let anchors = anchors::spread(scene, &surroundings, &tiers, &x);
    let slants = lanes::slants(scene, &tiers, &x, &anchors);
    let along = along::place(scene, &surroundings, &tiers, &x, &slants, stretch.y);
    let placement =
        Placement { scene, surroundings: &surroundings, tiers: &tiers, x: &x, along: &along, anchors: &anchors };

    let mut drawing = nodes_and_clusters(&placement);
    add_edges(&placement, placement.paths(&slants), &mut drawing);
    let crowded = labels::place(scene, &mut drawing);
    if scene.diagram.curves == Curves::Hidden {
        drawing.edges.iter_mut().for_each(|edge| (edge.curve, edge.tail_tip, edge.head_tip) = (Vec::new(), None, None));
    }
    if scene.show_dummies {
        drawing.dummies = dummies::place(&placement, pitch * stretch.x);
    }
    (drawing, crowded)
}

fn on_page(scene: &Scene, point: Point) -> Point {
    scene.diagram.direction.to_page(point.coords).into()
}

fn nodes_and_clusters(placement: &Placement) -> Drawing {
    let scene = placement.scene;
    let node = |node: usize| {
        let centre = placement.centre(node);
        let outer_label =
            placement.surroundings.outer_labels.get(&node).map(|label| on_page(scene, centre + label.centre().coords));
        PlacedNode { centre: on_page(scene, centre), outer_label }
    };
    let cluster = |(cluster, frame): (usize, &Rect)| {
        let frame = Rect::spanning(on_page(scene, frame.min), on_page(scene, frame.max));
        let caption = scene.cluster(cluster).label.as_ref();
        PlacedCluster {
            frame,
            label: caption.map(|caption| labels::caption_centre(caption, &frame, Vector::new(8.0, 4.0))),
        }
    };
    Drawing {
        nodes: (0..scene.graph().nodes.len()).map(node).collect(),
        clusters: placement.along.frames.iter().enumerate().map(cluster).collect(),
        ..Drawing::default()
    }
}

fn add_edges(placement: &Placement, paths: Vec<Vec<Point>>, drawing: &mut Drawing) {
    let (scene, courses) = (placement.scene, &placement.surroundings.courses);
    let (graph, curves) = (scene.graph(), scene.diagram.curves);
    let nodes = (curves == Curves::Straight).then(|| Obstacles::new(labels::node_obstacles(scene, drawing).collect()));
    let mut stands_for_opposite = vec![false; paths.len()];
    for (index, course) in courses.iter().enumerate() {
        if let Course::Merged(first) = *course {
            stands_for_opposite[first] |= scene.edge(index).tail.node != scene.edge(first).tail.node;
        }
    }
    for (index, path) in paths.into_iter().enumerate() {
        let (ends, falls) = (&graph.edges[index], matches!(courses[index], Course::Falling));
        let seat = placement.tiers.seats.get(&index);
        let mut path: Vec<_> = path.into_iter().map(|point| on_page(scene, point)).collect();
        path = curve::simplify(&path, if falls && curves != Curves::Orthogonal { NEEDLESS_BEND } else { 0.01 });
        // A straight edge that would pass over a node keeps its bends.
        let is_direct =
            falls && seat.is_none() && placement.surroundings.leads[index].iter().all(|lead| lead.detour.is_empty());
        if nodes
            .as_ref()
            .is_some_and(|nodes| is_direct && !nodes.blocks(path[0], path[path.len() - 1], [ends.upper, ends.lower]))
        {
            path = vec![path[0], path[path.len() - 1]];
        }
        let rounded = curves == Curves::Rounded || (ends.is_loop() && curves != Curves::Orthogonal);
        let mut placed = finish_edge(scene, drawing, index, path, rounded, stands_for_opposite[index]);
        let label = match placement.surroundings.edge_labels.get(&index) {
            Some(&(node, label)) => Some(placement.centre(node) + label.centre().coords),
            None => seat.map(|seat| {
                Point::new(placement.x[seat.post], placement.along.y[seat.tier]) + seat.area.centre().coords
            }),
        };
        let slot = if scene.edge(index).label.is_some() { &mut placed.label } else { &mut placed.outer_label };
        *slot = label.map(|centre| on_page(scene, centre));
        drawing.edges.push(placed);
    }
}

/// Takes the polyline from the upper end, and cuts it at clusters and arrows.
fn finish_edge(
    scene: &Scene,
    drawing: &Drawing,
    index: usize,
    mut path: Vec<Point>,
    rounded: bool,
    merged_opposite: bool,
) -> PlacedEdge {
    let (graph, edge) = (scene.graph(), scene.edge(index));
    if path.is_empty() {
        return PlacedEdge::default();
    }
    let ends = &graph.edges[index];
    for (end, node) in ends.ends(scene.diagram).into_iter().zip([ends.upper, ends.lower]) {
        path.reverse();
        if end.unclipped {
            let port = end.port.cell.map_or(Vector::zeros(), |cell| cell.centre().coords);
            path.push(drawing.nodes[node].centre + port);
        }
        if let Some(cluster) =
            graph.ancestry(graph.nodes[node].cluster).find(|&c| Some(graph.clusters[c].id) == end.cluster)
        {
            curve::stop_at(&mut path, &drawing.clusters[cluster].frame);
        }
    }
    if ends.reversed {
        path.reverse();
    }
    let mut knots = curve::spline(&path, rounded, [&edge.tail, &edge.head].map(super::ends::square_length));
    let tail_arrow =
        if merged_opposite && edge.tail.arrow_length == 0.0 { edge.head.arrow_length } else { edge.tail.arrow_length };
    let [tail_tip, head_tip] = [tail_arrow, edge.head.arrow_length].map(|length| {
        knots.reverse();
        (length > 0.0).then(|| curve::make_room_for_arrow(&mut knots, length))
    });
    PlacedEdge { curve: knots, tail_tip, head_tip, merged_opposite, ..PlacedEdge::default() }
}

/// The box around all of a component's drawing.
pub(super) fn bounds(scene: &Scene, drawing: &Drawing) -> Rect {
    let nodes =
        drawing.nodes.iter().enumerate().map(|(node, placed)| Rect::around(placed.centre, scene.node(node).size));
    let dot = |point: &Point, size: f64| Rect::around(*point, Vector::repeat(size));
    let edges = drawing.edges.iter().flat_map(|edge| &edge.curve).map(|point| dot(point, 0.0));
    let dummies = drawing.dummies.iter().map(|(Dummy::LongEdge(point) | Dummy::Positional(point))| dot(point, 8.0));
    (nodes
        .chain(edges)
        .chain(dummies)
        .chain(drawing.clusters.iter().map(|cluster| cluster.frame))
        .chain(labels::areas(scene, drawing)))
    .reduce(|all, next| all.union(&next))
    .expect("a component has a node")
}
