//! Takes the anchors, lanes and heights, and draws each edge: a polyline that passes all in its way, pulled taut,
//! and then rounded into a spline.

mod clearance;
mod curve;
mod finish;
mod paths;
mod shallow;
mod straight;
mod taut;

pub(crate) use curve::straight_to;
pub(super) use finish::edges;
pub(super) use paths::Router;
