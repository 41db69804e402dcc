//! The moves of the annealing. Each leaves the board feasible, with its value up to date.

use std::ops::Range;

use super::board::Board;
use crate::support::random::Random;

/// The most levels that one chain move follows in each direction.
const CHAIN_LENGTH: usize = 200;

/// How a node gets to another column.
#[derive(Clone, Copy)]
pub(super) enum Shift {
    /// It changes places with what is there.
    Swap,
    /// The cells between close up.
    Insert,
}

impl Board<'_> {
    #[inline]
    pub fn level(&self, node: usize) -> usize {
        self.graph.level_of[node] as usize
    }

    /// Swaps `node` with the cell in column `to` if that costs at most `allowance`.
    #[inline(always)]
    pub fn try_swap(&mut self, node: usize, to: i32, allowance: f64) {
        let (level, from) = (self.level(node), self.columns[node]);
        self.work += 22 + self.cells.access_work();
        if to == from || !self.graph.spans[level].contains(&to) {
            return;
        }
        let other = self.cells.get(level, to);
        // An edge between the two nodes makes this too low, so it is checked again below.
        let slant = self.springs[node].change(from, to) + self.springs[other].change(to, from);
        let crossings = self.crossing_change(level, from, to);
        if self.graph.slant_price * slant + crossings <= allowance {
            let change = crossings + self.swap(level, from, to);
            self.settle(change, allowance);
        }
    }

    #[inline]
    fn settle(&mut self, change: f64, allowance: f64) {
        if change <= allowance { self.commit(change) } else { self.rewind(0) }
    }

    /// Takes `node` out and puts it back at most `reach` columns away, the cells between closing up.
    /// The place is drawn with its Boltzmann weight; the look-out ends where costs pass `horizon`.
    pub fn sift(&mut self, node: usize, reach: i32, horizon: f64, temperature: f64, random: &mut Random) {
        let graph = self.graph;
        let (level, from) = (self.level(node), self.columns[node]);
        let span = &graph.spans[level];
        let mut noise = random.gumbel_noise();
        let (mut best_score, mut best_column, mut best_crossings) = (-temperature * noise(), from, 0);
        for (step, room) in [(-1, from - span.start), (1, span.end - 1 - from)] {
            let (mut others, mut crossings) = (0.0, 0);
            for column in (1..=room.min(reach)).map(|distance| from + step * distance) {
                let other = self.cells.get(level, column);
                self.work += 10 + self.cells.access_work();
                if graph.pinned[other] || graph.precedences[usize::from(step > 0)][node].contains(&(other as u32)) {
                    break;
                }
                if graph.crossing_price > 0.0 {
                    crossings += i64::from(step) * self.passing(node, other);
                }
                others += self.springs[other].change(column, column - step);
                let slant = others + self.springs[node].change(from, column);
                let change = graph.slant_price * slant + graph.crossing_price * crossings as f64;
                if change > horizon {
                    break;
                }
                let score = change - temperature * noise();
                if score < best_score {
                    (best_score, best_column, best_crossings) = (score, column, crossings);
                }
            }
        }
        self.work += 80;
        let slant: f64 = steps(from, best_column).map(|(here, next)| self.swap(level, here, next)).sum();
        self.settle(slant + graph.crossing_price * best_crossings as f64, horizon);
    }

    /// Takes `node` to column `to`, then its neighbours to those of what was there, level after
    /// level, and keeps the best beginning of that series. This moves long edges and paths whole.
    pub fn try_chain(&mut self, node: usize, to: i32, how: Shift, allowance: f64, random: &mut Random) {
        let (level, from) = (self.level(node), self.columns[node]);
        self.work += 60;
        if to == from || !self.graph.spans[level].contains(&to) {
            return;
        }
        let partner = self.cells.get(level, to);
        let mut best = self.shift(level, from, to, how);
        let first_down = random.below(2) == 0;
        for down in [first_down, !first_down] {
            let (mut pair, mut shift, mut change, mut kept) = ((node, partner), to - from, best, self.swaps());
            for _ in 0..CHAIN_LENGTH {
                let Some(next) = self.onward(pair.0, down, random) else { break };
                let (level, from) = (self.level(next), self.columns[next]);
                let follower = self.onward(pair.1, down, random).filter(|&other| self.level(other) == level);
                let to = follower.map_or(from + shift, |other| self.columns[other]);
                let near = (to - from).abs() <= shift.abs() + 4;
                if to == from || !near || !self.graph.spans[level].contains(&to) {
                    break;
                }
                (pair, shift) = ((next, self.cells.get(level, to)), to - from);
                change += self.shift(level, from, to, how);
                if change < best {
                    (best, kept) = (change, self.swaps());
                }
                if self.graph.neighbours[next].len() > 2 && random.below(2) == 0 {
                    break;
                }
            }
            self.rewind(kept);
        }
        self.settle(best, allowance);
    }

    fn shift(&mut self, level: usize, from: i32, to: i32, how: Shift) -> f64 {
        match how {
            Shift::Swap => self.priced_swap(level, from, to),
            Shift::Insert => steps(from, to).map(|(here, next)| self.priced_swap(level, here, next)).sum(),
        }
    }

    /// A neighbour of `node` below or above it.
    fn onward(&mut self, node: usize, down: bool, random: &mut Random) -> Option<usize> {
        let level = self.graph.problem.nodes.get(node)?.level as u32;
        let neighbours = &self.graph.neighbours[node];
        let (head, tail) = neighbours.split_at(random.below(neighbours.len()));
        self.work += 45;
        let mut candidates = tail.iter().chain(head).take(8);
        candidates
            .find(|neighbour| neighbour.level != level && (neighbour.level > level) == down)
            .map(|neighbour| neighbour.node as usize)
    }

    /// Mirrors a cluster, or lets it change places with the columns beside it.
    pub fn try_cluster(&mut self, cluster: usize, allowance: f64, random: &mut Random) {
        let Some(rectangles) = &self.rectangles else { return };
        let (levels, own) = (rectangles.levels[cluster].clone(), rectangles.columns[cluster].clone());
        let (rightwards, mirrored) = (random.below(2) == 0, random.below(3) == 0);
        let reach = random.below(3) as i32 + i32::from(!mirrored);
        let wanted = if rightwards { own.start..own.end + reach } else { own.start - reach..own.end };
        self.work += 80;
        if own.is_empty() || wanted.start < 0 || wanted.end > self.graph.problem.width as i32 {
            return;
        }
        let (levels, all) = self.uncut_block(cluster, levels, wanted);
        if levels.len() * all.len() > 4096 {
            return;
        }
        let cut = if rightwards { own.end } else { own.start };
        let mut change = 0.0;
        for level in levels {
            if !mirrored {
                change += self.mirror(level, all.start..cut) + self.mirror(level, cut..all.end);
            }
            change += self.mirror(level, all.clone());
        }
        self.settle(change, allowance);
    }

    /// Grows a block around `cluster` until it cuts through no cluster but those enclosing that one.
    fn uncut_block(
        &mut self,
        cluster: usize,
        mut levels: Range<usize>,
        mut columns: Range<i32>,
    ) -> (Range<usize>, Range<i32>) {
        while let Some(rectangles) = &self.rectangles {
            let before = (levels.clone(), columns.clone());
            for &other in levels.clone().flat_map(|level| &rectangles.on_level[level]) {
                let (height, span) = (&rectangles.levels[other], &rectangles.columns[other]);
                self.work += 4;
                if span.start < columns.end && columns.start < span.end && !rectangles.encloses(other, Some(cluster)) {
                    levels = levels.start.min(height.start)..levels.end.max(height.end);
                    columns = columns.start.min(span.start)..columns.end.max(span.end);
                }
            }
            if before == (levels.clone(), columns.clone()) {
                break;
            }
        }
        (levels, columns)
    }

    fn mirror(&mut self, level: usize, columns: Range<i32>) -> f64 {
        let mut change = 0.0;
        for (a, b) in columns.clone().zip(columns.rev()).take_while(|(a, b)| a < b) {
            self.work += 2 * self.cells.access_work();
            if self.cells.get(level, a) != self.cells.get(level, b) {
                change += self.priced_swap(level, a, b);
            }
        }
        change
    }
}

/// The pairs of adjacent columns on the way from one column to another.
fn steps(from: i32, to: i32) -> impl Iterator<Item = (i32, i32)> {
    let step = (to - from).signum();
    (0..(to - from).abs()).map(move |distance| (from + step * distance, from + step * (distance + 1)))
}
