//! A program for dc0bf15, which names each public item that `../library.rs` does not, and a report that
//! this commit wrote for `graph.dot`. Every later version must pass it unchanged.

use mlvo_layout::order::{LevelGraph, Orders};
use mlvo_layout::{
    Align, Bundle, ClusterMembers, Component, Context, EdgeCells, Error, Format, InvalidOption, Levels, NodeCell,
    Options, Report, Route, Status, dot,
};
use serde_json::Value;

const GRAPH: &str = include_str!("graph.dot");
const REPORT: &str = include_str!("report.json");

#[test]
fn its_words_are_read() -> Result<(), InvalidOption> {
    assert_eq!([Bundle::Auto, Bundle::Off, Bundle::All], ["auto".parse()?, "off".parse()?, "all".parse()?]);
    assert_eq!([Levels::Auto, Levels::Shortest], ["auto".parse()?, "shortest".parse()?]);
    Ok(())
}

#[test]
fn its_options_and_formats_work() -> Result<(), Error> {
    let (mut options, mut context) = (Options::default(), Context::default());
    options.bundle = Some(Bundle::Off);
    options.levels = Some(Levels::Auto);
    options.aspect = Some(1.5);
    options.reduce = Some(true);
    context.skip_bound = true;
    let graph = &dot::read("digraph G { a -> c; a -> b -> c }")?.graphs[0];
    let layout = mlvo_layout::lay_out_with(graph, &options, &context)?;
    assert_eq!(layout.edges().map(|Route { index, .. }| index).collect::<Vec<_>>(), [1, 2]);
    assert_eq!(layout.report().implied_edges, 1);

    let formats = [
        (Format::Html, "html", "<!doctype html>"),
        (Format::SvgInline, "svg_inline", "<svg "),
        (Format::Xdot, "xdot", "_ldraw_="),
        (Format::Json, "json", "\"_ldraw_\""),
        (Format::PlainExt, "plain-ext", "edge a b "),
        (Format::Imap, "imap", "base referer"),
        (Format::Canon, "canon", "a -> b"),
        (Format::DotJson, "dot_json", "\"objects\""),
        (Format::XdotJson, "xdot_json", "\"objects\""),
        #[cfg(feature = "png")]
        (Format::Jpeg, "jpg", "JFIF"),
        #[cfg(feature = "png")]
        (Format::Gif, "gif", "GIF8"),
        #[cfg(feature = "png")]
        (Format::Webp, "webp", "WEBP"),
        #[cfg(feature = "png")]
        (Format::Ps, "ps", "%!PS-Adobe-3.0\n"),
        #[cfg(feature = "png")]
        (Format::Eps, "eps", "EPSF"),
    ];
    for (format, name, part) in formats {
        assert!(format == name.parse()? && String::from_utf8_lossy(&layout.render(format)?).contains(part), "{name}");
    }

    let mut levels = LevelGraph::new();
    levels.add_node(0);
    let Orders { align, .. } = levels.order(&Options::default())?;
    assert_eq!(align, Align::Wide);
    Ok(())
}

/// Whether `new` has each field of `old`, with a value of the same kind.
fn has_the_fields(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (Value::Object(_), Value::Object(fields)) => {
            fields.iter().all(|(name, old)| new.get(name).is_some_and(|new| has_the_fields(new, old)))
        }
        (Value::Array(new), Value::Array(old)) => new.iter().zip(old).all(|(new, old)| has_the_fields(new, old)),
        _ => std::mem::discriminant(new) == std::mem::discriminant(old),
    }
}

#[test]
fn the_report_keeps_its_fields_and_its_order_is_kept() -> Result<(), Error> {
    let old: Value = serde_json::from_str(REPORT).unwrap();
    let previous: Vec<NodeCell> = serde_json::from_value(old["nodes"].clone()).unwrap();
    let mut context = Context::default();
    context.previous = &previous;
    let layout = mlvo_layout::lay_out_with(&dot::read(GRAPH)?.graphs[0], &Options::default(), &context)?;
    assert!(has_the_fields(&serde_json::to_value(layout.report()).unwrap(), &old));

    let Report { crossing_weight, components, nodes, edges, .. } = layout.report();
    let column = |name| nodes.iter().find(|node| node.name == name).unwrap().column;
    assert!(*crossing_weight == 10.0 && column("right") < column("left"));
    assert_eq!(edges.iter().filter(|EdgeCells { invisible, .. }| *invisible).count(), 1);
    let Component { nodes, first_column, width, align, pinned, left_of, clusters, .. } = &components[0];
    assert!(nodes.contains(&"fetch".into()) && (*first_column..first_column + width).contains(&column("fetch")));
    assert_eq!((*align, pinned.len(), left_of.len()), (Align::Wide, 0, 0));
    let [ClusterMembers { parent: None, nodes, .. }] = &clusters[..] else { panic!("{clusters:?}") };
    assert_eq!(nodes, &["left", "größe"]);
    let Component { value, best_value, lower_bound, bound_source: _, status, .. } = components[0];
    assert!(lower_bound == best_value && best_value <= value && status == Status::Proved);
    Ok(())
}

#[cfg(feature = "cli")]
#[test]
fn the_command_reads_the_report_and_takes_its_flags() {
    let run = |arguments: &str| {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_mlvo-layout"));
        command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/dc0bf15"));
        let output = command.args(arguments.split(' ')).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    };
    let flags = "--bundle off --levels shortest --aspect 16:10 --reduce=false --image-path . -y -Acolor=red";
    assert!(run(&format!("graph.dot --previous report.json {flags}")).contains(">größe<"));
    let [ordered, old] = [&run("order report.json -T json"), REPORT].map(|text| text.parse::<Value>().unwrap());
    assert_eq!((&ordered["value"], &ordered["optimal"]), (&old["best_value"], &Value::Bool(true)));
}
