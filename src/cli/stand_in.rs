//! Whether the program stands in for `dot`.

use std::env;
use std::path::Path;

use crate::diagram::Host;

/// Lists the programs that a run has been passed to. Where it is set, we were taken for Graphviz.
pub(super) const TRIED: &str = "MLVO_TRIED_AS_DOT";
pub(super) const DOT: &str = if cfg!(windows) { "dot.exe" } else { "dot" };

/// We are `dot` under that name, through a link or a copy.
pub(super) fn host() -> Host {
    let program = env::args_os().next().unwrap_or_default();
    if Path::new(&program).file_stem().is_none_or(|name| name != "dot") && env::var_os(TRIED).is_none() {
        Host::Command
    } else if env::var_os("SERVER_NAME").is_some() {
        Host::DotOnServer
    } else {
        Host::Dot
    }
}
