//! `timeshare admin`: gives the operator's commands this process's standard streams.

use std::io::{self, IsTerminal, Read, Write};

use indicatif::{ProgressBar, ProgressFinish};
use timeshare_session::admin::{Host, HostCommand};

use crate::exit::{Exit, Failure, Outcome};
use crate::installation::Installation;
use crate::process;

#[derive(Debug, clap::Args)]
#[command(mut_args = |option| option.global(true))]
pub struct Args {
    #[command(flatten)]
    installation: Installation,
    #[command(subcommand)]
    command: HostCommand,
}

pub fn main(args: Args) -> Outcome {
    let Args {
        installation,
        command,
    } = args;
    let config = installation.config()?;
    process::block_on(async {
        let mut streams = Streams { bar: None };
        match command
            .run(&installation.data, config.as_ref(), &mut streams)
            .await
        {
            Ok(()) => Ok(Exit::Success),
            Err(error) if error.is_usage() => Err(Failure::new(Exit::Usage, error)),
            Err(error) => Err(error.into()),
        }
    })
}

struct Streams {
    /// It is drawn only where standard error is a terminal.
    bar: Option<ProgressBar>,
}

impl Streams {
    fn under_the_bar<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}

impl Host for Streams {
    fn print(&mut self, text: &str) -> io::Result<()> {
        self.under_the_bar(|| io::stdout().write_all(text.as_bytes()))
    }

    fn notice(&mut self, line: &str) {
        // A remark that cannot be shown is no reason to stop the work.
        let _ = self.under_the_bar(|| writeln!(io::stderr(), "{line}"));
    }

    fn progress(&mut self, done: u64, total: u64) {
        let new_bar = || ProgressBar::new(total).with_finish(ProgressFinish::AndClear);
        let bar = self.bar.get_or_insert_with(new_bar);
        bar.set_length(total);
        bar.set_position(done);
        if done >= total {
            self.bar = None;
        }
    }

    fn read_input(&mut self) -> io::Result<Vec<u8>> {
        let mut input = Vec::new();
        io::stdin().read_to_end(&mut input)?;
        Ok(input)
    }

    fn read_password(&mut self) -> io::Result<Vec<u8>> {
        let terminal = console::Term::stderr();
        if !(io::stdin().is_terminal() && terminal.is_term()) {
            return self.read_input();
        }
        terminal.write_str("Password: ")?;
        Ok(terminal.read_secure_line()?.into_bytes())
    }
}
