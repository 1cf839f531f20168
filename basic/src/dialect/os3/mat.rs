//! The MAT statements, in the Dartmouth manner.

use super::syntax_codes::instead;
use super::{after_channel, is_strict, print, replies, transfers};
use crate::dialect::definitions::{Keyword, ParseStatement};
use crate::dialect::standard::mat::{self, numeric_array};
use crate::dialect::standard::terminal::{channel_or_terminal, channel_prefix, separator};
use crate::fault::{Cause, Want};
use crate::runtime::{Type, input, matrix};
use crate::syntax::ast::{Elements, Expr, ExprKind, Statement, Step, Stmt};
use crate::syntax::{Parsed, Parser};

const BAD_START: Cause = Cause::Own(
    "BA175",
    "expected an array, or READ, INPUT, LINPUT, PRINT or WRITE",
);
const BAD_LIST: Cause = Cause::Own("BA178", "expected a comma or the end of the statement");
const NO_COMMA: Cause = Cause::Own("BA179", "a comma must follow the USING string");
const NOTHING_TO_PRINT: Cause = Cause::Own("BA180", "expected an array to print");
const BAD_PRINT_LIST: Cause = Cause::Own(
    "BA181",
    "expected a comma, a semicolon or the end of the statement",
);
const NOT_A_PRODUCT: Cause = Cause::Own("BA182", "a scalar takes only the product of two vectors");
const BAD_SOURCE: Cause = Cause::Own(
    "BA183",
    "expected a numeric array, a factor in parentheses, ZER, CON, IDN, INV or TRN",
);
const BAD_ARGUMENT: Cause = Cause::Own("BA184", "expected a numeric array in parentheses");
const BAD_LAST_OPERAND: Cause = Cause::Own("BA187", "a numeric array must end the statement");
const BAD_TRIMMER: Cause = Cause::Own("BA189", "a trimmer is one or two bounds in parentheses");

pub const MAT: Keyword = Keyword::new(
    "MAT",
    "MAT C = A+B, A-B, A*B, (k)*A, TRN(A), INV(A), ZER, CON, IDN, NUL$;  MAT X1 = V*W;  MAT READ, INPUT, LINPUT, PRINT, WRITE [#c:] A, ...",
    "Works on whole arrays, leaving row and column 0 alone. Bounds in parentheses after ZER, CON, IDN or an array being read give it a new shape. INV sets DET, and MAT INPUT of a vector sets NUM.",
    statement,
);

fn statement(p: &mut Parser) -> Parsed<Stmt> {
    let verbs: [(_, ParseStatement); 5] = [
        ("READ", read_arrays),
        ("INPUT", input_arrays),
        ("LINPUT", input_lines),
        ("PRINT", print_arrays),
        ("WRITE", write_arrays),
    ];
    if let Some((_, parse)) = verbs.iter().find(|(verb, _)| p.eat_unless_name(verb)) {
        let stmt = parse(p)?;
        return if p.at_end() {
            Ok(stmt)
        } else {
            p.fail(BAD_LIST)
        };
    }
    if p.sees(names_scalar) {
        scalar_product(p)
    } else {
        assignment(p)
    }
}

/// A letter and a digit is no array's name.
fn names_scalar(p: &mut Parser) -> bool {
    let name = p.array_name();
    name.is_err_and(|problem| problem.fault.cause == Cause::BadArrayName)
}

fn channel(p: &mut Parser) -> Parsed<Expr> {
    channel_or_terminal(p, after_channel(p.dialect))
}

fn read_arrays(p: &mut Parser) -> Parsed<Stmt> {
    Ok(match channel_prefix(p, after_channel(p.dialect))? {
        Some((channel, _)) => Stmt::on(channel, mat::fetches(p, |p| p.array(), transfers::record)?),
        None => Stmt::on(
            ExprKind::DataCursor.at(p.position()),
            mat::fetches(p, |p| p.array(), input::read_data)?,
        ),
    })
}

/// The terminal and a file are read in different ways, and only the run shows which a channel is.
fn input_arrays(p: &mut Parser) -> Parsed<Stmt> {
    let at = p.position();
    let channel = channel_prefix(p, after_channel(p.dialect))?;
    let arrays = p.list(|p| p.array().and_then(|array| mat::trimmed(p, array)))?;
    let typed = typed_arrays(p, arrays.clone());
    let Some((channel, _)) = channel else {
        return Ok(typed);
    };
    let fetch = |array| Elements::new(array, |cell| Step::Fetch(transfers::input_item, cell));
    let steps = arrays.into_iter().map(fetch).map(Elements::step).collect();
    let is_terminal = ExprKind::Native {
        run: |call| Ok((call.channel() == 0).into()),
        arguments: vec![channel.clone()],
        gives: Type::Real,
    };
    let keyword = MAT.help.name;
    let branch = |stmt| vec![Statement { at, keyword, stmt }];
    Ok(Stmt::If {
        condition: is_terminal.at(at),
        then: branch(typed),
        otherwise: branch(Stmt::on(channel, steps)),
    })
}

fn typed_arrays(p: &mut Parser, mut arrays: Vec<Expr>) -> Stmt {
    let is_trimmed = |array: &Expr| matches!(array.kind, ExprKind::Trimmed(..));
    let may_shrink = !arrays.last().is_some_and(is_trimmed);
    arrays.insert(0, p.implied_number(may_shrink.into()));
    Stmt::native(replies::ask_matrices, arrays)
}

fn input_lines(p: &mut Parser) -> Parsed<Stmt> {
    let strings = |p: &mut Parser| Ok(p.array()?.wrap(ExprKind::Textual));
    let channel = channel(p)?;
    let steps = mat::fetches(p, strings, transfers::line)?;
    Ok(Stmt::on(channel, steps))
}

fn write_arrays(p: &mut Parser) -> Parsed<Stmt> {
    let channel = channel(p)?;
    let steps = mat::sends(p, |p| p.array(), transfers::write)?;
    Ok(Stmt::on(channel, steps))
}

fn print_arrays(p: &mut Parser) -> Parsed<Stmt> {
    let (channel, image, mut steps) = (channel(p)?, image(p)?, Vec::new());
    loop {
        let array = p.array().map_err(instead(NOTHING_TO_PRINT))?;
        let after = separator(p);
        steps.push(printed_array(p, array, after, image.clone()));
        match after {
            _ if p.at_end() => return Ok(Stmt::on(channel, steps)),
            None => return p.fail(BAD_PRINT_LIST),
            Some(_) => {}
        }
    }
}

fn image(p: &mut Parser) -> Parsed<Option<Expr>> {
    if !(is_strict(p.dialect) && p.eat_keyword("USING")) {
        return Ok(None);
    }
    let image = p.text_expression()?;
    if p.eat(',') {
        Ok(Some(image))
    } else {
        p.fail(NO_COMMA)
    }
}

/// With USING, each row starts the image afresh.
fn printed_array(p: &Parser, array: Expr, after: Option<char>, image: Option<Expr>) -> Step {
    let style = &p.dialect.print;
    let zones = (after != Some(';')).then(|| Step::just(style.comma));
    let using = image.map(|image| Step::with(print::using, image));
    let elements = Elements {
        upright: after.is_none(),
        between: zones.into_iter().collect(),
        before_row: using.into_iter().collect(),
        after_row: vec![Step::just(style.end)],
        ..Elements::new(array, |element| Step::with(style.item, element))
    };
    elements.step()
}

/// `X1 = V * W`.
fn scalar_product(p: &mut Parser) -> Parsed<Stmt> {
    let (at, target) = (p.position(), p.place()?.wrap(ExprKind::Numeric));
    let operand_after = |symbol| p.expect(symbol).and_then(|()| numeric_array(p));
    let vectors: Parsed<_> = ['=', '*'].into_iter().map(operand_after).collect();
    let product = ExprKind::Native {
        run: matrix::dot,
        arguments: vectors.map_err(instead(NOT_A_PRODUCT))?,
        gives: Type::Real,
    };
    Ok(Stmt::Let {
        targets: vec![target],
        value: product.at(at),
    })
}

fn assignment(p: &mut Parser) -> Parsed<Stmt> {
    let target = p.array().map_err(instead(BAD_START))?;
    p.expect('=')?;
    if target.array_name().is_some_and(|name| name.is_text()) {
        if !p.eat_letters("NUL$") {
            return p.expected(Want::Word("NUL$"));
        }
        return Ok(Stmt::native(matrix::nulls, vec![mat::trimmed(p, target)?]));
    }
    if is_strict(p.dialect) {
        let start = p.mark();
        check_source(p)?;
        p.rewind(start);
    }
    mat::assignment(p, target.wrap(ExprKind::Numeric), false)
}

/// OS/3 has no plain copy, and has a code for each way in which the right side can go wrong.
fn check_source(p: &mut Parser) -> Parsed<()> {
    if ["ZER", "CON", "IDN"].iter().any(|name| p.eat_keyword(name)) {
        let bounds = p.optional_list(Parser::number_expression);
        return bounds.map(drop).map_err(instead(BAD_TRIMMER));
    }
    if ["INV", "TRN"].iter().any(|name| p.eat_keyword(name)) {
        return p.parenthesised(operand).map_err(instead(BAD_ARGUMENT));
    }
    if p.peek() == Some('(') {
        p.parenthesised(Parser::number_expression)?;
        p.expect('*')?;
    } else {
        operand(p).map_err(instead(BAD_SOURCE))?;
        if !['+', '-', '*'].into_iter().any(|symbol| p.eat(symbol)) {
            return p.expected(Want::Word("+, - or *"));
        }
    }
    operand(p).map_err(instead(BAD_LAST_OPERAND))?;
    if p.at_end() {
        Ok(())
    } else {
        p.fail(BAD_LAST_OPERAND)
    }
}

fn operand(p: &mut Parser) -> Parsed<()> {
    match p.array_name()? {
        name if name.is_text() => Err(Cause::NumberExpected.at(name.at)),
        _ => Ok(()),
    }
}
