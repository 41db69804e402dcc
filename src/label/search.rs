//! Chooses among the places for a label, by what is on the page already.

use super::labels::Labels;
use crate::place::{LABEL_GAP, Scene};
use crate::route::Routing;
use crate::support::bezier::flatten;
use crate::support::geometry::{Point, Rect, Vector};
use crate::support::obstacles::{Obstacle, Obstacles};

/// The conflicts of a place that is free, but not much further from another edge than from its own, and of one
/// that is nearer to another edge. Both are less than any other conflict.
const UNCLEAR: f64 = 0.05;
const MISLEADING: f64 = 0.1;
/// A label plainly belongs to its edge if all others are this many times as far away.
const PLAIN_RATIO: f64 = 2.15;
/// And if it is no more than this further from its edge than it should be.
const SLACK: f64 = 3.5;
/// Two labels that are nearer than this read as one.
const FROM_OTHER_TEXT: f64 = 6.0;
/// The ratio for an end label, which would leave its end if it kept so far from the others.
const RATIO_AT_AN_END: f64 = 1.3;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stand {
    Beside,
    Inline,
    AtAnEnd,
}

/// The edge that a label belongs to, and how it stands there.
#[derive(Clone, Copy)]
pub(super) struct Owner {
    pub edge: usize,
    pub stand: Stand,
    /// From its line to a label beside it.
    pub gap: f64,
}

pub(super) struct Search {
    obstacles: Obstacles,
    /// The band of each frame in which its title stands. An edge's label there reads as a title.
    bands: Obstacles,
    page: Rect,
}

impl Search {
    pub fn new(scene: &Scene, routing: &Routing, labels: &Labels) -> Self {
        let mut list: Vec<_> = routing.node_obstacles(scene).chain(labels.areas(scene).map(Obstacle::Text)).collect();
        list.extend(edge_obstacles(scene, routing));
        for corners in routing.frames.iter().map(Rect::corners) {
            list.extend((0..4).map(|at| Obstacle::Line {
                from: corners[at],
                to: corners[(at + 1) % 4],
                edge: None,
                half_width: 0.5,
            }));
        }
        let band = |(cluster, (title, frame)): (usize, (&Option<Point>, &Rect))| {
            let height = scene.cluster(cluster).label.as_ref()?.label.size.y;
            let size = Vector::new(frame.size().x, height / 2.0);
            Some(Obstacle::Text(Rect::around(Point::new(frame.centre().x, (*title)?.y), size)))
        };
        let bands = Obstacles::new(labels.clusters.iter().zip(&routing.frames).enumerate().filter_map(band).collect());
        Self { obstacles: Obstacles::new(list), bands, page: labels.bounds(scene, routing) }
    }

    /// Takes the best of `places`, each given with how far it is from the ideal one, and tells
    /// whether it is free.
    pub fn best(&mut self, size: Vector, owner: Option<Owner>, mut places: Vec<(Point, f64)>) -> (Point, bool) {
        for (centre, cost) in &mut places {
            *cost += (self.page.union(&Rect::around(*centre, size)).size() - self.page.size()).sum();
        }
        places.sort_by(|a, b| a.1.total_cmp(&b.1));
        let (mut best, mut least) = (places[0].0, f64::INFINITY);
        for (centre, _) in places {
            let conflict = self.conflict(Rect::around(centre, size), owner, least.min(100.0));
            if conflict < least {
                (best, least) = (centre, conflict);
            }
            if least == 0.0 {
                break;
            }
        }
        self.obstacles.add_text(Rect::around(best, size));
        self.page = self.page.union(&Rect::around(best, size));
        (best, least == 0.0)
    }

    /// A label leaves the middle of its `slot` for `centre`, unless that is not free and one of the other `places` is.
    pub fn reconsider(
        &mut self,
        [slot, centre]: [Point; 2],
        size: Vector,
        owner: Owner,
        places: impl FnOnce() -> Vec<(Point, f64)>,
    ) -> Point {
        let area = Rect::around(centre, size);
        self.obstacles.remove_text(Rect::around(slot, size));
        let mut places = if self.conflict(area, Some(owner), 1.0) == 0.0 { Vec::new() } else { places() };
        places.retain(|place| self.conflict(Rect::around(place.0, size), Some(owner), UNCLEAR / 2.0) == 0.0);
        places.push((centre, f64::NEG_INFINITY));
        self.best(size, Some(owner), places).0
    }

    fn conflict(&self, area: Rect, owner: Option<Owner>, enough: f64) -> f64 {
        let (edge, is_inline) =
            (owner.map(|owner| owner.edge), owner.is_some_and(|owner| owner.stand == Stand::Inline));
        // The backing of an inline label is larger than its text.
        let taken = if is_inline { area.grown(LABEL_GAP) } else { area };
        let conflict = self.obstacles.conflict(&taken, edge, is_inline, enough);
        let Some(owner) = owner.filter(|_| conflict < enough) else { return conflict };
        let is_mistaken = owner.stand != Stand::AtAnEnd
            && (self.bands.has_text(&area) || self.obstacles.has_text(&area.grown(FROM_OTHER_TEXT)));
        let conflict = conflict + if is_mistaken { UNCLEAR } else { 0.0 };
        if is_inline {
            return conflict;
        }
        let ([own, other], is_at_an_end) = (self.obstacles.distances(&area, owner.edge), owner.stand == Stand::AtAnEnd);
        let is_plain = if is_at_an_end {
            other >= RATIO_AT_AN_END * own
        } else {
            other >= PLAIN_RATIO * own && own <= owner.gap + SLACK
        };
        conflict
            + if other < own {
                MISLEADING
            } else if is_plain {
                0.0
            } else {
                UNCLEAR
            }
    }
}

pub(super) fn edge_obstacles(scene: &Scene, routing: &Routing) -> Vec<Obstacle> {
    let mut list = Vec::new();
    for (index, placed) in routing.edges.iter().enumerate().filter(|(edge, _)| scene.edge(*edge).visible) {
        let (points, pen) = (flatten(&placed.curve), scene.edge(index).pen_width / 2.0);
        let line = |from, to, half_width| Obstacle::Line { from, to, edge: Some(index), half_width };
        list.extend(points.windows(2).map(|pair| line(pair[0], pair[1], pen)));
        for (base, tip) in
            [points.first().zip(placed.tail_tip), points.last().zip(placed.head_tip)].into_iter().flatten()
        {
            list.push(line(*base, tip, pen + 0.35 * (tip - base).norm().min(20.0)));
        }
    }
    list
}
