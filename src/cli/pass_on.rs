//! What the stand-in for `dot` does not do, it passes to the next Graphviz on `PATH`: the whole run,
//! with the same arguments and input.

use std::env;
use std::ffi::OsString;
use std::io::{self, Seek, Write};
use std::path::PathBuf;
use std::process::Command;

use clap::CommandFactory;
use clap::error::{ContextKind, ErrorKind};

use super::arguments::{Arguments, DrawArguments};
use super::console::{self, Console};
use super::failure::Failure;
use super::input::Input;
use super::output;
use super::stand_in::{self, TRIED};
use crate::{Format, dot};

/// dot's flags whose value may be the next argument.
const WITH_VALUE: [&str; 8] = ["-T", "-K", "-o", "-l", "-G", "-N", "-E", "-A"];

/// Passes the run on if `error` is about a flag, engine or format that Graphviz may know.
pub(super) fn unless_ours(error: clap::Error) -> Result<(), Failure> {
    let context = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    let (flag, value) = (context(ContextKind::InvalidArg), context(ContextKind::InvalidValue));
    let wanted = match error.kind() {
        ErrorKind::UnknownArgument => format!("the flag {flag}"),
        ErrorKind::InvalidValue if flag.starts_with("-K") && !value.is_empty() => format!("the engine {value}"),
        ErrorKind::ValueValidation if flag.starts_with("--format") => {
            if next_graphviz().is_none() {
                // pyreverse learns the formats from this line.
                let names: Vec<_> = Format::names().collect();
                console::say(&format!("Format: \"{value}\" not recognized. Use one of: {}", names.join(" ")));
            }
            format!("the format {value}")
        }
        _ => return Err(Failure::Usage(error)),
    };
    run(&wanted, None)
}

/// Passes the run on if a graph names another engine. `None` means that it is ours to do.
pub(super) fn if_foreign(arguments: &DrawArguments, inputs: &[Input]) -> Option<Result<(), Failure>> {
    let presets = arguments.presets();
    let engine_of = |input: &Input| {
        // What cannot be read is reported when its turn comes.
        let bytes = input.read().ok()?;
        if presets.graph.get("layout").is_none() && !bytes.windows(6).any(|word| word == b"layout") {
            return None;
        }
        let graphs = dot::read_with(&bytes, &presets).ok()?.graphs;
        let mut engines = graphs.iter().filter_map(|graph| Some(graph.attributes.get("layout")?.text.clone()));
        engines.find(|engine| !matches!(&**engine, "" | "dot" | "mlvo"))
    };
    let wanted = match inputs.iter().find_map(engine_of) {
        Some(engine) => format!("layout={engine}"),
        None if arguments.uses_postscript_library() => "a PostScript library (-l)".into(),
        None => return None,
    };
    // A pipe cannot be read a second time, so what came through it is handed over.
    let piped =
        inputs.iter().any(Input::is_stream).then(|| inputs.iter().map(Input::read).collect::<Result<Vec<_>, _>>());
    Some(piped.transpose().and_then(|texts| run(&wanted, texts.map(|texts| texts.join(&b'\n')))))
}

/// `input` replaces the files that the arguments name.
fn run(wanted: &str, input: Option<Vec<u8>>) -> Result<(), Failure> {
    let program = next_graphviz().ok_or_else(|| {
        Failure::Other(format!(
            "{wanted} needs Graphviz, but this dot is mlvo-layout and no other is on PATH; install Graphviz"
        ))
    })?;
    let failure = |cause: io::Error| Failure::Other(format!("cannot run {} for {wanted}: {cause}", program.display()));
    // The program may be another copy of ours, or a script that calls one. That then looks further.
    let tried = env::join_paths(tried().iter().chain([&program])).map_err(|cause| failure(io::Error::other(cause)))?;
    let mut command = Command::new(&program);
    command.args(graphviz_arguments(input.is_none())).env(TRIED, tried);
    if let Some(bytes) = input {
        let mut file = tempfile::tempfile().map_err(failure)?;
        file.write_all(&bytes).and_then(|()| file.rewind()).map_err(failure)?;
        command.stdin(file);
    }
    #[cfg(unix)]
    return Err(failure(std::os::unix::process::CommandExt::exec(&mut command)));
    #[cfg(not(unix))]
    super::as_dot::outcome(command.status().map_err(failure)?)
}

fn tried() -> Vec<PathBuf> {
    env::var_os(TRIED).iter().flat_map(env::split_paths).collect()
}

fn next_graphviz() -> Option<PathBuf> {
    let known: Vec<_> = tried().into_iter().chain(env::current_exe()).map(|path| output::identity(&path)).collect();
    stand_in::on_path("dot").into_iter().find(|path| !known.contains(&output::identity(path)))
}

/// Our arguments, less the long flags that only we know.
fn graphviz_arguments(with_inputs: bool) -> Vec<OsString> {
    let ours = Arguments::command();
    let (mut given, mut passed) = (env::args_os().skip(1), Vec::new());
    while let Some(argument) = given.next() {
        let text = argument.to_string_lossy().into_owned();
        let (name, attached) = text.split_once('=').map_or((&*text, None), |(name, value)| (name, Some(value)));
        let long =
            name.strip_prefix("--").and_then(|name| ours.get_arguments().find(|flag| flag.get_long() == Some(name)));
        if let Some(flag) = long {
            let count = flag.get_num_args().map_or(flag.get_action().takes_values().into(), |range| range.min_values());
            let values: Vec<_> = attached.map(OsString::from).into_iter().chain(&mut given).take(count).collect();
            match flag.get_short() {
                Some(short) => passed.extend([format!("-{short}").into()].into_iter().chain(values)),
                None => Console::new(false, false).warn(&format!("this run goes to Graphviz, which has no {name}")),
            }
        } else if WITH_VALUE.contains(&&*text) {
            passed.extend([argument].into_iter().chain(given.next()));
        } else if text != "-" && (with_inputs || text.starts_with('-')) {
            passed.push(argument);
        }
    }
    passed
}
