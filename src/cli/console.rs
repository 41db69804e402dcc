//! All that goes to standard error: warnings, the progress line and the summary.

use std::io::{IsTerminal, Write};
use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use super::{interrupt, stand_in};
use crate::{Monitor, Progress, Report, Status, Warning};

/// Shorter runs show no progress.
const PROGRESS_DELAY: Duration = Duration::from_millis(400);
const PROGRESS_TICK: Duration = Duration::from_millis(100);

/// Prints one line. Control characters from the input must not reach the terminal.
pub(super) fn say(line: &str) {
    let line: String = line.chars().map(|c| if c.is_control() { '\u{fffd}' } else { c }).chain(['\n']).collect();
    // With standard error gone there is nobody left to tell.
    let _ = std::io::stderr().write_all(line.as_bytes());
}

#[derive(Clone, Copy)]
pub(super) struct Console {
    quiet: bool,
    shows_progress: bool,
    shows_summary: bool,
}

impl Console {
    pub fn new(quiet: bool, verbose: bool) -> Self {
        let on_terminal = std::io::stderr().is_terminal();
        Self { quiet, shows_progress: !quiet && on_terminal, shows_summary: !quiet && (on_terminal || verbose) }
    }

    pub fn warn(self, message: &str) {
        if !self.quiet {
            say(&format!("{}: {message}", if stand_in::host().is_dot() { "Warning" } else { "warning" }));
        }
    }

    pub fn warn_about(self, input: &str, warnings: &[Warning]) {
        for warning in warnings {
            let line = warning.line.filter(|&line| line > 0).map(|line| format!(":{line}")).unwrap_or_default();
            self.warn(&format!("{input}{line}: {}", warning.message));
        }
    }

    /// Runs `job` with a monitor that shows its progress and lets Ctrl-C end it early.
    pub fn watch<T>(self, title: &str, job: impl FnOnce(Monitor) -> T) -> T {
        interrupt::listen();
        let monitor = Monitor::default().cancel_when(&interrupt::requested);
        if !self.shows_progress {
            return job(monitor);
        }
        let latest = Mutex::new(None);
        let remember = |progress| *latest.lock().expect("holders do not panic") = Some(progress);
        std::thread::scope(|scope| {
            // Dropping the sender, at the end of this closure, ends the display.
            let (_running, ended) = mpsc::channel();
            scope.spawn(|| show_progress(title, &latest, ended));
            job(monitor.on_progress(&remember))
        })
    }

    pub fn shows_summary(self) -> bool {
        self.shows_summary
    }

    pub fn summarise(self, input: &str, report: &Report) {
        if self.shows_summary {
            say(&format!("{input}: {}", summary(report)));
        }
    }
}

fn show_progress(title: &str, latest: &Mutex<Option<Progress>>, ended: mpsc::Receiver<()>) {
    let started = Instant::now();
    let still_runs_after = |time| ended.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
    if !still_runs_after(PROGRESS_DELAY) {
        return;
    }
    let style = indicatif::ProgressStyle::with_template("{spinner} {wide_msg}").expect("the template is valid");
    let spinner = ProgressBar::new_spinner().with_style(style);
    let title = title.replace(char::is_control, " ");
    while still_runs_after(PROGRESS_TICK) {
        let figures = latest.lock().expect("holders do not panic").map_or("searching".into(), |progress| {
            format!("best {}, {}", figure(progress.value), bound_and_gap(progress.value, progress.lower_bound))
        });
        let hint = if interrupt::requested() { "finishing" } else { "Ctrl-C keeps the best so far" };
        spinner.set_message(format!("{figures}, {:.0} s ({hint}) {title}", started.elapsed().as_secs_f64()));
        spinner.tick();
    }
    spinner.finish_and_clear();
}

fn summary(report: &Report) -> String {
    let drawn_gap = format!("drawn gap {:.1}%", gap(report.value, report.lower_bound));
    let proof = if report.optimal {
        "optimal".into()
    } else if report.best_value <= report.lower_bound {
        format!("untangled from the optimum {}, {drawn_gap}", figure(report.best_value))
    } else if report.best_value < report.value {
        format!(
            "untangled from {}; {}, {drawn_gap}",
            figure(report.best_value),
            bound_and_gap(report.best_value, report.lower_bound)
        )
    } else {
        bound_and_gap(report.value, report.lower_bound)
    };
    let cost = match report.objective {
        crate::Objective::Verticality => "non-verticality",
        crate::Objective::Crossings => "crossings on the grid",
        crate::Objective::Combined => "combined cost",
    };
    let ending = match report.status {
        Status::TimeLimit => ", stopped by the time limit",
        Status::Cancelled => ", interrupted",
        Status::Proved | Status::BudgetSpent => "",
    };
    let (nodes, edges) = (counted(report.node_count() as u64, "node"), counted(report.edges.len() as u64, "edge"));
    let (value, crossings) = (figure(report.value), report.crossings_shown());
    format!("{nodes}, {edges}, {cost} {value} ({proof}), {crossings}, {:.2} s{ending}", report.seconds)
}

/// In percent.
fn gap(value: f64, lower_bound: f64) -> f64 {
    if value > 0.0 { 100.0 * (value - lower_bound) / value } else { 0.0 }
}

fn bound_and_gap(value: f64, lower_bound: f64) -> String {
    let gap = gap(value, lower_bound);
    // Rounded down, so that what is shown is still a bound.
    format!("bound {}, gap {gap:.1}%", (lower_bound * shown_parts(value)).floor() / shown_parts(value))
}

fn figure(value: f64) -> f64 {
    (value * shown_parts(value)).round() / shown_parts(value)
}

/// Figures have two decimals, and small ones three significant digits.
fn shown_parts(value: f64) -> f64 {
    10f64.powi((2.0 - value.log10().floor()).clamp(2.0, 22.0) as i32)
}

pub(super) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
