//! The command line: arguments, files, progress and messages. It is no part of the library's API.

mod arguments;
mod as_dot;
mod child;
mod console;
mod draw;
mod export;
mod failure;
mod gallery;
mod input;
mod interrupt;
mod layout_flags;
mod manual;
mod memory;
mod order;
mod output;
mod pass_on;
mod stand_in;
mod targets;

use std::ffi::OsString;
use std::process::ExitCode;

use arguments::{Arguments, Command};
use failure::Failure;

/// Runs the command with the arguments of this process.
pub fn main() -> ExitCode {
    main_with(std::env::args_os().collect())
}

/// Runs the command with these arguments, of which the first is its name.
pub fn main_with(arguments: Vec<OsString>) -> ExitCode {
    crate::stack::deep(|| conclude(Arguments::read(arguments.clone())))
}

fn conclude(arguments: Result<Arguments, clap::Error>) -> ExitCode {
    let outcome = match arguments {
        _ if stand_in::is_named("gvpr") => manual::answer_as_gvpr(),
        Ok(arguments) => run(arguments),
        Err(error) if stand_in::host().is_dot() => pass_on::unless_ours(error),
        Err(error) => Err(Failure::Usage(error)),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.print().exit_code(),
    }
}

fn run(arguments: Arguments) -> Result<(), Failure> {
    match arguments.command {
        _ if arguments.version => manual::print_version(),
        Some(Command::Gallery(arguments)) => gallery::run(&arguments),
        None => match arguments.draw.export_model.as_slice() {
            [kind, path] => export::run(&arguments.draw, kind, path.as_ref()),
            _ => draw::run(&arguments.draw),
        },
        Some(Command::Order(arguments)) => order::run(&arguments),
        Some(Command::AsDot(arguments)) => as_dot::run(&arguments),
        Some(Command::Completions { shell }) => manual::print_completions(shell),
        Some(Command::Man) => manual::print_man_page(),
    }
}
