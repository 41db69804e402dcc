//! Decides pairs without loss of generality: some optimal placement agrees with every decision made here.
//!
//! If automorphisms of the level graph carry a node to each member of its orbit, the node may be taken
//! to be the leftmost of them. The same then goes for the automorphisms that fix it. Twins are the
//! simplest case. Every automorphism used is verified; one that is missed only costs time.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;

use super::cells::{Cells, PartialOrder};
use crate::order::Problem;

/// `order` with the symmetries of the problem broken, in about `work` nanoseconds at most. `columns`
/// is a good placement, which tells which decision says most.
pub(in crate::order) fn broken(
    problem: &Problem,
    cells: &Cells,
    order: PartialOrder,
    columns: &[usize],
    work: u64,
) -> PartialOrder {
    let mut graph = Graph::new(problem, work);
    let mut colours = graph.refined(first_colours(problem));
    let mut precedences = Vec::from_iter(mirror_pair(problem, cells, &colours, columns));
    let mut exhausted = Vec::new();
    while let Some(class) =
        classes(&colours).into_iter().filter(|class| !exhausted.contains(&class[0])).max_by_key(Vec::len)
    {
        if graph.work == 0 {
            break;
        }
        let orbit = graph.orbit(&colours, &class);
        exhausted.push(class[0]);
        precedences.extend(orbit[1..].iter().map(|&other| (orbit[0], other)));
        // Later automorphisms must keep this orbit and its first node in place.
        orbit.iter().for_each(|&node| colours[node] = mix(colours[node], 2));
        colours = graph.singled_out(&colours, orbit[0]);
    }
    let decide = |order, &(left, right)| {
        let (pair, side) = cells.pair_of(left, right);
        cells.decide(order, pair, side)
    };
    precedences.iter().try_fold(order.clone(), decide).unwrap_or(order)
}

/// If the mirror image of every placement is as good: two nodes that no automorphism moves, far apart.
fn mirror_pair(problem: &Problem, cells: &Cells, colours: &[u64], columns: &[usize]) -> Option<(usize, usize)> {
    problem.is_mirror_symmetric().then_some(())?;
    let mut pull = vec![0.0; colours.len()];
    for edge in &problem.edges {
        pull[edge.upper] += edge.weight;
        pull[edge.lower] += edge.weight;
    }
    let mut movable = vec![false; colours.len()];
    classes(colours).into_iter().flatten().for_each(|node| movable[node] = true);
    let say = |&(a, b): &(usize, usize)| columns[a].abs_diff(columns[b]) as f64 * f64::min(pull[a], pull[b]);
    let pairs = (0..cells.pairs.len()).filter_map(|pair| cells.nodes_of(pair));
    pairs.filter(|&(a, b)| !movable[a] && !movable[b]).max_by(|a, b| say(a).total_cmp(&say(b)))
}

/// Only unconstrained nodes of one level and cluster may change places.
fn first_colours(problem: &Problem) -> Vec<u64> {
    let mut colours: Vec<u64> = (problem.nodes.iter())
        .map(|node| mix(node.level as u64, node.cluster.map_or(0, |cluster| cluster as u64 + 1)))
        .collect();
    for node in constrained_nodes(problem) {
        colours[node] = mix(u64::MAX, node as u64);
    }
    colours
}

fn constrained_nodes(problem: &Problem) -> impl Iterator<Item = usize> {
    let pinned = (0..problem.nodes.len()).filter(|&node| problem.nodes[node].pin.is_some());
    pinned.chain(problem.precedences.iter().flat_map(|&(left, right)| [left, right]))
}

fn mix(a: u64, b: u64) -> u64 {
    let scramble = |bits: u64| (bits ^ (bits >> 31)).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    scramble(scramble(scramble(a) ^ b))
}

fn by_colour(colours: &[u64]) -> Vec<usize> {
    let mut nodes: Vec<usize> = (0..colours.len()).collect();
    nodes.sort_by_key(|&node| colours[node]);
    nodes
}

/// The sets of two or more nodes of one colour.
fn classes(colours: &[u64]) -> Vec<Vec<usize>> {
    let nodes = by_colour(colours);
    nodes.chunk_by(|&a, &b| colours[a] == colours[b]).filter(|class| class.len() > 1).map(Vec::from).collect()
}

struct Graph<'a> {
    problem: &'a Problem,
    /// For both directions of each joined pair: the bits of its weight, and its edges that can cross.
    links: BTreeMap<(usize, usize), (u64, u64)>,
    work: u64,
}

impl<'a> Graph<'a> {
    fn new(problem: &'a Problem, work: u64) -> Self {
        let mut links = BTreeMap::new();
        for edge in &problem.edges {
            for ends in [(edge.upper, edge.lower), (edge.lower, edge.upper)] {
                let (weight, visible) = links.entry(ends).or_insert((0, 0));
                *weight = (f64::from_bits(*weight) + edge.weight).to_bits();
                *visible += u64::from(problem.can_cross(edge));
            }
        }
        Self { problem, links, work }
    }

    /// Splits colours by the colours of neighbours until nothing changes.
    fn refined(&mut self, mut colours: Vec<u64>) -> Vec<u64> {
        let mut count = 0;
        while self.work > 0 {
            self.work = self.work.saturating_sub(12 * self.links.len() as u64 + 30 * colours.len() as u64);
            let mut next: Vec<u64> = colours.iter().map(|&colour| mix(colour, 0)).collect();
            for (&(node, neighbour), &(weight, visible)) in &self.links {
                next[node] = next[node].wrapping_add(mix(mix(colours[neighbour], weight), visible));
            }
            colours.copy_from_slice(&next);
            next.sort_unstable();
            next.dedup();
            if std::mem::replace(&mut count, next.len()) >= next.len() {
                break;
            }
        }
        colours
    }

    fn singled_out(&mut self, colours: &[u64], node: usize) -> Vec<u64> {
        let mut colours = colours.to_vec();
        colours[node] = mix(colours[node], 1);
        self.refined(colours)
    }

    /// The members of `class` that colour-keeping automorphisms carry its first to, beginning with that.
    fn orbit(&mut self, colours: &[u64], class: &[usize]) -> Vec<usize> {
        let mut orbits = UnionFind::new(colours.len());
        let from = self.singled_out(colours, class[0]);
        for &other in &class[1..] {
            if self.work == 0 || orbits.equiv(class[0], other) {
                continue;
            }
            let to = self.singled_out(colours, other);
            let keeps_colours = |image: &Vec<usize>| (0..image.len()).all(|node| colours[node] == colours[image[node]]);
            for (node, image) in
                self.automorphism(from.clone(), to).filter(keeps_colours).into_iter().flatten().enumerate()
            {
                orbits.union(node, image);
            }
        }
        class.iter().copied().filter(|&node| orbits.equiv(class[0], node)).collect()
    }

    /// Looks greedily for an automorphism that carries the first colouring to the second.
    fn automorphism(&mut self, mut from: Vec<u64>, mut to: Vec<u64>) -> Option<Vec<usize>> {
        while self.work > 0 {
            let mut image = vec![0; from.len()];
            for (node, target) in by_colour(&from).into_iter().zip(by_colour(&to)) {
                image[node] = (from[node] == to[target]).then_some(target)?;
            }
            if self.is_automorphism(&image) {
                return Some(image);
            }
            let node = classes(&from).first()?[0];
            (from, to) = (self.singled_out(&from, node), self.singled_out(&to, image[node]));
        }
        None
    }

    fn is_automorphism(&self, image: &[usize]) -> bool {
        let home = |node: usize| (self.problem.nodes[node].level, self.problem.nodes[node].cluster);
        (0..image.len()).all(|node| home(node) == home(image[node]))
            && constrained_nodes(self.problem).all(|node| image[node] == node)
            && self.links.iter().all(|(&(a, b), label)| self.links.get(&(image[a], image[b])) == Some(label))
    }
}
