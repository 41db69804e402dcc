//! Lines that can be followed: apart, of one kind, and crossing only where the rows make them.

use super::*;

fn turning(line: &Line) -> f64 {
    line.pieces().windows(2).map(|pair| pair[0].angle(&pair[1]).to_degrees()).sum()
}

fn crossings(drawn: &Drawn) -> Vec<String> {
    drawn.picture.lines.meetings().iter().map(|point| format!("crossing at {point}")).collect()
}

#[test]
fn a_long_edge_keeps_a_distance_that_follows_nodesep() {
    for nodesep in [0.25, 0.5] {
        let graph = |random: &mut Random| {
            let chain: String = (0..random.random_range(2..6)).map(|node| format!("m{node} -> ")).collect();
            let (direction, count) = (any_direction(random), random.random_range(1..4));
            format!(
                "digraph {{ {direction} nodesep={nodesep} node [shape=box] a -> {chain} z {} }}",
                "a -> z ".repeat(count)
            )
        };
        for_all(20, &[], graph, |drawn| {
            let (all, middle) = (lines(drawn), area(drawn.object("m1")));
            let long = all.iter().filter(|line| line.name() == "a -> z");
            long.filter(|line| line.enters(&middle.grown(0.45 * 72.0 * nodesep))).map(Line::name).collect()
        });
    }
}

#[test]
fn a_long_edge_is_straight_where_nothing_is_in_its_way() {
    let graph = |random: &mut Random| {
        let tails: String = (0..random.random_range(2..5)).map(|tail| format!("t{tail} ")).collect();
        format!("digraph {{ {} {{ {tails} }} -> z [minlen={}] }}", any_direction(random), random.random_range(2..5))
    };
    for_all(30, &[], graph, |drawn| lines(drawn).iter().filter(|line| turning(line) > 1.0).map(Line::name).collect());
}

#[test]
fn the_edges_of_a_small_fan_are_straight() {
    let graph = |random: &mut Random| {
        let steps: String = (0..random.random_range(2..6)).map(|step| format!("s{step} ")).collect();
        format!("digraph {{ node [shape=box width={:.1}] a -> {{ {steps} }} -> z }}", random.random_range(0.75..2.2))
    };
    for_all(30, &[], graph, |drawn| lines(drawn).iter().filter(|line| turning(line) > 1.0).map(Line::name).collect());
}

#[test]
fn a_lattice_gets_height_and_no_lanes() {
    let graph = |random: &mut Random| {
        let count = random.random_range(7..12);
        let edge = |(lower, step): (usize, usize)| format!("a{lower} -- b{} ", (lower + step) % count);
        format!(
            "graph {{ node [shape=plaintext width=1.4] {} }}",
            (0..count).flat_map(|a| [0, 1, 3].map(|step| edge((a, step)))).collect::<String>()
        )
    };
    for_all(10, &[], graph, |drawn| {
        let is_flat = |line: &&Line| line.pieces().iter().any(|piece| piece.y.abs() < 0.2 * piece.x.abs());
        lines(drawn).iter().filter(|line| is_flat(line) || turning(line) > 45.0).map(Line::name).collect()
    });
}

#[test]
fn two_way_pairs_run_side_by_side() {
    let graph = |random: &mut Random| {
        let spokes: String = (0..random.random_range(2..6)).map(|spoke| format!("hub -> s{spoke} -> hub ")).collect();
        format!("digraph {{ {} {spokes} }}", any_direction(random))
    };
    for_all(20, &[], graph, |drawn| {
        let all = lines(drawn);
        let joined = pairs(&all).filter(|(a, b)| drawn.picture.lines.share_a_trunk(index(&all, a), index(&all, b)));
        joined.map(|(a, b)| format!("{} joins {}", a.name(), b.name())).chain(crossings(drawn)).collect()
    });
}

fn index(lines: &[Line], line: &Line) -> usize {
    lines.iter().position(|other| std::ptr::eq(other, line)).unwrap()
}

#[test]
fn dotted_edges_outside_a_tree_join_no_trunk() {
    let graph = |random: &mut Random| {
        let tails: String = (0..random.random_range(8..16)).map(|tail| format!("t{tail} ")).collect();
        format!("digraph {{ edge [style=dotted] top -> {{ {tails} }} -> {{ log json }} }}")
    };
    for_all(10, &[], graph, |drawn| {
        let all = lines(drawn);
        let joined = pairs(&all).filter(|(a, b)| drawn.picture.lines.share_a_trunk(index(&all, a), index(&all, b)));
        joined.map(|(a, b)| format!("{} joins {}", a.name(), b.name())).collect()
    });
}

#[test]
fn no_line_passes_through_a_foreign_junction() {
    let graph = |random: &mut Random| {
        let sample =
            |at: usize| format!("top -> a{at} -> {{ b{at} s{at} }} b{at} -> call s{at} -> report a{at} -> call ");
        format!("digraph {{ node [shape=box] {} }}", (0..random.random_range(7..10)).map(sample).collect::<String>())
    };
    for_all(8, &[], graph, |drawn| {
        let all = lines(drawn);
        let (own, foreign): (Vec<_>, Vec<_>) = all.iter().partition(|line| line.nodes[1]["name"] == "call");
        // A junction is the length of an arrow and a stem from the tip.
        let joined = pairs(&own).filter(|(a, b)| (a.end(1).0 - b.end(1).0).norm() < 0.05);
        let junctions: Vec<_> = joined.map(|(line, _)| line.end(1)).map(|(tip, way)| tip + 21.0 * way).collect();
        let passes = |line: &&Line| junctions.iter().any(|&junction| line.distance(junction) < 8.0);
        foreign
            .into_iter()
            .filter(passes)
            .map(Line::name)
            .chain(junctions.is_empty().then(|| "no trunk".into()))
            .collect()
    });
}

#[test]
fn a_loop_goes_round_the_side_of_its_own_cell() {
    for (own, other) in [("t", "f"), ("f", "t")] {
        let source =
            format!("digraph {{ a [shape=record label=\"{{a|{{<t>T|<f>F}}}}\"] a:{own}:s -> a:n a:{other}:s -> b }}");
        assert_eq!(crossings(&draw(&source, &[])), [""; 0], "{source}");
    }
}

#[test]
fn a_back_edge_crosses_no_edge_of_its_cycle() {
    let graph = |random: &mut Random| {
        let widths: String =
            ["a", "b", "c"].map(|node| format!("{node} [width={:.1}] ", random.random_range(0.75..2.5))).concat();
        let exits = pick(random, &["", "a:s -> x:n", "b:s -> y:n", "a:s -> x:n b:s -> y:n"]);
        format!(
            "digraph {{ node [shape=box] {widths} a:s -> b:n {exits} b:s -> c:n c:s -> a:n [constraint={}] }}",
            random.random::<bool>()
        )
    };
    for_all(40, &[], graph, |drawn| {
        let all = lines(drawn);
        let cycle = all.iter().filter(|line| ["a -> b", "b -> c", "c -> a"].contains(&&*line.name()));
        let meetings = Lines::new(cycle.map(|line| line.points.clone()).enumerate()).meetings();
        meetings.iter().map(|point| format!("crossing at {point}")).collect()
    });
}

#[test]
fn an_edge_from_a_middle_cell_crosses_no_other_cell() {
    for (count, text) in [3, 5].into_iter().flat_map(|count| [" ", "cell"].map(|text| (count, text))) {
        let cells: String = (0..count).map(|cell| format!("<td port=\"p{cell}\">{text}</td>")).collect();
        let table =
            format!("<table cellspacing=\"5\"><tr><td colspan=\"{count}\">top</td></tr><tr>{cells}</tr></table>");
        let source = format!(
            "digraph {{ t [shape=plaintext label=<{table}>] x -> t [style=invis] t:p{} -> x [constraint=false] }}",
            count / 2
        );
        let drawn = draw(&source, &[]);
        assert!(lines(&drawn)[1].end(0).1.y < -0.9, "{source}");
    }
}

#[test]
fn routing_adds_no_crossing_to_those_of_the_rows() {
    let graph = |random: &mut Random| {
        let count = random.random_range(5..14);
        let edges = (1..count).chain(2..count).map(|head| (random.random_range(0..head), head));
        let edges: std::collections::BTreeSet<_> = edges.collect();
        let edges: String = edges.iter().map(|(tail, head)| format!("n{tail} -> n{head} ")).collect();
        format!("digraph {{ {} node [shape={}] {edges} }}", any_direction(random), pick(random, &["box", "ellipse"]))
    };
    for_all(150, &["--bundle", "off"], graph, |drawn| {
        let (seen, forced) = (drawn.picture.crossings(), drawn.number("crossings") as usize);
        Vec::from_iter((seen > forced).then(|| format!("{seen} crossings for {forced}")))
    });
}

#[test]
fn thick_arrowheads_meet_their_node_squarely_and_apart() {
    let graph = |random: &mut Random| {
        let [a, b] = [(); 2].map(|()| random.random_range(9..17));
        format!("digraph {{ rankdir=LR node [shape=box height=0.8] a -> z [penwidth={a}] b -> z [penwidth={b}] }}")
    };
    for_all(20, &[], graph, |drawn| {
        let all = lines(drawn);
        // An arrowhead is seven quarters of its pen wide.
        let room: f64 = all.iter().map(|line| 0.875 * numbers(&line.json["penwidth"])[0]).sum();
        let slanted = all.iter().filter(|line| line.end(1).1.y.abs() > 0.05).map(Line::name);
        slanted.chain(((all[0].end(1).0 - all[1].end(1).0).norm() < room).then(|| "they overlap".into())).collect()
    });
}

#[test]
fn on_the_grid_edges_go_straight_from_cell_to_cell() {
    let graph = |random: &mut Random| {
        format!(
            "digraph {{ node [shape=circle] edge [dir=none]\n{} }}",
            hubs(random, &[""]).replace("width", "comment")
        )
    };
    for_all(20, &["--style", "proper", "--coordinates", "grid"], graph, |drawn| {
        let is_bent = |line: &&Line| {
            let levels = drawn.levels(line.nodes.map(|node| node["name"].as_str().unwrap()));
            levels[0] + 1 == levels[1] && turning(line) > 1.0
        };
        let all = lines(drawn);
        let joined = pairs(&all).filter(|(a, b)| drawn.picture.lines.share_a_trunk(index(&all, a), index(&all, b)));
        joined.map(|(a, _)| a).chain(all.iter().filter(is_bent)).map(Line::name).collect()
    });
}

#[test]
fn lines_across_empty_levels_are_straight() {
    let graph = |random: &mut Random| {
        let edge = |at: usize| format!("a{} -> b{} ", at % 4, random.random_range(0..4));
        let edges: String = (0..9).map(edge).collect();
        format!("strict digraph {{ node [shape=circle label=\"\"] edge [dir=none minlen=3] {edges} }}")
    };
    for_all(24, &[], graph, |drawn| {
        lines(drawn).iter().filter(|line| line.pieces().len() > 1).map(Line::name).collect()
    });
}

#[test]
fn lines_that_go_round_a_frame_stay_apart() {
    let graph = |random: &mut Random| {
        let (count, margin) = (random.random_range(2..5), random.random_range(24..40));
        let edges: String = (0..count).map(|at| format!("top -> p{at} -> q{at} p{at} [shape=point] ")).collect();
        let row: String = (0..count).map(|at| format!("-> q{at} ")).collect();
        format!(
            "digraph {{ ranksep=0.2 subgraph cluster {{ margin={margin} wide [shape=box width=6] }} {edges} edge [style=invis]
            top -> wide wide -> q0 [weight=99] {{ rank=same first {row} }} }}"
        )
    };
    for_all(12, &[], graph, |drawn| {
        let all = lines(drawn);
        let upper: Vec<_> = all.iter().filter(|line| line.name().starts_with("top -> p")).collect();
        let touch = |(a, b): &(&&Line, &&Line)| a.samples().iter().any(|&point| b.distance(point) < 2.5);
        pairs(&upper).filter(touch).map(|(a, b)| format!("{} touches {}", a.name(), b.name())).collect()
    });
}

#[test]
fn edges_aim_at_the_centre_of_a_small_circle_unless_they_are_parallel() {
    let graph = |random: &mut Random| {
        let middle: String = (0..random.random_range(2..6)).map(|at| format!("m{at} ")).collect();
        format!(
            "digraph {{ {} node [shape=circle width=0.25 label=\"\"] edge [dir=none] a -> {{ {middle} }} -> z p -> q p -> q }}",
            any_direction(random)
        )
    };
    for_all(16, &[], graph, |drawn| {
        let all = lines(drawn);
        let (parallel, single): (Vec<_>, Vec<_>) = all.iter().partition(|line| line.name() == "p -> q");
        let misses = |line: &&Line| {
            (0..2).any(|end| line.end(end).1.perp(&(area(line.nodes[end]).centre() - line.end(end).0)).abs() > 1.5)
        };
        let coincide = (parallel[0].distance(parallel[1].points[0]) < 4.0).then(|| "they coincide".into());
        single.into_iter().filter(misses).map(Line::name).chain(coincide).collect()
    });
}
