//! Settles ties: of placements that cost the same, the one most like a reference order wins.

use crate::order::Problem;
use crate::support::inversions;

/// `columns` and their mirror image, each with its `classes` sorted, if they keep every constraint and are nearer
/// to `reference`: the nearest first. They may cost more. `reference` orders the first nodes of each level; later ones do not count.
pub(crate) fn variants(
    problem: &Problem,
    columns: &[usize],
    reference: &[usize],
    classes: &[Vec<usize>],
) -> Vec<Vec<usize>> {
    let mut nodes: Vec<_> = (0..reference.len()).collect();
    nodes.sort_unstable_by_key(|&node| (problem.nodes[node].level, reference[node]));
    let disorder = |columns: &[usize]| {
        inversions::count(&mut nodes.iter().map(|&node| (problem.nodes[node].level, columns[node])).collect::<Vec<_>>())
    };
    let mut mirrored = columns.to_vec();
    for level in problem.levels() {
        let span = problem.span(level.len());
        level.into_iter().for_each(|node| mirrored[node] = span.start + span.end - 1 - mirrored[node]);
    }
    let present = disorder(columns);
    let mut variants: Vec<_> = [columns.to_vec(), mirrored]
        .into_iter()
        .filter_map(|mut columns| {
            sort_classes(&mut columns, classes);
            let disorder = disorder(&columns);
            (disorder < present && problem.admits(&columns)).then_some((disorder, columns))
        })
        .collect();
    variants.sort_by_key(|variant| variant.0);
    variants.into_iter().map(|variant| variant.1).collect()
}

/// Deals the places that the nodes of each class have to those nodes in their order.
pub(crate) fn sort_classes<Place: Copy + PartialOrd>(places: &mut [Place], classes: &[Vec<usize>]) {
    for class in classes {
        let mut taken: Vec<_> = class.iter().map(|&node| places[node]).collect();
        taken.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        class.iter().zip(taken).for_each(|(&node, place)| places[node] = place);
    }
}

/// The classes of twins, each in the order of `reference`: nodes without pin or precedence that have
/// the same level, cluster and `signature`.
pub(crate) fn twins<Signature: Ord>(
    problem: &Problem,
    reference: &[usize],
    signature: impl Fn(usize) -> Signature,
) -> Vec<Vec<usize>> {
    let mut is_free: Vec<_> = problem.nodes.iter().map(|node| node.pin.is_none()).collect();
    problem.precedences.iter().for_each(|&(left, right)| (is_free[left], is_free[right]) = (false, false));
    let entry = |node: usize| {
        ((problem.nodes[node].level, problem.nodes[node].cluster, signature(node)), reference[node], node)
    };
    let mut nodes: Vec<_> = (0..reference.len()).filter(|&node| is_free[node]).map(entry).collect();
    nodes.sort_unstable();
    let classes = nodes.chunk_by(|a, b| a.0 == b.0).filter(|class| class.len() > 1);
    classes.map(|class| class.iter().map(|entry| entry.2).collect()).collect()
}
