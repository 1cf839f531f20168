//! The syntax tree. It has a case for each thing that the compiler must understand; every other
//! statement is a list of [`Step`]s that call natives.

use std::ops::Range;

use crate::dialect::definitions::Function;
use crate::fault::{Fault, Problem};
use crate::host::FileName;
use crate::runtime::arithmetic::{IntOp, RealOp};
use crate::runtime::call::Exit;
use crate::runtime::items::Item;
use crate::runtime::{Native, Type};

#[derive(Debug, Clone, Default)]
pub struct Line {
    /// Its position in the text, from 1.
    pub row: usize,
    pub number: Option<u32>,
    pub text: String,
    pub statements: Vec<Statement>,
    pub notes: Notes,
    /// What refuses the whole program, in any dialect.
    pub refusal: Option<Refusal>,
}

#[derive(Debug, Clone)]
pub struct Refusal {
    pub problem: Problem,
    /// The line alone shows it, so that it could not have been entered.
    pub on_entry: bool,
}

/// What a line mentions.
#[derive(Debug, Clone, Default)]
pub struct Notes {
    pub lines: Vec<LineRef>,
    pub names: Vec<Mention>,
    /// It might read differently once the program's names are known.
    pub doubtful: bool,
}

#[derive(Debug, Clone)]
pub struct Mention {
    pub name: Name,
    pub subscripts: usize,
    pub assigned: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LineRef {
    pub number: u32,
    pub span: Range<usize>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Name {
    /// In upper case, with its type suffix.
    pub text: String,
    pub at: usize,
}

impl Name {
    pub fn suffix(&self) -> Option<char> {
        // Where `$` and `#` are letters, they can be a whole name or follow FN.
        let mut chars = self.text.chars();
        chars
            .next_back()
            .filter(|c| "$%!#".contains(*c) && !matches!(chars.as_str(), "" | "FN"))
    }

    pub fn base(&self) -> &str {
        &self.text[..self.text.len() - usize::from(self.suffix().is_some())]
    }

    pub fn is_text(&self) -> bool {
        self.suffix() == Some('$')
    }
}

#[derive(Debug, Clone)]
pub struct Statement {
    pub at: usize,
    pub keyword: &'static str,
    pub stmt: Stmt,
}

#[derive(Debug, Clone)]
pub enum Stmt {
    Nothing,
    Fail(Problem),
    Sequence(Vec<Statement>),
    /// Carried out before the first statement, wherever it stands.
    Prologue(Box<Stmt>),
    Let {
        targets: Vec<Expr>,
        value: Expr,
    },
    Swap(Expr, Expr),
    /// The context is evaluated once, and goes before the arguments of every step.
    Steps {
        context: Vec<Expr>,
        steps: Vec<Step>,
    },

    Goto(LineRef),
    Gosub(LineRef),
    Return(Option<LineRef>),
    /// `outside` is called with a selector that picks no line.
    On {
        selector: Expr,
        targets: Vec<LineRef>,
        gosub: bool,
        outside: Native,
    },
    If {
        condition: Expr,
        then: Vec<Statement>,
        otherwise: Vec<Statement>,
    },
    BlockIf(Expr),
    ElseIf(Expr),
    Else,
    EndIf,
    For(Box<For>),
    Next(Option<Name>),
    While(Expr),
    Wend,
    Exit(Exit),
    /// END PROGRAM.
    EndMain,
    OnError(Option<LineRef>),
    Resume(Resume),

    Dim(Vec<Dimension>),
    OptionBase(i64),
    /// Plain names with these initials have the type of the suffix.
    DefaultType {
        suffix: char,
        letters: Vec<char>,
    },
    Common(Vec<Parameter>),
    Clear,
    Data(Vec<Item>),
    ComputedData(Vec<Expr>),
    Restore(Option<LineRef>),
    Image(String),
    Library(Vec<FileName>),
    /// The CPU seconds that the program allows itself.
    Time(u32),

    Define(Box<Definition>),
    EndRoutine(RoutineKind),
    ExitRoutine(RoutineKind),
    Declare {
        kind: RoutineKind,
        external: bool,
        names: Vec<Name>,
    },
    Call {
        name: Name,
        arguments: Vec<Expr>,
    },
}

impl Stmt {
    /// A statement that is one call of a native.
    pub fn native(run: Native, arguments: Vec<Expr>) -> Self {
        Stmt::Steps {
            context: Vec::new(),
            steps: vec![Step::Do(run, arguments)],
        }
    }

    /// Steps that all start with the same argument.
    pub fn on(context: Expr, steps: Vec<Step>) -> Self {
        Stmt::Steps {
            context: vec![context],
            steps,
        }
    }
}

#[derive(Debug, Clone)]
pub struct For {
    pub variable: Name,
    pub start: Expr,
    pub limit: Expr,
    pub step: Option<Expr>,
}

#[derive(Debug, Clone)]
pub enum Resume {
    Retry,
    Next,
    At(LineRef),
}

#[derive(Debug, Clone)]
pub struct Dimension {
    pub name: Name,
    pub bounds: Vec<Bounds>,
}

/// The lower bound, if given, and the upper.
pub type Bounds = (Option<Expr>, Expr);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RoutineKind {
    Function,
    Sub,
}

#[derive(Debug, Clone)]
pub struct Definition {
    pub kind: RoutineKind,
    /// It is a program unit, with variables, line numbers and DATA of its own.
    pub external: bool,
    pub name: Name,
    pub parameters: Vec<Parameter>,
    pub locals: Vec<Name>,
    /// The expression of a one-line function.
    pub formula: Option<Expr>,
}

#[derive(Debug, Clone)]
pub enum Parameter {
    Variable(Name),
    Array(Name, usize),
    Channel(i64),
    Function(Name),
}

#[derive(Debug, Clone)]
pub enum Step {
    Do(Native, Vec<Expr>),
    /// Assigns what the native gives.
    Fetch(Native, Expr),
    /// The native gives a routine, whose value is assigned.
    FetchComputed(Native, Expr),
    Elements(Box<Elements>),
}

impl Step {
    pub fn just(run: Native) -> Self {
        Step::Do(run, Vec::new())
    }

    pub fn with(run: Native, argument: Expr) -> Self {
        Step::Do(run, vec![argument])
    }
}

/// Steps for each element of a matrix, by rows from 1. They call it [`ExprKind::Element`].
#[derive(Debug, Clone)]
pub struct Elements {
    pub array: Expr,
    pub each: Vec<Step>,
    pub between: Vec<Step>,
    pub before_row: Vec<Step>,
    pub after_row: Vec<Step>,
    pub between_rows: Vec<Step>,
    /// Each element of a vector is a row.
    pub upright: bool,
}

impl Elements {
    pub fn new(array: Expr, each: impl FnOnce(Expr) -> Step) -> Self {
        Self {
            each: vec![each(ExprKind::Element.at(array.at))],
            array,
            between: Vec::new(),
            before_row: Vec::new(),
            after_row: Vec::new(),
            between_rows: Vec::new(),
            upright: false,
        }
    }

    pub fn step(self) -> Step {
        Step::Elements(Box::new(self))
    }
}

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

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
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

    #[inline(always)]
    pub fn holds(self, order: std::cmp::Ordering) -> bool {
        match self {
            Relation::Equal => order.is_eq(),
            Relation::NotEqual => order.is_ne(),
            Relation::Less => order.is_lt(),
            Relation::LessOrEqual => order.is_le(),
            Relation::Greater => order.is_gt(),
            Relation::GreaterOrEqual => order.is_ge(),
        }
    }
}

/// Visits every statement of a list in the order written, those inside IF included.
pub fn walk<'a>(statements: &'a [Statement], visit: &mut dyn FnMut(&'a Statement, bool)) {
    fn inner<'a>(list: &'a [Statement], in_if: bool, visit: &mut dyn FnMut(&'a Statement, bool)) {
        for statement in list {
            visit(statement, in_if);
            match &statement.stmt {
                Stmt::Sequence(list) => inner(list, in_if, visit),
                Stmt::If {
                    then, otherwise, ..
                } => {
                    inner(then, true, visit);
                    inner(otherwise, true, visit);
                }
                _ => {}
            }
        }
    }
    inner(statements, false, visit);
}

impl Line {
    pub fn first(&self) -> Option<&Stmt> {
        self.statements.first().map(|statement| &statement.stmt)
    }

    /// Refuses the program for a fault at this line's first statement.
    pub fn refuse(&mut self, fault: impl Into<Fault>) {
        let problem = fault
            .into()
            .at(self.statements.first().map_or(0, |statement| statement.at));
        self.refusal.get_or_insert(Refusal {
            problem,
            on_entry: false,
        });
    }

    /// The places at which it failed to parse.
    pub fn failures(&self) -> Vec<&Problem> {
        let mut failures = Vec::new();
        walk(&self.statements, &mut |statement, _| {
            if let Stmt::Fail(problem) = &statement.stmt {
                failures.push(problem);
            }
        });
        failures
    }

    pub fn is_faulty(&self) -> bool {
        self.refusal.is_some() || !self.failures().is_empty()
    }
}
