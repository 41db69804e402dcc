//! How high each gap has to be for the edges and labels in it.

use super::lanes::Lane;
use super::segments::{Segments, Site, Way};
use crate::place::{Placement, Scene, square_length};

const BETWEEN_FRAMES: f64 = 8.0;
/// What a gap needs beyond a label in it: an arrowhead and some air.
const AROUND_LABEL: f64 = 26.0;
/// What head and tail labels get beyond their heights, once they have found no place.
const RESERVED_AIR: f64 = 10.0;
/// The distance between lanes where there are few, and where there are many.
const FEW_LANES: f64 = 6.5;
const MANY_LANES: f64 = 3.5;
/// What a bar needs to turn towards a node, before the arrow.
const TURN: f64 = 9.0;
/// A line to a frame that goes no further sideways than this gets the height for 45 degrees.
const STEEP_AT_A_FRAME: f64 = 30.0;
/// The height for each of the direct lines that pass over one another, and the most for them all.
const FOR_EACH_PASSING: f64 = 4.0;
const FOR_ALL_PASSING: f64 = 150.0;
/// The stem of a trunk of direct lines, before the arrow.
pub(super) const STEM: f64 = 11.0;

/// The least heights of the gap below a layer.
#[derive(Clone, Copy, Default)]
pub(super) struct Gap {
    pub between_nodes: f64,
    pub between_frames: f64,
    /// From the first lane to the last, if there is any.
    pub lanes: Option<f64>,
    /// Between the lanes and the nodes above and below, and between the lanes and the frames.
    pub from_nodes: [f64; 2],
    pub from_frames: [f64; 2],
}

/// A gap grows with its flattest direct line, but ever more slowly.
pub(super) fn for_slant(sideways: f64) -> f64 {
    (sideways / 10.0).min(2.0 * sideways.sqrt()).min(72.0)
}

/// The most of the `spans` that lie over one another.
pub(super) fn most_passing(spans: impl Iterator<Item = [f64; 2]>) -> usize {
    let wide = spans.filter(|[a, b]| (a - b).abs() > 1.0);
    let mut turns: Vec<_> = wide.flat_map(|[a, b]| [(a.min(b), 1), (a.max(b), -1)]).collect();
    turns.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let counts = turns.into_iter().scan(0, |count, (_, change)| {
        *count += change;
        Some(*count)
    });
    counts.max().unwrap_or(0) as usize
}

pub(super) fn measure(
    scene: &Scene,
    Placement { layers, margins, .. }: &Placement,
    segments: &Segments,
    lanes: &[Option<Lane>],
) -> Vec<Gap> {
    let (spacing, direction) = (scene.diagram.spacing.levels, scene.diagram.direction);
    let usual = |layer: usize| {
        if layers.is_level(layer) && layers.is_level(layer + 1) { spacing } else { (spacing / 2.0).max(16.0) }
    };
    let empty = Gap {
        between_frames: BETWEEN_FRAMES,
        from_nodes: [TURN; 2],
        from_frames: [BETWEEN_FRAMES; 2],
        ..Gap::default()
    };
    let mut gaps: Vec<_> = (0..layers.count).map(|layer| Gap { between_nodes: usual(layer), ..empty }).collect();
    let mut direct = Vec::new();
    for (index, segment) in segments.list.iter().enumerate() {
        if !matches!(segment.way, Way::Direct | Way::Channel) {
            continue;
        }
        let (gap, ids) = (&mut gaps[segment.layer], [2 * index, 2 * index + 1]);
        let terminals = ids.map(|id| &segments.terminals[id]);
        let sideways = if segment.way == Way::Direct { segments.sideways(ids[0]).abs() } else { 0.0 };
        let mut needed = for_slant(sideways) * usual(segment.layer) / spacing.max(36.0);
        if sideways > 1.0 {
            direct.push((segment.layer, terminals.map(|terminal| terminal.group), segments.x(index)));
        }
        let lane = lanes.get(index).copied().flatten();
        if let Some(lane) = lane {
            let (steps, pen) = (f64::from(lane.count - 1), scene.edge(segment.edge).pen_width);
            let height = (steps * MANY_LANES.max(pen + 1.5)).max((steps * FEW_LANES).min(5.0 * FEW_LANES));
            gap.lanes = Some(gap.lanes.unwrap_or(0.0).max(height));
        }
        let (mut texts, mut stems) = (0.0, 0.0);
        for (side, (id, terminal)) in ids.into_iter().zip(terminals).enumerate() {
            let Some(end) = segments.end(scene, id) else { continue };
            let text = end.label.as_ref().map_or(0.0, |label| direction.turn(label.size).y);
            let reserved = margins.end_labels.get(&(terminal.vertex as usize)).map_or(0.0, |heights| heights[1 - side]);
            let text = if reserved > 0.0 { reserved + RESERVED_AIR } else { text };
            texts += text;
            // A square end and its bend may take a third of the gap.
            needed = needed.max(end.arrow_length + 4.0).max((4.5 * square_length(end)).min(2.0 * sideways));
            stems += if terminal.is_shared { end.arrow_length + STEM } else { 0.0 };
            if lane.is_some() {
                let room = if terminal.site == Site::Frame { &mut gap.from_frames } else { &mut gap.from_nodes };
                room[side] = room[side].max(TURN + end.arrow_length.max(text));
            }
            if terminal.site == Site::Frame && sideways > 1.0 {
                gap.between_frames = gap.between_frames.max(end.arrow_length + TURN + sideways.min(STEEP_AT_A_FRAME));
            }
            if end.cluster.is_some() {
                gap.between_frames = gap.between_frames.max(0.8 * usual(segment.layer));
            }
        }
        if stems > 0.0 && sideways > 1.0 {
            needed = needed.max(stems + (sideways / 5.0).clamp(12.0, 36.0));
        }
        if terminals.iter().all(|terminal| terminal.site != Site::Track) {
            texts += scene.label_size(segment.edge).map_or(0.0, |size| size.y);
        }
        if texts > 0.0 {
            needed = needed.max(texts + AROUND_LABEL);
            let ends = scene.graph().edges[segment.edge].ends(scene.diagram);
            let [upper, lower] = ends.map(|end| scene.diagram.nodes[end.node].cluster);
            let around = if ends.iter().any(|end| end.cluster.is_some()) { AROUND_LABEL } else { BETWEEN_FRAMES };
            gap.between_frames = gap.between_frames.max(if upper == lower { 0.0 } else { texts + around });
        }
        gap.between_nodes = gap.between_nodes.max(needed);
    }
    direct.sort_by_key(|line| (line.0, line.1));
    direct.dedup_by_key(|line| (line.0, line.1));
    for lines in direct.chunk_by(|a, b| a.0 == b.0) {
        let (layer, passing) = (lines[0].0, most_passing(lines.iter().map(|line| line.2)) as f64);
        let needed = (passing * FOR_EACH_PASSING).min(FOR_ALL_PASSING) + usual(layer) / 3.0;
        gaps[layer].between_nodes = gaps[layer].between_nodes.max(needed);
    }
    gaps
}
