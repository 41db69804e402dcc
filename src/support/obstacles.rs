//! What is already on the page, for finding a free place on it.

use rstar::{AABB, RTree, RTreeObject};

use super::geometry::{Point, Rect, distance_to_line};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Obstacle {
    Node { area: Rect, node: usize },
    Text(Rect),
    Line { from: Point, to: Point, edge: Option<usize>, half_width: f64 },
}

fn envelope(rect: &Rect) -> AABB<[f64; 2]> {
    AABB::from_corners(rect.min.into(), rect.max.into())
}

impl RTreeObject for Obstacle {
    type Envelope = AABB<[f64; 2]>;

    fn envelope(&self) -> Self::Envelope {
        envelope(&match *self {
            Self::Node { area, .. } | Self::Text(area) => area,
            Self::Line { from, to, half_width, .. } => Rect::spanning(from, to).grown(half_width),
        })
    }
}

/// The air around a label: more towards foreign edges than its own, so that its owner is plain.
const FROM_BOXES: f64 = 1.5;
const FROM_OWN_EDGE: f64 = 1.0;
const FROM_OTHER_EDGES: f64 = 4.5;
/// Nobody takes a label for that of an edge that is further away than this.
const NEAR: f64 = 30.0;
/// Among more pieces than this, as beside the bar of a large trunk, that is not looked into.
const MOST_NEAR: usize = 200;

pub(crate) struct Obstacles(RTree<Obstacle>);

impl Obstacles {
    pub fn new(obstacles: Vec<Obstacle>) -> Self {
        Self(RTree::bulk_load(obstacles))
    }

    pub fn add_text(&mut self, area: Rect) {
        self.0.insert(Obstacle::Text(area));
    }

    pub fn remove_text(&mut self, area: Rect) {
        self.0.remove(&Obstacle::Text(area));
    }

    pub fn has_text(&self, area: &Rect) -> bool {
        self.0.locate_in_envelope_intersecting(envelope(area)).any(|obstacle| matches!(obstacle, Obstacle::Text(_)))
    }

    /// How far a label in `area` would be from its own edge and from the nearest other, where that matters.
    pub fn distances(&self, area: &Rect, own_edge: usize) -> [f64; 2] {
        let mut nearest = [f64::INFINITY; 2];
        for (seen, obstacle) in self.0.locate_in_envelope_intersecting(envelope(&area.grown(NEAR))).enumerate() {
            if seen == MOST_NEAR {
                return [0.0, f64::INFINITY];
            }
            if let Obstacle::Line { from, to, edge: Some(edge), .. } = *obstacle {
                let to_ends = [from, to].map(|end| (end.sup(&area.min).inf(&area.max) - end).norm());
                let distances =
                    area.corners().into_iter().map(|corner| distance_to_line(corner, from, to)).chain(to_ends);
                let least = &mut nearest[usize::from(edge != own_edge)];
                *least = distances.fold(*least, f64::min);
            }
        }
        [nearest[0].min(NEAR), if nearest[1] < NEAR { nearest[1] } else { f64::INFINITY }]
    }

    /// How badly a label in `area` would be in the way, up to `enough`; 0 if the place is free. An inline
    /// label may cover its own edge.
    pub fn conflict(&self, area: &Rect, own_edge: Option<usize>, is_inline: bool, enough: f64) -> f64 {
        let mut sum = 0.0;
        for obstacle in self.0.locate_in_envelope_intersecting(envelope(&area.grown(FROM_OTHER_EDGES))) {
            sum += match *obstacle {
                Obstacle::Node { area: other, .. } | Obstacle::Text(other) => {
                    let shared = area.max.inf(&other.max) - area.min.sup(&other.min);
                    if other.grown(FROM_BOXES).overlaps(area) { 1.0 + shared.min().max(0.0) } else { 0.0 }
                }
                Obstacle::Line { edge: Some(edge), .. } if is_inline && Some(edge) == own_edge => 0.0,
                Obstacle::Line { from, to, edge, half_width } => {
                    let air = if edge.is_some() && edge != own_edge { FROM_OTHER_EDGES } else { FROM_OWN_EDGE };
                    let meets = |air: f64| area.grown(air + half_width).clip(from, to).is_some();
                    if meets(air) { 0.2 + f64::from(meets(-half_width)) } else { 0.0 }
                }
            };
            if sum >= enough {
                break;
            }
        }
        sum
    }

    /// The nodes whose boxes the line meets.
    pub fn nodes_along(&self, from: Point, to: Point) -> impl Iterator<Item = usize> {
        self.0.locate_in_envelope_intersecting(envelope(&Rect::spanning(from, to))).filter_map(move |obstacle| {
            match obstacle {
                Obstacle::Node { area, node } => area.clip(from, to).map(|_| *node),
                _ => None,
            }
        })
    }
}
