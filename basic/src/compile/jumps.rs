//! Jumps to numbered lines, which are resolved and checked when their unit is complete.

use super::{Compiled, Compiler};
use crate::dialect::rules::Loops;
use crate::fault::{Cause, Fault};
use crate::runtime::{Native, Slot};
use crate::syntax::ast::{Expr, LineRef};
use crate::vm::op::{Address, Op};

/// A numbered line.
#[derive(Debug, Clone, Copy)]
pub struct Target {
    pub address: Address,
    pub routine: Option<usize>,
    /// The innermost loop around it.
    pub within: Option<usize>,
}

#[derive(Debug)]
pub struct Jump {
    label: Address,
    to: LineRef,
    /// The statement that jumps, as an index of the program's origins.
    origin: usize,
    /// Its line; `None` for the start of a run.
    line: Option<usize>,
    routine: Option<usize>,
}

impl Compiler {
    /// A label for the line.
    pub(super) fn jump_to(&mut self, to: &LineRef) -> Address {
        let (label, origin) = (self.label(), self.program.origins.len() - 1);
        self.jumps.push(Jump {
            label,
            to: to.clone(),
            origin,
            line: Some(self.here.line),
            routine: self.here.routine,
        });
        label
    }

    pub(super) fn jump_to_start(&mut self, to: LineRef) -> Address {
        let label = self.jump_to(&to);
        self.jumps
            .last_mut()
            .into_iter()
            .for_each(|jump| jump.line = None);
        label
    }

    /// A bad jump goes to an instruction that fails on behalf of the statement that jumped.
    pub(super) fn resolve_jumps(&mut self) {
        for jump in std::mem::take(&mut self.jumps) {
            let fault = match self.destination_of(&jump) {
                Ok(address) => {
                    self.bind_to(jump.label, address);
                    continue;
                }
                Err(fault) => fault,
            };
            let mut origin = self.program.origins[jump.origin];
            (origin.start, origin.starts_line) = (self.address(), false);
            self.program.origins.push(origin);
            self.bind(jump.label);
            match jump.line {
                Some(line) => {
                    self.here.line = line;
                    self.fail_here(fault.at(jump.to.span.start));
                }
                None => self.emit_fault(fault),
            }
        }
    }

    fn destination_of(&self, jump: &Jump) -> Result<Address, Fault> {
        let missing = || Cause::UndefinedLine.because(jump.to.number);
        let target = self.units[self.here.unit]
            .lines
            .get(&jump.to.number)
            .ok_or_else(missing)?;
        if target.routine != jump.routine {
            return Err(Cause::JumpAcrossRoutine.into());
        }
        let is_barred = matches!(self.rules.loops, Loops::Paired(paired) if !paired.jump_in)
            && !self.here.is_typed;
        match (target.within, jump.line) {
            (Some(within), Some(line)) if is_barred && !self.loops.contains(within, line) => {
                Err(Cause::JumpIntoLoop.into())
            }
            _ => Ok(target.address),
        }
    }

    pub(super) fn on(
        &mut self,
        selector: &Expr,
        targets: &[LineRef],
        gosub: bool,
        outside: Native,
    ) -> Compiled<()> {
        let selector = self.real(selector)?;
        self.emit(Op::Switch {
            gosub,
            selector,
            count: targets.len() as u32,
        });
        for line in targets {
            let target = self.jump_to(line);
            self.emit(Op::Jump { target });
        }
        self.emit_native(outside, &[Slot::Real(selector)], None);
        Ok(())
    }
}
