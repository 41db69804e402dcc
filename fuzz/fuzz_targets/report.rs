//! Any bytes as a report, for both its readers: `order` and `--previous`.

#![no_main]

const GRAPH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/released/graph.dot");

libfuzzer_sys::fuzz_target!(|report: &[u8]| {
    mlvo_layout_fuzz::run(&["order"], report);
    mlvo_layout_fuzz::run(&[GRAPH, "--previous"], report);
});
