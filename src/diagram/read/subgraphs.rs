//! What subgraphs mean: clusters, rank sets and `ordering`.

use std::collections::HashMap;
use std::ops::Range;

use super::attributes::{Context, Reader};
use super::colour::paint;
use super::escapes::Subject;
use super::graph::DIRECTIONS;
use super::link;
use super::values::quoted;
use crate::diagram::look::Surface;
use crate::diagram::{Cluster, Colour, Node, RankKind, RankSet};
use crate::dot;
use crate::error::Error;

const DEFAULT_MARGIN: f64 = 8.0;
const RANKS: [(&str, RankKind); 5] = [
    ("same", RankKind::Same),
    ("min", RankKind::Min),
    ("source", RankKind::Source),
    ("max", RankKind::Max),
    ("sink", RankKind::Sink),
];

/// The clusters that hold a node, as a tree.
pub(super) struct Clusters {
    pub list: Vec<Cluster>,
    /// The innermost cluster of each node.
    pub of_node: Vec<Option<usize>>,
    /// The innermost cluster that each subgraph is or lies in.
    of_subgraph: Vec<Option<usize>>,
    by_name: HashMap<String, usize>,
}

impl Clusters {
    pub fn read(graph: &dot::Graph, context: &Context) -> Result<Self, Error> {
        let modes = [("local", true), ("global", false), ("none", false)];
        let enabled = context.reader(&graph.attributes).choice("clusterrank", &modes).unwrap_or(true);
        // For each subgraph, the innermost subgraph around it, or itself, that is written as a cluster.
        let mut written: Vec<Option<usize>> = Vec::with_capacity(graph.subgraphs.len());
        for (index, subgraph) in graph.subgraphs.iter().enumerate() {
            let outer = subgraph.parent.and_then(|parent| written[parent]);
            written.push(if enabled && is_cluster(subgraph, context) { Some(index) } else { outer });
        }
        let homes = homes(graph, &written, context);
        let mut occupied = vec![false; written.len()];
        homes.iter().flatten().for_each(|&home| occupied[home] = true);
        for (index, subgraph) in graph.subgraphs.iter().enumerate().rev() {
            if let Some(parent) = subgraph.parent {
                occupied[parent] |= occupied[index];
            }
        }

        let (mut list, mut of_subgraph) = (Vec::new(), Vec::<Option<usize>>::new());
        for (index, subgraph) in graph.subgraphs.iter().enumerate() {
            let mut cluster = subgraph.parent.and_then(|parent| of_subgraph[parent]);
            if !is_cluster(subgraph, context) {
                check_direction(graph, subgraph, context);
            }
            if written[index] == Some(index) && occupied[index] {
                list.push(Cluster { parent: cluster, subgraph: index, ..read_cluster(subgraph, context)? });
                cluster = Some(list.len() - 1);
            }
            of_subgraph.push(cluster);
        }
        let by_name = list.iter().enumerate().rev().map(|(index, cluster)| (cluster.name.clone(), index)).collect();
        let of_node = homes.into_iter().map(|home| of_subgraph[home?]).collect();
        Ok(Self { list, of_node, of_subgraph, by_name })
    }

    pub fn named(&self, name: &str) -> Option<usize> {
        self.by_name.get(name).copied()
    }

    pub fn holds(&self, cluster: usize, node: usize) -> bool {
        std::iter::successors(self.of_node[node], |&inner| self.list[inner].parent).any(|around| around == cluster)
    }
}

fn is_cluster(subgraph: &dot::Subgraph, context: &Context) -> bool {
    let prefix = subgraph.name.as_ref().and_then(|name| name.get(.."cluster".len()));
    prefix.is_some_and(|prefix| prefix.eq_ignore_ascii_case("cluster"))
        || context.reader(&subgraph.attributes).is("cluster")
}

/// Warns if a subgraph that is no cluster has nodes and a direction that it has not inherited.
fn check_direction(graph: &dot::Graph, subgraph: &dot::Subgraph, context: &Context) {
    let around = subgraph.parent.map_or(&graph.attributes, |parent| &graph.subgraphs[parent].attributes);
    let (reader, inherited) = (context.reader(&subgraph.attributes), context.reader(around).text("mlvo_rankdir"));
    if !subgraph.nodes.is_empty() && reader.text("mlvo_rankdir").is_some_and(|own| Some(own) != inherited) {
        reader.complain("mlvo_rankdir", "this subgraph is no cluster; its own nodes are not turned");
    }
}

/// Numbers the subgraphs children first. A subgraph's range holds the numbers of all inside it and ends with its own.
fn postorder(graph: &dot::Graph) -> Vec<Range<usize>> {
    let mut sizes = vec![1; graph.subgraphs.len()];
    for (index, subgraph) in graph.subgraphs.iter().enumerate().rev() {
        if let Some(parent) = subgraph.parent {
            sizes[parent] += sizes[index];
        }
    }
    let (mut next_at_top, mut next_inside) = (0, Vec::new());
    let mut ranges = Vec::new();
    for (subgraph, size) in graph.subgraphs.iter().zip(sizes) {
        let next = subgraph.parent.map_or(&mut next_at_top, |parent| &mut next_inside[parent]);
        let start = *next;
        *next += size;
        next_inside.push(start);
        ranges.push(start..start + size);
    }
    ranges
}

/// The cluster subgraph that keeps each node: the innermost, and of unrelated ones the first.
fn homes(graph: &dot::Graph, written: &[Option<usize>], context: &Context) -> Vec<Option<usize>> {
    let ranges = postorder(graph);
    let claims = || {
        let in_clusters =
            graph.subgraphs.iter().zip(written).filter_map(|(subgraph, &cluster)| Some((subgraph, cluster?)));
        in_clusters.flat_map(|(subgraph, cluster)| subgraph.nodes.iter().map(move |&node| (node, cluster)))
    };
    let mut homes: Vec<Option<usize>> = vec![None; graph.nodes.len()];
    for (node, cluster) in claims() {
        if homes[node].is_none_or(|home| ranges[cluster].end < ranges[home].end) {
            homes[node] = Some(cluster);
        }
    }
    for (node, cluster) in claims() {
        if let Some(home) = homes[node].filter(|&home| !ranges[cluster].contains(&(ranges[home].end - 1))) {
            let [kept, lost] =
                [home, cluster].map(|index| quoted(graph.subgraphs[index].name.as_deref().unwrap_or_default()));
            let node = quoted(&graph.nodes[node].name);
            context.remark(None, format!("node {node} is in both {kept} and {lost}; it stays in the first"));
        }
    }
    homes
}

fn read_cluster(subgraph: &dot::Subgraph, context: &Context) -> Result<Cluster, Error> {
    let reader = context.reader(&subgraph.attributes);
    let name = subgraph.name.clone().unwrap_or_default();
    let subject = Subject { graph: &name, label: reader.plain_label(), ..Subject::default() };
    Ok(Cluster {
        margin: reader.pair("margin").map_or(DEFAULT_MARGIN, |margin| margin.x),
        direction: reader.choice("mlvo_rankdir", &DIRECTIONS).zip(reader.value("mlvo_rankdir").map(|value| value.line)),
        label: reader.caption(subject, true)?,
        surface: cluster_surface(reader),
        identity: reader.identity(&link::OBJECT, subject),
        name,
        ..Cluster::default()
    })
}

fn cluster_surface(reader: Reader) -> Option<Surface> {
    let style = reader.style();
    let mut surface = reader.surface(style, Colour::LIGHT_GREY);
    let has_own_fill = (style.filled || style.radial || style.striped)
        && reader.value("fillcolor").or(reader.value("color")).is_some();
    if let Some(colours) = reader.colours("bgcolor").filter(|_| !has_own_fill) {
        surface.fill = paint(&colours, reader.gradient_angle(), style.radial);
    }
    surface.pen.colour = match reader.count("peripheries", 0..=100) {
        Some(0) => Colour::NONE,
        _ => reader.colour("pencolor").unwrap_or(surface.pen.colour),
    };
    (!style.invisible).then_some(surface)
}

pub(super) fn rank_sets(graph: &dot::Graph, clusters: &Clusters, context: &Context) -> Vec<RankSet> {
    let root = context.reader(&graph.attributes);
    let newrank = root.is("newrank");
    let mut sets: Vec<RankSet> = Vec::new();
    // The outermost rank set that each subgraph is or lies in.
    let mut set_of: Vec<Option<usize>> = Vec::with_capacity(graph.subgraphs.len());
    for (index, subgraph) in graph.subgraphs.iter().enumerate() {
        let cluster = clusters.of_subgraph[index];
        // Only with newrank does dot read a cluster's own `rank`.
        let counts = newrank || !is_cluster(subgraph, context);
        let set = subgraph.parent.and_then(|parent| set_of[parent]).or_else(|| {
            let kind = context.reader(&subgraph.attributes).choice("rank", &RANKS).filter(|_| counts)?;
            sets.push(RankSet { kind, nodes: Vec::new(), cluster });
            Some(sets.len() - 1)
        });
        if let Some(set) = set {
            sets[set].nodes.extend(&subgraph.nodes);
        }
        set_of.push(set);
    }
    for set in &mut sets {
        set.nodes.sort_unstable();
        set.nodes.dedup();
        // Its nodes may have stayed in other clusters.
        set.cluster = set.cluster.filter(|&cluster| set.nodes.iter().all(|&node| clusters.holds(cluster, node)));
    }
    sets.retain(|set| !set.nodes.is_empty());
    sets
}

/// The graph's `ordering` wins over a subgraph's, and that over a node's.
pub(super) fn apply_ordering(graph: &dot::Graph, context: &Context, nodes: &mut [Node]) {
    let read =
        |attributes| context.reader(attributes).choice("ordering", &[("out", (true, false)), ("in", (false, true))]);
    let everywhere = read(&graph.attributes);
    for (node, source) in nodes.iter_mut().zip(&graph.nodes) {
        (node.ordered_out, node.ordered_in) = everywhere.or_else(|| read(&source.attributes)).unwrap_or_default();
    }
    for subgraph in graph.subgraphs.iter().filter(|_| everywhere.is_none()) {
        if let Some(flags) = read(&subgraph.attributes) {
            subgraph.nodes.iter().for_each(|&node| (nodes[node].ordered_out, nodes[node].ordered_in) = flags);
        }
    }
}
