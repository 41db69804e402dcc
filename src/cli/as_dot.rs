//! `as-dot`: runs a command for which this program stands in for `dot`.

use std::env;
use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::process::{Command, ExitStatus};

use clap::{Args, ValueHint};

use super::child::{self, Relay};
use super::failure::Failure;
use super::stand_in::{on_path, program_in};

#[derive(Args)]
pub(super) struct AsDotArguments {
    /// The command and its arguments
    #[arg(required = true, trailing_var_arg = true, value_hint = ValueHint::CommandWithArguments)]
    command: Vec<OsString>,
}

/// Runs the command with a link named `dot` first on `PATH`, and ends as it does.
pub(super) fn run(AsDotArguments { command }: &AsDotArguments) -> Result<(), Failure> {
    let unprepared =
        |cause: &dyn std::fmt::Display| Failure::Other(format!("cannot set up the stand-in for dot: {cause}"));
    // From here on we outlive a signal, to remove the folder.
    let relay = Relay::new().map_err(|cause| unprepared(&cause))?;
    let folder = tempfile::Builder::new().prefix("mlvo-layout-").tempdir().map_err(|cause| unprepared(&cause))?;
    let dot = program_in(folder.path(), "dot");
    let gvpr = on_path("gvpr").is_empty().then(|| program_in(folder.path(), "gvpr"));
    for name in gvpr.iter().chain([&dot]) {
        env::current_exe().and_then(|program| link(&program, name)).map_err(|cause| unprepared(&cause))?;
    }
    let rest = env::var_os("PATH");
    let folders = std::iter::once(folder.path().to_owned()).chain(rest.iter().flat_map(env::split_paths));
    let path = env::join_paths(folders).map_err(|cause| unprepared(&cause))?;

    let mut child = Command::new(child::find(&command[0], &path));
    // PlantUML does not look on PATH.
    child.args(&command[1..]).env("PATH", path).env("GRAPHVIZ_DOT", &dot);
    match relay.run(&mut child) {
        Ok(status) => outcome(status),
        Err(cause) => {
            Failure::Other(format!("cannot run {}: {cause}", command[0].display())).print();
            // The codes of a shell.
            Err(Failure::Printed(if cause.kind() == io::ErrorKind::NotFound { 127 } else { 126 }))
        }
    }
}

/// Ends as another program has, which has said what there was to say.
pub(super) fn outcome(status: ExitStatus) -> Result<(), Failure> {
    let code = status.code();
    #[cfg(unix)]
    let code = code.or(std::os::unix::process::ExitStatusExt::signal(&status).map(|signal| 128 + signal));
    match code {
        Some(0) => Ok(()),
        _ => Err(Failure::Printed(code.and_then(|code| code.try_into().ok()).unwrap_or(1))),
    }
}

fn link(program: &Path, name: &Path) -> io::Result<()> {
    #[cfg(unix)]
    return std::os::unix::fs::symlink(program, name);
    #[cfg(not(unix))]
    std::fs::copy(program, name).map(drop)
}
