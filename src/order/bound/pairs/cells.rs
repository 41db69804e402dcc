//! The pairs of cells whose order decides a placement, and partial decisions about them.
//!
//! A level's cells are its nodes followed by its blanks (the paper's positional dummies). Every
//! placement that the problem admits is an order of the cells that extends [`Cells::forced`].

use std::collections::HashMap;
use std::ops::Range;

use crate::options::{Align, Objective};
use crate::order::Problem;

/// The most pairs of nodes that are checked for a wall between them.
const MOST_NODE_PAIRS: usize = 1_000_000;

/// A level that has nodes.
pub(in crate::order) struct Level {
    pub nodes: Vec<usize>,
    /// Nodes and blanks together.
    pub size: usize,
    pub first_column: usize,
    first_pair: usize,
}

impl Level {
    /// The number of the pair of two different slots, and 1 if they are given in rising order, else -1.
    pub fn pair(&self, a: usize, b: usize) -> (usize, i8) {
        let (low, high) = (a.min(b), a.max(b));
        (self.first_pair + high * (high - 1) / 2 + low, if a < b { 1 } else { -1 })
    }

    pub fn pairs(&self) -> Range<usize> {
        self.first_pair..self.first_pair + self.size * (self.size - 1) / 2
    }
}

/// Two slots of a level. Pairs that clusters force to be decided together form a class.
#[derive(Clone, Copy)]
pub(in crate::order) struct Pair {
    pub level: usize,
    pub low: usize,
    pub high: usize,
    /// The first pair of the class.
    pub leader: usize,
    /// 1 if the pair is ordered as its leader is, -1 if the other way.
    pub agreement: i8,
    next_in_class: Option<usize>,
}

pub(in crate::order) struct Cells {
    pub levels: Vec<Level>,
    pub pairs: Vec<Pair>,
    /// Each node's index in `levels`, and its slot there.
    pub places: Vec<(usize, usize)>,
    /// Nodes of different levels that a cluster's wall parts, as `(a, b, pair, side)`: `a` is left of `b`
    /// if the pair has that side, and otherwise right of it.
    pub parted: Vec<(usize, usize, usize, i8)>,
}

/// For each pair: 1 if its lower slot is on the left, -1 if on the right, 0 if undecided. Always
/// transitively closed.
#[derive(Clone, PartialEq)]
pub(in crate::order) struct PartialOrder(Vec<i8>);

impl PartialOrder {
    pub fn side(&self, pair: usize) -> i8 {
        self.0[pair]
    }

    pub fn is_left(&self, level: &Level, a: usize, b: usize) -> bool {
        let (pair, sign) = level.pair(a, b);
        self.0[pair] == sign
    }

    pub fn first_undecided(&self) -> Option<usize> {
        self.0.iter().position(|&side| side == 0)
    }
}

impl Cells {
    /// `None` if there would be more than `most_pairs` pairs.
    pub fn new(problem: &Problem, most_pairs: usize) -> Option<Self> {
        let constrained = !problem.clusters.is_empty() || problem.nodes.iter().any(|node| node.pin.is_some());
        let blanks = problem.align == Align::Wide && (problem.objective != Objective::Crossings || constrained);
        let mut by_level: Vec<usize> = (0..problem.nodes.len()).collect();
        by_level.sort_by_key(|&node| problem.nodes[node].level);
        let (mut levels, mut places, mut pair_count) = (Vec::new(), vec![(0, 0); by_level.len()], 0usize);
        for nodes in by_level.chunk_by(|&a, &b| problem.nodes[a].level == problem.nodes[b].level) {
            let size = if blanks { problem.width } else { nodes.len() };
            for (slot, &node) in nodes.iter().enumerate() {
                places[node] = (levels.len(), slot);
            }
            let first_column = (problem.width - size) / 2;
            levels.push(Level { nodes: nodes.to_vec(), size, first_column, first_pair: pair_count });
            pair_count = pair_count.saturating_add(size.saturating_mul(size - 1) / 2);
            if pair_count > most_pairs {
                return None;
            }
        }
        let mut cells = Self { levels, pairs: Vec::with_capacity(pair_count), places, parted: Vec::new() };
        for (level, size) in cells.levels.iter().map(|level| level.size).enumerate() {
            for (low, high) in (1..size).flat_map(|high| (0..high).map(move |low| (low, high))) {
                let leader = cells.pairs.len();
                cells.pairs.push(Pair { level, low, high, leader, agreement: 1, next_in_class: None });
            }
        }
        if !problem.clusters.is_empty() {
            cells.join_classes(problem);
        }
        Some(cells)
    }

    /// A cluster lies wholly on one side of each foreign node or cluster that shares a level with it.
    fn join_classes(&mut self, problem: &Problem) {
        let ancestry = |node: usize| {
            let mut path: Vec<_> =
                std::iter::once(problem.clusters.len() + node).chain(problem.ancestry(node)).collect();
            path.reverse();
            path
        };
        let paths: Vec<_> = (0..problem.nodes.len()).map(ancestry).collect();
        let mut leaders = HashMap::new();
        for index in 0..self.pairs.len() {
            let Some((a, b)) = self.nodes_of(index) else { continue };
            let Some((&a, &b)) = paths[a].iter().zip(&paths[b]).find(|(a, b)| a != b) else { continue };
            let direction = if a < b { 1 } else { -1 };
            let (leader, leader_direction) = *leaders.entry((a.min(b), a.max(b))).or_insert((index, direction));
            if leader != index {
                let next_in_class = self.pairs[leader].next_in_class.replace(index);
                let agreement = direction * leader_direction;
                self.pairs[index] = Pair { leader, agreement, next_in_class, ..self.pairs[index] };
            }
        }
        let parted = |(a, b): (usize, usize)| {
            (self.places[a].0 != self.places[b].0).then_some(())?;
            let (&one, &other) = paths[a].iter().zip(&paths[b]).find(|(a, b)| a != b)?;
            let &(leader, direction) = leaders.get(&(one.min(other), one.max(other)))?;
            Some((a, b, leader, if one < other { direction } else { -direction }))
        };
        // Past the number of pairs they would cost more than the rest, so only those with an edge are taken.
        let all = (0..paths.len()).flat_map(|b| (0..b).map(move |a| (a, b))).take(MOST_NODE_PAIRS);
        let mut found: Vec<_> = all.filter_map(parted).take(self.pairs.len() + 1).collect();
        if found.len() > self.pairs.len() {
            let joined = problem.edges.iter().map(|edge| (edge.upper.min(edge.lower), edge.upper.max(edge.lower)));
            found = joined.filter_map(parted).collect();
        }
        self.parted = found;
    }

    /// The pair's two nodes, unless it has a blank.
    pub fn nodes_of(&self, pair: usize) -> Option<(usize, usize)> {
        let Pair { level, low, high, .. } = self.pairs[pair];
        let nodes = &self.levels[level].nodes;
        nodes.get(high).map(|&second| (nodes[low], second))
    }

    /// The pair of two nodes of one level, and its side when `left` is on the left.
    pub fn pair_of(&self, left: usize, right: usize) -> (usize, i8) {
        let ((level, a), (_, b)) = (self.places[left], self.places[right]);
        self.levels[level].pair(a, b)
    }

    /// What pins and precedences decide, with the blanks in a fixed order. `None` if they contradict
    /// each other.
    pub fn forced(&self, problem: &Problem) -> Option<PartialOrder> {
        let both_blank = |pair: &Pair| i8::from(pair.low >= self.levels[pair.level].nodes.len());
        let mut order = PartialOrder(self.pairs.iter().map(both_blank).collect());
        let mut precedences = problem.precedences.clone();
        for level in &self.levels {
            let mut pins: Vec<_> =
                level.nodes.iter().filter_map(|&node| Some((problem.nodes[node].pin?, node))).collect();
            pins.sort();
            precedences.extend(pins.windows(2).map(|pins| (pins[0].1, pins[1].1)));
        }
        for (left, right) in precedences {
            let (pair, side) = self.pair_of(left, right);
            order = self.decide(order, pair, side)?;
        }
        Some(order)
    }

    /// `order` with one more decision and all that follows from it. `None` on a contradiction.
    pub fn decide(&self, mut order: PartialOrder, pair: usize, side: i8) -> Option<PartialOrder> {
        let mut pending = vec![(pair, side)];
        while let Some((pair, side)) = pending.pop() {
            match order.0[pair] {
                0 => {}
                known if known == side => continue,
                _ => return None,
            }
            let Pair { leader, agreement, .. } = self.pairs[pair];
            for member in std::iter::successors(Some(leader), |&member| self.pairs[member].next_in_class) {
                let Pair { level, low, high, .. } = self.pairs[member];
                order.0[member] = side * agreement * self.pairs[member].agreement;
                let (left, right) = if order.0[member] > 0 { (low, high) } else { (high, low) };
                let level = &self.levels[level];
                for other in (0..level.size).filter(|&other| other != left && other != right) {
                    if order.is_left(level, other, left) && !order.is_left(level, other, right) {
                        pending.push(level.pair(other, right));
                    }
                    if order.is_left(level, right, other) && !order.is_left(level, left, other) {
                        pending.push(level.pair(left, other));
                    }
                }
            }
        }
        Some(order)
    }

    /// Each node's rank among the nodes of its level, once `order` decides all pairs of nodes.
    pub fn packed_columns(&self, order: &PartialOrder) -> Vec<usize> {
        let rank = |&(level, slot): &(usize, usize)| {
            let level = &self.levels[level];
            (0..level.nodes.len()).filter(|&other| other != slot && order.is_left(level, other, slot)).count()
        };
        self.places.iter().map(rank).collect()
    }

    /// The leftmost and rightmost column that `order` leaves to each node.
    pub fn column_ranges(&self, order: &PartialOrder) -> Vec<(usize, usize)> {
        let range = |&(level, slot): &(usize, usize)| {
            let level = &self.levels[level];
            let others = || (0..level.size).filter(|&other| other != slot);
            let before = others().filter(|&other| order.is_left(level, other, slot)).count();
            let after = others().filter(|&other| order.is_left(level, slot, other)).count();
            (level.first_column + before, level.first_column + level.size - 1 - after)
        };
        self.places.iter().map(range).collect()
    }
}
