//! Watching and stopping a running solve.

use crate::support::clock::Instant;

/// The state of a solve at one moment.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Progress {
    /// Time since the start.
    pub seconds: f64,
    /// The cost of the best ordering so far.
    pub value: f64,
    /// No ordering costs less.
    pub lower_bound: f64,
}

/// How a solve ended. Every status comes with a valid ordering and a valid bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// The search reached the lower bound.
    Proved,
    /// The work or memory allowed was used up.
    BudgetSpent,
    /// The time limit was reached.
    TimeLimit,
    /// The cancel callback asked to stop.
    Cancelled,
}

/// Callbacks for a running solve. They may be called from any thread.
#[derive(Clone, Copy, Default)]
pub struct Monitor<'a> {
    progress: Option<&'a (dyn Fn(Progress) + Sync)>,
    cancel: Option<&'a (dyn Fn() -> bool + Sync)>,
}

impl<'a> Monitor<'a> {
    /// Calls `callback` whenever the value or the bound improves.
    #[must_use]
    pub fn on_progress(self, callback: &'a (dyn Fn(Progress) + Sync)) -> Self {
        Self { progress: Some(callback), ..self }
    }

    /// Polls `callback`, and ends with the best result so far once it returns true.
    #[must_use]
    pub fn cancel_when(self, callback: &'a (dyn Fn() -> bool + Sync)) -> Self {
        Self { cancel: Some(callback), ..self }
    }

    pub(crate) fn tell(&self, progress: Progress) {
        if let Some(callback) = self.progress {
            callback(progress);
        }
    }
}

/// What a stage polls to learn that it must stop, and where it reports improvements.
#[derive(Clone, Copy)]
pub(crate) struct Watch<'a> {
    pub monitor: Monitor<'a>,
    pub started: Instant,
    pub deadline: Option<Instant>,
}

impl<'a> Watch<'a> {
    pub fn start(monitor: Monitor<'a>, limit: Option<std::time::Duration>) -> Self {
        let started = Instant::now();
        Self { monitor, started, deadline: limit.and_then(|limit| started.checked_add(limit)) }
    }

    /// Why the work must stop now, if it must.
    pub fn interruption(&self) -> Option<Status> {
        if self.monitor.cancel.is_some_and(|cancelled| cancelled()) {
            Some(Status::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Some(Status::TimeLimit)
        } else {
            None
        }
    }

    pub fn improved(&self, value: f64, lower_bound: f64) {
        self.monitor.tell(Progress { seconds: self.started.elapsed().as_secs_f64(), value, lower_bound });
    }
}
