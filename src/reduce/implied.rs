//! Finds the edges that other paths imply. What is left reaches exactly what the whole graph reaches.
//!
//! Without cycles this is the transitive reduction, which is unique. With cycles the choice is that of
//! Graphviz's `tred`. It searches depth first from each node in turn, which takes quadratic time; here
//! each edge asks a few questions that a search from both ends mostly answers nearby.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

/// For each edge, given as tail and head, whether it is implied. Of parallel edges only the first can stay.
pub(super) fn implied_edges(node_count: usize, edges: &[(usize, usize)]) -> Vec<bool> {
    let mut paths = Paths::new(node_count, edges);
    for tail in 0..node_count {
        let heads = std::mem::take(&mut paths.successors[tail]);
        for (index, &head) in heads.iter().enumerate() {
            if !paths.is_implied(tail, &heads[..index], head, &heads[index + 1..]) {
                paths.successors[tail].push(head);
            } else if let Ok(place) = paths.predecessors[head].binary_search(&tail) {
                paths.predecessors[head].remove(place);
            }
        }
    }
    let mut seen = std::collections::HashSet::new();
    let stays = |&(tail, head): &(usize, usize)| tail == head || paths.successors[tail].binary_search(&head).is_ok();
    edges.iter().map(|edge| !(stays(edge) && seen.insert(edge))).collect()
}

/// The graph as it is reduced so far, without loops and parallel edges. Its lists are sorted.
struct Paths {
    successors: Vec<Vec<usize>>,
    predecessors: Vec<Vec<usize>>,
    places: Vec<Place>,
    /// For each node, the last half of a search that met it. Even numbers search forwards.
    met_by: Vec<usize>,
    searches: usize,
}

/// Where a node lies among the strongly connected components, which no reduction changes.
#[derive(Clone, Copy, Default)]
struct Place {
    component: usize,
    /// The most components that a path passes before this one.
    depth: usize,
    on_cycle: bool,
}

impl Place {
    fn may_lead_to(self, other: Self) -> bool {
        self.depth < other.depth || self.component == other.component
    }
}

impl Paths {
    fn new(node_count: usize, edges: &[(usize, usize)]) -> Self {
        let mut pairs: Vec<_> = edges.iter().copied().filter(|(tail, head)| tail != head).collect();
        pairs.sort_unstable();
        pairs.dedup();
        let (mut successors, mut predecessors) = (vec![Vec::new(); node_count], vec![Vec::new(); node_count]);
        let mut graph = DiGraph::<(), ()>::with_capacity(node_count, pairs.len());
        let nodes: Vec<NodeIndex> = (0..node_count).map(|_| graph.add_node(())).collect();
        for (tail, head) in pairs {
            successors[tail].push(head);
            predecessors[head].push(tail);
            graph.add_edge(nodes[tail], nodes[head], ());
        }
        let mut places = vec![Place::default(); node_count];
        // Components are numbered from 1 in topological order, so 0 is still the current one.
        for (members, component) in kosaraju_scc(&graph).iter().rev().zip(1..) {
            let above = members.iter().flat_map(|node| &predecessors[node.index()]).map(|&tail| places[tail]);
            let depth = above.filter(|place| place.component > 0).map(|place| place.depth + 1).max().unwrap_or(0);
            for node in members {
                places[node.index()] = Place { component, depth, on_cycle: members.len() > 1 };
            }
        }
        Self { successors, predecessors, places, met_by: vec![0; node_count], searches: 0 }
    }

    /// `earlier` and `later` are the other heads of `tail`, on either side of `head`.
    fn is_implied(&mut self, tail: usize, earlier: &[usize], head: usize, later: &[usize]) -> bool {
        let (from, to) = (self.places[tail], self.places[head]);
        if !from.on_cycle && !to.on_cycle && from.depth + 1 == to.depth {
            return false;
        }
        if self.leads(earlier, head, tail) {
            return true;
        }
        if !self.leads(later, head, tail) {
            return false;
        }
        // `tred` has by then searched all that the head leads to, and does not enter that again.
        !to.on_cycle
            || (0..self.predecessors[head].len()).any(|index| {
                let last = self.predecessors[head][index];
                last != tail && !self.leads(&[head], last, tail) && self.leads(later, last, tail)
            })
    }

    /// Whether a path leads from one of `starts` to `goal` without passing `tail`, of which they are heads.
    fn leads(&mut self, starts: &[usize], goal: usize, tail: usize) -> bool {
        let is_start = |node: usize| starts.binary_search(&node).is_ok();
        if is_start(goal) {
            return true;
        }
        self.searches += 1;
        let (forwards, backwards) = (2 * self.searches, 2 * self.searches + 1);
        let (mut ahead, mut behind) = (Frontier::from(starts), Frontier::from(std::slice::from_ref(&goal)));
        self.met_by[goal] = backwards;
        // The side that has cost less goes on, so that a hub is only opened when there is no cheaper way.
        while let (Some(upper), Some(lower)) = (ahead.peek(), behind.peek()) {
            let (below, above) = (&self.successors[upper], &self.predecessors[lower]);
            if ahead.work + below.len() < behind.work + above.len() {
                ahead.advance(below.len());
                for &node in below.iter().filter(|&&node| node != tail) {
                    match std::mem::replace(&mut self.met_by[node], forwards) {
                        met if met == backwards => return true,
                        met if met != forwards && self.places[node].may_lead_to(self.places[goal]) => {
                            ahead.found.push(node);
                        }
                        _ => {}
                    }
                }
            } else {
                behind.advance(above.len());
                for &node in above.iter().filter(|&&node| node != tail) {
                    if self.met_by[node] == forwards || is_start(node) {
                        return true;
                    }
                    if self.met_by[node] != backwards && self.places[tail].may_lead_to(self.places[node]) {
                        self.met_by[node] = backwards;
                        behind.found.push(node);
                    }
                }
            }
        }
        false
    }
}

/// The queue of a breadth-first search. It borrows its starts, which may be many more than it visits.
struct Frontier<'a> {
    starts: &'a [usize],
    found: Vec<usize>,
    visited: usize,
    work: usize,
}

impl<'a> Frontier<'a> {
    fn from(starts: &'a [usize]) -> Self {
        Self { starts, found: Vec::new(), visited: 0, work: 0 }
    }

    fn peek(&self) -> Option<usize> {
        self.starts.get(self.visited).or_else(|| self.found.get(self.visited - self.starts.len())).copied()
    }

    fn advance(&mut self, edges: usize) {
        self.visited += 1;
        self.work += 1 + edges;
    }
}
