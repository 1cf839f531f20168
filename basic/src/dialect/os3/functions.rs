//! The functions that are OS/3's own.

use crate::dialect::definitions::{Body, Function, Param, Returns};
use crate::dialect::standard::functions::{NONE, OPTIONAL_NUMBER, TEXT};
use crate::fault::Cause;
use crate::runtime::charset::Charset;
use crate::runtime::items::spaced_number;
use crate::runtime::{Call, Datum, Outcome, clock, matrix, strings};
use crate::syntax::ast::ExprKind;
use crate::syntax::{Parsed, Parser};

const NOT_A_NUMBER: Cause = Cause::Own("BA007", "the string is not a number");
const NO_SUCH_CHARACTER: Cause = Cause::Own("BA207", "EBC takes one character or the name of one");

pub const CHR: Function = Function::native(
    "CHR$",
    "CHR$(x)",
    "The character whose EBCDIC code is x, modulo 256.",
    character,
)
.giving(Returns::Text);
pub const EBC: Function = Function::new(
    "EBC",
    "EBC(c)",
    "The EBCDIC code of a character, unquoted, or of a name such as CR, or LCA for a small a.",
    Body::Parsed(code),
);
pub const CLK: Function = Function::native(
    "CLK$",
    "CLK$",
    "The time of day, as hh:mm:ss.",
    clock::time_of_day,
)
.taking(NONE)
.giving(Returns::Text);
pub const DAT: Function = Function::native("DAT$", "DAT$", "The date, as yy/mm/dd.", |call| {
    clock::formatted(call, "%y/%m/%d")
})
.taking(NONE)
.giving(Returns::Text);
pub const TIM: Function = Function::native(
    "TIM",
    "TIM",
    "The CPU seconds that the program has used.",
    clock::cpu_seconds,
)
.taking(NONE);
pub const USR: Function = Function::native(
    "USR$",
    "USR$",
    "Your user-id, padded or cut to six characters.",
    |call| Ok(format!("{:6.6}", call.state.settings.user).into()),
)
.taking(NONE)
.giving(Returns::Text);
pub const DET: Function = Function::native(
    "DET",
    "DET",
    "The determinant of the matrix last inverted; 0 if it was singular.",
    matrix::determinant,
)
.taking(NONE);
pub const NUM: Function = Function::native(
    "NUM",
    "NUM",
    "How many values the last MAT INPUT put in its vector.",
    |call| Ok(call.state.input_count.into()),
)
.taking(NONE);
pub const POS: Function = Function::native(
    "POS",
    "POS(a$, b$, x)",
    "The position of the first b$ in a$ at or after position x; 0 if there is none.",
    position,
)
.taking(&[&[Param::Text, Param::Text, Param::Number]]);
pub const SEG: Function = Function::native(
    "SEG$",
    "SEG$(a$, x, y)",
    "The characters of a$ from position x to position y.",
    strings::segment,
)
.taking(&[&[Param::Text, Param::Number, Param::Number]])
.giving(Returns::Text);
pub const STR: Function = Function::native(
    "STR$",
    "STR$(x)",
    "x as PRINT shows it, without the blank after it.",
    |call| Ok(call.state.printed(&call.datum(0)).into()),
)
.giving(Returns::Text);
pub const VAL: Function = Function::native(
    "VAL",
    "VAL(a$)",
    "The number that a$ spells. Anything else in a$ is an error.",
    value,
)
.taking(TEXT);
pub const RND: Function = Function::native(
    "RND",
    "RND  or  RND(x)",
    "A random number between 0 and 1: the next one for no x or 0, one fixed by x for x > 0, and an unpredictable one for x < 0.",
    random,
)
.taking(OPTIONAL_NUMBER);

#[rustfmt::skip]
const MNEMONICS: &[(&str, u8)] = &[
    ("ACK", 46), ("BEL", 47), ("BS", 22), ("CAN", 24), ("CR", 13), ("DC1", 17), ("DC2", 18),
    ("DC3", 19), ("DC4", 60), ("DEL", 7), ("DLE", 16), ("DS", 32), ("EM", 25), ("ENQ", 45),
    ("EOT", 55), ("ESC", 39), ("ETB", 38), ("ETX", 3), ("FF", 12), ("FS", 28), ("GS", 29),
    ("HT", 5), ("LF", 37), ("NAK", 61), ("NUL", 0), ("RS", 30), ("SI", 15), ("SO", 14), ("SOH", 1),
    ("SOS", 33), ("SP", 64), ("STX", 2), ("SUB", 63), ("SYN", 50), ("US", 31), ("VT", 11),
];

fn code(p: &mut Parser) -> Parsed<ExprKind> {
    if !p.eat('(') {
        return p.fail(Cause::ArgumentsMissing);
    }
    let (at, rest) = (p.position(), p.rest());
    // The first character is the argument even if it is a parenthesis.
    let close = rest.match_indices(')').find(|&(index, _)| index > 0);
    let name = p.take(close.map_or(rest.len(), |(index, _)| index));
    let code = code_of(&name.replace(' ', "").to_ascii_uppercase());
    let code = code.ok_or_else(|| NO_SUCH_CHARACTER.at(at))?;
    p.expect(')').map(|()| ExprKind::Real(code.into()))
}

fn code_of(name: &str) -> Option<u8> {
    match name.chars().collect::<Vec<_>>()[..] {
        [only] => Some(Charset::Ebcdic.code(only)),
        ['L', 'C', letter @ 'A'..='Z'] => Some(Charset::Ebcdic.code(letter.to_ascii_lowercase())),
        _ => MNEMONICS
            .iter()
            .find_map(|&(mnemonic, code)| (mnemonic == name).then_some(code)),
    }
}

fn character(call: &mut Call) -> Outcome {
    let code = call.real(0).floor().rem_euclid(256.0) as u8;
    Ok(Datum::Text(vec![Charset::Ebcdic.character(code)]))
}

pub fn position(call: &mut Call) -> Outcome {
    let start = call.truncated(2).max(1) as usize;
    strings::position(call, 0, 1, start)
}

fn value(call: &mut Call) -> Outcome {
    let value = spaced_number(&call.string(0)).ok_or(NOT_A_NUMBER)?;
    Ok(call.state.in_range(value)?.into())
}

fn random(call: &mut Call) -> Outcome {
    let (argument, random) = (call.real(0), &mut call.state.random);
    if argument > 0.0 {
        random.seed(argument);
    } else if argument < 0.0 {
        random.randomize();
    }
    Ok(random.next().into())
}
