//! The rectangles of the clusters, kept tight around their nodes and clear of everything else.

use std::ops::Range;

use super::board::Swap;
use super::cells::Cells;
use super::graph::Graph;
use crate::order::Problem;
use crate::support::lists::Lists;

pub(super) struct Rectangles<'a> {
    problem: &'a Problem,
    pub levels: Vec<Range<usize>>,
    pub columns: Vec<Range<i32>>,
    /// The clusters whose rectangle meets each level.
    pub on_level: Lists<usize>,
    own_nodes: Lists<usize>,
    children: Lists<usize>,
    /// A cluster's interval holds those of the clusters inside it, and meets no others.
    family: Vec<Range<usize>>,
    /// The clusters that the move being checked has resized, with their former columns.
    resized: Vec<(usize, Range<i32>)>,
}

impl<'a> Rectangles<'a> {
    pub fn new(graph: &Graph<'a>, columns: &[usize]) -> Self {
        let problem = graph.problem;
        let count = problem.clusters.len();
        let levels = problem.cluster_ranges(|node| problem.nodes[node].level);
        let spans = problem.cluster_ranges(|node| columns[node]);
        let met =
            levels.iter().enumerate().flat_map(|(cluster, range)| range.clone().map(move |level| (level, cluster)));
        let own_nodes = problem.nodes.iter().enumerate().filter_map(|(index, node)| Some((node.cluster?, index)));
        let children = problem.clusters.iter().enumerate().filter_map(|(child, parent)| Some(((*parent)?, child)));
        Self {
            problem,
            on_level: Lists::new(graph.levels.len(), met),
            levels,
            columns: spans.into_iter().map(|span| span.start as i32..span.end as i32).collect(),
            own_nodes: Lists::new(count, own_nodes),
            children: Lists::new(count, children),
            family: families(&problem.clusters),
            resized: Vec::new(),
        }
    }

    /// Whether `inner` is `outer` or lies inside it.
    pub fn encloses(&self, outer: usize, inner: Option<usize>) -> bool {
        inner.is_some_and(|inner| self.family[outer].contains(&self.family[inner].start))
    }

    /// Fits the rectangles to `swaps`, which are already made, unless that leaves one of them with
    /// something foreign in it. Returns whether it did.
    pub fn follow(&mut self, swaps: &[Swap], columns: &[i32], cells: &Cells, work: &mut u64) -> bool {
        let nodes = &self.problem.nodes;
        let home = |node: usize| nodes.get(node).map(|node| node.cluster);
        *work += 12 * swaps.len() as u64;
        if swaps.iter().all(|swap| home(swap.nodes[0]) == home(swap.nodes[1])) {
            return true;
        }
        let moved = || {
            swaps.iter().flat_map(|swap| swap.nodes.into_iter().zip(swap.columns)).filter(|step| step.0 < nodes.len())
        };
        self.resized.clear();
        for (node, from) in moved() {
            let inside = |span: &Range<i32>| span.start < from && from + 1 < span.end && span.contains(&columns[node]);
            let mut next = nodes[node].cluster.filter(|&cluster| !inside(&self.columns[cluster]));
            while let Some(cluster) = next {
                next = if self.refit(cluster, columns, work) { self.problem.clusters[cluster] } else { None };
            }
        }
        let clear = moved().all(|(node, _)| self.is_at_home(node, columns[node], work))
            && self.resized.iter().all(|(cluster, before)| self.grew_freely(*cluster, before, cells, work));
        if !clear {
            self.resized.drain(..).rev().for_each(|(cluster, before)| self.columns[cluster] = before);
        }
        clear
    }

    /// Returns whether the rectangle changed.
    fn refit(&mut self, cluster: usize, columns: &[i32], work: &mut u64) -> bool {
        let nodes = self.own_nodes[cluster].iter().map(|&node| columns[node]..columns[node] + 1);
        let children = self.children[cluster].iter().map(|&child| self.columns[child].clone());
        let parts = nodes.chain(children.filter(|span| !span.is_empty()));
        let span = parts.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or(0..0);
        *work += (15 + self.own_nodes[cluster].len() + 2 * self.children[cluster].len()) as u64;
        let changed = span != self.columns[cluster];
        if changed {
            self.resized.push((cluster, std::mem::replace(&mut self.columns[cluster], span)));
        }
        changed
    }

    fn is_at_home(&self, node: usize, column: i32, work: &mut u64) -> bool {
        let node = self.problem.nodes[node];
        let around = &self.on_level[node.level];
        *work += 8 + 2 * around.len() as u64;
        around.iter().all(|&cluster| !self.columns[cluster].contains(&column) || self.encloses(cluster, node.cluster))
    }

    fn grew_freely(&self, cluster: usize, before: &Range<i32>, cells: &Cells, work: &mut u64) -> bool {
        let now = &self.columns[cluster];
        let gained = (now.start..now.end.min(before.start)).chain(now.start.max(before.end)..now.end);
        let is_apart = |&other: &usize| {
            let span = &self.columns[other];
            span.end <= now.start
                || now.end <= span.start
                || self.encloses(cluster, Some(other))
                || self.encloses(other, Some(cluster))
        };
        let is_ours =
            |node: usize| self.problem.nodes.get(node).is_none_or(|node| self.encloses(cluster, node.cluster));
        let count = gained.clone().count();
        count == 0
            || self.levels[cluster].clone().all(|level| {
                *work += 8 + 2 * self.on_level[level].len() as u64 + 2 * count as u64 * cells.access_work();
                gained.clone().all(|column| is_ours(cells.get(level, column)))
                    && self.on_level[level].iter().all(is_apart)
            })
    }
}

/// The numbers that a depth-first walk gives to each cluster and those inside it.
fn families(parents: &[Option<usize>]) -> Vec<Range<usize>> {
    let mut sizes = vec![1; parents.len()];
    for (cluster, parent) in parents.iter().enumerate().rev() {
        parent.iter().for_each(|&parent| sizes[parent] += sizes[cluster]);
    }
    let mut next_free = vec![0; parents.len() + 1];
    let number = |(cluster, parent): (usize, &Option<usize>)| {
        let counter = &mut next_free[parent.unwrap_or(parents.len())];
        let first = std::mem::replace(counter, *counter + sizes[cluster]);
        next_free[cluster] = first + 1;
        first..first + sizes[cluster]
    };
    parents.iter().enumerate().map(number).collect()
}
