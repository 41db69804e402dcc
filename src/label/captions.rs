//! The titles of clusters and of the graph.

use std::collections::BTreeSet;

use super::search::edge_obstacles;
use crate::diagram::{Caption, Justify};
use crate::place::{LABEL_GAP, Scene};
use crate::route::Routing;
use crate::support::geometry::{Point, Rect, Vector};
use crate::support::obstacles::Obstacles;

const MARGIN: Vector = Vector::new(8.0, 4.0);
/// Of the places that a title tries on either side.
const MOST_STEPS: f64 = 64.0;

/// The centre of a caption inside `frame`.
pub(crate) fn caption_centre(caption: &Caption, frame: &Rect) -> Point {
    let inset = MARGIN + caption.label.size / 2.0;
    let x = match caption.justify {
        Justify::Left => frame.min.x + inset.x,
        Justify::Centre => frame.centre().x,
        Justify::Right => frame.max.x - inset.x,
    };
    Point::new(x, if caption.at_top { frame.min.y + inset.y } else { frame.max.y - inset.y })
}

/// The centre of each cluster's title, which slides off the edges that cross it, and the clusters
/// in which it finds no place for that.
pub(super) fn of_clusters(scene: &Scene, routing: &Routing) -> (Vec<Option<Point>>, BTreeSet<usize>) {
    let (mut edges, mut struck) = (None, BTreeSet::new());
    let centre = |(index, frame): (usize, &Rect)| {
        let caption = scene.cluster(index).label.as_ref()?;
        let (centre, size) = (caption_centre(caption, frame), caption.label.size);
        let edges = edges.get_or_insert_with(|| Obstacles::new(edge_obstacles(scene, routing)));
        let play = ((frame.size().x - size.x) / 2.0 - LABEL_GAP).max(0.0);
        let steps = (play / 2.0).clamp(1.0, MOST_STEPS) as i32;
        let mut places: Vec<_> =
            (-steps..=steps).map(|step| frame.centre().x + play * f64::from(step) / f64::from(steps)).collect();
        places.push(centre.x);
        places.sort_by(|a, b| (a - centre.x).abs().total_cmp(&(b - centre.x).abs()));
        let free = |shrunk: f64| {
            let mut centres = places.iter().map(|&x| Point::new(x, centre.y));
            centres.find(|&centre| edges.conflict(&Rect::around(centre, size).grown(-shrunk), None, false, 0.1) == 0.0)
        };
        let found = free(1.0).or_else(|| free(3.5));
        struck.extend(found.is_none().then_some(index));
        found.or(Some(centre))
    };
    (routing.frames.iter().enumerate().map(centre).collect(), struck)
}
