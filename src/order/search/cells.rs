//! Which node is in which cell, in memory proportional to the number of nodes.

use std::collections::HashMap;

use super::graph::Graph;

pub(super) enum Cells {
    Dense { width: usize, nodes: Vec<u32> },
    Sparse { vacancy: u32, nodes: HashMap<(u32, i32), u32> },
}

impl Cells {
    pub fn new(graph: &Graph, columns: &[usize]) -> Self {
        let (width, vacancy) = (graph.problem.width, graph.vacancy() as u32);
        let mut cells = match graph.levels.len().checked_mul(width) {
            Some(area) if area <= 64 * columns.len() + 4096 => Self::Dense { width, nodes: vec![vacancy; area] },
            _ => Self::Sparse { vacancy, nodes: HashMap::with_capacity(columns.len()) },
        };
        for (index, (node, &column)) in graph.problem.nodes.iter().zip(columns).enumerate() {
            cells.set(node.level, column as i32, index);
        }
        cells
    }

    /// The work of one look-up.
    pub fn access_work(&self) -> u64 {
        if matches!(self, Self::Dense { .. }) { 2 } else { 40 }
    }

    #[inline]
    pub fn get(&self, level: usize, column: i32) -> usize {
        match self {
            Self::Dense { width, nodes } => nodes[level * width + column as usize] as usize,
            Self::Sparse { vacancy, nodes } => *nodes.get(&(level as u32, column)).unwrap_or(vacancy) as usize,
        }
    }

    #[inline]
    pub fn set(&mut self, level: usize, column: i32, node: usize) {
        match self {
            Self::Dense { width, nodes } => nodes[level * *width + column as usize] = node as u32,
            Self::Sparse { vacancy, nodes } if node == *vacancy as usize => drop(nodes.remove(&(level as u32, column))),
            Self::Sparse { nodes, .. } => drop(nodes.insert((level as u32, column), node as u32)),
        }
    }
}
