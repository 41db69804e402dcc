//! What the written order of the input asks of the rows: the children of a tree stand as their edges
//! are written, twins and swimlanes as they are declared, and edges that are only laid over a graph do not rearrange it.

use std::collections::{BTreeMap, HashSet};

use petgraph::unionfind::UnionFind;

use crate::level::{Child, Context, LevelGraph, Step};
use crate::options::Untangle;
use crate::support::lists::Lists;

#[derive(Clone, Default)]
pub(super) struct WrittenOrder {
    /// Siblings on one level and in one cluster, each with the next, and a node of each swimlane with one of the next.
    pub siblings: Vec<(usize, usize)>,
    /// Siblings on one level but in different clusters, which have the last word.
    pub cousins: Vec<(usize, usize)>,
    /// The edges to siblings that are not all on one level, and whether their parent is the upper end.
    pub fans: Vec<(bool, Vec<usize>)>,
    /// Twins, and the nodes of the trees at one node, that share a level and a cluster: from left to right.
    pub rows: Vec<Vec<usize>>,
}

/// A percentage promises a value, so only the automatic allowance pays for the written order.
fn applies(context: &Context) -> bool {
    context.settings.untangle == Untangle::Auto
}

impl WrittenOrder {
    pub fn new(context: &Context, graph: &LevelGraph) -> Self {
        let (diagram, mut written) = (context.diagram, Self::default());
        let is_free = |node: usize| diagram.nodes[graph.nodes[node].id].column.is_none();
        for family in graph.families.iter().filter(|_| applies(context)) {
            let port = |edge: usize| {
                let edge = &graph.edges[edge];
                edge.port_offsets(diagram)[usize::from(edge.lower == family.parent)]
            };
            let children = family.children.iter().filter(|child| graph.span(&graph.edges[child.edge]) > 0);
            let children: Vec<_> = children.filter(|child| is_free(child.node)).collect();
            for at_port in children.chunk_by(|a, b| port(a.edge) == port(b.edge)) {
                let (mut last_in, mut last_on) = (BTreeMap::new(), BTreeMap::new());
                for node in at_port.iter().map(|child| child.node) {
                    let elder = last_in.insert((graph.nodes[node].level, graph.nodes[node].cluster), node);
                    written.siblings.extend(elder.map(|elder| (elder, node)));
                    let before = last_on.insert(graph.nodes[node].level, node);
                    let cousin = before.filter(|&before| graph.nodes[before].cluster != graph.nodes[node].cluster);
                    written.cousins.extend(cousin.map(|cousin| (cousin, node)));
                }
                let is_at_home =
                    |child: &&&Child| graph.nodes[child.node].cluster == graph.nodes[family.parent].cluster;
                if last_on.len() > 1 && graph.step == Step::Plain {
                    let edges = at_port.iter().filter(is_at_home).map(|child| child.edge).collect();
                    written.fans.push((graph.edges[at_port[0].edge].upper == family.parent, edges));
                }
            }
        }
        if !written.siblings.is_empty() {
            written.rows = [true, false].into_iter().flat_map(|descends| tree_rows(graph, descends)).collect();
            written.rows.iter_mut().for_each(|row| row.retain(|&node| is_free(node)));
        }
        if applies(context) {
            written.siblings.extend(swimlanes(context, graph));
            for twins in twins(context, graph).into_iter().filter(|_| context.previous.is_empty()) {
                written.siblings.extend(twins.windows(2).map(|pair| (pair[0], pair[1])));
                written.rows.push(twins);
            }
        }
        written
    }

    pub fn is_kept(&self, rank: &[u32]) -> bool {
        self.siblings.iter().all(|&(left, right)| rank[left] < rank[right])
    }
}

/// The nodes that have the same level, cluster and neighbours, and that nothing else puts in an order. Leaves are
/// left to their family.
fn twins(context: &Context, graph: &LevelGraph) -> Vec<Vec<usize>> {
    let (diagram, node) = (context.diagram, |node: usize| &context.diagram.nodes[graph.nodes[node].id]);
    let mut is_free: Vec<_> = (0..graph.nodes.len()).map(|index| node(index).column.is_none()).collect();
    graph.families.iter().flat_map(|family| &family.children).for_each(|child| is_free[child.node] = false);
    let mut ends = Vec::new();
    for edge in graph.edges.iter().filter(|edge| !edge.is_loop()) {
        let (ports, weight) = (edge.port_offsets(diagram), diagram.edges[edge.id].weight.to_bits());
        for (own, other, port) in [(edge.upper, edge.lower, ports[1]), (edge.lower, edge.upper, ports[0])] {
            is_free[own] &= graph.span(edge) > 0 && !node(other).ordered_in && !node(other).ordered_out;
            ends.push((own, (other as u32, port, weight)));
        }
    }
    ends.sort_unstable();
    let ends = Lists::new(graph.nodes.len(), ends.iter().copied());
    let signature = |&node: &usize| (graph.nodes[node].level, graph.nodes[node].cluster, &ends[node]);
    let mut nodes: Vec<_> = (0..graph.nodes.len()).filter(|&node| is_free[node] && !ends[node].is_empty()).collect();
    nodes.sort_by_key(signature);
    nodes.chunk_by(|a, b| signature(a) == signature(b)).filter(|twins| twins.len() > 1).map(<[usize]>::to_vec).collect()
}

/// A node of each swimlane with one of the next. Sibling clusters are swimlanes if they hold one step after the
/// other, and if the flow leaves one of them and comes back, or a rank set ties one to the outside.
fn swimlanes(context: &Context, graph: &LevelGraph) -> Vec<(usize, usize)> {
    let diagram = context.diagram;
    let outer_sets = diagram.rank_sets.iter().filter(|set| set.cluster.is_none() && !graph.clusters.is_empty());
    let tied: HashSet<_> = outer_sets.flat_map(|set| &set.nodes).collect();
    let inside = |node: usize| graph.ancestry(graph.nodes[node].cluster).map(move |cluster| (cluster, node));
    let members = Lists::new(graph.clusters.len(), (0..graph.nodes.len()).flat_map(inside));
    let taken = |cluster: usize| members[cluster].iter().map(|&n| graph.nodes[n].level).collect::<HashSet<_>>().len();
    let is_file = |&cluster: &usize| 3 * members[cluster].len() <= 4 * taken(cluster);
    let is_lane = |&cluster: &usize| {
        taken(cluster) < graph.clusters[cluster].levels.clone().count()
            || members[cluster].iter().any(|&node| tied.contains(&graph.nodes[node].id))
    };
    let page = graph.clusters.len();
    let families = Lists::new(page + 1, graph.clusters.iter().map(|cluster| cluster.parent.unwrap_or(page)).zip(0..));
    let lanes = families.iter().filter(|siblings| siblings.iter().all(is_file) && siblings.iter().any(is_lane));
    lanes.flat_map(|lanes| lanes.windows(2)).map(|pair| (members[pair[0]][0], members[pair[1]][0])).collect()
}

fn tree_rows(graph: &LevelGraph, descends: bool) -> Vec<Vec<usize>> {
    let families = graph.families.iter().filter(|family| family.descends == descends);
    let mut sizes = vec![1; graph.nodes.len()];
    for family in families.clone() {
        sizes[family.parent] += family.children.iter().map(|child| sizes[child.node]).sum::<usize>();
    }
    // The node that each hangs off, and its place in a depth-first walk from there.
    let mut places: Vec<_> = (0..sizes.len()).map(|node| (node, 0)).collect();
    let mut members = Vec::new();
    for family in families.rev() {
        let (root, mut next) = places[family.parent];
        for node in family.children.iter().map(|child| child.node) {
            places[node] = (root, next + 1);
            members.push(((root, graph.nodes[node].level, graph.nodes[node].cluster), next, node));
            next += sizes[node];
        }
    }
    members.sort_unstable();
    let rows = members.chunk_by(|a, b| a.0 == b.0).filter(|row| row.len() > 1);
    rows.map(|row| row.iter().map(|member| member.2).collect()).collect()
}

/// Marks the edges that constrain no level, between nodes that other edges join. Empty if there are none.
pub(super) fn overlay(context: &Context, graph: &LevelGraph) -> Vec<bool> {
    let constrains = |edge: &crate::level::Edge| context.diagram.edges[edge.id].constraint;
    if !applies(context) || graph.edges.iter().all(constrains) {
        return Vec::new();
    }
    let mut parts = UnionFind::new(graph.nodes.len());
    graph.edges.iter().filter(|edge| constrains(edge)).for_each(|edge| _ = parts.union(edge.upper, edge.lower));
    let is_laid_over = |edge| !constrains(edge) && !edge.is_loop() && parts.equiv(edge.upper, edge.lower);
    if graph.edges.iter().any(is_laid_over) { graph.edges.iter().map(is_laid_over).collect() } else { Vec::new() }
}
