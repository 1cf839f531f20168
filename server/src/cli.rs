//! The command line. Help, completions and the man page all come from these definitions.

use std::io::{self, Write};

use clap::{CommandFactory, Parser, Subcommand};

use crate::exit::{Exit, Outcome};
use crate::standalone::{check, run};
use crate::{admin, batch, manual, serve};

/// A multi-user time-sharing BASIC system
///
/// With no command, it serves.
#[derive(Debug, Parser)]
#[command(name = "timeshare", version, args_conflicts_with_subcommands = true)]
pub struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    serve: serve::Args,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Let users connect. On a new catalog, create the operator ADMIN and print its password
    Serve(serve::Args),
    /// Run one program, with no server
    Run(run::Args),
    /// Report every fault in programs, without running them
    Check(check::Args),
    /// Run a file of terminal input, from LOGON to LOGOFF
    Batch(batch::Args),
    /// Manage accounts and the catalog, whether or not the server is running
    Admin(admin::Args),
    /// Print the default configuration, with comments
    Config,
    /// Print a script that completes these commands in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man,
}

impl Cli {
    pub fn perform(self) -> Outcome {
        match self.command.unwrap_or(Command::Serve(self.serve)) {
            Command::Serve(args) => serve::main(&args),
            Command::Run(args) => run::main(&args),
            Command::Check(args) => check::main(&args),
            Command::Batch(args) => batch::main(&args),
            Command::Admin(args) => admin::main(args),
            Command::Config => print(timeshare_config::DEFAULT_TEXT.as_bytes()),
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Self::command(), "timeshare", &mut script);
                print(&script)
            }
            Command::Man => print(&manual::render(Self::command())?),
        }
    }
}

fn print(text: &[u8]) -> Outcome {
    match io::stdout().write_all(text) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(Exit::Success),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_definitions_are_consistent() {
        Cli::command().debug_assert();
    }
}
