//! Words syntax errors, and recognises the usual reasons why a file is not DOT.

use crate::error::Error;

/// An error at the byte `offset` of `text`.
pub(super) fn syntax_error(text: &str, offset: usize, cause: String) -> Error {
    // The end of the file is shown as the end of its last line that holds something.
    let offset = if offset == text.len() { text.trim_end().len() } else { offset };
    let line_start = text[..offset].rfind('\n').map_or(0, |newline| newline + 1);
    Error::Syntax {
        line: text[..offset].matches('\n').count() + 1,
        column: text[line_start..offset].chars().count() + 1,
        cause,
        excerpt: text[line_start..].lines().next().unwrap_or_default().to_owned(),
    }
}

/// Why a token cannot start with `character`, which follows `before`.
pub(super) fn stray_character(before: &str, character: char) -> String {
    match character {
        '“' | '”' | '„' | '‘' | '’' => {
            format!(
                "typographic quote {character}: DOT needs straight double quotes (\"), which an editor may have replaced"
            )
        }
        '\'' | '`' => format!("unexpected {character}: DOT strings take double quotes (\")"),
        '>' if before.ends_with(['–', '—', '−']) => {
            "typographic dash in an arrow: write `->` with a plain hyphen".into()
        }
        '>' if before.ends_with("--") => "`-->` is not DOT: write `->`".into(),
        _ if character.is_control() => format!("unexpected control character U+{:04X}", u32::from(character)),
        '-' | '.' | '/' | '\\' | '$' | '%' | '&' | '*' | '(' | ')' | '@' | '!' | '?' | '|' | '~' => {
            format!("unexpected `{character}`: a name or value that holds it needs double quotes")
        }
        _ => format!("unexpected `{character}`"),
    }
}

/// What `rest` is, where it stands in place of the first graph.
pub(super) fn not_dot(rest: &str) -> Option<String> {
    if is_mermaid(rest) {
        return Some("this is a Mermaid diagram, not DOT; a DOT file looks like `digraph { a -> b }`".into());
    }
    if starts_graph(rest) {
        return None;
    }
    if let Some(lines) = rest.lines().position(starts_graph) {
        let what = if rest.starts_with("```") { "a Markdown code fence" } else { "other text, such as a log line," };
        let (count, plural) = (lines, if lines == 1 { "" } else { "s" });
        return Some(format!("{what} stands before the graph; remove the {count} line{plural} above it"));
    }
    let kind = match rest.as_bytes() {
        _ if rest.starts_with("@startuml") => "PlantUML",
        [b'<', ..] => "XML or HTML",
        [b'{' | b'[', tail @ ..] if matches!(tail.trim_ascii_start(), [b'"' | b'{', ..]) => "JSON",
        _ => return None,
    };
    Some(format!("this looks like {kind}, not DOT; a DOT file looks like `digraph {{ a -> b }}`"))
}

fn first_words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || matches!(c, '{' | ';')).filter(|word| !word.is_empty())
}

fn starts_graph(line: &str) -> bool {
    first_words(line)
        .next()
        .is_some_and(|word| ["strict", "graph", "digraph"].iter().any(|k| word.eq_ignore_ascii_case(k)))
}

fn is_mermaid(text: &str) -> bool {
    let mut words = first_words(text);
    match words.next().unwrap_or_default() {
        "graph" => {
            let direction = words.next().filter(|word| matches!(*word, "TD" | "TB" | "BT" | "LR" | "RL"));
            // `graph LR { … }` is DOT, for a graph named LR.
            direction
                .and_then(|word| text.split_once(word))
                .is_some_and(|(_, body)| !body.trim_start().starts_with('{'))
        }
        "flowchart" | "sequenceDiagram" | "classDiagram" | "stateDiagram" | "stateDiagram-v2" | "erDiagram"
        | "gitGraph" | "mindmap" | "```mermaid" => true,
        word => word.starts_with("%%"),
    }
}
