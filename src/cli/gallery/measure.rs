//! Measures edges as they are drawn, by any program. The benchmark and the tests include this file
//! too, so it imports nothing from the crate.

use std::collections::{BTreeMap, BTreeSet};

use nalgebra::Point2;
use rstar::primitives::{GeomWithData, Line, Rectangle};
use rstar::{AABB, RTree};

type Point = Point2<f64>;

/// Edges that meet this near to a node are on their way into it.
const NODE_REACH: f64 = 3.0;
/// Edges whose ends lie this near to each other form a trunk.
const SAME_POINT: f64 = 0.3;

pub struct Lines {
    /// The straight pieces, each with the index of its line.
    pub pieces: RTree<GeomWithData<Line<[f64; 2]>, usize>>,
    ends: BTreeMap<usize, Vec<Point>>,
}

impl Lines {
    /// Takes polylines with their indices. Several may have the same.
    pub fn new(lines: impl Iterator<Item = (usize, Vec<Point>)>) -> Self {
        let (mut pieces, mut ends) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
        for (index, points) in lines {
            pieces.extend(
                points.windows(2).map(|pair| GeomWithData::new(Line::new(pair[0].into(), pair[1].into()), index)),
            );
            ends.entry(index).or_default().extend(points.first().into_iter().chain(points.last()));
        }
        Self { pieces: RTree::bulk_load(pieces), ends }
    }

    pub fn share_a_trunk(&self, a: usize, b: usize) -> bool {
        self.ends[&a].iter().any(|end| self.ends[&b].iter().any(|other| (end - other).norm() <= SAME_POINT))
    }

    /// The points where lines cross. Those of a trunk do not cross each other, and count as one for others.
    pub fn meetings(&self) -> Vec<Point> {
        let distinct: BTreeMap<_, _> = self.all_meetings().map(|(_, point)| (rounded(point), point)).collect();
        distinct.into_values().collect()
    }

    /// The crossings as the paper counts them: three lines through one point are three.
    pub fn crossing_pairs(&self) -> usize {
        self.all_meetings().map(|(lines, point)| (lines, rounded(point))).collect::<BTreeSet<_>>().len()
    }

    fn all_meetings(&self) -> impl Iterator<Item = ([usize; 2], Point)> {
        let pairs = self.pieces.intersection_candidates_with_other_tree(&self.pieces).filter(|(a, b)| a.data < b.data);
        let met = pairs.filter_map(|(a, b)| Some(([a.data, b.data], meeting(a.geom(), b.geom())?)));
        met.filter(|&([a, b], _)| !self.share_a_trunk(a, b))
    }

    /// The number of those that lie away from the boxes of the `nodes`.
    pub fn crossings(&self, nodes: impl Iterator<Item = [[f64; 2]; 2]>) -> usize {
        let grown = |[low, high]: [[f64; 2]; 2]| {
            Rectangle::from_corners(low.map(|x| x - NODE_REACH), high.map(|x| x + NODE_REACH))
        };
        let nodes = RTree::bulk_load(nodes.map(grown).collect());
        let is_away =
            |&point: &Point| nodes.locate_in_envelope_intersecting(AABB::from_point(point.into())).next().is_none();
        self.meetings().into_iter().filter(is_away).count()
    }

    /// The distance that all lines travel along one axis.
    pub fn travel(&self, axis: usize) -> f64 {
        self.pieces.iter().fold(0.0, |sum, piece| sum + (piece.geom().to[axis] - piece.geom().from[axis]).abs())
    }
}

fn rounded(point: Point) -> [i64; 2] {
    [point.x, point.y].map(|x| x.round() as i64)
}

fn meeting(a: &Line<[f64; 2]>, b: &Line<[f64; 2]>) -> Option<Point> {
    let (start, way) = (Point::from(a.from), Point::from(a.to) - Point::from(a.from));
    let (offset, other_way) = (Point::from(b.from) - start, Point::from(b.to) - Point::from(b.from));
    let [on_a, on_b] = [offset.perp(&other_way), offset.perp(&way)].map(|cross| cross / way.perp(&other_way));
    ((0.0..1.0).contains(&on_a) && (0.0..1.0).contains(&on_b)).then(|| start + way * on_a)
}
