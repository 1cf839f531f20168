//! A compiled program: its code, and the tables that the code refers to.

use std::ops::Range;
use std::time::Duration;

use super::op::Op;
use crate::fault::Fault;
use crate::runtime::arithmetic::Math;
use crate::runtime::array::ArrayKind;
use crate::runtime::items::DataItem;
use crate::runtime::{Native, Reg, Slot, Text, TextReg};

#[derive(Debug, Default)]
pub struct Program {
    pub code: Vec<Op>,
    /// In the order of their code.
    pub origins: Vec<Origin>,
    /// The first value of every register.
    pub words: Vec<u64>,
    pub texts: Vec<Text>,
    /// The arrays that last as long as the run, by the register that holds each one's handle.
    pub arrays: Vec<(Reg, ArrayKind)>,
    pub data: Vec<DataItem>,
    pub literals: Vec<Text>,
    pub maths: Vec<&'static Math>,
    pub natives: Vec<NativeCall>,
    pub operands: Vec<Slot>,
    pub sites: Vec<CallSite>,
    pub routines: Vec<Routine>,
    pub faults: Vec<Fault>,
    pub units: Vec<Unit>,
    pub variables: Vec<Variable>,
    pub cpu_limit: Option<Duration>,
    /// The bytes that the tables' entries own.
    pub heap_bytes: usize,
}

/// The statement that a stretch of code came from.
#[derive(Debug, Clone, Copy, Default)]
pub struct Origin {
    pub start: u32,
    /// Where the next statement starts, after any that this one contains.
    pub end: u32,
    /// The line's position in its text, from 1; 0 for a typed statement.
    pub row: u32,
    /// The line's number, or the last one before it.
    pub line: Option<u32>,
    pub unit: u16,
    pub starts_line: bool,
}

#[derive(Debug)]
pub struct NativeCall {
    pub run: Native,
    pub operands: Range<u32>,
    pub result: Option<Slot>,
}

#[derive(Debug)]
pub struct CallSite {
    pub callee: Callee,
    pub arguments: Vec<Slot>,
    pub result: Option<Slot>,
}

#[derive(Debug, Clone, Copy)]
pub enum Callee {
    Known(usize),
    /// The register holds the routine's number.
    Held(Reg),
}

/// A function or a subprogram. Its registers have fixed numbers, like all others, and are saved
/// only if it is entered again before it returns.
#[derive(Debug, Default)]
pub struct Routine {
    pub entry: usize,
    pub formals: Vec<Formal>,
    pub result: Option<Slot>,
    /// The registers that belong to one call of it, in ascending order.
    pub words: Vec<Reg>,
    pub texts: Vec<TextReg>,
    pub arrays: Vec<(Reg, ArrayKind)>,
    /// The routines around it, whose parameters it can use.
    pub hosts: Vec<usize>,
    /// It is one expression, whose errors belong to its caller's statement.
    pub is_formula: bool,
    pub is_external: bool,
}

#[derive(Debug, Clone, Copy)]
pub enum Formal {
    Value(Slot),
    /// The register holds a reference to a number, or to a string.
    WordReference(Reg),
    TextReference(Reg),
    Channel(i64),
}

/// The main program, or an external routine.
#[derive(Debug, Default)]
pub struct Unit {
    /// Empty for the main program.
    pub name: String,
    pub run_only: bool,
}

#[derive(Debug)]
pub struct Variable {
    pub name: String,
    pub unit: usize,
    pub storage: Storage,
    pub is_common: bool,
}

#[derive(Debug, Clone, Copy)]
pub enum Storage {
    Simple(Slot),
    Array(Reg),
}

impl Program {
    /// The statement that an instruction belongs to.
    pub fn origin(&self, pc: usize) -> Origin {
        let after = self
            .origins
            .partition_point(|origin| origin.start as usize <= pc);
        after
            .checked_sub(1)
            .map_or_else(Origin::default, |index| self.origins[index])
    }

    /// The lines that start at an instruction. There are several where some have no code.
    pub fn lines_at(&self, pc: usize) -> impl Iterator<Item = &Origin> {
        let first = self
            .origins
            .partition_point(|origin| (origin.start as usize) < pc);
        let here = self.origins[first..]
            .iter()
            .take_while(move |origin| origin.start as usize == pc);
        here.filter(|origin| origin.starts_line)
    }

    /// What it takes of the memory quota, apart from its registers.
    pub fn footprint(&self) -> usize {
        size_of_val(&*self.code)
            + size_of_val(&*self.origins)
            + size_of_val(&*self.natives)
            + size_of_val(&*self.operands)
            + size_of_val(&*self.sites)
            + size_of_val(&*self.routines)
            + size_of_val(&*self.variables)
            + 2 * size_of_val(&*self.words)
            + self.heap_bytes
    }
}
