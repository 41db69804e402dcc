//! Chooses among the places for a label, by what is on the page already.

use super::labels::Labels;
use crate::place::Scene;
use crate::route::Routing;
use crate::support::bezier::flatten;
use crate::support::geometry::{Point, Rect, Vector};
use crate::support::obstacles::{Obstacle, Obstacles};

/// The conflict of a place that is free, but nearer to another edge; less than any other conflict.
const MISLEADING: f64 = 0.1;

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
    pub fn best(&mut self, size: Vector, own_edge: Option<usize>, mut places: Vec<(Point, f64)>) -> (Point, bool) {
        for (centre, cost) in &mut places {
            *cost += (self.page.union(&Rect::around(*centre, size)).size() - self.page.size()).sum();
        }
        places.sort_by(|a, b| a.1.total_cmp(&b.1));
        let (mut best, mut least) = (places[0].0, f64::INFINITY);
        for (centre, _) in places {
            let conflict = self.conflict(Rect::around(centre, size), own_edge, least.min(100.0));
            if conflict < least {
                (best, least) = (centre, conflict);
            }
            if least == 0.0 {
                break;
            }
        }
        self.obstacles.add_text(Rect::around(best, size));
        self.page = self.page.union(&Rect::around(best, size));
        (best, least <= MISLEADING)
    }

    /// A label stays in its slot at `centre`, unless one of the other `places` is free and the slot is not.
    pub fn reconsider(
        &mut self,
        centre: Point,
        size: Vector,
        edge: usize,
        places: impl FnOnce() -> Vec<(Point, f64)>,
    ) -> Point {
        let area = Rect::around(centre, size);
        self.obstacles.remove_text(area);
        let mut places = if self.conflict(area, Some(edge), 1.0) == 0.0 { Vec::new() } else { places() };
        places.retain(|place| self.conflict(Rect::around(place.0, size), Some(edge), MISLEADING / 2.0) == 0.0);
        places.push((centre, f64::NEG_INFINITY));
        self.best(size, Some(edge), places).0
    }

    fn conflict(&self, area: Rect, own_edge: Option<usize>, enough: f64) -> f64 {
        let conflict = self.obstacles.conflict(&area, own_edge, enough);
        // The letters leave the top and bottom of their box empty.
        let letters = Rect::around(area.centre(), area.size() - Vector::new(0.0, (area.size().y / 3.0).min(6.0)));
        let misleads = |edge: usize| conflict < enough && self.obstacles.misleads(&letters, edge);
        conflict + if own_edge.is_some_and(misleads) { MISLEADING } else { 0.0 }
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
