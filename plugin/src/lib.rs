//! The Rust half of the Graphviz plugin: DOT text in, positions out through callbacks. `mlvo.h`
//! declares the same types for the C half. No panic leaves this crate.

use std::ffi::{CString, c_char, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};

use mlvo_layout::{Error, Layout, Options};

/// In Graphviz's coordinates, where y grows upwards. NaN stands for no point.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Point {
    x: f64,
    y: f64,
}

/// The graph or a cluster.
#[repr(C)]
pub struct Frame {
    lower_left: Point,
    upper_right: Point,
    label: Point,
}

#[repr(C)]
pub struct Route {
    curve: *const Point,
    curve_length: usize,
    tail_tip: Point,
    head_tip: Point,
    label: Point,
    xlabel: Point,
    tail_label: Point,
    head_label: Point,
}

/// Objects are named by their place in the text, and -1 is no cluster. Pointers hold only during the call.
#[repr(C)]
pub struct Receiver {
    state: *mut c_void,
    graph: extern "C" fn(state: *mut c_void, frame: &Frame),
    /// Parents come first.
    cluster: extern "C" fn(state: *mut c_void, subgraph: usize, parent: isize, frame: &Frame),
    node: extern "C" fn(state: *mut c_void, index: usize, cluster: isize, centre: Point, xlabel: Point),
    edge: extern "C" fn(state: *mut c_void, index: usize, route: &Route),
    message: extern "C" fn(is_error: bool, text: *const c_char),
}

/// Lays out the first graph of a DOT text, and tells `receiver` the result or an error.
///
/// # Safety
///
/// `text` must point to `length` readable bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mlvo_lay_out(text: *const u8, length: usize, receiver: &Receiver) {
    // SAFETY: the caller promises it.
    let text = unsafe { std::slice::from_raw_parts(text, length) };
    receiver.guard(|| {
        let layout = mlvo_layout::lay_out(&mlvo_layout::dot::read(text)?.graphs[0], &Options::default())?;
        // Graphviz draws, and has its own say on fonts, colours, images and the like.
        for warning in layout.warnings().iter().filter(|warning| warning.message.contains("mlvo_")) {
            receiver.say(false, &warning.message);
        }
        receiver.deliver(&layout);
        Ok(())
    });
}

impl Receiver {
    fn guard(&self, job: impl FnOnce() -> Result<(), Error>) {
        match catch_unwind(AssertUnwindSafe(job)) {
            Ok(Ok(())) => {}
            Ok(Err(error)) => self.say(true, &error.to_string()),
            Err(_) => self.say(true, "the layout failed with an internal error"),
        }
    }

    fn say(&self, is_error: bool, text: &str) {
        let text = CString::new(text.replace(char::is_control, " ")).unwrap_or_default();
        (self.message)(is_error, text.as_ptr());
    }

    fn deliver(&self, layout: &Layout) {
        let size = layout.size();
        let point = |[x, y]: [f64; 2]| Point { x, y: size[1] - y };
        let optional = |place: Option<[f64; 2]>| point(place.unwrap_or([f64::NAN; 2]));
        let frame = |[x, y]: [f64; 2], [width, height]: [f64; 2], label| Frame {
            lower_left: point([x - width / 2.0, y + height / 2.0]),
            upper_right: point([x + width / 2.0, y - height / 2.0]),
            label: optional(label),
        };

        (self.graph)(self.state, &frame(size.map(|side| side / 2.0), size, layout.label()));
        let clusters: Vec<_> = layout.clusters().collect();
        let subgraph = |cluster: Option<usize>| cluster.map_or(-1, |index| clusters[index].subgraph.cast_signed());
        for cluster in &clusters {
            let parent = subgraph(cluster.parent);
            (self.cluster)(self.state, cluster.subgraph, parent, &frame(cluster.centre, cluster.size, cluster.label));
        }
        for (index, node) in layout.nodes().enumerate() {
            (self.node)(self.state, index, subgraph(node.cluster), point(node.centre), optional(node.outer_label));
        }
        for edge in layout.edges() {
            let curve: Vec<_> = edge.curve.iter().copied().map(point).collect();
            let route = Route {
                curve: curve.as_ptr(),
                curve_length: curve.len(),
                tail_tip: optional(edge.tail_tip),
                head_tip: optional(edge.head_tip),
                label: optional(edge.label),
                xlabel: optional(edge.outer_label),
                tail_label: optional(edge.tail_label),
                head_label: optional(edge.head_label),
            };
            (self.edge)(self.state, edge.index, &route);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;

    #[test]
    fn a_panic_becomes_an_error_message() {
        static ERRORS: AtomicUsize = AtomicUsize::new(0);
        extern "C" fn graph(_: *mut c_void, _: &Frame) {}
        extern "C" fn cluster(_: *mut c_void, _: usize, _: isize, _: &Frame) {}
        extern "C" fn node(_: *mut c_void, _: usize, _: isize, _: Point, _: Point) {}
        extern "C" fn edge(_: *mut c_void, _: usize, _: &Route) {}
        extern "C" fn message(is_error: bool, _: *const c_char) {
            ERRORS.fetch_add(is_error.into(), Ordering::Relaxed);
        }
        Receiver { state: std::ptr::null_mut(), graph, cluster, node, edge, message }.guard(|| panic!("on purpose"));
        assert_eq!(ERRORS.load(Ordering::Relaxed), 1);
    }
}
