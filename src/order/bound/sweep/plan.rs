//! A sequence of the nodes in, what each step reads from the state and writes to it out.

use super::state::{CLUSTER_SLOTS, SLOTS, columns};
use crate::order::Problem;
use crate::support::lists::Lists;

/// Where crossings count, every two edges of a gap are compared.
const MOST_SEGMENTS: usize = 100;

/// The placing of one node. Nodes and clusters are named by their slots in the state.
#[derive(Default)]
pub(super) struct Step {
    pub node: usize,
    pub columns: u32,
    /// Where its column is kept, if a later step needs it.
    pub slot: Option<usize>,
    /// Its edges to earlier nodes, with their weights.
    pub springs: Vec<(usize, f64)>,
    /// For each of those edges and each other edge that it could cross: the slots of its own far end, and
    /// of the other's far and near end.
    pub crossers: Vec<[usize; 3]>,
    /// Its later neighbours.
    pub ahead: Vec<Neighbour>,
    /// Earlier nodes, and whether they must be on its left or on its right.
    pub precedences: Vec<(usize, bool)>,
    /// The clusters that are its siblings on this level, and those around it.
    pub beside: Vec<usize>,
    pub nests: Vec<Nest>,
    /// The least width of each unfinished cluster.
    pub needs: Vec<(usize, u8)>,
    pub freed: Vec<usize>,
    /// The nodes that are kept afterwards.
    pub kept: Vec<usize>,
    pub ends_level: bool,
}

pub(super) struct Neighbour {
    pub weight: f64,
    /// Its edges to the nodes before this step.
    pub springs: Vec<(usize, f64)>,
    pub columns: u32,
}

pub(super) struct Nest {
    pub slot: usize,
    pub siblings: Vec<usize>,
    /// Whether this step places its last node.
    pub is_complete: bool,
}

/// `sequence` takes the levels in turn. `None` if the state has too few slots for it.
pub(super) fn steps(problem: &Problem, sequence: &[usize], precedences: &[(usize, usize)]) -> Option<Vec<Step>> {
    let count = sequence.len();
    let mut turn = vec![0; count];
    sequence.iter().zip(0..).for_each(|(&node, index)| turn[node] = index);
    let springs = springs(problem);
    let ordered = Lists::new(count, precedences.iter().flat_map(|&(a, b)| [(b, (a, true)), (a, (b, false))]));
    let partners = |node: usize| springs[node].iter().map(|to| to.0).chain(ordered[node].iter().map(|to| to.0));
    let mut last_use: Vec<_> =
        (0..count).map(|node| partners(node).map(|other| turn[other]).fold(turn[node], usize::max)).collect();
    // The edges that can cross, from their earlier end to their later, by the level of that.
    let in_turn = |ends: [usize; 2]| if turn[ends[0]] < turn[ends[1]] { ends } else { [ends[1], ends[0]] };
    let depth = problem.nodes.iter().map(|node| node.level + 1).max()?;
    let gaps = Lists::new(depth, segments(problem).map(in_turn).map(|ends| (problem.nodes[ends[1]].level, ends)));
    for gap in gaps.iter().filter(|gap| gap.len() > 1) {
        let last = gap.iter().map(|ends| turn[ends[1]]).max().filter(|_| gap.len() <= MOST_SEGMENTS)?;
        gap.iter().flatten().for_each(|&node| last_use[node] = last_use[node].max(last));
    }
    let sizes: Vec<_> = problem.levels().iter().map(Vec::len).collect();
    let open = |node: usize| {
        let span = problem.nodes[node].pin.map_or(problem.span(sizes[problem.nodes[node].level]), |pin| pin..pin + 1);
        columns(span.start as u8 + 1, span.end as u8)
    };
    let (turns, least_widths) = (problem.cluster_ranges(|node| turn[node]), problem.least_cluster_widths());

    let (mut slots, mut steps) = (Slots([false; SLOTS]), Vec::with_capacity(count));
    // Clusters and nodes with their slots.
    let (mut clusters, mut kept) = (Vec::<(usize, usize)>::new(), Vec::<(usize, usize)>::new());
    let slot_of = |list: &[(usize, usize)], item: usize| list.iter().find(|entry| entry.0 == item).map(|entry| entry.1);
    for (now, &node) in sequence.iter().enumerate() {
        // A cluster of one node is that node.
        let nests = || problem.ancestry(node).filter(|&cluster| turns[cluster].len() > 1);
        for cluster in nests().filter(|&cluster| turns[cluster].start == now) {
            clusters.push((cluster, slots.take_last(CLUSTER_SLOTS)?));
        }
        let within = |parent: Option<usize>, own: Option<usize>| {
            let siblings =
                clusters.iter().filter(|&&(other, _)| problem.clusters[other] == parent && Some(other) != own);
            siblings.map(|entry| entry.1).collect()
        };
        let placed = |node: usize| {
            springs[node].iter().filter_map(|&(other, weight)| Some((slot_of(&kept, other)?, weight))).collect()
        };
        let nest = |cluster: usize| {
            let siblings = within(problem.clusters[cluster], Some(cluster));
            Some(Nest { slot: slot_of(&clusters, cluster)?, siblings, is_complete: turns[cluster].end == now + 1 })
        };
        let gap = &gaps[problem.nodes[node].level];
        let others =
            |own: usize| gap.iter().filter(move |ends| ends[0] != own).map(move |ends| [own, ends[0], ends[1]]);
        let crossers = gap.iter().filter(|ends| ends[1] == node).flat_map(|ends| others(ends[0]));
        let in_slots = |[a, b, c]: [usize; 3]| Some([slot_of(&kept, a)?, slot_of(&kept, b)?, slot_of(&kept, c)?]);
        let later = springs[node].iter().filter(|to| turn[to.0] > now);
        let unfinished = clusters.iter().filter(|entry| turns[entry.0].end > now + 1);
        let mut step = Step {
            node,
            columns: open(node),
            springs: placed(node),
            crossers: crossers.filter_map(in_slots).collect(),
            ahead: later
                .map(|&(other, weight)| Neighbour { weight, springs: placed(other), columns: open(other) })
                .collect(),
            precedences: ordered[node]
                .iter()
                .filter_map(|&(other, side)| Some((slot_of(&kept, other)?, side)))
                .collect(),
            beside: within(nests().next(), None),
            nests: nests().filter_map(nest).collect(),
            needs: unfinished.map(|&(cluster, slot)| (slot, least_widths[cluster] as u8)).collect(),
            ends_level: sequence
                .get(now + 1)
                .is_none_or(|&next| problem.nodes[next].level != problem.nodes[node].level),
            ..Step::default()
        };
        step.freed.extend(kept.extract_if(.., |entry| last_use[entry.0] == now).map(|entry| entry.1));
        let finished = clusters.extract_if(.., |entry| step.ends_level && turns[entry.0].end <= now + 1);
        step.freed.extend(finished.flat_map(|entry| entry.1..entry.1 + CLUSTER_SLOTS));
        step.freed.iter().for_each(|&slot| slots.0[slot] = false);
        if last_use[node] > now {
            step.slot = Some(slots.take_first()?);
            kept.extend(step.slot.map(|slot| (node, slot)));
        }
        step.kept = kept.iter().map(|entry| entry.1).collect();
        steps.push(step);
    }
    Some(steps)
}

/// The ends of the edges whose crossings have a price.
pub(super) fn segments(problem: &Problem) -> impl Iterator<Item = [usize; 2]> + Clone {
    let priced = problem.edges.iter().filter(|edge| problem.prices().1 > 0.0 && problem.can_cross(edge));
    priced.map(|edge| [edge.upper, edge.lower])
}

/// Each node's neighbours in rising order, with the weight of all edges to them.
pub(super) fn springs(problem: &Problem) -> Lists<(usize, f64)> {
    let mut weights = std::collections::BTreeMap::new();
    for edge in problem.edges.iter().filter(|edge| edge.upper != edge.lower && problem.prices().0 * edge.weight > 0.0) {
        for ends in [(edge.upper, edge.lower), (edge.lower, edge.upper)] {
            *weights.entry(ends).or_insert(0.0) += edge.weight;
        }
    }
    Lists::new(problem.nodes.len(), weights.iter().map(|(&(node, other), &weight)| (node, (other, weight))))
}

/// Which slots are in use. Nodes fill them from the front, and clusters from the back.
struct Slots([bool; SLOTS]);

impl Slots {
    fn take_first(&mut self) -> Option<usize> {
        let slot = self.0.iter().position(|&used| !used)?;
        self.0[slot] = true;
        Some(slot)
    }

    fn take_last(&mut self, count: usize) -> Option<usize> {
        let first = self.0.windows(count).rposition(|slots| !slots.contains(&true))?;
        self.0[first..][..count].fill(true);
        Some(first)
    }
}
