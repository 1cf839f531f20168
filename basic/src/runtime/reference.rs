//! References to variables, as reference parameters and FIELD hold them.

use super::memory::Memory;
use super::{State, Text};
use crate::fault::{Cause, Fault};

/// Where a number or a string lives. The instruction that follows it knows which of the two.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reference {
    Register(u16),
    /// A register of a routine that has since been entered again.
    Saved(usize),
    Element {
        array: usize,
        index: usize,
    },
}

const SAVED: u64 = 1 << 62;
const ELEMENT: u64 = 1 << 63;
const INDEX_BITS: u32 = 40;

impl Reference {
    /// A register's reference is its own number, which the inner loop can follow at once.
    pub fn encode(self) -> u64 {
        match self {
            Reference::Register(reg) => u64::from(reg),
            Reference::Saved(index) => SAVED | index as u64,
            Reference::Element { array, index } => {
                ELEMENT | (array as u64) << INDEX_BITS | index as u64
            }
        }
    }

    pub fn decode(word: u64) -> Self {
        let index = (word & ((1 << INDEX_BITS) - 1)) as usize;
        if word & ELEMENT != 0 {
            Reference::Element {
                array: ((word & !ELEMENT) >> INDEX_BITS) as usize,
                index,
            }
        } else if word & SAVED != 0 {
            Reference::Saved(index)
        } else {
            Reference::Register(word as u16)
        }
    }
}

fn dangling() -> Fault {
    Cause::Subscript.because("the element no longer exists")
}

impl State {
    pub fn word_at(&mut self, reference: Reference) -> Result<&mut u64, Fault> {
        let word = match reference {
            Reference::Register(reg) => self.words.get_mut(usize::from(reg)),
            Reference::Saved(index) => self.saved_words.get_mut(index),
            Reference::Element { array, index } => self
                .arrays
                .all
                .get_mut(array)
                .and_then(|array| array.words.get_mut(index)),
        };
        word.ok_or_else(dangling)
    }

    fn text_place(&mut self, reference: Reference) -> Result<(&mut Text, &mut Memory), Fault> {
        let text = match reference {
            Reference::Register(reg) => self.texts.get_mut(usize::from(reg)),
            Reference::Saved(index) => self.saved_texts.get_mut(index),
            Reference::Element { array, index } => self
                .arrays
                .all
                .get_mut(array)
                .and_then(|array| array.texts.get_mut(index)),
        };
        Ok((text.ok_or_else(dangling)?, &mut self.memory))
    }

    pub fn text_at(&mut self, reference: Reference) -> Result<Text, Fault> {
        Ok(self.text_place(reference)?.0.clone())
    }

    pub fn set_text_at(&mut self, reference: Reference, text: Text) -> Result<(), Fault> {
        self.admit_length(text.len())?;
        let (place, memory) = self.text_place(reference)?;
        memory.assign(place, text)
    }
}
