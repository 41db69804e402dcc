//! The command line: arguments, files, progress and messages. It is no part of the library's API.

mod arguments;
mod console;
mod draw;
mod export;
mod failure;
mod gallery;
mod input;
mod interrupt;
mod layout_flags;
mod manual;
mod order;
mod output;
mod targets;

use std::process::ExitCode;

use arguments::{Arguments, Command};

/// Runs the command with the arguments of this process.
pub fn main() -> ExitCode {
    let outcome = Arguments::of_this_process().and_then(|arguments| match arguments.command {
        _ if arguments.version => manual::print_version(),
        Some(Command::Gallery(arguments)) => gallery::run(&arguments),
        None => match arguments.draw.export_model.as_slice() {
            [kind, path] => export::run(&arguments.draw, kind, path.as_ref()),
            _ => draw::run(&arguments.draw),
        },
        Some(Command::Order(arguments)) => order::run(&arguments),
        Some(Command::Completions { shell }) => manual::print_completions(shell),
        Some(Command::Man) => manual::print_man_page(),
    });
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.print().exit_code(),
    }
}

/// Whether the program runs under the name `dot`, through a link or a copy.
fn stands_in_for_dot() -> bool {
    let program = std::env::args_os().next().unwrap_or_default();
    std::path::Path::new(&program).file_stem().is_some_and(|name| name == "dot")
}
