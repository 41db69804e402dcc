//! Minimises ⟨C, X⟩ over the semidefinite matrices with a unit diagonal, by the primal-dual
//! interior-point method of Helmberg, Rendl, Vanderbei and Wolkowicz, with a predictor and a corrector.

use faer::linalg::solvers::{DenseSolveCore, Solve};
use faer::{Col, Mat, Side};

use crate::monitor::Watch;

const MOST_STEPS: usize = 40;
const USUAL_STEPS: usize = 9;

/// A primal matrix, and multipliers u with C − Diag(u) positive definite.
pub(super) struct Optimum {
    pub x: Mat<f64>,
    pub u: Col<f64>,
}

/// The usual time of [`minimise`], in nanoseconds.
pub(super) fn work(order: usize) -> u64 {
    (USUAL_STEPS * (order.pow(3) / 2 + 100 * order.pow(2))) as u64
}

/// Stops at a duality gap of `tolerance`. `None` if interrupted or the costs are not numbers.
pub(super) fn minimise(cost: &Mat<f64>, tolerance: f64, watch: Watch) -> Option<Optimum> {
    let order = cost.nrows();
    let off_diagonal = |row: usize| cost.col(row).norm_l1() - cost[(row, row)].abs();
    let mut u = Col::from_fn(order, |row| cost[(row, row)] - 1.1 * off_diagonal(row) - 1e-3);
    let mut x = Mat::<f64>::identity(order, order);
    let slack_at = |u: &Col<f64>| {
        let mut slack = cost.clone();
        (0..order).for_each(|row| slack[(row, row)] -= u[row]);
        slack
    };
    let mut factor = slack_at(&u).llt(Side::Lower).ok()?;
    let mut centring = 0.3;
    for _ in 0..MOST_STEPS {
        let gap = (0..order).map(|row| cost.col(row).transpose() * x.col(row)).sum::<f64>() - u.sum();
        if gap < tolerance {
            break;
        }
        let go_on = || (!super::runs_out(watch, work(order) / (3 * USUAL_STEPS as u64))).then_some(());
        go_on()?;
        let inverse = factor.inverse();
        let Ok(system) = Mat::from_fn(order, order, |i, j| inverse[(i, j)] * x[(i, j)]).llt(Side::Lower) else { break };
        let scaled = |step: &Col<f64>| Mat::from_fn(order, order, |i, j| inverse[(i, j)] * step[j]);

        // With S = C − Diag(u), both steps solve dX = μS⁻¹ − X + S⁻¹·Diag(du)·X + second-order terms.
        go_on()?;
        let predicted_u = system.solve(Col::<f64>::ones(order));
        let predicted_x = symmetric(scaled(&predicted_u) * &x) - &x;
        let barrier = centring * gap / order as f64;
        let second_order = Mat::from_fn(order, order, |i, j| inverse[(i, j)] * predicted_x[(i, j)]) * &predicted_u;
        let step_u = system.solve(Col::from_fn(order, |row| 1.0 - barrier * inverse[(row, row)] - second_order[row]));
        let moved = Mat::from_fn(order, order, |i, j| step_u[i] * x[(i, j)] + predicted_u[i] * predicted_x[(i, j)]);
        let step_x = symmetric(&inverse * moved) + barrier * &inverse - &x;

        go_on()?;
        let (Some(primal), Some(dual)) =
            (reach(|reach| &x + reach * &step_x), reach(|reach| slack_at(&(&u + reach * &step_u))))
        else {
            break;
        };
        let next_u = &u + dual * &step_u;
        let Ok(next_factor) = slack_at(&next_u).llt(Side::Lower) else { break };
        x += primal * step_x;
        (u, factor) = (next_u, next_factor);
        centring = (1.0 - primal.min(dual)).powi(2).clamp(0.05, 0.5);
    }
    Some(Optimum { x, u })
}

fn symmetric(mut matrix: Mat<f64>) -> Mat<f64> {
    super::dense::symmetrise(&mut matrix);
    matrix
}

/// A step length that keeps a matrix well inside the cone, by backtracking.
fn reach(matrix_at: impl Fn(f64) -> Mat<f64>) -> Option<f64> {
    let lengths = std::iter::successors(Some(1.05), |length| Some(0.75 * length));
    lengths.take(30).find(|&length| matrix_at(length).llt(Side::Lower).is_ok()).map(|length| length / 1.05)
}
