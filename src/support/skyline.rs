//! A height for every position on a line, for stacking things that must not overlap.

use std::collections::BTreeMap;

/// Each key starts a stretch of one height. The height is 0 before the first.
#[derive(Default)]
pub(crate) struct Skyline(BTreeMap<i64, f64>);

fn key(x: f64) -> i64 {
    (x * 16.0).round() as i64
}

impl Skyline {
    fn at(&self, key: i64) -> f64 {
        self.0.range(..=key).next_back().map_or(0.0, |(_, &height)| height)
    }

    /// The greatest height from `left` up to `right`.
    pub fn height(&self, left: f64, right: f64) -> f64 {
        self.0.range(key(left)..key(right)).fold(self.at(key(left)), |most, (_, &height)| most.max(height))
    }

    pub fn set(&mut self, left: f64, right: f64, height: f64) {
        let (left, right) = (key(left), key(right));
        let after = self.at(right);
        self.0.extract_if(left..right, |_, _| true).for_each(drop);
        self.0.insert(left, height);
        self.0.insert(right, after);
    }

    /// Lays something of height 1 on top, and returns the height it lies at.
    pub fn stack(&mut self, left: f64, right: f64) -> f64 {
        let height = self.height(left, right);
        self.set(left, right, height + 1.0);
        height
    }
}
