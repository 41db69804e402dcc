//! A level graph with the names that its file gave.

use std::collections::BTreeSet;

use super::parts::Part;
use crate::Options;
use crate::order::LevelGraph;

#[derive(Default)]
pub(super) struct Sheet {
    /// The name of each level. Empty where levels have only numbers.
    pub groups: Vec<String>,
    pub items: Vec<Item>,
    /// Two items and a weight.
    pub relations: Vec<(usize, usize, f64)>,
    /// The relations that have no crossings.
    pub invisible: BTreeSet<usize>,
    /// The components of a report. Without any, all items share one grid.
    pub parts: Vec<Part>,
    /// What the bounds of those components assume.
    pub options: Options,
    /// Whether it came as CSV with semicolons, which CSV output then uses too.
    pub semicolons: bool,
}

pub(super) struct Item {
    pub name: String,
    pub level: usize,
    pub pin: Option<usize>,
}

impl Sheet {
    pub fn group(&self, level: usize) -> String {
        self.groups.get(level).cloned().unwrap_or_else(|| level.to_string())
    }

    pub fn level_graph(&self) -> LevelGraph {
        let mut graph = LevelGraph::new();
        for item in &self.items {
            let node = graph.add_node(item.level);
            item.pin.into_iter().for_each(|column| graph.pin(node, column));
        }
        for &(one, other, weight) in &self.relations {
            graph.add_edge(one, other, weight);
        }
        self.invisible.iter().for_each(|&edge| graph.hide(edge));
        graph
    }
}
