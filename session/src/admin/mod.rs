//! The operator's commands, defined once for `timeshare admin` and for an operator's terminal.
//!
//! [`Command`] holds those that both can give. It works on the catalog and on text that it is
//! handed, and never opens a path. [`HostCommand`] adds those that need the host's files, and
//! [`TerminalCommand`] adds nothing, so no terminal can reach them.

mod host;
mod keys;
mod listing;
mod reports;
mod roster;
mod table;
mod terminal;
mod transfer;
mod users;

use std::io;
use std::path::{Path, PathBuf};

use clap::Subcommand;
use timeshare_store::Store;

pub use host::{Host, HostCommand};
pub use terminal::TerminalCommand;

/// Why a command failed. Each message is whole: it includes its cause.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum AdminError {
    /// The catalog refused it.
    #[error(transparent)]
    Store(#[from] timeshare_store::Error),
    /// The command was not given properly.
    #[error("{0}")]
    Usage(String),
    /// What it was given to read is at fault.
    #[error("{0}")]
    Input(String),
    /// A file of the host could not be used.
    #[error("{}: {cause}", path.display())]
    File {
        /// The file.
        path: PathBuf,
        /// What is wrong.
        cause: String,
    },
    /// Standard input or output failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl AdminError {
    /// Whether the fault is in how the command was given.
    pub fn is_usage(&self) -> bool {
        matches!(self, Self::Usage(_))
    }

    fn file(path: &Path, cause: impl ToString) -> Self {
        Self::File {
            path: path.to_owned(),
            cause: cause.to_string(),
        }
    }
}

type Result<T> = std::result::Result<T, AdminError>;

/// What a command needs from the operator before it can run.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Wanted {
    /// A password, which must not be echoed.
    Password,
    /// Lines of text, which this names.
    Lines(&'static str),
    /// A yes to this question.
    Confirmation(String),
}

#[derive(Debug, Clone, Subcommand)]
enum Command {
    /// Add, list, change and remove accounts
    #[command(subcommand, alias = "users")]
    User(users::UserCommand),
    /// Report CPU time, connect time and runs, by user and account code
    Usage(reports::Usage),
    /// Show logons, and changes to accounts and sharing
    Audit(reports::Audit),
}

/// What a [`Command`] runs with.
struct Context<'a> {
    store: &'a Store,
    /// Whom the audit log names.
    by: &'a str,
    /// The password or the lines that the command wanted.
    input: &'a str,
}

/// What a [`Command`] has to say.
#[derive(Debug, Default)]
struct Report {
    /// The result, which a script may read.
    text: String,
    /// Remarks for a person, a line each.
    notices: Vec<String>,
}

impl From<String> for Report {
    fn from(text: String) -> Self {
        let notices = Vec::new();
        Self { text, notices }
    }
}

impl Command {
    fn wants(&self) -> Option<Wanted> {
        match self {
            Self::User(command) => command.wants(),
            Self::Usage(_) | Self::Audit(_) => None,
        }
    }

    /// The host's file that the wanted lines are in, if one was named.
    fn input_file(&self) -> Option<&Path> {
        match self {
            Self::User(command) => command.input_file(),
            Self::Usage(_) | Self::Audit(_) => None,
        }
    }

    async fn run(self, context: &Context<'_>, progress: impl FnMut(u64, u64)) -> Result<Report> {
        match self {
            Self::User(command) => command.run(context, progress).await,
            Self::Usage(usage) => usage.run(context.store).await.map(Report::from),
            Self::Audit(audit) => audit.run(context.store).await.map(Report::from),
        }
    }
}

/// `1 file`, `2 files`.
fn counted(count: u64, one: &str, several: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { several })
}
