//! The grammar of MAT that the dialects with it share.

use crate::fault::{Cause, Want};
use crate::runtime::{Native, matrix};
use crate::syntax::ast::{Elements, Expr, ExprKind, Step, Stmt};
use crate::syntax::{Parsed, Parser};

pub fn numeric_array(p: &mut Parser) -> Parsed<Expr> {
    Ok(p.array()?.wrap(ExprKind::Numeric))
}

/// The array, given new upper bounds first if any follow in parentheses.
pub fn trimmed(p: &mut Parser, array: Expr) -> Parsed<Expr> {
    let bounds = match p.at_bracket() {
        true => p.bounds(Parser::number_expression)?,
        false => p.optional_list(Parser::number_expression)?,
    };
    if let Some(excess) = bounds.get(2) {
        return Err(Cause::TooManySubscripts.at(excess.at));
    }
    match array.array_name() {
        Some(name) if !bounds.is_empty() => p.mention(name, bounds.len()),
        _ => return Ok(array),
    }
    Ok(Expr {
        at: array.at,
        kind: ExprKind::Trimmed(Box::new(array), bounds),
    })
}

/// A list of arrays with optional trimmers, whose elements are each given what the native reads.
pub fn fetches(
    p: &mut Parser,
    array: fn(&mut Parser) -> Parsed<Expr>,
    run: Native,
) -> Parsed<Vec<Step>> {
    p.list(|p| {
        let array = array(p)?;
        Ok(Elements::new(trimmed(p, array)?, |element| Step::Fetch(run, element)).step())
    })
}

/// A list of arrays, whose elements are each given to the native.
pub fn sends(
    p: &mut Parser,
    array: fn(&mut Parser) -> Parsed<Expr>,
    run: Native,
) -> Parsed<Vec<Step>> {
    p.list(|p| Ok(Elements::new(array(p)?, |element| Step::with(run, element)).step()))
}

/// What follows `MAT A =`. With `in_place_is_refused`, a target that the operation would read
/// after writing it is a fault of the text, rather than of the run.
pub fn assignment(p: &mut Parser, target: Expr, in_place_is_refused: bool) -> Parsed<Stmt> {
    let constants: [(_, Native); 3] = [
        ("ZER", matrix::zeros),
        ("CON", matrix::ones),
        ("IDN", matrix::identity),
    ];
    if let Some((_, run)) = constants
        .into_iter()
        .find(|(name, _)| p.eat_unless_name(name))
    {
        return Ok(Stmt::native(run, vec![trimmed(p, target)?]));
    }
    let (run, operands, is_elementwise) = operation(p)?;
    let is_target = |operand: &&Expr| {
        operand
            .array_name()
            .zip(target.array_name())
            .is_some_and(|(a, b)| a.text == b.text)
    };
    if let Some(same) = operands
        .iter()
        .find(is_target)
        .filter(|_| in_place_is_refused && !is_elementwise)
    {
        return Err(Cause::SameMatrix.at(same.at));
    }
    Ok(Stmt::native(
        run,
        [target].into_iter().chain(operands).collect(),
    ))
}

/// The native, its operands, and whether it works an element at a time.
fn operation(p: &mut Parser) -> Parsed<(Native, Vec<Expr>, bool)> {
    let functions: [(_, Native); 2] = [("INV", matrix::invert), ("TRN", matrix::transpose)];
    if let Some((_, run)) = functions
        .into_iter()
        .find(|(name, _)| p.eat_unless_name(name))
    {
        return Ok((run, vec![p.parenthesised(numeric_array)?], false));
    }
    if p.peek() == Some('(') {
        let factor = p.parenthesised(Parser::number_expression)?;
        p.expect('*')?;
        return Ok((matrix::scale, vec![numeric_array(p)?, factor], true));
    }
    let first = numeric_array(p)?;
    let operators: [(_, Native); 3] = [
        ('+', matrix::add),
        ('-', matrix::subtract),
        ('*', matrix::multiply),
    ];
    match operators.into_iter().find(|&(symbol, _)| p.eat(symbol)) {
        Some((symbol, run)) => Ok((run, vec![first, numeric_array(p)?], symbol != '*')),
        None if p.at_end() => Ok((matrix::scale, vec![first], true)),
        None => p.expected(Want::Word("+, - or *")),
    }
}
