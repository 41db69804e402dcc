//! One run of simulated annealing: a feasible placement in, one that is no worse out.

use super::board::Board;
use super::graph::Graph;
use super::moves::Shift;
use super::{Candidate, Goal};
use crate::support::clock::Instant;
use crate::support::random::Random;

/// The temperature changes, and the watch is polled, at least this often in units of work.
const LONGEST_STAGE: u64 = 400_000;

/// The number of nodes that share one round of the costly moves.
const BATCH: usize = 32;

/// The temperatures between which a problem's placements take shape.
#[derive(Clone, Copy)]
pub(super) struct Schedule {
    /// Forgets the start.
    pub hot: f64,
    /// Only details still change.
    pub cold: f64,
    /// The typical cost of moving a node by one column.
    stiffness: f64,
}

impl Schedule {
    pub fn new(graph: &Graph, value: f64) -> Self {
        let problem = graph.problem;
        let mut weights: Vec<_> = problem.edges.iter().map(|edge| edge.weight).filter(|&weight| weight > 0.0).collect();
        weights.sort_unstable_by(f64::total_cmp);
        let light = graph.slant_price * weights.get(weights.len() / 8).unwrap_or(&0.0);
        let mean = graph.slant_price * weights.iter().sum::<f64>() / weights.len().max(1) as f64;
        let per_node = value / graph.movable.len().max(1) as f64;
        let crossing = graph.crossing_price;
        let cold = if light > 0.0 {
            0.4 * light + 0.05 * crossing.min(20.0 * light) + per_node / 400.0
        } else {
            0.22 * crossing
        };
        let hot =
            if light > 0.0 { 2.0 * mean + 0.6 * crossing + per_node } else { 0.6 * crossing * (1.0 + per_node).sqrt() };
        Self { hot: (4.0 * hot).max(cold), cold, stiffness: mean + crossing }
    }

    /// The temperature at `heat`, which runs from 0 (cold) to 1 (hot).
    pub fn at(&self, heat: f64) -> f64 {
        if self.cold > 0.0 { self.cold * (self.hot / self.cold).powf(heat) } else { 0.0 }
    }
}

/// Cools from `heat` to cold within `work`, and ends with a quench.
pub(super) fn run(
    graph: &Graph,
    from: &Candidate,
    schedule: Schedule,
    heat: f64,
    work: u64,
    goal: Goal,
    random: &mut Random,
) -> Candidate {
    let mut board = Board::new(graph, &from.columns, from.value);
    let work = work.max(2 * board.work);
    let (mut best_value, mut best_columns) = (from.value, board.columns.clone());
    let stage = (work / 100).clamp(1000, LONGEST_STAGE);
    let (mut next, mut polled) = (0, 0);
    let (started, mut time_used) = (Instant::now(), 0.0);
    while board.work < work && !goal.is_met(best_value) {
        if board.work - polled >= LONGEST_STAGE {
            polled = board.work;
            if goal.watch.interruption().is_some() {
                break;
            }
            // A run that a deadline cut off while hot would be wasted.
            time_used = goal.watch.deadline.map_or(0.0, |end| started.elapsed().div_duration_f64(end - started));
        }
        let left = 1.0 - (board.work as f64 / work as f64).max(time_used) / 0.93;
        let temperature = if left > 0.0 { schedule.at(heat * left) } else { schedule.cold * (40.0 * left).exp() };
        let reach = 2 + (0.7 * temperature / schedule.stiffness).sqrt().min(1e4) as i32;
        let end = board.work + stage;
        while board.work < end {
            let batch = &graph.movable[next..graph.movable.len().min(next + BATCH)];
            visit(&mut board, batch, temperature, reach, random);
            next = (next + batch.len()) % graph.movable.len();
            if next == 0 && board.value < best_value {
                best_value = board.value;
                best_columns.copy_from_slice(&board.columns);
            }
        }
    }
    let columns = if board.value < best_value { &board.columns } else { &best_columns };
    let found =
        Candidate::new(graph.problem, columns[..graph.vacancy()].iter().map(|&column| column as usize).collect());
    if found.value < from.value { found } else { from.clone() }
}

/// Tries a short swap for every node of `batch`, and the costlier moves for a few.
fn visit(board: &mut Board, batch: &[u32], temperature: f64, reach: i32, random: &mut Random) {
    let graph = board.graph;
    let counts_crossings = graph.crossing_price > 0.0;
    for node in batch.iter().map(|&node| node as usize) {
        board.try_swap(node, board.columns[node] + random.offset(reach), random.allowance(temperature));
    }
    // The rates are for each node: without crossings in the objective, and with.
    let mut sometimes = |rates: [f64; 2], step: &mut dyn FnMut(usize, &mut Random)| {
        for _ in 0..(rates[usize::from(counts_crossings)] * batch.len() as f64 + random.fraction()) as usize {
            step(batch[random.below(batch.len())] as usize, random);
        }
    };
    sometimes([0.08, 0.05], &mut |node, random| {
        let (spring, span) = (board.springs[node], &graph.spans[board.level(node)]);
        let to = match random.below(4) {
            0 => span.start + random.below(span.len()) as i32,
            _ => (spring.pull / spring.weight + 0.5).min(f64::from(span.end)) as i32 + random.offset(reach) / 2,
        };
        board.try_swap(node, to, random.allowance(temperature));
    });
    sometimes([0.02, 0.3], &mut |node, random| {
        if graph.slant_price == 0.0 && random.below(10) == 0 {
            board.sift(node, 1000, f64::INFINITY, temperature, random);
        } else {
            let horizon = 8.0 * temperature + graph.crossing_price * graph.neighbours[node].len() as f64;
            board.sift(node, 8 * reach, horizon, temperature, random);
        }
    });
    sometimes([0.01, 0.08], &mut |node, random| {
        board.try_chain(
            node,
            board.columns[node] + random.offset(reach),
            Shift::Swap,
            random.allowance(temperature),
            random,
        );
    });
    sometimes([0.001, 0.015], &mut |node, random| {
        board.try_chain(
            node,
            board.columns[node] + random.offset(4 * reach),
            Shift::Insert,
            random.allowance(temperature),
            random,
        );
    });
    if !graph.problem.clusters.is_empty() {
        sometimes([0.005, 0.04], &mut |node, random| {
            let parents = &graph.problem.clusters;
            let around = std::iter::successors(graph.problem.nodes[node].cluster, |&cluster| parents[cluster]);
            if let Some(cluster) = around.clone().nth(random.below(around.count())) {
                board.try_cluster(cluster, random.allowance(temperature), random);
            }
        });
    }
}
