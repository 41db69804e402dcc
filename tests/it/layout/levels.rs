//! Levels, pins and limits.

use super::picture::list;
use super::{defects, draw, try_draw};

#[test]
fn edges_are_as_short_as_weight_and_minlen_allow() {
    let chain = "a -> b -> c -> d -> e; a -> m; m -> e";
    assert_eq!(draw(&format!("digraph {{ {chain} [weight=5] }}"), &[]).levels(["m", "e"]), [3, 4]);
    assert_eq!(draw(&format!("digraph {{ a -> m [weight=5] {chain} }}"), &[]).levels(["m", "e"]), [1, 4]);
    assert_eq!(
        draw("digraph { a -> b [minlen=3] b -> c [minlen=0] late -> c }", &[]).levels(["b", "c", "late"]),
        [3, 3, 2]
    );
    assert_eq!(draw("digraph { a -> b; a -> c; b -> c [constraint=false] }", &[]).levels(["b", "c"]), [1, 1]);
}

#[test]
fn few_nodes_over_many_levels_do_not_overlap() {
    for length in 2..8 {
        let drawn = draw(&format!("digraph {{ {{ a b }} -> z [minlen={length}] }}"), &[]);
        assert_eq!(defects::find(&drawn.picture), [""; 0], "{length}");
    }
}

#[test]
fn a_cycle_starts_at_its_first_node_and_keeps_its_arrows() {
    let drawn = draw("digraph { start -> work -> check -> start }", &[]);
    assert_eq!(drawn.levels(["start", "work", "check"]), [0, 1, 2]);
    let back = drawn.line("check", "start");
    assert!(back[0].y < back[back.len() - 1].y);
}

#[test]
fn every_rank_value_is_kept() {
    let levels =
        |set: &str| draw(&format!("digraph {{ a -> b -> c; a -> x; {{ {set} }} }}"), &[]).levels(["a", "c", "x"]);
    assert_eq!(levels("rank=same c x"), [0, 2, 2]);
    assert_eq!(levels("rank=min x"), [1, 3, 0]);
    assert_eq!(levels("rank=max x"), [0, 2, 2]);
    assert_eq!(levels("rank=sink x"), [0, 2, 3]);
    assert_eq!(draw("digraph { a -> b; { rank=min x } }", &[]).levels(["a", "x"]), [0, 0]);
    assert_eq!(draw("digraph { a -> b; { rank=source x } }", &[]).levels(["a", "x"]), [1, 0]);
}

#[test]
fn pins_hold_and_the_rest_follows() {
    let drawn =
        draw("digraph { b [mlvo_level=4 mlvo_column=3] z [mlvo_level=0 mlvo_column=3] a -> b -> c; b -> z }", &[]);
    assert_eq!([drawn.cell("b"), drawn.cell("z")], [(4, 3), (0, 3)]);
    assert_eq!(drawn.levels(["a", "c"]), [3, 5]);
    assert!((drawn.x("b") - drawn.x("z")).abs() < 0.1);
}

#[test]
fn pins_that_cannot_hold_are_named() {
    let message = try_draw("digraph { node [mlvo_column=1] one two }", &[]).err().unwrap();
    assert!(message.contains("\"one\" and \"two\" are both pinned"), "{message}");
    let split = "digraph { subgraph cluster { a [mlvo_column=0] c [mlvo_column=2] } b [mlvo_column=1] }";
    assert!(draw(split, &[]).warnings.contains("mlvo_column is ignored"));
}

#[test]
fn too_many_levels_or_dummies_are_refused() {
    let tall = "digraph { edge [minlen=1000] node [label=\"\"] ".to_owned();
    let chain: String = (0..2100).map(|node| format!("{node} -> ")).collect();
    assert!(try_draw(&format!("{tall} {chain} end }}"), &[]).err().unwrap().contains("levels, and the limit is"));
    let fan = format!("{tall} {} }}", "a -> b ".repeat(5100));
    assert!(try_draw(&fan, &["--style", "proper", "--effort", "fast"]).err().unwrap().contains("--style non-proper"));
}

#[test]
fn max_width_staggers_a_fan() {
    let drawn = draw("digraph { node [shape=box] hub -> { a b c d e f g h i j } a -> x -> y }", &["--max-width", "3"]);
    let levels: Vec<_> = list(&drawn.report, "nodes").iter().map(|node| node["level"].as_u64().unwrap()).collect();
    assert!(levels.iter().all(|level| levels.iter().filter(|&other| other == level).count() <= 3), "{levels:?}");
    assert_eq!(levels.iter().max(), Some(&4));
    assert_eq!(defects::find(&drawn.picture), [""; 0]);
}

#[test]
fn a_star_beside_a_chain_needs_no_full_grid() {
    let parts: String = (0..10_000).map(|node| format!("hub -> leaf{node} {node} -> {}\n", node + 1)).collect();
    let drawn = draw(&format!("digraph {{ hub -> 0 {parts} }}"), &["--effort", "fast", "--levels", "shortest"]);
    assert_eq!((drawn.cell("10000").0, drawn.number("width"), drawn.number("crossings")), (10_001, 10_001.0, 0.0));
}
