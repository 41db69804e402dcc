//! The width that each level takes, kept up to date while nodes change their levels.
//!
//! A cluster is as wide as its fullest row on all its levels, and the page is the outermost cluster.
//! "Fullest" is a norm in place of the maximum, so that relieving any full row is a gain.

use super::model::Model;
use crate::level::shape::TRACK_WIDTH;

/// What a cluster adds to the rows around it.
#[derive(Clone, Copy, Default, PartialEq)]
struct Footprint {
    first: usize,
    end: usize,
    width: f64,
}

pub(super) struct Loads<'a> {
    pub model: &'a Model<'a>,
    pub levels: Vec<i32>,
    pub level_count: usize,
    /// The number of nodes on each level.
    pub crowds: Vec<usize>,
    /// By cluster and level, with the page last: the width taken, and the nodes that are inside.
    rows: Vec<f64>,
    members: Vec<u32>,
    /// For each cluster and the page, the sum of the powers of its rows.
    powers: Vec<f64>,
    footprints: Vec<Footprint>,
    /// Clusters whose footprint is out of date.
    stale: Vec<usize>,
    /// The length of all tracks and the height of all clusters, in levels, up to a constant.
    pub length: f64,
}

fn power(width: f64) -> f64 {
    width.powi(8)
}

fn root(power: f64) -> f64 {
    power.max(0.0).sqrt().sqrt().sqrt()
}

impl<'a> Loads<'a> {
    pub fn new(model: &'a Model<'a>, levels: &[usize], level_count: usize) -> Self {
        let page = model.graph.clusters.len();
        let mut loads = Self {
            model,
            levels: levels.iter().map(|&level| level as i32).collect(),
            level_count,
            crowds: vec![0; level_count],
            rows: vec![0.0; (page + 1) * level_count],
            members: vec![0; page * level_count],
            powers: vec![0.0; page + 1],
            footprints: vec![Footprint::default(); page],
            stale: Vec::new(),
            length: 0.0,
        };
        let mut changes = vec![0.0; level_count + 1];
        for (node, &level) in levels.iter().enumerate() {
            loads.count(node, level, 1);
            loads.length += model.slopes[node] * level as f64;
            changes[level] -= model.tracks[node][0];
            changes[level + 1] += model.tracks[node][1];
        }
        let mut passing = 0.0;
        for (level, change) in changes[..level_count].iter().enumerate() {
            passing += change;
            loads.add(page, level, TRACK_WIDTH * passing);
        }
        loads.settle();
        loads
    }

    fn add(&mut self, cluster: usize, level: usize, width: f64) {
        let row = &mut self.rows[cluster * self.level_count + level];
        self.powers[cluster] += power(*row + width) - power(*row);
        *row += width;
    }

    fn count(&mut self, node: usize, level: usize, sign: i32) {
        let graph = self.model.graph;
        let home = graph.nodes[node].cluster;
        self.add(home.unwrap_or(graph.clusters.len()), level, f64::from(sign) * self.model.widths[node]);
        self.crowds[level] = self.crowds[level].wrapping_add_signed(sign as isize);
        for cluster in graph.ancestry(home) {
            let members = &mut self.members[cluster * self.level_count + level];
            *members = members.wrapping_add_signed(sign);
            self.stale.push(cluster);
        }
    }

    /// Clusters follow when [`Self::settle`] is called.
    pub fn shift(&mut self, node: usize, to: i32) {
        let from = std::mem::replace(&mut self.levels[node], to);
        if from == to {
            return;
        }
        self.count(node, from as usize, -1);
        self.count(node, to as usize, 1);
        self.length += self.model.slopes[node] * f64::from(to - from);
        let [ending, beginning] = self.model.tracks[node].map(|tracks| tracks * TRACK_WIDTH);
        let (sign, page) = (f64::from((to - from).signum()), self.footprints.len());
        let (first, last) = (from.min(to) as usize, from.max(to) as usize);
        for level in first..=last {
            let change = if level < last { ending } else { 0.0 } - if level > first { beginning } else { 0.0 };
            self.add(page, level, sign * change);
        }
    }

    pub fn settle(&mut self) {
        self.stale.sort_unstable();
        self.stale.dedup();
        // Inner clusters have the higher numbers, and go first.
        while let Some(cluster) = self.stale.pop() {
            let members = &self.members[cluster * self.level_count..][..self.level_count];
            let [least, around] = self.model.frames[cluster];
            let now = Footprint {
                first: members.iter().position(|&count| count > 0).unwrap_or(0),
                end: members.iter().rposition(|&count| count > 0).map_or(0, |last| last + 1),
                width: root(self.powers[cluster]).max(least) + around,
            };
            let before = std::mem::replace(&mut self.footprints[cluster], now);
            let parent = self.model.graph.clusters[cluster].parent.unwrap_or(self.footprints.len());
            let on =
                |print: Footprint, level| if (print.first..print.end).contains(&level) { print.width } else { 0.0 };
            for level in now.first.min(before.first)..now.end.max(before.end) {
                self.add(parent, level, on(now, level) - on(before, level));
            }
            self.length += (now.end - now.first) as f64 - (before.end - before.first) as f64;
        }
    }

    /// The smooth width of the page.
    pub fn width(&self) -> f64 {
        root(self.powers[self.footprints.len()])
    }

    /// The width of the fullest row, with each cluster as wide as its own fullest.
    pub fn fullest(&self) -> f64 {
        let (mut rows, page) = (self.rows.clone(), self.footprints.len());
        let fullest = |rows: &[f64], cluster: usize| {
            rows[cluster * self.level_count..][..self.level_count].iter().copied().fold(0.0, f64::max)
        };
        for (cluster, print) in self.footprints.iter().enumerate().rev() {
            let [least, around] = self.model.frames[cluster];
            let excess = print.width - fullest(&rows, cluster).max(least) - around;
            let parent = self.model.graph.clusters[cluster].parent.unwrap_or(page) * self.level_count;
            rows[parent + print.first..parent + print.end].iter_mut().for_each(|row| *row -= excess);
        }
        fullest(&rows, page)
    }

    /// The first and last level that `node` can take while all others stay.
    pub fn slack(&self, node: usize) -> (i32, i32) {
        let [above, below] = &self.model.limits;
        let first = above[node].iter().map(|&(other, length)| self.levels[other as usize] + length).fold(0, i32::max);
        let lasts = below[node].iter().map(|&(other, length)| self.levels[other as usize] - length);
        (first, lasts.fold(self.level_count as i32 - 1, i32::min))
    }

    pub fn into_levels(self) -> Vec<usize> {
        self.levels.into_iter().map(|level| level as usize).collect()
    }
}
