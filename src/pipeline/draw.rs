//! Runs the geometric stages: the rows of all components in, a drawing out.

use rayon::prelude::*;

use crate::diagram::{Diagram, Ratio};
use crate::label::{Labels, label};
use crate::options::Settings;
use crate::pack::{Drawing, Stretch, pack};
use crate::place::{LabelSet, Scene, place};
use crate::route::{Routing, route};
use crate::support::geometry::Vector;

/// Beyond this many labels, they all get slots at once instead of trying without.
const MOST_LABELS_TRIED: usize = 1000;
/// A component with more nodes and edges than this is not placed again just for titles and end labels.
const MOST_PLACED_AGAIN: usize = 10_000;
/// More components than this seldom stand in one row.
const MOST_IN_LINE: usize = 30;
/// After this many, all labels get slots.
const ATTEMPTS: usize = 4;

pub(super) fn draw(diagram: &Diagram, settings: &Settings, scenes: &[Scene]) -> Drawing {
    let natural = draw_stretched(diagram, settings, scenes, None);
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
    draw_stretched(diagram, settings, scenes, Some(Stretch { factors, size: size.component_mul(&factors) }))
}

fn draw_stretched(diagram: &Diagram, settings: &Settings, scenes: &[Scene], stretch: Option<Stretch>) -> Drawing {
    let factors = diagram.direction.turn(Stretch::factors(stretch));
    let mut parts: Vec<_> = scenes.par_iter().map(|scene| component(scene, factors, &[])).collect();
    if stretch.is_none() && (2..=MOST_IN_LINE).contains(&scenes.len()) {
        let steps: Vec<_> = parts.iter().map(|(routing, _)| routing.steps.clone()).collect();
        for (index, scene) in
            scenes.iter().enumerate().filter(|(_, scene)| scene.graph().nodes.len() <= MOST_PLACED_AGAIN)
        {
            let in_line = steps_in_line(&steps, index, 2.0 * diagram.spacing.levels);
            if in_line != steps[index] {
                parts[index] = component(scene, factors, &in_line);
            }
        }
    }
    pack(diagram, settings, scenes, parts, stretch)
}

/// The steps between the levels of component `own` that put its rows in line with those of the others, as far as
/// none grows by more than `most`.
fn steps_in_line(steps: &[Vec<f64>], own: usize, most: f64) -> Vec<f64> {
    let highest = |(level, &step): (usize, &f64)| {
        let others = steps.iter().filter_map(|other| other.get(level).copied());
        others.filter(|other| (step + 0.01..=step + most).contains(other)).fold(step, f64::max)
    };
    steps[own].iter().enumerate().map(highest).collect()
}

/// Labels first look for a free place. Those that find none get slots, and the component is placed
/// again. `stretch` scales all distances, in the layout's frame.
fn component(scene: &Scene, stretch: Vector, least_steps: &[f64]) -> (Routing, Labels) {
    let graph = scene.graph();
    let attempt = |reserved: &LabelSet| {
        let routing = route(scene, &place(scene, reserved, stretch.x), stretch.y, least_steps);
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
        let mut more = reserved.union(&labels.crowded);
        more.whole_titles.extend(reserved.titles.intersection(&labels.crowded.titles));
        let needs_slots = more.edges != reserved.edges || more.nodes != reserved.nodes;
        let may_go_on = attempts <= ATTEMPTS && graph.nodes.len() + graph.edges.len() <= MOST_PLACED_AGAIN;
        if !needs_slots && (more == reserved || !may_go_on) {
            return (routing, labels);
        }
        reserved = if needs_slots && attempts >= ATTEMPTS { more.union(&everything) } else { more };
    }
}
