//! Arrangements to start a search from. Each keeps clusters whole, and as many precedences as it can.

use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use super::arrangement::Arrangement;
use super::blocks::{Blocks, Kind};
use crate::level::LevelGraph;
use crate::support::lists::Lists;

/// Which way a walk follows the edges.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Walk {
    Down,
    Up,
    Both,
}

/// A depth-first forest over nodes and runs. The subtree of `order[i]` is the next `sizes[i]` blocks.
pub(super) struct Forest {
    pub order: Vec<u32>,
    pub sizes: Vec<u32>,
}

impl Forest {
    /// Walks in input order, or at random. In a tree that branches the way of the walk, the order
    /// has no crossings.
    pub fn new(blocks: &Blocks, walk: Walk, mut random: Option<&mut ChaCha8Rng>) -> Self {
        let leads_on = |from: u32, to: u32| {
            let (from, to) = (blocks.list[from as usize].top, blocks.list[to as usize].top);
            walk == Walk::Both || from == to || (from < to) == (walk == Walk::Down)
        };
        let mut roots: Vec<u32> = (0..blocks.node_count as u32).collect();
        if let Some(random) = &mut random {
            roots.shuffle(random);
        }
        roots.sort_by_cached_key(|&node| {
            blocks.neighbours[node as usize].iter().any(|&(other, _)| !leads_on(node, other))
        });
        let mut pending: Vec<_> = roots.into_iter().rev().map(|root| (root, usize::MAX)).collect();
        let mut seen = vec![false; blocks.first_wall];
        let (mut order, mut parents) = (Vec::new(), Vec::new());
        while let Some((block, parent)) = pending.pop() {
            if std::mem::replace(&mut seen[block as usize], true) {
                continue;
            }
            let waiting = pending.len();
            let next = blocks.neighbours[block as usize].iter().rev().filter(|&&(other, _)| leads_on(block, other));
            pending.extend(next.map(|&(other, _)| (other, order.len())));
            if let Some(random) = &mut random {
                pending[waiting..].shuffle(random);
            }
            order.push(block);
            parents.push(parent);
        }
        let mut sizes = vec![1; order.len()];
        for (index, &parent) in parents.iter().enumerate().rev().filter(|(_, parent)| **parent != usize::MAX) {
            sizes[parent] += sizes[index];
        }
        Self { order, sizes }
    }

    /// For each node and run, its place in the order.
    pub fn keys(&self) -> Vec<f64> {
        let mut keys = vec![0.0; self.order.len()];
        self.order.iter().enumerate().for_each(|(place, &block)| keys[block as usize] = place as f64);
        keys
    }
}

/// Sorts nodes and runs by `keys`, as far as clusters and `precedences` allow.
pub(super) fn by_keys(
    graph: &LevelGraph,
    blocks: &Blocks,
    keys: &[f64],
    precedences: &[(usize, usize)],
) -> Arrangement {
    // Items are the nodes and runs, followed by the clusters.
    let first_cluster = blocks.first_wall;
    let item_count = first_cluster + graph.clusters.len();
    let parent = |item: usize| match item.checked_sub(first_cluster).map_or_else(|| blocks.list[item].kind, Kind::Wall)
    {
        Kind::Node(node) => graph.nodes[node].cluster,
        Kind::Run(edge) => {
            let edge = &graph.edges[edge];
            graph.common_cluster(graph.nodes[edge.upper].cluster, graph.nodes[edge.lower].cluster)
        }
        Kind::Wall(cluster) => graph.clusters[cluster].parent,
    };
    let mut sums = vec![(0.0, 0.0); graph.clusters.len()];
    for (node, key) in graph.nodes.iter().zip(keys) {
        graph.ancestry(node.cluster).for_each(|cluster| sums[cluster] = (sums[cluster].0 + key, sums[cluster].1 + 1.0));
    }
    let keys: Vec<_> =
        keys[..first_cluster].iter().copied().chain(sums.iter().map(|(sum, count)| sum / count)).collect();
    let mut items: Vec<usize> = (0..item_count).collect();
    items.sort_by(|&a, &b| keys[a].total_cmp(&keys[b]));

    // Two nodes in different clusters order the sibling items that hold them.
    let siblings = |&(left, right): &(usize, usize)| {
        let scope = graph.common_cluster(graph.nodes[left].cluster, graph.nodes[right].cluster);
        let holder = |node: usize| {
            let inner = graph.ancestry(graph.nodes[node].cluster).take_while(|&cluster| Some(cluster) != scope);
            inner.last().map_or(node, |cluster| first_cluster + cluster)
        };
        (holder(right), holder(left))
    };
    let items = Lists::new(item_count, precedences.iter().map(siblings)).postorder(items);

    let root = graph.clusters.len();
    let children = Lists::new(root + 1, items.iter().map(|&item| (parent(item).unwrap_or(root), item)));
    let mut order = Vec::with_capacity(blocks.list.len());
    let mut open = vec![(None, children[root].iter())];
    while let Some((closing_wall, rest)) = open.last_mut() {
        match rest.next() {
            Some(&block) if block < first_cluster => order.push(block as u32),
            Some(&item) => {
                let [left, right] = blocks.walls(item - first_cluster);
                order.push(left as u32);
                open.push((Some(right as u32), children[item - first_cluster].iter()));
            }
            None => {
                order.extend(*closing_wall);
                open.pop();
            }
        }
    }
    Arrangement::new(order)
}

/// The paper's drawing of a column for each cell: a long edge without cells runs beside the column
/// of its lower node, on the side of its upper node, and longer edges run closer to the column.
pub(super) fn on_columns(
    graph: &LevelGraph,
    blocks: &Blocks,
    homes: &[Option<usize>],
    columns: &[usize],
) -> Arrangement {
    let mut spans = vec![(usize::MAX, 0); graph.clusters.len()];
    for (&home, &column) in homes.iter().zip(columns) {
        graph
            .ancestry(home)
            .for_each(|cluster| spans[cluster] = (spans[cluster].0.min(column), spans[cluster].1.max(column)));
    }
    let place = |(index, block): (usize, &super::blocks::Block)| match block.kind {
        Kind::Wall(cluster) => {
            let margin = 0.35 + 0.1 / (1 + graph.clusters[cluster].depth) as f64;
            let (first, last) = spans[cluster];
            if index == blocks.walls(cluster)[0] { first as f64 - margin } else { last as f64 + margin }
        }
        Kind::Run(edge) if index >= columns.len() => {
            let edge = &graph.edges[edge];
            let offset = 0.1 + 0.2 / graph.span(edge) as f64;
            columns[edge.lower] as f64 + if columns[edge.upper] < columns[edge.lower] { -offset } else { offset }
        }
        _ => columns[index] as f64,
    };
    let pitch = 2.0 * blocks.list[..blocks.node_count].iter().map(|b| b.reach).sum::<f64>() / blocks.node_count as f64;
    let x = blocks.list.iter().enumerate().map(place).map(|place| place * pitch).collect();
    Arrangement::sorted((0..blocks.list.len() as u32).collect(), x)
}
