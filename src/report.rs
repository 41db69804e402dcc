//! What a layout found and proved, as `--report` writes it.

use crate::diagram::Diagram;
use crate::monitor::{Progress, Status};
use crate::options::{Align, Objective, Settings, Style};
use crate::order::{BoundSource, Solution};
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
    /// Whether long edges take cells.
    pub style: Style,
    /// Whether levels may have empty cells.
    pub align: Align,
    /// The cost of the reported columns.
    pub value: f64,
    /// No ordering of these levels on a grid of this width costs less.
    pub lower_bound: f64,
    /// Whether `lower_bound` equals `value`.
    pub optimal: bool,
    /// The lowest cost found, before some was given up for fewer drawn crossings.
    pub best_value: f64,
    /// The argument behind `lower_bound`.
    pub bound_source: BoundSource,
    /// How the solve ended.
    pub status: Status,
    /// The weighted sum of squared column differences.
    pub non_verticality: f64,
    /// Crossings of the edges as they are routed.
    pub crossings: u64,
    /// How many edges of the input `reduce` has left out, of the drawing and of `edges`.
    pub implied_edges: usize,
    /// The number of columns of all components together.
    pub width: usize,
    /// Wall-clock time of the layout.
    pub seconds: f64,
    /// Improvements of value and bound over time.
    pub history: Vec<Progress>,
    /// In input order.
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
    /// From its upper end to its lower: one for each level in the proper style, otherwise two.
    pub columns: Vec<usize>,
}

/// The report of all components, whose grids stand side by side.
pub(crate) fn assemble(
    diagram: &Diagram,
    settings: &Settings,
    scenes: &[Scene],
    solutions: &[Solution],
    history: History,
) -> Report {
    let name = |node: usize| diagram.nodes[node].name.clone();
    let mut nodes: Vec<_> =
        (0..diagram.nodes.len()).map(|node| NodeCell { name: name(node), level: 0, column: 0 }).collect();
    let mut edges: Vec<_> = (diagram.edges.iter())
        .map(|edge| EdgeCells {
            tail: name(edge.tail.node),
            head: name(edge.head.node),
            weight: edge.weight,
            columns: Vec::new(),
        })
        .collect();
    let mut width = 0;
    for Scene { grid, rows, .. } in scenes {
        for (node, column) in grid.graph.nodes.iter().zip(&rows.columns) {
            (nodes[node.id].level, nodes[node.id].column) = (node.level, width + column);
        }
        for (index, edge) in grid.graph.edges.iter().enumerate() {
            let columns = grid.blocks.path(&grid.graph, index).filter_map(|block| rows.columns.get(block));
            edges[edge.id].columns = columns.map(|column| width + column).collect();
        }
        width += grid.problem.width;
    }
    let sum = |of: &dyn Fn(&Scene) -> f64| scenes.iter().fold(0.0, |sum, scene| sum + of(scene));
    let value = sum(&|scene| scene.rows.value);
    let lower_bound = solutions.iter().fold(0.0, |sum, solution| sum + solution.lower_bound);
    // With fractional weights, equally good columns may differ in the last bits of their cost.
    let optimal = (value - lower_bound).abs() <= 1e-13 * value;
    let open =
        || solutions.iter().filter(|solution| solution.status != Status::Proved).map(|solution| solution.bound_source);
    Report {
        format_version: FORMAT_VERSION,
        objective: settings.objective,
        style: settings.style,
        align: if scenes.iter().any(|scene| scene.grid.problem.align == Align::Wide) {
            Align::Wide
        } else {
            settings.align
        },
        value,
        lower_bound: if optimal { value } else { lower_bound },
        optimal,
        best_value: sum(&|scene| scene.rows.best_value),
        bound_source: open()
            .min()
            .or(solutions.iter().map(|solution| solution.bound_source).max())
            .unwrap_or(BoundSource::Counting),
        status: solutions.iter().map(|solution| solution.status).max().unwrap_or(Status::Proved),
        non_verticality: sum(&|scene| scene.grid.problem.non_verticality(&scene.rows.columns)),
        crossings: scenes.iter().map(|scene| scene.rows.crossings).sum(),
        implied_edges: 0,
        width,
        seconds: history.seconds(),
        history: history.into_entries(),
        nodes,
        edges,
    }
}
