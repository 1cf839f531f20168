//! How a dialect words what the system has to say.

use crate::fault::{Cause, Fault};

#[derive(Debug)]
pub struct Messages {
    /// The manual's code for a fault.
    pub code: fn(&Report) -> Option<&'static str>,
    pub report: fn(&Report) -> String,
    /// What is said, if anything, when a program stops at a line.
    pub notice: fn(Notice, Option<u32>) -> Option<String>,
    /// The text of HELP for a code, given in upper case.
    pub explain: fn(&str) -> Option<String>,
    /// The value of ERR.
    pub number: fn(Cause) -> i64,
    /// A line feed comes before every message, even on an empty line.
    pub feeds_line: bool,
}

/// A fault, and where it is.
#[derive(Debug, Clone, Copy)]
pub struct Report<'a> {
    pub fault: &'a Fault,
    pub phase: Phase,
    /// The line's number, or the last one before it. A typed statement has none.
    pub line: Option<u32>,
    /// The line's position in the text, from 1.
    pub row: usize,
    /// The name of its subprogram; empty in the main program.
    pub unit: &'a str,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    /// The line cannot be entered.
    Entry,
    /// Found in the text, and an error.
    Compile,
    /// Found in the text, and the program runs all the same.
    Advice,
    Error,
    Warning,
}

impl Phase {
    pub fn is_warning(self) -> bool {
        matches!(self, Phase::Advice | Phase::Warning)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Notice {
    End,
    Stop,
    LastLine,
    Break,
    Pause,
}

impl Messages {
    /// For a dialect whose manual has no forms of its own.
    pub const PLAIN: Self = Self {
        code: |_| None,
        report: plain_report,
        notice: |notice, line| (notice == Notice::Break).then(|| break_notice(line)),
        explain: |_| None,
        number: |_| 0,
        feeds_line: false,
    };
}

pub fn plain_report(report: &Report) -> String {
    worded(report, &report.fault.to_string())
}

/// `ERROR IN LINE 230: cause`.
pub fn worded(report: &Report, cause: &str) -> String {
    let kind = if report.phase.is_warning() {
        "WARNING"
    } else {
        "ERROR"
    };
    match report.line {
        Some(line) => format!("{kind} IN LINE {line}: {cause}"),
        None => format!("{kind}: {cause}"),
    }
}

pub fn break_notice(line: Option<u32>) -> String {
    line.map_or_else(
        || "BREAK".to_owned(),
        |line| format!("BREAK IN LINE {line}"),
    )
}
