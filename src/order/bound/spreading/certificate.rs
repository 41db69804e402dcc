//! Turns any multipliers into a proved lower bound. No other figure of this relaxation is a bound.
//!
//! With multipliers μ for the inequalities xᵀQx ≥ c and ν for xᵀRx ≤ r, every placement costs at least
//! t·Σμc − Σνr + xᵀ(L + ΣνR − t·ΣμQ)x. The last term is not negative if its matrix has a Cholesky
//! factor, and the share t is lowered until it has. Rounding errors are bounded and subtracted.

use faer::sparse::linalg::SupernodalThreshold;

use super::inequality::Inequality;
use super::model::Model;
use super::sparse::Squares;
use crate::monitor::Watch;

/// The part of the bound that is spent on making the matrix definite where it is singular.
const SHIFT_PART: f64 = 1e-6;
/// The search for the share ends when it could gain less than this part of what the share lacks of 1.
const PRECISION: f64 = 0.15;
const LEAST_LOSS: f64 = 1e-4;

/// Certifies one set of multipliers after another, each time guessing from the last share.
pub(super) struct Certifier {
    /// What the last share lacked of 1, as odds.
    loss: f64,
    /// Bytes.
    memory: usize,
    /// The time that the last certificate took, in nanoseconds.
    pub work: u64,
}

impl Certifier {
    pub fn new(memory: usize) -> Self {
        Self { loss: 0.03, memory, work: 0 }
    }

    /// A bound on non-verticality. `None` if interrupted, if a factorisation would exceed the memory or
    /// `most_work`, or if a multiplier is negative or no number.
    pub fn bound(&mut self, model: &Model, terms: &[(&Inequality, f64)], most_work: u64, watch: Watch) -> Option<f64> {
        terms.iter().all(|term| term.1 >= 0.0 && term.1.is_finite()).then_some(())?;
        let total = |sign: f64| -> f64 {
            terms
                .iter()
                .filter(|term| term.0.sign() == sign)
                .map(|(inequality, multiplier)| multiplier * inequality.limit())
                .sum()
        };
        let reach: f64 = (0..model.points()).map(|point| model.reach(point)).sum();
        let shift = SHIFT_PART * total(1.0).max(1.0) / reach;
        let (gain, price) = (total(1.0), total(-1.0) + shift * reach);
        let mut squares = Squares::of_cost(model, shift);
        for &(inequality, multiplier) in terms.iter().filter(|term| term.1 > 0.0) {
            let weights = if inequality.sign() > 0.0 { [0.0, multiplier] } else { [multiplier, 0.0] };
            inequality.form().squares(|weight, terms| squares.add(model, weights.map(|own| own * weight), terms));
        }
        let matrices = squares.matrices(model.points());
        let factor_work = |entries: f64, multiplications: f64| 30.0 * entries + 0.25 * multiplications;
        let accepts = |entries, multiplications| {
            24.0 * entries < self.memory as f64 && factor_work(entries, multiplications) < most_work as f64
        };
        let plan = matrices.plan(SupernodalThreshold::AUTO, accepts)?;
        let products: usize = terms.iter().filter(|term| term.1 > 0.0).map(|term| term.0.form().len().pow(2)).sum();
        self.work = (3 * products + 100 * matrices.len()) as u64;

        // The loss is too small at `failed`, and enough at `passed`.
        let (mut failed, mut passed, mut loss) = (0.0, f64::INFINITY, self.loss);
        while passed > LEAST_LOSS
            && passed > failed * (1.0 + PRECISION)
            && failed < 1e3
            && watch.interruption().is_none()
        {
            self.work += factor_work(plan.pattern.len_val() as f64, plan.multiplications) as u64;
            *(if matrices.factor(&plan, (1.0 + loss).recip()).is_some() { &mut passed } else { &mut failed }) = loss;
            loss = (failed * passed).sqrt().max(passed.min(loss) / 3.0).min(3.0 * loss);
        }
        self.loss = Some(passed).filter(|passed| passed.is_finite())?;

        // A Cholesky factorisation that succeeds is exact for a matrix whose entry (i, j) differs by at
        // most (order + 1)·ε·√(aᵢᵢ·aⱼⱼ) (Higham, theorem 10.3). The other errors are those of sums.
        let ((count, size), order) = (squares.extent(model), model.points() as f64);
        let roundings = 2.0 * order * (order + 4.0) + (count + terms.len() + 16) as f64;
        let cubes: f64 =
            terms.iter().map(|(inequality, multiplier)| multiplier * (inequality.form().len() as f64).powi(3)).sum();
        let error = f64::EPSILON * roundings * (size + gain + price + cubes);
        Some((gain * (1.0 + passed).recip() - price - error) * model.scale)
    }
}
