//! Where and how edges meet their nodes.

use super::*;

fn plain_graph(random: &mut Random) -> String {
    let shape = pick(random, &["shape=box", "shape=box style=rounded", "shape=ellipse"]);
    format!("digraph {{ {} node [{shape}]\n{} }}", any_direction(random), hubs(random, &[""]))
}

/// How far `point` lies outside the outline of `node`, where that is little.
fn outside(node: &Value, point: Point) -> f64 {
    let (offset, half) = ((point - area(node).centre()).abs(), area(node).size() / 2.0);
    if node["shape"] == "ellipse" {
        let scaled = offset.component_div(&half);
        return (scaled.norm() - 1.0) * scaled.norm() / scaled.component_div(&half).norm();
    }
    let radius = if node["style"] == "rounded" { 12.0 } else { 0.0 };
    let beyond = offset - half.add_scalar(-radius);
    beyond.sup(&Vector2::zeros()).norm() + beyond.max().min(0.0) - radius
}

#[test]
fn ends_meet_the_outline_at_a_fair_angle() {
    for_all(120, &[], plain_graph, |drawn| {
        let fault = |line: &Line, end: usize| {
            let ((point, way), node) = (line.end(end), line.nodes[end]);
            let (distance, sine) = (outside(node, point), outside(node, point + way) - outside(node, point));
            (distance.abs() > 0.5 || sine < 20f64.to_radians().sin())
                .then(|| format!("{} {end}: {distance:.1} off, sine {sine:.2}", line.name()))
        };
        lines(drawn).iter().flat_map(|line| [0, 1].map(|end| fault(line, end))).flatten().collect()
    });
}

#[test]
fn arrowheads_have_no_hook_and_do_not_overlap() {
    for_all(120, &[], plain_graph, |drawn| {
        let (lines, mut found) = (lines(drawn), Vec::new());
        for line in &lines {
            let (base, (_, way)) = (line.points[line.points.len() - 1], line.end(1));
            let before = line.samples().into_iter().rev().find(|point| (point - base).norm() > 3.0).unwrap();
            found.extend(
                ((before - base).angle(&way).to_degrees() > 30.0).then(|| format!("{} has a hook", line.name())),
            );
        }
        for (a, b) in pairs(&lines) {
            // The widest parts of two arrowheads, which are 7 points wide at the base.
            let [here, there] = [a, b].map(|line| line.end(1)).map(|(tip, way)| tip + 8.0 * way);
            let is_overlap = (0.05..5.5).contains(&(here - there).norm());
            found.extend(is_overlap.then(|| format!("{} and {} overlap", a.name(), b.name())));
        }
        found
    });
}

#[test]
fn what_is_almost_vertical_is_vertical() {
    let tree = |random: &mut Random| {
        let mut text = format!("digraph {{ node [shape={}]", pick(random, &["box", "ellipse"]));
        for node in 1..random.random_range(4..40) {
            write!(
                text,
                " n{node} [width={:.2}] n{} -> n{node}",
                random.random_range(0.75..2.5),
                random.random_range(0..node)
            )
            .unwrap();
        }
        text + " }"
    };
    for_all(100, &["--levels", "shortest"], tree, |drawn| {
        let wobbles = |line: &&Line| {
            let off = line.whole().iter().map(|point| (point.x - line.points[0].x).abs()).fold(0.0, f64::max);
            (0.1..4.0).contains(&off)
        };
        lines(drawn).iter().filter(wobbles).map(Line::name).collect()
    });
}

#[test]
fn the_outer_edges_of_a_wide_fan_use_the_sides() {
    let leaves =
        "\"first leaf\" \"second leaf\" \"third leaf\" \"fourth leaf\" \"fifth leaf\" \"sixth leaf\" \"seventh leaf\"";
    let drawn = draw(&format!("digraph {{ node [shape=box] top -> {{ {leaves} }} -> bottom }}"), &[]);
    for line in lines(&drawn).iter().filter(|line| line.name().contains("first") || line.name().contains("seventh")) {
        let end = usize::from(line.nodes[1]["name"] == "bottom");
        assert!((line.end(end).0.y - area(line.nodes[end]).centre().y).abs() < 15.0, "{}", line.name());
    }
}

#[test]
fn edges_from_the_rows_of_a_table_do_not_cross() {
    let table = |random: &mut Random| {
        let rows = random.random_range(2..5);
        let cells: String =
            (0..rows).map(|row| format!("<tr><td port=\"r{row}\">a row of the table</td></tr>")).collect();
        let mut text = format!("digraph {{ t [shape=plain label=<<table cellspacing=\"0\">{cells}</table>>]");
        (0..rows).for_each(|row| write!(text, " t:r{row} -> n{row} [minlen={}]", random.random_range(1..3)).unwrap());
        text + " }"
    };
    for_all(40, &[], table, |drawn| {
        drawn.picture.lines.meetings().iter().map(|point| format!("crossing at {point}")).collect()
    });
}

#[test]
fn head_and_tail_labels_get_room() {
    let graph = |random: &mut Random| {
        let mut text = format!("digraph {{ {} {COURIER} node [shape=box]", any_direction(random));
        for node in 1..random.random_range(3..10) {
            for tail in std::collections::BTreeSet::from([0, 1].map(|_| random.random_range(node.max(3) - 3..node))) {
                let [a, b] = [(); 2].map(|()| pick(random, &["1", "*", "0..1", "1..n"]));
                write!(text, " n{tail} -> n{node} [taillabel=\"{a}\" headlabel=\"{b}\"]").unwrap();
            }
        }
        text + " }"
    };
    for_all(100, &[], graph, |drawn| {
        let (lines, mut labels) = (lines(drawn), Vec::new());
        for line in &lines {
            let areas = [("taillabel", "tail_lp"), ("headlabel", "head_lp")]
                .map(|(text, at)| letters(line.json, text, at).unwrap());
            labels.extend([0, 1].map(|end| (line, end, areas[end])));
        }
        let is_faulty = |(own, end, label): &&(&Line, usize, Rect)| {
            let [near, far] = [*end, 1 - end].map(|end| (own.end(end).0 - label.centre()).norm());
            near > far
                || labels.iter().filter(|other| other.2.overlaps(label)).count() > 1
                || lines
                    .iter()
                    .any(|line| line.enters(label) || line.nodes.iter().any(|node| area(node).overlaps(label)))
        };
        labels.iter().filter(is_faulty).map(|(line, end, _)| format!("{} {end}", line.name())).collect()
    });
}
