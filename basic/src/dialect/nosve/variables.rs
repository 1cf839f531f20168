//! Constants, substrings, LET and DIM.

use crate::dialect::definitions::Keyword;
use crate::dialect::microsoft;
use crate::dialect::standard::data;
use crate::fault::Cause;
use crate::runtime::{Call, Datum, Outcome};
use crate::syntax::ast::{Expr, ExprKind, Name, Slicing, Stmt};
use crate::syntax::{Parsed, Parser};

static SUBSTRING: Slicing = Slicing {
    read: |call| Ok(call.text(0)[span(call)].into()),
    write: replace,
};

pub const LET: Keyword = Keyword::new(
    "LET",
    "[LET] variable = value  or  [LET] s$(p:q) = value$",
    "Gives a variable a value, or replaces the characters of a string from p to q.",
    |p| {
        let special = [
            microsoft::strings::MID_STATEMENT,
            super::system::SET_TIME,
            super::system::SET_DATE,
        ];
        special
            .iter()
            .find(|keyword| p.eat_keyword(keyword.help.name))
            .map_or(data::assignment as fn(&mut Parser) -> _, |keyword| {
                keyword.parse
            })(p)
    },
);
pub const DIM: Keyword = Keyword::new(
    "DIM",
    "DIM array([lower:]upper, ...), ...",
    "Gives arrays their bounds. Doing so again keeps the elements whose subscripts remain.",
    |p| {
        let bound = |p: &mut Parser| {
            let first = p.number_expression()?;
            Ok(if p.eat(':') {
                (Some(first), p.number_expression()?)
            } else {
                (None, first)
            })
        };
        p.list(|p| data::dimension(p, bound)).map(Stmt::Dim)
    },
);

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
        constant => Ok(constant),
    }
}

/// Whether the parenthesis that is next holds a colon of its own, as only a substring's does.
fn at_substring(p: &mut Parser) -> bool {
    let (mut depth, mut in_string) = (0, false);
    p.peek() == Some('(')
        && p.rest().chars().find(|&c| {
            in_string ^= c == '"';
            depth += if in_string {
                0
            } else {
                i32::from(c == '(') - i32::from(c == ')')
            };
            depth == 0 || depth == 1 && c == ':' && !in_string
        }) == Some(':')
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
