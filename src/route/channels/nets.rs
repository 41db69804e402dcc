//! Gathers the segments of a channel into nets, each of which gets one horizontal bar.
//!
//! The segments of a net have one trunk or track in common, so a bar only ever splits or only ever
//! merges, and suggests no edge that is not there.

use std::collections::HashMap;

use crate::route::ends::Anchors;
use crate::route::segments::SAME_X;

/// Bars on one lane, and vertical pieces side by side, keep this far apart.
pub(super) const APART: f64 = 4.0;

pub(super) struct Net {
    pub segments: Vec<usize>,
    pub left: f64,
    pub right: f64,
    /// The sorted x of its legs, which go up from the bar and down.
    pub legs: [Vec<f64>; 2],
}

impl Net {
    pub fn new(anchors: &Anchors, members: Vec<usize>) -> Self {
        let legs = [0, 1].map(|end| {
            let mut legs: Vec<_> = members.iter().map(|&segment| anchors.x(segment)[end]).collect();
            legs.sort_by(f64::total_cmp);
            legs.dedup();
            legs
        });
        let (left, right) = (legs[0][0].min(legs[1][0]), legs[0][legs[0].len() - 1].max(legs[1][legs[1].len() - 1]));
        Self { segments: members, left, right, legs }
    }

    fn legs_between(&self, end: usize, left: f64, right: f64) -> &[f64] {
        let legs = &self.legs[end];
        let from = legs.partition_point(|&x| x < left);
        &legs[from..legs.partition_point(|&x| x < right).max(from)]
    }

    /// With this net's bar above that of `lower`.
    pub fn crossings(&self, lower: &Self) -> usize {
        self.legs_between(1, lower.left + SAME_X, lower.right - SAME_X).len()
            + lower.legs_between(0, self.left + SAME_X, self.right - SAME_X).len()
    }

    pub fn has_leg_near(&self, end: usize, x: f64) -> bool {
        !self.legs_between(end, x - APART, x + APART).is_empty()
    }

    /// Whether a leg that comes down to this bar is in line with one that goes on from that of `other`.
    pub fn must_be_above(&self, other: &Self) -> bool {
        if self.legs[0].len() <= other.legs[1].len() {
            self.legs[0].iter().any(|&x| other.has_leg_near(1, x))
        } else {
            other.legs[1].iter().any(|&x| self.has_leg_near(0, x))
        }
    }
}

/// The nets by their left ends. A segment with a trunk at both ends takes the bar that spares more length.
pub(super) fn gather(anchors: &Anchors, channel: &[usize]) -> Vec<Net> {
    let width = |segment: usize| anchors.sideways(2 * segment).abs();
    let groups = |segment: usize| anchors.plan.line(segment);
    let mut turning: Vec<_> = channel.iter().copied().filter(|&segment| width(segment) >= SAME_X).collect();
    turning.sort_by_key(|&segment| groups(segment));
    let lines: Vec<_> = turning.chunk_by(|&a, &b| groups(a) == groups(b)).collect();
    let mut lengths = HashMap::<u32, f64>::new();
    for line in &lines {
        groups(line[0]).into_iter().for_each(|group| *lengths.entry(group).or_default() += width(line[0]));
    }
    let mut owners: Vec<_> =
        lines.iter().map(|line| groups(line[0])).map(|[a, b]| if lengths[&a] >= lengths[&b] { a } else { b }).collect();
    // A line that is left alone on its bar is better off on the bar of its other end.
    let mut sizes = HashMap::<u32, usize>::new();
    owners.iter().for_each(|&owner| *sizes.entry(owner).or_default() += 1);
    for (owner, line) in owners.iter_mut().zip(&lines) {
        let [a, b] = groups(line[0]);
        let other = if *owner == a { b } else { a };
        if sizes[owner] == 1 && sizes.get(&other).is_some_and(|&size| size > 0) {
            sizes.insert(std::mem::replace(owner, other), 0);
            *sizes.entry(other).or_default() += 1;
        }
    }
    let mut owned: Vec<_> = owners.into_iter().zip(lines).collect();
    owned.sort_by_key(|line| line.0);
    let net = |lines: &[(u32, &[usize])]| Net::new(anchors, lines.iter().flat_map(|line| line.1).copied().collect());
    let mut nets: Vec<_> = owned.chunk_by(|a, b| a.0 == b.0).map(net).collect();
    nets.sort_by(|a, b| a.left.total_cmp(&b.left));
    nets
}
