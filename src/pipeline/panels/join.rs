//! Puts the drawings of all parts on one page, and continues the edges along their legs.

use std::iter::once;

use super::legs::ROUNDING;
use super::{Panel, Part};
use crate::diagram::{Curves, Diagram};
use crate::pack::{Drawing, PlacedEdge};
use crate::route::straight_to;
use crate::support::geometry::{Point, Vector, distance_to_line};

/// `panels` has each before those around it.
pub(super) fn drawing(given: &Diagram, outer: &Part, outer_drawing: Drawing, panels: Vec<Panel>) -> Drawing {
    let mut whole = Drawing {
        nodes: vec![Default::default(); given.nodes.len() + panels.len()],
        edges: vec![Default::default(); given.edges.len()],
        clusters: vec![panels[0].drawing.clusters[0].clone(); given.clusters.len()],
        dummies: Vec::new(),
        ..outer_drawing
    };
    insert(&mut whole, outer, outer_drawing);
    // For the tail and the head of each edge, from the outermost frame inwards.
    let mut ways_in = vec![[Vec::new(), Vec::new()]; given.edges.len()];
    for Panel { part, mut drawing, legs, stand_in, .. } in panels.into_iter().rev() {
        let by = whole.nodes[stand_in].centre.coords - drawing.size / 2.0;
        drawing.shift(by);
        insert(&mut whole, &part, drawing);
        for (link, leg) in part.links.iter().zip(legs) {
            ways_in[link.edge][usize::from(link.at_head)]
                .extend(leg.into_iter().flatten().rev().map(|point| point + by));
        }
    }
    whole.nodes.truncate(given.nodes.len());
    let rounding = if given.curves == Curves::Rounded { ROUNDING } else { 0.0 };
    for ((edge, placed), ways) in given.edges.iter().zip(&mut whole.edges).zip(ways_in) {
        let PlacedEdge { curve, tail_tip, head_tip, .. } = placed;
        for ((end, tip), way) in [(&edge.tail, tail_tip), (&edge.head, head_tip)].into_iter().zip(ways) {
            curve.reverse();
            if !curve.is_empty() && !way.is_empty() {
                *tip = way.last().copied().filter(|_| end.arrow_length > 0.0);
                prolong(curve, way, end.arrow_length, rounding);
            }
        }
    }
    whole
}

fn insert(whole: &mut Drawing, part: &Part, drawing: Drawing) {
    part.nodes.iter().zip(drawing.nodes).for_each(|(&id, node)| whole.nodes[id] = node);
    part.edges.iter().zip(drawing.edges).for_each(|(&id, edge)| whole.edges[id] = edge);
    part.clusters.iter().zip(drawing.clusters).for_each(|(&id, cluster)| whole.clusters[id] = cluster);
    whole.dummies.extend(drawing.dummies);
}

/// Continues a spline along `way`, and leaves the last `arrow` of that free.
fn prolong(knots: &mut Vec<Point>, way: Vec<Point>, arrow: f64, rounding: f64) {
    let mut corners: Vec<Point> = Vec::new();
    for point in once(knots[knots.len() - 1]).chain(way) {
        if matches!(corners[..], [.., before, last] if distance_to_line(last, before, point) < 0.01) {
            corners.pop();
        }
        corners.push(point);
    }
    let towards = |from: Point, to: Point, most: f64, part: f64| -> Vector {
        (to - from).cap_magnitude(most.min(part * (to - from).norm()))
    };
    let last = corners.len() - 1;
    let back = towards(corners[last], corners[last - 1], arrow, 0.98);
    corners[last] += back;
    for triple in corners.windows(3) {
        let [start, end] = [0, 2].map(|other| triple[1] + towards(triple[1], triple[other], rounding, 0.49));
        straight_to(knots, start);
        if rounding > 0.0 {
            knots.extend([start.lerp(&triple[1], 2.0 / 3.0), end.lerp(&triple[1], 2.0 / 3.0), end]);
        }
    }
    straight_to(knots, corners[last]);
}
