//! The rows that get coordinates: one for each level, and one more in each gap whose labels need
//! room set aside. A vertex is one x coordinate: a node, a vertical piece of an edge, or a wall.

use std::collections::BTreeMap;

use super::margins::{Form, Margins};
use super::scene::Scene;
use crate::arrange::Kind;
use crate::support::geometry::{Point, Rect, Vector};
use crate::support::lists::Lists;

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
    pub(super) beside_walls: BTreeMap<(usize, usize), [f64; 2]>,
    pub titles: BTreeMap<usize, TitleSlot>,
}

impl Layers {
    /// Adds a layer below each level that `has_label_layer`. It has no slots yet.
    pub fn new(scene: &Scene, margins: &Margins, has_label_layer: &[bool]) -> Self {
        let (graph, blocks) = (scene.graph(), &scene.rows.blocks);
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
        Self {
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
        }
    }

    /// The vertex that stands for all on the track of `vertex`.
    pub fn track(&self, vertex: u32) -> usize {
        self.vertices[vertex as usize].track as usize
    }

    pub fn is_level(&self, layer: usize) -> bool {
        self.of_level.binary_search(&layer).is_ok()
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
