//! One pass of the dynamic program, which keeps a limited number of states at each step.
//!
//! The states that do not fit are replaced by one that knows nothing and costs what the cheapest of
//! them did. So every placement below the target has a state at each step that costs no more than it.
//!
//! The cost of a real way is a sum of positive terms, and exact if they are whole. Only the estimate of
//! the costs ahead cancels large terms, so it starts below zero by all that rounding can add to it.

use super::plan::Step;
use super::state::State;
use crate::monitor::Watch;

/// What some of the nodes cost at least in any placement below the target.
#[derive(Clone, Copy, Default)]
pub(super) struct Least {
    /// The edges among them, with their crossings.
    pub within: f64,
    /// Those, and the edges to the other nodes.
    pub touching: f64,
}

#[derive(Clone, Copy, Default)]
struct Costs {
    /// The edges among the placed nodes.
    within: f64,
    /// Those, and the edges from nodes that the state has forgotten to the nodes to come.
    settled: f64,
    /// The edges from the nodes that it knows, if each node to come could have its best column.
    ahead: f64,
}

impl Costs {
    fn touching(&self) -> f64 {
        self.settled + self.ahead
    }

    fn total(&self, rest: Least) -> f64 {
        (self.touching() + rest.within).max(self.within + rest.touching)
    }
}

/// A way into a state: from which one of the step before, and by which column. Column 0 is forgetting.
#[derive(Clone, Copy)]
struct Way {
    from: u32,
    column: u8,
}

pub(super) struct Pass<'a> {
    pub steps: &'a [Step],
    pub width: u8,
    pub crossing_price: f64,
    pub most_states: usize,
    pub target: f64,
    /// What rounding can add to [`Costs::ahead`].
    pub error: f64,
    /// Whether states that do not fit are simply dropped. Only the placement is then of any use.
    pub is_greedy: bool,
    /// For the last so many nodes.
    pub rest: &'a [Least],
    /// For the first so many nodes; the pass raises them.
    pub done: &'a mut [Least],
}

#[derive(Default)]
pub(super) struct Outcome {
    /// On the placements below the target.
    pub bound: f64,
    /// The best placement met, and whether no other is better.
    pub best: Option<(Vec<usize>, bool)>,
    pub work: u64,
}

/// Σ weight · (column − x)² over known neighbours, by its coefficients.
#[derive(Clone, Copy, Default)]
struct Parabola([f64; 3]);

impl Parabola {
    fn of(state: &State, springs: &[(usize, f64)]) -> Self {
        let known = springs.iter().filter_map(|&(slot, weight)| Some((state.column(slot)?, weight)));
        known.fold(Self::default(), |sum, (column, weight)| sum.with(column, weight))
    }

    fn with(self, column: u8, weight: f64) -> Self {
        let (column, [a, b, c]) = (f64::from(column), self.0);
        Self([a + weight, b + weight * column, c + weight * column * column])
    }

    fn at(self, column: u8) -> f64 {
        let (column, [a, b, c]) = (f64::from(column), self.0);
        (a * column - 2.0 * b) * column + c
    }

    /// Over a range of columns.
    fn least(self, columns: u32) -> f64 {
        let nearest = (self.0[1] / self.0[0] + 0.5) as u8;
        self.at(nearest.max(columns.trailing_zeros() as u8).min(columns.ilog2() as u8))
    }
}

/// [`Parabola::at`] without its cancellation.
fn slant(state: &State, springs: &[(usize, f64)], column: u8) -> f64 {
    let known = springs.iter().filter_map(|&(slot, weight)| Some((state.column(slot)?, weight)));
    known.map(|(other, weight)| weight * f64::from(other.abs_diff(column)).powi(2)).sum()
}

/// The states after a step. Each has its costs, and whether its way is a real placement.
#[derive(Default)]
struct Layer {
    states: Vec<(State, Costs, bool)>,
    ways: Vec<Way>,
}

impl Pass<'_> {
    pub fn run(self, watch: Watch) -> Outcome {
        let mut outcome = Outcome::default();
        let nothing = Costs { ahead: -self.error, ..Costs::default() };
        let (mut states, mut ways) = (vec![(State::default(), nothing, true)], Vec::new());
        let (mut candidates, mut table) = (Vec::new(), Vec::new());
        for (now, step) in self.steps.iter().enumerate() {
            if watch.interruption().is_some() {
                return outcome;
            }
            let rest = self.rest[self.steps.len() - now - 1];
            outcome.work += self.expand(step, &states, rest, &mut candidates);
            let layer = self.select(step, &states, &mut candidates, &mut table);
            outcome.work += 60 * layer.states.len() as u64 + 25 * candidates.len() as u64 + 300;
            states = layer.states;
            ways.push(layer.ways);
            let least =
                |of: &dyn Fn(&Costs) -> f64| states.iter().map(|state| of(&state.1)).fold(f64::INFINITY, f64::min);
            let done = &mut self.done[now + 1];
            done.within = done.within.max(least(&|costs| costs.within));
            done.touching = done.touching.max(least(&Costs::touching));
            outcome.bound = outcome.bound.max(least(&|costs| costs.total(rest)));
            if states.is_empty() {
                return outcome;
            }
        }
        outcome.best = states.iter().position(|state| state.2).map(|mut index| {
            let is_optimal = states.iter().all(|state| state.1.settled >= states[index].1.settled);
            let mut columns = vec![0; self.steps.len()];
            for (step, ways) in self.steps.iter().zip(&ways).rev() {
                (columns[step.node], index) = (usize::from(ways[index].column) - 1, ways[index].from as usize);
            }
            (columns, is_optimal)
        });
        outcome
    }

    /// Lists the ways on from `states` that may stay below the target. Returns the work spent.
    fn expand(
        &self,
        step: &Step,
        states: &[(State, Costs, bool)],
        rest: Least,
        candidates: &mut Vec<(Costs, Way)>,
    ) -> u64 {
        candidates.clear();
        let (mut ahead, mut tried) = (Vec::new(), 0);
        for (from, (state, costs, _)) in (0..).zip(states) {
            let own = Parabola::of(state, &step.springs);
            let others = costs.ahead - own.least(step.columns);
            ahead.clear();
            ahead.extend(step.ahead.iter().map(|next| Parabola::of(state, &next.springs)));
            let before: f64 = ahead.iter().zip(&step.ahead).map(|(sum, next)| sum.least(next.columns)).sum();
            let mut open = state.open_columns(step);
            while open != 0 {
                let column = open.trailing_zeros() as u8;
                open &= open - 1;
                let slant = if self.error == 0.0 { own.at(column) } else { slant(state, &step.springs, column) };
                let cost = slant + self.crossing_price * state.crossings(step, column) as f64;
                let mut costs = Costs { within: costs.within + cost, settled: costs.settled + cost, ahead: others };
                if costs.total(rest) < self.target {
                    tried += 1;
                    let after = ahead
                        .iter()
                        .zip(&step.ahead)
                        .map(|(sum, next)| sum.with(column, next.weight).least(next.columns));
                    costs.ahead += after.sum::<f64>() - before;
                    candidates.extend((costs.total(rest) < self.target).then_some((costs, Way { from, column })));
                }
            }
        }
        let reads = step.springs.len() + step.ahead.iter().map(|next| 3 + next.springs.len()).sum::<usize>();
        (states.len() * (40 + 3 * reads + (2 + step.crossers.len()) * usize::from(self.width))
            + tried * 5 * step.ahead.len()) as u64
    }

    /// The states that the cheapest `candidates` lead to, and one that stands for all others.
    fn select(
        &self,
        step: &Step,
        states: &[(State, Costs, bool)],
        candidates: &mut [(Costs, Way)],
        table: &mut Vec<u32>,
    ) -> Layer {
        let bits = (3 * candidates.len().min(self.most_states) + 2).ilog2() + 1;
        table.clear();
        table.resize(1 << bits, u32::MAX);
        let (mut layer, mut rest) = (Layer::default(), candidates);
        // Many ways lead to the same state, so it takes a few helpings to fill the layer.
        while !rest.is_empty() && 16 * layer.states.len() <= 15 * self.most_states {
            let room = (self.most_states - layer.states.len()).max(self.most_states / 4);
            if room < rest.len() {
                rest.select_nth_unstable_by(room, |a, b| a.0.touching().total_cmp(&b.0.touching()));
            }
            let helping;
            (helping, rest) = rest.split_at_mut(room.min(rest.len()));
            for &mut (mut costs, way) in helping {
                let (state, _, is_real) = &states[way.from as usize];
                let Some(state) = state.after(step, way.column, self.width) else { continue };
                if costs.within < costs.settled && step.kept.iter().all(|&slot| state.column(slot).is_some()) {
                    costs.within = costs.settled;
                }
                let mut place = (state.fingerprint() >> (64 - bits)) as usize;
                while layer.states.get(table[place] as usize).is_some_and(|known| known.0 != state) {
                    place = (place + 1) & (table.len() - 1);
                }
                if let Some((_, known, was_real)) = layer.states.get_mut(table[place] as usize) {
                    known.within = known.within.min(costs.within);
                    if (costs.settled, !is_real) < (known.settled, !*was_real) {
                        (known.settled, *was_real, layer.ways[table[place] as usize]) = (costs.settled, *is_real, way);
                    }
                } else {
                    table[place] = layer.states.len() as u32;
                    layer.states.push((state, costs, *is_real));
                    layer.ways.push(way);
                }
            }
        }
        let forgotten = rest.iter().filter(|_| !self.is_greedy).map(|(costs, _)| (costs.within, costs.touching()));
        if let Some((within, settled)) = forgotten.reduce(|a, b| (a.0.min(b.0), a.1.min(b.1))) {
            layer.states.push((State::default(), Costs { within, settled, ahead: -self.error }, false));
            layer.ways.push(Way { from: 0, column: 0 });
        }
        layer
    }
}
