//! What a gallery shows, and the words for it that both of its pages use.

use super::paradigm::{PARADIGMS, Paradigm};
use super::scene::Scene;
use super::{compact, measure};
use crate::render::markup::Short;
use crate::support::geometry::Vector;
use crate::{Objective, Report};

pub(super) const INTRODUCTION: &str = "Each graph is drawn for the fewest crossings (MLCM), for the most vertical edges \
    (MLVO) and for a mix of both (MLCVO), as in Chimani and Hungerländer’s “Exact Approaches to Multi-level Vertical \
    Orderings”.";

pub(super) const SUMMARY_NOTE: &str = "Each cell gives non-verticality / crossings; a check mark says that the \
    drawing’s own objective is proved optimal. Crossings compare across all columns, but that the default drawing and dot’s count \
    a point once however many lines meet there. Non-verticality compares only \
    among the proper drawings or among the non-proper ones: a proper drawing pays for a long edge on each level it \
    passes, a non-proper drawing once, between its ends.";

pub(super) const TERMS: [(&str, &str); 6] = [
    (
        "Non-verticality",
        "The weighted sum, over the edges, of the squared difference of columns. In a proper drawing a long edge is \
         cut into one piece for each gap between levels, and the grid is wider by the cells that these pieces take. \
         dot has no grid, and so no such figure.",
    ),
    (
        "Crossings",
        "Counted in the finished SVG. In the paper’s six paradigms they are pairs of edges that cross, so three lines \
         through one point are three. In the default drawing and in dot’s they are points away from the nodes, and a \
         line over a trunk counts once.",
    ),
    ("Sideways", "How far all edges together travel along the levels, in points, also measured in the SVG."),
    (
        "Bound",
        "No order of the same levels on the same grid has a lower objective. It is a bound on non-verticality for \
         MLVO, on crossings of straight pieces between cells for MLCM, and on the mixed cost for MLCVO.",
    ),
    ("Size", "Width and height in points. On the paper’s uniform grid, one wide node widens every column."),
    ("Time", "Wall-clock time up to the SVG. Ours includes the bound; dot’s includes starting the program."),
];

#[derive(Default)]
pub(super) struct Gallery {
    pub exhibits: Vec<Exhibit>,
    /// Why some files are missing.
    pub failures: Vec<String>,
    /// The version of the installed dot.
    pub graphviz: Option<String>,
}

/// One graph.
pub(super) struct Exhibit {
    pub title: String,
    pub slug: String,
    pub nodes: usize,
    pub edges: usize,
    /// In the order of [`Gallery::paradigms`].
    pub pictures: Vec<(&'static Paradigm, Result<Picture, String>)>,
}

pub(super) struct Picture {
    /// Relative to the pages.
    pub file: String,
    pub overlay: String,
    pub crossings: usize,
    /// `None` for dot.
    pub report: Option<Report>,
    sideways: f64,
    size: Vector,
    seconds: f64,
}

impl Gallery {
    pub fn paradigms(&self) -> impl Iterator<Item = &'static Paradigm> {
        PARADIGMS.iter().filter(|paradigm| !paradigm.is_dot() || self.graphviz.is_some())
    }

    pub fn credit(&self) -> String {
        let graphviz = self.graphviz.as_ref().map(|version| format!(" and Graphviz {version}")).unwrap_or_default();
        format!("Drawn by mlvo-layout {}{graphviz}.", env!("CARGO_PKG_VERSION"))
    }
}

impl Exhibit {
    pub fn counts(&self) -> String {
        use crate::cli::console::counted;
        format!("{}, {}", counted(self.nodes as u64, "node"), counted(self.edges as u64, "edge"))
    }

    /// Its cells in the summary table.
    pub fn summary(&self) -> impl Iterator<Item = String> {
        self.pictures.iter().map(|(_, picture)| match picture {
            Ok(picture) => {
                let proved = picture.report.as_ref().is_some_and(|report| report.optimal);
                format!("{} / {}{}", picture.non_verticality(), picture.crossings, if proved { " ✓" } else { "" })
            }
            Err(_) => "–".into(),
        })
    }
}

impl Picture {
    /// Measures an SVG, and returns it in compact form. `sideways` is the axis along the levels.
    /// Crossings are counted `in_pairs`, or else as points.
    pub fn of(
        svg: &str,
        file: String,
        report: Option<Report>,
        seconds: f64,
        sideways: usize,
        in_pairs: bool,
    ) -> Result<(Self, String), String> {
        // Parsing starts at the root, as dot's document type is of no use here.
        let root = svg.find("\n<svg").map_or(svg, |start| &svg[start..]);
        let document = roxmltree::Document::parse(root).map_err(|cause| format!("the SVG is malformed: {cause}"))?;
        let scene = Scene::read(&document).ok_or("the SVG holds no graph")?;
        let lines = measure::Lines::new(scene.edges.iter().map(|edge| edge.path.points()).enumerate());
        let picture = Self {
            file,
            overlay: scene.overlay(),
            crossings: match in_pairs {
                true => lines.crossing_pairs(),
                false => lines.crossings(scene.nodes.iter().map(|node| [node.min.into(), node.max.into()])),
            },
            sideways: lines.travel(sideways),
            size: scene.size,
            report,
            seconds,
        };
        Ok((picture, compact::write(&document, &scene)))
    }

    fn non_verticality(&self) -> String {
        self.report.as_ref().map_or("–".into(), |report| Short(report.non_verticality).to_string())
    }

    /// In the order of [`TERMS`].
    pub fn figures(&self) -> [String; 6] {
        [
            self.non_verticality(),
            self.crossings.to_string(),
            format!("{:.0}", self.sideways),
            self.report.as_ref().map_or("–".into(), proof),
            format!("{:.0} × {:.0}", self.size.x, self.size.y),
            if self.seconds < 1.0 {
                format!("{:.0} ms", (self.seconds * 1e3).ceil())
            } else {
                format!("{:.1} s", self.seconds)
            },
        ]
    }
}

fn proof(report: &Report) -> String {
    let cost = match report.objective {
        Objective::Verticality => String::new(),
        Objective::Crossings => " (crossings)".into(),
        Objective::Combined => format!(" of {}", Short(report.value)),
    };
    // Rounded down, so that what is shown is still a bound.
    let bound = Short((report.lower_bound * 100.0).floor() / 100.0);
    match report {
        Report { optimal: true, .. } => "proved optimal".into(),
        _ if report.best_value <= report.lower_bound => format!("optimum {bound}{cost}"),
        _ => format!("≥ {bound}{cost}"),
    }
}
