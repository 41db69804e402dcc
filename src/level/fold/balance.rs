//! Anneals levels alone, for a narrow page with short edges. Nodes and whole clusters move up or
//! down, and push along what is in their way.
//!
//! Takes levels that keep every limit, and returns such levels.

use super::loads::Loads;
use crate::monitor::Watch;
use crate::support::lists::Lists;
use crate::support::random::Random;

/// A move gives up when it has pushed this many nodes beyond its own.
const MOST_PUSHED: usize = 12;
const STAGES: usize = 24;
/// For each edge, what a node more of width costs, in levels of a track.
const WIDTH_PRICE: f64 = 0.2;
/// Temperatures: the first against a node's share of the width, and the last in levels of a track.
const HOT: f64 = 0.3;
const COLD: f64 = 0.05;

pub(super) fn anneal(loads: &mut Loads, sweeps: usize, watch: Watch, random: &mut Random) {
    let (model, graph) = (loads.model, loads.model.graph);
    let count = graph.nodes.len();
    let inside = |node: usize| graph.ancestry(graph.nodes[node].cluster).map(move |cluster| (cluster, node));
    let members = Lists::new(graph.clusters.len(), (0..count).flat_map(inside));
    // In levels of a track for each point of width. Every edge gains from a narrower page.
    let price = WIDTH_PRICE * graph.edges.len().max(count) as f64 / model.mean_width();
    let hot = HOT * (1.0 + price * model.mean_width() / loads.level_count as f64);
    let cold = COLD;
    let mut mover = Mover { loads, price, journal: Vec::new() };
    for stage in (1..=STAGES).take_while(|_| watch.interruption().is_none()) {
        let temperature = hot * (cold / hot).powf(stage as f64 / STAGES as f64);
        for node in (0..count).cycle().skip(random.below(count)).take(sweeps * count / STAGES) {
            let (level, (first, last)) = (mover.loads.levels[node], mover.loads.slack(node));
            let to = if first < last { first + random.below((last - first + 1) as usize) as i32 } else { level };
            if to != level {
                mover.attempt(&[node], to - level, random.allowance(temperature));
            } else if random.below(3) == 0 {
                mover.attempt(&[node], random.offset(1), random.allowance(temperature));
            }
            let Some(cluster) = graph.nodes[node].cluster else { continue };
            if random.below(4 * members[cluster].len()) == 0 {
                let levels = members[cluster].iter().map(|&member| mover.loads.levels[member]);
                let height = levels.clone().max().unwrap_or(0) - levels.min().unwrap_or(0) + 1;
                mover.attempt(&members[cluster], random.offset(height + 1), random.allowance(temperature));
            }
        }
    }
}

struct Mover<'a, 'b> {
    loads: &'a mut Loads<'b>,
    price: f64,
    /// The nodes of the open move, each with the level it left.
    journal: Vec<(usize, i32)>,
}

impl Mover<'_, '_> {
    fn cost(&self) -> f64 {
        self.loads.length + self.price * self.loads.width()
    }

    /// Moves `nodes` by `step` levels, if that costs at most `allowance`.
    fn attempt(&mut self, nodes: &[usize], step: i32, allowance: f64) {
        let before = self.cost();
        self.journal.clear();
        let fits = self.push(nodes, step).is_some();
        // The push only tried the levels. Most fail, and the widths are spared that.
        for index in (0..self.journal.len()).rev() {
            let (node, level) = &mut self.journal[index];
            std::mem::swap(level, &mut self.loads.levels[*node]);
        }
        if !fits {
            return;
        }
        for (node, level) in &mut self.journal {
            let to = std::mem::replace(level, self.loads.levels[*node]);
            self.loads.shift(*node, to);
        }
        self.loads.settle();
        let is_overfull =
            |&(node, _): &(usize, i32)| self.loads.crowds[self.loads.levels[node] as usize] > self.loads.model.capacity;
        if self.cost() - before > allowance || self.journal.iter().any(is_overfull) {
            self.journal.iter().rev().for_each(|&(node, level)| self.loads.shift(node, level));
            self.loads.settle();
        }
    }

    fn push(&mut self, nodes: &[usize], step: i32) -> Option<()> {
        let (limits, range) = (&self.loads.model.limits[usize::from(step > 0)], 0..self.loads.level_count as i32);
        let (levels, sign) = (&mut self.loads.levels, step.signum());
        for &node in nodes {
            range.contains(&(levels[node] + step)).then_some(())?;
            self.journal.push((node, levels[node]));
            levels[node] += step;
        }
        let mut next = 0;
        while let Some(&(node, _)) = self.journal.get(next) {
            next += 1;
            for &(other, length) in &limits[node] {
                let (other, needed) = (other as usize, levels[node] + sign * length);
                if sign * (needed - levels[other]) > 0 {
                    (range.contains(&needed) && self.journal.len() < 2 * nodes.len() + MOST_PUSHED).then_some(())?;
                    self.journal.push((other, std::mem::replace(&mut levels[other], needed)));
                }
            }
        }
        Some(())
    }
}
