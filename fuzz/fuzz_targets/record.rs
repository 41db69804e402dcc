//! Any text as the label of a record, in quotes and in angle brackets.

#![no_main]

libfuzzer_sys::fuzz_target!(|label: &str| {
    mlvo_layout_fuzz::draw_node(&format!("shape=record, label=\"{label}\""));
    mlvo_layout_fuzz::draw_node(&format!("shape=Mrecord, label=<{label}>"));
});
