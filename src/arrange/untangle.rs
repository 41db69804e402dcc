//! Takes the solution of the ordering problem, refines it as the draft was, and returns the rows of the
//! arrangement with the best score among those that the allowance pays for.
//!
//! The result's columns are on the problem's grid and keep all its constraints, so the bound holds for them.

use super::arrangement::Arrangement;
use super::grid::Grid;
use super::network::Network;
use super::refine::{self, Refiner};
use super::rows::{self, Rows};
use super::score::{Scored, Weights};
use super::starts;
use crate::level::Context;
use crate::options::{Coordinates, Style, Untangle};
use crate::order::ties;

/// Under a percentage, travel first counts this many times as much, so that any allowance finds something to pay for.
const CAUTIONS: [f64; 3] = [16.0, 4.0, 1.0];
/// In a mesh, travel counts this many times as much: it is the bands of long lanes that hide the structure.
const TRAVEL_IN_A_MESH: f64 = 1.7;

/// An arrangement together with the columns of the grid that stand for it.
struct Candidate {
    scored: Scored,
    columns: Vec<usize>,
    value: f64,
}

pub(crate) fn untangle(context: &Context, grid: &Grid, solved: Vec<usize>) -> Rows {
    let budget = refine::budget(context, &grid.network);
    let is_mesh = grid.is_mesh();
    let dealt = if is_mesh && context.settings.shares_tracks() { grid.with_tracks_for(context, &solved) } else { None };
    let grid = dealt.as_ref().unwrap_or(grid);
    let (network, problem) = (&grid.network, &grid.problem);
    let rules = grid.rules(context, network);
    let mut refiner = Refiner::new(context, &grid.graph, network, &rules);
    if is_mesh {
        refiner.weights.travel *= TRAVEL_IN_A_MESH;
    }
    let weights = refiner.weights;
    let candidate = |scored, columns: Vec<usize>| Candidate { scored, value: problem.value(&columns), columns };
    let drafted = problem.start.clone().map(|columns| candidate(refiner.measure(grid.draft.clone(), 8), columns));
    let mut candidates = Vec::from_iter(drafted);

    let (arrangement, columns) = in_written_order(grid, &solved);
    let scored = refiner.measure(arrangement, 0);
    let scored = refiner.choose_tracks(scored, problem.nodes.len(), budget / 6);
    let mut scored = refiner.measure(scored.arrangement, 8);
    candidates.push(candidate(scored.clone(), columns));
    let cautions = if context.settings.untangle == Untangle::Auto { &[1.0] } else { &CAUTIONS[..] };
    for caution in cautions {
        refiner.weights = Weights { travel: caution * weights.travel, ..weights };
        let refined = refiner
            .refine(scored.clone(), (budget as f64 * (1.0 - refine::DRAFT_SHARE)) as u64 / cautions.len() as u64);
        if refined.arrangement.order != scored.arrangement.order {
            candidates.extend(grid.fit(&refined.arrangement).map(|columns| candidate(refined.clone(), columns)));
        }
        scored = refined;
    }

    let best_value = candidates.iter().map(|candidate| candidate.value).fold(problem.value(&solved), f64::min);
    if let Untangle::Percent(percent) = context.settings.untangle {
        candidates.retain(|candidate| candidate.value <= best_value + best_value * percent / 100.0);
    }
    // The draft comes first, and wins a near tie.
    let better = |best: Candidate, next: Candidate| {
        if next.scored.score(weights) < best.scored.score(weights) - refine::MARGIN { next } else { best }
    };
    let mut chosen = candidates.into_iter().reduce(better).expect("the best value needs no allowance");
    if problem.value(&solved) < chosen.value && grid.has_rows(&chosen.scored.arrangement, &solved) {
        chosen = candidate(chosen.scored, solved);
    }
    let (arrangement, crossings) = match context.settings.coordinates {
        Coordinates::Compact if grid.overlay.is_empty() => {
            let crossings = rules.crossings(network, &chosen.scored.arrangement);
            (chosen.scored.arrangement, crossings)
        }
        _ => with_last_tracks(context, grid, chosen.scored.arrangement, &chosen.columns),
    };
    debug_assert!(
        problem.admits(&chosen.columns) && grid.has_rows(&arrangement, &chosen.columns),
        "the columns are not those of the rows"
    );
    debug_assert!(
        grid.keeps_clusters(&arrangement),
        "a node is between the walls of a foreign cluster, or outside its own"
    );
    let is_proper = context.settings.style == Style::Proper;
    let parted = rows::part(context.diagram, &grid.graph, network, &arrangement, is_proper);
    let Candidate { columns, value, .. } = chosen;
    let (tracks, Arrangement { order, x, .. }) = (parted.tracks(), parted.arrangement);
    Rows { blocks: parted.blocks, order, x, tracks, columns, value, best_value, crossings }
}

/// The arrangement and columns of a solution, mirrored and sorted towards the draft and the written order of trees.
fn in_written_order(grid: &Grid, solved: &[usize]) -> (Arrangement, Vec<usize>) {
    let (problem, written) = (&grid.problem, &grid.network.written);
    let mirrored = problem.start.iter().flat_map(|start| ties::variants(problem, solved, start, &[])).next();
    let mirrored = mirrored.filter(|other| problem.value(other) <= problem.value(solved));
    let columns = mirrored.unwrap_or_else(|| solved.to_vec());
    let mut sorted = columns.clone();
    ties::sort_classes(&mut sorted, &written.rows);
    let mut arrangement = grid.on_columns(if problem.admits(&sorted) { &sorted } else { &columns });
    if !written.is_kept(&arrangement.rank) {
        let keys = arrangement.x;
        arrangement = starts::by_keys(&grid.graph, &grid.network, &keys, &problem.precedences);
        arrangement.space(&grid.network, &keys);
    }
    let fitted = if grid.has_rows(&arrangement, &columns) { None } else { grid.fit(&arrangement) };
    match fitted {
        Some(fitted) => (arrangement, fitted),
        None => (grid.on_columns(&columns), columns),
    }
}

/// Now that the nodes stand, the edges that are laid over them count too. On a uniform grid, a track also has to
/// fit between two columns on all its levels. Returns the crossings as well.
fn with_last_tracks(
    context: &Context,
    grid: &Grid,
    mut arrangement: Arrangement,
    columns: &[usize],
) -> (Arrangement, u64) {
    let is_on_grid = context.settings.coordinates == Coordinates::Grid;
    let (blocks, written) = (grid.network.blocks.clone(), grid.network.written.clone());
    let network = Network::new(context.diagram, &grid.graph, blocks, written, &[]);
    let rules = grid.rules(context, &network);
    let mut refiner = Refiner::new(context, &grid.graph, &network, &rules);
    let scored = refiner.measure(if is_on_grid { grid.on_columns(columns) } else { arrangement }, 0);
    arrangement = refiner.choose_tracks(scored, columns.len(), refine::budget(context, &network) / 3).arrangement;
    if is_on_grid {
        arrangement = arrangement.between_columns(columns);
    } else {
        arrangement.relax(&grid.graph, &network, 2);
    }
    let crossings = rules.crossings(&network, &arrangement);
    (arrangement, crossings)
}
