//! What folding knows of a component: sizes, what holds each node, and what its level costs.

use crate::diagram::Diagram;
use crate::level::constraints::Constraint;
use crate::level::graph::LevelGraph;
use crate::level::ranking::Ranking;
use crate::level::shape::{self, Shape};
use crate::options::Settings;
use crate::support::lists::Lists;

/// An edge this many times as heavy as others already stays as short as it can.
const HEAVIEST: f64 = 1000.0;

/// The nodes on one side of a node, each with the least number of levels between the two.
pub(super) type Limits = Lists<(u32, i32)>;

pub(super) struct Model<'a> {
    pub graph: &'a LevelGraph,
    pub shape: Shape,
    pub widths: Vec<f64>,
    /// The least width of each cluster, and what its frame adds to its contents.
    pub frames: Vec<[f64; 2]>,
    /// Above and below each node. Nodes that must share a level limit each other both ways.
    pub limits: [Limits; 2],
    /// How many tracks end and begin at each node. Edges that can share one count as parts of it.
    pub tracks: Vec<[f64; 2]>,
    /// What each further level down costs for each node, in levels of a track.
    pub slopes: Vec<f64>,
    /// The most nodes on a level.
    pub capacity: usize,
}

impl<'a> Model<'a> {
    pub fn new(
        diagram: &Diagram,
        settings: &Settings,
        graph: &'a LevelGraph,
        ranking: &Ranking,
        shortest: &[usize],
        shape: Shape,
    ) -> Self {
        let count = graph.nodes.len();
        let mut constraints: Vec<_> = ranking.between_nodes().collect();
        // An edge that may lie within a level, and does, was written to.
        let flat = |c: &&Constraint| c.length == 0 && c.weight > 0.0 && shortest[c.upper] == shortest[c.lower];
        let level_with = |upper, lower| Constraint { upper, lower, length: 0, weight: 0.0 };
        let turned: Vec<_> = constraints.iter().filter(flat).map(|c| level_with(c.lower, c.upper)).collect();
        constraints.extend(turned);
        for (node, unit) in ranking.units().enumerate().filter(|(node, unit)| node != unit) {
            constraints.extend([level_with(node, unit), level_with(unit, node)]);
        }
        let limits = [
            Lists::new(count, constraints.iter().map(|c| (c.lower, (c.upper as u32, c.length as i32)))),
            Lists::new(count, constraints.iter().map(|c| (c.upper, (c.lower as u32, c.length as i32)))),
        ];
        let frame = |cluster: &crate::level::graph::Cluster| {
            let cluster = &diagram.clusters[cluster.id];
            let caption = cluster.label.as_ref().map_or(0.0, |caption| diagram.direction.turn(caption.label.size).x);
            [caption, 2.0 * cluster.margin + 8.0]
        };
        let (tracks, slopes) = tracks_and_slopes(diagram, settings, graph, shortest);
        Self {
            graph,
            shape,
            widths: shape::node_widths(diagram, graph),
            frames: graph.clusters.iter().map(frame).collect(),
            limits,
            tracks,
            slopes,
            capacity: settings.max_width.unwrap_or(usize::MAX).max(1),
        }
    }

    pub fn mean_width(&self) -> f64 {
        self.widths.iter().sum::<f64>() / self.widths.len() as f64
    }
}

fn tracks_and_slopes(
    diagram: &Diagram,
    settings: &Settings,
    graph: &LevelGraph,
    levels: &[usize],
) -> (Vec<[f64; 2]>, Vec<f64>) {
    let ends = |edge: &crate::level::Edge| {
        let mut ends = [edge.upper, edge.lower];
        ends.sort_by_key(|&node| levels[node]);
        let wish = &diagram.edges[edge.id];
        (wish.constraint && levels[ends[0]] < levels[ends[1]]).then_some((ends, wish.weight))
    };
    let edges: Vec<_> = graph.edges.iter().filter_map(ends).collect();
    let usual_weight = graph.usual_weight(diagram);
    let mut degrees = vec![[0.0f64; 2]; levels.len()];
    for &([upper, lower], _) in &edges {
        degrees[lower][0] += 1.0;
        degrees[upper][1] += 1.0;
    }
    let (mut tracks, mut slopes) = (vec![[0.0; 2]; levels.len()], vec![0.0; levels.len()]);
    for ([upper, lower], weight) in edges {
        // A fan takes more tracks than one, and far fewer than one for each edge.
        let sharers = if settings.shares_tracks() { degrees[lower][0].max(degrees[upper][1]) } else { 1.0 };
        let part = sharers.sqrt().recip();
        tracks[lower][0] += part;
        tracks[upper][1] += part;
        let slope = part * (weight / usual_weight).min(HEAVIEST);
        slopes[lower] += slope;
        slopes[upper] -= slope;
    }
    (tracks, slopes)
}
