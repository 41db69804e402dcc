//! The positive part of a symmetric matrix.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::evd::{ComputeEigenvectors, self_adjoint_evd_scratch, tridiag};
use faer::linalg::householder::apply_block_householder_sequence_on_the_left_in_place_with_conj as reflect;
use faer::linalg::qr::no_pivoting::factor::recommended_block_size;
use faer::{Conj, Mat};

use super::dense::parallelism;

pub(super) struct Spectrum {
    reflectors: Mat<f32>,
    scratch: MemBuffer,
}

impl Spectrum {
    pub fn new(order: usize) -> Self {
        let scratch =
            self_adjoint_evd_scratch::<f32>(order, ComputeEigenvectors::Yes, parallelism(order), Default::default());
        let reflectors = Mat::zeros(recommended_block_size::<f32>(order, order), order - 1);
        Self { reflectors, scratch: MemBuffer::new(scratch) }
    }

    /// V with VVᵀ the positive part, longest columns first. Reads and destroys the lower triangle.
    pub fn positive_factor(&mut self, matrix: &mut Mat<f32>) -> Option<Mat<f32>> {
        let order = matrix.nrows();
        let (par, stack) = (parallelism(order), MemStack::new(&mut self.scratch));
        tridiag::tridiag_in_place(matrix.as_mut(), self.reflectors.as_mut(), par, stack, Default::default());
        let diagonal: Vec<f64> = (0..order).map(|row| f64::from(matrix[(row, row)])).collect();
        let beside: Vec<f64> = (1..order).map(|row| f64::from(matrix[(row, row - 1)])).collect();
        let mut factor = super::tridiagonal::positive_factor(&diagonal, &beside)?;
        let basis = matrix.submatrix(1, 0, order - 1, order - 1);
        reflect(basis, self.reflectors.as_ref(), Conj::No, factor.subrows_mut(1, order - 1), par, stack);
        Some(factor)
    }
}
