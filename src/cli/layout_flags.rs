//! The flags that set layout options. Their doc comments are the text of `--help` and the man page.

use std::time::Duration;

use clap::Args;

use crate::{Align, Bundle, Coordinates, Effort, Labels, Levels, Objective, Options, Solver, Style, Untangle};

#[derive(Args)]
#[command(next_help_heading = "Layout (each is also a graph attribute, such as mlvo_time_limit)")]
pub(super) struct LayoutArguments {
    /// Whether long edges get dummy nodes [default: non-proper]
    #[arg(long)]
    style: Option<Style>,
    /// Whether levels may have empty cells [default: wide, but narrow for crossings]
    #[arg(long)]
    align: Option<Align>,
    /// What to minimise; crossings and combined select the proper style [default: verticality]
    #[arg(long)]
    objective: Option<Objective>,
    /// The price of a crossing under the combined objective [default: 10]
    #[arg(long, value_name = "PRICE", value_parser = not_negative)]
    crossing_weight: Option<f64>,
    /// How much work goes into the ordering and its proof [default: normal]
    #[arg(long)]
    effort: Option<Effort>,
    /// Write the best drawing so far after this time
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Cost that may be given up for fewer drawn crossings [default: auto, but 0 for exact]
    #[arg(long, value_name = "auto|PERCENT")]
    untangle: Option<Untangle>,
    /// The engine for the lower bound [default: auto]
    #[arg(long)]
    solver: Option<Solver>,
    /// How columns become coordinates [default: compact]
    #[arg(long)]
    coordinates: Option<Coordinates>,
    /// Where edges join into trunks [default: auto, but all under concentrate]
    #[arg(long)]
    bundle: Option<Bundle>,
    /// Whether edge labels stand beside their lines or on them [default: beside]
    #[arg(long)]
    labels: Option<Labels>,
    /// Whether a page that is too wide to read is folded into more levels [default: auto, but shortest for exact]
    #[arg(long)]
    levels: Option<Levels>,
    /// The shape to fold the drawing towards [default: 16:10, for pages too wide to read]
    #[arg(long, value_name = "W:H", value_parser = crate::options::aspect)]
    aspect: Option<f64>,
    /// The most nodes on one level
    #[arg(long, value_name = "N", value_parser = positive)]
    max_width: Option<usize>,
    /// Leave out the edges that other paths imply, as tred does
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    reduce: Option<bool>,
    /// Memory for the lower bound; past it a cheaper bound is used [default: 1800]
    #[arg(long, value_name = "MIB")]
    sdp_memory: Option<usize>,
    /// Seed of the random search [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Threads to use; the result is the same for any number [default: one for each core]
    #[arg(long, value_name = "N", value_parser = positive)]
    threads: Option<usize>,
}

impl LayoutArguments {
    pub fn options(&self) -> Options {
        Options {
            style: self.style,
            align: self.align,
            objective: self.objective,
            crossing_weight: self.crossing_weight,
            effort: self.effort,
            time_limit: self.time_limit,
            untangle: self.untangle,
            solver: self.solver,
            coordinates: self.coordinates,
            bundle: self.bundle,
            labels: self.labels,
            levels: self.levels,
            aspect: self.aspect,
            max_width: self.max_width,
            reduce: self.reduce,
            sdp_memory: self.sdp_memory,
            seed: self.seed,
            threads: self.threads,
        }
    }
}

fn not_negative(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|number: &f64| number.is_finite() && *number >= 0.0)
        .ok_or("expected a number of 0 or more")
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    Ok(Duration::try_from_secs_f64(not_negative(text)?).unwrap_or(Duration::MAX))
}

pub(super) fn positive(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&count| count > 0).ok_or("expected a whole number of 1 or more")
}
