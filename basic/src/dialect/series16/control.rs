//! Jumps, IF, ON, FOR and REM.

use super::expressions::expression;
use super::faults::{Read, fail, placed, skip_statement, statement, then};
use super::tokens::{Constant, constant, remark};
use crate::dialect::definitions::Keyword;
use crate::dialect::standard::control;
use crate::dialect::standard::functions::SGN;
use crate::fault::{Cause, Want};
use crate::runtime::arithmetic::RealOp;
use crate::runtime::{Call, Outcome};
use crate::syntax::ast::{Binary, Expr, ExprKind, For, LineRef, Relation, Statement, Stmt};
use crate::syntax::{Parsed, Parser};

const BAD_ON: Cause = Cause::Own("ON", "ON needs a value from 1 to 32767, and GO TO");
const NO_THEN: Cause = Cause::Own("TH", "expected THEN or GO TO");
const NO_LIMIT: Cause = Cause::Own("FD", "expected TO or a comma");
const CHOICES: std::ops::Range<f64> = 1.0..32_768.0;

pub const GOTO: Keyword = Keyword {
    parse: |p| target(p).map(Stmt::Goto),
    ..control::GOTO
};
pub const GOSUB: Keyword = Keyword {
    parse: |p| target(p).map(Stmt::Gosub),
    ..control::GOSUB
};
pub const IF: Keyword = Keyword::new(
    "IF",
    "IF a < b THEN line or statements  or  IF value, line, line, line",
    "Runs the rest of the line if the comparison holds; or goes to the first, second or third line as the value is negative, zero or positive.",
    |p| Ok(statement(p, conditional)),
);
pub const ON: Keyword = Keyword::new(
    "ON",
    "ON n GO TO line, ...",
    "Goes to the nth line of the list.",
    |p| Ok(statement(p, on)),
);
pub const FOR: Keyword = Keyword::new(
    "FOR",
    "FOR v = first TO limit [STEP step]  or  FOR v = first, limit[, step]",
    "Runs the statements up to NEXT v once, and again while v stays between the first value and the limit.",
    |p| Ok(statement(p, for_loop)),
);
pub const REM: Keyword = Keyword::new(
    "REM",
    "REM any text",
    "A remark, up to a colon or the end of the line.",
    |p| {
        remark(p);
        Ok(Stmt::Nothing)
    },
);

/// A constant that is a line's number, in whatever form it is written.
fn target(p: &mut Parser) -> Parsed<LineRef> {
    let (start, at) = (p.mark(), p.position());
    let Some(Constant {
        value, is_plain, ..
    }) = constant(p)
    else {
        return p.expected(Want::LineNumber);
    };
    if is_plain {
        p.rewind(start);
        return p.line_ref();
    }
    let number = value as u32;
    if f64::from(number) != value || !p.dialect.syntax.line_numbers.contains(&number) {
        return Err(Cause::BadLineNumber.at(at));
    }
    let span = at..p.position();
    Ok(LineRef { number, span })
}

fn on(p: &mut Parser) -> Read<Stmt> {
    let selector = expression(p)?;
    let (selector, ()) = then(selector, require(p, |p| p.eat_keyword("GO TO"), BAD_ON))?;
    Ok(choice(p, selector))
}

fn require(p: &mut Parser, eat: fn(&mut Parser) -> bool, missing: Cause) -> Read<()> {
    if eat(p) { Ok(()) } else { fail(p, missing) }
}

/// The list is read only as far as the chosen line, so what follows its good part does not matter.
fn choice(p: &mut Parser, selector: Expr) -> Stmt {
    let mut targets = Vec::new();
    let listed = p.list(|p| target(p).map(|line| targets.push(line)));
    skip_statement(p);
    Stmt::On {
        selector,
        targets,
        gosub: false,
        outside: if listed.is_ok() {
            |call| unchosen(call, Cause::Expected(Want::Symbol(',')))
        } else {
            |call| unchosen(call, Cause::BadLineNumber)
        },
    }
}

fn unchosen(call: &Call, cause: Cause) -> Outcome {
    let is_choice = CHOICES.contains(&call.real(0));
    Err(if is_choice { cause } else { BAD_ON }.into())
}

fn conditional(p: &mut Parser) -> Read<Stmt> {
    let left = expression(p)?;
    if p.eat(',') {
        let sign = Expr {
            at: left.at,
            kind: ExprKind::Builtin(&SGN, vec![left]),
        };
        let selector = sign.binary(Binary::Real(RealOp::Add), p.implied_number(2.0));
        return Ok(choice(p, selector));
    }
    let (left, relation) = then(left, relation(p))?;
    let (left, right) = then(left, expression(p))?;
    Ok(Stmt::If {
        condition: left.binary(Binary::Compare(relation), right),
        then: consequence(p),
        otherwise: Vec::new(),
    })
}

fn relation(p: &mut Parser) -> Parsed<Relation> {
    match p.relation() {
        Some(relation) if !matches!(p.peek(), Some('=' | '<' | '>')) => Ok(relation),
        _ => p.expected(Want::Relation),
    }
}

/// The rest of the line, which is not looked at unless the condition holds.
fn consequence(p: &mut Parser) -> Vec<Statement> {
    let (at, has_then) = (p.position(), p.eat_keyword("THEN"));
    if has_then && p.sees(|p| constant(p).is_some()) {
        let jump = match target(p) {
            Ok(line) if p.at_end() => Ok(Stmt::Goto(line)),
            Ok(_) => p.expected(Want::End),
            Err(problem) => Err(problem),
        };
        p.take_rest();
        vec![placed(at, jump.unwrap_or_else(Stmt::Fail))]
    } else if has_then || p.sees(|p| p.eat_keyword("GO TO")) {
        let mut statements = p.statements();
        // RUN does not see a DIM here, and when it is reached it does nothing.
        statements.retain(|statement| statement.keyword != "DIM");
        statements
    } else {
        vec![p.failure(at, "IF", NO_THEN.at(at))]
    }
}

fn for_loop(p: &mut Parser) -> Read<Stmt> {
    let variable = p.loop_variable()?;
    p.expect('=')?;
    let start = expression(p)?;
    let (start, (limit, step)) = then(start, limit_and_step(p))?;
    Ok(Stmt::For(Box::new(For {
        variable,
        start,
        limit,
        step,
    })))
}

fn limit_and_step(p: &mut Parser) -> Read<(Expr, Option<Expr>)> {
    require(p, |p| p.eat(',') || p.eat_keyword("TO"), NO_LIMIT)?;
    let limit = expression(p)?;
    let has_step = p.eat(',') || p.eat_keyword("STEP");
    then(limit, has_step.then(|| expression(p)).transpose())
}
