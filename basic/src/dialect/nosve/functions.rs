//! The functions that are NOS/VE's own.

use crate::dialect::definitions::{Body, Function, Param, Returns};
use crate::dialect::microsoft;
use crate::dialect::standard::functions::{self, OPTIONAL_NUMBER, math, provided};
use crate::fault::Cause;
use crate::runtime::arithmetic::Math;
use crate::runtime::{Call, Datum, Outcome, arrays};

/// 2^47.
const LARGEST_ANGLE: f64 = 140_737_488_355_328.0;
/// The logarithm of the CYBER's largest real, 2^4095.
const LARGEST_EXPONENT: f64 = 4095.0 * std::f64::consts::LN_2;
const ARRAY_AND_DIMENSION: &[&[Param]] = &[&[Param::Array], &[Param::Array, Param::Number]];

pub const EXP: Function = Function {
    body: Body::Math(
        &Math::new(|x| provided(x > -LARGEST_EXPONENT, x.exp())).overflow(Cause::ExpOverflow),
    ),
    ..functions::EXP
};
pub const SIN: Function = Function {
    body: Body::Math(&Math::new(|x| provided(x.abs() < LARGEST_ANGLE, x.sin()))),
    ..functions::SIN
};
pub const COS: Function = Function {
    body: Body::Math(&Math::new(|x| provided(x.abs() < LARGEST_ANGLE, x.cos()))),
    ..functions::COS
};
pub const TAN: Function = Function {
    body: Body::Math(&Math::new(|x| provided(x.abs() < LARGEST_ANGLE, x.tan()))),
    ..functions::TAN
};
pub const CEIL: Function = Function::native(
    "CEIL",
    "CEIL(x)",
    "The least integer not below x.",
    |call| whole(call, f64::ceil),
)
.giving(Returns::Whole);
pub const CINT: Function = Function {
    body: Body::Native(|call| whole(call, f64::round)),
    ..microsoft::data::CINT
};
pub const FP: Function = math(
    "FP",
    "FP(x)",
    "The fraction of x, with its sign.",
    &Math::new(|x| x.fract() + 0.0),
);
pub const RND: Function = Function::native(
    "RND",
    "RND  or  RND(x)",
    "A random number between 0 and 1: the next for no x or x > 0, the last again for 0, and the \
     first of the sequence that x fixes for x < 0.",
    microsoft::data::random,
)
.taking(OPTIONAL_NUMBER);
pub const LBOUND: Function = Function::native(
    "LBOUND",
    "LBOUND(array[, dimension])",
    "The lowest subscript of a dimension, the first unless given.",
    arrays::lower_bound,
)
.taking(ARRAY_AND_DIMENSION)
.giving(Returns::Whole);
pub const UBOUND: Function = Function::native(
    "UBOUND",
    "UBOUND(array[, dimension])",
    "The highest subscript of a dimension, the first unless given.",
    arrays::upper_bound,
)
.taking(ARRAY_AND_DIMENSION)
.giving(Returns::Whole);

/// An integer is left alone, since a real could not hold all its digits.
fn whole(call: &Call, round: fn(f64) -> f64) -> Outcome {
    Ok(match call.datum(0) {
        Datum::Real(value) => round(value).into(),
        integer => integer,
    })
}
