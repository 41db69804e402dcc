//! Arrangements to start a search from. Each keeps clusters whole, and as many precedences as it can.

use super::arrangement::Arrangement;
use super::blocks::Kind;
use super::network::{Neighbour, Network};
use crate::level::LevelGraph;
use crate::support::lists::Lists;

/// Which way a walk follows the edges.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Walk {
    /// Downwards, and to each node by the first written of its edges. An edge added at the end changes nothing.
    AsWritten,
    Up,
    /// Both ways, in an order that this seed decides.
    Random(u64),
}

/// A depth-first forest over nodes and runs. The subtree of `order[i]` is the next `sizes[i]` blocks.
pub(super) struct Forest {
    pub order: Vec<u32>,
    pub sizes: Vec<u32>,
}

impl Forest {
    /// In a tree that branches the way of the walk, the order has no crossings.
    pub fn new(network: &Network, walk: Walk) -> Self {
        let leads_on = |from: u32, to: &Neighbour| match (walk, network.parents.get(to.block as usize)) {
            (Walk::Random(_), _) => true,
            (Walk::Up, _) => to.way <= 0,
            (Walk::AsWritten, Some(Some(parent))) => *parent == from,
            (Walk::AsWritten, _) => to.way >= 0,
        };
        let mut roots: Vec<u32> = (0..network.node_count as u32).collect();
        roots.sort_by_cached_key(|&node| match walk {
            Walk::Random(seed) => network.draw(node, seed),
            Walk::Up => u64::from(network.neighbours[node as usize].iter().any(|other| other.way > 0)),
            Walk::AsWritten => u64::from(network.parents[node as usize].is_some()),
        });
        // No node leads to the runs of edges that are ignored.
        roots.extend(network.node_count as u32..network.first_wall as u32);
        let mut pending: Vec<_> = roots.into_iter().rev().map(|root| (root, usize::MAX)).collect();
        let mut seen = vec![false; network.first_wall];
        let (mut order, mut parents, mut next) = (Vec::new(), Vec::new(), Vec::new());
        while let Some((block, parent)) = pending.pop() {
            if std::mem::replace(&mut seen[block as usize], true) {
                continue;
            }
            next.clear();
            next.extend(network.neighbours[block as usize].iter().filter(|to| leads_on(block, to)));
            match walk {
                Walk::Random(seed) => next.sort_by_key(|to: &Neighbour| network.draw(to.block, seed)),
                _ => next.sort_by_key(|to: &Neighbour| to.turn),
            }
            pending.extend(next.iter().rev().map(|to| (to.block, order.len())));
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

/// Sorts nodes and runs by `keys`, as far as clusters, `precedences` and the written order allow.
pub(super) fn by_keys(
    graph: &LevelGraph,
    network: &Network,
    keys: &[f64],
    precedences: &[(usize, usize)],
) -> Arrangement {
    // Items are the nodes and runs, followed by the clusters.
    let first_cluster = network.first_wall;
    let item_count = first_cluster + graph.clusters.len();
    let parent = |item: usize| match item.checked_sub(first_cluster).map_or_else(|| network.list[item].kind, Kind::Wall)
    {
        Kind::Node(node) => graph.nodes[node].cluster,
        Kind::Run(edge) => graph.cluster_around(edge),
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
    let items =
        Lists::new(item_count, precedences.iter().chain(&network.written.siblings).map(siblings)).postorder(items);

    let root = graph.clusters.len();
    let children = Lists::new(root + 1, items.iter().map(|&item| (parent(item).unwrap_or(root), item)));
    let mut order = Vec::with_capacity(network.list.len());
    let mut open = vec![(None, children[root].iter())];
    while let Some((closing_wall, rest)) = open.last_mut() {
        match rest.next() {
            Some(&block) if block < first_cluster => order.push(block as u32),
            Some(&item) => {
                let [left, right] = network.walls(item - first_cluster);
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
/// of its lower node, on the side of its upper node, and longer edges run closer to the column. A track
/// that edges leave one by one runs beside the column of their upper node.
pub(super) fn on_columns(
    graph: &LevelGraph,
    network: &Network,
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
            if index == network.walls(cluster)[0] { first as f64 - margin } else { last as f64 + margin }
        }
        Kind::Run(edge) if index >= columns.len() => {
            let edge = &graph.edges[edge];
            let parts_below = network.neighbours[index].iter().any(|other| other.way > 0 && !other.is_whole);
            let (near, far) = if parts_below { (edge.upper, edge.lower) } else { (edge.lower, edge.upper) };
            let offset = 0.1 + 0.2 / graph.span(edge) as f64;
            columns[near] as f64 + if columns[far] < columns[near] { -offset } else { offset }
        }
        _ => columns[index] as f64,
    };
    let pitch =
        2.0 * network.list[..network.node_count].iter().map(|b| b.reach).sum::<f64>() / network.node_count as f64;
    let x = network.list.iter().enumerate().map(place).map(|place| place * pitch).collect();
    Arrangement::sorted((0..network.list.len() as u32).collect(), x)
}
