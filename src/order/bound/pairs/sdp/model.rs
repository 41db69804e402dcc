//! The objective and the 3-cycle equations over the undecided pairs of a partial order.
//!
//! The model speaks of *atoms*. The first ζ are the *rows* of the paper's matrix Z: the constant 1,
//! then ±1 for each undecided pair. The rest are *slants*: twice an edge's column difference, which
//! is a linear function of the rows. For every admitted placement that extends the partial order,
//! the model's cost is the problem's value divided by [`Model::unit`].

use std::collections::BTreeMap;

use super::form::{Form, Term};
use crate::options::Objective;
use crate::order::Problem;
use crate::order::bound::pairs::cells::{Cells, Level, PartialOrder};

/// Nodes on two sides of a cluster's wall have a slant of at least 2, with the sign of that side's row.
/// So the slant plus this many times the row has a square of at least [`WALL_SQUARE`].
const WALL_FACTOR: i8 = 3;
pub(super) const WALL_SQUARE: f32 = ((2 + WALL_FACTOR) * (2 + WALL_FACTOR)) as f32;

/// Costs `weight` times the square of the difference of two positions.
#[derive(Clone, Copy)]
pub(super) struct Slant {
    pub ends: [usize; 2],
    pub weight: f64,
}

pub(in crate::order) struct Model {
    /// ζ, the order of Z.
    pub rows: usize,
    /// The value of each pair as a signed row. The sign is 0 where the cost cannot depend on it.
    pub(super) row_of_pair: Vec<Term>,
    /// The pair that each row after the constant stands for.
    pub(super) pair_of_row: Vec<usize>,
    /// Twice the column of each node, and then of each pin, as `(row, coefficient)`.
    pub(super) positions: Vec<Vec<(usize, f32)>>,
    /// The same for every partial order.
    pub(super) slants: Vec<Slant>,
    /// `(later row, earlier row, cost of their product)`.
    pub(super) products: Vec<(usize, usize, f64)>,
    pub(super) constant: f64,
    /// A power of two that keeps the costs near 1, whatever the weights.
    pub(super) unit: f64,
    /// Forms whose square is 1 in every order.
    pub(super) cycles: Vec<Form>,
    /// Forms whose square is at least [`WALL_SQUARE`], in rising order.
    pub(super) walls: Vec<Form>,
}

pub(super) fn gets_row(problem: &Problem, cells: &Cells, order: &PartialOrder, pair: usize) -> bool {
    order.side(pair) == 0
        && cells.pairs[pair].leader == pair
        && (problem.objective != Objective::Crossings || cells.nodes_of(pair).is_some())
}

impl Model {
    pub fn new(problem: &Problem, cells: &Cells, order: &PartialOrder) -> Self {
        let (mut row_of_pair, mut pair_of_row) = (Vec::<Term>::with_capacity(cells.pairs.len()), Vec::new());
        for (index, pair) in cells.pairs.iter().enumerate() {
            row_of_pair.push(if gets_row(problem, cells, order, index) {
                pair_of_row.push(index);
                (pair_of_row.len(), 1)
            } else if pair.leader != index {
                (row_of_pair[pair.leader].0, row_of_pair[pair.leader].1 * pair.agreement)
            } else {
                (0, order.side(index))
            });
        }
        let mut model = Self {
            rows: pair_of_row.len() + 1,
            row_of_pair,
            pair_of_row,
            positions: Vec::new(),
            slants: Vec::new(),
            products: Vec::new(),
            constant: 0.0,
            unit: 1.0,
            cycles: Vec::new(),
            walls: Vec::new(),
        };
        model.add_positions(cells);
        model.add_cycles(problem, cells);
        let (slant_price, crossing_price) = problem.prices();
        if slant_price > 0.0 {
            model.add_slants(problem, cells);
        }
        if crossing_price > 0.0 {
            model.add_crossings(problem, cells, crossing_price);
        }
        model.normalise();
        model
    }

    pub(super) fn atoms(&self) -> usize {
        self.rows + self.slants.len()
    }

    /// The pair that a row other than the constant stands for.
    pub fn pair(&self, row: usize) -> usize {
        self.pair_of_row[row - 1]
    }

    /// A slant as `(row, coefficient)`; a row may come twice.
    pub(super) fn slant_terms(&self, slant: usize) -> impl Iterator<Item = (usize, f32)> + '_ {
        let [first, second] = self.slants[slant].ends.map(|end| self.positions[end].iter().copied());
        first.chain(second.map(|(row, coefficient)| (row, -coefficient)))
    }

    fn signed_row(&self, (pair, sign): (usize, i8)) -> Term {
        (self.row_of_pair[pair].0, self.row_of_pair[pair].1 * sign)
    }

    fn add_positions(&mut self, cells: &Cells) {
        for &(level, slot) in &cells.places {
            let level = &cells.levels[level];
            let mut terms = vec![(0, (2 * level.first_column + level.size - 1) as f32)];
            for other in (0..level.size).filter(|&other| other != slot) {
                match self.signed_row(level.pair(other, slot)) {
                    (0, sign) => terms[0].1 += f32::from(sign),
                    (row, sign) => terms.push((row, f32::from(sign))),
                }
            }
            self.positions.push(terms);
        }
    }

    fn add_cycles(&mut self, problem: &Problem, cells: &Cells) {
        let is_open = |level: &&Level| self.row_of_pair[level.pairs()].iter().any(|&(row, _)| row > 0);
        for level in cells.levels.iter().filter(is_open) {
            let size = if problem.objective == Objective::Crossings { level.nodes.len() } else { level.size };
            for a in 0..level.nodes.len() {
                for (b, c) in (a + 1..size).flat_map(|b| (b + 1..size).map(move |c| (b, c))) {
                    let sides = [level.pair(a, b), level.pair(b, c), level.pair(c, a)];
                    let form = Form::new(sides.map(|side| self.signed_row(side)));
                    if form.len() > 1 {
                        self.cycles.push(form);
                    }
                }
            }
        }
        self.cycles.sort();
        self.cycles.dedup();
    }

    /// Edges end at a pinned node's pin. A further slant, which is zero in admitted placements, draws
    /// the node there, so that no other node takes its column for free.
    fn add_slants(&mut self, problem: &Problem, cells: &Cells) {
        let mut weights = BTreeMap::new();
        let mut end_of: Vec<usize> = (0..problem.nodes.len()).collect();
        let heaviest = problem.edges.iter().map(|edge| edge.weight).fold(0.0, f64::max);
        for (node, pin) in problem.nodes.iter().enumerate().filter_map(|(index, node)| Some((index, node.pin?))) {
            end_of[node] = self.positions.len();
            self.positions.push(vec![(0, 2.0 * pin as f32)]);
            weights.insert([node, end_of[node]], 4.0 * heaviest);
        }
        for edge in problem.edges.iter().filter(|edge| edge.upper != edge.lower) {
            let (a, b) = (end_of[edge.upper], end_of[edge.lower]);
            *weights.entry([a.min(b), a.max(b)]).or_insert(0.0) += edge.weight;
        }
        weights.retain(|_, weight| *weight > 0.0);
        let wall = |&(a, b, pair, side): &(usize, usize, usize, i8)| {
            // A slant is its first end's position less its second's.
            let (a, b) = (end_of[a], end_of[b]);
            ([a.min(b), a.max(b)], self.signed_row((pair, if a < b { -side } else { side })))
        };
        let walls: Vec<_> = cells.parted.iter().map(wall).collect();
        walls.iter().for_each(|&(ends, _)| _ = weights.entry(ends).or_insert(0.0));
        self.slants = weights.into_iter().map(|(ends, weight)| Slant { ends, weight: weight / 4.0 }).collect();
        let atom = |ends| self.rows + self.slants.partition_point(|slant| slant.ends < ends);
        self.walls =
            walls.iter().map(|&(ends, (row, sign))| Form::new([(atom(ends), 1), (row, WALL_FACTOR * sign)])).collect();
        self.walls.sort();
        self.walls.dedup();
    }

    fn add_crossings(&mut self, problem: &Problem, cells: &Cells, price: f64) {
        let mut segments: Vec<_> = (problem.edges.iter())
            .filter(|edge| problem.can_cross(edge))
            .map(|edge| (problem.nodes[edge.upper].level, edge.upper, edge.lower))
            .collect();
        segments.sort();
        let bundles: Vec<_> = segments.chunk_by(|a, b| a == b).map(|same| (same[0], same.len() as i64)).collect();
        // Whole halves of a crossing, so that cancelling terms cancel exactly.
        let (mut halves, mut products) = (0, BTreeMap::new());
        for gap in bundles.chunk_by(|a, b| a.0.0 == b.0.0) {
            for (index, &((_, a, b), first)) in gap.iter().enumerate() {
                for &((_, c, d), second) in gap[..index].iter().filter(|((_, c, d), _)| a != *c && b != *d) {
                    let (above, below) = (self.signed_row(cells.pair_of(a, c)), self.signed_row(cells.pair_of(b, d)));
                    let product = -first * second * i64::from(above.1 * below.1);
                    halves += first * second;
                    if above.0 == below.0 {
                        halves += product;
                    } else {
                        *products.entry((above.0.max(below.0), above.0.min(below.0))).or_insert(0) += product;
                    }
                }
            }
        }
        self.constant = price * halves as f64 / 2.0;
        let costs =
            products.into_iter().map(|((later, earlier), halves)| (later, earlier, price * halves as f64 / 2.0));
        self.products = costs.filter(|product| product.2 != 0.0).collect();
    }

    fn normalise(&mut self) {
        let mean = |sum: f64, count: usize| sum / count.max(1) as f64;
        let slant = mean(
            self.slants.iter().map(|slant| 4.0 * slant.weight).sum(),
            self.slants.iter().filter(|slant| slant.weight > 0.0).count(),
        );
        let product = mean(self.products.iter().map(|product| product.2.abs()).sum(), self.products.len());
        let typical = slant.max(product / 4.0);
        if typical.is_normal() {
            self.unit = typical.log2().round().exp2();
        }
        self.slants.iter_mut().for_each(|slant| slant.weight /= self.unit);
        self.products.iter_mut().for_each(|product| product.2 /= self.unit);
        self.constant /= self.unit;
    }
}
