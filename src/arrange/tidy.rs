//! Decides between equally good arrangements by the order of the input.

use std::collections::BTreeMap;

use super::grid::Grid;
use super::rules::Rules;
use super::untangle::Candidate;
use crate::diagram::Diagram;
use crate::support::inversions;

/// Mirrors the drawing and sorts interchangeable nodes, where that costs nothing.
pub(super) fn follow_input_order(diagram: &Diagram, grid: &Grid, rules: &Rules, chosen: &mut Candidate) {
    let twins = twins(diagram, grid);
    let mut mirrored =
        Candidate { scored: chosen.scored.clone(), columns: mirrored_columns(grid, &chosen.columns), value: 0.0 };
    mirrored.scored.arrangement = chosen.scored.arrangement.mirrored();
    let plain = Candidate { scored: chosen.scored.clone(), columns: chosen.columns.clone(), value: 0.0 };
    for mut option in [plain, mirrored] {
        twins.iter().for_each(|nodes| sort(&mut option, nodes));
        if disorder(grid, &option.columns) >= disorder(grid, &chosen.columns) || !grid.problem.admits(&option.columns) {
            continue;
        }
        option.value = grid.problem.value(&option.columns);
        option.scored.cost = rules.cost(&grid.blocks, &option.scored.arrangement);
        if option.value <= chosen.value && option.scored.cost <= chosen.scored.cost {
            *chosen = option;
        }
    }
}

fn mirrored_columns(grid: &Grid, columns: &[usize]) -> Vec<usize> {
    let mut sums = vec![grid.problem.width - 1; grid.graph.level_count];
    if grid.problem.align == crate::options::Align::Narrow {
        // A narrow level keeps its span, which may be half a column off centre.
        let mut counts = vec![0; sums.len()];
        grid.problem.nodes.iter().for_each(|cell| counts[cell.level] += 1);
        sums.iter_mut().zip(counts).for_each(|(sum, count)| *sum -= (grid.problem.width - count) % 2);
    }
    grid.problem.nodes.iter().zip(columns).map(|(cell, column)| sums[cell.level] - column).collect()
}

/// The pairs of nodes on a level that stand against their input order.
fn disorder(grid: &Grid, columns: &[usize]) -> u64 {
    let mut cells: Vec<_> = grid.graph.nodes.iter().zip(columns).map(|(node, &column)| (node.level, column)).collect();
    cells.sort_by_key(|&(level, _)| level);
    inversions::count(&mut cells)
}

/// Sets of nodes, in input order, with the same place and the same neighbours.
fn twins(diagram: &Diagram, grid: &Grid) -> Vec<Vec<usize>> {
    let graph = &grid.graph;
    let mut neighbours = vec![Vec::new(); graph.nodes.len()];
    for edge in graph.edges.iter().filter(|edge| !edge.is_loop()) {
        let wish = &diagram.edges[edge.id];
        // A long edge has a track of its own, and a port a place of its own.
        let plain = graph.span(edge) == 1 && wish.tail.port == wish.head.port;
        let kind = (wish.weight.to_bits(), wish.visible, (!plain).then_some(edge.id));
        neighbours[edge.upper].push((edge.lower, kind));
        neighbours[edge.lower].push((edge.upper, kind));
    }
    let mut fixed = vec![false; grid.problem.nodes.len()];
    grid.problem.precedences.iter().for_each(|&(left, right)| (fixed[left], fixed[right]) = (true, true));
    let mut sets = BTreeMap::<_, Vec<usize>>::new();
    for (index, mut neighbours) in neighbours.into_iter().enumerate().filter(|(index, _)| !fixed[*index]) {
        neighbours.sort_unstable();
        sets.entry((graph.nodes[index].level, graph.nodes[index].cluster, neighbours)).or_default().push(index);
    }
    sets.into_values().filter(|set| set.len() > 1).collect()
}

fn sort(candidate: &mut Candidate, nodes: &[usize]) {
    let arrangement = &mut candidate.scored.arrangement;
    let mut places: Vec<_> =
        nodes.iter().map(|&node| (arrangement.rank[node], arrangement.x[node], candidate.columns[node])).collect();
    places.sort_by_key(|place| place.0);
    for (&node, place) in nodes.iter().zip(places) {
        (arrangement.rank[node], arrangement.x[node], candidate.columns[node]) = place;
        arrangement.order[place.0 as usize] = node as u32;
    }
}
