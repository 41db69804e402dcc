//! Projection onto the semidefinite matrices over the atoms whose slants agree with their rows.
//!
//! With D the slants as columns over the rows, these are the matrices Q·Z·Qᵀ with Z ⪰ 0, where Q is
//! the orthonormal basis [I; Dᵀ]·(I + DDᵀ)^(−1/2) = [I; 0] + A·Dᵀ.

use faer::linalg::matmul::matmul;
use faer::{Accum, Mat};

use super::dense::{lower_product, mirror, parallelism};
use super::model::Model;
use super::spectrum::Spectrum;

pub(super) struct Cone {
    slants: Mat<f32>,
    lift: Mat<f32>,
    reduced: Mat<f32>,
    spectrum: Spectrum,
}

impl Cone {
    /// Slant atoms are multiplied by `scales`.
    pub fn new(model: &Model, scales: &[f32]) -> Self {
        let (rows, count) = (model.rows, model.slants.len());
        let mut slants = Mat::<f32>::zeros(rows, count);
        for slant in 0..count {
            for (row, coefficient) in model.slant_terms(slant) {
                slants[(row, slant)] += scales[rows + slant] * coefficient;
            }
        }
        let mut lift = Mat::zeros(rows + count, count);
        if count > 0 {
            let overlaps = slants.transpose() * &slants;
            let eigen = nalgebra::DMatrix::from_fn(count, count, |a, b| f64::from(overlaps[(a, b)])).symmetric_eigen();
            let basis = Mat::from_fn(count, count, |row, column| eigen.eigenvectors[(row, column)] as f32);
            let function = |of_root: fn(f32) -> f32| {
                let root = |column: usize| (1.0 + eigen.eigenvalues[column].max(0.0) as f32).sqrt();
                Mat::from_fn(count, count, |row, column| basis[(row, column)] * of_root(root(column)))
                    * basis.transpose()
            };
            lift.subrows_mut(0, rows).copy_from(&slants * function(|root| -1.0 / (root * (1.0 + root))));
            lift.subrows_mut(rows, count).copy_from(function(f32::recip));
        }
        Self { slants, lift, reduced: Mat::zeros(rows, rows), spectrum: Spectrum::new(rows) }
    }

    /// A factor of the projection of `matrix`, with its longest columns first. Reads the lower
    /// triangle, and mirrors it.
    pub fn project(&mut self, matrix: &mut Mat<f32>) -> Option<Mat<f32>> {
        let (rows, count) = self.slants.shape();
        let par = parallelism(rows);
        self.reduced.copy_from_triangular_lower(matrix.submatrix(0, 0, rows, rows));
        if count > 0 {
            mirror(matrix);
            let mut lifted = Mat::zeros(rows + count, count);
            matmul(&mut lifted, Accum::Replace, &*matrix, &self.lift, 1.0, par);
            let mut core = Mat::zeros(count, count);
            matmul(&mut core, Accum::Replace, self.lift.transpose(), &lifted, 1.0, par);
            matmul(lifted.subrows_mut(0, rows), Accum::Add, &self.slants, &core, 0.5, par);
            let half = lifted.subrows(0, rows);
            lower_product(self.reduced.as_mut(), Accum::Add, half, self.slants.as_ref(), 1.0, par);
            lower_product(self.reduced.as_mut(), Accum::Add, self.slants.as_ref(), half, 1.0, par);
        }
        let reduced_factor = self.spectrum.positive_factor(&mut self.reduced)?;
        let mut factor = Mat::zeros(rows + count, reduced_factor.ncols());
        factor.subrows_mut(0, rows).copy_from(&reduced_factor);
        if count > 0 {
            let mut along = Mat::zeros(count, factor.ncols());
            matmul(&mut along, Accum::Replace, self.slants.transpose(), &reduced_factor, 1.0, par);
            matmul(&mut factor, Accum::Add, &self.lift, &along, 1.0, par);
        }
        Some(factor)
    }
}
