use chacha20::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::*;

fn graph(source: impl AsRef<[u8]>) -> Graph {
    read(source).unwrap().graphs.remove(0)
}

fn listed(attributes: &Attributes) -> String {
    attributes.iter().map(|(name, value)| format!("[{name}={}]", value.text)).collect()
}

/// Nodes, then edges, each with its attributes.
pub(super) fn outline(graph: &Graph) -> String {
    let name = |node: usize| &graph.nodes[node].name;
    let nodes = graph.nodes.iter().map(|node| format!("{}{}", node.name, listed(&node.attributes)));
    let edges =
        graph.edges.iter().map(|edge| format!("{}>{}{}", name(edge.tail), name(edge.head), listed(&edge.attributes)));
    nodes.chain(edges).collect::<Vec<_>>().join(" ")
}

fn assert_outlines(cases: &[(&str, &str)]) {
    for (source, expected) in cases {
        assert_eq!(outline(&graph(source)), *expected, "{source}");
    }
}

#[test]
fn reads_every_kind_of_id() {
    assert_outlines(&[
        ("DiGraph { node1 -> -.5 -> 1. -> é }", "node1 -.5 1. é node1>-.5 -.5>1. 1.>é"),
        (r#"graph { "a" + "b" -- ab; "x\"y\\" }"#, r#"ab x"y\\ ab>ab"#),
        ("graph { \"a\\\nb\" <<i>c</i>> }", "ab <i>c</i>"),
        ("# 1\ngraph /* } */ { a // b\n c # d\n } // end", "a c"),
        ("graph LR { a [x=1; y=2, x=3][z=4] }", "a[x=3][y=2][z=4]"),
    ]);
    let nodes = graph("graph { a [label=<x>]\n b [label=\"<x>\"] }").nodes;
    let label = |node: &Node| node.attributes.get("label").map(|value| (value.html, value.line));
    assert_eq!([label(&nodes[0]), label(&nodes[1])], [Some((true, 1)), Some((false, 2))]);
}

#[test]
fn expands_lists_and_subgraphs_at_edge_ends() {
    assert_outlines(&[
        ("digraph { a, b -> c }", "a b c a>c b>c"),
        ("digraph { a; { b { a } b } -> c }", "a b c a>c b>c"),
        ("digraph { a -> { b -> c } [w=1] }", "a b c b>c a>b[w=1] a>c[w=1]"),
        ("digraph { subgraph s { a } c -> subgraph s { b } }", "a c b c>a c>b"),
        ("digraph { a:p:n -> b:q [headport=s] }", "a b a>b[headport=s][tailport=p:n]"),
    ]);
}

#[test]
fn merges_edges_that_are_strict_or_share_a_key() {
    assert_outlines(&[
        ("strict digraph { a -> b [x=1]; a -> b [y=2]; b -> a }", "a b a>b[x=1][y=2] b>a"),
        ("strict graph { a -- b; b:p -- a }", "a b a>b[headport=p]"),
        ("digraph { a -> b [key=1]; a -> b [key=1, x=1]; a -> b }", "a b a>b[key=1][x=1] a>b"),
    ]);
}

#[test]
fn scopes_defaults_as_graphviz_does() {
    assert_outlines(&[
        ("graph { a; node [x=1]; a; b; { node [x=2]; c } d }", "a b[x=1] c[x=2] d[x=1]"),
        (
            "graph { subgraph s { node [x=1] } node [x=2, y=2]; subgraph s { a } { subgraph s { b } } }",
            "a[x=1][y=2] b[x=2][y=2]",
        ),
    ]);
    let subgraphs = graph("graph { subgraph s { a a } label=x; subgraph t { { b } } subgraph s { c a } }").subgraphs;
    let seen: Vec<_> = subgraphs.iter().map(|s| (s.parent, listed(&s.attributes), s.nodes.clone())).collect();
    assert_eq!(
        seen,
        [(None, "".into(), vec![0, 2]), (None, "[label=x]".into(), vec![]), (Some(1), "[label=x]".into(), vec![1])]
    );
}

#[test]
fn reads_files_as_people_save_them() {
    let text = "digraph {\n \"é\\\nß\" -> b // c\n}";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let marked = format!("\u{feff}{text}");
    for bytes in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        text.replace(' ', "\u{a0}").into_bytes(),
        b"digraph { charset=latin1; \xe9\xdf -> b }".to_vec(),
    ] {
        let document = read(&bytes).unwrap();
        assert_eq!((outline(&document.graphs[0]).as_str(), document.warnings), ("éß b éß>b", vec![]), "{bytes:?}");
    }
    let undeclared = read(b"digraph {\n\"\x80 \xc3\xa9\" }").unwrap();
    assert_eq!(outline(&undeclared.graphs[0]), "€ é");
    assert!(
        matches!(&undeclared.warnings[..], [Warning { line: Some(2), message }] if message.contains("Windows-1252"))
    );
}

#[test]
fn errors_name_the_place_and_the_cause() {
    for (source, place, cause) in [
        ("", "1:1:", "empty"),
        ("digraph {\n  é -- b\n}", "2:5:", "`--` in a digraph"),
        ("digraph { a } }", "1:15:", "end of the file"),
        ("digraph {\n a -> b\n\n", "2:8:", "`{` of line 1"),
        ("digraph { a [label=\"x] }", "1:20:", "never closed"),
        ("digraph { a [label=“x y”] }", "1:20:", "typographic quote"),
        ("digraph { my-node }", "1:13:", "needs double quotes"),
        ("digraph { a -> node }", "1:16:", "keyword `node`"),
        ("graph TD\n  A --> B", "1:1:", "Mermaid"),
        ("flowchart LR\n  A --> B", "1:1:", "Mermaid"),
        ("[INFO] done\ndigraph { a }", "1:1:", "log line"),
    ] {
        let message = read(source).unwrap_err().to_string();
        assert!(message.starts_with(place) && message.contains(cause), "{source:?}: {message}");
    }
}

#[test]
fn refuses_what_passes_a_limit() {
    let nested = |depth| format!("graph {{ {}a{} }}", "{".repeat(depth), "}".repeat(depth));
    assert_eq!(graph(nested(limits::NESTING)).subgraphs.len(), limits::NESTING);
    let many: String = (0..2300).map(|index| format!("n{index} ")).collect();
    for (source, what) in
        [(nested(limits::NESTING + 1), "nested"), (format!("graph {{ {{{many}}} -- {{{many}}} }}"), "edges")]
    {
        assert!(matches!(read(source), Err(Error::TooLarge(message)) if message.contains(what)), "{what}");
    }
}

#[test]
fn mutated_files_give_a_consistent_graph_or_a_placed_error() {
    let sample = "strict digraph \"g\" + \"h\" { node [a=1.5; b=<<i>é</i>>]\r\n /* c */ subgraph s { x:p:n, y -> { z } }\n\
                  charset=latin1 # d\n subgraph s {} -> \"q\\\"\\\n\" [key=-.5] } graph { a -- b }";
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let (mut accepted, mut refused) = (0, 0);
    for _ in 0..30_000 {
        let mut bytes = sample.as_bytes().to_vec();
        for _ in 0..random.random_range(1..5) {
            let at = random.random_range(0..=bytes.len());
            let span = at..bytes.len().min(at + random.random_range(0..6));
            let from = random.random_range(0..sample.len() - 8);
            match random.random_range(0..8) {
                0 => bytes.truncate(at),
                1 => bytes.insert(at, random.random()),
                _ => drop(bytes.splice(span, sample.bytes().skip(from).take(random.random_range(0..8)))),
            }
        }
        match read(&bytes) {
            Ok(document) => {
                accepted += 1;
                document.graphs.iter().for_each(assert_consistent);
            }
            Err(Error::Syntax { line, column, excerpt, .. }) => {
                refused += 1;
                assert!(line >= 1 && (1..=excerpt.chars().count() + 1).contains(&column), "{bytes:?}");
            }
            Err(other) => panic!("{other} for {bytes:?}"),
        }
    }
    assert!(accepted > 1000 && refused > 1000, "{accepted} accepted, {refused} refused");
}

fn assert_consistent(graph: &Graph) {
    assert!(graph.edges.iter().all(|edge| edge.tail.max(edge.head) < graph.nodes.len()));
    for (index, subgraph) in graph.subgraphs.iter().enumerate() {
        assert!(subgraph.parent.is_none_or(|parent| parent < index));
        assert!(subgraph.nodes.iter().all(|&node| node < graph.nodes.len()));
        assert!(subgraph.edges.iter().all(|&edge| edge < graph.edges.len()));
    }
}
