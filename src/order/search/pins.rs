//! Room for clusters around pinned nodes: a problem in, columns that keep its constraints out.
//!
//! Every node stands as far left as the decisions so far allow. While two siblings overlap, one is put
//! left of the other, and a decision that pushes a node off its pin is taken back. The search is
//! complete, so within its budget it fails only if no grid of any width has a place for everything.

use crate::order::Problem;

/// Steps allowed for each of the two searches.
const WORK: usize = 30_000_000;

/// Columns on a wide grid, which may need more than the problem's width. Where there is a choice,
/// siblings stand in the order of `keys`.
pub(crate) fn place_around_pins(problem: &Problem, keys: &[f64]) -> Option<Vec<usize>> {
    // Keeping unpinned siblings in their order leaves few decisions, and is nearly always enough.
    [true, false].into_iter().find_map(|keeps_order| {
        let mut search = Search::new(problem, keys)?;
        if keeps_order {
            search.chain_unpinned()?;
        }
        search.run()
    })
}

/// Items are the nodes, followed by the clusters. A node has one variable, its column; a cluster has
/// two, its first and its last.
struct Search<'a> {
    problem: &'a Problem,
    /// The mean key of each item.
    keys: Vec<f64>,
    /// Each item on each of its levels, as `((level, parent), item)`.
    pieces: Vec<((usize, Option<usize>), usize)>,
    least: Vec<usize>,
    /// The variables that are at least a given distance right of each.
    arcs: Vec<Vec<(usize, usize)>>,
    /// Earlier values of `least`.
    trail: Vec<(usize, usize)>,
    work: usize,
}

impl<'a> Search<'a> {
    fn new(problem: &'a Problem, keys: &[f64]) -> Option<Self> {
        let (nodes, clusters) = (problem.nodes.len(), problem.clusters.len());
        let parents: Vec<_> = problem.nodes.iter().map(|node| node.cluster).chain(problem.clusters.clone()).collect();
        let mut sums: Vec<_> = keys.iter().map(|&key| (key, 1.0)).chain(vec![(0.0, 0.0); clusters]).collect();
        for item in (0..nodes).chain((nodes..nodes + clusters).rev()) {
            if let Some(parent) = parents[item] {
                sums[nodes + parent] = (sums[nodes + parent].0 + sums[item].0, sums[nodes + parent].1 + sums[item].1);
            }
        }
        let heights = problem.nodes.iter().map(|node| node.level..node.level + 1);
        let heights = heights.chain(problem.cluster_ranges(|node| problem.nodes[node].level));
        let pieces = (heights.zip(&parents).enumerate())
            .flat_map(|(item, (levels, &parent))| levels.map(move |level| ((level, parent), item)));
        let mut search = Self {
            problem,
            keys: sums.iter().map(|(sum, count)| sum / count).collect(),
            pieces: pieces.collect(),
            least: problem.nodes.iter().map(|node| node.pin.unwrap_or(0)).chain(vec![0; 2 * clusters]).collect(),
            arcs: vec![Vec::new(); nodes + 2 * clusters],
            trail: Vec::new(),
            work: WORK,
        };
        for (item, parent) in parents.iter().enumerate().filter_map(|(item, parent)| Some((item, nodes + (*parent)?))) {
            search.require(parent, item, 0)?;
            search.require(search.last(item), search.last(parent), 0)?;
        }
        problem.precedences.iter().try_for_each(|&(left, right)| search.require(left, right, 1))?;
        Some(search)
    }

    /// The variable of the last column. That of the first has the number of the item.
    fn last(&self, item: usize) -> usize {
        if item < self.problem.nodes.len() { item } else { item + self.problem.clusters.len() }
    }

    /// Adds an arc, also if it then fails because a pin would move or the arcs form a cycle.
    fn require(&mut self, from: usize, to: usize, distance: usize) -> Option<()> {
        self.arcs[from].push((to, distance));
        let mut pending = std::collections::VecDeque::from([(to, self.least[from] + distance)]);
        while let Some((variable, value)) = pending.pop_front() {
            self.work = self.work.checked_sub(1)?;
            if value > self.least[variable] {
                let is_pinned = self.problem.nodes.get(variable).is_some_and(|node| node.pin.is_some());
                (variable != from && !is_pinned).then_some(())?;
                self.trail.push((variable, std::mem::replace(&mut self.least[variable], value)));
                pending.extend(self.arcs[variable].iter().map(|&(next, distance)| (next, value + distance)));
            }
        }
        Some(())
    }

    fn chain_unpinned(&mut self) -> Option<()> {
        let nodes = &self.problem.nodes;
        let pinned = self.problem.cluster_ranges(|node| usize::from(nodes[node].pin.is_some()));
        let is_free =
            |item: usize| nodes.get(item).map_or_else(|| pinned[item - nodes.len()].end < 2, |n| n.pin.is_none());
        let mut free: Vec<_> = self.pieces.iter().copied().filter(|piece| is_free(piece.1)).collect();
        free.sort_by(|a, b| self.keys[a.1].total_cmp(&self.keys[b.1]));
        let mut latest = std::collections::HashMap::new();
        for (row, item) in free {
            if let Some(before) = latest.insert(row, item) {
                self.require(self.last(before), item, 1)?;
            }
        }
        Some(())
    }

    /// The leftmost two siblings that overlap, in the order of their keys.
    fn overlap(&mut self) -> Option<[usize; 2]> {
        let nodes = self.problem.nodes.len();
        let spans = self.least[..nodes].iter().map(|&column| column..column + 1);
        let spans: Vec<_> = spans.chain(self.problem.cluster_ranges(|node| self.least[node])).collect();
        self.pieces.sort_by_key(|&(row, item)| (row, spans[item].start));
        let meet = self.pieces.windows(2).filter(|two| two[0].0 == two[1].0).map(|two| [two[0].1, two[1].1]);
        let [a, b] = meet.filter(|&[a, b]| spans[a].end > spans[b].start).min_by_key(|&[_, b]| spans[b].start)?;
        Some(if self.keys[a] <= self.keys[b] { [a, b] } else { [b, a] })
    }

    fn run(mut self) -> Option<Vec<usize>> {
        // Each decision, whether it is the second choice, and the length of the trail before it.
        let mut decisions = Vec::new();
        while let Some(pair) = self.overlap() {
            self.work = self.work.checked_sub(self.pieces.len())?;
            let mut next = (pair, false);
            loop {
                let [left, right] = next.0;
                decisions.push((next, self.trail.len()));
                if self.require(self.last(left), right, 1).is_some() {
                    break;
                }
                next = loop {
                    let (([left, right], is_second), length) = decisions.pop()?;
                    let from = self.last(left);
                    self.arcs[from].pop();
                    self.trail.drain(length..).rev().for_each(|(variable, value)| self.least[variable] = value);
                    if !is_second {
                        break ([right, left], true);
                    }
                };
            }
        }
        self.least.truncate(self.problem.nodes.len());
        Some(self.least)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::Align;
    use crate::order::testing;

    #[test]
    fn a_place_is_found_whenever_there_is_one() {
        let (mut found, mut refused) = (0, 0);
        for seed in 0..400 {
            let mut problem = Problem { align: Align::Wide, ..testing::clustered(seed) };
            let pins = testing::random_columns(&problem, seed + 1);
            for (index, node) in problem.nodes.iter_mut().enumerate() {
                node.pin = (index as u64 + seed).is_multiple_of(3).then_some(pins[index]);
            }
            let keys: Vec<_> = testing::random_columns(&problem, seed + 2).iter().map(|&key| key as f64).collect();
            if let Some(columns) = place_around_pins(&problem, &keys) {
                problem.width = columns.iter().max().unwrap() + 1;
                assert!(problem.admits(&columns), "seed {seed}");
                found += 1;
            } else {
                problem.width += 1;
                assert_eq!(testing::optimum(&problem), f64::INFINITY, "seed {seed}");
                refused += 1;
            }
        }
        assert!(found > 100 && refused > 20, "{found} found, {refused} refused");
    }
}
