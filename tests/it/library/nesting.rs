//! Nesting up to the limits works in every format, on a stack as small as that of Windows' main thread.

use mlvo_layout::Format;

use super::lay_out_dot;

const DEPTH: usize = 255;

/// Each shows the word `inmost`.
pub(crate) fn deepest_graphs() -> [String; 4] {
    let nested = |open: &str, close: &str| format!("{}inmost{}", open.repeat(DEPTH), close.repeat(DEPTH));
    let table = r#"<table href="x" border="0" cellspacing="0" cellpadding="0"><tr><td href="y">"#;
    [
        format!("digraph {{ {} }}", nested("{", "}")),
        format!("digraph {{ {} }}", nested("subgraph cluster { margin=0 ", "}")),
        format!("digraph {{ a [shape=record, label=\"{}\"] }}", nested("{", "}")),
        format!("digraph {{ a [label=<{}>] }}", nested(table, "</td></tr></table>")),
    ]
}

#[test]
fn the_deepest_graphs_are_drawn_on_a_small_stack() {
    let draw = || {
        for source in deepest_graphs() {
            let layout = lay_out_dot(&source);
            assert_eq!(layout.warnings(), []);
            for name in ["svg", "xdot", "json", "html", "ps"] {
                let Ok(format) = name.parse::<Format>() else { continue };
                assert!(String::from_utf8(layout.render(format).unwrap()).unwrap().contains("inmost"), "{name}");
            }
            #[cfg(feature = "pdf")]
            assert!(layout.render(Format::Pdf).unwrap().starts_with(b"%PDF"));
        }
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(draw).unwrap().join().unwrap();
}
