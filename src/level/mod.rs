//! Chooses levels: a diagram in, a level graph for each component out.
//!
//! Pins, rank sets and least lengths are kept, and edges point downwards unless they close a cycle.
//! Edges are as short as their weights allow, unless the page would be too wide to read.

mod components;
mod constraints;
mod cycles;
mod fold;
mod graph;
mod page;
mod ranking;
mod trees;

pub(crate) use components::{Component, split};
pub(crate) use cycles::acyclic_places;
pub(crate) use fold::FEWEST_IN_A_BLOCK;
pub(crate) use graph::{Edge, LevelGraph, Node, Step};
pub(crate) use page::{Screen, clearance, node_widths};
pub(crate) use trees::Child;

use crate::diagram::Diagram;
use crate::error::Error;
use crate::monitor::Watch;
use crate::options::{Levels, Settings};
use constraints::{Constraints, Cost};
use page::{Estimator, PAGE_OVER_ROW};
use ranking::Ranking;

/// A page has room to spread if its height takes a screen this many times as wide as its fullest row.
const TALL: f64 = 2.5;
/// An order that ignores the width seldom makes a page more than this many times as wide as its fullest row.
const LOOSEST_ORDER: f64 = 1.5;

/// What the stages that search need to know beyond the component.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub diagram: &'a Diagram,
    pub settings: &'a Settings,
    /// The level and column that each node of the diagram had in an earlier layout, or empty.
    pub previous: &'a [Option<(usize, usize)>],
    /// The part of the work budget that this component may use.
    pub share: f64,
    pub watch: Watch<'a>,
}

/// Climbs the ladder of [`Step`]s, and stops at the first whose page can be read.
pub(crate) fn assign(context: &Context, component: &Component) -> Result<LevelGraph, Error> {
    let (settings, graph) = (context.settings, &component.graph);
    let (mut ranking, mut levels) = shortest(context, component, Cost::Length);
    // This refuses what is too large before any more work goes into it.
    let level_count = graph.with_levels(&levels)?.level_count;
    let estimator = Estimator::new(context.diagram, settings, graph, level_count);
    let may_fold = settings.levels == Levels::Auto;
    if may_fold {
        levels = fold::with_loose_blocks(component, &ranking, &estimator, levels);
    }
    let mut step =
        if estimator.width(&levels, Step::Plain) <= estimator.screen.readable { Step::Plain } else { Step::Shared };
    if may_fold && step == Step::Shared && settings.shares_tracks() && graph.is_tangle() {
        (ranking, levels) = shortest(context, component, Cost::Ink);
        levels = fold::with_loose_blocks(component, &ranking, &estimator, levels);
    }
    if may_fold
        && (step == Step::Shared || estimator.screen.is_asked_for)
        && let Some(folded) = fold::fold(context, graph, &ranking, &estimator, &levels)
    {
        (levels, step) = (folded, Step::Folded);
    }
    if let Some(capacity) = settings.max_width {
        levels = ranking.staggered(&levels, capacity);
    }
    debug_assert!(ranking.admits(&levels), "the levels break a rank set, a least length or a pin");
    let is_asked_for = settings.aspect.is_some() || settings.max_width.is_some();
    let (row, height) = (estimator.width(&levels, step), estimator.height(&levels));
    let is_tall = estimator.screen.aspect * height > TALL * row;
    let is_cramped = step == Step::Folded || (step == Step::Shared && (is_asked_for || !is_tall));
    let free_width = match step {
        _ if is_asked_for => 0.0,
        // A folding has to keep the width that it was chosen for.
        Step::Folded => estimator.screen.free_row(height).min(PAGE_OVER_ROW * row),
        _ => estimator.screen.free_row(height),
    };
    let free_width = (is_cramped || LOOSEST_ORDER * row > free_width).then_some(free_width);
    Ok(LevelGraph { step, is_cramped, free_width, ..graph.with_levels(&levels)? })
}

/// The levels with the least `cost`. Where a cycle through a cluster's anchor stretches that cluster
/// over empty levels, it is broken at the cluster, if that saves more of them than it turns edges.
fn shortest(context: &Context, component: &Component, cost: Cost) -> (Ranking, Vec<usize>) {
    let (diagram, graph) = (context.diagram, &component.graph);
    let rank = |whole: &[bool]| {
        let ranking = Ranking::new(diagram, component, Constraints::new(diagram, component, cost, whole));
        let levels = ranking.shortest();
        (ranking, levels)
    };
    let usual = rank(&[]);
    let empty = cycles::empty_levels(graph, &usual.1);
    let anchored = cycles::anchored_clusters(diagram, graph);
    let whole: Vec<_> = anchored.into_iter().zip(empty).map(|(is_anchored, empty)| is_anchored && empty > 0).collect();
    if !whole.contains(&true) {
        return usual;
    }
    let faults = |levels: &[usize]| {
        let upwards = graph.edges.iter().filter(|edge| levels[edge.upper] > levels[edge.lower]).count();
        cycles::empty_levels(graph, levels).into_iter().fold(upwards, usize::saturating_add)
    };
    let other = rank(&whole);
    if faults(&other.1) < faults(&usual.1) { other } else { usual }
}
