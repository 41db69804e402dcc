//! Estimates the page of a component before it has coordinates, and judges its shape.
//!
//! Widths run across the levels and heights along them, whatever the direction on the page.

use super::graph::LevelGraph;
use crate::diagram::Diagram;
use crate::options::Settings;

/// What a long edge takes of each level that it passes.
pub(super) const TRACK_WIDTH: f64 = 9.0;
/// Differences between pages much smaller than this go unnoticed.
const IDLE_LENGTH: f64 = 200.0;

/// A page up to this wide, or as high as a screen of this width, is seen at once.
pub(crate) const SCREEN_WIDTH: f64 = 1500.0;
/// The most that crowded gaps are expected to grow by.
const MOST_FOR_CROWDS: f64 = 40.0;
/// How much the span counts against the area: by default, and where a shape is asked for.
const SPAN_WEIGHTS: [f64; 2] = [1.5, 8.0];

/// The shape that a page should have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Screen {
    /// Width over height.
    pub aspect: f64,
    /// A narrower page is left as it is.
    pub widest_plain: f64,
    span_weight: f64,
}

impl Screen {
    pub fn new(diagram: &Diagram, settings: &Settings) -> Self {
        let (aspect, is_sideways) = (settings.aspect_or_screen(), diagram.direction.is_sideways());
        let side = if is_sideways { SCREEN_WIDTH / aspect } else { SCREEN_WIDTH };
        Self {
            aspect: if is_sideways { aspect.recip() } else { aspect },
            widest_plain: if settings.aspect.is_some() { 0.0 } else { side },
            span_weight: SPAN_WEIGHTS[usize::from(settings.aspect.is_some())],
        }
    }

    /// Lower is better: logarithms of the area, and of the span, which is the smallest screen that shows it all.
    pub fn cost(&self, width: f64, height: f64) -> f64 {
        let (width, fitting) = (width + IDLE_LENGTH, self.aspect * height + IDLE_LENGTH);
        (width * fitting).ln() + self.span_weight * width.max(fitting).ln()
    }
}

/// A screen, with the height that the levels of a component are likely to take on it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub screen: Screen,
    /// The distance between levels.
    pub pitch: f64,
}

impl Shape {
    pub(super) fn new(diagram: &Diagram, settings: &Settings, graph: &LevelGraph, level_count: usize) -> Self {
        let mut depths: Vec<_> =
            graph.nodes.iter().map(|node| diagram.direction.turn(diagram.nodes[node.id].size).y).collect();
        let typical = depths.len() * 4 / 5;
        let depth = *depths.select_nth_unstable_by(typical, f64::total_cmp).1;
        let labels = graph.edges.iter().filter_map(|edge| diagram.edges[edge.id].label.as_ref());
        let label = labels.map(|label| diagram.direction.turn(label.size).y).sum::<f64>() / level_count as f64;
        // Gaps grow with the edges that cross them.
        let crowd = graph.edges.len().saturating_sub(graph.nodes.len()) as f64 / level_count as f64;
        let gap = diagram.spacing.levels + label.min(depth) + crowd.min(MOST_FOR_CROWDS);
        Self { screen: Screen::new(diagram, settings), pitch: (depth + gap).max(1.0) }
    }

    /// The width at which `level_count` levels have the wanted shape.
    pub fn fitting_width(&self, level_count: usize) -> f64 {
        self.screen.aspect * self.pitch * level_count as f64
    }

    pub fn cost(&self, width: f64, level_count: usize) -> f64 {
        self.screen.cost(width, self.pitch * level_count as f64)
    }
}

/// The room that each node takes in its row.
pub(crate) fn node_widths(diagram: &Diagram, graph: &LevelGraph) -> Vec<f64> {
    let width = |id: usize| diagram.direction.turn(diagram.nodes[id].size).x + diagram.spacing.nodes;
    graph.nodes.iter().map(|node| width(node.id).max(1.0)).collect()
}
