//! Run-time errors: finding the handler that takes one, and wording those that none takes.

use super::debug::line_of;
use super::op::Op;
use super::program::Origin;
use super::running::Running;
use crate::dialect::messages::{Notice, Phase, Report};
use crate::fault::{Cause, Fault};
use crate::runtime::state::{Caught, Event};
use crate::runtime::{Outcome, Trap};

/// An error at the bottom of a deep recursion would otherwise be reported for every level.
const MOST_REPORTS: usize = 20;

impl Running<'_> {
    /// A fault in the dialect's words, at the current statement. Its code is remembered for HELP.
    pub fn word(&mut self, fault: &Fault, phase: Phase) -> String {
        let origin = self.origin();
        let unit = self.program.units.get(usize::from(origin.unit));
        let mut fault = fault.clone();
        if unit.is_some_and(|unit| unit.run_only) && fault.cause.is_catchable() {
            fault.detail.clear();
        }
        let unit = unit.map_or("", |unit| &unit.name);
        let report = Report {
            fault: &fault,
            phase,
            line: origin.line,
            row: origin.row as usize,
            unit,
        };
        let messages = &self.state.dialect.messages;
        self.state.last_code = (messages.code)(&report);
        self.state.burn(500);
        (messages.report)(&report)
    }

    /// Prints the warnings and notices of the current instruction.
    pub fn report_events(&mut self) {
        for event in std::mem::take(&mut self.state.events) {
            match event {
                Event::Warning(fault) => {
                    let message = self.word(&fault, Phase::Warning);
                    self.state.say(message);
                }
                Event::Notice(notice) => self.give_notice(notice),
            }
        }
    }

    pub fn give_notice(&mut self, notice: Notice) {
        let dialect = self.state.dialect;
        if let Some(message) = (dialect.messages.notice)(notice, line_of(dialect, &self.origin())) {
            self.state.say(message);
        }
    }

    /// Gives a fault to a handler, or else gives the reports with which the run ends.
    pub fn raise(&mut self, mut fault: Fault) -> Result<(), Vec<String>> {
        self.state.clear_progress();
        self.state.console.dialogue = Default::default();
        let error_returns = self.state.dialect.rules.routines.error_returns;
        let mut reports = Vec::new();
        loop {
            while self
                .control
                .frames
                .last()
                .is_some_and(|frame| frame.handling.is_none())
            {
                self.unwind();
            }
            let earlier = self.state.handling.caught.take();
            let is_second = earlier.is_some();
            if let Some(earlier) = earlier.filter(|_| error_returns) {
                reports.splice(..0, earlier.reports);
                // The routine was left with its error uncleared, which is an error in its caller.
                if fault.cause == Cause::ErrorReturn && self.is_leaving() {
                    self.unwind();
                    continue;
                }
            }
            if reports.len() < MOST_REPORTS {
                reports.push(self.word(&fault, Phase::Error));
            }
            if is_second || !fault.cause.is_catchable() {
                return Err(reports);
            }
            if let Some(handler) = self.state.handling.handler {
                let number = (self.state.dialect.messages.number)(fault.cause);
                let line = self.origin().line.unwrap_or(0);
                self.state.handling.caught = Some(Caught {
                    number,
                    line,
                    pc: self.control.pc,
                    reports,
                });
                self.control.pc = handler as usize;
                return Ok(());
            }
            if error_returns && !self.control.frames.is_empty() {
                fault = Cause::ErrorReturn.into();
            } else if self.a_caller_handles() {
                reports.clear();
            } else {
                return Err(reports);
            }
            self.unwind();
        }
    }

    fn is_leaving(&self) -> bool {
        self.program.code.get(self.control.pc) == Some(&Op::Leave)
    }

    fn a_caller_handles(&self) -> bool {
        let callers = self.control.frames.iter().rev();
        callers
            .filter_map(|frame| frame.handling.as_ref())
            .any(|handling| handling.handler.is_some())
    }

    /// Clears the error being handled, and gives the statement that caused it.
    pub fn resume(&mut self) -> Outcome<Origin> {
        let caught = self
            .state
            .handling
            .caught
            .take()
            .ok_or(Cause::ResumeWithoutError)?;
        Ok(self.program.origin(caught.pc))
    }

    /// ON ERROR GOTO 0. Where errors are not passed up, a handler gives its error up this way.
    pub fn stop_handling(&mut self) -> Outcome<()> {
        self.state.handling.handler = None;
        let gives_up = !self.state.dialect.rules.routines.error_returns;
        if gives_up && self.state.handling.caught.is_some() {
            Err(Trap::Unhandled)
        } else {
            Ok(())
        }
    }
}
