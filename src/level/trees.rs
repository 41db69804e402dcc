//! Finds the trees of a component: all of it, or those that hang off it, below a node or above one.
//!
//! Only edges that constrain levels count, so what is laid over a tree leaves it one.

use std::collections::HashSet;

use super::graph::LevelGraph;
use crate::diagram::Diagram;
use crate::support::lists::Lists;

/// The roots of whole trees that hang off one node, on one side of it.
#[derive(Clone, Debug)]
pub(crate) struct Family {
    pub parent: usize,
    /// By their port at the parent from left to right, and then as their edges are written.
    pub children: Vec<Child>,
    /// Whether the edges run from the parent to the children.
    pub descends: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Child {
    pub node: usize,
    /// The first edge between it and its parent.
    pub edge: usize,
}

/// All families, each after those of its children. Takes edges whose `upper` is the tail.
pub(super) fn families(diagram: &Diagram, graph: &LevelGraph) -> Vec<Family> {
    [true, false].into_iter().flat_map(|descends| on_one_side(diagram, graph, descends)).collect()
}

fn on_one_side(diagram: &Diagram, graph: &LevelGraph, descends: bool) -> Vec<Family> {
    let mut seen = HashSet::new();
    let links: Vec<_> = (graph.edges.iter().enumerate())
        .filter(|(_, edge)| !edge.is_loop() && diagram.edges[edge.id].constraint)
        .filter(|(_, edge)| seen.insert((edge.upper, edge.lower)))
        .map(|(index, edge)| if descends { (edge.upper, edge.lower, index) } else { (edge.lower, edge.upper, index) })
        .map(|(parent, node, edge)| (parent, Child { node, edge }))
        .collect();
    let count = graph.nodes.len();
    let children = Lists::new(count, links.iter().copied());
    let parents = Lists::new(count, links.iter().map(|&(parent, child)| (child.node, parent)));
    let mut open: Vec<_> = children.iter().map(<[Child]>::len).collect();
    let mut is_root = vec![false; count];
    let mut peeled: Vec<_> = (0..count).filter(|&node| open[node] == 0).collect();
    let mut next = 0;
    while let Some(&node) = peeled.get(next) {
        next += 1;
        if let [parent] = parents[node] {
            is_root[node] = true;
            open[parent] -= 1;
            peeled.extend((open[parent] == 0).then_some(parent));
        }
    }
    let family = |parent: usize| {
        let mut children: Vec<_> = children[parent].iter().copied().filter(|child| is_root[child.node]).collect();
        let port = |child: &Child| graph.edges[child.edge].port_offsets(diagram)[usize::from(!descends)];
        children.sort_by_key(port);
        (!children.is_empty()).then_some(Family { parent, children, descends })
    };
    peeled.iter().copied().chain((0..count).filter(|&node| open[node] > 0)).filter_map(family).collect()
}

/// The spanning forest in which each node hangs off the first written of its edges from above. An edge
/// that is added at the end of the input leaves it as it is.
pub(super) struct Forest {
    pub parents: Vec<Option<usize>>,
    /// The lower end of the first written of each node's edges downwards.
    pub first_children: Vec<Option<usize>>,
    /// Depth first, as written.
    pub order: Vec<usize>,
}

impl Forest {
    pub fn as_written(graph: &LevelGraph, levels: &[usize]) -> Self {
        let (mut parents, mut first_children) = (vec![None; levels.len()], vec![None; levels.len()]);
        let mut branches = Vec::new();
        for edge in graph.edges.iter().filter(|edge| levels[edge.upper] != levels[edge.lower]) {
            let mut ends = [edge.upper, edge.lower];
            ends.sort_by_key(|&node| levels[node]);
            let [upper, lower] = ends;
            first_children[upper].get_or_insert(lower);
            if parents[lower].is_none() {
                parents[lower] = Some(upper);
                branches.push((upper, lower));
            }
        }
        let roots = (0..levels.len()).filter(|&node| parents[node].is_none());
        let order = Lists::new(levels.len(), branches.iter().copied()).postorder(roots);
        Self { parents, first_children, order }
    }
}
