//! Wraps a wide family of small trees: the children fill one shelf after the other in their written
//! order, and each takes its subtree along. That needs no crossing.

use super::wrap::rows_of;
use crate::level::graph::LevelGraph;
use crate::level::page::Estimator;
use crate::level::trees::Family;

/// The width and number of levels of a node with its subtree.
#[derive(Clone, Copy)]
struct Extent {
    width: f64,
    depth: usize,
}

/// Wished levels, on which no family of small trees is much wider than `row`.
pub(super) fn shelved(graph: &LevelGraph, estimator: &Estimator, levels: &[usize], row: f64) -> Vec<usize> {
    let mut wished: Vec<_> = levels.iter().map(|&level| level as isize).collect();
    for (descends, sign) in [(true, 1), (false, -1)] {
        let families = graph.families.iter().filter(|family| family.descends == descends);
        let mut extents: Vec<_> = estimator.widths.iter().map(|&width| Extent { width, depth: 1 }).collect();
        let mut shifts = vec![0; levels.len()];
        for family in families.clone() {
            let Extent { width, depth } = shelve(family, row, &extents, &mut shifts);
            extents[family.parent] = Extent { width: width.max(estimator.widths[family.parent]), depth: depth + 1 };
        }
        for family in families.rev() {
            family.children.iter().for_each(|child| shifts[child.node] += shifts[family.parent]);
        }
        wished.iter_mut().zip(shifts).for_each(|(level, shift)| *level += sign * shift as isize);
    }
    let top = wished.iter().copied().fold(0, isize::min);
    wished.into_iter().map(|level| (level - top) as usize).collect()
}

/// Sets the shifts of the children away from their parent, and returns their extent together.
fn shelve(family: &Family, row: f64, extents: &[Extent], shifts: &mut [usize]) -> Extent {
    let children: Vec<_> = family.children.iter().map(|child| child.node).collect();
    let width = |nodes: &[usize]| nodes.iter().map(|&node| extents[node].width).sum::<f64>();
    let depth = |nodes: &[usize]| nodes.iter().map(|&node| extents[node].depth).max().unwrap_or(0);
    // Leaves wrap with their level, and so do the generations of large subtrees.
    let is_shelved = depth(&children) > 1 && children.iter().all(|&child| extents[child].width <= row / 2.0);
    let count = if is_shelved { (width(&children) / row).ceil() as usize } else { 1 };
    let mut shelves = rows_of(&children, count, |child| extents[child].width);
    if !family.descends {
        shelves.reverse();
    }
    let mut all = Extent { width: 0.0, depth: 0 };
    for shelf in shelves {
        shelf.iter().for_each(|&child| shifts[child] = all.depth);
        all = Extent { width: all.width.max(width(shelf)), depth: all.depth + depth(shelf) };
    }
    all
}
