//! The entries of a dialect's tables. Each holds its own help, so the two cannot drift apart.

use crate::runtime::Native;
use crate::runtime::arithmetic::Math;
use crate::syntax::ast::{ExprKind, Stmt};
use crate::syntax::{Parsed, Parser};

/// The help on one statement or function.
#[derive(Debug, Clone, Copy)]
pub struct Help {
    /// Its keyword or name.
    pub name: &'static str,
    /// How it is written.
    pub syntax: &'static str,
    /// What it does.
    pub summary: &'static str,
}

/// Parses what follows a statement's keyword.
pub type ParseStatement = fn(&mut Parser) -> Parsed<Stmt>;

/// A statement. A space in its name may be written or left out.
#[derive(Debug, Clone, Copy)]
pub struct Keyword {
    pub help: Help,
    pub parse: ParseStatement,
}

impl Keyword {
    pub const fn new(
        name: &'static str,
        syntax: &'static str,
        summary: &'static str,
        parse: ParseStatement,
    ) -> Self {
        Self {
            help: Help {
                name,
                syntax,
                summary,
            },
            parse,
        }
    }

    /// The same statement under another keyword.
    pub const fn alias(self, name: &'static str, syntax: &'static str) -> Self {
        Self {
            help: Help {
                name,
                syntax,
                ..self.help
            },
            ..self
        }
    }
}

/// A built-in function.
#[derive(Debug, Clone, Copy)]
pub struct Function {
    pub help: Help,
    /// The argument lists that it takes, shortest first.
    pub forms: &'static [&'static [Param]],
    pub returns: Returns,
    pub body: Body,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Param {
    Number,
    Text,
    /// A number or a string.
    Any,
    /// `#n`.
    Channel,
    /// A whole array, by its bare name.
    Array,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Returns {
    Real,
    Text,
    /// An integer, where the dialect has them.
    Whole,
    /// An integer if every argument is one.
    Widest,
}

/// How a function is computed. The frequent ones have instructions of their own.
#[derive(Debug, Clone, Copy)]
pub enum Body {
    Math(&'static Math),
    Native(Native),
    Floor,
    Truncate,
    Abs,
    Sqrt,
    Length,
    Code,
    Character,
    /// A string, a position and perhaps a count.
    Mid,
    Left,
    Right,
    /// Its argument has a syntax of its own, and the parser works out its value.
    Parsed(fn(&mut Parser) -> Parsed<ExprKind>),
}

impl Function {
    /// A real function of one number, until the other methods say otherwise.
    pub const fn new(
        name: &'static str,
        syntax: &'static str,
        summary: &'static str,
        body: Body,
    ) -> Self {
        let help = Help {
            name,
            syntax,
            summary,
        };
        Self {
            help,
            forms: &[&[Param::Number]],
            returns: Returns::Real,
            body,
        }
    }

    pub const fn native(
        name: &'static str,
        syntax: &'static str,
        summary: &'static str,
        run: Native,
    ) -> Self {
        Self::new(name, syntax, summary, Body::Native(run))
    }

    pub const fn taking(self, forms: &'static [&'static [Param]]) -> Self {
        Self { forms, ..self }
    }

    pub const fn giving(self, returns: Returns) -> Self {
        Self { returns, ..self }
    }

    /// The same function under another name.
    pub const fn alias(self, name: &'static str, syntax: &'static str) -> Self {
        Self {
            help: Help {
                name,
                syntax,
                ..self.help
            },
            ..self
        }
    }

    pub fn takes_arguments(&self) -> bool {
        self.forms.iter().any(|form| !form.is_empty())
    }

    pub fn needs_arguments(&self) -> bool {
        self.forms.iter().all(|form| !form.is_empty())
    }
}
