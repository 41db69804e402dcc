//! Runs the layout stages: a diagram in, a drawing and its report out.

mod draw;
mod panels;
mod weights;

use std::borrow::Cow;
use std::collections::HashMap;
use std::time::Duration;

use rayon::prelude::*;

use crate::arrange::{self, Draft, Grid};
use crate::diagram::Diagram;
use crate::error::{Error, Warning};
use crate::level::{self, Context};
use crate::monitor::{Monitor, Watch};
use crate::options::{Bundle, Coordinates, Effort, Options, Settings, Untangle};
use crate::order::{self, Bounds, Problem, Proof, Solution};
use crate::pack::Drawing;
use crate::place::Scene;
use crate::report;
use crate::report::{NodeCell, Report};
use crate::support::clock::Instant;
use crate::support::history::History;
use weights::Relative;

/// What a layout is asked for beyond its options.
#[derive(Clone, Copy, Default)]
pub(crate) struct Request<'a> {
    pub monitor: Monitor<'a>,
    /// The nodes of an earlier report, whose left-to-right order is to be kept.
    pub previous: &'a [NodeCell],
    pub show_dummies: bool,
    pub skip_bound: bool,
    pub bounds: Option<Bounds>,
}

pub(crate) struct Outcome {
    pub drawing: Drawing,
    pub report: Report,
    pub warnings: Vec<Warning>,
}

pub(crate) fn lay_out(given: &Diagram, options: &Options, request: Request) -> Result<Outcome, Error> {
    let mut outcome = match panels::has_any(given) {
        true => panels::lay_out(given, options, request)?,
        false => lay_out_part(given, options, request, 1.0)?,
    };
    if !request.skip_bound {
        outcome.report.measure(given, &outcome.drawing);
    }
    Ok(outcome)
}

/// Lays out a diagram in one direction, with a `share` of the work.
fn lay_out_part(given: &Diagram, options: &Options, request: Request, share: f64) -> Result<Outcome, Error> {
    let given_settings = &settings(given, options, request.show_dummies)?;
    let relative = Relative::new(given, given_settings);
    let (diagram, settings) = (&*relative.diagram, &relative.settings);
    let proof = proof(settings, request)?;
    let watch = Watch::start(request.monitor, settings.time_limit);
    let previous = &previous_cells(diagram, request.previous);
    let context = Context { diagram, settings, previous, share, watch };
    settings.on_threads(|| {
        let (grids, shares): (Vec<_>, Vec<_>) = grids(&context)?.into_iter().unzip();
        let problems: Vec<_> = grids.iter().map(|grid| relative.as_given(&grid.problem)).collect();
        let first_value = |problem: &Cow<Problem>| problem.start.as_ref().map_or(0.0, |start| problem.value(start));
        let history = History::new(watch, problems.iter().map(first_value));
        let solutions = solve(&context, &problems, &shares, proof, &history);
        let untangle = |((grid, solution), &share): ((&Grid, &Solution), &f64)| {
            // A drawing that is cut short is still worth the moment that its tracks take.
            let monitor = if grid.problem.nodes.len() < 2000 { Monitor::default() } else { watch.monitor };
            let watch = Watch { monitor, ..before_the_end(&context, 0.5) };
            arrange::untangle(&Context { share, watch, ..context }, grid, solution.columns.clone())
        };
        let all_rows: Vec<_> = grids.par_iter().zip(&solutions).zip(&shares).map(untangle).collect();
        let scene = |(grid, rows)| Scene { diagram, settings, grid, rows, show_dummies: request.show_dummies };
        let scenes: Vec<_> = grids.iter().zip(&all_rows).map(scene).collect();
        let drawing = draw::draw(diagram, settings, &scenes);
        let (report, refuted) = report::assemble(given, given_settings, &scenes, &problems, solutions, history);
        let warnings = grids.iter().filter_map(|grid| grid.warning.clone()).chain(refuted).collect();
        Ok(Outcome { drawing, report, warnings })
    })
}

/// The ordering problem of each component, as `lay_out` would solve it.
#[cfg(feature = "cli")]
pub(crate) fn problems(diagram: &Diagram, options: &Options) -> Result<Vec<Problem>, Error> {
    let mut problems = Vec::new();
    for (part, options, share) in panels::parts(diagram, options)? {
        let (relative, watch) =
            (Relative::new(&part, &settings(&part, &options, false)?), Watch::start(Monitor::default(), None));
        let grids =
            grids(&Context { diagram: &relative.diagram, settings: &relative.settings, previous: &[], share, watch })?;
        problems.extend(grids.iter().map(|(grid, _)| relative.as_given(&grid.problem).into_owned()));
    }
    Ok(problems)
}

fn settings(diagram: &Diagram, options: &Options, show_dummies: bool) -> Result<Settings, Error> {
    let mut options = options.or(&diagram.options);
    // Columns can only be seen on the uniform grid.
    if show_dummies || diagram.nodes.iter().any(|node| node.column.is_some()) {
        options.coordinates.get_or_insert(Coordinates::Grid);
    }
    if diagram.concentrate {
        options.bundle.get_or_insert(Bundle::All);
    }
    let settings = options.resolved();
    settings.validate()?;
    Ok(settings)
}

fn previous_cells(diagram: &Diagram, previous: &[NodeCell]) -> Vec<Option<(usize, usize)>> {
    let cells: HashMap<_, _> = previous.iter().map(|cell| (cell.name.as_str(), (cell.level, cell.column))).collect();
    diagram.nodes.iter().filter(|_| !cells.is_empty()).map(|node| cells.get(node.name.as_str()).copied()).collect()
}

/// The grid of each component, with its share of the work.
fn grids(context: &Context) -> Result<Vec<(Grid, f64)>, Error> {
    let (diagram, settings) = (context.diagram, context.settings);
    let deadline = settings.time_limit.and_then(|limit| context.watch.started.checked_add(limit / 5));
    let grid = |component: &level::Component| {
        let share = context.share * component.size() as f64 / (diagram.nodes.len() + diagram.edges.len()) as f64;
        let context = Context { share, watch: Watch { deadline, ..context.watch }, ..*context };
        Ok((Grid::new(&context, Draft::new(&context, level::assign(&context, component)?))?, share))
    };
    let results: Vec<_> = level::split(diagram).par_iter().map(grid).collect();
    results.into_iter().collect()
}

/// A watch that leaves `part` of the time that untangling, placing and writing are likely to take.
fn before_the_end<'a>(context: &Context<'a>, part: f64) -> Watch<'a> {
    let size = context.diagram.nodes.len() + context.diagram.edges.len();
    let limit = context.settings.time_limit.unwrap_or_default();
    let likely = Duration::from_micros(60_000 + 60 * size as u64).min(limit / 2);
    Watch { deadline: context.watch.deadline.map(|deadline| deadline - likely.mul_f64(part)), ..context.watch }
}

/// Whoever asks for the optimum, or for a set distance from it, gets the best columns that are met.
fn proof(settings: &Settings, request: Request) -> Result<Proof, Error> {
    match (settings.effort, settings.untangle) {
        (Effort::Exact, _) | (_, Untangle::Percent(_)) => request.bounds.map(Proof::Leading).ok_or_else(|| {
            Error::Invalid("exact effort and a percentage of untangling need the build with bounds".into())
        }),
        _ => Ok(request.bounds.filter(|_| !request.skip_bound).map_or(Proof::Skipped, Proof::Aside)),
    }
}

/// The part of its usual work that the ordering gets. Among thousands of nodes its last percents do not show in the
/// picture, so only whoever asks for the optimum pays for them.
fn thrift(problem: &Problem, proof: Proof) -> f64 {
    const MOST_WITH_FULL_WORK: f64 = 500.0;
    const LEAST: f64 = 0.35;
    match proof {
        Proof::Leading(_) => 1.0,
        _ => (MOST_WITH_FULL_WORK / problem.nodes.len() as f64).sqrt().clamp(LEAST, 1.0),
    }
}

fn solve(
    context: &Context,
    problems: &[Cow<Problem>],
    shares: &[f64],
    proof: Proof,
    history: &History,
) -> Vec<Solution> {
    let watch = before_the_end(context, 1.0);
    let solve = |index: usize, deadline| {
        let record = |progress| history.record(index, progress);
        let watch = Watch { monitor: watch.monitor.on_progress(&record), deadline, ..watch };
        order::solve(&problems[index], context.settings, shares[index] * thrift(&problems[index], proof), proof, watch)
    };
    let Some(deadline) = watch.deadline else {
        return (0..problems.len()).into_par_iter().map(|index| solve(index, None)).collect();
    };
    // Small components go first, so that the time they leave goes to the large ones.
    let mut by_size: Vec<_> = (0..problems.len()).collect();
    by_size.sort_by(|&a, &b| shares[a].total_cmp(&shares[b]));
    let mut shares_left: f64 = shares.iter().sum();
    let mut solutions: Vec<_> = (by_size.into_iter())
        .map(|index| {
            let (now, part) = (Instant::now(), shares[index] / shares_left.max(shares[index]));
            shares_left -= shares[index];
            (index, solve(index, Some(now + deadline.saturating_duration_since(now).mul_f64(part))))
        })
        .collect();
    solutions.sort_by_key(|&(index, _)| index);
    solutions.into_iter().map(|(_, solution)| solution).collect()
}
