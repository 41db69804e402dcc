//! One run of simulated annealing: a feasible placement in, one that is no worse out.

use super::board::Board;
use super::dice::Dice;
use super::graph::Graph;
use super::{Candidate, Goal};

/// The temperature changes, and the watch is polled, at least this often in units of work.
const LONGEST_STAGE: u64 = 400_000;

/// The temperatures between which a problem's placements take shape.
#[derive(Clone, Copy)]
pub(super) struct Climate {
    /// Forgets the start.
    pub hot: f64,
    /// Accepts hardly any loss.
    pub cold: f64,
    /// The typical cost of moving a node by one column.
    stiffness: f64,
}

impl Climate {
    pub fn new(graph: &Graph, value: f64) -> Self {
        let problem = graph.problem;
        let mut weights: Vec<_> = problem.edges.iter().map(|edge| edge.weight).filter(|&weight| weight > 0.0).collect();
        weights.sort_unstable_by(f64::total_cmp);
        let light = graph.slant_price * weights.get(weights.len() / 8).unwrap_or(&0.0);
        let mean = graph.slant_price * weights.iter().sum::<f64>() / weights.len().max(1) as f64;
        let per_node = value / graph.movable.len().max(1) as f64;
        let crossing = graph.crossing_price;
        let cold = if light > 0.0 { 0.25 * light + 0.03 * crossing.min(20.0 * light) } else { 0.12 * crossing };
        let hot =
            if light > 0.0 { 2.0 * mean + 0.6 * crossing + per_node } else { 0.6 * crossing * (1.0 + per_node).sqrt() };
        Self { hot: hot.max(cold), cold, stiffness: mean + crossing }
    }

    /// The temperature at `heat`, which runs from 0 (cold) to 1 (hot).
    pub fn at(&self, heat: f64) -> f64 {
        if self.cold > 0.0 { self.cold * (self.hot / self.cold).powf(heat) } else { 0.0 }
    }
}

/// Cools from `heat` to cold within `work`, and ends with a descent.
pub(super) fn run(
    graph: &Graph,
    from: &Candidate,
    climate: Climate,
    heat: f64,
    work: u64,
    goal: Goal,
    dice: &mut Dice,
) -> Candidate {
    let mut board = Board::new(graph, &from.columns, from.value);
    let work = work.max(2 * board.work);
    let (mut best_value, mut best_columns) = (from.value, board.columns.clone());
    let stage = (work / 100).clamp(1000, LONGEST_STAGE);
    let (mut next, mut polled) = (0, 0);
    while board.work < work && !goal.is_met(best_value) {
        if board.work - polled >= LONGEST_STAGE {
            polled = board.work;
            if goal.watch.interruption().is_some() {
                break;
            }
        }
        let left = 1.0 - board.work as f64 / (0.95 * work as f64);
        let temperature = if left > 0.0 { climate.at(heat * left) } else { 0.2 * climate.cold };
        let reach = 2 + (0.7 * temperature / climate.stiffness).sqrt().min(1e4) as i32;
        let end = board.work + stage;
        while board.work < end {
            visit(&mut board, graph.movable[next] as usize, temperature, reach, dice);
            next += 1;
            if next == graph.movable.len() {
                next = 0;
                if let Some(count) = board.fences.as_ref().map(|fences| fences.columns.len()) {
                    for _ in 0..count.div_ceil(4) {
                        board.try_cluster(dice.below(count), dice.allowance(temperature), dice);
                        if board.work >= end {
                            break;
                        }
                    }
                }
                if board.value < best_value {
                    best_value = board.value;
                    best_columns.copy_from_slice(&board.columns);
                }
            }
        }
    }
    let columns = if board.value < best_value { &board.columns } else { &best_columns };
    let found =
        Candidate::new(graph.problem, columns[..graph.vacancy()].iter().map(|&column| column as usize).collect());
    if found.value < from.value { found } else { from.clone() }
}

/// Tries one move of `node`.
#[inline]
fn visit(board: &mut Board, node: usize, temperature: f64, reach: i32, dice: &mut Dice) {
    let graph = board.graph;
    let (level, column) = (graph.problem.nodes[node].level, board.columns[node]);
    let counts_crossings = graph.crossing_price > 0.0;
    let allowance = dice.allowance(temperature);
    match dice.below(64) {
        0 => board.try_chain(node, column + dice.offset(reach), allowance, dice),
        1..=3 if counts_crossings => board.try_chain(node, column + dice.offset(reach), allowance, dice),
        4 => {
            let span = &graph.spans[level];
            board.try_swap(node, level, span.start + dice.below(span.len()) as i32, allowance);
        }
        5..=8 if board.springs[node].weight > 0.0 => {
            let spring = board.springs[node];
            board.try_swap(node, level, (spring.pull / spring.weight + 0.5) as i32 + dice.offset(reach) / 2, allowance);
        }
        9..=11 if counts_crossings && graph.slant_price == 0.0 => {
            board.sift(node, 1000, f64::INFINITY, temperature, dice)
        }
        roll if roll >= if counts_crossings { 32 } else { 61 } => {
            let horizon = 8.0 * temperature + graph.crossing_price * graph.ties[node].len() as f64;
            board.sift(node, 8 * reach, horizon, temperature, dice);
        }
        _ => board.try_swap(node, level, column + dice.offset(reach), allowance),
    }
}
