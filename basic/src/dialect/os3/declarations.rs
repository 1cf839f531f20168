//! DEF and DIM.

use super::syntax_codes::instead;
use crate::dialect::definitions::Keyword;
use crate::dialect::standard::data;
use crate::dialect::standard::definitions::{dummy, formula, function, function_name};
use crate::fault::{Cause, Want};
use crate::syntax::ast::{Bounds, ExprKind, Stmt};
use crate::syntax::{Parsed, Parser};

const MOST_DUMMIES: usize = 16;
const HIGHEST_BOUND: u32 = 99_999;

const TOO_MANY_DUMMIES: Cause =
    Cause::Own("BA034", "a function has at most 16 parameters and locals");
const BAD_PARAMETERS: Cause = Cause::Own("BA147", "expected simple variables and then ')'");
const BAD_LOCALS: Cause = Cause::Own("BA148", "expected a local variable");

pub const DEF: Keyword = Keyword::new(
    "DEF",
    "DEF FNx[$][(parameters)][, locals][= value]",
    "Defines a function. Without a value it runs on to FNEND.",
    definition,
);
pub const DIM: Keyword = Keyword {
    parse: |p| p.list(|p| data::dimension(p, bound)).map(Stmt::Dim),
    ..data::DIM
};

fn definition(p: &mut Parser) -> Parsed<Stmt> {
    let name = function_name(p)?;
    let parameters = p.optional_list(dummy).map_err(instead(BAD_PARAMETERS))?;
    let locals = if p.eat(',') || p.at_letter() {
        p.list(dummy).map_err(instead(BAD_LOCALS))?
    } else {
        Vec::new()
    };
    if let Some(excess) = parameters.iter().chain(&locals).nth(MOST_DUMMIES) {
        return Err(TOO_MANY_DUMMIES.at(excess.at));
    }
    Ok(function(name, parameters, locals, p.optional(formula)?))
}

fn bound(p: &mut Parser) -> Parsed<Bounds> {
    let at = p.position();
    match p.integer() {
        Ok(upper @ 1..=HIGHEST_BOUND) => Ok((None, ExprKind::Real(upper.into()).at(at))),
        _ => Err(Cause::Expected(Want::Word("a whole number from 1 to 99999")).at(at)),
    }
}
