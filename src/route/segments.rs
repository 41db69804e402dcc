//! The pieces of edges that cross the gaps between layers. Each has a terminal at either end, which
//! the later steps of routing move and bend.

use crate::diagram::End;
use crate::place::{Form, Placement, Scene};
use crate::support::geometry::{Point, Vector};

/// Ends keep this far from the corners of a frame.
const FRAME_CORNER: f64 = 12.0;
/// Less than this is no difference in x.
pub(super) const SAME_X: f64 = 0.01;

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
    /// Equal for terminals that coincide, in a trunk or on a shared track: the index of one of them.
    pub group: u32,
    pub is_shared: bool,
    pub site: Site,
    /// Whether it leaves through the side of its node and turns there, at `anchor`.
    pub has_elbow: bool,
    pub anchor: Point,
    /// Where the segment turns towards its other end; the anchor if it does so at once.
    pub bend: Point,
    /// Away from the outline at the anchor.
    pub normal: Vector,
    /// Where a vertical end may lie.
    pub range: [f64; 2],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Way {
    /// Straight from bend to bend.
    Direct,
    /// Down, along a lane, and down again.
    Channel,
    /// A flat edge, which only takes its two anchors from here.
    Arch,
    Unseen,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Segment {
    pub edge: usize,
    /// The upper of its two layers.
    pub layer: usize,
    pub way: Way,
}

/// Edge by edge and from the top. Segment `i` has the terminals `2 * i` above and `2 * i + 1` below.
pub(super) struct Segments {
    pub list: Vec<Segment>,
    pub terminals: Vec<Terminal>,
}

impl Terminal {
    fn new(site: Site, vertex: usize, side: usize, anchor: Point, range: [f64; 2]) -> Self {
        let (vertex, side, normal) = (vertex as u32, side as u32, Vector::y());
        Self { vertex, side, group: 0, is_shared: false, site, has_elbow: false, anchor, bend: anchor, normal, range }
    }

    pub fn layer(&self) -> usize {
        self.side as usize / 2
    }

    /// 1 if its gap lies below, and -1 if above.
    pub fn facing(&self) -> f64 {
        if self.side % 2 == 1 { 1.0 } else { -1.0 }
    }

    pub fn move_to(&mut self, anchor: Point) {
        (self.anchor, self.bend) = (anchor, anchor);
    }
}

impl Segments {
    /// `x` has the position of each vertex.
    pub fn new(scene: &Scene, placement: &Placement, x: &[f64]) -> Self {
        let mut this = Self { list: Vec::new(), terminals: Vec::new() };
        let (layers, margins) = (&placement.layers, &placement.margins);
        for (edge, ends) in scene.graph().edges.iter().enumerate() {
            let at_node = |end: usize, side: usize| {
                let (node, stub) = ([ends.upper, ends.lower][end], &margins.stubs[edge][end]);
                let site = if stub.depth.is_some() { Site::Port } else { Site::Outline };
                let anchor = Point::new(x[node] + stub.middle(), stub.depth.unwrap_or(0.0));
                Terminal::new(site, node, side, anchor, [x[node] + stub.left, x[node] + stub.right])
            };
            let seen = |way| if scene.edge(edge).visible { way } else { Way::Unseen };
            if let Form::Arch(y) = margins.forms[edge] {
                let layer = layers.vertices[ends.upper].first_layer as usize;
                this.list.push(Segment { edge, layer, way: seen(Way::Arch) });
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
                    this.list.push(Segment { edge, layer, way: seen(Way::Direct) });
                    let next = step + usize::from(bottom(step) == layer);
                    this.terminals.extend([terminal(step, 0, layer), terminal(next, 1, layer + 1)]);
                }
                layer = bottom(step).min(last - 1).max(layer + 1);
            }
        }
        (0..).zip(&mut this.terminals).for_each(|(index, terminal)| terminal.group = index);
        this.join_tracks();
        this
    }

    fn join_tracks(&mut self) {
        let mut tracks: Vec<_> = self.seen_terminals().filter(|&id| self.terminals[id].site == Site::Track).collect();
        let place = |id: usize| (self.terminals[id].side, self.terminals[id].anchor.x);
        tracks.sort_by(|&a, &b| place(a).0.cmp(&place(b).0).then(place(a).1.total_cmp(&place(b).1)));
        let coincide = |a: &usize, b: &usize| place(*a).0 == place(*b).0 && place(*b).1 - place(*a).1 < SAME_X;
        let shared: Vec<_> = tracks.chunk_by(coincide).filter(|group| group.len() > 1).collect();
        shared.into_iter().for_each(|group| self.join(group));
    }

    pub fn join(&mut self, terminals: &[usize]) {
        for &id in terminals.iter().filter(|_| terminals.len() > 1) {
            (self.terminals[id].group, self.terminals[id].is_shared) = (terminals[0] as u32, true);
        }
    }

    pub fn seen_terminals(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.terminals.len()).filter(|&id| self.way(id) != Way::Unseen)
    }

    pub fn way(&self, terminal: usize) -> Way {
        self.list[terminal / 2].way
    }

    pub fn edge(&self, terminal: usize) -> usize {
        self.list[terminal / 2].edge
    }

    /// The x of a segment's two anchors.
    pub fn x(&self, segment: usize) -> [f64; 2] {
        [0, 1].map(|end| self.terminals[2 * segment + end].anchor.x)
    }

    /// How far the other end lies to the right.
    pub fn sideways(&self, terminal: usize) -> f64 {
        self.terminals[terminal ^ 1].anchor.x - self.terminals[terminal].anchor.x
    }

    /// The end of the edge, unless the terminal is on a track.
    pub fn end<'a>(&self, scene: &Scene<'a>, terminal: usize) -> Option<&'a End> {
        let ends = scene.graph().edges[self.edge(terminal)].ends(scene.diagram);
        (self.terminals[terminal].site != Site::Track).then_some(ends[terminal % 2])
    }

    pub fn arrow_length(&self, scene: &Scene, terminal: usize) -> f64 {
        self.end(scene, terminal).map_or(0.0, |end| end.arrow_length)
    }
}

/// The layers on which a downward edge begins and ends, and the clusters whose bottom and top it does so at.
fn visible_layers(scene: &Scene, placement: &Placement, edge: usize) -> ([usize; 2], [Option<usize>; 2]) {
    let (levels, clusters) = scene.visible_levels(edge);
    (levels.map(|level| placement.layers.of_level[level]), clusters)
}
