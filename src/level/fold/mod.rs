//! Takes the shortest levels of a component, and proposes levels that give its page a better shape.
//!
//! Every proposal keeps rank sets, least lengths and the limit on a level's nodes. Pins are not
//! known here, so a component with pins is never folded.

mod balance;
mod cells;
mod loads;
mod loose;
mod model;
mod shelves;
mod twins;

pub(crate) use loose::FEWEST_IN_A_BLOCK;

use super::Context;
use super::components::Component;
use super::ranking::Ranking;
use super::shape::Shape;
use crate::diagram::Curves;
use crate::options::{Effort, Style};
use crate::support::random::Random;
use loads::Loads;
use loose::Loose;
use model::Model;
use shelves::Pattern;

/// A component with fewer nodes keeps its plain rows unless a shape is asked for.
const FEWEST_FOLDED: usize = 20;
/// With fewer, it is folded only if it is twice as wide as the screen for its height.
const FEWEST_IN_A_LARGE_GRAPH: usize = 40;
/// How much wider a page is than its fullest row.
const PAGE_OVER_ROW: f64 = 1.25;
/// Beyond this many nodes, annealing finds no good order from scratch, and then no better levels.
const MOST_ORDERED: usize = 1500;
const MOST_BALANCED: usize = 20_000;
/// Of clusters times levels.
const MOST_ROWS: usize = 1_000_000;
/// Folding may double the levels that long edges pass, and add this many: as tracks, and as dummies.
const MOST_NEW_PASSES: [usize; 2] = [1_000_000, 30_000];
/// A page that is at most this much wider than wanted gets no further levels.
const WIDE_ENOUGH: f64 = 1.4;
/// Moves for each node, in each kind of annealing.
const BALANCING_SWEEPS: f64 = 100.0;
const ORDERING_SWEEPS: f64 = 1000.0;

pub(super) struct Proposal {
    pub levels: Vec<usize>,
    /// The order that the levels were chosen with.
    pub keys: Option<Vec<f64>>,
}

pub(super) struct Folder<'a> {
    context: &'a Context<'a>,
    ranking: &'a Ranking,
    model: Model<'a>,
    loose: Loose,
}

fn level_count(levels: &[usize]) -> usize {
    levels.iter().max().map_or(0, |last| last + 1)
}

impl<'a> Folder<'a> {
    pub fn new(
        context: &'a Context,
        component: &'a Component,
        ranking: &'a Ranking,
        shortest: &[usize],
        shape: Shape,
    ) -> Self {
        let model = Model::new(context.diagram, context.settings, &component.graph, ranking, shortest, shape);
        let mut is_ranked = vec![false; shortest.len()];
        component.rank_sets.iter().flat_map(|set| &set.nodes).for_each(|&node| is_ranked[node] = true);
        Self { context, ranking, loose: Loose::new(&model, &is_ranked), model }
    }

    pub fn with_loose_blocks(&self, mut levels: Vec<usize>) -> Vec<usize> {
        if self.loose.form_blocks(&self.model, &mut levels) { self.ranking.legal(&levels) } else { levels }
    }

    /// The estimated width of the page, unless there are too many rows to tell.
    fn width(&self, levels: &[usize]) -> Option<f64> {
        let count = level_count(levels);
        (count <= MOST_ROWS / (self.model.graph.clusters.len() + 1))
            .then(|| PAGE_OVER_ROW * Loads::new(&self.model, levels, count).fullest())
    }

    /// Whether the later stages can still afford the long edges of `levels`.
    fn is_affordable(&self, levels: &[usize], plain: &[usize]) -> bool {
        let passes = |levels: &[usize]| -> usize {
            self.model
                .graph
                .edges
                .iter()
                .map(|edge| levels[edge.upper].abs_diff(levels[edge.lower]).saturating_sub(1))
                .sum()
        };
        let most = 2 * passes(plain) + MOST_NEW_PASSES[usize::from(self.context.settings.style == Style::Proper)];
        passes(levels) <= most
    }

    /// Whether the page of `plain` is large enough to be folded.
    pub fn applies(&self, plain: &[usize]) -> bool {
        let (shape, is_orthogonal) = (self.model.shape, self.context.diagram.curves == Curves::Orthogonal);
        let widest_plain = match plain.len() {
            _ if self.context.settings.aspect.is_some() => 0.0,
            ..FEWEST_FOLDED => f64::INFINITY,
            FEWEST_FOLDED..FEWEST_IN_A_LARGE_GRAPH => {
                shape.screen.widest_plain.max(2.0 * shape.fitting_width(level_count(plain)))
            }
            _ => shape.screen.widest_plain,
        };
        // Folding adds bends, which orthogonal edges show most.
        let widest_plain = widest_plain * if is_orthogonal { 2.0 } else { 1.0 };
        self.width(plain)
            .is_some_and(|width| width > widest_plain || self.ranking.fullest_level(plain) > self.model.capacity)
    }

    /// The levels of an earlier layout, as far as they are still possible. New nodes follow their neighbours.
    pub fn as_before(&self, plain: &[usize]) -> Option<Proposal> {
        let before = |node: &super::Node| Some(self.context.previous.get(node.id).copied()??.0);
        let known: Vec<_> = self.model.graph.nodes.iter().map(before).collect();
        (2 * known.iter().flatten().count() > known.len()).then_some(())?;
        let [above, below] = &self.model.limits;
        let beside = |node: usize| {
            let next = below[node]
                .iter()
                .filter_map(|&(other, length)| Some(known[other as usize]?.saturating_sub(length as usize)));
            if above[node].is_empty() { next.min().unwrap_or(plain[node]) } else { 0 }
        };
        // A report from elsewhere may have any level.
        let most = level_count(plain) + plain.len();
        let wished: Vec<_> =
            (0..plain.len()).map(|node| known[node].unwrap_or_else(|| beside(node)).min(most)).collect();
        Some(Proposal { levels: self.ranking.without_empty_levels(self.ranking.legal(&wished)), keys: None })
    }

    /// Whether `proposal` is likely to have a better page than `plain`, by their fullest rows.
    pub fn is_promising(&self, proposal: &Proposal, plain: &[usize]) -> bool {
        let cost = |levels: &[usize]| self.width(levels).map(|width| self.model.shape.cost(width, level_count(levels)));
        cost(&proposal.levels).is_some_and(|folded| cost(plain).is_none_or(|plain| folded < plain))
    }

    pub fn proposals(&self, plain: &[usize]) -> Vec<Proposal> {
        let graph = self.model.graph;
        let in_trees: usize = graph.families.iter().map(|family| family.children.len()).sum();
        let is_tangled = 2 * graph.edges.len() > 3 * plain.len() && 3 * in_trees < plain.len();
        let shelved = if is_tangled { None } else { self.shelved(plain) };
        let is_tree = 10 * in_trees >= 9 * (plain.len() - 1) && self.context.settings.max_width.is_none();
        let annealed = if is_tree && shelved.is_some() { None } else { self.annealed(plain) };
        shelved.into_iter().chain(annealed).collect()
    }

    /// The pattern of shelves with the best page, if any beats `plain`.
    fn shelved(&self, plain: &[usize]) -> Option<Proposal> {
        let (shape, width) = (self.model.shape, self.width(plain)?);
        let tried = |pattern: Pattern| {
            let (shifts, widest) = shelves::shifts(&self.model, pattern);
            let wished = || plain.iter().zip(&shifts).map(|(&level, shift)| level as isize + shift);
            let top = wished().min()?;
            let levels = self.ranking.legal(&wished().map(|level| (level - top) as usize).collect::<Vec<_>>());
            (self.is_affordable(&levels, plain) && self.context.watch.interruption().is_none()).then_some(())?;
            // Moving whole subtrees is more of a change than staggering leaves.
            let change = if pattern.most_width.is_finite() { 0.5 } else { 0.1 }
                * (level_count(&levels) as f64 / level_count(plain) as f64).ln();
            Some((shape.cost(self.width(&levels)?.max(widest), level_count(&levels)) + change, levels))
        };
        let (plain_cost, _) = tried(Pattern { leaf_rows: 1, most_width: f64::INFINITY })?;
        (width > shape.fitting_width(level_count(plain)) || self.context.settings.max_width.is_some()).then_some(())?;
        let leaves = self.model.graph.families.iter().map(|family| family.children.len()).max()?;
        let rows = std::iter::successors(Some(1), |rows| Some(rows + 1 + rows / 3))
            .take_while(|rows| 2 * rows <= leaves.max(2));
        let widths = std::iter::successors(Some(width / 1.6), |width| Some(width / 1.3));
        let widths = widths.take_while(|&width| width > shape.fitting_width(level_count(plain)) / 2.0);
        let best = |patterns: &mut dyn Iterator<Item = Pattern>| {
            patterns.filter_map(|pattern| Some((tried(pattern)?, pattern))).min_by(|a, b| a.0.0.total_cmp(&b.0.0))
        };
        let (staggered, pattern) = best(&mut rows.map(|leaf_rows| Pattern { leaf_rows, most_width: f64::INFINITY }))?;
        let moved = best(&mut widths.map(|most_width| Pattern { most_width, ..pattern })).map(|(moved, _)| moved);
        let (cost, levels) = moved.filter(|moved| moved.0 < staggered.0).unwrap_or(staggered);
        (cost < plain_cost - 0.2).then_some(Proposal { levels, keys: None })
    }

    fn annealed(&self, plain: &[usize]) -> Option<Proposal> {
        let (model, watch, count) = (&self.model, self.context.watch, plain.len());
        (count <= MOST_BALANCED).then_some(())?;
        let effort = if self.context.settings.effort == Effort::Fast { 0.15 } else { 1.0 };
        let sweeps = |usual: f64, most_moves: f64| (effort * usual.min(most_moves / count as f64)) as usize;
        let mut random = Random::new(self.context.settings.seed);
        let filled = PAGE_OVER_ROW * model.widths.iter().sum::<f64>();
        let mut wanted = (filled / model.shape.fitting_width(1)).sqrt().max(1.1 * count as f64 / model.capacity as f64);
        let mut best: Option<(f64, Loads)> = None;
        // Clusters and chains leave cells empty, and how many shows only afterwards.
        for _ in 0..3 {
            let start = self.ranking.legal(&stretched(plain, wanted.min(count as f64) as usize));
            self.width(&start)?;
            let mut loads =
                Loads::new(model, &start, level_count(&start).max(wanted as usize).min(level_count(&start) + count));
            balance::anneal(&mut loads, sweeps(BALANCING_SWEEPS, 1e6), watch, &mut random);
            let (width, levels) = (PAGE_OVER_ROW * loads.fullest(), loads.level_count);
            let (cost, excess) = (model.shape.cost(width, levels), width / model.shape.fitting_width(levels));
            if best.as_ref().is_some_and(|best| best.0 <= cost) {
                break;
            }
            best = Some((cost, loads));
            wanted = levels as f64 * excess.sqrt() + 0.5;
            if excess < WIDE_ENOUGH {
                break;
            }
        }
        let (_, mut loads) = best?;
        let clustered = model.graph.nodes.iter().filter(|node| node.cluster.is_some()).count();
        let mut keys = (count <= MOST_ORDERED && 3 * clustered < count).then(|| {
            cells::anneal(&mut loads, sweeps((6.0 * count as f64).min(ORDERING_SWEEPS), 1.5e6), watch, &mut random)
        });
        let mut levels = self.ranking.without_empty_levels(loads.into_levels());
        twins::sort(model, &mut levels, keys.as_deref_mut().unwrap_or(&mut []));
        self.is_affordable(&levels, plain).then_some(Proposal { levels, keys })
    }
}

/// `levels` spread over `count` levels, if they take fewer.
fn stretched(levels: &[usize], count: usize) -> Vec<usize> {
    let now = level_count(levels);
    levels.iter().map(|level| level * count.max(now) / now).collect()
}
