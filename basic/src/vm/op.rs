//! The instruction set. Constants live in registers too, so every operand is a register.

use crate::runtime::arithmetic::IntOp;
use crate::runtime::call::Exit;
use crate::runtime::{Reg, TextReg};
use crate::syntax::ast::Relation;

/// A place in the code. While a program is being compiled it is a label's number.
pub type Address = u32;

/// `to` receives the result, and `target` is jumped to. Arithmetic is on reals unless named.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Op {
    Move {
        to: Reg,
        from: Reg,
    },
    /// Fails if the variable has no value.
    MoveDefined {
        to: Reg,
        from: Reg,
    },
    /// For a program with more constants than there are registers to spare.
    Constant {
        to: Reg,
        bits: [u32; 2],
    },

    Add {
        to: Reg,
        a: Reg,
        b: Reg,
    },
    Subtract {
        to: Reg,
        a: Reg,
        b: Reg,
    },
    Multiply {
        to: Reg,
        a: Reg,
        b: Reg,
    },
    Divide {
        to: Reg,
        a: Reg,
        b: Reg,
    },
    Power {
        to: Reg,
        a: Reg,
        b: Reg,
    },
    /// `a * b + c`, rounded and checked as two operations.
    MultiplyAdd {
        to: Reg,
        a: Reg,
        b: Reg,
        c: Reg,
    },
    /// `a * b - c`.
    MultiplySubtract {
        to: Reg,
        a: Reg,
        b: Reg,
        c: Reg,
    },
    /// `c - a * b`.
    SubtractProduct {
        to: Reg,
        a: Reg,
        b: Reg,
        c: Reg,
    },
    Floor {
        to: Reg,
        a: Reg,
    },
    Truncate {
        to: Reg,
        a: Reg,
    },
    Abs {
        to: Reg,
        a: Reg,
    },
    Sqrt {
        to: Reg,
        a: Reg,
    },
    Math {
        to: Reg,
        a: Reg,
        function: u32,
    },
    /// Rounds to a 16-bit integer, which stays a real.
    Narrow {
        to: Reg,
        a: Reg,
    },
    /// An integer operation on rounded reals, with a real result.
    Whole {
        op: IntOp,
        to: Reg,
        a: Reg,
        b: Reg,
    },

    IntAdd {
        to: Reg,
        a: Reg,
        b: Reg,
    },
    IntSubtract {
        to: Reg,
        a: Reg,
        b: Reg,
    },
    IntMultiply {
        to: Reg,
        a: Reg,
        b: Reg,
    },
    Int {
        op: IntOp,
        to: Reg,
        a: Reg,
        b: Reg,
    },
    IntToReal {
        to: Reg,
        a: Reg,
    },
    RealToInt {
        to: Reg,
        a: Reg,
    },

    Load {
        to: Reg,
        array: Reg,
        index: Reg,
    },
    Store {
        from: Reg,
        array: Reg,
        index: Reg,
    },
    /// A store that is the whole body of a loop on `index`, and may make its further passes too.
    Fill {
        from: Reg,
        array: Reg,
        index: Reg,
    },
    Load2 {
        to: Reg,
        array: Reg,
        row: Reg,
        column: Reg,
    },
    Store2 {
        from: Reg,
        array: Reg,
        row: Reg,
        column: Reg,
    },
    LoadText {
        to: TextReg,
        array: Reg,
        index: Reg,
    },
    StoreText {
        from: TextReg,
        array: Reg,
        index: Reg,
    },
    /// A reference to an element. The first `rank` subscripts count.
    Locate {
        rank: u8,
        to: Reg,
        array: Reg,
        subscripts: [Reg; 3],
    },
    LoadVia {
        to: Reg,
        reference: Reg,
    },
    StoreVia {
        from: Reg,
        reference: Reg,
    },
    LoadTextVia {
        to: TextReg,
        reference: Reg,
    },
    StoreTextVia {
        from: TextReg,
        reference: Reg,
    },

    CopyText {
        to: TextReg,
        from: TextReg,
    },
    /// As [`Op::Constant`].
    Literal {
        to: TextReg,
        index: u32,
    },
    Join {
        to: TextReg,
        a: TextReg,
        b: TextReg,
    },
    Slice {
        to: TextReg,
        text: TextReg,
        start: Reg,
        count: Reg,
    },
    /// The last `count` characters.
    Tail {
        to: TextReg,
        text: TextReg,
        count: Reg,
    },
    Length {
        to: Reg,
        text: TextReg,
    },
    Code {
        to: Reg,
        text: TextReg,
    },
    Character {
        to: TextReg,
        code: Reg,
    },

    Jump {
        target: Address,
    },
    JumpIfEqual {
        a: Reg,
        b: Reg,
        target: Address,
    },
    JumpIfUnequal {
        a: Reg,
        b: Reg,
        target: Address,
    },
    JumpIfLess {
        a: Reg,
        b: Reg,
        target: Address,
    },
    JumpIfAtMost {
        a: Reg,
        b: Reg,
        target: Address,
    },
    /// Compares an element of a list of reals with `b`.
    JumpIfElement {
        relation: Relation,
        array: Reg,
        index: Reg,
        b: Reg,
        target: Address,
    },
    JumpIfInt {
        relation: Relation,
        a: Reg,
        b: Reg,
        target: Address,
    },
    JumpIfText {
        relation: Relation,
        a: TextReg,
        b: TextReg,
        target: Address,
    },
    /// Takes one of the `count` jumps that follow it, or else the instruction after them.
    Switch {
        gosub: bool,
        selector: Reg,
        count: u32,
    },
    Gosub {
        target: Address,
    },
    Return,
    ReturnTo {
        target: Address,
    },

    /// Jumps if a loop that starts from `first` has no pass to make.
    SkipLoop {
        zero_is_upward: bool,
        first: Reg,
        limit: Reg,
        step: Reg,
        target: Address,
    },
    SkipIntLoop {
        first: Reg,
        limit: Reg,
        step: Reg,
        target: Address,
    },
    Next {
        variable: Reg,
        limit: Reg,
        step: Reg,
        target: Address,
    },
    /// For a step that is known to be positive.
    NextUp {
        variable: Reg,
        limit: Reg,
        step: Reg,
        target: Address,
    },
    NextInt {
        variable: Reg,
        limit: Reg,
        step: Reg,
        target: Address,
    },
    /// Changes nothing on the last pass. The step is in the register after the limit, and is
    /// unset while the loop is not active.
    NextWithin {
        variable: Reg,
        counter: Reg,
        limit: Reg,
        target: Address,
    },
    /// Opens a loop that pairs at run time. `target` is past its NEXT.
    OpenLoop {
        variable: Reg,
        limit: Reg,
        step: Reg,
        target: Address,
    },
    OpenBracketedLoop {
        variable: Reg,
        limit: Reg,
        step: Reg,
    },
    NextOpen {
        variable: Reg,
    },
    NextInnermost,

    Native {
        call: u32,
    },
    Call {
        site: u32,
    },
    Leave,
    /// Raises a fault that the compiler found.
    Fail {
        fault: u32,
    },
    OnError {
        target: Address,
    },
    OffError,
    Retry,
    ResumeNext,
    ResumeAt {
        target: Address,
    },
    Clear {
        unit: u32,
    },
    Exit(Exit),
    /// Ends a typed statement.
    Done,
}

impl Op {
    pub fn target_mut(&mut self) -> Option<&mut Address> {
        use Op::*;
        match self {
            Jump { target }
            | JumpIfEqual { target, .. }
            | JumpIfUnequal { target, .. }
            | JumpIfLess { target, .. }
            | JumpIfAtMost { target, .. }
            | JumpIfElement { target, .. }
            | JumpIfInt { target, .. }
            | JumpIfText { target, .. }
            | Gosub { target }
            | ReturnTo { target }
            | SkipLoop { target, .. }
            | SkipIntLoop { target, .. }
            | Next { target, .. }
            | NextUp { target, .. }
            | NextInt { target, .. }
            | NextWithin { target, .. }
            | OpenLoop { target, .. }
            | OnError { target }
            | ResumeAt { target } => Some(target),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_instruction_stays_small() {
        assert_eq!(size_of::<super::Op>(), 12);
    }
}
