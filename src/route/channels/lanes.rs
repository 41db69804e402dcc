//! Orders the nets of one channel from its top to its bottom.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::nets::{self, APART, Net};
use crate::diagram::Curves;
use crate::place::{Placement, Scene};
use crate::route::ends::Anchors;
use crate::route::plan::MOST_BARS;
use crate::route::segments::most_passing;
use crate::support::lists::Lists;
use crate::support::skyline::Skyline;

/// Where a segment turns sideways. Lanes count from 0 at the top.
#[derive(Clone, Copy, Debug)]
pub(in crate::route) struct Lane {
    pub index: u32,
    /// Of its channel.
    pub count: u32,
    /// An x at which it steps down to a second lane.
    pub dogleg: Option<(f64, u32)>,
}

/// Sets the lane of each segment of `channel` that needs one.
pub(super) fn assign(
    scene: &Scene,
    placement: &Placement,
    anchors: &Anchors,
    channel: &[usize],
    lanes: &mut [Option<Lane>],
) {
    let nets = nets::gather(anchors, channel);
    let bars = most_passing(nets.iter().map(|net| [net.left - APART, net.right + APART]));
    // Bars that only follow each other like stairs may cross rather than take a lane each.
    let most = if scene.diagram.curves == Curves::Orthogonal { 2 * bars + 8 } else { bars.max(6) };
    let indices = if bars <= 2 * MOST_BARS { order(&nets, most) } else { stack(&nets) };
    for (net, &index) in nets.iter().zip(&indices) {
        net.segments.iter().for_each(|&segment| lanes[segment] = Some(Lane { index, count: 0, dogleg: None }));
    }
    let count = add_doglegs(placement, anchors, (&nets, &indices), channel, lanes);
    channel.iter().for_each(|&segment| lanes[segment].iter_mut().for_each(|lane| lane.count = count));
}

/// What two nets that overlap ask of each other.
#[derive(Clone, Copy, Default)]
struct Rival {
    net: usize,
    /// The crossings with this net above the rival, less those with it below.
    regret: i64,
    must_be_above: bool,
    must_be_below: bool,
}

fn rivals(nets: &[Net]) -> Lists<Rival> {
    let mut pairs = Vec::new();
    for (a, first) in nets.iter().enumerate() {
        for (b, second) in
            nets.iter().enumerate().skip(a + 1).take_while(|(_, net)| net.left < first.right + 2.0 * APART)
        {
            let regret = first.crossings(second) as i64 - second.crossings(first) as i64;
            let (above, below) = (first.must_be_above(second), second.must_be_above(first));
            pairs.push((a, Rival { net: b, regret, must_be_above: above, must_be_below: below }));
            pairs.push((b, Rival { net: a, regret: -regret, must_be_above: below, must_be_below: above }));
        }
    }
    Lists::new(nets.len(), pairs.iter().copied())
}

/// Takes next the net that loses least by being above all that are left, and gives it the lane
/// that crosses least, of the first `most` if one is free.
fn order(nets: &[Net], most: usize) -> Vec<u32> {
    let rivals = rivals(nets);
    let debt = |rival: &Rival| (i64::from(rival.must_be_below), rival.regret.max(0));
    let add = |a: (i64, i64), b: (i64, i64)| (a.0 + b.0, a.1 + b.1);
    let mut debts: Vec<_> = rivals.iter().map(|rivals| rivals.iter().map(debt).fold((0, 0), add)).collect();
    let mut queue: BinaryHeap<_> = debts.iter().enumerate().map(|(net, &debt)| Reverse((debt, net))).collect();
    let mut lanes: Vec<Option<usize>> = vec![None; nets.len()];
    while let Some(Reverse((_, net))) = queue.pop() {
        if lanes[net].is_some() {
            continue;
        }
        let mut placed: Vec<_> = rivals[net].iter().filter_map(|rival| Some((lanes[rival.net]?, rival))).collect();
        placed.sort_by_key(|&(lane, _)| lane);
        let first = placed.iter().filter(|(_, rival)| rival.must_be_below).map(|(lane, _)| lane + 1).max().unwrap_or(0);
        // The free lanes that matter lie just below a rival. Passing one saves its regret.
        let (mut best, mut cost, mut lane) = (None, 0, 0);
        for (taken, regret) in placed.iter().map(|(lane, rival)| (*lane, rival.regret)).chain([(usize::MAX, 0)]) {
            if lane < taken && lane >= first {
                let key = (lane.saturating_sub(most - 1), cost, lane);
                best = Some(best.map_or(key, |best: (usize, i64, usize)| best.min(key)));
            }
            (cost, lane) = (cost - regret, taken.saturating_add(1));
        }
        lanes[net] = best.map(|(_, _, lane)| lane);
        for rival in &rivals[net] {
            let paid = (-i64::from(rival.must_be_above), rival.regret.min(0));
            if lanes[rival.net].is_none() && paid != (0, 0) {
                debts[rival.net] = add(debts[rival.net], paid);
                queue.push(Reverse((debts[rival.net], rival.net)));
            }
        }
    }
    lanes.into_iter().map(|lane| lane.unwrap_or(0) as u32).collect()
}

/// For very many nets. Of two that go the same way, the one that starts further along turns first.
fn stack(nets: &[Net]) -> Vec<u32> {
    let key =
        |net: &Net| if net.legs[0][0] < net.legs[1][0] { (false, -net.legs[0][0]) } else { (true, net.legs[0][0]) };
    let mut sorted: Vec<_> = (0..nets.len()).collect();
    sorted.sort_by(|&a, &b| key(&nets[a]).partial_cmp(&key(&nets[b])).unwrap_or(std::cmp::Ordering::Equal));
    let (mut skyline, mut lanes) = (Skyline::default(), vec![0; nets.len()]);
    for index in sorted {
        lanes[index] = skyline.stack(nets[index].left - APART, nets[index].right + APART) as u32;
    }
    lanes
}

/// Where nets had to be above each other in a ring, a leg that goes down from one bar overlaps a leg that comes
/// down to a lower one. It goes by a dogleg in a further lane. Returns the number of all lanes.
fn add_doglegs(
    Placement { layers, x, .. }: &Placement,
    anchors: &Anchors,
    (nets, indices): (&[Net], &[u32]),
    channel: &[usize],
    lanes: &mut [Option<Lane>],
) -> u32 {
    let mut from_above: Vec<_> =
        nets.iter().zip(indices).flat_map(|(net, &lane)| net.legs[0].iter().map(move |&x| (x, lane))).collect();
    from_above.sort_by(|a, b| a.0.total_cmp(&b.0));
    let overlaps = |x: f64, lane: u32| {
        let near = &from_above[from_above.partition_point(|leg| leg.0 < x - APART)..];
        near.iter().take_while(|leg| leg.0 < x + APART).any(|leg| leg.1 > lane)
    };
    let layer = anchors.plan.segments.list[channel[0]].layer;
    let verticals = || {
        let passes = |&&vertex: &&u32| layers.vertices[vertex as usize].last_layer as usize > layer;
        let tracks = layers.rows[layer].iter().filter(passes).map(|&vertex| x[vertex as usize]);
        let mut all: Vec<_> = channel.iter().flat_map(|&segment| anchors.x(segment)).chain(tracks).collect();
        all.sort_by(f64::total_cmp);
        all
    };
    let first = indices.iter().max().map_or(0, |last| last + 1);
    let (mut taken, mut further, mut count) = (None, Skyline::default(), first);
    for (net, &lane) in nets.iter().zip(indices) {
        let mut stuck: Vec<_> = net.segments.iter().copied().filter(|&s| overlaps(anchors.x(s)[1], lane)).collect();
        stuck.sort_by_key(|&segment| anchors.plan.line(segment));
        for line in stuck.chunk_by(|&a, &b| anchors.x(a) == anchors.x(b)) {
            let (taken, [from, to]) = (taken.get_or_insert_with(verticals), anchors.x(line[0]));
            // The step goes into the widest opening between the verticals on its way.
            let inner =
                &taken[taken.partition_point(|&x| x < from.min(to))..taken.partition_point(|&x| x <= from.max(to))];
            let opening = inner.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
            let step = opening.map_or(from.midpoint(to), |pair| pair[0].midpoint(pair[1]));
            let second = first + further.stack(step.min(to) - APART, step.max(to) + APART) as u32;
            line.iter().for_each(|&s| lanes[s].iter_mut().for_each(|lane| lane.dogleg = Some((step, second))));
            taken.insert(taken.partition_point(|&x| x < step), step);
            count = count.max(second + 1);
        }
    }
    count
}
