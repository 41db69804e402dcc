//! The graph's main sideways direction, in linear time.
//!
//! Among positions of unit variance within the levels, the least non-verticality belongs to an
//! eigenvector of the Laplacian. It is sought among combinations of the distances from a few
//! far-apart nodes, which vary slowly however large the graph is.

use nalgebra::{DMatrix, DVector};

use super::graph::Graph;
use crate::support::random::Random;

const PIVOTS: usize = 12;
const SMOOTHING_SWEEPS: usize = 6;

/// A position for each node. Only their order within a level has meaning.
pub(super) fn keys(graph: &Graph, random: &mut Random) -> Vec<f64> {
    let count = graph.vacancy();
    let mut basis: Vec<DVector<f64>> = Vec::new();
    let mut nearest = vec![f64::INFINITY; count];
    let mut pivot = random.below(count);
    for _ in 0..PIVOTS {
        let mut vector = distances(graph, pivot);
        nearest.iter_mut().zip(&vector).for_each(|(nearest, &distance)| *nearest = nearest.min(distance));
        pivot = (0..count).max_by(|&a, &b| nearest[a].total_cmp(&nearest[b])).unwrap_or(0);
        for _ in 0..SMOOTHING_SWEEPS {
            smooth(graph, &mut vector);
        }
        let mut vector = DVector::from_vec(vector);
        for earlier in &basis {
            vector.axpy(-vector.dot(earlier), earlier, 1.0);
        }
        basis.extend(vector.try_normalize(1e-6));
    }
    if basis.is_empty() {
        return nearest;
    }
    let mut energy = DMatrix::zeros(basis.len(), basis.len());
    for (index, vector) in basis.iter().enumerate() {
        let force = |node: usize, _| {
            graph.neighbours[node]
                .iter()
                .map(|neighbour| neighbour.weight * (vector[node] - vector[neighbour.node as usize]))
                .sum()
        };
        let forces = DVector::from_fn(count, force);
        (index..basis.len()).for_each(|other| energy[(other, index)] = forces.dot(&basis[other]));
    }
    let Some(modes) = energy.try_symmetric_eigen(1e-9, 1000) else { return nearest };
    let mix = modes.eigenvectors.column(modes.eigenvalues.imin());
    (0..count).map(|node| basis.iter().zip(mix).map(|(vector, share)| share * vector[node]).sum()).collect()
}

/// Edges on the shortest path from `source`; other components follow, each beyond the last.
fn distances(graph: &Graph, source: usize) -> Vec<f64> {
    let mut distances = vec![f64::NAN; graph.vacancy()];
    let mut queue = std::collections::VecDeque::new();
    let mut farthest = -1.0;
    for root in std::iter::once(source).chain(0..distances.len()) {
        if distances[root].is_nan() {
            distances[root] = farthest + 1.0;
            queue.push_back(root);
        }
        while let Some(node) = queue.pop_front() {
            farthest = distances[node];
            for next in graph.neighbours[node].iter().map(|neighbour| neighbour.node as usize) {
                if distances[next].is_nan() {
                    distances[next] = farthest + 1.0;
                    queue.push_back(next);
                }
            }
        }
    }
    distances
}

/// Moves each node towards its neighbours, and centres each level.
fn smooth(graph: &Graph, positions: &mut [f64]) {
    for level in &graph.levels {
        for &node in level {
            if let Some((centre, _)) = graph.barycentre(node, positions, |_| true) {
                positions[node] = 0.3 * positions[node] + 0.7 * centre;
            }
        }
        let mean = level.iter().map(|&node| positions[node]).sum::<f64>() / level.len() as f64;
        level.iter().for_each(|&node| positions[node] -= mean);
    }
}
