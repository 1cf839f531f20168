//! Numeric constants, in a program's text and as items of data.

use std::f64::consts::{E, PI, SQRT_2};

use crate::runtime::items::spaced_number;
use crate::syntax::ast::ExprKind;
use crate::syntax::{Parsed, Parser};

const INTERNAL: [(&str, f64); 3] = [("&PI", PI), ("&E", E), ("&SQR2", SQRT_2)];

/// The constant that comes next in an expression, if one does.
pub fn operand(p: &mut Parser) -> Parsed<Option<ExprKind>> {
    match INTERNAL.into_iter().find(|(name, _)| p.eat_letters(name)) {
        Some((_, value)) => Ok(Some(ExprKind::Real(value))),
        None => p.constant_with_short_exponent(),
    }
}

/// The value of an item that is a decimal or internal constant, with or without a sign.
pub fn item(text: &str) -> Option<f64> {
    let sign = if text.starts_with('-') { -1.0 } else { 1.0 };
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let name = unsigned.replace(' ', "");
    INTERNAL
        .into_iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(&name))
        .map(|(_, value)| sign * value)
        .or_else(|| decimal_item(text))
}

/// The value of a decimal item whose exponent, if it has one, has two digits at most.
pub fn decimal_item(text: &str) -> Option<f64> {
    let (_, exponent) = text.split_once(['E', 'e']).unwrap_or_default();
    let digits = exponent.chars().filter(char::is_ascii_digit).count();
    spaced_number(text).filter(|_| digits <= 2)
}
