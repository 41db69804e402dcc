//! Finds the stretches of each gap that become channels: there edges run along lanes, one for each trunk, and
//! cross at right angles.
//!
//! A plain page has only the combs of plain fans. One that is too wide also has a channel where direct lines could not be
//! told apart, and if there are many such, wherever they would be flat or cross a track.

use std::collections::HashMap;

use super::{Plan, Way};
use crate::arrange::Kind;
use crate::diagram::Curves;
use crate::level::Step;
use crate::options::Coordinates;
use crate::place::{Placement, Scene};
use crate::route::neighbours::Neighbours;
use crate::route::segments::{Site, most_passing};
use crate::support::lists::Lists;

/// Beyond this many bars over one another, a channel is no easier to read than direct lines.
pub(in crate::route) const MOST_BARS: usize = 80;
/// More direct lines than this over one another need more height than a wide page has for a gap.
const MOST_PASSING: usize = 10;
/// Where this part of all segments needs a channel, the others follow, so that the page has one kind of line.
const SETS_THE_RULE: f64 = 0.33;
/// How high a gap of direct lines is likely to get, at most.
const LIKELY_HEIGHT: f64 = 100.0;
/// A line that goes further sideways than this is flat there.
const FLAT: f64 = 3.0 * LIKELY_HEIGHT;
/// Two lines that cross at a smaller angle than this, in radians or as its sine, seem to merge.
pub(in crate::route) const SHALLOW: f64 = 0.2;
/// A channel that would need more lanes than this joins all the ends that it may.
const FEW_LANES: usize = 3;

impl Plan<'_> {
    pub(super) fn open_channels(&mut self, scene: &Scene, placement: &Placement, neighbours: &Neighbours) {
        let (segments, is_orthogonal) = (self.segments, scene.diagram.curves == Curves::Orthogonal);
        if scene.diagram.curves == Curves::Straight
            || (scene.settings.coordinates == Coordinates::Grid && !is_orthogonal)
        {
            return;
        }
        let (mut needs_sides, mut is_braided) = (vec![false; segments.list.len()], vec![false; segments.list.len()]);
        for face in segments.faces.iter().filter(|face| face.len() > 2) {
            let (sides, braid) = (self.needs_sides(scene, face), self.is_braided(face));
            for segment in face.iter().map(|id| id / 2) {
                needs_sides[segment] |= sides;
                is_braided[segment] |= braid && !sides;
            }
        }
        let (mut members, mut count, mut is_full) = (Vec::new(), 0, vec![false; segments.list.len()]);
        let stretches = self.stretches(&placement.x);
        let is_wide = scene.graph().step > Step::Plain;
        let any = |marks: &[bool], stretch: &[usize]| stretch.iter().any(|&segment| marks[segment]);
        let is_unclear = |stretch| is_wide && (any(&is_braided, stretch) || self.is_tangled(stretch));
        let is_unclear: Vec<_> = stretches.iter().map(is_unclear).collect();
        let unclear: usize = stretches.iter().zip(&is_unclear).filter(|both| *both.1).map(|both| both.0.len()).sum();
        self.is_channelled = is_orthogonal || unclear as f64 > SETS_THE_RULE * stretches.total() as f64;
        for (stretch, is_unclear) in stretches.iter().zip(is_unclear) {
            // Lanes raise a gap so far that a direct line may cross a track at a glancing angle.
            let is_astray = |&segment: &usize| self.is_flat(segment) || self.crosses_track(placement, segment);
            // A channel does not use the sides of a node.
            let follows_rule = || self.is_channelled && !any(&needs_sides, stretch) && stretch.iter().any(is_astray);
            let is_channel = is_orthogonal
                || self.is_flat_fan(stretch)
                || ((is_unclear || follows_rule()) && self.bars(stretch) <= MOST_BARS);
            if is_channel {
                let full = most_passing(stretch.iter().map(|&segment| segments.x(segment))) > FEW_LANES;
                for &segment in stretch {
                    (self.ways[segment], is_full[segment]) = (Way::Channel, full);
                    members.push((count, segment));
                }
                count += 1;
            }
        }
        if is_orthogonal {
            self.join_fans(scene);
        }
        for face in segments.faces.iter() {
            if !is_orthogonal && face.iter().any(|&id| is_full[id / 2]) {
                self.join_all(scene, face);
            } else if face.iter().any(|&id| self.way(id) == Way::Channel) {
                self.join_as_needed(scene, neighbours, face);
            }
        }
        self.channels = Lists::new(count, members.into_iter());
    }

    /// The direct segments of one gap that overlap or meet, by their left ends.
    fn stretches(&self, x: &[f64]) -> Lists<usize> {
        let span = |segment: usize| {
            let ends = self.segments.terminals[2 * segment..][..2].iter().flat_map(|terminal| match terminal.site {
                Site::Frame => terminal.range,
                _ => [terminal.start.x, x[terminal.vertex as usize]],
            });
            ends.fold([f64::INFINITY, f64::NEG_INFINITY], |[left, right], x| [left.min(x), right.max(x)])
        };
        let direct = (0..self.ways.len()).filter(|&segment| self.ways[segment] == Way::Direct);
        let mut sorted: Vec<_> = direct.map(|index| (self.segments.list[index].layer, span(index), index)).collect();
        sorted.sort_by(|a, b| a.0.cmp(&b.0).then(a.1[0].total_cmp(&b.1[0])));
        let (mut members, mut count, mut end) = (Vec::with_capacity(sorted.len()), 0, (usize::MAX, 0.0));
        for (layer, [left, right], segment) in sorted {
            if layer != end.0 || left > end.1 + 1.0 {
                (count, end) = (count + 1, (layer, right));
            }
            end.1 = right.max(end.1);
            members.push((count - 1, segment));
        }
        Lists::new(count, members.into_iter())
    }

    /// Whether the lines of two trunks have to cross on their way to one face, which they would do at a shallow angle.
    fn is_braided(&self, face: &[usize]) -> bool {
        let runs = face.chunk_by(|&a, &b| self.groups[a] == self.groups[b]).count();
        runs > face.iter().filter(|&&id| self.groups[id] as usize == id).count()
    }

    fn is_flat(&self, segment: usize) -> bool {
        self.segments.sideways(2 * segment).abs() > FLAT
    }

    /// Whether a segment passes over a track that goes through its gap.
    fn crosses_track(&self, placement: &Placement, segment: usize) -> bool {
        let layer = self.segments.list[segment].layer;
        placement.between(layer, self.segments.x(segment)).any(|vertex| {
            let vertex = &placement.layers.vertices[vertex];
            matches!(vertex.kind, Kind::Run(_)) && vertex.last_layer as usize > layer
        })
    }

    /// Whether the stretch is one trunk or shared track that fans out flat, and nothing else.
    fn is_flat_fan(&self, stretch: &[usize]) -> bool {
        let is_one_trunk = |end: usize| stretch.iter().all(|&s| self.line(s)[end] == self.line(stretch[0])[end]);
        let is_from_track =
            |end: usize| is_one_trunk(end) && self.segments.terminals[2 * stretch[0] + end].site == Site::Track;
        is_one_trunk(0) != is_one_trunk(1)
            && (is_from_track(0) || is_from_track(1) || stretch.iter().any(|&segment| self.is_flat(segment)))
    }

    /// One segment for each line.
    fn lines(&self, stretch: &[usize]) -> Vec<usize> {
        let mut lines = stretch.to_vec();
        lines.sort_by_key(|&segment| self.line(segment));
        lines.dedup_by_key(|segment| self.line(*segment));
        lines
    }

    /// Whether too many lines pass over one another, or two cross at so shallow an angle that they seem to merge.
    fn is_tangled(&self, stretch: &[usize]) -> bool {
        let mut lines = self.lines(stretch);
        if most_passing(lines.iter().map(|&line| self.segments.x(line))) > MOST_PASSING {
            return true;
        }
        let left = |segment: usize| self.segments.x(segment).into_iter().fold(f64::INFINITY, f64::min);
        lines.sort_by(|&a, &b| left(a).total_cmp(&left(b)));
        let angle = |x: [f64; 2]| (x[1] - x[0]).atan2(LIKELY_HEIGHT);
        let mut open = Vec::<[f64; 2]>::new();
        for x in lines.into_iter().map(|segment| self.segments.x(segment)) {
            open.retain(|other| other[0].max(other[1]) > x[0].min(x[1]));
            let mut crossed = open.iter().filter(|other| (other[0] - x[0]) * (other[1] - x[1]) < 0.0);
            if crossed.any(|&other| (angle(other) - angle(x)).abs() < SHALLOW) || open.len() > MOST_BARS {
                return true;
            }
            open.push(x);
        }
        false
    }

    /// About how many bars would lie over one another, if each line took that of its larger trunk.
    pub fn bars(&self, stretch: &[usize]) -> usize {
        let (lines, mut sizes) = (self.lines(stretch), HashMap::<u32, usize>::new());
        lines.iter().flat_map(|&segment| self.line(segment)).for_each(|group| *sizes.entry(group).or_default() += 1);
        let mut spans = HashMap::new();
        for segment in lines {
            let ([a, b], [upper, lower]) = (self.segments.x(segment), self.line(segment));
            let span = spans.entry(if sizes[&upper] >= sizes[&lower] { upper } else { lower }).or_insert([a; 2]);
            *span = [span[0].min(a).min(b), span[1].max(a).max(b)];
        }
        most_passing(spans.into_values())
    }
}
