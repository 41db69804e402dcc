//! Takes levels whose page is too wide, evens them out, and wraps them into more rows as a paragraph wraps its words.
//!
//! Rank sets and least lengths are kept. A pinned node keeps its level, and so do those that lead to it.

mod balance;
mod loose;
mod shelves;
mod stack;
mod wrap;

pub(crate) use loose::FEWEST_IN_A_BLOCK;
pub(super) use loose::with_loose_blocks;

use super::Context;
use super::graph::{LevelGraph, Node, Step, level_count};
use super::page::{Estimator, PAGE_OVER_ROW};
use super::ranking::{Freedom, Ranking};
use crate::options::Style;

/// A folding scatters peers and lengthens edges. Readers forgive that for a page this many times narrower.
const LEAST_GAIN: f64 = 1.6;
/// A tangle has few peers, and balancing it adds no level.
const LEAST_GAIN_BALANCED: f64 = 1.35;
/// From one length of rows that is tried to the next.
const SHORTENING: f64 = 0.87;
/// The widths that are tried for clusters, against the width at which their contents would fill a screen.
const CLUSTER_ROOMS: [f64; 6] = [1.8, 1.5, 1.25, 1.05, 0.85, 0.7];
/// Folding may double the levels that long edges pass, and add this many: as tracks, and as dummies.
const MOST_NEW_PASSES: [usize; 2] = [1_000_000, 30_000];

/// The folding of `plain` that fits the smallest screen, if it is worth it.
pub(super) fn fold(
    context: &Context,
    graph: &LevelGraph,
    ranking: &Ranking,
    estimator: &Estimator,
    plain: &[usize],
) -> Option<Vec<usize>> {
    let (screen, is_asked_for) = (estimator.screen, estimator.screen.is_asked_for);
    let passes = |levels: &[usize]| -> usize {
        graph.edges.iter().map(|edge| levels[edge.upper].abs_diff(levels[edge.lower]).saturating_sub(1)).sum()
    };
    let most_passes = 2 * passes(plain) + MOST_NEW_PASSES[usize::from(context.settings.style == Style::Proper)];
    let shortest_row = if is_asked_for { 0.0 } else { screen.free_row(0.0) };
    let width = |levels: &[usize]| estimator.width(levels, Step::Folded).max(shortest_row);
    let (plain_width, freedoms) = (width(plain), ranking.freedoms(plain));

    let (mut best, mut least) = (None, screen.span(PAGE_OVER_ROW * plain_width, estimator.height(plain)));
    // Returns whether a still narrower folding could be better: it has a higher page and longer edges.
    let mut consider = |levels: Vec<usize>, least_gain: f64| {
        let height = estimator.height(&levels);
        if !graph.can_have(&levels) || passes(&levels) > most_passes || screen.aspect * height >= least {
            return false;
        }
        let width = width(&levels);
        let span = screen.span(PAGE_OVER_ROW * width, height);
        if span < least && (is_asked_for || least_gain * width <= plain_width) {
            (least, best) = (span, Some(levels));
        }
        true
    };
    let legal = |mut wished: Vec<usize>| {
        (0..plain.len()).filter(|&node| freedoms[node] == Freedom::Fixed).for_each(|node| wished[node] = plain[node]);
        ranking.legal(&wished)
    };
    for room in CLUSTER_ROOMS.into_iter().filter(|_| !graph.clusters.is_empty()) {
        consider(legal(stack::stacked(graph, estimator, plain, room)), LEAST_GAIN);
    }
    let mut unwrapped = plain.to_vec();
    if balance::suits(graph, plain) && (is_asked_for || plain_width >= LEAST_GAIN_BALANCED * shortest_row) {
        for balanced in balance::balanced(graph, estimator, &freedoms, plain) {
            unwrapped = legal(balanced);
            if !consider(unwrapped.clone(), LEAST_GAIN_BALANCED) {
                break;
            }
        }
    }
    let least_row = shortest_row.max(screen.aspect * estimator.height(plain) / 2.0);
    let mut row = width(&unwrapped);
    while row > least_row {
        row = (SHORTENING * row).max(shortest_row);
        let shelved = legal(shelves::shelved(graph, estimator, &unwrapped, row));
        if !consider(legal(wrap::wrapped(graph, estimator, &freedoms, &shelved, row)), LEAST_GAIN) {
            break;
        }
    }
    best.map(|folded| as_before(context, graph, ranking, plain).unwrap_or(folded))
}

/// The levels of an earlier layout that had most of the nodes, as far as they are still possible.
fn as_before(context: &Context, graph: &LevelGraph, ranking: &Ranking, plain: &[usize]) -> Option<Vec<usize>> {
    // A report from elsewhere may have any level.
    let most = level_count(plain) + plain.len();
    let before = |node: &Node| Some(context.previous.get(node.id).copied()??.0.min(most));
    let known: Vec<_> = graph.nodes.iter().map(before).collect();
    if 2 * known.iter().flatten().count() <= known.len() {
        return None;
    }
    // A new node goes as high as its parents let it, and a new source just above its children.
    let mut wished: Vec<_> = known.iter().map(|level| level.unwrap_or(usize::MAX)).collect();
    for edge in &graph.edges {
        if known[edge.lower].is_none() {
            wished[edge.lower] = 0;
        }
        if let (None, Some(child)) = (known[edge.upper], known[edge.lower]) {
            wished[edge.upper] = wished[edge.upper].min(child.saturating_sub(1));
        }
    }
    let wished: Vec<_> = wished.into_iter().map(|level| if level == usize::MAX { 0 } else { level }).collect();
    Some(ranking.legal(&wished)).filter(|levels| ranking.admits(levels) && graph.can_have(levels))
}
