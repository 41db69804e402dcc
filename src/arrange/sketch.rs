//! A first arrangement with few crossings, little sideways travel and a narrow page, on the best of
//! several levellings. It decides how wide a grid the clusters need, and starts the ordering.

use rayon::prelude::*;

use super::blocks::Blocks;
use super::descent::{self, Descent, Scored};
use super::network::Network;
use super::precedences;
use super::rules::Rules;
use super::starts::{self, Forest, Walk};
use super::tracks::{self, Fan};
use super::written::{self, WrittenOrder};
use crate::level::{Context, LevelGraph, Levelling, Levellings, Shape};

/// Beyond this many blocks the ordering finds a far better start than a search from scratch does.
const MOST_BLOCKS_SEARCHED: usize = 3000;
/// The edges of a smaller fan begin on tracks of their own, and join later where that pays.
const FEWEST_SHARING_AT_FIRST: usize = 6;
/// What the shape of the page counts against the crossings.
const SHAPE_WEIGHT: f64 = 0.4;
/// In crossings.
const MOST_NOISE: f64 = 3.0;
const WARM_ROUNDS: usize = 4;
const MOST_BARYCENTRE_STEPS: usize = 8;

pub(crate) struct Sketch {
    pub(super) graph: LevelGraph,
    /// In the non-proper style.
    pub(super) network: Network,
    /// The edges that the network ignores.
    pub(super) overlay: Vec<bool>,
    pub(super) best: Scored,
    /// The wished precedences between nodes that do not contradict each other or the clusters.
    pub(super) precedences: Vec<(usize, usize)>,
    rules: Rules,
    is_folded: bool,
}

impl Sketch {
    pub fn best_of(context: &Context, Levellings { list, shape }: Levellings) -> Self {
        let trial_share = 0.45 / list.len().max(2) as f64;
        let trial = |levelling| Self::new(context, levelling).searched(context, trial_share, 0);
        let trials: Vec<_> = list.into_par_iter().map(trial).collect();
        let better = |best: Self, next: Self| if next.beats(&best, context, shape) { next } else { best };
        let best = trials.into_iter().reduce(better).expect("there is always a levelling");
        // In a tangle the ordering finds the better start, and untangling gets this share instead.
        if best.best.is_tangle() && context.previous.is_empty() { best } else { best.searched(context, 0.55, 1) }
    }

    fn verdict(&self, context: &Context, shape: Shape) -> f64 {
        let balance = descent::balance(context);
        self.best.score_of_edges(balance) + SHAPE_WEIGHT * shape.cost(self.best.width, self.graph.level_count)
    }

    /// Only a ribbon pays for its shape with crossings, and not if it has none, unless a shape was asked for.
    fn beats(&self, other: &Self, context: &Context, shape: Shape) -> bool {
        let is_asked_for = context.settings.aspect.is_some() || context.settings.max_width.is_some();
        let is_ribbon = other.best.width > shape.fitting_width(other.graph.level_count);
        let may_tangle = match self.is_folded {
            true => is_asked_for || (is_ribbon && other.best.cost > 0.0),
            false => other.best.cost > 0.0,
        };
        (may_tangle || self.best.cost <= other.best.cost)
            && self.verdict(context, shape) < other.verdict(context, shape) - 0.05
    }

    fn new(context: &Context, Levelling { graph, keys, is_folded }: Levelling) -> Self {
        let overlay = written::overlay(context, &graph);
        let fans = tracks::fans(context, &graph, &overlay);
        let is_crowd = |fan: &&Fan| fan.edges.len() >= FEWEST_SHARING_AT_FIRST;
        let leaders = tracks::leaders(&graph, fans.iter().filter(is_crowd));
        let blocks = Blocks::shared(context.diagram, &graph, &leaders);
        let network = Network::new(context.diagram, &graph, blocks, WrittenOrder::new(context, &graph), &overlay);
        let mut precedences = precedences::wished(context.diagram, &graph);
        let walked = |walk| Forest::new(&network, walk, None).keys();
        let given = previous_keys(context, &graph, &network).unwrap_or_else(|| walked(Walk::Down));
        let first = starts::by_keys(&graph, &network, &given, &precedences);
        precedences.retain(|&(left, right)| first.rank[left] < first.rank[right]);
        let homes: Vec<_> = graph.nodes.iter().map(|node| node.cluster).collect();
        let rules = Rules::new(context, &graph, &network, &homes, &precedences);

        let (mut descent, balance) = (Descent::new(context, &graph, &network, &rules, 0), descent::balance(context));
        let mut best = descent.measure(first, 8);
        let others = std::iter::once_with(|| walked(Walk::Up)).chain(keys.map(|keys| with_runs(&network, keys)));
        for keys in others.take(if best.cost > 0.0 { 2 } else { 0 }) {
            let other = descent.measure(starts::by_keys(&graph, &network, &keys, &precedences), 8);
            best = if other.cost == 0.0 || other.score(balance) < best.score(balance) { other } else { best };
        }
        Self { graph, network, overlay, best, precedences, rules, is_folded }
    }

    /// Searches with `share` of the budget, by turns from the best so far and from a fresh start.
    fn searched(mut self, context: &Context, share: f64, stream: u64) -> Self {
        let (graph, network) = (&self.graph, &self.network);
        let is_chain = network.list.len() == graph.level_count;
        if is_chain
            || (network.list.len() > MOST_BLOCKS_SEARCHED && graph.clusters.is_empty() && context.previous.is_empty())
        {
            return self;
        }
        let balance = descent::balance(context);
        let mut descent = Descent::new(context, graph, network, &self.rules, stream);
        descent.allow((descent::budget(context, network) as f64 * share) as u64);
        let mut attempts = 0;
        // Without crossings, the ordering is the better judge of what is left to gain.
        while !descent.exhausted() && self.best.cost > 0.0 {
            let fresh = attempts % 2 == 1 && context.previous.is_empty();
            let start = if fresh { self.fresh_start(&mut descent) } else { self.best.clone() };
            let noise = 0.5 + (MOST_NOISE - 0.5) * descent.random().fraction();
            let found = match attempts == 0 && stream == 0 {
                true => descent.improve(start, balance, 0.0, 0),
                false => descent.improve(start, balance, noise, WARM_ROUNDS),
            };
            if found.cost == 0.0 || found.score(balance) < self.best.score(balance) - 1e-3 {
                self.best = found;
            }
            attempts += 1;
        }
        self
    }

    /// A random walk's order, after some steps of the barycentre method.
    fn fresh_start(&self, descent: &mut Descent) -> Scored {
        let (graph, network) = (&self.graph, &self.network);
        let walk = [Walk::Down, Walk::Up, Walk::Both][descent.random().below(3)];
        let keys = Forest::new(network, walk, Some(descent.random())).keys();
        let mut arrangement = starts::by_keys(graph, network, &keys, &self.precedences);
        arrangement.relax(graph, network, 2);
        for _ in 0..descent.random().below(MOST_BARYCENTRE_STEPS) {
            let wishes = arrangement.wishes(graph, network);
            arrangement = starts::by_keys(graph, network, &wishes, &self.precedences);
            arrangement.space(network, &wishes);
        }
        descent.measure(arrangement, 4)
    }
}

/// Adds to the keys of the nodes one for each run, amid its ends.
fn with_runs(network: &Network, mut keys: Vec<f64>) -> Vec<f64> {
    for ends in (network.node_count..network.first_wall).map(|run| &network.neighbours[run]) {
        let sum: f64 = ends.iter().map(|end| f64::from(end.weight) * keys[end.block as usize]).sum();
        keys.push(sum / ends.iter().map(|end| f64::from(end.weight)).sum::<f64>());
    }
    keys
}

/// The earlier columns of the nodes that had one; other blocks follow their neighbours.
fn previous_keys(context: &Context, graph: &LevelGraph, network: &Network) -> Option<Vec<f64>> {
    let column = |node: &crate::level::Node| Some(context.previous.get(node.id).copied()??.1 as f64);
    let mut keys: Vec<_> = graph.nodes.iter().map(column).collect();
    keys.resize(network.first_wall, None);
    let mut known: std::collections::VecDeque<_> = (0..keys.len()).filter(|&block| keys[block].is_some()).collect();
    known.front()?;
    while let Some(block) = known.pop_front() {
        for other in network.neighbours[block].iter().map(|other| other.block as usize) {
            if keys[other].is_none() {
                keys[other] = keys[block].map(|key| key + 0.01);
                known.push_back(other);
            }
        }
    }
    Some(keys.into_iter().map(|key| key.unwrap_or(1e9)).collect())
}
