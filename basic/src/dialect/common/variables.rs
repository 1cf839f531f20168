//! Constants and variables, with HP's brackets and substrings.

use crate::dialect::definitions::Keyword;
use crate::dialect::microsoft::{self, strings::overwrite_statement};
use crate::dialect::standard::data;
use crate::runtime::{Call, Datum, Outcome, random, strings};
use crate::syntax::ast::{Expr, ExprKind, Name, Slicing, Statement, Stmt};
use crate::syntax::{Parsed, Parser};

pub static SUBSTRING: Slicing = Slicing {
    read: strings::segment,
    write: replace,
};

pub const DIM: Keyword = Keyword::new(
    "DIM",
    "DIM A(n), B$(rows, columns), ...",
    "Makes arrays with these upper bounds. They are 10 unless given.",
    |p| {
        // A name with no bounds declares nothing, but some listings have one.
        let dimension = |p: &mut Parser| match p
            .sees(|p| p.name().is_ok() && matches!(p.peek(), Some('(' | '[')))
        {
            true => data::computed_dimension(p).map(Some),
            false => p.variable().map(|_| None),
        };
        Ok(Stmt::Dim(
            p.list(dimension)?.into_iter().flatten().collect(),
        ))
    },
);
pub const CLEAR: Keyword = Keyword::new(
    "CLEAR",
    "CLEAR [sizes]",
    "Forgets every variable and array, and rewinds DATA. Any sizes are ignored.",
    |p| {
        let at = p.position();
        p.list(|p| {
            if p.peek() == Some(',') {
                Ok(None)
            } else {
                p.optional(Parser::expression)
            }
        })?;
        Ok(Stmt::Sequence(
            [Stmt::Clear, Stmt::Restore(None)]
                .map(|stmt| Statement {
                    at,
                    keyword: "CLEAR",
                    stmt,
                })
                .into(),
        ))
    },
);
pub const RANDOMIZE: Keyword = Keyword::new(
    "RANDOMIZE",
    "RANDOMIZE [seed]",
    "Makes RND give the sequence of a seed, or else an unpredictable one.",
    |p| {
        Ok(Stmt::native(
            random::randomize,
            p.optional(Parser::number_expression)?.into_iter().collect(),
        ))
    },
);

pub fn assignment(p: &mut Parser) -> Parsed<Stmt> {
    if p.eat_letters("MID$") {
        overwrite_statement(p)
    } else {
        data::list_assignment(p)
    }
}

/// A hexadecimal or octal constant is a word of 16 bits, with a sign.
pub fn number(p: &mut Parser) -> Parsed<Option<ExprKind>> {
    let word = microsoft::radix_constant(p)?
        .map(|value| u16::try_from(value).map_or(value, |word| (word as i16).into()));
    Ok(word
        .map(ExprKind::Integer)
        .or_else(|| microsoft::decimal_constant(p)))
}

/// Brackets after a string's name select part of it, and after any other are subscripts.
pub fn after_name(p: &mut Parser, name: Name) -> Parsed<Expr> {
    if p.peek() != Some('[') {
        return p.applied(name);
    }
    let bounds = p.bracketed('[', ']', |p| p.list(Parser::number_expression))?;
    if !name.is_text() || bounds.len() > 2 {
        return Ok(p.named(name, bounds));
    }
    let whole = Box::new(p.named(name, Vec::new()));
    Ok(Expr {
        at: whole.at,
        kind: ExprKind::Part {
            whole,
            bounds,
            slicing: &SUBSTRING,
        },
    })
}

/// With two bounds the new part is padded or cut to fit. With one it ends the string.
fn replace(call: &mut Call) -> Outcome {
    let (longest, last) = (
        call.state.dialect.rules.strings.longest,
        call.args.len() - 1,
    );
    let (old, new, start) = (
        call.text(0),
        call.text(last),
        call.within(1, 1, longest)? - 1,
    );
    let end = if last == 3 {
        call.within(2, start, longest)?
    } else {
        start + new.len()
    };
    let padded = |text: &[char], length| {
        text.iter()
            .copied()
            .chain(std::iter::repeat(' '))
            .take(length)
            .collect::<Vec<_>>()
    };
    let tail = if last == 3 {
        old.get(end..).unwrap_or_default()
    } else {
        &[]
    };
    Ok(Datum::Text(
        [&padded(old, start), &padded(new, end - start), tail].concat(),
    ))
}
