//! The constructed start: the written order, refined. It decides how wide a grid the clusters need.

use super::arrangement::Arrangement;
use super::blocks::Blocks;
use super::network::Network;
use super::precedences;
use super::refine::{self, Refiner};
use super::rules::Rules;
use super::starts::{self, Forest, Walk};
use super::trunks::{self, Keys};
use super::written::{self, WrittenOrder};
use crate::level::{Context, LevelGraph};

/// Beyond this many blocks the ordering finds a far better start than sifting from scratch does.
const MOST_BLOCKS_REFINED: usize = 3000;

pub(crate) struct Draft {
    pub(super) graph: LevelGraph,
    pub(super) trunk_keys: Keys,
    /// In the non-proper style.
    pub(super) network: Network,
    /// The edges that the network ignores.
    pub(super) overlay: Vec<bool>,
    pub(super) arrangement: Arrangement,
    /// For each node its place in the written order, or in that of an earlier layout.
    pub(super) reference: Vec<u32>,
    /// The wished precedences between nodes that do not contradict each other or the clusters.
    pub(super) precedences: Vec<(usize, usize)>,
}

impl Draft {
    pub fn new(context: &Context, graph: LevelGraph) -> Self {
        let (overlay, trunk_keys) = (written::overlay(context, &graph), trunks::keys(context, &graph));
        let blocks =
            Blocks::shared(context.diagram, &graph, &trunks::leaders(context, &graph, &trunk_keys, &overlay, &[]));
        let network = Network::new(context.diagram, &graph, blocks, WrittenOrder::new(context, &graph), &overlay);
        let mut precedences = precedences::wished(context.diagram, &graph);
        let walked = |walk| Forest::new(&network, walk).keys();
        let keys = previous_keys(context, &graph, &network).unwrap_or_else(|| walked(Walk::AsWritten));
        let written = starts::by_keys(&graph, &network, &keys, &precedences);
        precedences.retain(|&(left, right)| written.rank[left] < written.rank[right]);
        let reference = written.rank[..graph.nodes.len()].to_vec();
        let homes: Vec<_> = graph.nodes.iter().map(|node| node.cluster).collect();
        let rules = Rules::new(context, &graph, &network, &homes, &precedences, &reference);

        let mut refiner = Refiner::new(context, &graph, &network, &rules);
        let is_worth_it =
            network.list.len() <= MOST_BLOCKS_REFINED || !graph.clusters.is_empty() || !context.previous.is_empty();
        let work =
            if is_worth_it { (refine::budget(context, &network) as f64 * refine::DRAFT_SHARE) as u64 } else { 0 };
        let mut best = refiner.measure(written, 8);
        if best.faults > 0.0 {
            // A graph that branches upwards is plane when it is walked from below.
            let upwards = refiner.measure(starts::by_keys(&graph, &network, &walked(Walk::Up), &precedences), 8);
            best = if upwards.faults == 0.0 { upwards } else { best };
        }
        let arrangement = refiner.refine(best, work).arrangement;
        Self { graph, trunk_keys, network, overlay, arrangement, reference, precedences }
    }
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
