//! A cheap stand-in for the augmented Lagrangian's curvature, which evens out L-BFGS's steps.
//!
//! It is Δ + B·L·Bᵀ: a diagonal for the constraints at each row, and the cost, which is steep along the
//! few directions B that move positions. L is the graph's Laplacian. Woodbury's identity inverts it.

use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatMut, Par};
use nalgebra::DMatrix;

use super::dense::{add_scaled, dot};
use super::form::Constraint;
use super::iterate::Vectors;
use super::model::Model;

/// The dense part costs more than it saves if it has more entries than this for each row.
const MOST_ENTRIES_A_ROW: usize = 30;
const BASE_STIFFNESS: f32 = 1.0;
/// What a constraint adds to each of its atoms, as a share of the penalty.
const CONSTRAINT_STIFFNESS: f32 = 0.3;

pub(super) struct Preconditioner<'a> {
    model: &'a Model,
    /// Δ⁻¹.
    softness: Vec<f32>,
    /// (I + L·BᵀΔ⁻¹B)⁻¹·L, or empty.
    coupling: Mat<f32>,
}

impl<'a> Preconditioner<'a> {
    pub fn new(model: &'a Model, constraints: &[Constraint], penalty: f32) -> Self {
        let mut stiffness = vec![BASE_STIFFNESS; model.atoms()];
        stiffness[model.rows..].fill(0.0);
        for constraint in constraints {
            let share = CONSTRAINT_STIFFNESS * penalty * 3.0 / constraint.form.len() as f32;
            constraint.form.terms().for_each(|(atom, _)| stiffness[atom] += share);
        }
        let softness: Vec<f32> = stiffness[..model.rows].iter().map(|stiffness| stiffness.recip()).collect();
        let count = model.positions.len();
        let mut coupling = Mat::zeros(0, 0);
        if !model.slants.is_empty() && count * count <= MOST_ENTRIES_A_ROW * model.rows {
            let mut laplacian = DMatrix::<f64>::zeros(count, count);
            for (slant, extra) in model.slants.iter().zip(&stiffness[model.rows..]) {
                let ([a, b], weight) = (slant.ends, slant.weight + f64::from(*extra));
                for (cell, sign) in [((a, a), 1.0), ((b, b), 1.0), ((a, b), -1.0), ((b, a), -1.0)] {
                    laplacian[cell] += sign * weight;
                }
            }
            let mut users = vec![Vec::new(); model.rows];
            for (position, terms) in model.positions.iter().enumerate() {
                terms.iter().for_each(|&(row, coefficient)| users[row].push((position, f64::from(coefficient))));
            }
            let mut overlaps = DMatrix::<f64>::zeros(count, count);
            for (users, &softness) in users.iter().zip(&softness) {
                for (&(a, first), &(b, second)) in users.iter().flat_map(|a| users.iter().map(move |b| (a, b))) {
                    overlaps[(a, b)] += first * second * f64::from(softness);
                }
            }
            if let Some(solved) = (DMatrix::identity(count, count) + &laplacian * overlaps).lu().solve(&laplacian) {
                coupling = Mat::from_fn(count, count, |row, column| solved[(row, column)] as f32);
            }
        }
        Self { model, softness, coupling }
    }

    /// Multiplies `direction` by the inverse, and keeps the part along the spheres at `point`.
    #[inline(always)]
    pub fn apply(&self, point: &Vectors, direction: &mut [f32]) {
        let (rank, count) = (point.rank, self.coupling.nrows());
        for (vector, softness) in direction.chunks_exact_mut(rank).zip(&self.softness) {
            vector.iter_mut().for_each(|entry| *entry *= softness);
        }
        if count > 0 {
            let [mut moves, mut forces] = [(); 2].map(|()| Vectors::zeros(count, rank));
            for (position, terms) in self.model.positions.iter().enumerate() {
                for &(row, coefficient) in terms {
                    add_scaled(moves.get_mut(position), coefficient, &direction[row * rank..][..rank]);
                }
            }
            let target = MatMut::from_column_major_slice_mut(&mut forces.entries, rank, count);
            matmul(target, Accum::Replace, moves.as_matrix().transpose(), &self.coupling, 1.0, Par::Seq);
            for (position, terms) in self.model.positions.iter().enumerate() {
                for &(row, coefficient) in terms {
                    add_scaled(
                        &mut direction[row * rank..][..rank],
                        -coefficient * self.softness[row],
                        forces.get(position),
                    );
                }
            }
        }
        for (row, vector) in direction.chunks_exact_mut(rank).enumerate() {
            add_scaled(vector, -dot(vector, point.get(row)), point.get(row));
        }
    }
}
