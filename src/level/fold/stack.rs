//! Stacks clusters, from the inside out, by list scheduling: the nodes and inner clusters of each take, one after
//! the other, the first levels on which there is room for them.

use crate::level::graph::LevelGraph;
use crate::level::page::Estimator;
use crate::support::lists::Lists;

/// The contents of a cluster stay side by side up to this part of the readable width.
const NARROW: f64 = 0.25;

/// A node, or a cluster with its contents.
#[derive(Clone, Copy)]
struct Item {
    width: f64,
    depth: usize,
    /// Its first level before the folding.
    top: usize,
}

/// Wished levels. Each cluster, and the page, gets `room` times the width that its contents would fill.
pub(super) fn stacked(graph: &LevelGraph, estimator: &Estimator, plain: &[usize], room: f64) -> Vec<usize> {
    // Items are the nodes, followed by the clusters and the page.
    let (first_cluster, page) = (graph.nodes.len(), graph.clusters.len());
    let homes = graph.nodes.iter().map(|node| node.cluster).chain(graph.clusters.iter().map(|cluster| cluster.parent));
    let homes: Vec<_> = homes.map(|home| first_cluster + home.unwrap_or(page)).collect();
    let contents = Lists::new(homes.len() + 1, homes.iter().copied().zip(0..));
    let mut items: Vec<_> =
        (estimator.widths.iter().zip(plain)).map(|(&width, &top)| Item { width, depth: 1, top }).collect();
    items.extend(graph.cluster_spans(plain).iter().map(|span| Item { width: 0.0, depth: 0, top: *span.start() }));
    items.push(Item { width: 0.0, depth: 0, top: 0 });

    // A node and the items around it, from the inside out, that lie within `scope`.
    let within = |node: usize, scope: usize| {
        std::iter::successors(Some(node), |&item| homes.get(item).copied()).take_while(move |&item| item != scope)
    };
    // Each edge waits in the innermost cluster around it, with the two items there that hold its ends.
    let holder = |node: usize, scope: usize| within(node, scope).last().unwrap_or(node);
    let mut links = Vec::new();
    for (index, edge) in graph.edges.iter().enumerate().filter(|(_, edge)| plain[edge.upper] != plain[edge.lower]) {
        let (scope, mut ends) = (first_cluster + graph.cluster_around(index).unwrap_or(page), [edge.upper, edge.lower]);
        ends.sort_by_key(|&node| plain[node]);
        links.push((holder(ends[1], scope), (holder(ends[0], scope), ends)));
    }
    let above = Lists::new(items.len(), links.iter().copied());
    let mut by_top: Vec<_> = (0..homes.len()).collect();
    by_top.sort_by_key(|&item| items[item].top);
    let order = Lists::new(items.len(), links.iter().map(|&(lower, (upper, _))| (lower, upper))).postorder(by_top);
    let in_turn = Lists::new(items.len(), order.iter().map(|&item| (homes[item], item)));

    // The level of each item within its home, once it has one.
    let mut starts: Vec<Option<usize>> = vec![None; items.len()];
    let level_within = |starts: &[Option<usize>], node: usize, holder: usize| -> usize {
        within(node, holder).filter_map(|item| starts[item]).sum()
    };
    for scope in (first_cluster..homes.len()).rev().chain([homes.len()]) {
        let area: f64 = contents[scope].iter().map(|&item| items[item].width * items[item].depth as f64).sum();
        let length =
            (room * (area * estimator.pitch * estimator.screen.aspect).sqrt()).max(NARROW * estimator.screen.readable);
        let mut loads = Vec::new();
        for &item in &in_turn[scope] {
            let below = |&(other, [upper, lower]): &(usize, [usize; 2])| {
                let level = starts[other]? + level_within(&starts, upper, other) + 1;
                Some(level.saturating_sub(level_within(&starts, lower, item)))
            };
            let earliest = above[item].iter().filter_map(below).fold(items[item].top - items[scope].top, usize::max);
            starts[item] = Some(take_room(&mut loads, items[item], earliest, length));
        }
        items[scope] = Item { width: loads.iter().copied().fold(0.0, f64::max), depth: loads.len(), ..items[scope] };
    }
    (0..first_cluster).map(|node| level_within(&starts, node, homes.len())).collect()
}

/// Adds `item` to the `loads` of the first levels from `earliest` on that are empty or stay within `length`.
fn take_room(loads: &mut Vec<f64>, item: Item, earliest: usize, length: f64) -> usize {
    let is_full = |level: &usize| loads.get(*level).is_some_and(|&load| load > 0.0 && load + item.width > length);
    let mut start = earliest;
    while let Some(full) = (start..start + item.depth).rfind(is_full) {
        start = full + 1;
    }
    loads.resize(loads.len().max(start + item.depth), 0.0);
    loads[start..start + item.depth].iter_mut().for_each(|load| *load += item.width);
    start
}
