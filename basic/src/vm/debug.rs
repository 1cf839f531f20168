//! Breakpoints, stepping, tracing and the list of variables.

use std::collections::BTreeSet;

use super::program::{Origin, Program, Storage};
use super::running::Running;
use crate::dialect::Dialect;
use crate::runtime::array::Array;
use crate::runtime::{Datum, State, Type};

/// How many of an array's elements are shown.
const ELEMENTS_SHOWN: usize = 12;
const CHARACTERS_SHOWN: usize = 200;

/// What to watch for.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Debugging {
    /// Pause before each of these lines.
    pub breakpoints: BTreeSet<u32>,
    /// Pause before every line but the one that the run starts or resumes in.
    pub step: bool,
    /// Print each line's number as it is reached.
    pub trace: bool,
}

#[derive(Debug, Default)]
pub struct Watch {
    pub wanted: Debugging,
    /// An instruction that has been looked at, and has yet to complete.
    seen: Option<usize>,
    /// A line has been reached, so the next is a step.
    has_begun: bool,
}

/// What users call a statement's line: its number, or its position where lines have none.
pub fn line_of(dialect: &Dialect, origin: &Origin) -> Option<u32> {
    if dialect.console.numbered {
        origin.line
    } else {
        Some(origin.row).filter(|&row| row > 0)
    }
}

impl Watch {
    pub fn is_active(&self) -> bool {
        self.wanted.step || self.wanted.trace || !self.wanted.breakpoints.is_empty()
    }

    /// Lets the run go on from an instruction: without pausing there again, unless it is new.
    pub fn resume(&mut self, pc: usize, is_new: bool) {
        (self.seen, self.has_begun) = ((!is_new).then_some(pc), !is_new);
    }

    pub fn moved_on(&mut self) {
        self.seen = None;
    }

    /// Traces the lines that start at the current instruction, and says whether to pause there.
    pub fn pauses(&mut self, running: &mut Running) -> bool {
        let (program, pc) = (running.program, running.control.pc);
        running.state.burn(50);
        if self.seen.replace(pc) == Some(pc) {
            return false;
        }
        let visible = program
            .lines_at(pc)
            .filter(|origin| !program.units[usize::from(origin.unit)].run_only);
        let lines: Vec<_> = visible
            .filter_map(|origin| line_of(running.state.dialect, origin))
            .collect();
        let Some(last) = lines.last() else {
            return false;
        };
        if self.wanted.trace {
            running.state.console.printer.fold(&format!("[{last}]"));
        }
        let is_step = std::mem::replace(&mut self.has_begun, true) && self.wanted.step;
        is_step
            || lines
                .iter()
                .any(|line| self.wanted.breakpoints.contains(line))
    }
}

pub fn variables(program: &Program, state: &State, unit: usize) -> Vec<(String, String)> {
    if state.settings.run_only || program.units[unit].run_only {
        return Vec::new();
    }
    let own = program
        .variables
        .iter()
        .filter(|variable| variable.unit == unit);
    let mut shown: Vec<_> = own
        .filter_map(|variable| match variable.storage {
            Storage::Simple(slot) => Some((variable.name.clone(), value(state, state.get(slot))?)),
            Storage::Array(reg) => {
                let array = state
                    .arrays
                    .all
                    .get(state.int(reg) as usize)
                    .filter(|array| array.exists())?;
                Some((
                    format!("{}({})", variable.name, bounds(array)),
                    elements(state, array),
                ))
            }
        })
        .collect();
    shown.sort();
    shown
}

/// `None` for a variable that has no value.
fn value(state: &State, datum: Datum) -> Option<String> {
    match datum {
        Datum::Real(value) if value.is_nan() => None,
        Datum::Text(text) => {
            let more = if text.len() > CHARACTERS_SHOWN {
                "..."
            } else {
                ""
            };
            Some(format!(
                "\"{}\"{more}",
                text.iter().take(CHARACTERS_SHOWN).collect::<String>()
            ))
        }
        number => Some(state.printed(&number).trim().to_owned()),
    }
}

fn bounds(array: &Array) -> String {
    let bounds = array
        .bounds()
        .iter()
        .map(|bound| format!("{}:{}", bound.lower, bound.upper()));
    bounds.collect::<Vec<_>>().join(",")
}

fn elements(state: &State, array: &Array) -> String {
    let number = |&word: &u64| match array.kind.ty {
        Type::Int => Datum::Int(word as i64),
        _ => Datum::Real(f64::from_bits(word)),
    };
    let all = array
        .words
        .iter()
        .map(number)
        .chain(array.texts.iter().cloned().map(Datum::Text));
    let mut shown: Vec<_> = all
        .take(ELEMENTS_SHOWN)
        .filter_map(|datum| value(state, datum))
        .collect();
    if array.size() > ELEMENTS_SHOWN {
        shown.push("...".to_owned());
    }
    shown.join(", ")
}
