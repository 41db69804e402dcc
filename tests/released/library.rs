//! A program for version 0.1.0, which names each of its public items, and a report that this version
//! wrote for `graph.dot`. Every later version must pass it unchanged.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use mlvo_layout::order::{BoundSource, LevelGraph, Orders};
use mlvo_layout::{
    Align, ClusterBox, Context, Coordinates, EdgeCells, Effort, Error, Format, Graph, InvalidOption, Layout, Monitor,
    NodeBox, NodeCell, Objective, Options, Progress, Report, Route, Solver, Status, Style, Untangle, Warning, dot,
};

const GRAPH: &str = include_str!("graph.dot");
const REPORT: &str = include_str!("report.json");

fn every_option() -> Options {
    let mut options = Options::default();
    options.style = Some(Style::NonProper);
    options.align = Some(Align::Wide);
    options.objective = Some(Objective::Verticality);
    options.crossing_weight = Some(10.0);
    options.effort = Some(Effort::Exact);
    options.time_limit = Some(Duration::from_secs(600));
    options.untangle = Some(Untangle::Percent(0.0));
    options.solver = Some(Solver::Auto);
    options.coordinates = Some(Coordinates::Compact);
    options.max_width = Some(9);
    options.sdp_memory = Some(100);
    options.seed = Some(1);
    options.threads = Some(1);
    options
}

#[test]
fn its_words_are_read() -> Result<(), InvalidOption> {
    assert_eq!([Style::NonProper, Style::Proper], ["non-proper".parse()?, "proper".parse()?]);
    assert_eq!([Align::Wide, Align::Narrow], ["wide".parse()?, "narrow".parse()?]);
    assert_eq!([Objective::Crossings, Objective::Combined], ["crossings".parse()?, "combined".parse()?]);
    assert_eq!([Effort::Normal, Effort::Fast], ["normal".parse()?, "fast".parse()?]);
    assert_eq!(
        [Solver::Admm, Solver::LowRank, Solver::Bundle],
        ["admm".parse()?, "low-rank".parse()?, "bundle".parse()?]
    );
    assert_eq!((Coordinates::Grid, Untangle::Auto), ("grid".parse()?, "auto".parse()?));
    Ok(())
}

#[test]
fn a_petgraph_is_laid_out() -> Result<(), Error> {
    let mut steps = petgraph::Graph::<&str, ()>::new();
    let [fetch, build, lint, test] = ["fetch", "build", "lint", "test"].map(|name| steps.add_node(name));
    steps.extend_with_edges([(fetch, build), (fetch, lint), (build, test)]);
    let mut graph = Graph::from_petgraph(&steps, |_| [80.0, 30.0]);
    graph.set("rankdir", "LR");
    graph.set_on_node(0, "xlabel", "start");
    graph.set_on_edge(0, "label", "then");
    let layout: Layout = mlvo_layout::lay_out(&graph, &every_option())?;

    let nodes: Vec<NodeBox> = layout.nodes().collect();
    let NodeBox { name, centre, size, cluster, outer_label, .. } = nodes[0];
    assert_eq!((name, size.map(f64::round), cluster, outer_label.is_some()), ("0", [80.0, 30.0], None, true));
    assert!(centre[0] < nodes[1].centre[0] && nodes[3].centre[0] < layout.size()[0]);
    let Route { tail, head, curve, tail_tip, head_tip, label, outer_label, tail_label, head_label, .. } =
        layout.edges().next().unwrap();
    assert_eq!((tail, head, curve.len() % 3, head_tip.and(label).is_some()), (0, 1, 1, true));
    assert_eq!([tail_tip, outer_label, tail_label, head_label, layout.label()], [None::<[f64; 2]>; 5]);
    assert_eq!((layout.report().value, layout.report().lower_bound), (1.0, 1.0));
    Ok(())
}

#[test]
fn dot_is_read_and_drawn() -> Result<(), Error> {
    let dot::Document { graphs, warnings, .. } =
        dot::read("digraph G { subgraph cluster_c { a [color=nope] } a -> b }")?;
    assert_eq!((graphs[0].name(), warnings.len()), (Some("G"), 0));
    let layout = mlvo_layout::lay_out(&graphs[0], &Options::default())?;
    assert!(matches!(layout.warnings(), [Warning { line: Some(1), message, .. }] if message.contains("nope")));
    let ClusterBox { name, subgraph, parent, centre, size, label, .. } = layout.clusters().next().unwrap();
    assert_eq!((name, subgraph, parent, label), (Some("cluster_c"), 0, None, None));
    assert!(centre[0] >= size[0] / 2.0);

    let formats = [
        (Format::Svg, "svg", "<?xml"),
        (Format::Dot, "gv", "digraph G {"),
        (Format::Plain, "plain", "graph 1 "),
        (Format::Json0, "json0", "{"),
        (Format::Cmapx, "cmapx", "<map "),
        #[cfg(feature = "png")]
        (Format::Png, "png:cairo", "\u{fffd}PNG"),
        #[cfg(feature = "pdf")]
        (Format::Pdf, "pdf", "%PDF"),
    ];
    for (format, name, start) in formats {
        assert!(
            format == name.parse()? && String::from_utf8_lossy(&layout.render(format)?).starts_with(start),
            "{name}"
        );
    }

    let Err(Error::Syntax { line, column, cause, excerpt, .. }) = dot::read("digraph { a -- b }") else { panic!() };
    assert_eq!((line, column, cause.is_empty(), excerpt.as_str()), (1, 13, false, "digraph { a -- b }"));
    assert!(matches!("nope".parse::<Format>(), Err(Error::Invalid(_))));
    assert!(matches!(dot::read(format!("graph {}", "{".repeat(300))), Err(Error::TooLarge(_))));
    Ok(())
}

#[test]
fn levels_are_ordered() -> Result<(), Error> {
    let mut graph = LevelGraph::new();
    let [a, b, x, y] = [0, 0, 1, 1].map(|level| graph.add_node(level));
    graph.add_edge(a, y, 1.0);
    graph.add_edge(b, x, 1.0);
    graph.pin(a, 0);
    graph.keep_left_of(x, y);
    graph.set_min_width(2);
    let Orders {
        levels,
        columns,
        edge_columns,
        width,
        value,
        lower_bound,
        bound_source,
        status,
        non_verticality,
        crossings,
        ..
    } = graph.order(&every_option())?;
    assert_eq!((levels, columns), (vec![vec![a, b], vec![x, y]], vec![0, 1, 0, 1]));
    assert_eq!((edge_columns, width, crossings), (vec![vec![0, 1], vec![1, 0]], 2, 1));
    assert_eq!((value, lower_bound, non_verticality, status), (2.0, 2.0, 2.0, Status::Proved));
    assert!([BoundSource::Counting, BoundSource::Relaxation, BoundSource::Branching].contains(&bound_source));
    let stopped = graph.order_with(&Options::default(), Monitor::default().cancel_when(&|| true))?;
    assert!([Status::Cancelled, Status::Proved].contains(&stopped.status));
    assert_ne!(Status::BudgetSpent, Status::TimeLimit);
    Ok(())
}

fn left_of(nodes: &[NodeCell], left: &str, right: &str) -> bool {
    let column = |wanted| nodes.iter().find(|node| node.name == wanted).unwrap().column;
    column(left) < column(right)
}

#[test]
fn the_report_opens_whole_and_its_order_is_kept() -> Result<(), Error> {
    let old: serde_json::Value = serde_json::from_str(REPORT).unwrap();
    let previous: Vec<NodeCell> = serde_json::from_value(old["nodes"].clone()).unwrap();
    let (graph, heard) = (&dot::read(GRAPH)?.graphs[0], AtomicBool::new(false));
    let listen = |Progress { seconds, value, lower_bound, .. }| {
        heard.store(seconds >= 0.0 && lower_bound <= value, Ordering::Relaxed)
    };
    let mut context = Context::default();
    context.monitor = Monitor::default().on_progress(&listen);
    context.previous = &previous;
    context.image_folders = Vec::new();
    context.show_dummies = false;
    let layout = mlvo_layout::lay_out_with(graph, &Options::default(), &context)?;
    assert!(heard.load(Ordering::Relaxed) && left_of(&layout.report().nodes, "right", "left"));

    let Report { format_version, objective, style, align, value, lower_bound, optimal, best_value, .. } =
        *layout.report();
    assert_eq!((objective, style, align), (Objective::Verticality, Style::NonProper, Align::Wide));
    assert!(format_version >= 1 && optimal && [lower_bound, best_value] == [value; 2]);
    let Report { bound_source: _, status, non_verticality, crossings, width, seconds, history, nodes, edges, .. } =
        layout.report();
    assert!(*status == Status::Proved && *non_verticality == value && *crossings == 0 && *seconds >= 0.0);
    assert!(!history.is_empty() && nodes.iter().all(|node| node.column < *width && node.level < 4));
    let EdgeCells { tail, head, weight, columns, .. } = &edges[0];
    assert_eq!((tail.as_str(), head.as_str(), *weight, columns.len()), ("fetch", "left", 1.0, 2));

    let new = serde_json::to_value(layout.report()).unwrap();
    for (field, earlier) in old.as_object().unwrap() {
        assert_eq!(std::mem::discriminant(earlier), std::mem::discriminant(&new[field]), "{field}");
    }
    Ok(())
}

#[cfg(feature = "cli")]
#[test]
fn the_command_reads_the_report() {
    let run = |arguments: &str| {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_mlvo-layout"));
        command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released")).args(arguments.split(' '));
        let output = command.output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
        serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap()
    };
    let folder = tempfile::tempdir().unwrap();
    let drawn =
        run(&format!("graph.dot --previous report.json --report - -o {}", folder.path().join("out.svg").display()));
    assert!(left_of(&serde_json::from_value::<Vec<NodeCell>>(drawn["nodes"].clone()).unwrap(), "right", "left"));

    let (ordered, old) = (run("order report.json -T json"), serde_json::from_str::<serde_json::Value>(REPORT).unwrap());
    for (list, field) in
        [("nodes", "name"), ("nodes", "level"), ("edges", "tail"), ("edges", "head"), ("edges", "weight")]
    {
        let values = |report: &serde_json::Value| {
            report[list].as_array().unwrap().iter().map(|item| item[field].clone()).collect::<Vec<_>>()
        };
        assert_eq!(values(&ordered), values(&old), "{field}");
    }
}
