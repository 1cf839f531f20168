//! The functions that are IBM's own.

use crate::dialect::definitions::{Function, Param};
use crate::dialect::standard::functions::{OPTIONAL_NUMBER, logarithm, math, provided};
use crate::runtime::arithmetic::Math;
use crate::runtime::{Call, Outcome, matrix, random};

pub const SEC: Function = math(
    "SEC",
    "SEC(x)",
    "The secant of x radians.",
    &Math::new(|x| x.cos().recip()),
);
pub const CSC: Function = math(
    "CSC",
    "CSC(x)",
    "The cosecant of x radians.",
    &Math::new(|x| provided(x != 0.0, x.sin().recip())),
);
pub const LTW: Function = math(
    "LTW",
    "LTW(x)",
    "The logarithm of x to base 2.",
    &logarithm(|x| provided(x > 0.0, x.log2())),
);
pub const DET: Function = Function::native(
    "DET",
    "DET(A)",
    "The determinant of a square array.",
    matrix::determinant,
)
.taking(&[&[Param::Array]]);
pub const RND: Function = Function::native(
    "RND",
    "RND  or  RND(x)",
    "The next random number between 0 and 1, or the first of the sequence that the size of x fixes.",
    seeded_random,
)
.taking(OPTIONAL_NUMBER);

fn seeded_random(call: &mut Call) -> Outcome {
    if call.has(0) {
        let seed = call.real(0).abs();
        call.state.random.seed(seed);
    }
    random::next(call)
}
