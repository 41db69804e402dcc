//! Wraps each level that is too wide into consecutive rows, and moves all later levels down.
//!
//! The children of one node stay on one row, or else fill consecutive rows in their written order. Each
//! row gets its part of every region of the level, so children stay below their parents.

use crate::level::graph::{LevelGraph, level_count};
use crate::level::page::Estimator;
use crate::level::ranking::Freedom;
use crate::level::trees::Forest;
use crate::support::lists::Lists;

/// Siblings that take more than this part of a row are a block of their own.
const WIDEST_IN_ONE_ROW: f64 = 0.5;

/// Wished levels, with no row of nodes much longer than `row`.
pub(super) fn wrapped(
    graph: &LevelGraph,
    estimator: &Estimator,
    freedoms: &[Freedom],
    levels: &[usize],
    row: f64,
) -> Vec<usize> {
    let forest = Forest::as_written(graph, levels);
    let by_level = Lists::new(level_count(levels), forest.order.iter().map(|&node| (levels[node], node)));
    let width = |nodes: &[usize]| nodes.iter().map(|&node| estimator.widths[node]).sum::<f64>();
    let (mut wished, mut first_row) = (levels.to_vec(), 0);
    for nodes in by_level.iter() {
        let (mut free, held): (Vec<usize>, Vec<_>) = nodes.iter().partition(|&&node| freedoms[node] == Freedom::Free);
        let mut loads = vec![0.0; ((width(nodes) / row).ceil() as usize).min(free.len()).max(1)];
        loads[0] = width(&held);
        held.iter().for_each(|&node| wished[node] = first_row);
        // A cluster is as wide as its fullest row, so its nodes are spread over all rows.
        free.sort_by_key(|&node| graph.nodes[node].cluster);
        let parent = |node: usize| forest.parents[node].or(forest.first_children[node]);
        let are_siblings = |&a: &usize, &b: &usize| match [a, b].map(|node| graph.nodes[node].cluster) {
            [None, None] => parent(a) == parent(b),
            [one, other] => one == other,
        };
        for siblings in free.chunk_by(are_siblings) {
            let is_block = graph.nodes[siblings[0]].cluster.is_some() || width(siblings) > WIDEST_IN_ONE_ROW * row;
            let parts = rows_of(siblings, if is_block { loads.len() } else { 1 }, |node| estimator.widths[node]);
            let load_from = |top: &usize| loads[*top..*top + parts.len()].iter().sum::<f64>();
            let tops = 0..=loads.len() - parts.len();
            let top = tops.min_by(|a, b| load_from(a).total_cmp(&load_from(b))).unwrap_or(0);
            for (index, part) in parts.into_iter().enumerate() {
                loads[top + index] += width(part);
                part.iter().for_each(|&node| wished[node] = first_row + top + index);
            }
        }
        first_row += loads.iter().rposition(|&load| load > 0.0).map_or(1, |last| last + 1);
    }
    wished
}

/// Cuts `nodes` into at most `count` pieces of about equal width.
pub(super) fn rows_of(nodes: &[usize], count: usize, width: impl Fn(usize) -> f64) -> Vec<&[usize]> {
    let mut left: f64 = nodes.iter().map(|&node| width(node)).sum();
    let (mut rows, mut rest) = (Vec::new(), nodes);
    while !rest.is_empty() {
        let wanted = if rows.len() + 1 < count { left / (count - rows.len()) as f64 } else { f64::INFINITY };
        let (mut length, mut taken) = (1, width(rest[0]));
        // The first rows are the fuller ones, as in a paragraph.
        while length < rest.len() && taken + width(rest[length]) / 4.0 < wanted {
            taken += width(rest[length]);
            length += 1;
        }
        rows.push(&rest[..length]);
        (rest, left) = (&rest[length..], left - taken);
    }
    rows
}
