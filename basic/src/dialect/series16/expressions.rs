//! Expressions and variables. A faulty one keeps the operands that come before its fault.

use super::faults::{Read, fail, list, then};
use super::tokens::{CLAUSES, constant};
use crate::dialect::syntax::Rank;
use crate::fault::{Cause, Want};
use crate::syntax::Parser;
use crate::syntax::ast::{Expr, ExprKind, Name};

/// It takes two levels of the nesting limit, as a parenthesis does in every dialect.
pub fn expression(p: &mut Parser) -> Read<Expr> {
    p.within(p.context, |p| Ok(above(p, Rank::Lowest)))?
}

/// `(e)`.
pub fn parenthesised(p: &mut Parser) -> Read<Expr> {
    p.expect('(')?;
    let inner = expression(p)?;
    Ok(then(inner, p.expect(')'))?.0)
}

/// A simple variable or an element, to be given a value.
pub fn place(p: &mut Parser) -> Read<Expr> {
    let name = p.own_name(Want::Variable)?;
    if name.text.starts_with("FN") {
        return Err(Cause::NotAssignable.at(name.at).into());
    }
    let place = variable(p, name)?;
    p.note_assigned(place.at);
    Ok(place)
}

pub fn is_element(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Name(name, subscripts) if is_letter(name) && !subscripts.is_empty())
}

/// `e, e, ...)`.
pub fn closed_list(p: &mut Parser) -> Read<Vec<Expr>> {
    let (items, listed) = list(p, expression);
    match listed.and_then(|()| Ok(p.expect(')')?)) {
        Ok(()) => Ok(items),
        Err(broken) => Err(broken.after(items)),
    }
}

/// An expression whose operators all bind more tightly than a rank.
fn above(p: &mut Parser, floor: Rank) -> Read<Expr> {
    p.within(p.context, |p| Ok(chain(p, floor)))?
}

fn chain(p: &mut Parser, floor: Rank) -> Read<Expr> {
    let mut left = signed(p, floor == Rank::Lowest)?;
    let operators = p.dialect.syntax.operators;
    while let Some(operator) = operators
        .iter()
        .find(|operator| operator.rank > floor && p.eat_symbol(operator.symbol))
    {
        p.descend()?;
        let (first, second) = then(left, above(p, operator.rank))?;
        left = first.binary(operator.meaning, second);
    }
    Ok(left)
}

/// A plus is skipped anywhere, but a minus may only open an expression.
fn signed(p: &mut Parser, opens: bool) -> Read<Expr> {
    while p.eat('+') {}
    let at = p.position();
    match p.eat('-') {
        true if opens => Ok(ExprKind::Negate(Box::new(above(p, Rank::Sign)?)).at(at)),
        true => Err(Cause::MisplacedSign.at(at).into()),
        false => operand(p),
    }
}

fn operand(p: &mut Parser) -> Read<Expr> {
    let at = p.position();
    if p.peek() == Some('(') {
        return parenthesised(p);
    }
    if let Some(constant) = constant(p) {
        return Ok(ExprKind::Real(constant.value).at(at));
    }
    let mut words = CLAUSES.into_iter().chain(["GO TO", "TAB"]);
    if !p.at_letter() || words.any(|word| p.sees(|p| p.eat_keyword(word))) {
        return fail(p, Cause::Expected(Want::Expression));
    }
    if p.sees(|p| p.eat_letters("FN") && !p.at_letter()) {
        return fail(p, Cause::Expected(Want::FunctionName));
    }
    let name = p.name()?;
    if let Some(function) = p.dialect.function(&name.text) {
        Ok(ExprKind::Builtin(function, vec![parenthesised(p)?]).at(at))
    } else if name.text.starts_with("FN") {
        let argument = parenthesised(p)?;
        Ok(p.named(name, vec![argument]))
    } else {
        variable(p, name)
    }
}

/// A parenthesis after a letter and a digit is no part of the variable.
fn variable(p: &mut Parser, name: Name) -> Read<Expr> {
    let subscripts = if is_letter(&name) && p.eat('(') {
        closed_list(p)?
    } else {
        Vec::new()
    };
    Ok(p.named(name, subscripts))
}

fn is_letter(name: &Name) -> bool {
    name.text.len() == 1
}
