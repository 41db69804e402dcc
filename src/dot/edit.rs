//! Makes and changes graphs without DOT text.

use petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, NodeCompactIndexable};

use super::{Attributes, Edge, Graph, Node, Value};

impl Graph {
    /// A graph of empty boxes, each with the width and height in points that `size` gives it.
    ///
    /// A node keeps its index, which is also its name. Edges keep the order of `edge_references`.
    ///
    /// ```
    /// use mlvo_layout::{Graph, Options};
    ///
    /// let mut steps = petgraph::Graph::<&str, ()>::new();
    /// let (build, test) = (steps.add_node("build"), steps.add_node("test"));
    /// steps.add_edge(build, test, ());
    ///
    /// let mut graph = Graph::from_petgraph(&steps, |step| [10.0 * steps[step].len() as f64, 24.0]);
    /// graph.set("rankdir", "LR");
    /// let layout = mlvo_layout::lay_out(&graph, &Options::default())?;
    ///
    /// let boxes: Vec<_> = layout.nodes().collect();
    /// assert!(boxes[build.index()].centre[0] < boxes[test.index()].centre[0]);
    /// # Ok::<(), mlvo_layout::Error>(())
    /// ```
    pub fn from_petgraph<G>(graph: G, mut size: impl FnMut(G::NodeId) -> [f64; 2]) -> Self
    where
        G: NodeCompactIndexable + IntoEdgeReferences + GraphProp,
    {
        let assign = |name: &str, text: &str| (name.into(), Value::plain(text));
        let empty_box =
            Attributes::default().with(&[assign("shape", "box"), assign("fixedsize", "true"), assign("label", "")]);
        let node = |index: usize| {
            let [width, height] = size(graph.from_index(index)).map(|points| (points / 72.0).to_string());
            Node {
                name: index.to_string(),
                attributes: empty_box.with(&[assign("width", &width), assign("height", &height)]),
            }
        };
        let none = Attributes::default();
        let edge = |edge: G::EdgeRef| Edge {
            tail: graph.to_index(edge.source()),
            head: graph.to_index(edge.target()),
            attributes: none.clone(),
        };
        Self {
            directed: graph.is_directed(),
            nodes: (0..graph.node_count()).map(node).collect(),
            edges: graph.edge_references().map(edge).collect(),
            ..Self::default()
        }
    }

    /// The name after `graph` or `digraph`.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Sets a DOT attribute of the graph, such as `rankdir` or `nodesep`.
    pub fn set(&mut self, name: &str, value: &str) {
        self.attributes.set(name.into(), Value::plain(value));
    }

    /// Sets a DOT attribute of a node, such as `label` or `shape`.
    ///
    /// # Panics
    ///
    /// If no node has this index.
    pub fn set_on_node(&mut self, index: usize, name: &str, value: &str) {
        self.nodes[index].attributes.set(name.into(), Value::plain(value));
    }

    /// Sets a DOT attribute of an edge, such as `weight` or `minlen`.
    ///
    /// # Panics
    ///
    /// If no edge has this index.
    pub fn set_on_edge(&mut self, index: usize, name: &str, value: &str) {
        self.edges[index].attributes.set(name.into(), Value::plain(value));
    }
}
