//! Adds up the progress of all components, passes it on, and keeps it for the report.

use std::sync::{Mutex, PoisonError};

use crate::monitor::{Progress, Watch};

/// Past this many entries, a new one replaces the last unless time has moved on by a percent.
const DENSE_ENTRIES: usize = 200;

pub(crate) struct History<'a> {
    watch: Watch<'a>,
    state: Mutex<State>,
}

struct State {
    /// The value and bound of each component.
    parts: Vec<(f64, f64)>,
    /// Never empty; the last has the sums of the parts.
    entries: Vec<Progress>,
}

impl<'a> History<'a> {
    /// Takes the value that each component starts from.
    pub fn new(watch: Watch<'a>, values: impl Iterator<Item = f64>) -> Self {
        let parts: Vec<_> = values.map(|value| (value, 0.0)).collect();
        let value = parts.iter().fold(0.0, |sum, part| sum + part.0);
        let first = Progress { seconds: watch.started.elapsed().as_secs_f64(), value, lower_bound: 0.0 };
        watch.monitor.tell(first);
        Self { watch, state: Mutex::new(State { parts, entries: vec![first] }) }
    }

    pub fn record(&self, component: usize, progress: Progress) {
        let State { parts, entries } = &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let (before, mut sums) = (parts[component], entries[entries.len() - 1]);
        parts[component] = (before.0.min(progress.value), before.1.max(progress.lower_bound));
        if parts[component] == before {
            return;
        }
        sums.seconds = self.seconds();
        sums.value += parts[component].0 - before.0;
        sums.lower_bound += parts[component].1 - before.1;
        if entries.len() > DENSE_ENTRIES && sums.seconds < 1.01 * entries[entries.len() - 2].seconds {
            entries.pop();
        }
        entries.push(sums);
        self.watch.monitor.tell(sums);
    }

    pub fn seconds(&self) -> f64 {
        self.watch.started.elapsed().as_secs_f64()
    }

    pub fn into_entries(self) -> Vec<Progress> {
        self.state.into_inner().unwrap_or_else(PoisonError::into_inner).entries
    }
}
