//! The problem that one bound was proved for.

use crate::diagram::Diagram;
use crate::monitor::Status;
use crate::options::Align;
use crate::order::{BoundSource, Problem, Scaled, Solution};
use crate::place::Scene;

/// A part of the graph that is ordered on a grid of its own. No edge leaves it.
///
/// No placement of these nodes, on their levels and on this grid, that keeps these constraints costs
/// less than `lower_bound`.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Component {
    /// The names of its nodes.
    pub nodes: Vec<String>,
    /// For the contents of a cluster that `mlvo_rankdir` has laid out by itself, the name of the node that stands for
    /// that cluster in another component, and at which the edges to its contents end. JSON has the field only then.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub inside: Option<String>,
    /// The column of the report at which its grid begins.
    pub first_column: usize,
    /// The number of columns of its grid.
    pub width: usize,
    /// Whether its levels may have empty cells.
    pub align: Align,
    /// The nodes that must stay in their columns.
    pub pinned: Vec<String>,
    /// Pairs of nodes whose first must be left of the second.
    pub left_of: Vec<[String; 2]>,
    /// Each before those inside it.
    pub clusters: Vec<ClusterMembers>,
    /// The cost of the reported columns of the grid, not of the coordinates on the page.
    pub value: f64,
    /// The lowest cost found, before some was given up for fewer drawn crossings.
    pub best_value: f64,
    /// No placement of this problem costs less.
    pub lower_bound: f64,
    /// The argument behind `lower_bound`.
    pub bound_source: BoundSource,
    /// How the solve ended.
    pub status: Status,
}

/// A cluster, whose rectangle of levels and columns holds no foreign node and meets no unrelated
/// cluster's. A dummy belongs to the innermost cluster around both ends of its edge.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct ClusterMembers {
    /// The index of the cluster around it, among those of the component.
    pub parent: Option<usize>,
    /// The names of the nodes directly inside it.
    pub nodes: Vec<String>,
}

impl Component {
    /// Checks `solution` against what untangling has met.
    pub(super) fn new(
        diagram: &Diagram,
        scene: &Scene,
        problem: &Problem,
        solution: &mut Solution,
        first_column: usize,
    ) -> Self {
        let (graph, rows, scaled) = (&scene.grid.graph, scene.rows, Scaled::new(problem));
        let name = |node: usize| diagram.nodes[graph.nodes[node].id].name.clone();
        let nodes = || 0..graph.nodes.len();
        let mut clusters: Vec<_> =
            problem.clusters.iter().map(|&parent| ClusterMembers { parent, nodes: Vec::new() }).collect();
        for (node, cluster) in nodes().filter_map(|node| Some((node, problem.nodes[node].cluster?))) {
            clusters[cluster].nodes.push(name(node));
        }
        let value = scaled.value(&rows.columns) + 0.0;
        // Untangling counts in relative weights and rounds in its own way, so a gain in the last bits is none.
        let known = value.min(solution.value + 0.0);
        let met = value * (rows.best_value / rows.value);
        let best_value = if met < known * (1.0 - 1e-12) { scaled.nearest_value(met) } else { known };
        solution.check_against(problem, best_value);
        // After that check, they differ in the last bits at most.
        let lower_bound = best_value.min(solution.lower_bound) + 0.0;
        Self {
            nodes: nodes().map(name).collect(),
            inside: None,
            first_column,
            width: problem.width,
            align: problem.align,
            pinned: nodes().filter(|&node| problem.nodes[node].pin.is_some()).map(name).collect(),
            left_of: problem.precedences.iter().map(|&(left, right)| [name(left), name(right)]).collect(),
            clusters,
            value,
            best_value,
            lower_bound,
            bound_source: solution.bound_source,
            status: if lower_bound == best_value { Status::Proved } else { solution.status },
        }
    }
}
