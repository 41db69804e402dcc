//! Chooses levels: a diagram in, a level graph for each component out.
//!
//! Pins and rank sets are kept. Edges are as short as their weights and least lengths allow, and
//! point downwards unless they close a cycle.

mod components;
mod constraints;
mod graph;
mod ranking;

pub(crate) use components::{Component, split};
pub(crate) use graph::{Edge, LevelGraph, Node};
pub(crate) use ranking::levellings;
