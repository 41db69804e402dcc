//! What the relaxation would cost, known before it is built.

use super::model::gets_row;
use crate::options::Solver;
use crate::order::Problem;
use crate::order::bound::pairs::cells::{Cells, PartialOrder};

/// Cuts stop being added at this many for each row.
pub(super) const MOST_CUTS_A_ROW: usize = 150;

/// Up to this ζ, the automatic choice may go on with ADMM.
pub(super) const MOST_ADMM_ROWS: usize = 400;

pub(in crate::order) struct Size {
    /// ζ.
    pub rows: usize,
    // The rest are upper estimates.
    atoms: usize,
    cycles: usize,
    products: usize,
}

impl Size {
    pub fn of(problem: &Problem, cells: &Cells, order: &PartialOrder) -> Self {
        let (mut rows, mut cycles) = (1, 0);
        for level in &cells.levels {
            let own = level.pairs().filter(|&pair| gets_row(problem, cells, order, pair)).count();
            rows += own;
            cycles += (own * level.size).min(level.size.pow(3) / 6);
        }
        let (slant_price, crossing_price) = problem.prices();
        let mut segments = vec![0usize; cells.levels.len()];
        for edge in problem.edges.iter().filter(|edge| crossing_price > 0.0 && problem.can_cross(edge)) {
            segments[cells.places[edge.upper].0] += 1;
        }
        let pins = problem.nodes.iter().filter(|node| node.pin.is_some()).count();
        let slants = if slant_price > 0.0 { problem.edges.len() + pins + cells.parted.len() } else { 0 };
        Self { rows, atoms: rows + slants, cycles, products: segments.iter().map(|count| count * count / 2).sum() }
    }

    /// The most memory that one run of `solver` holds.
    pub fn bytes(&self, solver: Solver) -> usize {
        let solver = if solver == Solver::Auto && self.rows <= MOST_ADMM_ROWS { Solver::Admm } else { solver };
        let per_entry = match solver {
            Solver::Auto | Solver::LowRank | Solver::Nodes => 10,
            Solver::Admm => 44,
            Solver::Bundle => 220,
        };
        let per_constraint = if solver == Solver::Admm { 400 } else { 200 };
        let constraints = self.cycles + MOST_CUTS_A_ROW * self.rows;
        let matrices = self.atoms.saturating_pow(2).saturating_mul(per_entry);
        matrices
            .saturating_add(per_constraint * constraints + 16_000 * self.atoms)
            .saturating_add(self.products.saturating_mul(80))
    }

    /// The time until a first useful bound, in nanoseconds.
    pub fn least_work(&self) -> u64 {
        let (rows, atoms) = (self.rows as f64, self.atoms as f64);
        let steps = 150.0 * (50.0 * (self.cycles as f64 + self.products as f64 + 4.0 * rows) + 450.0 * atoms);
        (steps + 150.0 * atoms * atoms + rows.powi(3) / 16.0) as u64
    }
}
