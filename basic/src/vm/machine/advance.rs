//! Taking the machine forward, and acting on whatever stops an instruction.

use super::{Machine, Phase};
use crate::dialect::messages::Notice;
use crate::host::{Ending, Stop};
use crate::runtime::Trap;
use crate::runtime::value::REGISTERS;
use crate::vm::fast::{self, Pause};
use crate::vm::running::Running;

impl Machine {
    /// Does the next thing. `None` means that there is more to do at once.
    pub(super) fn advance(&mut self) -> Option<Stop> {
        if let Some(fault) = self.write_failure.take() {
            self.fail(fault);
        }
        match self.phase {
            Phase::Loading(_) => self.load(),
            Phase::Pausing | Phase::Finished(_) if self.state.link.has_writes() => self.write(),
            Phase::Paused | Phase::Finished(_) if self.typed.is_some() => self.start_typed(),
            Phase::Pausing => {
                self.phase = Phase::Paused;
                Some(self.rest(Stop::Paused))
            }
            Phase::Paused => (!self.resume()).then_some(Stop::Finished(Ending::Normal)),
            Phase::Finished(ending) => Some(self.rest(Stop::Finished(ending))),
            Phase::Asking => self.ask_to_go_on(),
            Phase::Running if self.interrupted && self.can_break() => self.take_break(),
            Phase::Running if self.state.link.batch_is_full() && !self.holds_answer() => {
                self.write()
            }
            Phase::Running if self.state.console.is_full() => Some(Stop::OutputReady),
            Phase::Running if self.state.fuel <= 0 => Some(Stop::OutOfFuel),
            Phase::Running => self.execute(),
        }
    }

    /// A break waits for the program to reach a line that it can name.
    fn can_break(&self) -> bool {
        let origin = self.compiler.program().origin(self.control.pc);
        !self.holds_answer() && (origin.row > 0 || self.compiler.is_typed(self.control.pc))
    }

    /// Whether the current instruction has yet to take what it waited for.
    fn holds_answer(&self) -> bool {
        self.state.link.reply.is_some() || self.state.console.line.is_some()
    }

    fn write(&mut self) -> Option<Stop> {
        let request = self.state.link.next_write()?;
        self.writing = true;
        Some(Stop::Request(request))
    }

    /// Gives back the unused registers, since a user may leave the machine waiting for hours.
    fn rest(&mut self, stop: Stop) -> Stop {
        if self.state.words.len() > self.installed.words() {
            self.state.words = self.state.words[..self.installed.words()].to_vec();
        }
        stop
    }

    fn wake(&mut self) {
        if self.state.words.len() < REGISTERS {
            let mut words = vec![0; REGISTERS];
            words[..self.state.words.len()].copy_from_slice(&self.state.words);
            self.state.words = words;
        }
    }

    fn execute(&mut self) -> Option<Stop> {
        self.wake();
        let once = self.watch.is_active() || self.interrupted;
        let mut running = Running::new(self.compiler.program(), &mut self.state, &mut self.control);
        if self.watch.is_active() && self.watch.pauses(&mut running) {
            self.pause(Notice::Break);
            return None;
        }
        let outcome = if once {
            running.run_once()
        } else {
            running.run_until_trap()
        };
        if outcome.is_ok() {
            self.watch.moved_on();
        }
        outcome.err().and_then(|trap| self.take_trap(trap))
    }

    /// Queued writes go first, so that the host sees them before it is asked or the user waits.
    pub(super) fn take_trap(&mut self, trap: Trap) -> Option<Stop> {
        match trap {
            Trap::Flush | Trap::NeedsLine | Trap::Request(_) if self.state.link.has_writes() => {
                return self.write();
            }
            Trap::NeedsLine => return Some(self.rest(Stop::NeedsLine)),
            Trap::Request(request) => return Some(Stop::Request(*request)),
            Trap::Again | Trap::Flush => {}
            Trap::Fault(fault) => self.raise(fault),
            Trap::Compile(expression) => self.compile_reply(&expression),
            Trap::Exit(exit) => self.exit(exit),
            Trap::Done => self.finish_typed(Ending::Normal),
            Trap::Unhandled => self.end_with_caught_error(),
            Trap::Chain(successor) => self.chain(*successor),
        }
        None
    }
}

impl Running<'_> {
    fn run_once(&mut self) -> Result<(), Trap> {
        match fast::run::<true>(self.program, &self.limits, self.state, self.control) {
            Pause::OutOfFuel => Ok(()),
            Pause::Declined => self.step(),
        }
    }

    /// Runs until an instruction traps, or there is something for the machine to see to.
    fn run_until_trap(&mut self) -> Result<(), Trap> {
        while fast::run::<false>(self.program, &self.limits, self.state, self.control)
            == Pause::Declined
        {
            self.step()?;
            let state = &*self.state;
            if state.fuel <= 0 || state.console.is_full() || state.link.batch_is_full() {
                break;
            }
        }
        Ok(())
    }
}
