//! One component of a diagram, with a level for each node. `id`s index the diagram's lists; all
//! other indices are the component's own.

use std::ops::RangeInclusive;

use super::trees::Family;
use crate::diagram::{Diagram, End};
use crate::error::Error;

const MOST_LEVELS: usize = 2_000_000;
/// Of levels passed by long edges and cluster walls, each of which takes memory in later stages.
const MOST_PASSES: usize = 20_000_000;
/// A graph with more edges a node than this is a tangle.
const SPARSE: f64 = 1.6;

#[derive(Clone, Debug, Default)]
pub(crate) struct LevelGraph {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// Parents come first.
    pub clusters: Vec<Cluster>,
    pub level_count: usize,
    /// The branchings of its trees, each after those of its children.
    pub families: Vec<Family>,
    pub step: Step,
    /// Whether its width, and not its height, is what makes its text small on a screen.
    pub is_cramped: bool,
    /// The width that its rows can have before its text shrinks on a screen, if they may well get longer.
    pub free_width: Option<f64>,
}

/// The ladder of drawings. Each step gives up some plainness for a narrower page.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Step {
    /// The shortest levels, and a track for each long edge.
    #[default]
    Plain,
    /// The long edges of a hub share a track.
    Shared,
    /// Wide levels wrap as well.
    Folded,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub id: usize,
    pub level: usize,
    pub cluster: Option<usize>,
    /// Whether several edges join it to one other node.
    pub has_parallels: bool,
}

/// `upper` is never below `lower`. Within a level it is the tail.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub id: usize,
    pub upper: usize,
    pub lower: usize,
    /// Whether `upper` is the head.
    pub reversed: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Cluster {
    pub id: usize,
    pub parent: Option<usize>,
    pub depth: usize,
    pub levels: RangeInclusive<usize>,
}

impl Edge {
    pub fn is_loop(&self) -> bool {
        self.upper == self.lower
    }

    /// The diagram's ends of this edge, the upper one first.
    pub fn ends<'a>(&self, diagram: &'a Diagram) -> [&'a End; 2] {
        let edge = &diagram.edges[self.id];
        if self.reversed { [&edge.head, &edge.tail] } else { [&edge.tail, &edge.head] }
    }

    /// How far its ports are right of their nodes' centres, the upper one first.
    pub fn port_offsets(&self, diagram: &Diagram) -> [i16; 2] {
        self.ends(diagram).map(|end| {
            let cell = diagram.direction.port_cell(&diagram.nodes[end.node], end);
            (cell.centre().x + diagram.direction.port_compass(end).x * cell.size().x / 2.0).round() as i16
        })
    }
}

impl LevelGraph {
    /// The number of gaps between levels that `edge` passes.
    pub fn span(&self, edge: &Edge) -> usize {
        self.nodes[edge.lower].level - self.nodes[edge.upper].level
    }

    /// Whether `edge` leads back over a level.
    pub fn is_return(&self, edge: &Edge) -> bool {
        edge.reversed && self.span(edge) > 1
    }

    /// The edges a node beyond those of a sparse graph.
    pub fn surplus(&self) -> f64 {
        (self.edges.len() as f64 / self.nodes.len() as f64 - SPARSE).max(0.0)
    }

    pub fn is_tangle(&self) -> bool {
        self.surplus() > 0.0
    }

    /// What each edge has to itself of the ink, where those of a fan run together. The mean is 1.
    pub fn ink_shares(&self) -> Vec<f64> {
        let mut fans = vec![[0.0f64; 2]; self.nodes.len()];
        for edge in &self.edges {
            fans[edge.upper][0] += 1.0;
            fans[edge.lower][1] += 1.0;
        }
        let share = |edge: &Edge| fans[edge.upper][0].max(fans[edge.lower][1]).recip();
        let mean = self.edges.iter().map(share).sum::<f64>() / self.edges.len() as f64;
        self.edges.iter().map(|edge| share(edge) / mean).collect()
    }

    /// The weight of an ordinary edge, against which others are heavy or light: the lower quartile of
    /// those above 0.
    pub fn usual_weight(&self, diagram: &Diagram) -> f64 {
        let mut weights: Vec<_> =
            self.edges.iter().map(|edge| diagram.edges[edge.id].weight).filter(|&weight| weight > 0.0).collect();
        let quartile = weights.len() / 4;
        if weights.is_empty() { 1.0 } else { *weights.select_nth_unstable_by(quartile, f64::total_cmp).1 }
    }

    /// `cluster` and those around it, from the inside out.
    pub fn ancestry(&self, cluster: Option<usize>) -> impl Iterator<Item = usize> + Clone {
        std::iter::successors(cluster, |&cluster| self.clusters[cluster].parent)
    }

    pub fn holds(&self, cluster: usize, node: usize) -> bool {
        self.ancestry(self.nodes[node].cluster).any(|around| around == cluster)
    }

    /// The innermost cluster that is, or lies around, both `a` and `b`.
    pub fn common_cluster(&self, a: Option<usize>, b: Option<usize>) -> Option<usize> {
        let (mut a, mut b) = (a?, b?);
        while a != b {
            let deeper = if self.clusters[a].depth >= self.clusters[b].depth { &mut a } else { &mut b };
            *deeper = self.clusters[*deeper].parent?;
        }
        Some(a)
    }

    /// The innermost cluster around both ends of an edge.
    pub fn cluster_around(&self, edge: usize) -> Option<usize> {
        let Edge { upper, lower, .. } = self.edges[edge];
        self.common_cluster(self.nodes[upper].cluster, self.nodes[lower].cluster)
    }

    /// The levels that each cluster spans, if the nodes have `levels`.
    pub(super) fn cluster_spans(&self, levels: &[usize]) -> Vec<RangeInclusive<usize>> {
        let mut spans = vec![(usize::MAX, 0); self.clusters.len()];
        for (node, &level) in self.nodes.iter().zip(levels) {
            for cluster in self.ancestry(node.cluster) {
                spans[cluster] = (spans[cluster].0.min(level), spans[cluster].1.max(level));
            }
        }
        spans.into_iter().map(|(first, last)| first..=last).collect()
    }

    /// Whether the later stages can afford `levels`.
    pub(super) fn can_have(&self, levels: &[usize]) -> bool {
        self.check_size(levels).is_ok()
    }

    fn check_size(&self, levels: &[usize]) -> Result<(), Error> {
        let count = levels.iter().max().map_or(0, |last| last.saturating_add(1));
        if count > MOST_LEVELS {
            return Err(Error::TooLarge(format!(
                "the graph needs {count} levels, and the limit is {MOST_LEVELS}; lower minlen or mlvo_level"
            )));
        }
        let of_edges = self.edges.iter().map(|edge| levels[edge.upper].abs_diff(levels[edge.lower]).saturating_sub(1));
        let of_walls = self.cluster_spans(levels).into_iter().map(|span| 2 * (span.end() - span.start()));
        let passes: usize = of_edges.chain(of_walls).sum();
        if passes > MOST_PASSES {
            return Err(Error::TooLarge(format!(
                "long edges and clusters pass {passes} levels in all, and the limit is {MOST_PASSES}"
            )));
        }
        Ok(())
    }

    /// A copy of a graph whose edges all have their tail as `upper`, with the given levels.
    pub(super) fn with_levels(&self, levels: &[usize]) -> Result<Self, Error> {
        self.check_size(levels)?;
        let mut graph = Self { level_count: level_count(levels), ..self.clone() };
        graph.nodes.iter_mut().zip(levels).for_each(|(node, &level)| node.level = level);
        graph.clusters.iter_mut().zip(self.cluster_spans(levels)).for_each(|(cluster, span)| cluster.levels = span);
        for edge in graph.edges.iter_mut().filter(|edge| levels[edge.upper] > levels[edge.lower]) {
            *edge = Edge { upper: edge.lower, lower: edge.upper, reversed: true, ..*edge };
        }
        Ok(graph)
    }
}

pub(super) fn level_count(levels: &[usize]) -> usize {
    levels.iter().max().map_or(0, |last| last + 1)
}
