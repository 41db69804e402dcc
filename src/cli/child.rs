//! Runs another program as a shell would, and outlives it: it is found by the system's rules, and the
//! signals that would end us go to it instead.

use std::ffi::{OsStr, OsString};
use std::io;
use std::process::{Command, ExitStatus};

#[cfg(unix)]
use signal_hook::consts::{SIGCHLD, SIGHUP, SIGTERM};

/// The file to start for `name`, with these folders as `PATH`.
#[cfg(not(windows))]
pub(super) fn find(name: &OsStr, _path: &OsStr) -> OsString {
    name.into()
}

/// Windows itself finds only `.exe` files. Its shell tries the working folder first, and each of `PATHEXT`.
#[cfg(windows)]
pub(super) fn find(name: &OsStr, path: &OsStr) -> OsString {
    use std::env;

    let here = env::current_dir().unwrap_or_default();
    let folders = env::join_paths([here.clone()].into_iter().chain(env::split_paths(path))).ok();
    which::which_in(name, folders, here).map_or_else(|_| name.into(), Into::into)
}

pub(super) struct Relay {
    #[cfg(unix)]
    signals: signal_hook::iterator::Signals,
}

impl Relay {
    /// Holds signals back until there is a program to pass them to.
    pub fn new() -> io::Result<Self> {
        // The terminal sends Ctrl-C to the program too.
        let _ = ctrlc::try_set_handler(|| {});
        Ok(Self {
            #[cfg(unix)]
            signals: signal_hook::iterator::Signals::new([SIGCHLD, SIGTERM])?,
        })
    }

    #[cfg(unix)]
    pub fn run(mut self, command: &mut Command) -> io::Result<ExitStatus> {
        use nix::sys::signal::{Signal, kill};

        let mut child = command.spawn()?;
        // Only now, so that under `nohup` the program inherits that this one is ignored.
        self.signals.add_signal(SIGHUP)?;
        // Until its status is taken, no other process can have its id.
        let id = nix::unistd::Pid::from_raw(child.id().cast_signed());
        loop {
            if let Some(status) = child.try_wait()? {
                return Ok(status);
            }
            for signal in self.signals.wait().filter(|&signal| signal != SIGCHLD) {
                // A program that runs as another user may not be ours to signal.
                let _ = kill(id, Signal::try_from(signal)?);
            }
        }
    }

    #[cfg(not(unix))]
    pub fn run(self, command: &mut Command) -> io::Result<ExitStatus> {
        command.status()
    }
}
