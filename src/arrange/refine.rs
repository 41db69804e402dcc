//! The refinement: rounds of global sifting (Bachmaier, Brandenburg, Brunner and Hübner), under a budget of
//! counted work. It never returns an arrangement with a worse score than it was given.
//!
//! Its random numbers come from the names of the nodes, so a small edit leaves most of its moves as they were.

use super::arrangement::Arrangement;
use super::blocks::Kind;
use super::network::{Neighbour, Network};
use super::rules::Rules;
use super::score::{Prices, Scored, Weights};
use super::sift::Sifter;
use super::starts::{self, Forest, Walk};
use crate::level::{Context, LevelGraph};
use crate::options::{Effort, Objective};
use crate::support::random::Random;

/// Paths pay for what they exceed this part of the width by.
const AIM: f64 = 0.92;
/// In a tree, a branch of this size is moved in every round, and larger ones less often.
const BRANCH_RATE: f64 = 3.0;
/// In crossings, for one reheating after the other.
const NOISES: [f64; 3] = [1.0, 2.0, 3.0];
/// With more faults, a fresh start seldom gains enough to be worth a wholly different picture.
const FEW_FAULTS: f64 = 20.0;
const MOST_BARYCENTRE_STEPS: usize = 7;
const WARM_ROUNDS: usize = 3;
/// A new attempt takes the lead if its score is this much better, so that a near tie changes nothing.
pub(super) const MARGIN: f64 = 0.03;
/// The part of the budget that the draft gets. The ordering's solution gets the rest.
pub(super) const DRAFT_SHARE: f64 = 0.4;
/// A round that gains less of the score than this is idle.
const LEAST_GAIN: f64 = 0.005;

/// The work for refining all starts of `network`, in units of a few nanoseconds.
pub(super) fn budget(context: &Context, network: &Network) -> u64 {
    let size = network.list.len() as f64;
    // Each block gets more in a larger graph, up to a limit for the whole. Past some thousand blocks, where
    // nobody follows single lines, there is only work for a round or two.
    let for_each = (100.0 * size).clamp(4000.0, 20_000.0);
    let shared = context.share * (10e6 + 5.0 * size * size).min(20e9 / size);
    let limit = shared + (4500.0 * size).min(10e6 + 300.0 * size);
    let factor = match (context.settings.effort, context.settings.objective) {
        (Effort::Fast, _) => 0.15,
        (_, Objective::Verticality) => 1.5,
        _ => 3.0,
    };
    ((size * for_each).min(limit) * factor) as u64
}

pub(super) struct Refiner<'a> {
    context: &'a Context<'a>,
    graph: &'a LevelGraph,
    network: &'a Network,
    rules: &'a Rules,
    sifter: Sifter<'a>,
    pub weights: Weights,
    limit: u64,
    /// Differs from round to round.
    seed: u64,
    group: Vec<u32>,
}

impl<'a> Refiner<'a> {
    pub fn new(context: &'a Context, graph: &'a LevelGraph, network: &'a Network, rules: &'a Rules) -> Self {
        let (weights, seed) = (Weights::new(context, graph), context.settings.seed << 32);
        let sifter = Sifter::new(network, rules, weights.width > 0.0);
        Self { context, graph, network, rules, sifter, weights, limit: 0, seed, group: Vec::new() }
    }

    fn is_exhausted(&self) -> bool {
        self.sifter.work >= self.limit || !self.rules.complete || self.context.watch.interruption().is_some()
    }

    /// Settles the rough positions in `steps` steps, and measures.
    pub fn measure(&mut self, mut arrangement: Arrangement, steps: usize) -> Scored {
        let network = self.network;
        let width = arrangement.relax(self.graph, network, steps).max(self.graph.free_width.unwrap_or(0.0));
        let size = network.list.len() + network.slants.total() + network.passing.total();
        self.sifter.work += (size * (10 + 2 * steps) + self.rules.terms.len()) as u64;
        Scored {
            faults: self.rules.faults(network, &arrangement),
            travel: arrangement.travel(network),
            width,
            disorder: self.rules.reference.disorder(&arrangement.rank),
            arrangement,
        }
    }

    /// Takes the prices and the aim for the width from `from`.
    fn prices(&mut self, from: &Scored, faults: f64) -> Prices {
        if let Some(gauge) = &mut self.sifter.gauge {
            gauge.aim_at(AIM * from.width, &from.arrangement.order);
        }
        from.prices(self.weights, faults, self.rules.reference.pair_count)
    }

    /// Gives each run from `first` on its best track, and leaves the rest in its order.
    pub fn choose_tracks(&mut self, mut best: Scored, first: usize, work: u64) -> Scored {
        self.limit = self.sifter.work + work;
        while !self.is_exhausted() && best.faults > 0.0 && first < self.network.first_wall {
            let (mut arrangement, prices) = (best.arrangement.clone(), self.prices(&best, best.faults));
            for run in first..self.network.first_wall {
                self.sift(&mut arrangement, [run as u32], false, prices);
            }
            let next = self.measure(arrangement, 0);
            if next.faults >= best.faults {
                break;
            }
            best = next;
        }
        best
    }

    /// Sifts until nothing is gained. While there are faults and work, it then sifts again, by turns from
    /// the shaken rows and from fresh ones.
    pub fn refine(&mut self, start: Scored, work: u64) -> Scored {
        self.limit = self.sifter.work + work;
        let mut best = self.descend(start, 0.0);
        // Cells of the proper style are bound to their clusters, which a fresh start does not know.
        let may_restart = self.context.previous.is_empty() && self.rules.bound_count == self.network.node_count;
        for (attempt, noise) in NOISES.into_iter().cycle().enumerate() {
            if self.is_exhausted() || best.faults == 0.0 {
                break;
            }
            let is_fresh = attempt % 2 == 1 && may_restart && best.faults <= FEW_FAULTS;
            let start = if is_fresh { self.fresh_start(attempt / 2 % MOST_BARYCENTRE_STEPS) } else { best.clone() };
            let found = self.descend(start, noise);
            if found.score(self.weights) < best.score(self.weights) - MARGIN {
                best = found;
            }
        }
        best
    }

    /// A random walk's order, after some `steps` of the barycentre method, and the nearer of its mirror images.
    fn fresh_start(&mut self, steps: usize) -> Scored {
        let (graph, network, rules) = (self.graph, self.network, self.rules);
        let by_keys = |keys: &[f64]| starts::by_keys(graph, network, keys, &rules.precedences);
        let mut arrangement = by_keys(&Forest::new(network, Walk::Random(!self.seed)).keys());
        arrangement.relax(graph, network, 2);
        for step in 0..=steps {
            let mut wishes = arrangement.wishes(graph, network);
            if step == steps && rules.reference.disorder(&arrangement.rank) > 0.5 {
                wishes.iter_mut().for_each(|wish| *wish = -*wish);
            }
            arrangement = by_keys(&wishes);
            arrangement.space(network, &wishes);
        }
        self.measure(arrangement, 4)
    }

    /// Cools from `noise` to none, and goes on while rounds gain.
    fn descend(&mut self, start: Scored, noise: f64) -> Scored {
        let (mut current, mut best) = (start.clone(), start);
        let (mut warm_rounds, mut idle_rounds) = (if noise > 0.0 { WARM_ROUNDS } else { 0 }, 0);
        // Each round draws other branches, so one idle round proves little, unless a reheating will follow.
        while !self.is_exhausted() && idle_rounds < if best.faults == 0.0 { 2 } else { 1 } {
            let before = current.score(self.weights);
            let noise = noise * warm_rounds as f64 / WARM_ROUNDS as f64;
            let prices = Prices { noise, ..self.prices(&current, current.faults.min(best.faults)) };
            self.round(&mut current.arrangement, prices);
            current = self.measure(current.arrangement, 4);
            if current.score(self.weights) < best.score(self.weights) - 1e-3 {
                best = current.clone();
            }
            idle_rounds += usize::from(warm_rounds == 0 && current.score(self.weights) > before - LEAST_GAIN);
            warm_rounds = warm_rounds.saturating_sub(1);
        }
        self.better_image(best)
    }

    /// `given` or its mirror image, which no move of a part can reach.
    fn better_image(&mut self, given: Scored) -> Scored {
        if given.disorder <= 0.5 || !self.rules.complete {
            return given;
        }
        let Arrangement { rank, x, .. } = &given.arrangement;
        let keys: Vec<_> = rank.iter().map(|&rank| -f64::from(rank)).collect();
        let mut mirrored = starts::by_keys(self.graph, self.network, &keys, &self.rules.precedences);
        mirrored.space(self.network, &x.iter().map(|x| -x).collect::<Vec<_>>());
        let mirrored = self.measure(mirrored, 0);
        if mirrored.score(self.weights) < given.score(self.weights) { mirrored } else { given }
    }

    fn sift(
        &mut self,
        arrangement: &mut Arrangement,
        group: impl IntoIterator<Item = u32>,
        mirror: bool,
        prices: Prices,
    ) {
        self.group.clear();
        self.group.extend(group);
        let left = self.limit.saturating_sub(self.sifter.work);
        let effort = if left > 0 { self.sifter.effort(&self.group) } else { 0 };
        if effort < left {
            self.sifter.work += effort;
            self.sifter.sift(arrangement, &mut self.group, mirror, prices);
        }
    }

    /// Moves branches of a random spanning tree, nodes with their tracks, single blocks, and clusters.
    fn round(&mut self, arrangement: &mut Arrangement, prices: Prices) {
        self.seed += 1;
        let (network, seed) = (self.network, self.seed);
        let forest = Forest::new(network, Walk::Random(seed));
        let mut places: Vec<usize> = (0..forest.order.len()).collect();
        places.sort_by_cached_key(|&place| network.draw(forest.order[place], !seed));
        self.sifter.work += 8 * places.len() as u64;
        // In a tangle a branch of the spanning tree is no unit, and moving it seldom pays.
        let branch_rate =
            BRANCH_RATE * (forest.order.len() as f64 / (network.neighbours.total() / 2 + 1) as f64).powi(3);
        for (count, place) in places.into_iter().enumerate() {
            if count % 256 == 255 && self.is_exhausted() {
                return;
            }
            let (block, size) = (forest.order[place], forest.sizes[place] as usize);
            let mut random = Random::new(network.draw(block, seed));
            self.sifter.random = random.split();
            let (luck, mirror, takes_tracks) = (random.fraction(), random.below(2) == 0, random.below(2) == 0);
            // Drawing large branches seldom keeps a round linear.
            if size > 1 && 2 * size <= forest.order.len() + 2 && luck * (size as f64) < branch_rate {
                self.sift(arrangement, forest.order[place..place + size].iter().copied(), mirror && size > 2, prices);
            }
            let runs_of = |block: u32| match network.list[block as usize].kind {
                Kind::Run(edge) => network.runs[edge].start as u32..network.runs[edge].end as u32,
                _ => 0..0,
            };
            let own = |other: &Neighbour| if other.is_whole { runs_of(other.block) } else { 0..0 };
            let tracks = network.neighbours[block as usize].iter().flat_map(own);
            match network.list[block as usize].kind {
                Kind::Node(_) if takes_tracks && tracks.clone().next().is_some() => {
                    self.sift(arrangement, tracks.chain([block]), false, prices);
                }
                Kind::Run(_) if runs_of(block).len() > 1 && runs_of(block).start == block => {
                    self.sift(arrangement, runs_of(block), false, prices);
                }
                _ => {}
            }
            self.sift(arrangement, [block], false, prices);
        }
        for cluster in 0..self.graph.clusters.len() {
            let contents = self.contents(arrangement, cluster);
            self.sift(arrangement, contents, (seed + cluster as u64).is_multiple_of(3), prices);
        }
    }

    /// A cluster's walls with all between them, but for edges that only pass through.
    fn contents(&mut self, arrangement: &Arrangement, cluster: usize) -> Vec<u32> {
        let (graph, levels) = (self.graph, &self.graph.clusters[cluster].levels);
        let [a, b] = self.network.walls(cluster).map(|wall| arrangement.rank[wall] as usize);
        self.sifter.work += a.abs_diff(b) as u64;
        let belongs = |index: &u32| {
            let block = &self.network.list[*index as usize];
            let beside = block.top as usize <= *levels.end() && block.bottom as usize >= *levels.start();
            match block.kind {
                Kind::Run(edge) if *index as usize >= self.rules.bound_count => {
                    beside
                        && (graph.holds(cluster, graph.edges[edge].upper)
                            || graph.holds(cluster, graph.edges[edge].lower))
                }
                _ => beside,
            }
        };
        arrangement.order[a.min(b)..=a.max(b)].iter().copied().filter(belongs).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arrange::testing::with_grid;
    use crate::options::Options;

    #[test]
    fn the_mirror_image_that_is_nearer_to_the_written_order_wins_without_any_sifting() {
        for count in 3..8 {
            let chain = |at: usize| (0..count).map(|step| format!("n{at}_{step} -> ")).collect::<String>();
            let chains: String = (0..count).map(|at| format!("top -> {} end ", chain(at))).collect();
            with_grid(&format!("digraph {{ {chains} }}"), &Options::default(), |context, grid| {
                let rules = grid.rules(context, &grid.network);
                let mut refiner = Refiner::new(context, &grid.graph, &grid.network, &rules);
                let mirrored = refiner.measure(Arrangement::new(grid.draft.order.iter().rev().copied().collect()), 4);
                assert_eq!(
                    [mirrored.disorder > 0.5, refiner.refine(mirrored, 0).disorder == 0.0],
                    [true; 2],
                    "{count}"
                );
            });
        }
    }
}
