//! Any bytes as a DOT file.

#![no_main]

libfuzzer_sys::fuzz_target!(|source: &[u8]| mlvo_layout_fuzz::draw(source));
