//! Any bytes as the input of `order`, which takes them for CSV unless they start with a brace.

#![no_main]

libfuzzer_sys::fuzz_target!(|sheet: &[u8]| mlvo_layout_fuzz::run(&["order"], sheet));
