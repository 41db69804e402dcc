//! One left-to-right order of all blocks, which fixes every row, with a rough position for each.

use super::blocks::Kind;
use super::network::{Neighbour, Network};
use crate::level::LevelGraph;
use crate::support::inversions;

/// Rough positions keep within this much of the least width.
const ROOM: f64 = 1.05;

#[derive(Clone, Debug, Default)]
pub(super) struct Arrangement {
    pub order: Vec<u32>,
    /// The inverse of `order`.
    pub rank: Vec<u32>,
    /// In points, never falling along `order`.
    pub x: Vec<f64>,
}

impl Arrangement {
    /// Blocks in `order`, all at position 0.
    pub fn new(order: Vec<u32>) -> Self {
        let mut arrangement = Self { rank: vec![0; order.len()], x: vec![0.0; order.len()], order };
        arrangement.rerank(0..arrangement.order.len());
        arrangement
    }

    /// Blocks at `x`; those at one position keep their order in `order`.
    pub fn sorted(mut order: Vec<u32>, x: Vec<f64>) -> Self {
        order.sort_by(|&a, &b| x[a as usize].total_cmp(&x[b as usize]));
        Self { x, ..Self::new(order) }
    }

    pub fn rerank(&mut self, ranks: std::ops::Range<usize>) {
        for rank in ranks {
            self.rank[self.order[rank] as usize] = rank as u32;
        }
    }

    /// The same order of the first blocks, which rises with their `columns`, with every other block
    /// behind the whole column that it stood in or behind.
    pub fn between_columns(&self, columns: &[usize]) -> Self {
        let (mut x, mut last) = (vec![0.0; self.x.len()], -1.0);
        for &block in &self.order {
            let column = columns.get(block as usize).map(|&column| column as f64);
            last = column.unwrap_or(last);
            x[block as usize] = column.unwrap_or(last + 0.5);
        }
        let order = Self::sorted(self.order.clone(), x).order;
        Self::new(order).evenly()
    }

    /// With positions that only tell the order.
    fn evenly(self) -> Self {
        Self { x: self.rank.iter().map(|&rank| f64::from(rank)).collect(), ..self }
    }

    /// Where each block's neighbours would have it. Walls hug the wishes of what they hold.
    pub fn wishes(&self, graph: &LevelGraph, network: &Network) -> Vec<f64> {
        let wish = |(neighbours, &x): (&[Neighbour], &f64)| {
            let (sum, weight) = (neighbours.iter()).fold((0.0, 0.0), |(s, w), &Neighbour { block: b, weight, .. }| {
                (s + f64::from(weight) * self.x[b as usize], w + f64::from(weight))
            });
            if neighbours.is_empty() { x } else { 0.3 * x + 0.7 * sum / weight }
        };
        let mut wishes: Vec<f64> = network.neighbours.iter().zip(&self.x).map(wish).collect();
        let mut spans = vec![(f64::INFINITY, f64::NEG_INFINITY); graph.clusters.len()];
        let widen = |span: &mut (f64, f64), x: f64, reach: f64| *span = (span.0.min(x - reach), span.1.max(x + reach));
        for (index, node) in graph.nodes.iter().enumerate() {
            if let Some(cluster) = node.cluster {
                widen(&mut spans[cluster], wishes[index], network.list[index].reach);
            }
        }
        for (index, cluster) in graph.clusters.iter().enumerate().rev() {
            let mut walls = network.walls(index);
            walls.sort_by_key(|&wall| self.rank[wall]);
            let reach = network.list[walls[0]].reach;
            (wishes[walls[0]], wishes[walls[1]]) = (spans[index].0 - reach, spans[index].1 + reach);
            if let Some(parent) = cluster.parent {
                walls.iter().for_each(|&wall| widen(&mut spans[parent], wishes[wall], reach));
            }
        }
        wishes
    }

    /// Moves blocks close to `wishes` and apart from each other, without changing any row.
    pub fn space(&mut self, network: &Network, wishes: &[f64]) {
        self.x.fill(0.0);
        // The mean of pushing to the right and pushing to the left favours neither.
        let mut push = |sign: f64, order: &mut dyn Iterator<Item = &u32>| {
            let mut fronts = vec![f64::NEG_INFINITY; network.level_count];
            for &index in order {
                let block = &network.list[index as usize];
                let fronts = &mut fronts[block.levels()];
                let x = fronts.iter().fold(sign * wishes[index as usize], |x, front| x.max(front + block.reach));
                fronts.fill(x + block.reach);
                self.x[index as usize] += sign * x / 2.0;
            }
        };
        push(1.0, &mut self.order.iter());
        push(-1.0, &mut self.order.iter().rev());
    }

    /// Improves the rough positions in `steps` steps, without changing any row. Returns the least width
    /// of the page, which the positions keep close to.
    pub fn relax(&mut self, graph: &LevelGraph, network: &Network, steps: usize) -> f64 {
        let width = network.width(&self.order);
        if steps > 0 {
            let (before, behind) =
                (network.room_before(self.order.iter()), network.room_before(self.order.iter().rev()));
            let half = ROOM * width / 2.0 + 50.0;
            for step in 0..steps {
                let mut wishes = self.wishes(graph, network);
                let (least, most) =
                    self.x.iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(a, b), &x| (a.min(x), b.max(x)));
                let middle = (least + most) / 2.0;
                for (index, block) in network.list.iter().enumerate().filter(|_| step > 0) {
                    let (first, last) = (before[index] + block.reach - half, half - behind[index] - block.reach);
                    wishes[index] = wishes[index].clamp(middle + first, middle + last);
                }
                self.space(network, &wishes);
            }
        }
        *self = Self::sorted(std::mem::take(&mut self.order), std::mem::take(&mut self.x));
        width
    }

    /// The weighted sideways travel of all edges at the rough positions.
    pub fn travel(&self, network: &Network) -> f64 {
        let from = |(neighbours, x): (&[Neighbour], &f64)| {
            neighbours
                .iter()
                .map(|&Neighbour { block: other, weight, .. }| f64::from(weight) * (x - self.x[other as usize]).abs())
                .sum::<f64>()
        };
        network.neighbours.iter().zip(&self.x).map(from).sum::<f64>() / 2.0
    }

    /// Crossings in the gaps between levels.
    pub fn crossings(&self, network: &Network) -> u64 {
        let key = |block: u32, port: i16| (i64::from(self.rank[block as usize]) << 16) + i64::from(port);
        let (mut segments, mut lower_ends) = (Vec::new(), Vec::new());
        let in_gap = |level| {
            segments.clear();
            segments.extend(network.gap(level).map(|s| (key(s.upper, s.upper_port), key(s.lower, s.lower_port))));
            segments.sort_unstable();
            lower_ends.clear();
            lower_ends.extend(segments.iter().map(|&(_, lower)| lower));
            inversions::count(&mut lower_ends)
        };
        (0..network.level_count).map(in_gap).sum()
    }

    /// For each block but the walls, the innermost cluster around it on its first level.
    pub fn homes(&self, network: &Network) -> Vec<Option<usize>> {
        let mut homes = vec![None; network.first_wall];
        for (level, row) in network.rows(&self.order).iter().enumerate() {
            let mut open = Vec::new();
            for &index in row {
                let block = &network.list[index as usize];
                match block.kind {
                    Kind::Wall(cluster) if open.last() == Some(&cluster) => drop(open.pop()),
                    Kind::Wall(cluster) => open.push(cluster),
                    _ if block.top as usize == level => homes[index as usize] = open.last().copied(),
                    _ => {}
                }
            }
        }
        homes
    }
}
