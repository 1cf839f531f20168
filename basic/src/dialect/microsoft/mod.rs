//! The statements and functions of the Microsoft family, which `common` and `nosve` share.

pub mod control;
pub mod data;
pub mod files;
pub mod image;
pub mod input;
pub mod print;
pub mod records;
pub mod strings;

use super::syntax::{Operator, Rank};
use crate::fault::Cause;
use crate::runtime::arithmetic::IntOp;
use crate::runtime::items::decimal_number;
use crate::syntax::ast::{Binary, ExprKind};
use crate::syntax::{Parsed, Parser};

pub const QUOTIENT: Operator = Operator::new("\\", Binary::Whole(IntOp::Quotient), Rank::Quotient);
pub const MOD: Operator = Operator::new("MOD", Binary::Whole(IntOp::Remainder), Rank::Remainder);
pub const AND: Operator = Operator::new("AND", Binary::Whole(IntOp::And), Rank::And);
pub const OR: Operator = Operator::new("OR", Binary::Whole(IntOp::Or), Rank::Or);
pub const XOR: Operator = Operator::new("XOR", Binary::Whole(IntOp::Xor), Rank::Xor);
pub const EQV: Operator = Operator::new("EQV", Binary::Whole(IntOp::Eqv), Rank::Eqv);
pub const IMP: Operator = Operator::new("IMP", Binary::Whole(IntOp::Imp), Rank::Imp);

/// The radix and the digits of `&H2C`, `&O54` or `&54` at the start of some text, and their length.
fn radix_digits(text: &str) -> Option<(u32, &str, usize)> {
    let rest = text.strip_prefix('&')?;
    let (radix, digits) = match rest.chars().next()?.to_ascii_uppercase() {
        'H' => (16, &rest[1..]),
        'O' => (8, &rest[1..]),
        _ => (8, rest),
    };
    let count = digits
        .find(|c: char| !c.is_digit(radix))
        .unwrap_or(digits.len());
    (count > 0).then(|| (radix, &digits[..count], text.len() - digits.len() + count))
}

/// A hexadecimal or octal constant, if one is next.
pub fn radix_constant(p: &mut Parser) -> Parsed<Option<i64>> {
    let at = p.position();
    let Some((radix, digits, length)) = radix_digits(p.rest()) else {
        return Ok(None);
    };
    p.take(length);
    i64::from_str_radix(digits, radix)
        .map(Some)
        .map_err(|_| Cause::IntegerOverflow.at(at))
}

/// A decimal constant, which is an integer if it is written as one and is small enough.
pub fn decimal_constant(p: &mut Parser) -> Option<ExprKind> {
    let numeral = p.numeral("ED")?;
    let suffix = if p.at_not_equal() {
        None
    } else {
        p.eat_joined(|c| "!#%".contains(c))
    };
    let is_integer = numeral.exponent.is_none() && !matches!(suffix, Some('!' | '#'));
    Some(
        numeral
            .mantissa
            .parse()
            .ok()
            .filter(|_| is_integer)
            .map_or_else(|| ExprKind::Real(numeral.value()), ExprKind::Integer),
    )
}

/// A number in DATA, a reply or a file, written as any constant may be.
pub fn item_number(text: &str) -> Option<f64> {
    match radix_digits(text) {
        Some((radix, digits, length)) if length == text.len() => i64::from_str_radix(digits, radix)
            .ok()
            .map(|value| value as f64),
        _ => decimal_number(
            &text
                .strip_suffix(['!', '#', '%'])
                .unwrap_or(text)
                .replace(['D', 'd'], "E"),
        ),
    }
}
