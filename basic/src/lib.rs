//! Compilers for eight BASIC dialects and one resumable, metered machine.
#![allow(unused_variables, missing_docs)]

mod diagnostic;
mod host;

pub use diagnostic::{Diagnostic, Severity};
pub use host::*;
use std::time::Duration;

/// One language. Compare by `name`.
#[derive(Debug)]
pub struct Dialect {
    /// `common`, `os3`, ...
    pub name: &'static str,
    /// For banners and lists: `OS/3 BASIC`.
    pub title: &'static str,
    pub console: Console,
}

/// How a dialect behaves at the terminal. Ask these, never the dialect's name.
#[derive(Debug, Clone, Copy)]
pub struct Console {
    pub prompt: &'static str,
    /// Lines are kept by number. If not, they are kept by position and labels are optional.
    pub numbered: bool,
    /// What to do with a typed line for which `check_line` reports a fault.
    pub bad_line: BadLine,
    /// An unnumbered statement runs at once.
    pub immediate: bool,
    /// The Series 16 manner: `_` and `@` editing, JOB, CLEAR, PUNCH, LOAD, QUIT, `LIST n,m`.
    pub teletype: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BadLine {
    /// Report it and store it.
    Keep,
    /// Report it and do not store it.
    Refuse,
    /// Show `?` and the good prefix for the user to complete.
    OfferPrefix,
    /// Refuse a `Severity::Error`; store a `Severity::Deferred` without a word.
    Silent,
}

/// The help on one statement or function.
#[derive(Debug, Clone, Copy)]
pub struct Help {
    pub name: &'static str,
    pub syntax: &'static str,
    pub summary: &'static str,
}

impl Dialect {
    pub fn all() -> &'static [&'static Dialect] {
        unimplemented!()
    }
    /// In any letter case.
    pub fn named(name: &str) -> Option<&'static Dialect> {
        unimplemented!()
    }
    /// The default dialect.
    pub fn common() -> &'static Dialect {
        unimplemented!()
    }
    pub fn statement_help(&self) -> Vec<Help> {
        unimplemented!()
    }
    pub fn function_help(&self) -> Vec<Help> {
        unimplemented!()
    }
    /// Explains a message code such as `BA015`, `15` or `UV` that the language can report.
    pub fn explain(&self, code: &str) -> Option<String> {
        unimplemented!()
    }
}

/// A typed line's number and the rest of it; `None` if it starts with no number.
pub fn split_line_number<'a>(
    dialect: &Dialect,
    line: &'a str,
) -> Option<Result<(u32, &'a str), Diagnostic>> {
    unimplemented!()
}
/// Checks one line on its own: a numbered line, or an unnumbered (immediate) statement.
pub fn check_line(dialect: &'static Dialect, line: &str) -> Option<Diagnostic> {
    unimplemented!()
}
/// Every fault of a whole program, in order. Subprograms of other files are taken on trust.
pub fn check(dialect: &'static Dialect, source: &str) -> Vec<Diagnostic> {
    unimplemented!()
}
/// Another dialect in which a program that its own dialect faults is free of faults.
pub fn better_dialect(dialect: &'static Dialect, source: &str) -> Option<&'static Dialect> {
    unimplemented!()
}
/// Mends what word processors and web pages do to a line: curly quotes, `↑`, no-break spaces.
pub fn tidy_line(line: &str) -> std::borrow::Cow<'_, str> {
    unimplemented!()
}
/// A file's program lines, tidied, without blank lines or a title (where lines are numbered),
/// and a warning for what was left out. `check` and `Machine::new` do this themselves.
pub fn tidy(dialect: &'static Dialect, source: &str) -> (String, Vec<Diagnostic>) {
    unimplemented!()
}
/// A stored line, number included, as LIST shows it.
pub fn list_line<'a>(dialect: &'static Dialect, line: &'a str) -> std::borrow::Cow<'a, str> {
    unimplemented!()
}
/// Lines from `from` on are numbered `first`, `first + step`, ...
#[derive(Debug, Clone, Copy)]
pub struct Renumbering {
    pub first: u32,
    pub step: u32,
    pub from: u32,
}
pub fn renumber(
    dialect: &'static Dialect,
    source: &str,
    plan: Renumbering,
) -> Result<String, Diagnostic> {
    unimplemented!()
}
/// The source by position, its diagnostics, and a cross-reference of names and labels.
pub fn compile_listing(dialect: &'static Dialect, source: &str) -> String {
    unimplemented!()
}

/// A program and its state. `Send`. Compiling happens inside `run`, so it is charged like running.
#[derive(Debug)]
pub struct Machine;

impl Machine {
    /// Cheap. The first `run` compiles and starts the program.
    pub fn new(dialect: &'static Dialect, source: String, settings: Settings) -> Self {
        unimplemented!()
    }
    /// Before the first `run`: start at this line (`RUN n`).
    pub fn start_at(&mut self, line: u32) {
        unimplemented!()
    }
    /// One unit of fuel is about one instruction, 1 to 2 ns. After `Paused`, calling it is CONTINUE.
    /// After `Finished` it returns the same ending, unless `immediate` was called.
    pub fn run(&mut self, fuel: u32) -> Stop {
        unimplemented!()
    }
    pub fn take_output(&mut self) -> Vec<Output> {
        unimplemented!()
    }
    /// Answers `NeedsLine`; `None` says that the input has run out.
    pub fn provide_line(&mut self, line: Option<&str>) {
        unimplemented!()
    }
    /// Answers `Request`. Always answer a request before `interrupt` or `halt`.
    pub fn answer(&mut self, reply: Result<Reply, HostError>) {
        unimplemented!()
    }
    /// The Break key, also while a line is wanted. Go on calling `run`: it commits files and gives
    /// the dialect's notice and `Paused`, or asks the dialect's question (BA063) by `NeedsLine`.
    pub fn interrupt(&mut self) {
        unimplemented!()
    }
    /// Ends the run. Go on calling `run` until `Finished`: it closes the files and asks for no line.
    /// Do this before dropping a paused machine, too.
    pub fn halt(&mut self, why: Halt) {
        unimplemented!()
    }
    /// Makes the next `run` execute an unnumbered statement with the program's variables, on a new,
    /// paused or finished machine (a new one does not start its program). It ends in `Finished`;
    /// a paused program stays paused behind it: see `resume`.
    pub fn immediate(&mut self, statement: &str) {
        unimplemented!()
    }
    /// CONTINUE: makes the next `run` go on with the paused program. False if there is none.
    pub fn resume(&mut self) -> bool {
        unimplemented!()
    }
    /// Whether a paused program awaits `resume`.
    pub fn is_paused(&self) -> bool {
        unimplemented!()
    }
    /// The line being run: its number, or its position where lines are not numbered.
    pub fn line(&self) -> Option<u32> {
        unimplemented!()
    }
    /// The CPU limit that the program set itself with TIME, known after the first `run`.
    pub fn declared_cpu_limit(&self) -> Option<Duration> {
        unimplemented!()
    }
    /// The code of the last message, for a bare HELP.
    pub fn last_code(&self) -> Option<&'static str> {
        unimplemented!()
    }
    /// Takes effect at the next `run`. Ignored for a run-only program.
    pub fn set_debugging(&mut self, debugging: Debugging) {
        unimplemented!()
    }
    /// Names and printed values, sorted. Empty for a run-only program.
    pub fn variables(&self) -> Vec<(String, String)> {
        unimplemented!()
    }
}

/// What to watch for.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Debugging {
    /// Pause before each of these lines.
    pub breakpoints: std::collections::BTreeSet<u32>,
    /// Pause before every line but the one that the run starts or resumes in.
    pub step: bool,
    /// Print each line's number as it is reached.
    pub trace: bool,
}
