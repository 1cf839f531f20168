//! Arithmetic, logical and string operators.

use super::{Compiled, Compiler};
use crate::dialect::rules::Integers;
use crate::runtime::arithmetic::{IntOp, RealOp};
use crate::runtime::{Reg, Slot};
use crate::syntax::ast::{Binary, Expr, ExprKind};
use crate::vm::op::Op;

/// An operand of a sum. A product of reals is held back, to share the sum's instruction.
enum Term {
    Value(Slot),
    Product(Reg, Reg),
}

fn factors(expr: &Expr) -> Option<(&Expr, &Expr)> {
    match &expr.kind {
        ExprKind::Binary(Binary::Real(RealOp::Multiply), left, right) => Some((left, right)),
        ExprKind::Group(inner) => factors(inner),
        _ => None,
    }
}

/// The reciprocal of a power of two is exact, and multiplying is quicker than dividing.
fn exact_reciprocal(value: f64) -> Option<f64> {
    let is_power_of_two = value.to_bits().trailing_zeros() >= f64::MANTISSA_DIGITS - 1;
    (is_power_of_two && value.is_normal() && value.recip().is_normal()).then(|| value.recip())
}

impl Compiler {
    pub(super) fn binary(
        &mut self,
        whole: &Expr,
        operator: Binary,
        left: &Expr,
        right: &Expr,
        wish: Option<Slot>,
    ) -> Compiled<Slot> {
        let at = (left.at, right.at);
        match operator {
            Binary::Compare(_) => self.truth_value(whole),
            Binary::Real(op @ (RealOp::Add | RealOp::Subtract)) => self.sum(op, left, right, wish),
            Binary::Real(op) => self
                .pair(left, right)
                .and_then(|(a, b)| self.arithmetic(op, a, b, at, wish)),
            Binary::Whole(op) => self
                .pair(left, right)
                .and_then(|(a, b)| self.whole(op, a, b, at, wish)),
            Binary::Join => self
                .pair(left, right)
                .and_then(|(a, b)| self.join(a, b, at, wish)),
            Binary::Function(function) => {
                self.builtin(function, &[left.clone(), right.clone()], whole.at, wish)
            }
        }
    }

    fn term(&mut self, expr: &Expr, may_fuse: bool) -> Compiled<Term> {
        let Some((left, right)) = factors(expr).filter(|_| may_fuse) else {
            return self.value(expr, None).map(Term::Value);
        };
        match self.pair(left, right)? {
            (a @ Slot::Int(_), b @ Slot::Int(_)) => self
                .arithmetic(RealOp::Multiply, a, b, (left.at, right.at), None)
                .map(Term::Value),
            (a, b) => Ok(Term::Product(
                self.as_real(a, left.at)?,
                self.as_real(b, right.at)?,
            )),
        }
    }

    fn sum(&mut self, op: RealOp, left: &Expr, right: &Expr, wish: Option<Slot>) -> Compiled<Slot> {
        let assigns = self.may_assign(right);
        let first = match self.term(left, !assigns && factors(right).is_none())? {
            Term::Value(slot) if assigns => Term::Value(self.snapshot(slot)?),
            term => term,
        };
        let (a, b, other, other_at, product_first) = match first {
            Term::Product(a, b) => (a, b, self.value(right, None)?, right.at, true),
            Term::Value(first) => match self.term(right, true)? {
                Term::Product(a, b) => (a, b, first, left.at, false),
                Term::Value(second) => {
                    return self.arithmetic(op, first, second, (left.at, right.at), wish);
                }
            },
        };
        let (c, to) = (self.as_real(other, other_at)?, self.real_destination(wish)?);
        self.emit(match (op, product_first) {
            (RealOp::Add, _) => Op::MultiplyAdd { to, a, b, c },
            (_, true) => Op::MultiplySubtract { to, a, b, c },
            (_, false) => Op::SubtractProduct { to, a, b, c },
        });
        Ok(Slot::Real(to))
    }

    fn arithmetic(
        &mut self,
        op: RealOp,
        a: Slot,
        b: Slot,
        at: (usize, usize),
        wish: Option<Slot>,
    ) -> Compiled<Slot> {
        match (op, a, b) {
            (RealOp::Add, Slot::Text(_), _) if self.rules.strings.plus_joins => {
                self.join(a, b, at, wish)
            }
            (RealOp::Add, Slot::Int(_), Slot::Int(_)) => self.whole(IntOp::Add, a, b, at, wish),
            (RealOp::Subtract, Slot::Int(_), Slot::Int(_)) => {
                self.whole(IntOp::Subtract, a, b, at, wish)
            }
            (RealOp::Multiply, Slot::Int(_), Slot::Int(_)) => {
                self.whole(IntOp::Multiply, a, b, at, wish)
            }
            _ => {
                let constant = self.constant_value(b);
                let (a, b, to) = (
                    self.as_real(a, at.0)?,
                    self.as_real(b, at.1)?,
                    self.real_destination(wish)?,
                );
                let op = match op {
                    RealOp::Add => Op::Add { to, a, b },
                    RealOp::Subtract => Op::Subtract { to, a, b },
                    RealOp::Multiply => Op::Multiply { to, a, b },
                    RealOp::Divide => match constant.and_then(exact_reciprocal) {
                        Some(reciprocal) => Op::Multiply {
                            to,
                            a,
                            b: self.real_constant(reciprocal)?,
                        },
                        None => Op::Divide { to, a, b },
                    },
                    RealOp::Power if constant == Some(2.0) => Op::Multiply { to, a, b: a },
                    RealOp::Power => Op::Power { to, a, b },
                };
                self.emit(op);
                Ok(Slot::Real(to))
            }
        }
    }

    fn whole(
        &mut self,
        op: IntOp,
        a: Slot,
        b: Slot,
        at: (usize, usize),
        wish: Option<Slot>,
    ) -> Compiled<Slot> {
        if self.rules.numbers.integers == Integers::Narrow {
            let (a, b, to) = (
                self.as_real(a, at.0)?,
                self.as_real(b, at.1)?,
                self.real_destination(wish)?,
            );
            self.emit(Op::Whole { op, to, a, b });
            return Ok(Slot::Real(to));
        }
        // A real operand makes a quotient or a remainder real.
        let has_real = matches!((a, b), (Slot::Real(_), _) | (_, Slot::Real(_)));
        if has_real && matches!(op, IntOp::Quotient | IntOp::Remainder) {
            let (a, b) = (self.as_int(a, at.0)?, self.as_int(b, at.1)?);
            let exact = self.whole(op, Slot::Int(a), Slot::Int(b), at, None)?;
            return self.as_real(exact, at.0).map(Slot::Real);
        }
        let (a, b, to) = (
            self.as_int(a, at.0)?,
            self.as_int(b, at.1)?,
            self.int_destination(wish)?,
        );
        self.emit(match op {
            IntOp::Add => Op::IntAdd { to, a, b },
            IntOp::Subtract => Op::IntSubtract { to, a, b },
            IntOp::Multiply => Op::IntMultiply { to, a, b },
            _ => Op::Int { op, to, a, b },
        });
        Ok(Slot::Int(to))
    }

    fn join(&mut self, a: Slot, b: Slot, at: (usize, usize), wish: Option<Slot>) -> Compiled<Slot> {
        // A temporary on the left is appended to, so that a chain of joins copies each part once.
        let wish =
            wish.or(Some(a).filter(|&a| !self.is_variable(a) && self.here.inlined.is_empty()));
        let (a, b, to) = (
            self.as_text(a, at.0)?,
            self.as_text(b, at.1)?,
            self.text_destination(wish)?,
        );
        self.emit(Op::Join { to, a, b });
        Ok(Slot::Text(to))
    }

    pub(super) fn negation(&mut self, operand: &Expr, wish: Option<Slot>) -> Compiled<Slot> {
        let slot = self.number(operand, None)?;
        match (slot, slot.word().and_then(|reg| self.constant_bits(reg))) {
            (Slot::Real(_), Some(bits)) => self
                .real_constant(0.0 - f64::from_bits(bits))
                .map(Slot::Real),
            (Slot::Int(_), Some(bits)) if let Some(value) = (bits as i64).checked_neg() => {
                self.int_constant(value).map(Slot::Int)
            }
            _ => {
                let zero = self.whole_constant(0)?;
                self.arithmetic(RealOp::Subtract, zero, slot, (operand.at, operand.at), wish)
            }
        }
    }

    pub(super) fn complement(&mut self, operand: &Expr, wish: Option<Slot>) -> Compiled<Slot> {
        let (slot, ones) = (self.value(operand, None)?, self.whole_constant(-1)?);
        self.whole(IntOp::Xor, slot, ones, (operand.at, operand.at), wish)
    }
}
