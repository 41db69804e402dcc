//! Which edges coincide, and that a reader can still tell which nodes they join.

use super::*;

fn graph_with(looks: &'static [&'static str]) -> impl Fn(&mut Random) -> String {
    move |random| {
        let splines = pick(random, &["true", "true", "polyline", "ortho"]);
        format!("digraph {{ {} splines={splines} node [shape=box]\n{} }}", any_direction(random), hubs(random, looks))
    }
}

/// The first and last of the `samples` of a line at which `other` runs along it, for more than a crossing takes.
fn shared(samples: &[Point], other: &Line) -> Option<[usize; 2]> {
    const LONGER_THAN_A_CROSSING: usize = 12;
    let near = other
        .points
        .iter()
        .fold(Rect::spanning(other.points[0], other.points[0]), |all, &p| all.union(&Rect::spanning(p, p)));
    let on: Vec<_> = (0..samples.len())
        .filter(|&at| near.grown(1.0).contains(samples[at]) && other.distance(samples[at]) < 0.25)
        .collect();
    let runs: Vec<_> = on.chunk_by(|a, b| a + 1 == *b).filter(|run| run.len() > LONGER_THAN_A_CROSSING).collect();
    Some([runs.first()?[0], *runs.last()?.last()?])
}

/// An edge may part from those with its tail, and after that join those with its head. Anything else
/// would show a way between two nodes that is no edge, or hide how an edge looks.
fn ambiguities(drawn: &Drawn) -> Vec<String> {
    let (lines, mut found) = (lines(drawn), Vec::new());
    for line in &lines {
        let (samples, mut parted, mut joined) = (line.samples(), 0, usize::MAX);
        for other in lines.iter().filter(|other| other.nodes != line.nodes) {
            let Some([first, last]) = shared(&samples, other) else { continue };
            match [0, 1].map(|end| line.nodes[end] == other.nodes[end]) {
                _ if line.json["color"] != other.json["color"] => {
                    found.push(format!("{} hides {}", line.name(), other.name()))
                }
                [true, _] => parted = parted.max(last),
                [_, true] => joined = joined.min(first),
                _ => found.push(format!("{} runs along {}", line.name(), other.name())),
            }
        }
        found.extend((parted > joined.saturating_add(2)).then(|| format!("{} joins before it parts", line.name())));
    }
    found
}

#[test]
fn trunks_never_make_it_unclear_which_nodes_are_joined() {
    for mode in ["auto", "all"] {
        for_all(60, &["--bundle", mode], graph_with(&["", "", "", "color=red"]), ambiguities);
    }
}

fn shares_an_end(a: &Line, b: &Line, end: usize) -> bool {
    (a.end(end).0 - b.end(end).0).norm() < 0.05
}

#[test]
fn bundle_off_joins_no_ends_and_all_joins_every_one() {
    for (mode, wanted) in [("off", false), ("all", true)] {
        for_all(30, &["--bundle", mode], graph_with(&[""]), |drawn| {
            let is_wrong = |(a, b): &(&Line, &Line)| {
                [0, 1].iter().any(|&end| shares_an_end(a, b, end) != (wanted && a.nodes[end] == b.nodes[end]))
            };
            pairs(&lines(drawn)).filter(is_wrong).map(|(a, b)| format!("{} and {}", a.name(), b.name())).collect()
        });
    }
}

fn count_tips(drawn: &Drawn) -> usize {
    let lines = lines(drawn);
    (0..lines.len()).filter(|&at| !lines[..at].iter().any(|other| shares_an_end(&lines[at], other, 1))).count()
}

#[test]
fn by_default_only_a_crowded_node_gets_a_trunk() {
    let tips = |count: usize, more: &str| {
        let tails: String = (0..count).map(|tail| format!("t{tail} ")).collect();
        count_tips(&draw(&format!("digraph {{ {{ {tails} }} -> hub {more} }}"), &[]))
    };
    assert_eq!([tips(3, ""), tips(30, ""), tips(3, "concentrate=true"), tips(30, "mlvo_bundle=off")], [3, 1, 1, 30]);
    for unlike in ["hub [color=red]", "hub [arrowhead=dot]", "hub [headlabel=x]", "hub:e"] {
        assert_eq!(tips(30, &format!("other -> {unlike}")), 2, "{unlike}");
    }
}

#[test]
fn samehead_and_sametail_join_by_name() {
    let source =
        "digraph { { a b } -> z [samehead=one] { c d } -> z [samehead=two] e -> z z -> { x y } [sametail=one] }";
    let drawn = draw(source, &["--bundle", "off"]);
    let lines = lines(&drawn);
    assert_eq!(count_tips(&drawn), 5);
    assert!(
        shares_an_end(&lines[0], &lines[1], 1)
            && shares_an_end(&lines[2], &lines[3], 1)
            && shares_an_end(&lines[5], &lines[6], 0)
    );
}

#[test]
fn an_edge_that_goes_both_ways_lends_no_arrow_to_a_trunk() {
    let drawn = draw("digraph { concentrate=true a -> { b c d } b -> a }", &[]);
    let start = |head| {
        numbers(&drawn.edge("a", head)["pos"].as_str().unwrap().split(' ').find(|word| !word.starts_with('e')).into())
    };
    assert!(start("c") == start("d") && start("b") != start("c"));
}

#[test]
fn dashes_in_a_trunk_are_in_step() {
    let source = "digraph { edge [style=dashed] { a b c d e f } -> hub -> { u v w x y z } mlvo_bundle=all }";
    let layout = mlvo_layout::lay_out(&mlvo_layout::dot::read(source).unwrap().graphs[0], &Default::default()).unwrap();
    let svg = String::from_utf8(layout.render(mlvo_layout::Format::Svg).unwrap()).unwrap();
    let (document, drawn) = (roxmltree::Document::parse(&svg).unwrap(), draw(source, &[]));
    let paths = document.descendants().filter(|element| element.has_attribute("stroke-dasharray"));
    let phase = |(path, line): (roxmltree::Node, &Line)| {
        let length: f64 = line.points.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum();
        let offset: f64 = path.attribute("stroke-dashoffset").map_or(0.0, |text| text.parse().unwrap());
        (offset + if line.nodes[1]["name"] == "hub" { length } else { 0.0 }) % 7.0
    };
    let phases: Vec<_> = paths.zip(&lines(&drawn)).map(phase).collect();
    assert_eq!(phases.len(), 12);
    assert!(phases.chunks(6).all(|trunk| pairs(trunk).all(|(a, b)| (a - b).abs() < 0.2)), "{phases:?}");
}

#[test]
fn parallel_edges_can_be_counted() {
    for length in [1, 3] {
        let drawn = draw(
            &format!("digraph {{ edge [minlen={length}] a -> b a -> b a -> b c -> b a -> d }}"),
            &["--bundle", "all"],
        );
        assert!(pairs(&lines(&drawn)[..3]).all(|(a, b)| (a.end(0).0 - b.end(0).0).norm() > 4.0));
    }
}
