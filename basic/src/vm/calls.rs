//! Entering and leaving functions and subprograms.

use super::control::{Frame, Return};
use super::program::{CallSite, Callee, Formal, Routine};
use super::running::Running;
use crate::dialect::rules::Recursion;
use crate::fault::{Cause, Fault};
use crate::runtime::memory::footprint;
use crate::runtime::reference::Reference;
use crate::runtime::{Datum, Outcome, Reg, Slot, Text, TextReg};

/// What one call of a routine takes of the memory quota.
fn frame_bytes(routine: &Routine) -> usize {
    size_of::<Frame>()
        + routine.words.len() * size_of::<u64>()
        + routine.texts.len() * size_of::<Text>()
        + routine.arrays.len() * size_of::<crate::runtime::array::Array>()
}

impl Running<'_> {
    /// Calls a routine, and gives its first instruction.
    pub fn enter(&mut self, site_index: usize) -> Outcome<usize> {
        let site = &self.program.sites[site_index];
        let id = self.callee(site)?;
        let routine = &self.program.routines[id];
        let reentered = self.control.active[id] > 0;
        self.check_depth(routine, reentered)?;
        let arguments: Vec<_> = site
            .arguments
            .iter()
            .map(|&slot| self.state.get(slot))
            .collect();
        self.state
            .burn(30 + routine.words.len() + routine.texts.len());
        self.state.memory.charge(frame_bytes(routine))?;
        if self.has_own_channels(routine) {
            let channel = |(formal, argument): (&Formal, &Datum)| match (formal, argument) {
                (&Formal::Channel(own), &Datum::Real(passed)) => Some((passed as i64, own)),
                _ => None,
            };
            let passed: Vec<_> = routine
                .formals
                .iter()
                .zip(&arguments)
                .filter_map(channel)
                .collect();
            self.state
                .files
                .enter(&passed)
                .inspect_err(|_| self.state.memory.release(frame_bytes(routine)))?;
        }
        let saved = reentered.then(|| self.save(routine));
        self.push_frame(id, site_index);
        self.initialise(routine);
        for (&formal, argument) in routine.formals.iter().zip(arguments) {
            self.bind(routine, formal, argument, saved)
                .inspect_err(|_| self.unwind())?;
        }
        Ok(routine.entry)
    }

    /// A function that was passed as an argument is checked when it is called.
    fn callee(&self, site: &CallSite) -> Result<usize, Fault> {
        let id = match site.callee {
            Callee::Known(id) => return Ok(id),
            Callee::Held(reg) => self.state.int(reg) as usize,
        };
        let routine = self
            .program
            .routines
            .get(id)
            .ok_or(Cause::UndefinedFunction)?;
        if routine.formals.len() != site.arguments.len() {
            return Err(Cause::ArgumentCount.into());
        }
        let suits = |(formal, argument): (&Formal, &Slot)| matches!(formal, Formal::Value(slot) if slot.ty() == argument.ty());
        if routine.formals.iter().zip(&site.arguments).all(suits) {
            Ok(id)
        } else {
            Err(Cause::ArgumentType.into())
        }
    }

    fn check_depth(&self, routine: &Routine, reentered: bool) -> Result<(), Fault> {
        let rules = &self.state.dialect.rules.routines;
        let too_deep =
            |limit: usize| Err(Cause::CallsTooDeep.because(format!("the limit is {limit}")));
        if reentered && rules.recursion == Recursion::Fails {
            Err(Cause::Recursion.into())
        } else if routine.is_external && self.control.subprograms >= rules.deepest_subprograms {
            too_deep(rules.deepest_subprograms)
        } else if self.control.frames.len() >= self.state.settings.call_depth {
            too_deep(self.state.settings.call_depth)
        } else {
            Ok(())
        }
    }

    fn has_own_channels(&self, routine: &Routine) -> bool {
        routine.is_external && self.state.dialect.rules.routines.fresh_subprograms
    }

    /// Puts the routine's registers aside, and gives where its words and its strings start.
    fn save(&mut self, routine: &Routine) -> (usize, usize) {
        let state = &mut *self.state;
        let starts = (state.saved_words.len(), state.saved_texts.len());
        state
            .saved_words
            .extend(routine.words.iter().map(|reg| state.words[reg.index()]));
        state.saved_texts.extend(
            routine
                .texts
                .iter()
                .map(|reg| std::mem::take(&mut state.texts[reg.index()])),
        );
        starts
    }

    fn restore(&mut self, routine: &Routine) {
        let state = &mut *self.state;
        let words = state
            .saved_words
            .drain(state.saved_words.len() - routine.words.len()..);
        for (reg, word) in routine.words.iter().zip(words) {
            state.words[reg.index()] = word;
        }
        let texts = state
            .saved_texts
            .drain(state.saved_texts.len() - routine.texts.len()..);
        for (reg, text) in routine.texts.iter().zip(texts) {
            state.memory.release(footprint(&std::mem::replace(
                &mut state.texts[reg.index()],
                text,
            )));
        }
    }

    fn push_frame(&mut self, id: usize, site: usize) {
        let (routine, control) = (&self.program.routines[id], &mut *self.control);
        let handling = (!routine.is_formula).then(|| std::mem::take(&mut self.state.handling));
        let (pc, returns, loops) = (control.pc, control.returns.len(), control.loops.len());
        control.frames.push(Frame {
            routine: id,
            site,
            pc,
            handling,
            returns,
            loops,
        });
        control.returns.push(Return {
            pc: Return::BARRIER,
            loops: loops as u32,
        });
        control.active[id] += 1;
        control.subprograms += usize::from(routine.is_external);
    }

    fn initialise(&mut self, routine: &Routine) {
        let state = &mut *self.state;
        for reg in &routine.words {
            state.words[reg.index()] = self.program.words[reg.index()];
        }
        for reg in &routine.texts {
            state.texts[reg.index()].clear();
        }
        for &(reg, kind) in &routine.arrays {
            state.words[reg.index()] = state.arrays.allocate(kind) as u64;
        }
    }

    /// A reference to one of the routine's own registers must follow it to where it was saved.
    fn bind(
        &mut self,
        routine: &Routine,
        formal: Formal,
        argument: Datum,
        saved: Option<(usize, usize)>,
    ) -> Result<(), Fault> {
        let (reg, word) = match (formal, argument) {
            (Formal::Value(slot), argument) => return self.state.set(slot, argument),
            (Formal::WordReference(reg) | Formal::TextReference(reg), Datum::Int(word)) => {
                (reg, word as u64)
            }
            _ => return Ok(()),
        };
        let moved = match (Reference::decode(word), saved, formal) {
            (Reference::Register(own), Some((words, _)), Formal::WordReference(_)) => routine
                .words
                .binary_search(&Reg(own))
                .ok()
                .map(|index| words + index),
            (Reference::Register(own), Some((_, texts)), _) => routine
                .texts
                .binary_search(&TextReg(own))
                .ok()
                .map(|index| texts + index),
            _ => None,
        };
        self.state.words[reg.index()] =
            moved.map_or(word, |index| Reference::Saved(index).encode());
        Ok(())
    }

    /// Returns from the current routine, and gives the instruction after its call.
    pub fn leave(&mut self) -> Outcome<usize> {
        let frame = self
            .control
            .frames
            .last()
            .ok_or(Cause::Unopened("function or subprogram"))?;
        let (routine, site) = (
            &self.program.routines[frame.routine],
            &self.program.sites[frame.site],
        );
        if !routine.is_formula && self.state.handling.caught.is_some() {
            return Err(Cause::ErrorReturn.into());
        }
        let result = routine.result.map(|slot| self.state.get(slot));
        self.unwind();
        if let (Some(slot), Some(result)) = (site.result, result) {
            self.state.set(slot, result)?;
        }
        Ok(self.control.pc + 1)
    }

    /// Abandons the current routine, and goes back to its call.
    pub fn unwind(&mut self) {
        let Some(frame) = self.control.frames.pop() else {
            return;
        };
        let routine = &self.program.routines[frame.routine];
        self.control.pc = frame.pc;
        self.control.returns.truncate(frame.returns);
        self.control.loops.truncate(frame.loops);
        self.control.active[frame.routine] -= 1;
        self.control.subprograms -= usize::from(routine.is_external);
        if let Some(handling) = frame.handling {
            self.state.handling = handling;
        }
        if self.has_own_channels(routine) {
            self.state.leave_files();
        }
        for &(reg, _) in &routine.arrays {
            let handle = self.state.int(reg) as usize;
            if self
                .state
                .counters
                .is_some_and(|(counters, _)| counters == handle)
            {
                self.state.post_counters();
            }
            self.state.arrays.free(handle, &mut self.state.memory);
        }
        self.state.memory.release(frame_bytes(routine));
        if self.control.active[frame.routine] > 0 {
            self.restore(routine);
        }
    }
}
