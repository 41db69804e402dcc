//! Folds trees in a regular pattern that needs no crossing: the children of a wide family are dealt
//! in turn onto shelves, one beyond the other.

use super::model::Model;
use crate::level::trees::Family;

/// A shorter run of leaves stays in one row.
const FEWEST_LEAVES: usize = 5;

#[derive(Clone, Copy)]
pub(super) struct Pattern {
    /// The most rows for a run of leaves.
    pub leaf_rows: usize,
    /// Subtrees that are together wider than this go on several shelves.
    pub most_width: f64,
}

/// The width and number of levels of a node with its subtree.
#[derive(Clone, Copy)]
struct Extent {
    width: f64,
    depth: usize,
}

/// How many levels each node moves down, or up if negative, and the width of the widest tree.
pub(super) fn shifts(model: &Model, pattern: Pattern) -> (Vec<isize>, f64) {
    let (mut all, mut widest) = (vec![0; model.widths.len()], 0.0f64);
    for (descends, sign) in [(true, 1), (false, -1)] {
        let families = model.graph.families.iter().filter(|family| family.descends == descends);
        let mut extents: Vec<_> = model.widths.iter().map(|&width| Extent { width, depth: 1 }).collect();
        let mut shifts = vec![0; all.len()];
        for family in families.clone() {
            let Extent { width, depth } = shelve(model, family, pattern, &extents, &mut shifts);
            extents[family.parent] = Extent { width: width.max(model.widths[family.parent]), depth: depth + 1 };
            widest = widest.max(width);
        }
        for family in families.rev() {
            family.children.iter().for_each(|child| shifts[child.node] += shifts[family.parent]);
        }
        all.iter_mut().zip(shifts).for_each(|(sum, shift)| *sum += sign * shift as isize);
    }
    (all, widest)
}

/// Sets the shifts of the children against their parent, and returns their extent together.
fn shelve(model: &Model, family: &Family, pattern: Pattern, extents: &[Extent], shifts: &mut [usize]) -> Extent {
    let children: Vec<_> = family.children.iter().map(|child| child.node).collect();
    let width = |nodes: &[usize]| nodes.iter().map(|&node| extents[node].width).sum::<f64>();
    let is_leaf = |node: &usize| extents[*node].depth == 1;
    // Edges to a second run of leaves would have to cross the subtrees between the two.
    let runs = children.chunk_by(|a, b| is_leaf(a) == is_leaf(b)).filter(|run| is_leaf(&run[0]));
    let leaves = runs.max_by_key(|run| run.len()).filter(|run| run.len() >= FEWEST_LEAVES).unwrap_or(&[]);
    // A block of leaves is no higher than wide, unless the page is to be.
    let square = (width(leaves) / model.shape.pitch / model.shape.screen.aspect.min(1.0)).sqrt() as usize;
    let rows = pattern.leaf_rows.min(square).min(leaves.len() / 2).max(1);
    let beside = width(&children) - width(leaves);

    let staggered = beside + width(leaves) / rows as f64;
    let (dealt, shelves, beside) = match staggered > pattern.most_width {
        true => (&children[..], ((width(&children) / pattern.most_width).ceil() as usize).min(children.len()), 0.0),
        false => (leaves, rows, beside),
    };
    let (mut widest, mut depth) = (0.0f64, 0);
    for shelf in 0..shelves {
        let nodes: Vec<_> = dealt.iter().copied().skip(shelf).step_by(shelves).collect();
        nodes.iter().for_each(|&node| shifts[node] = depth);
        widest = widest.max(width(&nodes));
        depth += nodes.iter().map(|&node| extents[node].depth).max().unwrap_or(0);
    }
    let deepest = children.iter().map(|&node| extents[node].depth).fold(depth, usize::max);
    Extent { width: beside + widest, depth: deepest }
}
