//! What the SVG and the image map say, read back with an XML parser.

use mlvo_layout::{Format, Options, dot};
use roxmltree::{Document, Node};

fn draw(body: &str, format: Format) -> String {
    let document = dot::read(format!("digraph G {{ {body} }}")).unwrap();
    let layout = mlvo_layout::lay_out(&document.graphs[0], &Options::default()).unwrap();
    String::from_utf8(layout.render(format).unwrap()).unwrap()
}

fn all<'a, 'b>(document: &'a Document<'b>, name: &str) -> Vec<Node<'a, 'b>> {
    document.descendants().filter(|element| element.has_tag_name(name)).collect()
}

#[test]
fn lines_start_as_the_callers_of_dot_expect() {
    let svg =
        draw(r##"subgraph cluster_c { color="#000004"; a } a -> b [color="#000005"]; b [URL="b.html"]"##, Format::Svg);
    let starts = [
        "<svg width=\"",
        "<g id=\"graph0\" class=\"graph\" transform=\"scale(1 1) rotate(0) translate(4 ",
        "<g id=\"clust1\" class=\"cluster\">",
        "<polygon fill=\"none\" stroke=\"#000004\" points=\"",
        "<title>a</title>",
        "<ellipse fill=\"none\" stroke=\"black\" cx=\"",
        "<g id=\"a_node2\"><a xlink:href=\"b.html\" xlink:title=\"b\">",
        "<title>a-&gt;b</title>",
        "<path fill=\"none\" stroke=\"#000005\" d=\"M",
    ];
    let mut lines = svg.lines();
    for start in starts {
        assert!(lines.any(|line| line.starts_with(start)), "no {start} in its place in\n{svg}");
    }
}

#[test]
fn markup_in_any_attribute_stays_text() {
    let attributes = "label xlabel headlabel comment color fillcolor fontcolor fontname style id class URL target tooltip stylesheet";
    let hostile = r#""\"'><script>--]]>?>&x;""#;
    let list = attributes.split(' ').map(|name| format!("{name}={hostile}")).collect::<Vec<_>>().join(",");
    let body = format!(
        "graph [{list}]; node [{list}]; edge [{list}]; subgraph cluster {{ {hostile} }} {hostile} -> \"\u{1}\u{ffff}\""
    );
    for format in [Format::Svg, Format::Cmapx] {
        let output = draw(&body, format);
        let document = Document::parse(&output).unwrap();
        assert!(all(&document, "script").is_empty());
        let expected = Some("\"'><script>--]]>?>&x;");
        assert!(
            document.descendants().any(|element| element.text() == expected || element.attribute("title") == expected)
        );
    }
}

#[test]
fn links_that_could_run_a_script_are_dropped() {
    let body = r#"a [URL=" JavaScript:x"]; b [href="java&#9;script&colon;x"]; c [URL="data:text/html,x"]
        javascript [URL="\N:x"]; d [label=<<table href="&#106;avascript:x"><tr><td href="kept.html">d</td></tr></table>>]"#;
    for format in [Format::Svg, Format::Cmapx] {
        let output = draw(body, format);
        assert_eq!(output.matches("href=").count(), 1, "{output}");
        assert!(output.contains("href=\"kept.html\""));
    }
}

#[test]
fn the_page_scales_and_turns_the_picture_and_its_map_alike() {
    // The node with its padding is 144 by 72 points.
    let node = "pad=0.25; a [shape=box, width=1.5, height=0.5, URL=x]";
    let cases = [
        ("", "144pt", "72pt", "24,24,168,72"),
        ("size=1", "72pt", "36pt", "12,12,84,36"),
        ("size=4", "144pt", "72pt", "24,24,168,72"),
        ("size=\"4!\"", "288pt", "144pt", "48,48,336,144"),
        ("dpi=144", "288pt", "144pt", "36,36,252,108"),
        ("rotate=90; size=\"1,9\"", "36pt", "72pt", "12,12,36,84"),
        ("rotate=90; margin=\"1,0\"", "216pt", "144pt", "120,24,168,168"),
    ];
    for (page, width, height, area) in cases {
        let body = format!("{node} {page}");
        assert!(draw(&body, Format::Svg).contains(&format!("<svg width=\"{width}\" height=\"{height}\"")), "{page}");
        assert!(draw(&body, Format::Cmapx).contains(&format!("coords=\"{area}\"")), "{page}");
    }
}

#[test]
fn colour_lists_make_gradients_stripes_and_strands() {
    let body = r#"a [style=filled, fillcolor="red:blue"]; b [shape=box, style=striped, fillcolor="gold:tan"]
        a -> b [color="cyan:pink", dir=none]; hidden [style=invis]"#;
    let svg = draw(body, Format::Svg);
    let document = Document::parse(&svg).unwrap();
    let values =
        |name, key| all(&document, name).iter().filter_map(|element| element.attribute(key)).collect::<Vec<_>>();
    assert_eq!(values("stop", "stop-color"), ["#ff0000", "#0000ff"]);
    assert_eq!(values("polygon", "fill"), ["white", "gold", "tan", "none"]);
    assert_eq!(values("path", "stroke"), ["cyan", "pink"]);
    assert!(!svg.contains("hidden"));
}

#[test]
fn the_second_corner_of_an_arrowhead_is_its_tip() {
    for arrow in ["normal", "empty", "lnormal", "rnormal", "vee"] {
        let svg = draw(&format!("a -> b [arrowhead={arrow}]"), Format::Svg);
        let document = Document::parse(&svg).unwrap();
        let corners = all(&document, "polygon")[1].attribute("points").unwrap().split(' ');
        let heights: Vec<f64> = corners.map(|corner| corner.split_once(',').unwrap().1.parse().unwrap()).collect();
        assert!(heights[1] > heights[0] + 5.0 && heights[1] > heights[2] + 5.0, "{arrow}: {heights:?}");
    }
}

#[test]
fn ids_are_formed_as_in_dot() {
    let body = r#"id=top; comment="a--b"; a -> b [label=l, headlabel=h, URL=e]
        b [id=own, label=<<table><tr><td href="c">c</td></tr></table>>]"#;
    let svg = draw(body, Format::Svg);
    let document = Document::parse(&svg).unwrap();
    let ids: Vec<_> = all(&document, "g").iter().filter_map(|group| group.attribute("id")).collect();
    let of_edge = ["top_edge1", "a_top_edge1", "a_top_edge1-label", "a_top_edge1-headlabel"];
    assert_eq!(ids, [["top", "top_node1", "own", "a_own_0"], of_edge].concat());
    assert!(svg.contains("<!-- a&#45;&#45;b -->"));
    assert_eq!(draw(body, Format::SvgInline), svg.split_once('\n').unwrap().1);
}

#[test]
fn a_cell_with_only_a_tooltip_keeps_the_link_around_it() {
    let table = r#"label=<<table><tr><td tooltip="tip">c</td></tr></table>>, URL=outer"#;
    for body in [format!("a [{table}]"), format!("a -> b [{table}]"), format!("graph [{table}]")] {
        assert!(draw(&body, Format::Svg).contains("<a xlink:href=\"outer\" xlink:title=\"tip\">"), "{body}");
        assert!(draw(&body, Format::Cmapx).contains(" href=\"outer\" title=\"tip\""), "{body}");
    }
}

/// The sizes are dot's.
#[test]
fn ratio_gives_the_page_its_size() {
    let cases = [
        ("ratio=fill; size=10; a -> { b c d }", [720, 720]),
        ("ratio=fill; size=\"10,2\"; rankdir=LR; a -> b -> c", [690, 144]),
        ("ratio=1; a -> b -> c -> d -> e", [332, 332]),
        ("ratio=fill; size=\"10,2\"; a -> { b c d }", [690, 144]),
        ("ratio=1; a; b", [134, 44]),
        ("ratio=expand; size=10; a -> b -> c", [222, 720]),
        ("rotate=90; size=\"10,2\"; a -> b; c; d; e; f; g; h", [116, 494]),
    ];
    for (body, [width, height]) in cases {
        let start = format!("<svg width=\"{width}pt\" height=\"{height}pt\"");
        assert!(draw(body, Format::Svg).contains(&start), "{body}");
    }
}

#[test]
fn the_sides_of_neighbouring_cells_join() {
    let cell = r#"<td sides="b" border="2">text</td>"#;
    let table = format!(r#"<table border="0" cellspacing="0"><tr>{cell}{cell}</tr></table>"#);
    let svg = draw(&format!("a [shape=plain label=<{table}>]"), Format::Svg);
    let document = Document::parse(&svg).unwrap();
    let lines = all(&document, "polyline");
    let mut ends: Vec<_> = lines.iter().flat_map(|line| line.attribute("points").unwrap().split(' ')).collect();
    ends.sort_unstable();
    ends.dedup();
    assert_eq!((lines.len(), ends.len()), (2, 3), "{ends:?}");
}
