//! Orthogonal and straight edges.

use super::*;

#[test]
fn orthogonal_edges_have_few_bends_and_no_hairline_jogs() {
    let graph = |random: &mut Random| {
        let shape = pick(random, &["box", "ellipse"]);
        format!(
            "digraph {{ splines=ortho {} node [shape={shape}]\n{} }}",
            any_direction(random),
            hubs(random, &["", "", "color=red"])
        )
    };
    for_all(100, &[], graph, |drawn| {
        let fault = |line: &Line| {
            let (pieces, levels) = (line.pieces(), drawn.levels(line.nodes.map(|node| node["name"].as_str().unwrap())));
            // One step in a gap, or two where edges change places exactly.
            let most = 4 * levels[0].abs_diff(levels[1]).min(3) as usize;
            let is_faulty =
                pieces.len() > most + 1 || pieces.iter().any(|piece| piece.abs().min() > 0.03 || piece.norm() < 2.0);
            is_faulty.then(|| format!("{}: {pieces:.1?}", line.name()))
        };
        lines(drawn).iter().filter_map(fault).collect()
    });
}

#[test]
fn an_orthogonal_fan_shares_one_bar() {
    let tree = |random: &mut Random| {
        let edges: String = (1..random.random_range(4..30))
            .map(|node| format!("n{} -> n{node} ", random.random_range(0..node) / 2))
            .collect();
        format!("digraph {{ splines=ortho node [shape=box] {edges} }}")
    };
    for_all(40, &["--levels", "shortest"], tree, |drawn| {
        let lines = lines(drawn);
        let bar =
            |line: &Line| line.points.windows(2).find(|pair| (pair[0].x - pair[1].x).abs() > 1.0).map(|pair| pair[0].y);
        let differ = |(a, b): &(&Line, &Line)| {
            a.nodes[0] == b.nodes[0] && bar(a).zip(bar(b)).is_some_and(|(a, b)| (a - b).abs() > 0.05)
        };
        let bent = lines.iter().filter(|line| line.pieces().len() > 3);
        pairs(&lines).filter(differ).map(|(a, _)| a).chain(bent).map(Line::name).collect()
    });
    let drawn = draw("digraph { splines=ortho dot [shape=point] top -> dot -> { a b c d } }", &[]);
    assert!(
        lines(&drawn)[1..].iter().all(|line| line.pieces().len() == 2 && line.points[0].y == drawn.centre("dot").y)
    );
}

#[test]
fn branches_between_side_ports_have_one_bend() {
    let graph = |random: &mut Random| {
        let widths: String = ["test", "yes", "no", "join"]
            .map(|node| format!("{node} [width={:.2}] ", random.random_range(0.75..2.5)))
            .concat();
        format!(
            "digraph {{ splines=ortho node [shape=box] {widths} test:w -> yes:n test:e -> no:n yes:s -> join:w no:s -> join:e }}"
        )
    };
    for_all(30, &[], graph, |drawn| {
        lines(drawn).iter().filter(|line| line.pieces().len() != 2).map(Line::name).collect()
    });
}

#[test]
fn radius_rounds_orthogonal_corners() {
    let source = |radius| format!("digraph {{ splines=ortho ranksep=1.5 nodesep=2 a -> {{ b c }} [radius={radius}] }}");
    let (sharp, round) = (draw(&source(0), &[]), draw(&source(20), &[]));
    let corner = lines(&sharp)[0].points[1];
    assert!((lines(&round)[0].distance(corner) - 20.0 * (2f64.sqrt() - 1.0)).abs() < 0.2);
}

#[test]
fn lines_are_straight_aim_at_the_centres_and_clear_the_neighbours() {
    let layers = |random: &mut Random| {
        let shape = pick(random, &["circle", "box", "ellipse"]);
        let sizes = [(); 3].map(|()| random.random_range(1..8));
        let layers =
            [0, 1, 2].map(|layer| (0..sizes[layer]).map(|node| format!("n{layer}{node} ")).collect::<String>());
        format!(
            "digraph {{ splines=line {} node [shape={shape}] {{ {} }} }}",
            any_direction(random),
            layers.join("} -> { ")
        )
    };
    for_all(40, &[], layers, |drawn| {
        let is_off = |line: &&Line| {
            let [from, to] = line.nodes.map(|node| area(node).centre());
            line.whole().iter().any(|&point| distance_to_line(point, from, to) > 0.1)
        };
        lines(drawn).iter().filter(is_off).map(Line::name).chain(super::super::defects::find(&drawn.picture)).collect()
    });
}
