//! Columns that ignore the clusters in, nearby columns that keep every constraint out.
//!
//! Siblings are put in the order of their mean columns. Every node and every wall of a cluster is
//! then a variable that must stay right of what precedes it on its levels.

use std::ops::Range;

use crate::order::Problem;
use crate::support::lists::Lists;

#[derive(Clone, Copy)]
enum Item {
    Node(usize),
    LeftWall(usize),
    RightWall(usize),
}

/// Fails if the order that `wished` suggests does not fit the grid, or breaks a pin or precedence.
pub(super) fn separate(problem: &Problem, wished: &[usize]) -> Option<Vec<usize>> {
    let mut columns: Vec<_> = wished.iter().map(|&column| column as i32).collect();
    Walls::new(problem).place(&left_to_right(problem, wished), &mut columns)?;
    let columns: Vec<_> = columns.into_iter().map(|column| column as usize).collect();
    problem.admits(&columns).then_some(columns)
}

struct Walls<'a> {
    problem: &'a Problem,
    /// The levels of each cluster.
    heights: Vec<Range<usize>>,
    first_free: Vec<i32>,
}

impl<'a> Walls<'a> {
    fn new(problem: &'a Problem) -> Self {
        let depth = problem.nodes.iter().map(|node| node.level + 1).max().unwrap_or(0);
        let heights = problem.cluster_ranges(|node| problem.nodes[node].level);
        Self { problem, heights, first_free: vec![0; depth] }
    }

    /// Moves the wished `columns` to near ones in the order of `items`, unless that does not fit the
    /// grid and the pins.
    fn place(&mut self, items: &[Item], columns: &mut [i32]) -> Option<()> {
        let (nodes, last) = (&self.problem.nodes, self.problem.width as i32 - 1);
        let mut least: Vec<_> = nodes.iter().map(|node| node.pin.map_or(0, |pin| pin as i32)).collect();
        let mut most: Vec<_> = nodes.iter().map(|node| node.pin.map_or(last, |pin| pin as i32)).collect();
        self.push_both_ways(items, &mut least, &mut most);
        let fits = least.iter().zip(&most).all(|(least, most)| least <= most);
        if fits {
            for ((least, most), wish) in least.iter_mut().zip(&mut most).zip(&*columns) {
                *least = (*wish).clamp(*least, *most);
                *most = *least;
            }
            self.push_both_ways(items, &mut least, &mut most);
            // The rounded mean of two solutions of difference constraints is another.
            columns.iter_mut().zip(least.iter().zip(&most)).for_each(|(column, (a, b))| *column = (a + b) / 2);
        }
        fits.then_some(())
    }

    fn push_both_ways(&mut self, items: &[Item], rightwards: &mut [i32], leftwards: &mut [i32]) {
        self.push(items.iter(), 1, rightwards);
        self.push(items.iter().rev(), -1, leftwards);
    }

    /// Moves each node in turn as far the way of `sign` as those before it need.
    fn push<'b>(&mut self, items: impl Iterator<Item = &'b Item>, sign: i32, columns: &mut [i32]) {
        self.first_free.fill(i32::MIN);
        for &item in items {
            match item {
                Item::Node(node) => {
                    let free = &mut self.first_free[self.problem.nodes[node].level];
                    *free = (sign * columns[node]).max(*free) + 1;
                    columns[node] = sign * (*free - 1);
                }
                Item::LeftWall(cluster) | Item::RightWall(cluster) => {
                    let rows = &mut self.first_free[self.heights[cluster].clone()];
                    rows.fill(rows.iter().copied().fold(i32::MIN, i32::max));
                }
            }
        }
    }
}

fn left_to_right(problem: &Problem, wished: &[usize]) -> Vec<Item> {
    let root = problem.clusters.len();
    let mut totals = vec![(0.0, 0.0); root + 1];
    let mut entries = Vec::new();
    let mut add = |parent: Option<usize>, item, own: Option<usize>, (sum, count): (f64, f64)| {
        let (sum, count) = own.map_or((sum, count), |cluster| totals[cluster]);
        let parent = parent.unwrap_or(root);
        totals[parent] = (totals[parent].0 + sum, totals[parent].1 + count);
        entries.push((sum / f64::max(count, 1.0), parent, item));
    };
    for (index, node) in problem.nodes.iter().enumerate() {
        add(node.cluster, Item::Node(index), None, (wished[index] as f64, 1.0));
    }
    for (cluster, &parent) in problem.clusters.iter().enumerate().rev() {
        add(parent, Item::LeftWall(cluster), Some(cluster), (0.0, 0.0));
    }
    entries.sort_by(|a, b| b.0.total_cmp(&a.0));
    let right_to_left = Lists::new(root + 1, entries.iter().map(|entry| entry.1).zip(0..));
    let inside = |cluster: usize| right_to_left[cluster].iter().map(|&index: &usize| entries[index].2);
    let (mut items, mut pending) = (Vec::new(), inside(root).collect::<Vec<_>>());
    while let Some(item) = pending.pop() {
        items.push(item);
        if let Item::LeftWall(cluster) = item {
            pending.push(Item::RightWall(cluster));
            pending.extend(inside(cluster));
        }
    }
    items
}
