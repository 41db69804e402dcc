//! The flags and subcommands. Their doc comments are the text of `--help` and the man page.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueHint};

use super::layout_flags::LayoutArguments;
use crate::Format;
use crate::dot::{Assignment, Attributes, Presets, Value};

/// Draws layered graphs from DOT files, with edges as vertical as possible
#[derive(Parser)]
#[command(name = "mlvo-layout", version, disable_version_flag = true, disable_help_subcommand = true)]
#[command(args_conflicts_with_subcommands = true, args_override_self = true)]
#[command(after_help = "Example: mlvo-layout input.dot -o out.svg")]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// Print the version
    #[arg(short = 'V', long)]
    pub version: bool,
    #[command(flatten)]
    pub draw: DrawArguments,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Write a page that shows each graph under MLCM, MLVO, MLCVO and dot, side by side
    Gallery(super::gallery::GalleryArguments),
    /// Order the levels of a graph from CSV or JSON, without DOT
    Order(Box<super::order::OrderArguments>),
    /// Run a command with this program standing in for dot, as in: as-dot -- make docs
    AsDot(super::as_dot::AsDotArguments),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    Man,
}

#[derive(Args)]
pub(super) struct DrawArguments {
    /// DOT files [default: standard input]
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub inputs: Vec<PathBuf>,
    /// Where to write; the first -o goes with the first -T, and so on [default: standard output]
    #[arg(short, long = "output", value_name = "FILE")]
    pub outputs: Vec<PathBuf>,
    /// svg, svg_inline, html, png, jpg, gif, webp, pdf, ps, eps, dot, gv, xdot, canon, json, json0, dot_json,
    /// xdot_json, plain, plain-ext, cmapx or imap [default: by the extension, or else svg]
    #[arg(short = 'T', long = "format", value_name = "FORMAT", value_parser = named_format)]
    pub formats: Vec<NamedFormat>,
    /// Write beside each input, to its name with the format appended
    #[arg(short = 'O')]
    pub beside_input: bool,
    /// Write cost, lower bound and each node's level and column as JSON
    #[arg(long, value_name = "FILE")]
    pub report: Option<PathBuf>,
    /// Keep the left-to-right order of an earlier report, unless a change is clearly better
    #[arg(long, value_name = "REPORT")]
    pub previous: Option<PathBuf>,
    /// Write the ordering problem for another solver: dmq, dml, lc, om, mlcm or sdpa
    #[arg(long, num_args = 2, value_names = ["KIND", "FILE"], action = clap::ArgAction::Set)]
    pub export_model: Vec<OsString>,
    /// Also read images from below this folder, as from those in MLVO_IMAGE_PATH
    #[arg(long, value_name = "FOLDER", value_hint = ValueHint::DirPath)]
    pub image_path: Vec<PathBuf>,
    /// Mark the grid's dummy nodes in the picture
    #[arg(long)]
    pub show_dummies: bool,
    /// Print no progress, summary or warnings
    #[arg(short, long)]
    pub quiet: bool,
    /// Print the summary even when standard error is not a terminal
    #[arg(short, long)]
    pub verbose: bool,
    /// Set a graph attribute
    #[arg(short = 'G', value_name = "NAME=VALUE", value_parser = assignment)]
    graph_attributes: Vec<Assignment>,
    /// Set a default node attribute
    #[arg(short = 'N', value_name = "NAME=VALUE", value_parser = assignment)]
    node_attributes: Vec<Assignment>,
    /// Set a default edge attribute
    #[arg(short = 'E', value_name = "NAME=VALUE", value_parser = assignment)]
    edge_attributes: Vec<Assignment>,
    /// Set a graph attribute and a default node and edge attribute
    #[arg(short = 'A', value_name = "NAME=VALUE", value_parser = assignment)]
    common_attributes: Vec<Assignment>,
    /// Let y grow downwards in the formats that list positions
    #[arg(short = 'y')]
    pub y_down: bool,
    /// dot's PostScript libraries
    #[arg(short = 'l', hide = true)]
    libraries: Vec<OsString>,
    /// Stands for the flags of Graphviz's other engines, which dot ignores too
    #[arg(short = 'x', hide = true)]
    ignored: bool,
    /// Accepted for callers of dot; both names mean this layout
    #[arg(short = 'K', value_name = "ENGINE", value_parser = ["dot", "mlvo"])]
    engine: Option<String>,
    #[command(flatten)]
    pub layout: LayoutArguments,
}

/// A format with the word it was asked for by, from which `-O` makes a file name.
#[derive(Clone)]
pub(super) struct NamedFormat {
    pub format: Format,
    pub word: String,
}

impl Arguments {
    pub fn read(mut given: Vec<OsString>) -> Result<Self, clap::Error> {
        // What follows `as-dot` or `--` is no flag of ours.
        if given.get(1).is_none_or(|first| first != "as-dot") {
            given.iter_mut().take_while(|argument| *argument != "--").for_each(respell);
        }
        Self::try_parse_from(given)
    }
}

/// Replaces those of dot's spellings that clap cannot declare.
fn respell(argument: &mut OsString) {
    let declared = match argument.as_encoded_bytes() {
        b"-?" => "-h",
        [b'-', b'q', b'0'..=b'9'] => "-q",
        [b'-', b'v', b'0'..=b'9'] => "-v",
        [b'-', b's'] | [b'-', b's', b'0'..=b'9' | b'.', ..] | [b'-', b'L', _, ..] => "-x",
        _ => return,
    };
    *argument = declared.into();
}

impl DrawArguments {
    pub fn uses_postscript_library(&self) -> bool {
        let is_postscript = |named: &NamedFormat| matches!(named.word.split(':').next(), Some("ps" | "eps"));
        !self.libraries.is_empty() && self.formats.iter().any(is_postscript)
    }

    pub fn presets(&self) -> Presets {
        let set = |assignments| Attributes::default().with(&self.common_attributes).with(assignments);
        Presets {
            graph: set(&self.graph_attributes),
            node: set(&self.node_attributes),
            edge: set(&self.edge_attributes),
        }
    }
}

fn named_format(word: &str) -> Result<NamedFormat, crate::Error> {
    Ok(NamedFormat { format: word.parse()?, word: word.to_owned() })
}

/// As in dot, a name alone is set to `true`.
fn assignment(text: &str) -> Result<Assignment, &'static str> {
    match text.split_once('=').unwrap_or((text, "true")) {
        ("", _) => Err("expected NAME=VALUE"),
        (name, value) => Ok((name.into(), Value::plain(value))),
    }
}
