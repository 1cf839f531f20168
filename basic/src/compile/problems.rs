//! Recording what is wrong with a program, and wording it.

use super::{Compiler, Purpose};
use crate::diagnostic::{Diagnostic, Severity};
use crate::dialect::Dialect;
use crate::dialect::messages::{Phase, Report};
use crate::dialect::rules::Checking;
use crate::fault::{Cause, Problem};
use crate::syntax::ast::Line;
use crate::vm::op::Op;

#[derive(Debug)]
pub struct Found {
    pub line: usize,
    pub unit: usize,
    pub problem: Problem,
    pub severity: Severity,
    pub on_entry: bool,
}

impl Compiler {
    pub(super) fn record(&mut self, problem: Problem, severity: Severity) {
        let (line, unit) = (self.here.line, self.here.unit);
        self.found.push(Found {
            line,
            unit,
            problem,
            severity,
            on_entry: false,
        });
    }

    /// Records a fault, and emits the instruction that raises it if the program gets that far.
    pub(super) fn fail_here(&mut self, mut problem: Problem) {
        if problem.fault.statement.is_empty() {
            problem.fault.statement = self.here.keyword;
        }
        let deferred = match problem.fault.cause {
            Cause::ProgramTooLarge => false,
            Cause::WrongRank { .. } if self.rules.arrays.rank_checked_late => true,
            _ => self.rules.checking != Checking::BeforeRun,
        };
        self.emit_fault(problem.fault.clone());
        self.record(
            problem,
            if deferred {
                Severity::Deferred
            } else {
                Severity::Error
            },
        );
    }

    pub(super) fn emit_fault(&mut self, fault: crate::fault::Fault) {
        self.program.heap_bytes += size_of::<crate::fault::Facts>() + fault.detail.len();
        self.emit(Op::Fail {
            fault: self.program.faults.len() as u32,
        });
        self.program.faults.push(fault);
    }

    /// One for each faulty place, in the order of the text.
    pub(super) fn diagnostics(&mut self, lines: &[&Line]) -> Vec<Diagnostic> {
        let mut found = std::mem::take(&mut self.found);
        found.sort_by_key(|found| (found.line, found.problem.at));
        found.dedup_by_key(|found| (found.line, found.problem.at));
        let nowhere = Line {
            row: 1,
            ..Line::default()
        };
        let describe = |mut found: Found| {
            let mut line = lines.get(found.line).copied().unwrap_or(&nowhere);
            let hidden;
            if self.program.units[found.unit].run_only {
                hidden = Line {
                    row: line.row,
                    number: line.number,
                    ..Line::default()
                };
                line = &hidden;
                (found.problem.at, found.problem.fault.found) = (0, None);
                found.problem.fault.detail.clear();
            }
            let phase = match found.severity {
                _ if found.on_entry => Phase::Entry,
                Severity::Warning => Phase::Advice,
                Severity::Deferred
                    if self.options.purpose == Purpose::Run && !self.here.is_typed =>
                {
                    Phase::Advice
                }
                Severity::Deferred | Severity::Error => Phase::Compile,
            };
            diagnose(self.dialect, line, found.problem, found.severity, phase)
        };
        found.into_iter().map(describe).collect()
    }
}

/// Words a problem in a line.
pub fn diagnose(
    dialect: &Dialect,
    line: &Line,
    problem: Problem,
    severity: Severity,
    phase: Phase,
) -> Diagnostic {
    let at = line.text.floor_char_boundary(problem.at);
    let rest = &line.text[at..];
    let word = rest
        .find(|c: char| !c.is_alphanumeric())
        .unwrap_or(rest.len());
    let length = word.max(rest.chars().next().map_or(0, char::len_utf8));
    let report = Report {
        fault: &problem.fault,
        phase,
        line: line.number,
        row: line.row,
        unit: "",
    };
    Diagnostic {
        severity,
        row: line.row,
        text: line.text.clone(),
        span: at..at + length,
        code: (dialect.messages.code)(&report),
        cause: problem.fault.to_string(),
        message: (dialect.messages.report)(&report),
    }
}
