//! The command line.

use clap::{Parser, Subcommand};

use crate::exit::Outcome;
use crate::standalone::{check, run};

/// A multi-user time-sharing BASIC system
#[derive(Debug, Parser)]
#[command(name = "timeshare", version)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Run one program, with no server
    Run(run::Args),
    /// Report every fault in programs, without running them
    Check(check::Args),
}

impl Cli {
    pub fn perform(self) -> Outcome {
        match self.command {
            Command::Run(args) => run::main(&args),
            Command::Check(args) => check::main(&args),
        }
    }
}
