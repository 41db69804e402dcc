//! Counts the crossings and terms of a group of blocks for every slot that it could move to.
//!
//! Every cost depends on whether two pairs of blocks run the same way, and a pair turns at most once
//! as the group passes from left to right. So one pass over the costs gives their sum for all slots.

use crate::arrange::network::{Network, Segment};
use crate::arrange::reference::Reference;
use crate::arrange::rules::{CROSSING, Term};

/// The tally counts in finer units than terms do, so that the price of a turned pair is whole too.
const FINER: i64 = 256;
pub(super) const A_CROSSING: i64 = FINER * CROSSING as i64;

/// The direction of a pair of blocks: now, and with the group in the first slot; and the first slot
/// at which it is the other way round.
#[derive(Clone, Copy)]
struct Direction {
    now: i32,
    first: i32,
    turns_at: usize,
}

/// Sums up costs by slot. Slot `k` is just before the block of rank `k`.
pub(super) struct Tally<'a> {
    pub rank: &'a [u32],
    pub in_group: &'a [bool],
    pub mirror: bool,
    pub first_slot: usize,
    /// The change from one slot to the next; the last entry takes what lies beyond the window.
    pub steps: &'a mut [i64],
    /// The same costs with the group where it is.
    pub now: i64,
}

impl Tally<'_> {
    const RISING: Direction = Direction { now: -1, first: -1, turns_at: usize::MAX };

    #[inline(always)]
    fn index(&self, slot: usize) -> usize {
        slot.saturating_sub(self.first_slot).min(self.steps.len() - 1)
    }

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
        let (from, to) = (self.index(a.turns_at.min(b.turns_at)), self.index(a.turns_at.max(b.turns_at)));
        self.now += weight * i64::from(a.now * b.now < 0);
        self.steps[0] += weight * i64::from(a.first * b.first < 0);
        let step = weight * i64::from(a.first * b.first);
        self.steps[from] += step;
        self.steps[to] -= step;
    }

    pub fn add_term(&mut self, term: &Term) {
        let second = term.second.map_or(Self::RISING, |(a, b)| self.direction(a, b, 0));
        self.add(self.direction(term.first.0, term.first.1, 0), second, FINER * i64::from(term.weight));
    }

    /// Adds `price` for each pair with `node` that stands against the `reference`.
    pub fn add_disorder(&mut self, reference: &Reference, node: u32, price: i64) {
        for other in reference.after(node) {
            self.add(self.direction(node, other, 0), Self::RISING, price);
        }
        let in_group = self.in_group;
        for other in reference.before(node).filter(|&other| !in_group[other as usize]) {
            self.add(self.direction(other, node, 0), Self::RISING, price);
        }
    }

    #[inline(always)]
    fn add_crossing(&mut self, ours: Segment, other: Segment) {
        let upper = self.direction(ours.upper, other.upper, i32::from(ours.upper_port) - i32::from(other.upper_port));
        let lower = self.direction(ours.lower, other.lower, i32::from(ours.lower_port) - i32::from(other.lower_port));
        // Two segments of the group meet twice, once from either side.
        let twice = self.in_group[other.upper as usize] | self.in_group[other.lower as usize];
        self.add(upper, lower, A_CROSSING >> u8::from(twice));
    }

    /// Adds the crossings of `block`, one of several in the group.
    pub fn add_member(&mut self, network: &Network, block: u32) {
        for &ours in &network.slants_at[block as usize] {
            if ours.upper == block || !self.in_group[ours.upper as usize] {
                network.gap(ours.gap as usize).for_each(|other| self.add_crossing(ours, other));
            }
        }
        let ours = Segment { upper: block, lower: block, ..Segment::default() };
        for gap in upright_gaps(network, block) {
            network.slants[gap].iter().for_each(|&other| self.add_crossing(ours, other));
        }
    }

    /// Adds the crossings of a block that moves alone, up to a constant, which is far less work.
    /// `now` is left out, as it is the cost of the block's own slot.
    pub fn add_single(&mut self, network: &Network, block: u32) {
        let rank = self.rank;
        let key = |block: u32, port: i16| (i64::from(rank[block as usize]) << 16) + i64::from(port);
        for ours in &network.slants_at[block as usize] {
            // The end that moves or is passed, and the key of the end that stays.
            let ends = |s: &Segment| match ours.upper == block {
                true => (s.upper, key(s.lower, s.lower_port)),
                false => (s.lower, key(s.upper, s.upper_port)),
            };
            let (_, fixed) = ends(ours);
            for other in &network.slants[ours.gap as usize] {
                let (passed, end) = ends(other);
                self.step_after(passed, block, (end - fixed).signum());
            }
            for &run in &network.passing[ours.gap as usize] {
                self.step_after(run, block, (key(run, 0) - fixed).signum());
            }
        }
        for other in upright_gaps(network, block).flat_map(|gap| &network.slants[gap]) {
            let is_own = other.upper == block || other.lower == block;
            let lean = if is_own { 0 } else { (key(other.lower, 0) - key(other.upper, 0)).signum() };
            self.step_after(other.upper, block, lean);
            self.step_after(other.lower, block, -lean);
        }
    }

    #[inline(always)]
    fn step_after(&mut self, passed: u32, block: u32, crossings: i64) {
        let index = self.index(self.rank[passed as usize] as usize + 1);
        self.steps[index] += A_CROSSING * crossings * i64::from(passed != block);
    }
}

fn upright_gaps(network: &Network, block: u32) -> std::ops::Range<usize> {
    let run = &network.list[block as usize];
    if network.is_upright(block) { run.top as usize..run.bottom as usize } else { 0..0 }
}

/// The number of segments that a move of `block` compares.
pub(super) fn pairs(network: &Network, block: u32) -> usize {
    let crowd = |s: &Segment| network.slants[s.gap as usize].len() + network.passing[s.gap as usize].len();
    network.slants_at[block as usize].iter().map(crowd).sum::<usize>()
        + upright_gaps(network, block).map(|gap| network.slants[gap].len()).sum::<usize>()
}
