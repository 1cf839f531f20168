//! Double precision. Every real is a double, so it decides only how many digits are shown.

use super::print::STYLE;
use crate::dialect::definitions::{Body, Function, Returns};
use crate::dialect::microsoft::data::CDBL;
use crate::runtime::decimal::{Decimal, exponent};
use crate::runtime::print::on_line;
use crate::runtime::{Call, Outcome};
use crate::syntax::ast::{Binary, Expr, ExprKind, Step};
use crate::syntax::{Parsed, Parser};

const DIGITS: usize = 16;
/// The functions whose value is as precise as their argument.
const EXACT_FUNCTIONS: [&str; 3] = ["ABS", "INT", "FIX"];

static DOUBLE: Function = CDBL;
pub static STR: Function = Function::new(
    "STR$",
    "STR$(x#)",
    "",
    Body::Native(|call| Ok(shown(call.real(0)).into())),
)
.giving(Returns::Text);

/// Marks a constant as one of double precision.
pub fn double(constant: Expr) -> ExprKind {
    ExprKind::Builtin(&DOUBLE, vec![constant])
}

pub fn is_double(p: &Parser, expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Builtin(function, _) => std::ptr::eq(*function, &DOUBLE),
        ExprKind::Name(name, arguments) => match (name.text.as_str(), arguments.as_slice()) {
            ("CDBL" | "CVD", [_]) => true,
            (function, [argument]) if EXACT_FUNCTIONS.contains(&function) => is_double(p, argument),
            (text, [_, ..]) if p.dialect.function(text).is_some() => false,
            _ => p.type_suffix(name) == Some('#'),
        },
        ExprKind::Group(inner) | ExprKind::Negate(inner) | ExprKind::Numeric(inner) => {
            is_double(p, inner)
        }
        ExprKind::Binary(Binary::Real(_), left, right) => is_double(p, left) || is_double(p, right),
        _ => false,
    }
}

/// Parses a value, and gives the step that prints it.
pub fn print_step(p: &mut Parser, parse: fn(&mut Parser) -> Parsed<Expr>) -> Parsed<Step> {
    let value = parse(p)?;
    let run = if is_double(p, &value) {
        print
    } else {
        STYLE.item
    };
    Ok(Step::with(run, value))
}

fn print(call: &mut Call) -> Outcome {
    if call.is_text(1) {
        return (STYLE.item)(call);
    }
    let text = shown(call.real(1)) + " ";
    call.state.burn(50);
    on_line(call, |printer| printer.place(&text))
}

/// The sixteenth digit of a double may be noise. It is shown only if fifteen do not end early.
fn shown(value: f64) -> String {
    let mut decimal = Decimal::new(value);
    if decimal.digits.len() + 3 > DIGITS {
        let text = format!("{:.*e}", DIGITS - 1, value.abs());
        let mantissa = text.split('e').next().unwrap_or_default().replace('.', "");
        decimal.digits = mantissa.trim_end_matches('0').to_owned();
    }
    if decimal.fits(DIGITS) {
        return format!("{}{}", decimal.sign(), decimal.plain());
    }
    let (mantissa, power) = (decimal.mantissa(), exponent(decimal.power(), 2));
    let mantissa = mantissa.trim_end_matches('.');
    format!("{}{mantissa}{}", decimal.sign(), power.replace('E', "D"))
}
