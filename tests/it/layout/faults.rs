//! One test for each kind of fault that people report of layered drawings.

use super::picture::{Point, list, node_box, numbers, polylines};
use super::{defects, draw};

const COURIER: &str = "node [fontname=Courier fontsize=10] edge [fontname=Courier fontsize=10]";

/// The changes of direction along a line, in degrees.
fn turns(line: &[Point]) -> impl Iterator<Item = f64> {
    line.windows(3).map(|points| (points[1] - points[0]).angle(&(points[2] - points[1])).to_degrees())
}

#[test]
fn plane_graphs_have_no_crossings() {
    for source in [
        // A side branch beside a join.
        "digraph { ore -> melt -> { slag cast } coal -> fire -> roll -> sheet melt -> fire cast -> sheet slag -> { s1 s2 s3 s4 } }",
        // A second source that must take the outer side.
        "digraph { tea -> { pot cup } pot -> tray cup -> tray water -> pot milk -> cup }",
        // Siblings in and around a cycle.
        "digraph { idle -> plan -> { drop draft edit } draft -> edit -> print -> idle news -> { plan draft flash } }",
        // An undirected mesh.
        "graph { a -- { b c d } c -- d b -- e c -- e d -- e e -- { f g } b -- f d -- g }",
    ] {
        for style in ["non-proper", "proper"] {
            assert_eq!(draw(source, &["--style", style]).picture.crossings(), 0, "{source}");
        }
    }
}

#[test]
fn components_do_not_interleave() {
    let drawn = draw("digraph { a -> b x -> y c -> b p -> q a -> d r -> q }", &[]);
    let first = ["a", "b", "c", "d"].map(|node| drawn.centre(node));
    let (low, high) =
        (first.iter().fold(first[0], |all, p| all.inf(p)), first.iter().fold(first[0], |all, p| all.sup(p)));
    assert!(["x", "y", "p", "q", "r"].iter().all(|node| !(low <= drawn.centre(node) && drawn.centre(node) <= high)));
    assert_eq!(drawn.x("x"), drawn.x("y"));
}

#[test]
fn an_unavoidable_crossing_in_a_tree_is_proved() {
    let spider = "digraph { hub -> { a b c } x -> a y -> b z -> c }";
    let drawn = draw(spider, &["--objective", "crossings", "--effort", "exact"]);
    assert_eq!((drawn.number("value"), drawn.number("lower_bound"), drawn.picture.crossings()), (1.0, 1.0, 1));
    assert_eq!(draw(spider, &[]).picture.crossings(), 1);
}

#[test]
fn long_edges_have_no_kinks() {
    let drawn = draw("digraph { head -> { a b c d } -> foot head -> foot side -> { a foot } }", &[]);
    assert_eq!(drawn.picture.crossings(), 0);
    assert!(["head", "side"].iter().all(|tail| turns(&drawn.line(tail, "foot")).all(|turn| turn < 20.0)));
}

#[test]
fn short_edges_and_chains_are_straight() {
    let drawn = draw("digraph { a -> { b c } b -> { d e } c -> e e -> f -> g -> h }", &[]);
    for edge in list(&drawn.picture.json, "edges") {
        assert!(turns(&polylines(edge)[0]).all(|turn| turn < 0.5), "{edge}");
    }
    assert!(["f", "g", "h"].iter().all(|node| drawn.x(node) == drawn.x("e")));
}

#[test]
fn parents_are_centred_over_their_children() {
    let drawn = draw("digraph { r -> { a b } a -> { c d } b -> { e f g h } c -> { i j } }", &[]);
    for (parent, first, last) in [("r", "a", "b"), ("a", "c", "d"), ("b", "e", "h"), ("c", "i", "j")] {
        assert!((drawn.x(parent) - (drawn.x(first) + drawn.x(last)) / 2.0).abs() < 1.0, "{parent}");
    }
}

#[test]
fn arrowheads_and_bundles_stay_apart() {
    let drawn = draw("digraph { a -> b -> c -> d -> e { a b c d x } -> e }", &["--bundle", "off"]);
    let into_e = || list(&drawn.picture.json, "edges").iter().filter(|edge| edge["head"] == drawn.object("e")["_gvid"]);
    let tips: Vec<_> = into_e().map(|edge| Point::from_slice(&numbers(&edge["pos"])[..2])).collect();
    let is_apart = |(at, tip): (usize, &Point)| tips[..at].iter().all(|other| (tip - other).norm() >= 7.0);
    assert!(tips.len() == 6 && tips.iter().enumerate().all(is_apart), "{tips:?}");
    assert_eq!(drawn.picture.crossings(), 0);
}

#[test]
fn a_label_stands_beside_its_edge() {
    let drawn = draw(&format!("digraph {{ {COURIER} a -> b [label=abcdefghij] }}"), &[]);
    let gap = (numbers(&drawn.edge("a", "b")["lp"])[0] - drawn.x("a")).abs() - 30.0;
    assert!((2.0..10.0).contains(&gap), "{gap}");
}

#[test]
fn long_labels_between_points_stay_clear() {
    let edges = "a -> b [minlen=2 label=the_northern_line] c -> b [label=a_branch] b -> d [label=outwards] d -> b [label=homewards]";
    let drawn = draw(&format!("digraph {{ rankdir=LR {COURIER} node [shape=point] {edges} }}"), &[]);
    assert_eq!(defects::find(&drawn.picture), [""; 0]);
    assert_eq!(drawn.levels(["a", "b"]), [0, 2]);
}

#[test]
fn orthogonal_loops_are_distinct_and_labelled() {
    let edges =
        "s -> s [label=tick] s -> s [label=key_pressed] s -> s [label=reset] s -> t [label=go] s -> u [label=stop]";
    for direction in ["LR", "TB"] {
        let drawn = draw(&format!("digraph {{ splines=ortho rankdir={direction} {COURIER} {edges} }}"), &[]);
        assert_eq!(defects::find(&drawn.picture), [""; 0]);
        assert_eq!(drawn.picture.crossings(), 0);
    }
}

#[test]
fn a_box_grows_with_the_face_of_its_font() {
    let drawn = draw(
        "digraph { node [shape=box label=\"wide words within\"] a [fontname=Times] b [fontname=\"Times-Bold\"] }",
        &[],
    );
    let [plain, bold] =
        ["a", "b"].map(|node| node_box(drawn.object(node))).map(|area| area.upper()[0] - area.lower()[0]);
    assert!(bold > plain + 3.0);
}

#[test]
fn linked_clusters_hold_just_their_own_nodes() {
    let clusters = "subgraph cluster_a { label=A a1 -> a2 -> a3 } subgraph cluster_b { label=B b1 -> b2 -> b3 }";
    let drawn = draw(
        &format!(
            "digraph {{ {clusters} in -> {{ a1 b1 }} a1 -> b3 b2 -> a3 -> a1 {{ a3 b3 }} -> out a1 -> free -> b3 }}"
        ),
        &[],
    );
    assert_eq!(defects::find(&drawn.picture), [""; 0]);
}

#[test]
fn without_a_reason_clusters_and_siblings_keep_their_input_order() {
    let drawn = draw(
        "digraph { subgraph cluster { subgraph cluster_z { z y } subgraph cluster_m { m } subgraph cluster_a { a b c } } }",
        &[],
    );
    assert!(["z", "y", "m", "a", "b", "c"].map(|node| drawn.x(node)).is_sorted());
    let fan = draw("digraph { hub -> { q w e r t } }", &[]);
    assert!(["q", "w", "e", "r", "t"].map(|node| fan.x(node)).is_sorted());
}

#[test]
fn ordering_keeps_edges_in_input_order() {
    let drawn = draw("digraph { ordering=out c -> x root -> a root -> b root -> c a -> z a -> y root -> y }", &[]);
    assert!(["a", "b", "c"].map(|node| drawn.x(node)).is_sorted() && drawn.x("z") < drawn.x("y"));
    assert!(drawn.line("root", "y")[0].x > drawn.line("root", "c")[0].x);
}
