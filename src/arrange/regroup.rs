//! Deals the long edges to tracks anew while the nodes stay. An edge, or all on a track, joins another
//! track of its fan or opens one, wherever that crosses less or saves ink.
//!
//! Crossings are counted against the edges as they were before, so the result has to be measured.

use std::ops::Range;

use super::arrangement::Arrangement;
use super::blocks::{Blocks, Kind};
use super::network::Network;
use super::sift::Prices;
use super::tracks::{self, Fan};
use crate::diagram::Diagram;
use crate::level::LevelGraph;
use crate::support::lists::Lists;

/// What a level of a track costs, in points of sideways travel.
const INK: f64 = 40.0;
/// How many of a fan's tracks are tried, of those nearest to the edge.
const NEAREST: usize = 4;

struct Track {
    edges: Vec<usize>,
    /// The fan that its edges share it in. An edge that is alone is open to both of its fans.
    fan: Option<usize>,
    /// Twice the rank, so that a new track has a place between two blocks.
    place: i64,
    x: f64,
}

struct Dealer<'a> {
    graph: &'a LevelGraph,
    network: &'a Network,
    arrangement: &'a Arrangement,
    fans: &'a [Fan],
    fans_of: Lists<usize>,
    prices: Prices,
    tracks: Vec<Track>,
    track_of: Vec<usize>,
    steps: Vec<i32>,
}

/// The new blocks with their arrangement, unless nothing changes.
pub(super) fn regroup(
    diagram: &Diagram,
    graph: &LevelGraph,
    (network, fans): (&Network, &[Fan]),
    arrangement: &Arrangement,
    prices: Prices,
) -> Option<(Blocks, Arrangement)> {
    let memberships =
        fans.iter().enumerate().flat_map(|(number, fan)| fan.edges.iter().map(move |&edge| (edge, number)));
    let fans_of = Lists::new(graph.edges.len(), memberships);
    let track = |run: usize| Track {
        edges: Vec::new(),
        fan: None,
        place: 2 * i64::from(arrangement.rank[run]),
        x: arrangement.x[run],
    };
    let mut tracks: Vec<_> = (network.node_count..network.first_wall).map(track).collect();
    let mut track_of = vec![usize::MAX; graph.edges.len()];
    for (edge, runs) in network.runs.iter().enumerate().filter(|(_, runs)| !runs.is_empty()) {
        track_of[edge] = runs.start - network.node_count;
        tracks[track_of[edge]].edges.push(edge);
    }
    for track in tracks.iter_mut().filter(|track| track.edges.len() > 1) {
        let is_common = |fan: &&usize| track.edges.iter().all(|&edge| fans_of[edge].contains(fan));
        track.fan = fans_of[track.edges[0]].iter().rfind(is_common).copied();
    }
    let mut dealer = Dealer { graph, network, arrangement, fans, fans_of, prices, tracks, track_of, steps: Vec::new() };
    let mut is_changed = false;
    for edge in (0..graph.edges.len()).filter(|&edge| network.counts[edge]) {
        is_changed |= !dealer.fans_of[edge].is_empty() && dealer.deal(&[edge]);
    }
    for track in 0..dealer.tracks.len() {
        let edges = dealer.tracks[track].edges.clone();
        is_changed |= edges.len() > 1 && dealer.deal(&edges);
    }
    is_changed.then(|| dealer.blocks(diagram))
}

impl Dealer<'_> {
    fn place(&self, block: u32) -> i64 {
        2 * i64::from(self.arrangement.rank[block as usize])
    }

    fn passed(&self, edge: usize) -> Range<usize> {
        let edge = &self.graph.edges[edge];
        self.graph.nodes[edge.upper].level + 1..self.graph.nodes[edge.lower].level
    }

    fn levels<'a>(&self, edges: impl Iterator<Item = &'a usize>) -> Option<Range<usize>> {
        edges.map(|&edge| self.passed(edge)).reduce(|a, b| a.start.min(b.start)..a.end.max(b.end))
    }

    /// The crossings of the piece between a track at `place` and the upper or lower node of `edge`.
    fn slant(&self, edge: usize, at_lower: bool, place: i64) -> usize {
        let (ends, passed) = (&self.graph.edges[edge], self.passed(edge));
        let (gap, upper, lower) = match at_lower {
            true => (passed.end - 1, place, self.place(ends.lower as u32)),
            false => (passed.start - 1, self.place(ends.upper as u32), place),
        };
        self.network.gap(gap).filter(|s| (self.place(s.upper) - upper) * (self.place(s.lower) - lower) < 0).count()
    }

    fn travel(&self, edge: usize, x: f64) -> f64 {
        let ends = &self.graph.edges[edge];
        let [upper, lower] = [ends.upper, ends.lower].map(|node| self.arrangement.x[node]);
        let outside = (upper.min(lower) - x).max(x - upper.max(lower)).max(0.0);
        2.0 * outside * self.prices.travel + self.prices.of_detour(outside)
    }

    /// What `edges` add to the cost of `track`, which has the `others` as well. They part at the upper
    /// end if the track is shared `at_lower`.
    fn cost(&self, edges: &[usize], track: usize, at_lower: bool) -> f64 {
        let Track { place, x, .. } = self.tracks[track];
        let is_own = self.track_of[edges[0]] == track;
        let others =
            || self.tracks[track].edges.iter().filter(|&&other| !is_own || (edges.len() == 1 && other != edges[0]));
        let (had, has) = (self.levels(others()), self.levels(others().chain(edges)).unwrap_or(0..0));
        let mut crossings: usize = edges.iter().map(|&edge| self.slant(edge, !at_lower, place)).sum();
        crossings += if had.is_none() { self.slant(edges[0], at_lower, place) } else { 0 };
        let had = had.unwrap_or(0..0);
        for gap in (has.start..has.end - 1).filter(|gap| !(had.contains(gap) && had.contains(&(gap + 1)))) {
            let slants = &self.network.slants[gap];
            crossings +=
                slants.iter().filter(|s| (self.place(s.upper) - place) * (self.place(s.lower) - place) < 0).count();
        }
        let travel: f64 = edges.iter().map(|&edge| self.travel(edge, x)).sum();
        crossings as f64 + travel + self.ink(has.len() - had.len())
    }

    fn ink(&self, levels: usize) -> f64 {
        INK * self.prices.travel * levels as f64
    }

    /// The best new track for `edge`, and its cost.
    fn own_track(&mut self, edge: usize) -> (f64, Track) {
        let (Arrangement { order, rank, x }, ends, passed) =
            (self.arrangement, &self.graph.edges[edge], self.passed(edge));
        self.steps.clear();
        self.steps.resize(order.len() + 1, 0);
        let mut crossings = 0;
        let mut pass = |block: u32, lean: i32| self.steps[rank[block as usize] as usize + 1] += lean;
        let side = |block: u32, of: usize| rank[block as usize].cmp(&rank[of]) as i32;
        let above = self.network.gap(passed.start - 1).map(|s| (s.lower, side(s.upper, ends.upper)));
        for (block, lean) in above.chain(self.network.gap(passed.end - 1).map(|s| (s.upper, side(s.lower, ends.lower))))
        {
            crossings += i32::from(lean < 0);
            pass(block, lean);
        }
        for slant in (passed.start..passed.end - 1).flat_map(|gap| &self.network.slants[gap]) {
            let lean = side(slant.lower, slant.upper as usize);
            pass(slant.upper, lean);
            pass(slant.lower, -lean);
        }
        let mut best = (f64::INFINITY, 0, 0.0);
        for (slot, step) in self.steps.iter().enumerate() {
            crossings += step;
            if f64::from(crossings) < best.0 {
                let x = x[order[slot.min(order.len() - 1)] as usize];
                let cost = f64::from(crossings) + self.travel(edge, x);
                best = if cost < best.0 { (cost, slot, x) } else { best };
            }
        }
        let track = Track { edges: Vec::new(), fan: None, place: 2 * best.1 as i64 - 1, x: best.2 };
        (best.0 + self.ink(passed.len()), track)
    }

    /// Moves one edge, or all of a track, to the best track. Returns whether that is another.
    fn deal(&mut self, edges: &[usize]) -> bool {
        let from = self.track_of[edges[0]];
        let Track { fan: own_fan, place, .. } = self.tracks[from];
        let present = self.cost(edges, from, own_fan.is_none_or(|fan| self.fans[fan].at_lower));
        let mut best = (present - 1e-9, None);
        for fan in self.fans_of[edges[0]].iter().copied().filter(|&fan| edges.len() == 1 || own_fan == Some(fan)) {
            let (ends, at_lower) = (&self.graph.edges[edges[0]], self.fans[fan].at_lower);
            let free_end = self.place(if at_lower { ends.upper } else { ends.lower } as u32);
            let is_open = |&track: &usize| track != from && self.tracks[track].fan.is_none_or(|other| other == fan);
            let distance =
                |track: usize| [place, free_end].map(|near| near.abs_diff(self.tracks[track].place)).into_iter().min();
            let open = self.fans[fan].edges.iter().map(|&edge| self.track_of[edge]).filter(is_open);
            let mut open: Vec<_> = open.map(|track| (distance(track), track)).collect();
            open.sort_unstable();
            open.dedup();
            for (_, track) in open.into_iter().take(NEAREST) {
                let cost = self.cost(edges, track, at_lower);
                best = if cost < best.0 { (cost, Some((track, Some(fan)))) } else { best };
            }
        }
        if edges.len() < self.tracks[from].edges.len() && best.0 > 1.0 {
            let (cost, track) = self.own_track(edges[0]);
            if cost < best.0 {
                best = (cost, Some((self.tracks.len(), None)));
                self.tracks.push(track);
            }
        }
        let Some((to, fan)) = best.1 else { return false };
        edges.iter().for_each(|&edge| self.track_of[edge] = to);
        self.tracks[from].edges.retain(|&edge| self.track_of[edge] == from);
        self.tracks[from].fan = own_fan.filter(|_| self.tracks[from].edges.len() > 1);
        self.tracks[to].edges.extend(edges);
        self.tracks[to].fan = fan;
        true
    }

    fn blocks(&self, diagram: &Diagram) -> (Blocks, Arrangement) {
        let mut leaders: Vec<_> = (0..self.graph.edges.len()).collect();
        for track in self.tracks.iter().filter(|track| track.edges.len() > 1) {
            let leader = tracks::longest(self.graph, &track.edges);
            track.edges.iter().for_each(|&edge| leaders[edge] = leader);
        }
        let blocks = Blocks::shared(diagram, self.graph, &leaders);
        let stayed = |block: usize| (self.place(block as u32), self.arrangement.x[block]);
        let place = |(index, block): (usize, &super::blocks::Block)| match block.kind {
            Kind::Node(node) => stayed(node),
            Kind::Run(edge) => (self.tracks[self.track_of[edge]].place, self.tracks[self.track_of[edge]].x),
            Kind::Wall(_) => stayed(index - blocks.first_wall + self.network.first_wall),
        };
        let (places, x): (Vec<_>, _) = blocks.list.iter().enumerate().map(place).unzip();
        let mut order: Vec<_> = (0..places.len() as u32).collect();
        order.sort_by_key(|&block| places[block as usize]);
        (blocks, Arrangement { x, ..Arrangement::new(order) })
    }
}
