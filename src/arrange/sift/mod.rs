//! The one move of the search: take a group of blocks out, and put it back whole in the slot that is
//! best for the score.

mod tally;
mod width;

use std::ops::Range;

use self::tally::{A_CROSSING, Tally};
use self::width::Gauge;
use super::arrangement::Arrangement;
use super::blocks::Kind;
use super::network::Network;
use super::rules::Rules;
use super::score::Prices;
use crate::support::random::Random;

/// How many slots to either side of a group are tried, and of a single block in a longer order.
const WINDOW: usize = 1200;
const NARROW_WINDOW: usize = 256;
/// A track may lie this far outside its ends to pass a node. Beyond that it is a detour.
const WAY_AROUND: f64 = 150.0;

pub(super) struct Sifter<'a> {
    network: &'a Network,
    rules: &'a Rules,
    pub gauge: Option<Gauge<'a>>,
    pub random: Random,
    /// Pairs compared and slots passed so far.
    pub work: u64,
    in_group: Vec<bool>,
    /// For each term, the last move that counted it.
    counted: Vec<u32>,
    moves: u32,
    steps: Vec<i64>,
    buffer: Vec<u32>,
}

/// A slot with the position in it, and by how much it beats the group's present place.
struct Choice {
    slot: usize,
    x: f64,
    gain: f64,
}

/// The search for one group's slot.
struct Move<'a> {
    arrangement: &'a Arrangement,
    slots: Range<usize>,
    /// The crossings and terms at the group's present place, and its centre.
    now: i64,
    centre: f64,
    springs: Springs,
    prices: Prices,
    /// What a move must gain.
    inertia: f64,
}

impl<'a> Sifter<'a> {
    pub fn new(network: &'a Network, rules: &'a Rules, minds_width: bool) -> Self {
        Self {
            network,
            rules,
            gauge: if minds_width { Gauge::new(network) } else { None },
            random: Random::new(0),
            work: 0,
            in_group: vec![false; network.list.len()],
            counted: vec![0; rules.terms.len()],
            moves: 0,
            steps: Vec::new(),
            buffer: Vec::new(),
        }
    }

    /// The work of counting the costs of `group`.
    pub fn effort(&self, group: &[u32]) -> u64 {
        let pairs: usize = group.iter().map(|&block| tally::pairs(self.network, block)).sum();
        let terms: usize = group.iter().map(|&block| self.rules.terms_at[block as usize].len()).sum();
        (terms + if group.len() == 1 { pairs / 2 } else { pairs }) as u64
    }

    /// Moves `group`, mirrored if asked, unless it is better off where it is. A wall only moves
    /// together with its partner and all that belongs between them.
    pub fn sift(&mut self, arrangement: &mut Arrangement, group: &mut [u32], mirror: bool, prices: Prices) {
        group.sort_unstable_by_key(|&block| arrangement.rank[block as usize]);
        group.iter().for_each(|&block| self.in_group[block as usize] = true);
        let middle = arrangement.rank[group[group.len() / 2] as usize] as usize;
        let window = if group.len() == 1 && arrangement.order.len() > 2 * WINDOW { NARROW_WINDOW } else { WINDOW };
        let slots = middle.saturating_sub(window)..(middle + window).min(arrangement.order.len()) + 1;
        self.work += 40 + slots.len() as u64 / 4;
        let centre = group.iter().map(|&block| arrangement.x[block as usize]).sum::<f64>() / group.len() as f64;
        let search = Move {
            now: self.tally(arrangement, group, mirror, &slots, prices),
            springs: Springs::new(self, arrangement, group, centre, mirror),
            // Squeezing a group together spoils its positions, so that has to pay.
            inertia: if group.len() > 1 { 0.05 } else { 1e-9 },
            arrangement,
            slots,
            centre,
            prices,
        };
        if mirror {
            group.reverse();
        }
        if let Some(choice) = self.choose(&search, group) {
            self.insert(arrangement, group, choice);
        }
        self.work += self.gauge.as_mut().map_or(0, |gauge| std::mem::take(&mut gauge.work));
        group.iter().for_each(|&block| self.in_group[block as usize] = false);
    }

    /// Widths take a pass over all rows, so they are measured only if they may change the choice.
    fn choose(&mut self, search: &Move, group: &[u32]) -> Option<Choice> {
        let choice = search.best(&self.steps, &[], 0.0, &mut self.random);
        let Some(gauge) = self.gauge.as_mut().filter(|_| search.prices.width > 0.0) else { return choice };
        let (order, excess) = (&search.arrangement.order, gauge.excess(group));
        match *group {
            [block] if choice.is_some() || excess > 0.0 => {
                let excesses = gauge.try_all_slots(order, block, &search.slots);
                let excess = excesses[search.arrangement.rank[block as usize] as usize - search.slots.start];
                self.work += search.slots.len() as u64 / 3;
                search.best(&self.steps, excesses, excess, &mut self.random)
            }
            _ => choice.filter(|choice| {
                let ranks = touched(search.arrangement, group, choice.slot);
                let growth = gauge.try_slot(order, ranks, choice.slot, group, &self.in_group) - excess;
                search.prices.width * growth < choice.gain
            }),
        }
    }

    /// Fills `steps` for the slots, and returns the same costs for the group's present place.
    fn tally(
        &mut self,
        arrangement: &Arrangement,
        group: &[u32],
        mirror: bool,
        slots: &Range<usize>,
        prices: Prices,
    ) -> i64 {
        self.steps.clear();
        self.steps.resize(slots.len() + 1, 0);
        self.moves += 1;
        let (rank, in_group) = (&arrangement.rank[..], &self.in_group[..]);
        let mut tally = Tally { rank, in_group, mirror, first_slot: slots.start, steps: &mut self.steps, now: 0 };
        for &id in group.iter().flat_map(|&block| &self.rules.terms_at[block as usize]) {
            if std::mem::replace(&mut self.counted[id as usize], self.moves) != self.moves {
                tally.add_term(&self.rules.terms[id as usize]);
            }
        }
        let turned_pair = (prices.turned_pair * A_CROSSING as f64).round() as i64;
        for &node in group.iter().filter(|&&block| (block as usize) < self.network.node_count && turned_pair > 0) {
            tally.add_disorder(&self.rules.reference, node, turned_pair);
        }
        if let [block] = *group {
            tally.add_single(self.network, block);
            return self.steps[..=rank[block as usize] as usize - slots.start].iter().sum();
        }
        group.iter().for_each(|&block| tally.add_member(self.network, block));
        tally.now
    }

    fn insert(&mut self, arrangement: &mut Arrangement, group: &[u32], Choice { slot, x, .. }: Choice) {
        let span = touched(arrangement, group, slot);
        let others = |ranks: Range<usize>| arrangement.order[ranks].iter().filter(|&&b| !self.in_group[b as usize]);
        self.buffer.clear();
        self.buffer.extend(others(span.start..slot).chain(group).chain(others(slot..span.end)));
        self.work += span.len() as u64 / 4;
        arrangement.order[span.clone()].copy_from_slice(&self.buffer);
        arrangement.rerank(span);
        group.iter().for_each(|&block| arrangement.x[block as usize] = x);
        if let Some(gauge) = &mut self.gauge {
            gauge.follow(&arrangement.order);
        }
    }
}

/// The ranks that change when `group`, which is in its order or the reverse, moves to `slot`.
fn touched(arrangement: &Arrangement, group: &[u32], slot: usize) -> Range<usize> {
    let ends = [group[0], group[group.len() - 1]].map(|block| arrangement.rank[block as usize] as usize);
    ends[0].min(ends[1]).min(slot)..(ends[0].max(ends[1]) + 1).max(slot)
}

impl Move<'_> {
    /// `excesses` is empty, or has the excess of width in each slot, which is `excess` at present.
    fn best(&self, steps: &[i64], excesses: &[f64], excess: f64, random: &mut Random) -> Option<Choice> {
        let (Arrangement { order, x, .. }, Prices { noise, width, .. }) = (self.arrangement, self.prices);
        let mut bonus = || if noise > 0.0 { noise * random.fraction() } else { 0.0 };
        let present = self.springs.cost(self.centre, self.prices) - self.inertia - bonus();
        let mut best = (present, None);
        let x_of = |rank: usize| order.get(rank).map(|&block| x[block as usize]);
        let (mut cost, mut from) = (steps[0], self.slots.start);
        for slot in self.slots.start + 1..=self.slots.end {
            let (step, excess_in) = (steps[slot - self.slots.start], |slot| excesses.get(slot - self.slots.start));
            if step == 0 && slot < self.slots.end && excess_in(slot) == excess_in(from) {
                continue;
            }
            let growth = excess_in(from).map_or(0.0, |there| there - excess);
            let change = (cost - self.now) as f64 / A_CROSSING as f64 + width * growth;
            if change - noise < best.0 {
                let left = from.checked_sub(1).and_then(x_of).unwrap_or(f64::NEG_INFINITY);
                let x = self.springs.target.max(left).min(x_of(slot - 1).unwrap_or(f64::INFINITY));
                let verdict = change + self.springs.cost(x, self.prices) - bonus();
                if verdict < best.0 {
                    best = (verdict, Some((from..slot - 1, x)));
                }
            }
            (cost, from) = (cost + step, slot);
        }
        let (equal_slots, place) = best.1?;
        let slot = equal_slots.start + order[equal_slots].partition_point(|&block| x[block as usize] < place);
        Some(Choice { slot, x: place, gain: present - best.0 })
    }
}

/// An estimate of the sideways travel of the edges that leave a group, by the place of its centre.
struct Springs {
    target: f64,
    /// Within this distance of the target, the edges pull both ways.
    play: f64,
    weight: f64,
    /// Where a track makes no detour.
    direct: Range<f64>,
}

impl Springs {
    fn new(sifter: &Sifter, arrangement: &Arrangement, group: &[u32], centre: f64, mirror: bool) -> Self {
        let (mut weight, mut sum, mut squares) = (0.0, 0.0, 0.0);
        // The range of the ends that all edges of a track share, and of the others.
        let mut ranges = [(f64::INFINITY, f64::NEG_INFINITY); 2];
        for &block in group {
            let offset = (arrangement.x[block as usize] - centre) * if mirror { -1.0 } else { 1.0 };
            for other in sifter.network.neighbours[block as usize].iter().filter(|n| !sifter.in_group[n.block as usize])
            {
                let (pull, wish) = (f64::from(other.weight), arrangement.x[other.block as usize] - offset - centre);
                (weight, sum, squares) = (weight + pull, sum + pull * wish, squares + pull * wish * wish);
                let range = &mut ranges[usize::from(!other.is_whole)];
                *range = (range.0.min(wish), range.1.max(wish));
            }
        }
        let mean = sum / weight.max(1e-9);
        let is_track = group.iter().all(|&block| matches!(sifter.network.list[block as usize].kind, Kind::Run(_)));
        let direct = match ranges {
            _ if !is_track || weight == 0.0 => f64::NEG_INFINITY..f64::INFINITY,
            [(least, most), (first, last)] if first > last => centre + least..centre + most,
            // No edge of a shared track may be led beyond its own end.
            [(least, most), (first, last)] => centre + least.min(last)..centre + most.max(first),
        };
        Self { target: centre + mean, play: (squares / weight.max(1e-9) - mean * mean).max(0.0).sqrt(), weight, direct }
    }

    fn cost(&self, x: f64, prices: Prices) -> f64 {
        let (distance, detour) = (x - self.target, (self.direct.start - x).max(x - self.direct.end).max(0.0));
        prices.travel * self.weight * ((distance * distance + self.play * self.play).sqrt() - self.play)
            + prices.detour * (detour - WAY_AROUND).max(0.0)
    }
}

#[cfg(test)]
mod tests;
