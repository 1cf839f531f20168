//! From source text to a program that is ready to run, fetching the subprograms that it lacks.

use std::collections::{HashSet, VecDeque};

use super::program::{Program, Storage};
use crate::compile::{Compiler, Options, Part, Purpose, Wants};
use crate::diagnostic::Diagnostic;
use crate::fault::Fault;
use crate::host::{FileName, HostError, Reply, Request};
use crate::runtime::array::Array;
use crate::runtime::link::unexpected;
use crate::runtime::memory::footprint;
use crate::runtime::{Datum, Outcome, State, Trap};
use crate::syntax::{Reader, tidy};

/// What parsing takes of the memory quota while it lasts, for each byte of source.
const PARSING_FACTOR: usize = 2;
/// The fuel that compiling burns, for each byte of source.
const COMPILING_COST: usize = 100;

#[derive(Debug)]
pub struct Loader {
    pub source: String,
    pub start: Option<u32>,
    reader: Reader,
    parts: Vec<Part>,
    wants: Wants,
    /// The places still to look in for subprograms.
    searches: VecDeque<FileName>,
    sought: HashSet<String>,
    charged: usize,
    pub check_only: bool,
    pub inherited: Vec<(String, Inherited)>,
}

/// The value of a COMMON variable, on its way to a chained program.
#[derive(Debug)]
pub enum Inherited {
    Simple(Datum),
    Array(Array),
}

impl Loader {
    pub fn new(state: &State, source: String) -> Self {
        Self {
            source,
            start: None,
            reader: Reader::new(state.dialect, state.settings.nesting),
            parts: Vec::new(),
            wants: Wants::default(),
            searches: VecDeque::new(),
            sought: HashSet::new(),
            charged: 0,
            check_only: false,
            inherited: Vec::new(),
        }
    }

    /// Parses, searches and compiles. Like a native, it traps to wait, and is then called again.
    pub fn load(&mut self, state: &mut State) -> Outcome<(Compiler, Vec<Diagnostic>)> {
        if self.parts.is_empty() {
            let source = std::mem::take(&mut self.source);
            let tidied = self.add(state, &source, state.settings.run_only)?;
            self.source = source;
            self.check_only = tidied.check_only;
            if let Some(replies) = tidied.replies {
                state.console.cards = Some(replies.into());
            }
        }
        while let Some(place) = self.searches.front() {
            if !self.wants.is_defined(&place.name) {
                match state.link.try_ask(Request::Subprogram(place.clone()))? {
                    Ok(Reply::Source { text, run_only, .. }) => {
                        drop(self.add(state, &text, run_only)?)
                    }
                    Ok(_) => return Err(unexpected()),
                    Err(HostError::NotFound | HostError::BadName(_)) => {}
                    Err(error) => return Err(Trap::Fault(error.into())),
                }
            }
            self.searches.pop_front();
        }
        state.memory.release(self.charged - self.source.len());
        let options = Options {
            start: self.start,
            static_arrays: state.settings.static_arrays,
            purpose: Purpose::Run,
        };
        let reader = std::mem::replace(&mut self.reader, Reader::new(state.dialect, 0));
        Ok(Compiler::compile(reader, &self.parts, options))
    }

    fn add(
        &mut self,
        state: &mut State,
        source: &str,
        run_only: bool,
    ) -> Result<tidy::Tidied, Fault> {
        state.memory.charge(source.len() * PARSING_FACTOR)?;
        self.charged += source.len() * PARSING_FACTOR;
        state.burn(source.len() * COMPILING_COST);
        let tidied = tidy::program(state.dialect, source);
        let part = match self.parts.is_empty() {
            true => Part::main(&mut self.reader, &tidied, run_only),
            false => Part::library(&self.reader, &tidied, run_only),
        };
        self.wants.note(&part.lines);
        self.parts.push(part);
        for name in self
            .wants
            .missing()
            .filter(|name| self.sought.insert(name.to_string()))
        {
            self.searches.extend(self.wants.places(name));
        }
        Ok(tidied)
    }
}

/// How much of a program the state has been given. A typed statement adds to the program.
#[derive(Debug, Default)]
pub struct Installed {
    words: usize,
    arrays: usize,
    footprint: usize,
}

impl Installed {
    /// The number of registers in use.
    pub fn words(&self) -> usize {
        self.words
    }

    /// Gives the state the registers, arrays and DATA that are new in the program.
    pub fn update(&mut self, program: &mut Program, state: &mut State) -> Result<(), Fault> {
        state
            .words
            .resize(state.words.len().max(program.words.len()), 0);
        state.words[self.words..program.words.len()].copy_from_slice(&program.words[self.words..]);
        self.words = program.words.len();
        let texts = program.texts[state.texts.len()..]
            .iter_mut()
            .map(std::mem::take);
        let first_new = state.texts.len();
        state.texts.extend(texts);
        for &(reg, kind) in &program.arrays[self.arrays..] {
            state.words[reg.index()] = state.arrays.allocate(kind) as u64;
        }
        self.arrays = program.arrays.len();
        state.data.append(&mut program.data);

        let literals: usize = state.texts[first_new..].iter().map(footprint).sum();
        let growth = program.footprint().saturating_sub(self.footprint);
        self.footprint += growth;
        state.memory.charge(growth + literals)
    }
}

/// Takes the COMMON variables of the main program out of its state.
pub fn bequeath(program: &Program, state: &mut State) -> Vec<(String, Inherited)> {
    let common = program
        .variables
        .iter()
        .filter(|variable| variable.is_common && variable.unit == 0);
    let value = |storage| match storage {
        Storage::Simple(slot) => Inherited::Simple(state.get(slot)),
        Storage::Array(reg) => {
            let handle = state.int(reg) as usize;
            Inherited::Array(std::mem::take(&mut state.arrays.all[handle]))
        }
    };
    let values = common.clone().map(|variable| variable.storage).map(value);
    common
        .map(|variable| variable.name.clone())
        .zip(values)
        .collect()
}

/// Gives the values to the main program's variables of the same names and kinds.
pub fn inherit(
    inherited: Vec<(String, Inherited)>,
    program: &Program,
    state: &mut State,
) -> Result<(), Fault> {
    for (name, value) in inherited {
        let namesakes = program
            .variables
            .iter()
            .filter(|variable| variable.unit == 0 && variable.name == name);
        let mut storages = namesakes.map(|variable| variable.storage);
        let is_array = matches!(value, Inherited::Array(_));
        match (
            storages.find(|storage| matches!(storage, Storage::Array(_)) == is_array),
            value,
        ) {
            (Some(Storage::Simple(slot)), Inherited::Simple(datum)) => state.set(slot, datum)?,
            (Some(Storage::Array(reg)), Inherited::Array(array)) => {
                let handle = state.int(reg) as usize;
                if state.arrays.all[handle].kind == array.kind {
                    state.memory.charge(array.footprint())?;
                    state.arrays.all[handle] = array;
                }
            }
            _ => {}
        }
    }
    Ok(())
}
