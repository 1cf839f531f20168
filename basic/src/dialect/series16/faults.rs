//! Faults in the text, met where the original met them: after whatever stands to their left.

use crate::dialect::standard::nothing;
use crate::fault::{Cause, Problem, Want};
use crate::runtime::Type;
use crate::syntax::Parser;
use crate::syntax::ast::{Expr, ExprKind, Statement, Stmt};

pub type Read<T> = Result<T, Broken>;

/// A fault, and the values that are worked out before it is met. One of them may fail first.
pub struct Broken {
    evaluated: Vec<Expr>,
    problem: Problem,
}

impl From<Problem> for Broken {
    fn from(problem: Problem) -> Self {
        Self {
            evaluated: Vec::new(),
            problem,
        }
    }
}

impl Broken {
    pub fn after(mut self, earlier: impl IntoIterator<Item = Expr>) -> Self {
        self.evaluated.splice(..0, earlier);
        self
    }

    /// An expression that fails when it is evaluated. It takes the rest of the statement.
    pub fn into_expr(mut self, p: &mut Parser) -> Expr {
        skip_statement(p);
        let Problem { at, fault } = p.described("", self.problem);
        self.evaluated.push(ExprKind::Fail(fault).at(at));
        ExprKind::Native {
            run: nothing,
            arguments: self.evaluated,
            gives: Type::Real,
        }
        .at(at)
    }

    /// A statement that fails when it is run. It takes the rest of the statement.
    pub fn into_stmt(self, p: &mut Parser) -> Stmt {
        skip_statement(p);
        let (at, problem) = (self.problem.at, p.described("", self.problem));
        sequence(
            at,
            [Stmt::native(nothing, self.evaluated), Stmt::Fail(problem)],
        )
    }
}

/// A value, and what was read to its right.
pub fn then<T>(value: Expr, rest: Result<T, impl Into<Broken>>) -> Read<(Expr, T)> {
    match rest {
        Ok(rest) => Ok((value, rest)),
        Err(broken) => Err(broken.into().after([value])),
    }
}

/// Things with commas between them, as far as the first fault.
pub fn list<T>(p: &mut Parser, item: fn(&mut Parser) -> Read<T>) -> (Vec<T>, Read<()>) {
    let mut items = Vec::new();
    loop {
        match item(p) {
            Ok(item) => items.push(item),
            Err(broken) => return (items, Err(broken)),
        }
        if !p.eat(',') {
            return (items, Ok(()));
        }
    }
}

pub fn fail<T>(p: &mut Parser, cause: Cause) -> Read<T> {
    Ok(p.fail(cause)?)
}

pub fn end(p: &mut Parser) -> Read<()> {
    if p.at_end() {
        Ok(())
    } else {
        fail(p, Cause::Expected(Want::End))
    }
}

/// A statement that is carried out before any text left after it is noticed.
pub fn statement(p: &mut Parser, read: fn(&mut Parser) -> Read<Stmt>) -> Stmt {
    match read(p) {
        Ok(stmt) => partial(p, stmt, Ok(())),
        Err(broken) => broken.into_stmt(p),
    }
}

/// The good part of a statement, and then the fault that ended it, if one did.
pub fn partial(p: &mut Parser, done: Stmt, rest: Read<()>) -> Stmt {
    match rest.and_then(|()| end(p)) {
        Ok(()) => done,
        Err(broken) => sequence(broken.problem.at, [done, broken.into_stmt(p)]),
    }
}

pub fn sequence(at: usize, stmts: [Stmt; 2]) -> Stmt {
    Stmt::Sequence(stmts.map(|stmt| placed(at, stmt)).into())
}

pub fn placed(at: usize, stmt: Stmt) -> Statement {
    Statement {
        at,
        keyword: "",
        stmt,
    }
}

/// Up to the next colon outside a literal.
pub fn skip_statement(p: &mut Parser) {
    let mut in_literal = false;
    let colon = p.rest().find(|c| {
        in_literal ^= c == '"';
        c == ':' && !in_literal
    });
    p.take(colon.unwrap_or(p.rest().len()));
}
