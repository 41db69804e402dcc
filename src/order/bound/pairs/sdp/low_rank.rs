//! The low-rank engine: Z = VVᵀ with unit rows, an augmented Lagrangian, and L-BFGS on the spheres.

use std::collections::VecDeque;

use super::dense::{add_scaled, dot, vectorised};
use super::iterate::{Iterate, Vectors};
use super::lagrangian::{Lagrangian, RANK_STEP};
use super::model::Model;
use super::preconditioner::Preconditioner;
use super::{Engine, Random, cuts};
use crate::monitor::Watch;

const PENALTY: f32 = 0.2;
/// A softer penalty gives a minimum of lower rank that is found sooner, and so a tighter certificate.
const SETTLING_PENALTY: f32 = 0.04;
const STEPS_A_ROUND: usize = 10;
const REMEMBERED_STEPS: usize = 4;
const NEW_CUTS_A_ROW: usize = 4;
/// The rank grows by one step in this many rounds, up to a multiple of √ζ.
const ROUNDS_A_RANK_STEP: usize = 3;
const RANK_PER_ROOT: f32 = 4.5;
const MOST_RANK: usize = 192;
/// Each round shakes the vectors: a coordinate that has shrunk to zero would stay there, at a saddle.
const NOISE: f32 = 0.03;

pub(super) struct LowRank<'a> {
    model: &'a Model,
    lagrangian: Lagrangian<'a>,
    point: Vectors,
    history: VecDeque<Curvature>,
    /// The inverse curvature that the last step saw.
    step_size: f32,
    diagonal: Vec<f64>,
    rounds: usize,
}

/// A step, the change of the gradient along it, and the inverse of their product.
struct Curvature {
    step: Vec<f32>,
    change: Vec<f32>,
    inverse: f32,
}

fn most_rank(model: &Model) -> usize {
    ((RANK_PER_ROOT * (model.rows as f32).sqrt()) as usize / RANK_STEP * RANK_STEP).clamp(RANK_STEP, MOST_RANK)
}

impl Engine for LowRank<'_> {
    fn round_work(&self) -> u64 {
        let cuts = cuts::work(self.model, self.lagrangian.constraints.len(), NEW_CUTS_A_ROW * self.model.rows);
        (STEPS_A_ROUND as u64 + 1) * self.step_work() + cuts + (self.model.atoms().pow(2) * self.point.rank / 20) as u64
    }

    fn renew_cuts(&mut self, random: &mut Random) {
        let (gram, count) = (self.point.with_slants(self.model).gram(), NEW_CUTS_A_ROW * self.model.rows);
        cuts::renew(self.model, &gram, &mut self.lagrangian.constraints, count, random);
    }

    fn round(&mut self, random: &mut Random, watch: Watch) -> Option<f64> {
        self.rounds += 1;
        let grows = self.rounds.is_multiple_of(ROUNDS_A_RANK_STEP) && self.point.rank < most_rank(self.model);
        let rank = self.point.rank + if grows { RANK_STEP } else { 0 };
        self.point = self.point.resized(rank, NOISE, random);
        if grows {
            self.lagrangian = Lagrangian::new(self.model, std::mem::take(&mut self.lagrangian.constraints), rank);
        }
        let (value, _) = self.minimise(PENALTY, STEPS_A_ROUND, |_, _| false, watch);
        value.is_finite().then_some(value)
    }

    fn settling_work(&self) -> u64 {
        self.step_work() * (4 * self.rounds).clamp(60, 200) as u64
    }

    fn settle(&mut self, target: f64, work: u64, watch: Watch) -> u64 {
        // The certificate loses roughly √ζ/2 times the length of the gradient.
        let loss = (self.model.rows as f64).sqrt() / 2.0;
        let is_close = |value: f64, gradient: f32| loss * f64::from(gradient) < 0.1 * (value - target).abs();
        let (_, steps) = self.minimise(SETTLING_PENALTY, (work / self.step_work()) as usize, is_close, watch);
        steps as u64 * self.step_work()
    }

    fn iterate(&self) -> Iterate {
        let constraints = self.lagrangian.constraints.clone();
        Iterate { vectors: self.point.clone(), constraints, diagonal: self.diagonal.clone(), admm_penalty: None }
    }
}

impl<'a> LowRank<'a> {
    pub fn new(model: &'a Model, start: Iterate, random: &mut Random) -> Self {
        let rank = start.vectors.rank.next_multiple_of(RANK_STEP).min(most_rank(model));
        Self {
            model,
            point: start.vectors.resized(rank, NOISE, random),
            lagrangian: Lagrangian::new(model, start.constraints, rank),
            history: VecDeque::new(),
            step_size: 0.1,
            diagonal: start.diagonal,
            rounds: 0,
        }
    }

    fn step_work(&self) -> u64 {
        let (terms, rank) = (self.lagrangian.constraints.len() + self.model.products.len(), self.point.rank);
        (terms * (25 + rank) + self.model.atoms() * (250 + 8 * rank)) as u64
    }

    /// Takes up to `most_steps` steps, or stops when the value and the gradient's length are `close`
    /// enough; then moves the multipliers. Returns the value and the steps taken.
    fn minimise(
        &mut self,
        penalty: f32,
        most_steps: usize,
        close: impl Fn(f64, f32) -> bool,
        watch: Watch,
    ) -> (f64, usize) {
        self.lagrangian.penalty = penalty;
        self.history.clear();
        self.step_size = self.step_size.clamp(0.02, 2.0);
        let metric = Preconditioner::new(self.model, &self.lagrangian.constraints, penalty);
        let [mut gradient, mut direction, mut trial, mut trial_gradient] =
            [(); 4].map(|()| vec![0.0; self.point.entries.len()]);
        let mut value = self.lagrangian.evaluate(&self.point.entries, &mut gradient);
        let (mut reach, mut slope, mut at_point, mut steps) = (1.0, 0.0, true, 0);
        while steps < most_steps && reach > 1e-3 && watch.interruption().is_none() {
            if steps % 4 == 3 && close(value, dot(&gradient, &gradient).sqrt()) {
                break;
            }
            steps += 1;
            vectorised(
                #[inline(always)]
                || {
                    if at_point {
                        slope = self.descent(&metric, &gradient, &mut direction);
                    }
                    retract(&self.point, reach, &direction, &mut trial);
                },
            );
            let trial_value = self.lagrangian.evaluate(&trial, &mut trial_gradient);
            // The allowance is the noise of f32, below which the gradient alone must lead.
            at_point = trial_value <= value + 1e-4 * f64::from(reach * slope) + 1e-7 * value.abs();
            if at_point {
                vectorised(
                    #[inline(always)]
                    || self.remember(&metric, &trial, &gradient, &trial_gradient, &mut direction),
                );
                std::mem::swap(&mut self.point.entries, &mut trial);
                std::mem::swap(&mut gradient, &mut trial_gradient);
                (value, reach) = (trial_value, 1.0);
            } else {
                reach *= 0.3;
            }
        }
        if !at_point {
            self.step_size *= reach.max(0.1);
            self.lagrangian.evaluate(&self.point.entries, &mut gradient);
        }
        for (constraint, &updated) in self.lagrangian.constraints.iter_mut().zip(&self.lagrangian.updated) {
            constraint.multiplier = updated;
        }
        self.diagonal = self.lagrangian.radial.iter().map(|&radial| f64::from(radial)).collect();
        (value, steps + 1)
    }

    /// The two-loop recursion; returns the slope along the direction.
    #[inline(always)]
    fn descent(&self, metric: &Preconditioner, gradient: &[f32], direction: &mut [f32]) -> f32 {
        direction.iter_mut().zip(gradient).for_each(|(direction, gradient)| *direction = -gradient);
        let mut shares = Vec::with_capacity(self.history.len());
        for past in self.history.iter().rev() {
            let share = past.inverse * dot(&past.step, direction);
            add_scaled(direction, -share, &past.change);
            shares.push(share);
        }
        metric.apply(&self.point, direction);
        direction.iter_mut().for_each(|entry| *entry *= self.step_size);
        for (past, share) in self.history.iter().zip(shares.into_iter().rev()) {
            add_scaled(direction, share - past.inverse * dot(&past.change, direction), &past.step);
        }
        dot(direction, gradient)
    }

    #[inline(always)]
    fn remember(
        &mut self,
        metric: &Preconditioner,
        point: &[f32],
        old_gradient: &[f32],
        gradient: &[f32],
        scratch: &mut [f32],
    ) {
        let recycled = if self.history.len() >= REMEMBERED_STEPS { self.history.pop_front() } else { None };
        let (mut step, mut change) = recycled.map_or_else(Default::default, |past| (past.step, past.change));
        for (difference, new, old) in
            [(&mut step, point, &self.point.entries[..]), (&mut change, gradient, old_gradient)]
        {
            difference.resize(new.len(), 0.0);
            for ((difference, new), old) in difference.iter_mut().zip(new).zip(old) {
                *difference = new - old;
            }
        }
        scratch.copy_from_slice(&change);
        metric.apply(&self.point, scratch);
        let (product, square) = (dot(&step, &change), dot(&change, scratch));
        if product > 1e-20 && square > 1e-20 {
            self.step_size = product / square;
            self.history.push_back(Curvature { step, change, inverse: product.recip() });
        } else {
            self.step_size = (2.0 * self.step_size).min(10.0);
        }
    }
}

/// Moves each vector along `direction` and back onto its sphere.
#[inline(always)]
fn retract(point: &Vectors, reach: f32, direction: &[f32], moved: &mut [f32]) {
    moved.copy_from_slice(&point.entries);
    add_scaled(moved, reach, direction);
    for vector in moved.chunks_exact_mut(point.rank) {
        let scale = dot(vector, vector).sqrt().recip();
        vector.iter_mut().for_each(|entry| *entry *= scale);
    }
}
