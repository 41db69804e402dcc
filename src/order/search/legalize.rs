//! Wished real positions in, columns near them that keep every constraint out.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::graph::Graph;

/// A node, the position it wishes, and how strongly.
#[derive(Clone, Copy)]
pub(super) struct Wish {
    pub node: usize,
    pub position: f64,
    pub weight: f64,
}

/// Without clusters, this fails only if the constraints contradict each other.
pub(super) fn all_levels(graph: &Graph, keys: &[f64]) -> Option<Vec<usize>> {
    let mut columns = vec![0; keys.len()];
    for (level, nodes) in graph.levels.iter().enumerate() {
        let mut wishes: Vec<_> = nodes.iter().map(|&node| Wish { node, position: keys[node], weight: 1.0 }).collect();
        one_level(graph, level, &mut wishes, &mut columns)?;
    }
    around_clusters(graph, columns)
}

/// Makes columns that keep all other constraints keep those of the clusters too.
pub(super) fn around_clusters(graph: &Graph, columns: Vec<usize>) -> Option<Vec<usize>> {
    if graph.problem.clusters.is_empty() { Some(columns) } else { super::walls::separate(graph.problem, &columns) }
}

/// Writes the columns of one level, heedless of clusters. Equal wishes keep their order.
pub(super) fn one_level(graph: &Graph, level: usize, wishes: &mut [Wish], columns: &mut [usize]) -> Option<()> {
    let problem = graph.problem;
    let span = problem.span(wishes.len());
    wishes.sort_by(|a, b| a.position.total_cmp(&b.position));
    let ordered = wishes.iter().any(|wish| !graph.precedences[1][wish.node].is_empty());
    if ordered {
        sort_by_precedence(graph, wishes, columns)?;
    }
    let mut pins: Vec<_> = wishes.iter().filter_map(|wish| problem.nodes[wish.node].pin).collect();
    pins.sort();
    if span.len() < wishes.len() || !pins.is_sorted_by(|a, b| a < b) || !pins.iter().all(|pin| span.contains(pin)) {
        return None;
    }
    // The free nodes are spread over a row from which the pinned cells are cut out.
    let free = || wishes.iter().filter(|wish| !graph.pinned[wish.node]);
    let squeezed = |position: f64| position - pins.partition_point(|&pin| (pin as f64) < position) as f64;
    let slots = spread(free().map(|wish| (squeezed(wish.position), wish.weight)), span.start..span.end - pins.len());
    let mut passed = 0;
    for (wish, slot) in free().zip(slots) {
        while pins.get(passed).is_some_and(|&pin| pin <= slot + passed) {
            passed += 1;
        }
        columns[wish.node] = slot + passed;
    }
    wishes.iter().for_each(|wish| columns[wish.node] = problem.nodes[wish.node].pin.unwrap_or(columns[wish.node]));
    let in_order =
        |&node: &usize| graph.precedences[1][node].iter().all(|&next| columns[node] < columns[next as usize]);
    if !ordered || graph.levels[level].iter().all(in_order) {
        Some(())
    } else {
        by_deadline(graph, wishes, span, columns)
    }
}

/// Ascending columns in `span` with the least weighted squared distance from the wishes, by pooling
/// adjacent violators.
fn spread(wishes: impl Iterator<Item = (f64, f64)>, span: Range<usize>) -> Vec<usize> {
    let mut pools: Vec<(f64, f64, usize)> = Vec::new();
    let mut count = 0;
    for (position, mut weight) in wishes {
        let (mut mean, mut first) = (position - count as f64, count);
        while let Some((earlier, earlier_weight, start)) = pools.pop_if(|pool| pool.0 > mean) {
            mean = (mean * weight + earlier * earlier_weight) / (weight + earlier_weight);
            (weight, first) = (weight + earlier_weight, start);
        }
        pools.push((mean, weight, first));
        count += 1;
    }
    let mut columns = Vec::with_capacity(count);
    for (index, &(mean, _, first)) in pools.iter().enumerate() {
        let offset = (mean.round() as usize).clamp(span.start, span.end - count);
        // Wishes that are not finite pool badly.
        let offset = columns.last().map_or(offset, |&last| offset.max(last + 1 - first));
        columns.extend((first..pools.get(index + 1).map_or(count, |next| next.2)).map(|rank| rank + offset));
    }
    columns
}

/// Reorders `wishes` as little as the precedences need. `ranks` is scratch space.
fn sort_by_precedence(graph: &Graph, wishes: &mut [Wish], ranks: &mut [usize]) -> Option<()> {
    wishes.iter().enumerate().for_each(|(rank, wish)| ranks[wish.node] = rank);
    let mut waiting: Vec<_> = wishes.iter().map(|wish| graph.precedences[0][wish.node].len()).collect();
    let mut ready: BinaryHeap<_> = (0..wishes.len()).filter(|&rank| waiting[rank] == 0).map(Reverse).collect();
    let mut sorted = Vec::with_capacity(wishes.len());
    while let Some(Reverse(rank)) = ready.pop() {
        sorted.push(wishes[rank]);
        for next in graph.precedences[1][wishes[rank].node].iter().map(|&next| ranks[next as usize]) {
            waiting[next] -= 1;
            if waiting[next] == 0 {
                ready.push(Reverse(next));
            }
        }
    }
    (sorted.len() == wishes.len()).then(|| wishes.copy_from_slice(&sorted))
}

/// Fills the columns from the left, always with the most urgent node. This meets pins and
/// precedences together whenever they can be met. `wishes` is sorted by precedence.
fn by_deadline(graph: &Graph, wishes: &[Wish], span: Range<usize>, columns: &mut [usize]) -> Option<()> {
    wishes.iter().enumerate().for_each(|(rank, wish)| columns[wish.node] = rank);
    let window = |wish: &Wish| graph.problem.nodes[wish.node].pin.map_or(span.clone(), |pin| pin..pin + 1);
    let mut windows: Vec<_> = wishes.iter().map(window).collect();
    let ranks = |side: usize, rank: usize| {
        graph.precedences[side][wishes[rank].node].iter().map(|&node| columns[node as usize])
    };
    for rank in 0..wishes.len() {
        windows[rank].start =
            ranks(0, rank).map(|before| windows[before].start + 1).fold(windows[rank].start, usize::max);
    }
    for rank in (0..wishes.len()).rev() {
        windows[rank].end =
            ranks(1, rank).map(|after| windows[after].end.saturating_sub(1)).fold(windows[rank].end, usize::min);
    }
    let mut unreleased: Vec<_> = (0..wishes.len()).collect();
    unreleased.sort_by_key(|&rank| Reverse(windows[rank].start));
    let (mut ready, mut column) = (BinaryHeap::new(), span.start);
    for _ in wishes {
        if ready.is_empty() {
            column = column.max(windows[*unreleased.last()?].start);
        }
        while let Some(rank) = unreleased.pop_if(|rank| windows[*rank].start <= column) {
            ready.push(Reverse((windows[rank].end, rank)));
        }
        let Reverse((_, rank)) = ready.pop().filter(|Reverse((end, _))| column < *end)?;
        columns[wishes[rank].node] = column;
        column += 1;
    }
    Some(())
}
