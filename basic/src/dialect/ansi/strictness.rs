//! What other BASICs allow and the standard does not, each refused by its name.

use crate::dialect::standard::{control, data};
use crate::fault::{Cause, Want};
use crate::syntax::ast::{Expr, ExprKind, Line, Name, Step, Stmt};
use crate::syntax::{Parsed, Parser};

const SYMBOLS: &str = " !\"#$%&'()*+,-./:;<=>?^_";
const LOWER_CASE: Cause = Cause::Own("", "Minimal BASIC has no lower-case letters");
const NO_LET: Cause = Cause::Own("", "an assignment needs LET");
const STRING_ARRAY: Cause = Cause::Own("", "Minimal BASIC has no arrays of strings");
const GROUPED_STRING: Cause = Cause::Own("", "a string cannot stand in parentheses");
const SPLIT_KEYWORD: Cause = Cause::Own("", "a keyword cannot have a space inside it");

/// A numbered line starts with its number, and keeps to the standard's characters.
pub fn screen(line: &str) -> Parsed<()> {
    let starts_with_digit =
        |text: &str| text.trim_start().starts_with(|c: char| c.is_ascii_digit());
    if !starts_with_digit(line) {
        return Ok(());
    }
    let bad_number = |why: &str| Err(Cause::BadLineNumber.because(why).at(0));
    if line.starts_with(' ') {
        return bad_number("no space may come before it");
    }
    if starts_with_digit(line.trim_start_matches(|c: char| c.is_ascii_digit())) {
        return bad_number("it cannot have a space inside it");
    }
    let is_standard = |c: char| c.is_ascii_uppercase() || c.is_ascii_digit() || SYMBOLS.contains(c);
    match line.char_indices().find(|&(_, c)| !is_standard(c)) {
        Some((at, c)) if c.is_ascii_lowercase() => Err(LOWER_CASE.at(at)),
        Some((at, _)) => Err(Cause::IllegalCharacter.at(at)),
        None => Ok(()),
    }
}

/// Says why something that starts with no keyword is not a statement.
pub fn no_keyword(p: &mut Parser) -> Parsed<Stmt> {
    let packed = |text: &str| text.replace(' ', "").to_ascii_uppercase();
    let (text, mut keywords) = (packed(p.rest()), p.dialect.statements.iter());
    if keywords.any(|keyword| text.starts_with(&packed(keyword.help.name))) {
        p.fail(SPLIT_KEYWORD)
    } else if p.sees(|p| p.place().is_ok() && p.eat('=')) {
        p.fail(NO_LET)
    } else {
        p.expected(Want::Statement)
    }
}

pub fn after_name(p: &mut Parser, name: Name) -> Parsed<Expr> {
    if name.is_text() && p.peek() == Some('(') {
        return Err(STRING_ARRAY.at(name.at));
    }
    p.applied(name)
}

pub fn dim(p: &mut Parser) -> Parsed<Stmt> {
    let dimensions = p.list(data::constant_dimension)?;
    match dimensions.iter().find(|array| array.name.is_text()) {
        Some(array) => Err(STRING_ARRAY.at(array.name.at)),
        None => Ok(Stmt::Dim(dimensions)),
    }
}

/// OPTION and BASE are two keywords, where GO TO may be one.
pub fn option(p: &mut Parser) -> Parsed<Stmt> {
    p.expect_keyword("BASE")?;
    (data::OPTION_BASE.parse)(p)
}

fn has_grouped_string(stmt: &Stmt) -> bool {
    let is_string = |expr: &Expr| match &expr.kind {
        ExprKind::Name(name, _) => name.is_text(),
        kind => matches!(kind, ExprKind::Text(_)),
    };
    let holds = |expr: &Expr| {
        expr.any(&mut |expr| matches!(&expr.kind, ExprKind::Group(inner) if is_string(inner)))
    };
    match stmt {
        Stmt::Let { value, .. } => holds(value),
        Stmt::If { condition, .. } => holds(condition),
        Stmt::Steps { steps, .. } => steps
            .iter()
            .any(|step| matches!(step, Step::Do(_, items) if items.iter().any(holds))),
        _ => false,
    }
}

/// END is the last line, and no other; and only numbers are grouped.
pub fn audit(lines: &mut Vec<Line>) {
    for line in lines.iter_mut() {
        if line.first().is_some_and(has_grouped_string) {
            line.refuse(GROUPED_STRING);
        }
    }
    if let Some(next) = control::require_end(lines).and_then(|end| lines.get_mut(end + 1)) {
        next.refuse(Cause::AfterEnd);
    }
}
