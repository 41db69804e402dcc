//! Labels in right-to-left scripts.

use mlvo_layout::Format;

use super::lay_out_dot;

fn draw(label: &str, format: Format) -> String {
    let layout = lay_out_dot(format!("digraph {{ a [shape=box, label={label}] }}"));
    String::from_utf8(layout.render(format).unwrap()).unwrap()
}

/// Each text as its anchor, direction and words, in the order of the file.
fn texts(label: &str) -> Vec<String> {
    let svg = draw(label, Format::Svg);
    let document = roxmltree::Document::parse(&svg).unwrap();
    let describe = |text: roxmltree::Node| {
        let direction = text.attribute("direction").unwrap_or("ltr");
        format!("{} {direction} {}", text.attribute("text-anchor").unwrap(), text.text().unwrap())
    };
    document.descendants().filter(|node| node.has_tag_name("text")).map(describe).collect()
}

#[test]
fn a_label_has_the_direction_of_its_first_letter() {
    assert_eq!(texts(r#""1. סוף: OK!""#), ["middle rtl 1. סוף: OK!"]);
    assert_eq!(texts(r#""OK: סוף!\nسلام!""#), ["middle ltr OK: סוף!", "middle rtl سلام!"]);
    assert_eq!(texts(r#""סוף\lOK סוף\rf(x)""#), ["end rtl סוף", "start rtl OK סוף", "middle ltr f(x)"]);
    assert!(draw(r#""סוף\nOK סוף""#, Format::Xdot).contains("-\u{200f}OK סוף "));
}

#[test]
fn the_fonts_of_a_line_follow_each_other_in_its_direction() {
    let from_the_left = ["end rtl !", "start ltr O", "start ltr K", "end rtl ב ", "end rtl א "];
    assert_eq!(texts("<א <b>ב O</b>K!>"), from_the_left);
}
