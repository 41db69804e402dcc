//! `--export-model`: writes the ordering problem of a graph for another solver.

use std::ffi::OsStr;
use std::path::Path;

use clap::ValueEnum;

use super::arguments::DrawArguments;
use super::console::Console;
use super::failure::Failure;
use super::input::Input;
use super::output::{self, Batch};
use super::targets;
use crate::order::export::{self, Model};
use crate::{Objective, diagram, dot, pipeline};

/// Files after the first are numbered. The graph is drawn too only if a drawing or report is asked for.
pub(super) fn run(arguments: &DrawArguments, kind: &OsStr, path: &Path) -> Result<(), Failure> {
    let console = Console::new(arguments.quiet, arguments.verbose);
    let model = Model::from_str(&kind.to_string_lossy(), true).map_err(|_| {
        Failure::Other(format!("there is no model {}; expected dmq, dml, lc, om, mlcm or sdpa", kind.display()))
    })?;
    let input = match arguments.inputs.as_slice() {
        [] => Input::new(Path::new("-")),
        [only] => Input::new(only),
        _ => return Err(Failure::Other("--export-model takes one input".into())),
    };
    let target = Some(path).filter(|path| path.as_os_str() != "-");
    target.map_or(Ok(()), |path| input.check_output(path))?;
    let draws = arguments.beside_input
        || arguments.report.is_some()
        || !arguments.outputs.is_empty()
        || !arguments.formats.is_empty();
    if draws && input.path.is_none() {
        return Err(Failure::Other("to export and draw in one run, name the input file".into()));
    }
    if arguments.outputs.iter().chain(&arguments.report).any(|other| output::identity(other) == output::identity(path))
    {
        return Err(Failure::Other(format!("{} is named for two results", path.display())));
    }
    let mut options = arguments.layout.options();
    if model == Model::Mlcm {
        options.objective = Some(Objective::Crossings);
    }
    let failure = |cause| input.failure(cause);
    let document = dot::read_with(&input.read()?, &arguments.presets()).map_err(failure)?;
    console.warn_about(&input.name(), &document.warnings);
    let mut files = Vec::new();
    for graph in &document.graphs {
        let (diagram, _) = diagram::build(&crate::reduced(graph, &options).graph, &[]).map_err(failure)?;
        files.extend(
            pipeline::problems(&diagram, &options)
                .and_then(|problems| export::write(model, &problems))
                .map_err(failure)?,
        );
    }
    let mut batch = Batch::default();
    for (index, text) in files.into_iter().enumerate() {
        let own =
            target.filter(|path| index > 0 && !output::is_stream(path)).map(|path| targets::numbered(path, index + 1));
        if let Some(own) = &own {
            input.check_output(own)?;
            console.warn(&format!("{} holds one model, so the next goes to {}", path.display(), own.display()));
        }
        batch.add(own.as_deref().or(target), text.into_bytes())?;
    }
    batch.commit()?;
    if draws { super::draw::run(arguments) } else { Ok(()) }
}
