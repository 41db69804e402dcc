//! Decides which results are written where: pairs `-T` with `-o`, and names the files of `-O`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::arguments::{DrawArguments, NamedFormat};
use super::console::Console;
use super::failure::Failure;
use super::input::Input;
use super::{output, stand_in};
use crate::Format;

/// Formats of Graphviz's that we lack, or that a build may lack. An SVG under such a name would be a surprise.
const FOREIGN_EXTENSIONS: [&str; 12] =
    ["bmp", "eps", "gif", "jpeg", "jpg", "pdf", "png", "ps", "svgz", "tif", "tiff", "webp"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Content {
    Drawing(Format),
    Report,
}

pub(super) struct Target {
    pub content: Content,
    place: Place,
}

enum Place {
    StandardOutput,
    File(PathBuf),
    /// The input's name with this suffix.
    BesideInput(String),
}

/// Which graph a result is of. Both numbers count from 1.
#[derive(Clone, Copy)]
pub(super) struct Ordinal {
    pub in_input: usize,
    pub in_run: usize,
}

impl Target {
    pub fn needs_layout(&self) -> bool {
        !matches!(self.content, Content::Drawing(format) if !format.needs_layout())
    }

    pub fn is_beside_input(&self) -> bool {
        matches!(self.place, Place::BesideInput(_))
    }

    /// `None` is standard output. A file that can hold only one graph is numbered for the others.
    pub fn path(&self, input: &Input, ordinal: Ordinal, console: Console) -> Option<PathBuf> {
        let holds_many = matches!(self.content, Content::Drawing(format) if format.holds_many());
        match &self.place {
            Place::StandardOutput => None,
            Place::File(path) if ordinal.in_run == 1 || holds_many || output::is_stream(path) => Some(path.clone()),
            Place::File(path) => {
                let own = numbered(path, ordinal.in_run);
                console.warn(&format!("{} holds one graph, so the next goes to {}", path.display(), own.display()));
                Some(own)
            }
            Place::BesideInput(suffix) => {
                let mut name = OsString::from(input.path.unwrap_or(Path::new("noname.gv")));
                if ordinal.in_input > 1 {
                    name.push(format!(".{}", ordinal.in_input));
                }
                name.push(suffix);
                Some(name.into())
            }
        }
    }
}

/// `out.svg` becomes `out.2.svg`.
pub(super) fn numbered(path: &Path, number: usize) -> PathBuf {
    let mut extension = OsString::from(number.to_string());
    if let Some(old) = path.extension() {
        extension.push(".");
        extension.push(old);
    }
    path.with_extension(extension)
}

pub(super) fn plan(arguments: &DrawArguments, console: Console) -> Result<Vec<Target>, Failure> {
    let outputs = if arguments.beside_input { &[] } else { arguments.outputs.as_slice() };
    let mut targets = Vec::new();
    for index in 0..arguments.formats.len().max(outputs.len()).max(1) {
        let output = outputs.get(index);
        let named = arguments.formats.get(index).cloned().unwrap_or_else(|| implied_format(output, console));
        let place = match output {
            Some(path) => Place::File(path.clone()),
            // As in dot, `png:cairo` gives `.cairo.png`.
            None if arguments.beside_input => {
                Place::BesideInput(named.word.rsplit(':').flat_map(|part| [".", part]).collect())
            }
            None => Place::StandardOutput,
        };
        targets.push(Target { content: Content::Drawing(named.format), place });
    }
    targets.extend(arguments.report.clone().map(|path| Target { content: Content::Report, place: Place::File(path) }));
    check_files(&targets, &arguments.inputs)?;
    Ok(targets)
}

fn implied_format(output: Option<&PathBuf>, console: Console) -> NamedFormat {
    let extension = output.and_then(|path| path.extension()).unwrap_or_default().to_string_lossy().to_lowercase();
    let word = match extension.as_str() {
        "json" => "json0",
        "map" => "cmapx",
        other => other,
    };
    if let Ok(format) = word.parse() {
        return NamedFormat { format, word: word.into() };
    }
    let (format, default) = if stand_in::host().is_dot() { (Format::Dot, "dot") } else { (Format::Svg, "svg") };
    if FOREIGN_EXTENSIONS.contains(&word) {
        console.warn(&format!("the format {word} is not supported, so the file will hold {default}"));
    }
    NamedFormat { format, word: default.into() }
}

/// Refuses files that cannot be written, or whose writing would destroy an input or another result.
fn check_files(targets: &[Target], inputs: &[PathBuf]) -> Result<(), Failure> {
    let mut taken = Vec::new();
    for target in targets {
        let Place::File(path) = &target.place else { continue };
        output::check(path)?;
        if output::is_stream(path) {
            continue;
        }
        let file = output::identity(path);
        if taken.contains(&file) {
            return Err(Failure::Other(format!("{} is named for two results", path.display())));
        }
        let keeps_the_graph = matches!(target.content, Content::Drawing(format) if format.is_dot());
        if !keeps_the_graph && inputs.iter().any(|input| output::identity(input) == file) {
            return Err(Failure::Other(format!("{} is an input, and would be overwritten", path.display())));
        }
        taken.push(file);
    }
    Ok(())
}
