//! Turns any multipliers into a proved lower bound. No other figure of the relaxation is a bound.
//!
//! For the rows z of any order, cost(z) ≥ Σy + Σu + zᵀSz with S = C − Σ y·bbᵀ − Diag(u), and
//! zᵀSz ≥ −ζ·shift whenever S + shift·I has a Cholesky factor. Everything here is in f64, and the
//! rounding errors are bounded and subtracted.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::triangular_solve::{solve_lower_triangular_in_place, solve_upper_triangular_in_place};
use faer::{Accum, Mat, MatMut, Par};

use super::dense::{lower_product, parallelism, symmetrise, tiled_lower_triangle};
use super::form::Constraint;
use super::model::{Model, WALL_SQUARE};
use crate::monitor::Watch;

/// Columns factorised between two looks at the clock.
const PANEL: usize = 192;
const LANCZOS_STEPS: usize = 16;

/// C − Σ y·bbᵀ over the rows, as a full symmetric matrix.
pub(super) fn lagrangian(model: &Model, constraints: &[Constraint]) -> Mat<f64> {
    let (rows, slants) = (model.rows, model.slants.len());
    // Until the end, an entry and its mirror image each hold a part of their sum.
    let mut matrix = Mat::<f64>::zeros(rows, rows);
    let mut partners = Mat::<f64>::zeros(rows, slants);
    let mut slant_products: Vec<_> =
        model.slants.iter().enumerate().map(|(at, slant)| (at, at, slant.weight)).collect();
    for &(later, earlier, cost) in &model.products {
        matrix[(later, earlier)] += cost;
    }
    for constraint in constraints.iter().filter(|constraint| constraint.multiplier != 0.0) {
        for (later, earlier, coefficient) in constraint.form.square() {
            let both_ways = if later == earlier { 1.0 } else { 2.0 };
            let cost = -f64::from(constraint.multiplier) * f64::from(both_ways * coefficient);
            match (later.checked_sub(rows), earlier.checked_sub(rows)) {
                (None, _) => matrix[(later, earlier)] += cost,
                (Some(slant), None) => partners[(earlier, slant)] += cost,
                (Some(slant), Some(other)) => slant_products.push((slant, other, cost)),
            }
        }
    }
    for (slant, other, cost) in slant_products {
        let partner = partners.col_as_slice_mut(slant);
        model.slant_terms(other).for_each(|(row, coefficient)| partner[row] += cost * f64::from(coefficient));
    }
    for slant in 0..slants {
        for (row, coefficient) in model.slant_terms(slant) {
            let entries = matrix.col_as_slice_mut(row).iter_mut().zip(partners.col_as_slice(slant));
            entries.for_each(|(entry, partner)| *entry += f64::from(coefficient) * partner);
        }
    }
    symmetrise(&mut matrix);
    matrix
}

/// Bounds the rounding error of zᵀSz and of the dual value: each is a sum of fewer than `count` terms
/// whose sizes add up to at most `size`.
fn assembly_error(model: &Model, constraints: &[Constraint], diagonal: &[f64]) -> f64 {
    let slant_sizes =
        (0..model.slants.len()).map(|slant| model.slant_terms(slant).map(|term| term.1.abs()).sum::<f32>());
    let sizes: Vec<f64> = std::iter::repeat_n(1.0, model.rows).chain(slant_sizes.map(f64::from)).collect();
    let square = |constraint: &Constraint| {
        constraint
            .form
            .terms()
            .map(|(atom, coefficient)| sizes[atom] * f64::from(coefficient).abs())
            .sum::<f64>()
            .powi(2)
    };
    let size = model.constant.abs()
        + model.products.iter().map(|product| product.2.abs()).sum::<f64>()
        + model.slants.iter().zip(&sizes[model.rows..]).map(|(slant, size)| slant.weight * size * size).sum::<f64>()
        + constraints
            .iter()
            .map(|each| f64::from(each.multiplier.abs()) * (f64::from(each.least) + square(each)))
            .sum::<f64>()
        + diagonal.iter().map(|entry| 2.0 * entry.abs()).sum::<f64>();
    let count = 16 + constraints.len() + model.atoms() + model.slants.len();
    count as f64 * f64::EPSILON * size
}

/// Whether every order keeps the constraint on the side that its multiplier relies on. Slants are even,
/// so a form is odd if its rows' coefficients add up to an odd number.
fn holds(model: &Model, constraint: &Constraint) -> bool {
    let on_rows = constraint.form.terms().filter(|&(atom, _)| atom < model.rows);
    let is_odd = on_rows.map(|(_, coefficient)| i32::from(coefficient)).sum::<i32>() % 2 != 0;
    if constraint.least != 1.0 {
        constraint.least == WALL_SQUARE
            && constraint.multiplier >= 0.0
            && model.walls.binary_search(&constraint.form).is_ok()
    } else if constraint.multiplier < 0.0 {
        model.cycles.binary_search(&constraint.form).is_ok()
    } else {
        is_odd || constraint.multiplier == 0.0
    }
}

/// Certifies one set of multipliers after another, each time guessing from the last shift.
pub(super) struct Certifier {
    shift: f64,
}

impl Default for Certifier {
    fn default() -> Self {
        Self { shift: 0.05 }
    }
}

impl Certifier {
    /// The time that [`Self::bound`] takes, in nanoseconds.
    pub fn work(model: &Model) -> u64 {
        (model.rows.pow(3) / 16 + 70 * model.rows.pow(2) + 50_000) as u64
    }

    /// A bound on the problem's value, or `None` if interrupted, or if a multiplier is not a number or
    /// belongs to a constraint that does not hold.
    pub fn bound(&mut self, model: &Model, constraints: &[Constraint], diagonal: &[f64], watch: Watch) -> Option<f64> {
        let error = assembly_error(model, constraints, diagonal);
        let is_unusable = !error.is_finite() || !constraints.iter().all(|each| holds(model, each));
        if is_unusable || watch.interruption().is_some() {
            return None;
        }
        let matrix = lagrangian(model, constraints);
        let own_diagonal = diagonal.iter().enumerate().map(|(row, u)| matrix[(row, row)] - u).collect();
        let mut slack = Slack { matrix, diagonal: own_diagonal, watch };
        let shift = slack.least_shift(self.shift)?;
        self.shift = shift;
        let order = model.rows as f64;
        // A Cholesky factorisation that succeeds is exact for a matrix this close (Higham, theorem 10.3).
        let trace: f64 = slack.diagonal.iter().map(|entry| entry.abs() + shift.abs()).sum();
        let factor_error = 2.0 * (order + 4.0) * f64::EPSILON * trace;
        let multipliers: f64 = constraints.iter().map(Constraint::worth).sum();
        let dual = model.constant + multipliers + diagonal.iter().sum::<f64>();
        Some((dual - order * (shift + factor_error) - error) * model.unit)
    }
}

/// S in the upper triangle and `diagonal`, and the latest Cholesky factor in the lower triangle.
struct Slack<'a> {
    matrix: Mat<f64>,
    diagonal: Vec<f64>,
    watch: Watch<'a>,
}

impl Slack<'_> {
    /// A shift close to −λmin for which the factorisation has succeeded.
    fn least_shift(&mut self, guess: f64) -> Option<f64> {
        let mut shift = 2.0 * guess.abs().max(1e-7);
        while !self.factorise(shift)? {
            shift *= 6.0;
            if !shift.is_finite() {
                return None;
            }
        }
        for _ in 0..4 {
            let room = self.least_eigenvalue();
            let mut tried = [0.97, 0.8].into_iter().map(|part| shift - part * room);
            let Some(lower) = tried.find(|&lower| self.factorise(lower) == Some(true)) else { break };
            shift = lower;
            if room < 2.0 * shift.abs().max(1e-7) {
                break;
            }
        }
        Some(shift)
    }

    /// Whether S + shift·I is positive definite; `None` if interrupted.
    fn factorise(&mut self, shift: f64) -> Option<bool> {
        let order = self.diagonal.len();
        tiled_lower_triangle(order).for_each(|(column, row)| self.matrix[(row, column)] = self.matrix[(column, row)]);
        for (row, entry) in self.diagonal.iter().enumerate() {
            self.matrix[(row, row)] = entry + shift;
        }
        for start in (0..order).step_by(PANEL) {
            if self.watch.interruption().is_some() {
                return None;
            }
            let rest = order - start;
            if !eliminate_panel(self.matrix.submatrix_mut(start, start, rest, rest)) {
                return Some(false);
            }
        }
        Some((0..order).all(|row| self.matrix[(row, row)].is_finite()))
    }

    /// Estimates the least eigenvalue of the factorised matrix from above, by Lanczos on its inverse.
    fn least_eigenvalue(&self) -> f64 {
        let order = self.diagonal.len();
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let mut next: Vec<f64> = (1..=order).map(|row| (row as f64).powi(2).sin()).collect();
        let mut basis: Vec<Vec<f64>> = Vec::new();
        let mut projected = nalgebra::DMatrix::<f64>::zeros(LANCZOS_STEPS, LANCZOS_STEPS);
        for step in 0..LANCZOS_STEPS.min(order) {
            let length = dot(&next, &next).sqrt();
            if length <= 1e-5 * projected.amax() || self.watch.interruption().is_some() {
                break;
            }
            next.iter_mut().for_each(|entry| *entry /= length);
            basis.push(next.clone());
            let mut column = MatMut::from_column_major_slice_mut(&mut next, order, 1);
            solve_lower_triangular_in_place(self.matrix.as_ref(), column.as_mut(), Par::Seq);
            solve_upper_triangular_in_place(self.matrix.transpose(), column, Par::Seq);
            // Twice, because once loses orthogonality just when the basis is nearly complete.
            for (earlier, vector) in basis.iter().enumerate().chain(basis.iter().enumerate()) {
                let overlap = dot(&next, vector);
                projected[(step, earlier)] += overlap;
                projected[(earlier, step)] = projected[(step, earlier)];
                next.iter_mut().zip(vector).for_each(|(entry, part)| *entry -= overlap * part);
            }
        }
        let largest = projected.try_symmetric_eigen(1e-9, 1000).map_or(0.0, |eigen| eigen.eigenvalues.max());
        if largest.is_normal() { largest.recip() } else { 0.0 }
    }
}

/// One step of a right-looking Cholesky factorisation of the lower triangle.
fn eliminate_panel(matrix: MatMut<'_, f64>) -> bool {
    let width = PANEL.min(matrix.nrows());
    let (mut corner, _, mut panel, rest) = matrix.split_at_mut(width, width);
    // faer may write above the diagonal, where S is kept.
    let mut factor = corner.to_owned();
    let mut scratch = MemBuffer::new(cholesky_in_place_scratch::<f64>(width, Par::Seq, Default::default()));
    let stack = MemStack::new(&mut scratch);
    if cholesky_in_place(factor.as_mut(), Default::default(), Par::Seq, stack, Default::default()).is_err() {
        return false;
    }
    corner.copy_from_triangular_lower(&factor);
    let par = parallelism(rest.nrows());
    solve_lower_triangular_in_place(factor.as_ref(), panel.as_mut().transpose_mut(), par);
    lower_product(rest, Accum::Add, panel.as_ref(), panel.as_ref(), -1.0, par);
    true
}
