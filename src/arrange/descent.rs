//! Improves an arrangement by rounds of sifting, under a budget of counted work.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Context;
use super::arrangement::Arrangement;
use super::blocks::{Blocks, Kind};
use super::rules::Rules;
use super::sift::{Mood, Sifter};
use super::starts::{Forest, Walk};
use crate::level::LevelGraph;
use crate::options::{Effort, Objective};

/// Travel up to about this many points is not noticed.
const IDLE_TRAVEL: f64 = 100.0;

/// An arrangement with its measures.
#[derive(Clone)]
pub(super) struct Scored {
    pub arrangement: Arrangement,
    /// Crossings and broken wishes.
    pub cost: f64,
    pub travel: f64,
}

impl Scored {
    /// Lower is better. A percent of travel counts as `balance` percent of crossings.
    pub fn score(&self, balance: f64) -> f64 {
        (self.cost + 0.5).ln() + balance * (self.travel + IDLE_TRAVEL).ln()
    }
}

/// How much sideways travel counts against crossings under the run's objective.
pub(super) fn balance(context: &Context) -> f64 {
    match context.settings.objective {
        Objective::Verticality => 1.0,
        Objective::Combined => 0.5,
        Objective::Crossings => 0.1,
    }
}

/// The work for one search over `blocks`, in units of a few nanoseconds.
pub(super) fn budget(context: &Context, blocks: &Blocks) -> u64 {
    let size = blocks.list.len() as f64;
    let normal = (size * size * 100.0).min(size * 20_000.0).min(10e6 * context.share + size * 6000.0);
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
    blocks: &'a Blocks,
    rules: &'a Rules,
    sifter: Sifter<'a>,
    pub random: ChaCha8Rng,
    limit: u64,
    group: Vec<u32>,
}

impl<'a> Descent<'a> {
    pub fn new(context: &'a Context<'a>, graph: &'a LevelGraph, blocks: &'a Blocks, rules: &'a Rules) -> Self {
        let random = ChaCha8Rng::seed_from_u64(context.settings.seed);
        Self { context, graph, blocks, rules, sifter: Sifter::new(blocks, rules), random, limit: 0, group: Vec::new() }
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
        arrangement.relax(self.graph, self.blocks, steps);
        let size = self.blocks.list.len() + self.blocks.slants.total() + self.blocks.passing.total();
        self.sifter.work += (size * (10 + 2 * steps) + self.rules.terms.len()) as u64;
        Scored {
            cost: self.rules.cost(self.blocks, &arrangement),
            travel: arrangement.travel(self.blocks),
            arrangement,
        }
    }

    /// Gives each run from `first` on its best track, and leaves the rest in its order.
    pub fn choose_tracks(&mut self, start: Arrangement, first: usize) -> Arrangement {
        let mut best = self.measure(start, 0);
        while !self.exhausted() && best.cost > 0.0 && first < self.blocks.first_wall {
            let mut arrangement = best.arrangement.clone();
            let mood = Mood { pull: 0.3 * (best.cost + 0.5) / (best.travel + IDLE_TRAVEL), noise: 0.0 };
            for run in first..self.blocks.first_wall {
                self.sift(&mut arrangement, [run as u32], false, mood);
            }
            let next = self.measure(arrangement, 0);
            let gain = 1.0 - next.cost / best.cost;
            best = if gain >= 0.0 { next } else { best };
            if gain < 0.03 {
                break;
            }
        }
        best.arrangement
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
            let pull = balance * (current.cost.min(best.cost) + 0.5) / (current.travel + IDLE_TRAVEL);
            self.round(&mut current.arrangement, Mood { pull, noise });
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

    fn sift(&mut self, arrangement: &mut Arrangement, group: impl IntoIterator<Item = u32>, mirror: bool, mood: Mood) {
        self.group.clear();
        self.group.extend(group);
        let left = self.limit.saturating_sub(self.sifter.work);
        if left > 0 && self.sifter.effort(&self.group) < left {
            self.sifter.sift(arrangement, &mut self.group, mirror, mood, &mut self.random);
        }
    }

    /// Moves branches of a random spanning tree, clusters, nodes with their long edges, and single blocks.
    fn round(&mut self, arrangement: &mut Arrangement, mood: Mood) {
        let (graph, blocks) = (self.graph, self.blocks);
        let forest = Forest::new(blocks, Walk::Both, Some(&mut self.random));
        let mut places: Vec<usize> = (0..forest.order.len()).collect();
        places.shuffle(&mut self.random);
        self.sifter.work += 8 * places.len() as u64;
        for (count, place) in places.into_iter().enumerate() {
            if count % 256 == 255 && self.exhausted() {
                return;
            }
            let (block, size) = (forest.order[place], forest.sizes[place] as usize);
            // Drawing large branches seldom keeps a round linear.
            if size > 1 && 2 * size <= forest.order.len() + 2 && self.random.random_range(0..size) < 3 {
                let mirror = size > 2 && self.random.random();
                self.sift(arrangement, forest.order[place..place + size].iter().copied(), mirror, mood);
            }
            let runs_of = |&(other, _): &(u32, f32)| match blocks.list[other as usize].kind {
                Kind::Run(edge) => blocks.runs[edge].start as u32..blocks.runs[edge].end as u32,
                _ => 0..0,
            };
            let neighbours = &blocks.neighbours[block as usize];
            match blocks.list[block as usize].kind {
                Kind::Node(_) if neighbours.iter().any(|other| !runs_of(other).is_empty()) && self.random.random() => {
                    self.sift(arrangement, neighbours.iter().flat_map(runs_of).chain([block]), false, mood);
                }
                Kind::Run(edge) if blocks.runs[edge].len() > 1 && blocks.runs[edge].start == block as usize => {
                    self.sift(arrangement, runs_of(&(block, 0.0)), false, mood);
                }
                _ => {}
            }
            self.sift(arrangement, [block], false, mood);
        }
        for cluster in 0..graph.clusters.len() {
            let contents = self.contents(arrangement, cluster);
            let mirror = self.random.random_ratio(1, 3);
            self.sift(arrangement, contents, mirror, mood);
        }
    }

    /// A cluster's walls with all between them, but for edges that only pass through.
    fn contents(&mut self, arrangement: &Arrangement, cluster: usize) -> Vec<u32> {
        let (graph, levels) = (self.graph, &self.graph.clusters[cluster].levels);
        let [a, b] = self.blocks.walls(cluster).map(|wall| arrangement.rank[wall] as usize);
        self.sifter.work += a.abs_diff(b) as u64;
        let belongs = |index: &u32| {
            let block = &self.blocks.list[*index as usize];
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
