//! Which edges may join into one trunk at a node.

/// What an end must have in common with others at its node to join them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Likeness {
    /// A number for the look of the edge.
    Look(u32),
    /// A number for its `samehead` or `sametail`.
    Name(u32),
}

/// Equal for ends that may share a trunk.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TrunkKey {
    pub(super) node: u32,
    pub(super) cluster: Option<u32>,
    pub(super) at_head: bool,
    pub(super) likeness: Likeness,
}

impl TrunkKey {
    /// Whether the input asks for this trunk by name.
    pub fn is_named(self) -> bool {
        matches!(self.likeness, Likeness::Name(_))
    }
}
