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
pub(crate) use margins::{Form, Margins, Stub};
pub(crate) use outline::Outline;
pub(crate) use ports::{square_length, stub_reach};
pub(crate) use scene::{LABEL_GAP, LabelSet, Scene, TRACK_SPACING};

pub(crate) struct Placement {
    pub margins: Margins,
    pub layers: Layers,
    /// For each vertex of the layers.
    pub x: Vec<f64>,
    /// The distance between columns: exact on the uniform grid, and otherwise typical.
    pub pitch: f64,
}

/// Leaves slots for the `reserved` labels. `stretch` scales all distances.
pub(crate) fn place(scene: &Scene, reserved: &LabelSet, stretch: f64) -> Placement {
    let margins = Margins::new(scene, reserved);
    let layers = slots::layers(scene, &margins, reserved);
    let across::Across { mut x, pitch } = across::place(scene, &margins, &layers);
    x.iter_mut().for_each(|x| *x *= stretch);
    Placement { margins, layers, x, pitch: pitch * stretch }
}
