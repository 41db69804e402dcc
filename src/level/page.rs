//! Estimates the page that levels will give, before there is an order, and says which pages can be read.
//!
//! Widths run across the levels and heights along them, whatever the direction on the page.

use super::graph::{LevelGraph, Step, level_count};
use crate::diagram::Diagram;
use crate::options::Settings;
use crate::support::geometry::Vector;

/// The width of a laptop's screen.
const LAPTOP: f64 = 1125.0;
/// A page that is already higher than its screen may still grow by this part, so that its lines can be followed.
const SCROLLED: f64 = 0.15;
/// The text of a page up to this wide can still be read on a laptop's screen.
const READABLE_WIDTH: f64 = 2000.0;
/// Where levels run sideways, rows run down the page, and people scroll down more willingly.
const READABLE_HEIGHT: f64 = 2500.0;
/// How much wider a page is than its fullest row.
pub(super) const PAGE_OVER_ROW: f64 = 1.25;
/// Lines that are nearer than the first seem to be one. The second is air enough.
const CLEARANCES: [f64; 2] = [9.0, 36.0];
/// The most that crowded gaps are expected to grow by.
const MOST_FOR_CROWDS: f64 = 60.0;

/// What a page is to fit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Screen {
    /// Width over height.
    pub aspect: f64,
    /// The greatest width at which a page can be read.
    pub readable: f64,
    /// Whether the user wants this shape, also for a page that can be read.
    pub is_asked_for: bool,
    is_sideways: bool,
    /// The `size` that the page shrinks to.
    size: Option<Vector>,
}

impl Screen {
    pub fn new(diagram: &Diagram, settings: &Settings) -> Self {
        let (aspect, readable) = match diagram.direction.is_sideways() {
            true => (settings.aspect_or_screen().recip(), READABLE_HEIGHT),
            false => (settings.aspect_or_screen(), READABLE_WIDTH),
        };
        let size =
            diagram.page.size.map(|size| diagram.direction.turn(if diagram.page.landscape { size.yx() } else { size }));
        Self {
            aspect,
            readable,
            size,
            is_asked_for: settings.aspect.is_some(),
            is_sideways: diagram.direction.is_sideways(),
        }
    }

    /// How long the rows of a page may get at no cost to its reader: it can be read, or its `height` decides its scale.
    pub(super) fn free_row(&self, height: f64) -> f64 {
        self.span(self.readable, height) / PAGE_OVER_ROW
    }

    /// How much higher a page may get at no cost to its reader: until its text would shrink on a screen or in its
    /// `size`. If it `may_scroll`, it goes a little further where that only takes scrolling down.
    pub fn free_height(&self, width: f64, height: f64, may_scroll: bool) -> f64 {
        let laptop = if self.is_sideways { LAPTOP } else { LAPTOP / self.aspect };
        let scrolled = if may_scroll && !self.is_sideways { SCROLLED * height } else { 0.0 };
        let within_size = self.size.map_or(f64::INFINITY, |size| size.y * (width / size.x).max(1.0) - height);
        ((width / self.aspect).max(laptop) - height).min(within_size).max(scrolled)
    }

    /// The width of the smallest screen that shows all of a page.
    pub fn span(&self, width: f64, height: f64) -> f64 {
        width.max(self.aspect * height)
    }
}

pub(super) struct Estimator<'a> {
    diagram: &'a Diagram,
    graph: &'a LevelGraph,
    pub screen: Screen,
    pub widths: Vec<f64>,
    /// The distance between levels.
    pub pitch: f64,
    shares_tracks: bool,
}

impl<'a> Estimator<'a> {
    pub fn new(diagram: &'a Diagram, settings: &Settings, graph: &'a LevelGraph, level_count: usize) -> Self {
        let mut depths: Vec<_> =
            graph.nodes.iter().map(|node| diagram.direction.turn(diagram.nodes[node.id].size).y).collect();
        let typical = depths.len() * 4 / 5;
        let depth = *depths.select_nth_unstable_by(typical, f64::total_cmp).1;
        let labels = graph.edges.iter().filter_map(|edge| diagram.edges[edge.id].label.as_ref());
        let label = labels.map(|label| diagram.direction.turn(label.size).y).sum::<f64>() / level_count as f64;
        // Gaps grow with the edges that cross them.
        let crowd = graph.edges.len().saturating_sub(graph.nodes.len()) as f64 / level_count as f64;
        let gap = diagram.spacing.levels + label.min(depth) + (2.0 * crowd).min(MOST_FOR_CROWDS);
        Self {
            diagram,
            graph,
            screen: Screen::new(diagram, settings),
            widths: node_widths(diagram, graph),
            pitch: (depth + gap).max(1.0),
            shares_tracks: settings.shares_tracks(),
        }
    }

    pub fn height(&self, levels: &[usize]) -> f64 {
        self.pitch * level_count(levels) as f64
    }

    /// The width of the fullest row, with its tracks, and with each cluster as wide as its own fullest.
    pub fn width(&self, levels: &[usize], step: Step) -> f64 {
        let (graph, spans) = (self.graph, self.graph.cluster_spans(levels));
        let mut page = self.tracks(levels, step);
        let mut inner: Vec<_> = spans.iter().map(|span| vec![0.0; span.clone().count()]).collect();
        let mut add = |inner: &mut [Vec<f64>], cluster: Option<usize>, level: usize, width: f64| match cluster {
            Some(cluster) => inner[cluster][level - spans[cluster].start()] += width,
            None => page[level] += width,
        };
        for ((node, &level), &width) in graph.nodes.iter().zip(levels).zip(&self.widths) {
            add(&mut inner, node.cluster, level, width);
        }
        for (index, cluster) in graph.clusters.iter().enumerate().rev() {
            let frame = &self.diagram.clusters[cluster.id];
            let title = frame.label.as_ref().map_or(0.0, |title| self.diagram.direction.turn(title.label.size).x);
            let width = inner[index].iter().copied().fold(title, f64::max) + 2.0 * frame.margin;
            spans[index].clone().for_each(|level| add(&mut inner, cluster.parent, level, width));
        }
        page.into_iter().fold(0.0, f64::max)
    }

    /// The width that long edges take of each level. A track is shared at the end with more edges.
    fn tracks(&self, levels: &[usize], step: Step) -> Vec<f64> {
        let ends = |edge: &super::Edge| match levels[edge.upper] <= levels[edge.lower] {
            true => [edge.upper, edge.lower],
            false => [edge.lower, edge.upper],
        };
        let long = self.graph.edges.iter().filter(|edge| levels[edge.upper].abs_diff(levels[edge.lower]) > 1);
        let mut degrees = vec![[0; 2]; levels.len()];
        for [upper, lower] in long.clone().map(ends) {
            degrees[upper][0] += 1;
            degrees[lower][1] += 1;
        }
        // For each node, the lowest and the highest level that its shared tracks reach.
        let mut reaches: Vec<_> = levels.iter().map(|&level| [level; 2]).collect();
        let mut passed = Vec::new();
        for edge in long {
            let [upper, lower] = ends(edge);
            if step == Step::Plain || !self.shares_tracks || self.diagram.edges[edge.id].label.is_some() {
                passed.push(levels[upper] + 1..levels[lower]);
            } else if degrees[upper][0] > degrees[lower][1] {
                reaches[upper][0] = reaches[upper][0].max(levels[lower]);
            } else {
                reaches[lower][1] = reaches[lower][1].min(levels[upper]);
            }
        }
        for (&level, [lowest, highest]) in levels.iter().zip(reaches) {
            passed.extend([level + 1..lowest, highest + 1..level].into_iter().filter(|passed| !passed.is_empty()));
        }
        let mut widths = vec![0.0; level_count(levels)];
        for range in passed {
            widths[range.start] += clearance(self.diagram, step > Step::Plain);
            widths[range.end] -= clearance(self.diagram, step > Step::Plain);
        }
        for level in 1..widths.len() {
            widths[level] += widths[level - 1];
        }
        widths
    }
}

/// The room that each node takes in its row.
pub(crate) fn node_widths(diagram: &Diagram, graph: &LevelGraph) -> Vec<f64> {
    let width = |id: usize| diagram.direction.turn(diagram.nodes[id].size).x + diagram.spacing.nodes;
    graph.nodes.iter().map(|node| width(node.id).max(1.0)).collect()
}

/// What a long edge keeps from nodes, frames and other long edges: `nodesep`, or about half of it on a cramped page.
pub(crate) fn clearance(diagram: &Diagram, is_cramped: bool) -> f64 {
    (diagram.spacing.nodes * if is_cramped { 0.55 } else { 1.0 }).clamp(CLEARANCES[0], CLEARANCES[1])
}
