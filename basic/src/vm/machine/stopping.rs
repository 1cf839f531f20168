//! Stopping: the end of a run, its errors, and pauses.

use super::{Machine, Phase, Suspended};
use crate::dialect::messages::{self, Notice, Report};
use crate::fault::{Cause, Fault};
use crate::host::{Ending, Stop};
use crate::runtime::Trap;
use crate::runtime::call::Exit;
use crate::runtime::console::Dialogue;

impl Machine {
    pub(super) fn exit(&mut self, exit: Exit) {
        let rules = &self.state.dialect.rules;
        if rules.routines.error_returns {
            let reports = self.running().take_uncleared();
            if !reports.is_empty() {
                return self.end_with(reports);
            }
        }
        // A USING list may have been left open. Printing on the terminal cannot fail.
        self.state.console.printer.end_image().ok();
        match exit {
            Exit::Stop if rules.stop_pauses => {
                self.pause(Notice::Stop);
                if let Some(suspended) = &mut self.suspended {
                    (suspended.pc, suspended.has_advanced) = (suspended.pc + 1, true);
                }
                return;
            }
            Exit::Stop => self.give_notice(Notice::Stop),
            Exit::End => self.give_notice(Notice::End),
            Exit::LastLine => self.give_notice(Notice::LastLine),
            Exit::Quietly => {}
        }
        self.finish(Ending::Normal);
    }

    fn give_notice(&mut self, notice: Notice) {
        self.end_line();
        self.running().give_notice(notice);
    }

    /// Ends an unfinished line, unless a message is about to.
    fn end_line(&mut self) {
        if !self.state.dialect.messages.feeds_line {
            self.state.console.printer.finish_line();
        }
    }

    /// Closes the files and ends the run. The variables stay, for typed statements to see.
    pub(super) fn finish(&mut self, ending: Ending) {
        self.state.close_all();
        self.state.post_counters();
        self.state.handling = Default::default();
        self.suspended = None;
        self.come_to_rest(ending);
    }

    /// A paused program keeps its files open behind a typed statement.
    pub(super) fn finish_typed(&mut self, ending: Ending) {
        if self.suspended.is_some() {
            self.come_to_rest(ending)
        } else {
            self.finish(ending)
        }
    }

    fn come_to_rest(&mut self, ending: Ending) {
        let state = &mut self.state;
        state.clear_progress();
        state.console.printer.finish_line();
        (
            state.console.printer.image,
            state.console.line,
            state.link.reply,
        ) = (None, None, None);
        (state.console.dialogue, state.compiled) = (Dialogue::default(), None);
        self.interrupted = false;
        self.phase = Phase::Finished(ending);
    }

    /// Raises a run-time error, which a handler may take.
    pub(super) fn raise(&mut self, fault: Fault) {
        if let Err(reports) = self.running().raise(fault) {
            self.end_with(reports);
        }
    }

    pub(super) fn end_with_caught_error(&mut self) {
        let caught = self.state.handling.caught.take();
        self.end_with(caught.map(|caught| caught.reports).unwrap_or_default());
    }

    fn end_with(&mut self, reports: Vec<String>) {
        self.end_line();
        reports
            .into_iter()
            .for_each(|report| self.state.say(report));
        if self.running().origin().row == 0 {
            self.finish_typed(Ending::Failed)
        } else {
            self.finish(Ending::Failed)
        }
    }

    /// Ends the run with an error that no handler sees.
    pub(super) fn fail(&mut self, fault: Fault) {
        self.end_line();
        if matches!(self.phase, Phase::Loading(_)) {
            self.report_nowhere(&fault);
        } else {
            let report = self.running().word(&fault, messages::Phase::Error);
            self.state.say(report);
        }
        self.finish(Ending::Failed);
    }

    /// Reports an error that belongs to no line.
    pub(super) fn report_nowhere(&mut self, fault: &Fault) {
        let report = Report {
            fault,
            phase: messages::Phase::Error,
            line: None,
            row: 0,
            unit: "",
        };
        let messages = &self.state.dialect.messages;
        self.state.last_code = (messages.code)(&report);
        self.state.say((messages.report)(&report));
    }

    pub(super) fn pause(&mut self, notice: Notice) {
        self.give_notice(notice);
        self.suspend();
        self.phase = Phase::Pausing;
    }

    fn suspend(&mut self) {
        self.suspended = Some(Suspended {
            pc: self.control.pc,
            has_advanced: false,
            frames: self.control.frames.len(),
            returns: self.control.returns.len(),
            dialogue: std::mem::take(&mut self.state.console.dialogue),
            progress: std::mem::take(&mut self.state.progress),
            handling: std::mem::take(&mut self.state.handling),
        });
    }

    pub(super) fn take_break(&mut self) -> Option<Stop> {
        self.interrupted = false;
        if self.state.dialect.rules.break_question.is_some() {
            self.end_line();
            self.suspend();
            self.phase = Phase::Asking;
        } else {
            self.pause(Notice::Break);
        }
        None
    }

    /// A second break answers no.
    pub(super) fn ask_to_go_on(&mut self) -> Option<Stop> {
        let question = self
            .state
            .dialect
            .rules
            .break_question
            .filter(|_| !self.interrupted);
        let answer = question.map_or(Ok(false), |question| question(&mut self.state));
        self.running().report_events();
        match answer {
            Ok(true) => drop(self.resume()),
            Ok(false) => self.finish(Ending::Normal),
            Err(Trap::Fault(fault)) if fault.cause == Cause::EndOfInput => {
                self.finish(Ending::Normal)
            }
            Err(trap) => return self.take_trap(trap),
        }
        None
    }
}
