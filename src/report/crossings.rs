//! Counts the crossings that a finished drawing shows, from its curves alone.
//!
//! A crossing is a point, rounded to whole points, where two visible edges meet away from the nodes.
//! Edges with an end in the same place form a trunk and never cross each other. Each point counts once,
//! so a line over a trunk is one crossing.
//!
//! The page is halved, as in a k-d tree, until a tile holds few pieces of lines or those of one trunk.

use rstar::primitives::Rectangle;
use rstar::{AABB, RTree};

use crate::diagram::Diagram;
use crate::pack::Drawing;
use crate::support::bezier::flatten;
use crate::support::geometry::{Point, Rect, Vector};

/// Edges that meet this near to a node's box are on their way into it.
const NODE_REACH: f64 = 3.0;
/// Ends this near to each other are in the same place.
const SAME_PLACE: f64 = 0.3;
/// So many pieces are compared two by two.
const FEW_PIECES: usize = 16;
/// The looks at a piece or a pair that are allowed in any case, and for each piece.
const LEAST_WORK: usize = 50_000_000;
const WORK_FOR_A_PIECE: usize = 60;

/// `None` if counting would take too long, which takes crossings by the hundred thousand.
pub(super) fn count(diagram: &Diagram, drawing: &Drawing) -> Option<u64> {
    let edges = diagram.edges.iter().zip(&drawing.edges).filter(|(edge, _)| edge.visible);
    let nodes = diagram.nodes.iter().zip(&drawing.nodes).filter(|(node, _)| node.visible);
    let lines = Lines::new(
        edges.map(|(_, placed)| flatten(&placed.curve)),
        nodes.map(|(node, placed)| Rect::around(placed.centre, node.size)),
    );
    lines.crossings(LEAST_WORK + WORK_FOR_A_PIECE * lines.pieces.len())
}

struct Piece {
    from: Point,
    to: Point,
    line: usize,
}

impl Piece {
    fn meeting(&self, other: &Self) -> Option<Point> {
        let (way, other_way, offset) = (self.to - self.from, other.to - other.from, other.from - self.from);
        let turn = way.perp(&other_way);
        // Pieces that run along each other would meet wherever rounding has it.
        if turn * turn <= 1e-18 * way.norm_squared() * other_way.norm_squared() {
            return None;
        }
        let (on_self, on_other) = (offset.perp(&other_way) / turn, offset.perp(&way) / turn);
        let on_piece = -1e-9..=1.0 + 1e-9;
        (on_piece.contains(&on_self) && on_piece.contains(&on_other)).then(|| self.from + way * on_self)
    }
}

/// The places that round to the whole points in `points`, and the pieces that pass there.
struct Tile {
    points: Rect,
    pieces: Vec<usize>,
}

struct Lines {
    pieces: Vec<Piece>,
    ends: Vec<[Point; 2]>,
    nodes: RTree<Rectangle<[f64; 2]>>,
}

impl Lines {
    fn new(polylines: impl Iterator<Item = Vec<Point>>, nodes: impl Iterator<Item = Rect>) -> Self {
        let is_finite = |point: &Point| point.x.is_finite() && point.y.is_finite();
        let (mut pieces, mut ends) = (Vec::new(), Vec::new());
        for points in polylines.filter(|points| points.len() > 1 && points.iter().all(is_finite)) {
            pieces.extend(points.windows(2).map(|pair| Piece { from: pair[0], to: pair[1], line: ends.len() }));
            ends.push([points[0], points[points.len() - 1]]);
        }
        let reaches = nodes.map(|node| node.grown(NODE_REACH)).filter(|area| is_finite(&area.centre()));
        let nodes = reaches.map(|area| Rectangle::from_corners(area.min.into(), area.max.into())).collect();
        Self { pieces, ends, nodes: RTree::bulk_load(nodes) }
    }

    fn crossings(&self, mut work: usize) -> Option<u64> {
        let boxes = self.pieces.iter().map(|piece| Rect::spanning(rounded(piece.from), rounded(piece.to)));
        let Some(points) = boxes.reduce(|all, next| all.union(&next)) else { return Some(0) };
        let mut pending = vec![Tile { points, pieces: (0..self.pieces.len()).collect() }];
        let mut crossings = 0;
        while let Some(tile) = pending.pop() {
            let count = tile.pieces.len();
            work = work.checked_sub(count)?;
            if self.is_one_trunk(&tile.pieces) {
                continue;
            }
            if count > FEW_PIECES && tile.points.min != tile.points.max {
                pending.extend(self.halves(&tile));
            } else {
                work = work.checked_sub(count * count / 4)?;
                crossings += self.crossings_in(&tile);
            }
        }
        Some(crossings)
    }

    fn ends_at(&self, line: usize, place: Point, within: f64) -> bool {
        self.ends[line].iter().any(|end| (end - place).norm_squared() <= within * within)
    }

    fn is_one_trunk(&self, pieces: &[usize]) -> bool {
        let Some(&first) = pieces.first() else { return true };
        let all_end_at =
            |place| pieces.iter().all(|&piece| self.ends_at(self.pieces[piece].line, place, SAME_PLACE / 2.0));
        self.ends[self.pieces[first].line].into_iter().any(all_end_at)
    }

    fn halves(&self, tile: &Tile) -> [Tile; 2] {
        let axis = tile.points.size().imax();
        let (mut low, mut high) = (tile.points, tile.points);
        low.max[axis] = tile.points.centre()[axis].floor();
        high.min[axis] = low.max[axis] + 1.0;
        [low, high].map(|points| {
            let area = points.grown(0.501);
            let passes = |&index: &usize| area.clip(self.pieces[index].from, self.pieces[index].to).is_some();
            Tile { points, pieces: tile.pieces.iter().copied().filter(passes).collect() }
        })
    }

    fn crossings_in(&self, tile: &Tile) -> u64 {
        let mut found = Vec::new();
        for (rank, &one) in tile.pieces.iter().enumerate() {
            for &other in &tile.pieces[..rank] {
                let (one, other) = (&self.pieces[one], &self.pieces[other]);
                let Some(meeting) = one.meeting(other) else { continue };
                let point = rounded(meeting);
                let is_new = tile.points.contains(point) && !found.contains(&point);
                if is_new && !self.share_a_trunk(one.line, other.line) && !self.is_at_a_node(meeting) {
                    found.push(point);
                }
            }
        }
        found.len() as u64
    }

    fn share_a_trunk(&self, one: usize, other: usize) -> bool {
        self.ends[one].into_iter().any(|end| self.ends_at(other, end, SAME_PLACE))
    }

    fn is_at_a_node(&self, point: Point) -> bool {
        self.nodes.locate_in_envelope_intersecting(AABB::from_point(point.into())).next().is_some()
    }
}

/// Tracks often lie on half points, where the last bit must not decide.
fn rounded(point: Point) -> Point {
    (point + Vector::repeat(1e-4)).map(f64::round)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::random::Random;

    fn lines(polylines: &[Vec<[f64; 2]>], nodes: &[Rect]) -> Lines {
        let points = |line: &Vec<[f64; 2]>| line.iter().map(|&point| point.into()).collect();
        Lines::new(polylines.iter().map(points), nodes.iter().copied())
    }

    #[test]
    fn a_line_over_a_trunk_counts_once_and_not_at_a_node() {
        let branch = |index: i32| vec![[0.0, 0.0], [0.0, 50.0], [f64::from(index), 100.0]];
        let mut polylines: Vec<_> = (-2000..2000).map(branch).collect();
        assert_eq!(lines(&polylines, &[]).crossings(10_000), Some(0));
        polylines.push(vec![[-10.0, 20.0], [10.0, 20.0]]);
        assert_eq!(lines(&polylines, &[]).crossings(usize::MAX), Some(1));
        let node = Rect::around(Point::new(5.0, 20.0), Vector::repeat(6.0));
        assert_eq!(lines(&polylines, &[node]).crossings(usize::MAX), Some(0));
    }

    #[test]
    fn tiles_find_what_comparing_all_pairs_finds() {
        let mut random = Random::new(0);
        for size in [8, 60, 5000] {
            let mut point = |_| [random.below(size) as f64 / 2.0, random.below(size) as f64 / 2.0];
            let polylines: Vec<Vec<_>> = (0..40).map(|_| (0..3).map(&mut point).collect()).collect();
            let lines = lines(&polylines, &[]);
            let page = Rect::around(Point::origin(), Vector::repeat(1e5));
            let expected = lines.crossings_in(&Tile { points: page, pieces: (0..lines.pieces.len()).collect() });
            assert!(expected > 10);
            assert_eq!((lines.crossings(usize::MAX), lines.crossings(100)), (Some(expected), None));
        }
    }
}
