//! What stays close to the nodes and moves with them: the first steps of edges, loops, edges within
//! a level, and outer labels. It is settled before any coordinate, so that rows can make room for it.

mod concentrate;
mod end_labels;
mod flat;
mod loops;
mod model;
mod stubs;

use std::collections::BTreeMap;

pub(crate) use model::{Form, Margins};

use super::scene::{LABEL_GAP, LabelSet, Scene};
use crate::support::lists::Lists;

impl Margins {
    /// Sets room aside for the labels of `reserved`, and of all plain loops.
    pub fn new(scene: &Scene, reserved: &LabelSet) -> Self {
        let graph = scene.graph();
        let mut this = Self {
            forms: concentrate::merged_edges(scene),
            stubs: vec![Default::default(); graph.edges.len()],
            solids: (0..graph.nodes.len()).map(|node| scene.outline(node).bounds()).collect(),
            extents: Vec::new(),
            outer_labels: BTreeMap::new(),
            edge_labels: BTreeMap::new(),
            end_labels: BTreeMap::new(),
        };
        let places = flat::places_in_rows(scene);
        this.join_neighbours(scene, &places);
        this.add_stubs(scene);
        let busy = this.busy_sides(scene);
        let is_loop = |&edge: &usize| graph.edges[edge].is_loop() && !matches!(this.forms[edge], Form::Merged(_));
        let loops =
            Lists::new(graph.nodes.len(), (0..graph.edges.len()).filter(is_loop).map(|e| (graph.edges[e].upper, e)));
        for (node, edges) in loops.iter().enumerate() {
            let line_on = |side: f64| busy.get(&(node, side > 0.0)).copied();
            let spare = scene.spare_side();
            let side = if line_on(spare).is_some() && line_on(-spare).is_none() { -spare } else { spare };
            this.add_loops(scene, node, edges, (side, line_on(side)), reserved);
            if let Some(label) = scene.node(node).outer_label.as_ref().filter(|_| reserved.nodes.contains(&node)) {
                let area = this.reserve(node, -side, line_on(-side), scene.diagram.direction.turn(label.size));
                this.outer_labels.insert(node, area);
            }
        }
        this.reserve_flat_labels(scene, &places, reserved, |form, left, _| {
            matches!(form, Form::Flat(_)).then(|| busy[&(left, true)])
        });
        this.stack_arches(scene, &places);
        this.reserve_flat_labels(scene, &places, reserved, |form, _, size| match *form {
            Form::Arch(y) => Some(if y < 0.0 { y } else { y + size.y + 2.0 * LABEL_GAP }),
            _ => None,
        });
        this.extents.iter_mut().zip(&this.solids).for_each(|(extent, solid)| *extent = extent.union(solid));
        this.reserve_end_labels(scene, reserved);
        this
    }
}
