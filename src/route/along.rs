//! The y coordinate of each layer, and with it the frames of the clusters.

use super::segments::Segment;
use crate::place::{CaptionRoom, Layers, Margins, Scene, square_length};
use crate::support::geometry::{Point, Rect};

const BETWEEN_FRAMES: f64 = 8.0;
/// What a gap needs beyond a label in it: an arrowhead and some air.
const AROUND_LABEL: f64 = 26.0;
const LANE_SPACING: f64 = 7.0;
/// The height for each of the edges that pass over one another in a gap, and the most for them all.
const FOR_EACH_PASSING: f64 = 3.0;
const FOR_ALL_PASSING: f64 = 150.0;
/// Sideways distance over height, for the flattest edge of a gap that is not very wide.
const FLATTEST: f64 = 10.0;
/// What an orthogonal edge needs between a lane and a node.
pub(super) const LANE_MARGIN: f64 = 9.0;

/// How far things reach above and below a centre line.
pub(super) type Depths = [f64; 2];

pub(super) struct Along {
    pub y: Vec<f64>,
    /// For each layer, with the frames that begin or end on it.
    pub depths: Vec<Depths>,
    /// The number of lanes in the gap below each layer.
    pub lanes: Vec<usize>,
    pub frames: Vec<Rect>,
}

/// `stretch` scales the distances between layers.
pub(super) fn place(
    scene: &Scene,
    margins: &Margins,
    layers: &Layers,
    x: &[f64],
    segments: &[Segment],
    stretch: f64,
) -> Along {
    let bands: Vec<Depths> = (layers.rows.iter().enumerate())
        .map(|(layer, row)| {
            let extents = row.iter().map(|&vertex| layers.extent(margins, vertex as usize, layer));
            extents.fold([0.0f64; 2], |depths, extent| [depths[0].max(-extent.min.y), depths[1].max(extent.max.y)])
        })
        .collect();
    let mut lanes = vec![0; layers.count];
    segments.iter().for_each(|segment| lanes[segment.layer] = lanes[segment.layer].max(segment.lane));
    let gaps = gaps(scene, layers, segments, &lanes);
    let mut steps: Vec<_> =
        (1..layers.count).map(|layer| bands[layer - 1][1] + gaps[layer - 1].between_nodes + bands[layer][0]).collect();

    let overhangs = overhangs(scene, margins, layers, &running_sum(&steps, 1.0));
    let mut depths = bands;
    for (walls, overhang) in layers.walls.iter().zip(&overhangs) {
        let wall = &layers.vertices[walls[0]];
        for (side, layer) in [wall.first_layer, wall.last_layer].into_iter().enumerate() {
            depths[layer as usize][side] = depths[layer as usize][side].max(overhang[side]);
        }
    }
    for (layer, step) in steps.iter_mut().enumerate() {
        *step = step.max(depths[layer][1] + gaps[layer].between_frames + depths[layer + 1][0]);
    }
    if scene.diagram.spacing.equal_levels {
        let distance = |pair: &[usize], steps: &[f64]| steps[pair[0]..pair[1]].iter().sum::<f64>();
        let greatest = layers.of_level.windows(2).map(|pair| distance(pair, &steps)).fold(0.0, f64::max);
        for pair in layers.of_level.windows(2) {
            let extra = (greatest - distance(pair, &steps)) / (pair[1] - pair[0]) as f64;
            steps[pair[0]..pair[1]].iter_mut().for_each(|step| *step += extra);
        }
    }
    let y = running_sum(&steps, stretch);
    let frame = |(&[left, right], overhang): (&[usize; 2], &Depths)| Rect {
        min: Point::new(x[left], y[layers.vertices[left].first_layer as usize] - overhang[0]),
        max: Point::new(x[right], y[layers.vertices[left].last_layer as usize] + overhang[1]),
    };
    Along { frames: layers.walls.iter().zip(&overhangs).map(frame).collect(), y, depths, lanes }
}

fn running_sum(steps: &[f64], scale: f64) -> Vec<f64> {
    let sums = steps.iter().scan(0.0, |sum, step| {
        *sum += step * scale;
        Some(*sum)
    });
    [0.0].into_iter().chain(sums).collect()
}

/// The least height of the gap below a layer.
#[derive(Clone, Copy)]
struct Gap {
    between_nodes: f64,
    between_frames: f64,
}

fn gaps(scene: &Scene, layers: &Layers, segments: &[Segment], lanes: &[usize]) -> Vec<Gap> {
    let (spacing, direction) = (scene.diagram.spacing.levels, scene.diagram.direction);
    let usual = |layer: usize| {
        if layers.is_level(layer) && layers.is_level(layer + 1) { spacing } else { (spacing / 2.0).max(16.0) }
    };
    let mut gaps: Vec<_> = (0..layers.count)
        .map(|layer| {
            let for_lanes =
                if lanes[layer] > 0 { 2.0 * LANE_MARGIN + LANE_SPACING * (lanes[layer] + 1) as f64 } else { 0.0 };
            Gap { between_nodes: usual(layer), between_frames: for_lanes.max(BETWEEN_FRAMES) }
        })
        .collect();
    let visible = || segments.iter().filter(|segment| scene.edge(segment.edge).visible);
    let mut turns: Vec<_> = (visible()
        .filter(|segment| segment.lane == 0 && (segment.x[0] - segment.x[1]).abs() > 1.0))
    .flat_map(|segment| {
        [(segment.layer, segment.x[0].min(segment.x[1]), 1.0), (segment.layer, segment.x[0].max(segment.x[1]), -1.0)]
    })
    .collect();
    turns.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut passing = 0.0;
    for (layer, _, change) in turns {
        passing += change;
        let needed = (passing * FOR_EACH_PASSING).min(FOR_ALL_PASSING) + usual(layer) / 3.0;
        gaps[layer].between_nodes = gaps[layer].between_nodes.max(needed);
    }
    for segment in visible() {
        let (gap, path) = (&mut gaps[segment.layer], &layers.paths[segment.edge]);
        // A gap grows with its flattest edge, but ever more slowly.
        let sideways = if segment.lane == 0 { (segment.x[0] - segment.x[1]).abs() } else { 0.0 };
        let mut needed = (sideways / FLATTEST).min(2.0 * sideways.sqrt()) * usual(segment.layer) / spacing.max(36.0);
        let ends = scene.graph().edges[segment.edge].ends(scene.diagram);
        let is_end = [segment.vertices[0] == path[0] as usize, segment.vertices[1] == path[path.len() - 1] as usize];
        let mut texts = 0.0;
        for (end, _) in ends.into_iter().zip(is_end).filter(|(_, is_end)| *is_end) {
            texts += end.label.as_ref().map_or(0.0, |label| direction.turn(label.size).y);
            // A square end and its bend may take a third of the gap.
            needed = needed.max(end.arrow_length + 4.0).max((4.5 * square_length(end)).min(2.0 * sideways));
            if end.cluster.is_some() {
                gap.between_frames = gap.between_frames.max(0.8 * usual(segment.layer));
            }
        }
        texts += scene.label_size(segment.edge).filter(|_| path.len() == 2).map_or(0.0, |size| size.y);
        if texts > 0.0 {
            needed = needed.max(texts + AROUND_LABEL);
            let [upper, lower] = ends.map(|end| scene.diagram.nodes[end.node].cluster);
            gap.between_frames = gap.between_frames.max(if upper == lower { 0.0 } else { texts + BETWEEN_FRAMES });
        }
        gap.between_nodes = gap.between_nodes.max(needed);
    }
    gaps
}

/// How far each frame reaches beyond the centre lines of its first and last level, which will be at
/// least as far apart as in `least_y`.
fn overhangs(scene: &Scene, margins: &Margins, layers: &Layers, least_y: &[f64]) -> Vec<Depths> {
    let graph = scene.graph();
    let y = |level: usize| least_y[layers.of_level[level]];
    let mut overhangs = vec![[0.0f64; 2]; graph.clusters.len()];
    let hold = |overhangs: &mut [Depths], cluster: usize, first: usize, last: usize, depths: Depths| {
        let levels = &graph.clusters[cluster].levels;
        let reach = [depths[0] - (y(first) - y(*levels.start())), depths[1] - (y(*levels.end()) - y(last))];
        overhangs[cluster] = [0, 1].map(|side| overhangs[cluster][side].max(reach[side]));
    };
    for (node, extent) in graph.nodes.iter().zip(&margins.extents) {
        if let Some(cluster) = node.cluster {
            hold(&mut overhangs, cluster, node.level, node.level, [-extent.min.y, extent.max.y]);
        }
    }
    for (index, cluster) in graph.clusters.iter().enumerate().rev() {
        let (caption, margin) = (CaptionRoom::new(scene, index), scene.cluster(index).margin);
        let (first, last) = (*cluster.levels.start(), *cluster.levels.end());
        let depths = [overhangs[index][0] + margin + caption.before.y, overhangs[index][1] + margin + caption.after.y];
        let missing = (caption.least.y - (depths[0] + y(last) - y(first) + depths[1])).max(0.0);
        overhangs[index] = depths.map(|depth| depth + missing / 2.0);
        if let Some(parent) = cluster.parent {
            let depths = overhangs[index];
            hold(&mut overhangs, parent, first, last, depths);
        }
    }
    overhangs
}
