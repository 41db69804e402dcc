//! Finds the levels with the shortest edges, and makes other wished levels keep the constraints.

use petgraph::unionfind::UnionFind;

use super::components::Component;
use super::constraints::{Constraint, Constraints};
use crate::diagram::Diagram;
use crate::support::lists::Lists;
use crate::support::simplex::{self, Arc};

/// Where a node goes that can change its level at no cost.
#[derive(Clone, Copy)]
enum Slack {
    Emptiest,
    Highest,
    Lowest,
}

pub(super) struct Ranking {
    constraints: Constraints,
    /// For each unit: its pin, the number of its nodes, and the constraints from above and below.
    pins: Vec<Option<usize>>,
    sizes: Vec<usize>,
    above: Lists<Constraint>,
    below: Lists<Constraint>,
    /// The most nodes on a level.
    capacity: Option<usize>,
}

impl Ranking {
    pub fn new(diagram: &Diagram, component: &Component, constraints: Constraints, capacity: Option<usize>) -> Self {
        let count = constraints.order.len();
        let mut pins: Vec<_> = component.graph.nodes.iter().map(|node| diagram.nodes[node.id].level).collect();
        pins.resize(count, None);
        let mut sizes = vec![0; count];
        constraints.unit_of_node.iter().for_each(|&unit| sizes[unit] += 1);
        let above = Lists::new(count, constraints.list.iter().map(|&c| (c.lower, c)));
        let below = Lists::new(count, constraints.list.iter().map(|&c| (c.upper, c)));
        Self { constraints, pins, sizes, above, below, capacity }
    }

    /// For each node, the node that stands for its rank set.
    pub fn units(&self) -> impl Iterator<Item = usize> {
        self.constraints.unit_of_node.iter().copied()
    }

    /// The constraints that do not concern the top or bottom of a cluster.
    pub fn between_nodes(&self) -> impl Iterator<Item = Constraint> + Clone {
        self.constraints.list.iter().copied().filter(|c| self.sizes[c.upper] > 0 && self.sizes[c.lower] > 0)
    }

    /// For each node a level, in up to `most` different ways of the least edge length, and at least one.
    pub fn shortest_variants(&self, most: usize) -> Vec<Vec<usize>> {
        let shortest = self.shortest();
        let mut found = Vec::new();
        for slack in [Slack::Highest, Slack::Lowest, Slack::Emptiest].into_iter().take(most.max(1)) {
            let mut levels = shortest.clone();
            self.use_slack(&mut levels, slack);
            let levels = self.units().map(|unit| levels[unit]).collect();
            if !found.contains(&levels) {
                found.push(levels);
            }
        }
        found
    }

    /// Moves nodes down from their `wished` levels until the constraints and the capacity hold.
    pub fn legal(&self, wished: &[usize]) -> Vec<usize> {
        let mut levels = vec![0; self.sizes.len()];
        self.units().zip(wished).for_each(|(unit, &level)| levels[unit] = level.max(levels[unit]));
        for &unit in self.constraints.order.iter().filter(|&&unit| self.pins[unit].is_none() && self.sizes[unit] > 0) {
            levels[unit] = levels[unit].max(self.earliest(&levels, unit).unwrap_or(0));
        }
        if let Some(capacity) = self.capacity {
            self.stagger(&mut levels, capacity.max(1));
        }
        self.units().map(|unit| levels[unit]).collect()
    }

    /// Closes up the empty levels that no least length asks for.
    pub fn without_empty_levels(&self, levels: Vec<usize>) -> Vec<usize> {
        let mut used = levels.clone();
        used.sort_unstable();
        used.dedup();
        let place = |node: usize| used.partition_point(|&level| level < levels[node]);
        let long = self.between_nodes().filter(|c| c.length > 1 && levels[c.upper] < levels[c.lower]);
        let needs = Lists::new(used.len(), long.map(|c| (place(c.lower), (place(c.upper), c.length))));
        let mut closed: Vec<usize> = Vec::new();
        for needs in needs.iter() {
            let next = closed.last().map_or(0, |last| last + 1);
            closed.push(needs.iter().map(|&(upper, length)| closed[upper] + length).fold(next, usize::max));
        }
        (0..levels.len()).map(|node| closed[place(node)]).collect()
    }

    pub fn fullest_level(&self, levels: &[usize]) -> usize {
        let mut levels = levels.to_vec();
        levels.sort_unstable();
        levels.chunk_by(|a, b| a == b).map(<[usize]>::len).max().unwrap_or(0)
    }

    fn earliest(&self, levels: &[usize], unit: usize) -> Option<usize> {
        self.above[unit].iter().map(|c| levels[c.upper].saturating_add(c.length)).max()
    }

    fn shortest(&self) -> Vec<usize> {
        let count = self.pins.len();
        let mut levels = vec![0; count];
        for &unit in &self.constraints.order {
            levels[unit] = self.pins[unit].or(self.earliest(&levels, unit)).unwrap_or(0);
        }
        // A pin wins over an edge, which then only pulls.
        let arc = |c: &Constraint| match levels[c.lower] >= levels[c.upper].saturating_add(c.length) {
            true => Arc::at_least(c.upper, c.lower, c.length as f64, c.weight),
            false => Arc::spring(c.upper, c.lower, c.length as f64, c.weight, 0.0),
        };
        let mut arcs: Vec<_> = self.constraints.list.iter().map(arc).collect();
        let origin = count;
        if self.pins.iter().any(Option::is_some) {
            arcs.extend(self.pins.iter().enumerate().map(|(unit, pin)| match *pin {
                Some(level) => Arc::rigid(origin, unit, level as f64),
                None => Arc::at_least(origin, unit, 0.0, 0.0),
            }));
        }
        let mut positions: Vec<_> = levels.iter().map(|&level| level as f64).chain([0.0]).collect();
        simplex::minimise(&arcs, &mut positions, 1e-6, 12_000_000 + 60 * arcs.len() as u64);

        // Parts that no arc joins each start at the first level.
        let mut parts = UnionFind::new(count + 1);
        for (from, to) in arcs.iter().map(Arc::ends) {
            parts.union(from, to);
        }
        let mut tops = vec![f64::INFINITY; count + 1];
        for unit in (0..count).filter(|&unit| self.sizes[unit] > 0).chain([origin]) {
            tops[parts.find(unit)] = tops[parts.find(unit)].min(positions[unit]);
        }
        (0..count).map(|unit| (positions[unit] - tops[parts.find(unit)]) as usize).collect()
    }

    fn use_slack(&self, levels: &mut [usize], slack: Slack) {
        let mut crowds = std::collections::HashMap::<usize, usize>::new();
        let mut units: Vec<_> = self.constraints.order.iter().copied().filter(|&unit| self.sizes[unit] > 0).collect();
        units.iter().for_each(|&unit| *crowds.entry(levels[unit]).or_default() += self.sizes[unit]);
        if !matches!(slack, Slack::Highest) {
            units.reverse();
        }
        for unit in units.into_iter().filter(|&unit| self.pins[unit].is_none()) {
            let weight = |side: &Lists<Constraint>| side[unit].iter().map(|c| c.weight).sum::<f64>();
            let latest = self.below[unit].iter().map(|c| levels[c.lower].saturating_sub(c.length)).min();
            let (Some(first), Some(last)) = (self.earliest(levels, unit), latest) else { continue };
            if first >= last || (weight(&self.above) - weight(&self.below)).abs() > 0.01 {
                continue;
            }
            *crowds.entry(levels[unit]).or_default() -= self.sizes[unit];
            levels[unit] = match slack {
                Slack::Highest => first,
                Slack::Lowest => last,
                Slack::Emptiest => {
                    (first..=last).take(64).min_by_key(|l| crowds.get(l).map_or(0, |&n| n)).unwrap_or(first)
                }
            };
            *crowds.entry(levels[unit]).or_default() += self.sizes[unit];
        }
    }

    /// Moves units down until no level holds more than `width` nodes. Pins and larger rank sets stay whole.
    fn stagger(&self, levels: &mut [usize], width: usize) {
        let mut crowds = std::collections::HashMap::<usize, usize>::new();
        // Where to look next from a full level.
        let mut skips = std::collections::HashMap::<usize, usize>::new();
        for (pin, size) in self.pins.iter().zip(&self.sizes).filter_map(|(pin, size)| Some(((*pin)?, size))) {
            *crowds.entry(pin).or_default() += size;
        }
        // Leaves go last: nothing has to follow them down.
        let is_leaf = |unit: usize| self.below[unit].iter().all(|c| self.sizes[c.lower] == 0) && self.sizes[unit] > 0;
        let mut units = self.constraints.order.clone();
        units.sort_by_key(|&unit| (is_leaf(unit), levels[unit], is_leaf(unit).then_some(unit)));
        for unit in units.into_iter().filter(|&unit| self.pins[unit].is_none() && self.sizes[unit] > 0) {
            let start = levels[unit].max(self.earliest(levels, unit).unwrap_or(0));
            let crowd = |level: usize| crowds.get(&level).map_or(0, |&crowd| crowd);
            let mut level = skips.get(&start).map_or(start, |&skip| skip);
            while crowd(level) >= width {
                level = skips.get(&level).map_or(level, |&skip| skip).max(level + 1);
            }
            skips.insert(start, level);
            while crowd(level) > 0 && crowd(level) + self.sizes[unit] > width {
                level += 1;
            }
            levels[unit] = level;
            *crowds.entry(level).or_default() += self.sizes[unit];
        }
    }
}
