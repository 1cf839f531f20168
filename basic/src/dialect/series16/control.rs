//! IF, ON, FOR and REM.

use crate::dialect::definitions::Keyword;
use crate::dialect::standard::functions::SGN;
use crate::fault::{Cause, Want};
use crate::runtime::arithmetic::RealOp;
use crate::runtime::{Call, Outcome};
use crate::syntax::ast::{Binary, Expr, ExprKind, For, Statement, Stmt};
use crate::syntax::{Parsed, Parser};

const BAD_ON: Cause = Cause::Own("ON", "ON needs a value from 1 to 32767, and GO TO");
const LARGEST_CHOICE: f64 = 32_768.0;

pub const IF: Keyword = Keyword::new(
    "IF",
    "IF a < b THEN line or statements  or  IF value, line, line, line",
    "Runs the rest of the line if the comparison holds; or goes to the first, second or third line as the value is negative, zero or positive.",
    conditional,
);
pub const ON: Keyword = Keyword::new(
    "ON",
    "ON n GO TO line, ...",
    "Goes to the nth line of the list.",
    |p| {
        let selector = p.number_expression()?;
        if p.eat_keyword("GO TO") {
            Ok(choice(p, selector))
        } else {
            p.fail(BAD_ON)
        }
    },
);
pub const FOR: Keyword = Keyword::new(
    "FOR",
    "FOR v = first TO limit [STEP step]  or  FOR v = first, limit[, step]",
    "Runs the statements up to NEXT v once, and again while v stays between the first value and the limit.",
    for_loop,
);
pub const REM: Keyword = Keyword::new(
    "REM",
    "REM any text",
    "A remark, up to a colon or the end of the line.",
    |p| {
        skip_statement(p);
        Ok(Stmt::Nothing)
    },
);

pub fn skip_statement(p: &mut Parser) {
    p.take(p.rest().find(':').unwrap_or(p.rest().len()));
}

/// The list is read only as far as the chosen line, so what follows its good part does not matter.
fn choice(p: &mut Parser, selector: Expr) -> Stmt {
    let mut targets = Vec::new();
    while let Ok(line) = p.attempt(|p| {
        if targets.is_empty() || p.eat(',') {
            p.line_ref()
        } else {
            p.expected(Want::End)
        }
    }) {
        targets.push(line);
    }
    let outside = if p.eat(',') || targets.is_empty() {
        bad_target
    } else {
        past_list
    };
    skip_statement(p);
    Stmt::On {
        selector,
        targets,
        gosub: false,
        outside,
    }
}

fn unchosen(call: &Call, cause: Cause) -> Outcome {
    Err(if (1.0..LARGEST_CHOICE).contains(&call.real(0)) {
        cause
    } else {
        BAD_ON
    }
    .into())
}

fn past_list(call: &mut Call) -> Outcome {
    unchosen(call, Cause::Expected(Want::Symbol(',')))
}

fn bad_target(call: &mut Call) -> Outcome {
    unchosen(call, Cause::BadLineNumber)
}

fn conditional(p: &mut Parser) -> Parsed<Stmt> {
    let left = p.number_expression()?;
    if p.eat(',') {
        let sign = Expr {
            at: left.at,
            kind: ExprKind::Builtin(&SGN, vec![left]),
        };
        let selector = sign.binary(Binary::Real(RealOp::Add), p.implied_number(2.0));
        return Ok(choice(p, selector));
    }
    let relation = p
        .relation()
        .filter(|_| !matches!(p.peek(), Some('=' | '<' | '>')));
    let relation = relation.map_or_else(|| p.expected(Want::Relation), Ok)?;
    let condition = left.binary(Binary::Compare(relation), p.number_expression()?);
    Ok(Stmt::If {
        condition,
        then: consequence(p),
        otherwise: Vec::new(),
    })
}

/// The rest of the line, which is not looked at unless the condition holds.
fn consequence(p: &mut Parser) -> Vec<Statement> {
    let at = p.position();
    let has_then = p.eat_keyword("THEN");
    if has_then && p.at_digit() {
        let jump = p.line_ref().and_then(|line| {
            if p.at_end() {
                Ok(line)
            } else {
                p.expected(Want::End)
            }
        });
        p.take_rest();
        vec![jump.map_or_else(
            |problem| p.failure(at, "IF", problem),
            |line| Statement {
                at,
                keyword: "IF",
                stmt: Stmt::Goto(line),
            },
        )]
    } else if has_then || p.sees(|p| p.eat_keyword("GO TO")) {
        p.statements()
    } else {
        vec![p.failure(at, "IF", Cause::Own("TH", "expected THEN or GO TO").at(at))]
    }
}

fn for_loop(p: &mut Parser) -> Parsed<Stmt> {
    let variable = p.loop_variable()?;
    p.expect('=')?;
    let start = p.number_expression()?;
    if !p.eat(',') && !p.eat_keyword("TO") {
        return p.fail(Cause::Own("FD", "expected TO or a comma"));
    }
    let limit = p.number_expression()?;
    let step = (p.eat(',') || p.eat_keyword("STEP"))
        .then(|| p.number_expression())
        .transpose()?;
    Ok(Stmt::For(Box::new(For {
        variable,
        start,
        limit,
        step,
    })))
}
