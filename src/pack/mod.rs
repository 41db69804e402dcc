//! Takes the labelled components and packs them onto one page, with the graph's label. No two overlap.

mod boxes;
mod drawing;

pub(crate) use drawing::{Drawing, PlacedEdge};

use crate::diagram::{Curves, Diagram};
use crate::label::{Labels, caption_centre};
use crate::level::Screen;
use crate::options::{Levels, Settings};
use crate::place::Scene;
use crate::route::Routing;
use crate::support::geometry::{Point, Rect, Vector};
use drawing::{PlacedCluster, PlacedNode};

/// What `ratio` has done to the components, on the page.
#[derive(Clone, Copy)]
pub(crate) struct Stretch {
    pub factors: Vector,
    /// Their size together if the nodes had grown too, which is the size that was asked for.
    pub size: Vector,
}

impl Stretch {
    pub fn factors(stretch: Option<Self>) -> Vector {
        stretch.map_or(Vector::repeat(1.0), |stretch| stretch.factors)
    }
}

pub(crate) fn pack(
    diagram: &Diagram,
    settings: &Settings,
    scenes: &[Scene],
    mut parts: Vec<(Routing, Labels)>,
    ratio: Option<Stretch>,
) -> Drawing {
    let (direction, stretch) = (diagram.direction, Stretch::factors(ratio));
    if diagram.curves == Curves::Hidden {
        for edge in parts.iter_mut().flat_map(|(routing, _)| &mut routing.edges) {
            (edge.curve, edge.tail_tip, edge.head_tip) = (Vec::new(), None, None);
        }
    }
    let bounds: Vec<_> =
        scenes.iter().zip(&parts).map(|(scene, (routing, labels))| labels.bounds(scene, routing)).collect();
    let air = Vector::new(diagram.spacing.nodes.max(8.0), diagram.spacing.levels.clamp(8.0, 36.0));
    let sizes: Vec<_> =
        bounds.iter().map(|bounds| direction.turn(bounds.size().component_div(&stretch)) + air).collect();
    let is_loose = |scene: &Scene| {
        scene.graph().nodes.len() == 1 && scene.graph().clusters.is_empty() && settings.levels == Levels::Auto
    };
    let (is_loose, screen): (Vec<_>, _) = (scenes.iter().map(is_loose).collect(), Screen::new(diagram, settings));
    let places: Vec<_> = (boxes::pack(&sizes, &is_loose, screen).into_iter().zip(&sizes))
        .map(|(corner, size)| {
            [corner, corner + size - air]
                .map(|point| Point::from(direction.to_page(point.coords).component_mul(&stretch)))
        })
        .map(|[a, b]| Rect::spanning(a, b))
        .collect();
    let mut page = places
        .iter()
        .copied()
        .reduce(|all, next| all.union(&next))
        .unwrap_or(Rect::spanning(Point::origin(), Point::origin()));
    if let Some(Stretch { size, .. }) = ratio {
        page = Rect::around(page.centre(), size * page.size().component_div(&size).max().max(1.0));
    }
    let body = page.size();
    let label = diagram.label.as_ref().map(|caption| {
        let room = caption.label.size + Vector::new(16.0, 8.0);
        let wider = ((room.x - page.size().x) / 2.0).max(0.0);
        page.min -= Vector::new(wider, if caption.at_top { room.y } else { 0.0 });
        page.max += Vector::new(wider, if caption.at_top { 0.0 } else { room.y });
        caption_centre(caption, &page) - page.min.coords
    });

    let mut drawing = Drawing {
        size: page.size(),
        body,
        nodes: vec![Default::default(); diagram.nodes.len()],
        edges: vec![Default::default(); diagram.edges.len()],
        clusters: vec![PlacedCluster { frame: page, label: None }; diagram.clusters.len()],
        label,
        dummies: Vec::new(),
    };
    for (((scene, part), bounds), place) in scenes.iter().zip(parts).zip(bounds).zip(places) {
        merge(&mut drawing, scene, part, place.min - bounds.min - page.min.coords);
    }
    let page = Rect::spanning(Point::origin(), drawing.size.into()).grown(1e-3 + 1e-9 * drawing.size.max());
    debug_assert!(drawing.nodes.iter().all(|node| page.contains(node.centre)), "a node is off the page");
    drawing
}

fn merge(drawing: &mut Drawing, scene: &Scene, (routing, labels): (Routing, Labels), by: Vector) {
    let (graph, moved) = (scene.graph(), |point: Option<Point>| point.map(|point| point + by));
    for ((node, centre), label) in graph.nodes.iter().zip(routing.centres).zip(labels.nodes) {
        drawing.nodes[node.id] = PlacedNode { centre: centre + by, outer_label: moved(label) };
    }
    for ((edge, mut routed), labels) in graph.edges.iter().zip(routing.edges).zip(labels.edges) {
        routed.curve.iter_mut().for_each(|point| *point += by);
        drawing.edges[edge.id] = PlacedEdge {
            curve: routed.curve,
            tail_tip: moved(routed.tail_tip),
            head_tip: moved(routed.head_tip),
            merged_opposite: routed.merged_opposite,
            label: moved(labels.label),
            outer_label: moved(labels.outer_label),
            tail_label: moved(labels.tail_label),
            head_label: moved(labels.head_label),
        };
    }
    for ((cluster, frame), label) in graph.clusters.iter().zip(routing.frames).zip(labels.clusters) {
        drawing.clusters[cluster.id] = PlacedCluster { frame: frame.shifted(by), label: moved(label) };
    }
    drawing.dummies.extend(routing.dummies.into_iter().map(|dummy| drawing::shifted(dummy, by)));
}
