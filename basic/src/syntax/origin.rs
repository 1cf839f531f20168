//! Where a listing comes from, as far as its own text shows.
//!
//! A few forms are valid in several traditions and mean something else in each. A program that
//! Microsoft's BASICs could not run at all is not given Microsoft's meanings.

use super::Parser;
use super::ast::{Binary, Expr, ExprKind, Line, Relation, walk};
use crate::runtime::arithmetic::IntOp;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Origin {
    #[default]
    Microsoft,
    /// Dartmouth's or DEC's.
    TimeSharing,
    Hp,
}

/// The forms on a line that only some traditions have.
#[derive(Debug, Clone, Copy, Default)]
pub struct Clues {
    /// Square brackets, or `GOTO n OF`.
    pub hp: bool,
    /// A colon between statements, which HP's BASIC lacks.
    pub colon: bool,
    pub backslash: bool,
    /// A string in single quotes.
    pub dec: bool,
}

const TIME_SHARING_STATEMENTS: [&str; 4] = ["MAT", "CHANGE", "FN END", "LINPUT"];

impl Origin {
    pub fn of(lines: &[Line]) -> Self {
        let has = |clue: fn(Clues) -> bool| lines.iter().any(|line| clue(line.notes.clues));
        let mut is_time_sharing = has(|clues| clues.backslash || clues.dec);
        for line in lines {
            walk(&line.statements, &mut |statement, _| {
                is_time_sharing |= TIME_SHARING_STATEMENTS.contains(&statement.keyword);
            });
        }
        if has(|clues| clues.hp) && !has(|clues| clues.colon || clues.backslash) {
            Origin::Hp
        } else if is_time_sharing {
            Origin::TimeSharing
        } else {
            Origin::Microsoft
        }
    }

    pub(super) fn operation(self, left: Expr, operator: Binary, right: Expr) -> Expr {
        match (self, operator) {
            (Origin::Hp, Binary::Compare(_)) => as_one(left.binary(operator, right)),
            (Origin::Hp, Binary::Whole(IntOp::And | IntOp::Or)) => {
                let holds = |operand| with_zero(operand, Relation::NotEqual);
                as_one(holds(left).binary(operator, holds(right)))
            }
            _ => left.binary(operator, right),
        }
    }

    pub(super) fn not(self, operand: Expr) -> ExprKind {
        match self {
            Origin::Hp => as_one(with_zero(operand, Relation::Equal)).kind,
            _ => ExprKind::Not(Box::new(operand)),
        }
    }
}

/// HP's truth is 1, where a relation gives -1.
fn as_one(truth: Expr) -> Expr {
    truth.wrap(ExprKind::Negate)
}

fn with_zero(operand: Expr, relation: Relation) -> Expr {
    let zero = ExprKind::Real(0.0).at(operand.at);
    operand.binary(Binary::Compare(relation), zero)
}

impl Parser<'_> {
    pub fn origin(&self) -> Origin {
        self.vocabulary.origin
    }

    pub fn note_dec_form(&mut self) {
        self.notes.clues.dec = true;
    }

    pub fn note_hp_form(&mut self) {
        self.notes.clues.hp = true;
    }
}
