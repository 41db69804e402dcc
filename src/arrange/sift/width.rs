//! Prices the width of the page for the search. The width is the longest path through the rows, so a
//! group of blocks pays for how far the longest path through it exceeds a target.
//!
//! A move is measured exactly near the group. Of the rest of a long order, a recent survey is used.

use std::ops::Range;

use crate::arrange::blocks::{Blocks, greatest};

/// A survey notes the room that is taken on each level once in this many blocks.
const STRIDE: usize = 128;
/// The most of those notes, in levels.
const MOST_NOTED: usize = 1_000_000;
/// The fewest moves between two surveys.
const MOVES_BETWEEN_SURVEYS: usize = 12;

pub(in crate::arrange) struct Gauge<'a> {
    blocks: &'a Blocks,
    /// The work of packing one block.
    effort: f64,
    pub work: u64,
    target: f64,
    /// For each block, the longest path through it at the last survey.
    paths: Vec<f64>,
    /// Before and behind each stride, the room that was then taken on each level.
    notes: [Vec<f64>; 2],
    moves: usize,
    fronts: [Vec<f64>; 2],
    /// For each slot that was tried, by how much a path would exceed the target.
    excesses: Vec<f64>,
}

impl<'a> Gauge<'a> {
    pub fn new(blocks: &'a Blocks) -> Option<Self> {
        let cells: usize = blocks.list.iter().map(|block| block.levels().count()).sum();
        (blocks.list.len().div_ceil(STRIDE) * blocks.level_count <= MOST_NOTED).then(|| Self {
            blocks,
            effort: 0.5 + 0.25 * cells as f64 / blocks.list.len() as f64,
            work: 0,
            target: f64::INFINITY,
            paths: Vec::new(),
            notes: Default::default(),
            moves: 0,
            fronts: [(); 2].map(|()| vec![0.0; blocks.level_count]),
            excesses: Vec::new(),
        })
    }

    fn spend(&mut self, packed: usize) {
        self.work += (self.effort * packed as f64) as u64 + self.blocks.level_count as u64 / 4;
    }

    pub fn aim_at(&mut self, target: f64, order: &[u32]) {
        self.target = target;
        self.survey(order);
    }

    fn survey(&mut self, order: &[u32]) {
        let (blocks, [fronts, backs], [before, behind]) = (self.blocks, &mut self.fronts, &mut self.notes);
        self.paths.clear();
        self.paths.extend(blocks.list.iter().map(|block| 2.0 * block.reach));
        fronts.fill(0.0);
        backs.fill(0.0);
        before.clear();
        behind.clear();
        for (first, last) in order.chunks(STRIDE).zip(order.chunks(STRIDE).rev()) {
            before.extend_from_slice(fronts);
            behind.extend_from_slice(backs);
            first.iter().for_each(|&block| self.paths[block as usize] += blocks.pack(block, fronts));
            last.iter().rev().for_each(|&block| self.paths[block as usize] += blocks.pack(block, backs));
        }
        self.moves = 0;
        self.spend(2 * order.len());
    }

    /// Takes the order after a move.
    pub fn follow(&mut self, order: &[u32]) {
        self.moves += 1;
        if self.moves >= MOVES_BETWEEN_SURVEYS.max(order.len() / 50) {
            self.survey(order);
        }
    }

    /// The excess of `group` where it stands, as last surveyed.
    pub fn excess(&self, group: &[u32]) -> f64 {
        group.iter().fold(0.0, |most, &block| most.max(self.paths[block as usize] - self.target))
    }

    /// Widens `ranks` to whole strides, and sets the fronts to the room before and behind those.
    fn around(&mut self, ranks: Range<usize>) -> Range<usize> {
        let (count, levels) = (self.blocks.list.len(), self.blocks.level_count);
        let (first, last) = (ranks.start.min(count - 1) / STRIDE, (ranks.end.clamp(1, count) - 1) / STRIDE);
        let strides = [first, (count - 1) / STRIDE - last];
        for ((fronts, notes), stride) in self.fronts.iter_mut().zip(&self.notes).zip(strides) {
            fronts.copy_from_slice(&notes[stride * levels..][..levels]);
        }
        first * STRIDE..((last + 1) * STRIDE).min(count)
    }

    /// The excess of `block` in each of `slots`. Slot `k` is just before the block of rank `k`.
    pub fn try_all_slots(&mut self, order: &[u32], block: u32, slots: &Range<usize>) -> &[f64] {
        let ranks = self.around(slots.clone());
        self.spend(2 * ranks.len());
        let (blocks, own, [fronts, backs]) = (self.blocks, self.blocks.list[block as usize], &mut self.fronts);
        // Returns the room beside `block` once `other` is packed too.
        let pass = |other: u32, fronts: &mut [f64], room: f64| {
            if other == block {
                return room;
            }
            let (before, other) = (blocks.pack(other, fronts), &blocks.list[other as usize]);
            let after = before + 2.0 * other.reach;
            if (other.top <= own.bottom) & (own.top <= other.bottom) & (after > room) { after } else { room }
        };
        let mut room = greatest(&fronts[own.levels()]);
        self.excesses.clear();
        self.excesses.push(room);
        self.excesses.extend(order[ranks.clone()].iter().map(|&other| {
            room = pass(other, fronts, room);
            room
        }));
        room = greatest(&backs[own.levels()]);
        let others = order[ranks.clone()].iter().rev().copied().chain([block]);
        for (excess, other) in self.excesses.iter_mut().rev().zip(others) {
            *excess = (*excess + 2.0 * own.reach + room - self.target).max(0.0);
            room = pass(other, backs, room);
        }
        &self.excesses[slots.start - ranks.start..]
    }

    /// The excess of `group`, in this order, in `slot`. `ranks` holds the slot and all of the group.
    pub fn try_slot(
        &mut self,
        order: &[u32],
        ranks: Range<usize>,
        slot: usize,
        group: &[u32],
        in_group: &[bool],
    ) -> f64 {
        // A short order is measured whole, which is exact.
        let ranks = self.around(ranks.start.saturating_sub(4 * STRIDE)..ranks.end + 4 * STRIDE);
        self.spend(ranks.len());
        let (blocks, [fronts, backs]) = (self.blocks, &mut self.fronts);
        let stays = |block: &&u32| !in_group[**block as usize];
        order[ranks.start..slot].iter().filter(stays).chain(group).for_each(|&block| _ = blocks.pack(block, fronts));
        order[slot..ranks.end].iter().rev().filter(stays).for_each(|&block| _ = blocks.pack(block, backs));
        fronts.iter_mut().zip(backs.iter()).for_each(|(front, back)| *front += back);
        let longest = group.iter().map(|&block| greatest(&fronts[blocks.list[block as usize].levels()]));
        (longest.fold(0.0, f64::max) - self.target).max(0.0)
    }
}
