//! Reads placements and branching decisions off the relaxation's vectors.

use rand::RngExt;

use super::Random;
use super::dense::{add_scaled, dot};
use super::iterate::Iterate;
use super::model::Model;
use crate::order::bound::pairs::cells::Cells;
use crate::order::{Problem, search};

const HYPERPLANES: usize = 12;

/// The best admitted placement of several hyperplane roundings. Signs that break a 3-cycle are repaired
/// by sorting each level's cells by how many others they are right of.
pub(in crate::order) fn round(
    problem: &Problem,
    cells: &Cells,
    model: &Model,
    iterate: &Iterate,
    random: &mut Random,
) -> Option<Vec<usize>> {
    let vectors = &iterate.vectors;
    let attempt = |attempt: usize| {
        // Near enough to a normal distribution. Later attempts lean ever more on the constant row.
        let mut normal: Vec<f32> =
            (0..vectors.rank).map(|_| (0..3).map(|_| random.random_range(-1.0..1.0f32)).sum()).collect();
        let lean = (0.15 * attempt as f32).copysign(dot(&normal, vectors.get(0)));
        add_scaled(&mut normal, lean, vectors.get(0));
        let signs: Vec<f32> =
            (0..model.rows).map(|row| (lean.signum() * dot(&normal, vectors.get(row))).signum()).collect();
        let mut keys = vec![0.0; problem.nodes.len()];
        for level in &cells.levels {
            let mut scores: Vec<(f32, usize)> = (0..level.size).map(|slot| (0.0, slot)).collect();
            for (pair, &(row, sign)) in cells.pairs[level.pairs()].iter().zip(&model.row_of_pair[level.pairs()]) {
                scores[pair.low].0 -= f32::from(sign) * signs[row];
                scores[pair.high].0 += f32::from(sign) * signs[row];
            }
            scores.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (column, &(_, slot)) in
                (level.first_column..).zip(&scores).filter(|(_, score)| score.1 < level.nodes.len())
            {
                keys[level.nodes[slot]] = column as f64;
            }
        }
        let columns = search::from_keys(problem, &keys)?;
        Some((problem.value(&columns), columns))
    };
    (0..HYPERPLANES).filter_map(attempt).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, columns)| columns)
}

/// The row whose sign would tell most about the others: it has the largest covariances with them.
pub(in crate::order) fn most_doubtful_row(iterate: &Iterate) -> usize {
    let mut spread = iterate.vectors.clone();
    let constant = iterate.vectors.get(0);
    for row in 0..spread.count() {
        let mean = dot(spread.get(row), constant);
        add_scaled(spread.get_mut(row), -mean, constant);
    }
    let spread = spread.as_matrix();
    let weighted = spread * (spread.transpose() * spread);
    let doubt = |row: usize| weighted.row(row) * spread.row(row).transpose();
    (1..spread.nrows()).map(|row| (doubt(row), row)).max_by(|a, b| a.0.total_cmp(&b.0)).map_or(1, |(_, row)| row)
}
