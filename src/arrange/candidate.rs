//! An arrangement together with the columns of the grid that stand for it.

use super::arrangement::Arrangement;
use super::grid::Grid;
use super::search::Search;
use crate::order::ties;

pub(super) struct Candidate<'a> {
    pub search: Search<'a>,
    pub columns: Vec<usize>,
    pub value: f64,
}

impl<'a> Candidate<'a> {
    pub fn new(grid: &Grid, search: Search<'a>, columns: Vec<usize>) -> Self {
        Self { value: grid.problem.value(&columns), search, columns }
    }

    /// Mirrors the drawing and sorts twins towards the order of the input, where that costs nothing.
    pub fn follow_input_order(&mut self, grid: &Grid) {
        let (space, problem) = (self.search.space.clone(), &grid.problem);
        let (network, rules, scored) = (&space.network, &space.rules, &mut self.search.scored);
        let signature = |node: usize| {
            let mut neighbours: Vec<_> =
                network.neighbours[node].iter().map(|n| (n.block, n.weight.to_bits())).collect();
            let far_port = |s: &super::network::Segment| match s.upper as usize == node {
                true => (s.lower, s.lower_port),
                false => (s.upper, s.upper_port),
            };
            let mut ports: Vec<_> = network.slants_at[node].iter().map(far_port).collect();
            neighbours.sort_unstable();
            ports.sort_unstable();
            (neighbours, ports)
        };
        let input: Vec<_> = (0..network.node_count).collect();
        // The trees go last: there the order of the edges counts, not that of the nodes.
        let classes = [ties::twins(problem, &input, signature), network.written.rows.clone()].concat();
        for variant in ties::variants(problem, &self.columns, &input, &classes) {
            let present = &scored.arrangement;
            let turned = if variant.is_mirrored { present.mirrored() } else { present.clone() };
            let mut places: Vec<_> = turned.rank.into_iter().zip(turned.x).collect();
            ties::sort_classes(&mut places, &classes);
            let arrangement = Arrangement::from_places(&places);
            let (value, cost) = (problem.value(&variant.columns), rules.cost(network, &arrangement));
            let is_free = value <= self.value || !grid.overlay.is_empty();
            // Twins may differ in width, so a sorted row is only nearly as narrow.
            if is_free && cost <= scored.cost && network.width(&arrangement.order) <= 1.03 * scored.width + 30.0 {
                (scored.arrangement, scored.cost, self.columns, self.value) =
                    (arrangement, cost, variant.columns, value);
                return;
            }
        }
    }
}
