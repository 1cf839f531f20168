//! Calls of built-in functions.

use super::expressions::require_type;
use super::{Compiled, Compiler};
use crate::dialect::definitions::{Body, Function, Param, Returns};
use crate::dialect::rules::Integers;
use crate::fault::{Cause, Want};
use crate::runtime::arithmetic::Math;
use crate::runtime::{Call, Datum, Outcome, Slot, Type};
use crate::syntax::ast::{Expr, ExprKind};
use crate::vm::op::Op;

/// The count that takes the rest of any string.
const ALL: f64 = i32::MAX as f64;

fn int_magnitude(call: &mut Call) -> Outcome {
    Ok(Datum::Int(
        call.rounded(0)
            .checked_abs()
            .ok_or(Cause::IntegerOverflow)?,
    ))
}

impl Compiler {
    pub(super) fn builtin(
        &mut self,
        function: &Function,
        arguments: &[Expr],
        at: usize,
        wish: Option<Slot>,
    ) -> Compiled<Slot> {
        let Some(form) = function
            .forms
            .iter()
            .find(|form| form.len() == arguments.len())
        else {
            let is_excess = function
                .forms
                .iter()
                .all(|form| form.len() < arguments.len());
            let cause = if is_excess {
                Cause::TooManyArguments
            } else {
                Cause::TooFewArguments
            };
            return Err(cause
                .because(function.help.syntax)
                .at(arguments.last().map_or(at, |last| last.at)));
        };
        let slots = self.builtin_arguments(function, form, arguments)?;
        let is_wide = self.rules.numbers.integers == Integers::Wide;
        let gives = match function.returns {
            Returns::Text => Type::Text,
            Returns::Whole if is_wide => Type::Int,
            Returns::Widest if slots.iter().all(|slot| slot.ty() == Type::Int) => Type::Int,
            _ => Type::Real,
        };
        let run = match (function.body, slots.first()) {
            (Body::Native(run), _) => run,
            (Body::Abs, Some(Slot::Int(_))) => int_magnitude,
            (Body::Floor | Body::Truncate, Some(&whole @ Slot::Int(_))) if gives == Type::Int => {
                return Ok(whole);
            }
            _ if gives == Type::Text => {
                return self.text_instruction(function.body, &slots, at, wish);
            }
            _ if gives == Type::Real => {
                return self.real_instruction(function.body, slots[0], at, wish);
            }
            _ => {
                let real = self.real_instruction(function.body, slots[0], at, None)?;
                return self.as_int(real, at).map(Slot::Int);
            }
        };
        let result = self.destination(gives, wish)?;
        self.emit_native(run, &slots, Some(result));
        Ok(result)
    }

    fn builtin_arguments(
        &mut self,
        function: &Function,
        form: &[Param],
        arguments: &[Expr],
    ) -> Compiled<Vec<Slot>> {
        let shaped = |(param, argument): (&Param, &Expr)| match (param, &argument.kind) {
            (Param::Array, ExprKind::Name(name, list)) if list.is_empty() => {
                Ok(Some(ExprKind::Array(name.clone(), None).at(name.at)))
            }
            (Param::Array, ExprKind::Array(..)) | (Param::Channel, ExprKind::Channel(_)) => {
                Ok(None)
            }
            (Param::Array, _) => Err(Cause::Expected(Want::Array).at(argument.at)),
            (Param::Channel, _) if !self.dialect.syntax.logical_expressions => {
                Err(Cause::Expected(Want::Symbol('#')).at(argument.at))
            }
            (_, ExprKind::Array(..) | ExprKind::Channel(_)) => {
                Err(Cause::Expected(Want::Expression).at(argument.at))
            }
            _ => Ok(None),
        };
        let rewritten = form
            .iter()
            .zip(arguments)
            .map(shaped)
            .collect::<Compiled<Vec<_>>>()?;
        let slots = match (function.body, arguments) {
            // An instruction notices an unset argument by itself.
            (Body::Math(_) | Body::Floor | Body::Abs | Body::Sqrt, [only]) => {
                vec![self.value(only, None)?]
            }
            _ => self.operands(
                rewritten
                    .iter()
                    .zip(arguments)
                    .map(|(new, old)| new.as_ref().unwrap_or(old)),
            )?,
        };
        for ((param, slot), argument) in form.iter().zip(&slots).zip(arguments) {
            if *param != Param::Any {
                require_type(slot.ty(), *param == Param::Text, argument.at)?;
            }
        }
        Ok(slots)
    }

    fn real_instruction(
        &mut self,
        body: Body,
        argument: Slot,
        at: usize,
        wish: Option<Slot>,
    ) -> Compiled<Slot> {
        let op = match argument {
            Slot::Text(text) => {
                let to = self.real_destination(wish)?;
                (
                    to,
                    if matches!(body, Body::Length) {
                        Op::Length { to, text }
                    } else {
                        Op::Code { to, text }
                    },
                )
            }
            number => {
                let (a, to) = (self.as_real(number, at)?, self.real_destination(wish)?);
                let op = match body {
                    Body::Math(math) => Op::Math {
                        to,
                        a,
                        function: self.math_index(math),
                    },
                    Body::Floor => Op::Floor { to, a },
                    Body::Truncate => Op::Truncate { to, a },
                    Body::Abs => Op::Abs { to, a },
                    Body::Sqrt => Op::Sqrt { to, a },
                    _ => return Err(Cause::UndefinedFunction.at(at)),
                };
                (to, op)
            }
        };
        self.emit(op.1);
        Ok(Slot::Real(op.0))
    }

    fn text_instruction(
        &mut self,
        body: Body,
        slots: &[Slot],
        at: usize,
        wish: Option<Slot>,
    ) -> Compiled<Slot> {
        let Slot::Text(text) = slots[0] else {
            let (code, to) = (self.as_real(slots[0], at)?, self.text_destination(wish)?);
            self.emit(Op::Character { to, code });
            return Ok(Slot::Text(to));
        };
        let first = self.as_real(slots[1], at)?;
        if matches!(body, Body::Right) {
            let (to, count) = (self.text_destination(wish)?, first);
            self.emit(Op::Tail { to, text, count });
            return Ok(Slot::Text(to));
        }
        let (start, count) = match (body, slots.get(2)) {
            (Body::Left, _) => (self.real_constant(1.0)?, first),
            (_, Some(&count)) => (first, self.as_real(count, at)?),
            (_, None) => (first, self.real_constant(ALL)?),
        };
        let to = self.text_destination(wish)?;
        self.emit(Op::Slice {
            to,
            text,
            start,
            count,
        });
        Ok(Slot::Text(to))
    }

    fn math_index(&mut self, math: &'static Math) -> u32 {
        let maths = &mut self.program.maths;
        let index = maths
            .iter()
            .position(|&other| std::ptr::eq(other, math))
            .unwrap_or(maths.len());
        if index == maths.len() {
            maths.push(math);
        }
        index as u32
    }
}
