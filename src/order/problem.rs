//! An ordering problem on a grid of levels and columns.

use crate::options::{Align, Objective};

/// Long edges of a proper problem are already subdivided: their dummies are ordinary nodes here.
#[derive(Clone, Debug, Default)]
pub(crate) struct Problem {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// The number of columns: at least the size of the largest level, and equal to it when narrow.
    pub width: usize,
    /// Wide whenever there are clusters, and whenever a pin lies outside the narrow span of its level.
    pub align: Align,
    pub objective: Objective,
    pub crossing_weight: f64,
    /// The parent of each cluster; parents come first. The smallest rectangle of levels and columns
    /// around a cluster's nodes holds no other node and meets no unrelated cluster's rectangle.
    pub clusters: Vec<Option<usize>>,
    /// Pairs of nodes of one level whose first must be left of the second.
    pub precedences: Vec<(usize, usize)>,
    /// A column for each node that keeps every constraint. Always given when there are clusters.
    pub start: Option<Vec<usize>>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Node {
    pub level: usize,
    pub pin: Option<usize>,
    /// The innermost cluster.
    pub cluster: Option<usize>,
}

/// Costs `weight` times its squared column difference. Edges may be parallel or lie within a level.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub upper: usize,
    pub lower: usize,
    pub weight: f64,
    /// Two visible edges between the same two adjacent levels cross once or not at all, whatever
    /// their weights. No other edge has crossings.
    pub visible: bool,
}

impl Problem {
    pub fn non_verticality(&self, columns: &[usize]) -> f64 {
        let slant = |edge: &Edge| edge.weight * (columns[edge.upper].abs_diff(columns[edge.lower]) as f64).powi(2);
        self.edges.iter().map(slant).sum()
    }

    pub fn crossings(&self, columns: &[usize]) -> u64 {
        let mut segments: Vec<_> = (self.edges.iter())
            .filter(|edge| edge.visible && self.nodes[edge.upper].level + 1 == self.nodes[edge.lower].level)
            .map(|edge| (self.nodes[edge.upper].level, columns[edge.upper], columns[edge.lower]))
            .collect();
        segments.sort_unstable();
        let mut lower_ends: Vec<_> = segments.iter().map(|&(level, _, column)| (level, column)).collect();
        crate::inversions::count(&mut lower_ends)
    }

    /// The objective's value for a column for each node.
    pub fn value(&self, columns: &[usize]) -> f64 {
        match self.objective {
            Objective::Verticality => self.non_verticality(columns),
            Objective::Crossings => self.crossings(columns) as f64,
            Objective::Combined => {
                self.non_verticality(columns) + self.crossing_weight * self.crossings(columns) as f64
            }
        }
    }
}
