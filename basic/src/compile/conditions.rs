//! Conditions, which become jumps.

use super::{Compiled, Compiler};
use crate::fault::Cause;
use crate::runtime::arithmetic::IntOp;
use crate::runtime::{Reg, Slot};
use crate::syntax::ast::{Binary, Expr, ExprKind, Relation};
use crate::vm::op::{Address, Op};

/// A condition whose operands have all been evaluated. BASIC evaluates both sides of AND and OR,
/// errors and all, so only the comparisons are cut short.
enum Test {
    Compare(Relation, Slot, Slot),
    Not(Box<Test>),
    And(Box<Test>, Box<Test>),
    Or(Box<Test>, Box<Test>),
}

/// Whether its value can only be true or false.
fn is_logical(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Binary(Binary::Compare(_), ..) => true,
        ExprKind::Binary(Binary::Whole(IntOp::And | IntOp::Or), left, right) => {
            is_logical(left) && is_logical(right)
        }
        ExprKind::Group(inner) | ExprKind::Numeric(inner) | ExprKind::Not(inner) => {
            is_logical(inner)
        }
        _ => false,
    }
}

impl Compiler {
    pub(super) fn jump_when(
        &mut self,
        condition: &Expr,
        truth: bool,
        target: Address,
    ) -> Compiled<()> {
        let start = self.address();
        let test = if is_logical(condition) {
            self.test(condition, self.may_assign(condition))?
        } else {
            self.nonzero(condition)?
        };
        match self.element_jump(&test, truth, target) {
            Some(jump) if self.address() > start => {
                self.retract(self.address() - 1);
                self.emit(jump);
            }
            _ => self.jump_on(&test, truth, target),
        }
        Ok(())
    }

    /// One instruction for the comparison and the last one emitted, if that only loads an operand.
    fn element_jump(&self, test: &Test, truth: bool, target: Address) -> Option<Op> {
        let &Op::Load { to, array, index } = self.program.code.last()? else {
            return None;
        };
        let (relation, b) = match *test {
            Test::Compare(_, a, b) if a == b => return None,
            Test::Compare(relation, Slot::Real(a), Slot::Real(b)) if a == to => (relation, b),
            Test::Compare(relation, Slot::Real(a), Slot::Real(b)) if b == to => {
                (relation.mirrored(), a)
            }
            _ => return None,
        };
        Some(Op::JumpIfElement {
            relation: if truth { relation } else { relation.opposite() },
            array,
            index,
            b,
            target,
        })
    }

    /// A relation's value: -1 or 0.
    pub(super) fn truth_value(&mut self, relation: &Expr) -> Compiled<Slot> {
        let (yes, no) = (self.whole_constant(-1)?, self.whole_constant(0)?);
        let (result, end) = (self.temporary(yes.ty())?, self.label());
        self.copy(yes, result);
        self.jump_when(relation, true, end)?;
        self.copy(no, result);
        self.bind(end);
        Ok(result)
    }

    fn nonzero(&mut self, expr: &Expr) -> Compiled<Test> {
        let zero = self.constant(0)?;
        Ok(match self.number(expr, None)? {
            Slot::Int(value) => {
                Test::Compare(Relation::NotEqual, Slot::Int(value), Slot::Int(zero))
            }
            value => Test::Compare(Relation::NotEqual, value, Slot::Real(zero)),
        })
    }

    /// With `volatile`, a later operand may change the variables of an earlier one.
    fn test(&mut self, expr: &Expr, volatile: bool) -> Compiled<Test> {
        match &expr.kind {
            ExprKind::Binary(Binary::Compare(relation), left, right) => {
                let (a, b) = self.pair(left, right)?;
                let (a, b) = if volatile {
                    (self.snapshot(a)?, self.snapshot(b)?)
                } else {
                    (a, b)
                };
                self.comparison(*relation, a, b, right.at)
            }
            ExprKind::Binary(operator, left, right) => {
                let (left, right) = (
                    Box::new(self.test(left, volatile)?),
                    Box::new(self.test(right, volatile)?),
                );
                Ok(if matches!(operator, Binary::Whole(IntOp::And)) {
                    Test::And(left, right)
                } else {
                    Test::Or(left, right)
                })
            }
            ExprKind::Not(inner) => Ok(Test::Not(Box::new(self.test(inner, volatile)?))),
            ExprKind::Group(inner) | ExprKind::Numeric(inner) => self.test(inner, volatile),
            _ => self.nonzero(expr),
        }
    }

    fn comparison(&mut self, relation: Relation, a: Slot, b: Slot, at: usize) -> Compiled<Test> {
        let is_ordering = !matches!(relation, Relation::Equal | Relation::NotEqual);
        match (a, b) {
            (Slot::Text(_), Slot::Text(_)) if is_ordering && !self.rules.strings.ordered => {
                Err(Cause::Own("", "strings can be compared only with = and <>").at(at))
            }
            (Slot::Text(_), Slot::Text(_)) | (Slot::Int(_), Slot::Int(_)) => {
                Ok(Test::Compare(relation, a, b))
            }
            (Slot::Text(_), _) | (_, Slot::Text(_)) => Err(Cause::MixedComparison.at(at)),
            _ => Ok(Test::Compare(
                relation,
                Slot::Real(self.as_real(a, at)?),
                Slot::Real(self.as_real(b, at)?),
            )),
        }
    }

    fn jump_on(&mut self, test: &Test, truth: bool, target: Address) {
        match (test, truth) {
            (&Test::Compare(relation, a, b), _) => {
                let relation = if truth { relation } else { relation.opposite() };
                match (a, b) {
                    (Slot::Text(a), Slot::Text(b)) => self.emit(Op::JumpIfText {
                        relation,
                        a,
                        b,
                        target,
                    }),
                    (Slot::Int(a), Slot::Int(b)) => self.emit(Op::JumpIfInt {
                        relation,
                        a,
                        b,
                        target,
                    }),
                    (Slot::Real(a), Slot::Real(b)) => self.emit(real_jump(relation, a, b, target)),
                    _ => {}
                }
            }
            (Test::Not(inner), _) => self.jump_on(inner, !truth, target),
            (Test::And(left, right), false) | (Test::Or(left, right), true) => {
                self.jump_on(left, truth, target);
                self.jump_on(right, truth, target);
            }
            (Test::And(left, right) | Test::Or(left, right), _) => {
                let settled = self.label();
                self.jump_on(left, !truth, settled);
                self.jump_on(right, truth, target);
                self.bind(settled);
            }
        }
    }
}

fn real_jump(relation: Relation, a: Reg, b: Reg, target: Address) -> Op {
    match relation {
        Relation::Equal => Op::JumpIfEqual { a, b, target },
        Relation::NotEqual => Op::JumpIfUnequal { a, b, target },
        Relation::Less => Op::JumpIfLess { a, b, target },
        Relation::LessOrEqual => Op::JumpIfAtMost { a, b, target },
        Relation::Greater => Op::JumpIfLess { a: b, b: a, target },
        Relation::GreaterOrEqual => Op::JumpIfAtMost { a: b, b: a, target },
    }
}
