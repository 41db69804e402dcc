//! Packs the drawings of the components onto one page, with the graph's label.

use rayon::prelude::*;

use super::skyline::Skyline;
use super::{Drawing, Dummy, PlacedCluster, Scene, labels, part};
use crate::diagram::{Diagram, Ratio};
use crate::support::geometry::{Point, Rect, Vector};

/// Components stay side by side, as their readers expect, unless stacking saves this part of the page.
const WORTH_STACKING: f64 = 0.15;

pub(crate) fn draw(diagram: &Diagram, scenes: &[Scene]) -> Drawing {
    let natural = draw_stretched(diagram, scenes, Vector::repeat(1.0));
    let size = natural.size.sup(&Vector::repeat(1.0));
    let stretch = match diagram.ratio {
        Ratio::Natural => return natural,
        Ratio::Aspect(aspect) => Vector::new(size.y / aspect / size.x, size.x * aspect / size.y),
        Ratio::Expand(target) => Vector::repeat(target.component_div(&size).min()),
    };
    draw_stretched(
        diagram,
        scenes,
        stretch.map(|factor| if factor.is_finite() { factor.clamp(1.0, 1000.0) } else { 1.0 }),
    )
}

fn draw_stretched(diagram: &Diagram, scenes: &[Scene], stretch: Vector) -> Drawing {
    let direction = diagram.direction;
    let parts: Vec<_> = scenes.par_iter().map(|scene| part::draw(scene, direction.turn(stretch))).collect();
    let bounds: Vec<_> = scenes.iter().zip(&parts).map(|(scene, part)| part::bounds(scene, part)).collect();
    let air = Vector::new(diagram.spacing.nodes.max(8.0), diagram.spacing.levels.clamp(8.0, 36.0));
    let sizes: Vec<_> =
        bounds.iter().map(|bounds| direction.turn(bounds.size().component_div(&stretch)) + air).collect();
    let places: Vec<_> = (pack(&sizes).into_iter().zip(&sizes))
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
    let label = diagram.label.as_ref().map(|caption| {
        let room = caption.label.size + Vector::new(16.0, 8.0);
        let wider = ((room.x - page.size().x) / 2.0).max(0.0);
        page.min -= Vector::new(wider, if caption.at_top { room.y } else { 0.0 });
        page.max += Vector::new(wider, if caption.at_top { 0.0 } else { room.y });
        labels::caption_centre(caption, &page, Vector::new(8.0, 4.0)) - page.min.coords
    });

    let mut drawing = Drawing {
        size: page.size(),
        nodes: vec![Default::default(); diagram.nodes.len()],
        edges: vec![Default::default(); diagram.edges.len()],
        clusters: vec![PlacedCluster { frame: page, label: None }; diagram.clusters.len()],
        label,
        dummies: Vec::new(),
    };
    for (((scene, part), bounds), place) in scenes.iter().zip(parts).zip(bounds).zip(places) {
        merge(&mut drawing, scene, part, place.min - bounds.min - page.min.coords);
    }
    drawing
}

fn merge(drawing: &mut Drawing, scene: &Scene, part: Drawing, by: Vector) {
    let graph = scene.graph();
    for (node, mut placed) in graph.nodes.iter().zip(part.nodes) {
        placed.outer_label.iter_mut().chain([&mut placed.centre]).for_each(|point| *point += by);
        drawing.nodes[node.id] = placed;
    }
    for (edge, mut placed) in graph.edges.iter().zip(part.edges) {
        let (tips, ends) =
            ([&mut placed.tail_tip, &mut placed.head_tip], [&mut placed.tail_label, &mut placed.head_label]);
        let points = tips.into_iter().chain(ends).chain([&mut placed.label, &mut placed.outer_label]).flatten();
        points.chain(&mut placed.curve).for_each(|point| *point += by);
        drawing.edges[edge.id] = placed;
    }
    for (cluster, placed) in graph.clusters.iter().zip(part.clusters) {
        drawing.clusters[cluster.id] =
            PlacedCluster { frame: placed.frame.shifted(by), label: placed.label.map(|point| point + by) };
    }
    drawing.dummies.extend(part.dummies.into_iter().map(|dummy| match dummy {
        Dummy::LongEdge(point) => Dummy::LongEdge(point + by),
        Dummy::Positional(point) => Dummy::Positional(point + by),
    }));
}

/// The top left corners for boxes of `sizes`, in the layout's frame.
fn pack(sizes: &[Vector]) -> Vec<Point> {
    let total_width: f64 = sizes.iter().map(|size| size.x).sum();
    let in_a_row = stack(sizes, total_width + 1.0);
    if sizes.len() < 3 {
        return in_a_row;
    }
    // Area alone would favour long strips.
    let waste = |corners: &[Point]| {
        let page =
            corners.iter().zip(sizes).fold(Vector::zeros(), |page, (corner, size)| page.sup(&(corner.coords + size)));
        page.x * page.y * (page.x.max(1200.0) / page.y / 3.0).max(page.y / page.x / 1.5).max(1.0).powf(0.3)
    };
    let widest = sizes.iter().map(|size| size.x).fold(0.0, f64::max);
    let tries = if sizes.len() > 1000 { 6 } else { 24 };
    let widths = (0..tries).map(|step| widest * (total_width / widest).powf(f64::from(step) / f64::from(tries)) + 1.0);
    let stacked = widths.map(|width| stack(sizes, width)).min_by(|a, b| waste(a).total_cmp(&waste(b)));
    stacked.filter(|stacked| waste(stacked) < (1.0 - WORTH_STACKING) * waste(&in_a_row)).unwrap_or(in_a_row)
}

/// Puts each box in turn as high as it goes on a page of `width`.
fn stack(sizes: &[Vector], width: f64) -> Vec<Point> {
    // Among many boxes, only the place after the last one and the start of a new row are tried.
    let thorough = sizes.len() <= 200;
    let (mut skyline, mut after_last) = (Skyline::default(), 0.0);
    let place = |size: &Vector| {
        let steps = skyline.steps().take(if thorough { usize::MAX } else { 0 });
        let lefts = [after_last, 0.0].into_iter().chain(steps).filter(|left| left + size.x <= width);
        let corners = lefts
            .take(if thorough { usize::MAX } else { 1 })
            .map(|left| Point::new(left, skyline.height(left, left + size.x)));
        let corner = corners.min_by(|a, b| a.y.total_cmp(&b.y).then(a.x.total_cmp(&b.x))).unwrap_or_default();
        after_last = corner.x + size.x;
        skyline.set(corner.x, after_last, corner.y + size.y);
        corner
    };
    sizes.iter().map(place).collect()
}
