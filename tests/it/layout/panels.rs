//! Clusters with a direction of their own: `mlvo_rankdir`.

use chacha20::ChaCha8Rng;
use rand::SeedableRng;
use rayon::prelude::*;
use rstar::{AABB, Envelope};
use serde_json::Value;

use super::defects::{self, grown, label_box};
use super::picture::{Area, Point, list, node_box, numbers, polylines};
use super::random::{VARIANTS, busy_graph, check_report, pick};
use super::{Drawn, draw};

/// How far `to` lies from `from` in a direction.
fn ahead(drawn: &Drawn, direction: &str, from: &str, to: &str) -> f64 {
    let way = drawn.centre(to) - drawn.centre(from);
    match direction {
        "TB" => -way.y,
        "BT" => way.y,
        "LR" => way.x,
        _ => -way.x,
    }
}

fn frame(drawn: &Drawn, cluster: &str) -> Area {
    let corners = numbers(&drawn.object(cluster)["bb"]);
    AABB::from_corners([corners[0], corners[1]], [corners[2], corners[3]])
}

/// The tips of an edge's arrows, or else the ends of its line.
fn ends(edge: &Value) -> [Point; 2] {
    let line = polylines(edge).remove(0);
    [("s,", line[0]), ("e,", line[line.len() - 1])].map(|(mark, end)| {
        let tip = edge["pos"].as_str().unwrap().split(' ').find_map(|word| word.strip_prefix(mark));
        tip.map_or(end, |tip| Point::from_slice(&numbers(&tip.into())))
    })
}

fn is_on_border(area: &Area, point: Point) -> bool {
    grown(area, 1.0).contains_point(&point.into()) && !grown(area, -1.0).contains_point(&point.into())
}

/// A busy graph in which most clusters have a direction, and some edges end at frames.
fn turned_graph(seed: u64) -> String {
    let random = &mut ChaCha8Rng::seed_from_u64(seed);
    let source = busy_graph(random);
    let turned = source.lines().map(|line| match line {
        _ if line.starts_with("subgraph") => {
            format!(
                "{line} mlvo_rankdir=\"{}\" fontname=Courier fontsize=10",
                pick(random, &["TB", "BT", "LR", "RL", ""])
            )
        }
        _ if line.contains("->") => {
            let end =
                pick(random, &["", "", "lhead=cluster_0", "ltail=cluster_1", "lhead=cluster_2", "ltail=cluster_3"]);
            format!("{line} [{end}]")
        }
        _ => line.replace("newrank=true", "newrank=true compound=true"),
    });
    turned.collect::<Vec<_>>().join("\n")
}

/// The edges that end neither at their node nor at their frame.
fn loose_ends(drawn: &Drawn) -> Vec<String> {
    let (objects, mut found) = (list(&drawn.picture.json, "objects"), Vec::new());
    for edge in list(&drawn.picture.json, "edges") {
        let ids = [&edge["tail"], &edge["head"]];
        for (side, point) in ends(edge).into_iter().enumerate() {
            let holds = |cluster: &Value, side: usize| list(cluster, "nodes").contains(ids[side]);
            let cluster = objects.iter().find(|cluster| cluster["name"] == edge[["ltail", "lhead"][side]]);
            let is_attached = match cluster.filter(|cluster| holds(cluster, side) && !holds(cluster, 1 - side)) {
                Some(cluster) => is_on_border(&frame(drawn, cluster["name"].as_str().unwrap()), point),
                None => {
                    grown(&node_box(&objects[ids[side].as_u64().unwrap() as usize]), 1.0).contains_point(&point.into())
                }
            };
            found.extend((!is_attached).then(|| format!("end {side} of {edge} is loose")));
        }
    }
    found
}

/// Checks that the levels of each component follow one another in its direction, and counts the turned ones.
fn check_directions(drawn: &Drawn) -> usize {
    let mut turned = 0;
    for component in list(&drawn.report, "components") {
        let cluster = component["inside"].as_str().map(|name| drawn.object(&name["subgraph ".len()..]));
        let direction = cluster.map_or(&drawn.picture.json["rankdir"], |cluster| &cluster["mlvo_rankdir"]);
        let names = || list(component, "nodes").iter().filter_map(Value::as_str).filter(|name| name.starts_with('n'));
        for (upper, lower) in names().flat_map(|upper| names().map(move |lower| (upper, lower))) {
            let is_above = drawn.cell(upper).0 < drawn.cell(lower).0;
            assert!(!is_above || ahead(drawn, direction.as_str().unwrap(), upper, lower) > 0.0, "{upper} {lower}");
        }
        turned += usize::from(cluster.is_some());
    }
    turned
}

#[test]
fn busy_graphs_keep_their_directions_and_have_no_defects() {
    let check = |seed: u64| {
        let (source, options) = (turned_graph(seed), VARIANTS[seed as usize % VARIANTS.len()]);
        let drawn = draw(&source, options);
        check_report(&drawn);
        let found = [defects::find(&drawn.picture), loose_ends(&drawn)].concat();
        assert!(found.is_empty(), "seed {seed} {options:?}: {found:?}\n{source}");
        (check_directions(&drawn), drawn.warnings.matches("finds no free way").count())
    };
    let (turned, refused) = (0..600).into_par_iter().map(check).reduce(|| (0, 0), |a, b| (a.0 + b.0, a.1 + b.1));
    println!("{turned} turned, {refused} refused");
    assert!(turned > 200 && refused < turned / 4, "{turned} turned, {refused} refused");
}

const NESTED: &str = "digraph { compound=true node [shape=box]
    subgraph cluster_outer { mlvo_rankdir=LR label=outer a -> b [label=next]
        subgraph cluster_inner { mlvo_rankdir=BT label=inner c -> d }
        b -> c [lhead=cluster_inner] }
    start -> a [lhead=cluster_outer] d -> end [ltail=cluster_outer] }";

#[test]
fn directions_nest_and_edges_end_at_frames() {
    let drawn = draw(NESTED, &[]);
    assert_eq!(drawn.warnings, "");
    for (direction, from, to) in
        [("TB", "start", "d"), ("LR", "a", "b"), ("LR", "b", "c"), ("BT", "c", "d"), ("TB", "c", "end")]
    {
        assert!(ahead(&drawn, direction, from, to) > 36.0, "{from} {to}");
    }
    assert_eq!(loose_ends(&drawn), [""; 0]);
    assert_eq!(ends(drawn.edge("start", "a"))[1].y.round(), frame(&drawn, "cluster_outer").upper()[1].round());
    for cluster in ["cluster_outer", "cluster_inner"] {
        let (title, frame) = (label_box(drawn.object(cluster), "label", "lp").unwrap(), frame(&drawn, cluster));
        assert!(frame.contains_envelope(&title) && frame.upper()[1] - title.upper()[1] < 12.0);
    }
}

#[test]
fn an_edge_runs_straight_to_an_inner_node_and_the_title_makes_way() {
    let source =
        "digraph { node [shape=box] subgraph cluster_s { mlvo_rankdir=LR label=steps a -> b -> c } x -> b -> y }";
    let drawn = draw(source, &[]);
    assert_eq!((drawn.warnings.as_str(), loose_ends(&drawn).len()), ("", 0));
    assert!(ahead(&drawn, "LR", "a", "b") > 54.0);
    assert!(
        [drawn.line("x", "b"), drawn.line("b", "y")].concat().iter().all(|point| (point.x - drawn.x("b")).abs() < 0.1)
    );
    assert!((numbers(&drawn.object("cluster_s")["lp"])[0] - drawn.x("b")).abs() > 30.0);
}

#[test]
fn an_edge_that_closes_a_cycle_takes_the_near_side() {
    let drawn = draw("digraph { x -> a subgraph cluster { mlvo_rankdir=LR a -> b } b -> x }", &[]);
    assert!(drawn.line("b", "x").iter().all(|point| point.y > drawn.centre("b").y));
}

#[test]
fn a_direction_that_cannot_be_kept_is_warned_of() {
    let callers: String = (0..80).map(|caller| format!("x{caller} -> b ")).collect();
    let drawn = draw(&format!("digraph {{ subgraph cluster_s {{\nmlvo_rankdir=LR a -> b }} {callers} }}"), &[]);
    assert!(
        drawn.warnings.contains(":2: ") && drawn.warnings.contains("\"cluster_s\" is ignored"),
        "{}",
        drawn.warnings
    );
    assert!(ahead(&drawn, "TB", "a", "b") > 36.0);
    assert!(draw("digraph { { mlvo_rankdir=LR a -> b } }", &[]).warnings.contains("is no cluster"));
    assert!(draw("digraph { subgraph cluster { mlvo_rankdir=up a } }", &[]).warnings.contains("mlvo_rankdir"));
}

#[test]
fn a_cluster_with_no_edge_to_turn_shares_the_levels_of_those_that_enter_it() {
    let drawn = draw("digraph { subgraph cluster { mlvo_rankdir=LR a b c } { a b c } -> x }", &[]);
    assert_eq!((drawn.levels(["a", "b", "c", "x"]), drawn.warnings.as_str()), ([0, 0, 0, 1], ""));
    assert!(ahead(&drawn, "LR", "a", "b") > 54.0 && ahead(&drawn, "LR", "b", "c") > 54.0);
}

#[test]
fn plain_rankdir_in_a_cluster_is_ignored_as_in_dot() {
    assert!(ahead(&draw("digraph { subgraph cluster { rankdir=LR a -> b } }", &[]), "TB", "a", "b") > 36.0);
}

#[test]
fn ranks_and_records_follow_the_cluster() {
    let source = "digraph { subgraph cluster { mlvo_rankdir=LR r [shape=record label=\"a|b|c|d\"] r -> s -> t r -> u
        { rank=same t u } } top -> x { rank=same x s } \"subgraph cluster\" }";
    let drawn = draw(source, &[]);
    let record = node_box(drawn.object("r"));
    assert!(record.upper()[1] - record.lower()[1] > record.upper()[0] - record.lower()[0]);
    assert_eq!(drawn.x("t"), drawn.x("u"));
    assert!((drawn.centre("x").y - frame(&drawn, "cluster").center()[1]).abs() < 0.1);
    check_report(&drawn);
}
