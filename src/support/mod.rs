//! Helpers that several stages share. None of them imports a stage.

pub(crate) mod bezier;
pub(crate) mod clock;
pub(crate) mod geometry;
pub(crate) mod history;
pub(crate) mod inversions;
pub(crate) mod lists;
pub(crate) mod obstacles;
pub(crate) mod random;
pub(crate) mod simplex;
pub(crate) mod skyline;
