//! The y coordinate of each layer, and with it the frames of the clusters.

use crate::place::{CaptionRoom, Layers, Margins, Placement, Scene};
use crate::support::geometry::{Point, Rect};

/// How far things reach above and below a centre line.
type Depths = [f64; 2];

/// The least heights of the gap below a layer.
#[derive(Clone, Copy, Default)]
pub(in crate::route) struct Gap {
    pub between_nodes: f64,
    pub between_frames: f64,
    /// From the first lane to the last, if there is any.
    pub lanes: Option<f64>,
    /// Between the lanes and the nodes above and below, and between the lanes and the frames.
    pub from_nodes: [f64; 2],
    pub from_frames: [f64; 2],
}

impl Gap {
    /// Makes room for `count` lanes with the pen of `edge`.
    pub fn hold_lanes(&mut self, scene: &Scene, edge: usize, count: usize) {
        let height = count.saturating_sub(1) as f64 * (scene.between_lanes() + scene.edge(edge).pen_width);
        self.lanes = Some(self.lanes.unwrap_or(0.0).max(height));
    }
}

pub(in crate::route) struct Along {
    pub y: Vec<f64>,
    /// For each layer, with the frames that begin or end on it.
    pub depths: Vec<Depths>,
    /// The least and greatest y of a lane in the gap below each layer.
    pub lanes: Vec<[f64; 2]>,
    pub frames: Vec<Rect>,
    /// How far each frame reaches beyond the centre lines of its first and last layer.
    pub overhangs: Vec<Depths>,
}

impl Along {
    /// From each layer to the next.
    pub fn steps(&self) -> Vec<f64> {
        self.y.windows(2).map(|pair| pair[1] - pair[0]).collect()
    }

    /// From each level to the next.
    pub fn between_levels(&self, layers: &Layers) -> Vec<f64> {
        layers.of_level.windows(2).map(|pair| self.y[pair[1]] - self.y[pair[0]]).collect()
    }

    /// The room between a layer and the next.
    pub fn free_height(&self, layer: usize) -> f64 {
        self.y[layer + 1] - self.y[layer] - self.depths[layer][1] - self.depths[layer + 1][0]
    }

    /// `stretch` scales the distances between layers.
    pub fn new(scene: &Scene, Placement { margins, layers, x, .. }: &Placement, gaps: &[Gap], stretch: f64) -> Self {
        let bands: Vec<Depths> = (layers.rows.iter().enumerate())
            .map(|(layer, row)| {
                let extents = row.iter().map(|&vertex| layers.extent(margins, vertex as usize, layer));
                extents.fold([0.0f64; 2], |depths, extent| [depths[0].max(-extent.min.y), depths[1].max(extent.max.y)])
            })
            .collect();
        let mut steps: Vec<_> = (1..layers.count)
            .map(|layer| bands[layer - 1][1] + gaps[layer - 1].between_nodes + bands[layer][0])
            .collect();

        let overhangs = overhangs(scene, margins, layers, &running_sum(&steps, 1.0));
        let mut depths = bands.clone();
        for (walls, overhang) in layers.walls.iter().zip(&overhangs) {
            let wall = &layers.vertices[walls[0]];
            for (side, layer) in [wall.first_layer, wall.last_layer].into_iter().enumerate() {
                depths[layer as usize][side] = depths[layer as usize][side].max(overhang[side]);
            }
        }
        // From the centre line above a gap (0) or below it (1) to the nearest lane.
        let to_lanes = |gap: usize, side: usize| {
            let (layer, gap) = (gap + side, &gaps[gap]);
            (bands[layer][1 - side] + gap.from_nodes[side]).max(depths[layer][1 - side] + gap.from_frames[side])
        };
        for (layer, step) in steps.iter_mut().enumerate() {
            *step = step.max(gaps[layer].lanes.map_or(0.0, |lanes| to_lanes(layer, 0) + lanes + to_lanes(layer, 1)));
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
        let lanes = (0..steps.len()).map(|gap| [y[gap] + to_lanes(gap, 0), y[gap + 1] - to_lanes(gap, 1)]).collect();
        let frame = |(&[left, right], overhang): (&[usize; 2], &Depths)| Rect {
            min: Point::new(x[left], y[layers.vertices[left].first_layer as usize] - overhang[0]),
            max: Point::new(x[right], y[layers.vertices[left].last_layer as usize] + overhang[1]),
        };
        Self { frames: layers.walls.iter().zip(&overhangs).map(frame).collect(), y, depths, lanes, overhangs }
    }
}

fn running_sum(steps: &[f64], scale: f64) -> Vec<f64> {
    let sums = steps.iter().scan(0.0, |sum, step| {
        *sum += step * scale;
        Some(*sum)
    });
    [0.0].into_iter().chain(sums).collect()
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
        let mut depths =
            [overhangs[index][0] + margin + caption.before.y, overhangs[index][1] + margin + caption.after.y];
        depths[0] = depths[0].max(layers.titles.get(&index).filter(|slot| slot.at_top).map_or(0.0, |slot| slot.size.y));
        let missing = (caption.least.y - (depths[0] + y(last) - y(first) + depths[1])).max(0.0);
        overhangs[index] = depths.map(|depth| depth + missing / 2.0);
        if let Some(parent) = cluster.parent {
            let depths = overhangs[index];
            hold(&mut overhangs, parent, first, last, depths);
        }
    }
    // Sibling frames that begin on one level have their titles in line, unless that would lift one far.
    let mut tops = std::collections::HashMap::<_, f64>::new();
    for (cluster, overhang) in graph.clusters.iter().zip(&overhangs) {
        let top = tops.entry((cluster.parent, *cluster.levels.start())).or_default();
        *top = top.max(overhang[0]);
    }
    for (cluster, overhang) in graph.clusters.iter().zip(&mut overhangs) {
        let top = tops[&(cluster.parent, *cluster.levels.start())];
        overhang[0] = if top - overhang[0] <= scene.diagram.spacing.levels { top } else { overhang[0] };
    }
    overhangs
}
