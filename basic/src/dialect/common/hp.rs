//! The statements and functions that only HP's time-shared BASIC has.

use crate::dialect::definitions::{Function, Keyword};
use crate::dialect::standard::data::computed_dimension;
use crate::dialect::standard::terminal::{ask_for, terminal};
use crate::fault::Cause;
use crate::runtime::input::{ask_whole, take_accepted};
use crate::runtime::items::{DataItem, spaced_number};
use crate::runtime::{Call, Datum, Native, Outcome, Type};
use crate::syntax::ast::{Expr, ExprKind, Parameter, Statement, Stmt};
use crate::syntax::{Parsed, Parser};

pub const COM: Keyword = Keyword::new(
    "COM",
    "COM A, B[n], C$[length], ...",
    "DIM and COMMON in one: these keep their values in a program that this one CHAINs to.",
    com,
);
pub const CONVERT: Keyword = Keyword::new(
    "CONVERT",
    "CONVERT x TO variable$  or  CONVERT s$ TO variable[, line]",
    "Turns a number into a string, or a string into a number. It goes to the line if the string is not one.",
    convert,
);
pub const ENTER: Keyword = Keyword::new(
    "ENTER",
    "ENTER seconds, taken, variable",
    "Takes one value, with no prompt. It waits however long that needs, and sets the time taken to 0.",
    enter,
);

pub const BRK: Function = Function::native(
    "BRK",
    "BRK(x)",
    "Always 1: no program can turn the break key off.",
    |_| Ok(Datum::Int(1)),
);

/// `TYP(0)`: 1 if the next DATA item is a number, 2 if it is a string and 3 if there is none.
pub fn next_data_type(at: usize) -> ExprKind {
    let run: Native = |call| {
        Ok(Datum::Int(
            match call.state.data.get(call.rounded(0) as usize) {
                Some(DataItem::Constant(item))
                    if item.quoted || spaced_number(&item.text).is_none() =>
                {
                    2
                }
                Some(DataItem::Constant(_) | DataItem::Computed(_)) => 1,
                Some(DataItem::End) | None => 3,
            },
        ))
    };
    applied(run, ExprKind::DataCursor.at(at), Type::Real).kind
}

fn part(at: usize, keyword: &'static str, stmt: Stmt) -> Statement {
    Statement { at, keyword, stmt }
}

fn com(p: &mut Parser) -> Parsed<Stmt> {
    let (at, mut dimensions) = (p.position(), Vec::new());
    let members = p.list(|p| {
        let Ok(dimension) = p.attempt(computed_dimension) else {
            return p.variable().map(Parameter::Variable);
        };
        let (name, rank) = (dimension.name.clone(), dimension.bounds.len());
        dimensions.push(dimension);
        Ok(match name.is_text() {
            true => Parameter::Variable(name),
            false => Parameter::Array(name, rank),
        })
    })?;
    let parts = [Stmt::Common(members), Stmt::Dim(dimensions)];
    Ok(Stmt::Sequence(
        parts.map(|stmt| part(at, "COM", stmt)).into(),
    ))
}

fn convert(p: &mut Parser) -> Parsed<Stmt> {
    let source = p.before(&["TO"], Parser::expression)?;
    p.expect_keyword("TO")?;
    let gives_text = p.sees(|p| p.name().is_ok_and(|name| name.is_text()));
    let (at, targets) = (source.at, vec![p.place()?]);
    if gives_text {
        let value = applied(to_text, source.wrap(ExprKind::Numeric), Type::Text);
        return Ok(Stmt::Let { targets, value });
    }
    let source = source.wrap(ExprKind::Textual);
    let value = applied(to_number, source.clone(), Type::Real);
    let assignment = Stmt::Let { targets, value };
    if !p.eat(',') {
        return Ok(assignment);
    }
    Ok(Stmt::If {
        condition: applied(is_number, source, Type::Real),
        then: vec![part(at, "CONVERT", assignment)],
        otherwise: vec![part(at, "CONVERT", Stmt::Goto(p.line_ref()?))],
    })
}

fn applied(run: Native, argument: Expr, gives: Type) -> Expr {
    let (at, arguments) = (argument.at, vec![argument]);
    ExprKind::Native {
        run,
        arguments,
        gives,
    }
    .at(at)
}

pub fn to_text(call: &mut Call) -> Outcome {
    Ok(call.state.printed(&call.datum(0)).trim_start().into())
}

fn to_number(call: &mut Call) -> Outcome {
    let value = number_in(call).ok_or_else(|| Cause::BadArgument.because("it is not a number"))?;
    Ok(call.state.in_range(value)?.into())
}

fn is_number(call: &mut Call) -> Outcome {
    Ok(number_in(call).is_some().into())
}

fn number_in(call: &mut Call) -> Option<f64> {
    call.state.burn(4 * call.text(0).len());
    spaced_number(&call.string(0))
}

fn enter(p: &mut Parser) -> Parsed<Stmt> {
    let at = p.number_expression()?.at;
    p.expect(',')?;
    let taken = Stmt::Let {
        targets: vec![p.place()?],
        value: p.implied_number(0.0),
    };
    p.expect(',')?;
    let (channel, prompt) = (terminal(p), p.implied_text(""));
    let ask = ask_for(channel, prompt, vec![p.place()?], ask_whole, take_accepted);
    Ok(Stmt::Sequence(
        [taken, ask].map(|stmt| part(at, "ENTER", stmt)).into(),
    ))
}
