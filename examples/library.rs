//! Lays out a petgraph graph and prints where its nodes go: `cargo run --release --example library`.

use mlvo_layout::{Graph, Options};

fn main() -> Result<(), mlvo_layout::Error> {
    let mut steps = petgraph::Graph::<&str, ()>::new();
    let [fetch, build, lint, test] = ["fetch", "build", "lint", "test"].map(|name| steps.add_node(name));
    steps.extend_with_edges([(fetch, build), (fetch, lint), (build, test)]);

    let graph = Graph::from_petgraph(&steps, |_| [80.0, 30.0]);
    let layout = mlvo_layout::lay_out(&graph, &Options::default())?;

    for (name, node) in steps.node_weights().zip(layout.nodes()) {
        println!("{name} at {:?}", node.centre);
    }
    println!("cost {}, at least {}", layout.report().value, layout.report().lower_bound);
    Ok(())
}
