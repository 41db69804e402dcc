//! The factorised Laplacian, which evens out the steps of the descent.

use faer::sparse::linalg::SupernodalThreshold;
use faer::sparse::linalg::cholesky::SymbolicCholeskyRaw;

use super::model::Model;
use super::sparse::Squares;
use super::vector::Vector;
use crate::support::lists::Lists;

/// A matrix as F·Fᵀ, where F is triangular if the points are taken in the order of `pivots`.
pub(super) struct Metric {
    /// A point and the inverse of its diagonal entry.
    pivots: Vec<(u32, f32)>,
    /// The rest of each pivot's column.
    columns: Lists<(u32, f32)>,
}

impl Metric {
    /// Of the cost plus `shift` on the diagonal. `None` if the factor would have more than `most_entries`.
    pub fn new(model: &Model, shift: f64, most_entries: f64) -> Option<Self> {
        let matrices = Squares::of_cost(model, shift).matrices(model.points());
        let plan = matrices.plan(SupernodalThreshold::FORCE_SIMPLICIAL, |entries, _| entries <= most_entries)?;
        let (factor, points) = (matrices.factor(&plan, 0.0)?, plan.pattern.perm()?.arrays().0);
        let SymbolicCholeskyRaw::Simplicial(pattern) = plan.pattern.raw() else { return None };
        let (starts, rows) = (pattern.col_ptr(), pattern.row_idx());
        let entry = |at: usize| (points[rows[at]] as u32, factor[at] as f32);
        let below = |pivot: usize| (starts[pivot] + 1..starts[pivot + 1]).map(move |at| (pivot, entry(at)));
        Some(Self {
            pivots: (0..points.len())
                .map(|pivot| (points[pivot] as u32, factor[starts[pivot]].recip() as f32))
                .collect(),
            columns: Lists::new(points.len(), (0..points.len()).flat_map(below)),
        })
    }

    pub fn entries(&self) -> usize {
        self.columns.total()
    }

    /// Multiplies by the inverse of the matrix.
    #[inline(always)]
    pub fn solve(&self, vectors: &mut [Vector]) {
        for (&(point, inverse), column) in self.pivots.iter().zip(self.columns.iter()) {
            let solved = vectors[point as usize] * inverse;
            vectors[point as usize] = solved;
            for &(other, entry) in column {
                vectors[other as usize] -= solved * entry;
            }
        }
        self.smooth(vectors);
    }

    /// Multiplies by the inverse of Fᵀ. Noise becomes vectors whose covariance is the matrix's inverse.
    #[inline(always)]
    pub fn smooth(&self, vectors: &mut [Vector]) {
        for (pivot, &(point, inverse)) in self.pivots.iter().enumerate().rev() {
            let mut rest = vectors[point as usize];
            for &(other, entry) in &self.columns[pivot] {
                rest -= vectors[other as usize] * entry;
            }
            vectors[point as usize] = rest * inverse;
        }
    }
}
