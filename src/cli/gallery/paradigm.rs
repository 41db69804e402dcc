//! The ways of drawing that a gallery compares.

use crate::{Align, Coordinates, Effort, Objective, Options, Style, Untangle};

pub(super) struct Paradigm {
    pub name: &'static str,
    pub slug: &'static str,
    pub explanation: &'static str,
    /// In the plot.
    pub colour: &'static str,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Paper(Objective, Style, Align),
    Default,
    Dot,
}

/// The first is the one against which the plot measures the others.
pub(super) static PARADIGMS: [Paradigm; 8] = [
    Paradigm {
        name: "MLCM",
        slug: "mlcm",
        explanation: "Fewest crossings, with each level packed and centred.",
        colour: "#555555",
        kind: Kind::Paper(Objective::Crossings, Style::Proper, Align::Narrow),
    },
    Paradigm {
        name: "Proper MLVO, narrow",
        slug: "proper-narrow",
        explanation: "Most vertical edges, with each level packed. A long edge takes a cell on every level it passes.",
        colour: "#56b4e9",
        kind: Kind::Paper(Objective::Verticality, Style::Proper, Align::Narrow),
    },
    Paradigm {
        name: "Proper MLVO, wide",
        slug: "proper-wide",
        explanation: "The same, but a level may have empty cells between its nodes.",
        colour: "#0072b2",
        kind: Kind::Paper(Objective::Verticality, Style::Proper, Align::Wide),
    },
    Paradigm {
        name: "MLCVO",
        slug: "mlcvo",
        explanation: "Least non-verticality plus 10 for each crossing; proper and wide.",
        colour: "#009e73",
        kind: Kind::Paper(Objective::Combined, Style::Proper, Align::Wide),
    },
    Paradigm {
        name: "Non-proper MLVO, narrow",
        slug: "non-proper-narrow",
        explanation: "Most vertical edges, with each level packed. Long edges take no cells and run between the columns.",
        colour: "#e69f00",
        kind: Kind::Paper(Objective::Verticality, Style::NonProper, Align::Narrow),
    },
    Paradigm {
        name: "Non-proper MLVO, wide",
        slug: "non-proper-wide",
        explanation: "The same, but a level may have empty cells between its nodes.",
        colour: "#d55e00",
        kind: Kind::Paper(Objective::Verticality, Style::NonProper, Align::Wide),
    },
    Paradigm {
        name: "Default",
        slug: "default",
        explanation: "What mlvo-layout draws without flags: non-proper and wide, then untangled and compacted.",
        colour: "#b0459a",
        kind: Kind::Default,
    },
    Paradigm { name: "dot", slug: "dot", explanation: "What Graphviz draws.", colour: "#000000", kind: Kind::Dot },
];

impl Paradigm {
    pub fn is_dot(&self) -> bool {
        self.kind == Kind::Dot
    }

    pub fn is_the_papers(&self) -> bool {
        matches!(self.kind, Kind::Paper(..))
    }

    /// The heading of the paradigms whose non-verticalities mean the same.
    pub fn group(&self) -> &'static str {
        match self.kind {
            Kind::Paper(_, Style::Proper, _) => "Proper",
            Kind::Paper(..) | Kind::Default => "Non-proper",
            Kind::Dot => "Graphviz",
        }
    }

    /// Its name under that heading.
    pub fn short_name(&self) -> String {
        self.name.rsplit_once(", ").map_or(self.name.into(), |(_, align)| format!("MLVO {align}"))
    }

    /// `None` for dot. The paper's paradigms are not untangled, so each shows its own optimum.
    pub fn options(&self, effort: Option<Effort>, coordinates: Coordinates) -> Option<Options> {
        match self.kind {
            Kind::Paper(objective, style, align) => Some(Options {
                objective: Some(objective),
                style: Some(style),
                align: Some(align),
                crossing_weight: Some(10.0),
                untangle: Some(Untangle::Percent(0.0)),
                coordinates: Some(coordinates),
                levels: Some(crate::Levels::Shortest),
                effort,
                ..Options::default()
            }),
            Kind::Default => Some(Options::default()),
            Kind::Dot => None,
        }
    }
}
