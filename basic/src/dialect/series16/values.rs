//! LET, DIM, DEF, and the expressions that DATA and replies hold.

use super::expressions::{closed_list, expression, is_element, place};
use super::faults::{Read, end, fail, list, partial, sequence, statement, then};
use super::tokens;
use crate::dialect::definitions::Keyword;
use crate::dialect::standard::{data, definitions};
use crate::fault::{Cause, Want};
use crate::runtime::{Call, DONE, Datum, Native, Outcome, Trap, input};
use crate::syntax::ast::{Dimension, Expr, ExprKind, Step, Stmt};
use crate::syntax::{Parsed, Parser, Reader};

const NO_ARRAY: Cause = Cause::Own("DN", "DIM needs an array's letter and its bounds");
const SUBSCRIPTED_DUMMY: Cause = Cause::Own("DV", "the variable of a DEF cannot have subscripts");

pub const LET: Keyword = Keyword::new(
    "LET",
    "[LET] variable[, variable ...] = value",
    "Gives variables a value. A simple variable has none until then.",
    |p| Ok(statement(p, assignment)),
);
pub const DIM: Keyword = Keyword::new(
    "DIM",
    "DIM A(n, ...), ...",
    "Gives arrays their upper bounds, in any number of dimensions. RUN does this before the first statement.",
    dim,
);
pub const DEF: Keyword = Keyword::new(
    "DEF",
    "DEF FNx(v) = value",
    "Defines a function, from the time that this statement is run.",
    def,
);
pub const DATA: Keyword = Keyword::new(
    "DATA",
    "DATA value, ...",
    "Holds values for READ. Each may be an expression, which is worked out when it is read.",
    |p| p.list(|p| Ok(item(p))).map(Stmt::ComputedData),
);
pub const READ: Keyword = Keyword {
    parse: |p| {
        let cursor = ExprKind::DataCursor.at(p.position());
        Ok(fetches(p, vec![cursor], Vec::new(), input::read_data))
    },
    ..data::READ
};
pub const INPUT: Keyword = Keyword::new(
    "INPUT",
    "INPUT variable, ...",
    "Asks with ! for a value for each variable. A value may be an expression.",
    |p| {
        let start = vec![Step::just(start_reply)];
        Ok(fetches(p, Vec::new(), start, next_in_reply))
    },
);

fn assignment(p: &mut Parser) -> Read<Stmt> {
    let (targets, listed) = list(p, place);
    let value = listed.and_then(|()| {
        p.expect('=')?;
        expression(p)
    });
    match value {
        Ok(value) => Ok(Stmt::Let { targets, value }),
        Err(broken) => Err(broken.after(targets.into_iter().filter(is_element))),
    }
}

/// RUN meets a faulty DIM before the first statement.
fn dim(p: &mut Parser) -> Parsed<Stmt> {
    let (at, (dimensions, listed)) = (p.position(), list(p, dimension));
    let declared = Stmt::Dim(dimensions);
    Ok(match listed.and_then(|()| end(p)) {
        Ok(()) => declared,
        Err(broken) => {
            let failure = Stmt::Prologue(Box::new(broken.into_stmt(p)));
            sequence(at, [declared, failure])
        }
    })
}

fn dimension(p: &mut Parser) -> Read<Dimension> {
    let name = p.own_name(Want::Array)?;
    if name.text.len() > 1 || !p.eat('(') {
        return Err(NO_ARRAY.at(name.at).into());
    }
    let uppers = closed_list(p)?;
    p.mention(&name, uppers.len());
    p.note_assigned(name.at);
    let bounds = uppers.into_iter().map(|upper| (None, upper)).collect();
    Ok(Dimension { name, bounds })
}

/// A fault in the formula is met by each call, and not by the DEF.
fn def(p: &mut Parser) -> Parsed<Stmt> {
    let name = definitions::function_name(p)?;
    let dummy = p.parenthesised(|p| match p.variable()? {
        _ if p.peek() == Some('(') => p.fail(SUBSCRIPTED_DUMMY),
        dummy => Ok(dummy),
    })?;
    p.expect('=')?;
    let formula = Some(deferred(p, end));
    Ok(definitions::function(
        name,
        vec![dummy],
        Vec::new(),
        formula,
    ))
}

/// An expression of DATA or of a reply.
fn item(p: &mut Parser) -> Expr {
    deferred(p, |p| {
        if p.at_end() || p.peek() == Some(',') {
            Ok(())
        } else {
            fail(p, Cause::Expected(Want::Symbol(',')))
        }
    })
}

/// An expression and what must follow it, whose fault is met only when it is evaluated.
fn deferred(p: &mut Parser, follows: fn(&mut Parser) -> Read<()>) -> Expr {
    match expression(p).and_then(|value| then(value, follows(p))) {
        Ok((value, ())) => value,
        Err(broken) => broken.into_expr(p),
    }
}

fn fetches(p: &mut Parser, context: Vec<Expr>, mut steps: Vec<Step>, fetch: Native) -> Stmt {
    let (places, listed) = list(p, place);
    steps.extend(places.into_iter().map(|to| Step::FetchComputed(fetch, to)));
    partial(p, Stmt::Steps { context, steps }, listed)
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
    let mut p = reader.scanner(&text);
    let value = item(&mut p);
    state.console.dialogue.rest = p.eat(',').then(|| p.rest().to_owned());
    Err(Trap::Compile(Box::new(value)))
}
