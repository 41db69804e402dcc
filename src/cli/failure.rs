//! Why a run fails, in words and as the exit code that dot would give.

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use super::{console, stand_in};
use crate::Error;

/// How many characters of a long line are shown on each side of an error.
const EXCERPT_REACH: usize = 50;

#[derive(Debug, thiserror::Error)]
pub(super) enum Failure {
    /// From clap, which also ends `--help` this way.
    #[error(transparent)]
    Usage(clap::Error),
    #[error("cannot read {name}: {cause}")]
    Read { name: String, cause: io::Error },
    #[error("cannot write {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
    /// Syntax errors start with their line and column.
    #[error("{name}:{}{cause}", if matches!(cause, Error::Syntax { .. }) { "" } else { " " })]
    Input { name: String, cause: Error },
    #[error("{0}")]
    Other(String),
    /// Nothing is left to say, and this is the exit code.
    #[error("failed")]
    Printed(u8),
}

impl Failure {
    /// Prints the failure, and returns one that only holds the exit code.
    pub fn print(self) -> Self {
        let as_dot = stand_in::host().is_dot();
        match &self {
            Self::Printed(_) => {}
            Self::Usage(error) if as_dot && error.use_stderr() => {
                error.to_string().replacen("error:", "Error:", 1).lines().for_each(console::say);
            }
            Self::Usage(error) => drop(error.print()),
            // Editors find the line by dot's words.
            Self::Input { name, cause: Error::Syntax { line, column, cause, .. } } if as_dot => {
                console::say(&format!("Error: {name}: syntax error in line {line} near column {column}: {cause}"));
            }
            _ if as_dot => console::say(&format!("Error: {self}")),
            _ => console::say(&format!("error: {self}")),
        }
        if let Self::Input { cause: Error::Syntax { excerpt, column, .. }, .. } = &self {
            point_at(excerpt, *column).iter().filter(|_| !excerpt.is_empty()).for_each(|line| console::say(line));
        }
        Self::Printed(self.code())
    }

    pub fn exit_code(&self) -> ExitCode {
        self.code().into()
    }

    fn code(&self) -> u8 {
        match self {
            Self::Printed(code) => *code,
            Self::Usage(error) => u8::from(error.use_stderr()),
            Self::Read { .. } => 2,
            _ => 1,
        }
    }
}

/// The part of `line` around `column`, and a caret to put under it.
fn point_at(line: &str, column: usize) -> [String; 2] {
    let skipped = column.saturating_sub(1 + EXCERPT_REACH);
    let mut characters = line.chars().skip(skipped).map(|c| if c.is_control() { ' ' } else { c });
    let mut before = String::from(if skipped > 0 { "..." } else { "" });
    before.extend(characters.by_ref().take(column.saturating_sub(1 + skipped)));
    let after: String = characters.by_ref().take(EXCERPT_REACH).collect();
    let more = if characters.next().is_some() { "..." } else { "" };
    [format!("    {before}{after}{more}"), format!("    {}^", " ".repeat(before.chars().count()))]
}
