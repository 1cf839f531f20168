//! A host that keeps its files in memory, and writes down what a terminal would show.

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use timeshare_basic::{
    Dialect, FileAction, FileName, Halt, HostError, Machine, Output, Reply, Request, Settings, Stop,
};

/// A program that has burnt this much fuel is taken to be looping.
const PATIENCE: u64 = 20_000_000;

#[derive(Debug, Default, Clone)]
pub struct Host {
    /// By `NAME` or `LIBRARY/NAME`.
    pub files: BTreeMap<String, Vec<String>>,
    pub replies: VecDeque<String>,
    /// What was printed and typed. Each line of a system message starts with `! `.
    pub transcript: String,
    /// Less fuel than usual to allow a run.
    pub patience: Option<u64>,
}

pub fn machine(dialect: &str, source: &str) -> Machine {
    let settings = Settings {
        user: "ALICE".to_owned(),
        ..Settings::default()
    };
    Machine::new(
        Dialect::named(dialect).unwrap(),
        source.to_owned(),
        settings,
    )
}

fn path(name: &FileName) -> String {
    name.library.as_ref().map_or_else(
        || name.name.clone(),
        |library| format!("{library}/{}", name.name),
    )
}

impl Host {
    /// Runs the machine in slices until it pauses or finishes.
    pub fn drive(&mut self, machine: &mut Machine, fuel: u32) -> Stop {
        let mut burnt = 0;
        loop {
            let stop = machine.run(fuel);
            machine
                .take_output()
                .into_iter()
                .for_each(|output| self.show(output));
            burnt += u64::from(fuel.max(20));
            match stop {
                Stop::OutOfFuel | Stop::OutputReady
                    if burnt > self.patience.unwrap_or(PATIENCE) =>
                {
                    machine.halt(Halt::TimeUp("the test's limit".to_owned()))
                }
                Stop::OutOfFuel | Stop::OutputReady => {}
                Stop::NeedsLine => {
                    let reply = self.replies.pop_front();
                    self.transcript
                        .extend(reply.iter().flat_map(|reply| [reply, "\n"]));
                    machine.provide_line(reply.as_deref());
                }
                Stop::Request(request) => machine.answer(self.serve(request)),
                Stop::Paused | Stop::Finished(_) => return stop,
            }
        }
    }

    fn show(&mut self, output: Output) {
        match output {
            Output::Text(text) => self.transcript += &text,
            Output::Message(message) => {
                if !self.transcript.is_empty() && !self.transcript.ends_with('\n') {
                    self.transcript.push('\n');
                }
                self.transcript
                    .extend(message.lines().flat_map(|line| ["! ", line, "\n"]));
            }
        }
    }

    fn serve(&mut self, request: Request) -> Result<Reply, HostError> {
        match request {
            Request::File(name, action) => self.act(path(&name), action),
            Request::Chain(name) | Request::Subprogram(name) => {
                let text = self
                    .files
                    .get(&path(&name))
                    .ok_or(HostError::NotFound)?
                    .join("\n");
                Ok(Reply::Source {
                    text,
                    dialect: None,
                    run_only: name.name.starts_with("HIDDEN"),
                })
            }
            Request::Command(command) => match command.strip_prefix("ECHO ") {
                Some(text) => Ok(Reply::Printed(text.to_owned())),
                None => Err(HostError::Failed("no such command".to_owned())),
            },
            Request::Clock => Ok(Reply::Clock {
                now: jiff::civil::date(1981, 10, 23).at(8, 15, 30, 0),
                cpu: Duration::from_millis(1250),
            }),
            Request::Counters(counters) => {
                self.show(Output::Message(format!("counters {counters:?}")));
                Ok(Reply::Done)
            }
        }
    }

    /// A file whose name starts with LOCKED can only be read.
    fn act(&mut self, path: String, action: FileAction) -> Result<Reply, HostError> {
        let writable = !path.rsplit('/').next().unwrap().starts_with("LOCKED");
        if matches!(
            action,
            FileAction::Open { create: true } | FileAction::Append(_) | FileAction::Replace(_)
        ) {
            self.files.entry(path.clone()).or_default();
        }
        let file = self.files.get_mut(&path).ok_or(HostError::NotFound)?;
        let length = file.len() as u64;
        match action {
            FileAction::Open { .. } => return Ok(Reply::Opened { length, writable }),
            FileAction::Read { first, count } => {
                let records = file
                    .iter()
                    .skip(first as usize)
                    .take(count as usize)
                    .cloned()
                    .collect();
                return Ok(Reply::Records { records, length });
            }
            _ if !writable => return Err(HostError::Denied("the file is locked".to_owned())),
            FileAction::Overwrite { index, record } => file[index as usize] = record,
            FileAction::Append(records) => file.extend(records),
            FileAction::Replace(records) => *file = records,
            FileAction::Delete => drop(self.files.remove(&path)),
        }
        Ok(Reply::Done)
    }
}
