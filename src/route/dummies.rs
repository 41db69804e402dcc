//! Where the grid's dummy nodes would be, for drawings that show them.

use super::curves::Router;
use super::routing::Dummy;
use crate::options::Align;
use crate::support::geometry::Point;
use crate::support::lists::Lists;

/// A larger grid shows no empty cells.
const MOST_CELLS: usize = 250_000;

/// Empty cells are spread evenly between the taken ones, and a column apart beyond them.
pub(super) fn place(router: &Router) -> Vec<Dummy> {
    let (scene, x, pitch) = (router.scene, &router.placement.x, router.placement.pitch);
    let (problem, columns) = (&scene.grid.problem, &scene.rows.columns);
    let on_page = |point: Point| Point::from(scene.diagram.direction.to_page(point.coords));
    let long_edges = scene.graph().nodes.len()..columns.len();
    let mut dummies: Vec<_> = long_edges.map(|cell| Dummy::LongEdge(on_page(router.centre(cell)))).collect();
    if problem.align == Align::Narrow || problem.width.saturating_mul(scene.graph().level_count) > MOST_CELLS {
        return dummies;
    }
    let cells =
        scene.rows.order.iter().filter_map(|&block| Some((problem.nodes.get(block as usize)?.level, block as usize)));
    for (level, row) in Lists::new(scene.graph().level_count, cells).iter().enumerate() {
        for column in 0..problem.width {
            let Err(next) = row.binary_search_by_key(&column, |&cell| columns[cell]) else { continue };
            let steps_from = |cell: usize| column as f64 - columns[cell] as f64;
            let position = match (next.checked_sub(1).map(|at| row[at]), row.get(next).copied()) {
                (Some(a), Some(b)) => x[a] + (x[b] - x[a]) * steps_from(a) / (steps_from(a) - steps_from(b)),
                (left, right) => left.or(right).or(Some(0)).map_or(0.0, |cell| x[cell] + pitch * steps_from(cell)),
            };
            dummies.push(Dummy::Positional(on_page(Point::new(
                position,
                router.along.y[router.placement.layers.of_level[level]],
            ))));
        }
    }
    dummies
}
