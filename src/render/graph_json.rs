//! Graphviz's JSON formats: a graph's attributes as strings, with subgraphs and then nodes in `objects`.

use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::Value as Json;

use super::xdot_json;
use crate::dot::{Attributes, Graph, Subgraph};

/// The format's own keys, which no attribute may replace.
const RESERVED: [&str; 11] =
    ["name", "directed", "strict", "_subgraph_cnt", "objects", "edges", "_gvid", "subgraphs", "nodes", "tail", "head"];

/// With `operations`, attributes such as `_draw_` become lists of drawing operations.
pub(super) fn write(graph: &Graph, operations: bool) -> Vec<u8> {
    super::json::write(&Root { graph, operations })
}

struct Root<'a> {
    graph: &'a Graph,
    operations: bool,
}

impl Serialize for Root<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { graph, operations } = *self;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("name", graph.name.as_deref().unwrap_or("%1"))?;
        map.serialize_entry("directed", &graph.directed)?;
        map.serialize_entry("strict", &graph.strict)?;
        write_attributes(&mut map, &graph.attributes, operations)?;
        map.serialize_entry("_subgraph_cnt", &graph.subgraphs.len())?;
        let objects: Vec<_> = subgraphs(graph).into_iter().chain(nodes(graph)).collect();
        for (key, list) in [("objects", objects), ("edges", edges(graph).collect())] {
            if !list.is_empty() {
                let list: Vec<_> = list.into_iter().map(|object| Written { object, operations }).collect();
                map.serialize_entry(key, &list)?;
            }
        }
        map.end()
    }
}

struct Object<'a> {
    fields: Vec<(&'static str, Json)>,
    attributes: &'a Attributes,
}

struct Written<'a> {
    object: Object<'a>,
    operations: bool,
}

impl Serialize for Written<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        self.object.fields.iter().try_for_each(|(key, value)| map.serialize_entry(key, value))?;
        write_attributes(&mut map, self.object.attributes, self.operations)?;
        map.end()
    }
}

fn write_attributes<M: SerializeMap>(map: &mut M, attributes: &Attributes, operations: bool) -> Result<(), M::Error> {
    // An empty value means "not set", except that an empty label hides the name.
    (attributes.iter())
        .filter(|(name, value)| !RESERVED.contains(name) && (*name == "label" || !value.text.is_empty()))
        .try_for_each(|(name, value)| {
            match (operations && name.ends_with("draw_")).then(|| xdot_json::parse(&value.text)) {
                Some(Some(list)) => map.serialize_entry(name, &list),
                _ => map.serialize_entry(name, &*value.text),
            }
        })
}

/// Each lists its child subgraphs, and the nodes and edges of all its descendants.
fn subgraphs(graph: &Graph) -> Vec<Object<'_>> {
    let first_node = graph.subgraphs.len();
    let own_members = |subgraph: &Subgraph| -> [Vec<usize>; 3] {
        [Vec::new(), subgraph.nodes.iter().map(|node| first_node + node).collect(), subgraph.edges.clone()]
    };
    let mut members: Vec<_> = graph.subgraphs.iter().map(own_members).collect();
    let mut objects = Vec::new();
    for (index, subgraph) in graph.subgraphs.iter().enumerate().rev() {
        let mut lists = std::mem::take(&mut members[index]);
        for list in &mut lists {
            list.sort_unstable();
            list.dedup();
        }
        if let Some(parent) = subgraph.parent {
            let [children, nodes, edges] = &mut members[parent];
            children.push(index);
            nodes.extend(&lists[1]);
            edges.extend(&lists[2]);
        }
        let name = subgraph.name.clone().unwrap_or_else(|| format!("%{}", 2 * index + 3));
        let mut fields = vec![("name", name.into()), ("_gvid", index.into())];
        let lists = ["subgraphs", "nodes", "edges"].into_iter().zip(lists).filter(|(_, list)| !list.is_empty());
        fields.extend(lists.map(|(key, list)| (key, list.into())));
        objects.push(Object { fields, attributes: &subgraph.attributes });
    }
    objects.reverse();
    objects
}

fn nodes(graph: &Graph) -> impl Iterator<Item = Object<'_>> {
    graph.nodes.iter().zip(graph.subgraphs.len()..).map(|(node, id)| {
        let mut fields = vec![("_gvid", id.into()), ("name", node.name.as_str().into())];
        fields.extend(node.attributes.get("label").is_none().then(|| ("label", "\\N".into())));
        Object { fields, attributes: &node.attributes }
    })
}

fn edges(graph: &Graph) -> impl Iterator<Item = Object<'_>> {
    let id_of = |node: usize| Json::from(graph.subgraphs.len() + node);
    graph.edges.iter().enumerate().map(move |(id, edge)| Object {
        fields: vec![("_gvid", id.into()), ("tail", id_of(edge.tail)), ("head", id_of(edge.head))],
        attributes: &edge.attributes,
    })
}
