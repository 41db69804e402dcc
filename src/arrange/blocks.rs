//! The things that stand in rows. A block is vertical: it has one place on all its levels.

use std::ops::{Range, RangeInclusive};

use crate::diagram::{Diagram, End};
use crate::level::LevelGraph;
use crate::options::Style;
use crate::support::lists::Lists;

/// The room that estimates of position leave on each side of a run or wall.
const LINE_ROOM: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Node(usize),
    /// The part of an edge between its ends: on one level if proper, else on all.
    Run(usize),
    /// A cluster's wall. Of the two, the one that comes first in the row is the left one.
    Wall(usize),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Block {
    pub kind: Kind,
    pub top: u32,
    pub bottom: u32,
    /// Half its width with spacing; always positive.
    pub reach: f64,
}

impl Block {
    pub fn levels(&self) -> RangeInclusive<usize> {
        self.top as usize..=self.bottom as usize
    }
}

/// A piece of an edge across one gap. Ports are offsets that order the pieces at one block.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Segment {
    pub upper: u32,
    pub lower: u32,
    pub upper_port: i16,
    pub lower_port: i16,
}

/// Nodes come first, under their own indices, then runs, then two walls for each cluster.
pub(crate) struct Blocks {
    pub list: Vec<Block>,
    pub level_count: usize,
    pub node_count: usize,
    pub first_wall: usize,
    /// The runs of each edge, from the top.
    pub runs: Vec<Range<usize>>,
    /// Visible segments between different blocks: by the gap below each level, and at each block.
    pub(super) slants: Lists<Segment>,
    pub(super) slants_at: Lists<Segment>,
    /// Visible runs that pass the gap below each level.
    pub(super) passing: Lists<u32>,
    /// What each block is joined to, with weights that average 1.
    pub(super) neighbours: Lists<(u32, f32)>,
    pub(super) visible: Vec<bool>,
}

impl Blocks {
    pub(super) fn new(diagram: &Diagram, graph: &LevelGraph, style: Style) -> Self {
        let block =
            |kind, top: usize, bottom: usize, reach| Block { kind, top: top as u32, bottom: bottom as u32, reach };
        let mut list = Vec::new();
        for (index, node) in graph.nodes.iter().enumerate() {
            let width = diagram.direction.turn(diagram.nodes[node.id].size).x + diagram.spacing.nodes;
            list.push(block(Kind::Node(index), node.level, node.level, width.max(1.0) / 2.0));
        }
        let mut runs = Vec::with_capacity(graph.edges.len());
        for (index, edge) in graph.edges.iter().enumerate() {
            let (first, passed) = (list.len(), graph.nodes[edge.upper].level + 1..graph.nodes[edge.lower].level);
            let run = |top, bottom| block(Kind::Run(index), top, bottom, LINE_ROOM);
            match style {
                Style::Proper => list.extend(passed.map(|level| run(level, level))),
                Style::NonProper => list.extend((!passed.is_empty()).then(|| run(passed.start, passed.end - 1))),
            }
            runs.push(first..list.len());
        }
        let first_wall = list.len();
        for (index, cluster) in graph.clusters.iter().enumerate() {
            list.extend([block(Kind::Wall(index), *cluster.levels.start(), *cluster.levels.end(), LINE_ROOM); 2]);
        }
        let visible: Vec<_> = (list.iter())
            .map(|block| matches!(block.kind, Kind::Run(edge) if diagram.edges[graph.edges[edge].id].visible))
            .collect();

        let (slants, links) = segments(diagram, graph, &runs);
        let gaps = |(index, block): (u32, &Block)| (block.top..block.bottom).map(move |gap| (gap as usize, index));
        let both_ways = |&(a, b, weight): &(u32, u32, f32)| [(a as usize, (b, weight)), (b as usize, (a, weight))];
        Self {
            slants: Lists::new(graph.level_count, slants.iter().map(|&s| (list[s.upper as usize].bottom as usize, s))),
            slants_at: Lists::new(
                list.len(),
                slants.iter().flat_map(|&s| [(s.upper as usize, s), (s.lower as usize, s)]),
            ),
            passing: Lists::new(
                graph.level_count,
                (0..).zip(&list).filter(|(b, _)| visible[*b as usize]).flat_map(gaps),
            ),
            neighbours: Lists::new(list.len(), links.iter().flat_map(both_ways)),
            level_count: graph.level_count,
            node_count: graph.nodes.len(),
            list,
            first_wall,
            runs,
            visible,
        }
    }

    pub fn walls(&self, cluster: usize) -> [usize; 2] {
        [self.first_wall + 2 * cluster, self.first_wall + 2 * cluster + 1]
    }

    /// The blocks of an edge from its upper end to its lower.
    pub fn path(&self, graph: &LevelGraph, edge: usize) -> impl DoubleEndedIterator<Item = usize> + Clone + use<> {
        let ends = &graph.edges[edge];
        std::iter::once(ends.upper).chain(self.runs[edge].clone()).chain([ends.lower])
    }

    /// All visible segments in the gap below `level`.
    pub(super) fn gap(&self, level: usize) -> impl Iterator<Item = Segment> {
        let upright = |&run: &u32| Segment { upper: run, lower: run, ..Segment::default() };
        self.slants[level].iter().copied().chain(self.passing[level].iter().map(upright))
    }

    /// The blocks of each level, for blocks in left-to-right `order`.
    pub fn rows(&self, order: &[u32]) -> Lists<u32> {
        let on_levels = |&block: &u32| self.list[block as usize].levels().map(move |level| (level, block));
        Lists::new(self.level_count, order.iter().flat_map(on_levels))
    }
}

/// The visible slanted segments, and all weighted links between blocks.
fn segments(diagram: &Diagram, graph: &LevelGraph, runs: &[Range<usize>]) -> (Vec<Segment>, Vec<(u32, u32, f32)>) {
    let port = |end: &End| {
        let cell = diagram.direction.port_cell(&diagram.nodes[end.node], end);
        (cell.centre().x + diagram.direction.port_compass(end).x * cell.size().x / 2.0).round() as i16
    };
    let total_weight: f64 = graph.edges.iter().map(|edge| diagram.edges[edge.id].weight).sum();
    let unit = total_weight.max(1e-9) / graph.edges.len().max(1) as f64;
    let (mut slants, mut links) = (Vec::new(), Vec::new());
    for (edge, runs) in graph.edges.iter().zip(runs).filter(|(edge, _)| !edge.is_loop()) {
        let [upper_port, lower_port] = edge.ends(diagram).map(port);
        let mut upper = edge.upper;
        for lower in runs.clone().chain([edge.lower]) {
            links.push((upper as u32, lower as u32, (diagram.edges[edge.id].weight / unit).max(0.05) as f32));
            if diagram.edges[edge.id].visible && graph.span(edge) > 0 {
                slants.push(Segment {
                    upper: upper as u32,
                    lower: lower as u32,
                    upper_port: if upper == edge.upper { upper_port } else { 0 },
                    lower_port: if lower == edge.lower { lower_port } else { 0 },
                });
            }
            upper = lower;
        }
    }
    (slants, links)
}
