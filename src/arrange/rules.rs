//! Everything an arrangement is judged by apart from crossings in the gaps, as terms of one form.

use super::Context;
use super::arrangement::Arrangement;
use super::blocks::{Blocks, Kind};
use crate::diagram::Diagram;
use crate::level::LevelGraph;
use crate::support::lists::Lists;

/// Costs, in units that keep all of them whole.
pub(super) const CROSSING: i32 = 4;
const THROUGH_FOREIGN_WALL: i32 = 2;
const WITHIN_FOREIGN_CLUSTER: i32 = 6;
const OUTSIDE_OWN_CLUSTER: i32 = 6;
const PREVIOUS_PAIR_TURNED: i32 = 8;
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
    /// Whether the terms hold every constraint, so that blocks may be moved by them.
    pub complete: bool,
    /// The blocks below this index are bound to their clusters.
    pub bound_count: usize,
    /// The terms from here on are crossings with edges within a level.
    first_arch: usize,
}

impl Rules {
    /// `homes` binds the first blocks to their innermost clusters; the other runs may go anywhere.
    pub fn new(
        context: &Context,
        graph: &LevelGraph,
        blocks: &Blocks,
        homes: &[Option<usize>],
        precedences: &[(usize, usize)],
    ) -> Self {
        let mut terms: Vec<_> =
            precedences.iter().map(|&(left, right)| Term::left_of(left, right, FORBIDDEN)).collect();
        for (from_upper, edges) in ordered_edges(context.diagram, graph) {
            let next = |edge: usize| {
                let mut path = blocks.path(graph, edge);
                if from_upper { path.nth(1) } else { path.nth_back(1) }
            };
            let pairs = edges.windows(2).filter_map(|pair| next(pair[0]).zip(next(pair[1])));
            terms.extend(pairs.filter(|(a, b)| a != b).map(|(a, b)| Term::left_of(a, b, EDGE_ORDER_BROKEN)));
        }
        terms.extend(previous_order(context, graph));
        let complete = add_cluster_terms(&mut terms, graph, blocks, homes).is_some();
        let first_arch = terms.len();
        add_arch_terms(&mut terms, context.diagram, graph, blocks);
        let members = |(id, term): (u32, &Term)| {
            let (first, second) = (term.first, term.second.unwrap_or(term.first));
            [first.0, first.1, second.0, second.1].map(|block| (block as usize, id))
        };
        let terms_at = Lists::new(blocks.list.len(), (0..).zip(&terms).flat_map(members));
        Self { terms, terms_at, complete, bound_count: homes.len(), first_arch }
    }

    /// Crossings and all terms, counted in crossings. It is 0 when nothing can be improved.
    pub fn cost(&self, blocks: &Blocks, arrangement: &Arrangement) -> f64 {
        let missed = self.terms.iter().filter(|term| term.applies(&arrangement.rank) == (term.weight > 0));
        let terms: f64 = missed.map(|term| f64::from(term.weight.abs())).sum();
        arrangement.crossings(blocks) as f64 + terms / f64::from(CROSSING)
    }

    /// Crossings in the gaps, and of edges within a level with those that arrive on it.
    pub fn crossings(&self, blocks: &Blocks, arrangement: &Arrangement) -> u64 {
        let arches = self.terms[self.first_arch..].iter().filter(|term| term.applies(&arrangement.rank));
        arrangement.crossings(blocks) + arches.count() as u64
    }
}

/// Pairs of nodes whose first should be left of the second. They may contradict each other.
pub(super) fn wished_precedences(diagram: &Diagram, graph: &LevelGraph) -> Vec<(usize, usize)> {
    let pin = |node: usize| diagram.nodes[graph.nodes[node].id].column;
    let mut pairs = Vec::new();
    for edge in graph.edges.iter().filter(|edge| graph.span(edge) == 0) {
        let wish = &diagram.edges[edge.id];
        pairs.extend((wish.constraint && wish.weight > 0.0).then_some((edge.upper, edge.lower)));
    }
    for (from_upper, edges) in ordered_edges(diagram, graph) {
        let short = edges.iter().map(|&edge| &graph.edges[edge]).filter(|edge| graph.span(edge) == 1);
        let ends: Vec<_> = short.map(|edge| if from_upper { edge.lower } else { edge.upper }).collect();
        pairs.extend(ends.windows(2).map(|pair| (pair[0], pair[1])));
    }
    pairs.retain(|&(left, right)| left != right && pin(left).and(pin(right)).is_none());
    let mut pinned: Vec<_> = (0..graph.nodes.len()).filter_map(|n| Some((graph.nodes[n].level, pin(n)?, n))).collect();
    pinned.sort_unstable();
    pairs.extend(pinned.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| (pair[0].2, pair[1].2)));
    pairs
}

/// The edges that keep their input order at a node, and whether that node is their upper end.
fn ordered_edges(diagram: &Diagram, graph: &LevelGraph) -> Vec<(bool, Vec<usize>)> {
    let mut fans = std::collections::BTreeMap::<_, Vec<usize>>::new();
    for (index, edge) in graph.edges.iter().enumerate().filter(|(_, edge)| graph.span(edge) > 0) {
        let (tail, head) = (diagram.edges[edge.id].tail.node, diagram.edges[edge.id].head.node);
        // As in dot, where clusters decide the order of the edges between them.
        if diagram.nodes[tail].cluster != diagram.nodes[head].cluster {
            continue;
        }
        if diagram.nodes[tail].ordered_out {
            fans.entry((tail, true, !edge.reversed)).or_default().push(index);
        }
        if diagram.nodes[head].ordered_in {
            fans.entry((head, false, edge.reversed)).or_default().push(index);
        }
    }
    fans.into_iter().map(|((_, _, from_upper), edges)| (from_upper, edges)).collect()
}

fn previous_order(context: &Context, graph: &LevelGraph) -> Vec<Term> {
    let before = |node: usize| context.previous.get(graph.nodes[node].id).copied().flatten();
    let mut known: Vec<_> =
        (0..graph.nodes.len()).filter_map(|n| Some((graph.nodes[n].level, before(n)?, n))).collect();
    known.sort_unstable();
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
    blocks: &Blocks,
    homes: &[Option<usize>],
) -> Option<()> {
    let clusters = graph.clusters.iter().enumerate();
    let present =
        Lists::new(graph.level_count, clusters.flat_map(|(c, at)| at.levels.clone().map(move |level| (level, c))));
    let holds_an_end = |cluster, edge: usize| {
        graph.holds(cluster, graph.edges[edge].upper) || graph.holds(cluster, graph.edges[edge].lower)
    };
    for (index, block) in blocks.list.iter().enumerate().filter(|_| !graph.clusters.is_empty()) {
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
                (None, Kind::Run(edge)) if blocks.visible[index] => {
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
            terms.push(Term::between(index, blocks.walls(cluster), weight));
        }
        (terms.len() < MOST_TERMS).then_some(())?;
    }
    for edge in (0..graph.edges.len()).filter(|&edge| !graph.clusters.is_empty() && graph.span(&graph.edges[edge]) > 0)
    {
        for (upper, lower) in blocks.path(graph, edge).zip(blocks.path(graph, edge).skip(1)) {
            let level = blocks.list[upper].bottom as usize;
            let beside =
                present[level].iter().filter(|&&c| level < *graph.clusters[c].levels.end() && !holds_an_end(c, edge));
            terms.extend(
                beside
                    .flat_map(|&cluster| blocks.walls(cluster))
                    .map(|wall| Term::between(wall, [upper, lower], THROUGH_FOREIGN_WALL)),
            );
        }
        (terms.len() < MOST_TERMS).then_some(())?;
    }
    Some(())
}

/// An edge within a level arches over the blocks between its ends, and crosses what arrives at them.
fn add_arch_terms(terms: &mut Vec<Term>, diagram: &Diagram, graph: &LevelGraph, blocks: &Blocks) {
    for edge in
        graph.edges.iter().filter(|edge| graph.span(edge) == 0 && !edge.is_loop() && diagram.edges[edge.id].visible)
    {
        let Some(above) = graph.nodes[edge.upper].level.checked_sub(1).filter(|_| terms.len() < MOST_TERMS) else {
            continue;
        };
        let arrivals = blocks.gap(above).map(|segment| segment.lower as usize);
        let others = arrivals.filter(|&block| block != edge.upper && block != edge.lower);
        terms.extend(others.map(|block| Term::between(block, [edge.upper, edge.lower], CROSSING)));
    }
}
