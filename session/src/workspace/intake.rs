//! Turns a file's text into a workspace, checking each line as if it had been typed.

use std::time::Instant;

use timeshare_basic::{
    BadLine, Diagnostic, Dialect, Severity, check_line, split_line_number, tidy,
};

use super::Workspace;
use crate::filter::printable;
use crate::wording::line_fault;

/// A file in the wrong dialect should not scroll its first faults off the screen.
const MOST_NOTES: usize = 20;

pub(crate) struct Intake {
    pub workspace: Workspace,
    /// Lines that have no place in the workspace, because they have no usable number.
    pub left_out: usize,
    notes: Vec<String>,
    unsaid: usize,
    /// The lines still to be taken in, last first.
    unread: Vec<String>,
}

impl Intake {
    pub fn new(dialect: &'static Dialect, source: &str) -> Self {
        let (text, warnings) = tidy(dialect, source);
        let mut intake = Self {
            workspace: Workspace::new(dialect),
            left_out: 0,
            notes: Vec::new(),
            unsaid: 0,
            unread: text.lines().rev().map(str::to_owned).collect(),
        };
        for warning in warnings {
            intake.note(|| warning.message);
        }
        let unnumbered = |line| split_line_number(dialect, line).is_none();
        intake.workspace.positional |= !text.is_empty() && text.lines().all(unnumbered);
        intake
    }

    /// Takes in lines until about `deadline`. True once there are no more.
    pub fn read_until(&mut self, deadline: Instant) -> bool {
        while let Some(line) = self.unread.pop() {
            self.take(&line);
            if Instant::now() >= deadline {
                break;
            }
        }
        self.unread.is_empty()
    }

    /// What the user should be told, if anything.
    pub fn report(&self) -> Option<String> {
        let more = (self.unsaid > 0).then(|| format!("AND {} MORE", self.unsaid));
        let lines: Vec<_> = self.notes.iter().cloned().chain(more).collect();
        (!lines.is_empty()).then(|| lines.join("\n"))
    }

    fn take(&mut self, line: &str) {
        let dialect = self.workspace.dialect;
        if self.workspace.positional {
            self.workspace.program.push(line);
        } else {
            match split_line_number(dialect, line) {
                Some(Ok((number, _))) => self.workspace.program.set(number, line.trim_start()),
                _ => {
                    self.left_out += 1;
                    return self
                        .note(|| format!("LEFT OUT, NO VALID LINE NUMBER: {}", printable(line)));
                }
            }
        }
        let Some(fault) = check_line(dialect, line) else {
            return;
        };
        self.workspace.suspect |= is_bad(&fault);
        match dialect.console.bad_line {
            BadLine::Silent if fault.severity < Severity::Error => {}
            BadLine::OfferPrefix if is_bad(&fault) => self.note(|| format!("?{line}")),
            _ => self.note(|| line_fault(dialect, &fault)),
        }
    }

    fn note(&mut self, note: impl FnOnce() -> String) {
        if self.notes.len() < MOST_NOTES {
            self.notes.push(note());
        } else {
            self.unsaid += 1;
        }
    }
}

fn is_bad(fault: &Diagnostic) -> bool {
    fault.severity > Severity::Warning
}

/// The number of the first line that does not parse.
pub(crate) fn first_bad_line(workspace: &Workspace) -> Option<u32> {
    let faulty = |line| check_line(workspace.dialect, line).is_some_and(|fault| is_bad(&fault));
    let mut lines = workspace.program.lines();
    lines.find(|(_, line)| faulty(line)).map(|line| line.0)
}
