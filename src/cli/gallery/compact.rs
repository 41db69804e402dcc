//! Rewrites an SVG as a picture alone, in a third of the bytes: no groups, titles or links, and
//! styles as classes. Only known elements and attributes pass, so dot's output cannot bring a script.

use std::collections::HashMap;

use roxmltree::{Document, Node};

use super::geometry::Path;
use super::scene::{Scene, kind};
use crate::render::markup::{Escaped, put};

const PRECISION: f64 = 0.1;
const STYLES: &str = "fill fill-opacity stroke stroke-opacity stroke-width stroke-dasharray text-anchor \
    text-decoration font-family font-size font-stretch font-style font-weight baseline-shift stop-color stop-opacity";
const OTHERS: &str = "id x y cx cy rx ry r fx fy x1 y1 x2 y2 width height offset transform gradientUnits style";

#[derive(Default)]
struct Writer {
    definitions: String,
    body: String,
    style_sheet: String,
    classes: HashMap<String, usize>,
}

pub(super) fn write(document: &Document, scene: &Scene) -> String {
    let mut writer = Writer::default();
    let is_dummy = |element: &Node| element.parent().and_then(kind) == Some("dummies");
    for element in document.descendants().filter(|element| !is_dummy(element)) {
        match element.tag_name().name() {
            "linearGradient" | "radialGradient" | "image"
                if element.parent().is_some_and(|p| p.has_tag_name("defs")) =>
            {
                let stops: String = element
                    .children()
                    .filter(|stop| stop.has_tag_name("stop"))
                    .map(|stop| writer.element(stop, ""))
                    .collect();
                let definition = writer.element(element, &stops);
                writer.definitions.push_str(&definition);
            }
            "path" | "polygon" | "polyline" | "ellipse" | "use" | "text" => {
                let written = writer.element(element, &Escaped(element.text().unwrap_or_default()).to_string());
                writer.body.push_str(&written);
            }
            _ => {}
        }
    }
    let Writer { definitions, body, style_sheet, .. } = writer;
    let side = |name| Escaped(document.root_element().attribute(name).unwrap_or("100%"));
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{}\" height=\"{}\" viewBox=\"{}\">\n\
         <defs><style>{}</style>{definitions}</defs>\n<g transform=\"{}\">\n{body}</g>\n</svg>\n",
        side("width"),
        side("height"),
        scene.view_box,
        Escaped(&style_sheet),
        Escaped(&scene.transform),
    )
}

impl Writer {
    fn element(&mut self, element: Node, content: &str) -> String {
        let path = Path::of(element);
        let name = if path.is_some() { "path" } else { element.tag_name().name() };
        let (mut out, mut style) = (format!("<{name}"), String::new());
        for attribute in element.attributes() {
            let (key, value) = (attribute.name(), attribute.value());
            let is_in = |list: &str| list.split(' ').any(|known| known == key);
            if key == "space" {
                out.push_str(" xml:space=\"preserve\"");
            } else if key == "href" && (value.starts_with('#') || (name == "image" && value.starts_with("data:image/")))
            {
                put!(out, " href=\"{}\"", Escaped(value));
            } else if value.contains(['{', '}', '\\', '@'])
                || value.replace("url(#", "").to_lowercase().contains("url(")
            {
                // In a style sheet this could refer to another file.
            } else if is_in(STYLES) {
                put!(style, "{key}:{value}{};", if key == "font-size" { "px" } else { "" });
            } else if is_in(OTHERS) {
                put!(out, " {key}=\"{}\"", Escaped(value));
            }
        }
        if !style.is_empty() {
            let next = self.classes.len();
            let class = self.classes.entry(style).or_insert_with_key(|style| {
                put!(self.style_sheet, ".s{next}{{{style}}}");
                next
            });
            put!(out, " class=\"s{class}\"");
        }
        if let Some(path) = path {
            put!(out, " d=\"{}\"", path.data(PRECISION));
        }
        if content.is_empty() { out + "/>\n" } else { format!("{out}>{content}</{name}>\n") }
    }
}
