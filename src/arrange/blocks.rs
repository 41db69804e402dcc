//! The things that stand in rows. A block is vertical: it has one place on all its levels.

use std::ops::{Range, RangeInclusive};

use crate::diagram::Diagram;
use crate::level::{self, LevelGraph};
use crate::support::lists::Lists;

/// The room that estimates of position leave on each side of a run or wall.
pub(super) const LINE_ROOM: f64 = 4.5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Node(usize),
    /// A vertical piece of an edge between its ends. Of edges that share it, the longest is named.
    Run(usize),
    /// A cluster's wall. Of the two, the one that comes first in the row is the left one.
    Wall(usize),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Block {
    pub kind: Kind,
    pub top: u32,
    pub bottom: u32,
    /// Half its width with spacing; always positive.
    pub reach: f64,
}

impl Block {
    pub fn levels(&self) -> RangeInclusive<usize> {
        self.top as usize..=self.bottom as usize
    }
}

/// Nodes come first, under their own indices, then runs, then two walls for each cluster.
#[derive(Clone)]
pub(crate) struct Blocks {
    pub list: Vec<Block>,
    pub level_count: usize,
    pub node_count: usize,
    pub first_wall: usize,
    /// The runs of each edge, from the top.
    pub runs: Vec<Range<usize>>,
}

impl Blocks {
    /// Each long edge has a run of its own, or one for each level if `is_proper`.
    pub(super) fn apart(diagram: &Diagram, graph: &LevelGraph, is_proper: bool) -> Self {
        Self::new(diagram, graph, |edge| edge, is_proper)
    }

    /// Each long edge has one run: that of its leader, which passes at least the same levels.
    pub(super) fn shared(diagram: &Diagram, graph: &LevelGraph, leaders: &[usize]) -> Self {
        Self::new(diagram, graph, |edge| leaders[edge], false)
    }

    fn new(diagram: &Diagram, graph: &LevelGraph, leader: impl Fn(usize) -> usize, is_proper: bool) -> Self {
        let block =
            |kind, top: usize, bottom: usize, reach| Block { kind, top: top as u32, bottom: bottom as u32, reach };
        let mut list: Vec<_> = (graph.nodes.iter().zip(level::node_widths(diagram, graph)).enumerate())
            .map(|(index, (node, width))| block(Kind::Node(index), node.level, node.level, width / 2.0))
            .collect();
        let mut runs = Vec::with_capacity(graph.edges.len());
        for (index, edge) in graph.edges.iter().enumerate() {
            let (first, passed) = (list.len(), graph.nodes[edge.upper].level + 1..graph.nodes[edge.lower].level);
            let mut top = passed.start;
            for end in (passed.start + 1..=passed.end).filter(|_| leader(index) == index) {
                if end == passed.end || is_proper {
                    list.push(block(Kind::Run(index), top, end - 1, LINE_ROOM));
                    top = end;
                }
            }
            runs.push(first..list.len());
        }
        let runs = (0..runs.len()).map(|edge| runs[leader(edge)].clone()).collect();
        let first_wall = list.len();
        for (index, cluster) in graph.clusters.iter().enumerate() {
            list.extend([block(Kind::Wall(index), *cluster.levels.start(), *cluster.levels.end(), LINE_ROOM); 2]);
        }
        Self { level_count: graph.level_count, node_count: graph.nodes.len(), list, first_wall, runs }
    }

    pub fn walls(&self, cluster: usize) -> [usize; 2] {
        [self.first_wall + 2 * cluster, self.first_wall + 2 * cluster + 1]
    }

    /// The blocks of an edge from its upper end to its lower.
    pub fn path(&self, graph: &LevelGraph, edge: usize) -> impl DoubleEndedIterator<Item = usize> + Clone + use<> {
        let ends = &graph.edges[edge];
        std::iter::once(ends.upper).chain(self.runs[edge].clone()).chain([ends.lower])
    }

    /// The blocks of each level, for blocks in left-to-right `order`.
    pub fn rows(&self, order: &[u32]) -> Lists<u32> {
        let on_levels = |&block: &u32| self.list[block as usize].levels().map(move |level| (level, block));
        Lists::new(self.level_count, order.iter().flat_map(on_levels))
    }

    /// Packs block `index` against `fronts`, the room that is taken on each level. Returns the room before it.
    #[inline]
    pub(super) fn pack(&self, index: u32, fronts: &mut [f64]) -> f64 {
        let block = &self.list[index as usize];
        if block.top == block.bottom {
            let front = &mut fronts[block.top as usize];
            return std::mem::replace(front, *front + 2.0 * block.reach);
        }
        let fronts = &mut fronts[block.levels()];
        let before = greatest(fronts);
        fronts.fill(before + 2.0 * block.reach);
        before
    }

    /// For each block, the least room that those before it in `order` take.
    pub(super) fn room_before<'a>(&self, order: impl Iterator<Item = &'a u32>) -> Vec<f64> {
        let (mut fronts, mut room) = (vec![0.0; self.level_count], vec![0.0; self.list.len()]);
        order.for_each(|&block| room[block as usize] = self.pack(block, &mut fronts));
        room
    }

    /// The least width of the page: the longest path through the rows of `order`.
    pub(super) fn width(&self, order: &[u32]) -> f64 {
        let mut fronts = vec![0.0; self.level_count];
        order.iter().for_each(|&block| _ = self.pack(block, &mut fronts));
        greatest(&fronts)
    }
}

/// Of numbers that are not negative.
#[inline]
pub(super) fn greatest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, &value| if value > most { value } else { most })
}
