//! Finds the stretches of each gap in which direct lines could not be told apart, and makes them
//! channels: there edges run along lanes, one for each trunk, and cross at right angles.

use super::faces::Faces;
use super::segments::{Segments, Site, Terminal, Way};
use super::{gaps, trunks};
use crate::diagram::Curves;
use crate::place::Scene;
use crate::support::lists::Lists;

/// A direct line in a trunk goes at most this many times as far sideways as down.
const FLATTEST_IN_A_TRUNK: f64 = 3.0;
/// Gaps count as this high at least, since lanes would make them so.
const LEAST_HEIGHT: f64 = 32.0;
/// Two lines that cross at a smaller angle than this, in radians, seem to merge.
const SHALLOW: f64 = 0.13;
/// More flat lines than this over one another need a channel, crossing or not.
const MOST_FLAT_LINES: usize = 8;
/// A channel that would need more lanes than this joins all the ends that it may.
const FEW_LANES: usize = 3;

/// The segments of each channel, by their left ends.
pub(super) fn find(scene: &Scene, x: &[f64], faces: &Faces, segments: &mut Segments) -> Lists<usize> {
    let span = |segment: usize| {
        let ends = segments.terminals[2 * segment..][..2].iter().flat_map(|terminal| match terminal.site {
            Site::Frame => terminal.range,
            _ => [terminal.anchor.x, x[terminal.vertex as usize]],
        });
        ends.fold([f64::INFINITY, f64::NEG_INFINITY], |[left, right], x| [left.min(x), right.max(x)])
    };
    let mut sorted: Vec<_> = (segments.list.iter().enumerate().filter(|(_, segment)| segment.way == Way::Direct))
        .map(|(index, segment)| (segment.layer, span(index), index))
        .collect();
    sorted.sort_by(|a, b| a.0.cmp(&b.0).then(a.1[0].total_cmp(&b.1[0])));

    let (mut members, mut count, mut is_full) = (Vec::new(), 0, vec![false; segments.list.len()]);
    let mut needs_sides = vec![false; segments.list.len()];
    for face in faces.list.iter().filter(|face| face.len() > 2 && trunks::needs_sides(scene, segments, face)) {
        face.iter().for_each(|&id| needs_sides[id / 2] = true);
    }
    let mut rest = &sorted[..];
    while let Some(&(layer, [_, mut reach], _)) = rest.first() {
        let overlaps = |&&(other, [left, right], _): &&(usize, [f64; 2], usize)| {
            (other == layer && left <= reach + 1.0).then(|| reach = reach.max(right)).is_some()
        };
        let stretch: Vec<_> = rest.iter().take_while(overlaps).map(|entry| entry.2).collect();
        rest = &rest[stretch.len()..];
        let is_reluctant = stretch.iter().any(|&segment| needs_sides[segment]);
        let is_orthogonal = scene.diagram.curves == Curves::Orthogonal;
        if is_orthogonal
            || (scene.diagram.curves != Curves::Straight && is_tangled(scene, segments, &stretch, is_reluctant))
        {
            let full = gaps::most_passing(stretch.iter().map(|&segment| segments.x(segment))) > FEW_LANES;
            for segment in stretch {
                (segments.list[segment].way, is_full[segment]) = (Way::Channel, full);
                members.push((count, segment));
            }
            count += 1;
        }
    }
    if scene.diagram.curves == Curves::Orthogonal {
        trunks::join_fans(scene, faces, segments);
    }
    for face in faces.list.iter() {
        if scene.diagram.curves != Curves::Orthogonal && face.iter().any(|&id| is_full[id / 2]) {
            trunks::join_all(scene, segments, face);
        } else if face.iter().any(|&id| segments.way(id) == Way::Channel) {
            trunks::join_as_needed(scene, faces, segments, face);
        }
    }
    Lists::new(count, members.into_iter())
}

/// Where a node needs its sides, which a channel does not use, the stretch `is_reluctant` to become one.
fn is_tangled(scene: &Scene, segments: &Segments, stretch: &[usize], is_reluctant: bool) -> bool {
    if stretch.len() < 2 {
        return false;
    }
    let width = |segment: usize| segments.sideways(2 * segment).abs();
    let groups = |segment: usize| [0, 1].map(|end| segments.terminals[2 * segment + end].group);
    let widest = stretch.iter().map(|&segment| width(segment)).fold(0.0, f64::max);
    let height = scene.diagram.spacing.levels.max(LEAST_HEIGHT).max(gaps::for_slant(widest));
    let mut flat: Vec<_> = stretch.iter().copied().filter(|&s| width(s) > FLATTEST_IN_A_TRUNK * height).collect();
    flat.sort_by_key(|&segment| groups(segment));
    flat.dedup_by_key(|segment| groups(*segment));
    flat.sort_by(|&a, &b| {
        let left = |segment: usize| segments.x(segment).into_iter().fold(f64::INFINITY, f64::min);
        left(a).total_cmp(&left(b))
    });
    // Edges that come from one track are one line, and no fan.
    let mut trunks: Vec<_> = stretch.iter().map(|&segment| groups(segment)).collect();
    trunks.sort();
    trunks.dedup();
    let mut in_trunks: Vec<_> = trunks.into_iter().flatten().collect();
    in_trunks.sort();
    let fans_out = |terminal: &Terminal| {
        let first = in_trunks.partition_point(|&group| group < terminal.group);
        in_trunks.get(first + 1) == Some(&terminal.group)
    };
    if !is_reluctant && flat.iter().any(|&segment| segments.terminals[2 * segment..][..2].iter().any(fans_out)) {
        return true;
    }
    let mut open = Vec::<[f64; 2]>::new();
    let angle = |x: [f64; 2]| (height / (x[1] - x[0])).atan();
    for x in flat.into_iter().map(|segment| segments.x(segment)) {
        open.retain(|other| other[0].max(other[1]) > x[0].min(x[1]));
        let crosses = |other: &&[f64; 2]| (other[0] - x[0]) * (other[1] - x[1]) < 0.0;
        let merges = open.iter().filter(crosses).any(|&other| (angle(other) - angle(x)).abs() < SHALLOW);
        open.push(x);
        if (merges && !is_reluctant) || open.len() > MOST_FLAT_LINES {
            return true;
        }
    }
    false
}
