//! Warns, once for each name, about attributes that would change dot's picture but do not change ours.

use super::attributes::Context;
use super::values::lookup;
use crate::dot;

/// Attributes, each with the values under which dot draws as if it were not there.
type Table = [(&'static str, &'static [&'static str])];

const GRAPH: &Table = &[
    ("TBbalance", &[]),
    ("fontnames", &["svg"]),
    ("fontpath", &[]),
    ("forcelabels", &["true"]),
    ("layers", &[]),
    ("layerselect", &[]),
    ("layout", &["dot", "mlvo"]),
    ("pack", &["false"]),
    ("packmode", &[]),
    ("page", &[]),
    ("quantum", &["0", "0.0"]),
    ("viewport", &[]),
    ("_background", &[]),
];
const EDGE: &Table = &[("labelfloat", &["false"])];

const GRAPH_OPTIONS: &str = "style align objective crossing_weight effort time_limit untangle solver coordinates bundle labels levels aspect max_width reduce sdp_memory seed threads rankdir";
const NODE_OPTIONS: &str = "level column";

pub(super) fn check(graph: &dot::Graph, context: &Context) {
    check_object(&graph.attributes, GRAPH, GRAPH_OPTIONS, context);
    for node in &graph.nodes {
        check_object(&node.attributes, &[], NODE_OPTIONS, context);
    }
    for edge in &graph.edges {
        check_object(&edge.attributes, EDGE, "", context);
    }
}

fn check_object(attributes: &dot::Attributes, unsupported: &Table, options: &str, context: &Context) {
    for (name, value) in attributes.iter().filter(|(_, value)| !value.text.is_empty()) {
        if lookup(unsupported, name).is_some_and(|harmless| !harmless.contains(&&*value.text)) {
            context.warn(Some(value.line), format!("the attribute {name} is not supported; ignored"));
        } else if name.strip_prefix("mlvo_").is_some_and(|option| !options.split(' ').any(|known| known == option)) {
            let name = super::values::quoted(name);
            context.warn(Some(value.line), format!("{name} is not an attribute of this kind of object; ignored"));
        }
    }
}
