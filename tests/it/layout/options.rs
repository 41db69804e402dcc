//! Attributes that steer the geometry.

use super::picture::{list, numbers, polylines};
use super::{defects, draw};

#[test]
fn rankdir_turns_the_levels() {
    for (direction, way) in [("TB", [0.0, -1.0]), ("BT", [0.0, 1.0]), ("LR", [1.0, 0.0]), ("RL", [-1.0, 0.0])] {
        let drawn = draw(&format!("digraph {{ rankdir={direction} a -> b }}"), &[]);
        assert_eq!(<[f64; 2]>::from((drawn.centre("b") - drawn.centre("a")).normalize()), way);
    }
}

#[test]
fn nodesep_and_ranksep_are_the_gaps() {
    let drawn = draw("digraph { nodesep=1 ranksep=2 a -> { b c } }", &[]);
    assert!((drawn.x("c") - drawn.x("b") - 54.0 - 72.0).abs() < 0.1);
    assert!((drawn.centre("a").y - drawn.centre("b").y - 36.0 - 144.0).abs() < 0.1);
}

#[test]
fn grid_coordinates_follow_the_columns_and_compact_ones_do_not() {
    let source = "digraph { wide [width=4] top -> { a b c } a -> wide b -> d c -> e top -> e }";
    let drawn = draw(source, &["--coordinates", "grid"]);
    let column = |node: &str| drawn.cell(node).1 as f64 - drawn.cell("a").1 as f64;
    let pitch = (drawn.x("b") - drawn.x("a")) / column("b");
    for node in ["top", "c", "wide", "d", "e"] {
        assert!((drawn.x(node) - drawn.x("a") - pitch * column(node)).abs() < 0.1, "{node}");
    }
    assert!(draw(source, &[]).picture.area() < drawn.picture.area());
}

#[test]
fn ortho_edges_have_no_slant() {
    let drawn = draw("digraph { splines=ortho a -> { b c d } -> { e f } a -> f b -> b }", &[]);
    for piece in &drawn.picture.lines.pieces {
        assert!(
            (0..2).any(|axis| (piece.geom().from[axis] - piece.geom().to[axis]).abs() < 0.02),
            "{:?}",
            piece.geom()
        );
    }
    assert!(drawn.picture.run() > 100.0);
}

#[test]
fn concentrate_draws_parallel_edges_once() {
    let drawn = draw("digraph { concentrate=true a -> b a -> b b -> a }", &[]);
    let routes: Vec<_> = list(&drawn.picture.json, "edges").iter().filter_map(|edge| edge["pos"].as_str()).collect();
    assert!(routes.len() == 1 && routes[0].contains("s,") && routes[0].contains("e,"), "{routes:?}");
}

#[test]
fn lhead_ends_an_edge_at_the_frame() {
    let drawn =
        draw("digraph { compound=true subgraph cluster { b -> c } a -> c [lhead=cluster arrowhead=none] }", &[]);
    let (frame, end) = (numbers(&drawn.object("cluster")["bb"]), *drawn.line("a", "c").last().unwrap());
    assert!([end.x - frame[0], end.x - frame[2], end.y - frame[3]].iter().any(|distance| distance.abs() < 0.1));
}

#[test]
fn compass_points_and_fields_are_where_edges_end() {
    let drawn = draw("digraph { edge [dir=none] a:n -> b:e }", &[]);
    let line = drawn.line("a", "b");
    assert!((line[0] - drawn.centre("a") - nalgebra::Vector2::new(0.0, 18.0)).norm() < 0.1);
    assert!((line[line.len() - 1] - drawn.centre("b") - nalgebra::Vector2::new(27.0, 0.0)).norm() < 0.1);
    let fields =
        draw("digraph { r [shape=record label=\"<l>left|<m>middle|<r>right\"] r:r -> a r:l -> b r:m -> c }", &[]);
    assert!(fields.x("b") < fields.x("c") && fields.x("c") < fields.x("a"));
}

#[test]
fn edges_within_a_level_run_left_to_right() {
    let drawn = draw("digraph { top -> { a b c } { rank=same c -> a -> b c -> b } }", &[]);
    assert!(drawn.x("c") < drawn.x("a") && drawn.x("a") < drawn.x("b"));
    assert_eq!(defects::find(&drawn.picture), [""; 0]);
}

#[test]
fn a_group_is_kept_in_line() {
    let drawn = draw("digraph { node [group=main] a -> b -> c node [group=\"\"] a -> x b -> y }", &[]);
    assert!((drawn.x("a") - drawn.x("b")).abs() < 0.1 && (drawn.x("b") - drawn.x("c")).abs() < 0.1);
}

#[test]
fn an_unrelated_edge_goes_around_a_cluster() {
    let drawn = draw("digraph { subgraph cluster { a -> c b -> d } top -> { a b } { c d } -> end top -> end }", &[]);
    let frame = numbers(&drawn.object("cluster")["bb"]);
    let inside = |x: f64, y: f64| frame[0] < x && x < frame[2] && frame[1] < y && y < frame[3];
    assert!(!polylines(drawn.edge("top", "end"))[0].iter().any(|point| inside(point.x, point.y)));
}

#[test]
fn ratio_stretches_the_drawing() {
    let page = numbers(&draw("digraph { ratio=3 a -> { b c d } -> e -> f }", &[]).picture.json["bb"]);
    assert!((page[3] / page[2] - 3.0).abs() < 0.3, "{page:?}");
}

#[test]
fn labelangle_and_labeldistance_place_an_end_label() {
    let drawn = draw("digraph { a -> b [minlen=2 headlabel=x labelangle=60 labeldistance=4] }", &[]);
    let label = numbers(&drawn.edge("a", "b")["head_lp"]);
    let from_tip = [label[0] - drawn.x("b"), label[1] - drawn.centre("b").y - 18.0];
    assert!((from_tip[0] + 34.6).abs() < 0.2 && (from_tip[1] - 20.0).abs() < 0.2, "{from_tip:?}");
}
