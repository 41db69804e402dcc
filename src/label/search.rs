//! Chooses among the places for a label, by what is on the page already.

use super::labels::Labels;
use crate::place::Scene;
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
        Self { obstacles: Obstacles::new(list), page: labels.bounds(scene, routing) }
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

    /// A label stays in its slot at `centre`, unless one of the other `places` is free and the slot is not.
    pub fn reconsider(
        &mut self,
        centre: Point,
        size: Vector,
        owner: Owner,
        places: impl FnOnce() -> Vec<(Point, f64)>,
    ) -> Point {
        let area = Rect::around(centre, size);
        self.obstacles.remove_text(area);
        let mut places = if self.conflict(area, Some(owner), 1.0) == 0.0 { Vec::new() } else { places() };
        places.retain(|place| self.conflict(Rect::around(place.0, size), Some(owner), UNCLEAR / 2.0) == 0.0);
        places.push((centre, f64::NEG_INFINITY));
        self.best(size, Some(owner), places).0
    }

    fn conflict(&self, area: Rect, owner: Option<Owner>, enough: f64) -> f64 {
        let (edge, is_inline) =
            (owner.map(|owner| owner.edge), owner.is_some_and(|owner| owner.stand == Stand::Inline));
        let conflict = self.obstacles.conflict(&area, edge, is_inline, enough);
        let Some(owner) = owner.filter(|_| conflict < enough && !is_inline) else { return conflict };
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
