//! Which edges `concentrate` draws as one.

use std::collections::HashMap;

use super::model::Form;
use crate::place::scene::Scene;

/// With `concentrate`, unlabelled edges between the same two ports are drawn as the first of them.
pub(super) fn merged_edges(scene: &Scene) -> Vec<Form> {
    let mut firsts = HashMap::new();
    let form = |(index, edge): (usize, &crate::level::Edge)| {
        let ends = edge.ends(scene.diagram);
        let labelled = scene.main_label(index).is_some() || ends.iter().any(|end| end.label.is_some());
        if !scene.diagram.concentrate || labelled || !scene.edge(index).visible {
            return Form::Downward;
        }
        let first = *firsts.entry((edge.upper.min(edge.lower), edge.upper.max(edge.lower))).or_insert(index);
        let same = |a: &crate::diagram::End, b: &crate::diagram::End| a.port == b.port && a.cluster == b.cluster;
        let others = scene.graph().edges[first].ends(scene.diagram);
        if first != index && same(ends[0], others[0]) && same(ends[1], others[1]) {
            Form::Merged(first)
        } else {
            Form::Downward
        }
    };
    scene.graph().edges.iter().enumerate().map(form).collect()
}
