//! Runs the geometric stages: the rows of all components in, a drawing out.

use rayon::prelude::*;

use crate::diagram::{Diagram, Ratio};
use crate::label::{Labels, label};
use crate::pack::{Drawing, Stretch, pack};
use crate::place::{LabelSet, Scene, place};
use crate::route::{Routing, route};
use crate::support::geometry::Vector;

/// Beyond this many labels, they all get slots at once instead of trying without.
const MOST_LABELS_TRIED: usize = 1000;
const ATTEMPTS: usize = 4;

pub(super) fn draw(diagram: &Diagram, scenes: &[Scene]) -> Drawing {
    let natural = draw_stretched(diagram, scenes, None);
    let size = natural.body.sup(&Vector::repeat(1.0));
    // As in dot, a single level is never stretched.
    let is_flat = scenes.iter().flat_map(|scene| &scene.graph().nodes).all(|node| node.level == 0);
    let factors = match diagram.ratio {
        Ratio::Aspect(aspect) if !is_flat => Vector::new(size.y / aspect / size.x, size.x * aspect / size.y),
        Ratio::Expand(target) if !is_flat => Vector::repeat(target.component_div(&size).min()),
        _ => return natural,
    };
    let factors = factors.map(|factor| if factor.is_finite() { factor.clamp(1.0, 1000.0) } else { 1.0 });
    draw_stretched(diagram, scenes, Some(Stretch { factors, size: size.component_mul(&factors) }))
}

fn draw_stretched(diagram: &Diagram, scenes: &[Scene], stretch: Option<Stretch>) -> Drawing {
    let factors = diagram.direction.turn(Stretch::factors(stretch));
    pack(diagram, scenes, scenes.par_iter().map(|scene| component(scene, factors)).collect(), stretch)
}

/// Labels first look for a free place. Those that find none get slots, and the component is placed
/// again. `stretch` scales all distances, in the layout's frame.
fn component(scene: &Scene, stretch: Vector) -> (Routing, Labels) {
    let graph = scene.graph();
    let attempt = |reserved: &LabelSet| {
        let routing = route(scene, &place(scene, reserved, stretch.x), stretch.y);
        let labels = label(scene, &routing);
        (routing, labels)
    };
    let everything = LabelSet {
        edges: (0..graph.edges.len()).filter(|&edge| scene.main_label(edge).is_some()).collect(),
        nodes: (0..graph.nodes.len()).filter(|&node| scene.node(node).outer_label.is_some()).collect(),
    };
    let mut reserved = LabelSet::default();
    for _ in (1..ATTEMPTS).filter(|_| everything.edges.len() + everything.nodes.len() <= MOST_LABELS_TRIED) {
        let (routing, labels) = attempt(&reserved);
        if labels.crowded.edges.is_subset(&reserved.edges) && labels.crowded.nodes.is_subset(&reserved.nodes) {
            return (routing, labels);
        }
        reserved.edges.extend(labels.crowded.edges);
        reserved.nodes.extend(labels.crowded.nodes);
    }
    attempt(&everything)
}
