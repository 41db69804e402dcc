//! The titles of clusters and of the graph.

use super::search::edge_obstacles;
use crate::diagram::{Caption, Justify};
use crate::place::{LABEL_GAP, Scene};
use crate::route::Routing;
use crate::support::geometry::{Point, Rect, Vector};
use crate::support::obstacles::Obstacles;

const MARGIN: Vector = Vector::new(8.0, 4.0);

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

/// The centre of each cluster's title. A centred one slides off the edges that cross it, where the frame has room.
pub(super) fn of_clusters(scene: &Scene, routing: &Routing) -> Vec<Option<Point>> {
    let mut edges = None;
    let centre = |(index, frame): (usize, &Rect)| {
        let caption = scene.cluster(index).label.as_ref()?;
        let (centre, size) = (caption_centre(caption, frame), caption.label.size);
        if caption.justify != Justify::Centre {
            return Some(centre);
        }
        let edges = edges.get_or_insert_with(|| Obstacles::new(edge_obstacles(scene, routing)));
        let play = ((frame.size().x - size.x) / 2.0 - LABEL_GAP).max(0.0);
        let mut shifts =
            (0..=16).flat_map(|step| [-1.0, 1.0].map(|side| Vector::x() * side * play * f64::from(step) / 16.0));
        let is_free =
            |shift: &Vector| edges.conflict(&Rect::around(centre + shift, size).grown(-2.0), None, 0.1) == 0.0;
        Some(centre + shifts.find(is_free).unwrap_or_default())
    };
    routing.frames.iter().enumerate().map(centre).collect()
}
