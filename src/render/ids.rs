//! The ids of the links inside an object, as dot forms them.

use crate::diagram::Anchor;

#[derive(Default)]
pub(super) struct AnchorIds {
    owner: String,
    cells: usize,
}

impl AnchorIds {
    /// `owner` is the id of the graph, cluster, node or edge.
    pub fn of(owner: &str) -> Self {
        Self { owner: owner.to_owned(), cells: 0 }
    }

    pub fn next(&mut self, anchor: &Anchor) -> String {
        match (&anchor.id, anchor.part) {
            (Some(own), _) => own.clone(),
            (None, Some(part)) => format!("{}-{part}", self.owner),
            (None, None) => {
                self.cells += 1;
                format!("{}_{}", self.owner, self.cells - 1)
            }
        }
    }
}
