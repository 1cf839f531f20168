//! The numeric functions.

use crate::dialect::definitions::{Body, Function, Param, Returns};
use crate::fault::Cause;
use crate::runtime::arithmetic::{Math, RealOp};
use crate::runtime::{Call, Datum, Outcome, random};

pub const NONE: &[&[Param]] = &[&[]];
pub const OPTIONAL_NUMBER: &[&[Param]] = &[&[], &[Param::Number]];
pub const TWO_NUMBERS: &[&[Param]] = &[&[Param::Number, Param::Number]];
pub const TEXT: &[&[Param]] = &[&[Param::Text]];
pub const CHANNEL: &[&[Param]] = &[&[Param::Channel]];

pub const fn math(
    name: &'static str,
    syntax: &'static str,
    summary: &'static str,
    math: &'static Math,
) -> Function {
    Function::new(name, syntax, summary, Body::Math(math))
}

/// NaN marks an argument outside the domain.
pub fn provided(is_defined: bool, value: f64) -> f64 {
    if is_defined { value } else { f64::NAN }
}

pub const fn logarithm(apply: fn(f64) -> f64) -> Math {
    Math::new(apply).undefined(Cause::BadLogarithm)
}

pub const ABS: Function =
    Function::new("ABS", "ABS(x)", "x without its sign.", Body::Abs).giving(Returns::Widest);
pub const INT: Function = Function::new(
    "INT",
    "INT(x)",
    "The greatest whole number not above x.",
    Body::Floor,
)
.giving(Returns::Whole);
pub const FIX: Function = Function::new("FIX", "FIX(x)", "x without its fraction.", Body::Truncate)
    .giving(Returns::Whole);
pub const SQR: Function = Function::new("SQR", "SQR(x)", "The square root of x.", Body::Sqrt);
pub const SGN: Function = math(
    "SGN",
    "SGN(x)",
    "-1, 0 or 1, as x is negative, zero or positive.",
    &Math::new(|x| if x == 0.0 { 0.0 } else { x.signum() }),
)
.giving(Returns::Whole);
pub const SIN: Function = math(
    "SIN",
    "SIN(x)",
    "The sine of x radians.",
    &Math::new(f64::sin),
);
pub const COS: Function = math(
    "COS",
    "COS(x)",
    "The cosine of x radians.",
    &Math::new(f64::cos),
);
pub const TAN: Function = math(
    "TAN",
    "TAN(x)",
    "The tangent of x radians.",
    &Math::new(f64::tan).overflow(Cause::TangentOverflow),
);
pub const COT: Function = math(
    "COT",
    "COT(x)",
    "The cotangent of x radians.",
    &Math::new(|x| x.tan().recip()).overflow(Cause::TangentOverflow),
);
pub const ATN: Function = math(
    "ATN",
    "ATN(x)",
    "The angle, in radians, whose tangent is x.",
    &Math::new(f64::atan),
);
pub const ASIN: Function = math(
    "ASIN",
    "ASIN(x)",
    "The angle, in radians, whose sine is x.",
    &Math::new(f64::asin),
);
pub const ACOS: Function = math(
    "ACOS",
    "ACOS(x)",
    "The angle, in radians, whose cosine is x.",
    &Math::new(f64::acos),
);
pub const SINH: Function = math(
    "SINH",
    "SINH(x)",
    "The hyperbolic sine of x.",
    &Math::new(f64::sinh),
);
pub const COSH: Function = math(
    "COSH",
    "COSH(x)",
    "The hyperbolic cosine of x.",
    &Math::new(f64::cosh),
);
pub const TANH: Function = math(
    "TANH",
    "TANH(x)",
    "The hyperbolic tangent of x.",
    &Math::new(f64::tanh),
);
pub const DEG: Function = math(
    "DEG",
    "DEG(x)",
    "x radians in degrees.",
    &Math::new(f64::to_degrees),
);
pub const RAD: Function = math(
    "RAD",
    "RAD(x)",
    "x degrees in radians.",
    &Math::new(f64::to_radians),
);
pub const EXP: Function = math(
    "EXP",
    "EXP(x)",
    "e to the power x.",
    &Math {
        never_zero: true,
        ..Math::new(f64::exp).overflow(Cause::ExpOverflow)
    },
);
pub const LOG: Function = math(
    "LOG",
    "LOG(x)",
    "The natural logarithm of x.",
    &logarithm(|x| provided(x > 0.0, x.ln())),
);
pub const LOG10: Function = math(
    "LOG10",
    "LOG10(x)",
    "The logarithm of x to base 10.",
    &logarithm(|x| provided(x > 0.0, x.log10())),
);
pub const RND: Function = Function::native(
    "RND",
    "RND",
    "The next random number, between 0 and 1.",
    random::next,
)
.taking(NONE);
pub const MOD: Function = Function::native(
    "MOD",
    "MOD(x, y)",
    "The remainder of x by y, with the sign of y.",
    modulo,
)
.taking(TWO_NUMBERS);
pub const MAX: Function = Function::native("MAX", "MAX(x, y)", "The greater of x and y.", |call| {
    extremum(call, true)
})
.taking(TWO_NUMBERS)
.giving(Returns::Widest);
pub const MIN: Function = Function::native("MIN", "MIN(x, y)", "The lesser of x and y.", |call| {
    extremum(call, false)
})
.taking(TWO_NUMBERS)
.giving(Returns::Widest);
pub const LEN: Function = Function::new(
    "LEN",
    "LEN(s$)",
    "The number of characters in s$.",
    Body::Length,
)
.taking(TEXT)
.giving(Returns::Whole);

fn modulo(call: &mut Call) -> Outcome {
    let (x, y) = (call.real(0), call.real(1));
    let quotient = call.state.arithmetic(RealOp::Divide, x, y)?;
    Ok(call.state.in_range(x - y * quotient.floor())?.into())
}

fn extremum(call: &mut Call, greater: bool) -> Outcome {
    let first_is_greater = match (call.datum(0), call.datum(1)) {
        (Datum::Int(a), Datum::Int(b)) => a > b,
        _ => call.real(0) > call.real(1),
    };
    Ok(call.datum(usize::from(first_is_greater != greater)))
}
