//! Which edges `concentrate` draws as one, and which may share a track.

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

/// An edge is bundled at only one of its ends, the busier, so that a shared track is never ambiguous.
pub(super) fn bundles(scene: &Scene) -> Vec<usize> {
    let graph = scene.graph();
    let edges = || graph.edges.iter().filter(|_| scene.settings.bundle == crate::Bundle::All);
    let ends =
        |edge: &crate::level::Edge| [4 * edge.upper, 4 * edge.lower + 2].map(|end| end + usize::from(edge.reversed));
    let mut crowds = HashMap::<usize, usize>::new();
    edges().filter(|edge| graph.span(edge) > 1).flat_map(ends).for_each(|end| *crowds.entry(end).or_default() += 1);
    edges()
        .map(ends)
        .map(|[upper, lower]| if crowds.get(&upper) > crowds.get(&lower) { upper } else { lower })
        .collect()
}
