//! What the HTML format and the gallery share: a template's slots, and the viewer's script and style.

const VIEWER_STYLE: &str = include_str!("../../assets/viewer/style.css");
const VIEWER_MODULES: [&str; 4] = [
    include_str!("../../assets/viewer/dom.js"),
    include_str!("../../assets/viewer/camera.js"),
    include_str!("../../assets/viewer/network.js"),
    include_str!("../../assets/viewer/lights.js"),
];

/// Replaces each `@@name@@`. It takes one pass, so that nothing in a user's text is taken for a slot.
pub(crate) fn fill(template: &str, slot: impl Fn(&str) -> String) -> String {
    let piece = |(index, piece): (usize, &str)| if index % 2 == 1 { slot(piece) } else { piece.into() };
    template.split("@@").enumerate().map(piece).collect()
}

/// The viewer's style, and then a page's own.
pub(crate) fn style(own: &str) -> String {
    [VIEWER_STYLE, own].join("\n")
}

/// The viewer's modules and a page's own as one, since a single file has nothing to import from. Each
/// must come after those it imports, and have each import on one line.
pub(crate) fn script(own: &[&str]) -> String {
    let lines = VIEWER_MODULES.iter().chain(own).flat_map(|module| module.lines());
    lines.filter(|line| !line.starts_with("import ")).flat_map(|line| [line, "\n"]).collect()
}

/// JSON that cannot end the `script` element around it.
pub(crate) fn inline_json(json: &str) -> String {
    json.replace('<', "\\u003c")
}
