//! What the nodes placed so far mean for those to come.

use super::plan::{Nest, Step};

pub(super) const SLOTS: usize = 60;
/// A cluster takes four slots: its first and last column so far, and the first and last open to it.
pub(super) const CLUSTER_SLOTS: usize = 4;
pub(super) const MOST_COLUMNS: usize = 30;

/// Columns count from 1 here. A slot with 0 is unknown and constrains nothing, so the default state
/// allows all that any other does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct State {
    slots: [u8; SLOTS],
    /// The columns taken on the current level, a bit for each.
    taken: u32,
}

impl Default for State {
    fn default() -> Self {
        Self { slots: [0; SLOTS], taken: 0 }
    }
}

/// The bits from `first` to `last`.
pub(super) fn columns(first: u8, last: u8) -> u32 {
    (u32::MAX >> (31 - last)) & (u32::MAX << first)
}

impl State {
    pub fn column(&self, slot: usize) -> Option<u8> {
        Some(self.slots[slot]).filter(|&column| column > 0)
    }

    fn span(&self, cluster: usize) -> u32 {
        self.column(cluster).map_or(0, |first| columns(first, self.slots[cluster + 1]))
    }

    fn spans(&self, clusters: &[usize]) -> u32 {
        clusters.iter().fold(0, |all, &cluster| all | self.span(cluster))
    }

    pub fn fingerprint(&self) -> u64 {
        let (words, rest) = self.slots.as_chunks::<8>();
        let last = rest.iter().fold(u64::from(self.taken), |word, &byte| word << 8 | u64::from(byte));
        let absorb = |hash: u64, word: u64| (hash.rotate_left(29) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        words.iter().map(|&word| u64::from_le_bytes(word)).chain([last]).fold(0, absorb)
    }

    /// The columns that the node of `step` may take.
    pub fn open_columns(&self, step: &Step) -> u32 {
        let mut open = step.columns & !self.taken & !self.spans(&step.beside);
        for &(slot, is_left) in &step.precedences {
            if let Some(column) = self.column(slot) {
                open &= if is_left { u32::MAX << column } else { !(u32::MAX << column) };
            }
        }
        for Nest { slot, siblings, .. } in &step.nests {
            open &= match self.column(slot + 2) {
                Some(first) => columns(first, self.slots[slot + 3]),
                None => !self.spans(siblings),
            };
        }
        open
    }

    /// The crossings of the edges that end at the node of `step`, if it takes `column`.
    pub fn crossings(&self, step: &Step, column: u8) -> usize {
        let cross = |slots: &&[usize; 3]| {
            let [own, far, near] = slots.map(|slot| self.slots[slot]);
            own.min(far).min(near) > 0 && (own < far) != (column < near)
        };
        step.crossers.iter().filter(cross).count()
    }

    /// With the node of `step` in one of its open columns. `None` if a cluster is left too little room.
    pub fn after(&self, step: &Step, column: u8, width: u8) -> Option<Self> {
        let mut next = *self;
        next.keep_out(&step.beside, column, column);
        for nest @ Nest { slot, siblings, .. } in &step.nests {
            let [first, last, mut least, mut most] = match self.column(*slot) {
                Some(first) => {
                    [first.min(column), self.slots[slot + 1].max(column), self.slots[slot + 2], self.slots[slot + 3]]
                }
                None => {
                    // All that is known on this level is foreign to a cluster that has just begun.
                    let foreign = self.taken | self.spans(siblings) | 1 | 1 << (width + 1);
                    let left = (foreign & columns(0, column)).ilog2() as u8;
                    [column, column, left + 1, column + (foreign >> column).trailing_zeros() as u8 - 1]
                }
            };
            if nest.is_complete {
                (least, most) = (first, last);
            }
            next.slots[*slot..][..CLUSTER_SLOTS].copy_from_slice(&[first, last, least, most]);
            next.keep_out(siblings, first, last);
        }
        let has_room = |&(slot, needed): &(usize, u8)| {
            next.slots[slot] == 0 || next.slots[slot + 3] + 1 >= next.slots[slot + 2] + needed
        };
        step.needs.iter().all(has_room).then_some(())?;
        step.freed.iter().for_each(|&slot| next.slots[slot] = 0);
        if let Some(slot) = step.slot {
            next.slots[slot] = column;
        }
        next.taken = if step.ends_level { 0 } else { self.taken | 1 << column };
        Some(next)
    }

    /// Closes the columns from `first` to `last`, and all beyond, to `clusters`.
    fn keep_out(&mut self, clusters: &[usize], first: u8, last: u8) {
        for &cluster in clusters {
            match self.column(cluster) {
                Some(own) if own < first => self.slots[cluster + 3] = self.slots[cluster + 3].min(first - 1),
                Some(_) => self.slots[cluster + 2] = self.slots[cluster + 2].max(last + 1),
                None => {}
            }
        }
    }
}
