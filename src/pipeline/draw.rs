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
/// A component with more nodes and edges than this is not placed again just for titles and end labels.
const MOST_PLACED_AGAIN: usize = 10_000;
/// After this many, all labels get slots.
const ATTEMPTS: usize = 3;

pub(super) fn draw(diagram: &Diagram, scenes: &[Scene]) -> Drawing {
    let natural = draw_stretched(diagram, scenes, None);
    let size = natural.body.sup(&Vector::repeat(1.0));
    // As in dot, a single level is never stretched.
    let is_flat = scenes.iter().flat_map(|scene| &scene.graph().nodes).all(|node| node.level == 0);
    let factors = match diagram.ratio {
        Ratio::Aspect(aspect) if !is_flat => Vector::new(size.y / aspect / size.x, size.x * aspect / size.y),
        Ratio::Fill(target) if !is_flat => {
            let factors = target.component_div(&size);
            factors / factors.min().min(1.0)
        }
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
        ..LabelSet::default()
    };
    let is_tried = everything.edges.len() + everything.nodes.len() <= MOST_LABELS_TRIED;
    let (mut reserved, mut attempts) = (if is_tried { LabelSet::default() } else { everything.clone() }, 0);
    loop {
        let (routing, labels) = attempt(&reserved);
        attempts += 1;
        let more = reserved.union(&labels.crowded);
        let needs_slots = more.edges != reserved.edges || more.nodes != reserved.nodes;
        let may_go_on = attempts <= ATTEMPTS && graph.nodes.len() + graph.edges.len() <= MOST_PLACED_AGAIN;
        if !needs_slots && (more == reserved || !may_go_on) {
            return (routing, labels);
        }
        reserved = if needs_slots && attempts >= ATTEMPTS { more.union(&everything) } else { more };
    }
}
