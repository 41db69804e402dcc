//! The alternating direction method, for strong bounds.
//!
//! It alternates between the matrices X that keep the linear constraints and the semidefinite matrices
//! Z. Both range over all atoms: that keeps slant cuts sparse, and weights the directions in which the
//! cost is steep. Only lower triangles are kept up to date.

use faer::{Accum, Mat};

use super::cone::Cone;
use super::dense::{lower_product, mirror, parallelism};
use super::form::Constraint;
use super::iterate::{Iterate, Vectors};
use super::model::Model;
use super::{Engine, Random, cuts};
use crate::monitor::Watch;

const SLANT_SCALE: f32 = 0.2;
const FIRST_PENALTY: f32 = 0.1;
const OVER_RELAXATION: f32 = 1.8;
/// The ratio of ‖Z‖ to ‖U‖ that the penalty is steered towards.
const BALANCE: f32 = 0.6;
const SWEEPS: usize = 3;
const STEPS_A_ROUND: usize = 5;
const NEW_CUTS_A_ROW: usize = 8;

pub(super) struct Admm<'a> {
    model: &'a Model,
    cone: Cone,
    /// What each atom is multiplied by in the matrices.
    scales: Vec<f32>,
    /// The lower triangle of C.
    cost: Vec<(usize, usize, f32)>,
    x: Mat<f32>,
    z: Mat<f32>,
    /// Z + U, where −ρU is the dual slack.
    w: Mat<f32>,
    factor: Mat<f32>,
    /// ρ.
    penalty: f32,
    constraints: Vec<Constraint>,
    planes: Planes,
    diagonal: Vec<f64>,
}

/// The constraints as hyperplanes in the entries of X that they touch. The unit diagonal is put in.
#[derive(Default)]
struct Planes {
    cells: Vec<(u32, u32)>,
    /// An index into `cells`, the coefficient of that entry, and how far it moves for a unit multiplier.
    entries: Vec<(u32, f32, f32)>,
    /// For each constraint: where its entries end, its right-hand side and its inverse squared norm.
    planes: Vec<(u32, f32, f32)>,
}

impl Planes {
    fn new(constraints: &[Constraint], rows: usize, scales: &[f32]) -> Self {
        let mut planes = Self::default();
        let mut numbers = vec![u32::MAX; scales.len() * (scales.len() + 1) / 2];
        for constraint in constraints {
            let (mut right_side, mut norm) = (constraint.least, 0.0);
            for (later, earlier, coefficient) in constraint.form.square() {
                if later == earlier && later < rows {
                    right_side -= coefficient;
                    continue;
                }
                let number = &mut numbers[later * (later + 1) / 2 + earlier];
                if *number == u32::MAX {
                    *number = planes.cells.len() as u32;
                    planes.cells.push((later as u32, earlier as u32));
                }
                let step = coefficient / (scales[later] * scales[earlier]);
                let coefficient = if later == earlier { step } else { 2.0 * step };
                planes.entries.push((*number, coefficient, step));
                norm += coefficient * step;
            }
            planes.planes.push((planes.entries.len() as u32, right_side, 1.0 / norm));
        }
        planes
    }

    /// Hildreth's method, started from the last multipliers.
    fn project(&self, x: &mut Mat<f32>, constraints: &mut [Constraint], penalty: f32) {
        let mut values: Vec<f32> = self.cells.iter().map(|&(row, column)| x[(row as usize, column as usize)]).collect();
        let inverse = penalty.recip();
        for sweep in 0..=SWEEPS {
            let mut start = 0;
            for (constraint, &(end, right_side, inverse_norm)) in constraints.iter_mut().zip(&self.planes) {
                let entries = &self.entries[start..end as usize];
                start = end as usize;
                let mut change = constraint.multiplier;
                if sweep > 0 {
                    let value: f32 = entries.iter().map(|&(cell, factor, _)| factor * values[cell as usize]).sum();
                    let wanted = constraint.multiplier + penalty * (right_side - value) * inverse_norm;
                    change = wanted.max(constraint.floor()) - constraint.multiplier;
                    constraint.multiplier = wanted.max(constraint.floor());
                }
                if change != 0.0 {
                    entries.iter().for_each(|&(cell, _, step)| values[cell as usize] += change * inverse * step);
                }
            }
        }
        for (&(row, column), value) in self.cells.iter().zip(values) {
            x[(row as usize, column as usize)] = value;
        }
    }
}

impl<'a> Admm<'a> {
    pub fn new(model: &'a Model, start: Iterate) -> Self {
        let (rows, atoms) = (model.rows, model.atoms());
        let mut scales = vec![1.0; rows];
        scales.resize(atoms, SLANT_SCALE);
        let slants =
            (rows..).zip(&model.slants).map(|(atom, slant)| (atom, atom, slant.weight as f32 / scales[atom].powi(2)));
        let cost: Vec<_> = slants.chain(model.products.iter().map(|&(a, b, cost)| (a, b, cost as f32 / 2.0))).collect();
        let penalty = start.admm_penalty.unwrap_or(FIRST_PENALTY);
        let mut vectors = start.vectors.with_slants(model);
        for (atom, scale) in scales.iter().enumerate() {
            vectors.get_mut(atom).iter_mut().for_each(|entry| *entry *= scale);
        }
        let z = vectors.gram();
        let mut w = z.clone();
        if !start.is_blank() {
            cost.iter().for_each(|&(row, column, cost)| w[(row, column)] -= cost / penalty);
            start.diagonal.iter().enumerate().for_each(|(row, &u)| w[(row, row)] += u as f32 / penalty);
            for constraint in &start.constraints {
                for (row, column, coefficient) in constraint.form.square() {
                    w[(row, column)] += constraint.multiplier * coefficient / (penalty * scales[row] * scales[column]);
                }
            }
        }
        Self {
            model,
            cone: Cone::new(model, &scales),
            planes: Planes::new(&start.constraints, rows, &scales),
            factor: vectors.as_matrix().to_owned(),
            x: Mat::zeros(atoms, atoms),
            constraints: start.constraints,
            diagonal: start.diagonal,
            scales,
            cost,
            z,
            w,
            penalty,
        }
    }

    /// `None` if the iteration has broken down.
    fn step(&mut self) -> Option<()> {
        self.project_linear();
        for column in 0..self.x.ncols() {
            let [x, z] = [&self.x, &self.z].map(|matrix| &matrix.col_as_slice(column)[column..]);
            for ((w, x), z) in self.w.col_as_slice_mut(column)[column..].iter_mut().zip(x).zip(z) {
                *w += OVER_RELAXATION * (x - z);
            }
        }
        self.factor = self.cone.project(&mut self.w)?;
        let factor = self.factor.as_ref();
        lower_product(self.z.as_mut(), Accum::Replace, factor, factor, 1.0, parallelism(self.model.rows));
        Some(())
    }

    fn project_linear(&mut self) {
        for column in 0..self.x.ncols() {
            let [w, z] = [&self.w, &self.z].map(|matrix| &matrix.col_as_slice(column)[column..]);
            for ((x, w), z) in self.x.col_as_slice_mut(column)[column..].iter_mut().zip(w).zip(z) {
                *x = 2.0 * z - w;
            }
        }
        for &(row, column, cost) in &self.cost {
            self.x[(row, column)] -= cost / self.penalty;
        }
        for (row, multiplier) in self.diagonal.iter_mut().enumerate() {
            *multiplier = f64::from(self.penalty * (1.0 - self.x[(row, row)]));
            self.x[(row, row)] = 1.0;
        }
        self.planes.project(&mut self.x, &mut self.constraints, self.penalty);
        for constraint in &self.constraints {
            for (row, coefficient) in constraint.form.terms().filter(|term| term.0 < self.model.rows) {
                self.diagonal[row] -= f64::from(constraint.multiplier) * f64::from(coefficient).powi(2);
            }
        }
    }

    fn balance(&mut self) {
        let (mut primal, mut dual) = (0.0, 0.0);
        for column in 0..self.z.ncols() {
            for (w, z) in self.w.col_as_slice(column).iter().zip(self.z.col_as_slice(column)).skip(column) {
                (primal, dual) = (primal + z * z, dual + (w - z) * (w - z));
            }
        }
        let factor = (BALANCE * (dual / primal.max(1.0)).sqrt()).clamp(0.7, 1.4);
        self.penalty *= factor;
        for column in 0..self.z.ncols() {
            for (w, z) in self.w.col_as_slice_mut(column).iter_mut().zip(self.z.col_as_slice(column)).skip(column) {
                *w = z + (*w - z) / factor;
            }
        }
    }

    fn step_work(&self) -> u64 {
        let (rows, atoms) = (self.model.rows, self.model.atoms());
        (rows.pow(3) / 7 + atoms.pow(2) * (40 + self.model.slants.len() / 6) + 15 * self.planes.entries.len()) as u64
    }
}

impl Engine for Admm<'_> {
    fn round_work(&self) -> u64 {
        let cuts = cuts::work(self.model, self.constraints.len(), NEW_CUTS_A_ROW * self.model.rows);
        STEPS_A_ROUND as u64 * self.step_work() + cuts
    }

    fn renew_cuts(&mut self, random: &mut Random) {
        let mut gram = Mat::zeros(self.x.nrows(), self.x.nrows());
        for (column, scale) in self.scales.iter().enumerate() {
            let entries = gram.col_as_slice_mut(column).iter_mut().zip(self.x.col_as_slice(column));
            entries.zip(&self.scales).skip(column).for_each(|((entry, x), other)| *entry = x / (scale * other));
        }
        mirror(&mut gram);
        cuts::renew(self.model, &gram, &mut self.constraints, NEW_CUTS_A_ROW * self.model.rows, random);
        self.planes = Planes::new(&self.constraints, self.model.rows, &self.scales);
    }

    fn round(&mut self, _: &mut Random, watch: Watch) -> Option<f64> {
        for _ in 0..STEPS_A_ROUND {
            // An eigendecomposition cannot be interrupted, so none is begun that would end too late.
            if super::runs_out(watch, self.step_work()) {
                return None;
            }
            self.step()?;
        }
        self.balance();
        let multipliers: f64 = self.constraints.iter().map(Constraint::worth).sum();
        Some(self.model.constant + multipliers + self.diagonal.iter().sum::<f64>())
    }

    fn iterate(&self) -> Iterate {
        let vectors = Vectors::from_rows(self.factor.subrows(0, self.model.rows));
        let (constraints, diagonal) = (self.constraints.clone(), self.diagonal.clone());
        Iterate { vectors, constraints, diagonal, admm_penalty: Some(self.penalty) }
    }
}
