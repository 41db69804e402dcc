//! A first arrangement with few crossings and little sideways travel, on the best of several
//! levellings. It decides how wide a grid the clusters need, and starts the ordering.

use rand::RngExt;

use super::Context;
use super::arrangement::Arrangement;
use super::blocks::Blocks;
use super::descent::{self, Descent, Scored};
use super::rules::{self, Rules};
use super::starts::{self, Forest, Walk};
use crate::level::LevelGraph;
use crate::options::Style;

/// Beyond this many blocks the ordering finds a far better start than a search from scratch does.
const MOST_BLOCKS_SEARCHED: usize = 3000;
/// In crossings.
const MOST_NOISE: f64 = 3.0;
const WARM_ROUNDS: usize = 4;
const MOST_BARYCENTRE_STEPS: usize = 8;

pub(crate) struct Sketch {
    pub(super) graph: LevelGraph,
    /// In the non-proper style.
    pub(super) blocks: Blocks,
    pub(super) best: Scored,
    /// The wished precedences between nodes that do not contradict each other or the clusters.
    pub(super) precedences: Vec<(usize, usize)>,
    rules: Rules,
}

impl Sketch {
    /// Takes at least one levelling.
    pub fn best_of(context: &Context, levellings: Vec<LevelGraph>) -> Self {
        let balance = descent::balance(context);
        let trial_share = 0.45 / levellings.len().max(2) as f64;
        let trials = levellings.into_iter().map(|graph| Self::new(context, graph).searched(context, trial_share, 0));
        let better = |best: Self, next: Self| {
            if next.best.score(balance) < best.best.score(balance) - 0.05 { next } else { best }
        };
        trials.reduce(better).expect("there is always a levelling").searched(context, 0.55, 1)
    }

    fn new(context: &Context, graph: LevelGraph) -> Self {
        let blocks = Blocks::new(context.diagram, &graph, Style::NonProper);
        let mut precedences = rules::wished_precedences(context.diagram, &graph);
        let keys =
            previous_keys(context, &graph, &blocks).unwrap_or_else(|| Forest::new(&blocks, Walk::Down, None).keys());
        let first = starts::by_keys(&graph, &blocks, &keys, &precedences);
        precedences.retain(|&(left, right)| first.rank[left] < first.rank[right]);
        let homes: Vec<_> = graph.nodes.iter().map(|node| node.cluster).collect();
        let rules = Rules::new(context, &graph, &blocks, &homes, &precedences);

        let mut descent = Descent::new(context, &graph, &blocks, &rules);
        let mut best = descent.measure(first, 8);
        if best.cost > 0.0 {
            let upwards = starts::by_keys(&graph, &blocks, &Forest::new(&blocks, Walk::Up, None).keys(), &precedences);
            let upwards = descent.measure(upwards, 8);
            best = if upwards.cost < best.cost { upwards } else { best };
        }
        Self { graph, blocks, best, precedences, rules }
    }

    /// Searches with `share` of the budget, by turns from the best so far and from a fresh start.
    fn searched(mut self, context: &Context, share: f64, stream: u64) -> Self {
        let (graph, blocks) = (&self.graph, &self.blocks);
        let is_chain = blocks.list.len() == graph.level_count;
        if is_chain
            || (blocks.list.len() > MOST_BLOCKS_SEARCHED && graph.clusters.is_empty() && context.previous.is_empty())
        {
            return self;
        }
        let balance = descent::balance(context);
        let mut descent = Descent::new(context, graph, blocks, &self.rules);
        descent.random.set_stream(stream);
        descent.allow((descent::budget(context, blocks) as f64 * share) as u64);
        let mut attempts = 0;
        // Without crossings, the ordering is the better judge of what is left to gain.
        while !descent.exhausted() && self.best.cost > 0.0 {
            let fresh = attempts % 2 == 1 && context.previous.is_empty();
            let start = if fresh { self.fresh_start(&mut descent) } else { self.best.clone() };
            let noise = if attempts == 0 && stream == 0 { 0.0 } else { descent.random.random_range(0.5..MOST_NOISE) };
            let found = descent.improve(start, balance, noise, if noise > 0.0 { WARM_ROUNDS } else { 0 });
            if found.score(balance) < self.best.score(balance) - 1e-3 {
                self.best = found;
            }
            attempts += 1;
        }
        self
    }

    /// A random walk's order, after some steps of the barycentre method.
    fn fresh_start(&self, descent: &mut Descent) -> Scored {
        let (graph, blocks) = (&self.graph, &self.blocks);
        let walk = [Walk::Down, Walk::Up, Walk::Both][descent.random.random_range(0..3)];
        let keys = Forest::new(blocks, walk, Some(&mut descent.random)).keys();
        let mut arrangement: Arrangement = starts::by_keys(graph, blocks, &keys, &self.precedences);
        arrangement.relax(graph, blocks, 2);
        for _ in 0..descent.random.random_range(0..MOST_BARYCENTRE_STEPS) {
            let wishes = arrangement.wishes(graph, blocks);
            arrangement = starts::by_keys(graph, blocks, &wishes, &self.precedences);
            arrangement.space(blocks, &wishes);
        }
        descent.measure(arrangement, 4)
    }
}

/// The earlier columns of the nodes that had one; other blocks follow their neighbours.
fn previous_keys(context: &Context, graph: &LevelGraph, blocks: &Blocks) -> Option<Vec<f64>> {
    let column = |node: &crate::level::Node| Some(context.previous.get(node.id).copied()??.1 as f64);
    let mut keys: Vec<_> = graph.nodes.iter().map(column).collect();
    keys.resize(blocks.first_wall, None);
    let mut known: std::collections::VecDeque<_> = (0..keys.len()).filter(|&block| keys[block].is_some()).collect();
    known.front()?;
    while let Some(block) = known.pop_front() {
        for &(other, _) in &blocks.neighbours[block] {
            if keys[other as usize].is_none() {
                keys[other as usize] = keys[block].map(|key| key + 0.01);
                known.push_back(other as usize);
            }
        }
    }
    Some(keys.into_iter().map(|key| key.unwrap_or(1e9)).collect())
}
