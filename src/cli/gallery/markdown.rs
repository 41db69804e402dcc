//! The gallery as Markdown, for reading on a code host.

use super::exhibit::{Exhibit, Gallery, INTRODUCTION, SUMMARY_NOTE, TERMS};
use super::{SIGNATURE, plot};
use crate::render::markup::put;

const DRAWINGS_IN_A_ROW: usize = 4;
/// In pixels. Equal widths keep a code host from giving one drawing most of the row.
const DRAWING_WIDTH: usize = 200;

pub(super) fn write(gallery: &Gallery) -> String {
    let mut out = format!("{SIGNATURE}\n\n# Gallery\n\n{INTRODUCTION}\n");
    out.push_str("Open `index.html` in a browser to enlarge drawings, follow edges and see the grid.\n\n");
    out += &header("Graph", gallery.paradigms().map(|paradigm| paradigm.name), "--:");
    for exhibit in &gallery.exhibits {
        let cells = exhibit.summary().map(|cell| cell.replace(' ', "&nbsp;"));
        out += &row(&format!("[{}](#graph-{})", literal(&exhibit.title), exhibit.slug), cells);
    }
    put!(out, "\n{SUMMARY_NOTE}\n\n![Crossings against non-verticality](plot.svg)\n\n{}\n\n", plot::CAPTION);
    gallery.failures.iter().for_each(|cause| put!(out, "Left out: {}\n\n", literal(cause)));
    out.extend(gallery.exhibits.iter().map(exhibit));
    out.push_str("## How to read this\n\n");
    for (term, meaning) in gallery.paradigms().map(|paradigm| (paradigm.name, paradigm.explanation)).chain(TERMS) {
        put!(out, "- **{term}.** {meaning}\n");
    }
    format!("{out}\n{}\n", gallery.credit())
}

fn exhibit(exhibit: &Exhibit) -> String {
    let mut out =
        format!("<a id=\"graph-{}\"></a>\n\n## {}\n\n{}\n\n", exhibit.slug, literal(&exhibit.title), exhibit.counts());
    for pictures in exhibit.pictures.chunks(DRAWINGS_IN_A_ROW) {
        out += &header("", pictures.iter().map(|(paradigm, _)| paradigm.name), ":-:");
        let images = pictures.iter().map(|(paradigm, picture)| match picture {
            Ok(picture) => {
                format!("<img src=\"{}\" width=\"{DRAWING_WIDTH}\" alt=\"{}\">", picture.file, paradigm.name)
            }
            Err(cause) => literal(cause),
        });
        out += &row("", images);
        for (index, (term, _)) in TERMS.iter().enumerate() {
            let cells = pictures
                .iter()
                .map(|(_, picture)| picture.as_ref().map_or("–".into(), |p| p.figures()[index].clone()));
            out += &row(term, cells);
        }
        out.push('\n');
    }
    out
}

fn header<'a>(first: &str, names: impl Iterator<Item = &'a str>, alignment: &str) -> String {
    let names: Vec<_> = names.collect();
    row(first, names.iter()) + &row("---", names.iter().map(|_| alignment))
}

fn row(first: &str, cells: impl Iterator<Item = impl std::fmt::Display>) -> String {
    cells.fold(format!("| {first} |"), |row, cell| format!("{row} {cell} |")) + "\n"
}

/// A user's text with nothing left that Markdown or HTML would act on.
fn literal(text: &str) -> String {
    let mut out = String::new();
    for character in text.chars() {
        match character {
            _ if character.is_control() => out.push(' '),
            '-' | '.' | ',' | '/' => out.push(character),
            _ if character.is_ascii_punctuation() => put!(out, "&#{};", u32::from(character)),
            _ => out.push(character),
        }
    }
    out
}
