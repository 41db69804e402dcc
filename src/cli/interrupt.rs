//! Ctrl-C: the first asks for the best result so far, the second ends the process.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};

/// What a shell reports for a process that SIGINT has killed.
const KILLED_BY_SIGINT: i32 = 130;

static REQUESTED: AtomicBool = AtomicBool::new(false);

/// Until this is called, as while the input is being typed, Ctrl-C ends the process at once.
pub(super) fn listen() {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        // This fails where the parent has us ignore the signal, as a shell does for a job in the background.
        let _ = ctrlc::try_set_handler(|| {
            if REQUESTED.swap(true, Ordering::Relaxed) {
                std::process::exit(KILLED_BY_SIGINT);
            }
        });
    });
}

pub(super) fn requested() -> bool {
    REQUESTED.load(Ordering::Relaxed)
}
