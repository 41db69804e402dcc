//! Takes the segments, and decides which of their ends join into trunks and which run through a channel.
//!
//! Only ends with one trunk key are joined, so all edges in a trunk have its node in common.

mod channels;
mod faces;
mod trunks;

pub(super) use channels::{MOST_BARS, SHALLOW};
pub(super) use faces::{SIDE_CLEAR_SLOPE, SIDE_SLOPE, focus, is_dot, widest};

use super::neighbours::Neighbours;
use super::segments::{Course, SAME_X, Segments, Site};
use crate::place::{Placement, Scene};
use crate::support::lists::Lists;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Way {
    /// Straight from bend to bend.
    Direct,
    /// Down, along a lane, and down again.
    Channel,
    /// A flat edge, which only takes its two anchors from here.
    Arch,
    Unseen,
}

pub(super) struct Plan<'a> {
    pub segments: &'a Segments,
    /// The segments of each channel, by their left ends.
    pub channels: Lists<usize>,
    /// Whether channels are the rule in this drawing, and not only the combs of fans.
    pub is_channelled: bool,
    /// For each segment.
    pub ways: Vec<Way>,
    /// For each terminal, the index of one of those that coincide with it, in a trunk or on a shared track.
    pub groups: Vec<u32>,
    pub is_shared: Vec<bool>,
}

impl<'a> Plan<'a> {
    pub fn new(scene: &Scene, placement: &Placement, segments: &'a Segments) -> Self {
        let way = |segment: &super::segments::Segment| match segment.course {
            Course::Gap => Way::Direct,
            Course::Arch => Way::Arch,
            Course::Unseen => Way::Unseen,
        };
        let mut plan = Self {
            segments,
            channels: Lists::default(),
            is_channelled: false,
            ways: segments.list.iter().map(way).collect(),
            groups: (0..segments.terminals.len() as u32).collect(),
            is_shared: vec![false; segments.terminals.len()],
        };
        let neighbours = Neighbours::new(scene, placement, &[]);
        plan.join_tracks();
        segments.faces.iter().for_each(|face| plan.join_as_needed(scene, &neighbours, face));
        plan.open_channels(scene, placement, &neighbours);
        plan
    }

    pub fn way(&self, terminal: usize) -> Way {
        self.ways[terminal / 2]
    }

    /// The groups of a segment's two terminals. Segments with the same are one line.
    pub fn line(&self, segment: usize) -> [u32; 2] {
        [self.groups[2 * segment], self.groups[2 * segment + 1]]
    }

    /// Whether an end has to meet its node vertically.
    pub fn is_upright(&self, terminal: usize) -> bool {
        self.way(terminal) != Way::Direct || self.has_stem(terminal)
    }

    /// Whether a direct line turns before it reaches this end, and arrives vertically.
    pub fn has_stem(&self, terminal: usize) -> bool {
        self.is_shared[terminal] || self.segments.terminals[terminal].is_broad
    }

    fn join(&mut self, terminals: &[usize]) {
        for &id in terminals.iter().filter(|_| terminals.len() > 1) {
            (self.groups[id], self.is_shared[id]) = (terminals[0] as u32, true);
        }
    }

    fn join_tracks(&mut self) {
        let terminals = &self.segments.terminals;
        let mut tracks: Vec<_> =
            self.segments.seen_terminals().filter(|&id| terminals[id].site == Site::Track).collect();
        let place = |id: usize| (terminals[id].side, terminals[id].start.x);
        tracks.sort_by(|&a, &b| place(a).0.cmp(&place(b).0).then(place(a).1.total_cmp(&place(b).1)));
        let coincide = |a: &usize, b: &usize| place(*a).0 == place(*b).0 && place(*b).1 - place(*a).1 < SAME_X;
        tracks.chunk_by(coincide).for_each(|group| self.join(group));
    }
}
