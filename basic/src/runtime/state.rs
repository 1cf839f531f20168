//! Everything that a running program owns, apart from its place in the code.

use super::array::Arrays;
use super::console::Console;
use super::files::Files;
use super::items::DataItem;
use super::link::Link;
use super::memory::Memory;
use super::random::Random;
use super::{Datum, Reg, Slot, Text, arithmetic};
use crate::dialect::Dialect;
use crate::dialect::messages::Notice;
use crate::dialect::rules::Response;
use crate::fault::{Cause, Fault};
use crate::host::{Request, Settings};

#[derive(Debug)]
pub struct State {
    pub dialect: &'static Dialect,
    pub settings: Settings,
    pub words: Vec<u64>,
    pub texts: Vec<Text>,
    pub arrays: Arrays,
    /// The registers of routines that have been entered again before they returned.
    pub saved_words: Vec<u64>,
    pub saved_texts: Vec<Text>,
    pub data: Vec<DataItem>,
    pub memory: Memory,
    pub fuel: i64,
    pub console: Console,
    pub files: Files,
    pub link: Link,
    pub random: Random,
    /// How far the program has set its clock from the host's.
    pub clock_offset: jiff::SignedDuration,
    /// The determinant of the matrix last inverted.
    pub determinant: f64,
    /// How many values the last MAT INPUT put in its vector.
    pub input_count: usize,
    /// The array of billing counters, and how many of its elements count.
    pub counters: Option<(usize, usize)>,
    pub handling: Handling,
    pub progress: Progress,
    /// The answer to [`Trap::Compile`](super::Trap::Compile).
    pub compiled: Option<u32>,
    /// What the current instruction has to report. The machine adds the line.
    pub events: Vec<Event>,
    /// The code of the last message.
    pub last_code: Option<&'static str>,
}

/// The error state of the current routine.
#[derive(Debug, Clone, Default)]
pub struct Handling {
    /// Where ON ERROR goes.
    pub handler: Option<u32>,
    pub caught: Option<Caught>,
}

/// An error that a handler has taken and not yet cleared.
#[derive(Debug, Clone)]
pub struct Caught {
    pub number: i64,
    pub line: u32,
    /// The instruction that failed.
    pub pc: usize,
    /// Its report, after those of the errors that led to it.
    pub reports: Vec<String>,
}

/// How far the current native has got. Cleared when it completes or fails.
#[derive(Debug, Default)]
pub struct Progress {
    pub done: usize,
    pub total: usize,
    /// Working storage, charged to the memory quota.
    pub scratch: Vec<f64>,
}

#[derive(Debug)]
pub enum Event {
    Warning(Fault),
    Notice(Notice),
}

impl State {
    pub fn new(dialect: &'static Dialect, settings: Settings) -> Self {
        Self {
            dialect,
            words: Vec::new(),
            texts: Vec::new(),
            arrays: Arrays::default(),
            saved_words: Vec::new(),
            saved_texts: Vec::new(),
            data: Vec::new(),
            memory: Memory::new(settings.memory),
            fuel: 0,
            console: Console::new(dialect.print.margin),
            files: Files::default(),
            link: Link::default(),
            random: Random::new(settings.seed, settings.entropy),
            clock_offset: jiff::SignedDuration::ZERO,
            determinant: 0.0,
            input_count: 0,
            counters: None,
            handling: Handling::default(),
            progress: Progress::default(),
            compiled: None,
            events: Vec::new(),
            last_code: None,
            settings,
        }
    }

    /// Starts afresh for another program, keeping the terminal, the open files and RND.
    pub fn restart(&mut self, dialect: &'static Dialect) -> Result<(), Fault> {
        let old = std::mem::replace(self, State::new(dialect, self.settings.clone()));
        (self.console, self.files, self.link) = (old.console, old.files, old.link);
        (self.random, self.fuel) = (old.random, old.fuel);
        self.files.declared = 0;
        self.console.printer.margin = dialect.print.margin;
        self.memory.charge(self.files.footprint())
    }

    pub fn burn(&mut self, work: usize) {
        self.fuel -= work as i64;
    }

    pub fn real(&self, reg: Reg) -> f64 {
        f64::from_bits(self.words[reg.index()])
    }

    pub fn int(&self, reg: Reg) -> i64 {
        self.words[reg.index()] as i64
    }

    pub fn set_real(&mut self, reg: Reg, value: f64) {
        self.words[reg.index()] = value.to_bits();
    }

    pub fn set_int(&mut self, reg: Reg, value: i64) {
        self.words[reg.index()] = value as u64;
    }

    pub fn get(&self, slot: Slot) -> Datum {
        match slot {
            Slot::Real(reg) => Datum::Real(self.real(reg)),
            Slot::Int(reg) => Datum::Int(self.int(reg)),
            Slot::Text(reg) => Datum::Text(self.texts[reg.index()].clone()),
        }
    }

    /// Stores a value, converting a number to the register's type.
    pub fn set(&mut self, slot: Slot, datum: Datum) -> Result<(), Fault> {
        match (slot, datum) {
            (Slot::Real(reg), Datum::Real(value)) => self.set_real(reg, value),
            (Slot::Real(reg), Datum::Int(value)) => self.set_real(reg, value as f64),
            (Slot::Int(reg), Datum::Int(value)) => self.set_int(reg, value),
            (Slot::Int(reg), Datum::Real(value)) => self.set_int(reg, arithmetic::to_int(value)?),
            (Slot::Text(reg), Datum::Text(text)) => {
                self.admit_length(text.len())?;
                self.memory.assign(&mut self.texts[reg.index()], text)?;
            }
            _ => return Err(Cause::WrongItem.into()),
        }
        Ok(())
    }

    /// Pays for making a string of this length, if the dialect allows one.
    pub fn admit_length(&mut self, length: usize) -> Result<(), Fault> {
        let most = self.dialect.rules.strings.longest;
        if length > most {
            return Err(Cause::StringTooLong.because(format!("the limit is {most} characters")));
        }
        self.burn(length);
        Ok(())
    }

    /// Meets an exception as the dialect says; `Ok` means that the run goes on.
    pub fn exception(&mut self, response: Response, cause: Cause) -> Result<(), Fault> {
        match response {
            Response::Ignore => {}
            Response::Warn if self.handling.handler.is_none() => self.warn(cause),
            Response::Warn | Response::Fail => return Err(cause.into()),
        }
        Ok(())
    }

    pub fn warn(&mut self, fault: impl Into<Fault>) {
        self.events.push(Event::Warning(fault.into()));
    }

    /// Has the host record the billing counters, if the program has named any.
    pub fn post_counters(&mut self) {
        if let Some((handle, count)) = self.counters.take() {
            let counters = self.arrays.all[handle]
                .words
                .iter()
                .take(count)
                .map(|&word| word as i64);
            self.link.queue(Request::Counters(counters.collect()));
        }
    }

    /// Gives the user a system message.
    pub fn say(&mut self, message: String) {
        if self.dialect.messages.feeds_line {
            self.console.printer.newline();
        }
        self.console.message(message);
    }

    pub fn clear_progress(&mut self) {
        (self.progress.done, self.progress.total) = (0, 0);
        if !self.progress.scratch.is_empty() {
            let scratch = std::mem::take(&mut self.progress.scratch);
            self.memory.release(size_of_val(scratch.as_slice()));
        }
    }
}
