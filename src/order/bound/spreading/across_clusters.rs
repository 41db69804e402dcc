//! Finds violated inequalities among nodes of different levels that clusters keep in different columns.

use rand::RngExt;

use super::crowds::LEAST_VIOLATION;
use super::inequality::{Inequality, MOST_WIDE_BLOCKS};
use super::model::Model;
use super::vector::Vector;
use crate::order::bound::pairs::sdp::Random;
use crate::support::lists::Lists;

/// The clusters and, after them, the whole graph are *scopes*. A *slot* is a level of a scope.
pub(super) struct Tree<'a> {
    model: &'a Model<'a>,
    largest_set: usize,
    /// The first slot of each scope, and its level.
    first: Vec<(usize, usize)>,
    slot_of_node: Vec<usize>,
    /// What lies directly in each slot.
    nodes: Lists<u32>,
    clusters: Lists<usize>,
}

impl<'a> Tree<'a> {
    pub fn new(model: &'a Model, largest_set: usize) -> Self {
        let (problem, mut slots, mut first) = (model.problem, 0, Vec::new());
        for height in model.heights.iter().cloned().chain([0..model.levels.len(), 0..0]) {
            first.push((slots, height.start));
            slots += height.len();
        }
        let slot = |scope: Option<usize>, level: usize| {
            let (first_slot, first_level) = first[scope.unwrap_or(problem.clusters.len())];
            first_slot + level - first_level
        };
        let slot_of_node: Vec<_> = problem.nodes.iter().map(|node| slot(node.cluster, node.level)).collect();
        let on_levels = |cluster: usize| {
            model.heights[cluster].clone().map(move |level| (slot(problem.clusters[cluster], level), cluster))
        };
        Self {
            model,
            largest_set,
            nodes: Lists::new(slots, slot_of_node.iter().copied().zip(0..)),
            clusters: Lists::new(slots, (0..problem.clusters.len()).flat_map(on_levels)),
            slot_of_node,
            first,
        }
    }

    /// Around random nodes and for random radii, takes the nodes of different columns that are deepest
    /// inside the radius. Returns the work spent.
    pub fn crowds(&self, at: &[Vector], random: &mut Random, found: &mut Vec<Inequality>) -> u64 {
        let (model, problem) = (self.model, self.model.problem);
        let violation = |inequality: &Inequality| 1.0 - inequality.form().value(at) / inequality.limit() as f32;
        let worst = |forms: &mut dyn Iterator<Item = Inequality>| {
            let worst = forms.map(|form| (violation(&form), form)).max_by(|a, b| a.0.total_cmp(&b.0));
            worst.filter(|worst| worst.0 > LEAST_VIOLATION).map(|worst| worst.1)
        };
        for &(a, b, _) in model.springs.iter().filter(|&&(a, b, _)| (at[a] - at[b]).square() < 1.0 - LEAST_VIOLATION) {
            found.extend(Inequality::spread(model, vec![a as u32, b as u32]));
        }
        let (root, slots) = (problem.clusters.len(), self.first[problem.clusters.len() + 1].0);
        let (mut depths, mut profits, mut best_slots) = (vec![0.0; model.unit()], vec![0.0; slots], vec![0; root + 1]);
        let tries = (model.unit() / 4).clamp(10, 200);
        let mut work = (tries * (8 * model.unit() + 6 * slots)) as u64;
        for _ in 0..tries {
            let seed = random.random_range(0..model.unit());
            let radius = (self.largest_set as f32 / 2.0).max(1.0).powf(random.random::<f32>());
            let neighbours = &model.neighbours[seed];
            let other = neighbours.get(random.random_range(0..neighbours.len().max(1))).map_or(seed, |&other| other);
            let centre = at[seed] + (at[other] - at[seed]) * (0.5 * random.random::<f32>());
            profits.fill(0.0);
            let mut nearest = vec![(f32::INFINITY, 0); root + 1];
            for node in 0..model.unit() {
                let is_held = model.piece[node] == model.piece[seed];
                let square = if is_held { (at[node] - centre).square() } else { f32::INFINITY };
                depths[node] = (radius * radius - square).max(0.0);
                profits[self.slot_of_node[node]] += depths[node];
                let scope = problem.nodes[node].cluster.unwrap_or(root);
                nearest[scope] = if square < nearest[scope].0 { (square, node as u32) } else { nearest[scope] };
            }
            for scope in (0..root).rev().chain([root]) {
                if let Some(&Some(parent)) = problem.clusters.get(scope)
                    && nearest[scope].0 < nearest[parent].0
                {
                    nearest[parent] = nearest[scope];
                }
                let own = self.first[scope].0..self.first[scope + 1].0;
                for slot in own.clone() {
                    profits[slot] += self.clusters[slot].iter().map(|&inner| profits[best_slots[inner]]).sum::<f32>();
                }
                best_slots[scope] = own.max_by(|&a, &b| profits[a].total_cmp(&profits[b])).unwrap_or(0);
            }
            let deepest = |slot: usize| {
                let (mut crowd, mut pending) = (Vec::<u32>::new(), vec![slot]);
                while let Some(slot) = pending.pop() {
                    crowd.extend(self.nodes[slot].iter().filter(|&&node| depths[node as usize] > 0.0));
                    pending.extend(self.clusters[slot].iter().map(|&inner| best_slots[inner]));
                }
                crowd
            };
            for scope in problem.ancestry(seed).chain([root]) {
                let own_slot = self.first[scope].0 + problem.nodes[seed].level - self.first[scope].1;
                let slot = if random.random() { own_slot } else { best_slots[scope] };
                let mut crowd = deepest(slot);
                crowd.truncate(self.largest_set);
                work += 150 * crowd.len() as u64;
                let forms = [Inequality::blocks(model, &crowd), Inequality::spread(model, crowd)];
                found.extend(worst(&mut forms.into_iter().flatten()));

                // A few siblings, also from beyond the radius, which their widths keep apart.
                let mut siblings: Vec<_> =
                    self.clusters[slot].iter().filter(|&&inner| nearest[inner].0.is_finite()).collect();
                if siblings.len() >= 3 {
                    siblings
                        .sort_by_cached_key(|&&inner| ((nearest[inner].0 + 1.0) * random.random::<f32>()).to_bits());
                    let (mut crowd, mut forms) = (Vec::new(), Vec::new());
                    for (count, &inner) in (1..=MOST_WIDE_BLOCKS).zip(siblings) {
                        let own = deepest(best_slots[inner]);
                        crowd.extend(if own.is_empty() { vec![nearest[inner].1] } else { own });
                        crowd.truncate(self.largest_set);
                        forms.extend((count >= 3).then(|| Inequality::blocks(model, &crowd)).flatten());
                        work += 100 * crowd.len() as u64 + 60 * count.pow(3) as u64;
                    }
                    found.extend(worst(&mut forms.into_iter()));
                }
            }
        }
        work
    }
}
