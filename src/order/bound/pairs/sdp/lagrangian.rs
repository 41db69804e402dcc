//! The augmented Lagrangian of the relaxation as a function of unit vectors, and its gradient.

use pulp::{Simd, WithSimd};

use super::dense::{add_scaled, both, dot, vectorised};
use super::form::Constraint;
use super::iterate::Vectors;
use super::model::Model;

/// Ranks are multiples of this, so that vectors fill whole registers.
pub(super) const RANK_STEP: usize = 16;

pub(super) struct Lagrangian<'a> {
    model: &'a Model,
    pub constraints: Vec<Constraint>,
    pub penalty: f32,
    /// The multipliers that the point last evaluated calls for.
    pub updated: Vec<f32>,
    /// The diagonal's multipliers that make that point stationary.
    pub radial: Vec<f32>,
    atoms: Vectors,
    positions: Vectors,
    /// Half the gradient, in two parts that are computed side by side.
    pulls: [Vectors; 2],
}

impl<'a> Lagrangian<'a> {
    pub fn new(model: &'a Model, constraints: Vec<Constraint>, rank: usize) -> Self {
        let atoms = Vectors::zeros(model.atoms(), rank);
        let positions = Vectors::zeros(if model.slants.is_empty() { 0 } else { model.positions.len() }, rank);
        let pulls = [atoms.clone(), atoms.clone()];
        Self {
            model,
            constraints,
            penalty: 1.0,
            updated: Vec::new(),
            radial: vec![0.0; model.rows],
            atoms,
            positions,
            pulls,
        }
    }

    /// The value at the unit vectors `point`; writes the gradient along the spheres.
    pub fn evaluate(&mut self, point: &[f32], gradient: &mut [f32]) -> f64 {
        vectorised(
            #[inline(always)]
            || self.spread(point),
        );
        self.updated.resize(self.constraints.len(), 0.0);
        let middle = self.constraints.len() * 9 / 16;
        let (constraints, updated) = (self.constraints.split_at(middle), self.updated.split_at_mut(middle));
        let (atoms, penalty, [first, second]) = (&self.atoms, self.penalty, &mut self.pulls);
        let first = Penalties { atoms, penalty, constraints: constraints.0, updated: updated.0, pulls: first };
        let second = Penalties { atoms, penalty, constraints: constraints.1, updated: updated.1, pulls: second };
        let [first, second] = [first, second].map(|part| move || pulp::Arch::new().dispatch(part));
        let [first, second] = both(2 * middle * atoms.rank, first, second);
        let cost = vectorised(
            #[inline(always)]
            || self.gather(gradient),
        );
        cost + first + second
    }

    /// Computes the vectors of all atoms.
    #[inline(always)]
    fn spread(&mut self, point: &[f32]) {
        self.atoms.entries[..point.len()].copy_from_slice(point);
        self.positions.entries.fill(0.0);
        for (position, terms) in self.positions.entries.chunks_exact_mut(self.atoms.rank).zip(&self.model.positions) {
            for &(row, coefficient) in terms {
                add_scaled(position, coefficient, self.atoms.get(row));
            }
        }
        for (atom, slant) in (self.model.rows..).zip(&self.model.slants) {
            self.atoms.get_mut(atom).copy_from_slice(self.positions.get(slant.ends[0]));
            add_scaled(self.atoms.get_mut(atom), -1.0, self.positions.get(slant.ends[1]));
        }
    }

    /// Adds the cost to the pulls of the constraints, and carries all of them back to the rows. Returns
    /// the cost.
    #[inline(always)]
    fn gather(&mut self, gradient: &mut [f32]) -> f64 {
        let (atoms, [pulls, others]) = (&self.atoms, &mut self.pulls);
        add_scaled(&mut pulls.entries, 1.0, &others.entries);
        let mut total = self.model.constant;
        for &(a, b, cost) in &self.model.products {
            total += cost * f64::from(dot(atoms.get(a), atoms.get(b)));
            add_scaled(pulls.get_mut(a), cost as f32 / 2.0, atoms.get(b));
            add_scaled(pulls.get_mut(b), cost as f32 / 2.0, atoms.get(a));
        }
        self.positions.entries.fill(0.0);
        for (atom, slant) in (self.model.rows..).zip(&self.model.slants) {
            total += slant.weight * f64::from(dot(atoms.get(atom), atoms.get(atom)));
            add_scaled(pulls.get_mut(atom), slant.weight as f32, atoms.get(atom));
            add_scaled(self.positions.get_mut(slant.ends[0]), 1.0, pulls.get(atom));
            add_scaled(self.positions.get_mut(slant.ends[1]), -1.0, pulls.get(atom));
        }
        for (position, terms) in self.positions.entries.chunks_exact(atoms.rank).zip(&self.model.positions) {
            for &(row, coefficient) in terms {
                add_scaled(pulls.get_mut(row), coefficient, position);
            }
        }
        for (row, gradient) in gradient.chunks_exact_mut(atoms.rank).enumerate() {
            let radial = dot(pulls.get(row), atoms.get(row));
            self.radial[row] = radial;
            for ((gradient, pull), entry) in gradient.iter_mut().zip(pulls.get(row)).zip(atoms.get(row)) {
                *gradient = 2.0 * (pull - radial * entry);
            }
        }
        total
    }
}

/// The terms of some of the constraints.
struct Penalties<'a> {
    atoms: &'a Vectors,
    penalty: f32,
    constraints: &'a [Constraint],
    updated: &'a mut [f32],
    pulls: &'a mut Vectors,
}

impl WithSimd for Penalties<'_> {
    type Output = f64;

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) -> f64 {
        self.pulls.entries.fill(0.0);
        let mut sum = vec![0.0; self.atoms.rank];
        let sum = S::as_mut_simd_f32s(&mut sum).0;
        let mut value = 0.0;
        for (index, constraint) in self.constraints.iter().enumerate() {
            value += f64::from(match constraint.form.len() {
                2 => self.apply::<S, 2>(simd, index, sum),
                3 => self.apply::<S, 3>(simd, index, sum),
                4 => self.apply::<S, 4>(simd, index, sum),
                5 => self.apply::<S, 5>(simd, index, sum),
                6 => self.apply::<S, 6>(simd, index, sum),
                _ => self.apply::<S, 7>(simd, index, sum),
            });
        }
        value
    }
}

impl Penalties<'_> {
    #[inline(always)]
    fn apply<S: Simd, const TERMS: usize>(&mut self, simd: S, index: usize, sum: &mut [S::f32s]) -> f32 {
        let (constraint, length) = (&self.constraints[index], sum.len());
        let atoms = S::as_simd_f32s(&self.atoms.entries).0;
        let mut terms = [(&atoms[..length], simd.splat_f32s(0.0)); TERMS];
        for (at, term) in terms.iter_mut().enumerate() {
            let (atom, coefficient) = constraint.form.term(at);
            *term = (&atoms[atom * length..][..length], simd.splat_f32s(f32::from(coefficient)));
        }
        let mut square = simd.splat_f32s(0.0);
        for (chunk, sum) in sum.iter_mut().enumerate() {
            *sum = simd.mul_f32s(terms[0].0[chunk], terms[0].1);
            for (vector, coefficient) in &terms[1..] {
                *sum = simd.mul_add_e_f32s(vector[chunk], *coefficient, *sum);
            }
            square = simd.mul_add_e_f32s(*sum, *sum, square);
        }
        let (penalty, softness) = (self.penalty * (3.0 / TERMS as f32), self.penalty.recip() * (TERMS as f32 / 3.0));
        let (penalty, softness) =
            if TERMS == 2 { (penalty / constraint.least, softness * constraint.least) } else { (penalty, softness) };
        let excess = simd.reduce_sum_f32s(square) - constraint.least;
        let wanted = constraint.multiplier - penalty * excess;
        if wanted <= constraint.floor() {
            self.updated[index] = 0.0;
            return -0.5 * softness * constraint.multiplier * constraint.multiplier;
        }
        self.updated[index] = wanted;
        let pulls = S::as_mut_simd_f32s(&mut self.pulls.entries).0;
        for (at, term) in terms.iter().enumerate() {
            let factor = simd.mul_f32s(term.1, simd.splat_f32s(-wanted));
            for (pull, sum) in pulls[constraint.form.term(at).0 * length..][..length].iter_mut().zip(&*sum) {
                *pull = simd.mul_add_e_f32s(*sum, factor, *pull);
            }
        }
        -0.5 * excess * (constraint.multiplier + wanted)
    }
}
