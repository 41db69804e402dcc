//! Finds the long edges that may share a track. They have one end in common and look alike there, and
//! an edge shares at one end only, so a track never makes it unclear which nodes are joined.

use std::collections::{BinaryHeap, HashMap};

use crate::level::{Context, LevelGraph};
use crate::options::Bundle;

/// From this many nodes on, any two edges may share; in a smaller component only those of a crowd.
const FEWEST_NODES_TO_SHARE_ALL: usize = 30;
const CROWD: usize = 5;

/// Long edges that may share tracks at one node.
pub(super) struct Fan {
    /// Whether that is their lower node.
    pub at_lower: bool,
    pub edges: Vec<usize>,
}

/// Edges that `apart` marks are in no fan. It may be empty.
pub(super) fn fans(context: &Context, graph: &LevelGraph, apart: &[bool]) -> Vec<Fan> {
    let (diagram, settings) = (context.diagram, context.settings);
    let (mut numbers, mut fans) = (HashMap::new(), Vec::<Fan>::new());
    let long = graph.edges.iter().enumerate().filter(|(_, edge)| graph.span(edge) > 1 && settings.shares_tracks());
    for (index, edge) in long {
        let wish = &diagram.edges[edge.id];
        // A label beside a shared track would not tell whose it is.
        if apart.get(index) == Some(&true) || wish.label.is_some() || wish.outer_label.is_some() {
            continue;
        }
        for (at_lower, node) in [(false, edge.upper), (true, edge.lower)] {
            let (at_head, hub) = (at_lower != edge.reversed, &diagram.nodes[graph.nodes[node].id]);
            let is_ordered = if at_head { hub.ordered_in } else { hub.ordered_out };
            let Some(key) = wish.trunk_key(at_head, settings.bundle).filter(|_| !is_ordered) else { continue };
            let number = *numbers.entry((at_lower, key)).or_insert(fans.len());
            fans.extend((number == fans.len()).then(|| Fan { at_lower, edges: Vec::new() }));
            fans[number].edges.push(index);
        }
    }
    let shares_all = settings.bundle == Bundle::All || graph.nodes.len() >= FEWEST_NODES_TO_SHARE_ALL;
    fans.retain(|fan| fan.edges.len() >= if shares_all { 2 } else { CROWD });
    fans
}

/// For each edge the longest of those on its track, if each of `fans` has one track.
pub(super) fn leaders<'a>(graph: &LevelGraph, fans: impl Iterator<Item = &'a Fan>) -> Vec<usize> {
    let mut leaders: Vec<_> = (0..graph.edges.len()).collect();
    let mut fans: Vec<_> = fans.map(|fan| (fan.at_lower, fan.edges.clone())).collect();
    // The largest fan goes first. Lower ends are preferred, as the paper's tracks lead straight to them.
    let priority = |at_lower: bool, edges: &[usize]| edges.len() * if at_lower { 3 } else { 2 };
    let mut queue: BinaryHeap<_> =
        fans.iter().enumerate().map(|(number, (at_lower, edges))| (priority(*at_lower, edges), number)).collect();
    let mut is_taken = vec![false; leaders.len()];
    while let Some((known, number)) = queue.pop() {
        let (at_lower, edges) = &mut fans[number];
        edges.retain(|&edge| !is_taken[edge]);
        if edges.len() > 1 && priority(*at_lower, edges) < known {
            queue.push((priority(*at_lower, edges), number));
        } else if edges.len() > 1 {
            let leader = longest(graph, edges);
            edges.iter().for_each(|&edge| (leaders[edge], is_taken[edge]) = (leader, true));
        }
    }
    leaders
}

pub(super) fn longest(graph: &LevelGraph, edges: &[usize]) -> usize {
    let longest = edges.iter().rev().max_by_key(|&&edge| graph.span(&graph.edges[edge]));
    *longest.expect("a track has an edge")
}
