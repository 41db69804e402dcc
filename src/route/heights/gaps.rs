//! How high each gap has to be for the ends and labels in it, and how high its slanted lines would have it.

use super::along::Gap;
use crate::arrange::Kind;
use crate::level::Step;
use crate::place::{Placement, Scene, square_length};
use crate::route::plan::{Plan, Way};
use crate::route::segments::{Segment, Segments, Site, Terminal, most_passing};

const BETWEEN_FRAMES: f64 = 12.0;
/// What a gap needs beyond a label in it: an arrowhead and some air.
const AROUND_LABEL: f64 = 26.0;
/// What head and tail labels get beyond their heights, once they have found no place.
const RESERVED_AIR: f64 = 10.0;
/// What a bar needs to turn towards a node, before the arrow: on a plain page, and on a larger one.
const TURNS: [f64; 2] = [9.0, 6.0];
/// A line to a frame that goes no further sideways than this gets the height for 45 degrees.
const STEEP_AT_A_FRAME: f64 = 30.0;
/// The stem of a trunk of direct lines, before the arrow.
pub(in crate::route) const STEM: f64 = 11.0;
/// The `ranksep` for which the slopes are meant. Who asks for less gets flatter lines.
const USUAL_RANKSEP: f64 = 36.0;
/// The least height for each of the direct lines that pass over one another, and the most for them all.
const FOR_EACH_PASSING: f64 = 4.0;
const FOR_ALL_PASSING: f64 = 150.0;
/// How many times that they wish for, and how many times they need it to bend round a frame.
const PASSING_WITH_EASE: f64 = 2.5;
const PASSING_A_FRAME: f64 = 1.5;
/// Against the wish of a line between two nodes: that of a line to a track of its own, which can turn further on, and
/// that of a line that swerves for its label.
const TO_A_TRACK: f64 = 0.65;
const AROUND_A_LABEL: f64 = 1.5;

/// The least height for a line that goes so far `sideways`. It grows ever more slowly.
fn for_slant(sideways: f64) -> f64 {
    (sideways / 10.0).min(2.0 * sideways.sqrt()).min(72.0)
}

/// The height at which a line that goes so far `sideways` is easy to follow: 22 degrees, and less for long ones.
fn for_ease(sideways: f64) -> f64 {
    (0.4 * sideways).min(9.0 * sideways.sqrt())
}

/// Whether a segment passes the corner of a frame that holds neither end of its edge.
fn rounds_a_frame(scene: &Scene, placement: &Placement, segments: &Segments, segment: usize) -> bool {
    let (graph, Segment { layer, edge, .. }) = (scene.graph(), &segments.list[segment]);
    let is_corner = |vertex: usize| {
        let vertex = &placement.layers.vertices[vertex];
        let Kind::Wall(cluster) = vertex.kind else { return false };
        (vertex.last_layer as usize == *layer || vertex.first_layer as usize == layer + 1)
            && !graph.holds(cluster, graph.edges[*edge].upper)
            && !graph.holds(cluster, graph.edges[*edge].lower)
    };
    let mut passed = [*layer, layer + 1].into_iter().flat_map(|layer| placement.between(layer, segments.x(segment)));
    !graph.clusters.is_empty() && passed.any(is_corner)
}

/// The gap below each layer, and the distance between its nodes that it wishes for.
pub(super) fn measure(scene: &Scene, placement: &Placement, plan: &Plan) -> (Vec<Gap>, Vec<f64>) {
    let (Placement { layers, margins, .. }, segments) = (placement, plan.segments);
    let (spacing, direction) = (scene.diagram.spacing.levels, scene.diagram.direction);
    let usual = |layer: usize| {
        if layers.is_level(layer) && layers.is_level(layer + 1) { spacing } else { (spacing / 2.0).max(16.0) }
    };
    let tightness = (spacing / USUAL_RANKSEP).min(1.0);
    let turn = TURNS[usize::from(scene.graph().step > Step::Plain)];
    let frame_share = if scene.graph().is_cramped { 0.0 } else { 0.55 };
    let least = |layer: usize| Gap {
        between_nodes: usual(layer),
        between_frames: BETWEEN_FRAMES.max(frame_share * usual(layer)),
        lanes: None,
        from_nodes: [turn; 2],
        from_frames: [BETWEEN_FRAMES; 2],
    };
    let mut gaps: Vec<_> = (0..layers.count).map(least).collect();
    let (mut wishes, mut direct) = (vec![0.0f64; layers.count], Vec::new());
    for (index, (segment, &way)) in segments.list.iter().zip(&plan.ways).enumerate() {
        if !matches!(way, Way::Direct | Way::Channel) {
            continue;
        }
        let (gap, ids) = (&mut gaps[segment.layer], [2 * index, 2 * index + 1]);
        let terminals = ids.map(|id| &segments.terminals[id]);
        let sideways = if way == Way::Direct { segments.sideways(ids[0]).abs() } else { 0.0 };
        let mut needed = for_slant(sideways) * usual(segment.layer) / spacing.max(USUAL_RANKSEP);
        if sideways > 1.0 {
            direct.push(index);
        }
        let (mut texts, mut stems, mut play) = (0.0, 0.0, 0.0);
        for (side, (id, terminal)) in ids.into_iter().zip(terminals).enumerate() {
            let Some(end) = segments.end(scene, id) else { continue };
            let text = end.label.as_ref().map_or(0.0, |label| direction.turn(label.size).y);
            let reserved = margins.end_labels.get(&(terminal.vertex as usize)).map_or(0.0, |heights| heights[1 - side]);
            let text = if reserved > 0.0 { reserved + RESERVED_AIR } else { text };
            texts += text;
            // A square end and its bend may take a third of the gap.
            needed = needed.max(end.arrow_length + 4.0).max((4.5 * square_length(end)).min(2.0 * sideways));
            if plan.has_stem(id) {
                stems += end.arrow_length + STEM + 2.0 * (scene.edge(segment.edge).pen_width - 1.0).max(0.0);
            } else {
                play += (terminal.range[1] - terminal.range[0]) / 2.0;
            }
            if way == Way::Channel {
                let room = if terminal.site == Site::Frame { &mut gap.from_frames } else { &mut gap.from_nodes };
                room[side] = room[side].max(turn + end.arrow_length.max(text));
            }
            if terminal.site == Site::Frame && sideways > 1.0 {
                gap.between_frames = gap.between_frames.max(end.arrow_length + turn + sideways.min(STEEP_AT_A_FRAME));
            }
            if end.cluster.is_some() {
                gap.between_frames = gap.between_frames.max(0.8 * usual(segment.layer));
            }
        }
        if stems > 0.0 && sideways > 1.0 {
            needed = needed.max(stems + (sideways / 5.0).clamp(12.0, 36.0));
        }
        let has_slot =
            |terminal: &&Terminal| layers.slots.get(&segment.edge).is_some_and(|slot| slot.layer == terminal.layer());
        let is_short = terminals.iter().all(|terminal| terminal.site != Site::Track);
        if is_short {
            texts += scene.label_size(segment.edge).map_or(0.0, |size| size.y);
        }
        if scene.has_inline_label(segment.edge) && (is_short || terminals.iter().any(has_slot)) {
            let arrow = ids.map(|id| segments.arrow_length(scene, id)).into_iter().fold(0.0, f64::max);
            needed = needed.max(texts + (arrow + scene.beyond_inline_label()) * if is_short { 2.0 } else { 1.0 });
        }
        if texts > 0.0 {
            needed = needed.max(texts + AROUND_LABEL);
            let ends = scene.graph().edges[segment.edge].ends(scene.diagram);
            let [upper, lower] = ends.map(|end| scene.diagram.nodes[end.node].cluster);
            let around = if ends.iter().any(|end| end.cluster.is_some()) { AROUND_LABEL } else { BETWEEN_FRAMES };
            gap.between_frames = gap.between_frames.max(if upper == lower { 0.0 } else { texts + around });
        }
        gap.between_nodes = gap.between_nodes.max(needed);
        if sideways > play + 1.0 {
            let ease = if terminals.iter().any(has_slot) {
                AROUND_A_LABEL
            } else if ids.iter().any(|&id| segments.terminals[id].site == Site::Track && !plan.is_shared[id]) {
                TO_A_TRACK
            } else {
                1.0
            };
            wishes[segment.layer] = wishes[segment.layer].max(stems + tightness * ease * for_ease(sideways - play));
        }
    }
    let line = |&segment: &usize| (segments.list[segment].layer, plan.line(segment));
    direct.sort_by_key(line);
    direct.dedup_by_key(|segment| line(segment));
    let for_passing = |lines: &[usize]| {
        (most_passing(lines.iter().map(|&line| segments.x(line))) as f64 * FOR_EACH_PASSING).min(FOR_ALL_PASSING)
    };
    for lines in direct.chunk_by(|a, b| line(a).0 == line(b).0) {
        let (layer, passing) = (line(&lines[0]).0, for_passing(lines));
        gaps[layer].between_nodes = gaps[layer].between_nodes.max(passing + usual(layer) / 3.0);
        wishes[layer] = wishes[layer].max(tightness * PASSING_WITH_EASE * passing);
        // Those that go round a frame have only the room that the frames leave.
        let around: Vec<_> =
            lines.iter().copied().filter(|&line| rounds_a_frame(scene, placement, segments, line)).collect();
        let slant = around.iter().map(|&line| for_slant(segments.sideways(2 * line).abs())).fold(0.0, f64::max);
        let needed = BETWEEN_FRAMES + slant + PASSING_A_FRAME * for_passing(&around);
        gaps[layer].between_frames = gaps[layer].between_frames.max(needed);
    }
    (gaps, wishes)
}
