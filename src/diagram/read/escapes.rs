//! Backslash escapes and character entities.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::LazyLock;

/// The object whose names `\N`, `\E` and the like stand for.
#[derive(Clone, Copy, Default)]
pub(super) struct Subject<'a> {
    /// A cluster's own name, otherwise the graph's.
    pub graph: &'a str,
    pub node: Option<&'a str>,
    /// Tail, edge operator and head.
    pub edge: Option<[&'a str; 3]>,
    pub label: Option<&'a str>,
}

/// Substitution stops here, so that a long name used many times cannot fill the memory.
const MAX_SUBSTITUTED_BYTES: usize = 1 << 20;

impl Subject<'_> {
    /// Replaces the escapes that name something and leaves all others.
    pub fn substitute<'t>(&self, text: &'t str) -> Cow<'t, str> {
        if !text.contains('\\') {
            return text.into();
        }
        let mut result = String::with_capacity(text.len());
        let mut characters = text.chars();
        while let Some(character) = characters.next() {
            if character != '\\' || result.len() > MAX_SUBSTITUTED_BYTES {
                result.push(character);
                continue;
            }
            match (characters.next(), self) {
                (Some('G'), _) => result.push_str(self.graph),
                (Some('N'), Self { node: Some(name), .. }) => result.push_str(name),
                (Some('L'), Self { label: Some(label), .. }) => result.push_str(label),
                (Some('E'), _) => result.extend(self.edge.into_iter().flatten()),
                (Some('T'), Self { edge: Some([tail, ..]), .. }) => result.push_str(tail),
                (Some('H'), Self { edge: Some([.., head]), .. }) => result.push_str(head),
                (other, _) => result.extend(['\\'].into_iter().chain(other)),
            }
        }
        result.into()
    }
}

static ENTITIES: LazyLock<HashMap<&str, &str>> =
    LazyLock::new(|| entities::ENTITIES.iter().map(|entity| (entity.entity, entity.characters)).collect());

/// Replaces `&amp;`, `&#38;` and the like. An ampersand that starts no entity stays.
pub(super) fn decode_entities(text: &str) -> Cow<'_, str> {
    if !text.contains('&') {
        return text.into();
    }
    let mut result = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(start) = rest.find('&') {
        result.push_str(&rest[..start]);
        rest = &rest[start..];
        let entity = rest.bytes().take(34).position(|byte| byte == b';').map(|end| &rest[..=end]);
        let (length, meaning) =
            entity.and_then(|entity| Some((entity.len(), meaning(entity)?))).unwrap_or((1, "&".into()));
        result.push_str(&meaning);
        rest = &rest[length..];
    }
    (result + rest).into()
}

fn meaning(entity: &str) -> Option<Cow<'static, str>> {
    let Some(number) = entity.strip_prefix("&#") else {
        return ENTITIES.get(entity).map(|&characters| characters.into());
    };
    let number = number.trim_end_matches(';');
    let code = match number.strip_prefix(['x', 'X']) {
        Some(hex) => u32::from_str_radix(hex, 16),
        None => number.parse(),
    };
    char::from_u32(code.ok()?).map(|character| character.to_string().into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_escapes_that_name_something_are_substituted() {
        let edge = Subject { graph: "g", edge: Some(["a", "->", "b"]), ..Subject::default() };
        assert_eq!(edge.substitute(r"\G \E \T\H \N \\G\l\"), r"g a->b ab \N \\G\l\");
    }

    #[test]
    fn entities_are_decoded_once() {
        assert_eq!(decode_entities("&amp;lt; &#65;&#x42; &alpha; R&D; &#xd800; &"), "&lt; AB α R&D; &#xd800; &");
    }
}
