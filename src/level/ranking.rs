//! Finds the levels with the shortest edges, by the network simplex of Gansner, Koutsofios, North and Vo,
//! and makes other wished levels keep the constraints.

use super::components::Component;
use super::constraints::{Constraint, Constraints};
use crate::diagram::Diagram;
use crate::support::lists::Lists;
use crate::support::simplex::{self, Arc};

/// All nodes together are pulled upwards by this part of an ordinary edge's pull.
const LIFT: f64 = 0.05;
const TOLERANCE: f64 = 1e-6;
/// In arcs that the simplex visits.
const WORK: u64 = 12_000_000;

/// How a node may move when its level wraps.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Freedom {
    Free,
    /// Only with others of its level, to which a rank set or an edge ties it.
    Tied,
    /// Not at all: it is pinned, or leads to a node that is.
    Fixed,
}

pub(super) struct Ranking {
    constraints: Constraints,
    /// For each unit: its pin, the number of its nodes, and the constraints from above and below.
    pins: Vec<Option<usize>>,
    sizes: Vec<usize>,
    above: Lists<Constraint>,
    below: Lists<Constraint>,
    /// For each node, whether it is pinned to a level or a column.
    has_pin: Vec<bool>,
}

impl Ranking {
    pub fn new(diagram: &Diagram, component: &Component, constraints: Constraints) -> Self {
        let count = constraints.order.len();
        let mut pins: Vec<_> = component.graph.nodes.iter().map(|node| diagram.nodes[node.id].level).collect();
        pins.resize(count, None);
        let mut sizes = vec![0; count];
        constraints.unit_of_node.iter().for_each(|&unit| sizes[unit] += 1);
        let above = Lists::new(count, constraints.list.iter().map(|&c| (c.lower, c)));
        let below = Lists::new(count, constraints.list.iter().map(|&c| (c.upper, c)));
        let nodes = component.graph.nodes.iter().map(|node| &diagram.nodes[node.id]);
        let has_pin = nodes.map(|node| node.level.or(node.column).is_some()).collect();
        Self { constraints, pins, sizes, above, below, has_pin }
    }

    /// For each node, the node that stands for its rank set.
    fn units(&self) -> impl Iterator<Item = usize> {
        self.constraints.unit_of_node.iter().copied()
    }

    /// The constraints that do not concern the top or bottom of a cluster.
    fn between_nodes(&self) -> impl Iterator<Item = Constraint> + Clone {
        self.constraints.list.iter().copied().filter(|c| self.sizes[c.upper] > 0 && self.sizes[c.lower] > 0)
    }

    pub fn freedoms(&self, levels: &[usize]) -> Vec<Freedom> {
        let tied = |&size: &usize| if size > 1 { Freedom::Tied } else { Freedom::Free };
        let mut freedoms: Vec<_> = self.sizes.iter().map(tied).collect();
        for c in self.between_nodes().filter(|c| c.weight > 0.0 && levels[c.upper] == levels[c.lower]) {
            (freedoms[c.upper], freedoms[c.lower]) = (Freedom::Tied, Freedom::Tied);
        }
        self.units().zip(&self.has_pin).filter(|(_, pin)| **pin).for_each(|(unit, _)| freedoms[unit] = Freedom::Fixed);
        for &unit in self.constraints.order.iter().rev() {
            if self.below[unit].iter().any(|c| freedoms[c.lower] == Freedom::Fixed) {
                freedoms[unit] = Freedom::Fixed;
            }
        }
        self.units().map(|unit| freedoms[unit]).collect()
    }

    /// Whether `levels` keep the pins, the rank sets, and the least lengths that no pin overrules.
    pub fn admits(&self, levels: &[usize]) -> bool {
        let keeps_pin = |node: usize| self.pins[node].is_none_or(|pin| pin == levels[node]);
        self.units().enumerate().all(|(node, unit)| levels[node] == levels[unit] && keeps_pin(node))
            && (self.between_nodes())
                .all(|c| self.pins[c.lower].is_some() || levels[c.lower] >= levels[c.upper].saturating_add(c.length))
    }

    /// Moves nodes down from their `wished` levels until the constraints hold.
    pub fn legal(&self, wished: &[usize]) -> Vec<usize> {
        let mut levels = vec![0; self.sizes.len()];
        self.units().zip(wished).for_each(|(unit, &level)| levels[unit] = level.max(levels[unit]));
        for &unit in self.constraints.order.iter().filter(|&&unit| self.sizes[unit] > 0) {
            levels[unit] = self.pins[unit].unwrap_or(levels[unit].max(self.earliest(&levels, unit).unwrap_or(0)));
        }
        self.units().map(|unit| levels[unit]).collect()
    }

    fn earliest(&self, levels: &[usize], unit: usize) -> Option<usize> {
        self.above[unit].iter().map(|c| levels[c.upper].saturating_add(c.length)).max()
    }

    /// For each node a level. Of all levellings with the least edge length it is the highest. There is just one
    /// such, so nodes that have the same place in the structure get the same level.
    pub fn shortest(&self) -> Vec<usize> {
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
        let (origin, edge_arcs) = (count, arcs.len());
        let pinned = self.pins.iter().enumerate().filter_map(|(unit, pin)| Some((unit, (*pin)?)));
        arcs.extend(pinned.map(|(unit, level)| Arc::rigid(origin, unit, level as f64)));
        let mut positions: Vec<_> = levels.iter().map(|&level| level as f64).chain([0.0]).collect();
        let has_pins = arcs.len() > edge_arcs;
        if !has_pins {
            // Without the origin, which holds everything, the simplex is much quicker.
            simplex::minimise(&arcs, &mut positions, TOLERANCE, WORK + 60 * arcs.len() as u64);
            positions[origin] = positions[..count].iter().copied().fold(f64::INFINITY, f64::min);
        }
        let free = (0..count).filter(|&unit| self.pins[unit].is_none() && self.sizes[unit] > 0);
        arcs.extend(free.map(|unit| Arc::at_least(origin, unit, 0.0, LIFT / count as f64)));
        let work = if has_pins { WORK } else { WORK / 4 };
        simplex::minimise(&arcs, &mut positions, TOLERANCE, (300 * arcs.len() as u64).min(work));
        let top = match has_pins {
            true => positions[origin],
            false => self.units().map(|unit| positions[unit]).fold(f64::INFINITY, f64::min),
        };
        self.units().map(|unit| (positions[unit] - top) as usize).collect()
    }

    /// Moves nodes down until no level holds more than `width` of them. Pins and larger rank sets stay whole.
    pub fn staggered(&self, given: &[usize], width: usize) -> Vec<usize> {
        let (mut levels, width) = (given.to_vec(), width.max(1));
        levels.resize(self.sizes.len(), 0);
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
            let start = levels[unit].max(self.earliest(&levels, unit).unwrap_or(0));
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
        self.legal(&self.units().map(|unit| levels[unit]).collect::<Vec<_>>())
    }
}
