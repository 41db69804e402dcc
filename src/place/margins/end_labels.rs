//! Room for the head and tail labels that found no free place.

use std::collections::BTreeSet;

use super::model::{Form, Margins};
use crate::place::scene::{LABEL_GAP, LabelSet, Scene};

/// Labels stand in at most this many rows along their edges; further out, they would not seem to be at an end.
const MOST_ROWS: f64 = 3.0;

impl Margins {
    /// At a node with such a label, all head and tail labels get a row each, and room on both sides.
    pub(super) fn reserve_end_labels(&mut self, scene: &Scene, reserved: &LabelSet) {
        let edges = &scene.graph().edges;
        let labelled = |edge: usize| {
            let ends = [edges[edge].upper, edges[edge].lower].into_iter().enumerate();
            ends.filter_map(move |(end, node)| Some((edge, end, node, scene.end_label_size(edge, end)?)))
        };
        let nodes: BTreeSet<_> = reserved.ends.iter().flat_map(|&edge| labelled(edge)).map(|label| label.2).collect();
        let mut widths = std::collections::BTreeMap::<usize, (f64, f64)>::new();
        for (edge, end, node, size) in (0..edges.len()).filter(|_| !nodes.is_empty()).flat_map(labelled) {
            if nodes.contains(&node) {
                let (widest, all) = widths.entry(node).or_default();
                (*widest, *all) = (widest.max(size.x + LABEL_GAP), *all + size.x + LABEL_GAP);
                if matches!(self.forms[edge], Form::Downward) {
                    let height = &mut self.end_labels.entry(node).or_default()[1 - end];
                    *height = height.max((*height + size.y).min(MOST_ROWS * size.y));
                }
            }
        }
        for (node, (widest, all)) in widths {
            let width = (all / 2.0).clamp(widest, MOST_ROWS * widest);
            self.extents[node].min.x -= width;
            self.extents[node].max.x += width;
        }
    }
}
