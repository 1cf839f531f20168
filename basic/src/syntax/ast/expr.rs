//! Expressions.

use super::{LineRef, Name};
use crate::dialect::definitions::Function;
use crate::fault::Fault;
use crate::runtime::arithmetic::{IntOp, RealOp};
use crate::runtime::{Native, Type};

#[derive(Debug, Clone)]
pub struct Expr {
    pub at: usize,
    pub kind: ExprKind,
}

#[derive(Debug, Clone)]
pub enum ExprKind {
    Real(f64),
    Integer(i64),
    Text(String),
    /// A variable, an element or a function, with no arguments if it has no parentheses.
    Name(Name, Vec<Expr>),
    Group(Box<Expr>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Binary(Binary, Box<Expr>, Box<Expr>),
    /// Part of a string, between the bounds.
    Part {
        whole: Box<Expr>,
        bounds: Vec<Expr>,
        slicing: &'static Slicing,
    },
    /// A function that the parser has chosen, whatever the program's own names are.
    Builtin(&'static Function, Vec<Expr>),
    Native {
        run: Native,
        arguments: Vec<Expr>,
        gives: Type,
    },
    /// A whole array, and its number of dimensions if the text shows it.
    Array(Name, Option<usize>),
    /// A whole array, once it has been given these upper bounds.
    Trimmed(Box<Expr>, Vec<Expr>),
    /// `#n` as an argument.
    Channel(Box<Expr>),
    /// Must be a number, or must be a string.
    Numeric(Box<Expr>),
    Textual(Box<Expr>),
    /// A reference to a string variable or element.
    Reference(Box<Expr>),
    /// No value: it shows a native the type of a variable.
    Like(Box<Expr>),
    /// The program unit's place in its DATA.
    DataCursor,
    /// The current element of [`Elements`].
    Element,
    /// The text of an image line.
    Image(LineRef),
    Fail(Fault),
}

impl ExprKind {
    pub fn at(self, at: usize) -> Expr {
        Expr { at, kind: self }
    }
}

impl Expr {
    pub fn wrap(self, wrapper: fn(Box<Expr>) -> ExprKind) -> Expr {
        Expr {
            at: self.at,
            kind: wrapper(Box::new(self)),
        }
    }

    pub fn binary(self, operator: Binary, right: Expr) -> Expr {
        Expr {
            at: self.at,
            kind: ExprKind::Binary(operator, Box::new(self), Box::new(right)),
        }
    }

    /// The value of a number that is written out.
    pub fn literal(&self) -> Option<f64> {
        match &self.kind {
            ExprKind::Real(value) => Some(*value),
            ExprKind::Integer(value) => Some(*value as f64),
            ExprKind::Numeric(inner) => inner.literal(),
            _ => None,
        }
    }

    /// The name of a whole array.
    pub fn array_name(&self) -> Option<&Name> {
        match &self.kind {
            ExprKind::Array(name, _) => Some(name),
            ExprKind::Numeric(inner) | ExprKind::Textual(inner) | ExprKind::Trimmed(inner, _) => {
                inner.array_name()
            }
            _ => None,
        }
    }

    /// Whether it, or any expression inside it, passes a test.
    pub fn any(&self, test: &mut dyn FnMut(&Expr) -> bool) -> bool {
        use ExprKind::*;
        test(self)
            || match &self.kind {
                Name(_, list)
                | Builtin(_, list)
                | Native {
                    arguments: list, ..
                } => list.iter().any(|expr| expr.any(test)),
                Group(inner) | Negate(inner) | Not(inner) | Channel(inner) | Numeric(inner)
                | Textual(inner) | Reference(inner) | Like(inner) => inner.any(test),
                Binary(_, left, right) => left.any(test) || right.any(test),
                Part { whole, bounds, .. } | Trimmed(whole, bounds) => {
                    whole.any(test) || bounds.iter().any(|b| b.any(test))
                }
                _ => false,
            }
    }
}

/// How part of a string is read, and how it is replaced. Each native is given the string and the
/// bounds; `write` then gets the new part, and gives the whole new string.
#[derive(Debug)]
pub struct Slicing {
    pub read: Native,
    pub write: Native,
}

#[derive(Debug, Clone, Copy)]
pub enum Binary {
    Real(RealOp),
    Whole(IntOp),
    Compare(Relation),
    Join,
    /// A function of two arguments that is written between them.
    Function(&'static Function),
}

/// Each has a bit for the orders that it accepts: 1 for less, 2 for equal and 4 for greater.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Less = 1,
    Equal = 2,
    LessOrEqual = 3,
    Greater = 4,
    NotEqual = 5,
    GreaterOrEqual = 6,
}

impl Relation {
    pub fn opposite(self) -> Self {
        match self {
            Relation::Equal => Relation::NotEqual,
            Relation::NotEqual => Relation::Equal,
            Relation::Less => Relation::GreaterOrEqual,
            Relation::LessOrEqual => Relation::Greater,
            Relation::Greater => Relation::LessOrEqual,
            Relation::GreaterOrEqual => Relation::Less,
        }
    }

    /// The same relation with its operands exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Relation::Less => Relation::Greater,
            Relation::LessOrEqual => Relation::GreaterOrEqual,
            Relation::Greater => Relation::Less,
            Relation::GreaterOrEqual => Relation::LessOrEqual,
            Relation::Equal | Relation::NotEqual => self,
        }
    }

    #[inline(always)]
    pub fn holds(self, order: std::cmp::Ordering) -> bool {
        self as u8 >> (order as i8 + 1) & 1 == 1
    }
}
