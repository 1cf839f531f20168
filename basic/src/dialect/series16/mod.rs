//! Honeywell Series 16 BASIC (order AB85), as the 1971 interpreter behaves.
//!
//! The original parses a statement as it runs it. Here a fault is compiled into the place where
//! the original would have met it.

mod control;
mod expressions;
mod faults;
mod messages;
mod print;
mod routines;
mod tokens;
mod values;

use super::definitions::Function;
use super::rules::{
    Arrays, Checking, Definitions, Dim, Loops, Numbers, Recursion, Response, Rounding, Routines,
    Rules,
};
use super::standard::functions as numeric;
use super::standard::{self, data};
use super::syntax::Syntax;
use super::{BadLine, Console, Dialect};
use crate::runtime::items::{ItemStyle, spaced_number};
use crate::runtime::{Call, Outcome};

pub static SERIES16: Dialect = Dialect {
    name: "series16",
    title: "SERIES 16 BASIC",
    console: Console {
        prompt: "?",
        bad_line: BadLine::Silent,
        teletype: true,
        ..Console::STANDARD
    },
    syntax: Syntax {
        line_numbers: 1..=9999,
        separators: &[':'],
        relations: Syntax::EITHER_ORDER,
        implied: |p| data::implied(p, values::LET.parse),
        screen: tokens::screen,
        listed: Some(tokens::listed),
        ..Syntax::CLASSIC
    },
    statements: &[
        values::LET,
        values::DIM,
        values::DEF,
        values::DATA,
        values::READ,
        values::INPUT,
        data::RESTORE,
        control::GOTO,
        control::GOSUB,
        control::IF,
        control::ON,
        control::FOR,
        control::REM,
        print::PRINT,
        routines::CALL,
        standard::control::RETURN,
        standard::control::NEXT,
        standard::control::STOP,
        standard::control::END,
    ],
    functions: &[
        numeric::ABS,
        numeric::ATN,
        numeric::COS,
        numeric::EXP,
        numeric::INT,
        numeric::LOG,
        numeric::SGN,
        numeric::SIN,
        numeric::SQR,
        numeric::TAN,
        Function::native(
            "RND",
            "RND(x)",
            "For 0, the next random number between 0 and 1. Any other x starts the sequence that x fixes, and a positive x is itself the result.",
            random,
        ),
    ],
    rules: Rules {
        numbers: NUMBERS,
        indexes: Rounding::Down,
        arrays: Arrays {
            dim: Dim::SetUpFirst,
            ..Rules::STANDARD.arrays
        },
        loops: Loops::Bracketed,
        routines: Routines {
            definitions: Definitions::Executed,
            recursion: Recursion::Allowed,
            deepest_gosub: 8,
            ..Rules::STANDARD.routines
        },
        checking: Checking::WhenReached,
        variables_start_unset: true,
        ..Rules::STANDARD
    },
    print: print::STYLE,
    items: ItemStyle {
        quotes: &['"'],
        doubled_quotes: false,
        unclosed_quotes: false,
        allows_bare: |_| true,
        strings_are_quoted: true,
        number: spaced_number,
    },
    messages: messages::MESSAGES,
};

/// From 2^-129 to just below 2^127.
const NUMBERS: Numbers = Numbers {
    largest: 1.701_411_834_604_692e38,
    smallest: 1.469_367_938_527_859_4e-39,
    underflow: Response::Fail,
    ..Rules::STANDARD.numbers.fatal()
};

fn random(call: &mut Call) -> Outcome {
    let (seed, random) = (call.real(0), &mut call.state.random);
    if seed != 0.0 {
        random.seed(seed);
    }
    let value = if seed > 0.0 { seed } else { random.next() };
    Ok(value.into())
}
