//! One line of search: an arrangement that is sifted, and whose edges change their tracks in between.

use std::sync::Arc;

use super::arrangement::Arrangement;
use super::blocks::Blocks;
use super::descent::{self, Descent, Scored};
use super::grid::Grid;
use super::network::Network;
use super::regroup::regroup;
use super::rules::Rules;
use super::tracks::Fan;
use crate::level::Context;

const WARM_ROUNDS: usize = 3;
/// Among more blocks than this, edges stay on their first tracks.
const MOST_REGROUPED: usize = 6000;

/// A network with the rules that its arrangements are judged by.
pub(super) struct Space {
    pub network: Arc<Network>,
    pub rules: Rules,
}

impl Space {
    pub fn new(context: &Context, grid: &Grid, network: Arc<Network>) -> Arc<Self> {
        let rules = Rules::new(context, &grid.graph, &network, &grid.homes(), &grid.problem.precedences);
        Arc::new(Self { network, rules })
    }

    /// Of other blocks for the same nodes. The edges that `ignored` marks do not count.
    pub fn of(context: &Context, grid: &Grid, blocks: Blocks, ignored: &[bool]) -> Arc<Self> {
        let network = Network::new(context.diagram, &grid.graph, blocks, grid.network.written.clone(), ignored);
        Self::new(context, grid, Arc::new(network))
    }
}

#[derive(Clone)]
pub(super) struct Search<'a> {
    context: &'a Context<'a>,
    grid: &'a Grid,
    pub space: Arc<Space>,
    pub scored: Scored,
    /// Counts the descents, so that each draws its own random numbers.
    stream: u64,
}

impl<'a> Search<'a> {
    pub fn new(context: &'a Context, grid: &'a Grid, space: Arc<Space>, start: Arrangement, stream: u64) -> Self {
        let scored = Descent::new(context, &grid.graph, &space.network, &space.rules, 0).measure(start, 0);
        Self { context, grid, space, scored, stream: stream << 8 }
    }

    fn descend(&mut self, work: u64, step: impl FnOnce(&mut Descent, Scored) -> Scored) {
        self.stream += 1;
        let mut descent =
            Descent::new(self.context, &self.grid.graph, &self.space.network, &self.space.rules, self.stream);
        descent.allow(work);
        self.scored = step(&mut descent, std::mem::take(&mut self.scored));
    }

    /// A copy that draws other random numbers than every earlier one.
    pub fn fork(&mut self) -> Self {
        self.stream += 8;
        Self { stream: self.stream - 8, ..self.clone() }
    }

    pub fn settle(&mut self) {
        self.descend(0, |descent, scored| descent.measure(scored.arrangement, 8));
    }

    /// Moves only the runs that are no cells of the grid.
    pub fn choose_tracks(&mut self, work: u64) {
        let first = self.grid.problem.nodes.len();
        self.descend(work, |descent, scored| descent.choose_tracks(scored, first));
    }

    pub fn improve(&mut self, work: u64, balance: f64, noise: f64) {
        let rounds = if noise > 0.0 { WARM_ROUNDS } else { 0 };
        self.descend(work, |descent, scored| descent.improve(scored, balance, noise, rounds));
    }

    /// Deals the edges of `fans` to tracks anew, if that gives no worse a picture.
    pub fn regroup(&mut self, fans: &[Fan]) {
        let (context, grid, balance) = (self.context, self.grid, descent::balance(self.context));
        let is_affordable = self.space.rules.complete && self.space.network.list.len() <= MOST_REGROUPED;
        if fans.is_empty() || !is_affordable || context.watch.interruption().is_some() {
            return;
        }
        let prices = self.scored.prices(balance, self.scored.cost);
        let regrouped =
            regroup(context.diagram, &grid.graph, (&self.space.network, fans), &self.scored.arrangement, prices);
        let Some((blocks, arrangement)) = regrouped else { return };
        let mut next = Self::new(context, grid, Space::of(context, grid, blocks, &grid.overlay), arrangement, 0);
        next.stream = self.stream;
        next.descend(0, |descent, scored| descent.measure(scored.arrangement, 3));
        // New tracks are not yet sifted, and stand where they may widen the page.
        let is_fine = match self.scored.cost > 0.0 {
            true => next.scored.score_of_edges(balance) < self.scored.score_of_edges(balance) + 0.03,
            false => next.scored.cost == 0.0,
        };
        if is_fine {
            *self = next;
        }
    }
}
