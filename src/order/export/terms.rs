//! The objectives of the LP models, with the variables and rows that they need.

use std::collections::BTreeMap;

use super::lp::{Program, Sum};
use super::ordering::Variables;
use super::{Model, strengthening};
use crate::error::Error;

/// The total weight between each two nodes, the lower-numbered first.
fn weights(variables: &Variables) -> BTreeMap<(usize, usize), f64> {
    let mut weights = BTreeMap::new();
    for edge in variables.problem.edges.iter().filter(|edge| edge.weight > 0.0 && edge.upper != edge.lower) {
        *weights.entry((edge.upper.min(edge.lower), edge.upper.max(edge.lower))).or_default() += edge.weight;
    }
    weights
}

/// The paper's (DM) with its degree and complete-bipartite constraints.
pub(super) fn distances(program: &mut Program, variables: &Variables, model: Model) -> Result<(), Error> {
    let (problem, component) = (variables.problem, variables.component);
    let steps = if model == Model::Dml { problem.width.max(2) - 1 } else { 1 };
    // Entry `i` is the amount by which an edge's distance exceeds `i`.
    let mut excesses = BTreeMap::new();
    for ((u, v), weight) in weights(variables) {
        let excess: Vec<_> =
            (0..steps).map(|step| program.continuous(format!("d{component}_{u}_{v}_{step}"))).collect();
        let (distance, difference) = (&excess[0], variables.columns[u].clone() - variables.columns[v].clone());
        program.at_least(distance.clone() - difference.clone(), 0.0)?;
        program.at_least(distance.clone() + difference, 0.0)?;
        if model == Model::Dmq {
            program.pay_square(distance.clone(), weight)?;
        } else {
            program.pay(distance.clone() * weight);
        }
        for (step, beyond) in excess.iter().enumerate().skip(1) {
            program.at_least(beyond.clone() - distance.clone(), -(step as f64))?;
            program.pay(beyond.clone() * (2.0 * weight));
        }
        excesses.insert((u, v), excess);
    }
    for (one_side, other_side) in strengthening::parts(problem, excesses.keys().copied()) {
        let least = (0..steps).map(|step| strengthening::least_excess(one_side.len(), other_side.len(), step));
        for (step, least) in least.take_while(|&least| least > 0).enumerate() {
            let pairs = one_side.iter().flat_map(|&u| other_side.iter().map(move |&v| (u.min(v), u.max(v))));
            program.at_least(pairs.map(|pair| excesses[&pair][step].clone()).sum(), least as f64)?;
        }
    }
    Ok(())
}

/// The paper's (OM).
pub(super) fn squares(program: &mut Program, variables: &Variables) -> Result<(), Error> {
    weights(variables).into_iter().try_for_each(|((u, v), weight)| {
        program.pay_square(variables.counted_column(u) - variables.counted_column(v), weight)
    })
}

/// Two edges cross if their upper ends are in one order and their lower ends in the other.
pub(super) fn crossings(program: &mut Program, variables: &Variables, price: f64) -> Result<(), Error> {
    let problem = variables.problem;
    let mut gaps: BTreeMap<_, BTreeMap<_, f64>> = BTreeMap::new();
    for edge in problem.edges.iter().filter(|edge| problem.can_cross(edge)) {
        *gaps.entry(problem.nodes[edge.upper].level).or_default().entry((edge.upper, edge.lower)).or_default() += 1.0;
    }
    for gap in gaps.values() {
        for (&(a, b), count) in gap {
            for (&(c, d), other_count) in gap.range((a + 1, 0)..).filter(|(ends, _)| ends.1 != b) {
                let crossing = program.continuous(format!("c{}_{a}_{b}_{c}_{d}", variables.component));
                let twist: Sum = variables.is_left(a, c) - variables.is_left(b, d);
                program.at_least(crossing.clone() - twist.clone(), 0.0)?;
                program.at_least(crossing.clone() + twist, 0.0)?;
                program.pay(crossing * (price * count * other_count));
            }
        }
    }
    Ok(())
}
