//! The MAT statements, in the Dartmouth manner.

use super::{print, replies, transfers};
use crate::dialect::definitions::Keyword;
use crate::dialect::standard::mat::{self, numeric_array};
use crate::dialect::standard::terminal::{channel_or_terminal, channel_prefix, separator};
use crate::fault::{Cause, Want};
use crate::runtime::{Type, input, matrix};
use crate::syntax::ast::{Elements, ExprKind, Step, Stmt};
use crate::syntax::{Parsed, Parser};

const AFTER_CHANNEL: &[char] = &[':', ','];

pub const MAT: Keyword = Keyword::new(
    "MAT",
    "MAT C = A+B, A-B, A*B, (k)*A, TRN(A), INV(A), ZER, CON, IDN, NUL$;  MAT X1 = V*W;  MAT READ, INPUT, LINPUT, PRINT, WRITE [#c:] A, ...",
    "Works on whole arrays, leaving row and column 0 alone. Bounds in parentheses after ZER, CON, IDN or an array being read give it a new shape. INV sets DET, and MAT INPUT of a vector sets NUM.",
    statement,
);

fn statement(p: &mut Parser) -> Parsed<Stmt> {
    match ["READ", "INPUT", "LINPUT", "PRINT", "WRITE"]
        .into_iter()
        .find(|word| p.eat_unless_name(word))
    {
        Some("READ") => match channel_prefix(p, AFTER_CHANNEL)? {
            Some((channel, _)) => Ok(Stmt::on(
                channel,
                mat::fetches(p, |p| p.array(), transfers::record)?,
            )),
            None => Ok(Stmt::on(
                ExprKind::DataCursor.at(p.position()),
                mat::fetches(p, |p| p.array(), input::read_data)?,
            )),
        },
        Some("INPUT") => input_arrays(p),
        Some("LINPUT") => {
            let strings = |p: &mut Parser| Ok(p.array()?.wrap(ExprKind::Textual));
            Ok(Stmt::on(
                channel_or_terminal(p, AFTER_CHANNEL)?,
                mat::fetches(p, strings, transfers::line)?,
            ))
        }
        Some("PRINT") => print_arrays(p),
        Some(_) => Ok(Stmt::on(
            channel_or_terminal(p, AFTER_CHANNEL)?,
            mat::sends(p, |p| p.array(), transfers::write)?,
        )),
        // A letter and a digit is no array's name.
        None if p.sees(|p| {
            p.array_name()
                .is_err_and(|problem| problem.fault.cause == Cause::BadArrayName)
        }) =>
        {
            scalar_product(p)
        }
        None => assignment(p),
    }
}

fn input_arrays(p: &mut Parser) -> Parsed<Stmt> {
    if let Some((channel, _)) =
        channel_prefix(p, AFTER_CHANNEL)?.filter(|(channel, _)| channel.literal() != Some(0.0))
    {
        return Ok(Stmt::on(
            channel,
            mat::fetches(p, |p| p.array(), transfers::input_item)?,
        ));
    }
    let mut arguments = p.list(|p| p.array().and_then(|array| mat::trimmed(p, array)))?;
    let may_shrink = arguments
        .last()
        .is_some_and(|array| !matches!(array.kind, ExprKind::Trimmed(..)));
    arguments.insert(0, p.implied_number(may_shrink.into()));
    Ok(Stmt::native(replies::ask_matrices, arguments))
}

/// With USING, each row starts the image afresh.
fn print_arrays(p: &mut Parser) -> Parsed<Stmt> {
    let (style, channel) = (&p.dialect.print, channel_or_terminal(p, AFTER_CHANNEL)?);
    let image = (!p.dialect.syntax.logical_expressions && p.eat_keyword("USING"))
        .then(|| p.text_expression())
        .transpose()?;
    if image.is_some() && !p.eat(',') {
        return p.fail(Cause::Own("BA179", "a comma must follow the USING string"));
    }
    let mut steps = Vec::new();
    loop {
        let mut elements = Elements::new(p.array()?, |element| Step::with(style.item, element));
        let after = separator(p);
        elements.upright = after.is_none();
        elements
            .between
            .extend((after != Some(';')).then(|| Step::just(style.comma)));
        elements
            .before_row
            .extend(image.clone().map(|image| Step::with(print::using, image)));
        elements.after_row.push(Step::just(style.end));
        steps.push(elements.step());
        if after.is_none() || p.at_end() {
            return Ok(Stmt::on(channel, steps));
        }
    }
}

/// `X1 = V * W`.
fn scalar_product(p: &mut Parser) -> Parsed<Stmt> {
    let (at, target) = (p.position(), p.place()?.wrap(ExprKind::Numeric));
    let operand_after = |symbol| p.expect(symbol).and_then(|()| numeric_array(p));
    let vectors: Parsed<Vec<_>> = ['=', '*'].into_iter().map(operand_after).collect();
    let arguments = vectors.map_err(|problem| {
        Cause::Own("BA182", "a scalar takes only the product of two vectors").at(problem.at)
    })?;
    Ok(Stmt::Let {
        targets: vec![target],
        value: ExprKind::Native {
            run: matrix::dot,
            arguments,
            gives: Type::Real,
        }
        .at(at),
    })
}

fn assignment(p: &mut Parser) -> Parsed<Stmt> {
    let at = p.position();
    let target = p.array().map_err(|_| {
        Cause::Own(
            "BA175",
            "expected an array, or READ, INPUT, LINPUT, PRINT or WRITE",
        )
        .at(at)
    })?;
    p.expect('=')?;
    if target.array_name().is_some_and(|name| !name.is_text()) {
        mat::assignment(p, target.wrap(ExprKind::Numeric), false)
    } else if p.eat_letters("NUL$") {
        Ok(Stmt::native(matrix::nulls, vec![mat::trimmed(p, target)?]))
    } else {
        p.expected(Want::Word("NUL$"))
    }
}
