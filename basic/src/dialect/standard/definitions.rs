//! DEF and FNEND.

use crate::dialect::definitions::Keyword;
use crate::fault::{Cause, Want};
use crate::syntax::ast::{Definition, Expr, Name, Parameter, RoutineKind, Stmt};
use crate::syntax::{Parsed, Parser};

pub const FNEND: Keyword = Keyword::new(
    "FN END",
    "FNEND",
    "Ends a function of several lines. Its value is what was last assigned to its name.",
    |_| Ok(Stmt::EndRoutine(RoutineKind::Function)),
);

/// A name that starts with FN.
pub fn function_name(p: &mut Parser) -> Parsed<Name> {
    let at = p.position();
    p.name()
        .ok()
        .filter(|name| name.text.starts_with("FN"))
        .ok_or_else(|| Cause::Expected(Want::FunctionName).at(at))
}

/// A parameter or a local of a function.
pub fn dummy(p: &mut Parser) -> Parsed<Name> {
    let name = p.variable()?;
    if p.peek() == Some('(') {
        Err(Cause::Expected(Want::SimpleVariable).at(name.at))
    } else {
        Ok(name)
    }
}

pub fn function(
    name: Name,
    parameters: Vec<Name>,
    locals: Vec<Name>,
    formula: Option<Expr>,
) -> Stmt {
    let parameters = parameters.into_iter().map(Parameter::Variable).collect();
    Stmt::Define(Box::new(Definition {
        kind: RoutineKind::Function,
        external: false,
        name,
        parameters,
        locals,
        formula,
    }))
}

/// `= expression`.
pub fn formula(p: &mut Parser) -> Parsed<Expr> {
    p.expect('=')?;
    p.expression()
}

/// `FNx[(parameters)][[,] locals][= expression]`.
pub fn with_locals(p: &mut Parser) -> Parsed<Stmt> {
    let (name, parameters) = (function_name(p)?, p.optional_list(dummy)?);
    let locals = if p.eat(',') || !p.at_end() && p.at_letter() {
        p.list(dummy)?
    } else {
        Vec::new()
    };
    Ok(function(name, parameters, locals, p.optional(formula)?))
}
