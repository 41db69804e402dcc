//! Looks for multipliers: an augmented Lagrangian over a short vector for each node, minimised by L-BFGS.

use std::collections::{HashSet, VecDeque};

use super::form::Means;
use super::inequality::Inequality;
use super::metric::Metric;
use super::model::Model;
use super::vector::{Vector, add_scaled, dot};
use crate::order::bound::pairs::sdp::{Random, vectorised};

const REMEMBERED_STEPS: usize = 4;
/// The metric's diagonal, as a part of the stiffness that a good placement has as a whole.
const METRIC_SHIFT: f64 = 0.4;
/// The part of their cost by which the points are shaken at first, and before each round.
const FIRST_NOISE: f32 = 0.1;
const NOISE: f32 = 0.003;
/// As parts of its capacity: the multiplier below which a constraint is idle, and the one that its
/// penalty is at least fit for.
const IDLE: f32 = 0.02;
const LEAST_LOAD: f32 = 0.5;
/// Inequalities among clusters are costly to find again, so they are kept for longer.
const IDLE_AMONG_CLUSTERS: f32 = 0.002;
/// The weight of the latest multipliers in their means.
const NEWS: f32 = 0.7;

struct Constraint {
    inequality: Inequality,
    multiplier: f32,
    /// Over the last rounds. Errors of single rounds cancel in it.
    mean_multiplier: f32,
    /// The multiplier that the point last evaluated calls for.
    wanted: f32,
    /// Roughly the multiplier that the springs could bear if this were the only constraint.
    capacity: f32,
    penalty: f32,
    fingerprint: u64,
}

pub(super) struct Descent<'a> {
    model: &'a Model<'a>,
    metric: Metric,
    pub at: Vec<Vector>,
    constraints: Vec<Constraint>,
    /// Where heat would shake the points: far, where the springs are soft.
    shaken: Vec<Vector>,
    step_size: f32,
    means: Means,
}

/// A point with half its gradient, and that gradient in the metric.
#[derive(Clone)]
struct Sample {
    at: Vec<Vector>,
    gradient: Vec<Vector>,
    evened: Vec<Vector>,
}

impl<'a> Descent<'a> {
    /// Starts near `columns`. `None` if the metric would have more than `most_entries`.
    pub fn new(model: &'a Model, columns: &[usize], most_entries: f64, random: &mut Random) -> Option<Self> {
        let cost = (model.problem.non_verticality(columns) / model.scale).max(1e-3);
        let squares: f64 = columns.iter().map(|&column| model.position(column).powi(2)).sum();
        let metric = Metric::new(model, METRIC_SHIFT * cost / squares.max(1.0), most_entries)?;
        let positions = columns.iter().map(|&column| model.position(column) as f32).chain([1.0]);
        let at = positions.map(Vector::on_first_axis).collect();
        let mut descent = Self {
            model,
            metric,
            at,
            constraints: Vec::new(),
            shaken: Vec::new(),
            step_size: 0.3,
            means: Means::new(),
        };
        descent.shake_by(FIRST_NOISE, random);
        Some(descent)
    }

    /// Moves the points a little at random. A coordinate that has shrunk to zero would otherwise stay
    /// there, at a saddle.
    pub fn shake(&mut self, random: &mut Random) {
        self.shake_by(NOISE, random);
    }

    fn shake_by(&mut self, part: f32, random: &mut Random) {
        self.shaken = (0..self.at.len()).map(|_| Vector::random(random)).collect();
        self.metric.smooth(&mut self.shaken);
        follow_unit(self.model, &mut self.shaken);
        let size = (part * self.cost() as f32 / self.at.len() as f32).sqrt();
        add_scaled(&mut self.at, size, &self.shaken);
    }

    pub fn multipliers(&self) -> Vec<(&Inequality, f64)> {
        self.constraints.iter().map(|each| (&each.inequality, f64::from(each.mean_multiplier))).collect()
    }

    /// The sets of nodes whose spread holds the springs apart.
    pub fn crowds(&self) -> Vec<&[u32]> {
        let active = self.constraints.iter().filter(|each| each.multiplier > 0.0);
        let mut crowds: Vec<_> = active.flat_map(|each| each.inequality.form().crowds()).collect();
        crowds.sort_unstable();
        crowds.dedup();
        crowds
    }

    fn cost(&self) -> f64 {
        self.model.springs.iter().map(|&(a, b, weight)| weight * f64::from((self.at[a] - self.at[b]).square())).sum()
    }

    /// Drops the constraints that have long been idle, and adds those of `found` that are new.
    pub fn renew(&mut self, found: Vec<Inequality>) {
        let idle = if self.model.problem.clusters.is_empty() { IDLE } else { IDLE_AMONG_CLUSTERS };
        self.constraints.retain(|each| each.multiplier > 0.0 || each.mean_multiplier > idle * each.capacity);
        let mut known: HashSet<u64> = self.constraints.iter().map(|each| each.fingerprint).collect();
        for inequality in found {
            let fingerprint = inequality.form().fingerprint() ^ inequality.sign().to_bits();
            let capacity = (inequality.form().len() as f32).sqrt() / inequality.form().value(&self.shaken);
            if capacity.is_finite() && known.insert(fingerprint) {
                let (multiplier, mean_multiplier, wanted, penalty) = (0.0, 0.0, 0.0, 0.0);
                self.constraints.push(Constraint {
                    inequality,
                    multiplier,
                    mean_multiplier,
                    wanted,
                    capacity,
                    penalty,
                    fingerprint,
                });
            }
        }
    }

    /// The time that a step takes, in nanoseconds.
    pub fn step_work(&self) -> u64 {
        let terms: usize = self.constraints.iter().map(|each| each.inequality.form().work()).sum();
        (terms + 4 * self.model.springs.len() + 4 * self.metric.entries() + 80 * self.at.len()) as u64
    }

    /// Takes `steps` steps under penalties of this `stiffness`, and then moves the multipliers.
    /// Returns the Lagrangian's value, which is no bound.
    pub fn round(&mut self, steps: usize, stiffness: f32) -> f64 {
        for each in &mut self.constraints {
            each.penalty =
                stiffness * (each.multiplier + LEAST_LOAD * each.capacity) / (each.inequality.limit() as f32).max(0.5);
        }
        let value = vectorised(
            #[inline(always)]
            || self.minimise(steps),
        );
        for each in &mut self.constraints {
            each.multiplier = each.wanted;
            each.mean_multiplier += NEWS * (each.multiplier - each.mean_multiplier);
        }
        value
    }

    #[inline(always)]
    fn minimise(&mut self, steps: usize) -> f64 {
        let zeros = vec![Vector::ZERO; self.at.len()];
        let mut here = Sample { at: std::mem::take(&mut self.at), gradient: zeros.clone(), evened: zeros.clone() };
        let mut trial = here.clone();
        // Differences of samples, each with the inverse of its curvature.
        let mut history: VecDeque<(Sample, f32)> = VecDeque::new();
        let (mut direction, mut residual) = (zeros.clone(), zeros);
        let (mut value, mut slope, mut reach) = (f64::INFINITY, 0.0, 0.0);
        for step in 0..=steps {
            trial.at.copy_from_slice(&here.at);
            add_scaled(&mut trial.at, -reach, &direction);
            let trial_value = self.evaluate(&mut trial);
            // The allowance is the noise of f32.
            let is_better = trial_value <= value - 1e-4 * f64::from(reach * slope) + 1e-7 * value.abs();
            if !is_better {
                reach *= if step + 1 < steps { 0.3 } else { 0.0 };
                continue;
            }
            trial.evened.copy_from_slice(&trial.gradient);
            self.metric.solve(&mut trial.evened);
            std::mem::swap(&mut here, &mut trial);
            if step > 0 {
                // The sign cancels in all that is done with a difference.
                add_scaled(&mut trial.at, -1.0, &here.at);
                add_scaled(&mut trial.gradient, -1.0, &here.gradient);
                add_scaled(&mut trial.evened, -1.0, &here.evened);
                let (curvature, square) = (dot(&trial.at, &trial.gradient), dot(&trial.gradient, &trial.evened));
                if curvature > 1e-20 && square > 1e-20 {
                    self.step_size = (curvature / square).clamp(1e-4, 2.0);
                    let spare = if history.len() < REMEMBERED_STEPS { None } else { history.pop_front() };
                    let spare = spare.map_or_else(|| here.clone(), |past| past.0);
                    history.push_back((std::mem::replace(&mut trial, spare), curvature.recip()));
                }
            }
            // The two-loop recursion.
            residual.copy_from_slice(&here.gradient);
            direction.copy_from_slice(&here.evened);
            let mut shares = [0.0; REMEMBERED_STEPS];
            for ((past, inverse), share) in history.iter().zip(&mut shares).rev() {
                *share = inverse * dot(&past.at, &residual);
                add_scaled(&mut residual, -*share, &past.gradient);
                add_scaled(&mut direction, -*share, &past.evened);
            }
            for vector in &mut direction {
                *vector = *vector * self.step_size;
            }
            for ((past, inverse), share) in history.iter().zip(shares) {
                let correction = share - inverse * dot(&past.gradient, &direction);
                add_scaled(&mut direction, correction, &past.at);
            }
            (value, slope) = (trial_value, dot(&direction, &here.gradient));
            reach = if step + 1 < steps { 1.0 } else { 0.0 };
        }
        self.at = here.at;
        value
    }

    /// The Lagrangian's value; writes half its gradient.
    #[inline(always)]
    fn evaluate(&mut self, Sample { at, gradient, .. }: &mut Sample) -> f64 {
        follow_unit(self.model, at);
        gradient.fill(Vector::ZERO);
        let mut value = 0.0;
        for springs in self.model.springs.chunks(16) {
            let mut cost = Vector::ZERO;
            for &(a, b, weight) in springs {
                let difference = at[a] - at[b];
                cost += difference.squares() * weight as f32;
                gradient[a] += difference * weight as f32;
                gradient[b] -= difference * weight as f32;
            }
            value += f64::from(cost.sum());
        }
        for each in &mut self.constraints {
            let (sum, sign) = (each.inequality.form().measure(at, &mut self.means), each.inequality.sign() as f32);
            let lack = (sign * (each.inequality.limit() as f32 - sum)).max(-each.multiplier / each.penalty);
            each.wanted = each.multiplier + each.penalty * lack;
            value += f64::from(0.5 * lack * (each.multiplier + each.wanted));
            if each.wanted > 1e-6 * each.multiplier {
                each.inequality.form().pull(at, &self.means, -sign * each.wanted, gradient);
            } else {
                each.wanted = 0.0;
            }
        }
        for &(node, position) in &self.model.pins {
            let pull = std::mem::replace(&mut gradient[node], Vector::ZERO);
            gradient[self.model.unit()] += pull * position as f32;
        }
        value
    }
}

#[inline(always)]
fn follow_unit(model: &Model, at: &mut [Vector]) {
    for &(node, position) in &model.pins {
        at[node] = at[model.unit()] * position as f32;
    }
}
