//! Entering and leaving functions and subprograms.

mod reentry;

use super::control::{Frame, Return};
use super::program::{CallSite, Callee, Formal, Routine};
use super::running::Running;
use crate::dialect::rules::Recursion;
use crate::fault::{Cause, Fault};
use crate::runtime::image::Image;
use crate::runtime::{Datum, Outcome, Slot, State, Text};

/// What one call of a routine takes of the memory quota.
fn frame_bytes(routine: &Routine) -> usize {
    size_of::<Frame>()
        + routine.words.len() * size_of::<u64>()
        + routine.texts.len() * size_of::<Text>()
        + routine.arrays.len() * size_of::<crate::runtime::array::Array>()
}

/// What a caller puts aside: the reports of its uncleared error, and its PRINT USING image.
fn held_bytes(state: &State) -> usize {
    let caught = state.handling.caught.iter();
    let reports = caught.flat_map(|caught| &caught.reports);
    let image = state.console.printer.image.as_ref();
    let sizes = reports.map(|text| size_of::<String>() + text.len());
    sizes.chain(image.map(Image::footprint)).sum()
}

/// Each channel that a call passes, with the number that the subprogram knows it by.
fn passed_channels(routine: &Routine, arguments: &[Datum]) -> Vec<(i64, i64)> {
    let channel = |pair| match pair {
        (&Formal::Channel(own), &Datum::Real(passed)) => Some((passed as i64, own)),
        _ => None,
    };
    let pairs = routine.formals.iter().zip(arguments);
    pairs.filter_map(channel).collect()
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
        let bytes = frame_bytes(routine) + held_bytes(self.state);
        self.state.memory.charge(bytes)?;
        if self.has_own_channels(routine) {
            self.state
                .files
                .enter(&passed_channels(routine, &arguments))
                .inspect_err(|_| self.state.memory.release(bytes))?;
        }
        if reentered {
            self.save(routine);
        }
        self.push_frame(id, site_index);
        self.initialise(routine);
        let bound = (routine.formals.iter().zip(arguments))
            .try_for_each(|(&formal, argument)| self.bind(formal, argument));
        if reentered {
            self.follow_saved(routine);
        }
        bound.inspect_err(|_| self.unwind())?;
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
        let suits = |(formal, argument): (&Formal, &Slot)| match formal {
            Formal::Value(slot) => slot.ty() == argument.ty(),
            _ => false,
        };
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

    fn push_frame(&mut self, id: usize, site: usize) {
        let (routine, control) = (&self.program.routines[id], &mut *self.control);
        let handling = (!routine.is_formula).then(|| std::mem::take(&mut self.state.handling));
        let (pc, returns, loops) = (control.pc, control.returns.len(), control.loops.len());
        control.frames.push(Frame {
            routine: id,
            site,
            pc,
            handling,
            image: self.state.console.printer.image.take().map(Box::new),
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

    fn bind(&mut self, formal: Formal, argument: Datum) -> Result<(), Fault> {
        match (formal, argument) {
            (Formal::Value(slot), argument) => return self.state.set(slot, argument),
            (Formal::WordReference(reg) | Formal::TextReference(reg), Datum::Int(reference)) => {
                self.state.set_int(reg, reference);
            }
            _ => {}
        }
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
        self.state.console.printer.image = frame.image.map(|image| *image);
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
        let bytes = frame_bytes(routine) + held_bytes(self.state);
        self.state.memory.release(bytes);
        if self.control.active[frame.routine] > 0 {
            self.restore(routine);
        }
    }
}
