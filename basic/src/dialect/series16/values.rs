//! LET, DIM, DEF, and the expressions that DATA and replies hold.

use super::control::skip_statement;
use super::tokens;
use crate::dialect::definitions::Keyword;
use crate::dialect::standard::{data, definitions};
use crate::fault::{Cause, Problem, Want};
use crate::runtime::{Call, DONE, Datum, Native, Outcome, Trap, input};
use crate::syntax::ast::{Expr, ExprKind, Statement, Step, Stmt};
use crate::syntax::{Parsed, Parser, Reader};

pub const LET: Keyword = Keyword::new(
    "LET",
    "[LET] variable[, variable ...] = value",
    "Gives variables a value. A simple variable has none until then.",
    data::list_assignment,
);
pub const DIM: Keyword = Keyword::new(
    "DIM",
    "DIM A(n, ...), ...",
    "Gives arrays their upper bounds, in any number of dimensions. RUN does this before the first statement.",
    |p| {
        Ok(p.list(data::computed_dimension)
            .map_or_else(|problem| faulty_dim(p, problem), Stmt::Dim))
    },
);
pub const DEF: Keyword = Keyword::new(
    "DEF",
    "DEF FNx(v) = value",
    "Defines a function, from the time that this statement is run.",
    |p| {
        let (name, parameter) = (
            definitions::function_name(p)?,
            p.parenthesised(definitions::dummy)?,
        );
        p.expect('=')?;
        let formula = deferred(p, "DEF", |p| {
            p.expression().and_then(|formula| {
                if p.at_end() {
                    Ok(formula)
                } else {
                    p.expected(Want::End)
                }
            })
        });
        Ok(definitions::function(
            name,
            vec![parameter],
            Vec::new(),
            Some(formula),
        ))
    },
);
pub const DATA: Keyword = Keyword::new(
    "DATA",
    "DATA value, ...",
    "Holds values for READ. Each may be an expression, which is worked out when it is read.",
    |p| {
        let item = |p: &mut Parser| {
            p.expression().and_then(|item| {
                if p.at_end() || p.peek() == Some(',') {
                    Ok(item)
                } else {
                    p.expected(Want::Symbol(','))
                }
            })
        };
        p.list(|p| Ok(deferred(p, "DATA", item)))
            .map(Stmt::ComputedData)
    },
);
pub const READ: Keyword = Keyword {
    parse: |p| {
        let context = vec![ExprKind::DataCursor.at(p.position())];
        Ok(in_turn(p, "READ", context, |p, steps| {
            fetches(p, steps, input::read_data)
        }))
    },
    ..data::READ
};
pub const INPUT: Keyword = Keyword::new(
    "INPUT",
    "INPUT variable, ...",
    "Asks with ! for a value for each variable. A value may be an expression.",
    |p| {
        Ok(in_turn(p, "INPUT", Vec::new(), |p, steps| {
            steps.push(Step::just(start_reply));
            fetches(p, steps, next_in_reply)
        }))
    },
);

/// RUN meets a faulty DIM before the first statement.
fn faulty_dim(p: &mut Parser, problem: Problem) -> Stmt {
    let is_misnamed = matches!(
        problem.fault.cause,
        Cause::BadArrayName | Cause::Expected(Want::Symbol('('))
    );
    let problem = if is_misnamed {
        Cause::Own("DN", "DIM needs an array's letter and its bounds").at(problem.at)
    } else {
        problem
    };
    skip_statement(p);
    Stmt::Prologue(Box::new(Stmt::Fail(p.described("DIM", problem))))
}

/// An expression whose fault is met only when it is evaluated.
fn deferred(p: &mut Parser, keyword: &'static str, parse: fn(&mut Parser) -> Parsed<Expr>) -> Expr {
    parse(p).unwrap_or_else(|problem| {
        skip_statement(p);
        let problem = p.described(keyword, problem);
        ExprKind::Fail(problem.fault).at(problem.at)
    })
}

/// A statement that does its steps up to the first fault, and then fails.
pub fn in_turn(
    p: &mut Parser,
    keyword: &'static str,
    context: Vec<Expr>,
    parse: impl FnOnce(&mut Parser, &mut Vec<Step>) -> Parsed<()>,
) -> Stmt {
    let (at, mut steps) = (p.position(), Vec::new());
    let parsed = parse(p, &mut steps).and_then(|()| {
        if p.at_end() {
            Ok(())
        } else {
            p.expected(Want::End)
        }
    });
    let stmt = Stmt::Steps { context, steps };
    match parsed {
        Ok(()) => stmt,
        Err(problem) => Stmt::Sequence(vec![
            Statement { at, keyword, stmt },
            p.failure(at, keyword, problem),
        ]),
    }
}

fn fetches(p: &mut Parser, steps: &mut Vec<Step>, run: Native) -> Parsed<()> {
    p.list(|p| {
        p.place()
            .map(|place| steps.push(Step::FetchComputed(run, place)))
    })
    .map(drop)
}

fn start_reply(call: &mut Call) -> Outcome {
    call.state.console.dialogue.rest = None;
    DONE
}

/// Gives the routine that computes the next expression of the reply.
fn next_in_reply(call: &mut Call) -> Outcome {
    let state = &mut *call.state;
    if let Some(routine) = state.compiled.take() {
        return Ok(Datum::Int(routine.into()));
    }
    let text = match state.console.dialogue.rest.take() {
        Some(rest) => rest,
        None => {
            let line = state.console.ask("!")?;
            tokens::screen(&line).map_err(|problem| problem.fault)?;
            line
        }
    };
    state.burn(20 * text.len());
    let reader = Reader::new(state.dialect, state.settings.nesting);
    let (expression, rest) = reader
        .leading_expression(&text)
        .map_err(|problem| problem.fault)?;
    match rest.chars().next() {
        Some(',') => state.console.dialogue.rest = Some(rest[1..].to_owned()),
        None | Some(':') => {}
        Some(_) => return Err(Cause::Expected(Want::Symbol(',')).into()),
    }
    Err(Trap::Compile(Box::new(expression)))
}
