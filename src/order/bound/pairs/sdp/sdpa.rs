//! The paper's SDP1 in the sparse SDPA format, which CSDP, SDPA and others read.

use std::fmt::Write;

use super::certificate::lagrangian;
use super::model::Model;
use super::size::Size;
use crate::order::Problem;
use crate::order::bound::pairs::cells::Cells;

/// Solvers that read the format keep a dense matrix with a row for each constraint; far larger models
/// are of no use to them.
const MOST_ROWS: usize = 8000;

/// The format maximises, so its optimum is minus the bound. `None` if the model is too large or its
/// constraints contradict each other.
pub(crate) fn sdpa(problem: &Problem) -> Option<String> {
    let cells = Cells::new(problem, 20 * MOST_ROWS)?;
    let order = cells.forced(problem)?;
    (Size::of(problem, &cells, &order).rows <= MOST_ROWS).then_some(())?;
    let mut text = String::new();
    write(&Model::new(problem, &cells, &order), &mut text).ok()?;
    Some(text)
}

fn write(model: &Model, out: &mut String) -> std::fmt::Result {
    let count = model.rows + model.cycles.len();
    writeln!(out, "\"SDP1 of a multi-level ordering. No ordering costs less than minus the maximum.")?;
    writeln!(out, "{count}\n1\n{}\n{}", model.rows, vec!["1"; count].join(" "))?;
    let mut cost = lagrangian(model, &[]);
    cost[(0, 0)] += model.constant;
    for row in 0..model.rows {
        for (column, entry) in cost.col_as_slice(row).iter().enumerate().skip(row).filter(|(_, entry)| **entry != 0.0) {
            writeln!(out, "0 1 {} {} {}", row + 1, column + 1, -entry * model.unit)?;
        }
    }
    for row in 1..=model.rows {
        writeln!(out, "{row} 1 {row} {row} 1")?;
    }
    for (number, cycle) in (model.rows + 1..).zip(&model.cycles) {
        for (later, earlier, coefficient) in cycle.square() {
            writeln!(out, "{number} 1 {} {} {coefficient}", earlier + 1, later + 1)?;
        }
    }
    Ok(())
}
