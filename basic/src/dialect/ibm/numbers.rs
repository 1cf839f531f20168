//! Numbers as PRINT shows them and as files hold them, to the precision of a form.

use crate::runtime::decimal::{Decimal, exponent};

/// Digits rounded away before a number is cut, so that binary error does not turn 100 into 99.9999.
const GUARD_DIGITS: usize = 3;

/// Plain from .1 up to what the digits can show, and otherwise with an exponent.
pub fn printed<const DIGITS: usize>(value: f64) -> String {
    let decimal = Decimal::significant(value, DIGITS);
    let digits = if (0..=DIGITS as i32).contains(&decimal.point) {
        decimal.plain()
    } else {
        scientific(&decimal, DIGITS)
    };
    format!("{}{digits}", decimal.sign())
}

/// Always with an exponent, and cut rather than rounded.
pub fn stored(value: f64, digits: usize) -> String {
    let decimal = Decimal::significant(value, digits + GUARD_DIGITS);
    let sign = if decimal.negative { "-" } else { "" };
    format!("{sign}{}", scientific(&decimal, digits))
}

fn scientific(decimal: &Decimal, digits: usize) -> String {
    let (first, others) = (decimal.span(0, 1), decimal.span(1, digits as i32));
    format!("{first}.{others}{}", exponent(decimal.power(), 2))
}
