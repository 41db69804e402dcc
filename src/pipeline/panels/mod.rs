//! Lays out a diagram whose clusters have directions of their own: `mlvo_rankdir`.
//!
//! Such a cluster is a *panel*. It is laid out as a diagram by itself, the innermost first, and is then one box among
//! what lies around it. An edge to a node inside ends at a port of that box, and goes on along a *leg*. A cluster with
//! no room for its legs stays an ordinary one, with a warning.

mod cut;
mod join;
mod legs;

use super::{Outcome, Request, lay_out_part};
use crate::diagram::{Diagram, Port};
use crate::error::{Error, Warning};
use crate::level::{self, Context};
use crate::monitor::{Monitor, Progress, Watch};
use crate::options::{Levels, Options, Settings};
use crate::pack::Drawing;
use crate::report::{Piece, Report};
use crate::support::clock::Instant;
use crate::support::geometry::{Point, Rect, Vector};
use cut::{Part, Remainder};
use legs::{Exit, Leg};

struct Panel {
    part: Part,
    drawing: Drawing,
    report: Report,
    /// For each link of the part.
    legs: Vec<Option<Leg>>,
    /// The index of its box.
    stand_in: usize,
}

/// The finished panels of a diagram, each before those around it, and what is left outside them.
struct Cut {
    panels: Vec<Panel>,
    outer: Part,
    warnings: Vec<Warning>,
}

pub(super) fn has_any(diagram: &Diagram) -> bool {
    diagram.clusters.iter().any(|cluster| cluster.direction.is_some())
}

pub(super) fn lay_out(given: &Diagram, options: &Options, request: Request) -> Result<Outcome, Error> {
    let (started, options) = (Instant::now(), options.or(&given.options));
    let Cut { panels, outer, mut warnings } = cut(given, &options, request)?;

    // Progress is that of the whole, so it starts once the panels are known.
    let spent = started.elapsed();
    let sum = |of: fn(&Report) -> f64| panels.iter().map(|panel| of(&panel.report)).sum::<f64>();
    let (value, lower_bound) = (sum(|report| report.best_value), sum(|report| report.lower_bound));
    let of_whole = |now: Progress| Progress {
        seconds: spent.as_secs_f64() + now.seconds,
        value: value + now.value,
        lower_bound: lower_bound + now.lower_bound,
    };
    let tell = |now| request.monitor.tell(of_whole(now));
    let options = Options { time_limit: options.time_limit.map(|limit| limit.saturating_sub(spent)), ..options };
    let request = Request { monitor: request.monitor.on_progress(&tell), ..request };
    let mut outcome = lay_out_part(&outer.diagram, &options, request, share(&outer, given))?;
    outcome.report.history.iter_mut().for_each(|entry| *entry = of_whole(*entry));
    outcome.report.seconds += spent.as_secs_f64();
    warnings.extend(outcome.warnings);
    if panels.is_empty() {
        return Ok(Outcome { warnings, ..outcome });
    }

    let pieces = panels.iter().map(|panel| (&panel.report, &panel.part, Some(panel.stand_in)));
    let pieces = pieces.chain([(&outcome.report, &outer, None)]).map(|(report, part, inside)| Piece {
        report,
        nodes: &part.nodes,
        edges: &part.edges,
        inside,
    });
    let report = Report::joined(&pieces.collect::<Vec<_>>());
    Ok(Outcome { drawing: join::drawing(given, &outer, outcome.drawing, panels), report, warnings })
}

/// The diagrams whose components are ordered, as the report lists them, each with its options and share of the work.
#[cfg(feature = "cli")]
pub(super) fn parts(given: &Diagram, options: &Options) -> Result<Vec<(Diagram, Options, f64)>, Error> {
    let options = options.or(&given.options);
    let Cut { panels, outer, .. } = cut(given, &options, Request::default())?;
    let inner = panels.into_iter().map(|panel| (inner_options(&options, share(&panel.part, given)), panel.part));
    let with_share = |(options, part): (Options, Part)| {
        let share = share(&part, given);
        (part.diagram, options, share)
    };
    Ok(inner.chain([(options.clone(), outer)]).map(with_share).collect())
}

fn share(part: &Part, given: &Diagram) -> f64 {
    (part.nodes.len() + part.edges.len()) as f64 / (given.nodes.len() + given.edges.len()).max(1) as f64
}

/// The shape that is asked for is the page's.
fn inner_options(options: &Options, share: f64) -> Options {
    Options { aspect: None, time_limit: options.time_limit.map(|limit| limit.mul_f64(share)), ..options.clone() }
}

fn cut(given: &Diagram, options: &Options, request: Request) -> Result<Cut, Error> {
    let request = Request { monitor: request.monitor.on_progress(&|_| {}), ..request };
    let (mut remainder, mut panels, mut warnings) = (Remainder::new(given), Vec::new(), Vec::new());
    let headings = headings(given, options)?;
    for (index, cluster) in given.clusters.iter().enumerate().rev() {
        let Some(part) = remainder.panel(index) else { continue };
        let share = share(&part, given);
        let outcome = lay_out_part(&part.diagram, &inner_options(options, share), request, share)?;
        let mut drawing = outcome.drawing;
        drawing.clusters[0].frame = Rect::spanning(Point::origin(), drawing.size.into());
        match lead_out(given, &part, &mut drawing, &headings) {
            Ok(legs) => {
                let ports = legs.iter().map(|leg| Some(port(leg.as_ref()?, drawing.size)));
                let stand_in = remainder.replace(&part, drawing.size, ports);
                warnings.extend(outcome.warnings);
                panels.push(Panel { part, drawing, report: outcome.report, legs, stand_in });
            }
            Err(edge) => {
                let [tail, head] =
                    [&given.edges[edge].tail, &given.edges[edge].head].map(|end| &given.nodes[end.node].name);
                let message = format!(
                    "mlvo_rankdir of {:?} is ignored: the edge from {tail:?} to {head:?} finds no free way to its frame",
                    cluster.name
                );
                warnings.push(Warning { line: cluster.direction.map(|(_, line)| line), message });
            }
        }
    }
    Ok(Cut { panels, outer: remainder.outside(), warnings })
}

/// The way that each edge goes on the page, in the part that holds both its ends. Cycles turn some against its direction.
fn headings(given: &Diagram, options: &Options) -> Result<Vec<Vector>, Error> {
    let settings = &Settings { levels: Levels::Shortest, max_width: None, ..options.resolved() };
    let (mut remainder, mut headings) = (Remainder::new(given), vec![Vector::zeros(); given.edges.len()]);
    let mut note = |Part { diagram, edges, .. }: &Part| {
        let context =
            Context { diagram, settings, previous: &[], share: 1.0, watch: Watch::start(Monitor::default(), None) };
        let onward = diagram.direction.to_page(Vector::y());
        level::split(diagram).iter().try_for_each(|component| {
            for edge in level::assign(&context, component)?.edges {
                headings[edges[edge.id]] = if edge.reversed { -onward } else { onward };
            }
            Ok::<_, Error>(())
        })
    };
    for cluster in (0..given.clusters.len()).rev() {
        let Some(part) = remainder.panel(cluster) else { continue };
        note(&part)?;
        remainder.replace(&part, Vector::zeros(), std::iter::repeat(None));
    }
    note(&remainder.outside())?;
    Ok(headings)
}

/// The leg of each link that is seen inside the frame, or an edge that finds none.
fn lead_out(
    given: &Diagram,
    part: &Part,
    drawing: &mut Drawing,
    headings: &[Vector],
) -> Result<Vec<Option<Leg>>, usize> {
    let (seen, exits): (Vec<_>, Vec<_>) = (part.links.iter().enumerate())
        .filter(|(_, link)| given.edges[link.edge].visible)
        .filter_map(|(index, link)| {
            let onward = headings[link.edge];
            Some((index, Exit { end: link.inner_end.as_ref()?, way: if link.at_head { -onward } else { onward } }))
        })
        .unzip();
    let found = legs::find(&part.diagram, drawing, &exits).map_err(|exit| part.links[seen[exit]].edge)?;
    let mut legs = vec![None; part.links.len()];
    seen.into_iter().zip(found).for_each(|(index, leg)| legs[index] = Some(leg));
    Ok(legs)
}

/// Where a leg meets the frame of its panel.
fn port(leg: &Leg, size: Vector) -> Port {
    let gate = leg[leg.len() - 1];
    let (way, mut compass) = (gate - leg[leg.len() - 2], Vector::zeros());
    compass[way.iamax()] = way[way.iamax()].signum();
    Port { cell: Some(Rect::around(gate - size / 2.0, Vector::zeros())), compass: Some(compass) }
}
