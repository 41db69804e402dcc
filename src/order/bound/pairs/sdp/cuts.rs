//! Finds forms whose square is below 1 in the current matrix, and retires cuts that do nothing.
//!
//! Most violated cuts can be met for free, by moving entries that nothing depends on. So the search
//! starts from the entries under pressure, which the cost or other constraints push on, and prefers
//! cuts that push back.

use faer::Mat;
use rand::{RngExt, SeedableRng};

use super::Random;
use super::dense::{add_scaled, both, vectorised};
use super::form::{Constraint, Form, Term};
use super::model::{Model, WALL_SQUARE};
use super::size::MOST_CUTS_A_ROW;

const LEAST_VIOLATION: f32 = 0.02;
/// The pressure that a cut is credited with when it pushes against nothing.
const IDLE_PRESSURE: f32 = 0.03;
/// Longer cuts are rarely worth their cost.
const MOST_CUT_TERMS: usize = 5;
// How often each way of building a form is tried, for each cut wanted.
const PRESSED_TRIES: f32 = 3.0;
const TRIANGLE_TRIES: f32 = 0.1;
const CYCLE_TRIES: f32 = 0.1;
const SLANT_TRIES: f32 = 0.2;
const VARIANT_TRIES: f32 = 1.0;

/// The time that [`renew`] takes, in nanoseconds.
pub(super) fn work(model: &Model, constraints: usize, count: usize) -> u64 {
    (2 * model.atoms().pow(2) + 130 * constraints + count * (1500 + 6 * model.atoms())) as u64
}

/// Drops the cuts without a multiplier and adds up to `count` violated ones. `gram` is the full matrix
/// over the atoms.
pub(super) fn renew(
    model: &Model,
    gram: &Mat<f32>,
    constraints: &mut Vec<Constraint>,
    count: usize,
    random: &mut Random,
) {
    constraints.retain(|constraint| constraint.is_equation || constraint.multiplier > 0.0);
    let count = count.min((model.cycles.len() + MOST_CUTS_A_ROW * model.rows).saturating_sub(constraints.len()));
    let pressure = Pressure::new(model, constraints);
    let pressed = pressure.sample((PRESSED_TRIES * count as f32) as usize, random);
    let cuts = &constraints[model.cycles.len()..];
    let half = |half: usize, seed: u64| {
        let (pressure, pressed) = (&pressure, pressed.iter().skip(half).step_by(2));
        move || {
            let (mut finder, mut random) = (Finder::new(model, gram, pressure), Random::seed_from_u64(seed));
            let tries = |each: f32| (each * count as f32 / 2.0).ceil() as usize;
            finder.close_pairs(pressed);
            finder.try_triangles(tries(TRIANGLE_TRIES), &mut random);
            finder.try_cycles(tries(CYCLE_TRIES), &mut random);
            finder.try_slants(half, tries(SLANT_TRIES), &mut random);
            finder.try_variants(cuts, tries(VARIANT_TRIES), &mut random);
            finder.found
        }
    };
    let found = both(work(model, 0, count) as usize, half(0, random.random()), half(1, random.random())).concat();
    let fresh = best_fresh(found, constraints, count, random.random());
    constraints.extend(fresh.into_iter().map(Constraint::cut));
    let mut present: Vec<_> = constraints.iter().filter(|each| each.least > 1.0).map(|each| each.form).collect();
    present.sort_unstable();
    let square = |form: &Form| {
        form.square().map(|(a, b, factor)| factor * gram[(a, b)] * if a == b { 1.0 } else { 2.0 }).sum::<f32>()
    };
    let broken = model.walls.iter().filter(|form| square(form) < WALL_SQUARE && present.binary_search(form).is_err());
    constraints.extend(broken.map(|&form| Constraint { least: WALL_SQUARE, ..Constraint::cut(form) }));
    // Neighbours in this order share atoms, which the cache likes.
    constraints[model.cycles.len()..].sort_by_key(|constraint| constraint.form);
}

/// The `count` best forms that are not constraints yet. Now and then a collision loses one until next time.
fn best_fresh(mut found: Vec<(f32, Form)>, constraints: &[Constraint], count: usize, salt: u64) -> Vec<Form> {
    let bits = (32 * (found.len() + constraints.len()) + 64).ilog2();
    let mut seen = vec![0u64; 1 << (bits - 6)];
    let mut is_new = |form: &Form| {
        let slot = (form.fingerprint(salt) >> (64 - bits)) as usize;
        let before = seen[slot / 64];
        seen[slot / 64] |= 1 << (slot % 64);
        seen[slot / 64] != before
    };
    for constraint in constraints {
        is_new(&constraint.form);
    }
    found.retain(|(_, form)| is_new(form));
    if found.len() > count {
        found.select_nth_unstable_by(count, |a, b| b.0.total_cmp(&a.0));
    }
    found.into_iter().take(count).map(|(_, form)| form).collect()
}

/// The Lagrangian's coefficient of each entry below the diagonal: positive where it pushes down.
struct Pressure {
    packed: Vec<f32>,
    touched: Vec<(u32, u32)>,
}

impl Pressure {
    fn new(model: &Model, constraints: &[Constraint]) -> Self {
        let mut pressure = Self { packed: vec![0.0; model.atoms() * (model.atoms() + 1) / 2], touched: Vec::new() };
        let mut push = |later: usize, earlier: usize, force: f32| {
            let entry = &mut pressure.packed[later * (later + 1) / 2 + earlier];
            if *entry == 0.0 && later != earlier {
                pressure.touched.push((later as u32, earlier as u32));
            }
            *entry += force;
        };
        model.products.iter().for_each(|&(later, earlier, cost)| push(later, earlier, cost as f32 / 2.0));
        for constraint in constraints.iter().filter(|constraint| constraint.multiplier != 0.0) {
            for (later, earlier, coefficient) in constraint.form.square() {
                push(later, earlier, -coefficient * constraint.multiplier);
            }
        }
        pressure
    }

    fn at(&self, later: usize, earlier: usize) -> f32 {
        self.packed[later * (later + 1) / 2 + earlier]
    }

    /// Up to `count` entries, the more pressed the likelier.
    fn sample(&self, count: usize, random: &mut Random) -> Vec<(u32, u32)> {
        let lot = |&(later, earlier): &(u32, u32)| {
            (self.at(later as usize, earlier as usize).abs() * random.random::<f32>(), (later, earlier))
        };
        let mut lots: Vec<_> = self.touched.iter().map(lot).collect();
        let least = if lots.len() > count {
            lots.clone().select_nth_unstable_by(count, |a, b| b.0.total_cmp(&a.0)).1.0
        } else {
            0.0
        };
        lots.retain(|lot| lot.0 > least);
        lots.into_iter().map(|(_, entry)| entry).collect()
    }
}

/// Builds forms term by term, each time with the atom that makes the square least.
struct Finder<'a> {
    model: &'a Model,
    gram: &'a Mat<f32>,
    pressure: &'a Pressure,
    lengths: Vec<f32>,
    terms: Vec<Term>,
    /// The inner product of the terms' sum with each atom.
    sum: Vec<f32>,
    square: f32,
    /// With how promising they are.
    found: Vec<(f32, Form)>,
}

impl<'a> Finder<'a> {
    fn new(model: &'a Model, gram: &'a Mat<f32>, pressure: &'a Pressure) -> Self {
        let lengths = (0..model.atoms()).map(|atom| gram[(atom, atom)]).collect();
        let sum = vec![0.0; model.atoms()];
        Self { model, gram, pressure, lengths, terms: Vec::new(), sum, square: 0.0, found: Vec::new() }
    }

    /// Adds a third atom to each pair, signed so that the cut resists the pressure.
    fn close_pairs(&mut self, entries: impl Iterator<Item = &'a (u32, u32)>) {
        for (later, earlier) in entries.map(|&(later, earlier)| (later as usize, earlier as usize)) {
            self.restart((later, 1));
            self.push((earlier, self.pressure.at(later, earlier).signum() as i8));
            if (later < self.model.rows) == (earlier < self.model.rows) {
                self.push_best_row();
            } else {
                self.push_best_slant();
            }
            self.record();
        }
    }

    fn try_triangles(&mut self, tries: usize, random: &mut Random) {
        for _ in 0..tries {
            self.restart((random.random_range(0..self.model.rows), 1));
            self.extend_by_two_rows(random);
        }
    }

    /// Lovász–Schrijver cuts: triangles with a 3-cycle sum, which is ±1, as one corner.
    fn try_cycles(&mut self, tries: usize, random: &mut Random) {
        let cycles = &self.model.cycles;
        for _ in 0..tries.min(cycles.len()) {
            self.restart_from(&cycles[random.random_range(0..cycles.len())]);
            self.extend_by_two_rows(random);
        }
    }

    /// An edge's column difference d is whole, so d² ≥ d·y for every row y. The same holds for sums.
    fn try_slants(&mut self, half: usize, tries: usize, random: &mut Random) {
        let (rows, atoms) = (self.model.rows, self.model.atoms());
        for slant in (rows + half..atoms).step_by(2) {
            self.restart((slant, 1));
            for row in 0..rows {
                let square = self.square + 1.0 - 2.0 * self.sum[row].abs();
                self.record_form(square, |finder| Form::new([(slant, 1), (row, finder.sign_against(row))]));
            }
        }
        for _ in 0..if atoms > rows { tries } else { 0 } {
            let (slant, row) = (random.random_range(rows..atoms), random.random_range(0..rows));
            self.restart((slant, 1));
            self.push_against(row);
            if random.random() {
                self.push_best_slant();
            } else {
                self.push_best_row();
                self.push_best_row();
            }
            self.record();
            self.swap(1);
        }
    }

    /// Changes and lengthens cuts that have proved useful.
    fn try_variants(&mut self, cuts: &[Constraint], tries: usize, random: &mut Random) {
        for _ in 0..tries.min(cuts.len()) {
            self.restart_from(&cuts[random.random_range(0..cuts.len())].form);
            self.swap(random.random_range(0..self.terms.len()));
            if self.terms.len() + 2 <= MOST_CUT_TERMS && random.random() {
                self.extend_by_two_rows(random);
            } else if self.terms.len() < MOST_CUT_TERMS && !self.model.slants.is_empty() {
                self.push_best_slant();
                self.record();
                self.swap(random.random_range(0..self.terms.len() - 1));
            }
        }
    }

    fn extend_by_two_rows(&mut self, random: &mut Random) {
        self.push_against(random.random_range(0..self.model.rows));
        self.push_best_row();
        self.record();
        self.swap(self.terms.len() - 2);
    }

    fn restart(&mut self, term: Term) {
        self.terms.clear();
        self.sum.fill(0.0);
        self.square = 0.0;
        self.push(term);
    }

    fn restart_from(&mut self, form: &Form) {
        self.restart(form.term(0));
        for term in form.terms().skip(1) {
            self.push(term);
        }
    }

    fn add(&mut self, (atom, coefficient): Term) {
        let coefficient = f32::from(coefficient);
        self.square += coefficient * (2.0 * self.sum[atom] + coefficient * self.lengths[atom]);
        vectorised(
            #[inline(always)]
            || add_scaled(&mut self.sum, coefficient, self.gram.col_as_slice(atom)),
        );
    }

    fn push(&mut self, term: Term) {
        self.add(term);
        self.terms.push(term);
    }

    fn sign_against(&self, atom: usize) -> i8 {
        if self.sum[atom] > 0.0 { -1 } else { 1 }
    }

    fn push_against(&mut self, atom: usize) {
        self.push((atom, self.sign_against(atom)));
    }

    fn push_best_row(&mut self) {
        self.push_best(0..self.model.rows);
    }

    fn push_best_slant(&mut self) {
        self.push_best(self.model.rows..self.model.atoms());
    }

    fn push_best(&mut self, atoms: std::ops::Range<usize>) {
        // An atom of the form would only cancel itself.
        for &(atom, _) in &self.terms {
            self.lengths[atom] = f32::INFINITY;
        }
        let (overlaps, lengths) = (&self.sum[atoms.clone()], &self.lengths[atoms.clone()]);
        let best = vectorised(
            #[inline(always)]
            || most_shortening(overlaps, lengths),
        );
        for &(atom, _) in &self.terms {
            self.lengths[atom] = self.gram[(atom, atom)];
        }
        self.push_against(atoms.start + best);
    }

    /// Puts the best atom of its kind in place of a term, and records the result.
    fn swap(&mut self, index: usize) {
        let (atom, coefficient) = self.terms.remove(index);
        self.add((atom, -coefficient));
        if atom >= self.model.rows {
            self.push_best_slant();
        } else if coefficient % 2 != 0 {
            self.push_best_row();
        }
        self.record();
    }

    fn record(&mut self) {
        self.record_form(self.square, |finder| Form::new(finder.terms.iter().copied()));
    }

    fn record_form(&mut self, square: f32, form: impl Fn(&Self) -> Form) {
        if square < 1.0 - LEAST_VIOLATION {
            let form = form(self);
            let (mut length, mut resistance) = (0.0, 0.0);
            for (later, earlier, coefficient) in form.square() {
                if later == earlier {
                    length += coefficient;
                } else {
                    resistance += (coefficient * self.pressure.at(later, earlier)).max(0.0);
                }
            }
            if form.len() > 1 {
                let weight = (IDLE_PRESSURE + resistance / form.len() as f32) / length;
                self.found.push(((1.0 - square) * weight.sqrt(), form));
            }
        }
    }
}

/// The index at which 2·|overlap| − length is greatest.
#[inline(always)]
fn most_shortening(overlaps: &[f32], lengths: &[f32]) -> usize {
    const LANES: usize = 8;
    let (mut gains, mut chunks) = ([f32::NEG_INFINITY; LANES], [0u32; LANES]);
    let whole = overlaps.as_chunks::<LANES>().0.iter().zip(lengths.as_chunks::<LANES>().0);
    for (chunk, (overlaps, lengths)) in whole.enumerate() {
        for lane in 0..LANES {
            let gain = 2.0 * overlaps[lane].abs() - lengths[lane];
            let better = gain > gains[lane];
            gains[lane] = if better { gain } else { gains[lane] };
            chunks[lane] = if better { chunk as u32 } else { chunks[lane] };
        }
    }
    let mut best = (f32::NEG_INFINITY, 0);
    let lanes = (0..LANES).map(|lane| (gains[lane], chunks[lane] as usize * LANES + lane));
    let rest = (overlaps.len() / LANES * LANES..overlaps.len()).map(|at| (2.0 * overlaps[at].abs() - lengths[at], at));
    for candidate in lanes.chain(rest) {
        if candidate.0 > best.0 {
            best = candidate;
        }
    }
    best.1
}
