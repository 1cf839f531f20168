//! CHANGE: a string's bits as a vector of numbers, and back.

use super::syntax_codes::instead;
use crate::dialect::definitions::Keyword;
use crate::dialect::standard::mat::trimmed;
use crate::dialect::standard::terminal::text_place;
use crate::fault::{Cause, Fault, Want};
use crate::runtime::{Call, DONE, Datum, Outcome, Type};
use crate::syntax::ast::{Expr, ExprKind, Stmt};
use crate::syntax::{Parsed, Parser};

const REFUSED: Cause = Cause::Own("BA018", "CHANGE cannot be done");
const NO_STRING: Cause = Cause::Own("BA172", "expected TO and a string variable");
const WIDEST_BITS: i64 = 24;

pub const CHANGE: Keyword = Keyword::new(
    "CHANGE",
    "CHANGE s$ TO V [BIT n]  or  CHANGE V TO s$ [BIT n]",
    "Puts the codes of a string's characters in a vector, with their count in V(0), or makes a string from them. BIT cuts the codes into values of n bits instead of 8.",
    statement,
);

fn vector(p: &mut Parser) -> Parsed<Expr> {
    let name = p.array_name()?;
    if name.is_text() {
        return Err(Cause::Expected(Want::Array).at(name.at));
    }
    p.mention(&name, 1);
    let at = name.at;
    Ok(ExprKind::Array(name, Some(1))
        .at(at)
        .wrap(ExprKind::Numeric))
}

fn bits(p: &mut Parser) -> Parsed<Expr> {
    if p.eat_keyword("BIT") {
        p.number_expression()
    } else {
        Ok(p.implied_number(8.0))
    }
}

fn statement(p: &mut Parser) -> Parsed<Stmt> {
    match p.attempt(|p| p.before(&["TO"], vector)) {
        Ok(source) => from_vector(p, source),
        Err(_) => from_text(p),
    }
}

fn from_text(p: &mut Parser) -> Parsed<Stmt> {
    let text = p.before(&["TO"], Parser::text_expression)?;
    p.expect_keyword("TO")?;
    let target = p.before(&["BIT"], vector)?;
    let target = trimmed(p, target)?;
    Ok(Stmt::native(to_vector, vec![target, bits(p)?, text]))
}

fn from_vector(p: &mut Parser, source: Expr) -> Parsed<Stmt> {
    p.expect_keyword("TO").map_err(instead(NO_STRING))?;
    let target = p.before(&["BIT"], text_place).map_err(instead(NO_STRING))?;
    let at = source.at;
    let value = ExprKind::Native {
        run: to_text,
        arguments: vec![source, bits(p)?],
        gives: Type::Text,
    };
    Ok(Stmt::Let {
        targets: vec![target],
        value: value.at(at),
    })
}

fn width(call: &Call) -> Result<u32, Fault> {
    let bits = call.truncated(1);
    (1..=WIDEST_BITS)
        .contains(&bits)
        .then_some(bits as u32)
        .ok_or_else(|| REFUSED.because("BIT is from 1 to 24"))
}

/// Cuts a stream of values of one width into values of another. Spare bits are dropped.
fn regroup(values: impl Iterator<Item = u32>, from: u32, to: u32) -> Vec<u32> {
    let (mut groups, mut buffer, mut held) = (Vec::new(), 0_u64, 0);
    for value in values {
        (buffer, held) = (buffer << from | u64::from(value), held + from);
        while held >= to {
            held -= to;
            groups.push((buffer >> held) as u32 & ((1 << to) - 1));
        }
    }
    groups
}

/// The elements from 0 on.
fn elements<'a>(call: &'a mut Call) -> Result<&'a mut [u64], Fault> {
    let array = call.state.array(call.array(0))?;
    if array.kind.base == 0 {
        Ok(&mut array.words)
    } else {
        Err(REFUSED.because("the vector has no element 0"))
    }
}

fn to_vector(call: &mut Call) -> Outcome {
    let charset = call.state.dialect.rules.strings.charset;
    let codes = call.text(2).iter().map(|&c| charset.code(c).into());
    let values = regroup(codes, 8, width(call)?);
    call.state.burn(4 * values.len());
    let room = elements(call)?
        .get_mut(..=values.len())
        .ok_or_else(|| REFUSED.because("the vector is too small"))?;
    let count = values.len() as u32;
    for (element, value) in room.iter_mut().zip([count].into_iter().chain(values)) {
        *element = f64::from(value).to_bits();
    }
    DONE
}

fn to_text(call: &mut Call) -> Outcome {
    let (bits, strings) = (width(call)?, call.state.dialect.rules.strings);
    let mut elements = elements(call)?
        .iter()
        .map(|&word| f64::from_bits(word).trunc());
    let count = elements
        .next()
        .filter(|&count| count >= 0.0 && count <= elements.len() as f64);
    let count = count
        .ok_or_else(|| REFUSED.because("element 0 is not a count of the vector's elements"))?
        as usize;
    if count * bits as usize > 8 * strings.longest {
        return Err(REFUSED.because("the string would be too long").into());
    }
    let fits = |value: f64| {
        (0.0..f64::from(1 << bits))
            .contains(&value)
            .then_some(value as u32)
    };
    let values: Option<Vec<_>> = elements.take(count).map(fits).collect();
    let values =
        values.ok_or_else(|| REFUSED.because(format!("a value does not fit {bits} bits")))?;
    call.state.burn(4 * count);
    let codes = regroup(values.into_iter(), bits, 8).into_iter();
    let text = codes.map(|code| strings.charset.character(code as u8));
    Ok(Datum::Text(text.collect()))
}
