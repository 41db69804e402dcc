//! Anneals a coarse view of a clustered problem, in which a cluster moves as one: it passes any number
//! of its siblings, turns round or slides, and all else makes way. Single nodes cannot do this in
//! steps, since they may not leave their rectangle.
//!
//! Takes a feasible placement and returns another, which may cost more until its details are annealed.

use std::ops::Range;

use super::graph::Graph;
use super::walls::{self, Item, Walls};
use super::{Candidate, Goal};
use crate::support::random::Random;

/// The highest temperature, as a part of the value.
const HOTTEST: f64 = 0.05;
/// For each cluster.
const FEWEST_MOVES: u64 = 10;

#[derive(Clone)]
struct Outline {
    items: Vec<Item>,
    columns: Vec<i32>,
    value: f64,
}

/// Cools from `heat`, which is about 1 at most. Gives nothing without clusters, or with too little `work` for them.
pub(super) fn run(
    graph: &Graph,
    from: &Candidate,
    heat: f64,
    work: u64,
    goal: Goal,
    random: &mut Random,
) -> Option<Candidate> {
    let problem = graph.problem;
    (!problem.clusters.is_empty() && graph.slant_price > 0.0).then_some(())?;
    let mut walls = Walls::new(problem);
    let slant = |columns: &[i32]| {
        problem
            .edges
            .iter()
            .map(|edge| edge.weight * f64::from(columns[edge.upper] - columns[edge.lower]).powi(2))
            .sum()
    };
    let columns: Vec<_> = from.columns.iter().map(|&column| column as i32).collect();
    let mut now = Outline { items: walls::left_to_right(problem, &from.columns), value: slant(&columns), columns };
    let (mut next, hot) = (now.clone(), HOTTEST * heat * heat * now.value);
    let wall_levels: usize = walls.heights.iter().map(|levels| levels.len() + 4).sum();
    let moves = work / (100 + 14 * problem.nodes.len() + 6 * wall_levels + problem.edges.len()) as u64;
    (moves >= FEWEST_MOVES * problem.clusters.len() as u64).then_some(())?;
    for step in 0..moves {
        if step % 64 == 0 && goal.watch.interruption().is_some() {
            return None;
        }
        next.items.copy_from_slice(&now.items);
        next.columns.copy_from_slice(&now.columns);
        let is_feasible =
            next.change(graph, &walls.heights, random).and_then(|()| walls.place(&next.items, &mut next.columns));
        if is_feasible.is_some()
            && problem.precedences.iter().all(|&(left, right)| next.columns[left] < next.columns[right])
        {
            next.value = slant(&next.columns);
            if next.value - now.value <= random.allowance(hot * (1.0 - step as f64 / moves as f64).powi(2)) {
                std::mem::swap(&mut now, &mut next);
            }
        }
    }
    Some(Candidate::new(problem, now.columns.into_iter().map(|column| column as usize).collect()))
}

impl Outline {
    /// The items of the node or cluster that begins at `start`.
    fn unit(&self, start: usize) -> Option<Range<usize>> {
        match *self.items.get(start)? {
            Item::Node(_) => Some(start..start + 1),
            Item::LeftWall(cluster) => {
                Some(start..start + 1 + self.items[start..].iter().position(|&item| item == Item::RightWall(cluster))?)
            }
            Item::RightWall(_) => None,
        }
    }

    fn nodes(items: &[Item]) -> impl Iterator<Item = usize> + Clone {
        items.iter().filter_map(|item| if let Item::Node(node) = item { Some(*node) } else { None })
    }

    fn span(&self, unit: Range<usize>) -> Option<(i32, i32)> {
        let columns = Self::nodes(&self.items[unit]).map(|node| self.columns[node]);
        Some((columns.clone().min()?, columns.max()?))
    }

    fn shift(&mut self, unit: Range<usize>, by: i32) {
        Self::nodes(&self.items[unit]).for_each(|node| self.columns[node] += by);
    }

    /// Reverses the order of `part`, which holds whole units.
    fn reverse(&mut self, part: Range<usize>) {
        self.items[part.clone()].reverse();
        for item in &mut self.items[part] {
            *item = match *item {
                Item::LeftWall(cluster) => Item::RightWall(cluster),
                Item::RightWall(cluster) => Item::LeftWall(cluster),
                node => node,
            };
        }
    }

    fn mirror(&mut self, part: Range<usize>) -> Option<()> {
        let (first, last) = self.span(part.clone())?;
        Self::nodes(&self.items[part.clone()]).for_each(|node| self.columns[node] = first + last - self.columns[node]);
        self.reverse(part);
        Some(())
    }

    /// Makes a random move. The columns are then only wishes.
    fn change(&mut self, graph: &Graph, heights: &[Range<usize>], random: &mut Random) -> Option<()> {
        let chosen = match random.below(10) == 0 {
            true => Item::Node(random.below(self.columns.len())),
            false => Item::LeftWall(random.below(heights.len())),
        };
        // Only moves to the right are written out.
        let is_turned = random.below(2) == 0;
        let turn = |outline: &mut Self| {
            outline.reverse(0..outline.items.len());
            outline.columns.iter_mut().for_each(|column| *column = -*column);
        };
        if is_turned {
            turn(self);
        }
        let unit = self.unit(self.items.iter().position(|&item| item == chosen)?)?;
        let kind = random.below(5);
        if kind == 0 {
            self.shift(unit, 1 + random.below(3) as i32);
        } else if kind == 1 {
            let siblings = std::iter::successors(Some(unit), |last| self.unit(last.end));
            let (start, count) =
                (siblings.clone().next()?.start, 1 + random.below(siblings.clone().count()) * random.below(2));
            self.mirror(start..siblings.take(count).last()?.end)?;
        } else {
            self.pass(graph, heights, unit, random)?;
        }
        if is_turned {
            turn(self);
        }
        Some(())
    }

    /// Takes `unit` past some of the siblings to its right. Those on its levels close the gap.
    fn pass(&mut self, graph: &Graph, heights: &[Range<usize>], unit: Range<usize>, random: &mut Random) -> Option<()> {
        let levels = |item: Item| match item {
            Item::Node(node) => graph.level_of[node] as usize..graph.level_of[node] as usize + 1,
            Item::LeftWall(cluster) | Item::RightWall(cluster) => heights[cluster].clone(),
        };
        let (own, (first, last)) = (levels(self.items[unit.start]), self.span(unit.clone())?);
        let siblings = std::iter::successors(self.unit(unit.end), |sibling| self.unit(sibling.end)).count();
        let (mut end, mut reached) = (unit.end, last);
        for _ in 0..=random.below(siblings) {
            let sibling = self.unit(end)?;
            let (other, (left, right)) = (levels(self.items[end]), self.span(sibling.clone())?);
            let meets = other.start < own.end && own.start < other.end;
            (end, reached) = (sibling.end, reached.max(if meets { right } else { (left + right + last - first) / 2 }));
            self.shift(sibling, if meets { first - last - 1 } else { 0 });
        }
        self.shift(unit.clone(), reached - last);
        if random.below(3) == 0 {
            self.mirror(unit.clone())?;
        }
        self.items[unit.start..end].rotate_left(unit.len());
        Some(())
    }
}
