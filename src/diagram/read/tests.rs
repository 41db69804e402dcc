use chacha20::ChaCha8Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::diagram::{Edge, Mark, Text, marks};
use crate::support::geometry::Vector;

fn attempt(body: &str) -> Result<(Diagram, Vec<String>), Error> {
    let (diagram, warnings) = build(&dot::read(format!("digraph {{ {body} }}"))?.graphs[0], &[])?;
    Ok((diagram, warnings.into_iter().map(|warning| warning.message).collect()))
}

fn clean(body: &str) -> Diagram {
    let (diagram, warnings) = attempt(body).unwrap();
    assert_eq!(warnings, [""; 0]);
    diagram
}

fn texts(marks: &[Mark]) -> Vec<&str> {
    let of = |mark| match mark {
        &Mark::Text(Text { ref text, .. }) => vec![&**text],
        Mark::Anchor(anchor) => texts(&anchor.marks),
        _ => Vec::new(),
    };
    marks.iter().flat_map(of).collect()
}

/// The figures are those of Graphviz 2.43 for a label of 84 by 30 points.
#[test]
fn shapes_have_the_sizes_that_dot_gives_them() {
    let cases = [
        ("shape=box", 100.0, 38.0),
        ("shape=ellipse", 141.4, 53.7),
        ("shape=doublecircle", 149.4, 149.4),
        ("shape=diamond", 200.0, 76.0),
        ("shape=cylinder", 100.0, 52.3),
        ("shape=plain", 84.0, 30.0),
        ("shape=point", 3.6, 3.6),
        ("shape=box, margin=0.5, peripheries=3", 172.0, 118.0),
        ("shape=box, fixedsize=true, width=2, height=1", 144.0, 72.0),
    ];
    for (attributes, width, height) in cases {
        let size = clean(&format!(r#"a [fontname=Courier, label="0123456789\nx", {attributes}]"#)).nodes[0].size;
        assert!((size - Vector::new(width, height)).amax() < 0.1, "{attributes}: {size:?}");
    }
}

#[test]
fn record_fields_turn_with_the_direction_and_carry_ports() {
    let record = r#"a [shape=record, label="<p> \N\ \| | { x  y | <n> z\l }"]; a:p:w -> a:n"#;
    for (direction, axis) in [("TB", 0), ("LR", 1)] {
        let diagram = clean(&format!("rankdir={direction}; {record}"));
        assert_eq!(texts(&diagram.nodes[0].marks), ["a |", "x y", "z"]);
        let Edge { tail, head, .. } = &diagram.edges[0];
        assert_eq!((tail.port.compass, head.port.compass), (Some(Vector::new(-1.0, 0.0)), None));
        assert_eq!(tail.port.cell.unwrap().max[axis], head.port.cell.unwrap().min[axis]);
    }
}

#[test]
fn the_fields_of_an_html_like_record_hold_markup_tables_and_ports() {
    let diagram = clean(
        r#"a [shape=Mrecord, label=<{ \N | <i>x</i> \| &#124;<br align="left"/> || <!-- | -->
             <table><tr><td port="p" title="{|}">y|z</td></tr></table> }>]; a:p -> a"#,
    );
    let Node { marks, fields, .. } = &diagram.nodes[0];
    assert_eq!(texts(marks), ["a", "x", " | |", " ", "y|z"]);
    assert!(fields.len() == 4 && fields.windows(2).all(|pair| pair[0].max.y == pair[1].min.y), "{fields:?}");
    assert!(fields[3].contains(diagram.edges[0].tail.port.cell.unwrap().centre()));
}

#[test]
fn a_flag_is_false_unless_dot_takes_it_for_true() {
    let cases = [("none", false), ("off", false), ("maybe", false), ("0.5", false), ("YES", true), ("2.5", true)];
    for (word, meaning) in cases {
        let (diagram, warnings) = attempt(&format!("a -> b [constraint={word}, headclip={word}]")).unwrap();
        assert_eq!([diagram.edges[0].constraint, !diagram.edges[0].head.unclipped], [meaning; 2], "{word}");
        assert_eq!(warnings.is_empty(), word != "maybe");
    }
}

#[test]
fn table_cells_span_and_carry_ports() {
    let diagram = clean(
        r#"a [shape=plain, label=<<TABLE CELLSPACING="0" BORDER="0">
             <TR><TD ROWSPAN="2" PORT="tall" WIDTH="30"></TD><TD WIDTH="50" HEIGHT="20"><B>R&amp;D</B></TD></TR>
             <TR><TD PORT="low" HEIGHT="40">x<BR/>y</TD></TR></TABLE>>]; a:tall -> a:LOW"#,
    );
    assert_eq!(diagram.nodes[0].size, Vector::new(80.0, 60.0));
    assert_eq!(texts(&diagram.nodes[0].marks), ["R&D", "x", "y"]);
    assert_eq!(diagram.edges[0].tail.port.cell.unwrap().size(), Vector::new(30.0, 60.0));
    assert_eq!(diagram.edges[0].head.port.cell.unwrap().min.coords, Vector::new(-10.0, -10.0));
}

#[test]
fn malformed_labels_keep_their_words() {
    let (diagram, warnings) = attempt(r#"a [label=<<b>one</i> two>]; b [shape=record, label="{x|y"]"#).unwrap();
    assert_eq!(diagram.nodes.iter().map(|node| texts(&node.marks)).collect::<Vec<_>>(), [["one two"], ["{x|y"]]);
    assert_eq!(warnings.len(), 2);
}

#[test]
fn labels_may_nest_up_to_the_limit() {
    let record = |depth| format!(r#"a [shape=record, label="{}x{}"]"#, "{".repeat(depth), "}".repeat(depth));
    let table =
        |depth| format!("a [label=<{}x{}>]", "<table><tr><td>".repeat(depth), "</td></tr></table>".repeat(depth));
    for nested in [&record as &dyn Fn(usize) -> String, &table] {
        assert_eq!(texts(&clean(&nested(256)).nodes[0].marks), ["x"]);
        assert!(matches!(attempt(&nested(257)), Err(Error::TooLarge(_))));
    }
}

#[test]
fn a_node_stays_in_the_innermost_of_the_first_clusters() {
    let (diagram, warnings) = attempt(
        "subgraph cluster_empty {} subgraph cluster_a { x; subgraph inner { cluster=true; x } y }
         subgraph Cluster_b { x; { z } } subgraph cluster_robbed { y } { rank=same; y; z }",
    )
    .unwrap();
    let clusters: Vec<_> = diagram.clusters.iter().map(|cluster| (cluster.subgraph, cluster.parent)).collect();
    assert_eq!(clusters, [(1, None), (2, Some(0)), (3, None)]);
    assert_eq!(diagram.nodes.iter().map(|node| node.cluster).collect::<Vec<_>>(), [Some(1), Some(0), Some(2)]);
    assert_eq!(diagram.rank_sets[0].nodes, [1, 2]);
    assert_eq!(warnings.len(), 2);
}

#[test]
fn edges_end_at_clusters_only_in_a_compound_graph() {
    let body = "subgraph cluster_a { a; b } c -> a [lhead=cluster_a]; b -> a [lhead=cluster_a]";
    let ends = |body: &str| attempt(body).unwrap().0.edges.iter().map(|edge| edge.head.cluster).collect::<Vec<_>>();
    assert_eq!(ends(body), [None, None]);
    assert_eq!(ends(&format!("compound=true; {body}")), [Some(0), None]);
}

#[test]
fn bad_values_warn_once_and_fall_back() {
    let (diagram, warnings) = attempt(
        r#"mlvo_effort=fast; mlvo_style=odd; mlvo_efort=fast; node [width="1e999", fontsize=big, color=nope]
           edge [labelfloat=true, minlen=-3, arrowhead=pointy]; a -> b -> c"#,
    )
    .unwrap();
    assert_eq!((diagram.options.effort, diagram.options.style), (Some(crate::Effort::Fast), None));
    assert_eq!(diagram.nodes[0].size, Vector::new(720_000.0, 36.0));
    assert_eq!((diagram.edges[0].min_length, diagram.edges[0].head.arrow_length), (0, 10.0));
    let named = ["mlvo_style", "mlvo_efort", "width", "fontsize", "nope", "labelfloat", "minlen", "pointy"];
    assert_eq!(named.map(|name| warnings.iter().filter(|warning| warning.contains(name)).count()), [1; 8]);
    assert_eq!(warnings.len(), named.len());
}

#[test]
fn images_are_read_only_from_below_the_allowed_folders() {
    let root = tempfile::tempdir().unwrap();
    let allowed = root.path().join("allowed");
    std::fs::create_dir(&allowed).unwrap();
    for file in [allowed.join("in.svg"), root.path().join("out.svg")] {
        std::fs::write(file, r#"<svg xmlns="http://www.w3.org/2000/svg" width="100pt" height="2in"/>"#).unwrap();
    }
    #[cfg(unix)]
    std::os::unix::fs::symlink("../out.svg", allowed.join("link.svg")).unwrap();
    let read = |name: &str| {
        let source = format!(r#"digraph {{ imagepath=".."; a [shape=box, image="{name}"] }}"#);
        let (diagram, warnings) = build(&dot::read(source).unwrap().graphs[0], std::slice::from_ref(&allowed)).unwrap();
        (diagram.nodes[0].size.y, warnings.len())
    };
    assert_eq!(read("in.svg"), (146.0, 0));
    for name in ["out.svg", "../out.svg", "link.svg", root.path().join("out.svg").to_str().unwrap()] {
        assert_eq!(read(name), (36.0, 1), "{name}");
    }
}

/// Damages well-formed labels at random. Every result must have a sane size and its ports inside it.
fn fuzz(attributes: &str, html: bool, seeds: &[&str], pieces: &[&str]) {
    let mut random = ChaCha8Rng::seed_from_u64(7);
    let mut graph = dot::read(format!("digraph {{ a [{attributes}]; a:p -> a }}")).unwrap().graphs.remove(0);
    let mut accepted = 0;
    for _ in 0..20_000 {
        let mut label: Vec<&str> = seeds.choose(&mut random).unwrap().split('~').collect();
        for _ in 0..random.random_range(1..5) {
            let at = random.random_range(0..=label.len());
            let removed = at..label.len().min(at + random.random_range(0..2));
            label.splice(removed, pieces.choose(&mut random).copied());
        }
        let label = label.concat();
        graph.nodes[0].attributes.set("label".into(), dot::Value { text: label.as_str().into(), html, line: 1 });
        let (diagram, warnings) = build(&graph, &[]).unwrap();
        let size = diagram.nodes[0].size;
        assert!(size.iter().all(|side| side.is_finite() && *side > 0.0), "{label}");
        if let Some(cell) = diagram.edges[0].tail.port.cell {
            let node = marks::centred(size).grown(1e-6);
            assert!(node.contains(cell.min) && node.contains(cell.max), "{label}");
        }
        accepted += usize::from(warnings.is_empty());
    }
    assert!((1000..19_000).contains(&accepted), "{accepted} labels were well-formed");
}

#[test]
fn no_record_breaks_the_parser() {
    let pieces = ["", "{", "}", "|", "<", ">", "<p>", "\\", "\\l", "\\N", " ", "é", "&#", "&lt;", "|{a|b}|", "\n"];
    fuzz("shape=record", false, &["<p>~a~|~{~b~|~{~c~|~d~}~}", "{~x~\\l~|~<~p~>~}"], &pieces);
}

#[test]
fn no_html_like_record_breaks_the_parser() {
    let pieces = ["", "{", "}", "|", "<", ">", "\\", " ", "é", "<!--", "<table>", "</table>", "<br/>", "|{a|b}|"];
    let seed = "{~<b>~a~</b>~|~<table>~<tr><td port='p'>~b~</td></tr>~</table>~}~|~c";
    fuzz("shape=record", true, &[seed], &pieces);
}

#[test]
fn no_table_breaks_the_parser() {
    let seeds = [
        "<table~>~<tr>~<td~ port='p'~>~a~</td>~<td~>~<b>~b~</b>~</td>~</tr>~<tr>~<td~>~</td>~</tr>~</table>",
        "<table~><tr><td~><table~>~<tr>~<td port='p'~>~x~</td>~</tr>~</table></td>~</tr>~</table>",
    ];
    let pieces: Vec<&str> = "~<~>~</~'~é~&~<!--~<br/>~<hr/>~<vr/>~<tr></tr>~<td/>~<table/>~<img/>~<sub>~ rowspan='3'~ \
        colspan='900'~ border='255'~ rows='*'~ cellspacing='0'~ width='1' height='1' fixedsize='true'~ style='rounded'"
        .split('~')
        .collect();
    fuzz("shape=plain", true, &seeds, &pieces);
}
