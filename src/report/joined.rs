//! One report for a diagram that was laid out in pieces.

use super::{Component, EdgeCells, NodeCell, Report};

/// The report of a piece, with the index that each of its nodes and edges has in the whole.
pub(crate) struct Piece<'a> {
    pub report: &'a Report,
    pub nodes: &'a [usize],
    pub edges: &'a [usize],
    /// The node that stands for it in another piece.
    pub inside: Option<usize>,
}

impl Report {
    /// The grids of all pieces stand side by side. The last is the outermost, and gives the time and the history.
    pub(crate) fn joined(pieces: &[Piece]) -> Self {
        let mut whole = pieces[pieces.len() - 1].report.clone();
        (whole.width, whole.crossings, whole.non_verticality) = (0, 0, 0.0);
        let (mut nodes, mut edges, mut components) = (Vec::new(), Vec::new(), Vec::new());
        for &Piece { report, nodes: node_ids, edges: edge_ids, inside } in pieces {
            let first = whole.width;
            let node = |cell: &NodeCell| NodeCell { column: first + cell.column, ..cell.clone() };
            let edge = |way: &EdgeCells| EdgeCells {
                columns: way.columns.iter().map(|column| first + column).collect(),
                ..way.clone()
            };
            let component = |own: &Component| Component { first_column: first + own.first_column, ..own.clone() };
            nodes.extend(node_ids.iter().zip(report.nodes.iter().map(node)));
            edges.extend(edge_ids.iter().zip(report.edges.iter().map(edge)));
            components.extend(report.components.iter().map(|own| (inside, component(own))));
            whole.width += report.width;
            whole.crossings += report.crossings;
            whole.non_verticality += report.non_verticality;
        }
        (whole.nodes, whole.edges) = (by_index(nodes), by_index(edges));
        let name = |node: usize| whole.nodes[node].name.clone();
        whole.components =
            components.into_iter().map(|(inside, own)| Component { inside: inside.map(name), ..own }).collect();
        whole.add_up();
        whole
    }

    /// The number of nodes in the input.
    pub(crate) fn node_count(&self) -> usize {
        // What lies in a cluster is one component.
        self.nodes.len() - self.components.iter().filter(|component| component.inside.is_some()).count()
    }
}

fn by_index<T>(mut items: Vec<(&usize, T)>) -> Vec<T> {
    items.sort_by_key(|item| item.0);
    items.into_iter().map(|item| item.1).collect()
}
