//! Constants, substrings, and the statements that set or declare variables.

use super::clock;
use crate::dialect::definitions::Keyword;
use crate::dialect::microsoft;
use crate::dialect::standard::data;
use crate::fault::{Cause, Want};
use crate::runtime::{Call, Datum, Outcome};
use crate::syntax::ast::{Bounds, Expr, ExprKind, Name, Slicing, Stmt};
use crate::syntax::{Parsed, Parser};

static SUBSTRING: Slicing = Slicing {
    read: |call| Ok(call.text(0)[span(call)].into()),
    write: replace,
};

pub const LET: Keyword = Keyword::new(
    "LET",
    "[LET] variable = value  or  [LET] s$(p:q) = value$",
    "Gives a variable a value, or replaces the characters of a string from p to q.",
    assignment,
);
pub const DIM: Keyword = Keyword::new(
    "DIM",
    "DIM array([lower:]upper, ...), ...",
    "Gives arrays their bounds. Doing so again keeps the elements whose subscripts remain.",
    |p| p.list(|p| data::dimension(p, bounds)).map(Stmt::Dim),
);
pub const MID: Keyword = Keyword {
    parse: overwrite,
    ..microsoft::strings::MID_STATEMENT
};
pub const CLEAR: Keyword = Keyword::new(
    "CLEAR",
    "CLEAR",
    "Zeroes the variables of this external routine and erases its arrays, apart from its parameters.",
    |_| Ok(Stmt::Clear),
);
pub const COMMON: Keyword = Keyword::new(
    "COMMON",
    "COMMON variable, array(,), ...",
    "Shares variables, by name, with the other external routines that list them.",
    |p| p.list(microsoft::data::member).map(Stmt::Common),
);

fn assignment(p: &mut Parser) -> Parsed<Stmt> {
    for keyword in [MID, clock::SET_TIME, clock::SET_DATE] {
        if p.eat_keyword(keyword.help.name) {
            return (keyword.parse)(p);
        }
    }
    data::assignment(p)
}

fn bounds(p: &mut Parser) -> Parsed<Bounds> {
    let first = p.number_expression()?;
    if p.eat(':') {
        Ok((Some(first), p.number_expression()?))
    } else {
        Ok((None, first))
    }
}

/// The MID$ statement, whose variable cannot itself be a substring.
fn overwrite(p: &mut Parser) -> Parsed<Stmt> {
    let is_part = |place: Expr| matches!(place.kind, ExprKind::Part { .. });
    if p.sees(|p| p.eat('(') && p.place().is_ok_and(is_part)) {
        p.eat('(');
        return p.expected(Want::Word("a whole string variable"));
    }
    (microsoft::strings::MID_STATEMENT.parse)(p)
}

pub fn number(p: &mut Parser) -> Parsed<Option<ExprKind>> {
    let (at, written) = (p.position(), p.rest());
    let constant = microsoft::radix_constant(p)?
        .map(ExprKind::Integer)
        .or_else(|| microsoft::decimal_constant(p));
    let written = &written[..written.len() - p.rest().len()];
    match constant {
        _ if written == "." => Err(Cause::BadNumber.at(at)),
        Some(ExprKind::Real(_)) if written.chars().all(|c| c.is_ascii_digit()) => {
            Err(Cause::IntegerOverflow.at(at))
        }
        Some(ExprKind::Real(value)) if value.is_infinite() => Err(Cause::Overflow.at(at)),
        constant => Ok(constant),
    }
}

/// Whether the parenthesis that is next holds a colon of its own, as only a substring's does.
fn at_substring(p: &mut Parser) -> bool {
    if p.peek() != Some('(') {
        return false;
    }
    let (mut depth, mut in_string) = (0, false);
    for c in p.rest().chars() {
        match c {
            '"' => in_string = !in_string,
            _ if in_string => {}
            ':' | ')' if depth == 1 => return c == ':',
            '(' => depth += 1,
            ')' => depth -= 1,
            _ => {}
        }
    }
    false
}

pub fn after_name(p: &mut Parser, name: Name) -> Parsed<Expr> {
    let whole = if at_substring(p) {
        p.named(name, Vec::new())
    } else {
        p.applied(name)?
    };
    if !at_substring(p) {
        return Ok(whole);
    }
    let bounds = p.parenthesised(|p| {
        let first = p.number_expression()?;
        p.expect(':')?;
        Ok(vec![first, p.number_expression()?])
    })?;
    Ok(Expr {
        at: whole.at,
        kind: ExprKind::Part {
            whole: Box::new(whole),
            bounds,
            slicing: &SUBSTRING,
        },
    })
}

/// Both positions are pulled into the string. If they cross, it is the empty spot before the first.
fn span(call: &Call) -> std::ops::Range<usize> {
    let length = call.text(0).len() as i64;
    let [first, last] = [1, 2].map(|index| call.rounded(index).max(1).min(length) as usize);
    let start = first.saturating_sub(1);
    start..last.max(start)
}

fn replace(call: &mut Call) -> Outcome {
    let (text, span) = (call.text(0), span(call));
    Ok(Datum::Text(
        [&text[..span.start], call.text(3), &text[span.end..]].concat(),
    ))
}
