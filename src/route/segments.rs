//! The pieces of edges that cross the gaps between layers, each with a terminal at either end, and the faces at
//! which those meet their nodes.

use crate::diagram::{End, TrunkKey};
pub(super) use crate::place::SAME_X;
use crate::place::{Form, Placement, Scene};
use crate::support::geometry::Point;
use crate::support::lists::Lists;

/// Sorts arches beyond all other ends.
const BEYOND_ALL: f64 = 1e12;
/// The arrowhead of a pen that is wider than this would cut into its node if it came at a slant.
const BROAD: f64 = 8.0;
/// Ends keep this far from the corners of a frame.
const FRAME_CORNER: f64 = 12.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Site {
    /// On a cell or compass point, or at the end of a stub that leads around the node.
    Port,
    /// Anywhere on the outline of a node.
    Outline,
    /// On the top or bottom of a cluster, whose left wall is the vertex.
    Frame,
    Track,
}

/// Points of a terminal have a depth for their y: the distance from its layer's centre line, towards the gap.
#[derive(Clone, Copy, Debug)]
pub(super) struct Terminal {
    pub vertex: u32,
    /// Twice the layer, plus 1 for its lower side.
    pub side: u32,
    pub site: Site,
    /// The middle of its range.
    pub start: Point,
    /// Whether it has the arrowhead of a broad pen.
    pub is_broad: bool,
    /// Where a vertical end may lie.
    pub range: [f64; 2],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Course {
    /// From one layer to the next.
    Gap,
    /// A flat edge, which only takes its two anchors from here.
    Arch,
    Unseen,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Segment {
    pub edge: usize,
    /// The upper of its two layers.
    pub layer: usize,
    pub course: Course,
}

/// Edge by edge and from the top. Segment `i` has the terminals `2 * i` above and `2 * i + 1` below.
pub(super) struct Segments {
    pub list: Vec<Segment>,
    pub terminals: Vec<Terminal>,
    /// The seen terminals at the top or bottom of each node or frame, from left to right by where they are going.
    pub faces: Lists<usize>,
}

/// The other terminal of the same segment.
pub(super) fn far(terminal: usize) -> usize {
    terminal ^ 1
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

impl Terminal {
    fn new(site: Site, vertex: usize, side: usize, start: Point, range: [f64; 2]) -> Self {
        Self { vertex: vertex as u32, side: side as u32, site, start, is_broad: false, range }
    }

    pub fn layer(&self) -> usize {
        self.side as usize / 2
    }

    /// 1 if its gap lies below, and -1 if above.
    pub fn facing(&self) -> f64 {
        if self.side % 2 == 1 { 1.0 } else { -1.0 }
    }
}

impl Segments {
    pub fn new(scene: &Scene, placement: &Placement) -> Self {
        let mut this = Self { list: Vec::new(), terminals: Vec::new(), faces: Lists::default() };
        let Placement { layers, margins, x, .. } = placement;
        for (edge, ends) in scene.graph().edges.iter().enumerate() {
            let at_node = |end: usize, side: usize| {
                let (node, stub) = ([ends.upper, ends.lower][end], &margins.stubs[edge][end]);
                let site = if stub.depth.is_some() { Site::Port } else { Site::Outline };
                let anchor = Point::new(x[node] + stub.middle(), stub.depth.unwrap_or(0.0));
                Terminal::new(site, node, side, anchor, [x[node] + stub.left, x[node] + stub.right])
            };
            let seen = |course| if scene.edge(edge).visible { course } else { Course::Unseen };
            if let Form::Arch(y) = margins.forms[edge] {
                let layer = layers.vertices[ends.upper].first_layer as usize;
                this.list.push(Segment { edge, layer, course: seen(Course::Arch) });
                this.terminals.extend([0, 1].map(|end| at_node(end, 2 * layer + usize::from(y > 0.0))));
            }
            let path = &layers.paths[edge];
            if path.is_empty() {
                continue;
            }
            let ([first, last], clusters) = visible_layers(scene, placement, edge);
            let terminal = |step: usize, end: usize, layer: usize| {
                let (vertex, side) = (path[step] as usize, 2 * layer + 1 - end);
                match clusters[end].filter(|_| layer == [first, last][end]) {
                    Some(cluster) => {
                        let [left, right] = layers.walls[cluster];
                        let corner = FRAME_CORNER.min((x[right] - x[left]) / 2.0);
                        let range = [x[left] + corner, x[right] - corner];
                        let anchor = Point::new(x[vertex].max(range[0]).min(range[1]), 0.0);
                        Terminal::new(Site::Frame, left, side, anchor, range)
                    }
                    None if step == [0, path.len() - 1][end] => at_node(end, side),
                    None => Terminal::new(Site::Track, vertex, side, Point::new(x[vertex], 0.0), [x[vertex]; 2]),
                }
            };
            let (mut step, mut layer) = (0, first);
            while layer < last {
                let bottom = |step: usize| layers.vertices[path[step] as usize].last_layer as usize;
                while bottom(step) < layer {
                    step += 1;
                }
                // A run needs no segment where it passes a gap, unless the edge ends there.
                if bottom(step) == layer || layer == first || layer + 1 == last {
                    this.list.push(Segment { edge, layer, course: seen(Course::Gap) });
                    let next = step + usize::from(bottom(step) == layer);
                    this.terminals.extend([terminal(step, 0, layer), terminal(next, 1, layer + 1)]);
                }
                layer = bottom(step).min(last - 1).max(layer + 1);
            }
        }
        for id in 0..this.terminals.len() {
            this.terminals[id].is_broad =
                this.arrow_length(scene, id) > 0.0 && scene.edge(this.edge(id)).pen_width > BROAD;
        }
        Self { faces: this.sorted_into_faces(placement), ..this }
    }

    fn sorted_into_faces(&self, placement: &Placement) -> Lists<usize> {
        let terminals = &self.terminals;
        let face = |id: usize| (terminals[id].vertex, terminals[id].side);
        let heading = |id: usize| match placement.margins.forms[self.edge(id)] {
            // Lower arches leave further out, under the higher ones.
            Form::Arch(y) => self.sideways(id).signum() * (BEYOND_ALL - y.abs()),
            _ => terminals[far(id)].start.x,
        };
        let mut ends: Vec<_> = self.seen_terminals().filter(|&id| terminals[id].site != Site::Track).collect();
        let order = |a: usize, b: usize| {
            heading(a).total_cmp(&heading(b)).then(terminals[a].start.x.total_cmp(&terminals[b].start.x))
        };
        ends.sort_by(|&a, &b| face(a).cmp(&face(b)).then_with(|| order(a, b)));
        let faces: Vec<_> = ends.chunk_by(|&a, &b| face(a) == face(b)).collect();
        Lists::new(
            faces.len(),
            faces.iter().enumerate().flat_map(|(index, ends)| ends.iter().map(move |&id| (index, id))),
        )
    }

    pub fn seen_terminals(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.terminals.len()).filter(|&id| self.list[id / 2].course != Course::Unseen)
    }

    pub fn edge(&self, terminal: usize) -> usize {
        self.list[terminal / 2].edge
    }

    /// The x of a segment's two terminals.
    pub fn x(&self, segment: usize) -> [f64; 2] {
        [0, 1].map(|end| self.terminals[2 * segment + end].start.x)
    }

    /// How far the other end lies to the right.
    pub fn sideways(&self, terminal: usize) -> f64 {
        self.terminals[far(terminal)].start.x - self.terminals[terminal].start.x
    }

    /// The end of the edge, unless the terminal is on a track.
    pub fn end<'a>(&self, scene: &Scene<'a>, terminal: usize) -> Option<&'a End> {
        let ends = scene.graph().edges[self.edge(terminal)].ends(scene.diagram);
        (self.terminals[terminal].site != Site::Track).then_some(ends[terminal % 2])
    }

    pub fn arrow_length(&self, scene: &Scene, terminal: usize) -> f64 {
        self.end(scene, terminal).map_or(0.0, |end| end.arrow_length)
    }

    pub fn arrow_width(&self, scene: &Scene, terminal: usize) -> f64 {
        let index = self.edge(terminal);
        let (edge, at_head) = (scene.edge(index), (terminal % 2 == 1) != scene.graph().edges[index].reversed);
        if at_head { &edge.look.head } else { &edge.look.tail }.width(edge.pen_width)
    }

    /// What the terminal has in common with those that it may join.
    pub fn trunk_key(&self, scene: &Scene, terminal: usize) -> Option<TrunkKey> {
        scene.trunk_key(self.edge(terminal), terminal % 2).filter(|_| self.list[terminal / 2].course != Course::Arch)
    }
}

/// The layers on which a downward edge begins and ends, and the clusters whose bottom and top it does so at.
fn visible_layers(scene: &Scene, placement: &Placement, edge: usize) -> ([usize; 2], [Option<usize>; 2]) {
    let (levels, clusters) = scene.visible_levels(edge);
    (levels.map(|level| placement.layers.of_level[level]), clusters)
}
