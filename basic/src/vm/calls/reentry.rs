//! Recursion. A routine that is entered again has its registers put aside, and every reference
//! to one of them that the new call can use must follow it there and back.

use crate::runtime::memory::footprint;
use crate::runtime::reference::Reference;
use crate::runtime::{Reg, State, TextReg};
use crate::vm::program::{Formal, Routine};
use crate::vm::running::Running;

impl Running<'_> {
    pub(super) fn save(&mut self, routine: &Routine) {
        let state = &mut *self.state;
        let words = routine.words.iter().map(|reg| state.words[reg.index()]);
        state.saved_words.extend(words);
        let take = |reg: &TextReg| std::mem::take(&mut state.texts[reg.index()]);
        state.saved_texts.extend(routine.texts.iter().map(take));
    }

    /// Points the parameters that the new call can see at the registers just saved.
    pub(super) fn follow_saved(&mut self, routine: &Routine) {
        let routines = &self.program.routines;
        let hosts = routine.hosts.iter().map(|&host| &routines[host]);
        for &formal in hosts.chain([routine]).flat_map(|owner| &owner.formals) {
            redirect(self.state, formal, |state, reference| {
                let Reference::Register(reg) = reference else {
                    return None;
                };
                let index = match formal {
                    Formal::TextReference(_) => routine.texts.binary_search(&TextReg(reg)),
                    _ => routine.words.binary_search(&Reg(reg)),
                };
                let first = first_saved(state, routine, formal);
                Some(Reference::Saved(first + index.ok()?))
            });
        }
    }

    /// Points the hosts' parameters back at the registers that are about to be restored.
    fn follow_restored(&mut self, routine: &Routine) {
        let routines = &self.program.routines;
        let hosts = routine.hosts.iter().map(|&host| &routines[host]);
        for &formal in hosts.flat_map(|host| &host.formals) {
            redirect(self.state, formal, |state, reference| {
                let Reference::Saved(index) = reference else {
                    return None;
                };
                let index = index.checked_sub(first_saved(state, routine, formal))?;
                Some(Reference::Register(match formal {
                    Formal::TextReference(_) => routine.texts.get(index)?.0,
                    _ => routine.words.get(index)?.0,
                }))
            });
        }
    }

    pub(super) fn restore(&mut self, routine: &Routine) {
        self.follow_restored(routine);
        let state = &mut *self.state;
        let first = state.saved_words.len() - routine.words.len();
        for (reg, word) in routine.words.iter().zip(state.saved_words.drain(first..)) {
            state.words[reg.index()] = word;
        }
        let first = state.saved_texts.len() - routine.texts.len();
        for (reg, text) in routine.texts.iter().zip(state.saved_texts.drain(first..)) {
            let inner = std::mem::replace(&mut state.texts[reg.index()], text);
            state.memory.release(footprint(&inner));
        }
    }
}

/// Where the routine's latest saved registers of a parameter's kind start.
fn first_saved(state: &State, routine: &Routine, formal: Formal) -> usize {
    match formal {
        Formal::TextReference(_) => state.saved_texts.len() - routine.texts.len(),
        _ => state.saved_words.len() - routine.words.len(),
    }
}

/// Changes a reference parameter, if what it refers to has moved.
fn redirect(
    state: &mut State,
    formal: Formal,
    moved: impl FnOnce(&State, Reference) -> Option<Reference>,
) {
    if let Formal::WordReference(reg) | Formal::TextReference(reg) = formal
        && let Some(reference) = moved(state, Reference::decode(state.words[reg.index()]))
    {
        state.words[reg.index()] = reference.encode();
    }
}
