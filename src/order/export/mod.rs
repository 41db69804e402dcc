//! The paper's models as text for other solvers: problems in, LP or SDPA files out.
//!
//! An LP file holds all components, and its optimum is the sum of theirs.

mod lp;
mod ordering;
mod strengthening;
mod terms;

use super::Problem;
use crate::error::Error;
use crate::options::Objective;
use lp::Program;
use ordering::Variables;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Model {
    /// Distances, with their squares in the objective
    Dmq,
    /// Distances, with their squares linearised
    Dml,
    /// Distances, unsquared: not the same optimum
    Lc,
    /// A quadratic objective in the ordering variables alone
    Om,
    /// The integer program for crossings
    Mlcm,
    /// The basic semidefinite relaxation
    Sdpa,
}

/// One file, but for SDPA one for each component that has anything to order.
pub(crate) fn write(model: Model, problems: &[Problem]) -> Result<Vec<String>, Error> {
    if model == Model::Sdpa {
        return relaxations(problems);
    }
    let mut program = Program::default();
    for (component, problem) in problems.iter().enumerate() {
        let variables = Variables::new(&mut program, problem, component)?;
        match model {
            Model::Dmq | Model::Dml | Model::Lc => terms::distances(&mut program, &variables, model)?,
            Model::Om => terms::squares(&mut program, &variables)?,
            Model::Mlcm | Model::Sdpa => terms::crossings(&mut program, &variables, 1.0)?,
        }
        if model != Model::Mlcm && problem.objective == Objective::Combined {
            terms::crossings(&mut program, &variables, problem.crossing_weight)?;
        }
    }
    Ok(vec![program.to_string()])
}

fn relaxations(problems: &[Problem]) -> Result<Vec<String>, Error> {
    let too_large = || Error::TooLarge("the relaxation is too large to export; --style non-proper is smaller".into());
    let open = problems.iter().filter(|problem| problem.width > 1);
    let files: Vec<_> =
        open.map(|problem| super::bound::pairs::sdp::sdpa(problem).ok_or_else(too_large)).collect::<Result<_, _>>()?;
    if files.is_empty() {
        return Err(Error::Invalid("no level has two nodes, so there is no relaxation to export".into()));
    }
    Ok(files)
}
