//! The `mlvo-layout` command.

fn main() -> std::process::ExitCode {
    mlvo_layout::cli::main()
}
