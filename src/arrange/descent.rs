//! Improves an arrangement by rounds of sifting, under a budget of counted work.

use super::arrangement::Arrangement;
use super::blocks::Kind;
use super::network::{Neighbour, Network};
use super::rules::Rules;
use super::sift::{Prices, Sifter};
use super::starts::{Forest, Walk};
use crate::level::{Context, LevelGraph, SCREEN_WIDTH};
use crate::options::{Effort, Objective};
use crate::support::random::Random;

/// Travel, and width, up to about this many points are not noticed.
const IDLE_TRAVEL: f64 = 100.0;
const IDLE_WIDTH: f64 = 300.0;
/// In crossings.
const TANGLE: f64 = 80.0;
/// On a page wider than a screen, a detour of this length costs a crossing, and each of its points
/// as much as this many of travel.
const DETOUR_FOR_A_CROSSING: f64 = 35.0;
const DETOUR_WEIGHT: f64 = 12.0;
/// A percent of the page's width, against a percent of travel.
const WIDTH_WEIGHT: f64 = 1.5;
/// The same for one path through the rows. It is less, since the width falls only when all long paths do.
const PATH_WEIGHT: f64 = 0.4;
/// Paths pay for what they exceed this part of the width by.
const AIM: f64 = 0.92;
/// While only tracks move, travel counts this much less.
const TRACK_BALANCE: f64 = 0.3;
/// In a tree, a branch of this size is moved in every round, and larger ones less often.
const BRANCH_RATE: f64 = 3.0;

/// An arrangement with its measures.
#[derive(Clone, Default)]
pub(super) struct Scored {
    pub arrangement: Arrangement,
    /// Crossings and broken wishes.
    pub cost: f64,
    pub travel: f64,
    pub width: f64,
}

impl Scored {
    /// Lower is better. A percent of travel counts as `balance` percent of crossings.
    pub fn score(&self, balance: f64) -> f64 {
        self.score_of_edges(balance) + balance * WIDTH_WEIGHT * (self.width + IDLE_WIDTH).ln()
    }

    /// The same without the width of the page.
    pub fn score_of_edges(&self, balance: f64) -> f64 {
        (self.cost + 0.5).ln() + balance * (self.travel + IDLE_TRAVEL).ln()
    }

    /// Whether there are so many crossings that the best overall shape matters more than any one of them.
    pub fn is_tangle(&self) -> bool {
        self.cost > TANGLE
    }

    /// The slopes of the score here, where it has `cost`.
    pub fn prices(&self, balance: f64, cost: f64) -> Prices {
        let travel = balance * (cost + 0.5) / (self.travel + IDLE_TRAVEL);
        Prices {
            travel,
            detour: if self.width > SCREEN_WIDTH {
                DETOUR_WEIGHT * travel + DETOUR_FOR_A_CROSSING.recip()
            } else {
                0.0
            },
            width: balance * PATH_WEIGHT * (cost + 0.5) / (self.width + IDLE_WIDTH),
            noise: 0.0,
        }
    }
}

/// How much sideways travel counts against crossings under the run's objective.
pub(super) fn balance(context: &Context) -> f64 {
    match context.settings.objective {
        Objective::Verticality => 0.6,
        Objective::Combined => 0.4,
        Objective::Crossings => 0.1,
    }
}

/// The work for one search over `network`, in units of a few nanoseconds.
pub(super) fn budget(context: &Context, network: &Network) -> u64 {
    let size = network.list.len() as f64;
    // Past some thousand blocks, each further one gets little.
    let large = (10e6 + (5.0 * size * size).min(130e6)) * context.share + (size * 4500.0).min(25e6 + size * 300.0);
    let normal = (size * size * 100.0).min(size * 20_000.0).min(large);
    let factor = match (context.settings.effort, context.settings.objective) {
        (Effort::Fast, _) => 0.1,
        (_, Objective::Verticality) => 1.0,
        _ => 2.0,
    };
    (normal * factor) as u64
}

pub(super) struct Descent<'a> {
    context: &'a Context<'a>,
    graph: &'a LevelGraph,
    network: &'a Network,
    rules: &'a Rules,
    sifter: Sifter<'a>,
    limit: u64,
    group: Vec<u32>,
}

impl<'a> Descent<'a> {
    /// Descents on different `stream`s draw different random numbers.
    pub fn new(
        context: &'a Context,
        graph: &'a LevelGraph,
        network: &'a Network,
        rules: &'a Rules,
        stream: u64,
    ) -> Self {
        let sifter = Sifter::new(network, rules, context.settings.seed.wrapping_add(stream << 32));
        Self { context, graph, network, rules, sifter, limit: 0, group: Vec::new() }
    }

    pub fn random(&mut self) -> &mut Random {
        &mut self.sifter.random
    }

    /// Allows `work` from now on.
    pub fn allow(&mut self, work: u64) {
        self.limit = self.sifter.work + work;
    }

    pub fn exhausted(&self) -> bool {
        self.sifter.work >= self.limit || !self.rules.complete || self.context.watch.interruption().is_some()
    }

    /// Settles the rough positions in `steps` steps, and measures.
    pub fn measure(&mut self, mut arrangement: Arrangement, steps: usize) -> Scored {
        let network = self.network;
        let width = arrangement.relax(self.graph, network, steps);
        let size = network.list.len() + network.slants.total() + network.passing.total();
        self.sifter.work += (size * (10 + 2 * steps) + self.rules.terms.len()) as u64;
        Scored { cost: self.rules.cost(network, &arrangement), travel: arrangement.travel(network), width, arrangement }
    }

    fn aim(&mut self, from: &Scored) {
        if let Some(gauge) = &mut self.sifter.gauge {
            gauge.aim_at(AIM * from.width, &from.arrangement.order);
        }
    }

    /// Gives each run from `first` on its best track, and leaves the rest in its order.
    pub fn choose_tracks(&mut self, mut best: Scored, first: usize) -> Scored {
        let balance = TRACK_BALANCE * balance(self.context);
        while !self.exhausted() && best.cost > 0.0 && first < self.network.first_wall {
            let (mut arrangement, prices) = (best.arrangement.clone(), best.prices(balance, best.cost));
            self.aim(&best);
            for run in first..self.network.first_wall {
                self.sift(&mut arrangement, [run as u32], false, prices);
            }
            let next = self.measure(arrangement, 0);
            let gain = best.score(balance) - next.score(balance);
            best = if gain >= 0.0 { next } else { best };
            if gain < 0.03 {
                break;
            }
        }
        best
    }

    /// Cools from `noise` to none in `warm_rounds`, and goes on while rounds gain. Never returns
    /// something with a worse score than `start`.
    pub fn improve(&mut self, start: Scored, balance: f64, noise: f64, warm_rounds: usize) -> Scored {
        let (mut current, mut best) = (start.clone(), start);
        for round in 0.. {
            if self.exhausted() {
                break;
            }
            let noise = noise * warm_rounds.saturating_sub(round) as f64 / warm_rounds.max(1) as f64;
            let before = current.score(balance);
            let prices = Prices { noise, ..current.prices(balance, current.cost.min(best.cost)) };
            self.aim(&current);
            self.round(&mut current.arrangement, prices);
            current = self.measure(current.arrangement, 4);
            if current.score(balance) < best.score(balance) - 1e-3 {
                best = current.clone();
            }
            if round >= warm_rounds && current.score(balance) > before - 0.01 {
                break;
            }
        }
        best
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

    /// Moves branches of a random spanning tree, clusters, nodes with their tracks, and single blocks.
    fn round(&mut self, arrangement: &mut Arrangement, prices: Prices) {
        let (graph, network) = (self.graph, self.network);
        let forest = Forest::new(network, Walk::Both, Some(self.random()));
        let mut places: Vec<usize> = (0..forest.order.len()).collect();
        self.random().shuffle(&mut places);
        self.sifter.work += 8 * places.len() as u64;
        // In a tangle a branch of the spanning tree is no unit, and moving it seldom pays.
        let branch_rate =
            BRANCH_RATE * (forest.order.len() as f64 / (network.neighbours.total() / 2 + 1) as f64).powi(3);
        for (count, place) in places.into_iter().enumerate() {
            if count % 256 == 255 && self.exhausted() {
                return;
            }
            let (block, size) = (forest.order[place], forest.sizes[place] as usize);
            // Drawing large branches seldom keeps a round linear.
            if size > 1 && 2 * size <= forest.order.len() + 2 && self.random().fraction() * (size as f64) < branch_rate
            {
                let mirror = size > 2 && self.random().below(2) == 0;
                self.sift(arrangement, forest.order[place..place + size].iter().copied(), mirror, prices);
            }
            let runs_of = |block: u32| match network.list[block as usize].kind {
                Kind::Run(edge) => network.runs[edge].start as u32..network.runs[edge].end as u32,
                _ => 0..0,
            };
            let own = |other: &Neighbour| if other.is_whole { runs_of(other.block) } else { 0..0 };
            let tracks = network.neighbours[block as usize].iter().flat_map(own);
            match network.list[block as usize].kind {
                Kind::Node(_) if tracks.clone().next().is_some() && self.random().below(2) == 0 => {
                    self.sift(arrangement, tracks.chain([block]), false, prices);
                }
                Kind::Run(_) if runs_of(block).len() > 1 && runs_of(block).start == block => {
                    self.sift(arrangement, runs_of(block), false, prices);
                }
                _ => {}
            }
            self.sift(arrangement, [block], false, prices);
        }
        for cluster in 0..graph.clusters.len() {
            let contents = self.contents(arrangement, cluster);
            let mirror = self.random().below(3) == 0;
            self.sift(arrangement, contents, mirror, prices);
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
