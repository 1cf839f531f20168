//! Constants and variables, with HP's brackets and substrings.

use super::{dartmouth, functions, hardware, hp, precision};
use crate::dialect::definitions::Keyword;
use crate::dialect::microsoft::{self, strings::overwrite_statement};
use crate::dialect::standard::data;
use crate::fault::Want;
use crate::runtime::items::{Item, decimal_number};
use crate::runtime::{Call, Datum, Outcome, random, strings};
use crate::syntax::ast::{Expr, ExprKind, Name, Slicing, Statement, Stmt};
use crate::syntax::{Origin, Parsed, Parser};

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

pub const DATA: Keyword = Keyword {
    parse: |p| p.list(data_item).map(Stmt::Data),
    ..data::DATA
};

/// A remark may follow a quoted item or a number. In any other item its mark is just a character.
fn data_item(p: &mut Parser) -> Parsed<Item> {
    let before_remark = |p: &mut Parser| {
        let item = p.data_item(&[',', ':', '\'', '!'])?;
        let is_spaced = p.follows_blank() && decimal_number(&item.text).is_some();
        if item.quoted || is_spaced {
            Ok(item)
        } else {
            p.expected(Want::Item)
        }
    };
    p.attempt(before_remark)
        .or_else(|_| p.data_item(&[',', ':']))
}

pub fn assignment(p: &mut Parser) -> Parsed<Stmt> {
    if p.eat_letters("MID$") {
        return overwrite_statement(p);
    }
    let mut targets = p.list(Parser::place)?;
    p.expect('=')?;
    let start = p.mark();
    let target = |p: &mut Parser| p.place().and_then(|place| p.expect('=').map(|()| place));
    let further: Vec<_> = std::iter::from_fn(|| p.attempt(target).ok()).collect();
    if is_chain(p, &targets[0], &further) {
        targets.extend(further);
    } else {
        p.rewind(start);
    }
    Ok(Stmt::Let {
        targets,
        value: p.expression()?,
    })
}

/// Whether `A = B = ...` assigns to both, where Microsoft's BASICs would compare B with the rest.
fn is_chain(p: &Parser, first: &Expr, further: &[Expr]) -> bool {
    let is_alike = |place| is_text(place) == is_text(first) && !is_call(p, place);
    further.iter().all(is_alike)
        && (p.origin() != Origin::Microsoft || further.len() > 1 || is_text(first))
}

fn is_call(p: &Parser, place: &Expr) -> bool {
    match &place.kind {
        ExprKind::Name(name, _) => is_function(p, name),
        kind => !matches!(kind, ExprKind::Part { .. }),
    }
}

fn is_function(p: &Parser, name: &Name) -> bool {
    name.text.starts_with("FN") || p.dialect.function(&name.text).is_some()
}

/// Whether a variable, a part of one or a constant is a string.
fn is_text(simple: &Expr) -> bool {
    match &simple.kind {
        ExprKind::Name(name, _) => name.is_text(),
        kind => matches!(kind, ExprKind::Part { .. } | ExprKind::Text(_)),
    }
}

/// A hexadecimal or octal constant is a word of 16 bits, with a sign.
pub fn number(p: &mut Parser) -> Parsed<Option<ExprKind>> {
    if let Some(value) = microsoft::radix_constant(p)? {
        let word = u16::try_from(value).map_or(value, |word| (word as i16).into());
        return Ok(Some(ExprKind::Integer(word)));
    }
    let (at, text) = (p.position(), p.rest());
    let constant = microsoft::decimal_constant(p);
    let is_double = text[..text.len() - p.rest().len()].contains(['#', 'D', 'd']);
    Ok(constant.map(|constant| match is_double {
        true => precision::double(constant.at(at)),
        false => constant,
    }))
}

/// Brackets after a string's name select part of it, and after any other are subscripts.
pub fn after_name(p: &mut Parser, mut name: Name) -> Parsed<Expr> {
    hardware::refuse_function(p, &name)?;
    if name.text == "CVT$" && p.eat('$') {
        name.text.push('$');
    }
    let is_hp_part = p.origin() == Origin::Hp
        && p.peek() == Some('(')
        && name.is_text()
        && !is_function(p, &name);
    if !(p.at_bracket() || is_hp_part) {
        return p.applied(name).map(|expr| with_own_meaning(p, expr));
    }
    let bounds = p.bounds(Parser::number_expression)?;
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

/// Chooses between the functions of one name, where the argument or the listing's origin decides.
fn with_own_meaning(p: &Parser, expr: Expr) -> Expr {
    let ExprKind::Name(name, arguments) = expr.kind else {
        return expr;
    };
    match (name.text.as_str(), arguments.as_slice()) {
        ("STR$", [value]) if precision::is_double(p, value) => {
            ExprKind::Builtin(&precision::STR, arguments)
        }
        ("RND", [_]) if p.origin() != Origin::Microsoft => {
            ExprKind::Builtin(&functions::FRESH_RND, arguments)
        }
        ("NUM", [string]) if is_text(string) => {
            ExprKind::Builtin(&microsoft::strings::ASC, arguments)
        }
        ("TYP", [file]) if p.origin() == Origin::Hp && file.literal() == Some(0.0) => {
            hp::next_data_type(expr.at)
        }
        ("ASC", [character]) if let Some(code) = dartmouth::bare_character(p, character) => {
            ExprKind::Real(code.into())
        }
        _ => ExprKind::Name(name, arguments),
    }
    .at(expr.at)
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
