//! Handing out registers: for variables, for constants and for temporary values.

use std::collections::HashMap;

use super::{Compiled, Compiler};
use crate::fault::Cause;
use crate::runtime::{Reg, Slot, Text, TextReg, Type};
use crate::vm::op::Op;

/// Constants get registers only while this few are in use, which leaves the rest for variables.
const ROOM_FOR_CONSTANTS: usize = 20_000;

#[derive(Debug, Default)]
pub struct Registers {
    constants: HashMap<u64, Reg>,
    literals: HashMap<String, TextReg>,
    pub pool: Pool,
}

/// The temporary registers of one routine. Each statement uses them afresh.
#[derive(Debug, Default)]
pub struct Pool {
    /// The routine whose calls they belong to.
    pub owner: Option<usize>,
    words: Vec<Reg>,
    texts: Vec<TextReg>,
    pub used: Used,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Used {
    words: usize,
    texts: usize,
}

impl Pool {
    pub fn of(owner: Option<usize>) -> Self {
        Self {
            owner,
            ..Self::default()
        }
    }
}

fn register(index: usize) -> Compiled<u16> {
    u16::try_from(index).map_err(|_| Cause::ProgramTooLarge.at(0))
}

impl Compiler {
    /// A register of its own, which each call of the owner starts afresh.
    pub(super) fn fresh_word(&mut self, first: u64, owner: Option<usize>) -> Compiled<Reg> {
        let reg = Reg(register(self.program.words.len())?);
        self.program.words.push(first);
        if let Some(owner) = owner {
            self.program.routines[owner].words.push(reg);
        }
        Ok(reg)
    }

    fn fresh_text(&mut self, first: Text, owner: Option<usize>) -> Compiled<TextReg> {
        let reg = TextReg(register(self.program.texts.len())?);
        self.program.texts.push(first);
        self.program.heap_bytes += 2 * size_of::<Text>();
        if let Some(owner) = owner {
            self.program.routines[owner].texts.push(reg);
        }
        Ok(reg)
    }

    pub(super) fn fresh(&mut self, ty: Type, first: u64, owner: Option<usize>) -> Compiled<Slot> {
        Ok(match ty {
            Type::Real => Slot::Real(self.fresh_word(first, owner)?),
            Type::Int => Slot::Int(self.fresh_word(first, owner)?),
            Type::Text => Slot::Text(self.fresh_text(Text::new(), owner)?),
        })
    }

    pub(super) fn temporary_word(&mut self) -> Compiled<Reg> {
        let pool = &self.registers.pool;
        if pool.used.words == pool.words.len() {
            let reg = self.fresh_word(0, pool.owner)?;
            self.registers.pool.words.push(reg);
        }
        let pool = &mut self.registers.pool;
        pool.used.words += 1;
        Ok(pool.words[pool.used.words - 1])
    }

    pub(super) fn temporary_text(&mut self) -> Compiled<TextReg> {
        let pool = &self.registers.pool;
        if pool.used.texts == pool.texts.len() {
            let reg = self.fresh_text(Text::new(), pool.owner)?;
            self.registers.pool.texts.push(reg);
        }
        let pool = &mut self.registers.pool;
        pool.used.texts += 1;
        Ok(pool.texts[pool.used.texts - 1])
    }

    pub(super) fn temporary(&mut self, ty: Type) -> Compiled<Slot> {
        self.destination(ty, None)
    }

    /// Where a result goes: straight into the variable that wants it, if that is of its type.
    pub(super) fn destination(&mut self, ty: Type, wish: Option<Slot>) -> Compiled<Slot> {
        Ok(match ty {
            Type::Real => Slot::Real(self.real_destination(wish)?),
            Type::Int => Slot::Int(self.int_destination(wish)?),
            Type::Text => Slot::Text(self.text_destination(wish)?),
        })
    }

    pub(super) fn real_destination(&mut self, wish: Option<Slot>) -> Compiled<Reg> {
        if let Some(Slot::Real(reg)) = wish {
            Ok(reg)
        } else {
            self.temporary_word()
        }
    }

    pub(super) fn int_destination(&mut self, wish: Option<Slot>) -> Compiled<Reg> {
        if let Some(Slot::Int(reg)) = wish {
            Ok(reg)
        } else {
            self.temporary_word()
        }
    }

    pub(super) fn text_destination(&mut self, wish: Option<Slot>) -> Compiled<TextReg> {
        if let Some(Slot::Text(reg)) = wish {
            Ok(reg)
        } else {
            self.temporary_text()
        }
    }

    pub(super) fn constant(&mut self, bits: u64) -> Compiled<Reg> {
        if let Some(&reg) = self.registers.constants.get(&bits) {
            return Ok(reg);
        }
        if self.program.words.len() >= ROOM_FOR_CONSTANTS {
            let to = self.temporary_word()?;
            self.emit(Op::Constant {
                to,
                bits: [bits as u32, (bits >> 32) as u32],
            });
            return Ok(to);
        }
        let reg = self.fresh_word(bits, None)?;
        self.registers.constants.insert(bits, reg);
        Ok(reg)
    }

    pub(super) fn real_constant(&mut self, value: f64) -> Compiled<Reg> {
        self.constant(value.to_bits())
    }

    pub(super) fn int_constant(&mut self, value: i64) -> Compiled<Reg> {
        self.constant(value as u64)
    }

    pub(super) fn literal(&mut self, text: &str) -> Compiled<TextReg> {
        if let Some(&reg) = self.registers.literals.get(text) {
            return Ok(reg);
        }
        let mut characters: Text = text.chars().collect();
        characters.shrink_to_fit();
        if self.program.texts.len() >= ROOM_FOR_CONSTANTS {
            let to = self.temporary_text()?;
            self.emit(Op::Literal {
                to,
                index: self.program.literals.len() as u32,
            });
            self.program.heap_bytes += size_of::<Text>() + size_of_val(&*characters);
            self.program.literals.push(characters);
            return Ok(to);
        }
        let reg = self.fresh_text(characters, None)?;
        self.registers.literals.insert(text.to_owned(), reg);
        Ok(reg)
    }

    /// The bits in a register, if it is a constant's.
    pub(super) fn constant_bits(&self, reg: Reg) -> Option<u64> {
        let bits = self.program.words[reg.index()];
        (self.registers.constants.get(&bits) == Some(&reg)).then_some(bits)
    }

    pub(super) fn constant_value(&self, slot: Slot) -> Option<f64> {
        match slot {
            Slot::Real(reg) => self.constant_bits(reg).map(f64::from_bits),
            Slot::Int(reg) => self.constant_bits(reg).map(|bits| bits as i64 as f64),
            Slot::Text(_) => None,
        }
    }

    /// Whether later code could change it: it is neither a constant nor a temporary.
    pub(super) fn is_variable(&self, slot: Slot) -> bool {
        let pool = &self.registers.pool;
        match slot {
            Slot::Text(reg) => pool.texts.binary_search(&reg).is_err(),
            Slot::Real(reg) | Slot::Int(reg) => {
                pool.words.binary_search(&reg).is_err() && self.constant_bits(reg).is_none()
            }
        }
    }
}
