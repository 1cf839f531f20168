//! A program and its state, borrowed together for the length of a run.

use super::control::Control;
use super::fast::Limits;
use super::program::{Origin, Program, Storage};
use crate::fault::Fault;
use crate::runtime::{Slot, State};

pub struct Running<'a> {
    pub program: &'a Program,
    pub state: &'a mut State,
    pub control: &'a mut Control,
    pub limits: Limits,
}

impl<'a> Running<'a> {
    pub fn new(program: &'a Program, state: &'a mut State, control: &'a mut Control) -> Self {
        Self {
            program,
            limits: Limits::of(state),
            state,
            control,
        }
    }

    /// The statement being run.
    pub fn origin(&self) -> Origin {
        self.program.origin(self.control.statement_pc(self.program))
    }

    /// CLEAR: gives a unit's variables their first values.
    pub fn clear(&mut self, unit: usize) -> Result<(), Fault> {
        self.state.burn(self.program.variables.len());
        for variable in self
            .program
            .variables
            .iter()
            .filter(|variable| variable.unit == unit)
        {
            match variable.storage {
                Storage::Simple(Slot::Text(reg)) => self.state.texts[reg.index()].clear(),
                Storage::Simple(Slot::Real(reg) | Slot::Int(reg)) => {
                    self.state.words[reg.index()] = self.program.words[reg.index()];
                }
                Storage::Array(reg) => self.state.erase(self.state.int(reg) as usize)?,
            }
        }
        Ok(())
    }
}

impl Control {
    /// An instruction of the statement being run: inside a one-line function, its caller's.
    pub fn statement_pc(&self, program: &Program) -> usize {
        let formulas = self
            .frames
            .iter()
            .rev()
            .take_while(|frame| program.routines[frame.routine].is_formula);
        formulas.last().map_or(self.pc, |frame| frame.pc)
    }
}
