//! The interface of everything that is not a machine instruction: native statements and functions.

use super::{Datum, Slot, State, Type};
use crate::fault::{Cause, Fault};
use crate::host::Request;
use crate::syntax::ast::Expr;

/// The work of a statement or function.
///
/// A native that must wait returns a [`Trap`] and is called again from the top, so whatever it
/// does before waiting must be harmless to repeat, or be recorded in [`State::progress`].
pub type Native = fn(&mut Call) -> Outcome;

pub type Outcome<T = Datum> = Result<T, Trap>;

/// The outcome of a native that has no value.
pub const DONE: Outcome = Ok(Datum::Nothing);

/// Why an instruction did not simply complete.
#[derive(Debug)]
pub enum Trap {
    Fault(Fault),
    /// Part of the work is done: call again.
    Again,
    /// Send the queued writes, then call again.
    Flush,
    NeedsLine,
    Request(Box<Request>),
    /// Compile this, and call again with the routine in [`State::compiled`].
    Compile(Box<Expr>),
    Exit(Exit),
    /// A typed statement has finished.
    Done,
    /// The error that a handler holds is to end the run after all.
    Unhandled,
    Chain(Box<Successor>),
}

/// The ways in which a program stops by itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    End,
    Stop,
    /// It ran past its last line.
    LastLine,
    /// It ends with no notice, as when the user declines to go on.
    Quietly,
}

/// The program that takes over from this one.
#[derive(Debug, Default)]
pub struct Successor {
    /// `None` starts the same program again.
    pub source: Option<String>,
    pub dialect: Option<String>,
    pub run_only: bool,
    pub start: Option<u32>,
    /// The COMMON variables keep their values.
    pub inherits: bool,
}

impl From<Fault> for Trap {
    fn from(fault: Fault) -> Self {
        Trap::Fault(fault)
    }
}

impl From<Cause> for Trap {
    fn from(cause: Cause) -> Self {
        Trap::Fault(cause.into())
    }
}

/// A native's view of the machine. The compiler has checked the arguments' types.
pub struct Call<'a> {
    pub state: &'a mut State,
    pub args: &'a [Slot],
    /// The type of the place that the result goes to.
    pub wanted: Type,
}

impl Call<'_> {
    pub fn has(&self, index: usize) -> bool {
        index < self.args.len()
    }

    pub fn real(&self, index: usize) -> f64 {
        match self.args.get(index) {
            Some(&Slot::Real(reg)) => self.state.real(reg),
            Some(&Slot::Int(reg)) => self.state.int(reg) as f64,
            _ => 0.0,
        }
    }

    /// Halves round away from zero, and a huge value saturates.
    pub fn rounded(&self, index: usize) -> i64 {
        match self.args.get(index) {
            Some(&Slot::Int(reg)) => self.state.int(reg),
            _ => super::arithmetic::round(self.real(index)) as i64,
        }
    }

    pub fn truncated(&self, index: usize) -> i64 {
        self.real(index) as i64
    }

    /// A rounded argument that must lie in a range.
    pub fn within(&self, index: usize, least: usize, most: usize) -> Outcome<usize> {
        let value = self.rounded(index);
        let within = usize::try_from(value)
            .ok()
            .filter(|value| (least..=most).contains(value));
        let outside = || Cause::BadArgument.because(format!("{value} is not in {least} to {most}"));
        Ok(within.ok_or_else(outside)?)
    }

    pub fn text(&self, index: usize) -> &[char] {
        match self.args.get(index) {
            Some(&Slot::Text(reg)) => &self.state.texts[reg.index()],
            _ => &[],
        }
    }

    pub fn string(&self, index: usize) -> String {
        self.text(index).iter().collect()
    }

    pub fn is_text(&self, index: usize) -> bool {
        matches!(self.args.get(index), Some(Slot::Text(_)))
    }

    pub fn datum(&self, index: usize) -> Datum {
        self.args
            .get(index)
            .map_or(Datum::Nothing, |&slot| self.state.get(slot))
    }

    /// The handle of an array argument.
    pub fn array(&self, index: usize) -> usize {
        self.rounded(index) as usize
    }

    /// The first argument of every input and output native. Channel 0 is the terminal.
    pub fn channel(&self) -> i64 {
        self.state.files.resolve(self.truncated(0))
    }
}
