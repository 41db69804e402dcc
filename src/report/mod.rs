//! What a layout found and proved, as `--report` writes it.

mod component;
mod crossings;
mod joined;

pub use component::{ClusterMembers, Component};
pub(crate) use joined::Piece;

use std::borrow::Cow;

use crate::diagram::Diagram;
use crate::error::Warning;
use crate::monitor::{Progress, Status};
use crate::options::{Align, Objective, Settings, Style};
use crate::order::{BoundSource, Problem, Solution};
use crate::pack::Drawing;
use crate::place::Scene;
use crate::support::history::History;

/// Rises when a field changes its meaning, not when one is added.
pub(crate) const FORMAT_VERSION: u32 = 1;

/// The ordering behind a drawing, its cost and its lower bound.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The version of this JSON format.
    pub format_version: u32,
    /// What was minimised.
    pub objective: Objective,
    /// The price of a crossing under the combined objective.
    pub crossing_weight: f64,
    /// Whether long edges take cells.
    pub style: Style,
    /// Whether the levels of any component may have empty cells.
    pub align: Align,
    /// The cost of the reported columns of the grid, not of the coordinates on the page.
    pub value: f64,
    /// The sum of the bounds of the `components`, each of which holds for its own grid and constraints.
    pub lower_bound: f64,
    /// Whether the `lower_bound` of every component equals its `value`.
    pub optimal: bool,
    /// The lowest cost found, by the search or by the work on the bound. The drawing may give some up for clarity.
    pub best_value: f64,
    /// The argument behind `lower_bound`.
    pub bound_source: BoundSource,
    /// How the solve ended.
    pub status: Status,
    /// The weighted sum of squared column differences.
    pub non_verticality: f64,
    /// Crossings between the rows of nodes and tracks, before the edges are routed. The picture may have
    /// more or fewer.
    pub crossings: u64,
    /// The points of the picture, away from the nodes, where visible edges meet. Edges with an end in the
    /// same place form a trunk: they do not cross each other, and a line over them counts once.
    ///
    /// `None` under [`Context::skip_bound`](crate::Context::skip_bound), and where there are too many to
    /// count quickly, which takes some hundred thousand.
    pub drawn_crossings: Option<u64>,
    /// How many edges of the input `reduce` has left out, of the drawing and of `edges`.
    pub implied_edges: usize,
    /// The number of columns of all components together.
    pub width: usize,
    /// Wall-clock time of the layout.
    pub seconds: f64,
    /// Improvements of value and bound over time.
    pub history: Vec<Progress>,
    /// The problems that were solved, from left to right.
    pub components: Vec<Component>,
    /// In input order. After them comes one for each cluster that is laid out by itself: see [`Component::inside`].
    pub nodes: Vec<NodeCell>,
    /// In input order.
    pub edges: Vec<EdgeCells>,
}

/// A node's place on the grid.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct NodeCell {
    /// The node's name.
    pub name: String,
    /// Counted from 0.
    pub level: usize,
    /// Counted from 0.
    pub column: usize,
}

/// An edge's way over the grid.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct EdgeCells {
    /// The name of the node it leaves.
    pub tail: String,
    /// The name of the node it enters.
    pub head: String,
    /// The factor of its non-verticality.
    pub weight: f64,
    /// An invisible edge has no crossings. JSON has the field only where it is true.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub invisible: bool,
    /// From its upper end to its lower: one for each level in the proper style, otherwise two.
    pub columns: Vec<usize>,
}

impl Report {
    /// Sets the fields that follow from the components.
    fn add_up(&mut self) {
        let parts = &self.components;
        let sum = |of: fn(&Component) -> f64| parts.iter().fold(0.0, |sum, part| sum + of(part));
        (self.value, self.best_value) = (sum(|part| part.value), sum(|part| part.best_value));
        self.status = parts.iter().map(|part| part.status).max().unwrap_or(Status::Proved);
        self.optimal = parts.iter().all(|part| part.lower_bound == part.value);
        // A small gap must not vanish in a large sum.
        let most = if self.optimal {
            self.value
        } else if self.status == Status::Proved {
            self.value.next_down()
        } else {
            self.best_value.next_down()
        };
        self.lower_bound = sum(|part| part.lower_bound).min(most);
        self.bound_source = decisive_source(parts.iter().map(|part| (part.status, part.bound_source)));
        if parts.iter().any(|part| part.align == Align::Wide) {
            self.align = Align::Wide;
        }
    }

    pub(crate) fn measure(&mut self, diagram: &Diagram, drawing: &Drawing) {
        self.drawn_crossings = crossings::count(diagram, drawing);
    }

    /// The crossings in words, for people who see the picture.
    pub(crate) fn crossings_shown(&self) -> String {
        match self.drawn_crossings {
            Some(1) => "1 crossing".into(),
            Some(count) => format!("{count} crossings"),
            None => format!("{} crossings before routing", self.crossings),
        }
    }
}

/// The report of all components, whose grids stand side by side, and a warning if a bound was refuted.
pub(crate) fn assemble(
    diagram: &Diagram,
    settings: &Settings,
    scenes: &[Scene],
    problems: &[Cow<Problem>],
    mut solutions: Vec<Solution>,
    history: History,
) -> (Report, Option<Warning>) {
    let name = |node: usize| diagram.nodes[node].name.clone();
    let mut nodes: Vec<_> =
        (0..diagram.nodes.len()).map(|node| NodeCell { name: name(node), level: 0, column: 0 }).collect();
    let mut edges: Vec<_> = (diagram.edges.iter())
        .map(|edge| EdgeCells {
            tail: name(edge.tail.node),
            head: name(edge.head.node),
            weight: edge.weight,
            invisible: !edge.visible,
            columns: Vec::new(),
        })
        .collect();
    let (mut width, mut components) = (0, Vec::new());
    for ((scene @ Scene { grid, rows, .. }, problem), solution) in scenes.iter().zip(problems).zip(&mut solutions) {
        components.push(Component::new(diagram, scene, problem, solution, width));
        for (node, column) in grid.graph.nodes.iter().zip(&rows.columns) {
            (nodes[node.id].level, nodes[node.id].column) = (node.level, width + column);
        }
        for (index, edge) in grid.graph.edges.iter().enumerate() {
            let columns = grid.network.path(&grid.graph, index).filter_map(|block| rows.columns.get(block));
            edges[edge.id].columns = columns.map(|column| width + column).collect();
        }
        width += grid.problem.width;
    }
    let mut report = Report {
        format_version: FORMAT_VERSION,
        objective: settings.objective,
        crossing_weight: settings.crossing_weight,
        style: settings.style,
        align: settings.align,
        value: 0.0,
        lower_bound: 0.0,
        optimal: true,
        best_value: 0.0,
        bound_source: BoundSource::Counting,
        status: Status::Proved,
        non_verticality: match settings.objective {
            Objective::Verticality => components.iter().fold(0.0, |sum, part| sum + part.value),
            _ => scenes
                .iter()
                .zip(problems)
                .fold(0.0, |sum, (scene, problem)| sum + problem.non_verticality(&scene.rows.columns)),
        },
        crossings: scenes.iter().map(|scene| scene.rows.crossings).sum(),
        drawn_crossings: None,
        implied_edges: 0,
        width,
        seconds: history.seconds(),
        history: history.into_entries(),
        components,
        nodes,
        edges,
    };
    report.add_up();
    (report, solutions.iter().find_map(Solution::warning))
}

/// The cheapest argument that left a component unproved, or else the strongest that one needed.
pub(crate) fn decisive_source(parts: impl Iterator<Item = (Status, BoundSource)> + Clone) -> BoundSource {
    let open = parts.clone().filter(|part| part.0 != Status::Proved).map(|part| part.1);
    open.min().or(parts.map(|part| part.1).max()).unwrap_or(BoundSource::Counting)
}
