//! Decides which edges may run together, and which long ones share a track. They have one end in common and
//! look alike there, and an edge shares at one end only, so a track never makes it unclear which nodes are joined.

use std::collections::{BTreeMap, BinaryHeap, HashMap, HashSet};

use crate::diagram::{Dash, TrunkKey};
use crate::level::{Context, LevelGraph, Step};
use crate::options::{Bundle, Coordinates};

/// On a page that is too wide, this many long edges at a node share a track. On a folded one, any two do.
const FEWEST_AT_A_HUB: usize = 3;
/// The ink of a track for each level that it passes, in points.
const TRACK_INK: f64 = 90.0;
/// What two tracks pay of the bar that joins them at their hub. Other edges use it too.
const HUB_BAR_SHARE: f64 = 0.3;

/// For the upper and the lower end of each edge, what it has in common with the ends that it may join.
pub(super) type Keys = Vec<[Option<TrunkKey>; 2]>;

/// Unless the input asks for it, a two-way pair joins no trunk, since that knots it. Nor does a broken line
/// outside a tree, which cannot be followed through junctions and crossings, or any edge on the paper's grid.
pub(super) fn keys(context: &Context, graph: &LevelGraph) -> Keys {
    let (diagram, settings) = (context.diagram, context.settings);
    let turned: HashSet<_> = graph.edges.iter().filter(|edge| edge.reversed).map(|e| (e.upper, e.lower)).collect();
    let ahead = graph.edges.iter().filter(|edge| !edge.reversed).map(|edge| (edge.upper, edge.lower));
    let two_way: HashSet<_> = ahead.filter(|pair| turned.contains(pair)).collect();
    let of_edge = |(edge, is_branch): (&crate::level::Edge, bool)| {
        let wish = &diagram.edges[edge.id];
        let stays_apart = two_way.contains(&(edge.upper, edge.lower))
            || (wish.look.pen.dash != Dash::Solid && !is_branch)
            || settings.coordinates == Coordinates::Grid;
        let bundle = if stays_apart && settings.bundle == Bundle::Auto { Bundle::Off } else { settings.bundle };
        [edge.reversed, !edge.reversed].map(|at_head| wish.trunk_key(at_head, bundle))
    };
    graph.edges.iter().zip(branches(graph)).map(of_edge).collect()
}

/// Whether each edge is a branch of a tree.
fn branches(graph: &LevelGraph) -> Vec<bool> {
    let mut is_branch = vec![false; graph.edges.len()];
    graph.families.iter().flat_map(|family| &family.children).for_each(|child| is_branch[child.edge] = true);
    is_branch
}

/// For each edge the longest of those on its track. Edges that `apart` marks share none. Where the nodes have an `x`,
/// a fan that is spread over the page gets several tracks. Both lists may be empty.
pub(super) fn leaders(context: &Context, graph: &LevelGraph, keys: &Keys, apart: &[bool], x: &[f64]) -> Vec<usize> {
    let fewest = match (context.settings.bundle, graph.step) {
        (Bundle::All, _) | (_, Step::Folded) => 2,
        (_, Step::Plain) => return (0..graph.edges.len()).collect(),
        _ => FEWEST_AT_A_HUB,
    };
    let mut leaders: Vec<_> = (0..graph.edges.len()).collect();
    let mut fans = fans(context, graph, keys, apart);
    // The largest fan goes first. Lower ends are preferred, as the paper's tracks lead straight to them.
    let priority = |at_lower: bool, edges: &[usize]| edges.len() * if at_lower { 3 } else { 2 };
    let mut queue: BinaryHeap<_> =
        fans.iter().enumerate().map(|(number, (at_lower, edges))| (priority(*at_lower, edges), number)).collect();
    let (mut is_taken, is_branch) = (vec![false; leaders.len()], branches(graph));
    while let Some((known, number)) = queue.pop() {
        let (at_lower, edges) = &mut fans[number];
        edges.retain(|&edge| !is_taken[edge]);
        if edges.len() < fewest {
            continue;
        }
        if priority(*at_lower, edges) < known {
            queue.push((priority(*at_lower, edges), number));
            continue;
        }
        let spoke = |&edge: &usize| {
            let ends = &graph.edges[edge];
            // A tree follows its root wherever that goes, so its branches stay together there.
            let far = if *at_lower != is_branch[edge] { ends.upper } else { ends.lower };
            Spoke { edge, span: graph.span(ends), x: x.get(far).copied().unwrap_or(0.0) }
        };
        let mut spokes: Vec<_> = edges.iter().map(spoke).collect();
        spokes.sort_by(|a, b| a.x.total_cmp(&b.x));
        for track in tracks(&spokes).1.into_iter().filter(|track| track.len() >= fewest) {
            let leader = track.iter().rev().max_by_key(|spoke| spoke.span).map_or(0, |spoke| spoke.edge);
            track.iter().for_each(|spoke| (leaders[spoke.edge], is_taken[spoke.edge]) = (leader, true));
        }
    }
    leaders
}

/// An edge of a fan, with the place of its far end.
struct Spoke {
    edge: usize,
    span: usize,
    x: f64,
}

/// Halves `spokes`, which are sorted by x, as long as that saves ink. Returns the ink and those on each track.
fn tracks(spokes: &[Spoke]) -> (f64, Vec<&[Spoke]>) {
    let (median, mut bars) = (|spokes: &[Spoke]| spokes[spokes.len() / 2].x, BTreeMap::new());
    for spoke in spokes {
        let bar = bars.entry(spoke.span).or_insert([median(spokes); 2]);
        *bar = [bar[0].min(spoke.x), bar[1].max(spoke.x)];
    }
    let upright = TRACK_INK * bars.last_key_value().map_or(0, |(span, _)| span - 1) as f64;
    let ink = upright + bars.values().map(|[left, right]| right - left).sum::<f64>();
    let middle = spokes[0].x.midpoint(spokes[spokes.len() - 1].x);
    let (left, right) = spokes.split_at(spokes.partition_point(|spoke| spoke.x < middle));
    if !left.is_empty() {
        let joining = HUB_BAR_SHARE * (median(right) - median(left));
        let [(left_ink, left), (right_ink, right)] = [left, right].map(tracks);
        if left_ink + right_ink + joining < ink {
            return (left_ink + right_ink + joining, [left, right].concat());
        }
    }
    (ink, vec![spokes])
}

/// The long edges that may share a track at one node, and whether that is their lower node.
fn fans(context: &Context, graph: &LevelGraph, keys: &Keys, apart: &[bool]) -> Vec<(bool, Vec<usize>)> {
    let (diagram, settings) = (context.diagram, context.settings);
    let (mut numbers, mut fans) = (HashMap::new(), Vec::new());
    let long = graph.edges.iter().enumerate().filter(|(_, edge)| graph.span(edge) > 1 && settings.shares_tracks());
    for (index, edge) in long {
        let wish = &diagram.edges[edge.id];
        // A label beside a shared track would not tell whose it is.
        if apart.get(index) == Some(&true) || wish.label.is_some() || wish.outer_label.is_some() {
            continue;
        }
        for (at_lower, node) in [(false, edge.upper), (true, edge.lower)] {
            let hub = &diagram.nodes[graph.nodes[node].id];
            let is_ordered = if at_lower != edge.reversed { hub.ordered_in } else { hub.ordered_out };
            let Some(key) = keys[index][usize::from(at_lower)].filter(|_| !is_ordered) else { continue };
            let number = *numbers.entry((at_lower, key)).or_insert(fans.len());
            if number == fans.len() {
                fans.push((at_lower, Vec::new()));
            }
            fans[number].1.push(index);
        }
    }
    fans
}
