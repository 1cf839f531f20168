//! Run-time errors: finding the handler that takes one, and wording those that none takes.

use super::control::Frame;
use super::debug::line_of;
use super::op::{Address, Op};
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
    pub fn raise(&mut self, fault: Fault) -> Result<(), Vec<String>> {
        self.state.clear_progress();
        self.state.console.dialogue = Default::default();
        if self.state.dialect.rules.routines.error_returns {
            self.raise_by_error_returns(fault)
        } else {
            self.raise_to_nearest_handler(&fault)
        }
    }

    /// The same fault goes up to the first caller that has a handler.
    fn raise_to_nearest_handler(&mut self, fault: &Fault) -> Result<(), Vec<String>> {
        loop {
            self.leave_formulas();
            let reports = vec![self.word(fault, Phase::Error)];
            if self.state.handling.caught.take().is_some() || !fault.cause.is_catchable() {
                return Err(reports);
            }
            match self.state.handling.handler {
                Some(handler) => break self.catch(handler, fault.cause, reports),
                None if self.has_caller() && self.a_caller_handles() => self.unwind(),
                None => return Err(reports),
            }
        }
        Ok(())
    }

    /// Each routine that does not clear the error makes another where it was called.
    fn raise_by_error_returns(&mut self, mut fault: Fault) -> Result<(), Vec<String>> {
        let mut reports = Vec::new();
        loop {
            self.leave_formulas();
            let earlier = self.state.handling.caught.take();
            let is_concurrent = earlier.is_some();
            reports.splice(..0, earlier.into_iter().flat_map(|caught| caught.reports));
            if fault.cause == Cause::ErrorReturn && self.is_leaving() {
                self.unwind();
                continue;
            }
            reports.truncate(MOST_REPORTS - 1);
            reports.push(self.word(&fault, Phase::Error));
            match self.state.handling.handler {
                _ if !fault.cause.is_catchable() => break,
                Some(_) if is_concurrent => {
                    reports.push(self.word(&Cause::ConcurrentErrors.into(), Phase::Error));
                    break;
                }
                Some(handler) => {
                    self.catch(handler, fault.cause, reports);
                    return Ok(());
                }
                None if self.has_caller() => self.unwind(),
                None => break,
            }
            fault = Cause::ErrorReturn.into();
        }
        Err([self.take_uncleared(), reports].concat())
    }

    fn catch(&mut self, handler: Address, cause: Cause, reports: Vec<String>) {
        self.state.handling.caught = Some(Caught {
            number: (self.state.dialect.messages.number)(cause),
            line: self.origin().line.unwrap_or(0),
            pc: self.control.pc,
            reports,
        });
        self.state.console.printer.image = None;
        self.control.pc = handler as usize;
    }

    /// Takes the reports of the errors that handlers still hold, oldest first.
    pub fn take_uncleared(&mut self) -> Vec<String> {
        let own_calls = if self.has_caller() { 0 } else { usize::MAX };
        let frames = self.control.frames.iter().skip(own_calls);
        let callers = frames.filter_map(|frame| frame.handling.as_ref()?.caught.as_ref());
        let own = self.state.handling.caught.take();
        let reports = callers.chain(&own).flat_map(|caught| &caught.reports);
        reports.take(MOST_REPORTS).cloned().collect()
    }

    /// A typed statement has none: the calls in progress belong to the paused program.
    fn has_caller(&self) -> bool {
        let statement = self.program.origin(self.control.pc);
        !self.control.frames.is_empty() && statement.row > 0
    }

    /// An error in a one-line function belongs to the statement that used it.
    fn leave_formulas(&mut self) {
        let is_formula = |frame: &Frame| frame.handling.is_none();
        while self.has_caller() && self.control.frames.last().is_some_and(is_formula) {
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
