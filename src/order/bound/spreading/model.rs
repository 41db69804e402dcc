//! A problem as the bound over nodes sees it: positions, springs and the tree of clusters.
//!
//! A position is a column measured from the middle of the grid. After the nodes comes one more point,
//! the *unit*, whose position is 1. A pinned node is a multiple of it, which keeps every term quadratic.

use std::ops::Range;

use petgraph::unionfind::UnionFind;

use crate::order::Problem;
use crate::support::lists::Lists;

pub(super) struct Model<'a> {
    pub problem: &'a Problem,
    /// Two different nodes and a positive weight, in multiples of `scale`.
    pub springs: Vec<(usize, usize, f64)>,
    /// A power of two near the mean weight.
    pub scale: f64,
    /// The position of each pinned node.
    pub pins: Vec<(usize, f64)>,
    pub levels: Vec<Vec<usize>>,
    /// Equal for nodes that springs and pins hold together. Others can be moved apart for free.
    pub piece: Vec<usize>,
    pub neighbours: Lists<usize>,
    /// The levels of each cluster.
    pub heights: Vec<Range<usize>>,
    pub least_widths: Vec<usize>,
}

/// Some nodes of one sibling, which is a cluster or the node itself, and the least width of that sibling.
pub(super) struct Block {
    pub nodes: Vec<u32>,
    pub width: usize,
}

impl<'a> Model<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let count = problem.nodes.len();
        let edges = problem.edges.iter().filter(|edge| edge.upper != edge.lower && edge.weight > 0.0);
        let mut springs: Vec<_> = edges.map(|edge| (edge.upper, edge.lower, edge.weight)).collect();
        let mean = springs.iter().map(|spring| spring.2).sum::<f64>() / springs.len() as f64;
        let scale = if mean.is_normal() { 2f64.powi(mean.log2().round() as i32) } else { 1.0 };
        springs.iter_mut().for_each(|spring| spring.2 /= scale);
        let position = |pin: usize| pin as f64 - (problem.width - 1) as f64 / 2.0;
        let pins: Vec<_> = (0..count).filter_map(|node| Some((node, position(problem.nodes[node].pin?)))).collect();
        let mut pieces = UnionFind::new(count);
        springs.iter().for_each(|&(a, b, _)| _ = pieces.union(a, b));
        pins.windows(2).for_each(|two| _ = pieces.union(two[0].0, two[1].0));
        Self {
            problem,
            neighbours: Lists::new(count, springs.iter().flat_map(|&(a, b, _)| [(a, b), (b, a)])),
            springs,
            scale,
            pins,
            levels: problem.levels(),
            piece: pieces.into_labeling(),
            heights: problem.cluster_ranges(|node| problem.nodes[node].level),
            least_widths: problem.least_cluster_widths(),
        }
    }

    /// The number of the unit.
    pub fn unit(&self) -> usize {
        self.problem.nodes.len()
    }

    pub fn points(&self) -> usize {
        self.unit() + 1
    }

    pub fn position(&self, column: usize) -> f64 {
        column as f64 - (self.problem.width - 1) as f64 / 2.0
    }

    /// The free point that `point` is a multiple of, and the factor.
    pub fn variable(&self, point: usize) -> (usize, f64) {
        self.problem
            .nodes
            .get(point)
            .and_then(|node| node.pin)
            .map_or((point, 1.0), |pin| (self.unit(), self.position(pin)))
    }

    /// The greatest square of the position of `point`.
    pub fn reach(&self, point: usize) -> f64 {
        self.problem.nodes.get(point).map_or(1.0, |node| self.outermost(node.level, 1))
    }

    /// The greatest sum of the squared positions of `count` nodes of `level`.
    pub fn outermost(&self, level: usize, count: usize) -> f64 {
        self.outer_squares(level).take(count).sum()
    }

    /// The squares of the positions open to `level`, the greatest first.
    pub fn outer_squares(&self, level: usize) -> impl Iterator<Item = f64> {
        let mut span = self.problem.span(self.levels[level].len());
        std::iter::from_fn(move || {
            let is_left = span.start + span.end <= self.problem.width;
            (if is_left { span.next() } else { span.next_back() }).map(|column| self.position(column).powi(2))
        })
    }

    /// Splits `nodes` into the blocks that the siblings in the innermost cluster around them all hold.
    /// `None` unless those siblings share a level, which keeps them apart on all levels.
    pub fn blocks(&self, nodes: &[u32]) -> Option<Vec<Block>> {
        let problem = self.problem;
        let first = *nodes.first()? as usize;
        // Parents come first, so the least is the outermost.
        let scope = nodes.iter().map(|&node| problem.common_cluster(first, node as usize)).min()?;
        let holder = |node: u32| problem.ancestry(node as usize).take_while(|&cluster| Some(cluster) != scope).last();
        let mut held: Vec<_> = nodes.iter().map(|&node| (holder(node), node)).collect();
        held.sort_unstable();
        let shared = held.iter().fold(0..usize::MAX, |shared, &(holder, node)| {
            let level = problem.nodes[node as usize].level;
            let own = holder.map_or(level..level + 1, |cluster| self.heights[cluster].clone());
            shared.start.max(own.start)..shared.end.min(own.end)
        });
        let block = |held: &[(Option<usize>, u32)]| Block {
            nodes: held.iter().map(|held| held.1).collect(),
            width: held[0].0.map_or(1, |cluster| self.least_widths[cluster]),
        };
        let blocks = held.chunk_by(|a, b| a.0.is_some() && a.0 == b.0).map(block);
        (!shared.is_empty() && held.is_sorted_by(|a, b| a < b)).then(|| blocks.collect())
    }

    /// Whether no two of `nodes` can have the same column.
    pub fn are_apart(&self, nodes: &[u32]) -> bool {
        let level = |node: &u32| self.problem.nodes[*node as usize].level;
        if nodes.is_sorted_by(|a, b| a < b && level(a) == level(b)) {
            return true;
        }
        let mut pending = vec![nodes.to_vec()];
        while let Some(nodes) = pending.pop() {
            let Some(blocks) = self.blocks(&nodes) else { return false };
            pending.extend(blocks.into_iter().map(|block| block.nodes).filter(|nodes| nodes.len() > 1));
        }
        true
    }
}
