//! A placement as nested rectangles, which move as wholes and push their siblings aside.
//!
//! A *unit* is a node, a cluster or the whole graph. Units are numbered depth first, so each is followed
//! by those inside it. A move is a series of steps that is then kept or taken back. Between moves no
//! siblings overlap, but the whole may be wider than the grid.

use std::ops::Range;

use crate::order::Problem;
use crate::support::lists::Lists;

/// The unit around all others.
pub(super) const WHOLE: usize = 0;
/// A pass that restores precedences may reverse others, so a move is given up after this many.
const MOST_RESTORING_PASSES: usize = 8;

/// The first and the last column of a unit.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Span {
    pub left: i32,
    pub right: i32,
}

impl Span {
    pub fn width(self) -> i32 {
        self.right - self.left + 1
    }

    pub fn union(self, other: Self) -> Self {
        Self { left: self.left.min(other.left), right: self.right.max(other.right) }
    }

    /// As seen by one who looks the way of `sign`, for whom `right` is ahead.
    pub fn facing(self, sign: i32) -> Self {
        if sign > 0 { self } else { Self { left: -self.right, right: -self.left } }
    }

    pub fn twice_the_centre(self) -> i32 {
        self.left + self.right
    }
}

/// An edge that leaves a unit, by the units of its ends.
#[derive(Clone, Copy, Default)]
pub(super) struct Tie {
    inner: u32,
    pub outer: u32,
    weight: f64,
}

pub(super) struct Unit {
    pub parent: usize,
    /// The first unit after those inside it.
    pub end: usize,
    pub levels: Range<usize>,
    holds_a_pin: bool,
}

/// What no move changes. Clusters without nodes are left out.
pub(super) struct Nesting {
    pub units: Vec<Unit>,
    pub children: Lists<usize>,
    pub ties: Lists<Tie>,
    pub of_node: Vec<usize>,
}

impl Nesting {
    /// `None` if the edges pass more than `most_ties` walls.
    pub fn new(problem: &Problem, most_ties: usize) -> Option<Self> {
        let (count, heights) = (problem.nodes.len(), problem.cluster_ranges(|node| problem.nodes[node].level));
        // The nodes, the clusters and the whole, in this order.
        let whole = count + problem.clusters.len();
        let parents = problem.nodes.iter().map(|node| node.cluster).chain(problem.clusters.iter().copied());
        let inside =
            Lists::new(whole + 1, parents.map(|parent| parent.map_or(whole, |parent| count + parent)).zip(0..));
        let (mut units, mut of_node, mut pending) = (Vec::new(), vec![0; count], vec![(whole, WHOLE)]);
        while let Some((item, parent)) = pending.pop() {
            let (levels, holds_a_pin) = match problem.nodes.get(item) {
                Some(node) => {
                    of_node[item] = units.len();
                    (node.level..node.level + 1, node.pin.is_some())
                }
                None => (heights.get(item - count).cloned().unwrap_or_else(|| 0..problem.levels().len()), false),
            };
            if !levels.is_empty() {
                pending.extend(inside[item].iter().map(|&child| (child, units.len())));
                units.push(Unit { parent, end: units.len() + 1, levels, holds_a_pin });
            }
        }
        for unit in (1..units.len()).rev() {
            let Unit { parent, end, holds_a_pin, .. } = units[unit];
            units[parent].end = units[parent].end.max(end);
            units[parent].holds_a_pin |= holds_a_pin;
        }
        let mut ties = Vec::new();
        for edge in problem.edges.iter().filter(|edge| edge.weight > 0.0) {
            let (upper, lower) = (of_node[edge.upper], of_node[edge.lower]);
            for (inner, outer) in [(upper, lower), (lower, upper)] {
                let mut unit = inner;
                while !(unit..units[unit].end).contains(&outer) {
                    ties.push((unit, Tie { inner: inner as u32, outer: outer as u32, weight: edge.weight }));
                    unit = units[unit].parent;
                }
            }
            if ties.len() > most_ties {
                return None;
            }
        }
        let children = Lists::new(units.len(), (1..units.len()).map(|unit| (units[unit].parent, unit)));
        Some(Self { ties: Lists::new(units.len(), ties.iter().copied()), children, units, of_node })
    }

    pub fn is_node(&self, unit: usize) -> bool {
        self.units[unit].end == unit + 1
    }
}

pub(super) struct Outline<'a> {
    nesting: &'a Nesting,
    pub spans: Vec<Span>,
    /// What the open move has added to the non-verticality.
    pub change: f64,
    /// The columns that it has added to the widths of clusters.
    pub growth: i32,
    /// Whether it has moved a pinned node.
    pub breaks_a_pin: bool,
    /// Estimated nanoseconds spent.
    pub work: u64,
    kept_spans: Vec<Span>,
    /// The units whose spans may differ from those kept.
    touched: Range<usize>,
    in_order: Vec<(i32, usize)>,
    first_free: Vec<i32>,
}

impl<'a> Outline<'a> {
    pub fn new(nesting: &'a Nesting, columns: &[usize]) -> Self {
        let mut spans = vec![Span { left: i32::MAX, right: i32::MIN }; nesting.units.len()];
        for (&unit, &column) in nesting.of_node.iter().zip(columns) {
            spans[unit] = Span { left: column as i32, right: column as i32 };
        }
        for (unit, &Unit { parent, .. }) in nesting.units.iter().enumerate().rev() {
            spans[parent] = spans[parent].union(spans[unit]);
        }
        Self {
            nesting,
            kept_spans: spans.clone(),
            touched: 0..0,
            spans,
            change: 0.0,
            growth: 0,
            breaks_a_pin: false,
            work: 0,
            in_order: Vec::new(),
            first_free: vec![0; nesting.units[WHOLE].levels.end],
        }
    }

    pub fn column(&self, node: usize) -> i32 {
        self.spans[self.nesting.of_node[node]].left
    }

    /// The columns by which it is too wide for a grid. Without pins it may lie anywhere.
    pub fn excess(&self, width: usize) -> i32 {
        let (whole, width) = (self.spans[WHOLE], width as i32);
        if self.nesting.units[WHOLE].holds_a_pin {
            (-whole.left).max(0) + (whole.right + 1 - width).max(0)
        } else {
            (whole.width() - width).max(0)
        }
    }

    /// Moves it to the middle of a grid, unless pins hold it.
    pub fn centre(&mut self, width: usize) {
        let whole = self.spans[WHOLE];
        self.shift(WHOLE, (width as i32 - whole.width()) / 2 - whole.left);
        self.settle(!self.breaks_a_pin);
    }

    pub fn shift(&mut self, unit: usize, by: i32) {
        if by != 0 {
            self.transform(unit, 1, by);
        }
    }

    /// Takes each column x of `unit` to `sign`·x + `offset`.
    pub fn transform(&mut self, unit: usize, sign: i32, offset: i32) {
        let (inside, ties) = (unit..self.nesting.units[unit].end, &self.nesting.ties[unit]);
        for tie in ties {
            let (from, other) = (self.spans[tie.inner as usize].left, self.spans[tie.outer as usize].left);
            let to = sign * from + offset;
            self.change += tie.weight * f64::from(to - from) * f64::from(to + from - 2 * other);
        }
        for span in &mut self.spans[inside.clone()] {
            let turned = span.facing(sign);
            *span = Span { left: turned.left + offset, right: turned.right + offset };
        }
        self.breaks_a_pin |= self.nesting.units[unit].holds_a_pin;
        self.work += (25 + 3 * ties.len() / 2 + inside.len() / 2) as u64;
        self.touch(inside);
    }

    fn touch(&mut self, units: Range<usize>) {
        let known = if self.touched.is_empty() { &units } else { &self.touched };
        self.touched = known.start.min(units.start)..known.end.max(units.end);
    }

    /// Pushes the siblings of `unit` away from it until none overlap, and so on for each cluster that grows.
    pub fn make_room(&mut self, mut unit: usize) {
        let mut may_overlap = true;
        while unit != WHOLE {
            let parent = self.nesting.units[unit].parent;
            if may_overlap {
                self.push_apart(parent, unit);
            }
            let children = &self.nesting.children[parent];
            let span = children.iter().fold(self.spans[unit], |span, &child| span.union(self.spans[child]));
            let before = std::mem::replace(&mut self.spans[parent], span);
            self.work += 10 + children.len() as u64;
            if span == before {
                return;
            }
            self.touch(parent..parent + 1);
            self.growth += if parent == WHOLE { 0 } else { span.width() - before.width() };
            (unit, may_overlap) = (parent, before.union(span) != before);
        }
    }

    /// Pushes the children of `parent` to both sides from `anchor`, in the order of their centres.
    fn push_apart(&mut self, parent: usize, anchor: usize) {
        let (nesting, mut in_order) = (self.nesting, std::mem::take(&mut self.in_order));
        let key = |unit: usize| (self.spans[unit].twice_the_centre(), unit);
        in_order.clear();
        in_order.extend(nesting.children[parent].iter().map(|&child| key(child)));
        in_order.sort_unstable();
        let after = &in_order[in_order.partition_point(|&entry| entry < key(anchor))..];
        let levels = nesting.units[parent].levels.clone();
        self.first_free[levels.clone()].fill(i32::MIN);
        after.iter().for_each(|&(_, unit)| self.push(unit, 1));
        self.first_free[levels].fill(i32::MIN);
        in_order.iter().rev().for_each(|&(_, unit)| self.push(unit, -1));
        self.work += 30 + 12 * in_order.len() as u64;
        self.in_order = in_order;
    }

    /// Moves `unit` the way of `sign` until it is past those pushed before.
    #[inline]
    fn push(&mut self, unit: usize, sign: i32) {
        let (span, levels) = (self.spans[unit].facing(sign), self.nesting.units[unit].levels.clone());
        self.work += 4 + levels.len() as u64 / 2;
        let free = &mut self.first_free[levels];
        let left = free.iter().copied().fold(span.left, i32::max);
        free.fill(left + span.width());
        self.shift(unit, sign * (left - span.left));
    }

    /// Lets sibling nodes change places where the open move has reversed their precedence. Without this, no
    /// cluster with a precedence inside it could turn round. Returns whether all `precedences` hold in the end.
    pub fn restore(&mut self, precedences: &[(usize, usize)]) -> bool {
        for _ in 0..MOST_RESTORING_PASSES {
            self.work += 2 * precedences.len() as u64;
            let mut all_hold = true;
            for &(left, right) in precedences {
                let distance = self.column(left) - self.column(right);
                if distance > 0 {
                    let [left, right] = [left, right].map(|node| self.nesting.of_node[node]);
                    if self.nesting.units[left].parent != self.nesting.units[right].parent {
                        return false;
                    }
                    self.shift(left, -distance);
                    self.shift(right, distance);
                    all_hold = false;
                }
            }
            if all_hold {
                return true;
            }
        }
        false
    }

    /// Ends the open move.
    pub fn settle(&mut self, is_kept: bool) {
        let touched = std::mem::take(&mut self.touched);
        self.work += 10 + touched.len() as u64 / 4;
        if is_kept {
            self.kept_spans[touched.clone()].copy_from_slice(&self.spans[touched]);
        } else {
            self.spans[touched.clone()].copy_from_slice(&self.kept_spans[touched]);
        }
        (self.change, self.growth, self.breaks_a_pin) = (0.0, 0, false);
    }
}
