//! Joins the pieces of each edge into one polyline from its upper end to its lower.

use super::Scene;
use super::along::{Along, LANE_MARGIN};
use super::clearance;
use super::lanes::Slant;
use super::surroundings::{Course, Surroundings};
use super::tiers::Tiers;
use crate::diagram::Curves;
use crate::support::geometry::{Point, Vector};

/// A component with all its coordinates.
pub(super) struct Placement<'a> {
    pub scene: &'a Scene<'a>,
    pub surroundings: &'a Surroundings,
    pub tiers: &'a Tiers,
    pub x: &'a [f64],
    pub along: &'a Along,
    pub anchors: &'a [[f64; 2]],
}

impl Placement<'_> {
    pub fn centre(&self, post: usize) -> Point {
        Point::new(self.x[post], self.along.y[self.tiers.posts[post].first_tier as usize])
    }

    /// A polyline for each edge; an empty one if it is merged into another.
    pub fn paths(&self, slants: &[Slant]) -> Vec<Vec<Point>> {
        let by_edge = || slants.chunk_by(|a, b| a.edge == b.edge);
        let least: Vec<_> = by_edge().flat_map(|slants| self.least_depths(slants)).collect();
        let depths = match self.scene.diagram.curves {
            Curves::Orthogonal => least,
            _ => clearance::depths(self.scene, self.surroundings, self.tiers, (self.x, self.along), slants, &least),
        };
        let mut paths: Vec<_> = (0..self.anchors.len()).map(|edge| self.within_level(edge)).collect();
        let mut depths = depths.into_iter();
        for slants in by_edge() {
            let path = &mut paths[slants[0].edge];
            *path = self.lead(slants[0].edge, 0, 1.0);
            for (slant, depths) in slants.iter().zip(&mut depths) {
                let y = if slant.lane > 0 {
                    [self.lane(slant); 2]
                } else {
                    [self.along.y[slant.tier] + depths[0], self.along.y[slant.tier + 1] - depths[1]]
                };
                path.extend([0, 1].map(|end| Point::new(slant.x[end], y[end])));
            }
            path.extend(self.lead(slants[0].edge, 1, -1.0).into_iter().rev());
        }
        paths
    }

    fn lane(&self, slant: &Slant) -> f64 {
        let (along, tier) = (self.along, slant.tier);
        let top = along.y[tier] + along.depths[tier][1] + LANE_MARGIN;
        let bottom = along.y[tier + 1] - along.depths[tier + 1][0] - LANE_MARGIN;
        top + (bottom - top) * slant.lane as f64 / (along.lanes[tier] + 1) as f64
    }

    fn node(&self, edge: usize, end: usize) -> usize {
        let edge = &self.scene.graph().edges[edge];
        [edge.upper, edge.lower][end]
    }

    /// How far from the centre line an end is free to turn; `facing` is 1 downwards and -1 upwards.
    fn lead_depth(&self, edge: usize, end: usize, facing: f64) -> f64 {
        let on_outline = || {
            self.scene
                .outline(self.node(edge, end))
                .exit(Point::new(self.anchors[edge][end], 0.0), Vector::new(0.0, facing))
        };
        self.surroundings.leads[edge][end].depth.unwrap_or_else(|| facing * on_outline().y)
    }

    /// The first points of an edge, from its node outwards.
    fn lead(&self, edge: usize, end: usize, facing: f64) -> Vec<Point> {
        let (centre, detour) = (self.centre(self.node(edge, end)), &self.surroundings.leads[edge][end].detour);
        if detour.is_empty() {
            return vec![centre + Vector::new(self.anchors[edge][end], facing * self.lead_depth(edge, end, facing))];
        }
        detour.iter().map(|point| centre + point.coords).collect()
    }

    fn least_depths(&self, slants: &[Slant]) -> Vec<[f64; 2]> {
        let edge = slants[0].edge;
        let mut depths = vec![[0.0; 2]; slants.len()];
        depths[0][0] = self.lead_depth(edge, 0, 1.0);
        depths[slants.len() - 1][1] = self.lead_depth(edge, 1, -1.0);
        // An edge passes its label at a corner, where it needs no bend.
        let seat = self
            .tiers
            .seats
            .get(&edge)
            .filter(|seat| self.tiers.posts[seat.post].first_tier == self.tiers.posts[seat.post].last_tier);
        if let Some((seat, step)) =
            seat.and_then(|seat| Some((seat, slants.iter().position(|slant| slant.posts[1] == seat.post)?)))
        {
            let lean = slants[step + 1].x[1] - slants[step].x[0];
            let shift = if lean.abs() < 1.0 { 0.0 } else { (lean * seat.area.centre().x).signum() * seat.area.max.y };
            (depths[step][1], depths[step + 1][0]) = (-shift, shift);
        }
        depths
    }

    fn within_level(&self, edge: usize) -> Vec<Point> {
        let centres = [0, 1].map(|end| self.centre(self.node(edge, end)));
        match &self.surroundings.courses[edge] {
            Course::Level(points) => {
                let [from, to] = [0, 1].map(|end| centres[end] + points[end].coords);
                let middle = (from.x + to.x) / 2.0;
                match self.scene.diagram.curves {
                    Curves::Orthogonal => vec![from, Point::new(middle, from.y), Point::new(middle, to.y), to],
                    _ => vec![from, to],
                }
            }
            Course::Arch(y) => {
                let mut path = self.lead(edge, 0, y.signum());
                path.extend([0, 1].map(|end| centres[end] + Vector::new(self.anchors[edge][end], *y)));
                path.extend(self.lead(edge, 1, y.signum()).into_iter().rev());
                path
            }
            Course::Loop(own) => own.iter().map(|point| centres[0] + point.coords).collect(),
            Course::Falling | Course::Merged(_) => Vec::new(),
        }
    }
}
