//! Finds violated inequalities on links between siblings: whatever their order, some links pass over others.
//!
//! A few siblings are drawn at random, and each two are linked where they are nearest. The Frank–Wolfe
//! method then looks for a mixture of their orders that makes no link longer than it is among the
//! vectors. If there is none, what it lacks gives the weights of the inequality.

use std::collections::{BTreeMap, VecDeque};

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::crowds::LEAST_VIOLATION;
use super::inequality::Inequality;
use super::model::Model;
use super::siblings::{Link, MOST_SIBLINGS, Orders, Pile, Sibling};
use super::vector::Vector;
use crate::order::bound::pairs::sdp::Random;

/// What one round spends, in nanoseconds.
const ROUND_WORK: u64 = 1_000_000;
/// The chance of drawing the most siblings, which have seven times as many orders as one fewer.
const CHANCE_OF_MOST: f64 = 0.15;
/// The siblings of so many cuts are tried again.
const REMEMBERED: usize = 12;
/// A pile is taken from so many of a sibling's nodes, and is the best of so many.
const MOST_CANDIDATES: usize = 48;
const PILES_TRIED: usize = 4;
const SPRINGS_DRAWN: usize = 8;
const MOST_STEPS: usize = 50;
/// A link is stretched less easily the shorter it is, down to about this square.
const SHORT_SQUARE: f32 = 10.0;
/// A cut must lie at least this far beyond the squares, in the scale of [`weights`].
const LEAST_DEPTH: f32 = 0.01;

/// The siblings of a scope that springs hold together. Others could move apart for free.
#[derive(Default)]
struct Family {
    scope: Option<usize>,
    siblings: Vec<Sibling>,
    /// The nodes in each sibling.
    nodes: Vec<Vec<u32>>,
    /// The springs between each two siblings, with the end in the first one first.
    springs: BTreeMap<[usize; 2], Vec<[usize; 2]>>,
    /// The shortest link found between two siblings, and the round in which it was.
    nearest: BTreeMap<[usize; 2], (Link, usize)>,
}

pub(super) struct Families<'a> {
    model: &'a Model<'a>,
    families: Vec<Family>,
    /// A family and two of its siblings, for each spring that leaves a cluster.
    joined: Vec<(usize, [usize; 2])>,
    /// The siblings that gave the last cuts.
    fruitful: VecDeque<(usize, Vec<usize>)>,
    round: usize,
}

impl<'a> Families<'a> {
    pub fn new(model: &'a Model) -> Self {
        let (mut families, mut joined) = (Vec::<Family>::new(), Vec::new());
        let (mut family_of, mut place_of) = (BTreeMap::new(), BTreeMap::new());
        for node in 0..model.unit() {
            for (sibling, scope) in Sibling::around(model, node) {
                let (family, rank) = *place_of.entry((model.piece[node], sibling)).or_insert_with(|| {
                    let index = *family_of.entry((model.piece[node], scope)).or_insert(families.len());
                    families.resize_with(family_of.len(), || Family { scope, ..Family::default() });
                    families[index].siblings.push(sibling);
                    families[index].nodes.push(Vec::new());
                    (index, families[index].siblings.len() - 1)
                });
                families[family].nodes[rank].push(node as u32);
            }
        }
        for &(a, b, _) in &model.springs {
            let scope = model.problem.common_cluster(a, b);
            let place = |node| Some((place_of[&(model.piece[node], Sibling::of(model, node, scope)?)], node));
            let Some((one, other)) = place(a).zip(place(b)) else { continue };
            let (((family, first), a), ((_, second), b)) = (one.min(other), one.max(other));
            families[family].springs.entry([first, second]).or_default().push([a, b]);
            if model.problem.nodes[a].cluster != model.problem.nodes[b].cluster {
                joined.push((family, [first, second]));
            }
        }
        Self { model, families, joined, fruitful: VecDeque::new(), round: 0 }
    }

    /// Returns the work spent.
    pub fn violated(&mut self, at: &[Vector], random: &mut Random, found: &mut Vec<Inequality>) -> u64 {
        let (model, mut work) = (self.model, 0);
        self.round += 1;
        for _ in 0..self.joined.len() {
            let (index, mut chosen) = self.some_siblings(random);
            let family = &mut self.families[index];
            work += family.fill_up(model, &mut chosen, random);
            let mut links = Vec::new();
            for (rank, &other) in chosen.iter().enumerate() {
                for pair in chosen[..rank].iter().map(|&one| [one, other]) {
                    if family.nearest.get(&pair).is_none_or(|known| known.1 < self.round) {
                        let (link, spent) = family.nearer(model, at, pair, random);
                        found.extend(family.too_short(model, at, &link));
                        family.nearest.insert(pair, (link, self.round));
                        work += spent;
                    }
                    links.push(family.nearest[&pair].0.clone());
                    links.extend(family.some_springs(model, at, pair, random));
                }
            }
            if let Some(orders) = Orders::new(model, family.scope, links) {
                let (weights, spent) = weights(&orders, at);
                work += spent + orders.work();
                if let Some(cut) = weights.and_then(|weights| Inequality::over_siblings(&orders, &weights)) {
                    found.push(cut);
                    self.fruitful.push_front((index, chosen));
                    self.fruitful.truncate(REMEMBERED);
                }
            }
            if work >= ROUND_WORK {
                break;
            }
        }
        work
    }

    /// A family and siblings to start from: the ends of a spring, or all or most of those of a recent cut.
    fn some_siblings(&self, random: &mut Random) -> (usize, Vec<usize>) {
        if self.fruitful.is_empty() || random.random() {
            let (family, pair) = self.joined[random.random_range(0..self.joined.len())];
            return (family, pair.to_vec());
        }
        let (family, mut chosen) = self.fruitful[random.random_range(0..self.fruitful.len())].clone();
        if random.random() {
            chosen.remove(random.random_range(0..chosen.len()));
        }
        (family, chosen)
    }
}

impl Family {
    /// Adds siblings at random until there are enough, wide ones that stand beside the others most likely,
    /// and sorts them. Returns the work spent.
    fn fill_up(&self, model: &Model, chosen: &mut Vec<usize>, random: &mut Random) -> u64 {
        let count = MOST_SIBLINGS - if random.random_bool(CHANCE_OF_MOST) { 0 } else { random.random_range(1..=2) };
        let all: Vec<_> = (0..self.siblings.len()).collect();
        while chosen.len() < count {
            let chance = |rank: &usize| {
                let sibling = self.siblings[*rank];
                let beside =
                    chosen.iter().filter(|&&other| sibling.shares_a_level(self.siblings[other], model)).count();
                if chosen.contains(rank) { 0.0 } else { (sibling.width(model) * beside * beside) as f64 }
            };
            let Ok(&next) = all.choose_weighted(random, chance) else { break };
            chosen.push(next);
        }
        chosen.sort_unstable();
        (500 + 20 * count * all.len()) as u64
    }

    /// A link between the sides that two siblings turn to each other, and the work spent.
    fn nearer(&self, model: &Model, at: &[Vector], pair: [usize; 2], random: &mut Random) -> (Link, u64) {
        let nodes = pair.map(|rank| &self.nodes[rank][..]);
        let known = self.nearest.get(&pair).map(|known| &known.0);
        let [from, to] = known.filter(|_| random.random()).map_or(nodes, |link| [link[0].nodes(), link[1].nodes()]);
        let way = Vector::mean(at, to) - Vector::mean(at, from);
        let way = way * way.square().max(1e-6).sqrt().recip();
        let link = [foremost(model, at, nodes[0], way, random), foremost(model, at, nodes[1], way * -1.0, random)];
        let slack = |link: &Link| square(at, link).sqrt() - link[0].inset() - link[1].inset();
        let work: usize =
            nodes.iter().map(|nodes| 600 + 25 * nodes.len() + 100 * nodes.len().min(MOST_CANDIDATES)).sum();
        (known.filter(|known| slack(known) < slack(&link)).cloned().unwrap_or(link), work as u64)
    }

    /// The inequality of one link alone, if it is violated.
    fn too_short(&self, model: &Model, at: &[Vector], link: &Link) -> Option<Inequality> {
        if square(at, link).sqrt() >= (1.0 - 2.0 * LEAST_VIOLATION) * (link[0].inset() + link[1].inset()) {
            return None;
        }
        Inequality::over_siblings(&Orders::new(model, self.scope, vec![link.clone()])?, &[1.0])
    }

    /// A short spring between two siblings, and another at random.
    fn some_springs(&self, model: &Model, at: &[Vector], pair: [usize; 2], random: &mut Random) -> Vec<Link> {
        let Some(springs) = self.springs.get(&pair) else { return Vec::new() };
        let square = |ends: &&[usize; 2]| (at[ends[0]] - at[ends[1]]).square().to_bits();
        let short = (0..SPRINGS_DRAWN).filter_map(|_| springs.choose(random)).min_by_key(square);
        let other = springs.choose(random).filter(|&other| Some(other) != short);
        short.into_iter().chain(other).map(|ends| ends.map(|node| Pile::of(model, node))).collect()
    }
}

fn square(at: &[Vector], link: &Link) -> f32 {
    (Vector::mean(at, link[0].nodes()) - Vector::mean(at, link[1].nodes())).square()
}

/// The pile of some `nodes` that puts their wall furthest along `way`.
fn foremost(model: &Model, at: &[Vector], nodes: &[u32], way: Vector, random: &mut Random) -> Pile {
    let mut ahead: Vec<_> = nodes.iter().map(|&node| (at[node as usize].dot(way), node as usize)).collect();
    ahead.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    ahead.truncate(MOST_CANDIDATES);
    let (mut pile, mut best) = (Pile::default(), (f32::NEG_INFINITY, vec![ahead[0].1 as u32]));
    for seed in 0..ahead.len().min(PILES_TRIED) {
        // The first node decides the level, and with it the others.
        let first = if seed < 2 { ahead[seed] } else { ahead[random.random_range(0..ahead.len())] };
        let mut sum = 0.0;
        pile.clear();
        for &(place, node) in std::iter::once(&first).chain(&ahead) {
            if pile.add(model, node) {
                sum += place;
                let wall = sum / pile.nodes().len() as f32 + pile.inset();
                if wall > best.0 {
                    best.0 = wall;
                    pile.nodes().clone_into(&mut best.1);
                }
            }
        }
    }
    pile.clear();
    best.1.sort_unstable();
    for node in best.1 {
        pile.add(model, node as usize);
    }
    pile
}

/// Weights of at most 1 under which the links are shorter than any order allows, and the work spent.
fn weights(orders: &Orders, at: &[Vector]) -> (Option<Vec<f32>>, u64) {
    let squares: Vec<_> = orders.links().iter().map(|link| square(at, link)).collect();
    let scales: Vec<_> = squares.iter().map(|square| (square + SHORT_SQUARE).recip()).collect();
    let lacks_in = |order: usize| orders.squares(order).zip(&squares).map(|(least, square)| least - square);
    // How much longer each link is in the mixture than among the vectors.
    let mut lacks: Vec<_> = lacks_in(0).collect();
    let (mut best, mut least_depth, mut work) = (None, LEAST_DEPTH, 0);
    let (mut weights, mut changes, mut sums) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..MOST_STEPS {
        weights.clear();
        weights.extend(lacks.iter().zip(&scales).map(|(lack, scale)| lack.max(0.0) * scale));
        let distance = dot(&weights, &lacks).sqrt();
        if distance < 1.1 * least_depth {
            break;
        }
        let (order, sum) = orders.cheapest(&weights, &mut sums);
        let depth = (sum - dot(&weights, &squares)) / distance;
        if depth > least_depth {
            let heaviest = weights.iter().copied().fold(0.0, f32::max);
            (best, least_depth) = (Some(weights.iter().map(|weight| weight / heaviest).collect()), depth);
        }
        changes.clear();
        changes.extend(lacks_in(order).zip(&lacks).map(|(new, old)| new - old));
        let step = best_step(&lacks, &changes, &scales);
        lacks.iter_mut().zip(&changes).for_each(|(lack, change)| *lack += step * change);
        work += (50 + lacks.len() * (12 + orders.count() / 12) + orders.count() / 2) as u64;
    }
    (best, work)
}

/// The part of `changes` that leaves the least scaled squares of the positive `lacks`, by Newton's method.
fn best_step(lacks: &[f32], changes: &[f32], scales: &[f32]) -> f32 {
    let mut step = 0.0;
    for _ in 0..3 {
        let (mut slope, mut curvature) = (0.0, 1e-9);
        for ((lack, change), scale) in lacks.iter().zip(changes).zip(scales) {
            let lack = lack + step * change;
            let scale = if lack > 0.0 { *scale } else { 0.0 };
            slope += scale * lack * change;
            curvature += scale * change * change;
        }
        step = f32::clamp(step - slope / curvature, 0.0, 1.0);
    }
    step
}

fn dot(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
