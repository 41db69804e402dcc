//! The gallery as one page that needs no network. Drawings are images; the script lays the
//! highlight and the grid over them.

use super::exhibit::{Exhibit, Gallery, INTRODUCTION, SUMMARY_NOTE, TERMS};
use super::{SIGNATURE, plot};
use crate::render::markup::{Escaped, put};
use crate::render::page;

const PAGE: &str = include_str!("../../../assets/gallery/page.html");
const STYLE: &str = include_str!("../../../assets/gallery/style.css");
const SCRIPT: &str = include_str!("../../../assets/gallery/script.js");

pub(super) fn write(gallery: &Gallery) -> String {
    let slot = |name: &str| match name {
        "signature" => SIGNATURE.into(),
        "style" => page::style(STYLE),
        "script" => page::script(&[SCRIPT]),
        "introduction" => INTRODUCTION.into(),
        "summary" => summary(gallery),
        "summary note" => SUMMARY_NOTE.into(),
        "plot caption" => plot::CAPTION.into(),
        "failures" => gallery
            .failures
            .iter()
            .map(|cause| format!("<p class=\"failure\">Left out: {}</p>\n", Escaped(cause)))
            .collect(),
        "paradigms" => definitions(gallery.paradigms().map(|paradigm| (paradigm.name, paradigm.explanation))),
        "terms" => definitions(TERMS),
        "exhibits" => gallery.exhibits.iter().map(exhibit).collect(),
        "credit" => Escaped(&gallery.credit()).to_string(),
        other => unreachable!("the page has no slot {other}"),
    };
    page::fill(PAGE, slot)
}

fn definitions<'a>(entries: impl IntoIterator<Item = (&'a str, &'a str)>) -> String {
    entries
        .into_iter()
        .map(|(term, meaning)| format!("<dt>{}</dt><dd>{}</dd>", Escaped(term), Escaped(meaning)))
        .collect()
}

fn summary(gallery: &Gallery) -> String {
    let paradigms: Vec<_> = gallery.paradigms().collect();
    let mut out = String::from("<thead><tr><th rowspan=\"2\" scope=\"col\">Graph</th>");
    for group in paradigms.chunk_by(|a, b| a.group() == b.group()) {
        put!(out, "<th colspan=\"{}\" class=\"group\">{}</th>", group.len(), group[0].group());
    }
    out.push_str("</tr>\n<tr>");
    paradigms.iter().for_each(|paradigm| put!(out, "<th scope=\"col\">{}</th>", paradigm.short_name()));
    out.push_str("</tr></thead>\n<tbody>\n");
    for exhibit in &gallery.exhibits {
        put!(out, "<tr><th scope=\"row\"><a href=\"#graph-{}\">{}</a></th>", exhibit.slug, Escaped(&exhibit.title));
        exhibit.summary().for_each(|cell| put!(out, "<td>{cell}</td>"));
        out.push_str("</tr>\n");
    }
    out + "</tbody>"
}

fn exhibit(exhibit: &Exhibit) -> String {
    let title = Escaped(&exhibit.title);
    let mut out =
        format!("<section id=\"graph-{}\">\n<h2>{title} <small>{}</small></h2>\n", exhibit.slug, exhibit.counts());
    out.push_str("<div class=\"cards\">\n");
    for (paradigm, picture) in &exhibit.pictures {
        put!(out, "<article class=\"card\"><h3 title=\"{}\">{}</h3>\n", paradigm.explanation, paradigm.name);
        match picture {
            Ok(picture) => {
                put!(out, "<a class=\"drawing\" href=\"{0}\"><img loading=\"lazy\" src=\"{0}\"", picture.file);
                put!(out, " alt=\"{title}: {}\">", paradigm.name);
                put!(out, "<script type=\"application/json\">{}</script></a>\n", page::inline_json(&picture.overlay));
                let figures = picture.figures();
                put!(
                    out,
                    "<dl>{}</dl>",
                    definitions(TERMS.iter().zip(&figures).map(|(term, figure)| (term.0, &**figure)))
                );
            }
            Err(cause) => put!(out, "<p class=\"failure\">{}</p>", Escaped(cause)),
        }
        out.push_str("</article>\n");
    }
    out + "</div>\n</section>\n"
}
