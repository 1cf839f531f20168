//! Each instruction in full: the rare ones, and the cases that the inner loop declines.

use super::control::Return;
use super::op::Op;
use super::running::Running;
use crate::fault::{Cause, Fault};
use crate::runtime::arithmetic::{self, Math, RealOp, defined};
use crate::runtime::call::Exit;
use crate::runtime::reference::Reference;
use crate::runtime::{Call, Datum, Outcome, Reg, Slot, State, Text, TextReg, Trap, strings};

const SQUARE_ROOT: Math = Math::new(f64::sqrt).undefined(Cause::NegativeRoot);

/// What leaving the inner loop and coming back costs, in fuel.
const OVERHEAD: usize = 10;

impl Running<'_> {
    /// Does the current instruction. If it traps, it is still the current one.
    pub fn step(&mut self) -> Outcome<()> {
        self.state.burn(OVERHEAD);
        let op = self
            .program
            .code
            .get(self.control.pc)
            .copied()
            .unwrap_or(Op::Exit(Exit::LastLine));
        let outcome = self.transfer(op);
        if !self.state.events.is_empty() {
            self.report_events();
        }
        self.control.pc = outcome?.unwrap_or(self.control.pc + 1);
        Ok(())
    }

    /// Does an instruction, and gives the next one if that does not simply follow.
    fn transfer(&mut self, op: Op) -> Outcome<Option<usize>> {
        let state = &mut *self.state;
        match op {
            Op::Native { call } => self.native(call as usize)?,
            Op::Call { site } => return self.enter(site as usize).map(Some),
            Op::Leave => return self.leave().map(Some),
            Op::Fail { fault } => return Err(self.program.faults[fault as usize].clone().into()),
            Op::Exit(exit) => return Err(Trap::Exit(exit)),
            Op::Done => return Err(Trap::Done),
            Op::Clear { unit } => self.clear(unit as usize)?,
            Op::OnError { target } => state.handling.handler = Some(target),
            Op::OffError => self.stop_handling()?,
            Op::Retry => return Ok(Some(self.resume()?.start as usize)),
            Op::ResumeNext => return Ok(Some(self.resume()?.end as usize)),
            Op::ResumeAt { target } => return self.resume().map(|_| Some(target as usize)),
            Op::Switch {
                gosub,
                selector,
                count,
            } => return self.switch(gosub, selector, count).map(Some),
            Op::Gosub { .. } => return Err(self.gosub_too_deep().into()),
            Op::Return => return Err(Cause::ReturnWithoutGosub.into()),
            Op::ReturnTo { target } => {
                let pending = self
                    .control
                    .returns
                    .pop_if(|pending| pending.pc != Return::BARRIER);
                self.control
                    .loops
                    .truncate(pending.ok_or(Cause::ReturnWithoutGosub)?.loops as usize);
                return Ok(Some(target as usize));
            }
            Op::Next { variable, step, .. } | Op::NextUp { variable, step, .. } => {
                state.compute(RealOp::Add, variable, variable, step)?;
            }
            Op::NextInt { .. } => return Err(Cause::IntegerOverflow.into()),
            Op::NextWithin { .. } => return Err(Cause::NextWithoutFor.into()),
            Op::OpenLoop { .. } | Op::OpenBracketedLoop { .. } => {
                return Err(Cause::CallsTooDeep
                    .because("too many FOR loops are open")
                    .into());
            }
            Op::NextOpen { variable } => return self.next_open(Some(variable)),
            Op::NextInnermost => return self.next_open(None),
            Op::MoveDefined { .. }
            | Op::JumpIfEqual { .. }
            | Op::JumpIfUnequal { .. }
            | Op::JumpIfLess { .. }
            | Op::JumpIfAtMost { .. } => {
                return Err(Cause::Unset.into());
            }
            Op::JumpIfElement {
                relation,
                array,
                index,
                b,
                target,
            } => {
                let at = state.subscripted(array, [index])?;
                let order = f64::from_bits(*state.word_at(at)?).partial_cmp(&state.real(b));
                let holds = relation.holds(order.ok_or(Cause::Unset)?);
                return Ok(holds.then_some(target as usize));
            }
            Op::Math { to, a, function } => {
                state.apply(self.program.maths[function as usize], to, a)?
            }
            Op::Literal { to, index } => {
                let text = self.program.literals[index as usize].clone();
                state.memory.assign(&mut state.texts[to.index()], text)?;
            }
            _ => state.operate(op)?,
        }
        Ok(None)
    }

    fn native(&mut self, index: usize) -> Outcome<()> {
        let native = &self.program.natives[index];
        let args =
            &self.program.operands[native.operands.start as usize..native.operands.end as usize];
        let wanted = native.result.map(Slot::ty).unwrap_or_default();
        let datum = (native.run)(&mut Call {
            state: self.state,
            args,
            wanted,
        })?;
        self.state.clear_progress();
        if let Some(result) = native.result {
            self.state.set(result, datum)?;
        }
        Ok(())
    }

    fn gosub_too_deep(&self) -> Fault {
        Cause::GosubTooDeep.because(format!("the limit is {}", self.limits.gosubs))
    }

    fn switch(&mut self, gosub: bool, selector: Reg, count: u32) -> Outcome<usize> {
        let choice = self
            .state
            .dialect
            .rules
            .indexes
            .apply(defined(self.state.real(selector))?);
        let outside = self.control.pc + count as usize + 1;
        if !(1.0..=f64::from(count)).contains(&choice) {
            return Ok(outside);
        }
        if gosub {
            if self.control.returns.len() >= self.limits.gosubs {
                return Err(self.gosub_too_deep().into());
            }
            let loops = self.control.loops.len() as u32;
            self.control.returns.push(Return {
                pc: outside as u32 + 1,
                loops,
            });
        }
        Ok(self.control.pc + choice as usize)
    }

    /// Closes the loops inside the variable's and tries again, or else ends a loop that overflows.
    fn next_open(&mut self, variable: Option<Reg>) -> Outcome<Option<usize>> {
        let floor = self.control.frames.last().map_or(0, |frame| frame.loops);
        let loops = &mut self.control.loops;
        let index = loops
            .iter()
            .rposition(|open| variable.is_none_or(|wanted| wanted == open.variable));
        let index = index
            .filter(|&index| index >= floor)
            .ok_or(Cause::NextWithoutFor)?;
        if index + 1 < loops.len() {
            loops.truncate(index + 1);
            return Ok(Some(self.control.pc));
        }
        let open = loops[index];
        let value =
            self.state
                .arithmetic(RealOp::Add, self.state.real(open.variable), open.step)?;
        self.state.set_real(open.variable, value);
        loops.pop();
        Ok(None)
    }
}

impl State {
    /// Does an instruction that only computes.
    fn operate(&mut self, op: Op) -> Result<(), Fault> {
        use RealOp::*;
        use arithmetic::IntOp;
        match op {
            Op::Constant {
                to,
                bits: [low, high],
            } => {
                self.words[to.index()] = u64::from(high) << 32 | u64::from(low);
                Ok(())
            }
            Op::Add { to, a, b } => self.compute(Add, to, a, b),
            Op::Subtract { to, a, b } => self.compute(Subtract, to, a, b),
            Op::Multiply { to, a, b } => self.compute(Multiply, to, a, b),
            Op::Divide { to, a, b } => self.compute(Divide, to, a, b),
            Op::Power { to, a, b } => self.compute(Power, to, a, b),
            Op::MultiplyAdd { to, a, b, c } => self.fused(to, [a, b, c], 1.0, 1.0),
            Op::MultiplySubtract { to, a, b, c } => self.fused(to, [a, b, c], 1.0, -1.0),
            Op::SubtractProduct { to, a, b, c } => self.fused(to, [a, b, c], -1.0, 1.0),
            Op::Floor { to, a } => self.apply(&Math::new(f64::floor), to, a),
            Op::Truncate { to, a } => self.apply(&Math::new(f64::trunc), to, a),
            Op::Abs { to, a } => self.apply(&Math::new(f64::abs), to, a),
            Op::Sqrt { to, a } => self.apply(&SQUARE_ROOT, to, a),
            Op::Narrow { to, a } => {
                self.set(Slot::Real(to), arithmetic::narrow(self.real(a))?.into())
            }
            Op::RealToInt { to, a } => self.set(Slot::Int(to), self.real(a).into()),
            Op::Whole { op, to, a, b } => {
                let (a, b) = (
                    arithmetic::to_int(self.real(a))?,
                    arithmetic::to_int(self.real(b))?,
                );
                self.set(Slot::Real(to), Datum::Int(op.apply(a, b)?))
            }
            Op::IntAdd { to, a, b } => self.compute_int(IntOp::Add, to, a, b),
            Op::IntSubtract { to, a, b } => self.compute_int(IntOp::Subtract, to, a, b),
            Op::IntMultiply { to, a, b } => self.compute_int(IntOp::Multiply, to, a, b),
            Op::Int { op, to, a, b } => self.compute_int(op, to, a, b),
            _ => self.move_data(op),
        }
    }

    /// Does an instruction on elements, references or strings.
    fn move_data(&mut self, op: Op) -> Result<(), Fault> {
        match op {
            Op::Load { to, array, index } => self
                .subscripted(array, [index])
                .and_then(|at| self.load(to, at)),
            Op::Store { from, array, index } | Op::Fill { from, array, index } => self
                .subscripted(array, [index])
                .and_then(|at| self.store(from, at)),
            Op::Load2 {
                to,
                array,
                row,
                column,
            } => self
                .subscripted(array, [row, column])
                .and_then(|at| self.load(to, at)),
            Op::Store2 {
                from,
                array,
                row,
                column,
            } => self
                .subscripted(array, [row, column])
                .and_then(|at| self.store(from, at)),
            Op::LoadText { to, array, index } => self
                .subscripted(array, [index])
                .and_then(|at| self.load_text(to, at)),
            Op::StoreText { from, array, index } => self
                .subscripted(array, [index])
                .and_then(|at| self.store_text(from, at)),
            Op::Locate {
                rank,
                to,
                array,
                subscripts,
            } => {
                let subscripts = subscripts.map(|reg| self.real(reg));
                let at = self.element(self.int(array) as usize, &subscripts[..rank.into()])?;
                self.words[to.index()] = at.encode();
                Ok(())
            }
            Op::LoadVia { to, reference } => self.load(to, self.reference(reference)),
            Op::StoreVia { from, reference } => self.store(from, self.reference(reference)),
            Op::LoadTextVia { to, reference } => self.load_text(to, self.reference(reference)),
            Op::StoreTextVia { from, reference } => {
                self.store_text(from, self.reference(reference))
            }
            Op::CopyText { to, from } => self.fill_text(to, self.texts[from.index()].clone()),
            Op::Join { to, a, b } => self.fill_text(
                to,
                [a, b]
                    .map(|reg| self.texts[reg.index()].as_slice())
                    .concat(),
            ),
            Op::Slice {
                to,
                text,
                start,
                count,
            } => {
                let offset = self
                    .natural(start)?
                    .checked_sub(1)
                    .ok_or(Cause::BadArgument)?;
                let text = &self.texts[text.index()];
                let part = strings::part(text.len(), offset, self.natural(count)?);
                self.fill_text(to, text[part].to_vec())
            }
            Op::Tail { to, text, count } => {
                let text = &self.texts[text.index()];
                let start = text.len().saturating_sub(self.natural(count)?);
                self.fill_text(to, text[start..].to_vec())
            }
            Op::Code { to, text } => {
                let empty = || Cause::BadArgument.because("the string is empty");
                let first = *self.texts[text.index()].first().ok_or_else(empty)?;
                self.set_real(to, self.dialect.rules.strings.charset.code(first).into());
                Ok(())
            }
            Op::Character { to, code } => {
                let code = u8::try_from(self.natural(code)?).map_err(|_| Cause::BadArgument)?;
                self.fill_text(to, vec![self.dialect.rules.strings.charset.character(code)])
            }
            _ => Err(Cause::HostFailure.because(format!("the machine cannot do {op:?}"))),
        }
    }

    fn compute(&mut self, op: RealOp, to: Reg, a: Reg, b: Reg) -> Result<(), Fault> {
        self.arithmetic(op, self.real(a), self.real(b))
            .map(|value| self.set_real(to, value))
    }

    fn compute_int(&mut self, op: arithmetic::IntOp, to: Reg, a: Reg, b: Reg) -> Result<(), Fault> {
        op.apply(self.int(a), self.int(b))
            .map(|value| self.set_int(to, value))
    }

    /// The product of two registers and the value of a third, each with a sign, added.
    fn fused(
        &mut self,
        to: Reg,
        [a, b, c]: [Reg; 3],
        product_sign: f64,
        sign: f64,
    ) -> Result<(), Fault> {
        let product = self.arithmetic(RealOp::Multiply, self.real(a), self.real(b))?;
        let sum = self.arithmetic(RealOp::Add, product_sign * product, sign * self.real(c));
        sum.map(|sum| self.set_real(to, sum))
    }

    fn apply(&mut self, function: &Math, to: Reg, a: Reg) -> Result<(), Fault> {
        self.math(function, self.real(a))
            .map(|value| self.set_real(to, value))
    }

    fn natural(&self, reg: Reg) -> Result<usize, Fault> {
        let value = arithmetic::round(self.real(reg));
        if value < 0.0 {
            Err(Cause::BadArgument.into())
        } else {
            Ok(value as usize)
        }
    }

    fn subscripted<const N: usize>(
        &mut self,
        array: Reg,
        subscripts: [Reg; N],
    ) -> Result<Reference, Fault> {
        self.element(
            self.int(array) as usize,
            &subscripts.map(|reg| self.real(reg)),
        )
    }

    fn reference(&self, reg: Reg) -> Reference {
        Reference::decode(self.words[reg.index()])
    }

    fn load(&mut self, to: Reg, from: Reference) -> Result<(), Fault> {
        self.words[to.index()] = *self.word_at(from)?;
        Ok(())
    }

    fn store(&mut self, from: Reg, to: Reference) -> Result<(), Fault> {
        *self.word_at(to)? = self.words[from.index()];
        Ok(())
    }

    fn load_text(&mut self, to: TextReg, from: Reference) -> Result<(), Fault> {
        self.text_at(from).and_then(|text| self.fill_text(to, text))
    }

    fn store_text(&mut self, from: TextReg, to: Reference) -> Result<(), Fault> {
        self.set_text_at(to, self.texts[from.index()].clone())
    }

    /// Stores a string with room to spare, so that the inner loop can do the next store.
    fn fill_text(&mut self, to: TextReg, text: Text) -> Result<(), Fault> {
        self.admit_length(text.len())?;
        let target = &mut self.texts[to.index()];
        self.memory.reserve(target, text.len())?;
        target.clear();
        target.extend(text);
        Ok(())
    }
}
