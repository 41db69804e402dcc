//! The largest input that is read. Each limit is checked before the memory is taken.

use crate::error::Error;

pub(crate) const FILE_BYTES: usize = 256 << 20;
pub(crate) const NESTING: usize = 256;
pub(crate) const NODES: usize = 1_000_000;
/// Counted after `{…} -> {…}` is expanded, and before `strict` merges any.
pub(crate) const EDGES: usize = 5_000_000;
pub(crate) const SUBGRAPHS: usize = 1_000_000;
pub(crate) const GRAPHS: usize = 100_000;
/// Attributes copied from defaults, and members collected from subgraphs at the ends of edges.
/// A short file can ask for quadratically many of either.
pub(crate) const COPIES: usize = 50_000_000;

pub(crate) fn check_file_size(bytes: usize) -> Result<(), Error> {
    if bytes > FILE_BYTES {
        return Err(Error::TooLarge(format!("the input is larger than the limit of {} MiB", FILE_BYTES >> 20)));
    }
    Ok(())
}

pub(super) fn check(count: usize, limit: usize, what: &str, line: usize) -> Result<(), Error> {
    if count > limit {
        return Err(Error::TooLarge(format!("line {line} passes the limit of {limit} {what}")));
    }
    Ok(())
}

/// What the graphs of one file have used so far.
#[derive(Default)]
pub(super) struct Tally {
    nodes: usize,
    edges: usize,
    subgraphs: usize,
    copies: usize,
    /// The line being read, for messages.
    pub line: usize,
}

impl Tally {
    pub fn add_node(&mut self) -> Result<(), Error> {
        self.nodes += 1;
        check(self.nodes, NODES, "nodes", self.line)
    }

    pub fn add_subgraph(&mut self) -> Result<(), Error> {
        self.subgraphs += 1;
        check(self.subgraphs, SUBGRAPHS, "subgraphs", self.line)
    }

    pub fn add_edges(&mut self, count: usize) -> Result<(), Error> {
        self.edges = self.edges.saturating_add(count);
        check(self.edges, EDGES, "edges", self.line)
    }

    pub fn add_copies(&mut self, count: usize) -> Result<(), Error> {
        self.copies += count;
        check(self.copies, COPIES, "copied attributes and subgraph members", self.line)
    }
}
