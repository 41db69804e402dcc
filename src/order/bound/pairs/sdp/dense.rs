//! Dense linear algebra shared by the engines.

use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::traits::ComplexField;
use faer::{Accum, Mat, MatMut, MatRef, Par};

const LEAST_PARALLEL_ORDER: usize = 400;

/// How faer splits work on matrices of this order. The number of parts never depends on the number of
/// threads, because it decides the order of sums.
pub(super) fn parallelism(order: usize) -> Par {
    #[cfg(not(target_family = "wasm"))]
    let in_two = Par::rayon(2);
    #[cfg(target_family = "wasm")]
    let in_two = Par::Seq;
    if order < LEAST_PARALLEL_ORDER { Par::Seq } else { in_two }
}

/// Writes or adds `scale · left · rightᵀ` to the lower triangle of `target`.
pub(super) fn lower_product<T: ComplexField>(
    target: MatMut<'_, T>,
    accumulate: Accum,
    left: MatRef<'_, T>,
    right: MatRef<'_, T>,
    scale: T,
    par: Par,
) {
    let (lower, full) = (BlockStructure::TriangularLower, BlockStructure::Rectangular);
    triangular::matmul(target, lower, accumulate, left, full, right.transpose(), full, scale, par);
}

/// Every `(column, row)` below the diagonal, in an order that is kind to the cache on both sides of it.
pub(super) fn tiled_lower_triangle(order: usize) -> impl Iterator<Item = (usize, usize)> {
    const TILE: usize = 16;
    (0..order).step_by(TILE).flat_map(move |left| {
        (left + 1..order).flat_map(move |row| (left..row.min(left + TILE)).map(move |column| (column, row)))
    })
}

/// Copies the lower triangle over the upper.
pub(super) fn mirror(matrix: &mut Mat<f32>) {
    tiled_lower_triangle(matrix.nrows()).for_each(|(column, row)| matrix[(column, row)] = matrix[(row, column)]);
}

#[inline(always)]
pub(super) fn dot(a: &[f32], b: &[f32]) -> f32 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<16>(), b.as_chunks::<16>());
    let mut sums = [0.0; 16];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..16 {
            sums[lane] += a[lane] * b[lane];
        }
    }
    let rest: f32 = a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum();
    let eight: [f32; 8] = std::array::from_fn(|lane| sums[lane] + sums[lane + 8]);
    let four: [f32; 4] = std::array::from_fn(|lane| eight[lane] + eight[lane + 4]);
    (four[0] + four[2]) + (four[1] + four[3]) + rest
}

#[inline(always)]
pub(super) fn add_scaled(target: &mut [f32], scale: f32, source: &[f32]) {
    for (target, source) in target.iter_mut().zip(source) {
        *target += scale * source;
    }
}

/// Runs `job` compiled for the widest vector instructions of this processor. Only what is inlined
/// into it gains.
#[inline(always)]
pub(in crate::order) fn vectorised<T>(job: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(job)
}

/// Runs two jobs, side by side if their `work` in nanoseconds is worth waking a thread for.
pub(super) fn both<T: Send>(
    work: usize,
    first: impl FnOnce() -> T + Send,
    second: impl FnOnce() -> T + Send,
) -> [T; 2] {
    if work > 150_000 { rayon::join(first, second).into() } else { [first(), second()] }
}

/// Replaces each entry and its mirror image by their mean.
pub(super) fn symmetrise(matrix: &mut Mat<f64>) {
    tiled_lower_triangle(matrix.nrows()).for_each(|(column, row)| {
        let mean = (matrix[(row, column)] + matrix[(column, row)]) / 2.0;
        (matrix[(row, column)], matrix[(column, row)]) = (mean, mean);
    });
}
