//! The paper's method, as a baseline and a check: a proximal bundle method on the multipliers of the
//! equations and cuts, whose every evaluation is an interior-point solve over the elliptope.
//!
//! It follows Fischer, Gruber, Rendl and Sotirov: the bundle keeps primal matrices, so that it
//! survives changes of the cuts, and cuts are separated from their convex combination.

use faer::{Mat, Side};
use nalgebra::{DMatrix, DVector};

use super::certificate::lagrangian;
use super::form::Constraint;
use super::iterate::{Iterate, Vectors};
use super::model::Model;
use super::{Engine, Random, cuts, elliptope};
use crate::monitor::Watch;

const EVALUATIONS_A_ROUND: usize = 4;
const MOST_PIECES: usize = 24;
const NEW_CUTS_A_ROW: usize = 5;
/// The paper stops after this many evaluations.
const EVALUATIONS_BEFORE_BRANCHING: usize = 1500;

/// A matrix of the elliptope, which gives a linear upper estimate of the dual function.
struct Piece {
    /// Over all atoms.
    matrix: Mat<f32>,
    cost: f64,
    /// Its share of the last convex combination.
    weight: f64,
}

pub(super) struct Bundle<'a> {
    model: &'a Model,
    /// Their multipliers are the best so far.
    constraints: Vec<Constraint>,
    diagonal: Vec<f64>,
    value: f64,
    pieces: Vec<Piece>,
    /// How far the proximal term lets the multipliers move along a subgradient.
    reach: f64,
    /// The gain that the last step promised.
    promise: f64,
}

impl<'a> Bundle<'a> {
    pub fn new(model: &'a Model, start: Iterate) -> Self {
        let (constraints, diagonal) = (start.constraints, start.diagonal);
        Self { model, constraints, diagonal, value: f64::NEG_INFINITY, pieces: Vec::new(), reach: 0.01, promise: 1.0 }
    }

    /// Evaluates the dual function at the best point of the current estimate, and moves there if it is better.
    fn step(&mut self, watch: Watch) -> Option<()> {
        let mut trial = self.constraints.clone();
        if !self.pieces.is_empty() {
            self.promise = self.propose(&mut trial) - self.value;
        }
        let tolerance = (0.05 * self.promise).clamp(1e-4, 1.0);
        let optimum = elliptope::minimise(&lagrangian(self.model, &trial), tolerance, watch)?;
        let multipliers: f64 = trial.iter().map(Constraint::worth).sum();
        let value = self.model.constant + multipliers + optimum.u.sum();
        let gain = value - self.value;
        if gain > 0.05 * self.promise.max(0.0) {
            self.reach *= if gain > 0.5 * self.promise { 1.5 } else { 1.05 };
            (self.constraints, self.diagonal, self.value) = (trial, optimum.u.iter().copied().collect(), value);
        } else if gain < 0.0 {
            self.reach = (self.reach * 0.85).max(1e-5);
        }
        self.pieces.retain(|piece| piece.weight > 1e-6);
        if self.pieces.len() >= MOST_PIECES {
            self.pieces.sort_by(|a, b| b.weight.total_cmp(&a.weight));
            let lightest = self.pieces.split_off(MOST_PIECES - 3);
            self.pieces.push(combination(&lightest));
        }
        self.pieces.push(self.piece(&optimum.x));
        Some(())
    }

    fn piece(&self, x: &Mat<f64>) -> Piece {
        let (model, rows) = (self.model, self.model.rows);
        let mut matrix = Mat::<f32>::zeros(model.atoms(), model.atoms());
        matrix.submatrix_mut(0, 0, rows, rows).copy_from(Mat::from_fn(rows, rows, |i, j| x[(i, j)] as f32));
        for slant in 0..model.slants.len() {
            let terms: Vec<_> = model.slant_terms(slant).collect();
            for atom in 0..=rows + slant {
                let entry = terms.iter().map(|&(row, coefficient)| coefficient * matrix[(atom, row)]).sum();
                (matrix[(atom, rows + slant)], matrix[(rows + slant, atom)]) = (entry, entry);
            }
        }
        let slants = (rows..).zip(&model.slants).map(|(atom, slant)| (atom, atom, slant.weight));
        let entries = slants.chain(model.products.iter().copied());
        let cost = model.constant + entries.map(|(a, b, cost)| cost * f64::from(matrix[(a, b)])).sum::<f64>();
        Piece { matrix, cost, weight: if self.pieces.is_empty() { 1.0 } else { 0.0 } }
    }

    /// Maximises the least of the pieces minus the proximal term, by turns over the pieces' weights and
    /// the multipliers of the sign constraints. Writes the multipliers and returns the estimate there.
    fn propose(&mut self, trial: &mut [Constraint]) -> f64 {
        let slopes = Mat::from_fn(trial.len(), self.pieces.len(), |constraint, piece| {
            let entry =
                |(a, b, coefficient)| coefficient * self.pieces[piece].matrix[(a, b)] * if a == b { 1.0 } else { 2.0 };
            f64::from(trial[constraint].least - trial[constraint].form.square().map(entry).sum::<f32>())
        });
        let centre = faer::Col::from_fn(trial.len(), |index| f64::from(trial[index].multiplier));
        let products = slopes.transpose() * &slopes;
        let curvature = DMatrix::from_fn(self.pieces.len(), self.pieces.len(), |a, b| self.reach * products[(a, b)]);
        let heights_at = |point: &faer::Col<f64>, pieces: &[Piece]| {
            let rises = slopes.transpose() * point;
            DVector::from_fn(pieces.len(), |piece, _| pieces[piece].cost + rises[piece])
        };
        let mut weights = DVector::from_iterator(self.pieces.len(), self.pieces.iter().map(|piece| piece.weight));
        weights /= weights.sum();
        let mut point = centre.clone();
        for turn in (0..=30).rev() {
            let free = &centre + self.reach * (&slopes * faer::ColRef::from_slice(weights.as_slice()));
            point = faer::Col::from_fn(trial.len(), |index| free[index].max(f64::from(trial[index].floor())));
            if turn > 0 {
                let linear = heights_at(&(&centre + &point - free), &self.pieces);
                minimise_on_simplex(&curvature, &linear, &mut weights);
            }
        }
        trial
            .iter_mut()
            .zip(point.iter())
            .for_each(|(constraint, &multiplier)| constraint.multiplier = multiplier as f32);
        self.pieces.iter_mut().zip(&weights).for_each(|(piece, &weight)| piece.weight = weight);
        heights_at(&point, &self.pieces).min()
    }
}

/// Minimises ½·wᵀQw + cᵀw over the simplex by moving weight between the most unequal pair.
fn minimise_on_simplex(curvature: &DMatrix<f64>, linear: &DVector<f64>, weights: &mut DVector<f64>) {
    let mut gradient = curvature * &*weights + linear;
    for _ in 0..2000 {
        let (to, least) = gradient.argmin();
        let used = (0..weights.len()).filter(|&piece| weights[piece] > 0.0);
        let Some(from) = used.max_by(|&a, &b| gradient[a].total_cmp(&gradient[b])) else { return };
        if gradient[from] - least < 1e-7 {
            return;
        }
        let bend = curvature[(from, from)] + curvature[(to, to)] - 2.0 * curvature[(from, to)];
        let moved = ((gradient[from] - least) / bend.max(1e-300)).min(weights[from]);
        weights[from] -= moved;
        weights[to] += moved;
        gradient.axpy(moved, &curvature.column(to), 1.0);
        gradient.axpy(-moved, &curvature.column(from), 1.0);
    }
}

fn combination(pieces: &[Piece]) -> Piece {
    let weight: f64 = pieces.iter().map(|piece| piece.weight).sum();
    let order = pieces[0].matrix.nrows();
    let mut sum = Piece { matrix: Mat::zeros(order, order), cost: 0.0, weight };
    for piece in pieces {
        sum.cost += piece.weight / weight * piece.cost;
        sum.matrix += piece.weight / weight * &piece.matrix;
    }
    sum
}

impl Engine for Bundle<'_> {
    fn round_work(&self) -> u64 {
        EVALUATIONS_A_ROUND as u64 * (elliptope::work(self.model.rows) + 2000 * self.constraints.len() as u64)
    }

    fn renew_cuts(&mut self, random: &mut Random) {
        let count = NEW_CUTS_A_ROW * self.model.rows;
        cuts::renew(self.model, &combination(&self.pieces).matrix, &mut self.constraints, count, random);
    }

    fn round(&mut self, _: &mut Random, watch: Watch) -> Option<f64> {
        for _ in 0..EVALUATIONS_A_ROUND {
            self.step(watch)?;
        }
        Some(self.value)
    }

    fn patience(&self) -> usize {
        // Once the estimate promises next to nothing, further evaluations are wasted.
        if self.promise.abs() < 2e-4 { 0 } else { EVALUATIONS_BEFORE_BRANCHING / EVALUATIONS_A_ROUND }
    }

    fn iterate(&self) -> Iterate {
        let rows = self.model.rows;
        let factor = (!self.pieces.is_empty()).then(|| combination(&self.pieces).matrix).and_then(|matrix| {
            let damped = Mat::from_fn(rows, rows, |i, j| f64::from(matrix[(i, j)]) + if i == j { 1e-3 } else { 0.0 });
            let factor = damped.llt(Side::Lower).ok()?;
            Some(Mat::from_fn(rows, rows, |i, j| factor.L()[(i, j)] as f32))
        });
        let vectors = factor.map_or_else(|| Vectors::zeros(rows, 1), |factor| Vectors::from_rows(factor.as_ref()));
        Iterate { vectors, constraints: self.constraints.clone(), diagonal: self.diagonal.clone(), admm_penalty: None }
    }
}
