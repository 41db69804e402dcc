//! Joins the pieces of each edge into one polyline from its upper end to its lower.

use super::along::{Along, LANE_MARGIN};
use super::clearance;
use super::segments::Segment;
use crate::diagram::Curves;
use crate::place::{Form, Layers, Margins, Scene};
use crate::support::geometry::{Point, Vector};

/// A component with all its coordinates.
pub(super) struct Router<'a> {
    pub scene: &'a Scene<'a>,
    pub margins: &'a Margins,
    pub layers: &'a Layers,
    pub x: &'a [f64],
    pub along: &'a Along,
    pub anchors: &'a [[f64; 2]],
}

impl Router<'_> {
    pub fn centre(&self, vertex: usize) -> Point {
        Point::new(self.x[vertex], self.along.y[self.layers.vertices[vertex].first_layer as usize])
    }

    /// A polyline for each edge; an empty one if it is merged into another.
    pub fn paths(&self, segments: &[Segment]) -> Vec<Vec<Point>> {
        let by_edge = || segments.chunk_by(|a, b| a.edge == b.edge);
        let least: Vec<_> = by_edge().flat_map(|segments| self.least_depths(segments)).collect();
        let depths = match self.scene.diagram.curves {
            Curves::Orthogonal => least,
            _ => clearance::depths(self.scene, self.margins, self.layers, (self.x, self.along), segments, &least),
        };
        let mut paths: Vec<_> = (0..self.anchors.len()).map(|edge| self.within_level(edge)).collect();
        let mut depths = depths.into_iter();
        for segments in by_edge() {
            let path = &mut paths[segments[0].edge];
            *path = self.stub(segments[0].edge, 0, 1.0);
            for (segment, depths) in segments.iter().zip(&mut depths) {
                let y = if segment.lane > 0 {
                    [self.lane(segment); 2]
                } else {
                    [self.along.y[segment.layer] + depths[0], self.along.y[segment.layer + 1] - depths[1]]
                };
                path.extend([0, 1].map(|end| Point::new(segment.x[end], y[end])));
            }
            path.extend(self.stub(segments[0].edge, 1, -1.0).into_iter().rev());
        }
        paths
    }

    fn lane(&self, segment: &Segment) -> f64 {
        let (along, layer) = (self.along, segment.layer);
        let top = along.y[layer] + along.depths[layer][1] + LANE_MARGIN;
        let bottom = along.y[layer + 1] - along.depths[layer + 1][0] - LANE_MARGIN;
        top + (bottom - top) * segment.lane as f64 / (along.lanes[layer] + 1) as f64
    }

    fn node(&self, edge: usize, end: usize) -> usize {
        let edge = &self.scene.graph().edges[edge];
        [edge.upper, edge.lower][end]
    }

    /// How far from the centre line an end is free to turn; `facing` is 1 downwards and -1 upwards.
    fn stub_depth(&self, edge: usize, end: usize, facing: f64) -> f64 {
        let on_outline = || {
            self.scene
                .outline(self.node(edge, end))
                .exit(Point::new(self.anchors[edge][end], 0.0), Vector::new(0.0, facing))
        };
        self.margins.stubs[edge][end].depth.unwrap_or_else(|| facing * on_outline().y)
    }

    /// The first points of an edge, from its node outwards.
    fn stub(&self, edge: usize, end: usize, facing: f64) -> Vec<Point> {
        let (centre, detour) = (self.centre(self.node(edge, end)), &self.margins.stubs[edge][end].detour);
        if detour.is_empty() {
            return vec![centre + Vector::new(self.anchors[edge][end], facing * self.stub_depth(edge, end, facing))];
        }
        detour.iter().map(|point| centre + point.coords).collect()
    }

    fn least_depths(&self, segments: &[Segment]) -> Vec<[f64; 2]> {
        let edge = segments[0].edge;
        let mut depths = vec![[0.0; 2]; segments.len()];
        depths[0][0] = self.stub_depth(edge, 0, 1.0);
        depths[segments.len() - 1][1] = self.stub_depth(edge, 1, -1.0);
        // An edge passes its label at a corner, where it needs no bend.
        let slot = self.layers.slots.get(&edge).filter(|slot| {
            self.layers.vertices[slot.vertex].first_layer == self.layers.vertices[slot.vertex].last_layer
        });
        if let Some((slot, step)) =
            slot.and_then(|slot| Some((slot, segments.iter().position(|segment| segment.vertices[1] == slot.vertex)?)))
        {
            let lean = segments[step + 1].x[1] - segments[step].x[0];
            let shift = if lean.abs() < 1.0 { 0.0 } else { (lean * slot.area.centre().x).signum() * slot.area.max.y };
            (depths[step][1], depths[step + 1][0]) = (-shift, shift);
        }
        depths
    }

    fn within_level(&self, edge: usize) -> Vec<Point> {
        let centres = [0, 1].map(|end| self.centre(self.node(edge, end)));
        match &self.margins.forms[edge] {
            Form::Flat(points) => {
                let [from, to] = [0, 1].map(|end| centres[end] + points[end].coords);
                let middle = (from.x + to.x) / 2.0;
                match self.scene.diagram.curves {
                    Curves::Orthogonal => vec![from, Point::new(middle, from.y), Point::new(middle, to.y), to],
                    _ => vec![from, to],
                }
            }
            Form::Arch(y) => {
                let mut path = self.stub(edge, 0, y.signum());
                path.extend([0, 1].map(|end| centres[end] + Vector::new(self.anchors[edge][end], *y)));
                path.extend(self.stub(edge, 1, y.signum()).into_iter().rev());
                path
            }
            Form::Loop(own) => own.iter().map(|point| centres[0] + point.coords).collect(),
            Form::Downward | Form::Merged(_) => Vec::new(),
        }
    }
}
