//! The order that rows are measured against, so that a drawing stays put and like parts are drawn alike.

use crate::level::LevelGraph;

/// A node is compared with this many of those that follow it on its level.
const REACH: usize = 24;
/// Disorder is a share of at least so many pairs, or one pair of a tiny graph would outweigh a crossing.
const FEWEST_PAIRS: usize = 10;

pub(super) struct Reference {
    /// The nodes level by level, each level from left to right, and the index of each node in it.
    sequence: Vec<u32>,
    places: Vec<u32>,
    levels: Vec<u32>,
    /// What disorder is a share of.
    pub pair_count: usize,
}

impl Reference {
    /// `rank` orders the nodes.
    pub fn new(graph: &LevelGraph, rank: &[u32]) -> Self {
        let levels: Vec<_> = graph.nodes.iter().map(|node| node.level as u32).collect();
        let mut sequence: Vec<_> = (0..levels.len() as u32).collect();
        sequence.sort_by_key(|&node| (levels[node as usize], rank[node as usize]));
        let mut places = vec![0; levels.len()];
        (0..).zip(&sequence).for_each(|(place, &node)| places[node as usize] = place);
        let mut reference = Self { sequence, places, levels, pair_count: 0 };
        reference.pair_count =
            (0..graph.nodes.len() as u32).map(|node| reference.after(node).count()).sum::<usize>().max(FEWEST_PAIRS);
        reference
    }

    fn on_level<'a>(&'a self, node: u32, others: impl Iterator<Item = &'a u32>) -> impl Iterator<Item = u32> {
        let level = self.levels[node as usize];
        others.copied().take(REACH).take_while(move |&other| self.levels[other as usize] == level)
    }

    /// The nodes that should be left of `node`.
    pub fn before(&self, node: u32) -> impl Iterator<Item = u32> {
        self.on_level(node, self.sequence[..self.places[node as usize] as usize].iter().rev())
    }

    /// The nodes that should be right of `node`.
    pub fn after(&self, node: u32) -> impl Iterator<Item = u32> {
        self.on_level(node, self.sequence[self.places[node as usize] as usize + 1..].iter())
    }

    /// The share of the pairs that `rank` has the other way round.
    pub fn disorder(&self, rank: &[u32]) -> f64 {
        let turned = |&node: &u32| self.after(node).filter(|&other| rank[other as usize] < rank[node as usize]).count();
        self.sequence.iter().map(turned).sum::<usize>() as f64 / self.pair_count as f64
    }
}
