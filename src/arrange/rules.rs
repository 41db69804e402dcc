//! Everything an arrangement is judged by apart from crossings in the gaps, as terms of one form.

use super::arrangement::Arrangement;
use super::blocks::Kind;
use super::network::Network;
use super::precedences::{ordered_edges, within_levels};
use super::reference::Reference;
use crate::diagram::Diagram;
use crate::level::{Context, LevelGraph};
use crate::support::lists::Lists;

/// Costs, in units that keep all of them whole.
pub(super) const CROSSING: i32 = 4;
const THROUGH_FOREIGN_WALL: i32 = 2;
const WITHIN_FOREIGN_CLUSTER: i32 = 6;
const OUTSIDE_OWN_CLUSTER: i32 = 6;
const PREVIOUS_PAIR_TURNED: i32 = 8;
const COUSINS_TURNED: i32 = 3;
const NEIGHBOURS_PARTED: i32 = 4;
const SIBLINGS_TURNED: i32 = 1 << 20;
const EDGE_ORDER_BROKEN: i32 = 1 << 10;
const FORBIDDEN: i32 = 1 << 30;

/// With more terms than this, blocks are left where they are.
const MOST_TERMS: usize = 1_500_000;
/// How many of its right neighbours in an earlier layout a node is compared with.
const PREVIOUS_NEIGHBOURS: usize = 16;

/// Costs `weight` when its two pairs of blocks run in opposite directions. A second pair of `None`
/// runs from left to right.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Term {
    pub first: (u32, u32),
    pub second: Option<(u32, u32)>,
    pub weight: i32,
}

impl Term {
    fn left_of(left: usize, right: usize, weight: i32) -> Self {
        Self { first: (left as u32, right as u32), second: None, weight }
    }

    /// Costs `weight` when `block` is between the two `bounds`.
    fn between(block: usize, bounds: [usize; 2], weight: i32) -> Self {
        let [first, second] = bounds.map(|bound| (block as u32, bound as u32));
        Self { first, second: Some(second), weight }
    }

    fn applies(&self, rank: &[u32]) -> bool {
        let rises = |(a, b): (u32, u32)| rank[a as usize] < rank[b as usize];
        rises(self.first) != self.second.is_none_or(rises)
    }
}

pub(super) struct Rules {
    pub terms: Vec<Term>,
    /// The terms that each block is part of.
    pub terms_at: Lists<u32>,
    pub reference: Reference,
    pub precedences: Vec<(usize, usize)>,
    /// Whether the terms hold every constraint, so that blocks may be moved by them.
    pub complete: bool,
    /// The blocks below this index are bound to their clusters.
    pub bound_count: usize,
    /// The terms from here on are crossings with edges within a level.
    first_arch: usize,
}

impl Rules {
    /// `homes` binds the first blocks to their innermost clusters; the other runs may go anywhere.
    /// `reference` ranks the nodes.
    pub fn new(
        context: &Context,
        graph: &LevelGraph,
        network: &Network,
        homes: &[Option<usize>],
        precedences: &[(usize, usize)],
        reference: &[u32],
    ) -> Self {
        let mut terms: Vec<_> =
            precedences.iter().map(|&(left, right)| Term::left_of(left, right, FORBIDDEN)).collect();
        for (from_upper, edges) in ordered_edges(context.diagram, graph).iter().chain(&network.written.fans) {
            let next = |edge: usize| {
                let mut path = network.path(graph, edge);
                if *from_upper { path.nth(1) } else { path.nth_back(1) }
            };
            let pairs = edges.windows(2).filter_map(|pair| next(pair[0]).zip(next(pair[1])));
            terms.extend(pairs.filter(|(a, b)| a != b).map(|(a, b)| Term::left_of(a, b, EDGE_ORDER_BROKEN)));
        }
        let written = [(&network.written.siblings, SIBLINGS_TURNED), (&network.written.cousins, COUSINS_TURNED)];
        for (pairs, weight) in written {
            terms.extend(pairs.iter().map(|&(left, right)| Term::left_of(left, right, weight)));
        }
        terms.extend(previous_order(context, graph));
        add_neighbour_terms(&mut terms, context.diagram, graph);
        let complete = add_cluster_terms(&mut terms, graph, network, homes).is_some();
        let first_arch = terms.len();
        add_arch_terms(&mut terms, graph, network);
        let members = |(id, term): (u32, &Term)| {
            let (first, second) = (term.first, term.second.unwrap_or(term.first));
            [first.0, first.1, second.0, second.1].map(|block| (block as usize, id))
        };
        let terms_at = Lists::new(network.list.len(), (0..).zip(&terms).flat_map(members));
        Self {
            terms,
            terms_at,
            reference: Reference::new(graph, reference),
            precedences: precedences.to_vec(),
            complete,
            bound_count: homes.len(),
            first_arch,
        }
    }

    /// Crossings and all terms, counted in crossings. It is 0 when nothing can be improved.
    pub fn faults(&self, network: &Network, arrangement: &Arrangement) -> f64 {
        let missed = self.terms.iter().filter(|term| term.applies(&arrangement.rank) == (term.weight > 0));
        let terms: f64 = missed.map(|term| f64::from(term.weight.abs())).sum();
        arrangement.crossings(network) as f64 + terms / f64::from(CROSSING)
    }

    /// Crossings in the gaps, and of edges within a level with those that arrive on it.
    pub fn crossings(&self, network: &Network, arrangement: &Arrangement) -> u64 {
        let arches = self.terms[self.first_arch..].iter().filter(|term| term.applies(&arrangement.rank));
        arrangement.crossings(network) + arches.count() as u64
    }
}

fn previous_order(context: &Context, graph: &LevelGraph) -> Vec<Term> {
    let before = |node: usize| context.previous.get(graph.nodes[node].id).copied().flatten();
    let mut known: Vec<_> =
        (0..graph.nodes.len()).filter_map(|n| Some((graph.nodes[n].level, before(n)?, n))).collect();
    known.sort();
    let mut terms = Vec::new();
    for row in known.chunk_by(|a, b| (a.0, a.1.0) == (b.0, b.1.0)) {
        for (index, left) in row.iter().enumerate() {
            let others = row[index + 1..].iter().take(PREVIOUS_NEIGHBOURS);
            terms.extend(others.map(|right| Term::left_of(left.2, right.2, PREVIOUS_PAIR_TURNED)));
        }
    }
    terms
}

/// Gives up, with `None`, at too many terms.
fn add_cluster_terms(
    terms: &mut Vec<Term>,
    graph: &LevelGraph,
    network: &Network,
    homes: &[Option<usize>],
) -> Option<()> {
    let clusters = graph.clusters.iter().enumerate();
    let present =
        Lists::new(graph.level_count, clusters.flat_map(|(c, at)| at.levels.clone().map(move |level| (level, c))));
    let holds_an_end = |cluster, block: usize| match network.list[block].kind {
        Kind::Run(edge) => {
            graph.holds(cluster, graph.edges[edge].upper) || graph.holds(cluster, graph.edges[edge].lower)
        }
        _ => graph.holds(cluster, block),
    };
    for (index, block) in network.list.iter().enumerate().filter(|_| !graph.clusters.is_empty()) {
        let home = match block.kind {
            Kind::Wall(cluster) => Some(graph.clusters[cluster].parent),
            _ => homes.get(index).copied(),
        };
        let met = block.levels().flat_map(|level| {
            present[level]
                .iter()
                .filter(move |&&c| level == block.top as usize || level == *graph.clusters[c].levels.start())
        });
        for &cluster in met.filter(|&&cluster| block.kind != Kind::Wall(cluster)) {
            let weight = match (home, block.kind) {
                (Some(home), _) if home == Some(cluster) => -FORBIDDEN,
                (Some(home), _) if home == graph.clusters[cluster].parent => FORBIDDEN,
                (None, Kind::Run(edge)) if network.counts[edge] => {
                    let [upper, lower] =
                        [graph.edges[edge].upper, graph.edges[edge].lower].map(|end| graph.holds(cluster, end));
                    match (upper, lower) {
                        (true, true) => -OUTSIDE_OWN_CLUSTER,
                        (false, false) => WITHIN_FOREIGN_CLUSTER,
                        _ => continue,
                    }
                }
                _ => continue,
            };
            terms.push(Term::between(index, network.walls(cluster), weight));
        }
        (terms.len() < MOST_TERMS).then_some(())?;
    }
    for (level, slants) in network.slants.iter().enumerate().filter(|_| !graph.clusters.is_empty()) {
        for [upper, lower] in slants.iter().map(|slant| [slant.upper as usize, slant.lower as usize]) {
            let is_foreign = |cluster| !holds_an_end(cluster, upper) && !holds_an_end(cluster, lower);
            let beside = present[level].iter().filter(|&&c| level < *graph.clusters[c].levels.end() && is_foreign(c));
            terms.extend(
                beside
                    .flat_map(|&cluster| network.walls(cluster))
                    .map(|wall| Term::between(wall, [upper, lower], THROUGH_FOREIGN_WALL)),
            );
        }
        (terms.len() < MOST_TERMS).then_some(())?;
    }
    Some(())
}

/// The nodes of a chain within a level stay neighbours.
fn add_neighbour_terms(terms: &mut Vec<Term>, diagram: &Diagram, graph: &LevelGraph) {
    let pairs = within_levels(diagram, graph);
    let mut degrees = vec![[0; 2]; graph.nodes.len()];
    for &(left, right) in &pairs {
        degrees[left][1] += 1;
        degrees[right][0] += 1;
    }
    let levels = Lists::new(graph.level_count, graph.nodes.iter().map(|node| node.level).zip(0..));
    for &(left, right) in pairs.iter().filter(|&&(left, right)| degrees[left][1] == 1 && degrees[right][0] == 1) {
        let others = levels[graph.nodes[left].level].iter().filter(|&&other| other != left && other != right);
        if terms.len() + others.clone().count() > MOST_TERMS / 4 {
            return;
        }
        terms.extend(others.map(|&other| Term::between(other, [left, right], NEIGHBOURS_PARTED)));
    }
}

/// An edge within a level arches over the blocks between its ends, and crosses what arrives at them.
fn add_arch_terms(terms: &mut Vec<Term>, graph: &LevelGraph, network: &Network) {
    let edges = graph.edges.iter().zip(&network.counts);
    for (edge, _) in edges.filter(|(edge, counts)| graph.span(edge) == 0 && !edge.is_loop() && **counts) {
        let Some(above) = graph.nodes[edge.upper].level.checked_sub(1).filter(|_| terms.len() < MOST_TERMS) else {
            continue;
        };
        let arrivals = network.gap(above).map(|segment| segment.lower as usize);
        let others = arrivals.filter(|&block| block != edge.upper && block != edge.lower);
        terms.extend(others.map(|block| Term::between(block, [edge.upper, edge.lower], CROSSING)));
    }
}
