//! The one move of the search: take a group of blocks out, and put it back whole in the best slot.
//!
//! Every cost depends on whether two pairs of blocks run the same way, and a pair turns at most once
//! as the group passes from left to right. So one pass over the costs gives their sum for all slots.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::arrangement::Arrangement;
use super::blocks::{Blocks, Segment};
use super::rules::{CROSSING, Rules};

/// How many slots to either side of a group are tried.
const WINDOW: usize = 1200;

/// What a slot is judged by beside its crossings, both counted in crossings.
#[derive(Clone, Copy)]
pub(super) struct Mood {
    /// The price of a point of sideways travel.
    pub pull: f64,
    /// The largest random bonus of a slot.
    pub noise: f64,
}

pub(super) struct Sifter<'a> {
    blocks: &'a Blocks,
    rules: &'a Rules,
    /// Pairs compared and slots passed so far.
    pub work: u64,
    in_group: Vec<bool>,
    /// For each term, the last move that counted it.
    counted: Vec<u32>,
    moves: u32,
    steps: Vec<i64>,
    buffer: Vec<u32>,
}

/// The direction of a pair of blocks: now, and with the group in the first slot; and the first slot
/// at which it is the other way round.
#[derive(Clone, Copy)]
struct Direction {
    now: i32,
    first: i32,
    turns_at: usize,
}

/// Sums up costs by slot. Slot `k` is just before the block of rank `k`.
struct Tally<'a> {
    rank: &'a [u32],
    in_group: &'a [bool],
    mirror: bool,
    first_slot: usize,
    /// The change from one slot to the next; the last entry takes what lies beyond the window.
    steps: &'a mut [i64],
    now: i64,
}

impl Tally<'_> {
    const RISING: Direction = Direction { now: -1, first: -1, turns_at: usize::MAX };

    #[inline(always)]
    fn direction(&self, a: u32, b: u32, port_order: i32) -> Direction {
        let (rank_a, rank_b) = (self.rank[a as usize], self.rank[b as usize]);
        let now = if rank_a < rank_b { -1 } else { 1 };
        match (self.in_group[a as usize], self.in_group[b as usize]) {
            (true, false) => Direction { now, first: -1, turns_at: rank_b as usize + 1 },
            (false, true) => Direction { now, first: 1, turns_at: rank_a as usize + 1 },
            _ if a == b => Direction { now: port_order.signum(), first: port_order.signum(), turns_at: usize::MAX },
            (moves, _) => Direction { now, first: if moves && self.mirror { -now } else { now }, turns_at: usize::MAX },
        }
    }

    #[inline(always)]
    fn add(&mut self, a: Direction, b: Direction, weight: i64) {
        let beyond = self.steps.len() - 1;
        let index = |slot: usize| slot.saturating_sub(self.first_slot).min(beyond);
        let (from, to) = (index(a.turns_at.min(b.turns_at)), index(a.turns_at.max(b.turns_at)));
        self.now += weight * i64::from(a.now * b.now < 0);
        self.steps[0] += weight * i64::from(a.first * b.first < 0);
        let step = weight * i64::from(a.first * b.first);
        self.steps[from] += step;
        self.steps[to] -= step;
    }

    #[inline(always)]
    fn add_crossing(&mut self, ours: Segment, other: Segment) {
        let upper = self.direction(ours.upper, other.upper, i32::from(ours.upper_port) - i32::from(other.upper_port));
        let lower = self.direction(ours.lower, other.lower, i32::from(ours.lower_port) - i32::from(other.lower_port));
        // Two segments of the group meet twice, once from either side.
        let twice = self.in_group[other.upper as usize] | self.in_group[other.lower as usize];
        self.add(upper, lower, i64::from(CROSSING >> u8::from(twice)));
    }
}

impl<'a> Sifter<'a> {
    pub fn new(blocks: &'a Blocks, rules: &'a Rules) -> Self {
        let (in_group, counted) = (vec![false; blocks.list.len()], vec![0; rules.terms.len()]);
        Self { blocks, rules, work: 0, in_group, counted, moves: 0, steps: Vec::new(), buffer: Vec::new() }
    }

    /// The number of pairs that a move of `group` compares.
    pub fn effort(&self, group: &[u32]) -> u64 {
        let blocks = self.blocks;
        let of_block = |&index: &u32| {
            let block = &blocks.list[index as usize];
            let crowd = |s: &Segment| {
                let gap = blocks.list[s.upper as usize].bottom as usize;
                blocks.slants[gap].len() + blocks.passing[gap].len()
            };
            blocks.slants_at[index as usize].iter().map(crowd).sum::<usize>()
                + (block.top..block.bottom).map(|gap| blocks.slants[gap as usize].len()).sum::<usize>()
                + self.rules.terms_at[index as usize].len()
        };
        group.iter().map(of_block).sum::<usize>() as u64
    }

    /// Moves `group`, mirrored if asked, unless it is better off where it is. A wall only moves
    /// together with its partner and all that belongs between them.
    pub fn sift(
        &mut self,
        arrangement: &mut Arrangement,
        group: &mut [u32],
        mirror: bool,
        mood: Mood,
        random: &mut ChaCha8Rng,
    ) {
        group.sort_unstable_by_key(|&block| arrangement.rank[block as usize]);
        group.iter().for_each(|&block| self.in_group[block as usize] = true);
        let middle = arrangement.rank[group[group.len() / 2] as usize] as usize;
        let slots = middle.saturating_sub(WINDOW)..(middle + WINDOW).min(arrangement.order.len()) + 1;
        self.work += 40 + slots.len() as u64 / 4;
        let now = self.tally(arrangement, group, mirror, &slots);

        let centre = group.iter().map(|&block| arrangement.x[block as usize]).sum::<f64>() / group.len() as f64;
        let leash = Leash::new(self, arrangement, group, centre, mirror);
        let mut judge = |cost: i64, x: f64| {
            let bonus = if mood.noise > 0.0 { mood.noise * f64::from(random.random::<f32>()) } else { 0.0 };
            (cost - now) as f64 / f64::from(CROSSING) + mood.pull * leash.travel(x) - bonus
        };
        // Squeezing a group together spoils its positions, so that has to pay.
        let mut best = (judge(now, centre) - if group.len() > 1 { 0.05 } else { 1e-9 }, None);
        let x_of = |rank: usize| arrangement.order.get(rank).map(|&block| arrangement.x[block as usize]);
        let (mut cost, mut from) = (self.steps[0], slots.start);
        for slot in slots.start + 1..=slots.end {
            let step = self.steps[slot - slots.start];
            if step == 0 && slot < slots.end {
                continue;
            }
            if (cost - now) as f64 / f64::from(CROSSING) - mood.noise < best.0 {
                let left = from.checked_sub(1).and_then(x_of).unwrap_or(f64::NEG_INFINITY);
                let x = leash.target.max(left).min(x_of(slot - 1).unwrap_or(f64::INFINITY));
                let verdict = judge(cost, x);
                if verdict < best.0 {
                    best = (verdict, Some((from..slot - 1, x)));
                }
            }
            (cost, from) = (cost + step, slot);
        }
        if let Some((equal_slots, x)) = best.1 {
            let slot =
                equal_slots.start + arrangement.order[equal_slots].partition_point(|&b| arrangement.x[b as usize] < x);
            self.insert(arrangement, group, mirror, slot, x);
        }
        group.iter().for_each(|&block| self.in_group[block as usize] = false);
    }

    /// Fills `steps` for the slots, and returns the same costs for the group's present place.
    fn tally(&mut self, arrangement: &Arrangement, group: &[u32], mirror: bool, slots: &std::ops::Range<usize>) -> i64 {
        self.steps.clear();
        self.steps.resize(slots.len() + 1, 0);
        self.moves += 1;
        let (blocks, in_group) = (self.blocks, &self.in_group[..]);
        let mut tally = Tally {
            rank: &arrangement.rank,
            in_group,
            mirror,
            first_slot: slots.start,
            steps: &mut self.steps,
            now: 0,
        };
        for &index in group {
            let once = |s: &&Segment| s.upper == index || !in_group[s.upper as usize];
            for &ours in blocks.slants_at[index as usize].iter().filter(once) {
                let gap = blocks.list[ours.upper as usize].bottom as usize;
                blocks.gap(gap).for_each(|other| tally.add_crossing(ours, other));
                self.work += (blocks.slants[gap].len() + blocks.passing[gap].len()) as u64;
            }
            let block = &blocks.list[index as usize];
            let ours = Segment { upper: index, lower: index, ..Segment::default() };
            for gap in (block.top as usize..block.bottom as usize).filter(|_| blocks.visible[index as usize]) {
                blocks.slants[gap].iter().for_each(|&other| tally.add_crossing(ours, other));
                self.work += blocks.slants[gap].len() as u64;
            }
            for &id in &self.rules.terms_at[index as usize] {
                if std::mem::replace(&mut self.counted[id as usize], self.moves) != self.moves {
                    let term = &self.rules.terms[id as usize];
                    let second = term.second.map_or(Tally::RISING, |(a, b)| tally.direction(a, b, 0));
                    tally.add(tally.direction(term.first.0, term.first.1, 0), second, i64::from(term.weight));
                    self.work += 1;
                }
            }
        }
        tally.now
    }

    fn insert(&mut self, arrangement: &mut Arrangement, group: &mut [u32], mirror: bool, slot: usize, x: f64) {
        let rank = |block: u32| arrangement.rank[block as usize] as usize;
        let span = rank(group[0]).min(slot)..(rank(group[group.len() - 1]) + 1).max(slot);
        if mirror {
            group.reverse();
        }
        let others =
            |ranks: std::ops::Range<usize>| arrangement.order[ranks].iter().filter(|&&b| !self.in_group[b as usize]);
        self.buffer.clear();
        self.buffer.extend(others(span.start..slot).chain(&*group).chain(others(slot..span.end)));
        self.work += span.len() as u64 / 4;
        arrangement.order[span.clone()].copy_from_slice(&self.buffer);
        arrangement.rerank(span);
        group.iter().for_each(|&block| arrangement.x[block as usize] = x);
    }
}

/// An estimate of the sideways travel of the edges that leave a group, by the place of its centre.
struct Leash {
    target: f64,
    /// Within this distance of the target, the edges pull both ways.
    play: f64,
    weight: f64,
}

impl Leash {
    fn new(sifter: &Sifter, arrangement: &Arrangement, group: &[u32], centre: f64, mirror: bool) -> Self {
        let (mut weight, mut sum, mut squares) = (0.0, 0.0, 0.0);
        for &block in group {
            let offset = (arrangement.x[block as usize] - centre) * if mirror { -1.0 } else { 1.0 };
            for &(other, pull) in
                sifter.blocks.neighbours[block as usize].iter().filter(|(b, _)| !sifter.in_group[*b as usize])
            {
                let (pull, wish) = (f64::from(pull), arrangement.x[other as usize] - offset - centre);
                (weight, sum, squares) = (weight + pull, sum + pull * wish, squares + pull * wish * wish);
            }
        }
        let mean = sum / weight.max(1e-9);
        Self { target: centre + mean, play: (squares / weight.max(1e-9) - mean * mean).max(0.0).sqrt(), weight }
    }

    fn travel(&self, x: f64) -> f64 {
        let distance = x - self.target;
        self.weight * ((distance * distance + self.play * self.play).sqrt() - self.play)
    }
}
