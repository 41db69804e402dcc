//! Shares out each face among its ends, by where they would like to be. What can be vertical is vertical.

use super::anchors::Anchors;
use super::rim::Rim;
use super::spread::{self, Wish, spread};
use crate::place::{LABEL_GAP, Scene, TRACK_SPACING};
use crate::route::neighbours::Neighbours;
use crate::route::plan::{Plan, SIDE_CLEAR_SLOPE, SIDE_SLOPE, Way, focus, is_dot, widest};
use crate::route::segments::{SAME_X, Segments, Site, Terminal, far};
use crate::support::geometry::{Point, Vector};

/// A direct edge between two nodes is made vertical if that takes no more than this part of their
/// faces, or if it is no further from vertical than `ALMOST_VERTICAL`.
const SNAPS_TO_VERTICAL: f64 = 0.4;
const ALMOST_VERTICAL: f64 = 26.0;
/// An edge that comes out this near to vertical gets another try.
const WOBBLE: f64 = 6.0;
/// The part of an edge's sideways distance that its ends take up where they can.
const TAKEN_BY_ENDS: f64 = 0.6;
/// They take up more, where that gives the edge this slope.
const GOOD_SLOPE: f64 = 0.8;
/// Ends keep this far from the corner of a box.
const CORNER: f64 = 4.0;
/// The weights of an end that is vertical, and of one that cannot move.
const VERTICAL: f64 = 1e5;
const FIXED: f64 = 1e10;

/// What an end would like: to be vertical at an x, or to come from a point inside its node.
#[derive(Clone, Copy)]
struct Aim {
    point: Point,
    is_vertical: bool,
}

struct Aims<'a> {
    scene: &'a Scene<'a>,
    x: &'a [f64],
    plan: &'a Plan<'a>,
    segments: &'a Segments,
    neighbours: &'a Neighbours,
    /// The distance between each layer and the next.
    steps: &'a [f64],
    aims: Vec<Aim>,
    /// The side, x and index of the first of each group of ends that are not at a frame, if any end is.
    inner_ends: Vec<(u32, f64, usize)>,
}

pub(super) fn share_faces(scene: &Scene, x: &[f64], neighbours: &Neighbours, steps: &[f64], anchors: &mut Anchors) {
    let (plan, segments) = (anchors.plan, anchors.plan.segments);
    let aims = anchors.list.iter().map(|anchor| Aim { point: anchor.point, is_vertical: false }).collect();
    let has_frames = segments.terminals.iter().any(|terminal| terminal.site == Site::Frame);
    let mut inner_ends: Vec<_> =
        (segments.seen_terminals().filter(|_| has_frames).map(|id| (id, &segments.terminals[id])))
            .filter(|&(id, end)| end.site != Site::Frame && plan.groups[id] as usize == id && plan.way(id) != Way::Arch)
            .map(|(id, end)| (end.side, end.start.x, id))
            .collect();
    inner_ends.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut this = Aims { scene, x, plan, segments, neighbours, steps, aims, inner_ends };
    segments.faces.iter().flatten().for_each(|&id| this.aims[id] = this.aim(anchors, id));
    segments.faces.iter().for_each(|face| this.share_face(anchors, face));
    for facing in [-1.0, 1.0, -1.0] {
        for face in segments.faces.iter().filter(|face| segments.terminals[face[0]].facing() == facing) {
            let off = |id: usize| if plan.way(id) == Way::Arch { f64::INFINITY } else { anchors.sideways(id).abs() };
            if face.iter().any(|&id| (SAME_X..WOBBLE).contains(&off(id))) {
                for &id in face {
                    this.aims[id].is_vertical = off(id) < WOBBLE;
                    if off(id) < WOBBLE {
                        this.aims[id].point.x = anchors.list[far(id)].point.x;
                    }
                }
                this.share_face(anchors, face);
            }
        }
    }
}

impl Aims<'_> {
    fn aim(&self, anchors: &Anchors, id: usize) -> Aim {
        let (own, other) = (&self.segments.terminals[id], &self.segments.terminals[far(id)]);
        let (sideways, mut point) = (anchors.sideways(id), anchors.list[id].point);
        if self.plan.way(id) == Way::Arch {
            point.x += sideways.signum() * (own.range[1] - own.range[0]) / 4.0;
            return Aim { point, is_vertical: false };
        }
        let play = |terminal: &Terminal| (terminal.range[1] - terminal.range[0]) / 2.0;
        // A trunk keeps to the middle half of its face.
        let [a, b] = [id, far(id)].map(|id| {
            let end = &self.segments.terminals[id];
            let inset = if self.plan.is_shared[id] { play(end) / 2.0 } else { 0.0 };
            [end.range[0] + inset, end.range[1] - inset]
        });
        let (left, right) = (a[0].max(b[0]), a[1].min(b[1]));
        let is_near = sideways.abs() <= ALMOST_VERTICAL.max(SNAPS_TO_VERTICAL * (play(own) + play(other)));
        let is_eager = self.plan.way(id) == Way::Channel || own.site.max(other.site) >= Site::Frame;
        if left <= right + SAME_X && (is_near || is_eager) {
            // An end at a frame is the first to move, and a trunk the last.
            let readiness = |id: usize| {
                if self.segments.terminals[id].site == Site::Frame {
                    1e6
                } else if self.plan.is_shared[id] {
                    1e-6
                } else {
                    1.0
                }
            };
            let [a, b] = [id, far(id)].map(|id| play(&self.segments.terminals[id]) * readiness(id) + 1e-12);
            point.x = (point.x + sideways * a / (a + b)).max(left).min(right);
            return Aim { point, is_vertical: true };
        }
        if self.plan.is_upright(id) || (self.scene.is_cell_to_cell() && own.site == Site::Outline) {
            return Aim { point, is_vertical: false };
        }
        let movers = if play(other) > 0.0 && !self.plan.has_stem(far(id)) { 2.0 } else { 1.0 };
        let height = self.steps[self.segments.list[id / 2].layer];
        let shift = (TAKEN_BY_ENDS * sideways.abs()).max(sideways.abs() - height / GOOD_SLOPE) / movers;
        point.x += shift * sideways.signum();
        if own.site == Site::Outline {
            let (node, focus) = (own.vertex as usize, focus(self.scene.outline(own.vertex as usize).half));
            let reach = focus.x.min(play(own));
            point = Point::new(point.x.max(self.x[node] - reach).min(self.x[node] + reach), focus.y);
        } else {
            point.x = point.x.max(own.range[0]).min(own.range[1]);
        }
        Aim { point, is_vertical: false }
    }

    /// Ports come first, and ends without a port make way for them.
    fn share_face(&self, anchors: &mut Anchors, face: &[usize]) {
        let terminals = &self.segments.terminals;
        let (mut ports, free): (Vec<usize>, Vec<_>) = face.iter().partition(|&&id| terminals[id].site == Site::Port);
        let range = |id: usize| terminals[id].range.map(f64::to_bits);
        ports.sort_by_key(|&id| range(id));
        let cells: Vec<_> = ports.chunk_by(|&a, &b| range(a) == range(b)).collect();
        for ends in cells {
            let places: Vec<_> = ends.chunks(1).map(<[usize]>::to_vec).collect();
            let [left, right] = self.segments.terminals[ends[0]].range;
            // A crowded cell is used to its corners.
            let more = ((TRACK_SPACING * (ends.len() - 1) as f64 - (right - left)) / 2.0).min(0.25 * (right - left));
            self.set_upright(anchors, &places, [left - more.max(0.0), right + more.max(0.0)], false);
        }
        let Some(own) = free.first().map(|&id| self.segments.terminals[id]) else { return };
        let places = anchors.places(face, own.range);
        let node = own.vertex as usize;
        if own.site == Site::Frame {
            self.set_on_frame(anchors, &places, &own);
        } else if free.iter().all(|&id| self.plan.is_upright(id) || self.aims[id].is_vertical) {
            let needed = spread::length(&places.iter().map(|place| self.wish(place)).collect::<Vec<_>>()) / 2.0;
            let widest = widest(self.scene, node);
            let vertical = free
                .iter()
                .filter(|&&id| self.aims[id].is_vertical)
                .map(|&id| (self.aims[id].point.x - self.x[node]).abs());
            let play = vertical.fold(needed, f64::max).max((own.range[1] - own.range[0]) / 2.0).min(widest);
            self.set_upright(anchors, &places, [self.x[node] - play, self.x[node] + play], true);
        } else {
            self.set_on_rim(anchors, &places, &own);
        }
    }

    /// The wish of a place along the x axis.
    fn wish(&self, place: &[usize]) -> Wish {
        let (scene, id) = (self.scene, place[0]);
        let middle = (self.segments.terminals[id].range[0] + self.segments.terminals[id].range[1]) / 2.0;
        let vertical = place.iter().map(|&id| self.aims[id]).filter(|aim| aim.is_vertical).map(|aim| aim.point.x);
        let vertical = vertical.min_by(|a, b| (a - middle).abs().total_cmp(&(b - middle).abs()));
        let edge = scene.edge(self.segments.edge(id));
        // Slanted ends pass over that of an arch, and over each other at a frame.
        let is_slanted =
            self.segments.terminals[id].site == Site::Frame && !self.plan.is_upright(id) && vertical.is_none();
        let is_passed = is_slanted || (self.plan.way(id) == Way::Arch && self.segments.arrow_length(scene, id) > 0.0);
        let label = self.segments.end(scene, id).and_then(|end| end.label.as_ref());
        Wish {
            position: vertical.unwrap_or(self.aims[id].point.x),
            // Of two vertical edges that are in each other's way, the light one gives way.
            weight: if vertical.is_some() { VERTICAL * edge.weight.clamp(0.1, 100.0).powi(2) } else { 1.0 },
            width: (self.segments.arrow_width(scene, id) + 2.0).max(edge.pen_width + 5.0).max(TRACK_SPACING)
                * if is_passed { 1.5 } else { 1.0 },
            padding: label.map_or(0.0, |label| scene.diagram.direction.turn(label.size).x + LABEL_GAP),
        }
    }

    fn wish_among_ports(&self, anchors: &Anchors, place: &[usize]) -> Wish {
        let (wish, terminal) = (self.wish(place), &self.segments.terminals[place[0]]);
        if terminal.site == Site::Port {
            Wish { position: anchors.list[place[0]].point.x, weight: FIXED, ..wish }
        } else {
            wish
        }
    }

    fn set_upright(&self, anchors: &mut Anchors, places: &[Vec<usize>], limits: [f64; 2], keeps_ports: bool) {
        let wish =
            |place: &Vec<usize>| if keeps_ports { self.wish_among_ports(anchors, place) } else { self.wish(place) };
        let wishes: Vec<_> = places.iter().map(wish).collect();
        for (place, x) in places.iter().zip(spread(&wishes, limits)) {
            for &id in place {
                if !keeps_ports || self.segments.terminals[id].site != Site::Port {
                    anchors.slide(self.scene, self.x, id, x);
                }
            }
        }
    }

    /// Ends at a frame make way for the edges that go through it to the nodes inside.
    fn set_on_frame(&self, anchors: &mut Anchors, places: &[Vec<usize>], own: &Terminal) {
        let from = self.inner_ends.partition_point(|&(side, x, _)| (side, x) < (own.side, own.range[0]));
        let through = self.inner_ends[from..].iter().take_while(|&&(side, x, _)| side == own.side && x <= own.range[1]);
        let crossing = |&(_, x, id): &(u32, f64, usize)| {
            // A slanted line is still on its way there.
            let aside = if self.plan.is_upright(id) { 0.0 } else { anchors.sideways(id) / 3.0 };
            (anchors.list[far(id)].point.x, x + aside.clamp(-TRACK_SPACING / 2.0, TRACK_SPACING / 2.0))
        };
        let mut through: Vec<_> = through.map(crossing).collect();
        through.sort_by(|a, b| a.0.total_cmp(&b.0));
        let between = |place: &Vec<usize>| {
            through.partition_point(|other| other.0 <= anchors.list[far(place[place.len() / 2])].point.x)
        };
        let limits = |places: &[Vec<usize>]| {
            let at = between(&places[0]);
            let left = at.checked_sub(1).map_or(own.range[0], |at| through[at].1 + TRACK_SPACING);
            let right = through.get(at).map_or(own.range[1], |other| other.1 - TRACK_SPACING);
            if right - left >= 0.8 * TRACK_SPACING * (places.len() - 1) as f64 { [left, right] } else { own.range }
        };
        let runs: Vec<_> = places.chunk_by(|a, b| between(a) == between(b)).map(|run| (run, limits(run))).collect();
        if runs.iter().any(|run| run.1 == own.range) {
            return self.set_upright(anchors, places, own.range, true);
        }
        runs.into_iter().for_each(|(run, limits)| self.set_upright(anchors, run, limits, true));
    }

    fn set_on_rim(&self, anchors: &mut Anchors, places: &[Vec<usize>], own: &Terminal) {
        let node = own.vertex as usize;
        let (outline, centre) = (self.scene.outline(node), Vector::new(self.x[node], 0.0));
        let (rim, focus) = (Rim::new(&outline, own.facing()), focus(outline.half));
        let face_limit = |way: f64| match outline.is_box() {
            true => rim.below(way * (outline.half.x - CORNER).max(0.5 * outline.half.x)),
            false => rim.below(own.range[usize::from(way > 0.0)] - centre.x),
        };
        let mut limits = [-1.0, 1.0].map(face_limit);
        let mut wishes = Vec::with_capacity(places.len());
        for (at, place) in places.iter().enumerate() {
            let (id, mut wish) = (place[0], self.wish_among_ports(anchors, place));
            let (aim, mut towards) = (self.aims[id], Vector::y());
            if wish.weight > 1.0 || self.plan.is_upright(id) {
                wish.position =
                    rim.below((wish.position - centre.x).clamp(-widest(self.scene, node), widest(self.scene, node)));
            } else {
                let goal = self.aims[far(id)].point;
                towards = Point::new(goal.x, self.steps[self.segments.list[id / 2].layer] - goal.y) - aim.point;
                let (way, slope) = (towards.x.signum(), towards.y / towards.x.abs());
                let clear = self.neighbours.clear_slope(own, way, focus).clamp(0.1, 1.5);
                // An arch on that side is in the way.
                let outer = if way > 0.0 { &places[at..] } else { &places[..=at] };
                let outermost = if way > 0.0 { &outer[outer.len() - 1] } else { &outer[0] };
                let is_open = self.plan.way(outermost[0]) != Way::Arch
                    && !is_dot(self.scene, node)
                    && !self.neighbours.is_hemmed_in(self.scene, own, self.segments.arrow_length(self.scene, id), way);
                let by_side = is_open && (!outline.is_box() || (slope < SIDE_SLOPE && clear < SIDE_CLEAR_SLOPE));
                if !is_dot(self.scene, node) {
                    towards = Vector::new(way, slope.max(clear.min(1.0)).min(1e6));
                }
                wish.position = rim.locate(aim.point - centre, towards);
                let side = usize::from(way > 0.0);
                if by_side {
                    let furthest = rim.locate(Point::new(way * focus.x, focus.y), Vector::new(way, clear));
                    let furthest = if slope < SIDE_SLOPE { furthest } else { wish.position };
                    limits[side] = way * (way * limits[side]).max(way * furthest);
                } else if !is_dot(self.scene, node) {
                    wish.position = way * (way * wish.position).min(way * face_limit(way));
                }
            }
            // An end that slants takes more of the outline.
            wish.width /= rim.normal(wish.position).dot(&towards.normalize()).max(0.65);
            wishes.push(wish);
        }
        let missing = ((spread::length(&wishes) - (limits[1] - limits[0])) / 2.0).clamp(0.0, CORNER - 1.0);
        let positions = match is_dot(self.scene, node) {
            true => wishes.iter().map(|wish| wish.position).collect(),
            false => spread(&wishes, [(limits[0] - missing).max(1.0), (limits[1] + missing).min(rim.length() - 1.0)]),
        };
        for ((place, position), wish) in places.iter().zip(positions).zip(wishes) {
            for &id in place {
                if self.segments.terminals[id].site == Site::Port {
                    continue;
                }
                let stays = wish.weight > 1.0 && (position - wish.position).abs() < 0.05;
                anchors.list[id].point = rim.point(if stays { wish.position } else { position }) + centre;
                anchors.list[id].normal = rim.normal(position);
            }
        }
    }
}
