//! Whether the program stands in for `dot`.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use crate::diagram::Host;

/// Lists the programs that a run has been passed to. Where it is set, we were taken for Graphviz.
pub(super) const TRIED: &str = "MLVO_TRIED_AS_DOT";

/// We are `dot` under that name, through a link or a copy.
pub(super) fn host() -> Host {
    if !is_named("dot") && env::var_os(TRIED).is_none() {
        Host::Command
    } else if env::var_os("SERVER_NAME").is_some() {
        Host::DotOnServer
    } else {
        Host::Dot
    }
}

pub(super) fn is_named(name: &str) -> bool {
    let is_it = |stem: &OsStr| stem == name || (cfg!(windows) && stem.eq_ignore_ascii_case(name));
    Path::new(&env::args_os().next().unwrap_or_default()).file_stem().is_some_and(is_it)
}

/// Where a program of this name would lie in `folder`.
pub(super) fn program_in(folder: &Path, name: &str) -> PathBuf {
    folder.join(name).with_extension(env::consts::EXE_EXTENSION)
}

/// The programs of this name on `PATH`, in its order.
pub(super) fn on_path(name: &str) -> Vec<PathBuf> {
    // An empty entry is the working folder.
    let candidate = |folder| program_in(&Path::new(".").join(folder), name);
    env::var_os("PATH").iter().flat_map(env::split_paths).map(candidate).filter(|path| is_program(path)).collect()
}

fn is_program(path: &Path) -> bool {
    let Ok(file) = path.metadata() else { return false };
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::mode(&file) & 0o111 == 0 {
        return false;
    }
    file.is_file()
}
