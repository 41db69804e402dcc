//! Every label plainly belongs to one edge.

use super::*;

/// From the letters of a label to a line.
fn distance(label: &Rect, line: &Line) -> f64 {
    line.samples()
        .iter()
        .map(|point| (point.sup(&label.min).inf(&label.max) - point).norm())
        .fold(f64::INFINITY, f64::min)
}

/// The distances from each main label to its own line and to the nearest other.
fn distances(drawn: &Drawn) -> Vec<(String, f64, f64)> {
    let all = lines(drawn);
    let of_line = |line: &Line| {
        let label = letters(line.json, "label", "lp")?;
        let others = all.iter().filter(|other| !std::ptr::eq(other.json, line.json));
        Some((
            line.name(),
            distance(&label, line),
            others.map(|other| distance(&label, other)).fold(f64::INFINITY, f64::min),
        ))
    };
    all.iter().filter_map(of_line).collect()
}

/// States with labelled edges, many of them both ways, and some loops.
fn states(random: &mut Random) -> String {
    let (count, mut text) =
        (random.random_range(3..7), format!("digraph {{ {} {COURIER} node [shape=box]", any_direction(random)));
    for edge in 0..random.random_range(count..2 * count) {
        let [tail, head] = [(); 2].map(|()| random.random_range(0..count));
        write!(text, " n{tail} -> n{head} [label=to{edge}]").unwrap();
        if random.random() {
            write!(text, " n{head} -> n{tail} [label=from{edge}]").unwrap();
        }
    }
    text + " }"
}

#[test]
fn a_label_is_close_to_its_edge_and_further_from_the_others() {
    for_all(80, &[], states, |drawn| {
        let unclear = distances(drawn).into_iter().filter(|&(_, own, other)| own > 10.0 || other <= own);
        unclear.map(|(name, own, other)| format!("{name}: {own:.1} against {other:.1}")).collect()
    });
}

#[test]
fn an_inline_label_stands_on_its_edge_and_on_no_other() {
    for_all(80, &["--labels", "inline"], states, |drawn| {
        let astray = distances(drawn).into_iter().filter(|&(_, own, other)| own > 0.0 || other == 0.0);
        astray.map(|(name, own, other)| format!("{name}: {own:.1} against {other:.1}")).collect()
    });
}

#[test]
fn an_inline_label_hides_its_line_behind_the_colour_of_the_page() {
    let svg = |attributes: &str| {
        let document = mlvo_layout::dot::read(format!("digraph {{ {attributes} a -> b [label=text] }}")).unwrap();
        let layout = mlvo_layout::lay_out(&document.graphs[0], &Default::default()).unwrap();
        String::from_utf8(layout.render(mlvo_layout::Format::Svg).unwrap()).unwrap()
    };
    let backings = |svg: String| svg[svg.find("class=\"edge\"").unwrap()..].matches("fill=\"#123456\"").count();
    assert_eq!(["", "mlvo_labels=inline"].map(|more| backings(svg(&format!("bgcolor=\"#123456\" {more}")))), [0, 1]);
}

#[test]
fn in_a_wide_fan_each_label_stands_by_its_own_node() {
    let graph = |random: &mut Random| {
        let edge = |leaf: usize| format!("hub -> package{leaf} [label=for{leaf}] ");
        format!("digraph {{ {COURIER} {} }}", (0..random.random_range(8..20)).map(edge).collect::<String>())
    };
    for_all(12, &[], graph, |drawn| {
        let all = lines(drawn);
        let is_astray = |line: &&Line| {
            let label = letters(line.json, "label", "lp").unwrap().centre();
            let away = |other: &Line| (other.end(1).0 - label).norm();
            all.iter().any(|other| away(other) < away(line))
        };
        all.iter().filter(is_astray).map(Line::name).collect()
    });
}

#[test]
fn a_port_name_is_nearer_to_its_own_link_than_to_any_other() {
    let graph = |random: &mut Random| {
        let (spines, leaves) = (random.random_range(2..4), random.random_range(2..5));
        let link = |(s, l): (usize, usize)| format!("s{s} -- l{l} [taillabel=to{l} headlabel=up{s}] ");
        let links: String = (0..spines).flat_map(|s| (0..leaves).map(move |l| link((s, l)))).collect();
        format!("graph {{ {COURIER} node [shape=box] {links} }}")
    };
    for_all(12, &[], graph, |drawn| {
        let all = lines(drawn);
        let is_astray = |line: &&Line| {
            let labels = [("taillabel", "tail_lp"), ("headlabel", "head_lp")]
                .map(|(text, at)| letters(line.json, text, at).unwrap());
            labels.iter().any(|label| {
                all.iter().any(|other| distance(label, other) < distance(label, line) || other.enters(label))
            })
        };
        all.iter().filter(is_astray).map(Line::name).collect()
    });
}

#[test]
fn the_end_labels_of_a_loop_obey_labelangle() {
    for (width, distance) in [(0.25, 1.5), (0.5, 2.5)] {
        let loops = "a -> a [taillabel=above labelangle=90] a -> a [headlabel=below labelangle=270]";
        let source = format!(
            "digraph {{ node [shape=circle label=\"\" width={width}] edge [dir=none labeldistance={distance}] top -> a -> end {loops} }}"
        );
        let drawn = draw(&source, &[]);
        for (edge, field, way) in [(2, "tail_lp", 1.0), (3, "head_lp", -1.0)] {
            let offset = Point::from_slice(&numbers(&lines(&drawn)[edge].json[field])) - drawn.centre("a");
            assert!(offset.x.abs() < 0.5 && way * offset.y > 36.0 * width, "{source}: {offset}");
        }
    }
}

#[test]
fn an_inline_label_leaves_its_arrowheads_and_corners_in_sight() {
    for splines in ["spline", "ortho"] {
        let graph = |random: &mut Random| {
            let body = hubs(random, &["label=go", "label=retry", ""]);
            format!("digraph {{ splines={splines} {} {COURIER} node [shape=box] {body} }}", any_direction(random))
        };
        for_all(16, &["--labels", "inline"], graph, |drawn| {
            let hides = |line: &&Line| {
                let Some(label) = letters(line.json, "label", "lp").map(|label| label.grown(3.0)) else { return false };
                let hidden: Vec<_> = line.samples().into_iter().filter(|&point| label.contains(point)).collect();
                let way = hidden[hidden.len() - 1] - hidden[0];
                label.contains(line.points[0])
                    || label.contains(line.points[line.points.len() - 1])
                    || (splines == "ortho" && way.abs().min() > 0.5)
            };
            lines(drawn).iter().filter(hides).map(Line::name).collect()
        });
    }
}

#[test]
fn no_edge_label_stands_in_line_with_a_title() {
    let graph = |random: &mut Random| {
        let inner = |node: usize| format!("m{node} [width=2] ");
        let edge = |node: usize| format!("top{} -> m{node} [label=use{node}] ", node / 2);
        let count = random.random_range(1..5);
        let (inner, edges): (String, String) = (0..count).map(|node| (inner(node), edge(node))).unzip();
        let margin = random.random_range(4..30);
        format!("digraph {{ {COURIER} subgraph cluster {{ label=title margin={margin} {inner} }} {edges} }}")
    };
    for_all(24, &[], graph, |drawn| {
        let title = letters(drawn.object("cluster"), "label", "lp").unwrap().centre();
        let is_in_line = |line: &&Line| (letters(line.json, "label", "lp").unwrap().centre().y - title.y).abs() < 8.0;
        lines(drawn).iter().filter(is_in_line).map(Line::name).collect()
    });
}
