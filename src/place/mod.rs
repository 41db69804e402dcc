//! Takes the rows of one component and gives each node, track and cluster wall its x coordinate.
//!
//! Neighbours in a row do not overlap, with their loops, port stubs and label slots. Everything is
//! in the layout's frame, where levels run downwards.

mod across;
mod layers;
mod margins;
mod outline;
mod ports;
mod scene;
mod slots;

pub(crate) use layers::{CaptionRoom, Layers};
pub(crate) use margins::{Form, Margins};
pub(crate) use outline::Outline;
pub(crate) use ports::{square_length, stub_reach};
pub(crate) use scene::{FROM_FOREIGN_LABEL, LABEL_GAP, LabelSet, SAME_X, Scene, TRACK_SPACING, is_wide_fan};

pub(crate) struct Placement {
    pub margins: Margins,
    pub layers: Layers,
    /// For each vertex of the layers.
    pub x: Vec<f64>,
    /// The distance between columns: exact on the uniform grid, and otherwise typical.
    pub pitch: f64,
}

impl Placement {
    /// The vertices of a layer that lie strictly between two x.
    pub fn between(&self, layer: usize, [from, to]: [f64; 2]) -> impl Iterator<Item = usize> {
        let row = &self.layers.rows[layer];
        let before = |x: f64| row.partition_point(|&vertex| self.x[vertex as usize] < x);
        (before(from.min(to) + SAME_X)..before(from.max(to) - SAME_X)).map(|at| row[at] as usize)
    }

    /// Of the whole component.
    pub fn width(&self) -> f64 {
        let reach =
            |vertex: usize| self.margins.extents.get(vertex).map_or([0.0; 2], |extent| [extent.min.x, extent.max.x]);
        let ends = self.x.iter().enumerate().flat_map(|(vertex, x)| reach(vertex).map(|reach| x + reach));
        ends.clone().fold(f64::NEG_INFINITY, f64::max) - ends.fold(f64::INFINITY, f64::min)
    }
}

/// Leaves slots for the `reserved` labels. `stretch` scales all distances.
pub(crate) fn place(scene: &Scene, reserved: &LabelSet, stretch: f64) -> Placement {
    let margins = Margins::new(scene, reserved);
    let layers = slots::layers(scene, &margins, reserved);
    let across::Across { mut x, pitch } = across::place(scene, &margins, &layers);
    x.iter_mut().for_each(|x| *x *= stretch);
    across::hairs::straighten(scene, &margins, &layers, &mut x);
    Placement { margins, layers, x, pitch: pitch * stretch }
}
