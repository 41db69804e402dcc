//! Turns edges, rank sets and clusters into an acyclic system of least distances between levels.

use petgraph::unionfind::UnionFind;

use super::components::Component;
use super::cycles::{self, Cycles};
use super::graph::LevelGraph;
use crate::diagram::{Diagram, RankKind};
use crate::options::MOST_WEIGHT;

/// So many edges, not counting parallel ones, are not to squeeze through the side of a frame.
const FEWEST_IN_A_STREAM: usize = 3;

/// What the levels keep small.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cost {
    /// The length of the edges.
    Length,
    /// Their ink, where they share tracks. A hub then does not draw its neighbours away from their parents.
    Ink,
}

impl Cost {
    /// Of a level of a cluster's height, against 1 for a level of an ordinary edge.
    fn of_cluster_height(self) -> f64 {
        match self {
            Self::Length => 2.25,
            Self::Ink => 5.0,
        }
    }
}

/// `lower` lies at least `length` levels below `upper`, and each further level costs `weight`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Constraint {
    pub upper: usize,
    pub lower: usize,
    pub length: usize,
    pub weight: f64,
}

impl Constraint {
    fn turn(&mut self) {
        std::mem::swap(&mut self.upper, &mut self.lower);
    }
}

/// Constraints between units: a node stands for its whole rank set, and after the nodes come a top
/// and a bottom for each cluster.
pub(super) struct Constraints {
    pub unit_of_node: Vec<usize>,
    pub list: Vec<Constraint>,
    /// All units, each before those it constrains from above.
    pub order: Vec<usize>,
}

impl Constraints {
    /// Cycles are broken as if each cluster that `whole` marks were one node. It may be empty.
    pub fn new(diagram: &Diagram, component: &Component, cost: Cost, whole: &[bool]) -> Self {
        let graph = &component.graph;
        let unit_of_node = units(diagram, component);
        let mut list = extremes(component, &unit_of_node);
        let forced: std::collections::HashSet<_> = list.iter().map(|c| (c.upper, c.lower)).collect();
        let usual_weight = graph.usual_weight(diagram);
        let shares = if cost == Cost::Ink { graph.ink_shares() } else { vec![1.0; graph.edges.len()] };
        for (edge, share) in graph.edges.iter().zip(shares) {
            let (mut upper, mut lower) = (unit_of_node[edge.upper], unit_of_node[edge.lower]);
            let wish = &diagram.edges[edge.id];
            if forced.contains(&(lower, upper)) {
                (upper, lower) = (lower, upper);
            }
            if wish.constraint && upper != lower {
                list.push(Constraint {
                    upper,
                    lower,
                    length: wish.min_length,
                    weight: (share * wish.weight / usual_weight).min(MOST_WEIGHT),
                });
            }
        }
        let pairs: Vec<_> = list.iter().map(|c| (c.upper, c.lower)).collect();
        let cycles = Cycles::new(graph.nodes.len(), &pairs);
        if !whole.is_empty() {
            let turned = list.iter_mut().zip(cycles.turned_by_clusters(graph, whole));
            turned.filter(|(c, turned)| *turned && !forced.contains(&(c.upper, c.lower))).for_each(|(c, _)| c.turn());
        }
        if let Some(start) =
            cycles.start().filter(|_| forced.is_empty() && diagram.nodes[graph.nodes[0].id].level.is_none())
        {
            let others = (0..graph.nodes.len()).filter(|&node| node != start && unit_of_node[node] == node);
            list.extend(others.map(|lower| Constraint { upper: start, lower, length: 0, weight: 0.0 }));
        }
        let top = |cluster: usize| graph.nodes.len() + 2 * cluster;
        let mut enclose = |cluster: usize, first: usize, last: usize| {
            list.push(Constraint { upper: top(cluster), lower: first, length: 0, weight: 0.0 });
            list.push(Constraint { upper: last, lower: top(cluster) + 1, length: 0, weight: 0.0 });
        };
        for (node, &unit) in graph.nodes.iter().zip(&unit_of_node) {
            if let Some(cluster) = node.cluster {
                enclose(cluster, unit, unit);
            }
        }
        for (inner, cluster) in graph.clusters.iter().enumerate() {
            if let Some(parent) = cluster.parent {
                enclose(parent, top(inner), top(inner) + 1);
            }
        }
        let height = |c| Constraint { upper: top(c), lower: top(c) + 1, length: 0, weight: cost.of_cluster_height() };
        list.extend((0..graph.clusters.len()).map(height));
        let roots = cycles::sources_first(graph.nodes.len(), &pairs).chain(top(0)..top(graph.clusters.len()));
        let mut order = break_cycles(top(graph.clusters.len()), &mut list, roots);
        let is_unpinned = || graph.nodes.iter().all(|node| diagram.nodes[node.id].level.is_none());
        // On a shared track, a stream is one line.
        if cost == Cost::Length && component.rank_sets.is_empty() && is_unpinned() {
            let stacks = stacks(graph, &list);
            if !stacks.is_empty() {
                list.extend(stacks);
                order = break_cycles(order.len(), &mut list, order.into_iter());
            }
        }
        Self { unit_of_node, list, order }
    }
}

/// Puts a node or a tier wholly above or below a cluster beside it, where a stream of edges goes from one to the other
/// and no way leads back. `list` has no cycle, and gets none.
fn stacks(graph: &LevelGraph, list: &[Constraint]) -> Vec<Constraint> {
    let count = graph.nodes.len();
    // A node, or the top of the outermost cluster that holds it and not the other.
    let sibling = |node, other| cycles::left_by(graph, node, other).last().map_or(node, |cluster| count + 2 * cluster);
    let between_nodes = list.iter().filter(|c| !graph.clusters.is_empty() && c.upper.max(c.lower) < count);
    let pairs: Vec<_> = between_nodes.clone().map(|c| (sibling(c.upper, c.lower), sibling(c.lower, c.upper))).collect();
    let (cycles, tiers) = (Cycles::new(count + 2 * graph.clusters.len(), &pairs), cycles::tiers(graph));
    let is_flat = |unit: usize| unit < count || tiers[(unit - count) / 2];
    let mut links: Vec<_> =
        pairs.iter().zip(between_nodes).map(|(&pair, c)| (pair, c.length.min(1), c.upper, c.lower)).collect();
    links.sort_unstable();
    links.dedup();
    let stack = |stream: &[((usize, usize), usize, usize, usize)]| {
        let (pair @ (upper, lower), least_length, ..) = stream[0];
        let is_wanted = stream.len() >= FEWEST_IN_A_STREAM && least_length > 0 && is_flat(upper) != is_flat(lower);
        let upper = upper + usize::from(upper >= count);
        (is_wanted && !cycles.holds(&pair)).then_some(Constraint { upper, lower, length: 1, weight: 0.0 })
    };
    links.chunk_by(|a, b| a.0 == b.0).filter_map(stack).collect()
}

fn is_first(kind: RankKind) -> bool {
    matches!(kind, RankKind::Min | RankKind::Source)
}

/// For each node, the first node that must share its level. A pinned node stays on its own unless
/// it is the first pinned one of its set.
fn units(diagram: &Diagram, component: &Component) -> Vec<usize> {
    let nodes = &component.graph.nodes;
    let mut sets = UnionFind::new(nodes.len());
    let mut leaders = std::collections::HashMap::new();
    for set in &component.rank_sets {
        let leader = match set.kind {
            RankKind::Same => set.nodes[0],
            kind => *leaders.entry((set.cluster, is_first(kind))).or_insert(set.nodes[0]),
        };
        for &node in &set.nodes {
            sets.union(leader, node);
        }
    }
    let pinned = |node: &usize| diagram.nodes[nodes[*node].id].level.is_some();
    let mut leader = vec![None; nodes.len()];
    for node in (0..nodes.len()).filter(pinned).chain(0..nodes.len()) {
        leader[sets.find(node)].get_or_insert(node);
    }
    (0..nodes.len()).map(|node| leader[sets.find(node)].filter(|_| !pinned(&node)).unwrap_or(node)).collect()
}

/// Keeps first and last rank sets above and below everything else in their scope.
fn extremes(component: &Component, unit_of_node: &[usize]) -> Vec<Constraint> {
    let graph = &component.graph;
    let mut scopes = std::collections::BTreeMap::new();
    for set in component.rank_sets.iter().filter(|set| set.kind != RankKind::Same) {
        let (_, length) = scopes.entry((set.cluster, is_first(set.kind))).or_insert((unit_of_node[set.nodes[0]], 0));
        *length |= usize::from(matches!(set.kind, RankKind::Source | RankKind::Sink));
    }
    let mut list = Vec::new();
    for (node, &unit) in graph.nodes.iter().zip(unit_of_node).filter(|_| !scopes.is_empty()) {
        for scope in graph.ancestry(node.cluster).map(Some).chain([None]) {
            for first in [true, false] {
                if let Some(&(extreme, length)) = scopes.get(&(scope, first)).filter(|(extreme, _)| *extreme != unit) {
                    let (upper, lower) = if first { (extreme, unit) } else { (unit, extreme) };
                    list.push(Constraint { upper, lower, length, weight: 0.0 });
                }
            }
        }
    }
    list
}

/// Turns the constraints that close a cycle, and returns a topological order.
fn break_cycles(unit_count: usize, list: &mut [Constraint], roots: impl Iterator<Item = usize>) -> Vec<usize> {
    let places = cycles::acyclic_places(unit_count, list.iter().map(|c| (c.upper, c.lower)), roots);
    list.iter_mut().filter(|c| places[c.upper] > places[c.lower]).for_each(Constraint::turn);
    let mut order = vec![0; unit_count];
    places.into_iter().enumerate().for_each(|(unit, place)| order[place] = unit);
    order
}
