//! `timeshare run`: drives one machine on this thread.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Context;
use timeshare_basic::{Ending, Halt, HostError, Machine, Reply, Request, Settings, Stop};
use timeshare_config::{Size, Time};

use super::console::Console;
use super::folder::Folder;
use super::{Language, commands};
use crate::exit::{Exit, Failure, Outcome};
use crate::text_file;

/// Fuel for a few milliseconds: how often the clock and Ctrl-C are looked at.
const SLICE: u32 = 2_000_000;

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    language: Language,
    /// The folder of the program's data files [default: the program's folder]
    #[arg(long, value_name = "DIR")]
    files: Option<PathBuf>,
    /// Stop the program after this much CPU time, such as 2s or 1h
    #[arg(long, value_name = "TIME")]
    cpu_limit: Option<Time>,
    /// The most memory that the program may use
    #[arg(long, value_name = "SIZE", default_value = "1GiB")]
    memory: Size,
    /// Start RND here, and make RANDOMIZE repeatable
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Treat DIM as a declaration, even where the dialect would execute it
    #[arg(long)]
    static_arrays: bool,
    /// The program
    file: PathBuf,
}

impl Args {
    fn folder(&self) -> &Path {
        let beside_program = self.file.parent().filter(|dir| *dir != Path::new(""));
        let chosen = self.files.as_deref().or(beside_program);
        chosen.unwrap_or(Path::new("."))
    }

    fn settings(&self) -> Settings {
        Settings {
            memory: usize::try_from(self.memory.0).unwrap_or(usize::MAX),
            seed: self.seed,
            entropy: self.seed.unwrap_or_else(rand::random),
            user: commands::user(),
            static_arrays: self.static_arrays,
            ..Settings::default()
        }
    }
}

pub fn main(args: &Args) -> Outcome {
    let source = text_file::read(&args.file)?;
    let folder = Folder::open(args.folder())
        .with_context(|| format!("cannot use the folder {}", args.folder().display()))
        .map_err(|error| Failure::new(Exit::Usage, error))?;
    let mut run = Run {
        machine: Machine::new(args.language.dialect(), source.clone(), args.settings()),
        folder,
        console: Console::open()?,
        cpu_limit: args.cpu_limit.map(|limit| limit.0),
        cpu_at_start: cpu_time(),
        halted: None,
    };
    let driven = run.drive();
    if driven.is_err() {
        run.close_files_silently();
    }
    run.folder.commit()?;
    let exit = match driven {
        // The reader has seen enough, as `head` does.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => return Ok(Exit::Failed),
        driven => driven.context("cannot use the standard input or output")?,
    };
    if matches!(exit, Exit::Failed | Exit::Refused)
        && let Some(hint) = args.language.hint(&source)
    {
        run.console.report(&format!("timeshare: {hint}"))?;
    }
    Ok(exit)
}

struct Run {
    machine: Machine,
    folder: Folder,
    console: Console,
    cpu_limit: Option<Duration>,
    cpu_at_start: Duration,
    /// The status to end with, once this side has ended the run.
    halted: Option<Exit>,
}

impl Run {
    fn drive(&mut self) -> io::Result<Exit> {
        loop {
            let stop = self.machine.run(SLICE);
            if let Stop::Request(request) = &stop {
                self.answer(request);
            }
            for output in self.machine.take_output() {
                self.console.show(&output)?;
            }
            match stop {
                Stop::OutOfFuel => self.console.flush()?,
                Stop::OutputReady | Stop::Request(_) => {}
                Stop::NeedsLine => {
                    self.folder.commit().map_err(io::Error::other)?;
                    let line = self.console.read_line()?;
                    self.machine.provide_line(line.as_deref());
                }
                // A resumable STOP. There is no prompt at which to continue.
                Stop::Paused => self.halt(Halt::Abandoned, Exit::Success),
                Stop::Finished(ending) => {
                    self.console.flush()?;
                    return Ok(self.halted.unwrap_or(ending.into()));
                }
            }
            if self.halted.is_none() {
                self.enforce_limits();
            }
        }
    }

    fn enforce_limits(&mut self) {
        let limits = [self.cpu_limit, self.machine.declared_cpu_limit()];
        if self.console.break_pressed() {
            self.halt(Halt::Stopped("BREAK".into()), Exit::Interrupted);
        } else if let Some(limit) = limits.into_iter().flatten().min()
            && self.cpu_used() >= limit
        {
            let limit = format!("CPU LIMIT OF {}", Time(limit));
            self.halt(Halt::TimeUp(limit), Exit::Failed);
        }
    }

    fn halt(&mut self, why: Halt, exit: Exit) {
        self.halted.get_or_insert(exit);
        self.machine.halt(why);
    }

    /// Keeps what the program wrote when there is nowhere left to print.
    fn close_files_silently(&mut self) {
        self.machine.halt(Halt::Abandoned);
        loop {
            match self.machine.run(SLICE) {
                Stop::Request(request) => self.answer(&request),
                Stop::Finished(_) => return,
                _ => drop(self.machine.take_output()),
            }
        }
    }

    fn answer(&mut self, request: &Request) {
        let reply = self.perform(request);
        self.machine.answer(reply);
    }

    fn perform(&mut self, request: &Request) -> Result<Reply, HostError> {
        match request {
            Request::File(name, action) => self.folder.act(name, action),
            Request::Chain(name) => self.folder.chain(name),
            Request::Subprogram(name) => self.folder.subprogram(name),
            Request::Command(line) => commands::perform(&mut self.folder, line).map(Reply::Printed),
            Request::Clock => Ok(Reply::Clock {
                now: jiff::ZonedDateTime::now().datetime(),
                cpu: self.cpu_used(),
            }),
            // With no catalog there is no ledger to add them to.
            Request::Counters(_) => Ok(Reply::Done),
        }
    }

    fn cpu_used(&self) -> Duration {
        cpu_time().saturating_sub(self.cpu_at_start)
    }
}

impl From<Ending> for Exit {
    fn from(ending: Ending) -> Self {
        match ending {
            Ending::Normal => Self::Success,
            Ending::Failed => Self::Failed,
            Ending::Rejected => Self::Refused,
        }
    }
}

fn cpu_time() -> Duration {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime);
    time.try_into().unwrap_or_default()
}
