//! The model, the cuts, the certificate and the engines, against enumeration and each other.

use faer::Mat;
use rand::{RngExt, SeedableRng};

use super::certificate::{Certifier, lagrangian};
use super::form::{Constraint, Form};
use super::iterate::Vectors;
use super::model::WALL_SQUARE;
use super::spectrum::Spectrum;
use super::{Iterate, Model, Random, cuts, engine, sdpa};
use crate::options::{Align, Objective, Solver};
use crate::order::Problem;
use crate::order::bound::counting;
use crate::order::bound::pairs::cells::Cells;
use crate::order::testing::{self, watch};

const ENGINES: [Solver; 3] = [Solver::LowRank, Solver::Admm, Solver::Bundle];

fn model_of(problem: &Problem) -> (Cells, Model) {
    let cells = Cells::new(problem, usize::MAX).unwrap();
    let model = Model::new(problem, &cells, &cells.forced(problem).unwrap());
    (cells, model)
}

/// The value of every atom in a placement.
fn atoms_of(cells: &Cells, model: &Model, columns: &[usize]) -> Vec<f64> {
    let signs = (1..model.rows).map(|row| f64::from(testing::side(cells, columns, model.pair(row))));
    let mut atoms: Vec<f64> = std::iter::once(1.0).chain(signs).collect();
    for slant in 0..model.slants.len() {
        atoms.push(model.slant_terms(slant).map(|(row, coefficient)| atoms[row] * f64::from(coefficient)).sum());
    }
    atoms
}

fn square(form: &Form, atoms: &[f64]) -> f64 {
    form.terms().map(|(atom, coefficient)| atoms[atom] * f64::from(coefficient)).sum::<f64>().powi(2)
}

/// About forty placements, spread over all that the problem admits.
fn some_placements(problem: &Problem) -> Vec<Vec<usize>> {
    let mut all = Vec::new();
    testing::enumerate(problem, |columns| all.push(columns.to_vec()));
    all.iter().step_by(all.len() / 41 + 1).cloned().collect()
}

fn certified(model: &Model, iterate: &Iterate) -> f64 {
    Certifier::default().bound(model, &iterate.constraints, &iterate.diagonal, watch()).unwrap()
}

fn run(solver: Solver, model: &Model, rounds: usize, with_cuts: bool) -> Iterate {
    let mut random = Random::seed_from_u64(1);
    let mut engine = engine(solver, model, Iterate::blank(model), &mut random);
    let mut estimate = 0.0;
    for round in 0..rounds {
        if with_cuts && round > 1 {
            engine.renew_cuts(&mut random);
        }
        estimate = engine.round(&mut random, watch()).unwrap();
    }
    engine.settle(estimate, engine.settling_work(), watch());
    engine.iterate()
}

fn sdp1(solver: Solver, problem: &Problem) -> f64 {
    let (_, model) = model_of(problem);
    certified(&model, &run(solver, &model, if solver == Solver::Bundle { 25 } else { 150 }, false))
}

/// Problems whose relaxation has something to decide.
fn problems(seeds: std::ops::Range<u64>) -> impl Iterator<Item = (u64, Problem)> {
    seeds.map(|seed| (seed, testing::problem(seed))).filter(|(_, problem)| model_of(problem).1.rows > 3)
}

#[test]
fn the_cost_matrix_gives_the_true_cost() {
    for (seed, problem) in problems(0..200) {
        let (cells, model) = model_of(&problem);
        let cost = lagrangian(&model, &[]);
        for columns in some_placements(&problem) {
            let atoms = atoms_of(&cells, &model, &columns);
            let rows = faer::ColRef::from_slice(&atoms[..model.rows]);
            let value = (model.constant + rows.transpose() * &cost * rows) * model.unit;
            assert!((value - problem.value(&columns)).abs() < 1e-9, "seed {seed}: {value} for {columns:?}");
        }
    }
}

#[test]
fn equations_and_cuts_hold_for_every_order() {
    let mut shapes = std::collections::BTreeSet::new();
    for (seed, problem) in problems(0..60) {
        let (cells, model) = model_of(&problem);
        let mut random = Random::seed_from_u64(seed);
        // Random vectors in the plane violate cuts of every kind.
        let gram = Vectors::zeros(model.rows, 1).resized(2, 1.0, &mut random).with_slants(&model).gram();
        let mut constraints = Iterate::blank(&model).constraints;
        for _ in 0..3 {
            constraints.iter_mut().for_each(|constraint| constraint.multiplier = 1.0);
            cuts::renew(&model, &gram, &mut constraints, 60, &mut random);
        }
        for Constraint { form, .. } in &constraints[model.cycles.len()..] {
            let slants = form.terms().filter(|term| term.0 >= model.rows).count();
            shapes.insert((form.len() - slants, slants));
        }
        testing::enumerate(&problem, |columns| {
            let atoms = atoms_of(&cells, &model, columns);
            for constraint in &constraints {
                let (square, least) = (square(&constraint.form, &atoms), f64::from(constraint.least));
                assert!(square == least || (square > least && !constraint.is_equation), "seed {seed}: {constraint:?}");
            }
        });
    }
    for shape in [(3, 0), (5, 0), (1, 1), (1, 2), (3, 1)] {
        assert!(shapes.contains(&shape), "no cut of {shape:?} rows and slants was tested");
    }
}

#[test]
fn walls_part_the_nodes_of_all_levels() {
    let mut walls = 0;
    for (seed, problem) in (0..150).map(|seed| (seed, testing::clustered(seed))) {
        let (cells, model) = model_of(&problem);
        walls += model.walls.len();
        for columns in some_placements(&problem) {
            let atoms = atoms_of(&cells, &model, &columns);
            assert!(model.walls.iter().all(|form| square(form, &atoms) >= f64::from(WALL_SQUARE)), "seed {seed}");
        }
    }
    assert!(walls > 100, "{walls}");
}

#[test]
fn any_multipliers_give_a_valid_bound() {
    for (seed, problem) in problems(0..60) {
        let ((_, model), optimum) = (model_of(&problem), testing::optimum(&problem));
        let (mut iterate, mut random) = (run(Solver::LowRank, &model, 8, true), Random::seed_from_u64(seed));
        for noise in [0.0, 1e-3, 0.1, 100.0] {
            for constraint in &mut iterate.constraints {
                let shaken = constraint.multiplier + noise * random.random_range(-1.0..1.0);
                constraint.multiplier = shaken.max(constraint.floor());
            }
            iterate.diagonal.iter_mut().for_each(|u| *u += f64::from(noise) * random.random_range(-1.0..2.0));
            assert!(certified(&model, &iterate) <= optimum, "seed {seed}, noise {noise}");
        }
    }
}

#[test]
fn unusable_multipliers_give_no_bound() {
    let (_, model) = model_of(&testing::complete_bipartite(3, 4, Align::Wide));
    for multiplier in [f32::NAN, f32::INFINITY, -1.0] {
        let cut = Constraint { multiplier, ..Constraint::cut(Form::new([(0, 1), (1, 1), (2, 1)])) };
        assert_eq!(Certifier::default().bound(&model, &[cut], &vec![0.0; model.rows], watch()), None);
    }
}

#[test]
fn constraints_that_do_not_hold_give_no_bound() {
    let (_, model) = model_of(&testing::complete_bipartite(3, 4, Align::Wide));
    let bound = |constraint| Certifier::default().bound(&model, &[constraint], &vec![0.0; model.rows], watch());
    let cut = |terms: &[(usize, i8)]| Constraint { multiplier: 1.0, ..Constraint::cut(Form::new(terms.to_vec())) };
    assert!(bound(cut(&[(1, 1), (model.rows, 1)])).is_some());
    assert_eq!(bound(cut(&[(1, 1), (2, 1)])), None);
    assert_eq!(bound(Constraint { least: WALL_SQUARE, ..cut(&[(1, 3), (model.rows, 1)]) }), None);
    assert_eq!(bound(cut(&[(1, 1), (2, 1), (model.rows, 1)])), None);
    assert_eq!(bound(Constraint { is_equation: true, multiplier: -1.0, ..cut(&[(0, 1), (1, 1), (2, 1)]) }), None);
}

#[test]
fn the_certificate_finds_the_least_eigenvalue_of_a_matrix_of_several_panels() {
    // With no cost and no multipliers but u, S is −Diag(u) and the bound is Σu − ζ·max u.
    let problem = Problem { edges: Vec::new(), ..testing::complete_bipartite(22, 22, Align::Narrow) };
    let (_, model) = model_of(&problem);
    let diagonal: Vec<f64> = (0..model.rows).map(|row| if row == 400 { 3.0 } else { 1.0 }).collect();
    let exact = 2.0 - 2.0 * model.rows as f64;
    let bound = Certifier::default().bound(&model, &[], &diagonal, watch()).unwrap();
    assert!(bound <= exact && bound > 1.1 * exact, "{bound} against {exact}");
}

#[test]
fn every_engine_bounds_the_optimum_closely() {
    for solver in ENGINES {
        let (mut bounds, mut optima) = (0.0, 0.0);
        for (seed, problem) in (0..24).map(|seed| (seed, testing::unconstrained(seed))) {
            let ((_, model), optimum) = (model_of(&problem), testing::optimum(&problem));
            let bound = certified(&model, &run(solver, &model, 20, true));
            assert!(bound <= optimum, "{solver}, seed {seed}: {bound} > {optimum}");
            (bounds, optima) = (bounds + bound, optima + optimum);
        }
        assert!(bounds > 0.97 * optima, "{solver}: {bounds} of {optima}");
    }
}

#[test]
fn the_engines_agree_on_sdp1() {
    for (seed, problem) in problems(0..12) {
        let values = ENGINES.map(|solver| sdp1(solver, &problem));
        let agree = values.iter().all(|value| (value - values[0]).abs() <= 0.02 + 2e-3 * values[0].abs());
        assert!(agree, "seed {seed}: {values:?}");
    }
}

#[test]
fn sdp1_meets_the_bounds_for_stars_and_complete_bipartite_graphs() {
    for (above, below) in [(1, 3), (1, 4), (1, 7), (2, 2), (2, 5), (3, 3), (3, 4), (4, 6), (5, 6)] {
        let wanted = counting::complete_bipartite(above, below);
        let bound = sdp1(Solver::Auto, &testing::complete_bipartite(above, below, Align::Narrow));
        assert!(bound <= wanted && bound > wanted - 0.01, "K({above}, {below}): {bound} against {wanted}");
    }
}

#[test]
fn a_child_inherits_its_parents_bound() {
    for (seed, problem) in problems(0..30) {
        let (cells, parent) = model_of(&problem);
        let iterate = run(Solver::Bundle, &parent, 5, true);
        let Some(order) = cells.decide(cells.forced(&problem).unwrap(), parent.pair(1), 1) else { continue };
        let child = Model::new(&problem, &cells, &order);
        let (before, after) = (certified(&parent, &iterate), certified(&child, &iterate.inherited(&parent, &child)));
        assert!(after > before - 0.01, "seed {seed}: {before} fell to {after}");
    }
}

#[test]
fn the_positive_part_is_right_also_for_repeated_eigenvalues() {
    let order = 50;
    let mut random = Random::seed_from_u64(0);
    let spectra: [fn(usize) -> f32; 3] = [|at| at as f32 - 30.5, |at| (at % 3) as f32 - 1.0, |_| 2.0];
    for (spectrum, mixed) in spectra.into_iter().flat_map(|spectrum| [(spectrum, 0.0), (spectrum, 1.0)]) {
        let normal = Mat::<f32>::from_fn(order, 1, |_, _| random.random_range(-1.0..1.0));
        let mirror = Mat::<f32>::identity(order, order)
            - mixed * 2.0 / f64::from(normal.squared_norm_l2()) * &normal * normal.transpose();
        let with =
            |value: &dyn Fn(usize) -> f32| Mat::from_fn(order, order, |i, j| mirror[(i, j)] * value(j)) * &mirror;
        let factor = Spectrum::new(order).positive_factor(&mut with(&spectrum)).unwrap();
        let error = (&factor * factor.transpose() - with(&|at| spectrum(at).max(0.0))).norm_max();
        assert!(error < 1e-3, "{error}");
    }
}

#[test]
#[ignore = "needs the csdp program"]
fn csdp_finds_our_sdp1_value_on_the_export() {
    let folder = tempfile::tempdir().unwrap();
    let mut objectives = Vec::new();
    for (seed, problem) in problems(0..40) {
        std::fs::write(folder.path().join("model.dat-s"), sdpa(&problem).unwrap()).unwrap();
        let output = std::process::Command::new("csdp").arg("model.dat-s").current_dir(&folder).output().unwrap();
        let text = String::from_utf8_lossy(&output.stdout);
        let maximum = text.lines().find_map(|line| line.strip_prefix("Primal objective value:")).expect(&text);
        let (theirs, ours) = (-maximum.trim().parse::<f64>().unwrap(), sdp1(Solver::Auto, &problem));
        assert!((theirs - ours).abs() <= 0.02 + 2e-3 * ours.abs(), "seed {seed}: CSDP {theirs}, we {ours}");
        objectives.push(problem.objective);
    }
    assert!(
        [Objective::Verticality, Objective::Crossings, Objective::Combined]
            .iter()
            .all(|each| objectives.contains(each))
    );
}
