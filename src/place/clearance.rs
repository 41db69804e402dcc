//! Finds where each slant may begin and end so that it passes the taller neighbours of its posts.
//!
//! An edge runs straight out of a tier until it is clear, and only then turns. At the tier's full
//! depth it is clear of everything, so there is always an answer.

use super::Scene;
use super::along::Along;
use super::ends;
use super::lanes::Slant;
use super::surroundings::Surroundings;
use super::tiers::Tiers;
use crate::arrange::Kind;
use crate::support::geometry::Point;

/// The air between a bent edge and what it passes.
const AIR: f64 = 5.0;
/// An edge from a node would rather pass closely than get a bend for less than this.
const NOT_WORTH_A_BEND: f64 = 4.0;
/// An end that has more corners than this to pass goes to the full depth.
const MOST_CORNERS: usize = 48;
const BUNDLE_CORNERS: usize = 10;
/// The least slopes at which arrowheads stay off each other, and off the side of a box.
const FLATTEST_IN_A_CROWD: f64 = 0.45;
const FLATTEST_AT_A_BOX: f64 = 0.16;

const FLATTEST_AT_A_PORT: f64 = 2.0;
/// How much deeper an edge bends than the one it passes.
const BETWEEN_BENDS: f64 = 2.5;

/// Something that reaches from a tier towards a gap.
#[derive(Clone, Copy)]
struct Corner {
    /// Twice the tier, plus 1 for its lower side.
    side: u32,
    post: u32,
    x: f64,
    reach: Reach,
}

#[derive(Clone, Copy)]
enum Reach {
    Fixed(f32),
    /// The end of a slant: twice its index, plus 1 for its lower end.
    End(u32),
}

/// Takes, for both ends of each slant, its least distance from the centre line of its tier, and
/// returns the distances that are clear.
pub(super) fn depths(
    scene: &Scene,
    surroundings: &Surroundings,
    tiers: &Tiers,
    (x, along): (&[f64], &Along),
    slants: &[Slant],
    least: &[[f64; 2]],
) -> Vec<[f64; 2]> {
    let mut corners = fixed_corners(scene, surroundings, tiers, x, along);
    for (index, slant) in slants.iter().enumerate().filter(|(_, slant)| scene.edge(slant.edge).visible) {
        corners.extend([0, 1].map(|end| Corner {
            side: (2 * slant.tier + 1 + end) as u32,
            post: slant.posts[end] as u32,
            x: slant.x[end],
            reach: Reach::End((2 * index + end) as u32),
        }));
    }
    corners.sort_by(|a, b| a.side.cmp(&b.side).then(a.x.total_cmp(&b.x)));
    let mut clearance = Clearance { tiers, along, slants, least, depths: least.to_vec() };
    clearance.steepen_arrows(scene, &corners);
    clearance.settle(&corners);
    clearance.pull_taut();
    clearance.settle(&corners);
    clearance.depths
}

fn fixed_corners(scene: &Scene, surroundings: &Surroundings, tiers: &Tiers, x: &[f64], along: &Along) -> Vec<Corner> {
    let mut corners = Vec::new();
    let mut add = |post: usize, tier: u32, point: Point| {
        // A bend may lie beyond the centre line, so the tip of a polygon is in the way from both sides.
        for (side, reach) in [(0, -point.y), (1, point.y)] {
            if reach > 0.0 || matches!(tiers.posts[post].kind, Kind::Node(node) if scene.outline(node).is_polygon()) {
                let reach = Reach::Fixed(reach as f32);
                corners.push(Corner { side: 2 * tier + side, post: post as u32, x: x[post] + point.x, reach });
            }
        }
    };
    for (node, solid) in surroundings.solids.iter().enumerate().filter(|(node, _)| scene.node(*node).visible) {
        let (outline, tier) = (scene.outline(node), tiers.posts[node].first_tier);
        let grown = [solid.min.x, solid.max.x]
            .into_iter()
            .filter(|x| x.abs() > outline.half.x + 1e-6 || solid.size().y > 2.0 * outline.half.y + 1e-6);
        let outer = grown.flat_map(|x| [Point::new(x, solid.min.y), Point::new(x, solid.max.y)]);
        outline.corners().into_iter().chain(outer).for_each(|point| add(node, tier, point));
    }
    let seats = tiers.seats.values().map(|seat| (seat.post, seat.tier as u32, seat.area.grown(1.5)));
    let by_nodes = surroundings
        .outer_labels
        .iter()
        .map(|(&node, &area)| (node, area))
        .chain(surroundings.edge_labels.values().copied());
    for (post, tier, area) in
        seats.chain(by_nodes.map(|(node, area)| (node, tiers.posts[node].first_tier, area.grown(3.0))))
    {
        area.corners().into_iter().for_each(|point| add(post, tier, point));
    }
    for (walls, frame) in tiers.walls.iter().zip(&along.frames) {
        for &wall in walls {
            let post = &tiers.posts[wall];
            add(wall, post.first_tier, Point::new(0.0, frame.min.y - along.y[post.first_tier as usize]));
            add(wall, post.last_tier, Point::new(0.0, frame.max.y - along.y[post.last_tier as usize]));
        }
    }
    corners
}

struct Clearance<'a> {
    tiers: &'a Tiers,
    along: &'a Along,
    slants: &'a [Slant],
    least: &'a [[f64; 2]],
    depths: Vec<[f64; 2]>,
}

impl Clearance<'_> {
    /// The room between the two tiers of `slant`.
    fn free_height(&self, slant: &Slant) -> f64 {
        let (along, tier) = (self.along, slant.tier);
        along.y[tier + 1] - along.y[tier] - along.depths[tier][1] - along.depths[tier + 1][0]
    }

    /// Bends flat edges towards their node, where the arrowhead would lie on a box or on its neighbour.
    fn steepen_arrows(&mut self, scene: &Scene, corners: &[Corner]) {
        let ends: Vec<_> = corners.iter().filter(|corner| matches!(corner.reach, Reach::End(_))).collect();
        for (at, corner) in ends.iter().enumerate() {
            let (Reach::End(id), Kind::Node(node)) = (corner.reach, self.tiers.posts[corner.post as usize].kind) else {
                continue;
            };
            let (index, end) = (id as usize / 2, id as usize % 2);
            let slant = &self.slants[index];
            let wish = scene.graph().edges[slant.edge].ends(scene.diagram)[end];
            let arrow = wish.arrow_length;
            let height =
                self.along.y[slant.tier + 1] - self.along.y[slant.tier] - self.least[index].iter().sum::<f64>();
            let slope = height / (slant.x[0] - slant.x[1]).abs().max(1e-9);
            let mut neighbours = [at.wrapping_sub(1), at + 1].into_iter().filter_map(|at| ends.get(at));
            let crowded = neighbours.any(|other| {
                (other.side, other.post) == (corner.side, corner.post) && (other.x - corner.x).abs() < 1.5 * arrow
            });
            let too_flat = if ends::square_length(wish) > 0.0 {
                FLATTEST_AT_A_PORT
            } else if crowded {
                FLATTEST_IN_A_CROWD
            } else if scene.outline(node).is_box() {
                FLATTEST_AT_A_BOX
            } else {
                0.0
            };
            if arrow > 0.0 && slope < too_flat {
                self.depths[index][end] += (1.2 * arrow)
                    .max(1.6 * ends::square_length(wish))
                    .min(0.4 * height)
                    .min(self.room(slant, end) - self.least[index][end])
                    .max(0.0);
            }
        }
    }

    /// The greatest depth of an end of `slant`.
    fn room(&self, slant: &Slant, end: usize) -> f64 {
        self.along.depths[slant.tier + end][1 - end] + 0.35 * self.free_height(slant)
    }

    fn settle(&mut self, corners: &[Corner]) {
        // Each end that goes deeper makes its slant flatter at the other end, by ever less.
        for gap in corners.chunk_by(|a, b| a.side.div_ceil(2) == b.side.div_ceil(2)) {
            for _ in 0..12 {
                if gap.chunk_by(|a, b| a.side == b.side).map(|side| self.pass(side)).fold(0.0, f64::max) < 0.3 {
                    break;
                }
            }
        }
    }

    /// Where an edge passes a tier and is held on only one side of it, one bend does for two.
    fn pull_taut(&mut self) {
        for index in 1..self.slants.len() {
            let (above, below) = (&self.slants[index - 1], &self.slants[index]);
            let (up, down) = (self.depths[index - 1][1], self.depths[index][0]);
            if above.edge == below.edge && above.tier + 1 == below.tier && (up == 0.0 || down == 0.0) {
                (self.depths[index - 1][1], self.depths[index][0]) = (up - down, down - up);
            }
        }
    }

    /// Deepens the ends on one side of a tier, those furthest along their way first. Returns the
    /// largest change.
    fn pass(&mut self, corners: &[Corner]) -> f64 {
        let mut growth = 0.0f64;
        for at in (0..corners.len()).rev() {
            growth = growth.max(self.deepen(&corners[at], 1.0, corners[at + 1..].iter()));
        }
        for at in 0..corners.len() {
            growth = growth.max(self.deepen(&corners[at], -1.0, corners[..at].iter().rev()));
        }
        growth
    }

    /// Deepens `own` if it is an end that goes in direction `way`, where `ahead` lie.
    fn deepen<'c>(&mut self, own: &Corner, way: f64, ahead: impl Iterator<Item = &'c Corner>) -> f64 {
        let Reach::End(id) = own.reach else { return 0.0 };
        let (index, end) = (id as usize / 2, id as usize % 2);
        let slant = &self.slants[index];
        let sideways = way * (slant.x[1 - end] - slant.x[end]);
        if sideways <= 1e-6 {
            return 0.0;
        }
        let far = self.along.y[slant.tier + 1] - self.along.y[slant.tier] - self.depths[index][1 - end];
        let band = self.along.depths[slant.tier + end][1 - end];
        let (clear, full) = (band + AIR.min(self.free_height(slant) / 3.0), self.room(slant, end));
        let (before, least) = (self.depths[index][end], self.least[index][end]);
        let (mut depth, mut must_bend) =
            (before, before > least || !matches!(self.tiers.posts[own.post as usize].kind, Kind::Node(_)));
        for (passed, corner) in ahead.enumerate() {
            let distance = way * (corner.x - own.x);
            let part = (distance - AIR).max(0.0) / sideways;
            // Beyond the tier, only the bends of its own bundle are in an edge's way.
            if part >= 1.0 || depth + part * (far - depth) >= if passed < BUNDLE_CORNERS { full } else { clear } {
                break;
            }
            if passed == MOST_CORNERS {
                must_bend |= clear > least + NOT_WORTH_A_BEND + 1.0;
                depth = depth.max(clear);
                break;
            }
            let Some((reach, air)) = self.reach(own, corner) else { continue };
            let part = (distance - air).max(0.0) / sideways;
            if part < 1.0 && distance > 1e-6 {
                let needed = ((reach + air - part * far) / (1.0 - part)).min(full);
                must_bend |= needed > least + NOT_WORTH_A_BEND.min(air + 0.5);
                depth = depth.max(needed);
            }
        }
        self.depths[index][end] = if must_bend { depth } else { before };
        self.depths[index][end] - before
    }

    /// How far `corner` reaches and how much air it wants, if the end `own` has to pass it.
    fn reach(&self, own: &Corner, corner: &Corner) -> Option<(f64, f64)> {
        match (corner.reach, self.tiers.posts[corner.post as usize].kind) {
            (Reach::Fixed(reach), Kind::Wall(cluster)) => {
                let [left, right] = self.tiers.walls[cluster].map(|wall| self.tiers.posts[wall].rough);
                let inside = (left..=right).contains(&self.tiers.posts[own.post as usize].rough);
                (!inside).then_some((f64::from(reach), AIR))
            }
            (Reach::Fixed(reach), Kind::Node(_)) if corner.post == own.post => Some((f64::from(reach), 0.0)),
            (Reach::Fixed(reach), _) => Some((f64::from(reach), if corner.post == own.post { 2.0 } else { AIR })),
            (Reach::End(id), kind) => {
                let (index, end) = (id as usize / 2, id as usize % 2);
                let sticks_out = self.depths[index][end] > self.least[index][end] || !matches!(kind, Kind::Node(_));
                sticks_out.then_some((self.depths[index][end], BETWEEN_BENDS))
            }
        }
    }
}
