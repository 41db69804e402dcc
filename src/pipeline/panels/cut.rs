//! Cuts clusters out of a diagram, and leaves a box in the place of each.

use std::collections::HashSet;
use std::mem::take;

use crate::diagram::{Cluster, Diagram, Direction, Edge, End, Node, Outline, Port, RankSet, Ratio};
use crate::support::geometry::Vector;

/// A diagram of its own, with the index that each of its objects has in the [`Remainder`].
pub(super) struct Part {
    pub diagram: Diagram,
    pub nodes: Vec<usize>,
    pub edges: Vec<usize>,
    pub clusters: Vec<usize>,
    /// The edges that have just one end in it.
    pub links: Vec<Link>,
}

pub(super) struct Link {
    pub edge: usize,
    pub at_head: bool,
    /// In the part's indices. `None` if the edge need not be seen inside the part's frame.
    pub inner_end: Option<End>,
}

/// A diagram from which clusters are being cut. Its objects keep their indices, and the boxes follow its nodes.
pub(super) struct Remainder<'a> {
    given: &'a Diagram,
    /// Without any object.
    blank: Diagram,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    rank_sets: Vec<RankSet>,
    /// The nodes that are left, with each box in the place of its first.
    order: Vec<usize>,
    is_cut: Vec<bool>,
    names: HashSet<String>,
}

impl<'a> Remainder<'a> {
    pub fn new(given: &'a Diagram) -> Self {
        let mut blank = Diagram { clusters: Vec::new(), ..given.clone() };
        Self {
            given,
            nodes: take(&mut blank.nodes),
            edges: take(&mut blank.edges),
            rank_sets: take(&mut blank.rank_sets),
            blank,
            order: (0..given.nodes.len()).collect(),
            is_cut: vec![false; given.clusters.len()],
            names: given.nodes.iter().map(|node| node.name.clone()).collect(),
        }
    }

    /// What is left of a cluster, if it is to be laid out by itself. It is the first cluster of its part.
    pub fn panel(&self, cluster: usize) -> Option<Part> {
        let (direction, _) = self.given.clusters[cluster].direction?;
        let part = self.part(Some(cluster), direction);
        // Edges that enter a cluster are drawn best if it shares the levels around it, so it must have some to turn.
        let around = self.given.direction_in(self.given.clusters[cluster].parent);
        let is_turned = direction != around && !part.edges.is_empty();
        (is_turned || part.links.iter().all(|link| link.inner_end.is_none())).then_some(part)
    }

    /// All that has not been cut.
    pub fn outside(&self) -> Part {
        self.part(None, self.given.direction)
    }

    fn part(&self, root: Option<usize>, direction: Direction) -> Part {
        let is_inside =
            |cluster: Option<usize>| root.is_none() || self.given.ancestry(cluster).any(|c| Some(c) == root);
        let clusters: Vec<_> = (0..self.is_cut.len()).filter(|&id| !self.is_cut[id] && is_inside(Some(id))).collect();
        let nodes: Vec<_> = self.order.iter().copied().filter(|&id| is_inside(self.nodes[id].cluster)).collect();
        let (own_nodes, own_clusters) = (places(&nodes, self.nodes.len()), places(&clusters, self.is_cut.len()));
        let own_cluster = |cluster: Option<usize>| own_clusters[cluster?];

        let mut diagram = Diagram { direction, ..self.blank.clone() };
        if root.is_some() {
            (diagram.label, diagram.ratio, diagram.page.size) = (None, Ratio::Natural, None);
        }
        diagram.nodes.extend(nodes.iter().map(|&id| {
            let node = &self.nodes[id];
            Node { cluster: own_cluster(node.cluster), ..node.clone() }
        }));
        diagram.clusters.extend(clusters.iter().map(|&id| {
            let cluster = &self.given.clusters[id];
            Cluster { parent: own_cluster(cluster.parent), ..cluster.clone() }
        }));
        diagram.rank_sets.extend(self.rank_sets.iter().filter_map(|set| {
            let nodes: Vec<_> = set.nodes.iter().filter_map(|&node| own_nodes[node]).collect();
            (!nodes.is_empty()).then(|| RankSet { kind: set.kind, nodes, cluster: own_cluster(set.cluster) })
        }));

        let own_end = |end: &End| Some(end.moved(own_nodes[end.node]?, own_cluster(end.cluster)));
        let (mut edges, mut links) = (Vec::new(), Vec::new());
        for (id, edge) in self.edges.iter().enumerate() {
            let (at_head, given, own) = match (own_end(&edge.tail), own_end(&edge.head)) {
                (Some(tail), Some(head)) => {
                    diagram.edges.push(Edge { tail, head, ..edge.clone() });
                    edges.push(id);
                    continue;
                }
                (Some(tail), None) => (false, &edge.tail, tail),
                (None, Some(head)) => (true, &edge.head, head),
                (None, None) => continue,
            };
            let enters = given.cluster.is_none() || own.cluster.is_some_and(|cluster| cluster > 0);
            links.push(Link { edge: id, at_head, inner_end: enters.then_some(own) });
        }
        Part { diagram, nodes, edges, clusters, links }
    }

    /// Puts a box of `size` in the place of a cluster's part, and returns its index. Each link ends at its port there.
    pub fn replace(&mut self, part: &Part, size: Vector, ports: impl Iterator<Item = Option<Port>>) -> usize {
        let (cluster, stand_in) = (&self.given.clusters[part.clusters[0]], self.nodes.len());
        let mut name = format!("subgraph {}", cluster.name);
        if self.names.contains(&name) {
            let mut numbered = (cluster.subgraph..).map(|number| format!("{name} {number}"));
            name = numbered.find(|name| !self.names.contains(name)).expect("names are finite");
        }
        self.names.insert(name.clone());
        self.nodes.push(Node {
            name,
            size,
            outline: Outline::Box,
            rounded: cluster.surface.as_ref().is_some_and(|surface| surface.rounded),
            cluster: cluster.parent,
            visible: true,
            ..Node::default()
        });
        part.clusters.iter().for_each(|&id| self.is_cut[id] = true);
        let is_left = |cluster: &usize| !self.is_cut[*cluster];

        let own_nodes = places(&part.nodes, self.nodes.len());
        let put_in = |nodes: &mut Vec<usize>| {
            if let Some(first) = nodes.iter_mut().find(|node| own_nodes[**node].is_some()) {
                *first = stand_in;
            }
            nodes.retain(|&node| own_nodes[node].is_none());
        };
        put_in(&mut self.order);
        self.rank_sets.retain(|set| set.cluster.as_ref().is_none_or(is_left));
        self.rank_sets.iter_mut().for_each(|set| put_in(&mut set.nodes));
        for (link, port) in part.links.iter().zip(ports) {
            let edge = &mut self.edges[link.edge];
            let end = if link.at_head { &mut edge.head } else { &mut edge.tail };
            *end = end.moved(stand_in, end.cluster.filter(is_left)).at_port(port);
        }
        stand_in
    }
}

/// For each number below `count`, its place in `list`.
fn places(list: &[usize], count: usize) -> Vec<Option<usize>> {
    let mut places = vec![None; count];
    list.iter().enumerate().for_each(|(place, &item)| places[item] = Some(place));
    places
}
