//! The public drawing API.

mod direction;
mod formats;
pub(crate) mod nesting;
#[cfg(all(feature = "png", feature = "pdf"))]
mod pictures;
mod read_back;
#[path = "../../released/library.rs"]
mod released;
#[path = "../../released/dc0bf15/library.rs"]
mod released_dc0bf15;

use mlvo_layout::{Context, Effort, Format, Graph, Layout, Monitor, Options, Status, dot, lay_out, lay_out_with};

fn lay_out_dot(source: impl AsRef<[u8]>) -> Layout {
    lay_out(&dot::read(source).unwrap().graphs[0], &Options::default()).unwrap()
}

#[test]
fn a_petgraph_keeps_its_indices_and_sizes() {
    let input = petgraph::Graph::<(), ()>::from_edges([(2, 0), (2, 1), (0, 3)]);
    let size = |index: usize| [30.0 + 20.0 * index as f64, 20.0];
    let mut graph = Graph::from_petgraph(&input, |node| size(node.index()));
    graph.set_on_edge(2, "label", "last");
    let layout = lay_out(&graph, &Options::default()).unwrap();

    let nodes: Vec<_> = layout.nodes().collect();
    for (index, node) in nodes.iter().enumerate() {
        assert!((0..2).all(|axis| (node.size[axis] - size(index)[axis]).abs() < 1e-6), "{node:?}");
    }
    let routes: Vec<_> = layout.edges().collect();
    let ends: Vec<_> = routes.iter().map(|route| (route.tail, route.head, route.label.is_some())).collect();
    assert_eq!(ends, [(2, 0, false), (2, 1, false), (0, 3, true)]);
    for route in routes {
        let top_of_head = nodes[route.head].centre[1] - 10.0;
        assert!(route.curve.len() % 3 == 1 && (route.head_tip.unwrap()[1] - top_of_head).abs() < 2.0, "{route:?}");
    }
}

#[test]
fn a_cancelled_layout_is_complete_and_says_so() {
    let edges = (0..200).map(|index| (index % 37, 37 + index * index % 41));
    let input = petgraph::Graph::<(), ()>::from_edges(edges);
    let (mut options, mut context) = (Options::default(), Context::default());
    options.effort = Some(Effort::Exact);
    context.monitor = Monitor::default().cancel_when(&|| true);
    let layout = lay_out_with(&Graph::from_petgraph(&input, |_| [20.0, 20.0]), &options, &context).unwrap();
    assert_eq!(layout.report().status, Status::Cancelled);
    assert!(layout.edges().len() == 200 && layout.edges().all(|route| !route.curve.is_empty()));
}

#[test]
fn sizes_measured_elsewhere_replace_ours() {
    let layout =
        lay_out_dot(r#"digraph { a [_size="200,10"]; b [_size="nan,1"]; a -> b [label=x, _label_size="9,300"] }"#);
    assert_eq!(layout.nodes().map(|node| node.size).collect::<Vec<_>>(), [[200.0, 10.0], [54.0, 36.0]]);
    assert!(layout.size()[1] > 346.0);
}

#[test]
fn dot_output_reads_back_as_the_same_drawing() {
    let first = lay_out_dot(
        r#"strict digraph "g 1" { label="a\\"; "node" [label=<<b>é</b>>, shape=box];
           subgraph cluster_x { label=""; "q\"" -> 1.5 [label="two\nlines"] { rank=same; "" -> "-" } } "node":s -> "q\"" }"#,
    );
    let second = lay_out_dot(first.render(Format::Dot).unwrap());
    let names = |layout: &Layout| layout.nodes().map(|node| node.name.to_owned()).collect::<Vec<_>>();
    assert_eq!(names(&first), names(&second));
    assert_eq!(
        second.clusters().map(|cluster| (cluster.name, cluster.label)).collect::<Vec<_>>(),
        [(Some("cluster_x"), None)]
    );
    assert!((0..2).all(|axis| (first.size()[axis] - second.size()[axis]).abs() < 0.1));
}

#[test]
fn json0_and_plain_have_y_growing_upwards() {
    let layout = lay_out_dot(r#"digraph { subgraph cluster_x { { a [label="\N b", name=z] } } a -> c }"#);
    let json: serde_json::Value = serde_json::from_slice(&layout.render(Format::Json0).unwrap()).unwrap();
    assert_eq!((&json["_subgraph_cnt"], &json["objects"][0]["nodes"]), (&2.into(), &serde_json::json!([2])));
    assert_eq!((&json["objects"][2]["name"], &json["edges"][0]["head"]), (&"a".into(), &3.into()));
    assert!(json["objects"][0]["bb"].is_string() && json["objects"][1]["bb"].is_null());
    assert!(json["objects"][3]["pos"].as_str().unwrap().ends_with(",18"));
    assert!(json["edges"][0]["pos"].as_str().unwrap().starts_with("e,"));

    let plain = String::from_utf8(layout.render(Format::Plain).unwrap()).unwrap();
    let lines: Vec<_> = plain.lines().collect();
    assert!(
        lines[1].contains(" \"a b\" ") && lines[2].ends_with(" 0.25 0.75 0.5 c solid ellipse black lightgrey"),
        "{plain}"
    );
    assert!(lines[3].starts_with("edge a c ") && lines[4..] == ["stop"], "{plain}");
}

#[test]
fn a_node_that_two_clusters_mention_is_listed_in_one() {
    let layout = lay_out_dot("digraph { subgraph cluster_x { a } subgraph cluster_y { { a -> b } } }");
    assert_eq!(layout.nodes().map(|node| node.cluster).collect::<Vec<_>>(), [Some(0), Some(1)]);
    let json: serde_json::Value = serde_json::from_slice(&layout.render(Format::Json0).unwrap()).unwrap();
    assert_eq!([0, 1].map(|cluster| json["objects"][cluster]["nodes"].to_string()), ["[3]", "[4]"]);
}

#[cfg(all(feature = "png", feature = "pdf"))]
#[test]
fn dpi_changes_the_pixels_but_not_the_paper() {
    // With the padding, the page is 72 points wide.
    for (attribute, pixels) in [("", 96), ("dpi=144", 144)] {
        let layout = lay_out_dot(format!("graph {{ {attribute} pad=0.125; a }}"));
        let png = layout.render(Format::Png).unwrap();
        assert_eq!((&png[1..4], &png[16..20]), (&b"PNG"[..], &u32::to_be_bytes(pixels)[..]));
        assert!(String::from_utf8_lossy(&layout.render(Format::Pdf).unwrap()).contains("/MediaBox [0 0 72 54]"));
    }
}

#[test]
fn options_out_of_range_are_refused() {
    let graph = &mlvo_layout::dot::read("digraph { a -> b }").unwrap().graphs[0];
    let (mut priced, mut untangled) = (mlvo_layout::Options::default(), mlvo_layout::Options::default());
    priced.crossing_weight = Some(-1.0);
    untangled.untangle = Some(mlvo_layout::Untangle::Percent(f64::NAN));
    for options in [priced, untangled] {
        assert!(matches!(mlvo_layout::lay_out(graph, &options), Err(mlvo_layout::Error::Invalid(_))));
    }
}
