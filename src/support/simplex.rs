//! Minimises a convex cost of differences between variables: the solver behind levels, columns and
//! coordinates.
//!
//! It is a network simplex that pivots in many places at once. Arcs that are exactly met form a
//! forest, whose trees move as rigid bodies. Each sweep cuts the arcs that carry more tension than
//! they can hold, then slides every body downhill, joining it to what it runs into.
//!
//! Takes feasible positions. They stay feasible and never get worse, so the work may run out at any
//! time. Without stiffness, whole numbers stay whole.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use chacha20::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::support::lists::Lists;

/// A cost on the stretch `x[to] - x[from] - gap`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Arc {
    from: u32,
    to: u32,
    gap: f64,
    /// The cost of a unit of positive, and of negative, stretch.
    stretched: f32,
    squeezed: f32,
    /// The second derivative of the cost.
    stiffness: f32,
}

impl Arc {
    /// `to` lies at least `gap` beyond `from`, and each further unit costs `pull`.
    pub fn at_least(from: usize, to: usize, gap: f64, pull: f64) -> Self {
        Self { squeezed: f32::INFINITY, ..Self::spring(from, to, gap, pull, 0.0) }
    }

    /// Costs `pull * |stretch| + stiffness * stretch² / 2`.
    pub fn spring(from: usize, to: usize, gap: f64, pull: f64, stiffness: f64) -> Self {
        let pull = pull as f32;
        Self { from: from as u32, to: to as u32, gap, stretched: pull, squeezed: pull, stiffness: stiffness as f32 }
    }

    /// Costs `pull` for each unit that `to` falls short of `gap` beyond `from`.
    pub fn prop(from: usize, to: usize, gap: f64, pull: f64) -> Self {
        Self { stretched: 0.0, ..Self::spring(from, to, gap, pull, 0.0) }
    }

    /// `to` lies exactly `gap` beyond `from`. Rigid arcs must not form a cycle.
    pub fn rigid(from: usize, to: usize, gap: f64) -> Self {
        Self::spring(from, to, gap, f64::INFINITY, 0.0)
    }

    pub fn ends(&self) -> (usize, usize) {
        (self.from as usize, self.to as usize)
    }

    fn other(&self, end: usize) -> usize {
        (self.from ^ self.to) as usize ^ end
    }

    /// How the stretch changes when `end` moves up by one.
    fn rate(&self, end: usize) -> f64 {
        if end == self.to as usize { 1.0 } else { -1.0 }
    }

    /// The force that the change of slope at zero stretch can take up.
    fn grip(&self) -> f64 {
        f64::from(self.stretched) + f64::from(self.squeezed)
    }
}

/// Improves `positions` until no force above `tolerance` is left, or about `work` arcs were visited.
pub(crate) fn minimise(arcs: &[Arc], positions: &mut [f64], tolerance: f64, work: u64) {
    let sweeps = work / (arcs.len() + positions.len() + 1) as u64;
    let mut solver = Solver::new(arcs, positions, tolerance);
    let mut random = ChaCha8Rng::seed_from_u64(0);
    for _ in 0..sweeps.max(1) {
        let bodies = solver.cut_overloaded_arcs(&mut random);
        let mut settled = true;
        for body in bodies {
            settled &= !solver.slide(body);
        }
        if settled {
            break;
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Stretched,
    Squeezed,
    Locked,
}

const NONE: u32 = u32::MAX;

struct Solver<'a> {
    arcs: &'a [Arc],
    positions: &'a mut [f64],
    tolerance: f64,
    incident: Lists<u32>,
    states: Vec<State>,
    /// A body is named after one member, from which `next` chains the others.
    body: Vec<u32>,
    next: Vec<u32>,
    sizes: Vec<u32>,
    /// Arcs that the sliding body approaches, by the bits of their distance, which sort like it.
    ahead: BinaryHeap<Reverse<(u64, u32)>>,
}

/// A body on its way. Its members' stored positions lag by `direction * distance`.
struct Slide {
    body: usize,
    direction: f64,
    distance: f64,
}

impl<'a> Solver<'a> {
    fn new(arcs: &'a [Arc], positions: &'a mut [f64], tolerance: f64) -> Self {
        let count = positions.len();
        let ends = (0..).zip(arcs).filter(|(_, arc)| arc.from != arc.to);
        let incident = Lists::new(count, ends.flat_map(|(id, arc)| [(arc.from as usize, id), (arc.to as usize, id)]));
        let state = |arc: &Arc| match positions[arc.to as usize] - positions[arc.from as usize] - arc.gap {
            _ if arc.stretched.is_infinite() => State::Locked,
            stretch if stretch < 0.0 && arc.squeezed.is_finite() => State::Squeezed,
            _ => State::Stretched,
        };
        let states = arcs.iter().map(state).collect();
        let (body, next, sizes) = (vec![0; count], vec![NONE; count], vec![0; count]);
        Self { arcs, positions, tolerance, incident, states, body, next, sizes, ahead: BinaryHeap::new() }
    }

    fn tension(&self, id: usize, stretch: f64) -> f64 {
        let arc = &self.arcs[id];
        match self.states[id] {
            State::Stretched => f64::from(arc.stiffness) * stretch + f64::from(arc.stretched),
            State::Squeezed => f64::from(arc.stiffness) * stretch - f64::from(arc.squeezed),
            State::Locked => 0.0,
        }
    }

    /// The forest with parents before children: each variable and the arc to its parent. Random
    /// roots keep degenerate pivots from cycling.
    fn forest(&self, random: &mut ChaCha8Rng) -> Vec<(u32, u32)> {
        let count = self.positions.len();
        let mut seen = vec![false; count];
        let mut order = Vec::with_capacity(count);
        let first = random.random_range(0..count.max(1));
        for root in (first..count).chain(0..first) {
            if std::mem::replace(&mut seen[root], true) {
                continue;
            }
            let mut cursor = order.len();
            order.push((root as u32, NONE));
            while let Some(&(variable, arrival)) = order.get(cursor) {
                for &id in &self.incident[variable as usize] {
                    if self.states[id as usize] == State::Locked && id != arrival {
                        let child = self.arcs[id as usize].other(variable as usize);
                        seen[child] = true;
                        order.push((child as u32, id));
                    }
                }
                cursor += 1;
            }
        }
        order
    }

    /// Returns the bodies that a force is left on, outermost first.
    fn cut_overloaded_arcs(&mut self, random: &mut ChaCha8Rng) -> Vec<usize> {
        let mut forces = vec![0.0; self.positions.len()];
        for (id, arc) in self.arcs.iter().enumerate() {
            let (from, to) = arc.ends();
            let tension = self.tension(id, self.positions[to] - self.positions[from] - arc.gap);
            forces[from] += tension;
            forces[to] -= tension;
        }
        let forest = self.forest(random);
        let mut pushed = Vec::new();
        for &(variable, id) in forest.iter().rev() {
            let (variable, mut left_over) = (variable as usize, forces[variable as usize]);
            if let Some(arc) = self.arcs.get(id as usize) {
                let needed = left_over * arc.rate(variable);
                let mut held = needed.clamp(-f64::from(arc.squeezed), f64::from(arc.stretched));
                if (needed - held).abs() > self.tolerance {
                    self.states[id as usize] = if needed > held { State::Stretched } else { State::Squeezed };
                } else {
                    held = needed;
                }
                forces[arc.other(variable)] += held * arc.rate(variable);
                left_over = needed - held;
            }
            if left_over.abs() > self.tolerance {
                pushed.push(variable);
            }
        }
        for &(variable, id) in &forest {
            let variable = variable as usize;
            (self.body[variable], self.next[variable], self.sizes[variable]) = (variable as u32, NONE, 1);
            if id != NONE && self.states[id as usize] == State::Locked {
                self.join(self.body[self.arcs[id as usize].other(variable)] as usize, variable, 0.0);
            }
        }
        pushed
    }

    /// Moves the members of `guest` into `host`, and their stored positions by `shift`.
    fn join(&mut self, host: usize, guest: usize, shift: f64) {
        let mut member = guest;
        loop {
            self.body[member] = host as u32;
            self.positions[member] += shift;
            match self.next[member] {
                NONE => break,
                next => member = next as usize,
            }
        }
        self.next[member] = std::mem::replace(&mut self.next[host], guest as u32);
        self.sizes[host] += self.sizes[guest];
    }

    /// The upward force on `body`, and what it adds to the stiffness against the slide. Notes the
    /// arcs ahead of it in `found`, with the direction in which they lie.
    fn survey(&self, body: usize, slide: &Slide, found: &mut Vec<(f64, f64, u32)>) -> (f64, f64) {
        let position = |variable: usize| {
            let moving = self.body[variable] as usize == slide.body;
            self.positions[variable] + if moving { slide.direction * slide.distance } else { 0.0 }
        };
        let (mut force, mut stiffness, mut member) = (0.0, 0.0, body as u32);
        while member != NONE {
            for &id in &self.incident[member as usize] {
                let arc = &self.arcs[id as usize];
                let other = self.body[arc.other(member as usize)] as usize;
                if other == body {
                    continue;
                }
                let stretch = position(arc.to as usize) - position(arc.from as usize) - arc.gap;
                let rate = arc.rate(member as usize);
                force -= rate * self.tension(id as usize, stretch);
                if other == slide.body {
                    stiffness -= f64::from(arc.stiffness);
                    continue;
                }
                stiffness += f64::from(arc.stiffness);
                if arc.grip() > 0.0 {
                    let sign = if self.states[id as usize] == State::Stretched { 1.0 } else { -1.0 };
                    found.push((-sign * rate, slide.distance + (sign * stretch).max(0.0), id));
                }
            }
            member = self.next[member as usize];
        }
        (force, stiffness)
    }

    /// Slides a body while its force lasts. Returns whether anything may have changed.
    fn slide(&mut self, body: usize) -> bool {
        if self.body[body] as usize != body {
            return true;
        }
        let mut slide = Slide { body, direction: 0.0, distance: 0.0 };
        let mut found = Vec::new();
        let (upward, mut stiffness) = self.survey(body, &slide, &mut found);
        let mut force = upward.abs();
        slide.direction = upward.signum();
        self.ahead.clear();
        let mut stopped_by = None;
        while force > self.tolerance / 2.0 {
            let in_the_way = found.drain(..).filter(|&(direction, ..)| direction == slide.direction);
            self.ahead.extend(in_the_way.map(|(_, distance, id)| Reverse((distance.abs().to_bits(), id))));
            let rest = if stiffness > 1e-12 { slide.distance + force / stiffness } else { f64::INFINITY };
            let event = self.ahead.pop().map(|Reverse((bits, id))| (f64::from_bits(bits), id as usize));
            let Some((distance, id)) = event.filter(|&(distance, _)| distance < rest) else {
                slide.distance = if rest.is_finite() { rest } else { slide.distance };
                break;
            };
            force -= stiffness * (distance - slide.distance);
            slide.distance = distance;
            let arc = &self.arcs[id];
            let other = (self.body[arc.from as usize] ^ self.body[arc.to as usize]) as usize ^ body;
            if other == body {
                continue;
            }
            if arc.grip() < force {
                force -= arc.grip();
                self.states[id] = if self.states[id] == State::Stretched { State::Squeezed } else { State::Stretched };
            } else if self.sizes[other] > self.sizes[body] {
                // Only the larger body takes the smaller along, so that a sweep stays near linear.
                self.states[id] = State::Locked;
                stopped_by = Some(other);
                break;
            } else {
                let (upward, more_stiffness) = self.survey(other, &slide, &mut found);
                force += slide.direction * upward;
                stiffness += more_stiffness;
                self.states[id] = State::Locked;
                self.join(body, other, -slide.direction * slide.distance);
            }
        }
        let mut member = body as u32;
        while member != NONE {
            self.positions[member as usize] += slide.direction * slide.distance;
            member = self.next[member as usize];
        }
        if let Some(host) = stopped_by {
            self.join(host, body, 0.0);
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cost(arcs: &[Arc], positions: &[f64]) -> f64 {
        let cost = |arc: &Arc| match positions[arc.to as usize] - positions[arc.from as usize] - arc.gap {
            stretch if stretch < 0.0 => -stretch * f64::from(arc.squeezed),
            stretch => stretch * f64::from(arc.stretched),
        };
        arcs.iter().map(cost).sum()
    }

    /// A cost of this kind is at its minimum when no set of variables gains from one step up.
    #[test]
    fn linear_costs_reach_their_minimum() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        for _ in 0..500 {
            let count = random.random_range(2..9);
            let arcs: Vec<_> = (0..random.random_range(1..16))
                .map(|_| {
                    let from = random.random_range(0..count - 1);
                    let to = random.random_range(from + 1..count);
                    let (gap, pull) = (f64::from(random.random_range(0..3)), f64::from(random.random_range(0..4)));
                    if random.random() {
                        Arc::at_least(from, to, gap, pull)
                    } else {
                        Arc::spring(from, to, gap, pull, 0.0)
                    }
                })
                .collect();
            let mut positions: Vec<_> = (0..count).map(|variable| 3.0 * variable as f64).collect();
            minimise(&arcs, &mut positions, 1e-9, 100_000);
            let reached = cost(&arcs, &positions);
            assert!(reached.is_finite() && positions.iter().all(|x| x.fract() == 0.0));
            for set in 0..1 << count {
                let moved: Vec<_> = (0..count).map(|v| positions[v] + f64::from((set >> v) & 1)).collect();
                assert!(cost(&arcs, &moved) >= reached, "{arcs:?}");
            }
        }
    }

    #[test]
    fn stiffness_centres_a_variable_between_equal_pulls() {
        let arcs =
            [Arc::at_least(1, 2, 10.0, 0.0), Arc::spring(0, 1, 0.0, 1.0, 0.01), Arc::spring(0, 2, 0.0, 1.0, 0.01)];
        let mut positions = [0.0, 0.0, 50.0];
        minimise(&arcs, &mut positions, 1e-6, 10_000);
        assert!((positions[0] - positions[1] - 5.0).abs() < 1e-3 && (positions[2] - positions[0] - 5.0).abs() < 1e-3);
    }
}
