//! The rows that get coordinates: one for each level, and one more in each gap whose labels need
//! room set aside. A post is one x coordinate: a node, a vertical piece of an edge, or a wall.

use std::collections::{BTreeMap, BTreeSet};

use super::surroundings::{Course, Surroundings};
use super::{LABEL_GAP, Scene};
use crate::arrange::Kind;
use crate::support::geometry::{Point, Rect, Vector};
use crate::support::lists::Lists;

const USUAL_NODE_DEPTH: f64 = 40.0;

#[derive(Clone, Copy)]
pub(super) struct Post {
    pub kind: Kind,
    pub first_tier: u32,
    pub last_tier: u32,
    /// The position that rows estimated.
    pub rough: f64,
}

/// Room for an edge's label beside one of its posts.
#[derive(Clone, Copy)]
pub(super) struct Seat {
    pub post: usize,
    pub tier: usize,
    /// Relative to the post and the tier's centre line.
    pub area: Rect,
}

/// The first posts are the blocks of the rows, under the same indices.
pub(super) struct Tiers {
    pub posts: Vec<Post>,
    /// All posts from left to right, and those of each tier.
    pub order: Vec<u32>,
    pub rows: Lists<u32>,
    pub count: usize,
    pub of_level: Vec<usize>,
    /// The posts of each falling edge from the top; none for other edges.
    pub paths: Lists<u32>,
    pub seats: BTreeMap<usize, Seat>,
    /// The left and right wall of each cluster.
    pub walls: Vec<[usize; 2]>,
}

impl Tiers {
    /// Seats the labels of the edges in `seated`, and all others that share a gap with a short one.
    pub fn new(scene: &Scene, surroundings: &Surroundings, seated: &BTreeSet<usize>) -> Self {
        let (graph, blocks) = (scene.graph(), &scene.grid.blocks);
        let mut has_label_tier = vec![false; graph.level_count];
        for edge in seated.iter().map(|&edge| &graph.edges[edge]).filter(|edge| graph.span(edge) == 1) {
            has_label_tier[graph.nodes[edge.upper].level] = true;
        }
        let mut count = 0;
        let next_tier = |&extra: &bool| {
            count += 1 + usize::from(extra);
            count - 1 - usize::from(extra)
        };
        let of_level: Vec<usize> = has_label_tier.iter().map(next_tier).collect();
        let tier = |level: u32| of_level[level as usize] as u32;
        let mut posts: Vec<_> = (blocks.list.iter().zip(&scene.rows.x))
            .map(|(block, &rough)| Post {
                kind: block.kind,
                first_tier: tier(block.top),
                last_tier: tier(block.bottom),
                rough,
            })
            .collect();

        let (mut steps, mut stops) = (Vec::new(), Vec::new());
        for edge in (0..graph.edges.len()).filter(|&edge| matches!(surroundings.courses[edge], Course::Falling)) {
            let path = blocks.path(graph, edge);
            steps.push((edge, graph.edges[edge].upper as u32));
            for (upper, lower) in path.clone().zip(path.skip(1)) {
                let tier = posts[upper].last_tier + 1;
                if tier < posts[lower].first_tier {
                    // Halfway, two edges have crossed or not, and neither crosses back.
                    let rough = (posts[upper].rough + posts[lower].rough) / 2.0;
                    let ports: f64 = surroundings.leads[edge].iter().map(|lead| lead.middle()).sum();
                    stops.push((ports, posts.len() as u32));
                    steps.push((edge, posts.len() as u32));
                    posts.push(Post { kind: Kind::Run(edge), first_tier: tier, last_tier: tier, rough });
                }
                steps.push((edge, lower as u32));
            }
        }
        stops.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut order: Vec<_> = scene.rows.order.iter().copied().chain(stops.iter().map(|stop| stop.1)).collect();
        order.sort_by(|&a, &b| posts[a as usize].rough.total_cmp(&posts[b as usize].rough));

        let mut walls = vec![Vec::new(); graph.clusters.len()];
        for &post in &order {
            if let Kind::Wall(cluster) = posts[post as usize].kind {
                walls[cluster].push(post as usize);
            }
        }
        let on_tiers = |&post: &u32| {
            (posts[post as usize].first_tier..=posts[post as usize].last_tier).map(move |t| (t as usize, post))
        };
        let mut tiers = Self {
            rows: Lists::new(count, order.iter().flat_map(on_tiers)),
            paths: Lists::new(graph.edges.len(), steps.into_iter()),
            walls: walls.into_iter().map(|pair| [pair[0], pair[1]]).collect(),
            seats: BTreeMap::new(),
            posts,
            order,
            count,
            of_level,
        };
        for edge in 0..graph.edges.len() {
            let has_own_stop = graph.span(&graph.edges[edge]) == 1 && tiers.paths[edge].len() == 3;
            if let Some(size) = scene.label_size(edge).filter(|_| has_own_stop || seated.contains(&edge)) {
                tiers.seats.extend(tiers.seat(scene, edge, size).map(|seat| (edge, seat)));
            }
        }
        tiers
    }

    pub fn is_level(&self, tier: usize) -> bool {
        self.of_level.binary_search(&tier).is_ok()
    }

    /// The place nearest to the middle of the edge that neither bends it nor deepens a level.
    fn seat(&self, scene: &Scene, edge: usize, size: Vector) -> Option<Seat> {
        let [first, inner @ .., last] = &self.paths[edge] else { return None };
        let (first, last) = (&self.posts[*first as usize], &self.posts[*last as usize]);
        let places = inner.iter().flat_map(|&index| {
            let post = &self.posts[index as usize];
            (post.first_tier as usize..=post.last_tier as usize).map(move |tier| (index as usize, tier))
        });
        let middle = (first.last_tier + last.first_tier) as usize;
        let (post, tier) = places.min_by_key(|&(post, tier)| {
            let is_stop = post >= scene.grid.blocks.list.len();
            (self.is_level(tier) && size.y > USUAL_NODE_DEPTH, is_stop, self.is_level(tier), middle.abs_diff(2 * tier))
        })?;
        // On the outer side of a fan, a label does not push its siblings apart.
        let lean = last.rough - first.rough;
        let side = if lean.abs() < 1.0 { scene.spare_side() } else { lean.signum() };
        Some(Seat { post, tier, area: Rect::around(Point::new(side * (LABEL_GAP + size.x / 2.0), 0.0), size) })
    }

    /// The room that `post` takes on `tier`, relative to its position there.
    pub fn extent(&self, surroundings: &Surroundings, post: usize, tier: usize) -> Rect {
        let line = Rect::around(Point::origin(), Vector::zeros());
        match self.posts[post].kind {
            Kind::Node(node) => surroundings.extents[node],
            Kind::Run(edge) => {
                let seat = self.seats.get(&edge).filter(|seat| (seat.post, seat.tier) == (post, tier));
                seat.map_or(line, |seat| seat.area.union(&line))
            }
            Kind::Wall(_) => line,
        }
    }
}

/// The room that a cluster's caption takes inside its frame.
#[derive(Clone, Copy, Default)]
pub(super) struct CaptionRoom {
    /// Along the frame's left and top side, and along its right and bottom side.
    pub before: Vector,
    pub after: Vector,
    /// The least size of the frame.
    pub least: Vector,
}

impl CaptionRoom {
    pub fn new(scene: &Scene, cluster: usize) -> Self {
        let (Some(caption), direction) = (&scene.cluster(cluster).label, scene.diagram.direction) else {
            return Self::default();
        };
        let size = caption.label.size + Vector::new(16.0, 4.0);
        let outwards = direction.to_frame(Vector::new(0.0, if caption.at_top { -size.y } else { size.y }));
        Self {
            before: (-outwards).sup(&Vector::zeros()),
            after: outwards.sup(&Vector::zeros()),
            least: direction.turn(size),
        }
    }
}
