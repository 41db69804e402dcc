//! What the formats other than SVG hold.

use mlvo_layout::Format;
use serde_json::{Value, json};

use super::lay_out_dot;

fn draw(body: &str, format: &str) -> String {
    let bytes = lay_out_dot(format!("digraph {{ {body} }}")).render(format.parse::<Format>().unwrap()).unwrap();
    String::from_utf8_lossy(&bytes).into_owned()
}

fn parsed(body: &str, format: &str) -> Value {
    serde_json::from_str(&draw(body, format)).unwrap()
}

#[test]
fn json_has_the_drawing_operations_of_each_part() {
    let body = r##"a [style="filled,dashed", fillcolor="#ff000080", label=<<b>é "</b>>]; b [style=invis]
        a -> b [label=l, taillabel=t, headlabel=h, dir=both]"##;
    let graph = parsed(body, "json");
    let (node, edge) = (&graph["objects"][0], &graph["edges"][0]);
    let codes = |list: &Value| list.as_array().unwrap().iter().map(|op| op["op"].as_str().unwrap()).collect::<String>();
    assert_eq!([codes(&node["_draw_"]), codes(&node["_ldraw_"])], ["ScCE", "FctT"]);
    assert_eq!((&node["_draw_"][2]["color"], &node["_ldraw_"][3]["text"]), (&json!("#ff000080"), &json!("é \"")));
    let centre = &node["_draw_"][3]["rect"];
    assert_eq!(node["pos"], format!("{},{}", centre[0], centre[1]));
    assert_eq!(["_draw_", "_tdraw_", "_hdraw_"].map(|name| codes(&edge[name])), ["cb", "cCP", "cCP"]);
    assert_eq!(["_ldraw_", "_tldraw_", "_hldraw_"].map(|name| &edge[name][2]["text"]), ["l", "t", "h"]);
    assert!(graph["objects"][1]["_draw_"].is_null());
}

#[test]
fn xdot_reads_back_as_the_same_operations() {
    let body = r#"subgraph cluster { style=radial; fillcolor="red:blue"; label="größe 3 -x" a [label="\\ \" y"] }
        b [style=filled, fillcolor="red;0.3:blue", shape=Mrecord]; a -> b [penwidth=2]"#;
    let read_back = lay_out_dot(draw(body, "xdot")).render(Format::XdotJson).unwrap();
    assert_eq!(serde_json::from_slice::<Value>(&read_back).unwrap(), parsed(body, "json"));
    assert_eq!(parsed(body, "json")["objects"][0]["_draw_"][1]["grad"], "radial");
    // Counts that lie do not matter.
    assert_eq!(
        parsed(r#"_draw_="P 99999999999 1 T 0 0 0 1 9 -é""#, "xdot_json")["_draw_"],
        "P 99999999999 1 T 0 0 0 1 9 -é"
    );
}

#[test]
fn json0_lists_the_edges_of_clusters_and_the_fields_of_records() {
    let graph = parsed("subgraph cluster_x { a; subgraph cluster_y { b } } a -> b -> c", "json0");
    assert_eq!([&graph["objects"][0]["edges"], &graph["objects"][1]["edges"]], [&json!([0]), &Value::Null]);
    let graph = parsed(r#"a [shape=record, label="x|x"]"#, "json0");
    assert_eq!(graph["objects"][0]["rects"], "0,0,27,36 27,0,54,36");
}

#[test]
fn plain_has_the_scale_of_size_and_plain_ext_the_ports() {
    assert!(draw("size=1; a [width=4]", "plain").starts_with("graph 0.25 4 0.5\n"));
    let body = r#"a [shape=record, label="<p q>"]; a:"p q" -> b:n"#;
    assert!(draw(body, "plain-ext").contains("\nedge a:\"p q\" b:n ") && draw(body, "plain").contains("\nedge a b "));
}

#[test]
fn imap_lists_the_links_of_the_picture() {
    let map = draw(r#"URL=top; a [shape=box, URL="a b.html"]; b [tooltip=none]"#, "imap");
    assert_eq!(map, "base referer\ndefault top\nrect a%20b.html 5,5 77,53\n");
}

#[cfg(feature = "pdf")]
#[test]
fn a_pdf_has_links_where_their_nodes_are() {
    let pdf = draw(r#"a [shape=box, URL="https://example.org/é"]; a -> b"#, "pdf");
    assert!(pdf.contains("/Rect [4 76 58 112]") && pdf.contains("/URI (https://example.org/%C3%A9)"));
    assert_eq!(pdf.matches("/Link").count(), 1);
}

#[cfg(feature = "png")]
#[test]
fn postscript_has_its_bounds_and_keeps_text_as_text() {
    let figure = draw(r#"a [label="é)\\%", shape=box, URL="x)y"]"#, "eps");
    assert!(figure.is_ascii() && figure.starts_with("%!PS-Adobe-3.0 EPSF-3.0\n") && !figure.contains("setpagedevice"));
    for part in ["\n%%BoundingBox: 36 36 98 80\n", r"(\351\)\\\045) 0.5 14 /Times-Roman label", r"/URI (x\)y)"] {
        assert!(figure.contains(part), "no {part} in {figure}");
    }
    assert!(draw("", "ps").starts_with("%!PS-Adobe-3.0\n"));
}

#[cfg(feature = "png")]
#[test]
fn bitmaps_show_the_same_picture() {
    let layout = lay_out_dot("digraph { a [style=filled, fillcolor=\"#3366cc\", label=\"\"] }");
    let bytes = |format| std::io::Cursor::new(layout.render(format).unwrap());
    let jpeg = image::load(bytes(Format::Jpeg), image::ImageFormat::Jpeg).unwrap().into_rgba8().into_raw();
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let gif = options.read_info(bytes(Format::Gif)).unwrap().read_next_frame().unwrap().unwrap().buffer.to_vec();
    let mut webp = vec![0; gif.len()];
    image_webp::WebPDecoder::new(bytes(Format::Webp)).unwrap().read_image(&mut webp).unwrap();

    let (width, height) = (83, 59);
    for (pixels, tolerance) in [(jpeg, 3), (gif, 0), (webp, 0)] {
        assert_eq!(pixels.len(), 4 * width * height);
        for (at, colour) in [(width * height - 1, [255; 4]), (width * height / 2, [0x33, 0x66, 0xcc, 255])] {
            assert!(pixels[4 * at..].iter().zip(colour).all(|(found, wanted)| found.abs_diff(wanted) <= tolerance));
        }
    }
}
