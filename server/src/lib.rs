//! The `timeshare` command: its command line, listeners and line editor.
//!
//! This is a library only so that the end-to-end tests can link it. Use the binary.

mod admin;
mod batch;
mod cli;
mod exit;
mod installation;
mod manual;
mod process;
mod serve;
mod standalone;
mod terminal;
mod text_file;
mod wire;

use std::process::ExitCode;

use clap::Parser;

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let outcome = cli::Cli::parse().perform();
    outcome.unwrap_or_else(exit::Failure::report).into()
}
