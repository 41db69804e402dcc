//! What all LP models share: ordering variables, 3-cycle inequalities, columns and constraints.

use std::collections::HashMap;

use super::lp::{Program, Sum};
use crate::error::Error;
use crate::order::Problem;

/// The variables of one component. Empty cells are items too, numbered after the nodes.
pub(super) struct Variables<'a> {
    pub problem: &'a Problem,
    pub component: usize,
    /// The items of each level, in ascending order, and the column of the leftmost.
    rows: Vec<(Vec<usize>, usize)>,
    pairs: HashMap<(usize, usize), Sum>,
    /// The column of each node, as a variable.
    pub columns: Vec<Sum>,
}

impl<'a> Variables<'a> {
    pub fn new(program: &mut Program, problem: &'a Problem, component: usize) -> Result<Self, Error> {
        let mut this = Self { problem, component, rows: Vec::new(), pairs: HashMap::new(), columns: Vec::new() };
        let mut next_dummy = problem.nodes.len();
        for mut items in problem.levels() {
            let (count, span) = (items.len(), problem.span(items.len()));
            if count > 0 {
                program.has_room_for(count.saturating_mul(span.len()).saturating_mul(span.len()))?;
                items.extend(next_dummy..next_dummy + span.len() - count);
                next_dummy += span.len() - count;
                this.order_level(program, &items, count)?;
            }
            this.rows.push((items, span.start));
        }
        for (index, node) in problem.nodes.iter().enumerate() {
            let column = program.continuous(format!("p{component}_{index}"));
            program.equal(column.clone() - this.counted_column(index), 0.0)?;
            node.pin.map_or(Ok(()), |pin| program.equal(column.clone(), pin as f64))?;
            this.columns.push(column);
        }
        problem.precedences.iter().try_for_each(|&(left, right)| program.equal(this.is_left(left, right), 1.0))?;
        this.fence_clusters(program)?;
        Ok(this)
    }

    /// The paper's (1) and (2). The first `count` items are nodes; the others keep their order.
    fn order_level(&mut self, program: &mut Program, items: &[usize], count: usize) -> Result<(), Error> {
        for (rank, &u) in items[..count].iter().enumerate().rev() {
            for &v in &items[rank + 1..] {
                self.pairs.insert((u, v), program.binary(format!("x{}_{u}_{v}", self.component)));
            }
            for (middle, &v) in items.iter().enumerate().skip(rank + 1) {
                for &w in &items[middle + 1..] {
                    let cycle = self.is_left(u, v) + self.is_left(v, w) - self.is_left(u, w);
                    program.at_least(cycle.clone(), 0.0)?;
                    program.at_least(cycle * -1.0, -1.0)?;
                }
            }
        }
        Ok(())
    }

    /// 1 if `u` is left of `v`, and otherwise 0.
    pub fn is_left(&self, u: usize, v: usize) -> Sum {
        let ascending = self.pairs.get(&(u.min(v), u.max(v))).cloned().unwrap_or_else(|| Sum::constant(1.0));
        if u < v { ascending } else { Sum::constant(1.0) - ascending }
    }

    /// The column of `node` in ordering variables.
    pub fn counted_column(&self, node: usize) -> Sum {
        let (items, first) = &self.rows[self.problem.nodes[node].level];
        let others = items.iter().filter(|&&other| other != node);
        Sum::constant(*first as f64) + others.map(|&other| self.is_left(other, node)).sum()
    }

    /// Gives each cluster two walls, and each two siblings that share a level a choice of side.
    fn fence_clusters(&self, program: &mut Program) -> Result<(), Error> {
        let (problem, component) = (self.problem, self.component);
        let heights = problem.cluster_ranges(|node| problem.nodes[node].level);
        let mut boxes = Vec::new();
        for (cluster, (levels, &parent)) in heights.into_iter().zip(&problem.clusters).enumerate() {
            boxes.push((
                parent,
                levels,
                ["l", "r"].map(|side| program.continuous(format!("{side}{component}_{cluster}"))),
            ));
        }
        for (node, column) in problem.nodes.iter().zip(&self.columns) {
            boxes.push((node.cluster, node.level..node.level + 1, [column.clone(), column.clone()]));
        }
        for (index, (parent, levels, [left, right])) in boxes.iter().enumerate() {
            if let Some([outer_left, outer_right]) = parent.map(|parent| boxes[parent].2.clone()) {
                program.at_least(left.clone() - outer_left, 0.0)?;
                program.at_least(outer_right - right.clone(), 0.0)?;
            }
            let clusters = boxes[..index.min(problem.clusters.len())].iter().enumerate();
            for (other, (other_parent, other_levels, [other_left, other_right])) in clusters {
                if other_parent == parent && levels.start.max(other_levels.start) < levels.end.min(other_levels.end) {
                    let width = problem.width as f64;
                    let slack = program.binary(format!("s{component}_{other}_{index}")) * width;
                    program.at_least(other_left.clone() - right.clone() + slack.clone(), 1.0)?;
                    program.at_least(left.clone() - other_right.clone() - slack, 1.0 - width)?;
                }
            }
        }
        Ok(())
    }
}
