//! Columns that ignore the clusters in, nearby columns that keep every constraint out.
//!
//! Siblings are put in the order of their mean columns. Every node and every wall of a cluster is
//! then a variable that must stay right of what precedes it on its levels.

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
    let items = left_to_right(problem, wished);
    let heights = problem.cluster_ranges(|node| problem.nodes[node].level);
    let depth = problem.nodes.iter().map(|node| node.level + 1).max().unwrap_or(0);
    let last = problem.width as i64 - 1;
    // Gives each node in turn the column nearest to its wish that leaves room for all before it.
    let push = |items: &mut dyn Iterator<Item = &Item>, wish: &dyn Fn(usize) -> i64| {
        let (mut first_free, mut columns) = (vec![0; depth], vec![0; wished.len()]);
        for &item in items {
            match item {
                Item::Node(node) => {
                    let free = &mut first_free[problem.nodes[node].level];
                    columns[node] = wish(node).max(*free);
                    *free = columns[node] + 1;
                }
                Item::LeftWall(cluster) | Item::RightWall(cluster) => {
                    let rows = &mut first_free[heights[cluster].clone()];
                    rows.fill(rows.iter().copied().max().unwrap_or(0));
                }
            }
        }
        columns
    };
    let rightwards = |wish: &dyn Fn(usize) -> i64| push(&mut items.iter(), wish);
    let leftwards = |wish: &dyn Fn(usize) -> i64| -> Vec<i64> {
        push(&mut items.iter().rev(), &|node| last - wish(node)).into_iter().map(|column| last - column).collect()
    };
    let pin_or = |node: usize, free: i64| problem.nodes[node].pin.map_or(free, |pin| pin as i64);
    let (least, most) = (rightwards(&|node| pin_or(node, 0)), leftwards(&|node| pin_or(node, last)));
    if least.iter().zip(&most).any(|(least, most)| least > most) {
        return None;
    }
    let wish = |node: usize| (wished[node] as i64).clamp(least[node], most[node]);
    // The rounded mean of two solutions of difference constraints is another.
    let columns: Vec<_> =
        rightwards(&wish).into_iter().zip(leftwards(&wish)).map(|(a, b)| ((a + b) / 2) as usize).collect();
    problem.admits(&columns).then_some(columns)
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
