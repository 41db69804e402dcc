//! What starts with a brace as the input of `order`: its own JSON, or a report.

#![no_main]

use libfuzzer_sys::Corpus;

libfuzzer_sys::fuzz_target!(|json: &[u8]| -> Corpus {
    if !json.starts_with(b"{") {
        return Corpus::Reject;
    }
    mlvo_layout_fuzz::run(&["order"], json);
    Corpus::Keep
});
