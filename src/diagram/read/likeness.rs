//! Numbers the looks of edges and the names in `samehead` and `sametail`, for joining edges into trunks.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::attributes::Context;
use crate::diagram::trunk::Likeness;
use crate::diagram::{Dash, Edge, Port};
use crate::dot::Graph;
use crate::options::Bundle;

pub(super) fn assign(graph: &Graph, context: &Context, edges: &mut [Edge]) {
    let mut numbers = HashMap::new();
    let mut number = |text: String| {
        let next = numbers.len() as u32;
        *numbers.entry(text).or_insert(next)
    };
    let (mut last, mut looks) = (None, [0; 2]);
    let mut joined = HashSet::with_capacity(edges.len());
    // `concentrate` draws two opposite edges as one, with an arrow at the tail that no trunk there has.
    let concentrate = context.reader(&graph.attributes).is("concentrate");
    let opposites: HashSet<_> = graph.edges.iter().filter(|_| concentrate).map(|edge| (edge.head, edge.tail)).collect();
    for (edge, source) in edges.iter_mut().zip(&graph.edges).filter(|(edge, _)| edge.visible) {
        let (reader, look) = (context.reader(&source.attributes), &edge.look);
        let class = reader.text("class");
        if last.replace((Arc::as_ptr(look), class)) != Some((Arc::as_ptr(look), class)) {
            // Looks hold floats, so they are compared by how they print.
            looks = [&look.tail, &look.head].map(|arrow| number(format!("{:?}", (look.pen, arrow, class))));
        }
        // Tapers and several colours do not coincide with their like.
        let is_even = look.taper.is_none() && look.colours.is_empty();
        // Parallel edges in one trunk at both ends would look like a single edge.
        let is_first = joined.insert((source.tail as u32, source.head as u32, looks));
        let is_one_way = !opposites.contains(&(source.tail, source.head));
        let ends = [(&mut edge.tail, "sametail", is_first && is_one_way), (&mut edge.head, "samehead", true)];
        for ((end, attribute, may_join), look) in ends.into_iter().zip(looks) {
            end.likeness = match reader.text(attribute) {
                _ if end.port != Port::default() || end.unclipped => None,
                Some(name) => Some(Likeness::Name(number(name.to_owned()))),
                None => (is_even && may_join && end.label.is_none()).then_some(Likeness::Look(look)),
            };
        }
    }
    keep_dashes_in_step(edges);
}

/// Dashes that lie on each other out of step make a solid line. They can be in step from one end
/// only, so a broken line joins just where more of its like meet.
fn keep_dashes_in_step(edges: &mut [Edge]) {
    let is_broken = |edge: &Edge| edge.look.pen.dash != Dash::Solid;
    let keys = |edge: &Edge| [false, true].map(|at_head| edge.trunk_key(at_head, Bundle::All));
    let mut counts = HashMap::<_, usize>::new();
    edges
        .iter()
        .filter(|edge| is_broken(edge))
        .flat_map(keys)
        .flatten()
        .for_each(|key| *counts.entry(key).or_default() += 1);
    for edge in edges.iter_mut().filter(|edge| is_broken(edge)) {
        let [tail, head] = keys(edge).map(|key| key.map(|key| (key.is_named(), counts[&key])));
        let other = if head > tail { &mut edge.tail } else { &mut edge.head };
        other.likeness.take_if(|likeness| matches!(likeness, Likeness::Look(_)));
    }
}
