//! The x coordinate of each vertex: as little sideways travel and width as the rows allow, with
//! chains straight and parents centred over their children.

mod fans;
pub(super) mod hairs;
mod pulls;

use self::fans::{Fans, Link};
use super::layers::{CaptionRoom, Layers};
use super::margins::{Form, Margins};
use super::scene::{FROM_FOREIGN_LABEL, LABEL_GAP, Scene};
use crate::arrange::Kind;
use crate::level::Screen;
use crate::options::{Coordinates, Effort};
use crate::support::lists::Lists;
use crate::support::simplex::{self, Arc};

/// At this sideways distance an edge pulls twice as hard as one that is almost vertical.
const SOFT_DISTANCE: f64 = 300.0;
const BETWEEN_WALLS: f64 = 8.0;
/// Among more vertices, nobody looks at a point of slant.
const MOST_STRAIGHTENED: usize = 20_000;
/// The most that a piece of an edge pulls without a `weight` or a `group`.
const ORDINARY_PULL: f64 = 4.0;
const TOLERANCE: f64 = 5e-4;
/// A percent of the page's width, against a percent of all sideways travel: on a page that can be read, and on a
/// wider one.
const PAGE_WIDTH_WEIGHTS: [f64; 2] = [0.3, 2.0];

/// `right` is at least `gap` beyond `left`.
#[derive(Clone, Copy, Default)]
struct Separation {
    left: u32,
    right: u32,
    gap: f64,
}

pub(super) struct Across {
    pub x: Vec<f64>,
    /// The distance between columns: exact on the uniform grid, and otherwise typical.
    pub pitch: f64,
}

pub(super) fn place(scene: &Scene, margins: &Margins, layers: &Layers) -> Across {
    let count = layers.vertices.len();
    let separations = separations(scene, margins, layers);
    let links = pulls::links(scene, margins, layers);
    let mut arcs: Vec<_> =
        separations.iter().map(|s| Arc::at_least(s.left as usize, s.right as usize, s.gap, 0.0)).collect();
    arcs.extend(links.iter().map(|l| Arc::spring(l.upper, l.lower, l.offset, l.weight, l.weight / SOFT_DISTANCE)));
    arcs.extend(pulls::level_and_cluster_arcs(scene, margins, layers));
    arcs.extend(pulls::parallel_arcs(scene, margins, layers));
    arcs.extend(pulls::elbow_arcs(scene, margins, layers));
    let sweeps = if scene.settings.effort == Effort::Fast { 40 } else { 150 };
    let work = |arcs: &[Arc]| (sweeps * arcs.len() as u64).min(sweeps * 100_000 + 10 * arcs.len() as u64);
    let pushes = Pushes::new(layers, &separations);

    if scene.settings.coordinates == Coordinates::Grid {
        let (pitch, mut x) = on_grid(scene, &pushes);
        arcs.extend(scene.rows.columns.iter().enumerate().skip(1).map(|(cell, _)| Arc::rigid(0, cell, x[cell] - x[0])));
        simplex::minimise(&arcs, &mut x, TOLERANCE, work(&arcs));
        return Across { x, pitch };
    }
    let rough: Vec<_> = layers.vertices.iter().map(|vertex| vertex.rough).collect();
    let (rightwards, leftwards) = (pushes.rightwards(rough.clone()), pushes.leftwards(rough));
    let mut x: Vec<_> = rightwards.iter().zip(leftwards).map(|(a, b)| (a + b) / 2.0).collect();
    if !separations.is_empty() || links.iter().any(|link| link.offset != 0.0) {
        add_borders(scene, margins, layers, &links, &mut arcs, &mut x);
        simplex::minimise(&arcs, &mut x, TOLERANCE, work(&arcs));
        let (fans, plain) = (Fans::new(scene.graph(), layers, &links), arcs.len());
        // Centring makes the fans above wider, so it takes a second go.
        for _ in 0..2 {
            arcs.truncate(plain);
            arcs.extend(fans.centring(&x));
            if arcs.len() > plain {
                simplex::minimise(&arcs, &mut x, TOLERANCE, work(&arcs) / 3);
            }
        }
        if let Some(more) =
            pulls::straightening(scene, margins, layers, &links, &x).filter(|_| count <= MOST_STRAIGHTENED)
        {
            arcs.extend(more);
            simplex::minimise(&arcs, &mut x, TOLERANCE, work(&arcs) / 3);
        }
        x = (0..count as u32).map(|vertex| x[layers.track(vertex)]).collect();
    } else {
        x.fill(0.0);
    }
    debug_assert!(
        separations.iter().all(|s| is_apart(x[s.left as usize], x[s.right as usize], s.gap)),
        "neighbours overlap"
    );
    let widths = margins.solids.iter().map(|solid| solid.size().x + scene.diagram.spacing.nodes);
    Across { x, pitch: widths.sum::<f64>() / margins.solids.len() as f64 }
}

/// Up to the rounding of large coordinates.
fn is_apart(left: f64, right: f64, gap: f64) -> bool {
    right - left >= gap - 1e-3 - 1e-9 * left.abs()
}

fn separations(scene: &Scene, margins: &Margins, layers: &Layers) -> Vec<Separation> {
    let mut list: Vec<Separation> = Vec::new();
    // Vertices that stay neighbours over many layers need only one entry.
    let mut latest = vec![usize::MAX; layers.vertices.len()];
    for (layer, row) in layers.rows.iter().enumerate() {
        for pair in row.windows(2).filter(|pair| layers.track(pair[0]) != layers.track(pair[1])) {
            let (left, right) = (pair[0] as usize, pair[1] as usize);
            let room = layers.extent(margins, left, layer).max.x - layers.extent(margins, right, layer).min.x;
            let gap = room + spacing(scene, margins, layers, left, right, room);
            let (left, right) = (layers.track(pair[0]), layers.track(pair[1]));
            match list.get_mut(latest[right]).filter(|known| known.left == left as u32) {
                Some(known) => known.gap = known.gap.max(gap),
                None => {
                    latest[right] = list.len();
                    list.push(Separation { left: left as u32, right: right as u32, gap });
                }
            }
        }
    }
    for (cluster, &[left, right]) in layers.walls.iter().enumerate() {
        list.push(Separation { left: left as u32, right: right as u32, gap: CaptionRoom::new(scene, cluster).least.x });
    }
    for (index, edge) in scene.graph().edges.iter().enumerate() {
        if matches!(margins.forms[index], Form::Flat(_)) {
            let rising = scene.rows.x[edge.upper] < scene.rows.x[edge.lower];
            let (left, right) = if rising { (edge.upper, edge.lower) } else { (edge.lower, edge.upper) };
            let wish = scene.edge(index);
            let label = scene
                .label_size(index)
                .filter(|_| !margins.edge_labels.contains_key(&index))
                .map_or(0.0, |size| size.x + 2.0 * LABEL_GAP);
            let length = label.max(scene.diagram.spacing.nodes * wish.min_length.max(1) as f64)
                + wish.tail.arrow_length
                + wish.head.arrow_length;
            let gap = margins.solids[left].max.x + length - margins.solids[right].min.x;
            list.push(Separation { left: left as u32, right: right as u32, gap });
        }
    }
    list
}

/// The empty space between two neighbours in a row, which take `room` between them themselves.
fn spacing(scene: &Scene, margins: &Margins, layers: &Layers, left: usize, right: usize, room: f64) -> f64 {
    let nodes = scene.diagram.spacing.nodes;
    let pen = |vertex: usize| match layers.vertices[vertex].kind {
        Kind::Run(edge) => scene.edge(edge).pen_width / 2.0,
        _ => 0.0,
    };
    let clearance = scene.clearance() + (pen(left) + pen(right) - 1.0).max(0.0);
    // An edge must not be taken for the frame, however small the margin.
    let margin = |cluster: usize, inner: usize| match layers.vertices[inner].kind {
        Kind::Run(_) => scene.cluster(cluster).margin.max(0.7 * clearance).max(BETWEEN_WALLS),
        _ => scene.cluster(cluster).margin,
    };
    match (layers.vertices[left].kind, layers.vertices[right].kind) {
        (Kind::Wall(a), Kind::Wall(b)) if a == b => 0.0,
        (Kind::Wall(c), _) if layers.walls[c][0] == left => margin(c, right) + CaptionRoom::new(scene, c).before.x,
        (_, Kind::Wall(c)) if layers.walls[c][1] == right => margin(c, left) + CaptionRoom::new(scene, c).after.x,
        (Kind::Node(_), Kind::Node(_)) => nodes,
        (Kind::Run(a), Kind::Run(b)) if room == 0.0 => {
            let edges = [a, b];
            let unseen = |edge: &usize| !scene.edge(*edge).visible || matches!(margins.forms[*edge], Form::Merged(_));
            if edges.iter().all(unseen) { 0.0 } else { clearance }
        }
        (Kind::Run(_), Kind::Run(_)) => clearance.max(FROM_FOREIGN_LABEL + 2.0),
        _ => clearance,
    }
}

/// Adds a variable on either side of everything, and a pull between the two.
fn add_borders(
    scene: &Scene,
    margins: &Margins,
    layers: &Layers,
    links: &[Link],
    arcs: &mut Vec<Arc>,
    x: &mut Vec<f64>,
) {
    let (left, right) = (x.len(), x.len() + 1);
    let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
    for (layer, row) in layers.rows.iter().enumerate() {
        let Some((&first, &last)) = row.first().zip(row.last()) else { continue };
        let extent = |vertex: u32| layers.extent(margins, vertex as usize, layer);
        let (before, after, first, last) =
            (-extent(first).min.x, extent(last).max.x, layers.track(first), layers.track(last));
        arcs.extend([Arc::at_least(left, first, before, 0.0), Arc::at_least(last, right, after, 0.0)]);
        (least, most) = (least.min(x[first] - before), most.max(x[last] + after));
    }

    // A heavy edge is about to become vertical, so its present slant says nothing of the page.
    let slant = |link: &Link| link.weight.min(ORDINARY_PULL) * (x[link.lower] - x[link.upper] - link.offset).abs();
    let travel: f64 = links.iter().map(slant).sum();
    let is_too_wide = scene.graph().is_cramped && most - least > Screen::new(scene.diagram, scene.settings).readable;
    let weight = PAGE_WIDTH_WEIGHTS[usize::from(is_too_wide)];
    arcs.push(Arc::at_least(left, right, 0.0, 0.01 + weight * travel / (most - least + 1.0)));
    x.extend([least, most]);
}

/// Makes positions feasible by pushing vertices one way.
struct Pushes<'a> {
    order: &'a [u32],
    on_the_left: Lists<Separation>,
}

impl<'a> Pushes<'a> {
    fn new(layers: &'a Layers, separations: &[Separation]) -> Self {
        Self {
            order: &layers.order,
            on_the_left: Lists::new(layers.vertices.len(), separations.iter().map(|&s| (s.right as usize, s))),
        }
    }

    fn rightwards(&self, mut x: Vec<f64>) -> Vec<f64> {
        for s in self.order.iter().flat_map(|&vertex| &self.on_the_left[vertex as usize]) {
            x[s.right as usize] = x[s.right as usize].max(x[s.left as usize] + s.gap);
        }
        x
    }

    fn leftwards(&self, mut x: Vec<f64>) -> Vec<f64> {
        for s in self.order.iter().rev().flat_map(|&vertex| &self.on_the_left[vertex as usize]) {
            x[s.left as usize] = x[s.left as usize].min(x[s.right as usize] - s.gap);
        }
        x
    }
}

/// The smallest pitch at which all cells can stand on their columns, with feasible positions.
fn on_grid(scene: &Scene, pushes: &Pushes) -> (f64, Vec<f64>) {
    let columns = &scene.rows.columns;
    let total: f64 = pushes.on_the_left.iter().flatten().map(|separation| separation.gap).sum();
    let positions = |pitch: f64| {
        let mut x: Vec<_> = columns.iter().map(|&column| column as f64 * pitch).collect();
        x.resize(pushes.order.len(), -total);
        pushes.rightwards(x)
    };
    let fits = |pitch: f64| positions(pitch).iter().zip(columns).all(|(&x, &column)| x <= column as f64 * pitch);
    let widest = (0..scene.graph().nodes.len()).map(|node| scene.outline(node).half.x).fold(0.0, f64::max);
    let (mut low, mut high) =
        (widest + scene.diagram.spacing.nodes, total + 2.0 * widest + scene.diagram.spacing.nodes);
    while high - low > 0.1 + 1e-9 * high {
        let middle = (low + high) / 2.0;
        *(if fits(middle) { &mut high } else { &mut low }) = middle;
    }
    (high, positions(high))
}
