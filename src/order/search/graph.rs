//! A problem indexed for search: what each node is tied to, in flat arrays that all runs share.

use std::ops::Range;

use crate::order::Problem;
use crate::support::lists::Lists;

/// The far end of an edge.
#[derive(Clone, Copy, Default)]
pub(super) struct Neighbour {
    pub node: u32,
    pub level: u32,
    pub weight: f64,
}

/// Node lists have one more entry than there are nodes: that of [`Graph::vacancy`].
pub(super) struct Graph<'a> {
    pub problem: &'a Problem,
    pub levels: Vec<Vec<usize>>,
    pub level_of: Vec<u32>,
    /// The columns open to each level.
    pub spans: Vec<Range<i32>>,
    pub neighbours: Lists<Neighbour>,
    /// The neighbours above and below, along edges that can cross.
    pub crossers: [Lists<u32>; 2],
    /// The nodes that must be left of a node, and those that must be right of it.
    pub precedences: [Lists<u32>; 2],
    pub pinned: Vec<bool>,
    /// The nodes that have a choice of column, level by level.
    pub movable: Vec<u32>,
    pub slant_price: f64,
    pub crossing_price: f64,
}

impl<'a> Graph<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let keys = problem.nodes.len() + 1;
        let levels = problem.levels();
        let (slant_price, crossing_price) = problem.prices();
        let spans: Vec<_> = (levels.iter().map(|level| problem.span(level.len())))
            .map(|span| span.start as i32..span.end as i32)
            .collect();
        let neighbour =
            |node: usize, weight| Neighbour { node: node as u32, level: problem.nodes[node].level as u32, weight };
        let neighbours = (problem.edges.iter().filter(|edge| edge.upper != edge.lower))
            .filter(|edge| slant_price > 0.0 || problem.can_cross(edge))
            .map(|edge| (edge, if slant_price > 0.0 { edge.weight } else { 1.0 }))
            .flat_map(|(edge, weight)| {
                [(edge.upper, neighbour(edge.lower, weight)), (edge.lower, neighbour(edge.upper, weight))]
            });
        let both_ways = |pairs: &[(usize, usize)]| {
            [
                Lists::new(keys, pairs.iter().map(|&(first, second)| (second, first as u32))),
                Lists::new(keys, pairs.iter().map(|&(first, second)| (first, second as u32))),
            ]
        };
        let crossers: Vec<_> = (problem.edges.iter().filter(|edge| crossing_price > 0.0 && problem.can_cross(edge)))
            .map(|edge| (edge.upper, edge.lower))
            .collect();
        let pinned: Vec<_> = problem.nodes.iter().map(|node| node.pin.is_some()).chain([false]).collect();
        let movable = (levels.iter().zip(&spans).filter(|(_, span)| span.len() > 1))
            .flat_map(|(level, _)| level.iter().filter(|&&node| !pinned[node]).map(|&node| node as u32))
            .collect();
        Self {
            problem,
            level_of: problem.nodes.iter().map(|node| node.level as u32).collect(),
            neighbours: Lists::new(keys, neighbours),
            crossers: both_ways(&crossers),
            precedences: both_ways(&problem.precedences),
            levels,
            spans,
            pinned,
            movable,
            slant_price,
            crossing_price,
        }
    }

    /// The node without edges that stands for every empty cell.
    #[inline]
    pub fn vacancy(&self) -> usize {
        self.problem.nodes.len()
    }

    /// The work of one pass over all nodes and edges that sorts them.
    pub fn pass_work(&self) -> u64 {
        let per_edge = if self.crossing_price > 0.0 { 110 } else { 20 };
        (500 + 120 * self.problem.nodes.len() + per_edge * self.problem.edges.len() + 60 * self.levels.len()) as u64
    }

    /// The weighted mean position of those neighbours of `node` that `counts` accepts, and their weight.
    pub fn barycentre(
        &self,
        node: usize,
        positions: &[f64],
        counts: impl Fn(&Neighbour) -> bool,
    ) -> Option<(f64, f64)> {
        let (sum, weight) = (self.neighbours[node].iter().filter(|neighbour| counts(neighbour))).fold(
            (0.0, 0.0),
            |(sum, weight), neighbour| {
                (sum + neighbour.weight * positions[neighbour.node as usize], weight + neighbour.weight)
            },
        );
        (weight > 0.0).then(|| (sum / weight, weight))
    }
}
