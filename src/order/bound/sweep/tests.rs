//! Passes of every width against enumeration.

use super::Sweep;
use crate::order::record::Record;
use crate::order::testing::{self, watch};
use crate::order::{Problem, Scaled};

fn problems() -> impl Iterator<Item = (u64, Problem)> {
    (0..700).map(|seed| {
        let mut problem = if seed % 2 == 0 { testing::clustered(seed) } else { testing::problem(seed) };
        // Few edges leave twins and several components.
        problem.edges.truncate(if seed % 3 == 0 { 5 } else { usize::MAX });
        (seed, Scaled::new(&problem).problem)
    })
}

#[test]
fn the_program_equals_enumeration() {
    for (seed, mut problem) in problems() {
        if seed % 5 == 0 {
            problem.edges.iter_mut().zip(2..).for_each(|(edge, number)| edge.weight *= f64::from(number).sqrt());
        }
        let mut record = Record::new(&problem, problem.start.clone().unwrap(), 0.0, watch());
        Sweep::new(&problem, record.columns(), usize::MAX).unwrap().advance(&mut record, u64::MAX, false);
        assert!(record.is_proved() && problem.admits(record.columns()), "seed {seed}");
        assert!((record.bound() - testing::optimum(&problem)).abs() < 1e-9, "seed {seed}");
    }
}

#[test]
fn passes_with_too_few_states_bound_the_optimum() {
    let mut between = 0;
    for (seed, problem) in problems() {
        let record = Record::new(&problem, problem.start.clone().unwrap(), 0.0, watch());
        let optimum = testing::optimum(&problem);
        let mut sweep = Sweep::new(&problem, record.columns(), usize::MAX).unwrap();
        for states in [1, 1, 2, 3, 5, 8, 13, 30].into_iter().filter(|_| optimum < record.target()) {
            let outcome = sweep.pass(&record, states, false);
            sweep.bounds.push(outcome.bound);
            assert!(outcome.bound <= optimum, "seed {seed}: {} > {optimum}", outcome.bound);
            if let Some((columns, is_optimal)) = outcome.best {
                assert!(problem.admits(&columns) && (!is_optimal || problem.value(&columns) == optimum), "seed {seed}");
            }
            between += usize::from(0.0 < outcome.bound && outcome.bound < optimum);
        }
    }
    assert!(between > 300, "{between}");
}
