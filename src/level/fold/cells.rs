//! Anneals levels together with the order. A node moves to any cell of a grid within its slack, or
//! changes places with the node there, for little sideways travel, short edges and a narrow page.
//!
//! Takes levels that keep every limit, and returns such levels with a column for each node.
//! Clusters count only by their widths.

use super::loads::Loads;
use crate::monitor::Watch;
use crate::support::lists::Lists;
use crate::support::random::Random;

const STAGES: usize = 40;
const VACANT: u32 = u32::MAX;
/// A level of a track, in columns of sideways travel.
const TRACK_PRICE: f64 = 2.0;
/// Temperatures: the first against taking a node's edges across the grid, and the last in columns.
const HOT: f64 = 0.15;
const COLD: f64 = 0.25;

struct Board<'a, 'b> {
    loads: &'a mut Loads<'b>,
    neighbours: Lists<u32>,
    width: i32,
    columns: Vec<i32>,
    cells: Vec<u32>,
    /// A level of a track, and a point of the page's width, in columns of sideways travel.
    prices: [f64; 2],
}

pub(super) fn anneal(loads: &mut Loads, sweeps: usize, watch: Watch, random: &mut Random) -> Vec<f64> {
    let mut board = Board::new(loads, random);
    let count = board.columns.len();
    let degree = board.neighbours.total() as f64 / count as f64;
    let (hot, cold) = (HOT * degree * f64::from(board.width), COLD);
    for stage in (1..=STAGES).take_while(|_| watch.interruption().is_none()) {
        let temperature = hot * (cold / hot).powf(stage as f64 / STAGES as f64);
        let reach = (2.0 + 3.0 * temperature / degree) as i32;
        let travel: i32 = (0..count).map(|node| board.travel(node, board.columns[node])).sum();
        // A percent of the width counts as a percent of the travel.
        board.prices[1] = f64::from(travel / 2) / board.loads.width();
        for node in (0..count).cycle().skip(random.below(count)).take(sweeps * count / STAGES) {
            board.attempt(node, reach.min(board.width), random.allowance(temperature), random);
        }
    }
    board.columns.into_iter().map(f64::from).collect()
}

impl<'a, 'b> Board<'a, 'b> {
    fn new(loads: &'a mut Loads<'b>, random: &mut Random) -> Self {
        let (model, count) = (loads.model, loads.levels.len());
        let ends = model.graph.edges.iter().filter(|edge| !edge.is_loop());
        let both_ways = ends.flat_map(|edge| [(edge.upper, edge.lower as u32), (edge.lower, edge.upper as u32)]);
        let fullest = loads.crowds.iter().copied().max().unwrap_or(1);
        let width = (fullest + 1).min(model.capacity).max(fullest);
        let (mut columns, mut cells) = (vec![0; count], vec![VACANT; width * loads.level_count]);
        for (node, &level) in loads.levels.iter().enumerate() {
            let (row, start) = (&mut cells[level as usize * width..][..width], random.below(width));
            let column = (start..width).chain(0..start).find(|&column| row[column] == VACANT);
            let column = column.expect("the grid is as wide as the fullest row");
            (row[column], columns[node]) = (node as u32, column as i32);
        }
        let prices = [TRACK_PRICE, 0.0];
        Self { loads, neighbours: Lists::new(count, both_ways), width: width as i32, columns, cells, prices }
    }

    fn travel(&self, node: usize, column: i32) -> i32 {
        self.neighbours[node].iter().map(|&other| (self.columns[other as usize] - column).abs()).sum()
    }

    fn cell(&self, level: i32, column: i32) -> usize {
        (level * self.width + column) as usize
    }

    fn attempt(&mut self, node: usize, reach: i32, allowance: f64, random: &mut Random) {
        let (level, column) = (self.loads.levels[node], self.columns[node]);
        let step = random.below(4) as i32 - 1;
        let to_level = if step == 2 { level + random.offset(3) } else { level + step };
        let to_column = column + random.below(2 * reach as usize + 1) as i32 - reach;
        let is_within = |node, level| {
            let (first, last) = self.loads.slack(node);
            (first..=last).contains(&level)
        };
        if !(0..self.width).contains(&to_column) || (to_level != level && !is_within(node, to_level)) {
            return;
        }
        let (from, to) = (self.cell(level, column), self.cell(to_level, to_column));
        let other = (self.cells[to] != VACANT).then_some(self.cells[to] as usize);
        // Two nodes that limit each other are outside each other's slack, unless they may share a level.
        let limits_node = |other: usize| {
            self.loads.model.limits.iter().any(|side| side[other].iter().any(|limit| limit.0 as usize == node))
        };
        if from == to
            || other.is_some_and(|other| to_level != level && (!is_within(other, level) || limits_node(other)))
        {
            return;
        }
        let mut travel = self.travel(node, to_column) - self.travel(node, column);
        self.columns[node] = to_column;
        travel += other.map_or(0, |other| self.travel(other, column) - self.travel(other, to_column));
        if self.changes_levels(node, other, [level, to_level], allowance - f64::from(travel)) {
            self.cells.swap(from, to);
            other.into_iter().for_each(|other| self.columns[other] = column);
        } else {
            self.columns[node] = column;
        }
    }

    /// Takes `node` from the first of `levels` to the second and `other` the opposite way, if that
    /// costs at most `allowance`.
    fn changes_levels(&mut self, node: usize, other: Option<usize>, levels: [i32; 2], allowance: f64) -> bool {
        if levels[0] == levels[1] {
            return allowance >= 0.0;
        }
        let [track, point] = self.prices;
        let model = self.loads.model;
        let slope = model.slopes[node] - other.map_or(0.0, |other| model.slopes[other]);
        // No move narrows the page by much, so most can be refused before its rows are touched.
        if track * slope * f64::from(levels[1] - levels[0]) - 0.1 * point * model.widths[node] > allowance {
            return false;
        }
        let cost = |loads: &Loads| track * loads.length + point * loads.width();
        let before = cost(self.loads);
        let place = |loads: &mut Loads, [first, second]: [i32; 2]| {
            loads.shift(node, second);
            other.into_iter().for_each(|other| loads.shift(other, first));
            loads.settle();
        };
        place(self.loads, levels);
        let is_taken = cost(self.loads) - before <= allowance;
        if !is_taken {
            place(self.loads, [levels[1], levels[0]]);
        }
        is_taken
    }
}
