//! Any text as an HTML-like label.

#![no_main]

libfuzzer_sys::fuzz_target!(|label: &str| mlvo_layout_fuzz::draw_node(&format!("label=<{label}>")));
