//! `timeshare admin`: the operator's commands with the host's files within reach.

use std::path::{Path, PathBuf};
use std::{fs, io};

use clap::{ArgMatches, FromArgMatches, Subcommand};
use timeshare_config::{Config, Decoded, NotText, decode_text};
use timeshare_store::Store;

use super::transfer::{Export, Import};
use super::users::UserCommand;
use super::{AdminError, Command, Context, Result, Wanted, counted};

/// Whom the audit log names. No user-id looks like it.
const BY: &str = "(command line)";

/// The standard streams of the process that runs a [`HostCommand`].
pub trait Host {
    /// Writes part of the result, whose lines end in `\n`.
    fn print(&mut self, text: &str) -> io::Result<()>;
    /// Shows one line that is not part of the result.
    fn notice(&mut self, line: &str);
    /// Shows how far long work has come.
    fn progress(&mut self, done: u64, total: u64);
    /// Reads all of the input.
    fn read_input(&mut self) -> io::Result<Vec<u8>>;
    /// Reads all of the input, or one line without echo if the input is a terminal.
    fn read_password(&mut self) -> io::Result<Vec<u8>>;
}

#[derive(Debug, Clone, Subcommand)]
enum Choice {
    #[command(flatten)]
    Shared(Command),
    /// Copy programs and data files into a user's libraries
    Import(Import),
    /// Write a user's libraries out as plain files
    Export(Export),
    /// Show or set the text that users see at logon
    Bulletin {
        /// The new text; "" removes it
        text: Option<String>,
    },
    /// Copy the whole catalog to one file, even while the server runs
    Backup {
        /// The file to write; an earlier backup there is replaced
        file: PathBuf,
    },
    /// Replace the catalog with a backup, once the server is stopped
    Restore {
        /// The backup
        file: PathBuf,
    },
    /// Verify that the catalog is whole and its figures add up
    Check,
}

/// A subcommand of `timeshare admin`.
#[derive(Debug, Clone)]
pub struct HostCommand(Choice);

impl HostCommand {
    /// Runs the command on the catalog in `data`. It blocks at times, so give it its own thread.
    pub async fn run(
        self,
        data: &Path,
        config: Option<&Config>,
        host: &mut dyn Host,
    ) -> Result<()> {
        let open = || Store::open(data, config);
        match self.0 {
            Choice::Shared(command) => run_shared(command, data, config, host).await,
            Choice::Import(import) => import.run(&open()?, host).await,
            Choice::Export(export) => export.run(&open()?, host).await,
            Choice::Bulletin { text } => bulletin(&open()?, text, host).await,
            Choice::Backup { file } => {
                open()?.backup(&file, |done, total| host.progress(done, total))?;
                Ok(host.print(&format!("backed up to {}\n", file.display()))?)
            }
            Choice::Restore { file } => restore(data, &file, host),
            Choice::Check => check(&open()?, host).await,
        }
    }
}

async fn run_shared(
    command: Command,
    data: &Path,
    config: Option<&Config>,
    host: &mut dyn Host,
) -> Result<()> {
    let input = &gather_input(&command, host)?;
    let store = &match &command {
        Command::User(UserCommand::Add(options)) => {
            // A catalog is not made for an account that is sure to be refused.
            options.check(input)?;
            Store::create(data, config)
        }
        Command::User(UserCommand::Roster(_)) => Store::create(data, config),
        _ => Store::open(data, config),
    }?;
    let context = Context {
        store,
        by: BY,
        input,
    };
    let progress = |done, total| host.progress(done, total);
    let report = command.run(&context, progress).await?;
    host.print(&report.text)?;
    for notice in &report.notices {
        host.notice(notice);
    }
    Ok(())
}

fn gather_input(command: &Command, host: &mut dyn Host) -> Result<String> {
    let wanted = command.wants();
    let file = command.input_file().filter(|file| *file != "-");
    let bytes = match (&wanted, file) {
        (Some(Wanted::Password), _) => host.read_password()?,
        (Some(Wanted::Lines(_)), Some(file)) => read(file)?,
        (Some(Wanted::Lines(_)), None) => host.read_input()?,
        (Some(Wanted::Confirmation(_)) | None, _) => Vec::new(),
    };
    let source = file.unwrap_or(Path::new("standard input"));
    let mut text = text_of(source, decode_text(&bytes), host)?;
    if wanted == Some(Wanted::Password) {
        text.truncate(text.find('\n').unwrap_or_default());
    }
    Ok(text)
}

pub(super) fn read(file: &Path) -> Result<Vec<u8>> {
    fs::read(file).map_err(|error| AdminError::file(file, error))
}

/// A file's text, with a notice of anything that was assumed in decoding it.
pub(super) fn text_of(
    file: &Path,
    decoded: std::result::Result<Decoded, NotText>,
    host: &mut dyn Host,
) -> Result<String> {
    let decoded = decoded.map_err(|error| AdminError::file(file, error))?;
    if let Some(notice) = decoded.notice() {
        host.notice(&format!("{}: {notice}", file.display()));
    }
    Ok(decoded.text)
}

async fn bulletin(store: &Store, text: Option<String>, host: &mut dyn Host) -> Result<()> {
    if let Some(text) = text {
        return Ok(store.set_bulletin(BY, text.trim_end()).await?);
    }
    for line in store.bulletin().await?.lines() {
        host.print(&format!("{line}\n"))?;
    }
    Ok(())
}

fn restore(data: &Path, file: &Path, host: &mut dyn Host) -> Result<()> {
    let kept = timeshare_store::restore(data, file, |done, total| host.progress(done, total))?;
    host.print(&format!("restored from {}\n", file.display()))?;
    if let Some(kept) = kept {
        host.notice(&format!(
            "the catalog that was there is now {}",
            kept.display()
        ));
    }
    Ok(())
}

async fn check(store: &Store, host: &mut dyn Host) -> Result<()> {
    let report = store.check().await?;
    if report.problems.is_empty() {
        let accounts = counted(report.accounts, "account", "accounts");
        let libraries = counted(report.libraries, "library", "libraries");
        let files = counted(report.files, "file", "files");
        return Ok(host.print(&format!("ok: {accounts}, {libraries}, {files}\n"))?);
    }
    for problem in &report.problems {
        host.print(&format!("{problem}\n"))?;
    }
    let problems = counted(report.problems.len() as u64, "problem", "problems");
    Err(AdminError::Input(format!(
        "the catalog is damaged ({problems}); `timeshare admin restore` puts back a backup"
    )))
}

// These hand over to `Choice`, whose variants are no part of the crate's interface.

impl FromArgMatches for HostCommand {
    fn from_arg_matches(matches: &ArgMatches) -> clap::error::Result<Self> {
        Choice::from_arg_matches(matches).map(Self)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> clap::error::Result<()> {
        self.0.update_from_arg_matches(matches)
    }
}

impl Subcommand for HostCommand {
    fn augment_subcommands(command: clap::Command) -> clap::Command {
        Choice::augment_subcommands(command)
    }

    fn augment_subcommands_for_update(command: clap::Command) -> clap::Command {
        Choice::augment_subcommands_for_update(command)
    }

    fn has_subcommand(name: &str) -> bool {
        Choice::has_subcommand(name)
    }
}
