//! Blocks with what joins them, indexed for the search.

use super::blocks::{Blocks, Kind};
use super::written::WrittenOrder;
use crate::diagram::Diagram;
use crate::level::LevelGraph;
use crate::options::MOST_WEIGHT;
use crate::support::lists::Lists;

/// A piece of an edge across the gap below a level. Ports are offsets that order the pieces at one block.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Segment {
    pub upper: u32,
    pub lower: u32,
    pub gap: u32,
    pub upper_port: i16,
    pub lower_port: i16,
}

/// The far end of a piece of an edge.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Neighbour {
    pub block: u32,
    /// Edges weigh 1 on average.
    pub weight: f32,
    /// 1 if the piece leads down to it, -1 if up, and 0 within a level.
    pub way: i8,
    /// Whether all edges of a run come from this end.
    pub is_whole: bool,
    /// Where the piece goes among those at the near end, in a drawing without crossings: by its port, and at a
    /// shared track the further levels first.
    pub turn: i32,
}

pub(crate) struct Network {
    pub(super) blocks: Blocks,
    /// Segments between different blocks that count for crossings: by gap, and at each block.
    pub(super) slants: Lists<Segment>,
    pub(super) slants_at: Lists<Segment>,
    /// The runs that count for crossings and pass each gap.
    pub(super) passing: Lists<u32>,
    pub(super) neighbours: Lists<Neighbour>,
    /// Whether each edge counts for crossings.
    pub(super) counts: Vec<bool>,
    pub(super) written: WrittenOrder,
    /// For each node, the block from which the first written of its edges from above arrives.
    pub(super) parents: Vec<Option<u32>>,
    /// For each node and run, a hash of the names that it belongs to.
    hashes: Vec<u64>,
}

impl std::ops::Deref for Network {
    type Target = Blocks;

    fn deref(&self) -> &Blocks {
        &self.blocks
    }
}

impl Network {
    /// The edges that `ignored` marks neither cross nor pull anything. It may be empty.
    pub(super) fn new(
        diagram: &Diagram,
        graph: &LevelGraph,
        blocks: Blocks,
        written: WrittenOrder,
        ignored: &[bool],
    ) -> Self {
        let is_ignored = |edge: usize| ignored.get(edge) == Some(&true);
        let counts: Vec<_> = (graph.edges.iter().enumerate())
            .map(|(index, edge)| diagram.edges[edge.id].visible && !is_ignored(index))
            .collect();
        let usual_weight = graph.usual_weight(diagram);
        let relative = |edge: usize| (diagram.edges[graph.edges[edge].id].weight / usual_weight).min(MOST_WEIGHT);
        let mean = (0..graph.edges.len()).map(relative).sum::<f64>().max(1.0) / graph.edges.len() as f64;
        let weight = |edge: usize| (relative(edge) / mean).max(0.05) as f32;
        let leader = |edge: usize| match blocks.runs[edge].clone().next().map(|run| blocks.list[run].kind) {
            Some(Kind::Run(leader)) => leader,
            _ => edge,
        };
        // For each leader, what its edges weigh together, and the end at which they part.
        let mut together: Vec<_> = (0..graph.edges.len()).map(|edge| (weight(edge), [false; 2])).collect();
        for (index, edge) in graph.edges.iter().enumerate().filter(|&(index, _)| leader(index) != index) {
            let (sum, parts) = &mut together[leader(index)];
            *sum += weight(index);
            parts[usize::from(graph.edges[leader(index)].upper == edge.upper)] = true;
        }

        let (mut slants, mut links, mut parents) = (Vec::new(), Vec::new(), vec![None; graph.nodes.len()]);
        for (index, edge) in graph.edges.iter().enumerate().filter(|(_, edge)| !edge.is_loop()) {
            let ([upper_port, lower_port], (sum, parts)) = (edge.port_offsets(diagram), together[leader(index)]);
            let (top, way) = (graph.nodes[edge.upper].level as u32, i8::from(graph.span(edge) > 0));
            let path = blocks.path(graph, index);
            for (upper, lower) in path.clone().zip(path.skip(1)) {
                let (is_first, is_last) = (upper == edge.upper, lower == edge.lower);
                if is_last && way > 0 && !is_ignored(index) {
                    parents[lower].get_or_insert(upper as u32);
                }
                let is_whole = !(is_first && parts[0] || is_last && parts[1]);
                if is_whole && leader(index) != index {
                    continue;
                }
                let weight = if is_whole { sum } else { weight(index) };
                for (from, to, way) in [(upper, lower, way), (lower, upper, -way)] {
                    let turn = match from {
                        _ if from == edge.upper => i32::from(upper_port),
                        _ if from == edge.lower => i32::from(lower_port),
                        _ => -(graph.span(edge) as i32),
                    };
                    let neighbour = Neighbour { block: to as u32, weight, way, is_whole, turn };
                    links.extend((!is_ignored(index) || from >= blocks.node_count).then_some((from, neighbour)));
                }
                slants.extend((counts[index] && way > 0).then(|| Segment {
                    upper: upper as u32,
                    lower: lower as u32,
                    gap: if is_first { top } else { blocks.list[lower].top - 1 },
                    upper_port: if is_first { upper_port } else { 0 },
                    lower_port: if is_last { lower_port } else { 0 },
                }));
            }
        }
        let runs = (0..).zip(&blocks.list).filter(|(_, block)| matches!(block.kind, Kind::Run(edge) if counts[edge]));
        let gaps = runs.flat_map(|(run, block)| (block.top..block.bottom).map(move |gap| (gap as usize, run)));
        let at_ends = slants.iter().flat_map(|&s| [(s.upper as usize, s), (s.lower as usize, s)]);
        let name = |node: usize| diagram.nodes[graph.nodes[node].id].name.bytes().map(u64::from).fold(0, mix);
        let mut hashes: Vec<_> = (0..blocks.node_count).map(name).collect();
        for run in blocks.node_count..blocks.first_wall {
            let Kind::Run(edge) = blocks.list[run].kind else { continue };
            let ends = mix(hashes[graph.edges[edge].upper], hashes[graph.edges[edge].lower]);
            hashes.push(mix(ends, (run - blocks.runs[edge].start) as u64));
        }
        Self {
            parents,
            hashes,
            slants: Lists::new(graph.level_count, slants.iter().map(|&s| (s.gap as usize, s))),
            slants_at: Lists::new(blocks.list.len(), at_ends),
            passing: Lists::new(graph.level_count, gaps),
            neighbours: Lists::new(blocks.list.len(), links.into_iter()),
            blocks,
            counts,
            written,
        }
    }

    /// A random number for a node or run, which depends only on its names and on `seed`.
    pub(super) fn draw(&self, block: u32, seed: u64) -> u64 {
        mix(self.hashes[block as usize], seed)
    }

    /// Whether `block` is a run that counts for crossings.
    pub(super) fn is_upright(&self, block: u32) -> bool {
        matches!(self.list[block as usize].kind, Kind::Run(edge) if self.counts[edge])
    }

    /// All segments that count for crossings in the gap below `level`.
    pub(super) fn gap(&self, level: usize) -> impl Iterator<Item = Segment> {
        let upright = |&run: &u32| Segment { upper: run, lower: run, ..Segment::default() };
        self.slants[level].iter().copied().chain(self.passing[level].iter().map(upright))
    }
}

/// Hashes two numbers into one, alike on every platform, with the multipliers of SplitMix64.
fn mix(a: u64, b: u64) -> u64 {
    let mixed = (a ^ b.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    (mixed ^ (mixed >> 29)).wrapping_mul(0x94d0_49bb_1331_11eb).rotate_left(32)
}
