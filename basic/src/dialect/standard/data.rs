//! Assignment, arrays and DATA.

use crate::dialect::definitions::Keyword;
use crate::fault::{Cause, Want};
use crate::runtime::{input, random};
use crate::syntax::ast::{Bounds, Dimension, Expr, ExprKind, Step, Stmt};
use crate::syntax::{Parsed, Parser};

pub const DIM: Keyword = Keyword::new(
    "DIM",
    "DIM A(n), B(rows, columns), ...",
    "Declares the upper bounds of arrays. They are 10 unless declared.",
    |p| p.list(constant_dimension).map(Stmt::Dim),
);
pub const OPTION_BASE: Keyword = Keyword::new(
    "OPTION BASE",
    "OPTION BASE 0  or  OPTION BASE 1",
    "Sets the lowest subscript of every array.",
    option_base,
);
pub const DATA: Keyword = Keyword::new(
    "DATA",
    "DATA item, ...",
    "Holds values for READ, which takes them in the order of the lines.",
    data,
);
pub const READ: Keyword = Keyword::new(
    "READ",
    "READ variable, ...",
    "Gives each variable the next DATA item.",
    read,
);
pub const RESTORE: Keyword = Keyword::new(
    "RESTORE",
    "RESTORE",
    "Has READ start again from the first DATA item.",
    |_| Ok(Stmt::Restore(None)),
);
pub const RANDOMIZE: Keyword = Keyword::new(
    "RANDOMIZE",
    "RANDOMIZE",
    "Makes RND give other numbers than in the last run.",
    |_| Ok(Stmt::native(random::randomize, Vec::new())),
);

/// `v = e`.
pub fn assignment(p: &mut Parser) -> Parsed<Stmt> {
    let targets = vec![p.place()?];
    assign_to(p, targets)
}

/// `v, v = e`.
pub fn list_assignment(p: &mut Parser) -> Parsed<Stmt> {
    let targets = p.list(Parser::place)?;
    assign_to(p, targets)
}

pub fn assign_to(p: &mut Parser, targets: Vec<Expr>) -> Parsed<Stmt> {
    p.expect('=')?;
    Ok(Stmt::Let {
        targets,
        value: p.expression()?,
    })
}

/// `v = v = e`.
pub fn chained_assignment(p: &mut Parser) -> Parsed<Stmt> {
    let target = |p: &mut Parser| p.place().and_then(|place| p.expect('=').map(|()| place));
    let mut targets = vec![target(p)?];
    while let Ok(place) = p.attempt(target) {
        targets.push(place);
    }
    Ok(Stmt::Let {
        targets,
        value: p.expression()?,
    })
}

/// A statement with no keyword, where a name has one letter: two letters are a misspelt keyword.
pub fn implied(p: &mut Parser, assignment: fn(&mut Parser) -> Parsed<Stmt>) -> Parsed<Stmt> {
    let is_misspelt = p.sees(|p| p.name().is_err() || p.at_letter());
    if is_misspelt {
        p.expected(Want::Statement)
    } else {
        assignment(p)
    }
}

/// An array and its bounds, each parsed as given.
pub fn dimension(p: &mut Parser, bound: fn(&mut Parser) -> Parsed<Bounds>) -> Parsed<Dimension> {
    let name = p.array_name()?;
    let bounds = p.bounds(bound)?;
    if let Some((_, excess)) = bounds.get(p.dialect.syntax.most_subscripts) {
        return Err(Cause::TooManySubscripts.at(excess.at));
    }
    p.mention(&name, bounds.len());
    p.note_assigned(name.at);
    Ok(Dimension { name, bounds })
}

pub fn constant_dimension(p: &mut Parser) -> Parsed<Dimension> {
    dimension(p, |p| {
        let at = p.position();
        Ok((None, ExprKind::Real(p.integer()?.into()).at(at)))
    })
}

pub fn computed_dimension(p: &mut Parser) -> Parsed<Dimension> {
    dimension(p, |p| Ok((None, p.number_expression()?)))
}

fn option_base(p: &mut Parser) -> Parsed<Stmt> {
    let base = ['0', '1'].into_iter().position(|digit| p.eat(digit));
    base.map_or_else(
        || p.expected(Want::Word("0 or 1")),
        |base| Ok(Stmt::OptionBase(base as i64)),
    )
}

fn data(p: &mut Parser) -> Parsed<Stmt> {
    let syntax = &p.dialect.syntax;
    let remark = syntax
        .remark
        .filter(|_| syntax.naming != crate::dialect::syntax::Naming::RunTogether);
    let ends: Vec<_> = [',']
        .iter()
        .chain(syntax.separators.first())
        .chain(&remark)
        .copied()
        .collect();
    p.list(|p| p.data_item(&ends)).map(Stmt::Data)
}

pub fn read(p: &mut Parser) -> Parsed<Stmt> {
    let cursor = ExprKind::DataCursor.at(p.position());
    Ok(Stmt::on(
        cursor,
        p.list(|p| Ok(Step::Fetch(input::read_data, p.place()?)))?,
    ))
}
