//! The options of a layout. Each is also a command-line flag and a graph attribute.

use std::time::Duration;

use crate::error::Error;

/// Heavier edges or crossings could make costs overflow.
pub(crate) const MOST_WEIGHT: f64 = 1e15;

pub(crate) fn is_weight(weight: f64) -> bool {
    (0.0..=MOST_WEIGHT).contains(&weight)
}

/// Declares an option's values together with the words that flags and attributes use for them.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $word:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
        #[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$variant_doc])* #[serde(rename = $word)] $variant,)+
        }

        impl std::str::FromStr for $name {
            type Err = InvalidOption;

            fn from_str(text: &str) -> Result<Self, InvalidOption> {
                match text.trim().to_ascii_lowercase().as_str() {
                    $($word => Ok(Self::$variant),)+
                    _ => Err(InvalidOption { expected: [$($word),+].join(", ") }),
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                out.write_str(match self { $(Self::$variant => $word,)+ })
            }
        }
    };
}

/// Text that names no value of an option.
#[derive(Clone, Debug, thiserror::Error)]
#[error("expected {expected}")]
pub struct InvalidOption {
    expected: String,
}

choice! {
    /// Whether long edges get a dummy node on every level they pass.
    Style {
        /// Long edges take no cell: they run between the columns.
        #[default]
        NonProper = "non-proper",
        /// Long edges take a cell on every level they pass.
        Proper = "proper",
    }
}

choice! {
    /// Whether a level may have empty cells between its nodes.
    Align {
        /// Nodes may take any column of the grid.
        #[default]
        Wide = "wide",
        /// Each level is packed and centred.
        Narrow = "narrow",
    }
}

choice! {
    /// What the ordering minimises.
    Objective {
        /// The weighted sum of squared column differences (MLVO).
        #[default]
        Verticality = "verticality",
        /// Edge crossings (MLCM).
        Crossings = "crossings",
        /// Non-verticality plus a price for each crossing (MLCVO).
        Combined = "combined",
    }
}

choice! {
    /// How much work goes into the ordering and its proof.
    Effort {
        /// Search and the semidefinite bound, under a work budget.
        #[default]
        Normal = "normal",
        /// A short search and the counting bound.
        Fast = "fast",
        /// Until the optimum is proved or the time limit is reached.
        Exact = "exact",
    }
}

choice! {
    /// The engine for the lower bound. `Admm`, `LowRank` and `Bundle` solve only the relaxation over pairs.
    Solver {
        /// Picks and chains arguments and engines by size and budget.
        #[default]
        Auto = "auto",
        /// Alternating directions, for strong bounds.
        Admm = "admm",
        /// A low-rank factorisation, for quick bounds and large problems.
        LowRank = "low-rank",
        /// The paper's bundle method, as a baseline.
        Bundle = "bundle",
        /// Only the relaxation over nodes, which is weaker than that over pairs but scales to thousands.
        Nodes = "nodes",
    }
}

choice! {
    /// How columns become coordinates.
    Coordinates {
        /// Each node takes only the room it needs.
        #[default]
        Compact = "compact",
        /// All columns are equally wide.
        Grid = "grid",
    }
}

choice! {
    /// Where edges that look alike join into a trunk with one arrowhead.
    Bundle {
        /// At hubs, and on a page that is too wide to read.
        #[default]
        Auto = "auto",
        /// Only where `samehead` or `sametail` asks for it.
        Off = "off",
        /// Wherever they may.
        All = "all",
    }
}

choice! {
    /// How nodes get their levels.
    Levels {
        /// A page that is too wide to read is folded, if that makes it much narrower.
        #[default]
        Auto = "auto",
        /// Edges are as short as they can be.
        Shortest = "shortest",
    }
}

choice! {
    /// Where the label of an edge stands.
    Labels {
        /// Beside the line, as in dot.
        #[default]
        Beside = "beside",
        /// On the line, which is hidden behind it, as in Mermaid and ELK.
        Inline = "inline",
    }
}

/// The width over the height of the page that large drawings are folded towards.
const SCREEN: f64 = 1.6;
const ASPECTS: std::ops::RangeInclusive<f64> = 0.01..=100.0;

/// Reads `W:H`, or one number for the width over the height.
pub(crate) fn aspect(text: &str) -> Result<f64, InvalidOption> {
    let (width, height) = text.split_once(':').unwrap_or((text, "1"));
    let side = |text: &str| text.trim().parse::<f64>().ok().filter(|&side| side > 0.0);
    (side(width).zip(side(height)).map(|(width, height)| width / height))
        .filter(|aspect| ASPECTS.contains(aspect))
        .ok_or_else(|| InvalidOption { expected: "WIDTH:HEIGHT such as 16:9, from 1:100 to 100:1".into() })
}

/// How much of the objective may be given up for fewer drawn crossings.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Untangle {
    /// Whatever the best picture costs.
    Auto,
    /// At most this percentage of the best value found.
    Percent(f64),
}

impl std::str::FromStr for Untangle {
    type Err = InvalidOption;

    fn from_str(text: &str) -> Result<Self, InvalidOption> {
        let text = text.trim();
        match text.trim_end_matches('%').parse::<f64>() {
            Ok(percent) if percent.is_finite() && percent >= 0.0 => Ok(Self::Percent(percent)),
            _ if text.eq_ignore_ascii_case("auto") => Ok(Self::Auto),
            _ => Err(InvalidOption { expected: "auto or a percentage of 0 or more".into() }),
        }
    }
}

/// Options of a layout. A field left at `None` takes the graph's `mlvo_*` attribute, or else the
/// default named here.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Default: non-proper. Objectives that count crossings always use proper.
    pub style: Option<Style>,
    /// Default: wide, but narrow for the crossings objective.
    pub align: Option<Align>,
    /// Default: verticality.
    pub objective: Option<Objective>,
    /// The price of a crossing under the combined objective. Default: 10.
    pub crossing_weight: Option<f64>,
    /// Default: normal.
    pub effort: Option<Effort>,
    /// Wall-clock limit, after which the best result so far is returned. Default: none.
    pub time_limit: Option<Duration>,
    /// Default: auto, but 0% at exact effort.
    pub untangle: Option<Untangle>,
    /// Default: auto.
    pub solver: Option<Solver>,
    /// Default: compact.
    pub coordinates: Option<Coordinates>,
    /// Default: auto, but all under `concentrate`.
    pub bundle: Option<Bundle>,
    /// Default: beside.
    pub labels: Option<Labels>,
    /// Default: auto, but shortest at exact effort without an `aspect`.
    pub levels: Option<Levels>,
    /// The width over the height that the drawing is folded towards, whatever its size, from 0.01 to 100.
    /// Default: 1.6, for pages that are too wide to read.
    pub aspect: Option<f64>,
    /// The most nodes on one level of a component. Default: no limit.
    pub max_width: Option<usize>,
    /// Whether the edges that other paths imply are left out, as by Graphviz's `tred`. Default: no.
    pub reduce: Option<bool>,
    /// Memory for the semidefinite relaxation, in MiB. Default: 1800.
    pub sdp_memory: Option<usize>,
    /// Seed of the random search. Default: 0.
    pub seed: Option<u64>,
    /// Default: one for each core. Results do not depend on it.
    pub threads: Option<usize>,
}

impl Options {
    /// These options, with their gaps filled from `fallback`.
    pub(crate) fn or(&self, fallback: &Self) -> Self {
        Self {
            style: self.style.or(fallback.style),
            align: self.align.or(fallback.align),
            objective: self.objective.or(fallback.objective),
            crossing_weight: self.crossing_weight.or(fallback.crossing_weight),
            effort: self.effort.or(fallback.effort),
            time_limit: self.time_limit.or(fallback.time_limit),
            untangle: self.untangle.or(fallback.untangle),
            solver: self.solver.or(fallback.solver),
            coordinates: self.coordinates.or(fallback.coordinates),
            bundle: self.bundle.or(fallback.bundle),
            labels: self.labels.or(fallback.labels),
            levels: self.levels.or(fallback.levels),
            aspect: self.aspect.or(fallback.aspect),
            max_width: self.max_width.or(fallback.max_width),
            reduce: self.reduce.or(fallback.reduce),
            sdp_memory: self.sdp_memory.or(fallback.sdp_memory),
            seed: self.seed.or(fallback.seed),
            threads: self.threads.or(fallback.threads),
        }
    }

    pub(crate) fn resolved(&self) -> Settings {
        let objective = self.objective.unwrap_or_default();
        let effort = self.effort.unwrap_or_default();
        Settings {
            style: match objective {
                Objective::Verticality => self.style.unwrap_or_default(),
                _ => Style::Proper,
            },
            align: self.align.unwrap_or(match objective {
                Objective::Crossings => Align::Narrow,
                _ => Align::Wide,
            }),
            objective,
            crossing_weight: self.crossing_weight.unwrap_or(10.0),
            effort,
            time_limit: self.time_limit,
            untangle: self.untangle.unwrap_or(match effort {
                Effort::Exact => Untangle::Percent(0.0),
                _ => Untangle::Auto,
            }),
            solver: self.solver.unwrap_or_default(),
            coordinates: self.coordinates.unwrap_or_default(),
            bundle: self.bundle.unwrap_or_default(),
            labels: self.labels.unwrap_or_default(),
            levels: self.levels.unwrap_or(match (effort, self.aspect) {
                (Effort::Exact, None) => Levels::Shortest,
                _ => Levels::Auto,
            }),
            aspect: self.aspect,
            max_width: self.max_width,
            sdp_memory: self.sdp_memory.unwrap_or(1800),
            seed: self.seed.unwrap_or(0),
            threads: self.threads,
        }
    }
}

/// [`Options`] with every default filled in.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub style: Style,
    pub align: Align,
    pub objective: Objective,
    pub crossing_weight: f64,
    pub effort: Effort,
    pub time_limit: Option<Duration>,
    pub untangle: Untangle,
    pub solver: Solver,
    pub coordinates: Coordinates,
    pub bundle: Bundle,
    pub labels: Labels,
    pub levels: Levels,
    pub aspect: Option<f64>,
    pub max_width: Option<usize>,
    pub sdp_memory: usize,
    pub seed: u64,
    pub threads: Option<usize>,
}

impl Settings {
    /// Refuses the numbers that the types let through but a solve cannot use.
    pub fn validate(&self) -> Result<(), Error> {
        match self.untangle {
            _ if !is_weight(self.crossing_weight) => {
                Err(Error::Invalid(format!("the crossing weight must be from 0 to {MOST_WEIGHT:e}")))
            }
            _ if self.aspect.is_some_and(|aspect| !ASPECTS.contains(&aspect)) => {
                Err(Error::Invalid("the aspect must be from 0.01 to 100".into()))
            }
            Untangle::Percent(percent) if !(percent.is_finite() && percent >= 0.0) => {
                Err(Error::Invalid("the untangling allowance must be 0% or more".into()))
            }
            _ => Ok(()),
        }
    }

    pub fn aspect_or_screen(&self) -> f64 {
        self.aspect.unwrap_or(SCREEN)
    }

    /// Whether long edges with a common end may share a track. On a grid each keeps its own, as in the paper.
    pub fn shares_tracks(&self) -> bool {
        self.bundle != Bundle::Off && self.style == Style::NonProper && self.coordinates == Coordinates::Compact
    }

    /// Runs `job` on the number of threads asked for.
    pub fn on_threads<T: Send>(&self, job: impl FnOnce() -> T + Send) -> T {
        let pool = |count| rayon::ThreadPoolBuilder::new().num_threads(count).build().ok();
        // More threads than this only cost memory.
        match self.threads.and_then(|count| pool(count.min(256))) {
            Some(pool) => pool.install(job),
            None => job(),
        }
    }
}
