//! The bound over the order of pairs: the paper's semidefinite relaxation, inside branch and bound.

pub(in crate::order) mod branch;
pub(in crate::order) mod cells;
pub(in crate::order) mod sdp;
mod sides;
pub(in crate::order) mod symmetry;
