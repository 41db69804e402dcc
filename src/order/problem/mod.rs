//! An ordering problem on a grid of levels and columns.

pub(super) mod grain;
pub(super) mod scale;

use std::ops::Range;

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
            .filter(|edge| self.can_cross(edge))
            .map(|edge| (self.nodes[edge.upper].level, columns[edge.upper], columns[edge.lower]))
            .collect();
        segments.sort_unstable();
        let mut lower_ends: Vec<_> = segments.iter().map(|&(level, _, column)| (level, column)).collect();
        crate::support::inversions::count(&mut lower_ends)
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

    /// The nodes of each level, in ascending order.
    pub fn levels(&self) -> Vec<Vec<usize>> {
        let count = self.nodes.iter().map(|node| node.level + 1).max().unwrap_or(0);
        let mut levels = vec![Vec::new(); count];
        for (index, node) in self.nodes.iter().enumerate() {
            levels[node.level].push(index);
        }
        levels
    }

    /// The columns open to a level of `size` nodes.
    pub fn span(&self, size: usize) -> Range<usize> {
        match self.align {
            Align::Wide => 0..self.width,
            Align::Narrow => {
                let offset = self.width.saturating_sub(size) / 2;
                offset..offset + size
            }
        }
    }

    /// Whether `edge` takes part in crossings.
    pub fn can_cross(&self, edge: &Edge) -> bool {
        edge.visible && self.nodes[edge.upper].level + 1 == self.nodes[edge.lower].level
    }

    /// The factors of non-verticality and of crossings in the objective.
    pub fn prices(&self) -> (f64, f64) {
        match self.objective {
            Objective::Verticality => (1.0, 0.0),
            Objective::Crossings => (0.0, 1.0),
            Objective::Combined => (1.0, self.crossing_weight),
        }
    }

    /// The clusters around `node`, from the inside out.
    pub fn ancestry(&self, node: usize) -> impl Iterator<Item = usize> + Clone {
        std::iter::successors(self.nodes[node].cluster, |&cluster| self.clusters[cluster])
    }

    /// The innermost cluster around both nodes.
    pub fn common_cluster(&self, one: usize, other: usize) -> Option<usize> {
        let (mut a, mut b) = (self.nodes[one].cluster?, self.nodes[other].cluster?);
        while a != b {
            // Parents come first, so the later one is not around the other.
            (a, b) = (a.min(b), self.clusters[a.max(b)]?);
        }
        Some(a)
    }

    /// For each cluster, the range that `coordinate` takes on the nodes inside it.
    pub fn cluster_ranges(&self, coordinate: impl Fn(usize) -> usize) -> Vec<Range<usize>> {
        let mut ranges = vec![0..0; self.clusters.len()];
        let cover = |range: &mut Range<usize>, part: Range<usize>| {
            if Range::is_empty(range) {
                *range = part;
            } else if !part.is_empty() {
                *range = range.start.min(part.start)..range.end.max(part.end);
            }
        };
        for (index, node) in self.nodes.iter().enumerate() {
            if let Some(cluster) = node.cluster {
                cover(&mut ranges[cluster], coordinate(index)..coordinate(index) + 1);
            }
        }
        for (cluster, parent) in self.clusters.iter().enumerate().rev() {
            if let Some(parent) = *parent {
                let part = ranges[cluster].clone();
                cover(&mut ranges[parent], part);
            }
        }
        ranges
    }

    /// For each cluster, the columns that it needs on its fullest level.
    pub fn least_cluster_widths(&self) -> Vec<usize> {
        let heights = self.cluster_ranges(|node| self.nodes[node].level);
        let mut rows: Vec<_> = heights.iter().map(|levels| vec![0; levels.len()]).collect();
        for (level, cluster) in self.nodes.iter().filter_map(|node| Some((node.level, node.cluster?))) {
            rows[cluster][level - heights[cluster].start] += 1;
        }
        let mut widths = vec![0; rows.len()];
        for (cluster, &parent) in self.clusters.iter().enumerate().rev() {
            widths[cluster] = rows[cluster].iter().copied().max().unwrap_or(0);
            if let Some(parent) = parent {
                heights[cluster]
                    .clone()
                    .for_each(|level| rows[parent][level - heights[parent].start] += widths[cluster]);
            }
        }
        widths
    }

    /// Whether the mirror image of each admitted placement is admitted, and as good.
    pub fn is_mirror_symmetric(&self) -> bool {
        let is_centred = |level: &Vec<usize>| level.is_empty() || (self.width - level.len()).is_multiple_of(2);
        (self.align == Align::Wide || self.objective == Objective::Crossings || self.levels().iter().all(is_centred))
            && self.precedences.is_empty()
            && self.nodes.iter().all(|node| node.pin.is_none())
    }

    /// Whether `columns` gives each node a cell of its own and keeps every constraint.
    pub fn admits(&self, columns: &[usize]) -> bool {
        let fits = |level: &Vec<usize>| {
            let mut taken: Vec<_> = level.iter().map(|&node| columns[node]).collect();
            taken.sort();
            taken.is_sorted_by(|a, b| a < b) && taken.iter().all(|column| self.span(level.len()).contains(column))
        };
        columns.len() == self.nodes.len()
            && self.levels().iter().all(fits)
            && self.nodes.iter().zip(columns).all(|(node, &column)| node.pin.is_none_or(|pin| pin == column))
            && self.precedences.iter().all(|&(left, right)| columns[left] < columns[right])
            && (self.clusters.is_empty() || self.siblings_are_apart(columns))
    }

    /// Whether the nodes and rectangles directly inside each cluster, or outside all, are disjoint.
    fn siblings_are_apart(&self, columns: &[usize]) -> bool {
        let heights = self.cluster_ranges(|node| self.nodes[node].level);
        let widths = self.cluster_ranges(|node| columns[node]);
        let mut pieces: Vec<_> = (self.nodes.iter().zip(columns))
            .map(|(node, &column)| ((node.level, node.cluster), column, column + 1))
            .collect();
        for ((levels, span), &parent) in heights.into_iter().zip(widths).zip(&self.clusters) {
            pieces.extend(levels.map(|level| ((level, parent), span.start, span.end)));
        }
        pieces.sort();
        pieces.windows(2).all(|pair| pair[0].0 != pair[1].0 || pair[0].2 <= pair[1].1)
    }
}
