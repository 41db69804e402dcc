//! What the sides of clusters, and pins, mean for the rest of a partial order.
//!
//! A cluster that is left of a sibling is so on all its levels, and takes at least the width of its
//! fullest one. That narrows the columns open to nodes, which in turn decides pairs.

use super::cells::{Cells, PartialOrder};
use crate::order::Problem;

/// Items are the nodes, followed by the clusters.
pub(super) struct Sides<'a> {
    problem: &'a Problem,
    cells: &'a Cells,
    widths: Vec<i64>,
    /// The first pair of each class, with the siblings that hold its lower and its higher slot.
    siblings: Vec<(usize, [usize; 2])>,
}

/// The least and the greatest value of a column.
type Range = (i64, i64);

impl<'a> Sides<'a> {
    /// `None` if the problem has neither clusters nor pins.
    pub fn new(problem: &'a Problem, cells: &'a Cells) -> Option<Self> {
        (!problem.clusters.is_empty() || problem.nodes.iter().any(|node| node.pin.is_some())).then_some(())?;
        let siblings = |pair: usize| {
            let (a, b) = cells.nodes_of(pair).filter(|_| cells.pairs[pair].leader == pair)?;
            let scope = problem.common_cluster(a, b);
            let holder = |node: usize| problem.ancestry(node).take_while(|&cluster| Some(cluster) != scope).last();
            Some((pair, [a, b].map(|node| holder(node).map_or(node, |cluster| problem.nodes.len() + cluster))))
        };
        let widths = problem.least_cluster_widths().into_iter().map(|width| width as i64).collect();
        Some(Self { problem, cells, widths, siblings: (0..cells.pairs.len()).filter_map(siblings).collect() })
    }

    /// The undecided pair that says on which side of a sibling a cluster is, for the widest two.
    pub fn widest_undecided(&self, order: &PartialOrder) -> Option<usize> {
        let width = |item: usize| item.checked_sub(self.problem.nodes.len()).map(|cluster| self.widths[cluster]);
        let open = self.siblings.iter().filter(|&&(pair, _)| order.side(pair) == 0);
        let weighed = open.map(|&(pair, items)| (items.map(|item| width(item).map_or(1, |width| width + 1)), pair));
        weighed.map(|([a, b], pair)| (a * b, pair)).filter(|&(size, _)| size > 1).max().map(|(_, pair)| pair)
    }

    /// `order` with what follows from it. `None` if no admitted placement extends it.
    pub fn completed(&self, mut order: PartialOrder) -> Option<PartialOrder> {
        loop {
            let ranges = self.ranges(&order)?;
            let mut decisions = Vec::new();
            for level in &self.cells.levels {
                let (nodes, blanks) = (level.nodes.len() as i64, (level.size - level.nodes.len()) as i64);
                for (slot, &node) in level.nodes.iter().enumerate() {
                    let others = || (0..level.nodes.len()).filter(|&other| other != slot);
                    let is_before = |&other: &usize| ranges[level.nodes[other]].1 <= ranges[node].0;
                    decisions.extend(others().filter(is_before).map(|other| level.pair(other, slot)));
                    // Blanks stand in their order, and fill the columns that nodes cannot.
                    let right = others().filter(|&other| order.is_left(level, slot, other)).count() as i64;
                    let left = others().filter(|&other| order.is_left(level, other, slot)).count() as i64;
                    let (least, most) =
                        (ranges[node].0 - level.first_column as i64, ranges[node].1 - level.first_column as i64);
                    let (last_before, first_after) = (least - (nodes - 1 - right) - 1, most - left);
                    (last_before < blanks && first_after >= 0).then_some(())?;
                    decisions.extend((last_before >= 0).then(|| level.pair((nodes + last_before) as usize, slot)));
                    decisions.extend((first_after < blanks).then(|| level.pair(slot, (nodes + first_after) as usize)));
                }
            }
            if decisions.iter().all(|&(pair, side)| order.side(pair) == side) {
                return Some(order);
            }
            order =
                decisions.into_iter().try_fold(order, |order, (pair, side)| self.cells.decide(order, pair, side))?;
        }
    }

    /// The columns open to each node, followed by those of each cluster's first and last column.
    fn ranges(&self, order: &PartialOrder) -> Option<Vec<Range>> {
        let (problem, nodes, clusters) = (self.problem, self.problem.nodes.len(), self.widths.len());
        let last = |item: usize| if item < nodes { item } else { item + clusters };
        // The second variable is at least this far right of the first.
        let mut arcs: Vec<_> = (nodes..).zip(&self.widths).map(|(item, width)| (item, last(item), width - 1)).collect();
        let parents = problem.nodes.iter().map(|node| node.cluster).chain(problem.clusters.iter().copied());
        for (item, parent) in parents.enumerate().filter_map(|(item, parent)| Some((item, nodes + parent?))) {
            arcs.extend([(parent, item, 0), (last(item), last(parent), 0)]);
        }
        for &(pair, [a, b]) in self.siblings.iter().filter(|&&(pair, _)| order.side(pair) != 0) {
            arcs.push(if order.side(pair) > 0 { (last(a), b, 1) } else { (last(b), a, 1) });
        }
        let of_node = |((least, most), node): ((usize, usize), &crate::order::Node)| {
            (node.pin.map_or(least, |pin| pin.max(least)) as i64, node.pin.map_or(most, |pin| pin.min(most)) as i64)
        };
        let mut ranges: Vec<Range> =
            self.cells.column_ranges(order).into_iter().zip(&problem.nodes).map(of_node).collect();
        ranges.resize(nodes + 2 * clusters, (0, problem.width as i64 - 1));
        loop {
            let before = ranges.clone();
            for &(left, right, distance) in &arcs {
                ranges[right].0 = ranges[right].0.max(ranges[left].0 + distance);
                ranges[left].1 = ranges[left].1.min(ranges[right].1 - distance);
            }
            ranges.iter().all(|range| range.0 <= range.1).then_some(())?;
            if ranges == before {
                return Some(ranges);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::order::testing;

    #[test]
    fn no_admitted_placement_is_lost() {
        let mut gained = 0;
        for (seed, problem) in (0..200).map(|seed| (seed, testing::clustered(seed))) {
            let cells = Cells::new(&problem, usize::MAX).unwrap();
            let sides = Sides::new(&problem, &cells).unwrap();
            let mut placements = Vec::new();
            testing::enumerate(&problem, |columns| placements.push(columns.to_vec()));
            for columns in placements.iter().step_by(placements.len() / 10 + 1) {
                let side = |pair: usize| testing::side(&cells, columns, pair);
                let mut order = sides.completed(cells.forced(&problem).unwrap());
                loop {
                    let known = order.unwrap_or_else(|| panic!("seed {seed}: {columns:?} is refused"));
                    assert!(
                        (0..cells.pairs.len()).all(|pair| [0, side(pair)].contains(&known.side(pair))),
                        "seed {seed}"
                    );
                    let Some(pair) = sides.widest_undecided(&known).or(known.first_undecided()) else { break };
                    let plain = cells.decide(known, pair, side(pair)).unwrap();
                    order = sides.completed(plain.clone());
                    gained += usize::from(order.as_ref().is_some_and(|order| *order != plain));
                }
            }
        }
        assert!(gained > 100, "{gained}");
    }
}
