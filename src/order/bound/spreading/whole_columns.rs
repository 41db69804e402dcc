//! Finds violated inequalities that come from whole columns: the mean of a solid row of nodes, if they are
//! even in number, lies between two columns, where no node and no odd row can have its own.

use super::crowds::{by_distance, distance, nodes};
use super::inequality::{Inequality, least_spread, parity_weight};
use super::model::Model;
use super::vector::Vector;

/// A sum below this is worth an inequality, whose limit is 1.
const VIOLATED: f32 = 0.97;
/// Among more nodes, these inequalities cost the certificate more than they gain.
const MOST_NODES: usize = 2000;
/// An even crowd is held against so many odd ones, from the levels nearest to its own.
const MOST_PARTNERS: usize = 600;

/// What the holes among `count` nodes add to the sum of [`Inequality::parity`].
fn holes(count: usize, spread: f32) -> f32 {
    parity_weight(count) as f32 * (spread - least_spread(count) as f32).max(0.0)
}

/// The neighbours of each node on one level that crowd around it most. Returns the work spent.
pub(super) fn around_nodes(model: &Model, at: &[Vector], largest_set: usize, found: &mut Vec<Inequality>) -> u64 {
    let (mut neighbours, mut sorted) = (Vec::new(), Vec::new());
    let level = |node: &usize| model.problem.nodes[*node].level;
    for centre in 0..model.unit() {
        neighbours.clear();
        neighbours.extend_from_slice(&model.neighbours[centre]);
        neighbours.sort_unstable_by_key(|node| (level(node), *node));
        neighbours.dedup();
        for row in neighbours.chunk_by(|a, b| level(a) == level(b)).filter(|row| row.len() > 1) {
            by_distance(at, at[centre], row.iter().map(|&node| node as u32), &mut sorted);
            let (mut best, mut squares, mut offsets) = ((VIOLATED, 0), 0.0, Vector::ZERO);
            for (count, &entry) in (1..=largest_set).zip(&sorted) {
                squares += distance(entry);
                offsets += at[entry as u32 as usize] - at[centre];
                let offset = offsets.square() / (count * count) as f32;
                let sum = 4.0 * offset + holes(count, squares - count as f32 * offset);
                if count.is_multiple_of(2) && sum < best.0 {
                    best = (sum, count);
                }
            }
            if best.1 > 0 {
                found.extend(Inequality::parity(model, nodes(&sorted[..best.1]), vec![centre as u32]));
            }
        }
    }
    60 * model.neighbours.total() as u64
}

/// For each of the even `crowds`, the odd one or the node whose mean is nearest. Returns the work spent.
pub(super) fn between_crowds(model: &Model, at: &[Vector], crowds: &[&[u32]], found: &mut Vec<Inequality>) -> u64 {
    if model.unit() > MOST_NODES {
        return 0;
    }
    let singles: Vec<u32> = (0..model.unit() as u32).collect();
    let (mut even, mut odd) = (Vec::new(), Vec::new());
    for set in crowds.iter().copied().chain(singles.chunks(1)) {
        let mean = Vector::mean(at, set);
        let holes = holes(set.len(), set.iter().map(|&node| (at[node as usize] - mean).square()).sum());
        if holes < VIOLATED {
            let level = model.problem.nodes[set[0] as usize].level;
            let alike = if set.len().is_multiple_of(2) { &mut even } else { &mut odd };
            alike.push((mean, holes, set, level));
        }
    }
    odd.sort_by_key(|set| set.3);
    let mut work = 20 * (singles.len() + crowds.iter().map(|set| set.len()).sum::<usize>());
    for (mean, holes, set, level) in even {
        let mut best = (VIOLATED, None);
        let first = odd.partition_point(|other| other.3 < level).saturating_sub(MOST_PARTNERS / 2);
        let first = first.min(odd.len().saturating_sub(MOST_PARTNERS));
        for (other_mean, more_holes, other, _) in odd[first..].iter().take(MOST_PARTNERS) {
            let sum = holes + more_holes + 4.0 * (mean - *other_mean).square();
            if sum < best.0 && model.piece[set[0] as usize] == model.piece[other[0] as usize] {
                best = (sum, Some(other));
            }
        }
        work += 3 * odd.len().min(MOST_PARTNERS);
        found.extend(best.1.and_then(|other| Inequality::parity(model, set.to_vec(), other.to_vec())));
    }
    work as u64
}
