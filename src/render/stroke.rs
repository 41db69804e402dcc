//! The marks of a placed edge: its line in one or several colours, and its arrows.

use crate::diagram::{Colour, Dash, Edge, EdgeLook, Figure, Label, Mark, Paint, Pen, Share};
use crate::pack::PlacedEdge;
use crate::support::bezier::flatten;
use crate::support::geometry::{Point, Vector, nearest_on_line};

/// The line, the arrow at the tail and the arrow at the head.
pub(super) fn parts(edge: &Edge, placed: &PlacedEdge) -> [Vec<Mark>; 3] {
    let [start, .., end] = placed.curve[..] else { return Default::default() };
    let look = &*edge.look;
    let (mut marks, mut tail, mut head) = (line(edge, &placed.curve), Vec::new(), Vec::new());
    let (first, last) = (look.colours.first(), look.colours.last());
    // Along a line each arrow has the colour at its end; of parallel lines the head has the first.
    let (at_tail, at_head) = if is_segmented(look) { (first, last) } else { (look.colours.get(1), first) };
    let pen = |share: Option<&Share>| Pen { colour: share.map_or(look.pen.colour, |share| share.colour), ..look.pen };
    let pen = |share| if look.taper.is_some() { Pen { width: 1.0, ..pen(share) } } else { pen(share) };
    if let Some(tip) = placed.tail_tip {
        let arrow = if placed.merged_opposite && look.tail.length() == 0.0 { &look.head } else { &look.tail };
        arrow.draw(start, tip, pen(at_tail.filter(|share| share.colour.alpha > 0).or(last)), &mut tail);
    }
    if let Some(tip) = placed.head_tip {
        look.head.draw(end, tip, pen(at_head), &mut head);
    }
    if let (true, Some(label), Some(centre)) = (look.decorated, &edge.label, placed.label) {
        marks.push(tie(label, centre, &placed.curve).stroked(Pen::thin(look.pen.colour)));
    }
    [marks, tail, head]
}

/// An edge's labels with their centres.
pub(super) fn labels<'a>(edge: &'a Edge, placed: &PlacedEdge) -> impl Iterator<Item = (&'a Label, Point)> {
    let labels = [&edge.label, &edge.outer_label, &edge.head.label, &edge.tail.label];
    let centres = [placed.label, placed.outer_label, placed.head_label, placed.tail_label];
    labels.into_iter().zip(centres).filter_map(|(label, centre)| label.as_ref().zip(centre))
}

fn is_segmented(look: &EdgeLook) -> bool {
    look.colours.iter().any(|share| share.fraction.is_some())
}

fn line(edge: &Edge, curve: &[Point]) -> Vec<Mark> {
    let look = &*edge.look;
    let pen = |colour: Colour| Pen { colour, ..look.pen };
    if let Some(pointed) = look.taper {
        let width = |along: f64| match pointed {
            [false, true] => 1.0 - along,
            [true, false] => along,
            [true, true] => 1.0 - (2.0 * along - 1.0).abs(),
            [false, false] => 1.0,
        };
        // It may be widest in the middle of a straight piece.
        let points = flatten(curve);
        let halves = [part(&points, 0.0, 0.5), part(&points, 0.5, 1.0)].concat();
        let outline = ribbon(&halves, |along| look.pen.width * width(along));
        vec![Figure::Polygon(outline).painted(Pen::NONE, Paint::Plain(look.pen.colour))]
    } else if is_segmented(look) {
        let points = flatten(curve);
        let piece = |(colour, from, to)| Figure::Polyline(part(&points, from, to)).stroked(pen(colour));
        Share::spans(&look.colours).into_iter().map(piece).collect()
    } else if look.colours.is_empty() {
        let mut pen = look.pen;
        if pen.dash != Dash::Solid && edge.is_dashed_from_head() {
            pen.dash_end = flatten(curve).windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum();
        }
        vec![Figure::Spline(curve.to_vec()).stroked(pen)]
    } else {
        let (normals, middle) = (normals(curve), (look.colours.len() - 1) as f64 / 2.0);
        let strand = |(index, share): (usize, &Share)| {
            let distance = (index as f64 - middle) * look.pen.width.max(2.0);
            let points = curve.iter().zip(&normals).map(|(point, normal)| point + normal * distance);
            Figure::Spline(points.collect()).stroked(pen(share.colour))
        };
        look.colours.iter().enumerate().map(strand).collect()
    }
}

/// Underlines a label and joins it to the nearest point of its edge.
fn tie(label: &Label, centre: Point, curve: &[Point]) -> Figure {
    let nearest = flatten(curve)
        .windows(2)
        .map(|pair| nearest_on_line(centre, pair[0], pair[1]))
        .min_by(|a, b| (a - centre).norm().total_cmp(&(b - centre).norm()));
    let nearest = nearest.unwrap_or(centre);
    let half = label.size / 2.0;
    let side = (nearest.x - centre.x).signum();
    Figure::Polyline(vec![
        centre + Vector::new(-side * half.x, half.y),
        centre + Vector::new(side * half.x, half.y),
        nearest,
    ])
}

/// For each point, the unit vector across the line.
fn normals(points: &[Point]) -> Vec<Vector> {
    let normal = |index: usize| {
        let here = points[index];
        let direction = |other: &Point| (other - here).try_normalize(1e-6);
        let ahead = points[index..].iter().find_map(direction).unwrap_or_default();
        let behind = points[..index].iter().rev().find_map(direction).unwrap_or_default();
        let along = (ahead - behind).try_normalize(1e-6).unwrap_or_default();
        Vector::new(along.y, -along.x)
    };
    (0..points.len()).map(normal).collect()
}

/// For each point, the share of the line's length that lies before it.
fn progress(points: &[Point]) -> Vec<f64> {
    let mut lengths = vec![0.0];
    for pair in points.windows(2) {
        lengths.push(lengths[lengths.len() - 1] + (pair[1] - pair[0]).norm());
    }
    let total = lengths[lengths.len() - 1].max(1e-9);
    lengths.into_iter().map(|length| length / total).collect()
}

/// The outline of a band along a line, whose `width` depends on the share of the way.
pub(super) fn ribbon(points: &[Point], width: impl Fn(f64) -> f64) -> Vec<Point> {
    let reaches = normals(points).into_iter().zip(progress(points)).map(|(normal, along)| normal * width(along) / 2.0);
    let (left, right): (Vec<Point>, Vec<Point>) =
        points.iter().zip(reaches).map(|(point, reach)| (point + reach, point - reach)).unzip();
    left.into_iter().chain(right.into_iter().rev()).collect()
}

/// The part of a line between two shares of its length.
fn part(points: &[Point], from: f64, to: f64) -> Vec<Point> {
    let mut part = Vec::new();
    for (ends, shares) in points.windows(2).zip(progress(points).windows(2)) {
        if shares[1] > from && shares[0] < to && shares[1] > shares[0] {
            let at =
                |share: f64| ends[0].lerp(&ends[1], ((share - shares[0]) / (shares[1] - shares[0])).clamp(0.0, 1.0));
            part.extend(part.is_empty().then(|| at(from)));
            part.push(at(to));
        }
    }
    part
}
