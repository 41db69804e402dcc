//! Sums of squares of linear forms as sparse matrices, and their Cholesky factors.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, SymbolicCholesky, SymmetricOrdering, factorize_symbolic_cholesky,
};
use faer::sparse::linalg::{SupernodalThreshold, amd};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Par, Side};

use super::model::Model;
use crate::support::lists::Lists;

/// Two quadratic forms over the free points, as weights of the same squares.
#[derive(Default)]
pub(super) struct Squares {
    weights: Vec<[f64; 2]>,
    /// A square, a free point and its coefficient there.
    terms: Vec<(usize, (usize, f64))>,
}

impl Squares {
    /// The cost as the first form, plus `shift` times the square of every point.
    pub fn of_cost(model: &Model, shift: f64) -> Self {
        let mut squares = Self::default();
        model
            .springs
            .iter()
            .for_each(|&(a, b, weight)| squares.add(model, [weight, 0.0], [(a as u32, 1.0), (b as u32, -1.0)]));
        // The row of a pinned node holds nothing else.
        for point in 0..model.points() {
            squares.terms.push((squares.weights.len(), (point, 1.0)));
            squares.weights.push([shift, 0.0]);
        }
        squares
    }

    /// Adds the square of a sum of multiples of points.
    pub fn add(&mut self, model: &Model, weights: [f64; 2], terms: impl IntoIterator<Item = (u32, f64)>) {
        for (point, multiple) in terms {
            let (variable, factor) = model.variable(point as usize);
            self.terms.push((self.weights.len(), (variable, multiple * factor)));
        }
        self.weights.push(weights);
    }

    /// The most terms in an entry of the matrices, and the most that all terms of both forms can add up
    /// to, by size, in a placement.
    pub fn extent(&self, model: &Model) -> (usize, f64) {
        let reach: Vec<_> = (0..model.points()).map(|point| model.reach(point).sqrt()).collect();
        let (mut count, mut size) = (0, 0.0);
        for square in self.terms.chunk_by(|a, b| a.0 == b.0) {
            let root: f64 = square.iter().map(|&(_, (point, factor))| factor.abs() * reach[point]).sum();
            size += self.weights[square[0].0].iter().map(|weight| weight.abs()).sum::<f64>() * root * root;
            count += square.iter().filter(|term| term.1.0 == model.unit()).count().max(1).pow(2);
        }
        (count, size)
    }

    pub fn matrices(&self, order: usize) -> Matrices {
        let by_square = Lists::new(self.weights.len(), self.terms.iter().copied());
        let by_point = Lists::new(order, self.terms.iter().map(|&(square, (point, factor))| (point, (square, factor))));
        let mut matrices = Matrices { starts: vec![0], rows: Vec::new(), entries: Vec::new() };
        let (mut sums, mut seen_in) = (vec![[0.0; 2]; order], vec![usize::MAX; order]);
        for column in 0..order {
            let first = matrices.rows.len();
            for &(square, factor) in &by_point[column] {
                let weights = self.weights[square].map(|weight| weight * factor);
                for &(row, other) in by_square[square].iter().filter(|term| term.0 <= column) {
                    if std::mem::replace(&mut seen_in[row], column) != column {
                        matrices.rows.push(row);
                    }
                    sums[row] = [sums[row][0] + weights[0] * other, sums[row][1] + weights[1] * other];
                }
            }
            matrices.rows[first..].sort_unstable();
            matrices.entries.extend(matrices.rows[first..].iter().map(|&row| std::mem::take(&mut sums[row])));
            matrices.starts.push(matrices.rows.len());
        }
        matrices
    }
}

/// The upper triangles of two matrices with one pattern, by columns.
pub(super) struct Matrices {
    starts: Vec<usize>,
    rows: Vec<usize>,
    entries: Vec<[f64; 2]>,
}

/// The pattern of a factor, and the multiplications that a factorisation takes.
pub(super) struct Plan {
    pub pattern: SymbolicCholesky<usize>,
    pub multiplications: f64,
}

impl Matrices {
    fn pattern(&self) -> SymbolicSparseColMatRef<'_, usize> {
        let order = self.starts.len() - 1;
        SymbolicSparseColMatRef::new_checked(order, order, &self.starts, None, &self.rows)
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// `None` if `accepts` refuses the factor's entries and multiplications.
    pub fn plan(&self, layout: SupernodalThreshold, accepts: impl Fn(f64, f64) -> bool) -> Option<Plan> {
        let order = self.starts.len() - 1;
        let (mut forward, mut inverse) = (vec![0; order], vec![0; order]);
        let mut scratch = MemBuffer::new(amd::order_scratch::<usize>(order, self.len()));
        let stack = MemStack::new(&mut scratch);
        let counts = amd::order(&mut forward, &mut inverse, self.pattern(), Default::default(), stack).ok()?;
        accepts(counts.n_div, counts.n_mult_subs_ldl).then_some(())?;
        let ordering = SymmetricOrdering::Custom(faer::perm::PermRef::new_checked(&forward, &inverse, order));
        let options = CholeskySymbolicParams { supernodal_flop_ratio_threshold: layout, ..Default::default() };
        let pattern = factorize_symbolic_cholesky(self.pattern(), Side::Upper, ordering, options).ok()?;
        Some(Plan { pattern, multiplications: counts.n_mult_subs_ldl })
    }

    /// The factor of the first matrix less `share` times the second, if that is positive definite.
    pub fn factor(&self, plan: &Plan, share: f64) -> Option<Vec<f64>> {
        let entries: Vec<f64> = self.entries.iter().map(|[first, second]| first - share * second).collect();
        let mut factor = vec![0.0; plan.pattern.len_val()];
        let mut scratch =
            MemBuffer::new(plan.pattern.factorize_numeric_llt_scratch::<f64>(Par::Seq, Default::default()));
        let (matrix, stack) = (SparseColMatRef::new(self.pattern(), &entries), MemStack::new(&mut scratch));
        let unaided = Default::default();
        plan.pattern
            .factorize_numeric_llt(&mut factor, matrix, Side::Upper, unaided, Par::Seq, stack, Default::default())
            .ok()?;
        factor.iter().all(|entry| entry.is_finite()).then_some(factor)
    }
}
