//! Chooses levels: a diagram in, level graphs for each component out.
//!
//! Pins, rank sets and least lengths are kept, and edges point downwards unless they close a cycle.
//! Edges are as short as their weights allow, unless the levels are folded for a better page.

mod components;
mod constraints;
mod cycles;
mod fold;
mod graph;
mod ranking;
mod shape;
mod trees;

pub(crate) use components::{Component, split};
pub(crate) use cycles::acyclic_places;
pub(crate) use fold::FEWEST_IN_A_BLOCK;
pub(crate) use graph::{Edge, LevelGraph, Node};
pub(crate) use shape::{SCREEN_WIDTH, Screen, Shape, node_widths};

use crate::diagram::Diagram;
use crate::error::Error;
use crate::monitor::Watch;
use crate::options::{Effort, Levels, Settings};
use constraints::Constraints;
use fold::{Folder, Proposal};
use ranking::Ranking;

/// Components larger than this, in nodes and edges, try only one way to the shortest edges.
const MOST_TO_COMPARE: usize = 1000;

/// With more nodes, a sketch is too rough to tell the better of two levellings.
const MOST_TO_SKETCH: usize = 1500;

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

pub(crate) struct Levelling {
    pub graph: LevelGraph,
    /// For each node, a key of the order that the levels were chosen with.
    pub keys: Option<Vec<f64>>,
    pub is_folded: bool,
}

/// The levellings of a component that are worth a sketch, at least one, and how to judge their pages.
pub(crate) struct Levellings {
    pub list: Vec<Levelling>,
    pub shape: Shape,
}

pub(crate) fn levellings(context: &Context, component: &Component) -> Result<Levellings, Error> {
    let (diagram, settings, graph) = (context.diagram, context.settings, &component.graph);
    let (ranking, shortest) = shortest(context, component);
    // This refuses what is too large before any more work goes into it.
    let level_count = graph.with_levels(&shortest[0])?.level_count;
    let shape = Shape::new(diagram, settings, graph, level_count);
    let is_pinned = |node: &Node| diagram.nodes[node.id].level.or(diagram.nodes[node.id].column).is_some();
    let folds = settings.levels == Levels::Auto && !graph.nodes.iter().any(is_pinned);
    let (mut plain, mut folded) = (shortest.clone(), Vec::new());
    if folds && graph.nodes.len() > 2 {
        let folder = Folder::new(context, component, &ranking, &shortest[0], shape);
        plain = plain.into_iter().map(|levels| folder.with_loose_blocks(levels)).collect();
        if folder.applies(&plain[0]) {
            match folder.as_before(&plain[0]) {
                Some(proposal) => (plain, folded) = (Vec::new(), vec![proposal]),
                None => folded = folder.proposals(&plain[0]),
            }
            plain.truncate(if folded.is_empty() { usize::MAX } else { 1 });
            if graph.nodes.len() > MOST_TO_SKETCH && !plain.is_empty() {
                folded.retain(|proposal| folder.is_promising(proposal, &plain[0]));
                folded.truncate(1);
                plain.truncate(1 - folded.len());
            }
        }
    }
    let within_capacity = |levels: Vec<usize>| match settings.max_width {
        Some(_) => Proposal { levels: ranking.legal(&levels), keys: None },
        None => Proposal { levels, keys: None },
    };
    let plain = plain.into_iter().map(|levels| (within_capacity(levels), false));
    let levelling =
        |(Proposal { levels, keys }, is_folded)| Ok(Levelling { graph: graph.with_levels(&levels)?, keys, is_folded });
    let mut list: Vec<_> = plain.map(levelling).collect::<Result<_, Error>>()?;
    // A folding that is past a limit is no error, as long as the plain levels are not.
    list.extend(folded.into_iter().filter_map(|proposal| levelling((proposal, true)).ok()));
    if list.is_empty() {
        list.push(levelling((within_capacity(shortest[0].clone()), false))?);
    }
    Ok(Levellings { list, shape })
}

/// The ways to the shortest edges. Where a cycle stretches a cluster over empty levels, it is broken
/// outside the cluster, if that saves more of them than it turns edges.
fn shortest(context: &Context, component: &Component) -> (Ranking, Vec<Vec<usize>>) {
    let (diagram, settings, graph) = (context.diagram, context.settings, &component.graph);
    let most = if settings.effort != Effort::Fast && component.size() <= MOST_TO_COMPARE { 3 } else { 1 };
    let rank = |whole: &[bool]| {
        let ranking = Ranking::new(diagram, component, Constraints::new(diagram, component, whole), settings.max_width);
        let variants = ranking.shortest_variants(most);
        (ranking, variants)
    };
    let usual = rank(&[]);
    let empty = cycles::empty_levels(graph, &usual.1[0]);
    if empty.iter().all(|&count| count == 0) {
        return usual;
    }
    let on_cycles = cycles::clusters_on_cycles(diagram, graph);
    let whole: Vec<_> = on_cycles.into_iter().zip(empty).map(|(on_cycle, empty)| on_cycle && empty > 0).collect();
    if !whole.contains(&true) {
        return usual;
    }
    let faults = |levels: &[usize]| {
        let upwards = graph.edges.iter().filter(|edge| levels[edge.upper] > levels[edge.lower]).count();
        cycles::empty_levels(graph, levels).into_iter().fold(upwards, usize::saturating_add)
    };
    let other = rank(&whole);
    if faults(&other.1[0]) < faults(&usual.1[0]) { other } else { usual }
}
