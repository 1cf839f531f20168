//! IBM BASIC (GC28-6837-0, June 1970), in its short and long forms.

mod files;
mod functions;
mod image;
mod mat;
mod print;
mod statements;

use std::f64::consts::{E, PI, SQRT_2};

use super::messages::{Messages, Notice, break_notice};
use super::rules::{
    Arrays, Counter, Dim, Loops, MatTarget, Numbers, PairedLoops, Rounding, Rules, Strings,
};
use super::standard::functions as numeric;
use super::standard::{control, data};
use super::syntax::{Naming, Operator, StringNames, Syntax};
use super::{Console, Dialect};
use crate::runtime::charset::Charset;
use crate::runtime::items::{ItemStyle, spaced_number};
use crate::runtime::print::PrintStyle;
use crate::runtime::strings::compare_padded;
use crate::syntax::ast::{ExprKind, Line, Relation};
use crate::syntax::{Parsed, Parser};

pub static IBM: Dialect = form::<6>("ibm", "IBM BASIC");
pub static IBM_LONG: Dialect = form::<11>("ibm-long", "IBM BASIC, LONG FORM");

const CONSTANTS: [(&str, f64); 3] = [("&PI", PI), ("&E", E), ("&SQR2", SQRT_2)];

/// The forms differ only in how many digits they print.
const fn form<const DIGITS: usize>(name: &'static str, title: &'static str) -> Dialect {
    Dialect {
        name,
        title,
        print: PrintStyle {
            number: print::number::<DIGITS>,
            ..print::STYLE
        },
        ..SHARED
    }
}

const SHARED: Dialect = Dialect {
    name: "",
    title: "",
    console: Console::STANDARD,
    syntax: Syntax {
        naming: Naming::Short {
            extra_letters: "@#$",
            strings: StringNames::Letter,
        },
        operators: &[
            Operator::ADD,
            Operator::SUBTRACT,
            Operator::STARS,
            Operator::MULTIPLY,
            Operator::DIVIDE,
            Operator::POWER,
        ],
        relations: &[
            ("<>", Relation::NotEqual),
            ("≠", Relation::NotEqual),
            ("<=", Relation::LessOrEqual),
            ("≤", Relation::LessOrEqual),
            (">=", Relation::GreaterOrEqual),
            ("≥", Relation::GreaterOrEqual),
            ("=", Relation::Equal),
            ("<", Relation::Less),
            (">", Relation::Greater),
        ],
        number,
        after_name: statements::after_name,
        implied: |p| data::implied(p, data::list_assignment),
        audit,
        ..Syntax::CLASSIC
    },
    statements: &[
        statements::LET,
        statements::DEF,
        statements::DIM,
        statements::GOTO,
        statements::IF,
        statements::INPUT,
        statements::PAUSE,
        statements::END,
        statements::STOP,
        statements::RETURN,
        statements::RESTORE,
        control::GOSUB,
        control::FOR,
        control::NEXT,
        control::REM,
        data::DATA,
        data::READ,
        print::PRINT,
        print::IMAGE,
        files::GET,
        files::PUT,
        files::RESET,
        files::CLOSE,
        mat::MAT,
    ],
    functions: &[
        numeric::ABS,
        numeric::ATN,
        numeric::COS,
        numeric::COT,
        numeric::DEG,
        numeric::EXP,
        numeric::LOG,
        numeric::RAD,
        numeric::SGN,
        numeric::SIN,
        numeric::SQR,
        numeric::TAN,
        numeric::ASIN.alias("ASN", "ASN(x)"),
        numeric::ACOS.alias("ACS", "ACS(x)"),
        numeric::SINH.alias("HSN", "HSN(x)"),
        numeric::COSH.alias("HCS", "HCS(x)"),
        numeric::TANH.alias("HTN", "HTN(x)"),
        numeric::LOG10.alias("LGT", "LGT(x)"),
        numeric::FIX.alias("INT", "INT(x)"),
        functions::SEC,
        functions::CSC,
        functions::LTW,
        functions::RND,
        functions::DET,
    ],
    rules: Rules {
        numbers: Numbers {
            allows_power: |base, exponent| base != 0.0 || exponent != 0.0,
            ..Numbers::HEXADECIMAL.fatal()
        },
        indexes: Rounding::TowardZero,
        strings: Strings {
            longest: 18,
            fixed_length: true,
            compare: |a, b| compare_padded(a, b, rank),
            ..Rules::STANDARD.strings
        },
        arrays: Arrays {
            dim: Dim::DeclaresFirst,
            base: 1,
            mat_target: MatTarget::MustConform,
            ..Rules::STANDARD.arrays
        },
        loops: Loops::Paired(PairedLoops {
            counter: Counter::StaysWithin,
            reuse_variable: true,
            ..PairedLoops::STANDARD
        }),
        assigns_in_turn: true,
        ..Rules::STANDARD
    },
    print: print::STYLE,
    items: ItemStyle {
        quotes: &['\'', '"'],
        doubled_quotes: true,
        unclosed_quotes: false,
        allows_bare: |text| item_number(text).is_some(),
        strings_are_quoted: true,
        number: item_number,
    },
    messages: Messages {
        notice: |notice, line| match notice {
            Notice::Pause => Some(format!("PAUSE AT {}", line.unwrap_or(0))),
            Notice::Break => Some(break_notice(line)),
            _ => None,
        },
        ..Messages::PLAIN
    },
};

/// EBCDIC order without letter case. The four special keys come between the quote and the letters.
fn rank(c: char) -> u32 {
    let special = "^≤≥≠"
        .chars()
        .position(|special| special == c || special == '^' && c == '↑');
    special.map_or_else(
        || Charset::Ebcdic.rank(c.to_ascii_uppercase()),
        |place| 0x8A + place as u32,
    )
}

fn number(p: &mut Parser) -> Parsed<Option<ExprKind>> {
    if let Some((_, value)) = CONSTANTS.into_iter().find(|(name, _)| p.eat_letters(name)) {
        return Ok(Some(ExprKind::Real(value)));
    }
    p.constant_with_short_exponent()
}

fn item_number(text: &str) -> Option<f64> {
    let name = text
        .strip_prefix(['+', '-'])
        .unwrap_or(text)
        .replace(' ', "");
    let constant = CONSTANTS
        .into_iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(&name));
    constant
        .map(|(_, value)| if text.starts_with('-') { -value } else { value })
        .or_else(|| spaced_number(text))
}

/// The lines after END are no part of the program.
fn audit(lines: &mut Vec<Line>) {
    lines.truncate(
        lines
            .iter()
            .position(control::is_end)
            .map_or(lines.len(), |end| end + 1),
    );
}
