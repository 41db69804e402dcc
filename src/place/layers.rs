//! The rows that get coordinates: one for each level, and one more in each gap whose labels need
//! room set aside. A vertex is one x coordinate: a node, a vertical piece of an edge, or a wall.

use std::collections::BTreeMap;

use super::margins::{Form, Margins};
use super::scene::{LABEL_GAP, LabelSet, Scene};
use crate::arrange::Kind;
use crate::diagram::Justify;
use crate::support::geometry::{Point, Rect, Vector};
use crate::support::lists::Lists;

const USUAL_NODE_DEPTH: f64 = 40.0;

#[derive(Clone, Copy)]
pub(crate) struct Vertex {
    pub kind: Kind,
    pub first_layer: u32,
    pub last_layer: u32,
    /// The position that rows estimated.
    pub rough: f64,
    /// The first of the vertices that lie on one track with it, and so have its x.
    pub track: u32,
}

/// Room for an edge's label beside one of its vertices.
#[derive(Clone, Copy)]
pub(crate) struct Slot {
    pub vertex: usize,
    pub layer: usize,
    /// Relative to the vertex and the layer's centre line.
    pub area: Rect,
}

/// Room for a cluster's title, in the corner where `wall` ends on `layer`.
#[derive(Clone, Copy)]
pub(crate) struct TitleSlot {
    pub wall: usize,
    pub layer: usize,
    pub at_top: bool,
    /// Its x is negative at a right wall.
    pub size: Vector,
}

/// The first vertices are the blocks of the rows, under the same indices.
pub(crate) struct Layers {
    pub vertices: Vec<Vertex>,
    /// All vertices from left to right, and those of each layer.
    pub order: Vec<u32>,
    pub rows: Lists<u32>,
    pub count: usize,
    pub of_level: Vec<usize>,
    /// The vertices of each downward edge from the top; none for other edges.
    pub paths: Lists<u32>,
    pub slots: BTreeMap<usize, Slot>,
    /// The left and right wall of each cluster.
    pub walls: Vec<[usize; 2]>,
    /// The room that a wall keeps free on a layer, to its left and right.
    beside_walls: BTreeMap<(usize, usize), [f64; 2]>,
    pub titles: BTreeMap<usize, TitleSlot>,
}

impl Layers {
    /// Reserves slots for the labels of the edges in `reserved`, and all others that share a gap with a short one.
    pub fn new(scene: &Scene, margins: &Margins, reserved: &LabelSet) -> Self {
        let (graph, blocks) = (scene.graph(), &scene.rows.blocks);
        let mut has_label_layer = vec![false; graph.level_count];
        for [first, last] in reserved.edges.iter().map(|&edge| scene.visible_levels(edge).0) {
            has_label_layer[first] |= last == first + 1;
        }
        let mut count = 0;
        let next_layer = |&extra: &bool| {
            count += 1 + usize::from(extra);
            count - 1 - usize::from(extra)
        };
        let of_level: Vec<usize> = has_label_layer.iter().map(next_layer).collect();
        let layer = |level: u32| of_level[level as usize] as u32;
        let mut vertices: Vec<_> = (blocks.list.iter().zip(&scene.rows.x).zip(&scene.rows.tracks))
            .map(|((block, &rough), &track)| Vertex {
                kind: block.kind,
                first_layer: layer(block.top),
                last_layer: layer(block.bottom),
                rough,
                track,
            })
            .collect();

        let (mut steps, mut dummies) = (Vec::new(), Vec::new());
        // Edges stay together from a shared track to their common node, and where the track steps aside.
        let mut shared = BTreeMap::new();
        for edge in (0..graph.edges.len()).filter(|&edge| matches!(margins.forms[edge], Form::Downward)) {
            let path = blocks.path(graph, edge);
            steps.push((edge, graph.edges[edge].upper as u32));
            for (upper, lower) in path.clone().zip(path.skip(1)) {
                let layer = vertices[upper].last_layer + 1;
                if layer < vertices[lower].first_layer {
                    // Halfway, two edges have crossed or not, and neither crosses back.
                    let rough = (vertices[upper].rough + vertices[lower].rough) / 2.0;
                    let ports: f64 = margins.stubs[edge].iter().map(|stub| stub.middle()).sum();
                    let (dummy, ends) = (vertices.len() as u32, [upper, lower].map(|end| vertices[end].track));
                    let is_short = upper.max(lower) < graph.nodes.len();
                    let track = if is_short { dummy } else { *shared.entry(ends).or_insert(dummy) };
                    dummies.push((ports, track, dummy));
                    steps.push((edge, dummy));
                    vertices.push(Vertex {
                        kind: Kind::Run(edge),
                        first_layer: layer,
                        last_layer: layer,
                        rough,
                        track,
                    });
                }
                steps.push((edge, lower as u32));
            }
        }
        dummies.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let mut order: Vec<_> = scene.rows.order.iter().copied().chain(dummies.iter().map(|dummy| dummy.2)).collect();
        order.sort_by(|&a, &b| vertices[a as usize].rough.total_cmp(&vertices[b as usize].rough));

        let mut walls = vec![Vec::new(); graph.clusters.len()];
        for &vertex in &order {
            if let Kind::Wall(cluster) = vertices[vertex as usize].kind {
                walls[cluster].push(vertex as usize);
            }
        }
        let on_layers = |&vertex: &u32| {
            (vertices[vertex as usize].first_layer..=vertices[vertex as usize].last_layer)
                .map(move |t| (t as usize, vertex))
        };
        let mut layers = Self {
            rows: Lists::new(count, order.iter().flat_map(on_layers)),
            paths: Lists::new(graph.edges.len(), steps.into_iter()),
            walls: walls.into_iter().map(|pair| [pair[0], pair[1]]).collect(),
            slots: BTreeMap::new(),
            beside_walls: BTreeMap::new(),
            titles: BTreeMap::new(),
            vertices,
            order,
            count,
            of_level,
        };
        for edge in 0..graph.edges.len() {
            let has_own_dummy = graph.span(&graph.edges[edge]) == 1 && layers.paths[edge].len() == 3;
            if let Some(size) = scene.label_size(edge).filter(|_| has_own_dummy || reserved.edges.contains(&edge)) {
                layers.slots.extend(layers.reserve(scene, edge, size).map(|slot| (edge, slot)));
            }
        }
        layers.reserve_titles(scene, reserved);
        layers.reserve_between_frames(scene, margins);
        layers
    }

    /// The vertex that stands for all on the track of `vertex`.
    pub fn track(&self, vertex: u32) -> usize {
        self.vertices[vertex as usize].track as usize
    }

    pub fn is_level(&self, layer: usize) -> bool {
        self.of_level.binary_search(&layer).is_ok()
    }

    /// The place nearest to the middle of the edge that neither bends it nor deepens a level.
    fn reserve(&self, scene: &Scene, edge: usize, size: Vector) -> Option<Slot> {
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
                self.is_level(layer) && size.y > USUAL_NODE_DEPTH,
                is_dummy,
                self.is_level(layer),
                middle.abs_diff(2 * layer),
            )
        })?;
        // On the outer side of a fan, a label does not push its siblings apart.
        let lean = last.rough - first.rough;
        let side = if lean.abs() < 1.0 { scene.spare_side() } else { lean.signum() };
        Some(Slot { vertex, layer, area: Rect::around(Point::new(side * (LABEL_GAP + size.x / 2.0), 0.0), size) })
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
            let wall = walls[side];
            // On all its layers, so that what was in line stays so.
            for layer in (first..=last).filter(|_| !is_sideways) {
                self.beside_walls.entry((wall, layer)).or_default()[1 - side] =
                    (size.x + LABEL_GAP - spare[side]).max(0.0);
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
        let is_clear = headings.len() <= 2 && headings.iter().all(|heading| heading * inwards as f64 >= 0.0);
        if is_clear { (scene.outline(node).half.x - 2.0 * LABEL_GAP).max(0.0) } else { 0.0 }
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

    /// The room that `vertex` takes on `layer`, relative to its position there.
    pub fn extent(&self, margins: &Margins, vertex: usize, layer: usize) -> Rect {
        let line = Rect::around(Point::origin(), Vector::zeros());
        match self.vertices[vertex].kind {
            Kind::Node(node) => margins.extents[node],
            Kind::Run(edge) => {
                let slot = self.slots.get(&edge).filter(|slot| (slot.vertex, slot.layer) == (vertex, layer));
                slot.map_or(line, |slot| slot.area.union(&line))
            }
            Kind::Wall(_) => {
                let [left, right] = self.beside_walls.get(&(vertex, layer)).copied().unwrap_or_default();
                Rect::spanning(Point::new(-left, 0.0), Point::new(right, 0.0))
            }
        }
    }
}

/// The room that a cluster's caption takes inside its frame.
#[derive(Clone, Copy, Default)]
pub(crate) struct CaptionRoom {
    /// Along the frame's left and top side, and along its right and bottom side.
    pub before: Vector,
    pub after: Vector,
    /// The least size of the frame.
    pub least: Vector,
}

impl CaptionRoom {
    pub fn new(scene: &Scene, cluster: usize) -> Self {
        let (Some(caption), direction) = (&scene.cluster(cluster).label, scene.diagram.direction) else {
            return Self::default();
        };
        let size = caption.label.size + Vector::new(16.0, 4.0);
        let outwards = direction.to_frame(Vector::new(0.0, if caption.at_top { -size.y } else { size.y }));
        Self {
            before: (-outwards).sup(&Vector::zeros()),
            after: outwards.sup(&Vector::zeros()),
            least: direction.turn(size),
        }
    }
}
