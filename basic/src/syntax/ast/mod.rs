//! The syntax tree. It has a case for each thing that the compiler must understand; every other
//! statement is a list of [`Step`]s that call natives.

mod expr;

pub use expr::{Binary, Expr, ExprKind, Relation, Slicing};

use std::ops::Range;

use super::origin::Clues;
use crate::fault::{Fault, Problem};
use crate::host::FileName;
use crate::runtime::Native;
use crate::runtime::call::Exit;
use crate::runtime::items::Item;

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
    pub clues: Clues,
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
