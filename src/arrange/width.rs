//! Prices the width of the page for the search. The width is the longest path through the rows, so a
//! group of blocks pays for how far the longest path through it exceeds a target.

use super::blocks::{Blocks, greatest};

/// With more blocks, or levels of blocks, a pass over the rows costs too much for one move.
const MOST_BLOCKS: usize = 3000;
const MOST_CELLS: usize = 30_000;
/// The paths through blocks that stay are measured again after this many moves.
const MOVES_BETWEEN_SURVEYS: u32 = 12;

pub(super) struct Gauge<'a> {
    blocks: &'a Blocks,
    /// The work of one pass over all blocks.
    pass: u64,
    pub work: u64,
    target: f64,
    /// For each block, the longest path through it when it was last measured.
    paths: Vec<f64>,
    moves: u32,
    fronts: [Vec<f64>; 2],
    /// For each slot, by how much a path would exceed the target.
    pub excesses: Vec<f64>,
}

impl<'a> Gauge<'a> {
    pub fn new(blocks: &'a Blocks) -> Option<Self> {
        let cells: usize = blocks.list.iter().map(|block| block.levels().count()).sum();
        (blocks.list.len() <= MOST_BLOCKS && cells <= MOST_CELLS).then(|| Self {
            blocks,
            pass: (blocks.list.len() + cells / 2) as u64 / 2,
            work: 0,
            target: f64::INFINITY,
            paths: Vec::new(),
            moves: 0,
            fronts: [(); 2].map(|()| vec![0.0; blocks.level_count]),
            excesses: Vec::new(),
        })
    }

    pub fn aim_at(&mut self, target: f64, order: &[u32]) {
        self.target = target;
        self.survey(order);
    }

    fn survey(&mut self, order: &[u32]) {
        self.paths = self.blocks.room_before(order.iter());
        let behind = self.blocks.room_before(order.iter().rev());
        for ((path, behind), block) in self.paths.iter_mut().zip(behind).zip(&self.blocks.list) {
            *path += 2.0 * block.reach + behind;
        }
        (self.moves, self.work) = (0, self.work + 2 * self.pass);
    }

    /// Takes the order after a move.
    pub fn follow(&mut self, order: &[u32]) {
        self.moves += 1;
        if self.moves == MOVES_BETWEEN_SURVEYS {
            self.survey(order);
        }
    }

    /// The excess of `group` where it stands, as last measured.
    pub fn excess(&self, group: &[u32]) -> f64 {
        group.iter().fold(0.0, |most, &block| most.max(self.paths[block as usize] - self.target))
    }

    /// Fills `excesses` for `block`. Slot `k` is just before the block of rank `k`.
    pub fn try_all_slots(&mut self, order: &[u32], block: u32) {
        let (blocks, own) = (self.blocks, self.blocks.list[block as usize]);
        let [fronts, _] = &mut self.fronts;
        // Returns the room beside `block` once `other` is packed too.
        let pass = |other: u32, fronts: &mut [f64], room: f64| {
            if other == block {
                return room;
            }
            let (before, other) = (blocks.pack(other, fronts), &blocks.list[other as usize]);
            let after = before + 2.0 * other.reach;
            if (other.top <= own.bottom) & (own.top <= other.bottom) & (after > room) { after } else { room }
        };
        self.excesses.clear();
        self.excesses.push(0.0);
        fronts.fill(0.0);
        let mut room = 0.0;
        self.excesses.extend(order.iter().map(|&other| {
            room = pass(other, fronts, room);
            room
        }));
        fronts.fill(0.0);
        room = 0.0;
        let others = order.iter().rev().copied().chain([block]);
        for (excess, other) in self.excesses.iter_mut().rev().zip(others) {
            *excess = (*excess + 2.0 * own.reach + room - self.target).max(0.0);
            room = pass(other, fronts, room);
        }
        self.work += 2 * self.pass;
    }

    /// The excess of `group`, in this order, in `slot`.
    pub fn try_slot<'b>(
        &mut self,
        order: &[u32],
        slot: usize,
        group: impl Iterator<Item = &'b u32> + Clone,
        in_group: &[bool],
    ) -> f64 {
        let (blocks, [fronts, backs]) = (self.blocks, &mut self.fronts);
        let stays = |block: &&u32| !in_group[**block as usize];
        fronts.fill(0.0);
        backs.fill(0.0);
        order[..slot].iter().filter(stays).for_each(|&block| _ = blocks.pack(block, fronts));
        group.clone().for_each(|&block| _ = blocks.pack(block, fronts));
        order[slot..].iter().rev().filter(stays).for_each(|&block| _ = blocks.pack(block, backs));
        fronts.iter_mut().zip(backs.iter()).for_each(|(front, back)| *front += back);
        self.work += self.pass;
        let longest = group.map(|&block| greatest(&fronts[blocks.list[block as usize].levels()])).fold(0.0, f64::max);
        (longest - self.target).max(0.0)
    }
}
