//! What the command says about itself: its version, completions and man page.

use clap::CommandFactory;

use super::arguments::Arguments;
use super::failure::Failure;
use super::{console, output, stand_in};

const NAME_AND_VERSION: &str = concat!("mlvo-layout ", env!("CARGO_PKG_VERSION"));
/// The Graphviz whose output ours is tested against.
const GRAPHVIZ_VERSION: &str = "2.43.0";

pub(super) fn print_version() -> Result<(), Failure> {
    if stand_in::host().is_dot() {
        // Callers take the first number for Graphviz's version, and read it from standard error.
        console::say(&format!("dot - graphviz version {GRAPHVIZ_VERSION} (stand-in: {NAME_AND_VERSION})"));
        return Ok(());
    }
    output::write(None, format!("{NAME_AND_VERSION}\n").into_bytes())
}

/// madge asks `gvpr -V` whether Graphviz is there, and then calls only `dot`.
pub(super) fn answer_as_gvpr() -> Result<(), Failure> {
    if !std::env::args_os().skip(1).eq(["-V"]) {
        return Err(Failure::Other("this gvpr is mlvo-layout, and only answers -V; install Graphviz".into()));
    }
    console::say(&format!("gvpr version {GRAPHVIZ_VERSION} (stand-in: {NAME_AND_VERSION})"));
    Ok(())
}

pub(super) fn print_completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "mlvo-layout", &mut script);
    output::write(None, script)
}

pub(super) fn print_man_page() -> Result<(), Failure> {
    let mut page = Vec::new();
    clap_mangen::Man::new(Arguments::command()).render(&mut page).expect("memory takes any write");
    output::write(None, page)
}
