//! The inner loop's branches, subroutines and loops.

use super::{Fast, Flow, jump_if};
use crate::runtime::Reg;
use crate::runtime::value::UNSET;
use crate::vm::control::{OpenLoop, Return};
use crate::vm::op::{Address, Op};

/// Whether a loop's variable has passed its limit. With a step of zero it never does.
#[inline(always)]
pub fn passed<T: PartialOrd + Default>(value: T, limit: T, step: T) -> bool {
    if step > T::default() {
        value > limit
    } else {
        step < T::default() && value < limit
    }
}

impl Fast<'_> {
    /// An unset variable is declined.
    #[inline(always)]
    pub(super) fn branch(
        &self,
        a: Reg,
        b: Reg,
        target: Address,
        test: impl Fn(f64, f64) -> bool,
    ) -> Option<Flow> {
        let (a, b) = (self.real(a), self.real(b));
        if a.is_nan() || b.is_nan() {
            std::hint::cold_path();
            return None;
        }
        jump_if(test(a, b), target)
    }

    #[inline(always)]
    pub(super) fn switch(&mut self, gosub: bool, selector: Reg, count: u32) -> Option<Flow> {
        let choice = usize::try_from(self.whole(selector)? - 1)
            .ok()
            .filter(|&at| at < count as usize)?;
        let &Op::Jump { target } = self.cursor.ahead().get(choice)? else {
            return None;
        };
        if gosub {
            self.gosub(self.cursor.pc() + count as usize + 1, target)
        } else {
            Some(Flow::Jump(target))
        }
    }

    #[inline(always)]
    pub(super) fn gosub(&mut self, back: usize, target: Address) -> Option<Flow> {
        let control = &mut *self.control;
        if control.returns.len() >= self.limits.gosubs {
            return None;
        }
        control.returns.push(Return {
            pc: back as u32,
            loops: control.loops.len() as u32,
        });
        Some(Flow::Jump(target))
    }

    #[inline(always)]
    pub(super) fn return_from_gosub(&mut self) -> Option<Flow> {
        let pending = self
            .control
            .returns
            .pop_if(|pending| pending.pc != Return::BARRIER)?;
        if (pending.loops as usize) < self.control.loops.len() && self.limits.return_closes_loops {
            self.control.loops.truncate(pending.loops as usize);
            self.innermost = self.control.innermost_loop();
        }
        Some(Flow::Jump(pending.pc))
    }

    #[inline(always)]
    pub(super) fn skip_loop(
        &self,
        zero_is_upward: bool,
        first: Reg,
        limit: Reg,
        step: Reg,
        target: Address,
    ) -> Option<Flow> {
        let step = if zero_is_upward && self.real(step) == 0.0 {
            1.0
        } else {
            self.real(step)
        };
        jump_if(passed(self.real(first), self.real(limit), step), target)
    }

    /// A loop's variable plus its step. It is usually as the last NEXT left it, and then the
    /// processor can go on without waiting for it to come back from memory.
    #[inline(always)]
    fn stepped(&mut self, variable: Reg, step: f64) -> f64 {
        if self.real(variable) != self.count {
            std::hint::cold_path();
            // Hidden from the optimiser, which could otherwise always take it from memory.
            self.count = std::hint::black_box(self.real(variable));
        }
        self.count += step;
        self.count
    }

    #[inline(always)]
    pub(super) fn next(
        &mut self,
        variable: Reg,
        limit: Reg,
        step: Reg,
        target: Address,
    ) -> Option<Flow> {
        let value = self.checked(self.real(variable) + self.real(step))?;
        self.put_real(variable, value);
        jump_if(!passed(value, self.real(limit), self.real(step)), target)
    }

    #[inline(always)]
    pub(super) fn next_up(
        &mut self,
        variable: Reg,
        limit: Reg,
        step: Reg,
        target: Address,
    ) -> Option<Flow> {
        let value = self.stepped(variable, self.real(step));
        if value <= self.real(limit) {
            self.put_real(variable, value);
            return Some(Flow::Jump(target));
        }
        self.result(variable, value)
    }

    #[inline(always)]
    pub(super) fn next_int(
        &mut self,
        variable: Reg,
        limit: Reg,
        step: Reg,
        target: Address,
    ) -> Option<Flow> {
        let value = self.int(variable).checked_add(self.int(step))?;
        self.put_int(variable, value);
        jump_if(!passed(value, self.int(limit), self.int(step)), target)
    }

    #[inline(always)]
    pub(super) fn next_within(
        &mut self,
        variable: Reg,
        counter: Reg,
        limit: Reg,
        target: Address,
    ) -> Option<Flow> {
        let step_reg = Reg(limit.0.wrapping_add(1));
        let (step, limit) = (self.real(step_reg), self.real(limit));
        let value = self.real(counter) + step;
        if step >= 0.0 && value <= limit || step < 0.0 && value >= limit {
            self.put_real(counter, value);
            self.put_real(variable, value);
            return Some(Flow::Jump(target));
        }
        if step.is_nan() {
            None
        } else {
            self.put(step_reg, UNSET)
        }
    }

    /// A step of zero repeats until the variable is made to reach the limit.
    #[inline(always)]
    pub(super) fn open_loop(
        &mut self,
        variable: Reg,
        limit: Reg,
        step: Reg,
        target: Address,
    ) -> Option<Flow> {
        let (first, limit, step) = (self.real(variable), self.real(limit), self.real(step));
        self.control.drop_loop(variable);
        self.innermost = self.control.innermost_loop();
        // A FOR that has no NEXT to skip to makes its one pass.
        if passed(first, limit, step) && target as usize != self.cursor.pc() {
            return Some(Flow::Jump(target));
        }
        let largest = self.rules.numbers.largest;
        let (low, high) = match step {
            0.0 if first > limit => (limit.next_up(), largest),
            0.0 => (-largest, limit.next_down()),
            _ if step > 0.0 => (-largest, limit),
            _ => (limit, largest),
        };
        self.push_loop(OpenLoop {
            step,
            low,
            high,
            body: self.cursor.pc() as u32,
            variable,
        })
    }

    #[inline(always)]
    pub(super) fn open_bracketed_loop(
        &mut self,
        variable: Reg,
        limit: Reg,
        step: Reg,
    ) -> Option<Flow> {
        let (first, limit, step) = (self.real(variable), self.real(limit), self.real(step));
        let (low, high) = if first < limit {
            (first, limit)
        } else {
            (limit, first)
        };
        self.push_loop(OpenLoop {
            step,
            low,
            high,
            body: self.cursor.pc() as u32,
            variable,
        })
    }

    #[inline(always)]
    fn push_loop(&mut self, open: OpenLoop) -> Option<Flow> {
        if self.control.loops.len() >= self.limits.loops {
            return None;
        }
        self.control.loops.push(open);
        self.innermost = open;
        Some(Flow::Next)
    }

    #[inline(always)]
    pub(super) fn next_open(&mut self, variable: Option<Reg>) -> Option<Flow> {
        let open = self.innermost;
        let variable = variable.unwrap_or(open.variable);
        if variable != open.variable {
            return None;
        }
        let value = self.stepped(variable, open.step);
        if value <= open.high && value >= open.low {
            self.put_real(variable, value);
            return Some(Flow::Jump(open.body));
        }
        self.result(variable, value)?;
        self.control.loops.pop();
        self.innermost = self.control.innermost_loop();
        Some(Flow::Next)
    }
}
