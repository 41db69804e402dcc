//! Deals the cells that annealing gave to interchangeable nodes in the order of the input.

use super::model::Model;

/// Nodes with one cluster and the same limits take their cells row by row. The children of a tree take
/// them from left to right, as their written order asks. `keys` may be empty.
pub(super) fn sort(model: &Model, levels: &mut [usize], keys: &mut [f64]) {
    let graph = model.graph;
    let mut edge_of_child = vec![None; levels.len()];
    graph
        .families
        .iter()
        .flat_map(|family| &family.children)
        .for_each(|child| edge_of_child[child.node] = Some(child.edge));
    let entry = |node: usize| {
        let limits = model.limits.each_ref().map(|side| {
            let mut limits = side[node].to_vec();
            limits.sort();
            limits
        });
        ((graph.nodes[node].cluster, limits), edge_of_child[node], node)
    };
    let mut nodes: Vec<_> = (0..levels.len()).map(entry).collect();
    nodes.sort_unstable();
    for class in nodes.chunk_by(|a, b| a.0 == b.0).filter(|class| class.len() > 1) {
        let mut cells: Vec<_> = class.iter().map(|entry| (levels[entry.2], keys.get(entry.2).copied())).collect();
        cells.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        if class[0].1.is_some() {
            // Without keys, each row is spread evenly.
            let place = |row: &[(usize, Option<f64>)], index: usize| {
                row[index].1.unwrap_or((index as f64 + 0.5) / row.len() as f64)
            };
            let rows = cells.chunk_by(|a, b| a.0 == b.0);
            let mut placed: Vec<_> =
                rows.flat_map(|row| (0..row.len()).map(move |index| (place(row, index), row[index]))).collect();
            placed.sort_by(|a, b| a.0.total_cmp(&b.0));
            cells = placed.into_iter().map(|(_, cell)| cell).collect();
        }
        for (&(_, _, node), (level, key)) in class.iter().zip(cells) {
            levels[node] = level;
            keys.get_mut(node).into_iter().zip(key).for_each(|(slot, key)| *slot = key);
        }
    }
}
