//! Trades some of the ordering's objective for a better picture: fewer crossings, a narrower page,
//! and the written order.
//!
//! The result's columns are on the problem's grid and keep all its constraints, so the bound holds
//! for them. Their value exceeds the solution's by no more than the allowance.

use std::sync::Arc;

use super::arrangement::Arrangement;
use super::candidate::Candidate;
use super::grid::Grid;
use super::rows::{self, Rows};
use super::search::{Search, Space};
use super::tracks::{self, Fan};
use super::written::WrittenOrder;
use super::{descent, starts, steps};
use crate::level::Context;
use crate::options::{Coordinates, Effort, Objective, Untangle};
use crate::order::{self, ties};

/// The automatic allowance starts from this part of the best value, or this many mean edge weights.
const BASE_PART: f64 = 0.15;
const BASE_UNITS: f64 = 10.0;
/// The part of the best value that it adds when one crossing is removed for each that is left.
const FOR_HALF_THE_CROSSINGS: f64 = 0.5;
/// And when the page is made half as wide.
const FOR_HALF_THE_WIDTH: f64 = 2.0;
/// In crossings.
const NOISE: f64 = 1.5;
/// Among more blocks, the budget ends within the first rounds.
const MOST_BLOCKS_COOLED: usize = 20_000;

pub(crate) fn untangle(context: &Context, grid: &Grid, solved: Vec<usize>) -> Rows {
    let (space, fans) =
        (Space::new(context, grid, grid.network.clone()), tracks::fans(context, &grid.graph, &grid.overlay));
    let solved_value = grid.problem.value(&solved);
    let (mut candidates, sketch) = rayon::join(
        || from_solution(context, grid, space.clone(), &fans, solved),
        || from_sketch(context, grid, space.clone(), &fans),
    );
    candidates.extend(sketch);
    let best_value = candidates.iter().map(|candidate| candidate.value).fold(solved_value, f64::min);
    let mut chosen = choose(context, grid, candidates);
    if context.previous.is_empty() {
        chosen.follow_input_order(grid);
    }
    let Candidate { mut search, columns, value } = chosen;
    let is_compact = context.settings.coordinates == Coordinates::Compact;
    if !is_compact || !grid.overlay.is_empty() {
        // Now that the nodes stand, the edges that are laid over them count too.
        let space = match grid.overlay.is_empty() {
            true => search.space,
            false => Space::of(context, grid, search.space.network.blocks.clone(), &[]),
        };
        let start = if is_compact { search.scored.arrangement } else { grid.on_columns(&columns) };
        search = Search::new(context, grid, space, start, 0);
        search.choose_tracks(descent::budget(context, &grid.network) / 2);
    }
    let Space { network, rules } = &*search.space;
    let (arrangement, steps) = match search.scored.arrangement {
        arrangement if is_compact => (arrangement.clone(), steps::choose(network, &arrangement.order)),
        // On a uniform grid a track has to fit between two columns on all its levels.
        arrangement => (arrangement.between_columns(&columns), vec![0; network.list.len()]),
    };
    let parted =
        rows::part(context.diagram, &grid.graph, network, &arrangement, |run, level| steps[run] as usize == level);
    Rows {
        tracks: rows::tracks(&parted, &steps),
        siblings: if is_compact { siblings_across_levels(&network.written, &arrangement) } else { Vec::new() },
        crossings: rules.crossings(network, &arrangement),
        blocks: parted.blocks,
        order: parted.arrangement.order,
        x: parted.arrangement.x,
        best_value: best_value.min(value),
        value,
        columns,
    }
}

fn siblings_across_levels(written: &WrittenOrder, arrangement: &Arrangement) -> Vec<(usize, usize, f64)> {
    let pairs = written
        .across_levels
        .iter()
        .enumerate()
        .filter_map(|(node, [elder, _])| Some(((*elder)? as usize, node, written.step)));
    pairs.filter(|&(left, right, _)| arrangement.rank[left] < arrangement.rank[right]).collect()
}

/// The solution in the written order with its best tracks, and what sifting makes of that.
fn from_solution<'a>(
    context: &'a Context,
    grid: &'a Grid,
    space: Arc<Space>,
    fans: &[Fan],
    solved: Vec<usize>,
) -> Vec<Candidate<'a>> {
    let (budget, balance) = (descent::budget(context, &grid.network), descent::balance(context));
    let (arrangement, columns) = in_written_order(context, grid, solved);
    let mut search = Search::new(context, grid, space, arrangement, 1);
    search.choose_tracks(budget / 4);
    search.settle();
    search.regroup(fans);
    let mut candidates = vec![Candidate::new(grid, search.clone(), columns)];

    // Each step cares less for verticality, so that any allowance finds a candidate to pay for.
    let is_tangle = search.scored.is_tangle();
    let steps: &[(f64, f64)] = match (context.settings.untangle, context.settings.effort) {
        (Untangle::Percent(_), _) => &[(16.0, 0.0), (4.0, 0.0), (1.0, 0.0), (1.0, NOISE)],
        (_, Effort::Fast) => &[(1.0, 0.0)],
        _ if grid.network.list.len() > MOST_BLOCKS_COOLED => &[(1.0, 0.0)],
        _ if is_tangle => &[(1.0, 0.0), (1.0, NOISE), (1.0, NOISE), (1.0, NOISE), (1.0, NOISE)],
        _ => &[(1.0, 0.0), (1.0, NOISE)],
    };
    let work = if is_tangle { budget } else { budget / 2 } / steps.len() as u64;
    for &(caution, noise) in steps {
        if search.scored.cost == 0.0 {
            break;
        }
        let mut next = search.fork();
        next.improve(work, balance * caution, noise);
        next.regroup(fans);
        let is_better =
            context.settings.untangle == Untangle::Auto && next.scored.score(balance) < search.scored.score(balance);
        if next.scored.cost < search.scored.cost || is_better {
            let columns = grid.fit(&next.space.network, &next.scored.arrangement);
            candidates.extend(columns.map(|columns| Candidate::new(grid, next.clone(), columns)));
            search = next;
        }
    }
    candidates
}

/// The sketch, which is closest to the input's order.
fn from_sketch<'a>(context: &'a Context, grid: &'a Grid, space: Arc<Space>, fans: &[Fan]) -> Option<Candidate<'a>> {
    let mut search = Search::new(context, grid, space, grid.sketch.clone(), 2);
    search.settle();
    if !search.scored.is_tangle() {
        search.regroup(fans);
    }
    Some(Candidate::new(grid, search, grid.problem.start.clone()?))
}

/// The solution's arrangement and columns, without the pull of overlaid edges and with trees sorted.
fn in_written_order(context: &Context, grid: &Grid, mut solved: Vec<usize>) -> (Arrangement, Vec<usize>) {
    let written = &grid.network.written;
    if let Some(problem) = grid.without_overlay(context.diagram) {
        let work = order::search::default_work(&problem, context.settings.effort) as f64 * context.share;
        solved = order::search::find(&problem, work as u64, context.settings.seed, 0.0, context.watch);
    }
    let mut sorted = solved.clone();
    ties::sort_classes(&mut sorted, &written.rows);
    let is_changed = sorted != solved && grid.problem.admits(&sorted);
    let columns = if is_changed { sorted } else { solved };
    let mut arrangement = grid.on_columns(&columns);
    let is_kept = written.is_kept(&arrangement.rank);
    if !is_kept {
        let keys = &arrangement.x;
        let mut sorted = starts::by_keys(&grid.graph, &grid.network, keys, &grid.problem.precedences);
        sorted.space(&grid.network, keys);
        arrangement = sorted;
    }
    match (is_changed || !is_kept).then(|| grid.fit(&grid.network, &arrangement)) {
        Some(Some(fitted)) => (arrangement, fitted),
        _ => (grid.on_columns(&columns), columns),
    }
}

/// The best drawing among those that the allowance pays for.
fn choose<'a>(context: &Context, grid: &Grid, mut candidates: Vec<Candidate<'a>>) -> Candidate<'a> {
    let is_written = |candidate: &Candidate| grid.network.written.is_kept(&candidate.search.scored.arrangement.rank);
    if candidates.iter().any(is_written) {
        candidates.retain(is_written);
    }
    let best_value = candidates.iter().map(|candidate| candidate.value).fold(f64::INFINITY, f64::min);
    let (tangled, wide) = (candidates[0].search.scored.cost, candidates[0].search.scored.width);
    let edges = &grid.problem.edges;
    let unit = edges.iter().map(|edge| edge.weight).sum::<f64>() / edges.len().max(1) as f64;
    let allowance = |cost: f64, width: f64| match (context.settings.untangle, context.settings.objective) {
        (Untangle::Percent(percent), _) => best_value * percent / 100.0,
        _ if !grid.overlay.is_empty() => f64::INFINITY,
        _ if cost >= tangled => 0.0,
        (_, Objective::Crossings) => tangled - cost,
        _ if cost == 0.0 || !context.previous.is_empty() => f64::INFINITY,
        _ => {
            (BASE_PART * best_value).max(BASE_UNITS * unit)
                + FOR_HALF_THE_CROSSINGS * best_value * (tangled - cost) / (cost + 1.0)
                + FOR_HALF_THE_WIDTH * best_value * (wide / width - 1.0).max(0.0)
        }
    };
    let balance = descent::balance(context);
    let verdict = |candidate: &Candidate| match context.settings.untangle {
        Untangle::Auto if candidate.search.scored.cost > 0.0 => candidate.search.scored.score(balance),
        Untangle::Auto => f64::NEG_INFINITY,
        _ => candidate.search.scored.cost,
    };
    let value = |candidate: &Candidate| if grid.overlay.is_empty() { candidate.value } else { 0.0 };
    // The sketch comes last. It is closest to the input's order, and so wins a near tie.
    let travel =
        |index: usize, candidate: &Candidate| candidate.search.scored.travel * if index == 0 { 0.9 } else { 1.0 };
    (candidates.into_iter().rev().enumerate())
        .filter(|(_, candidate)| {
            candidate.value <= best_value + allowance(candidate.search.scored.cost, candidate.search.scored.width)
        })
        .min_by(|(i, a), (j, b)| {
            verdict(a)
                .total_cmp(&verdict(b))
                .then(value(a).total_cmp(&value(b)))
                .then(travel(*i, a).total_cmp(&travel(*j, b)))
        })
        .expect("the candidate with the best value needs no allowance")
        .1
}
