//! The machine as its host sees it: a value that runs until it has a reason to stop.

mod advance;
mod start;
mod stopping;

use std::time::Duration;

use super::control::Control;
use super::debug::{self, Debugging, Watch};
use super::load::{Installed, Loader};
use super::running::Running;
use crate::compile::Compiler;
use crate::dialect::Dialect;
use crate::fault::{Cause, Fault};
use crate::host::{Ending, Halt, HostError, Output, Reply, Settings, Stop};
use crate::runtime::State;
use crate::runtime::console::Dialogue;
use crate::runtime::state::{Handling, Progress};

/// A program and its state.
///
/// It touches nothing outside itself, never blocks and never recurses on the host's stack.
/// Compiling happens inside [`run`](Self::run), so it is charged like running.
///
/// ```
/// use timeshare_basic::{Dialect, Ending, Machine, Output, Settings, Stop};
///
/// let source = "10 INPUT N\n20 PRINT N * 7".to_owned();
/// let mut machine = Machine::new(Dialect::common(), source, Settings::default());
/// assert_eq!(machine.run(1_000_000), Stop::NeedsLine);
/// machine.provide_line(Some("6"));
/// assert_eq!(machine.run(1_000_000), Stop::Finished(Ending::Normal));
/// assert_eq!(machine.take_output(), [Output::Text("?  42 \n".to_owned())]);
/// ```
#[derive(Debug)]
pub struct Machine {
    phase: Phase,
    state: State,
    control: Control,
    /// It owns the program, and adds typed statements to it.
    compiler: Compiler,
    installed: Installed,
    /// The text, for a program that starts itself again.
    source: String,
    /// The program was compiled without being refused.
    is_loaded: bool,
    /// The program that CONTINUE would go on with.
    suspended: Option<Suspended>,
    typed: Option<String>,
    /// A break that has yet to be acted on.
    interrupted: bool,
    /// The last request was a queued write, whose answer no instruction awaits.
    writing: bool,
    write_failure: Option<Fault>,
    watch: Watch,
}

#[derive(Debug)]
enum Phase {
    Loading(Box<Loader>),
    Running,
    /// The dialect's question after a break is being asked.
    Asking,
    /// It pauses once its writes are done.
    Pausing,
    Paused,
    Finished(Ending),
}

/// What a typed statement would disturb.
#[derive(Debug)]
struct Suspended {
    pc: usize,
    /// It stands after a STOP, at an instruction that has not been watched.
    has_advanced: bool,
    frames: usize,
    returns: usize,
    dialogue: Dialogue,
    progress: Progress,
    handling: Handling,
}

impl Machine {
    /// This is cheap: the first [`run`](Self::run) compiles the program and starts it.
    pub fn new(dialect: &'static Dialect, source: String, settings: Settings) -> Self {
        let state = State::new(dialect, settings);
        Self {
            phase: Phase::Loading(Box::new(Loader::new(&state, source))),
            state,
            control: Control::default(),
            compiler: Compiler::empty(dialect),
            installed: Installed::default(),
            source: String::new(),
            is_loaded: false,
            suspended: None,
            typed: None,
            interrupted: false,
            writing: false,
            write_failure: None,
            watch: Watch::default(),
        }
    }

    /// Before the first run: has the program start at a line.
    pub fn start_at(&mut self, line: u32) {
        if let Phase::Loading(loader) = &mut self.phase {
            loader.start = Some(line);
        }
    }

    /// Runs until there is a reason to stop. A unit of fuel is about one instruction, 1 to 2 ns.
    ///
    /// After [`Stop::Paused`], running is CONTINUE. After [`Stop::Finished`] it gives the same
    /// ending again, unless [`immediate`](Self::immediate) has been called.
    pub fn run(&mut self, fuel: u32) -> Stop {
        self.state.fuel = i64::from(fuel.max(1));
        loop {
            if let Some(stop) = self.advance() {
                return stop;
            }
        }
    }

    /// The output since it was last taken.
    pub fn take_output(&mut self) -> Vec<Output> {
        self.state.console.take_output()
    }

    /// Answers [`Stop::NeedsLine`]; `None` says that the input has run out.
    pub fn provide_line(&mut self, line: Option<&str>) {
        self.state.console.line = Some(line.map(str::to_owned));
    }

    /// Answers [`Stop::Request`]. Always answer one before an interrupt or a halt.
    pub fn answer(&mut self, reply: Result<Reply, HostError>) {
        match (std::mem::take(&mut self.writing), reply) {
            (false, reply) => self.state.link.reply = Some(reply),
            (true, Ok(_)) => {}
            (true, Err(error)) => drop(self.write_failure.get_or_insert(error.into())),
        }
    }

    /// The Break key, also while a line is wanted. Go on running the machine: it commits its
    /// files and pauses with the dialect's notice, or asks the dialect's question.
    pub fn interrupt(&mut self) {
        self.interrupted = matches!(
            self.phase,
            Phase::Loading(_) | Phase::Running | Phase::Asking
        );
    }

    /// Ends the run. Go on running the machine until it has finished: it closes its files, and
    /// asks for no line. Do this before dropping a paused machine, too.
    pub fn halt(&mut self, why: Halt) {
        if matches!(self.phase, Phase::Finished(_)) && self.suspended.is_none() {
            return;
        }
        self.typed = None;
        match why {
            Halt::TimeUp(limit) => self.fail(Cause::TimeUp.because(limit)),
            Halt::Stopped(cause) => self.fail(Cause::Stopped.because(cause)),
            Halt::Abandoned => self.finish(Ending::Normal),
        }
    }

    /// Has the next run carry out an unnumbered statement with the program's variables.
    ///
    /// A new machine does not start its program. The run ends in [`Stop::Finished`], and a paused
    /// program stays paused behind it: see [`resume`](Self::resume).
    pub fn immediate(&mut self, statement: &str) {
        self.typed = Some(statement.to_owned());
    }

    /// CONTINUE: has the next run go on with the paused program. False if there is none.
    pub fn resume(&mut self) -> bool {
        let Some(suspended) = self.suspended.take() else {
            return false;
        };
        self.drop_calls_above(suspended.frames);
        self.control.returns.truncate(suspended.returns);
        self.control.pc = suspended.pc;
        self.state.console.dialogue = Dialogue {
            prompted: false,
            ..suspended.dialogue
        };
        (self.state.progress, self.state.handling) = (suspended.progress, suspended.handling);
        self.watch.resume(suspended.pc, suspended.has_advanced);
        self.phase = Phase::Running;
        true
    }

    /// Whether a paused program awaits [`resume`](Self::resume).
    pub fn is_paused(&self) -> bool {
        self.suspended.is_some()
    }

    /// The line being run: its number, or its position where lines are not numbered.
    pub fn line(&self) -> Option<u32> {
        let program = self.compiler.program();
        let pc = match (&self.phase, &self.suspended) {
            (Phase::Finished(_), Some(suspended)) => suspended.pc,
            _ => self.control.statement_pc(program),
        };
        debug::line_of(self.state.dialect, &program.origin(pc))
    }

    /// The CPU limit that the program sets itself with TIME. It is known once it is compiled.
    pub fn declared_cpu_limit(&self) -> Option<Duration> {
        self.compiler.program().cpu_limit
    }

    /// The code of the last message, for a bare HELP.
    pub fn last_code(&self) -> Option<&'static str> {
        self.state.last_code
    }

    /// Sets what to watch for from the next run on. Run-only code is never watched.
    pub fn set_debugging(&mut self, debugging: Debugging) {
        self.watch.wanted = debugging;
    }

    /// The names and printed values of the variables where the program stands, sorted.
    /// A run-only program has none.
    pub fn variables(&self) -> Vec<(String, String)> {
        let unit = self.compiler.unit_of(self.current_routine());
        if self.is_loaded {
            debug::variables(self.compiler.program(), &self.state, unit)
        } else {
            Vec::new()
        }
    }

    /// The function or subprogram that the program stands in.
    fn current_routine(&self) -> Option<usize> {
        let routines = self.control.frames.iter().map(|frame| frame.routine);
        routines
            .rev()
            .find(|&routine| !self.compiler.program().routines[routine].is_formula)
    }

    fn running(&mut self) -> Running<'_> {
        Running::new(self.compiler.program(), &mut self.state, &mut self.control)
    }

    fn drop_calls_above(&mut self, frames: usize) {
        while self.control.frames.len() > frames {
            self.running().unwind();
        }
    }
}
