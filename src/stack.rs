//! Room for the recursion over nested subgraphs, records, tables and images. Within their limits it takes
//! more than the 1 MB that the main thread has on Windows.

use std::cell::Cell;
use std::{panic, thread};

/// Only what is used of it takes memory.
const BYTES: usize = 32 << 20;

thread_local!(static IS_DEEP: Cell<bool> = const { Cell::new(false) });

/// Runs `job` on a deep stack, or where no thread can be started, on this one.
pub(crate) fn deep<T: Send>(job: impl Fn() -> T + Sync) -> T {
    // WebAssembly has no threads, and gets its stack from the linker.
    if cfg!(target_family = "wasm") || IS_DEEP.get() {
        return job();
    }
    thread::scope(|scope| {
        let started = thread::Builder::new().stack_size(BYTES).spawn_scoped(scope, || {
            IS_DEEP.set(true);
            job()
        });
        match started {
            Ok(thread) => thread.join().unwrap_or_else(|cause| panic::resume_unwind(cause)),
            Err(_) => job(),
        }
    })
}
