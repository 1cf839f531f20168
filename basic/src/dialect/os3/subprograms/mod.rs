//! CALL, SUB and LIBRARY.

mod chain;

pub use chain::{CHAIN, fetch_program};

use super::files::CHANNELS;
use super::{colon_before_more, file_names};
use crate::dialect::Dialect;
use crate::dialect::definitions::Keyword;
use crate::dialect::standard::definitions::function_name;
use crate::fault::{Cause, Want};
use crate::host::FileName;
use crate::syntax::ast::{Definition, Expr, Name, Parameter, RoutineKind, Stmt};
use crate::syntax::{Parsed, Parser};

const LONGEST_NAME: usize = 8;

const BAD_NAME: Cause = Cause::Own("BA047", "a subprogram's name has 1 to 8 characters");
const BAD_MATRIX: Cause = Cause::Own("BA156", "a whole matrix is written A(,)");
const BAD_CHANNEL: Cause = Cause::Own("BA158", "expected a channel's number, from 1 to 4095");

pub const CALL: Keyword = Keyword::new(
    "CALL",
    "CALL \"name\"[: argument, ...]",
    "Runs a subprogram. It can change a variable or element that is passed. Also passed are values, arrays as A() or A(,), open channels as #c, and functions by name.",
    call,
);
pub const SUB: Keyword = Keyword::new(
    "SUB",
    "SUB \"name\"[: parameter, ...]",
    "Starts a subprogram, after the main program's END. It has its own variables, DATA and channels.",
    definition,
);
pub const SUBEND: Keyword = Keyword::new(
    "SUB END",
    "SUBEND",
    "Ends a subprogram, and returns from it.",
    |_| Ok(Stmt::EndRoutine(RoutineKind::Sub)),
);
pub const SUBEXIT: Keyword =
    Keyword::new("SUB EXIT", "SUBEXIT", "Returns from a subprogram.", |_| {
        Ok(Stmt::ExitRoutine(RoutineKind::Sub))
    });
pub const LIBRARY: Keyword = Keyword::new(
    "LIBRARY",
    "LIBRARY \"library[(password)]\", ...",
    "Names libraries to search for subprograms. Each is saved under its own name.",
    |p| p.list(library).map(Stmt::Library),
);

fn call(p: &mut Parser) -> Parsed<Stmt> {
    Ok(Stmt::Call {
        name: name(p)?,
        arguments: after_colon(p, argument)?,
    })
}

fn definition(p: &mut Parser) -> Parsed<Stmt> {
    Ok(Stmt::Define(Box::new(Definition {
        kind: RoutineKind::Sub,
        external: true,
        name: name(p)?,
        parameters: after_colon(p, parameter)?,
        locals: Vec::new(),
        formula: None,
    })))
}

fn library(p: &mut Parser) -> Parsed<FileName> {
    let at = p.position();
    file_names::library(&p.expect_quoted()?).map_err(|fault| fault.at(at))
}

fn name(p: &mut Parser) -> Parsed<Name> {
    let (at, text) = (p.position(), p.expect_quoted()?.trim().to_uppercase());
    if text.is_empty() || text.chars().count() > LONGEST_NAME {
        return Err(BAD_NAME.at(at));
    }
    Ok(Name { text, at })
}

fn after_colon<T>(p: &mut Parser, item: fn(&mut Parser) -> Parsed<T>) -> Parsed<Vec<T>> {
    if colon_before_more(p) {
        p.list(item)
    } else {
        Ok(Vec::new())
    }
}

/// Whether the name, with no arguments after it, can only be a built-in function that is passed.
pub fn is_passed_builtin(dialect: &Dialect, name: &Name) -> bool {
    let function = dialect.function(&name.text);
    function.is_some_and(|function| function.needs_arguments())
}

fn argument(p: &mut Parser) -> Parsed<Expr> {
    let start = p.mark();
    if let Ok(name) = p.name() {
        if is_passed_builtin(p.dialect, &name) && (p.at_end() || p.peek() == Some(',')) {
            return Ok(p.named(name, Vec::new()));
        }
        let is_broken_matrix = p.eat('(') && p.eat(',') && p.peek() != Some(')');
        if is_broken_matrix && p.dialect.syntax.most_subscripts == 2 {
            return p.fail(BAD_MATRIX);
        }
    }
    p.rewind(start);
    p.argument()
}

fn parameter(p: &mut Parser) -> Parsed<Parameter> {
    if p.eat('#') {
        return channel_constant(p).map(Parameter::Channel);
    }
    if let Ok(name) = p.attempt(function_name) {
        return Ok(Parameter::Function(name));
    }
    if !p.sees(|p| p.name().is_ok() && p.peek() == Some('(')) {
        return p.variable().map(Parameter::Variable);
    }
    let name = p.array_name()?;
    p.expect('(')?;
    let rank = 1 + usize::from(p.eat(','));
    if !p.eat(')') {
        return p.expected(Want::Symbol(')'));
    }
    p.mention(&name, rank);
    Ok(Parameter::Array(name, rank))
}

fn channel_constant(p: &mut Parser) -> Parsed<i64> {
    let at = p.position();
    p.numeral("E")
        .map(|numeral| numeral.value() as i64)
        .filter(|number| CHANNELS.contains(number))
        .ok_or_else(|| BAD_CHANNEL.at(at))
}
