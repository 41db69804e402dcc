//! Reads xdot's drawing operations into the form that Graphviz's `json` gives them.

use serde_json::{Value as Json, json};

/// `None` if the text is malformed.
pub(super) fn parse(text: &str) -> Option<Vec<Json>> {
    let mut words = Words(text);
    let mut operations = Vec::new();
    while let Some(code) = words.word() {
        operations.push(words.operation(code)?);
    }
    Some(operations)
}

struct Words<'a>(&'a str);

impl<'a> Words<'a> {
    fn operation(&mut self, code: &str) -> Option<Json> {
        Some(match code {
            "E" | "e" => json!({"op": code, "rect": self.numbers(4)?}),
            "P" | "p" | "L" => json!({"op": code, "points": self.points()?}),
            // Graphviz's JSON has the two kinds of spline the other way round.
            "B" => json!({"op": "b", "points": self.points()?}),
            "b" => json!({"op": "B", "points": self.points()?}),
            "T" => {
                let (at, side, width) = (self.numbers(2)?, self.number()?, self.number()?);
                let align = if side < 0.0 {
                    "l"
                } else if side > 0.0 {
                    "r"
                } else {
                    "c"
                };
                json!({"op": code, "pt": at, "align": align, "width": width, "text": self.text()?})
            }
            "C" | "c" => Self(self.text()?).paint(code)?,
            "F" => json!({"op": code, "size": self.number()?, "face": self.text()?}),
            "S" => json!({"op": code, "style": self.text()?}),
            "t" => json!({"op": code, "fontchar": self.number()?}),
            "I" => json!({"op": code, "pos": self.numbers(2)?, "size": self.numbers(2)?, "name": self.text()?}),
            _ => return None,
        })
    }

    fn paint(mut self, code: &str) -> Option<Json> {
        let (kind, count) = match self.0.chars().next() {
            Some('[') => ("linear", 2),
            Some('(') => ("radial", 3),
            _ => return Some(json!({"op": code, "grad": "none", "color": self.0})),
        };
        self.0 = &self.0[1..];
        let (from, to) = (self.numbers(count)?, self.numbers(count)?);
        let stop = |words: &mut Self| Some(json!({"frac": words.number()?, "color": words.text()?}));
        let stops: Vec<Json> = (0..self.count()?).map(|_| stop(&mut self)).collect::<Option<_>>()?;
        Some(json!({"op": code, "grad": kind, "p0": from, "p1": to, "stops": stops}))
    }

    fn word(&mut self) -> Option<&'a str> {
        let rest = self.0.trim_start();
        let word;
        (word, self.0) = rest.split_at(rest.find(char::is_whitespace).unwrap_or(rest.len()));
        Some(word).filter(|word| !word.is_empty())
    }

    fn count(&mut self) -> Option<usize> {
        self.word()?.parse().ok()
    }

    fn number(&mut self) -> Option<f64> {
        self.word()?.parse().ok().filter(|number: &f64| number.is_finite())
    }

    fn numbers(&mut self, count: usize) -> Option<Vec<f64>> {
        (0..count).map(|_| self.number()).collect()
    }

    fn points(&mut self) -> Option<Vec<Vec<f64>>> {
        (0..self.count()?).map(|_| self.numbers(2)).collect()
    }

    /// A count of bytes, a dash, and those bytes.
    fn text(&mut self) -> Option<&'a str> {
        let length = self.count()?;
        let text;
        (text, self.0) = self.0.trim_start().strip_prefix('-')?.split_at_checked(length)?;
        Some(text)
    }
}
