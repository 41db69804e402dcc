//! Sets room aside in the layers: for labels beside edges, for titles, and for edges that end at a frame.

use std::collections::BTreeMap;

use super::layers::{CaptionRoom, Layers, Slot, TitleSlot};
use super::margins::{Form, Margins};
use super::scene::{LABEL_GAP, LabelSet, Scene};
use crate::arrange::Kind;
use crate::diagram::Justify;
use crate::support::geometry::{Point, Rect, Vector};
use crate::support::skyline::Skyline;

const USUAL_NODE_DEPTH: f64 = 40.0;

/// The stretches of each level that flat edges pass, in rough positions.
struct FlatEdges(BTreeMap<usize, Skyline>);

impl FlatEdges {
    fn new(scene: &Scene) -> Self {
        let (graph, mut levels) = (scene.graph(), BTreeMap::<_, Skyline>::new());
        for edge in graph.edges.iter().filter(|edge| graph.span(edge) == 0 && !edge.is_loop()) {
            let [a, b] = [edge.upper, edge.lower].map(|node| scene.rows.x[node]);
            levels.entry(graph.nodes[edge.upper].level).or_default().set(a.min(b), a.max(b), 1.0);
        }
        Self(levels)
    }

    fn cover(&self, level: usize, rough: f64) -> bool {
        self.0.get(&level).is_some_and(|skyline| skyline.height(rough, rough) > 0.0)
    }
}

/// The layers, with slots for the `reserved` labels.
pub(super) fn layers(scene: &Scene, margins: &Margins, reserved: &LabelSet) -> Layers {
    let (blocks, flat) = (&scene.rows.blocks, FlatEdges::new(scene));
    let mut has_label_layer = vec![false; scene.graph().level_count];
    for &edge in &reserved.edges {
        // A level that the edge passes does for its label, unless a flat edge runs there.
        let [first, last] = scene.visible_levels(edge).0;
        let is_free = |run: usize| {
            blocks.list[run]
                .levels()
                .any(|level| first < level && level < last && !flat.cover(level, scene.rows.x[run]))
        };
        has_label_layer[first] |= first < last && !blocks.runs[edge].clone().any(is_free);
    }
    let mut layers = Layers::new(scene, margins, &has_label_layer);
    layers.reserve_all(scene, margins, &flat, reserved);
    layers
}

impl Layers {
    fn reserve_all(&mut self, scene: &Scene, margins: &Margins, flat: &FlatEdges, reserved: &LabelSet) {
        let graph = scene.graph();
        let mut parallels = BTreeMap::<_, Vec<usize>>::new();
        for (index, edge) in
            graph.edges.iter().enumerate().filter(|(_, edge)| graph.span(edge) == 1 && !reserved.edges.is_empty())
        {
            parallels.entry((edge.upper, edge.lower)).or_default().push(index);
        }
        for &edge in &reserved.edges {
            let parallels = parallels.get(&(graph.edges[edge].upper, graph.edges[edge].lower));
            let among_parallels =
                parallels.map_or(0.0, |all| all.partition_point(|&e| e < edge) as f64 - (all.len() - 1) as f64 / 2.0);
            if let Some(size) = scene.label_size(edge) {
                self.slots.extend(self.reserve(scene, flat, edge, size, among_parallels).map(|slot| (edge, slot)));
            }
        }
        self.reserve_titles(scene, reserved);
        self.reserve_between_frames(scene, margins);
    }

    /// The place nearest to the middle of the edge that neither bends it nor deepens a level.
    /// `among_parallels` is how far the edge is right of the middle of those between its two nodes.
    fn reserve(
        &self,
        scene: &Scene,
        flat: &FlatEdges,
        edge: usize,
        size: Vector,
        among_parallels: f64,
    ) -> Option<Slot> {
        let [first, inner @ .., last] = &self.paths[edge] else { return None };
        let (first, last) = (&self.vertices[*first as usize], &self.vertices[*last as usize]);
        let places = inner.iter().flat_map(|&index| {
            let vertex = &self.vertices[index as usize];
            (vertex.first_layer as usize..=vertex.last_layer as usize).map(move |layer| (index as usize, layer))
        });
        // Beyond the frame at which an edge ends, its label would stand beside nothing.
        let [top, bottom] = scene.visible_levels(edge).0.map(|level| self.of_level[level]);
        let is_hidden = |vertex: usize, layer: usize| {
            let mut frames = [0, 1].into_iter().filter_map(|end| scene.end_cluster(edge, end));
            frames.any(|cluster| {
                let [left, right] = self.walls[cluster].map(|wall| &self.vertices[wall]);
                (left.rough..=right.rough).contains(&self.vertices[vertex].rough)
                    && (left.first_layer..=left.last_layer).contains(&(layer as u32))
            })
        };
        let places = places.filter(|&(vertex, layer)| top < layer && layer < bottom && !is_hidden(vertex, layer));
        let middle = top + bottom;
        let (vertex, layer) = places.min_by_key(|&(vertex, layer)| {
            let is_dummy = vertex >= scene.rows.blocks.list.len();
            (
                self.of_level.binary_search(&layer).is_ok_and(|level| flat.cover(level, self.vertices[vertex].rough)),
                self.is_level(layer) && size.y > USUAL_NODE_DEPTH,
                is_dummy,
                self.is_level(layer),
                middle.abs_diff(2 * layer),
            )
        })?;
        // On the outer side of a bow, of parallel edges or of a fan, a label makes no line swerve.
        let (lean, bow) = (last.rough - first.rough, 2.0 * self.vertices[vertex].rough - first.rough - last.rough);
        let sides = [if bow.abs() > lean.abs() + 1.0 { bow } else { 0.0 }, among_parallels, lean.trunc()];
        let side = sides.into_iter().find(|&side| side != 0.0).map_or(scene.spare_side(), f64::signum);
        let offset = if scene.has_inline_label(edge) { 0.0 } else { side * (scene.label_gap(edge) + size.x / 2.0) };
        Some(Slot { vertex, layer, area: Rect::around(Point::new(offset, 0.0), size) })
    }

    /// Gives each reserved title a place in its corner, with nothing beside or below it that an edge could go to.
    fn reserve_titles(&mut self, scene: &Scene, reserved: &LabelSet) {
        for &cluster in &reserved.titles {
            let (Some(caption), room) = (&scene.cluster(cluster).label, CaptionRoom::new(scene, cluster)) else {
                continue;
            };
            let size = scene.diagram.direction.turn(caption.label.size);
            let is_sideways = scene.diagram.direction.is_sideways();
            let (walls, at_top) = (self.walls[cluster], room.after.y == 0.0);
            let (first, last) =
                (self.vertices[walls[0]].first_layer as usize, self.vertices[walls[0]].last_layer as usize);
            let layer = if at_top { first } else { last };
            let spare = [0, 1].map(|side| self.spare_for_title(scene, walls[side], side, layer, at_top));
            let side = usize::from(match caption.justify {
                _ if is_sideways => room.after.x > 0.0,
                Justify::Centre => spare[1] > spare[0],
                justify => justify == Justify::Right,
            });
            let (wall, spare) = (walls[side], if reserved.whole_titles.contains(&cluster) { 0.0 } else { spare[side] });
            // On all its layers, so that what was in line stays so.
            for layer in (first..=last).filter(|_| !is_sideways) {
                self.beside_walls.entry((wall, layer)).or_default()[1 - side] = (size.x + LABEL_GAP - spare).max(0.0);
            }
            let area = Vector::new([1.0, -1.0][side] * (size.x + LABEL_GAP), size.y + 3.0 * LABEL_GAP);
            self.titles.insert(cluster, TitleSlot { wall, layer, at_top, size: area });
        }
    }

    /// How far a title may reach over the node next to `wall`: almost to its middle, if no edge comes from that side.
    fn spare_for_title(&self, scene: &Scene, wall: usize, side: usize, layer: usize, at_top: bool) -> f64 {
        let (row, inwards) = (&self.rows[layer], [1, -1][side]);
        let next = row
            .iter()
            .position(|&vertex| vertex as usize == wall)
            .and_then(|at| row.get(at.wrapping_add_signed(inwards)));
        let Some(Kind::Node(node)) = next.map(|&vertex| self.vertices[vertex as usize].kind) else { return 0.0 };
        let far_ends = self.paths.iter().filter_map(|path| match path {
            [.., far, end] if at_top && *end as usize == node => Some(far),
            [end, far, ..] if !at_top && *end as usize == node => Some(far),
            _ => None,
        });
        let headings: Vec<_> =
            far_ends.map(|&far| self.vertices[far as usize].rough - self.vertices[node].rough).collect();
        // Rough positions tell the side of an edge only if it leans by more than half of the node.
        let half = scene.outline(node).half.x;
        let is_clear = headings.len() <= 2 && headings.iter().all(|heading| heading * inwards as f64 >= -half);
        if is_clear { (half - 2.0 * LABEL_GAP).max(0.0) } else { 0.0 }
    }

    /// An edge that ends at the side of a frame has its arrows and its label outside.
    fn reserve_between_frames(&mut self, scene: &Scene, margins: &Margins) {
        for (index, edge) in scene.graph().edges.iter().enumerate() {
            for (end, cluster) in [0, 1].into_iter().filter_map(|end| Some((end, scene.end_cluster(index, end)?))) {
                if scene.visible_levels(index).1[end].is_some() || matches!(margins.forms[index], Form::Merged(_)) {
                    continue;
                }
                let side = usize::from((scene.rows.x[edge.upper] < scene.rows.x[edge.lower]) == (end == 0));
                let arrows: f64 = edge.ends(scene.diagram).iter().map(|end| end.arrow_length).sum();
                let label = scene.label_size(index).map_or(0.0, |size| size.x + 2.0 * LABEL_GAP);
                // Between two frames, each gives half.
                let share = if scene.end_cluster(index, 1 - end).is_some()
                    && scene.visible_levels(index).1[1 - end].is_none()
                {
                    0.5
                } else {
                    1.0
                };
                let length =
                    share * if scene.graph().span(edge) == 0 { label.max(arrows + 8.0) } else { label + arrows };
                for node in [edge.upper, edge.lower] {
                    let place = (self.walls[cluster][side], self.vertices[node].first_layer as usize);
                    let room = &mut self.beside_walls.entry(place).or_default()[side];
                    *room = room.max(length);
                }
            }
        }
    }
}
