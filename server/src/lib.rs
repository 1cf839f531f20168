//! The `timeshare` command: its command line, listeners and line editor.
//!
//! This is a library only so that the tests and fuzz targets can link it. Use the binary.

mod cli;
mod exit;
mod standalone;
mod text_file;

use std::process::ExitCode;

use clap::Parser;

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let outcome = cli::Cli::parse().perform();
    outcome.unwrap_or_else(exit::Failure::report).into()
}
