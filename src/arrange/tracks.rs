//! Chooses the long edges that share a track. They have one end in common and look alike there, and
//! an edge shares at one end only, so a track never makes it unclear which nodes are joined.

use std::collections::{BinaryHeap, HashMap};

use crate::level::{Context, LevelGraph};
use crate::options::Bundle;

/// From this many nodes on, any two edges share; in a smaller component only a crowd does.
const FEWEST_NODES_TO_SHARE_ALL: usize = 30;
const CROWD: usize = 5;

/// For each edge, the longest of those on its track. Edges that `apart` marks keep to their own.
pub(super) fn leaders(context: &Context, graph: &LevelGraph, apart: &[bool]) -> Vec<usize> {
    let (diagram, settings) = (context.diagram, context.settings);
    let mut leaders: Vec<_> = (0..graph.edges.len()).collect();
    if !settings.shares_tracks() {
        return leaders;
    }
    let mut numbers = HashMap::new();
    let mut fans: Vec<(bool, Vec<usize>)> = Vec::new();
    for (index, edge) in graph.edges.iter().enumerate().filter(|(_, edge)| graph.span(edge) > 1) {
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
            fans.extend((number == fans.len()).then(|| (at_lower, Vec::new())));
            fans[number].1.push(index);
        }
    }
    let shares_all = settings.bundle == Bundle::All || graph.nodes.len() >= FEWEST_NODES_TO_SHARE_ALL;
    let fewest = if shares_all { 2 } else { CROWD };
    // The largest fan goes first. Lower ends are preferred, as the paper's tracks lead straight to them.
    let priority = |at_lower: bool, edges: &[usize]| edges.len() * if at_lower { 15 } else { 10 };
    let mut queue: BinaryHeap<_> =
        fans.iter().enumerate().map(|(number, (at_lower, edges))| (priority(*at_lower, edges), number)).collect();
    let mut is_taken = vec![false; leaders.len()];
    while let Some((known, number)) = queue.pop() {
        let (at_lower, edges) = &mut fans[number];
        edges.retain(|&edge| !is_taken[edge]);
        if edges.len() >= fewest && priority(*at_lower, edges) < known {
            queue.push((priority(*at_lower, edges), number));
        } else if edges.len() >= fewest {
            let longest = edges.iter().rev().copied().max_by_key(|&edge| graph.span(&graph.edges[edge]));
            edges.iter().for_each(|&edge| (leaders[edge], is_taken[edge]) = (longest.unwrap_or(edge), true));
        }
    }
    leaders
}
