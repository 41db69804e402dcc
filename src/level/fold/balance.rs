//! Evens out the levels of a tangle without adding any, after the force-directed scheduling of Paulin and Knight.
//!
//! Each node first gets a rough place across the page. It then moves up or down to where that part of the page is
//! empty, so it stays near its neighbours and subsystems stay side by side. Twins stay on one level, and
//! so do the children of a tree.

use std::ops::RangeInclusive;

use crate::level::graph::{LevelGraph, level_count};
use crate::level::page::Estimator;
use crate::level::ranking::Freedom;
use crate::level::trees::Forest;
use crate::support::lists::Lists;

/// Loads are counted in this many upright strips of the page.
const STRIPS: usize = 6;
/// What the load of a whole level counts against that of its strips.
const WHOLE_LEVEL: f64 = 0.5;
const SPREADINGS: usize = 30;
const SMOOTHINGS: usize = 3;
/// At each price.
const SWEEPS: usize = 4;
/// The most levels that a node moves at once, and the most edges at all the nodes that it takes along.
const FURTHEST: isize = 3;
const MOST_EDGES_MOVED: usize = 100;
/// A level of an edge in a chain, against a usual node that moves to a strip which is emptier by the mean load.
const EDGE_PRICES: [f64; 4] = [3.2, 1.6, 0.8, 0.4];

#[derive(Clone, Copy, Default)]
struct Link {
    node: usize,
    /// 1 if it leads down to `node`, and -1 if up.
    way: isize,
    weight: f64,
}

/// Whether `graph` is a tangle with more nodes on a level than there are strips. Fewer would only jump about
/// after each edit.
pub(super) fn suits(graph: &LevelGraph, plain: &[usize]) -> bool {
    graph.is_tangle() && plain.len() > STRIPS * level_count(plain)
}

/// Wished levels that are ever more even, and have ever longer edges. A node stays on the levels of its cluster.
pub(super) fn balanced(
    graph: &LevelGraph,
    estimator: &Estimator,
    freedoms: &[Freedom],
    plain: &[usize],
) -> impl Iterator<Item = Vec<usize>> + use<> {
    let (links, widths, spans) = (links(graph, plain), &estimator.widths, graph.cluster_spans(plain));
    let count = level_count(plain);
    let range = |node: usize| match (freedoms[node], graph.nodes[node].cluster) {
        (Freedom::Free, Some(cluster)) => spans[cluster].clone(),
        (Freedom::Free, None) => 0..=count - 1,
        _ => plain[node]..=plain[node],
    };
    let usual_width = widths.iter().sum::<f64>() / widths.len() as f64;
    let mut schedule = Schedule {
        places: places(&links, widths, Forest::as_written(graph, plain).order),
        sizes: widths.iter().map(|width| width / usual_width).collect(),
        ranges: (0..plain.len()).map(range).collect(),
        next_peers: next_peers(graph, &links, plain),
        levels: plain.to_vec(),
        loads: vec![[0.0; STRIPS]; count],
        edge_price: 0.0,
        links,
    };
    (0..plain.len()).for_each(|node| _ = schedule.load(node, 1.0));
    let mut nodes: Vec<_> = (0..plain.len()).collect();
    nodes.sort_by_key(|&node| plain[node]);
    let mean_load = plain.len() as f64 / (count * STRIPS) as f64;
    EDGE_PRICES.into_iter().map(move |price| {
        schedule.edge_price = price * mean_load;
        for _ in 0..SWEEPS {
            nodes.reverse();
            nodes.iter().for_each(|&node| schedule.improve(node));
        }
        schedule.levels.clone()
    })
}

/// The edges between levels, at both their nodes. Those of a hub share tracks, and weigh less.
fn links(graph: &LevelGraph, levels: &[usize]) -> Lists<Link> {
    let both_ways = graph.edges.iter().flat_map(|edge| [(edge.upper, edge.lower), (edge.lower, edge.upper)]);
    let pairs: Vec<_> = both_ways.filter(|&(upper, lower)| levels[upper] < levels[lower]).collect();
    let (mut below, mut above) = (vec![0.0f64; levels.len()], vec![0.0; levels.len()]);
    for &(upper, lower) in &pairs {
        below[upper] += 1.0;
        above[lower] += 1.0;
    }
    let at_ends = |&(upper, lower): &(usize, usize)| {
        // The power of -3/4 by square roots, which are the same on every platform.
        let degrees = below[upper] * above[lower];
        let weight = degrees.sqrt().sqrt() / degrees;
        [(upper, Link { node: lower, way: 1, weight }), (lower, Link { node: upper, way: -1, weight })]
    };
    Lists::new(levels.len(), pairs.iter().flat_map(at_ends))
}

/// For each node the next in the ring of those on its level that have the same neighbours, or are of one family.
fn next_peers(graph: &LevelGraph, links: &Lists<Link>, levels: &[usize]) -> Vec<usize> {
    let kind = |node: usize| {
        let mut neighbours: Vec<_> = links[node].iter().map(|link| link.node).collect();
        neighbours.sort_unstable();
        (levels[node], neighbours)
    };
    let mut nodes: Vec<_> = (0..levels.len()).map(|node| (kind(node), node)).collect();
    for family in &graph.families {
        family.children.iter().for_each(|child| nodes[child.node].0.1 = vec![family.parent]);
    }
    nodes.sort_unstable();
    let mut next = vec![0; levels.len()];
    for peers in nodes.chunk_by(|a, b| a.0 == b.0) {
        peers.iter().zip(peers.iter().cycle().skip(1)).for_each(|(node, peer)| next[node.1] = peer.1);
    }
    next
}

/// Places from 0 to 1 that fill the page evenly. From `order` on, nodes draw near their neighbours and spread again.
fn places(links: &Lists<Link>, widths: &[f64], mut order: Vec<usize>) -> Vec<f64> {
    let (total, mut places) = (widths.iter().sum::<f64>(), vec![0.0; widths.len()]);
    let spread = |order: &[usize], places: &mut [f64]| {
        let mut before = 0.0;
        for &node in order {
            places[node] = (before + widths[node] / 2.0) / total;
            before += widths[node];
        }
    };
    spread(&order, &mut places);
    for _ in 0..SPREADINGS {
        for _ in 0..SMOOTHINGS {
            let nearer = |(links, &own): (&[Link], &f64)| {
                let pull: f64 = links.iter().map(|link| link.weight * (places[link.node] - own)).sum();
                own + 0.7 * pull / links.iter().map(|link| link.weight).sum::<f64>().max(f64::MIN_POSITIVE)
            };
            places = links.iter().zip(&places).map(nearer).collect();
        }
        order.sort_by(|&a, &b| places[a].total_cmp(&places[b]));
        spread(&order, &mut places);
    }
    places
}

struct Schedule {
    links: Lists<Link>,
    places: Vec<f64>,
    /// In usual nodes.
    sizes: Vec<f64>,
    ranges: Vec<RangeInclusive<usize>>,
    next_peers: Vec<usize>,
    levels: Vec<usize>,
    loads: Vec<[f64; STRIPS]>,
    edge_price: f64,
}

/// Nodes with their new levels.
type Move = Vec<(usize, usize)>;

impl Schedule {
    /// Makes the best move of `node`, if one gains.
    fn improve(&mut self, node: usize) {
        let (mut least, mut best) = (-1e-9, Move::new());
        for way in [-1, 1] {
            for step in 1..=FURTHEST {
                let Some(mut pushed) = self.pushed(node, way * step) else { break };
                let cost = self.exchange(&mut pushed);
                self.exchange(&mut pushed);
                if cost < least {
                    (least, best) = (cost, pushed);
                }
            }
        }
        self.exchange(&mut best);
    }

    /// `node` after `step` levels, with its peers and all that has to make way.
    fn pushed(&self, node: usize, step: isize) -> Option<Move> {
        let way = step.signum();
        let (mut pushed, mut edges) = (Move::new(), 0);
        let mut open = vec![(node, self.levels[node].checked_add_signed(step)?)];
        while let Some((node, level)) = open.pop() {
            let known = pushed.iter().position(|other| other.0 == node);
            let now = known.map_or(self.levels[node], |index| pushed[index].1);
            if (level as isize - now as isize) * way <= 0 {
                continue;
            }
            edges += self.links[node].len().max(1);
            if edges > MOST_EDGES_MOVED || !self.ranges[node].contains(&level) {
                return None;
            }
            match known {
                Some(index) => pushed[index].1 = level,
                None => pushed.push((node, level)),
            }
            open.push((self.next_peers[node], level));
            for link in self.links[node].iter().filter(|link| link.way == way) {
                open.push((link.node, level.checked_add_signed(way)?));
            }
        }
        Some(pushed)
    }

    /// Makes a move, leaves in it the move back, and returns what it has cost.
    fn exchange(&mut self, pushed: &mut Move) -> f64 {
        let mut cost = 0.0;
        for (node, level) in pushed {
            let downward_pull: f64 = self.links[*node].iter().map(|link| link.way as f64 * link.weight).sum();
            cost += self.edge_price * downward_pull * (self.levels[*node] as f64 - *level as f64);
            cost += self.load(*node, -1.0);
            std::mem::swap(level, &mut self.levels[*node]);
            cost += self.load(*node, 1.0);
        }
        cost
    }

    /// Adds `node` to the two strips at its place, or takes it away. Returns the change in the cost of its level,
    /// which grows with the squares of the loads.
    fn load(&mut self, node: usize, sign: f64) -> f64 {
        let loads = &mut self.loads[self.levels[node]];
        let cost = |loads: &[f64; STRIPS]| {
            let whole = loads.iter().sum::<f64>().powi(2) / STRIPS as f64;
            (loads.iter().map(|load| load * load).sum::<f64>() + WHOLE_LEVEL * whole) / 2.0
        };
        let (before, strip) = (cost(loads), (self.places[node] * STRIPS as f64 - 0.5).clamp(0.0, STRIPS as f64 - 1.0));
        loads[strip.floor() as usize] += sign * self.sizes[node] * (1.0 - strip.fract());
        loads[strip.ceil() as usize] += sign * self.sizes[node] * strip.fract();
        cost(loads) - before
    }
}
