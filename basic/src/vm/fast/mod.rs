//! The inner loop. It does the usual case of each frequent instruction, and declines any other
//! before changing anything; [`super::slow`] then does that instruction in full.

mod cursor;
mod fill;
mod flow;
mod places;
mod text;

use std::ops::ControlFlow::{self, Break, Continue};

use self::cursor::Cursor;
use super::control::{Control, OpenLoop};
use super::op::{Address, Op};
use super::program::Program;
use crate::dialect::rules::{Loops, Rules};
use crate::runtime::arithmetic::{exact, quick_floor, round};
use crate::runtime::array::Array;
use crate::runtime::value::REGISTERS;
use crate::runtime::{Reg, State, Text};

/// Why the inner loop stopped.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pause {
    OutOfFuel,
    /// At an instruction that it did not do.
    Declined,
}

enum Flow {
    Next,
    Jump(Address),
}

/// What ends a straight run of instructions.
enum Turn {
    Jump(Address),
    /// The instruction last fetched is still to be done.
    Declined,
    /// There are no more.
    End,
}

/// What the instructions work on. Its methods are all inlined, so its fields stay in registers.
struct Fast<'a> {
    words: &'a mut [u64; REGISTERS],
    texts: &'a mut [Text],
    arrays: &'a mut [Array],
    control: &'a mut Control,
    program: &'a Program,
    rules: &'a Rules,
    limits: &'a Limits,
    cursor: Cursor<'a>,
    /// A copy of the last of `control.loops`, which is quicker to reach.
    innermost: OpenLoop,
    /// What the last NEXT left in its variable.
    count: f64,
    range: Range,
}

/// What the dialect and the host allow, in the form that is cheapest to test.
#[derive(Debug, Clone, Copy)]
pub struct Limits {
    range: Range,
    pub gosubs: usize,
    pub loops: usize,
    /// RETURN closes the loops that its subroutine opened.
    pub return_closes_loops: bool,
}

impl Limits {
    pub fn of(state: &State) -> Self {
        let rules = &state.dialect.rules;
        let (least, most) = (
            magnitude(rules.numbers.smallest),
            magnitude(rules.numbers.largest),
        );
        Self {
            range: Range {
                least,
                span: most - least,
            },
            gosubs: state.settings.call_depth.min(rules.routines.deepest_gosub),
            loops: state.settings.call_depth,
            return_closes_loops: rules.loops == Loops::Stacked,
        }
    }
}

/// The magnitudes that a real other than zero may have.
#[derive(Debug, Clone, Copy)]
struct Range {
    least: u64,
    span: u64,
}

/// Bits that order as the absolute value does, with infinity and NaN above all others.
#[inline(always)]
fn magnitude(value: f64) -> u64 {
    value.to_bits() << 1
}

/// Runs until the fuel is spent or an instruction is declined; with `ONCE`, one instruction.
#[inline(never)]
pub fn run<const ONCE: bool>(
    program: &Program,
    limits: &Limits,
    state: &mut State,
    control: &mut Control,
) -> Pause {
    let cursor = Cursor::new(&program.code, control.pc, state.fuel);
    let (Some(words), Some(cursor)) = (state.words.first_chunk_mut(), cursor) else {
        return Pause::Declined;
    };
    let mut fast = Fast {
        words,
        texts: &mut state.texts,
        arrays: &mut state.arrays.all,
        cursor,
        count: 0.0,
        innermost: control.innermost_loop(),
        control,
        program,
        rules: &state.dialect.rules,
        limits,
        range: limits.range,
    };
    let pause = loop {
        match fast.straight_run::<ONCE>() {
            Continue(()) if !ONCE => {}
            Break(Turn::Jump(target)) if fast.cursor.jump(target as usize) && !ONCE => {}
            Continue(()) | Break(Turn::Jump(_)) => {
                std::hint::cold_path();
                break Pause::OutOfFuel;
            }
            Break(Turn::Declined) => {
                std::hint::cold_path();
                (fast.control.pc, state.fuel) = (fast.cursor.pc() - 1, fast.cursor.fuel() + 1);
                return Pause::Declined;
            }
            Break(Turn::End) => {
                std::hint::cold_path();
                break Pause::Declined;
            }
        }
    };
    (fast.control.pc, state.fuel) = (fast.cursor.pc(), fast.cursor.fuel());
    pause
}

impl Fast<'_> {
    /// Does a few instructions, up to a jump. Each has a copy of the dispatch to itself, since a
    /// processor takes an indirect jump much sooner if it usually goes to the same place.
    #[inline(always)]
    fn straight_run<const ONCE: bool>(&mut self) -> ControlFlow<Turn> {
        if !ONCE {
            self.step::<ONCE>()?;
            self.step::<ONCE>()?;
            self.step::<ONCE>()?;
        }
        self.step::<ONCE>()
    }

    #[inline(always)]
    fn step<const ONCE: bool>(&mut self) -> ControlFlow<Turn> {
        let Some(op) = self.cursor.fetch() else {
            return Break(Turn::End);
        };
        match self.execute::<ONCE>(op) {
            Some(Flow::Next) => Continue(()),
            Some(Flow::Jump(target)) => Break(Turn::Jump(target)),
            None => Break(Turn::Declined),
        }
    }

    #[inline(always)]
    fn execute<const ONCE: bool>(&mut self, op: &Op) -> Option<Flow> {
        match *op {
            Op::Move { to, from } => self.put(to, self.word(from)),
            Op::MoveDefined { to, from } => {
                self.put_real(to, Some(self.real(from)).filter(|value| !value.is_nan())?)
            }
            Op::Add { to, a, b } => self.result(to, self.real(a) + self.real(b)),
            Op::Subtract { to, a, b } => self.result(to, self.real(a) - self.real(b)),
            Op::Multiply { to, a, b } => self.result(to, self.real(a) * self.real(b)),
            Op::Divide { to, a, b } => self.result(to, self.real(a) / self.real(b)),
            Op::MultiplyAdd { to, a, b, c } => self.result(to, self.product(a, b)? + self.real(c)),
            Op::MultiplySubtract { to, a, b, c } => {
                self.result(to, self.product(a, b)? - self.real(c))
            }
            Op::SubtractProduct { to, a, b, c } => {
                self.result(to, self.real(c) - self.product(a, b)?)
            }
            Op::Power { to, a, b } => self.power(to, self.real(a), self.real(b)),
            Op::Floor { to, a } => self.put_real(to, quick_floor(self.real(a))?),
            Op::Truncate { to, a } => {
                self.put_real(to, quick_floor(self.real(a).abs())?.copysign(self.real(a)))
            }
            Op::Abs { to, a } => self.result(to, self.real(a).abs()),
            Op::Sqrt { to, a } => self.result(to, self.real(a).sqrt()),
            Op::Math { to, a, function } => self.math(to, function, self.real(a)),
            Op::Narrow { to, a } => {
                self.put_real(to, i16::try_from(exact(round(self.real(a)))?).ok()?.into())
            }
            Op::Whole { op, to, a, b } => {
                self.put_real(to, op.checked(self.whole(a)?, self.whole(b)?)? as f64)
            }

            Op::IntAdd { to, a, b } => self.put_int(to, self.int(a).checked_add(self.int(b))?),
            Op::IntSubtract { to, a, b } => self.put_int(to, self.int(a).checked_sub(self.int(b))?),
            Op::IntMultiply { to, a, b } => self.put_int(to, self.int(a).checked_mul(self.int(b))?),
            Op::Int { op, to, a, b } => self.put_int(to, op.checked(self.int(a), self.int(b))?),
            Op::IntToReal { to, a } => self.put_real(to, self.int(a) as f64),
            Op::RealToInt { to, a } => self.put_int(to, self.whole(a)?),

            Op::Load { to, array, index } => {
                let word = *self.element(array, index)?;
                self.put(to, word)
            }
            Op::Store { from, array, index } => {
                *self.element(array, index)? = self.word(from);
                Some(Flow::Next)
            }
            Op::Fill { from, array, index } => {
                *self.element(array, index)? = self.word(from);
                if !ONCE {
                    self.fill(from, array, index);
                }
                Some(Flow::Next)
            }
            Op::Load2 {
                to,
                array,
                row,
                column,
            } => {
                let word = *self.cell(array, row, column)?;
                self.put(to, word)
            }
            Op::Store2 {
                from,
                array,
                row,
                column,
            } => {
                *self.cell(array, row, column)? = self.word(from);
                Some(Flow::Next)
            }
            Op::Locate {
                rank,
                to,
                array,
                subscripts,
            } => self.put(to, self.locate(array, rank, subscripts)?.encode()),
            Op::LoadVia { to, reference } => {
                let word = *self.referent(reference)?;
                self.put(to, word)
            }
            Op::StoreVia { from, reference } => {
                *self.referent(reference)? = self.word(from);
                Some(Flow::Next)
            }

            Op::LoadText { to, array, index } => {
                self.load_text(to, self.subscripted(array, index)?)
            }
            Op::StoreText { from, array, index } => {
                self.store_text(from, self.subscripted(array, index)?)
            }
            Op::LoadTextVia { to, reference } => {
                self.load_text(to, self.referred_element(reference)?)
            }
            Op::StoreTextVia { from, reference } => {
                self.store_text(from, self.referred_element(reference)?)
            }
            Op::CopyText { to, from } => self.copy_text(to, from),
            Op::Join { to, a, b } => self.join(to, a, b),
            Op::Slice {
                to,
                text,
                start,
                count,
            } => self.slice(to, text, start, count),
            Op::Tail { to, text, count } => self.tail(to, text, count),
            Op::Length { to, text } => {
                self.put_real(to, self.texts.get(text.index())?.len() as u32 as f64)
            }
            Op::Code { to, text } => self.code(to, text),
            Op::Character { to, code } => self.character(to, code),

            Op::Jump { target } => Some(Flow::Jump(target)),
            Op::JumpIfEqual { a, b, target } => self.branch(a, b, target, |a, b| a == b),
            Op::JumpIfUnequal { a, b, target } => self.branch(a, b, target, |a, b| a != b),
            Op::JumpIfLess { a, b, target } => self.branch(a, b, target, |a, b| a < b),
            Op::JumpIfAtMost { a, b, target } => self.branch(a, b, target, |a, b| a <= b),
            Op::JumpIfElement {
                relation,
                array,
                index,
                b,
                target,
            } => {
                let element = f64::from_bits(*self.element(array, index)?);
                jump_if(relation.holds(element.partial_cmp(&self.real(b))?), target)
            }
            Op::JumpIfInt {
                relation,
                a,
                b,
                target,
            } => jump_if(relation.holds(self.int(a).cmp(&self.int(b))), target),
            Op::JumpIfText {
                relation,
                a,
                b,
                target,
            } => jump_if(relation.holds(self.compare(a, b)?), target),
            Op::Switch {
                gosub,
                selector,
                count,
            } => self.switch(gosub, selector, count),
            Op::Gosub { target } => self.gosub(self.cursor.pc(), target),
            Op::Return => self.return_from_gosub(),

            Op::SkipLoop {
                zero_is_upward,
                first,
                limit,
                step,
                target,
            } => self.skip_loop(zero_is_upward, first, limit, step, target),
            Op::SkipIntLoop {
                first,
                limit,
                step,
                target,
            } => jump_if(
                flow::passed(self.int(first), self.int(limit), self.int(step)),
                target,
            ),
            Op::Next {
                variable,
                limit,
                step,
                target,
            } => self.next(variable, limit, step, target),
            Op::NextUp {
                variable,
                limit,
                step,
                target,
            } => self.next_up(variable, limit, step, target),
            Op::NextInt {
                variable,
                limit,
                step,
                target,
            } => self.next_int(variable, limit, step, target),
            Op::NextWithin {
                variable,
                counter,
                limit,
                target,
            } => self.next_within(variable, counter, limit, target),
            Op::OpenLoop {
                variable,
                limit,
                step,
                target,
            } => self.open_loop(variable, limit, step, target),
            Op::OpenBracketedLoop {
                variable,
                limit,
                step,
            } => self.open_bracketed_loop(variable, limit, step),
            Op::NextOpen { variable } => self.next_open(Some(variable)),
            Op::NextInnermost => self.next_open(None),

            // Named one by one, so that the jump table needs no range check.
            Op::Constant { .. }
            | Op::Literal { .. }
            | Op::ReturnTo { .. }
            | Op::Native { .. }
            | Op::Call { .. }
            | Op::Leave
            | Op::Fail { .. }
            | Op::OnError { .. }
            | Op::OffError
            | Op::Retry
            | Op::ResumeNext
            | Op::ResumeAt { .. }
            | Op::Clear { .. }
            | Op::Exit(_)
            | Op::Done => None,
        }
    }

    #[inline(always)]
    fn word(&self, reg: Reg) -> u64 {
        self.words[reg.index()]
    }

    #[inline(always)]
    fn real(&self, reg: Reg) -> f64 {
        f64::from_bits(self.word(reg))
    }

    #[inline(always)]
    fn int(&self, reg: Reg) -> i64 {
        self.word(reg) as i64
    }

    /// A real that needs no rounding.
    #[inline(always)]
    fn whole(&self, reg: Reg) -> Option<i64> {
        exact(self.real(reg))
    }

    #[inline(always)]
    fn put(&mut self, to: Reg, word: u64) -> Option<Flow> {
        self.words[to.index()] = word;
        Some(Flow::Next)
    }

    #[inline(always)]
    fn put_real(&mut self, to: Reg, value: f64) -> Option<Flow> {
        self.put(to, value.to_bits())
    }

    #[inline(always)]
    fn put_int(&mut self, to: Reg, value: i64) -> Option<Flow> {
        self.put(to, value as u64)
    }

    /// One comparison covers overflow, underflow and an unset operand.
    #[inline(always)]
    fn checked(&self, value: f64) -> Option<f64> {
        if magnitude(value).wrapping_sub(self.range.least) > self.range.span {
            std::hint::cold_path();
            if value != 0.0 {
                return None;
            }
        }
        Some(value)
    }

    #[inline(always)]
    fn result(&mut self, to: Reg, value: f64) -> Option<Flow> {
        self.put_real(to, self.checked(value)?)
    }

    #[inline(always)]
    fn product(&self, a: Reg, b: Reg) -> Option<f64> {
        self.checked(self.real(a) * self.real(b))
    }

    #[inline(always)]
    fn power(&mut self, to: Reg, base: f64, exponent: f64) -> Option<Flow> {
        let value = (base > 0.0 && !exponent.is_nan()).then(|| base.powf(exponent))?;
        self.cursor.burn(20);
        self.result(to, Some(value).filter(|&value| value != 0.0)?)
    }

    #[inline(always)]
    fn math(&mut self, to: Reg, function: u32, argument: f64) -> Option<Flow> {
        let function = self.program.maths.get(function as usize)?;
        let value = (function.apply)(argument);
        self.cursor.burn(10);
        if argument.is_nan() || value == 0.0 && function.never_zero {
            return None;
        }
        self.result(to, value)
    }
}

#[inline(always)]
fn jump_if(taken: bool, target: Address) -> Option<Flow> {
    Some(if taken {
        Flow::Jump(target)
    } else {
        Flow::Next
    })
}
