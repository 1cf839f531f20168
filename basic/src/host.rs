//! Everything that passes between a machine and the host that drives it.

use std::time::Duration;

/// Why [`Machine::run`](crate::Machine::run) returned. Take the output after every stop.
#[derive(Debug, Clone, PartialEq)]
pub enum Stop {
    /// The fuel is spent. Run it again.
    OutOfFuel,
    /// The output buffer is full. Deliver it, then run again.
    OutputReady,
    /// A typed line is wanted. The prompt is the unfinished last line of the output.
    NeedsLine,
    /// The host must act, then call [`Machine::answer`](crate::Machine::answer).
    Request(Request),
    /// A break, a breakpoint, a step or a resumable STOP. The notice is in the output.
    Paused,
    /// The run is over and its files are closed. Its variables remain.
    Finished(Ending),
}

/// How a run ended. Any message is already in the output.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// END, STOP or the last line.
    Normal,
    /// A run-time error or a limit.
    Failed,
    /// The program was refused before it ran.
    Rejected,
}

/// A piece of output. Lines end in `\n`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Output {
    /// What the program printed, prompts included. It may hold any control character.
    Text(String),
    /// A system message without a final newline. A terminal shows it on a line of its own.
    Message(String),
}

/// Why the host ends a run. No error handler can catch one.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Halt {
    /// A CPU limit has passed. The text names it, and follows `TIME UP` in the message.
    TimeUp(String),
    /// Any other cause that the user is told, such as an operator's order.
    Stopped(String),
    /// The user has moved on, so nothing is said.
    Abandoned,
}

/// A file as a program names it. The host checks the name and the rights at every request.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct FileName {
    /// The library, perhaps as `OWNER.LIBRARY`; `None` for a bare name.
    pub library: Option<String>,
    /// The file within it. A B 1700 name may hold `/`, and a Microsoft name an extension.
    pub name: String,
    /// The library's read password, if the program gave one.
    pub read_password: Option<String>,
    /// The library's write password, if the program gave one.
    pub write_password: Option<String>,
}

/// Work that only the host can do.
#[derive(Debug, Clone, PartialEq)]
pub enum Request {
    /// Act on a file. Each [`FileAction`] names its reply.
    File(FileName, FileAction),
    /// Fetch the source of a program to CHAIN to. Reply with [`Reply::Source`].
    Chain(FileName),
    /// Fetch the source of a subprogram. A bare name means the running program's own library.
    /// Reply with [`Reply::Source`].
    Subprogram(FileName),
    /// Run the command of a SYSTEM, SCL or RUN statement. Reply with [`Reply::Printed`].
    Command(String),
    /// Read the clocks. Reply with [`Reply::Clock`].
    Clock,
    /// Add billing counters to the usage ledger. Reply with [`Reply::Done`].
    Counters(Vec<i64>),
}

/// A file is a list of text records numbered from 0. No record holds a line ending.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum FileAction {
    /// Look the file up. Reply with [`Reply::Opened`].
    Open {
        /// Make it, empty, if it is missing.
        create: bool,
    },
    /// Reply with [`Reply::Records`]: up to `count` records from `first` on. The host may stop
    /// early to bound the reply's size, but gives at least one if one was asked for and exists.
    Read {
        /// The first record wanted.
        first: u64,
        /// The most records wanted; 0 asks only for the length.
        count: u32,
    },
    /// Replace one existing record in place. Reply with [`Reply::Done`].
    Overwrite {
        /// The record's number.
        index: u64,
        /// Its new text.
        record: String,
    },
    /// Add records at the end as one step, creating a missing file. Reply with [`Reply::Done`].
    Append(Vec<String>),
    /// Replace the whole file as one step, creating a missing file. Reply with [`Reply::Done`].
    Replace(Vec<String>),
    /// Remove the file. Reply with [`Reply::Done`].
    Delete,
}

/// The host's answer to a [`Request`] that succeeded.
#[derive(Debug, Clone, PartialEq)]
pub enum Reply {
    /// The change is made and durable.
    Done,
    /// The file exists and may be read.
    Opened {
        /// Its number of records.
        length: u64,
        /// Whether the program may also change it.
        writable: bool,
    },
    /// Part of a file.
    Records {
        /// The records asked for.
        records: Vec<String>,
        /// The number of records in the whole file now.
        length: u64,
    },
    /// A program's text.
    Source {
        /// The text.
        text: String,
        /// The dialect it was saved in, if the host knows.
        dialect: Option<String>,
        /// Whether the user may run it but not see it.
        run_only: bool,
    },
    /// What a command printed.
    Printed(String),
    /// The clocks.
    Clock {
        /// The local date and time.
        now: jiff::civil::DateTime,
        /// The CPU time that this run has used.
        cpu: Duration,
    },
}

/// The host's answer to a [`Request`] that failed.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum HostError {
    /// There is no such file, or none that the program may see.
    #[error("no such file")]
    NotFound,
    /// The name cannot be used; the text says why.
    #[error("{0}")]
    BadName(String),
    /// The program lacks the right; the text says which.
    #[error("{0}")]
    Denied(String),
    /// A quota refuses it; the text gives the figures. No error handler can catch this.
    #[error("{0}")]
    OverQuota(String),
    /// Anything else, such as an unknown command or a disk fault.
    #[error("{0}")]
    Failed(String),
}

/// What a host decides about a run.
#[derive(Debug, Clone)]
pub struct Settings {
    /// The most bytes that the compiled program, its data and its open files may take.
    pub memory: usize,
    /// The deepest that GOSUBs and calls may nest, unless the dialect allows less.
    pub call_depth: usize,
    /// The deepest that one statement may nest its parentheses, operators and IFs.
    pub nesting: usize,
    /// The most files open at once, unless the dialect allows fewer.
    pub open_files: usize,
    /// Where RND starts; `None` for the sequence that every unseeded run repeats.
    pub seed: Option<u64>,
    /// What RANDOMIZE draws on. Give a fresh random number, or a fixed one to repeat a run.
    pub entropy: u64,
    /// The user-id that the program can ask for.
    pub user: String,
    /// The source must not show: no immediate statements, variables, trace or quoted text.
    pub run_only: bool,
    /// Nobody is at a terminal, so the system's yes-or-no questions answer themselves Y.
    pub unattended: bool,
    /// DIM is a declaration even where the dialect would execute it.
    pub static_arrays: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            memory: 16 << 20,
            call_depth: 10_000,
            nesting: 200,
            open_files: 64,
            seed: None,
            entropy: 0,
            user: String::new(),
            run_only: false,
            unattended: false,
            static_arrays: false,
        }
    }
}
