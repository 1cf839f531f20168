//! IF with statements, WHILE, NEXT with a list, and error handling.

use crate::dialect::definitions::{Function, Keyword, Returns};
use crate::dialect::standard::control;
use crate::dialect::standard::functions::NONE;
use crate::fault::Cause;
use crate::runtime::{Call, Datum, Native, Outcome};
use crate::syntax::ast::{Expr, Resume, Statement, Stmt};
use crate::syntax::{Context, Parsed, Parser};

pub const WHILE: Keyword = Keyword::new(
    "WHILE",
    "WHILE condition",
    "Repeats the lines up to its WEND as long as the condition holds.",
    |p| p.condition(&[]).map(Stmt::While),
);
pub const WEND: Keyword = Keyword::new("WEND", "WEND", "Ends a WHILE loop.", |_| Ok(Stmt::Wend));
pub const NEXT: Keyword = Keyword::new(
    "NEXT",
    "NEXT [v, ...]",
    "Ends a pass of the FOR loop on each variable in turn, or of the innermost loop.",
    next,
);
pub const RESUME: Keyword = Keyword::new(
    "RESUME",
    "RESUME  or  RESUME NEXT  or  RESUME line",
    "Ends an error handler. It tries the failed statement again, or goes on after it, or at the line.",
    |p| {
        Ok(Stmt::Resume(match p.at_end() || p.eat_zero() {
            true => Resume::Retry,
            false if p.eat_keyword("NEXT") => Resume::Next,
            false => Resume::At(p.line_ref()?),
        }))
    },
);
pub const ERROR: Keyword = Keyword::new(
    "ERROR",
    "ERROR n",
    "Raises error number n, as if it had happened.",
    |p| Ok(Stmt::native(raise, vec![p.number_expression()?])),
);

pub const ERR: Function = Function::native(
    "ERR",
    "ERR",
    "The number of the error being handled, or 0.",
    |call| {
        Ok(Datum::Int(
            call.state
                .handling
                .caught
                .as_ref()
                .map_or(0, |caught| caught.number),
        ))
    },
)
.taking(NONE)
.giving(Returns::Whole);
pub const ERL: Function = Function::native(
    "ERL",
    "ERL",
    "The line of the error being handled, or 0.",
    |call| {
        Ok(Datum::Int(
            call.state
                .handling
                .caught
                .as_ref()
                .map_or(0, |caught| caught.line.into()),
        ))
    },
)
.taking(NONE)
.giving(Returns::Whole);

fn raise(call: &mut Call) -> Outcome {
    Err(Cause::Raised(call.rounded(0)).into())
}

fn next(p: &mut Parser) -> Parsed<Stmt> {
    let close = |p: &mut Parser| {
        Ok(Statement {
            at: p.position(),
            keyword: "NEXT",
            stmt: Stmt::Next(Some(p.loop_variable()?)),
        })
    };
    Ok(p.optional(|p| p.list(close))?
        .map_or(Stmt::Next(None), Stmt::Sequence))
}

/// What follows ON: ERROR GOTO, or a selector and its lines.
pub fn on(p: &mut Parser, words: &'static [&'static str], outside: Native) -> Parsed<Stmt> {
    if p.eat_if(|p| p.eat_keyword("ERROR") && p.eat_keyword("GO TO")) {
        return Ok(Stmt::OnError(if p.eat_zero() {
            None
        } else {
            Some(p.line_ref()?)
        }));
    }
    control::on(p, words, "GOTO or GOSUB", outside)
}

/// What follows THEN or GOTO, to the end of the line. An ELSE belongs to the nearest IF.
pub fn branches(p: &mut Parser, condition: Expr) -> Parsed<Stmt> {
    let then = p.within(
        Context {
            in_then: true,
            ..p.context
        },
        branch,
    )?;
    let otherwise = if p.eat_keyword("ELSE") {
        branch(p)?
    } else {
        Vec::new()
    };
    Ok(Stmt::If {
        condition,
        then,
        otherwise,
    })
}

/// Statements, of which the first may be just a line to go to.
fn branch(p: &mut Parser) -> Parsed<Vec<Statement>> {
    if !p.at_digit() {
        return Ok(p.statements());
    }
    let mut statements = vec![Statement {
        at: p.position(),
        keyword: "IF",
        stmt: Stmt::Goto(p.line_ref()?),
    }];
    if p.at_end() {
        statements.extend(p.statements());
    }
    Ok(statements)
}
