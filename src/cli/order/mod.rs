//! The `order` subcommand: a level graph as CSV or JSON in, each item's position out.

mod csv_input;
mod drawing;
mod encoding;
mod json_input;
mod listing;
mod parts;
mod sheet;

use std::path::PathBuf;

use clap::{Args, ValueHint};
use encoding_rs::Encoding;

use super::console::Console;
use super::failure::Failure;
use super::input::Input;
use super::layout_flags::LayoutArguments;
use super::output;
use crate::{Error, Format, Monitor, Warning};

#[derive(Args)]
#[command(mut_arg("untangle", |flag| flag.hide(true)), mut_arg("coordinates", |flag| flag.hide(true)))]
#[command(mut_arg("max_width", |flag| flag.hide(true)), mut_arg("bundle", |flag| flag.hide(true)))]
#[command(mut_arg("reduce", |flag| flag.hide(true)), mut_arg("levels", |flag| flag.hide(true)))]
#[command(mut_arg("aspect", |flag| flag.hide(true)))]
#[command(mut_args(|flag| if flag.get_help_heading().is_some() { flag.help_heading("Ordering") } else { flag }))]
pub(super) struct OrderArguments {
    /// CSV with the columns group_a,item_a,group_b,item_b,weight, or JSON; - is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath, default_value = "-")]
    input: PathBuf,
    /// Where to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// table, csv, json, svg, png or pdf [default: by the extension, or else table]
    #[arg(short = 'T', long, value_name = "FORMAT", value_parser = Kind::named)]
    format: Option<Kind>,
    /// The least number of positions [default: the size of the largest group]
    #[arg(long, value_name = "N")]
    positions: Option<usize>,
    /// The code page of the input, such as windows-1251, gbk, big5, shift_jis or euc-kr [default: detected]
    #[arg(long, value_name = "NAME", value_parser = encoding::named)]
    encoding: Option<&'static Encoding>,
    /// Print no progress or warnings
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    layout: LayoutArguments,
}

#[derive(Clone, Copy)]
enum Kind {
    Table,
    Csv,
    Json,
    Drawing(Format),
}

impl Kind {
    fn named(word: &str) -> Result<Self, String> {
        match word.to_ascii_lowercase().as_str() {
            "table" | "txt" => Ok(Self::Table),
            "csv" => Ok(Self::Csv),
            "json" => Ok(Self::Json),
            word @ ("svg" | "png" | "pdf") => word.parse().map(Self::Drawing).map_err(|cause| cause.to_string()),
            _ => Err("expected table, csv, json, svg, png or pdf".into()),
        }
    }
}

pub(super) fn run(arguments: &OrderArguments) -> Result<(), Failure> {
    let (console, input) = (Console::new(arguments.quiet, false), Input::new(&arguments.input));
    let (options, target) = (arguments.layout.options(), arguments.output.as_deref());
    if options.untangle.is_some() || options.coordinates.is_some() || options.max_width.is_some() {
        return Err(Failure::Other("--untangle, --coordinates and --max-width do not apply to order".into()));
    }
    if options.levels.is_some() || options.aspect.is_some() {
        return Err(Failure::Other("--levels and --aspect do not apply to order, which keeps the given groups".into()));
    }
    let kind = match (arguments.format, target.and_then(|path| path.extension())) {
        (Some(kind), _) => kind,
        (None, None) => Kind::Table,
        (None, Some(extension)) => Kind::named(&extension.to_string_lossy()).map_err(|cause| {
            Failure::Other(format!("the extension {} names no format: {cause}", extension.display()))
        })?,
    };
    target.map_or(Ok(()), |path| input.check_output(path))?;
    let failure = |cause| input.failure(cause);
    let mut warnings = Vec::new();
    let sheet = read(&input.read()?, arguments.encoding, &mut warnings).map_err(failure)?;
    console.warn_about(&input.name(), &warnings);
    let (options, positions) = (options.or(&sheet.options), arguments.positions.unwrap_or(0));
    let solve = |monitor: Monitor| {
        if sheet.parts.is_empty() {
            let mut graph = sheet.level_graph();
            graph.set_min_width(positions);
            return Ok((graph.order_with(&options, monitor)?, Vec::new()));
        }
        let of_parts = parts::order(&sheet.parts, &options, positions, monitor)?;
        Ok((parts::joined(&sheet, &sheet.parts, &of_parts), of_parts))
    };
    let (orders, of_parts) = console.watch(&input.name(), solve).map_err(failure)?;
    console.warn_about(&input.name(), &orders.warnings);
    let bytes = match kind {
        Kind::Table => listing::table(&sheet, &orders).into_bytes(),
        Kind::Csv => listing::csv(&sheet, &orders),
        Kind::Json => listing::json(&sheet, &orders, &of_parts, &options.resolved()),
        Kind::Drawing(format) => {
            let (bytes, warnings) = drawing::render(&sheet, &orders, format).map_err(failure)?;
            console.warn_about(&input.name(), &warnings);
            bytes
        }
    };
    output::write(target, bytes)
}

/// The content decides the format, not the file's name.
fn read(bytes: &[u8], named: Option<&'static Encoding>, warnings: &mut Vec<Warning>) -> Result<sheet::Sheet, Error> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(Error::Invalid("this is a workbook or an archive; save the sheet as CSV".into()));
    }
    let text = encoding::decode(bytes, named, warnings)?.replace("\r\n", "\n").replace('\r', "\n");
    let text = text.trim_end_matches('\x1a');
    let sheet = match text.trim_start().chars().next() {
        None => return Err(Error::Invalid("the input is empty".into())),
        Some('{') => json_input::read(text, warnings)?,
        Some(_) => csv_input::read(text, warnings)?,
    };
    if sheet.items.is_empty() { Err(Error::Invalid("there are no items to order".into())) } else { Ok(sheet) }
}
