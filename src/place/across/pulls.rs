//! What pulls the vertices sideways: edges want to be vertical and short, and clusters tight.

use super::fans::Link;
use crate::diagram::Curves;
use crate::place::layers::Layers;
use crate::place::margins::{Form, Margins};
use crate::place::scene::{Scene, is_wide_fan};
use crate::support::simplex::Arc;

/// What an edge weighs that is the only one below its upper node and above its lower.
const CHAIN_WEIGHT: f64 = 2.0;
/// An edge that returns to an earlier level goes round the nodes between, and does not push them aside.
const RETURN_WEIGHT: f64 = 0.3;
/// The last piece of an edge in a wide fan is vertical, so that its label can stand by its own node.
const LABELLED_SPOKE: f64 = 20.0;
/// What an edge weighs between two nodes of one `group`.
const GROUP_WEIGHT: f64 = 100.0;
/// The range of an edge's pull, where an ordinary edge has 1.
const PULLS: [f64; 2] = [0.05, 1000.0];
/// A point of a cluster's width, against a point of sideways travel.
const CLUSTER_WIDTH_WEIGHT: f64 = 0.7;
/// An edge that misses the vertical by less than this looks like a mistake, and pulls this much harder.
const ALMOST_VERTICAL: f64 = 10.0;
const STRAIGHTENING: f64 = 6.0;
/// Two bends saved outweigh even straightening.
const ELBOW_WEIGHT: f64 = 4.0 * STRAIGHTENING;

/// The pull of each edge.
fn pulls(scene: &Scene) -> impl Fn(usize) -> f64 {
    let usual = scene.graph().usual_weight(scene.diagram);
    move |edge| (scene.edge(edge).weight / usual).clamp(PULLS[0], PULLS[1])
}

/// The pieces of all downward edges, edge by edge.
pub(super) fn links(scene: &Scene, margins: &Margins, layers: &Layers) -> Vec<Link> {
    let graph = scene.graph();
    let (mut below, mut above) = (vec![0; graph.nodes.len()], vec![0; graph.nodes.len()]);
    for edge in graph.edges.iter().filter(|edge| graph.span(edge) > 0 && !graph.is_return(edge)) {
        below[edge.upper] += 1;
        above[edge.lower] += 1;
    }
    let (mut links, pull) = (Vec::new(), pulls(scene));
    for (index, path) in layers.paths.iter().enumerate() {
        let (edge, stubs) = (&graph.edges[index], &margins.stubs[index]);
        let groups = [edge.upper, edge.lower].map(|node| scene.node(node).group);
        let straightness = match groups {
            [Some(a), Some(b)] if a == b => GROUP_WEIGHT,
            _ if graph.is_return(edge) => RETURN_WEIGHT,
            _ if below[edge.upper] == 1 && above[edge.lower] == 1 => CHAIN_WEIGHT,
            _ => 1.0,
        };
        let weight = straightness * pull(index);
        for (step, pair) in path.windows(2).enumerate() {
            let (is_first, is_last) = (step == 0, step + 2 == path.len());
            let offset = if is_first { stubs[0].middle() } else { 0.0 } - if is_last { stubs[1].middle() } else { 0.0 };
            // A long edge slants in its first gap, and from there keeps to the column of its lower node.
            let is_spoke =
                [(is_last, below[edge.upper], above[edge.lower]), (is_first, above[edge.lower], below[edge.upper])]
                    .into_iter()
                    .any(|(is_outer, at_hub, at_spoke)| is_outer && is_wide_fan(at_hub, at_spoke));
            let bias = if is_spoke && layers.slots.contains_key(&index) {
                LABELLED_SPOKE
            } else if is_first || graph.span(edge) <= 2 {
                1.0
            } else if is_last {
                1.3
            } else {
                2.0
            };
            links.push(Link {
                upper: layers.track(pair[0]),
                lower: layers.track(pair[1]),
                offset,
                weight: weight * bias,
            });
        }
    }
    links
}

/// Two parallel edges that part for their labels pull both ways, so this keeps their nodes in line.
pub(super) fn parallel_arcs(scene: &Scene, margins: &Margins, layers: &Layers) -> Vec<Arc> {
    let (graph, pull) = (scene.graph(), pulls(scene));
    let is_parted = |&(index, path): &(usize, &[u32])| {
        path.len() > 2
            && graph.span(&graph.edges[index]) == 1
            && margins.stubs[index].iter().all(|stub| stub.middle() == 0.0)
    };
    let ends = |(index, _): (usize, _)| (graph.edges[index].upper, graph.edges[index].lower, index);
    let mut parted: Vec<_> = layers.paths.iter().enumerate().filter(is_parted).map(ends).collect();
    parted.sort_unstable();
    let bundles = parted.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).filter(|bundle| bundle.len() == 2);
    bundles.flatten().map(|&(upper, lower, edge)| Arc::spring(upper, lower, 0.0, pull(edge), 0.0)).collect()
}

/// Keeps edges within a level short, and clusters tight with their contents in the middle.
pub(super) fn level_and_cluster_arcs(scene: &Scene, margins: &Margins, layers: &Layers) -> Vec<Arc> {
    let graph = scene.graph();
    let (mut arcs, pull) = (Vec::new(), pulls(scene));
    for (index, edge) in graph.edges.iter().enumerate() {
        match margins.forms[index] {
            Form::Flat(_) | Form::Arch(_) => {
                arcs.push(Arc::spring(edge.upper, edge.lower, 0.0, pull(index).sqrt(), 0.0))
            }
            // Its runs are not drawn, and must not drift.
            Form::Merged(_) => arcs.extend(
                scene.rows.blocks.runs[index]
                    .clone()
                    .map(|run| Arc::spring(edge.lower, layers.track(run as u32), 0.0, 0.01, 0.0)),
            ),
            _ => {}
        }
    }
    arcs.extend(layers.walls.iter().map(|&[left, right]| Arc::at_least(left, right, 0.0, CLUSTER_WIDTH_WEIGHT)));
    for (node, cluster) in graph.nodes.iter().enumerate().filter_map(|(index, node)| Some((index, node.cluster?))) {
        arcs.extend(layers.walls[cluster].map(|wall| Arc::spring(wall, node, 0.0, 0.0, 2e-4)));
    }
    arcs
}

/// An orthogonal edge from a port on the side has a single bend if it goes on beyond its stub.
pub(super) fn elbow_arcs(scene: &Scene, margins: &Margins, layers: &Layers) -> Vec<Arc> {
    if scene.diagram.curves != Curves::Orthogonal {
        return Vec::new();
    }
    let (mut arcs, pull) = (Vec::new(), pulls(scene));
    for (edge, path) in layers.paths.iter().enumerate() {
        let (&[upper, below, ..], &[.., above, lower]) = (path, path) else { continue };
        for (end, (node, next)) in [(upper, below), (lower, above)].into_iter().enumerate() {
            let (stub, far) = (&margins.stubs[edge][end], &margins.stubs[edge][1 - end]);
            let heading = layers.vertices[next as usize].rough - layers.vertices[node as usize].rough;
            if stub.detour.len() == 2 && heading * stub.middle() >= 0.0 && (path.len() > 2 || far.detour.is_empty()) {
                let gap = stub.middle() - if path.len() == 2 { far.middle() } else { 0.0 };
                let (node, next, weight) = (node as usize, layers.track(next), ELBOW_WEIGHT * pull(edge));
                let (from, to, gap) = if stub.middle() > 0.0 { (node, next, gap) } else { (next, node, -gap) };
                arcs.push(Arc::prop(from, to, gap, weight));
            }
        }
    }
    arcs
}

/// Arcs that make the links vertical that almost are at `x`, unless all of them are.
pub(super) fn straightening(
    scene: &Scene,
    margins: &Margins,
    layers: &Layers,
    links: &[Link],
    x: &[f64],
) -> Option<Vec<Arc>> {
    let miss = |link: &Link| (x[link.lower] - x[link.upper] - link.offset).abs();
    let near: Vec<_> = links
        .iter()
        .copied()
        .chain(row_heads(scene, margins, layers))
        .filter(|link| miss(link) < ALMOST_VERTICAL)
        .collect();
    let arc = |link: &Link| Arc::spring(link.upper, link.lower, link.offset, STRAIGHTENING * link.weight, 0.0);
    near.iter().any(|link| miss(link) > 0.01).then(|| near.iter().map(arc).collect())
}

/// Links between the nodes that begin chains within neighbouring levels and have no other edge, such as
/// the heads of lifelines.
fn row_heads(scene: &Scene, margins: &Margins, layers: &Layers) -> Vec<Link> {
    let graph = scene.graph();
    let mut is_head = vec![None; graph.nodes.len()];
    for (edge, form) in graph.edges.iter().zip(&margins.forms) {
        for node in [edge.upper, edge.lower] {
            is_head[node] = Some(is_head[node].is_none() && matches!(form, Form::Flat(_)));
        }
    }
    let first = |&layer: &usize| {
        Some(*layers.rows[layer].first()? as usize).filter(|&node| is_head.get(node) == Some(&Some(true)))
    };
    let heads = layers.of_level.windows(2).filter_map(|pair| first(&pair[0]).zip(first(&pair[1])));
    heads.map(|(upper, lower)| Link { upper, lower, offset: 0.0, weight: 0.5 }).collect()
}
