//! The random moves of an outline. Each takes some siblings to where they wish to be, which may overlap others.

use super::outline::{Nesting, Outline, Span, WHOLE};
use crate::support::random::Random;

/// The chance that a moving group takes along one more sibling that it has an edge to.
const COMPANY: f64 = 0.25;
/// The part of the leaps that only turn round, and of the others in which the last one passed jumps back.
const TURNS: f64 = 0.2;
const EXCHANGES: f64 = 0.3;
/// A group up to this wide may land beyond those it passes, which then stay.
const NARROW: i32 = 2;

pub(super) struct Leaps<'a> {
    nesting: &'a Nesting,
    /// The siblings that move together.
    group: Vec<usize>,
    /// The siblings in their way, each after its distance, the nearest first.
    ahead: Vec<(i32, usize)>,
}

fn direction(random: &mut Random) -> i32 {
    if random.below(2) == 0 { 1 } else { -1 }
}

impl<'a> Leaps<'a> {
    pub fn new(nesting: &'a Nesting) -> Self {
        Self { nesting, group: Vec::new(), ahead: Vec::new() }
    }

    /// Moves what touches one wall of `cluster` a column inwards, and half of the time all that lies beyond
    /// that wall too. It makes room itself.
    pub fn squeeze(&self, outline: &mut Outline, cluster: usize, random: &mut Random) {
        let (sign, closes_up) = (direction(random), random.below(2) == 0);
        let wall = outline.spans[cluster].facing(sign).left;
        let mut scope = cluster;
        loop {
            let children = &self.nesting.children[scope];
            for &child in children {
                let span = outline.spans[child].facing(sign);
                if span.right < wall || (scope == cluster && span.left == wall) {
                    outline.shift(child, sign);
                }
            }
            outline.work += 50 + 3 * children.len() as u64;
            let lead = |&child: &usize| (outline.spans[child].facing(sign).twice_the_centre(), sign * child as i32);
            let hindmost = children.iter().copied().min_by_key(lead).expect("a cluster of an outline has nodes");
            outline.make_room(hindmost);
            if !closes_up || scope == WHOLE {
                return;
            }
            scope = self.nesting.units[scope].parent;
        }
    }

    pub fn slide(&mut self, outline: &mut Outline, unit: usize, random: &mut Random) {
        self.gather(outline, unit, random);
        let sign = direction(random);
        self.group.iter().for_each(|&member| outline.shift(member, sign));
    }

    /// Takes `unit` past some of the siblings on its levels, or turns it round with them.
    pub fn leap(&mut self, outline: &mut Outline, unit: usize, random: &mut Random) {
        let (own, sign) = (self.gather(outline, unit, random), direction(random));
        self.look_ahead(outline, own, sign);
        let is_turn = self.ahead.is_empty() || random.fraction() < TURNS;
        let count = match (is_turn && random.below(2) == 0, random.below(2) == 0) {
            (true, _) => 0,
            (_, true) => 1,
            _ => 1 + random.below(self.ahead.len()),
        };
        self.ahead.truncate(count);
        let all = self.ahead.iter().fold(own, |all, &(_, sibling)| all.union(outline.spans[sibling]));
        if is_turn {
            for unit in self.group.iter().copied().chain(self.ahead.iter().map(|entry| entry.1)) {
                outline.transform(unit, -1, all.twice_the_centre());
            }
            return;
        }
        let (mut way, mut room) = (all.facing(sign).right - own.facing(sign).right, own.width());
        if own.width() <= NARROW && random.below(2) == 0 {
            (way, room) = (way + own.width(), 0);
        } else if let Some((_, last)) = self.ahead.pop_if(|_| random.fraction() < EXCHANGES) {
            let span = outline.spans[last];
            room -= span.width();
            carry(outline, &[last], span, sign * (own.facing(sign).left - span.facing(sign).left), random);
        }
        self.ahead.iter().for_each(|&(_, sibling)| outline.shift(sibling, -sign * room));
        carry(outline, &self.group, own, sign * way, random);
    }

    /// Forms a group around `unit`, and returns its span.
    fn gather(&mut self, outline: &mut Outline, unit: usize, random: &mut Random) -> Span {
        let (units, mut span) = (&self.nesting.units, outline.spans[unit]);
        self.group.clear();
        self.group.push(unit);
        outline.work += 70;
        while random.fraction() < COMPANY {
            let ties = &self.nesting.ties[self.group[random.below(self.group.len())]];
            let Some(tie) = ties.get(random.below(ties.len())) else { break };
            let mut other = tie.outer as usize;
            while other != WHOLE && units[other].parent != units[unit].parent {
                other = units[other].parent;
            }
            if other != WHOLE && !self.group.contains(&other) {
                self.group.push(other);
                span = span.union(outline.spans[other]);
            }
            outline.work += 30;
        }
        span
    }

    /// Lists the siblings on the group's levels that lie the way of `sign` from its `span`.
    fn look_ahead(&mut self, outline: &mut Outline, span: Span, sign: i32) {
        let units = &self.nesting.units;
        let (mut top, mut end) = (usize::MAX, 0);
        for &member in &self.group {
            (top, end) = (top.min(units[member].levels.start), end.max(units[member].levels.end));
        }
        let siblings = &self.nesting.children[units[self.group[0]].parent];
        self.ahead.clear();
        for &sibling in siblings {
            let distance = sign * (outline.spans[sibling].twice_the_centre() - span.twice_the_centre());
            let levels = &units[sibling].levels;
            if (levels.start < end) & (top < levels.end) & (distance > 0) && !self.group.contains(&sibling) {
                self.ahead.push((distance, sibling));
            }
        }
        self.ahead.sort_unstable();
        outline.work += (2 * siblings.len() + 12 * self.ahead.len()) as u64;
    }
}

/// Shifts `units`, which fill `span`, and now and then turns them round as well.
fn carry(outline: &mut Outline, units: &[usize], span: Span, by: i32, random: &mut Random) {
    let (sign, offset) = if random.below(3) == 0 { (-1, span.twice_the_centre() + by) } else { (1, by) };
    units.iter().for_each(|&unit| outline.transform(unit, sign, offset));
}
